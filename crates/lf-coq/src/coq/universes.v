(** ** A derivable sequent without function symbols has a last rule that uses only its own names

    No rule mentions a particular term, so a derivation stays one when each call and each other name
    is replaced by a name of the sequent. *)

Fixpoint pruned c t :=
  match t with
  | Node Call _ => Name 0 c
  | Node s l => Node s (map (pruned (if binds s then S c else c)) l)
  | _ => t
  end.

Lemma pruned_changes c : changes_terms (pruned c).
Proof.
  split; [now intros []|now intros [|[]]|]. intros t. revert c.
  induction t as [|[] l IH] using tree_induction; intros c; try easy; simpl; f_equal; rewrite !map_map; apply map_ext_in; auto.
Qed.

Lemma pruned_equivalent a : forall b c, a == b -> pruned c a == pruned c b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b c; [now intros ->%name_inv|].
  intros (r & -> & H)%node_inv. destruct s; try easy; apply node_iff, (alike_map _ _ _ _ _ H); auto.
Qed.

Lemma calls_checked : each_production (fun _ s _ => negb (same_symbol s Call)) = true.
Proof. now vm_compute. Qed.

Lemma has_pruned t : forall d c, has t d -> has (pruned c t) d.
Proof.
  induction t as [|s l IH] using tree_induction; intros d c H; [exact H|].
  assert (forall c, has (Node s (map (pruned c) l)) d).
  { apply has_node in H as (cs & I & H). intros e. apply has_node. exists cs. rewrite length_map. split; [exact I|].
    apply Forall2_left, (Forall2_weaken _ _ _ _ H). auto. }
  destruct s; simpl; auto. destruct d as [| | |[]| | |]; try reflexivity; try discriminate H.
  apply has_class in H as (? & ? & ? & [= <- <-] & _ & [_ [=]]%(each_production_sound _ calls_checked) & _).
Qed.

Lemma pruned_substitute t : forall f g i j, well_sorted f -> (forall s n, pruned j (f s n) = g s n) -> g 0 i = Name 0 j ->
  pruned j (substitute f t) = substitute g (pruned i t).
Proof.
  induction t as [|s l IH] using tree_induction; intros f g i j F E Own; [apply E|].
  destruct s; try easy; simpl; f_equal; rewrite !map_map; apply map_ext_in; intros a I; apply (IH a I); auto using lifted_sorted.
  - assert (forall s n, pruned (S j) (replace_names (shifted 0 1) (f s n)) = replace_names (shifted 0 1) (g s n)) as Shifted.
    { intros s n. rewrite <- E. now name_or_call F s n. }
    intros [|s] [|n]; try easy; apply Shifted.
  - cbn. unfold chain. now rewrite Own.
Qed.

Definition all_pruned c (v : valuation) : valuation := fun x => pruned (arity x + c) (v x).

Lemma natural_pruned v c t : typed v -> forall m, is_natural m t = true -> pruned (m + c) (meaning v t) = meaning (all_pruned c v) t.
Proof.
  intros V. induction t as [x|o l IH] using schema_induction; intros m H; [now apply Nat.eqb_eq in H as <-|].
  assert (Parts : forall m r, incl r l -> every (is_natural m) r = true ->
    map (pruned (m + c)) (map (meaning v) r) = map (meaning (all_pruned c v)) r).
  { intros k r I All. rewrite map_map. apply map_ext_in. intros t T. apply IH; [auto|exact (every_true _ _ All t T)]. }
  assert (Through : is_transparent o &&& every (is_natural m) l = true -> pruned (m + c) (meaning v (Op o l)) = meaning (all_pruned c v) (Op o l)).
  { intros [T All]%both. rewrite !meaning_op, changed_operate, Parts; auto using pruned_changes, incl_refl. }
  destruct o as [[]|[] n| | | | | |[] d]; try exact (Through H); [|easy|].
  - rewrite !meaning_op. exact (f_equal (Node _) (Parts (S m) l (incl_refl _) H)).
  - destruct l as [|t l]; [easy|]. apply both in H as [[[L%Nat.leb_le Terms]%both T]%both All].
    rewrite !meaning_op. cbn [operate map nth tl]. rewrite <- (IH t (or_introl eq_refl) _ T), <- (Parts m l) by auto with datatypes.
    apply pruned_substitute; [now apply are_terms_sound| |].
    + intros [|s] n; [|now rewrite !explicit_other]. rewrite !explicit_own, !length_map. symmetry. exact (map_nth (pruned _) _ (Name 0 _) n).
    + rewrite explicit_own, nth_overflow; rewrite !length_map; [f_equal|]; lia.
