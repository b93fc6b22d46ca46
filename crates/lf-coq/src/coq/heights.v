(** ** What is known of the heights of the facts of a case *)

(** A fact stands in the derivation of a premise, some rules above its end. *)
Definition origin := (nat * nat)%type.
Definition stands hs (o : origin) := within (nth (fst o) hs 0 - snd o).
Definition reads_on (g : gauge) (o : origin) := match g with Some i => Nat.eqb (fst o) i | None => true end.
Definition least (origins : list origin) : level :=
  fun g => list_max (map (fun o => S (snd o)) (filter (reads_on g) origins)).
Definition fact_level origins (o : origin) : level :=
  fun g => if reads_on g o then least origins g - snd o else S (least origins g).

Lemma gauge_above hs g o : reads_on g o = true -> nth (fst o) hs 0 <= of_gauge hs g.
Proof.
  destruct g; [now intros <-%Nat.eqb_eq|intros _]. simpl. generalize (fst o).
  induction hs; intros [|i]; simpl; auto using Nat.le_max_l. eauto using Nat.le_trans, Nat.le_max_r.
Qed.

Lemma stands_below hs o s : stands hs o s -> snd o < nth (fst o) hs 0.
Proof. intros H%within_positive. now apply Nat.lt_add_lt_sub_r in H. Qed.

Lemma least_sound hs origins facts : Forall2 (stands hs) origins facts -> forall g, least origins g <= of_gauge hs g.
Proof.
  intros H g. unfold least. induction H as [|o s ? ? H%stands_below _ IH]; simpl; [apply Nat.le_0_l|].
  destruct (reads_on g o) eqn:R; [|exact IH].
  apply (Nat.max_lub (S (snd o))); [exact (Nat.le_trans _ _ _ H (gauge_above _ _ _ R))|exact IH].
Qed.

Lemma fact_level_sound hs origins o s :
  stands hs o s -> bounds (least origins) hs (nth (fst o) hs 0 - snd o) (fact_level origins o).
Proof.
  intros H%stands_below%Nat.lt_le_incl g. unfold fact_level.
  destruct (reads_on g o) eqn:R; [intros _|intros []%Nat.nle_succ_diag_l].
  apply (Nat.le_trans _ (nth (fst o) hs 0 - snd o + (least origins g - snd o + snd o))).
  - apply Nat.add_le_mono_l, Nat.sub_add_le.
  - rewrite Nat.add_assoc, Nat.add_shuffle0, (Nat.sub_add _ _ H). now apply Nat.add_le_mono_r, gauge_above.
Qed.

(** Charges each level to a premise of its own. For a [gap] of 1, one is lower or a premise is left. *)
Fixpoint charge (least : level) gap (levels : list level) (free : list nat) : bool :=
  match levels with
  | [] => Nat.leb gap (list_sum (map (fun i => least (Some i)) free))
  | l :: levels =>
      any (fun '(i, free) =>
        if Nat.leb (gap + l (Some i)) (least (Some i)) then charge least 0 levels free
        else if Nat.leb (l (Some i)) (least (Some i)) then charge least gap levels free else false) (picks free)
  end.

Lemma charge_sound least hs ns levels :
  (forall g, least g <= of_gauge hs g) -> Forall2 (bounds least hs) ns levels -> forall gap free,
  charge least gap levels free = true -> gap + list_sum ns <= list_sum (map (fun i => nth i hs 0) free).
Proof.
  intros Least. induction 1 as [|n l ns levels B _ IH]; intros gap free H; simpl in H.
  - simpl. rewrite Nat.add_0_r. apply (Nat.le_trans _ _ _ (leb_complete _ _ H)). clear H.
    induction free as [|i]; [easy|]. now apply (Nat.add_le_mono _ _ _ _ (Least (Some i))).
  - apply any_true in H as ([i rest] & P%picks_sound & H).
    rewrite (sum_perm _ _ (Permutation_map _ P)). simpl. passed H Lower; [|passed H Level].
    + rewrite Nat.add_assoc.
      exact (Nat.add_le_mono _ _ _ _ (bounds_within _ _ gap _ _ _ B (leb_complete _ _ Lower)) (IH 0 _ H)).
    + rewrite Nat.add_shuffle3.
      exact (Nat.add_le_mono _ _ _ _ (bounds_within _ _ 0 _ _ _ B (leb_complete _ _ Level)) (IH _ _ H)).
Qed.
