(** ** Derivability, the substitution lemma, and rules without eigenvariables *)

Definition eigen (y : nat * positive) := Unknown (Names (fst y)) 0 (snd y).
Definition names_beside x stock (v : valuation) l :=
  flat_map (fun x => free_names stock (arity x) (v x)) (filter (fun other => negb (same_variable x other)) l).
Definition is_fresh r (v : valuation) :=
  all_of (fun y => exists n, v (eigen y) = Name (fst y) n /\ ~ In n (names_beside (eigen y) (fst y) v (parameters r))) (eigenvariables r).

(** An instance of a rule that concludes [t] from premises that satisfy [P]. *)
Definition ends_in (P : tree -> Prop) t r v :=
  typed v /\ is_fresh r v /\ meaning v (conclusion (figure r)) == t /\ Forall P (map (meaning v) (premises (figure r))).

(** This mirrors [derivable_in]. *)
Fixpoint within n t : Prop :=
  match n with 0 => False | S n => exists r v, In r written_rules /\ ends_in (within n) t r v end.

Lemma within_equivalent n a b : a == b -> within n a -> within n b.
Proof. destruct n; [easy|]. intros E (r & v & H). exists r, v. unfold ends_in. now rewrite <- E. Qed.

(** A schema under [m] binders that mentions no free name, and gives each variable its bound ones. *)
Fixpoint is_natural m t :=
  match t with
  | Meta x => arity x =? m
  | Op (Leaf 0 n) _ => n <? m
  | Op (App (Binder _)) l => every (is_natural (S m)) l
  | Op (Sub 0 d) (t :: l) => (d <=? m) &&& are_terms 0 l &&& is_natural (length l + (m - d)) t &&& every (is_natural m) l
  | Op o l => is_transparent o &&& every (is_natural m) l
  end.

Definition is_eigen l x := any (same_variable x) (map eigen l).

Lemma rules_checked : every (fun r =>
  let (_, above, below) := figure r in
  every (is_natural 0) (below :: above) &&&
  every (fun x => any (same_variable x) (parameters r)) (flat_map variables_of above) &&&
  every (fun x => negb (is_eigen (eigenvariables r) x)) (variables_of below)) written_rules = true.
Proof. now vm_compute. Qed.
Opaque written_rules.

Definition moved f (v : valuation) : valuation := fun x => substitute (lifted_by (arity x) f) (v x).

Lemma moved_typed f v : well_sorted f -> typed v -> typed (moved f v).
Proof. intros F V x. apply has_substitute; auto using lifted_by_sorted. Qed.

Lemma natural_sound v f t : typed v -> well_sorted f -> forall m, is_natural m t = true ->
  substitute (lifted_by m f) (meaning v t) = meaning (moved f v) t.
Proof.
  intros V F. induction t as [x|o l IH] using schema_induction; intros m H; [now apply Nat.eqb_eq in H as <-|].
  assert (Parts : forall m r, incl r l -> every (is_natural m) r = true ->
    map (substitute (lifted_by m f)) (map (meaning v) r) = map (meaning (moved f v)) r).
  { intros k r I All. rewrite map_map. apply map_ext_in. intros t T. apply IH; [auto|exact (every_true _ _ All t T)]. }
  assert (Through : is_transparent o &&& every (is_natural m) l = true ->
    substitute (lifted_by m f) (meaning v (Op o l)) = meaning (moved f v) (Op o l)).
  { intros [T All]%both. rewrite !meaning_op, changed_operate, Parts; auto using substitute_changes, lifted_by_sorted, incl_refl. }
  destruct o as [[]|[] n| | | | | |[] d]; try exact (Through H).
  - rewrite !meaning_op. cbn [operate substitute binds]. f_equal. exact (Parts (S m) l (incl_refl _) H).
  - apply Nat.ltb_lt in H. clear - H. simpl. revert n H. induction m as [|m IH]; intros [|n] H; try easy.
    cbn. unfold chain. now rewrite IH by lia.
  - destruct l as [|t l]; [easy|]. apply both in H as [[[L%Nat.leb_le Terms]%both T]%both All].
    rewrite !meaning_op. cbn [operate map nth tl]. rewrite <- (IH t (or_introl eq_refl) _ T), <- (Parts m l) by auto with datatypes.
    rewrite !substitute_chain by auto using are_terms_sound, lifted_by_sorted. apply substitute_agree.
    rewrite map_map, <- (terms_replace _ _ _ _ V Terms), <- (length_map (meaning v)).
    replace m with (d + (m - d)) at 1 3 by lia. apply explicit_natural.
