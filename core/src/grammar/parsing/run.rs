//! The moves of a parser with a stack.

use super::{ParseTree, Rejection};
use crate::grammar::Letter;
use crate::{Budget, Recorder, Result, Verdict};

const DEEPEST_KEPT: usize = 40;

/// What a parser does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Action {
    /// Replaces the variable on top by the right side of the rule with this index.
    Expand(usize),
    /// Pops the terminal on top, which is also the next input symbol.
    Match,
    /// Goes back to the last expansion that has an alternative.
    Backtrack,
    /// Pushes the next input symbol and, in an LR parser, this state.
    Shift(Option<usize>),
    /// Replaces the right side of the rule with this index, which is on top, by its left side.
    Reduce(usize),
    /// Stops: the word is in the language.
    Accept,
    /// Stops: it is not.
    Reject,
}

/// A configuration of a parser, and its move from there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParserStep {
    /// The stack with its top last, or just the upper part of a deep one.
    pub stack: Vec<Letter>,
    /// Whether there is more below.
    pub deeper: bool,
    /// In an LR parser, the state below each symbol of `stack`, and then the one on top.
    pub states: Vec<usize>,
    /// How many input symbols have been read.
    pub read: usize,
    /// The move.
    pub action: Action,
}

impl ParserStep {
    /// `stack` starts from the top.
    pub(super) fn new(
        mut stack: impl Iterator<Item = Letter>,
        states: &[usize],
        read: usize,
        action: Action,
    ) -> Self {
        let mut kept: Vec<Letter> = stack.by_ref().take(DEEPEST_KEPT).collect();
        kept.reverse();
        let states = states[states.len().saturating_sub(kept.len() + 1)..].to_vec();
        Self {
            stack: kept,
            deeper: stack.next().is_some(),
            states,
            read,
            action,
        }
    }
}

/// How a parser's run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParserRun {
    /// Whether it accepted; unknown if it ran out of steps.
    pub verdict: Verdict,
    /// The number of moves before it stopped.
    pub steps: usize,
    /// If it rejected: the furthest that it read, and the symbols with which it could have gone
    /// on.
    pub rejection: Option<Rejection>,
}

impl ParserRun {
    pub(super) fn ended(steps: usize, rejection: Option<Rejection>) -> Self {
        Self {
            verdict: Verdict::exact(rejection.is_none()),
            steps,
            rejection,
        }
    }
}

/// The shifts and reductions that build `tree` from its leaves: its rightmost derivation in
/// reverse.
pub fn shift_reduce(
    tree: &ParseTree,
    budget: &Budget,
    working: &mut Recorder<ParserStep>,
) -> Result<ParserRun> {
    let mut pending = vec![(0, false)];
    let mut stack = Vec::new();
    let mut read = 0;
    let mut steps = 0;
    while let Some((index, children_done)) = pending.pop() {
        budget.tick()?;
        let node = &tree.nodes()[index];
        if !children_done {
            pending.push((index, true));
            pending.extend(node.children.clone().rev().map(|child| (child, false)));
            continue;
        }
        let action = node.rule.map_or(Action::Shift(None), Action::Reduce);
        working.record(|| ParserStep::new(stack.iter().rev().copied(), &[], read, action));
        stack.truncate(stack.len() - node.children.len());
        stack.push(node.letter);
        read = node.span.end;
        steps += 1;
    }
    working.record(|| ParserStep::new(stack.iter().copied(), &[], read, Action::Accept));
    Ok(ParserRun::ended(steps, None))
}
