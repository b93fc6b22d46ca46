(** ** Matching. Nothing is proved about this search: its callers apply what it finds, and compare. *)

Fixpoint is_bound s j :=
  match s with
  | Keep | Rename _ => false
  | SetFormula i _ s | SetAtom i _ s | SetList i _ s | SetOption i _ s | SetCount i _ _ s =>
      if Pos.eqb i j then true else is_bound s j
  end.

Fixpoint match_term pattern t s : option substitution :=
  match pattern, t with
  | Var d i, _ =>
      let t := dual_term_if d t in
      if is_bound s i then if same_term (get_formula s i) t then Some s else None
      else Some (SetFormula i t s)
  | Lit (AtomVar d i), Lit a =>
      let a := flip_literal_if d a in
      if is_bound s i then if same_literal (get_atom s i) a then Some s else None
      else Some (SetAtom i a s)
  | App c patterns, App d ts =>
      let fix each patterns ts s :=
        match patterns, ts with
        | p :: patterns, t :: ts => match match_term p t s with Some s => each patterns ts s | None => None end
        | _, _ => Some s
        end in
      if same_connective c d then each patterns ts s else None
  | _, _ => if same_term pattern t then Some s else None
  end.

Definition strip c x :=
  match x with
  | One (App d [t]) => if same_connective c d then Some (One t) else None
  | Copies (App d [t]) i => if same_connective c d then Some (Copies t i) else None
  | Many (d :: p) i => if same_connective c d then Some (Many p i) else None
  | Maybe (d :: p) i => if same_connective c d then Some (Maybe p i) else None
  | _ => None
  end.
Fixpoint strip_all prefix x :=
  match prefix with
  | [] => Some x
  | c :: prefix => match strip c x with Some x => strip_all prefix x | None => None end
  end.

(** What a collection must hold to produce the item [y]. *)
Definition as_member x y s : option (item * substitution) :=
  match x, y with
  | Many p _, _ | Maybe p _, _ => option_map (fun member => (member, s)) (strip_all p y)
  | Copies pattern _, (One t | Copies t _) => option_map (pair y) (match_term pattern t s)
  | _, _ => None
  end.

Definition number x := match x with One _ => xH | Many _ i | Maybe _ i | Copies _ i => i end.

Definition fill x held s : option substitution :=
  match x, held with
  | Many _ i, _ => Some (SetList i held s)
  | Maybe _ i, ([] | [One _] | [Maybe _ _]) => Some (SetOption i held s)
  | Copies _ i, _ =>
      let (ones, copies) := partition is_one held in Some (SetCount i (length ones) (map number copies) s)
  | _, _ => None
  end.

(** The rest of a search, given the items that are left over. *)
Definition continuation := list item -> substitution -> option substitution.

Fixpoint match_formulas patterns l s (k : continuation) :=
  match patterns with
  | [] => k l s
  | One pattern :: patterns =>
      let fix each tried l :=
        match l with
        | [] => None
        | y :: l =>
            let found :=
              match match y with One t => match_term pattern t s | _ => None end with
              | Some s => if any (same_item y) tried then None else match_formulas patterns (rev_append tried l) s k
              | None => None
              end in
            if found then found else each (y :: tried) l
        end in
      each [] l
  | _ :: patterns => match_formulas patterns l s k
  end.

Fixpoint gather x (may_leave : bool) l held unused s (k : continuation) :=
  match l with
  | [] => match fill x held s with Some s => k unused s | None => None end
  | y :: l =>
      let found :=
        match as_member x y s with Some (m, s) => gather x may_leave l (m :: held) unused s k | None => None end in
      if found then found else if may_leave then gather x may_leave l held (y :: unused) s k else None
  end.

Definition is_nil {X} (l : list X) := match l with [] => true | _ => false end.

Fixpoint match_collections patterns l s (k : substitution -> option substitution) :=
  match patterns with
  | [] => if is_nil l then k s else None
  | x :: patterns =>
      let rest l s := match_collections patterns l s k in
      if is_bound s (number x) then
        match subtract same_item (sub_item s x) l with Some l => rest l s | None => None end
      else gather x (negb (is_nil patterns)) l [] [] s rest
  end.

(** The zone with the fewest choices goes first. *)
Fixpoint match_zones fuel (zones : list (list item * list item)) s :=
  match fuel, picks zones with
  | S fuel, first :: others =>
      let is_known x := is_bound s (number x) in
      let choices pick := length (snd (partition is_known (fst (fst pick)))) in
      let easier a b := if Nat.leb (choices a) (choices b) then a else b in
      let '(patterns, l, zones) := fold_left easier others first in
      let (known, unknown) := partition is_known patterns in
      match_collections (known ++ unknown) l s (match_zones fuel zones)
  | _, _ => Some s
  end.

(** The formulas of all zones come first, since they bind what copies need. *)
Fixpoint match_sequent (pattern target : sequent) pending s :=
  match pattern, target with
  | patterns :: pattern, l :: target =>
      match_formulas patterns l s (fun l s =>
        match filter (fun x => negb (is_one x)) patterns with
        | [] => if is_nil l then match_sequent pattern target pending s else None
        | collections => match_sequent pattern target ((collections, l) :: pending) s
        end)
  | _, _ => match_zones (length pending) pending s
  end.

(** Whether [target] is an instance of [pattern]. The search looks only at the two guides. *)
Definition is_instance (pattern_guide target_guide : sequent) (pattern target : list sequent) :=
  match match_sequent pattern_guide target_guide [] Keep with
  | Some s => all2 same_sequent (map (sub_sequent s) pattern) target
  | None => false
  end.

Lemma is_instance_sound g h pattern target v : is_instance g h pattern target = true ->
  exists w, Forall2 alike (map (of_sequent w) pattern) (map (of_sequent v) target).
Proof.
  unfold is_instance. destruct (match_sequent g h [] Keep) as [s|]; [|easy]. intros H%(same_sequents_alike v).
  exists (after s v). exact (all_alike_trans _ _ _ (factors_sequents (factors_after s v) _) H).
Qed.

Fixpoint variables_of t : list item :=
  match t with
  | Var _ i => [One (Var false i)]
  | Lit (AtomVar _ i) => [One (Lit (AtomVar false i))]
  | Lit (Letter _) => []
  | App _ ts => flat_map variables_of ts
  end.

(** One zone for each variable. Under a substitution it shows the value of each. *)
Definition variables (l : list sequent) : sequent :=
  let own x :=
    match x with One t => variables_of t | Copies t _ => variables_of t ++ snd (tally x) | _ => snd (tally x) end in
  let keep x seen := if any (same_item x) seen then seen else x :: seen in
  map (fun x => [x]) (fold_right keep [] (flat_map own (concat (concat l)))).
