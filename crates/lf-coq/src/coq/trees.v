(** ** Trees, into which everything that a calculus speaks of is translated *)

(** The tag of an atom, a connective or a binder also says which its dual is: see [opposite]. *)
Inductive symbol :=
| Collection (unordered : bool) | Call | Number (n : nat) | Layer (n : nat)
| Atomic (p : positive) | Connective (p : positive) | Binder (p : positive) | Form (p : positive).
Notation Bag := (Collection true).
Notation Row := (Collection false).

(** Binders bind the names of stock 0, which are de Bruijn indices. *)
Inductive tree := Name (stock n : nat) | Node (s : symbol) (parts : list tree).

Inductive class :=
| Anything | Nothing | Numbers | Names (stock : nat) | Class (n : nat)
| Many (unordered : bool) (c : class) | Maybe (c : class).

(** The way from the top of a layer to its hole. The numbers point at the other parts. *)
Inductive path :=
| Gap
| InForm (p : positive) (before after : list nat) (inner : path)
| InCollection (unordered : bool) (before after : list nat) (inner : path).

Lemma tree_induction (P : tree -> Prop) :
  (forall s n, P (Name s n)) -> (forall s l, (forall a, In a l -> P a) -> P (Node s l)) -> forall t, P t.
Proof.
  intros Leaf Inner. fix IH 1. intros [s n|s l]; [apply Leaf|apply Inner, Forall_forall].
  induction l; constructor; [apply IH|assumption].
Qed.

Definition same_symbol s t :=
  match s, t with
  | Collection a, Collection b => Bool.eqb a b
  | Call, Call => true
  | Number n, Number m | Layer n, Layer m => Nat.eqb n m
  | Atomic p, Atomic q | Connective p, Connective q | Binder p, Binder q | Form p, Form q => Pos.eqb p q
  | _, _ => false
  end.

Lemma same_symbol_eq s t : same_symbol s t = true -> s = t.
Proof. destruct s, t; try easy; simpl; intros H; f_equal; auto using eqb_prop, Peqb_true_eq; now apply Nat.eqb_eq. Qed.

Lemma same_symbol_refl s : same_symbol s s = true.
Proof. destruct s; simpl; auto using eqb_reflx, Nat.eqb_refl, Pos.eqb_refl. Qed.

Definition is_bag s := match s with Collection k => k | _ => false end.
Definition arranged {X} (unordered : bool) (l r : list X) := if unordered then Permutation l r else l = r.

#[export] Instance arranged_equivalence {X} k : Equivalence (@arranged X k).
Proof. destruct k; [exact (Permutation_Equivalence X)|exact eq_equivalence]. Qed.

Lemma arranged_perm {X} k (l r : list X) : arranged k l r -> Permutation l r.
Proof. destruct k; [easy|now intros ->]. Qed.

Lemma arranged_map {X Y} (f : X -> Y) k l r : arranged k l r -> arranged k (map f l) (map f r).
Proof. destruct k; [apply Permutation_map|now intros ->]. Qed.

Lemma arranged_image {X Y} (f : X -> Y) k l r : arranged k l (map f r) -> exists m, l = map f m /\ arranged k r m.
Proof. destruct k; [apply Permutation_map_inv|now exists r]. Qed.

(** Trees get numbers that are equal just if the trees are, up to the order in bags. *)
Section Numbering.
Let pair a b := Cantor.to_nat (a, b).
Let sort := fold_right (fix insert a l := match l with [] => [a] | b :: r => if a <=? b then a :: l else b :: insert a r end) [].
Let of_list := fold_right (fun a n => S (pair a n)) 0.
Let of_symbol s :=
  match s with
  | Collection k => pair 0 (Nat.b2n k) | Call => pair 1 0 | Number n => pair 2 n | Layer n => pair 3 n
  | Atomic p => pair 4 (Pos.to_nat p) | Connective p => pair 5 (Pos.to_nat p)
  | Binder p => pair 6 (Pos.to_nat p) | Form p => pair 7 (Pos.to_nat p)
  end.

Lemma numbering : { code : tree -> nat | forall a b, code a = code b <->
  match a, b with
  | Node s l, Node t r => s = t /\ arranged (is_bag s) (map code l) (map code r)
  | _, _ => a = b
  end }.
