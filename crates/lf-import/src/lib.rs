//! Translation of L-Framework logic modules into lframe logic files.