Qed.

Lemma is_eigen_iff l x : is_eigen l x = true <-> exists y, eigen y = x /\ In y l.
Proof. unfold is_eigen. now rewrite among_iff, in_map_iff. Qed.

Definition differ_in l (v w : valuation) := forall x, is_eigen l x = false -> w x = v x.

Lemma beside_iff x s v l n : In n (names_beside x s v l) <-> exists z, In z l /\ x <> z /\ In n (free_names s (arity z) (v z)).
Proof.
  unfold names_beside. rewrite in_flat_map. split; intros (z & H); exists z; rewrite filter_In in *;
    destruct (same_variable_spec x z); intuition easy.
Qed.

Lemma free_name s z n : free_names s 0 (Name z n) = if z =? s then [n] else [].
Proof. simpl. rewrite Nat.sub_0_r. now destruct z. Qed.

Lemma choose_fresh r v : typed v -> exists w, typed w /\ is_fresh r w /\ differ_in (eigenvariables r) v w.
Proof.
  intros V. set (l := eigenvariables r).
  pose (top := list_max (flat_map (fun y => names_beside (eigen y) (fst y) v (parameters r)) l)).
  exists (fun x => if is_eigen l x then match sort x with Names s => Name s (top + Pos.to_nat (serial x)) | _ => v x end else v x).
  split; [|split; [|now intros x ->]].
  - intros x. destruct (is_eigen l x); [|apply V]. destruct (sort x) eqn:E; try apply V. apply has_range. rewrite E. apply Nat.eqb_refl.
  - apply all_of_iff. intros y Y. rewrite (proj2 (is_eigen_iff _ _)) by eauto. eexists. split; [reflexivity|].
    intros (x & X & N & H)%beside_iff. destruct (is_eigen l x) eqn:E.
    + apply is_eigen_iff in E as (z & <- & _). cbn [eigen sort arity serial] in H. rewrite free_name in H.
      destruct (Nat.eqb_spec (fst z) (fst y)); [|easy]. destruct H as [H|[]]. apply N. unfold eigen. f_equal; [congruence|lia].
    + enough (top + Pos.to_nat (snd y) <= top) by lia. apply max_above, in_flat_map. exists y. split; [exact Y|]. apply beside_iff. eauto.
Qed.

(** Since the eigenvariables are fresh, one substitution can treat them apart from all other names. *)
Lemma retarget r v f w : is_fresh r v -> well_sorted f -> typed w -> differ_in (eigenvariables r) (moved f v) w ->
  exists g, well_sorted g /\ forall x, In x (parameters r) -> w x = moved g v x.
