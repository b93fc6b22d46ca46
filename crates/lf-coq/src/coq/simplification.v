(** ** Normal forms of schemas, and substitution *)

(** A change of terms goes through these operators. *)
Definition is_transparent o := match o with App (Binder _ | Call) | Leaf _ _ | Sub _ _ => false | _ => true end.
Definition is_container t := match t with Node (Collection _ | Layer _) _ => true | _ => false end.

Record changes_terms (h : tree -> tree) : Prop := {
  changes_parts s l : is_transparent (App s) = true -> h (Node s l) = Node s (map h l);
  changes_leaves t : is_container t = false -> is_container (h t) = false;
  changes_duals t : h (mirror t) = mirror (h t) }.

Section Changing.
Context h (H : changes_terms h).

Lemma changed_members k t : members_of k (h t) = map h (members_of k t).
Proof.
  pose proof (changes_leaves h H t) as Leaf. destruct t as [|[j| | | | | | |] l];
    try (destruct (h _) as [|[]]; try reflexivity; discriminate (Leaf eq_refl)); rewrite (changes_parts h H) by easy; [|easy].
  simpl. now destruct (Bool.eqb k j).
Qed.

Lemma changed_join k l : h (join k l) = join k (map h l).
Proof.
  unfold join. rewrite (changes_parts h H), map_flat_map, flat_map_map by easy. f_equal. apply flat_map_in.
  intros. symmetry. apply changed_members.
Qed.

Lemma changed_nth l i : nth i (map h l) empty = h (nth i l empty).
Proof. rewrite <- (map_nth h). f_equal. symmetry. now apply (changes_parts h H Bag []). Qed.

Lemma changed_surround x a : h (surround x a) = surround (h x) (h a).
Proof.
  pose proof (changes_leaves h H x) as Leaf. destruct x as [|[| | |n| | | |] l];
    try (cbn [surround]; destruct (h (_ _ _)) as [|[]]; try reflexivity; discriminate (Leaf eq_refl));
    rewrite (changes_parts h H _ l) by easy; [easy|].
  assert (Select : forall is, select (map h l) is = map h (select l is)).
  { intros is. unfold select. rewrite map_map. apply map_ext, changed_nth. }
  simpl. induction (layer_path n) as [|? ? ? p Inner|? ? ? p Inner]; [easy|..]; cbn [along];
    rewrite ?changed_join, ?(changes_parts h H), !Select, <- Inner, map_app by easy; [easy|].
  cbn [map]. now rewrite (changes_parts h H).
Qed.

Lemma changed_operate o l : is_transparent o = true -> h (operate o l) = operate o (map h l).
Proof.
  intros T. destruct o as [s| |k|k p|k| | |]; try easy; cbn [operate]; unfold fill_in; rewrite ?changed_nth, ?changed_members.
  - now apply H.
  - apply changed_join.
  - rewrite (changes_parts h H), !map_map by easy. f_equal. apply map_ext. intros a. now apply (changes_parts h H _ [a]).
  - now rewrite (changes_parts h H), !map_map.
  - apply H.
  - induction (members_of false _) as [|x rest IH]; [easy|]. simpl. now rewrite changed_surround, IH.
Qed.
End Changing.

Lemma substitute_changes f : well_sorted f -> changes_terms (substitute f).
Proof.
  intros F. split; [now intros []| |intros; now apply substitute_mirror]. intros [s n|[]]; try easy. simpl. now name_or_call F s n.
Qed.

Lemma substitute_members f k t : well_sorted f -> members_of k (substitute f t) = map (substitute f) (members_of k t).
Proof. intros F. now apply changed_members, substitute_changes. Qed.

(** Drops the last terms, where they only start the sequence of names that follows them. *)
Fixpoint trim s d (terms : list schema) :=
  match terms with
  | [] => (d, [])
  | t :: terms =>
      match trim s d terms with
      | (S e, []) => if same t (Op (Leaf s e) []) then (e, []) else (S e, [t])
      | (e, terms) => (e, t :: terms)
      end
  end.

