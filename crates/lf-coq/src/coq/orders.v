(** ** The multiset order on numbers, and the lexicographic order on lists of multisets *)

Definition times (l : list nat) := count_occ Nat.eq_dec l.

(** The greatest number whose multiplicity changes is at least [n], and becomes rarer. *)
Definition less_from n l r := exists k, n <= k /\ times l k < times r k /\ forall j, k < j -> times l j <= times r j.
Definition less := less_from 0.
Definition no_more (strict : bool) l r := less l r \/ strict = false /\ Permutation l r.

Lemma times_perm l r : Permutation l r -> forall k, times l k = times r k.
Proof. apply Permutation_count_occ. Qed.

Lemma times_above l k : list_max l < k -> times l k = 0.
Proof.
  intros L. apply count_occ_not_In. intros I. apply (Nat.lt_irrefl k), (fun H => Nat.le_lt_trans _ _ _ H L).
  exact (proj1 (Forall_forall _ _) (proj1 (list_max_le l _) (le_n _)) k I).
Qed.

Lemma less_well_founded r : Acc less r.
Proof.
  enough (forall n r, (forall l, less_from n l r -> Acc less l) -> Acc less r) as H.
  { apply (H (S (list_max r))). intros l (k & K & L & _). now rewrite (times_above r k K) in L. }
  clear r. induction n as [|n IH]; intros r; [apply Acc_intro|].
  remember (times r n) as m eqn:E. revert r E. induction m as [m Rarer] using lt_wf_ind. intros r -> Higher.
  apply IH. intros l (k & [K| <-]%Nat.le_lteq & L & Rest); [apply Higher; now exists k|].
  apply (Rarer _ L l eq_refl). intros q (i & I & Q & Later). apply Higher. exists i.
  split; [exact I|]. split; [exact (Nat.lt_le_trans _ _ _ Q (Rest i I))|].
  intros j J. exact (Nat.le_trans _ _ _ (Later j J) (Rest j (Nat.lt_trans _ _ _ I J))).
Qed.

Lemma less_perm l l' r r' : Permutation l l' -> Permutation r r' -> less l r -> less l' r'.
Proof.
  intros P Q (k & K & L & Rest). exists k. split; [exact K|].
  split; [|intros j]; rewrite <- (times_perm _ _ P), <- (times_perm _ _ Q); auto.
Qed.

Lemma list_max_in l : l <> [] -> In (list_max l) l.
Proof.
  induction l as [|a [|b l] IH]; [easy|intros _; left; symmetry; apply Nat.max_0_r|intros _].
  change (In (max a (list_max (b :: l))) (a :: b :: l)). apply Nat.max_case; [now left|right; now apply IH].
Qed.

(** Some members give way to any number of smaller ones. *)
Lemma no_more_replaced strict l r common gained lost : Permutation l (common ++ gained) -> Permutation r (common ++ lost) ->
  (strict = true -> lost <> []) -> (forall a, In a gained -> exists b, In b lost /\ a < b) -> no_more strict l r.
Proof.
  intros L R Strict Smaller. destruct (list_eq_dec Nat.eq_dec lost []) as [->|Some].
  - right. split; [destruct strict; [now destruct Strict|reflexivity]|].
    destruct gained as [|a]; [exact (perm_trans L (Permutation_sym R))|].
    destruct (Smaller a (or_introl eq_refl)) as (? & [] & _).
  - assert (Gone : forall j, list_max lost <= j -> times l j = times common j).
    { intros j J. rewrite (times_perm _ _ L). unfold times. rewrite count_occ_app, (proj1 (count_occ_not_In _ gained j)).
      - apply Nat.add_0_r.
      - intros (b & B & Less)%Smaller.
        exact (proj2 (count_occ_not_In Nat.eq_dec lost b) (times_above _ _ (Nat.le_lt_trans _ _ _ J Less)) B). }
    left. exists (list_max lost). split; [apply Nat.le_0_l|]. split; [|intros j J%Nat.lt_le_incl];
      rewrite Gone, (times_perm _ _ R) by auto; unfold times; rewrite count_occ_app; [|apply Nat.le_add_r].
    now apply Nat.lt_add_pos_r, count_occ_In, list_max_in.
Qed.

Lemma no_more_number strict a b : Nat.b2n strict + a <= b -> no_more strict [a] [b].
Proof.
  intros H. assert (a < b \/ strict = false /\ a = b) as [Less|[-> ->]]; [| |now right].
  { destruct strict; [now left|]. apply Nat.le_lteq in H as []; auto. }
  apply (no_more_replaced _ _ _ [] [a] [b]); try easy. intros ? [<-|[]]. exists b. simpl. auto.
Qed.

Fixpoint below (l r : list (list nat)) :=
  match l, r with
  | a :: l, b :: r => no_more true a b /\ length l = length r \/ no_more false a b /\ below l r
  | _, _ => False
  end.

Lemma below_length l : forall r, below l r -> length l = length r.
Proof. induction l as [|a l IH]; intros [|b r]; try easy. intros [[_ H]|[_ H%IH]]; simpl; congruence. Qed.

Lemma same_values l : Forall2 (@Permutation nat) l l.
Proof. induction l; now constructor. Qed.

Lemma below_perm l l' : Forall2 (@Permutation nat) l l' ->
  forall r r', Forall2 (@Permutation nat) r r' -> below l r -> below l' r'.
Proof.
  assert (Count : forall l r, Forall2 (@Permutation nat) l r -> length l = length r) by (induction 1; simpl; congruence).
  induction 1 as [|a a' l l' P Left%Count IH]; [easy|]. intros ? ? [|b b' r r' Q Right]; [easy|].
  assert (forall strict, no_more strict a b -> no_more strict a' b').
  { intros strict [L|[E L]]; [left; exact (less_perm _ _ _ _ P Q L)|right].
    exact (conj E (perm_trans (Permutation_sym P) (perm_trans L Q))). }
  intros [[? ?]|[? ?]]; [left|right]; split; eauto. apply Count in Right. congruence.
Qed.

Lemma below_well_founded r : Acc below r.
Proof.
  remember (length r) as n eqn:E. revert r E. induction n as [|n IH]; intros [|b r] E; try discriminate E.
  { constructor. now intros [|]. }
  injection E as E. enough (forall a, Permutation a b -> Acc below (a :: r)) by auto. revert r E.
  induction (less_well_founded b) as [b _ First]. intros r E. induction (IH r E) as [r _ Later].
  intros a P. constructor. intros [|c l] H; [easy|].
  assert (Count : n = length l) by (apply below_length in H; simpl in H; congruence).
  destruct H as [[[L|[[=] _]] _]|[[L|[_ Q]] B]]; [| |exact (Later l B Count c (perm_trans Q P))];
    exact (First c (less_perm _ _ _ _ (Permutation_refl c) P L) l Count c (Permutation_refl c)).
Qed.
