(** ** Terms as trees *)

Fixpoint tree_of_term t := match t with Var n => Name 0 n | Fun f l => Node Call [number f; collected false tree_of_term l] end.

Lemma term_induction (P : term -> Prop) : (forall n, P (Var n)) -> (forall f l, Forall P l -> P (Fun f l)) -> forall t, P t.
Proof. intros Outer Inner. fix IH 1. intros [n|f l]; [apply Outer|exact (Inner f l (all_in IH l))]. Qed.

Lemma faithful_term t : faithful eq tree_of_term t.
Proof.
  induction t as [n|f l IH] using term_induction; intros u; (split; [now intros <-|]); destruct u as [m|g r]; intros H;
    try now other_constructor H.
  - now apply faithful_name in H as ->.
  - apply (equivalent_parts Call _ _ eq_refl) in H as (->%faithful_number & ->%(faithful_list IH) & _). reflexivity.
Qed.

Lemma reads_term : reads (Names 0) tree_of_term whatever.
Proof.
  intros t. split.
  - remember (size_of t) as m eqn:E. revert t E. induction m as [m IH] using lt_wf_ind.
    intros t -> [[n ->]|(_ & f & l & -> & All)]%has_names; [now exists (Var n)|].
    destruct (out_of (image_any_list false (own_image (f := tree_of_term) whatever)) (Node Row l)) as (r & -> & _); [|now exists (Fun f r)].
    exists l. split; [easy|]. intros a I. apply (IH (size_of a)); auto. apply size_part in I. simpl. lia.
  - intros (u & -> & _). induction u as [|f l IH] using term_induction; [easy|]. apply has_node. eexists. split; [now left|].
    repeat constructor. now apply has_collection, Forall_forall, Forall_map.
Qed.

Lemma names_0_in_term k t : free_names 0 k (tree_of_term t) = free_in_term k t.
Proof. induction t as [|f l IH] using term_induction; [easy|]. same_names (in_turn (names_in_all false IH) (eq_refl [])). Qed.

Lemma no_names_in_term s k t : free_names (S s) k (tree_of_term t) = [].
Proof. induction t as [|f l IH] using term_induction; [easy|]. same_names (in_turn (names_in_none false IH) (eq_refl [])). Qed.

Definition translates sigma (f : assignment) := forall n, tree_of_term (sigma n) = f 0 n.

Lemma substituted_term sigma f (H : translates sigma f) t : tree_of_term (subst_term sigma t) = substitute f (tree_of_term t).
Proof.
  induction t as [|g l IH] using term_induction; [apply H|].
  exact (f_equal (Node Call) (in_parts eq_refl (in_parts (substituted_all false IH) eq_refl))).
Qed.


Lemma shift_term_tree d t : tree_of_term (subst_term (shift d) t) = substitute (shifted 0 d) (tree_of_term t).
Proof. now apply substituted_term. Qed.

Lemma translates_up sigma f : translates sigma f -> translates (up sigma) (lifted f).
Proof.
  intros H [|n]; [easy|]. simpl. rewrite shift_term_tree, (term_replace _ 0) by now apply (into reads_term). now rewrite H.
Qed.

Lemma translates_explicit d l : translates (fold_right scons (shift d) l) (explicit 0 d (map tree_of_term l)).
Proof. induction l as [|t l IH]; [easy|]. intros [|n]; [easy|exact (IH n)]. Qed.
