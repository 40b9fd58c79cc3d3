//! The shapes that rules can have, and the Chomsky type that follows from them.

use super::{Grammar, Letter, Rule};

/// A restriction on every rule of a grammar. The last three allow `S → ε` for a start variable
/// that stands on no right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `A → wB` or `A → w`, for a word w.
    RightLinear,
    /// `A → Bw` or `A → w`.
    LeftLinear,
    /// `A → α`.
    ContextFree,
    /// `α → β` with β at least as long as α.
    NonContracting,
    /// `A → BC` or `A → a`.
    Chomsky,
    /// `A → aB1…Bk`, for k ≥ 0.
    Greibach,
}

impl Grammar {
    /// The first rule that does not have this form, if there is one.
    pub fn violation(&self, form: Form) -> Option<usize> {
        let start_may_vanish = !self.start_recurs();
        let terminal = |letter: &Letter| letter.terminal().is_some();
        let fits = |rule: &Rule| match (form, rule.right()) {
            (Form::NonContracting | Form::Chomsky | Form::Greibach, []) => {
                start_may_vanish && rule.head() == Some(self.start)
            }
            (Form::NonContracting, right) => rule.left.len() <= right.len(),
            _ if rule.head().is_none() => false,
            (Form::ContextFree, _) => true,
            (Form::RightLinear, right) => right.iter().rev().skip(1).all(terminal),
            (Form::LeftLinear, right) => right.iter().skip(1).all(terminal),
            (Form::Chomsky, right) => {
                matches!(
                    right,
                    [Letter::Terminal(_)] | [Letter::Variable(_), Letter::Variable(_)]
                )
            }
            (Form::Greibach, [first, rest @ ..]) => terminal(first) && !rest.iter().any(terminal),
        };
        self.rules.iter().position(|rule| !fits(rule))
    }

    /// The highest type that its rules have: 3 (linear on one side), 2 (context-free),
    /// 1 (non-contracting) or 0.
    pub fn chomsky_type(&self) -> u8 {
        let types = [
            (Form::RightLinear, 3),
            (Form::LeftLinear, 3),
            (Form::ContextFree, 2),
            (Form::NonContracting, 1),
        ];
        let highest = || {
            types
                .iter()
                .find(|(form, _)| self.violation(*form).is_none())
                .map_or(0, |found| found.1)
        };
        *self.chomsky_type.get_or_init(highest)
    }
}
