//! The results of lframe, laid out for people and for scripts.
