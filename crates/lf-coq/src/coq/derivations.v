(** ** Derivations, and bounds on their heights *)

Lemma within_positive n s : within n s -> 0 < n.
Proof. destruct n; [easy|lia]. Qed.

Lemma within_more m : forall n s, within n s -> n <= m -> within m s.
Proof.
  induction m as [|m IH]; intros [|n] s; try easy. intros (r & v & ? & ? & ? & ? & Above) L. exists r, v.
  repeat split; try assumption. revert Above. apply Forall_impl. eauto using le_S_n.
Qed.

Lemma all_within hs l : Forall2 within hs l -> Forall (within (list_max hs)) l.
Proof.
  induction 1 as [|n s hs l H _ IH]; constructor; [exact (within_more _ _ _ H (Nat.le_max_l _ _))|].
  revert IH. apply Forall_impl. intros t T. exact (within_more _ _ _ T (Nat.le_max_r _ _)).
Qed.

Lemma all_within_equivalent hs l r : Forall2 equivalent l r -> Forall2 within hs l -> Forall2 within hs r.
Proof. intros E. revert hs. induction E; inversion 1; constructor; eauto using within_equivalent. Qed.

Definition concludes (keeps : bool) hs s := if keeps then within (list_max hs) s else exists n, within n s.

Lemma concludes_equivalent keeps hs a b : a == b -> concludes keeps hs a -> concludes keeps hs b.
Proof. destruct keeps; simpl; [|intros E [n H]; exists n; revert E H]; apply within_equivalent. Qed.

(** One instance of a claim, for premises of the heights [hs]. *)
Definition holds c v hs :=
  Forall2 within hs (map (meaning v) (premises c)) -> concludes (keeps_height c) hs (meaning v (conclusion c)).
Definition valid c := forall v hs, typed v -> holds c v hs.

Lemma all_after s v l : typed v -> Forall2 equivalent (map (meaning v) (map (instantiate s) l)) (map (meaning (after s v)) l).
Proof. intros V. rewrite map_map. apply Forall2_both. intros. now rewrite after_sound. Qed.

(** A height is compared with that of one premise of the claim, or with the highest. *)
Definition gauge := option nat.
Definition of_gauge hs (g : gauge) := match g with Some i => nth i hs 0 | None => list_max hs end.

