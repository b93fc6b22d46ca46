//! Reflection for rw-core: terms, rules and theories as terms.