Proof.
  assert (Pair : forall a b c d, pair a b = pair c d -> a = c /\ b = d).
  { intros a b c d H%(f_equal Cantor.of_nat). unfold pair in H. rewrite !Cantor.cancel_of_to in H. now injection H. }
  clearbody pair.
  assert (List : forall l r, of_list l = of_list r -> l = r).
  { induction l as [|a l IH]; intros [|b r]; try easy. now intros [= [-> ->%IH]%Pair]. }
  assert (Symbol : forall s t, of_symbol s = of_symbol t -> s = t).
  { intros [] [] [[=] H]%Pair; f_equal; auto using Pos2Nat.inj, Nat.b2n_inj. }
  assert (Sorts : forall l, Permutation l (sort l)).
  { induction l as [|a l IH]; [easy|]. apply (perm_trans (perm_skip a IH)). simpl. generalize (sort l).
    intros r. induction r as [|b r Inner]; [easy|]. destruct (a <=? b); [easy|].
    exact (perm_trans (perm_swap _ _ _) (perm_skip b Inner)). }
  assert (Sorted : forall l r, Permutation l r -> sort l = sort r).
  { induction 1 as [| |a b l|]; simpl; try congruence. induction (sort l) as [|c r Inner];
      repeat match goal with |- context [?x <=? ?y] => destruct (Nat.leb_spec x y) end;
      try lia; try (replace b with a by lia); congruence. }
  clearbody sort of_list of_symbol.
  exists (fix code t := match t with
    | Name s n => pair 0 (pair s n)
    | Node s l => pair (S (of_symbol s)) (of_list (if is_bag s then sort (map code l) else map code l))
    end).
  intros [s n|s l] [t m|t r]; split; try congruence; try now intros [[=] _]%Pair.
  - now intros [_ [-> ->]%Pair]%Pair.
  - intros [[= <-%Symbol] H%List]%Pair. split; [easy|]. destruct (is_bag s); [|exact H].
    apply (perm_trans (Sorts _)). rewrite H. apply Permutation_sym, Sorts.
  - intros [<- H]. do 2 f_equal. destruct (is_bag s); [now apply Sorted|exact H].
Qed.
End Numbering.

Definition code := proj1_sig numbering.
Definition equivalent a b := code a = code b.
Infix "==" := equivalent (at level 70).
Definition alike k l r := arranged k (map code l) (map code r).

#[export] Instance equivalent_equivalence : Equivalence equivalent.
Proof. unfold equivalent. split; congruence. Qed.

#[export] Instance alike_equivalence k : Equivalence (alike k).
Proof. unfold alike. split; [easy|easy|]. intros a b c. apply transitivity. Qed.

Lemma equivalent_iff a b : a == b <->
  match a, b with Node s l, Node t r => s = t /\ alike (is_bag s) l r | _, _ => a = b end.
Proof. exact (proj2_sig numbering a b). Qed.
Opaque code.

Lemma node_iff s l r : Node s l == Node s r <-> alike (is_bag s) l r.
Proof. rewrite equivalent_iff. easy. Qed.

Lemma name_inv s n b : Name s n == b -> b = Name s n.
Proof. now intros <-%equivalent_iff. Qed.

Lemma node_inv s l b : Node s l == b -> exists r, b = Node s r /\ alike (is_bag s) l r.
Proof. intros H%equivalent_iff. destruct b; [easy|]. destruct H as [<- H]. eauto. Qed.

Lemma arranged_alike k l r : arranged k l r -> alike k l r.
Proof. apply arranged_map. Qed.

Lemma in_order l r : alike false l r <-> Forall2 equivalent l r.
Proof.
  unfold alike. simpl. split; [|induction 1; simpl; congruence]. revert r.
  induction l; intros [|] [=]; constructor; auto.
Qed.

Lemma pairwise_alike k l r : Forall2 equivalent l r -> alike k l r.
Proof. intros H%in_order. unfold alike in *. simpl in H. now rewrite H. Qed.

Lemma alike_bag k l r : alike k l r -> alike true l r.
Proof. apply arranged_perm. Qed.

Lemma alike_inv k l r : alike k l r -> exists m, Forall2 equivalent l m /\ arranged k r m.
Proof. intros (m & E%in_order & A)%arranged_image. eauto. Qed.

#[export] Instance alike_app k : Proper (alike k ==> alike k ==> alike k) (@app tree).
Proof. intros a b H c d I. unfold alike in *. rewrite !map_app. destruct k; [now apply Permutation_app|simpl in *; congruence]. Qed.

