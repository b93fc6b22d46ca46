(** ** Schemas, read so that they compute to what a person writes *)

Fixpoint flattened k l := match l with [] => [] | [a] => members_of k a | a :: l => members_of k a ++ flattened k l end.
Definition each_of {X Y} (f : X -> Y) := fix each l := match l with [] => [] | x :: l => f x :: each l end.
Fixpoint directly (v : valuation) t :=
  match t with
  | Meta x => v x
  | Op (Join k) l => Node (Collection k) (flattened k (each_of (directly v) l))
  | Op o l => operate o (each_of (directly v) l)
  end.

Lemma directly_eq v t : directly v t = meaning v t.
Proof.
  induction t as [|o l IH] using schema_induction; [easy|]. rewrite meaning_op, <- (map_ext_in _ _ _ IH).
  destruct o; try easy. clear IH. apply (f_equal (Node _)).
  change (flattened k (map (directly v) l) = flat_map (members_of k) (map (directly v) l)).
  induction (map (directly v) l) as [|a [|b r] IH]; [easy|symmetry; apply app_nil_r|exact (f_equal (app _) IH)].
Qed.

Lemma members_map {X Y} (f : X -> Y) o : members (option_map f o) = map f (members o).
Proof. now destruct o. Qed.

Lemma by_layers {X L} (f : X -> tree) (g : L -> tree) wrap : (forall layer a, f (wrap layer a) = surround (g layer) (f a)) ->
  forall G a, f (fold_right wrap a G) = fill_in (Node Row (map g G)) (f a).
Proof. intros H G a. induction G as [|layer G IH]; [easy|]. simpl. now rewrite H, IH. Qed.

Fixpoint valued (l : list (variable * tree)) : valuation := match l with [] => blank | (x, a) :: l => updated x a (valued l) end.

Lemma valued_typed l : all_of (fun row => has (snd row) (sort (fst row))) l -> typed (valued l).
Proof. induction l as [|[x a] l IH]; [intros _; exact blank_typed|]. intros [A H%IH]. now apply updated_typed. Qed.

Lemma valued_agree v l x : all_of (fun row => v (fst row) = snd row) l -> In x (map fst l) -> v x = valued l x.
Proof.
  induction l as [|[y a] l IH]; [easy|]. simpl. unfold updated. intros [E H] I.
  destruct (same_variable_spec y x) as [<-|]; [exact E|]. destruct I; now auto.
Qed.

(** *** From [within] to the derivability of the calculus, and back *)

Section Statements.
Context {X : Type} (f : X -> tree) (D : nat -> X -> Prop).

(** The conclusion of a claim, and its premises. *)
Definition inference := (X * list X)%type.
Definition shows v c (i : inference) :=
  each_of (directly v) (conclusion c :: premises c) = each_of f (fst i :: snd i).

Lemma shows_inv v c i : shows v c i -> meaning v (conclusion c) = f (fst i) /\ map (meaning v) (premises c) = map f (snd i).
Proof. intros [= <- H]. rewrite directly_eq. split; [easy|]. rewrite <- (map_ext _ _ (directly_eq v)). exact H. Qed.

Lemma shows_agree v c l i : shows (valued l) c i ->
  every (fun x => any (same_variable x) (map fst l)) (variables (conclusion c :: premises c)) = true ->
  all_of (fun row => v (fst row) = snd row) l -> shows v c i.
Proof.
  unfold shows. intros <- Listed Same. apply (map_ext_in (directly v) (directly (valued l))). intros t T. rewrite !directly_eq.
  apply meaning_agree. intros x I. apply (valued_agree _ _ _ Same), among_iff, (every_true _ _ Listed). exact (in_variables _ _ _ T I).
Qed.

Fixpoint given (P : X -> Prop) l (Q : Prop) : Prop := match l with [] => Q | s :: l => P s -> given P l Q end.

Lemma given_iff P l Q : given P l Q <-> (Forall P l -> Q).
Proof.
  induction l as [|s l [IH HI]]; simpl; [split; auto|]. split.
  - intros H F. apply (IH (H (Forall_inv F)) (Forall_inv_tail F)).
  - intros H p. apply HI. auto.
Qed.

Definition is_rule (D : nat -> X -> Prop) (i : inference) := forall h, given (D h) (snd i) (D (S h) (fst i)).

