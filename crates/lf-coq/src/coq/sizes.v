(** ** Weights and lengths as polynomials *)

Section Sizes.
(** What a connective weighs above 1. Its dual weighs the same. *)
Context (w : positive -> nat).
Definition extra p := max (w p) (w (opposite_tag p)).

Fixpoint weight t :=
  match t with
  | Node (Connective p | Binder p) l => S (extra p + list_sum (map weight l))
  | Node (Collection _) l => S (length l)
  | _ => 1
  end.

Lemma weight_equivalent a : forall b, a == b -> weight a = weight b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b; [now intros ->%name_inv|]. intros (r & -> & H)%node_inv.
  assert (list_sum (map weight l) = list_sum (map weight r)) by (eapply sum_perm, arranged_perm, (alike_values _ _ _ _ _ H); auto).
  apply alike_length in H. destruct s; simpl; congruence.
Qed.

Lemma weight_mirror t : weight (mirror t) = weight t.
Proof.
  assert (Extra : forall p, extra (opposite_tag p) = extra p) by (intros [|[]|]; try easy; apply Nat.max_comm).
  induction t as [|[] l IH] using tree_induction; try easy; simpl; now rewrite Extra, map_map, (map_ext_in _ _ _ IH).
Qed.

Lemma weight_substitute t : forall f, well_sorted f -> weight (substitute f t) = weight t.
Proof.
  induction t as [s n|[] l IH] using tree_induction; intros f F; try easy; simpl; [now name_or_call F s n|now rewrite length_map|..];
    rewrite map_map; do 3 f_equal; apply map_ext_in; auto using lifted_sorted.
Qed.

(** A number plus unknowns, each the weight of a schema less one. *)
Definition polynomial := (nat * list schema)%type.
Definition add (p q : polynomial) : polynomial := (fst p + fst q, snd p ++ snd q).
Definition add_all := fold_right add (0, []).

Definition has_only_atoms c :=
  match c with Class n => every (fun p => match fst p with Atomic _ => true | _ => false end) (productions n) | _ => false end.

Fixpoint weigh t : polynomial :=
  match t with
  | Meta x => if has_only_atoms (range x) then (1, []) else (1, [t])
  | Op (App (Connective p | Binder p)) l => add (S (extra p), []) (add_all (map weigh l))
  | Op (App (Atomic _)) _ => (1, [])
  | Op Dual [u] => weigh u
  | Op (Sub s _) (u :: terms) => if are_terms s terms then weigh u else (1, [t])
  | _ => (1, [t])
  end.

Fixpoint tally k t : polynomial :=
  let unknown := (0, [Op (Join k) [t]]) in
  match t with
  | Op (App (Collection j)) l => if Bool.eqb k j then (length l, []) else unknown
  | Op (Join j) l => if Bool.eqb k j then add_all (map (tally k) l) else unknown
  | Op (Each j _) [u] => if Bool.eqb k j then tally k u else unknown
  | Op (Copies j) [_; n] => if Bool.eqb k j then tally true n else unknown
  | Op (Sub s _) (u :: terms) => if are_terms s terms then tally k u else unknown
  | _ => unknown
  end.

(** Whether [p + gap <= q] whatever the unknowns are. *)
Definition at_most gap (p q : polynomial) :=
  if subtract same (snd p) (snd q) then Nat.leb (gap + fst p) (fst q) else false.

Context (v : valuation) (V : typed v).

Definition of_unknown t := pred (weight (meaning v t)).
Definition of_polynomial (p : polynomial) := fst p + list_sum (map of_unknown (snd p)).

Lemma of_add p q : of_polynomial (add p q) = of_polynomial p + of_polynomial q.
Proof. unfold of_polynomial. simpl. rewrite map_app, list_sum_app. apply Nat.add_shuffle1. Qed.

