(** ** Lists, and tests that stop early under call by value *)

Notation "a &&& b" := (if a then b else false) (at level 40, left associativity, only parsing).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity, only parsing).

(** The library has these two under names that differ between its versions. *)
Lemma length_map {X Y} (f : X -> Y) l : length (map f l) = length l.
Proof. induction l; simpl; congruence. Qed.

Lemma length_app {X} (l r : list X) : length (l ++ r) = length l + length r.
Proof. induction l; simpl; congruence. Qed.

Lemma map_repeat {X Y} (f : X -> Y) x n : map f (repeat x n) = repeat (f x) n.
Proof. induction n; simpl; congruence. Qed.

Lemma flat_map_map {X Y Z} (f : X -> Y) (g : Y -> list Z) l : flat_map g (map f l) = flat_map (fun x => g (f x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma map_flat_map {X Y Z} (f : X -> list Y) (g : Y -> Z) l : map g (flat_map f l) = flat_map (fun x => map g (f x)) l.
Proof. induction l; simpl; rewrite ?map_app; congruence. Qed.

Lemma flat_map_in {X Y} (f g : X -> list Y) l : (forall x, In x l -> f x = g x) -> flat_map f l = flat_map g l.
Proof. intros H. rewrite !flat_map_concat_map. f_equal. now apply map_ext_in. Qed.

Lemma sum_perm l r : Permutation l r -> list_sum l = list_sum r.
Proof. induction 1; simpl; lia. Qed.

Lemma max_above l n : In n l -> n <= list_max l.
Proof. induction l as [|a l IH]; simpl; [easy|]. intros [->|?%IH]; lia. Qed.

(** Splits the test of a conditional that is known to give [true]. *)
Ltac passed H E :=
  match type of H with
  | match ?test with _ => _ end = _ => destruct test eqn:E; try discriminate H
  end.

Lemma both (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma either (a b : bool) : a ||| b = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

Section Lists.
Context {X Y : Type}.

Definition any (f : X -> bool) := fix any l := match l with [] => false | x :: l => f x ||| any l end.
Definition every (f : X -> bool) := fix every l := match l with [] => true | x :: l => f x &&& every l end.

Lemma any_iff f l : any f l = true <-> exists x, In x l /\ f x = true.
Proof. exact (existsb_exists f l). Qed.

Lemma any_true f l : any f l = true -> exists x, In x l /\ f x = true.
Proof. apply any_iff. Qed.

Lemma every_true f l : every f l = true -> forall x, In x l -> f x = true.
Proof. exact (proj1 (forallb_forall f l)). Qed.

Definition all2 (same : X -> Y -> bool) := fix all2 l r :=
  match l, r with
  | [], [] => true
  | x :: l, y :: r => same x y &&& all2 l r
  | _, _ => false
  end.

Lemma all2_iff same l : forall r, all2 same l r = true <-> Forall2 (fun x y => same x y = true) l r.
Proof.
  induction l as [|x l IH]; intros [|y r]; try easy. simpl. split.
  - intros [? ?%IH]%both. now constructor.
  - inversion_clear 1 as [|? ? ? ? E Rest]. rewrite E. now apply IH.
Qed.

Lemma Forall2_weaken (P Q : X -> Y -> Prop) l r :
  Forall2 P l r -> (forall x y, In x l -> In y r -> P x y -> Q x y) -> Forall2 Q l r.
Proof. induction 1; simpl; constructor; auto 7. Qed.

Lemma Forall2_count (P : X -> Y -> Prop) l r : Forall2 P l r -> length l = length r.
Proof. induction 1; simpl; congruence. Qed.

Lemma Forall2_at (P : X -> Y -> Prop) l r : Forall2 P l r ->
  forall k x y, nth_error l k = Some x -> nth_error r k = Some y -> P x y.
Proof. induction 1; intros [|k] ? ? ? ?; try easy; [simpl in *; congruence|eauto]. Qed.

Lemma Forall2_nth (P : X -> Y -> Prop) l r x y : Forall2 P l r -> P x y -> forall k, P (nth k l x) (nth k r y).
Proof. induction 1; intros ? [|k]; simpl; auto. Qed.

Lemma Forall2_in (P : X -> Y -> Prop) l r x : Forall2 P l r -> In x l -> exists y, In y r /\ P x y.
Proof. induction 1 as [|? ? ? ? ? _ IH]; [easy|]. intros [<-|(? & ? & ?)%IH]; simpl; eauto. Qed.

Lemma Forall2_repeat (P : X -> Y -> Prop) y l : Forall2 P l (repeat y (length l)) <-> forall x, In x l -> P x y.
Proof.
  rewrite <- Forall_forall. induction l; simpl; split; inversion 1; constructor; tauto.
Qed.

(** Each member, with the others. *)
Fixpoint picks (l : list X) : list (X * list X) :=
  match l with
  | [] => []
  | x :: l => (x, l) :: map (fun pick => (fst pick, x :: snd pick)) (picks l)
  end.

Lemma picks_sound l : forall x rest, In (x, rest) (picks l) -> Permutation l (x :: rest).
Proof.
  induction l as [|y l IH]; simpl; [easy|].
  intros x rest [[= <- <-]|([z others] & [= <- <-] & H%IH)%in_map_iff]; [reflexivity|].
  exact (perm_trans (perm_skip y H) (perm_swap _ _ _)).
Qed.

Lemma picks_complete x l : In x l -> exists rest, In (x, rest) (picks l).
Proof.
  induction l as [|y l IH]; simpl; [easy|]. intros [->|[rest H]%IH]; [eauto|].
  exists (y :: rest). right. apply in_map_iff. now exists (x, rest).
Qed.

(** The first member that passes a test, with the others. *)
Fixpoint extract (f : X -> bool) (l : list X) : option (X * list X) :=
  match l with
  | [] => None
  | x :: l => if f x then Some (x, l) else match extract f l with Some (y, l) => Some (y, x :: l) | None => None end
  end.

Lemma extract_sound f l : forall x rest, extract f l = Some (x, rest) -> f x = true /\ Permutation l (x :: rest).
Proof.
  induction l as [|y l IH]; simpl; [easy|]. intros x rest. destruct (f y) eqn:E; [now intros [= <- <-]|].
  destruct (extract f l) as [[z others]|]; [|easy]. intros [= <- <-]. destruct (IH _ _ eq_refl) as [? P].
  split; [assumption|exact (perm_trans (perm_skip y P) (perm_swap _ _ _))].
Qed.

(** Two ways to divide a multiset in two have a common refinement. *)
Lemma refinement (l : list X) : forall r a b, Permutation (a ++ b) (l ++ r) -> exists la lb ra rb,
  Permutation l (la ++ lb) /\ Permutation r (ra ++ rb) /\ Permutation a (la ++ ra) /\ Permutation b (lb ++ rb).
Proof.
  induction l as [|x l IH]; intros r a b H; [now exists [], [], a, b|].
  destruct (in_app_or a b x) as [(u & w & ->)%in_split|(u & w & ->)%in_split].
  - apply (Permutation_in _ (Permutation_sym H)). now left.
  - rewrite <- app_assoc in H. apply Permutation_sym, Permutation_cons_app_inv in H.
    rewrite app_assoc in H. destruct (IH _ _ _ (Permutation_sym H)) as (la & lb & ra & rb & ? & ? & ? & ?).
    exists (x :: la), lb, ra, rb. repeat split; simpl; auto.
    now apply Permutation_sym, Permutation_cons_app.
  - rewrite app_assoc in H. apply Permutation_sym, Permutation_cons_app_inv in H.
    rewrite <- app_assoc in H. destruct (IH _ _ _ (Permutation_sym H)) as (la & lb & ra & rb & ? & ? & ? & ?).
    exists la, (x :: lb), ra, rb. repeat split; auto using Permutation_cons_app.
    now apply Permutation_sym, Permutation_cons_app.
Qed.
End Lists.

Lemma Forall2_map {X Y U V} (P : U -> V -> Prop) (f : X -> U) (g : Y -> V) l r :
  Forall2 P (map f l) (map g r) <-> Forall2 (fun x y => P (f x) (g y)) l r.
Proof.
  split; [|induction 1; now constructor]. revert r.
  induction l; intros [|]; inversion 1; constructor; auto.
Qed.

Lemma Forall2_both {X U V} (P : U -> V -> Prop) (f : X -> U) (g : X -> V) l :
  Forall2 P (map f l) (map g l) <-> forall x, In x l -> P (f x) (g x).
Proof. rewrite <- Forall_forall. induction l; simpl; split; inversion 1; constructor; tauto. Qed.

Lemma Forall2_left {X Y U} (P : U -> Y -> Prop) (f : X -> U) l r :
  Forall2 (fun x y => P (f x) y) l r -> Forall2 P (map f l) r.
Proof. induction 1; now constructor. Qed.

(** What is left of [l] once [part] is taken out. *)
Definition subtract {X} (same : X -> X -> bool) := fix subtract (part l : list X) : option (list X) :=
  match part with
  | [] => Some l
  | x :: part => match extract (same x) l with Some (_, l) => subtract part l | None => None end
  end.

Lemma subtract_sound {X} (same : X -> X -> bool) part : forall l rest, subtract same part l = Some rest ->
  exists taken, Forall2 (fun x y => same x y = true) part taken /\ Permutation l (taken ++ rest).
Proof.
  induction part as [|x part IH]; simpl; intros l rest; [intros [= ->]; now exists []|].
  destruct (extract (same x) l) as [[y less]|] eqn:E; [|easy]. apply extract_sound in E as [? P].
  intros (taken & ? & Q)%IH. exists (y :: taken). split; [now constructor|exact (perm_trans P (perm_skip y Q))].
Qed.

Definition is_nil {X} (l : list X) := match l with [] => true | _ => false end.
Definition at_position {X} (l : list X) (k : positive) := nth_error l (pred (Pos.to_nat k)).

Fixpoint numbered {X} first (l : list X) : list (positive * X) :=
  match l with [] => [] | x :: l => (first, x) :: numbered (Pos.succ first) l end.

Lemma in_numbered {X} (x : X) l : In x l -> forall first, exists k, In (k, x) (numbered first l).
Proof.
  induction l as [|y l IH]; [easy|]. intros [->|H] first; simpl; [eauto|].
  destruct (IH H (Pos.succ first)). eauto.
Qed.

(** Bounds every search. Nothing that is proved depends on its value. *)
Definition plenty := N.to_nat 30000.
Opaque plenty.
