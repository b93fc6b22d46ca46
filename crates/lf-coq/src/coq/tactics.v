
(** Proves [Permutation l r], where both sides are made of the same parts by [++], [::] and [map]. *)
Ltac permutation := Checked.same_parts.

(** Replaces the goal by a sequent that differs from it only in the order within its multisets. *)
Ltac exchange_to sequent :=
  let H := fresh in
  enough (H : sequent);
  [ try (let h := fresh in destruct H as [h H]; exists h);
    eapply exchange; [..|exact H]; Checked.exchanged
  | ].

(** Proves the goal from a proof of such a sequent. *)
Ltac by_exchange proof := let sequent := type of proof in exchange_to sequent; exact proof.