Lemma of_add_all {X} f (g : X -> nat) l : (forall x, In x l -> of_polynomial (f x) = g x) -> of_polynomial (add_all (map f l)) = list_sum (map g l).
Proof. induction l; simpl; [easy|]. rewrite of_add. auto. Qed.

Lemma of_weigh t : of_polynomial (weigh t) = weight (meaning v t).
Proof.
  assert (Unknown : forall t, of_polynomial (1, [t]) = weight (meaning v t)).
  { intros u. unfold of_polynomial, of_unknown. simpl. destruct (meaning v u) as [|[]]; simpl; lia. }
  induction t as [x|[[]| | | | | | |s d] l IH] using schema_induction; try apply Unknown; try reflexivity.
  - simpl. specialize (V x). destruct (has_only_atoms _) eqn:E; [|apply Unknown]. destruct (range x); try easy.
    apply has_class in V as (s & l & cs & -> & _ & P%(every_true _ _ E) & _). now destruct s.
  - cbn [weigh]. rewrite of_add, (of_add_all _ _ _ IH). simpl. rewrite map_map. unfold of_polynomial. simpl. lia.
  - cbn [weigh]. rewrite of_add, (of_add_all _ _ _ IH). simpl. rewrite map_map. unfold of_polynomial. simpl. lia.
  - destruct l as [|u []]; try apply Unknown. simpl. rewrite weight_mirror. apply IH. now left.
  - destruct l as [|u terms]; [apply Unknown|]. cbn [weigh]. destruct (are_terms s terms) eqn:E; [|apply Unknown].
    simpl. rewrite weight_substitute by now apply are_terms_sound. apply IH. now left.
Qed.

Lemma of_tally t : forall k, of_polynomial (tally k t) = length (members_of k (meaning v t)).
Proof.
  assert (Unknown : forall k t, of_polynomial (0, [Op (Join k) [t]]) = length (members_of k (meaning v t))).
  { intros k u. unfold of_polynomial, of_unknown. simpl. now rewrite app_nil_r. }
  induction t as [x|[[j| | | | | | |]| |j|j p|j| | |s d] l IH] using schema_induction; intros k; try apply Unknown.
  - cbn [tally]. destruct (Bool.eqb k j) eqn:E; [|apply Unknown]. simpl. rewrite E, length_map. apply Nat.add_0_r.
  - cbn [tally]. destruct (Bool.eqb k j) eqn:E; [|apply Unknown]. apply eqb_prop in E as <-.
    rewrite (of_add_all _ _ _ (fun t I => IH t I k)), meaning_op. cbn [operate]. rewrite members_join. clear.
    induction l; simpl; rewrite ?length_app; congruence.
  - destruct l as [|u []]; try apply Unknown. cbn [tally]. destruct (Bool.eqb k j) eqn:E; [|apply Unknown].
    simpl. rewrite E, length_map. apply eqb_prop in E as <-. apply IH. now left.
  - destruct l as [|u [|n []]]; try apply Unknown. cbn [tally]. destruct (Bool.eqb k j) eqn:E; [|apply Unknown].
    simpl. rewrite E, length_map. apply IH. simpl. auto.
  - destruct l as [|u terms]; [apply Unknown|]. cbn [tally]. destruct (are_terms s terms) eqn:E; [|apply Unknown].
    simpl. rewrite substitute_members, length_map by now apply are_terms_sound. apply IH. now left.
Qed.

Lemma at_most_sound gap p q : at_most gap p q = true -> gap + of_polynomial p <= of_polynomial q.
Proof.
  unfold at_most, of_polynomial. intros H. passed H E. apply Nat.leb_le in H.
  apply subtract_sound in E as (taken & Same & ->%(Permutation_map of_unknown)%sum_perm). rewrite map_app, list_sum_app.
  enough (map of_unknown (snd p) = map of_unknown taken) as -> by lia. clear H.
  induction Same; simpl; f_equal; [|assumption]. unfold of_unknown. f_equal. now apply weight_equivalent, same_sound.
Qed.
End Sizes.