Qed.

Lemma ending_pruned n c t r v : (forall t, within n t -> within n (pruned c t)) -> In r written_rules -> ends_in (within n) t r v ->
  exists w, ends_in (within n) (pruned c t) r w /\ differ_in (eigenvariables r) (all_pruned c v) w.
Proof.
  intros Prunes R (V & Fresh & E & Above). destruct (about_the_rule r R) as (Natural & _ & Below).
  destruct (choose_fresh r (all_pruned c v) (fun x => has_pruned _ _ _ (V x))) as (w & W & New & D).
  pose (u x := if is_eigen (eigenvariables r) x then w x else v x).
  assert (U : typed u) by (intros x; unfold u; destruct (is_eigen _ x); auto).
  destruct (retarget r v Name u Fresh (fun s _ => Nat.eqb_refl s) U) as (g & G & Same); [intros x X; unfold u; now rewrite X, moved_name|].
  apply (premises_moved r R n v g u (substitution_lemma n) V G Same) in Above. exists w. repeat split; try assumption.
  - rewrite (Below _ _ D), <- (natural_pruned v c _ V 0) by (apply Natural; now left). now apply pruned_equivalent.
  - rewrite Forall_map, Forall_forall in *. intros p P. rewrite (meaning_agree w (all_pruned c u)), <- (natural_pruned u c _ U 0); simpl in *; auto.
    intros x _. unfold all_pruned, u. destruct (is_eigen _ x) eqn:X; [|now apply D]. apply is_eigen_iff in X as (y & <- & Y).
    now destruct (proj1 (all_of_iff _ _) New y Y) as (i & -> & _).
Qed.

Lemma within_pruned c n : forall t, within n t -> within n (pruned c t).
Proof. induction n as [|n IH]; [easy|]. intros t (r & v & R & (w & W & _)%(ending_pruned n c t r v IH R)). now exists r, w. Qed.

Fixpoint names_of m t : list (nat * nat) :=
  match t with
  | Op (Leaf 0 n) _ => if m <=? n then [(0, n - m)] else []
  | Op (Leaf s n) _ => [(s, n)]
  | Op o l => flat_map (names_of match o with App (Binder _) => S m | _ => m end) l
  | _ => []
  end.

(** The names that only the premises of a rule have, but for its eigenvariables. *)
Definition hidden_names r :=
  filter (fun x => match sort x with Names _ => (arity x =? 0) &&& negb (is_eigen (eigenvariables r) x) | _ => false end &&&
    negb (any (same_variable x) (variables_of (conclusion (figure r))))) (parameters r).

Section Universe.
Context (universe : list (nat * nat)).

Definition listed s := nodup Nat.eq_dec (map snd (filter (fun name => fst name =? s) universe)).
Definition stock_of s := match listed s with [] => [0] | l => l end.
Definition is_listed_name s n := any (Nat.eqb n) (stock_of s).
Definition collapse : assignment := fun s n => Name s (if is_listed_name s n then n else hd 0 (stock_of s)).

Fixpoint stays_within m t :=
  match t with
  | Op (Leaf 0 n) _ => (n <? m) ||| is_listed_name 0 (n - m)
  | Op (Leaf s n) _ => is_listed_name s n
  | Op (App (Binder _)) l => every (stays_within (S m)) l
  | Op (Copies _) (u :: _) => stays_within m u
  | Op o l => is_transparent o &&& every (stays_within m) l
  | _ => false
  end.

Lemma collapse_sorted : well_sorted collapse.
Proof. intros s n. apply Nat.eqb_refl. Qed.

Lemma stays_within_sound v t : forall m c, stays_within m t = true ->
  pruned c (meaning v t) = meaning v t /\ substitute (lifted_by m collapse) (meaning v t) = meaning v t.
