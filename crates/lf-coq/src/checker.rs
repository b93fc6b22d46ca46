//! The fixed text of the checker, in the order in which a file has it.

/// The imports are inside the module, so that the theorems are read in the scope of the definitions.
pub(crate) const OPENING: &str = "From Coq Require Arith Bool BinNat BinPos Cantor Lia Morphisms Pnat Setoid.\n\n\
    Module Checked.\nImport Arith Bool BinNat BinPos Lia Morphisms Pnat Setoid.\nLocal Unset Lia Cache.\n";

/// What the tables of the grammar are written in.
pub(crate) const TREES: [&str; 3] =
    [include_str!("coq/lists.v"), include_str!("coq/rearranging.v"), include_str!("coq/trees.v")];

/// What needs those tables, but not the rules.
pub(crate) const SCHEMAS: [&str; 11] = [
    include_str!("coq/classes.v"),
    include_str!("coq/names.v"),
    include_str!("coq/holes.v"),
    include_str!("coq/schemas.v"),
    include_str!("coq/simplification.v"),
    include_str!("coq/alternatives.v"),
    include_str!("coq/collections.v"),
    include_str!("coq/unification.v"),
    include_str!("coq/solving.v"),
    include_str!("coq/matching.v"),
    include_str!("coq/certificates.v"),
];

/// The check of a mutual induction.
pub(crate) const PROOFS: [&str; 8] = [
    include_str!("coq/rules.v"),
    include_str!("coq/derivations.v"),
    include_str!("coq/heights.v"),
    include_str!("coq/orders.v"),
    include_str!("coq/sizes.v"),
    include_str!("coq/missing.v"),
    include_str!("coq/measures.v"),
    include_str!("coq/induction.v"),
];

/// The check of a counterexample.
pub(crate) const REFUTATIONS: [&str; 2] =
    [include_str!("coq/universes.v"), include_str!("coq/refutation.v")];

/// What the generated lemmas on the translation into trees rest on.
pub(crate) const BRIDGE: [&str; 3] = [
    include_str!("coq/translations.v"),
    include_str!("coq/images.v"),
    include_str!("coq/statements.v"),
];