Lemma trim_sound v s d terms z n :
  explicit s (fst (trim s d terms)) (map (meaning v) (snd (trim s d terms))) z n == explicit s d (map (meaning v) terms) z n.
Proof.
  revert n. induction terms as [|t terms IH]; intros n; [easy|]. cbn [trim].
  transitivity (explicit s (fst (trim s d terms)) (map (meaning v) (t :: snd (trim s d terms))) z n).
  - destruct (trim s d terms) as [[|e] []]; try easy. destruct (same _ _) eqn:E; [|easy]. apply (same_sound v) in E.
    simpl. unfold pushed, shifted. destruct (Nat.eqb_spec z s) as [->|]; [|easy].
    destruct n; [now rewrite Nat.add_0_r|now rewrite Nat.add_succ_r].
  - simpl. unfold pushed. destruct (z =? s), n; now try apply IH.
Qed.

(** In a row, copies of a formula go behind that formula, and behind copies with an earlier count. *)
Definition is_due_before t n y :=
  match y with
  | Op (App Row) [u] => same t u
  | Op (Copies false) [u; m] => Pos.ltb (past m 1) (past n 1) &&& same t u
  | _ => false
  end.
Fixpoint put_in_row x l :=
  match x, l with
  | Op (Copies false) [t; n], y :: rest => if is_due_before t n y then y :: put_in_row x rest else x :: l
  | _, _ => x :: l
  end.

Lemma put_in_row_sound v x l : meaning v (Op (Join false) (put_in_row x l)) == meaning v (Op (Join false) (x :: l)).
Proof.
  destruct x as [|[| | | |[]| | |] [|t [|n []]]]; try now destruct l. induction l as [|y l IH]; [easy|]. cbn [put_in_row].
  destruct (is_due_before t n y) eqn:E; [|easy]. rewrite !meaning_op in *. apply node_iff in IH. apply node_iff. cbn [map flat_map is_bag] in *. rewrite IH, !app_assoc.
  apply alike_app; [|easy]. assert (exists k, map code (members_of false (meaning v y)) = repeat (code (meaning v t)) k) as [k Y].
  { unfold is_due_before in E. repeat (let F := fresh in passed E F); apply (same_sound v) in E; rewrite E; simpl;
      [now exists 1|rewrite map_map, map_constant; eauto]. }
  unfold alike, arranged. rewrite !map_app, Y. simpl. now rewrite map_map, map_constant, <- !repeat_app, Nat.add_comm.
Qed.

Section Rewriting.
Context (make : operator -> list schema -> schema).

Definition items k t := match t with Op (Join j) l => if Bool.eqb k j then l else [t] | _ => [t] end.

Definition stuck_sub s d t terms := match trim s d terms with (0, []) => t | (d, terms) => Op (Sub s d) (t :: terms) end.