Proof.
  unfold is_fresh. rewrite all_of_iff. intros Fresh F W Others.
  pose (holds s n y := (fst y =? s) &&& match v (eigen y) with Name _ m => m =? n | _ => false end).
  assert (Holder : forall s n y, find (holds s n) (eigenvariables r) = Some y ->
    fst y = s /\ In y (eigenvariables r) /\ ~ In n (names_beside (eigen y) s v (parameters r))).
  { intros s n y [I [<-%Nat.eqb_eq H]%both]%find_some. destruct (Fresh y I) as (m & E & N). rewrite E in H. now apply Nat.eqb_eq in H as <-. }
  exists (fun s n => match find (holds s n) (eigenvariables r) with Some y => w (eigen y) | None => f s n end). split.
  { intros s n. destruct (find _ _) as [y|] eqn:E; [|apply F]. apply Holder in E as [<- _]. apply (W (eigen y)). }
  intros x X. destruct (is_eigen (eigenvariables r) x) eqn:E.
  - apply is_eigen_iff in E as (y & <- & Y). destruct (Fresh y Y) as (n & E & _). unfold moved. rewrite E. simpl.
    destruct (find _ _) as [z|] eqn:Z.
    + apply Holder in Z as (_ & _ & N). destruct (same_variable_spec (eigen z) (eigen y)) as [->|]; [easy|]. destruct N.
      apply beside_iff. exists (eigen y). rewrite E. cbn [arity eigen]. rewrite free_name, Nat.eqb_refl. simpl. auto.
    + apply (fun H => find_none _ _ H y Y) in Z. unfold holds in Z. now rewrite E, !Nat.eqb_refl in Z.
  - rewrite (Others x E). apply substitute_free. intros s n I. destruct (find _ _) as [y|] eqn:Y; [|easy].
    apply Holder in Y as (_ & Y & []). apply beside_iff. exists x. repeat split; try assumption.
    intros <-. rewrite (proj2 (is_eigen_iff _ _)) in E; [easy|eauto].
Qed.

Section OneRule.
Context r (R : In r written_rules).

Lemma about_the_rule : (forall t, In t (conclusion (figure r) :: premises (figure r)) -> is_natural 0 t = true) /\
  (forall t x, In t (premises (figure r)) -> In x (variables_of t) -> In x (parameters r)) /\
  forall v w, differ_in (eigenvariables r) v w -> meaning w (conclusion (figure r)) = meaning v (conclusion (figure r)).
Proof.
  pose proof (every_true _ _ rules_checked r R) as H. cbv beta in H. destruct (figure r) as [? above below].
  apply both in H as [[Natural Listed]%both Apart]. repeat split; [exact (every_true _ _ Natural)|..].
  - intros t x T X. apply among_iff, (every_true _ _ Listed), in_flat_map. eauto.
  - intros v w D. apply meaning_agree. intros x X. apply D, negb_true_iff, (every_true _ _ Apart x X).
Qed.

Lemma premises_moved n v f w : (forall f t, well_sorted f -> within n t -> within n (substitute f t)) ->
  typed v -> well_sorted f -> (forall x, In x (parameters r) -> w x = moved f v x) ->
  Forall (within n) (map (meaning v) (premises (figure r))) -> Forall (within n) (map (meaning w) (premises (figure r))).
Proof.
  destruct about_the_rule as (Natural & Listed & _). rewrite !Forall_map, !Forall_forall. intros Moves V F Same All t T.
  rewrite (meaning_agree w (moved f v)), <- (natural_sound v f t V F 0) by (simpl in *; eauto). auto.
Qed.

Lemma ending_moved n t v f : (forall f t, well_sorted f -> within n t -> within n (substitute f t)) -> well_sorted f ->
  ends_in (within n) t r v -> exists w, ends_in (within n) (substitute f t) r w /\ differ_in (eigenvariables r) (moved f v) w.
Proof.
  intros Moves F (V & Fresh & E & Above).
  destruct (choose_fresh r _ (moved_typed f v F V)) as (w & W & New & D), about_the_rule as (Natural & _ & Below).
  destruct (retarget r v f w Fresh F W D) as (g & G & Same). exists w. repeat split; try assumption.
  - rewrite (Below _ _ D), <- (natural_sound v f _ V F 0) by (apply Natural; now left). now apply substitute_equivalent.
  - exact (premises_moved n v g w Moves V G Same Above).
Qed.
End OneRule.

Theorem substitution_lemma n : forall f t, well_sorted f -> within n t -> within n (substitute f t).
Proof.
  induction n as [|n IH]; [easy|]. intros f t F (r & v & R & (w & W & _)%(ending_moved r R n t v f IH F)). now exists r, w.
Qed.

(** *** An eigenvariable becomes the name 0, and all other names move up *)

