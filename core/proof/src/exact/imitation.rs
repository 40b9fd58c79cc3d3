//! Inclusions that show in the rules themselves.
//!
//! Suppose that each variable A of one grammar is paired with some variables of another, and that
//! each partner of A derives every right side of A, with each variable in it read as a partner of
//! its own. By induction on the parse tree, the partners of A then derive all its words. That
//! covers a change of names, rules that are split up or written out, and E → E+T within E → E+E.

use std::collections::BTreeMap;
use std::sync::Arc;

use deltahat_core::grammar::{Grammar, Letter};
use deltahat_core::{Budget, Result};

use crate::subject::{Form, Node, Recogniser, Rules, Subject};

/// Whether `wide` can follow every rule of `narrow`, and so has all its words.
pub fn imitates(wide: &Rules, narrow: &Rules, budget: &Budget) -> Result<bool> {
    let mut recogniser = Recogniser::new(wide);
    budget.reserve(size_of::<Node>() * recogniser.nodes() * narrow.sides.len())?;
    // Start with every pair, and strike out those that a rule refutes.
    let mut partners: Vec<Vec<Node>> = (0..narrow.terminals).map(|own| vec![own]).collect();
    partners.resize(narrow.sides.len(), (0..recogniser.nodes()).collect());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (head, side) in narrow.all().rev() {
            if side.len() > Recogniser::LONGEST {
                return Ok(false);
            }
            recogniser.read(side.len(), |at| &partners[side[at]]);
            // A step of the recogniser is far less work than most ticks stand for.
            (0..=recogniser.steps / 32).try_for_each(|_| budget.tick())?;
            let before = partners[head].len();
            partners[head].retain(|&partner| recogniser.derives(partner));
            changed |= partners[head].len() < before;
            if head == narrow.start && !partners[head].contains(&wide.start) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether they are one machine or description, or one grammar of type 0 or 1 but for its names.
pub fn is_same(left: &Subject, right: &Subject) -> bool {
    if let (Some(left), Some(right)) = (left.general_grammar(), right.general_grammar()) {
        return left.alphabet() == right.alphabet() && nameless(left) == nameless(right);
    }
    match (&left.form, &right.form) {
        (Form::Machine(left), Form::Machine(right)) => left == right,
        _ => Arc::ptr_eq(&left.language, &right.language),
    }
}

/// The sides of its rules in turn, with the variables numbered as they appear.
fn nameless(grammar: &Grammar) -> Vec<Vec<Node>> {
    let mut numbers = BTreeMap::from([(grammar.start(), 0)]);
    let mut node = |letter: &Letter| match *letter {
        Letter::Terminal(terminal) => terminal.index(),
        Letter::Variable(variable) => {
            let next = numbers.len();
            grammar.alphabet().len() + *numbers.entry(variable).or_insert(next)
        }
    };
    let rules = grammar.rules().iter();
    let sides = rules.flat_map(|rule| [rule.left(), rule.right()]);
    sides
        .map(|side| side.iter().map(&mut node).collect())
        .collect()
}