Definition reduce_sub s d t terms :=
  let inside u := make (Sub s d) (u :: terms) in
  match t with
  | Op (Leaf z n) _ => if z =? s then nth n terms (Op (Leaf s (d + (n - length terms))) []) else t
  | Op (App (Binder p)) l =>
      let terms' := Op (Leaf 0 0) [] :: map (fun u => make (Sub 0 1) [u]) terms in
      Op (App (Binder p)) (map (match s with 0 => fun u => make (Sub 0 (S d)) (u :: terms') | _ => inside end) l)
  | Op (App Call) l => Op (App Call) (map inside l)
  | Op (Sub z e) (u :: others) =>
      if are_terms z others &&& (s <=? z) then
        if s =? z then make (Sub s (d + (e - length terms))) (u :: map inside others ++ skipn e terms)
        else Op (Sub z e) (inside u :: others)
      else stuck_sub s d t terms
  | Op o l => if is_transparent o then make o (map inside l) else stuck_sub s d t terms
  | Meta x => match range x with Names z => if z =? s then stuck_sub s d t terms else t | _ => stuck_sub s d t terms end
  end.

(** Applies an operator to normal forms. *)
Definition reduce o l :=
  match o, l with
  | Join k, _ => let l := flat_map (items k) l in Op o (if k then l else fold_right put_in_row [] l)
  | Each k p, [Op inner r] =>
      let prefix t := Op (App (Connective p)) [t] in
      if same_operator inner (Join k) then make (Join k) (map (fun t => make o [t]) r)
      else if same_operator inner (App (Collection k)) then Op inner (map prefix r)
      else match r with [t; n] => if same_operator inner (Copies k) then Op inner [prefix t; n] else Op o l | _ => Op o l end
  | Copies k, [t; Op (Join true) r] => make (Join k) (map (fun n => make o [t; n]) r)
  | Copies k, [t; Op (App Bag) r] => Op (App (Collection k)) (map (fun _ => t) r)
  | Copies k, [t; Op (Sub s _) (n :: terms)] => if are_terms s terms then make o [t; n] else Op o l
  | Dual, [Op (App s) r] => Op (App (opposite s)) (if is_compound s then map (fun t => make o [t]) r else r)
  | Dual, [Op Dual [t]] => t
  | Fill, [Op (Join false) r; t] => fold_right (fun g t => make o [g; t]) t r
  | Fill, [Op (App Row) [Op (App (Layer n)) r]; t] => along_schema make (layer_path n) r t
  | Sub s d, t :: terms => if are_terms s terms then reduce_sub s d t terms else Op o l
  | _, _ => Op o l
  end.

Context (v : valuation) (V : typed v) (Make : forall o l, meaning v (make o l) == meaning v (Op o l)).

Lemma made_all o (f : schema -> list schema) r :
  Forall2 equivalent (map (meaning v) (map (fun t => make o (f t)) r)) (map (fun t => meaning v (Op o (f t))) r).
Proof. rewrite map_map. apply Forall2_both. auto. Qed.

Lemma stuck_sub_sound s d t terms : meaning v (stuck_sub s d t terms) == meaning v (Op (Sub s d) (t :: terms)).
Proof.
  transitivity (meaning v (Op (Sub s (fst (trim s d terms))) (t :: snd (trim s d terms)))).
  - unfold stuck_sub. destruct (trim s d terms) as [[] []]; try easy. simpl. now rewrite (substitute_name _ _ (shifted_zero s)).
  - apply substitute_equivalent; [apply trim_sound|easy].
Qed.

Lemma reduce_sub_sound s d t terms : are_terms s terms = true ->
  meaning v (reduce_sub s d t terms) == meaning v (Op (Sub s d) (t :: terms)).
Proof.
  intros Terms. pose proof (are_terms_sound v s d _ V Terms) as F.
  assert (Through : forall o l, is_transparent o = true ->
    meaning v (make o (map (fun u => make (Sub s d) (u :: terms)) l)) == meaning v (Op (Sub s d) (Op o l :: terms))).
  { intros o l T. rewrite Make. change (meaning v (Op (Sub s d) _)) with
      (substitute (explicit s d (map (meaning v) terms)) (operate o (map (meaning v) l))).
    rewrite (changed_operate _ (substitute_changes _ F)), map_map by assumption. apply operate_equivalent, made_all. }
  destruct t as [x|[[]|z n| | | | | |z e] l]; try apply stuck_sub_sound; try now apply Through.
  - specialize (V x). cbn [reduce_sub]. destruct (range x) as [| | |z| | |]; try apply stuck_sub_sound.
    destruct (Nat.eqb_spec z s); [apply stuck_sub_sound|]. simpl. rewrite (term_replace _ _ _ V), (other_stock _ _ _ V); [easy|auto using explicit_other].
  - cbn [reduce_sub]. rewrite !meaning_op. apply node_equivalent. cbn [binds tl map]. rewrite (map_map (meaning v)).
    apply (made_all (Sub s d) (fun u => u :: terms)).
  - cbn [reduce_sub]. rewrite !meaning_op. apply node_equivalent. cbn [binds tl map]. rewrite !map_map. apply Forall2_both. intros u _.
    destruct s; rewrite Make; apply substitute_equivalent; try easy; intros z n; [|now rewrite lifted_other].
    rewrite lifted_explicit. apply explicit_equivalent. constructor; [easy|]. rewrite (terms_replace _ _ _ _ V Terms).
    apply (made_all (Sub 0 1) (fun u => [u])).
  - simpl. destruct (Nat.eqb_spec z s) as [->|]; [|now rewrite explicit_other].
    now rewrite explicit_own, length_map, <- (map_nth (meaning v)).
  - destruct l as [|u others]; [apply stuck_sub_sound|]. cbn [reduce_sub].
    destruct (are_terms z others &&& (s <=? z)) eqn:E; [apply both in E as [Others _]|apply stuck_sub_sound].
    pose proof (are_terms_sound v z e _ V Others) as G.
    change (meaning v (Op (Sub s d) (_ :: terms))) with
      (substitute (explicit s d (map (meaning v) terms)) (substitute (explicit z e (map (meaning v) others)) (meaning v u))).
    rewrite substitute_chain by exact G. destruct (Nat.eqb_spec s z) as [<-|N].
    + rewrite Make, (substitute_agree _ _ _ (explicit_chain _ _ _ _ _)), length_map, (terms_replace _ _ _ _ V Others).
      apply substitute_equivalent; [|easy]. apply explicit_equivalent. cbn [map tl]. rewrite map_app, skipn_map.
      apply Forall2_app; [apply (made_all (Sub s d) (fun u => u :: terms))|apply all_equivalent].
    + rewrite (substitute_agree _ _ _ (explicit_swap _ _ _ _ _ _ N F G)), <- substitute_chain by exact F.
      apply substitute_equivalent; [easy|apply Make].
Qed.

Lemma reduce_sound o l : meaning v (reduce o l) == meaning v (Op o l).
Proof.
  assert (Spread : forall k j o f g r, (forall t, members_of k (meaning v (Op o (f t))) = map g (members_of j (meaning v t))) ->
    meaning v (make (Join k) (map (fun t => make o (f t)) r)) == Node (Collection k) (map g (members_of j (meaning v (Op (Join j) r))))).
  { intros k j p f g r H. rewrite Make, meaning_op, (operate_equivalent _ _ _ (made_all _ _ _)), meaning_op. cbn [operate].
    rewrite members_join, map_flat_map. unfold join. now rewrite !flat_map_map, (flat_map_ext _ _ H). }
  destruct o as [| |k|k p|k| | |s d]; try easy.
  - transitivity (meaning v (Op (Join k) (flat_map (items k) l))).
    { destruct k; [easy|]. cbn [reduce]. induction (flat_map _ l) as [|x r IH]; [easy|]. cbn [fold_right]. rewrite put_in_row_sound.
      apply node_iff in IH. now apply node_iff, (alike_app false). }
    rewrite !meaning_op. apply node_iff, arranged_alike. enough (flat_map (members_of k) (map (meaning v) (flat_map (items k) l)) =
      flat_map (members_of k) (map (meaning v) l)) as -> by easy.
    induction l as [|t l IH]; [easy|]. cbn [flat_map map]. rewrite map_app, flat_map_app, IH. f_equal.
    destruct t as [|[| |j| | | | |] r]; try apply app_nil_r. destruct k, j; try apply app_nil_r; easy.
  - destruct l as [|[|inner r] []]; try easy. cbn [reduce]. destruct (same_operator inner (Join k)) eqn:E.
    { apply same_operator_eq in E as ->. apply (Spread k k (Each k p) (fun t => [t])). intros t. apply members_collection. }
    clear E. destruct (same_operator inner (App _)) eqn:E.
    { apply same_operator_eq in E as ->. destruct k; simpl; now rewrite !map_map. }
    clear E. destruct r as [|t [|n []]]; try easy. destruct (same_operator _ _) eqn:E; [|easy].
    apply same_operator_eq in E as ->. destruct k; simpl; now rewrite !map_map.
  - destruct l as [|t [|[|[[[]| | | | | | |]| |[]| | | | |s d] r] []]]; try easy; try now destruct r.
    + simpl. now rewrite !map_map.
    + apply (Spread k true (Copies k) (fun n => [t; n]) (fun _ => meaning v t)). intros n. apply members_collection.
    + destruct r as [|n terms]; [easy|]. cbn [reduce]. destruct (are_terms s terms) eqn:E; [|easy].
      rewrite Make. simpl. now rewrite substitute_members, map_map by now apply are_terms_sound.
  - destruct l as [|[|[s| | | | | | |] r] []]; try easy; try now destruct r as [|? []].
    + cbn [reduce]. rewrite meaning_op. apply node_equivalent. destruct (is_compound s); [|apply all_equivalent].
      rewrite (map_map _ mirror). apply (made_all Dual (fun t => [t])).
    + destruct r as [|t []]; try easy. simpl. now rewrite mirror_mirror.
  - destruct l as [|[|[[[]| | | | | | |]| |[]| | | | |] r] l]; try easy.
    + destruct r as [|[|[[]| | | | | | |] r] []], l as [|t []]; try easy. now apply along_schema_sound.
    + destruct l as [|t []]; try easy. cbn [reduce]. induction r as [|g r IH]; [easy|]. cbn [fold_right]. rewrite Make.
      etransitivity; [exact (fill_in_equivalent _ _ _ _ eq_refl IH)|]. simpl. unfold fill_in. simpl. now rewrite fold_right_app.
  - destruct l as [|t terms]; [easy|]. cbn [reduce]. destruct (are_terms s terms) eqn:E; [now apply reduce_sub_sound|easy].
Qed.
End Rewriting.

Fixpoint make_within fuel o l := match fuel with 0 => Op o l | S fuel => reduce (make_within fuel) o l end.
Definition make o l := match o with App _ => Op o l | _ => make_within plenty o l end.

Lemma make_sound v o l : typed v -> meaning v (make o l) == meaning v (Op o l).
Proof.
  intros V. enough (forall fuel o l, meaning v (make_within fuel o l) == meaning v (Op o l)) by now destruct o; simpl make.
  induction fuel; [easy|]. now apply reduce_sound.
Qed.
Opaque make.

Fixpoint sub (f : variable -> schema) t := match t with Meta x => f x | Op o l => make o (map (sub f) l) end.

Lemma sub_sound v w f t : typed w -> (forall x, In x (variables_of t) -> v x == meaning w (f x)) ->
  meaning v t == meaning w (sub f t).
Proof.
  intros W. induction t as [x|o l IH] using schema_induction; simpl variables_of; intros H; [apply H; now left|].
  cbn [sub]. rewrite (make_sound _ _ _ W). apply operate_equivalent. rewrite map_map. apply Forall2_both.
  intros t I. apply (IH t I). intros x ?. apply H, in_flat_map. eauto.
Qed.

(** A substitution as a certificate gives it. *)
Inductive bindings := Keep | Bind (x : variable) (t : schema) (rest : bindings).

Fixpoint lookup s y := match s with Keep => Meta y | Bind x t s => if same_variable x y then t else lookup s y end.
Fixpoint in_range s := match s with Keep => true | Bind x t s => fits t (range x) &&& in_range s end.
Definition instantiate s := sub (lookup s).
Definition after s v : valuation := fun x => meaning v (lookup s x).

Lemma after_typed s v : in_range s = true -> typed v -> typed (after s v).
Proof.
  intros H V y. unfold after. induction s as [|x t s IH]; [apply V|]. apply both in H as [T H]. simpl.
  destruct (same_variable_spec x y) as [<-|]; [now apply fits_sound|auto].
Qed.

Lemma after_sound s v t : typed v -> meaning (after s v) t == meaning v (instantiate s t).
Proof. intros V. now apply sub_sound. Qed.
