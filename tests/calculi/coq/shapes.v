(** What a user might build on calculi with quantifiers, nested sequents and classes. *)

From Coq Require Import Utf8 List.
Import ListNotations.
Require g3c nested_k polarized.

Section Quantifiers.
Import g3c.

(** A proof for a fresh variable is a proof for every term. *)
Theorem instantiation :
  ∀ Γ Δ A t, ⟨ Γ ⊢ op_forall A :: Δ ⟩ → ⟨ Γ ⊢ A.[t] :: Δ ⟩.
Proof. intros Γ Δ A t [h H]. exists h. now apply thm_inv_AllR_1. Qed.

Definition P t := Atom (Plain 0 [t]).

Theorem any_term_will_do :
  ∀ t, ⟨ [op_forall (P (Var 0))] ⊢ [P t] ⟩.
Proof.
  assert (⟨ [op_forall (P (Var 0))] ⊢ [op_forall (P (Var 0))] ⟩) as [h H].
  { apply (derive_AllR _ _ _ 7); [now simpl|]. apply (derive_AllL [] _ _ (Var 7)), (derive_I [_]). }
  intros t. exists h. apply (thm_inv_AllR_1 _ _ _ _ (Var 0)) in H.
  exact (substitution_for_term h (fun _ => t) _ _ H).
Qed.

(** The eigenvariable condition is one that can fail. *)
Goal ⟨ [P (Var 7)] ⊢ [op_forall (P (Var 0))] ⟩.
Proof. Fail solve [apply (derive_AllR _ _ _ 7); [simpl; intuition|apply (derive_I [])]]. Abort.
End Quantifiers.

Section Nesting.
Import nested_k.

Theorem modus_ponens_anywhere :
  ∀ G Γ Δ A B,
  ⟨ plug_S G ⟪ Γ ⊢ Δ ++ [as_E (A → B)] ⟫ ⟩ → ⟨ plug_S G ⟪ Γ ⊢ as_E A :: Δ ⟫ ⟩ → ⟨ plug_S G ⟪ Γ ⊢ as_E B :: Δ ⟫ ⟩.
Proof.
  intros G Γ Δ A B [h Major] [k Minor]. apply (thm_Cut G _ _ A).
  - exists k. by_exchange (thm_WR _ _ _ _ (as_E B) Minor).
  - exists h. apply thm_inv_ImpR_1. by_exchange Major.
Qed.

Theorem exchange_at_depth :
  ∀ Γ Σ Δ Π A B C,
  ⟨ Γ ⊢ ⟪ ［ ⟪ A :: Σ ⊢ Π ⟫ ］ ⟫ :: Δ ++ [⟪ ［ ⟪ [B; C] ⊢ [] ⟫ ］ ⟫] ⟩ →
  ⟨ Γ ⊢ ⟪ ［ ⟪ [C; B] ⊢ [] ⟫ ］ ⟫ :: ⟪ ［ ⟪ Σ ++ [A] ⊢ Π ⟫ ］ ⟫ :: Δ ⟩.
Proof.
  intros Γ Σ Δ Π A B C H. Fail exchange_to ⟨ Γ ⊢ ⟪ ［ ⟪ [C; A] ⊢ [] ⟫ ］ ⟫ :: ⟪ ［ ⟪ Σ ++ [B] ⊢ Π ⟫ ］ ⟫ :: Δ ⟩.
  by_exchange H.
Qed.
End Nesting.

Section Classes.
Import polarized.

Theorem stored_atom :
  ∀ p, ⟨ [] ； [Atom p] ⊢ Atom p ⟩.
Proof.
  intros p. apply derive_Store; [constructor..|]. apply derive_FocusR; [repeat constructor..|].
  apply (derive_Ax []). constructor.
Qed.
End Classes.