Lemma by_rule k v i : match nth_error written_rules k with
  | Some r => typed v -> is_fresh r v -> shows v (figure r) i -> is_rule (fun h s => within h (f s)) i
  | None => True
  end.
Proof.
  destruct (nth_error _ k) as [r|] eqn:E; [|easy]. intros V Fresh [Below Above]%shows_inv h. apply given_iff. intros H.
  exists r, v. unfold ends_in. rewrite Below, Above, Forall_map. repeat split; eauto using nth_error_In.
Qed.

Lemma within_derivable : (forall h a b, f a == f b -> D h a -> D h b) ->
  all_of (fun r => forall v, typed v -> is_fresh r v -> exists i, shows v (figure r) i /\ is_rule D i) written_rules ->
  forall h s, within h (f s) -> D h s.
Proof.
  rewrite all_of_iff. intros Exchange Rules. induction h as [|h IH]; [easy|]. intros s (r & v & R & V & Fresh & E & H).
  destruct (Rules r R v V Fresh) as (i & [Below Above]%shows_inv & Rule). rewrite Below, Above, Forall_map in *.
  exact (Exchange _ _ _ E (proj1 (given_iff _ _ _) (Rule h) (Forall_impl _ IH H))).
Qed.

Context (Same : forall h s, D h s <-> within h (f s)).

Definition states (keeps : bool) (i : inference) :=
  if keeps then forall h, given (D h) (snd i) (D h (fst i))
  else given (fun s => exists h, D h s) (snd i) (exists h, D h (fst i)).

Lemma heights_for (P : nat -> Prop) l : Forall (fun s => exists h, D h s /\ P h) l -> exists hs, Forall2 within hs (map f l) /\ Forall P hs.
Proof. induction 1 as [|s l (h & ?%Same & ?) _ (hs & ? & ?)]; [exists []|exists (h :: hs)]; simpl; auto. Qed.

Lemma valid_states c v i : valid c -> typed v -> shows v c i -> states (keeps_height c) i.
Proof.
  intros Valid V [Below Above]%shows_inv. pose proof (fun hs => Valid v hs V) as H. unfold holds in H. rewrite Below, Above in H.
  destruct (keeps_height c); [intros h|]; apply given_iff; intros Given.
  - destruct (heights_for (fun n => n <= h) (snd i)) as (hs & W%H & L%list_max_le); [revert Given; apply Forall_impl; eauto|].
    exact (proj2 (Same _ _) (within_more _ _ _ W L)).
  - destruct (heights_for whatever (snd i)) as (hs & [n W%Same]%H & _); [|eauto]. revert Given. apply Forall_impl. intros s [h ?]. now exists h.
Qed.

Lemma states_valid c : (forall v, typed v -> exists i, shows v c i /\ states (keeps_height c) i) -> valid c.
Proof.
  intros H v hs (i & [Below Above]%shows_inv & States)%H Given%all_within. rewrite Below. rewrite Above, Forall_map in Given.
  destruct (keeps_height c); simpl in *.
  - apply Same, (proj1 (given_iff _ _ _) (States _)). revert Given. apply Forall_impl. intros s. apply Same.
  - destruct (proj1 (given_iff _ _ _) States) as [h ?%Same]; [|eauto]. revert Given. apply Forall_impl. intros s ?%Same. eauto.
Qed.

Lemma monotone h k s : D h s -> h <= k -> D k s.
Proof. rewrite !Same. apply within_more. Qed.

Lemma substituted g h a b : well_sorted g -> f b = substitute g (f a) -> D h a -> D h b.
Proof. intros G E. rewrite !Same, E. now apply substitution_lemma. Qed.

Lemma without_heights i : is_rule D i -> states false i.
Proof.
  intros Rule. apply given_iff. intros Given. enough (exists h, Forall (D h) (snd i)) as [h H].
  { exists (S h). exact (proj1 (given_iff _ _ _) (Rule h) H). }
  induction Given as [|s l [h H] _ [k IH]]; [now exists 0|]. exists (h + k).
  constructor; [|revert IH; apply Forall_impl; intros]; eapply monotone; try eassumption; lia.
Qed.
End Statements.

Transparent production_table meet_table dual_table sample_table layer_table hole_table written_rules.
