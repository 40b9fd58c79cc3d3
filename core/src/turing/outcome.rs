//! What a run leaves behind, and how it ended.

use super::Configuration;
use crate::Bound;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It entered an accept state.
    Accepted,
    /// It entered a reject state.
    Rejected,
    /// It had no move.
    Stuck,
    /// Its next move would take a head off a strict one-way tape.
    FellOff,
    /// The input has a symbol that the machine does not admit, so it was never started.
    Foreign,
    /// The last configuration is that of an earlier step, so it never halts.
    Repeats {
        /// The earlier step.
        since: usize,
    },
    /// The moves since an earlier step recur for ever, each time further along blank tape.
    Drifts {
        /// The earlier step.
        since: usize,
    },
    /// Every configuration that a nondeterministic machine can reach was seen, and none accepts.
    NoBranchAccepts,
    /// It was still going at this bound.
    Unfinished(Bound),
}

/// The result of [`run`](super::run()). For a nondeterministic machine it describes one branch: a
/// shortest that accepts, or else one that got furthest.
#[derive(Clone, Debug)]
pub struct Run {
    pub(super) ending: Ending,
    pub(super) steps: usize,
    pub(super) initial: Configuration,
    pub(super) last: Configuration,
    /// For a nondeterministic machine, which of its choices it took at each step.
    pub(super) branch: Option<Vec<u32>>,
    pub(super) explored: usize,
}
