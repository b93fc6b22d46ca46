(** ** Counterexamples *)

Definition up_to (limit : option nat) n := match limit with Some h => n <= h | None => True end.
Definition excludes (limit needed : option nat) :=
  match limit, needed with None, _ => true | Some h, Some k => Nat.leb k h | _, _ => false end.

Definition blocks needed s '((pattern, limit) : blocked) :=
  if excludes limit needed then is_instance pattern s [pattern] [s] else false.
Definition is_blocked (set : list blocked) needed s :=
  match needed with Some 0 => true | _ => any (blocks needed s) set end.

(** Each rule that concludes a member has a premise in the set. *)
Definition is_closed (set : list blocked) :=
  every (fun '(s, limit) =>
    if excludes (Some 0) limit then true
    else every (fun r => all_ways (any (is_blocked set (option_map pred limit))) s [] r (premises r)) rules) set.

Lemma is_blocked_sound set : is_closed set = true -> forall n needed s v,
  is_blocked set needed s = true -> up_to needed n -> ~ within n (of_sequent v s).
Proof.
  intros Closed. induction n as [|n IH]; intros needed s v H Low W; [now apply within_positive in W|].
  assert (any (blocks needed s) set = true) as ([pattern limit] & I & Member)%any_true.
  { destruct needed as [[|]|]; [easy|exact H..]. }
  unfold blocks in Member. passed Member Excludes. assert (Reach : up_to limit (S n)).
  { destruct limit, needed; try easy. exact (Nat.le_trans _ _ _ Low (leb_complete _ _ Excludes)). }
  apply (is_instance_sound _ _ _ _ v) in Member as [u Member]. inversion_clear Member as [|? ? ? ? Alike%alike_sym].
  destruct (rules_complete _ _ (within_alike _ _ _ Alike W))
    as (k & r & x & m & R%nth_error_In & Height%eq_add_S & Concludes & Premises). subst m.
  apply (fun H => every_true _ _ H _ I) in Closed. cbv beta iota in Closed.
  destruct (excludes (Some 0) limit) eqn:Zero; [now destruct limit as [[|]|]|].
  apply (fun H => every_true _ _ H _ R) in Closed.
  destruct (all_ways_sound _ _ _ _ _ u x Closed Concludes) as (l & y & Stuck & Same).
  clear - IH Reach Premises Stuck Same.
  apply any_true in Stuck as (t & T & Stuck). apply (IH _ _ y Stuck).
  - destruct limit; [exact (Nat.pred_le_mono _ _ Reach)|exact I].
  - simpl in Same. revert l T Same. induction Premises; intros [|]; try easy.
    intros [<-|T]; inversion 1; eauto using within_alike.
Qed.

Definition derives limit goal (a : argument) :=
  match a with
  | Steps steps last =>
      check_steps (fun g => match g, limit with None, Some h => h | _, _ => 0 end) [] [] (fun _ _ _ => false)
        (if limit then true else false) goal [] steps last
  | _ => false
  end.

Lemma derives_sound limit goal a v : derives limit goal a = true ->
  match limit with Some h => within h (of_sequent v goal) | None => provable (of_sequent v goal) end.
Proof.
  destruct a; try discriminate. intros H.
  apply (check_steps_sound _ _ _ _ v (match limit with Some h => [h] | None => [] end)) in H; try easy.
  - destruct limit; [|exact H]. simpl in H. now rewrite Nat.max_0_r in H.
  - intros [i|]; [apply Nat.le_0_l|]. destruct limit; [apply Nat.le_max_l|easy].
Qed.

Fixpoint all_derived limit goals (l : list argument) :=
  match goals, l with
  | [], _ => true
  | goal :: goals, a :: l => derives limit goal a && all_derived limit goals l
  | _, [] => false
  end.

Definition check_counterexample c '(Counterexample s l limit set) :=
  (if limit then keeps_height c else true) && all_derived limit (map (sub_sequent s) (premises c)) l &&
  is_closed set && is_blocked set limit (sub_sequent s (conclusion c)).

Theorem check_counterexample_sound c x : check_counterexample c x = true -> ~ valid c.
Proof.
  destruct x as [s l limit set]. intros [[[Keeps Derived]%andb_prop Closed]%andb_prop Blocked]%andb_prop V.
  pose proof (fun q => factors_sequent (factors_after s blank) q) as Instance.
  assert (exists hs, Forall2 within hs (map (of_sequent (after s blank)) (premises c)) /\ up_to limit (list_max hs))
    as (hs & Given%(valid_holds _ _ _ V) & Low).
  { clear - Derived Instance. revert l Derived. induction (premises c) as [|p ps IH]; intros l H.
    - exists []. split; [constructor|]. destruct limit; [apply Nat.le_0_l|exact I].
    - destruct l; [discriminate|]. apply andb_prop in H as [H%(derives_sound _ _ _ blank) (hs & Given & Low)%IH].
      destruct limit as [n|]; [|destruct H as [n H]]; exists (n :: hs);
        (split; [exact (Forall2_cons _ _ (within_alike _ _ _ (alike_sym _ _ (Instance p)) H) Given)|]); [|exact I].
      now apply Nat.max_lub. }
  assert (exists n, within n (of_sequent (after s blank) (conclusion c)) /\ up_to limit n) as (n & W & Reach).
  { destruct (keeps_height c); [eauto|]. destruct limit; [discriminate|]. destruct Given. simpl. eauto. }
  exact (is_blocked_sound _ Closed _ _ _ _ Blocked Reach (within_alike _ _ _ (Instance _) W)).
Qed.