(** A line's level is its height if the gauge is as low as it can be. A greater level says nothing. *)
Definition level := gauge -> nat.
Definition line := (schema * level)%type.
Definition highest (levels : list level) : level := fun g => list_max (map (fun l => l g) levels).

Fixpoint fetch (lines : list line) back (wanted : list schema) : option (list level) :=
  match back, wanted with
  | [], [] => Some []
  | k :: back, s :: wanted =>
      match at_position lines k with
      | Some (t, l) => if same t s then option_map (cons l) (fetch lines back wanted) else None
      | None => None
      end
  | _, _ => None
  end.

Section Derivations.
Context (least : level) (lemmas hypotheses : list claim).
Context (decreases : positive -> bindings -> list level -> bool).

Definition check_inference lines why k s back : option line :=
  match at_position (match why with ByRule => rules | ByLemma => lemmas | ByInduction => hypotheses end) k with
  | Some c =>
      match (if in_range s then fetch lines back (map (instantiate s) (premises c)) else None) with
      | Some levels =>
          let gives level := Some (instantiate s (conclusion c), level) in
          let by_claim := gives (if keeps_height c then highest levels else fun g => S (least g)) in
          match why with
          | ByRule => gives (fun g => S (highest levels g))
          | ByLemma => by_claim
          | ByInduction => if decreases k s levels then by_claim else None
          end
      | None => None
      end
  | None => None
  end.

Definition check_step (lines : list line) x : option line :=
  match x with
  | Step why k s back => check_inference lines why k s back
  | Renaming stock d terms back =>
      match at_position lines back with
      | Some (t, level) => if are_terms stock terms then Some (make (Sub stock d) (t :: terms), level) else None
      | None => None
      end
  end.

(** The goal is the line that stands [last] lines back once the steps are done. *)
Fixpoint check_steps (keeps : bool) goal lines steps last : bool :=
  match steps with
  | x :: steps =>
      match check_step lines x with Some l => check_steps keeps goal (l :: lines) steps last | None => false end
  | [] =>
      match fetch lines [last] [goal] with
      | Some levels => if keeps then Nat.leb (highest levels None) (least None) else true
      | None => false
      end
  end.

Context (v : valuation) (V : typed v) (hs : list nat).

Definition bounds n (l : level) := forall g, l g <= least g -> n + least g <= of_gauge hs g + l g.
Definition true_line (l : line) := exists n, within n (meaning v (fst l)) /\ bounds n (snd l).

Context (least_sound : forall g, least g <= of_gauge hs g) (lemmas_valid : Forall valid lemmas).
Context (decreases_sound : forall k c s levels ns, at_position hypotheses k = Some c ->
  typed (after s v) -> decreases k s levels = true -> Forall2 bounds ns levels -> holds c (after s v) ns).

Lemma bounds_highest ns levels : Forall2 bounds ns levels -> bounds (list_max ns) (highest levels).
Proof.
  induction 1 as [|n l ns levels H _ IH]; intros g; [intros _; cbn; rewrite Nat.add_0_r; apply least_sound|].
  intros [L%H M%IH]%Nat.max_lub_iff.
  change (max n (list_max ns) + least g <= of_gauge hs g + max (l g) (highest levels g)).
  rewrite <- Nat.add_max_distr_r, <- Nat.add_max_distr_l. now apply Nat.max_le_compat.
Qed.

Lemma fetch_sound lines : Forall true_line lines -> forall back wanted levels,
  fetch lines back wanted = Some levels ->
  exists ns, Forall2 within ns (map (meaning v) wanted) /\ Forall2 bounds ns levels.
Proof.
  intros L. induction back as [|k back IH]; intros [|s wanted] levels H; try discriminate H; simpl in H.
  { injection H as <-. exists []. split; constructor. }
  destruct (at_position lines k) as [[t l]|] eqn:I; [|easy]. passed H E.
  destruct (fetch lines back wanted) eqn:F; [injection H as <-|easy]. destruct (IH _ _ F) as (ns & ? & ?).
  destruct (proj1 (Forall_forall _ _) L _ (nth_error_In _ _ I)) as (n & W & ?).
  apply (within_equivalent _ _ _ (same_sound v _ _ E)) in W. exists (n :: ns). split; now constructor.
Qed.

Lemma check_step_sound lines x l : Forall true_line lines -> check_step lines x = Some l -> true_line l.
Proof.
  intros L H. destruct x as [why k s back|stock d terms back]; cbn [check_step] in H.
  2: { destruct (at_position lines back) as [[t level]|] eqn:I; [|easy]. passed H Terms. injection H as <-.
    destruct (proj1 (Forall_forall _ _) L _ (nth_error_In _ _ I)) as (n & W & B). exists n. split; [|exact B].
    apply (within_equivalent _ _ _ (symmetry (make_sound _ _ _ V))), substitution_lemma; [now apply are_terms_sound|exact W]. }
  unfold check_inference in H. passed H C. destruct (in_range s) eqn:Typed; [|easy]. passed H F.
  apply (fun H => after_typed s v H V) in Typed.
  destruct (fetch_sound _ L _ _ _ F) as (ns & Given%(all_within_equivalent _ _ _ (all_after s v _ V)) & B).
  pose proof (bounds_highest _ _ B) as Highest.
  pose proof (fun n => within_equivalent n _ _ (after_sound s v (conclusion c) V)) as Concludes.
  assert (Claim : holds c (after s v) ns ->
    true_line (instantiate s (conclusion c), if keeps_height c then highest l0 else fun g => S (least g))).
  { intros Holds. specialize (Holds Given). destruct (keeps_height c); [exists (list_max ns); auto|].
    destruct Holds as [n ?]. exists n. split; [auto|]. intros g []%Nat.nle_succ_diag_l. }
  destruct why; [|..|passed H D]; injection H as <-.
  - apply nth_error_In, in_map_iff in C as (r & <- & R).
    exists (S (list_max ns)). split; [exact (Concludes _ (apply_rule _ _ _ R Typed (all_within _ _ Given)))|].
    intros g Low%Nat.lt_le_incl%Highest. simpl. lia.
  - exact (Claim (proj1 (Forall_forall _ _) lemmas_valid _ (nth_error_In _ _ C) _ _ Typed)).
  - exact (Claim (decreases_sound _ _ _ _ _ C Typed D B)).
Qed.

Lemma bounds_within gap n l g : bounds n l -> gap + l g <= least g -> gap + n <= of_gauge hs g.
Proof. intros B L. specialize (B g). clear - B L. lia. Qed.

Lemma check_steps_sound keeps goal steps last : forall lines, Forall true_line lines ->
  check_steps keeps goal lines steps last = true -> concludes keeps hs (meaning v goal).
Proof.
  induction steps as [|x steps IH]; intros lines L H; cbn [check_steps] in H; passed H E.
  - destruct (fetch_sound _ L _ _ _ E) as (ns & W%all_within%Forall_inv & B%bounds_highest).
    destruct keeps; [|now exists (list_max ns)].
    apply (within_more _ _ _ W), (bounds_within 0 _ _ None B), Nat.leb_le, H.
  - exact (IH _ (Forall_cons _ (check_step_sound _ _ _ L E) L) H).
Qed.
End Derivations.
