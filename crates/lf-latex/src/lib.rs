//! LaTeX reports for lframe.