Definition opening y x :=
  if same_variable (eigen y) x then Op (Leaf (fst y) 0) []
  else match fst y with
  | 0 => Op (Sub 0 (S (arity x))) (Meta x :: map (fun n => Op (Leaf 0 n) []) (seq 0 (arity x)))
  | s => Op (Sub s 1) [Meta x]
  end.
Definition open_all l t := fold_left (fun t y => sub (opening y) t) l t.
Definition opened_values := fold_right (fun y v => updated (eigen y) (Name (fst y) 0) (moved (shifted (fst y) 1) v)).

Lemma opened_typed v l : typed v -> typed (opened_values v l).
Proof. intros V. induction l; [exact V|]. apply updated_typed; [apply Nat.eqb_refl|auto using moved_typed, shifted_sorted]. Qed.

Lemma open_all_sound v l : typed v -> forall t, meaning (opened_values v l) t == meaning v (open_all l t).
Proof.
  intros V. induction l as [|y l IH]; intros t; [easy|]. etransitivity; [|apply IH]. apply sub_sound; [now apply opened_typed|].
  intros x _. cbn [opened_values fold_right]. unfold updated at 1, opening. destruct (same_variable _ _); [easy|].
  destruct (fst y) as [|s]; (apply substitute_equivalent; [|easy]); intros z n; apply (f_equal code); revert z n.
  - cbn [map tl]. rewrite map_map. cbn [meaning operate]. induction (arity x) as [|k Inner]; [easy|]. intros z n.
    cbn [lifted_by]. rewrite (lifted_agree _ _ Inner), lifted_explicit. cbn [seq map]. now rewrite <- seq_shift, !map_map.
  - induction (arity x) as [|k Inner]; [easy|]. intros z n. cbn [lifted_by]. rewrite (lifted_agree _ _ Inner).
    apply lifted_other; [easy|apply shifted_sorted].
Qed.

Lemma moved_moved f g v x : well_sorted f -> moved g (moved f v) x = moved (chain f g) v x.
Proof. intros F. unfold moved. rewrite substitute_chain by now apply lifted_by_sorted. apply substitute_agree, lifted_by_chain. Qed.

Lemma moved_name v x : moved Name v x = v x.
Proof. now apply substitute_name, lifted_by_name. Qed.

Lemma opened_moved v l : exists f, well_sorted f /\ differ_in l (moved f v) (opened_values v l).
Proof.
  induction l as [|y l (f & F & D)]; [exists Name; split; [intros s n; apply Nat.eqb_refl|intros x _; now rewrite moved_name]|].
  exists (chain f (shifted (fst y) 1)). split; [auto using chain_sorted, shifted_sorted|]. intros x X. unfold is_eigen in X. simpl in *.
  unfold updated at 1. destruct (same_variable_spec x (eigen y)), (same_variable_spec (eigen y) x); try congruence.
  rewrite <- moved_moved by exact F. unfold moved at 1. now rewrite (D x X).
Qed.

Lemma closed_again v w l : typed w -> exists f, well_sorted f /\
  forall x, is_eigen l x = true \/ w x = v x -> w x = moved f (opened_values v l) x.
Proof.
  intros W. induction l as [|y l (f & F & D)].
  { exists Name. split; [intros s n; apply Nat.eqb_refl|]. intros x [|]; [easy|now rewrite moved_name]. }
  exists (pushed (fst y) (w (eigen y)) f). split; [exact (pushed_sorted _ _ _ (W (eigen y)) F)|].
  intros x X. unfold is_eigen in X. simpl in *. unfold moved at 1, updated at 1. destruct (same_variable_spec (eigen y) x) as [<-|].
  - simpl. unfold pushed. now rewrite Nat.eqb_refl.
  - destruct (same_variable_spec x (eigen y)); [congruence|]. rewrite (D x X). symmetry.
    etransitivity; [apply (moved_moved (shifted (fst y) 1)), shifted_sorted|]. apply substitute_agree, lifted_by_agree.
    intros s i. unfold chain, shifted, pushed. simpl. now destruct (s =? fst y).
Qed.

Definition opened r := Claim false (map (open_all (eigenvariables r)) (premises (figure r))) (conclusion (figure r)).

