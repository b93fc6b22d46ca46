(** ** Trees of cases, and mutual induction on a measure *)

Record situation X := Situation { own_sizes : list X; goal : X; facts : list X; notes : list X }.
Arguments Situation {X}. Arguments own_sizes {X}. Arguments goal {X}. Arguments facts {X}. Arguments notes {X}.

Definition map_situation {X Y} (f : X -> Y) k := Situation (map f (own_sizes k)) (f (goal k)) (map f (facts k)) (map f (notes k)).
Definition schemas_of {X} (k : situation X) := goal k :: own_sizes k ++ facts k ++ notes k.
Definition with_facts {X} (k : situation X) l := Situation (own_sizes k) (goal k) (facts k ++ l) (notes k).
Definition with_note {X} (k : situation X) t := Situation (own_sizes k) (goal k) (facts k) (t :: notes k).

Section Induction.
Context (w : positive -> nat) (lemmas : list claim) (group : list theorem).

Section Cases.
Context (keeps : bool) (count : nat) (own_scale : list component).

Definition decreases origins (known : situation schema) k s levels :=
  match at_position group k with
  | Some t =>
      let heights strict := charge (least origins) (Nat.b2n strict) levels (seq 0 count) in
      descends w heights (notes known) (scale t) (map (instantiate s) (sizes t)) own_scale (own_sizes known)
  | None => false
  end.

(** Whether each case is proved, and [ways] finds nothing but instances of them. The [new] facts are
    the premises of a rule, whose variables are [of_rule]. *)
