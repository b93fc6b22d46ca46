//! The results of lframe, laid out for people and for scripts.

mod results;

pub use results::{
    Attempt, GoalReport, GoalVerdict, Origin, Outcome, Pair, PairVerdict, PermutationReport,
    Properties, Report, Stop, Verdict,
};
