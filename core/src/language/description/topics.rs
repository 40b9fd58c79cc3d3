//! What the condition of a description speaks of, so that an answer can use the same terms.

use super::syntax::{Cond, Form, Item, Num, Op, WordTest};
use crate::Word;

/// Something about the whole word that a condition mentions.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Topic {
    Length,
    /// Whether this occurs, or how often.
    Count(Word),
    Value,
    Starts(Word),
    Ends(Word),
    /// Negative if it is counted from the end.
    Position(i64),
    Modulus(usize),
}

/// Empty unless the pattern is one word variable.
pub fn topics(form: &Form) -> Vec<Topic> {
    let mut found = Vec::new();
    if let [head] = &form.heads[..]
        && let [Item::Variable { .. }] = head.pattern[..]
    {
        for (_, clause) in &form.clauses {
            of_condition(clause, form, &mut found);
        }
    }
    found
}

fn constant(pattern: &[Item], form: &Form) -> Option<Word> {
    let mut letters = Vec::new();
    for item in pattern {
        let Item::Letters(more) = item else {
            return None;
        };
        letters.extend_from_slice(more);
    }
    Some(form.word(&letters))
}

/// The parser reads `-3` as `0 - 3`.
fn position(number: &Num) -> Option<i64> {
    match number {
        Num::Constant(at) => Some(*at),
        Num::Binary(Op::Subtract, left, right) => position(left)?.checked_sub(position(right)?),
        _ => None,
    }
}

fn of_condition(condition: &Cond, form: &Form, found: &mut Vec<Topic>) {
    match condition {
        Cond::All(parts) | Cond::Any(parts) => {
            for part in parts {
                of_condition(part, form, found);
            }
        }
        Cond::Not(inner) => of_condition(inner, form, found),
        Cond::Compare(left, _, right) => {
            of_number(left, form, found);
            of_number(right, form, found);
        }
        Cond::Words(test, word, part) => {
            for item in word.iter().chain(part) {
                if let Item::At(_, at) = item {
                    found.extend(position(at).map(Topic::Position));
                }
            }
            if let [Item::Variable { .. }] = word[..] {
                found.extend(constant(part, form).map(match test {
                    WordTest::Contains => Topic::Count,
                    WordTest::Starts | WordTest::Equals => Topic::Starts,
                    WordTest::Ends => Topic::Ends,
                }));
            }
        }
        _ => {}
    }
}

fn of_number(number: &Num, form: &Form, found: &mut Vec<Topic>) {
    match number {
        Num::Binary(op, left, right) => {
            if let (Op::Remainder, Num::Constant(modulus)) = (op, &**right) {
                found.extend(usize::try_from(*modulus).ok().map(Topic::Modulus));
            }
            of_number(left, form, found);
            of_number(right, form, found);
        }
        Num::Length(_) => found.push(Topic::Length),
        Num::Count(_, part) => found.extend(constant(part, form).map(Topic::Count)),
        Num::Value(..) => found.push(Topic::Value),
        _ => {}
    }
}
