(** ** Matching. Nothing is proved about this search: [is_instance] applies what it finds, and compares. *)

Fixpoint is_bound s y := match s with Keep => false | Bind x _ s => same_variable x y ||| is_bound s y end.
Fixpoint is_known s t := match t with Meta x => is_bound s x | Op _ l => every (is_known s) l end.
Definition lone k t := Op (App (Collection k)) [t].

(** A pattern, and what it must become. *)
Definition task := (schema * schema)%type.

(** How many ways a task may have: none to choose from, a few, many, or as yet unknown. *)
Definition difficulty s '((pattern, _) : task) :=
  match pattern with
  | Op (Join k) ((_ :: _ :: _) as l) =>
      match filter (fun x => negb (is_single k x ||| is_known s x)) l with
      | [] | [_] => 1
      | _ => if any (is_single k) l then 2 else 3
      end
  | Op Fill _ | Op (Sub _ _) (_ :: _ :: _) => if is_known s pattern then 0 else 4
  | _ => 0
  end.

Definition easiest s (l : list task) :=
  (fix from levels := match levels with
    | [] => None
    | n :: levels => match extract (fun t => difficulty s t =? n) l with None => from levels | found => found end
    end) [0; 1; 2; 3; 4].

Definition first_of {X Y} (f : X -> option Y) :=
  fix first l := match l with [] => None | x :: l => match f x with None => first l | found => found end end.

(** What stands under a connective, as an item of a collection. *)
Definition stripped p item :=
  let inner t := match t with Op (App (Connective q)) [u] => if Pos.eqb p q then Some u else None | _ => None end in
  match item with
  | Op (Each _ q) [y] => if Pos.eqb p q then Some y else None
  | Op ((App (Collection _) | Copies _) as o) (t :: rest) => option_map (fun u => Op o (u :: rest)) (inner t)
  | _ => None
  end.

Fixpoint all_some {X Y} (f : X -> option Y) l :=
  match l with
  | [] => Some []
  | x :: l => match f x with Some y => option_map (cons y) (all_some f l) | None => None end
  end.

(** Whether a collector can have an item among its own, as far as a glance tells. *)
Definition may_hold k collector item :=
  match collector, item with
  | Meta x, _ => fits item (match range x with Maybe c => Many k c | c => c end)
  | Op (Each _ p) _, _ => if stripped p item then true else false
  | Op (Copies _) _, Op (App _ | Copies _) _ => true
  | Op (Copies _) _, _ => false
  | _, _ => true
  end.

(** Each way to give a collector some of the items, the most first. *)
Fixpoint divided {Y} k collector (l held kept : list schema) (next : list schema -> list schema -> option Y) :=
  match l with
  | [] => next (rev held) kept
  | y :: rest =>
      match (if may_hold k collector y then divided k collector rest (y :: held) kept next else None) with
      | None => if k then divided k collector rest held (y :: kept) next else next (rev held) l
      | found => found
      end
  end.

Section Step.
Context (next : list task -> bindings -> option bindings) (s : bindings).

Definition match_collector k x (l : list schema) :=
  let whole := Op (Join k) l in
  match x with
  | Op (Each _ p) [y] => match all_some (stripped p) l with Some l => next [(Op (Join k) [y], Op (Join k) l)] s | None => None end
  | Op (Copies _) [t; n] =>
      let copied item := match item with Op (App _) [u] => Some (u, lone true (nil_of true)) | Op (Copies _) [u; m] => Some (u, m) | _ => None end in
      match all_some copied l with
      | Some l => next ((n, Op (Join true) (map snd l)) :: map (fun own => (t, fst own)) l) s
      | None => None
      end
  | _ => next [(x, whole)] s
  end.

