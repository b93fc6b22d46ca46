(** ** A tactic for permutations of concatenations *)

Local Infix "=~" := Permutation (at level 70).

Section Rearranging.
Context {X : Type} (a b l r rest last : list X).

Lemma take_whole : l =~ l ++ [].
Proof. now rewrite app_nil_r. Qed.

Lemma take_left : a =~ l ++ rest -> a ++ b =~ l ++ rest ++ b.
Proof. rewrite app_assoc. apply Permutation_app_tail. Qed.

Lemma take_right : b =~ l ++ rest -> a ++ b =~ l ++ a ++ rest.
Proof. intros H. exact (perm_trans (Permutation_app_head a H) (Permutation_app_swap_app _ _ _)). Qed.

Lemma take_both : r =~ a ++ rest -> rest =~ b ++ last -> r =~ (a ++ b) ++ last.
Proof. intros A B. rewrite <- app_assoc. exact (perm_trans A (Permutation_app_head a B)). Qed.

Lemma take_all : r =~ l ++ rest -> rest = [] -> l =~ r.
Proof. intros H ->. rewrite app_nil_r in H. now apply Permutation_sym. Qed.
End Rearranging.

(** Each solves [r =~ l ++ ?rest]: the first for a single part [l], the second for any. *)
Ltac take_part :=
  lazymatch goal with
  | |- ?a ++ ?b =~ _ => first [eapply (take_left a b); take_part|eapply (take_right a b); take_part]
  | |- [_] =~ _ => apply take_whole
  | |- ?x :: ?b =~ _ => first [eapply (take_left [x] b); take_part|eapply (take_right [x] b); take_part]
  | |- _ => apply take_whole
  end.
Ltac take_parts :=
  lazymatch goal with
  | |- ?r =~ [] ++ _ => exact (Permutation_refl r)
  | |- _ =~ [_] ++ _ => take_part
  | |- _ =~ (?x :: ?b) ++ _ => eapply (take_both [x] b); [take_part|take_parts]
  | |- _ =~ (?a ++ ?b) ++ _ => eapply (take_both a b); [take_parts|take_parts]
  | |- _ => take_part
  end.

Ltac same_parts :=
  repeat (progress cbn [map repeat] || rewrite map_app);
  first [ eapply take_all; [take_parts|reflexivity] | fail 1 "The two lists have different parts" ].

(** *** The same where members are rearranged inside *)

Lemma take_member {X} (R : X -> X -> Prop) x y l r rest :
  r =~ [y] ++ rest -> R x y -> up_to_order R l rest -> up_to_order R (x :: l) r.
Proof. intros P ? [m ? Q]. exists (y :: m); [now constructor|exact (perm_trans (perm_skip y Q) (Permutation_sym P))]. Qed.

Lemma all_unchanged {X} (R : X -> X -> Prop) l : (forall x, R x x) -> Forall2 R l l.
Proof. induction l; auto. Qed.

Lemma take_segment {X} (R : X -> X -> Prop) a l r rest :
  r =~ a ++ rest -> (forall x, R x x) -> up_to_order R l rest -> up_to_order R (a ++ l) r.
Proof.
  intros P ? [m ? Q]. exists (a ++ m); [auto using Forall2_app, all_unchanged|].
  exact (perm_trans (Permutation_app_head a Q) (Permutation_sym P)).
Qed.

Ltac any_member :=
  lazymatch goal with
  | |- ?a ++ ?b =~ _ => (eapply (take_left a b); any_member) + (eapply (take_right a b); any_member)
  | |- [_] =~ _ => apply take_whole
  | |- ?x :: ?b =~ _ => (eapply (take_left [x] b); any_member) + (eapply (take_right [x] b); any_member)
  end.

(** [unchanged] proves that a value is the same as itself, and [inside] goes into its parts. *)
Ltac rearranged unchanged inside :=
  rewrite <- ?app_assoc; cbn [app];
  lazymatch goal with
  | |- _ =~ _ => same_parts
  | |- up_to_order _ [] _ => exists []; [constructor|exact (perm_nil _)]
  | |- up_to_order _ (_ :: _) _ => once (eapply take_member; [any_member|rearranged unchanged inside..])
  | |- up_to_order _ (_ ++ _) _ => eapply take_segment; [take_part|intro; unchanged|rearranged unchanged inside]
  | |- up_to_order ?R ?l ?r =>
      eapply (eq_ind (l ++ []) (fun l => up_to_order R l r)); [|apply app_nil_r];
      eapply take_segment; [take_part|intro; unchanged|rearranged unchanged inside]
  | |- Forall2 _ ?l ?l => apply all_unchanged; intro; unchanged
  | |- Forall2 _ _ _ => first [constructor|apply Forall2_app]; rearranged unchanged inside
  | |- _ => first [unchanged|inside; rearranged unchanged inside]
  end.
