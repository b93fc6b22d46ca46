//! Order-sorted term rewriting modulo associativity, commutativity and identity.