Proof.
  induction t as [|o l IH] using schema_induction; intros m c H; [easy|].
  assert (Parts : forall m c, every (stays_within m) l = true -> map (pruned c) (map (meaning v) l) = map (meaning v) l /\
    map (substitute (lifted_by m collapse)) (map (meaning v) l) = map (meaning v) l).
  { intros k d All. rewrite !map_map. split; apply map_ext_in; intros t T; apply (IH t T k d (every_true _ _ All t T)). }
  assert (Through : is_transparent o &&& every (stays_within m) l = true ->
    pruned c (meaning v (Op o l)) = meaning v (Op o l) /\ substitute (lifted_by m collapse) (meaning v (Op o l)) = meaning v (Op o l)).
  { intros [T [P Q]%(Parts m c)]%both.
    now rewrite meaning_op, (changed_operate _ (pruned_changes c)), (changed_operate _ (substitute_changes _ (lifted_by_sorted m _ collapse_sorted))), P, Q. }
  destruct o as [[]|s n| | |k| | |]; try exact (Through H).
  - destruct (Parts (S m) (S c) H). simpl in *. split; now f_equal.
  - split; [easy|]. simpl. clear - H. revert n H. induction m as [|m IH]; intros n H.
    + simpl. unfold collapse. destruct s; simpl in H; rewrite ?Nat.sub_0_r in H; now rewrite H.
    + destruct s, n; try easy; cbn [lifted_by lifted pushed Nat.eqb]; unfold chain; now rewrite IH.
  - destruct l as [|u]; [exact (Through H)|]. destruct (IH u (or_introl eq_refl) m c H) as [P Q]. simpl. now rewrite !map_map, P, Q.
Qed.

Definition is_in_universe (v : valuation) x := exists s n, sort x = Names s /\ In n (stock_of s) /\ v x = Name s n.

Lemma ending_within n s r u v : In r written_rules -> typed u -> stays_within 0 s = true -> ends_in (within n) (meaning u s) r v ->
  exists w, ends_in (within n) (meaning u s) r w /\ forall x, In x (hidden_names r) -> is_in_universe w x.
Proof.
  intros R U [Pruned Collapsed]%(stays_within_sound u _ _ 0) Ends. pose proof (proj1 Ends) as V.
  apply (ending_pruned n 0 _ _ _ (within_pruned 0 n) R) in Ends as (v' & Ends & D).
  apply (ending_moved r R n _ _ _ (substitution_lemma n) collapse_sorted) in Ends as (w & Ends & D').
  rewrite Pruned in Ends. simpl in Collapsed. rewrite Collapsed in Ends. exists w. split; [exact Ends|].
  intros x [_ [H _]%both]%filter_In. specialize (V x). unfold range in V. destruct (sort x) as [| | |z| | |] eqn:Sort; try easy.
  apply both in H as [Plain%Nat.eqb_eq Other%negb_true_iff]. unfold is_in_universe. rewrite (D' x Other). unfold moved. rewrite (D x Other).
  assert (exists i, all_pruned 0 v x = Name z i) as [i ->].
  { unfold all_pruned. destruct (has_names _ _ V) as [[i ->]|(-> & ? & ? & -> & _)]; simpl; eauto. }
  rewrite Plain. eexists z, _. repeat split; [exact Sort|]. destruct (is_listed_name z i) eqn:E.
  - now apply any_true in E as (? & ? & ->%Nat.eqb_eq).
  - unfold stock_of. destruct (listed z); now left.
Qed.

Fixpoint for_all_names (test : list schema -> bool) hidden above :=
  match hidden with
  | [] => test above
  | x :: hidden =>
      match sort x with
      | Names s => every (fun n => for_all_names test hidden (map (instantiate (Bind x (Op (Leaf s n) []) Keep)) above)) (stock_of s)
      | _ => false
      end
  end.

Lemma for_all_names_sound test n v : typed v -> forall hidden, (forall x, In x hidden -> is_in_universe v x) ->
  forall above, Forall (within n) (map (meaning v) above) -> for_all_names test hidden above = true ->
  exists above, Forall (within n) (map (meaning v) above) /\ test above = true.
Proof.
  intros V. induction hidden as [|x hidden IH]; intros Hidden above Above H; [eauto|]. simpl in *.
  destruct (Hidden x (or_introl eq_refl)) as (s & i & Sort & I & E). rewrite Sort in H. refine (IH _ _ _ (every_true _ _ H i I)); [auto|].
  rewrite !Forall_map in *. revert Above. apply Forall_impl. intros t. apply within_equivalent, (sub_sound _ _ _ _ V).
  intros y _. simpl. destruct (same_variable_spec x y) as [<-|]; [now rewrite E|easy].
Qed.
End Universe.
