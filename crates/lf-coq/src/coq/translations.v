(** ** Tools for the translation of a calculus into trees *)

Definition number n := Node (Number n) [].
Definition collected {X} k (f : X -> tree) l := Node (Collection k) (map f l).
Definition optional {X} (f : X -> tree) (o : option X) := collected true f (members o).
Definition counted n := Node Bag (repeat empty n).

(** This stays transparent, so that a proof by recursion can pass through a list. *)
Definition all_in {X} {P : X -> Prop} (f : forall x, P x) :=
  fix all l : Forall P l := match l with [] => Forall_nil P | x :: l => Forall_cons x (f x) (all l) end.

(** *** A translation is faithful if it identifies just what exchange does *)

Definition faithful {X} (R : X -> X -> Prop) (f : X -> tree) a := forall b, R a b <-> f a == f b.

Lemma faithful_number n : faithful eq number n.
Proof. split; [now intros <-|now intros [[=] _]%equivalent_iff]. Qed.

Lemma faithful_name s n : faithful eq (Name s) n.
Proof. split; [now intros <-|now intros [=]%equivalent_iff]. Qed.

Section Faithful.
Context {X} {f : X -> tree}.

Lemma faithful_members {R} l : Forall (faithful R f) l -> forall r, Forall2 R l r <-> Forall2 equivalent (map f l) (map f r).
Proof.
  induction 1 as [|a l A _ IH]; intros [|b r]; simpl; split; inversion 1; constructor; first [now apply A|now apply IH].
Qed.

Lemma faithful_row {R l} : Forall (faithful R f) l -> faithful (Forall2 R) (collected false f) l.
Proof. intros H r. unfold collected. now rewrite node_iff, in_order, <- (faithful_members l H). Qed.

Lemma faithful_bag {R l} : Forall (faithful R f) l -> faithful (up_to_order R) (collected true f) l.
Proof.
  intros H r. unfold collected. rewrite node_iff. split.
  - intros [m ->%(faithful_members l H)%(pairwise_alike true) P]. now apply arranged_alike, Permutation_map.
  - intros (? & E & (m & -> & P)%Permutation_sym%Permutation_map_inv)%alike_inv. exists m; [now apply faithful_members|easy].
Qed.

Lemma all_equal (l r : list X) : Forall2 eq l r <-> l = r.
Proof. split; [induction 1; congruence|intros <-; induction l; now constructor]. Qed.

Lemma faithful_list {l} : Forall (faithful eq f) l -> faithful eq (collected false f) l.
Proof. intros H r. now rewrite <- (faithful_row H r), all_equal. Qed.

Lemma faithful_multiset {l} : Forall (faithful eq f) l -> faithful (@Permutation X) (collected true f) l.
Proof. intros H r. rewrite <- (faithful_bag H r). split; [exists l; [now apply all_equal|easy]|now intros [m ->%all_equal]]. Qed.

Lemma faithful_option o : (forall a, faithful eq f a) -> faithful eq (optional f) o.
Proof.
  intros H p. split; [now intros <-|]. intros P%(faithful_multiset (all_in H _)).
  destruct o, p; try discriminate (Permutation_length P); [now apply Permutation_length_1 in P as ->|easy].
Qed.
End Faithful.

Fixpoint in_pairs l r := match l, r with a :: l, b :: r => a == b /\ in_pairs l r | [], [] => True | _, _ => False end.

Lemma equivalent_parts s l r : is_bag s = false -> Node s l == Node s r <-> in_pairs l r.
Proof.
  intros B. rewrite node_iff, B, in_order. revert r.
  induction l as [|a l IH]; intros [|b r]; simpl; rewrite <- ?IH; split; inversion 1; auto.
Qed.

Definition on_top t := match t with Node s _ => inl s | Name s _ => inr s end.

Lemma same_top a b : a == b -> on_top a = on_top b.
Proof. destruct a; [now intros ->%name_inv|now intros (? & -> & _)%node_inv]. Qed.

(** Refutes that the translations of two different constructors are equivalent. *)
Ltac other_constructor H :=
  apply same_top in H; cbn in H;
  repeat (try discriminate H; match type of H with context [on_top (_ ?x)] => is_var x; destruct x; cbn in H end).

(** *** Free names *)

Lemma names_in_all {X} {s k f g l} j : Forall (fun a : X => free_names s k (f a) = g a) l -> free_names s k (collected j f l) = flat_map g l.
Proof. induction 1; simpl in *; congruence. Qed.

Lemma names_in_none {X} {s k f l} j : Forall (fun a : X => free_names s k (f a) = []) l -> free_names s k (collected j f l) = [].
Proof. induction 1 as [|a l A]; simpl in *; now rewrite ?A. Qed.

Lemma names_in_option {X} {s k f g} o : (forall a : X, free_names s k (f a) = g a) ->
  free_names s k (optional f o) = match o with Some a => g a | None => [] end.
Proof. intros H. destruct o; simpl; now rewrite ?app_nil_r. Qed.

Lemma names_in_no_option {X} {s k f} o : (forall a : X, free_names s k (f a) = []) -> free_names s k (optional f o) = [].
Proof. intros H. destruct o; simpl; now rewrite ?H. Qed.

Lemma names_in_count s k n : free_names s k (counted n) = [].
Proof. now induction n. Qed.

Definition in_turn {a b c d : list nat} : a = b -> c = d -> a ++ c = b ++ d := @f_equal2 _ _ _ (@app nat) a b c d.
Ltac same_names H := refine (eq_trans H _); cbn [app]; rewrite ?app_nil_r; reflexivity.

Lemma not_among (n : nat) {l r} : l = r -> ~ In n r -> ~ In n l.
Proof. now intros ->. Qed.

(** *** Substitution for the names of one stock *)

Definition renamed stock (f : nat -> tree) : assignment := fun s n => if s =? stock then f n else Name s n.

Lemma renamed_sorted s f : (forall n, has (f n) (Names s)) -> well_sorted (renamed s f).
Proof. intros H z n. unfold renamed. destruct (Nat.eqb_spec z s) as [->|]; [apply H|apply Nat.eqb_refl]. Qed.

Lemma unchanged s f t : free_names s 0 t = [] -> t = substitute (renamed s f) t.
Proof.
  intros H. rewrite <- (substitute_name t Name) at 1 by easy. apply (substitute_free t 0). intros z n. unfold renamed.
  destruct (Nat.eqb_spec z s) as [->|]; [now rewrite H|easy].
Qed.

Lemma substituted_all {X} {f : X -> tree} {g h l} k : Forall (fun a => f (g a) = substitute h (f a)) l ->
  collected k f (map g l) = substitute h (collected k f l).
Proof. intros H. unfold collected. simpl. now rewrite !map_map, (map_ext_Forall _ _ H). Qed.

Lemma substituted_option {X} {f : X -> tree} {g h} o : (forall a, f (g a) = substitute h (f a)) ->
  optional f (option_map g o) = substitute h (optional f o).
Proof. intros H. destruct o; [exact (substituted_all true (all_in H [_]))|easy]. Qed.

Definition in_parts {a b : tree} {l r} : a = b -> l = r -> a :: l = b :: r := @f_equal2 _ _ _ cons a b l r.
