//! Self-contained HTML reports for lframe.
