//! Dotted rules `A → α • β`, numbered so that moving the dot one letter to the right adds 1.

use super::Letter;

/// Stands for a missing number. An `Option<u32>` would be twice as large, and charts are big.
pub(super) const NONE: u32 = u32::MAX;

/// `S′ → • S`, in the rule that is added above the start variable S.
pub(super) const STARTING_DOT: u32 = 0;
/// `S′ → S •`.
pub(super) const ACCEPTING_DOT: u32 = 1;

/// A place in a rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    /// `NONE` for the rule that is added above the start variable.
    pub rule: u32,
    /// How many letters stand before the dot.
    pub offset: u32,
    /// The letter after the dot.
    pub next: Option<Letter>,
    /// If all that follows `next` derives only ε, the dot at the end of the rule; otherwise
    /// `NONE`.
    pub end: u32,
}

/// The useful rules of a grammar, laid end to end.
#[derive(Clone, Debug)]
pub(super) struct Dotted {
    pub dots: Vec<Dot>,
    /// For each variable, the first dot of each of its rules.
    pub openings: Vec<Vec<u32>>,
    /// For each variable, the rules by which it derives ε. Taking the first always ends.
    pub vanishing: Vec<Vec<u32>>,
}
