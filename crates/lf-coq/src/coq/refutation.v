(** ** Counterexamples *)

Definition up_to (limit : option nat) n := match limit with Some h => n <= h | None => True end.
Definition excludes (limit needed : option nat) :=
  match limit, needed with None, _ => true | Some h, Some k => Nat.leb k h | _, _ => false end.

Section Blocking.
Context (set : list blocked) (names : list (nat * nat)).

Definition is_listed needed s :=
  any (fun b : blocked => excludes (snd b) needed &&& is_instance (fst b) s) set.

(** A premise that is derivable with its eigenvariables is so with any names in their place. *)
Fixpoint is_blocked needed (eigenvariables : list (nat * positive)) s :=
  match needed, eigenvariables with
  | Some 0, _ => true
  | _, [] => is_listed needed s
  | _, (stock, _) :: rest => any (fun '(z, n) => (z =? stock) &&& is_blocked needed rest (make (Sub z 0) [s; Op (Leaf z n) []])) names
  end.

(** Each instance of a rule that concludes [s] has a premise in the set. *)
Definition is_stuck needed s l c above :=
  each_ending (fun t => match t with Op (App Row) above => any (is_blocked needed l) above | _ => false end) s [] c above.

(** The same, where the names that only the premises have are taken from a universe. *)
Definition is_stuck_within needed s r hidden :=
  let own := names_of 0 s in
  let lacking := filter (fun name => negb (any (fun other => fst other =? fst name) own)) names in
  any (fun universe => stays_within universe 0 s &&&
      for_all_names universe (is_stuck needed s (eigenvariables r) (opened r)) hidden (premises (opened r)))
    (own :: map (fun name => name :: own) lacking).

Definition is_closed :=
  let rules := map (fun r => (r, opened r, hidden_names r)) written_rules in
  every (fun '(s, limit) =>
    let needed := option_map pred limit in
    excludes (Some 0) limit |||
    every (fun '(r, c, hidden) =>
      is_stuck needed s (eigenvariables r) c (premises c) ||| negb (is_nil hidden) &&& is_stuck_within needed s r hidden) rules) set.

Lemma is_blocked_sound : is_closed = true -> forall n needed l s v, typed v ->
  is_blocked needed l s = true -> up_to needed n -> ~ within n (meaning v s).
Proof.
  intros Closed. induction n as [|n IH]; intros needed l s v V H Low W; [exact W|].
  assert (exists s, is_listed needed s = true /\ within (S n) (meaning v s)) as (t & ([pattern limit] & I & Member)%any_true & T).
  { clear - V H Low W. revert s H W. induction l as [|[stock ?] l IH]; intros s H W; (destruct needed as [[|]|]; [easy|..]); eauto;
      apply any_true in H as ([z i] & _ & [_ H]%both); apply (IH _ H), (within_equivalent _ _ _ (symmetry (make_sound _ _ _ V)));
      exact (substitution_lemma _ _ _ (pushed_sorted z (Name z i) _ (Nat.eqb_refl z) (shifted_sorted z 0)) W). }
  apply both in Member as [Excludes (u & U & Member)%(is_instance_sound _ _ v V)]. assert (Reach : up_to limit (S n)).
  { destruct limit, needed; try easy. exact (Nat.le_trans _ _ _ Low (leb_complete _ _ Excludes)). }
  destruct (within_equivalent _ _ _ (symmetry Member) T) as (r & x & R & Ends).
  apply (fun H => every_true _ _ H _ I), either in Closed as [Zero|Closed]; [now destruct limit as [[|]|]|].
  assert (exists x above, typed x /\ meaning x (conclusion (opened r)) == meaning u pattern /\ Forall (within n) (map (meaning x) above) /\
    is_stuck (option_map pred limit) pattern (eigenvariables r) (opened r) above = true) as (z & premises & X & Concludes & Premises & Found).
  { apply (fun H => every_true _ _ H _ (in_map _ _ _ R)), either in Closed as [Stuck|[_ (universe & _ & [Stays Stuck]%both)%any_true]%both].
    - exists x, (premises (opened r)). repeat split; try apply Ends; [exact (ending_opened _ _ _ _ R Ends)|exact Stuck].
    - destruct (ending_within universe _ _ _ _ _ R U Stays Ends) as (z & Z & Hidden).
      destruct (for_all_names_sound _ _ n z (proj1 Z) _ Hidden _ (ending_opened _ _ _ _ R Z) Stuck) as (above & ? & ?).
      exists z, above. repeat split; try apply Z; assumption. }
  apply (each_ending_sound _ _ _ _ _ u z U X Concludes) in Found as (y & row & Y & Stuck & Same).
  destruct row as [|[[[]| | | | | | |]| | | | | | |] above]; try discriminate Stuck. apply any_true in Stuck as (p & P & Stuck).
  apply (IH _ _ _ y Y Stuck); [destruct limit; [exact (Nat.pred_le_mono _ _ Reach)|exact Logic.I]|].
  destruct (alike_in _ _ _ _ (proj1 (node_iff _ _ _) (symmetry Same)) (in_map (meaning y) _ _ P)) as (a & A & E).
  exact (within_equivalent _ _ _ (symmetry E) (proj1 (Forall_forall _ _) Premises a A)).
Qed.
End Blocking.

Definition derives limit goal (a : argument) :=
  match a with
  | Steps steps last =>
      check_steps (fun g => match g, limit with None, Some h => h | _, _ => 0 end) [] [] (fun _ _ _ => false)
        (if limit then true else false) goal [] steps last
  | _ => false
  end.

Lemma derives_sound limit goal a : derives limit goal a = true -> exists n, within n (meaning blank goal) /\ up_to limit n.
Proof.
  destruct a; try discriminate. intros H.
  apply (check_steps_sound _ _ _ _ blank blank_typed (match limit with Some h => [h] | None => [] end)) in H; try easy.
  - destruct limit; [|destruct H]; eexists; (split; [exact H|simpl; lia]).
  - intros [i|]; [apply Nat.le_0_l|]. destruct limit; [apply Nat.le_max_l|easy].
Qed.

Definition check_counterexample c '(Counterexample s l limit set names) :=
  (if limit then keeps_height c else true) &&& in_range s &&& all2 (derives limit) (map (instantiate s) (premises c)) l &&&
  is_closed set names &&& is_blocked set names limit [] (instantiate s (conclusion c)).

Theorem check_counterexample_sound c x : check_counterexample c x = true -> ~ valid c.
Proof.
  destruct x as [s l limit set names]. intros [[[[Keeps Typed]%both Derived%all2_iff]%both Closed]%both Blocked]%both V.
  assert (exists hs, Forall2 within hs (map (meaning blank) (map (instantiate s) (premises c))) /\ up_to limit (list_max hs))
    as (hs & Given%(all_within_equivalent _ _ _ (all_after s _ _ blank_typed))%(V _ _ (after_typed _ _ Typed blank_typed)) & Low).
  { clear - Derived. induction Derived as [|? ? ? ? (n & ? & ?)%derives_sound _ (hs & ? & ?)]; [exists []|exists (n :: hs)];
      (split; [now constructor|]); destruct limit; simpl in *; lia. }
  apply (concludes_equivalent _ _ _ _ (after_sound _ _ _ blank_typed)) in Given.
  assert (exists n, within n (meaning blank (instantiate s (conclusion c))) /\ up_to limit n) as (n & W & Reach).
  { destruct (keeps_height c); [eauto|]. destruct limit; [discriminate|]. destruct Given. simpl. eauto. }
  exact (is_blocked_sound _ _ Closed _ _ _ _ _ blank_typed Blocked Reach W).
Qed.