Lemma opened_premises n r v : typed v -> Forall (within n) (map (meaning v) (premises (opened r))) <->
  Forall (within n) (map (meaning (opened_values v (eigenvariables r))) (premises (figure r))).
Proof.
  intros V. simpl. rewrite !Forall_map. split; apply Forall_impl; intros t; apply within_equivalent; now rewrite open_all_sound.
Qed.

Lemma apply_rule r v n : In r written_rules -> typed v ->
  Forall (within n) (map (meaning v) (premises (opened r))) -> within (S n) (meaning v (conclusion (opened r))).
Proof.
  intros R V Above%opened_premises; [|exact V]. destruct (choose_fresh r v V) as (w & W & Fresh & D).
  destruct (closed_again v w (eigenvariables r) W) as (f & F & Same), (about_the_rule r R) as (_ & _ & Below).
  exists r, w. repeat split; try assumption; [now rewrite (Below _ _ D)|].
  refine (premises_moved r R n _ f w (substitution_lemma n) (opened_typed _ _ V) F _ Above).
  intros x _. apply Same. destruct (is_eigen _ x) eqn:E; auto.
Qed.

Lemma ending_opened n t r v : In r written_rules -> ends_in (within n) t r v ->
  Forall (within n) (map (meaning v) (premises (opened r))).
Proof.
  intros R (V & Fresh & E & Above).
  destruct (opened_moved v (eigenvariables r)) as (f & F & D), (retarget r v f _ Fresh F (opened_typed _ _ V) D) as (g & G & Same).
  exact (proj2 (opened_premises _ _ _ V) (premises_moved r R n v g _ (substitution_lemma n) V G Same Above)).
Qed.

Lemma last_rule n t : within n t -> exists m r v, n = S m /\ In r written_rules /\ typed v /\
  meaning v (conclusion (opened r)) == t /\ Forall (within m) (map (meaning v) (premises (opened r))).
Proof.
  destruct n; [easy|]. intros (r & v & R & H). exists n, r, v. repeat split; try apply H; [exact R|]. exact (ending_opened _ _ _ _ R H).
Qed.

Definition rules := map opened written_rules.

(** *** Each way in which a rule concludes a schema *)

Definition renumbered f x := Unknown (sort x) (arity x) (f (serial x)).
Definition apart f := sub (fun x => Meta (renumbered f x)).

(** Whether [test] accepts each instance of the row of [own] and [of_rule] in which [c] concludes [fact]. *)
Definition each_ending test fact own c of_rule :=
  all_ways test (Op (App Row) (map (apart xO) own ++ map (apart xI) of_rule))
    (only [Equal (Old (apart xO fact)) (Old (apart xI (conclusion c)))]).

Lemma each_ending_sound test fact own c of_rule v u : typed v -> typed u -> meaning u (conclusion c) == meaning v fact ->
  each_ending test fact own c of_rule = true -> accepted test (Node Row (map (meaning v) own ++ map (meaning u) of_rule)).
Proof.
  intros V U E. pose (w x := match serial x with xO i => v (Unknown (sort x) (arity x) i) | xI i => u (Unknown (sort x) (arity x) i) | _ => v x end).
  assert (W : typed w) by (intros [c' a [i|i|]]; [apply (U (Unknown c' a i))|apply (V (Unknown c' a i))|apply V]).
  assert (forall t, meaning v t == meaning w (apart xO t) /\ meaning u t == meaning w (apart xI t)) as Apart.
  { intros t. split; apply (sub_sound _ _ _ _ W); now intros []. }
  intros (x & t & X & T & H)%(all_ways_sound _ _ _ w W).
  - exists x, t. rewrite <- H. repeat split; try assumption. apply node_equivalent. rewrite map_app, !map_map.
    apply Forall2_app; apply Forall2_both; intros; apply Apart.
  - apply only_sound. split; [|easy]. cbn [satisfied filled]. now rewrite <- (proj1 (Apart _)), <- (proj2 (Apart _)).
Qed.
