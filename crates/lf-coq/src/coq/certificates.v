(** ** The form of certificates *)

(** A rule, or a claim that may keep height. *)
Record claim := Claim { keeps_height : bool; premises : list schema; conclusion : schema }.

(** An eigenvariable is given by its stock and its serial number. The [parameters] are all variables. *)
Record rule := Rule { figure : claim; eigenvariables : list (nat * positive); parameters : list variable }.

(** A step names a rule, a lemma or a member of the induction, by its position from 1. It gives the
    instance, and says how many lines back each premise stands. Or it puts terms for the names of a line. *)
Inductive reason := ByRule | ByLemma | ByInduction.
Inductive step :=
| Step (why : reason) (which : positive) (s : bindings) (back : list positive)
| Renaming (stock d : nat) (terms : list schema) (back : positive).

Inductive argument :=
| Steps (steps : list step) (last : positive)
| OnLastRule (fact : positive) (cases : list case)
| OnShape (x : variable) (cases : list case)
| OnMember (member zone : schema) (present : list case) (absent : argument)
| Divide (x under others : variable) (p : positive) (proof : argument)
with case := Case (rule : positive) (instance of_rule : bindings) (proof : argument).

Inductive component := Weight | Length (k : bool) | Rank (n : nat) | Heights | Weights | Missing (p : positive).

(** Each component of the [scale] measures one of the [sizes]. *)
Record theorem := Proves { stated : claim; scale : list component; sizes : list schema; proof : argument }.

(** No instance of the sequent has a derivation, or none up to the given height. *)
Definition blocked := (schema * option nat)%type.

Definition block s limit : blocked := (s, limit).
Definition any_height : option nat := None.

(** The [stand_ins] are the names that are tried in place of an eigenvariable, each with its stock. *)
Record counterexample := Counterexample {
  witness : bindings;
  derivations : list argument;
  height : option nat;
  closed_set : list blocked;
  stand_ins : list (nat * nat) }.

Definition weighing (extra : list (positive * N)) p :=
  match find (fun row => Pos.eqb (fst row) p) extra with Some (_, n) => N.to_nat n | None => 0 end.
