//! What a clause is rewritten to, and the pieces that it is written with.

use deltahat_core::language::description::syntax::{
    Cond, Item, Num, Pattern, Relation, WordTest, reverse,
};

use super::clause::Clause;
use crate::context_free::meaning::Idea;

/// Clauses whose union is the one that was rewritten.
pub struct Cases {
    pub clauses: Vec<Clause>,
    pub insight: Option<Idea>,
}

impl Cases {
    pub fn plain(clauses: Vec<Clause>) -> Self {
        Self {
            clauses,
            insight: None,
        }
    }

    pub fn by(insight: Idea, clause: Clause) -> Self {
        Self {
            clauses: vec![clause],
            insight: Some(insight),
        }
    }
}

pub fn backwards(pattern: &[Item]) -> Pattern {
    let mut pattern = pattern.to_vec();
    reverse(&mut pattern);
    pattern
}

pub fn turned(pattern: &[Item], reversed: bool) -> Pattern {
    if reversed {
        backwards(pattern)
    } else {
        pattern.to_vec()
    }
}

pub fn length(word: &[Item]) -> Num {
    Num::Length(word.to_vec())
}

pub fn equal(one: &[Item], other: &[Item]) -> Cond {
    Cond::Words(WordTest::Equals, one.to_vec(), other.to_vec())
}

pub fn same_length(one: &[Item], other: &[Item]) -> Cond {
    Cond::Compare(length(one), Relation::EQUAL, length(other))
}

pub fn is_one_letter(word: &[Item]) -> Cond {
    length(word).compared(Relation::EQUAL, 1)
}