Definition by_cases (check : situation schema -> argument -> bool) known own new of_rule cases (ways : (schema -> bool) -> bool) :=
  let patterns := map (fun '(Case _ s r _) => Op (App Row) (map (lookup s) own ++ map (lookup r) of_rule)) cases in
  every (fun '(Case _ s r a) => check (with_facts (map_situation (instantiate s) known) (map (instantiate r) new)) a) cases &&&
  ways (fun t => any (fun pattern => is_instance pattern t) patterns).

Definition has_member t zone : alternative :=
  ([Many true Anything], [Equal (joined true [Old zone]) (joined true [single true (Old t); New 0])]).

Fixpoint check depth origins (known : situation schema) (a : argument) : bool :=
  match depth with
  | 0 => false
  | S depth =>
      let own _ := variables (schemas_of known) in
      let split cases alternatives :=
        let own := own tt in
        by_cases (check depth origins) known own [] [] cases (fun test => all_ways test (Op (App Row) (map Meta own)) alternatives) in
      match a with
      | Steps steps last =>
          check_steps (least origins) lemmas (map stated group) (decreases origins known) keeps (goal known)
            (combine (facts known) (map (fact_level origins) origins)) steps last
      | OnShape x cases => split cases (split_variable x)
      | OnLastRule k cases =>
          match at_position origins k, at_position (facts known) k with
          | Some (i, above), Some fact =>
              let own := own tt in
              every (fun '(position, r) =>
                let of_rule := variables (conclusion r :: premises r) in
                by_cases (check depth (origins ++ map (fun _ => (i, S above)) (premises r))) known own (premises r) of_rule
                  (filter (fun '(Case k _ _ _) => Pos.eqb k position) cases)
                  (fun test => each_ending test fact (map Meta own) r (map Meta of_rule)))
                (numbered 1 rules)
          | _, _ => false
          end
      | OnMember t zone cases a =>
          split cases [has_member t zone] &&& check depth origins (with_note known (Op (App Row) [zone; t])) a
      | Divide x under others p a =>
          let parts := Op (Join true) [Op (Each true p) [Meta under]; Meta others] in
          match range x with
          | Many true c =>
              included (Many true (class_under p c)) (sort under) &&& included (range x) (sort others) &&&
              negb (any (same_variable under) (others :: own tt)) &&& negb (any (same_variable others) (own tt)) &&&
              check depth origins (with_note (map_situation (instantiate (Bind x parts Keep)) known)
                (Op (App (Connective p)) [Op (Join true) [Meta others]])) a
          | _ => false
          end
      end
  end.

Context (hs : list nat) (count_hs : length hs = count) (lemmas_valid : Forall valid lemmas).

Definition measure t v := values w (scale t) (map (meaning v) (sizes t)).
Definition holds_below own := forall t v ns, In t group -> typed v -> below (measure t v ns) own -> holds (stated t) v ns.

Definition settled origins (k : situation tree) :=
  holds_below (values w own_scale (own_sizes k) hs) ->
  Forall2 (stands hs) origins (facts k) -> Forall is_true_note (notes k) -> concludes keeps hs (goal k).

Lemma settled_instance origins known new v u x f g : typed x ->
  (forall y, In y (variables (schemas_of known)) -> v y == meaning x (f y)) ->
  (forall t y, In t new -> In y (variables_of t) -> u y == meaning x (g y)) ->
  settled origins (map_situation (meaning x) (with_facts (map_situation (sub f) known) (map (sub g) new))) ->
  settled origins (with_facts (map_situation (meaning v) known) (map (meaning u) new)).
Proof.
  intros X Own New H Below Stand Notes.
  assert (Each : forall t, In t (schemas_of known) -> meaning v t == meaning x (sub f t)).
  { intros t T. apply (sub_sound _ _ _ _ X). eauto using in_variables. }
  assert (All : forall l, incl l (schemas_of known) -> Forall2 equivalent (map (meaning v) l) (map (meaning x) (map (sub f) l))).
  { intros l I. rewrite map_map. apply Forall2_both. auto. }
  unfold schemas_of in *. apply (concludes_equivalent _ _ _ _ (symmetry (Each _ (or_introl eq_refl)))), H; simpl in *.
  - intros t y ns T Y B. apply (Below t y ns T Y). revert B. apply below_perm; [apply same_values|].
    apply values_equivalent, in_order. symmetry. apply in_order, All. auto with datatypes.
  - assert (E : Forall2 equivalent (map (meaning v) (facts known) ++ map (meaning u) new)
      (map (meaning x) (map (sub f) (facts known) ++ map (sub g) new))).
    { rewrite map_app. apply Forall2_app; [apply All; auto with datatypes|]. rewrite map_map. apply Forall2_both. eauto using sub_sound. }
    clear - Stand E. revert origins Stand. induction E; inversion 1; constructor; [eapply within_equivalent; eassumption|auto].
  - rewrite !Forall_map, Forall_forall in *. intros t T. apply (note_equivalent (meaning v t)); [apply Each; rewrite !in_app_iff|]; auto.
Qed.

Lemma no_more_facts {X} (k : situation X) : with_facts k [] = k.
Proof. destruct k. unfold with_facts. simpl. now rewrite app_nil_r. Qed.

Lemma by_cases_sound check origins known new of_rule cases ways v u :
  (forall known a v, typed v -> check known a = true -> settled origins (map_situation (meaning v) known)) ->
  (forall t y, In t new -> In y (variables_of t) -> In y of_rule) ->
  (forall test, ways test = true -> accepted test (Node Row (map v (variables (schemas_of known)) ++ map u of_rule))) ->
  by_cases check known (variables (schemas_of known)) new of_rule cases ways = true ->
  settled origins (with_facts (map_situation (meaning v) known) (map (meaning u) new)).
Proof.
  intros Check Listed Ways [All (x & t & X & (? & ([k s r a] & <- & C)%in_map_iff & H)%any_true & E)%Ways]%both.
  apply (is_instance_sound _ _ _ X) in H as (y & Y & H). rewrite <- H, meaning_op in E. apply node_iff, in_order in E.
  rewrite map_app, !map_map in E. set (own := variables _) in *.
  assert ((forall z, In z own -> v z == meaning y (lookup s z)) /\ forall z, In z of_rule -> u z == meaning y (lookup r z)) as [Own New].
  { clear - E. rewrite <- !Forall2_both. induction own; simpl in *; [auto|]. inversion_clear E. split; [constructor|]; tauto. }
  apply (settled_instance _ _ _ _ _ y (lookup s) (lookup r) Y Own); [eauto|]. exact (Check _ _ _ Y (every_true _ _ All _ C)).
Qed.

Lemma steps_settled origins known steps last v : typed v ->
  check_steps (least origins) lemmas (map stated group) (decreases origins known) keeps (goal known)
    (combine (facts known) (map (fact_level origins) origins)) steps last = true ->
  settled origins (map_situation (meaning v) known).
Proof.
  intros V H Below Stand Notes. pose proof (least_sound _ _ _ Stand) as Least.
  refine (check_steps_sound _ _ _ _ v V hs Least lemmas_valid _ _ _ _ _ _ _ H); clear H.
  - intros k c s levels ns C Typed H B. unfold decreases in H. passed H T. unfold at_position in *.
    rewrite (map_nth_error stated _ _ T) in C. injection C as <-. apply Below; [exact (nth_error_In _ _ T)|exact Typed|].
    apply (below_perm _ _ (values_equivalent w _ ns _ _ (all_after s v _ V)) _ _ (same_values _)).
    refine (descends_sound w _ _ v V ns hs _ Notes _ _ _ _ H).
    intros strict Lower%(charge_sound _ _ _ _ Least B). now rewrite <- count_hs, all_positions in Lower.
  - clear Least. simpl in Stand. revert Stand. generalize origins at 1 4.
    induction (facts known) as [|fact rest IH]; inversion 1 as [|o ? ? ? Stands]; constructor; [|auto].
    eexists. split; [exact Stands|exact (fact_level_sound _ _ _ _ Stands)].
Qed.

Lemma check_sound depth : forall origins known a v, typed v ->
  check depth origins known a = true -> settled origins (map_situation (meaning v) known).
Proof.
  induction depth as [|depth IH]; [discriminate|]. intros origins known a v V H.
  assert (Split : forall cases l, possible v l ->
    by_cases (check depth origins) known (variables (schemas_of known)) [] [] cases
      (fun test => all_ways test (Op (App Row) (map Meta (variables (schemas_of known)))) l) = true ->
    settled origins (map_situation (meaning v) known)).
  { intros cases l L C. rewrite <- no_more_facts. revert C. apply (by_cases_sound _ _ _ [] _ _ _ v v (IH _)); [easy|].
    intros test C%(all_ways_sound _ _ _ v V L). rewrite meaning_op, map_map in C. now rewrite app_nil_r. }
  destruct a as [steps last|k cases|x cases|t zone cases a|x under others p a]; cbn [check] in H.
  - exact (steps_settled _ _ _ _ v V H).
  - destruct (at_position origins k) as [[i above]|] eqn:O; [|easy]. passed H Fact. intros Below Stand Notes.
    destruct (last_rule _ _ (Forall2_at _ _ _ Stand _ _ _ O (map_nth_error _ _ _ Fact)))
      as (m & r & u & Height & R%(in_map opened) & U & Concludes & Premises).
    destruct (in_numbered _ _ R 1%positive) as [position I]. apply (fun H => every_true _ _ H _ I) in H.
    refine (by_cases_sound _ _ _ _ _ _ _ v u (IH _) _ _ H Below _ Notes).
    + intros t y T. apply in_variables. now right.
    + intros test C%(each_ending_sound _ _ _ _ _ v u V U Concludes). now rewrite !map_map in C.
    + apply Forall2_app; [exact Stand|]. clear - Height Premises. cbn [fst snd] in Height.
      induction (premises (opened r)); inversion Premises; constructor; [|auto].
      unfold stands. cbn [fst snd]. now rewrite Nat.sub_succ_r, Height.
  - exact (Split _ _ (split_variable_sound _ _ V) H).
  - apply both in H as [Present Absent]. destruct (in_dec Nat.eq_dec (code (meaning v t)) (codes_in (meaning v zone))) as [I|Out].
    + apply in_map_iff in I as (b & E & [rest P%picks_sound]%picks_complete). refine (Split _ _ _ Present). left. taking [Node Bag rest].
      apply node_iff. change (alike true (members_of true (meaning v zone) ++ []) (meaning v t :: rest ++ [])).
      rewrite !app_nil_r, (arranged_alike true _ _ P). now apply alike_cons.
    + intros Below Stand Notes. apply (IH _ _ _ v V Absent Below Stand). now constructor.
  - pose proof (V x) as X. destruct (range x) as [| | | | |[] c|]; try easy. apply has_many in X as (l & E & Members).
    apply both in H as [[[[Under Others]%both NewUnder%negb_true_iff]%both NewOthers%negb_true_iff]%both H].
    rewrite <- not_true_iff_false, among_iff in NewUnder, NewOthers. destruct (division p l) as (inner & rest & P & Rest).
    pose proof (fun a I => Members a (Permutation_in a (Permutation_sym P) I)) as Parts.
    pose (u := updated under (Node Bag inner) (updated others (Node Bag rest) v)).
    assert (U : typed u).
    { repeat apply updated_typed; [apply (included_sound _ _ _ Under)|apply (included_sound _ _ _ Others)|exact V]; apply has_collection; intros b B.
      - apply class_under_sound, Parts, in_or_app. left. now apply (in_map (prefixed p)).
      - auto with datatypes. }
    assert (u under = Node Bag inner /\ u others = Node Bag rest /\ forall y, In y (variables (schemas_of known)) -> u y = v y) as (A & B & Old).
    { unfold u, updated. simpl in NewUnder. repeat split; try intros y Y;
        repeat match goal with |- context [same_variable ?a ?b] => destruct (same_variable_spec a b) end; subst; tauto. }
    rewrite <- no_more_facts. set (s := Bind x _ Keep) in H.
    refine (settled_instance _ _ [] v v u (lookup s) Meta U _ _ _); [|easy|].
    2: { cbn [map]. rewrite no_more_facts. intros Below Stand Notes. apply (IH _ _ _ u U H Below Stand). constructor; [|exact Notes].
      simpl. rewrite B, app_nil_r. exact Rest. }
    intros y Y. simpl. destruct (same_variable_spec x y) as [<-|]; [|simpl; now rewrite Old].
    rewrite E. apply node_iff, arranged_alike. simpl. rewrite A, B, app_nil_r. exact P.
Qed.
End Cases.

Definition check_theorem depth t :=
  let c := stated t in
  let count := length (premises c) in
  check (keeps_height c) count (scale t) depth (map (fun i => (i, 0)) (seq 0 count))
    (map_situation (sub Meta) (Situation (sizes t) (conclusion c) (premises c) [])) (proof t).

Definition check_group depth := every (check_theorem depth) group.

Theorem check_group_sound depth : check_group depth = true -> Forall valid lemmas ->
  forall k, match nth_error group k with Some t => valid (stated t) | None => True end.
Proof.
  intros All Lemmas k. destruct (nth_error group k) as [t|] eqn:T; [|exact I].
  intros v hs V. apply nth_error_In in T. clear k. remember (measure t v hs) as m eqn:E. revert t v hs T V E.
  induction (below_well_founded m) as [m _ Smaller]. intros t v hs T V -> Given.
  pose proof (Forall2_count _ _ _ Given) as Count. rewrite length_map in Count.
  pose proof (check_sound _ _ _ hs Count Lemmas _ _ _ _ v V (every_true _ _ All _ T)) as Root.
  rewrite <- (no_more_facts (map_situation (sub Meta) _)) in Root.
  apply (settled_instance _ _ _ _ _ [] v v v Meta Meta V) in Root; [|easy..]. cbn [map] in Root. rewrite no_more_facts in Root.
  refine (Root _ _ (Forall_nil _)); clear Root.
  - intros t' v' ns T' V' Less. exact (Smaller _ Less _ _ _ T' V' eq_refl).
  - rewrite <- (all_positions hs 0), Count in Given. revert Given. simpl. generalize (seq 0 (length (premises (stated t)))).
    clear. induction (premises (stated t)); intros [|]; inversion 1; constructor; [|auto].
    unfold stands. simpl. now rewrite Nat.sub_0_r.
Qed.
End Induction.