Definition match_collection k (patterns l : list schema) :=
  let with_rest own patterns l := next [own; (Op (Join k) patterns, Op (Join k) l)] s in
  let choose f := if k then extract f patterns else match patterns with x :: r => if f x then Some (x, r) else None | [] => None end in
  match patterns, choose (is_known s), choose (is_single k) with
  | [], _, _ => if is_nil l then next [] s else None
  | _, Some (x, patterns), _ =>
      let own := items k (instantiate s (Op (Join k) [x])) in
      match (if k then subtract same own l else if all2 same own (firstn (length own) l) then Some (skipn (length own) l) else None) with
      | Some l => next [(Op (Join k) patterns, Op (Join k) l)] s
      | None => None
      end
  | _, _, Some (x, patterns) =>
      (fix each tried l := match l with
        | [] => None
        | y :: l =>
            match (if any (same y) tried then None else with_rest (x, y) patterns (rev_append tried l)) with
            | None => if k then each (y :: tried) l else None
            | found => found
            end
        end) [] l
  | [x], _, _ => match_collector k x l
  | x :: patterns, _, _ => divided k x l [] [] (fun held kept => with_rest (Op (Join k) [x], Op (Join k) held) patterns kept)
  end.

Definition match_task '((pattern, t) : task) :=
  match pattern, t with
  | Meta x, _ =>
      if is_bound s x then if same (lookup s x) t then next [] s else None
      else if fits t (range x) then next [] (Bind x t s) else None
  | Op (App f) l, Op (App g) r => if same_symbol f g &&& (length l =? length r) then next (combine l r) s else None
  | Op (Join k) l, Op (Join _) r => match_collection k l r
  | Op Dual [p], _ => next [(p, make Dual [t])] s
  | Op (Sub z d) [p], _ => next [(p, make (Sub z 0) (t :: repeat (Op (Leaf z 0) []) d))] s
  | Op o (p :: l), _ =>
      if is_known s pattern then if same (instantiate s pattern) t then next [] s else None else
      match o, l, t with
      | Fill, [inner], _ =>
          (fix down fuel context t :=
            match next [(Op (Join false) [p], Op (Join false) (rev context)); (inner, t)] s, fuel, t with
            | None, S fuel, Op Fill [layer; t] => down fuel (layer :: context) t
            | found, _, _ => found
            end) plenty [] t
      | _, _, Op same_top r => if same_operator o same_top then next (combine (p :: l) r) s else None
      | _, _, _ => None
      end
  | _, _ => if same pattern t then next [] s else None
  end.
End Step.

Fixpoint match_all fuel (tasks : list task) s :=
  match fuel, easiest s tasks with
  | S fuel, Some (first, rest) => match_task (fun new => match_all fuel (new ++ rest)) s first
  | _, _ => Some s
  end.

(** The parts of a row, with each variable among them as it is written. *)
Definition tidy t :=
  match t with Op (App Row) l => Op (App Row) (map (fun t => match t with Meta x => plain x | _ => t end) l) | _ => t end.

Lemma tidy_sound v t : typed v -> meaning v (tidy t) = meaning v t.
Proof.
  intros V. destruct t as [|[[[]| | | | | | |]| | | | | | |] l]; try easy. simpl. f_equal. rewrite map_map.
  apply map_ext. intros []; [now apply plain_sound|easy].
Qed.

Definition is_instance pattern target :=
  let (pattern, target) := (tidy pattern, tidy target) in
  let normal := match pattern with Op (App Row) _ => instantiate Keep pattern | _ => pattern end in
  match match_all plenty [(normal, target)] Keep with
  | Some s => in_range s &&& same (instantiate s pattern) target
  | None => false
  end.

Lemma is_instance_sound pattern target v : typed v -> is_instance pattern target = true ->
  exists w, typed w /\ meaning w pattern == meaning v target.
Proof.
  unfold is_instance. intros V. destruct (match_all _ _ _) as [s|]; [|easy]. intros [W H%(same_sound v)]%both.
  apply (fun H => after_typed s v H V) in W. exists (after s v). split; [exact W|].
  now rewrite <- (tidy_sound _ _ W), after_sound, H, tidy_sound.
Qed.
Opaque is_instance.