Lemma alike_cons k a b l r : a == b -> alike k l r -> alike k (a :: l) (b :: r).
Proof. intros E. apply (alike_app k [a] [b]), pairwise_alike. now repeat constructor. Qed.

Lemma alike_cancel k a b l r : alike k (l ++ a :: r) (l ++ b :: r) -> a == b.
Proof.
  intros H%alike_bag. unfold alike in H. rewrite !map_app in H.
  now apply Permutation_app_inv_l, (Permutation_app_inv_r _ [_] [_]), Permutation_length_1 in H.
Qed.

Lemma alike_values {X} (f g : tree -> X) k l r : alike k l r ->
  (forall a b, In a l -> a == b -> f a = g b) -> arranged k (map f l) (map g r).
Proof.
  intros (m & E & A%(arranged_map g))%alike_inv H. rewrite A. clear A.
  enough (map f l = map g m) as -> by reflexivity. induction E; simpl in *; f_equal; auto.
Qed.

Lemma alike_map (f g : tree -> tree) k l r : alike k l r ->
  (forall a b, In a l -> a == b -> f a == g b) -> alike k (map f l) (map g r).
Proof. unfold alike at 2. rewrite !map_map. apply alike_values. Qed.

Lemma alike_in k l r a : alike k l r -> In a l -> exists b, In b r /\ a == b.
Proof.
  intros H%alike_bag (b & E & I)%(in_map code)%(Permutation_in _ H)%in_map_iff. now exists b.
Qed.

Lemma alike_length k l r : alike k l r -> length l = length r.
Proof. intros H%alike_bag%Permutation_length. now rewrite !length_map in H. Qed.

Lemma alike_nil k l : alike k l [] -> l = [].
Proof. intros H%alike_length. now destruct l. Qed.

Definition members_of k t := match t with Node (Collection j) l => if Bool.eqb k j then l else [] | _ => [] end.
Definition join k l := Node (Collection k) (flat_map (members_of k) l).
Definition empty := Node Bag [].

Lemma members_collection k l : members_of k (Node (Collection k) l) = l.
Proof. now destruct k. Qed.

Lemma members_join k l : members_of k (join k l) = flat_map (members_of k) l.
Proof. apply members_collection. Qed.

Lemma members_alike k a b : a == b -> alike k (members_of k a) (members_of k b).
Proof.
  destruct a as [|s l]; [now intros ->%name_inv|]. intros (r & -> & H)%node_inv.
  destruct s as [[]| | | | | | |], k; now try exact H.
Qed.

Lemma join_equivalent k l r : Forall2 equivalent l r -> join k l == join k r.
Proof. intros H. apply node_iff. induction H; [easy|]. apply alike_app; [now apply members_alike|assumption]. Qed.

Lemma node_equivalent s l r : Forall2 equivalent l r -> Node s l == Node s r.
Proof. intros H. now apply node_iff, pairwise_alike. Qed.

Lemma all_equivalent l : Forall2 equivalent l l.
Proof. now apply in_order. Qed.

(** *** Duals *)

Definition opposite_tag p := match p with xO (xO q) => xO (xI q) | xO (xI q) => xO (xO q) | _ => p end.
Definition opposite s :=
  match s with
  | Atomic p => Atomic (opposite_tag p) | Connective p => Connective (opposite_tag p) | Binder p => Binder (opposite_tag p)
  | _ => s
  end.
Definition is_compound s := match s with Connective _ | Binder _ => true | _ => false end.
Fixpoint mirror t :=
  match t with Node s l => Node (opposite s) (if is_compound s then map mirror l else l) | _ => t end.

Lemma opposite_opposite s : opposite (opposite s) = s.
Proof. destruct s as [| | | |p|p|p|]; try easy; now destruct p as [|[]|]. Qed.

Lemma mirror_mirror t : mirror (mirror t) = t.
Proof.
  induction t as [|s l IH] using tree_induction; [easy|]. simpl. rewrite opposite_opposite. f_equal.
  destruct s; try easy; simpl; rewrite map_map, <- map_id; now apply map_ext_in.
Qed.

Lemma mirror_equivalent a : forall b, a == b -> mirror a == mirror b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b; [now intros ->%name_inv|].
  intros (r & -> & H)%node_inv. apply node_iff. destruct s; try exact H; apply (alike_map _ _ _ _ _ H); auto.
Qed.
