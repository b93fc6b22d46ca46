(** A variable is a de Bruijn index: it counts the binders between it and its own, and is free if there
    are too few. *)
Inductive term : Set := Var (n : nat) | Fun (f : nat) (arguments : list term).

Fixpoint subst_term (sigma : nat -> term) (t : term) : term :=
  match t with Var n => sigma n | Fun f ts => Fun f (map (subst_term sigma) ts) end.
Definition shift (d n : nat) : term := Var (d + n).
Definition scons (t : term) (sigma : nat -> term) (n : nat) : term := match n with 0 => t | S n => sigma n end.
Definition up (sigma : nat -> term) : nat -> term := scons (Var 0) (fun n => subst_term (shift 1) (sigma n)).

(** The free variables of a term that stands under [k] binders. *)
Fixpoint free_in_term (k : nat) (t : term) : list nat :=
  match t with Var n => if Nat.leb k n then [n - k] else [] | Fun _ ts => flat_map (free_in_term k) ts end.
