//! Conditions on words, as tests on the tape.

use deltahat_core::finite::Dfa;
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{
    Binder, Cond, Exists, Head, Item, Mentions, Num, Op, Part as WordPart, Relation, Variable,
};
use deltahat_core::{Class, Language, Result};

use super::automata::{all_words, lifted};
use super::formula::{Formula, opposite};
use super::layout::{Layout, Part};
use super::reader::Reader;
use super::sum::Sum;

impl Reader<'_, '_> {
    /// A DFA for a finite-state condition on one word variable, or on the whole input.
    pub(super) fn regular(&self, cond: &Cond) -> Result<Option<Dfa>> {
        let Layout { form, kinds, .. } = &self.layout;
        let symbols = |is_read: &dyn Fn(usize) -> bool| -> Vec<_> {
            let letters = kinds
                .iter()
                .map(|kind| kind.letter.filter(|_| is_read(kind.part)));
            letters
                .map(|letter| Some(form.symbols[letter? as usize].clone()))
                .collect()
        };
        match cond {
            Cond::Over(word, letters) if *word == self.head.pattern => {
                let dfa = all_words(form.word(letters).iter().cloned().collect())?;
                return lifted(&dfa, &symbols(&|_| true), self.budget).map(Some);
            }
            Cond::Member(word, at)
                if *word == self.head.pattern
                    && form.languages[*at].language.class() == Class::Regular =>
            {
                let dfa = form.languages[*at].language.to_dfa(self.budget)?;
                return lifted(&dfa, &symbols(&|_| true), self.budget).map(Some);
            }
            _ => {}
        }
        let mut variables = cond.variables();
        variables.dedup();
        let [Variable::Word(index)] = variables[..] else {
            return Ok(None);
        };
        let Some((part, reversed)) = self.layout.place_of(index) else {
            return Ok(None);
        };
        let mut alone = (*form).clone();
        let pattern = vec![Item::Variable { index, reversed }];
        alone.heads = vec![Head {
            pattern,
            text: String::new(),
            guards: Vec::new(),
        }];
        alone.clauses = vec![(String::new(), cond.clone())];
        alone.words[index].within = None;
        alone.alphabet = alone.alphabet_of_heads();
        let description = Description::of_form("", String::new(), alone, self.budget)?;
        if description.class() != Class::Regular {
            return Ok(None);
        }
        lifted(
            &description.to_dfa(self.budget)?,
            &symbols(&|read| read == part),
            self.budget,
        )
        .map(Some)
    }

    pub(super) fn equal_words(&self, left: &[Item], right: &[Item]) -> Option<Formula> {
        let place = |pattern: &[Item]| match *pattern {
            [Item::Variable { index, reversed }] => self
                .layout
                .place_of(index)
                .map(|(part, on_tape)| (part, on_tape != reversed)),
            _ => None,
        };
        let (one, one_backwards) = place(left)?;
        let (other, other_backwards) = place(right)?;
        let reversed = one_backwards != other_backwards;
        Some(match (one == other, reversed) {
            (true, false) => Formula::Always(true),
            (true, true) => Formula::Palindrome(one),
            (false, _) => Formula::Same {
                first: one.min(other),
                second: one.max(other),
                reversed,
            },
        })
    }

    /// That a sum passes a bound on some prefix of a part.
    pub(super) fn some_prefix(&self, exists: &Exists) -> Result<Option<Formula>> {
        let Binder::Word {
            index: prefix,
            part,
            of,
        } = &exists.binder
        else {
            return Ok(None);
        };
        let (
            [
                Item::Variable {
                    index: whole,
                    reversed,
                },
            ],
            (Cond::Compare(left, relation, right), holds),
        ) = (&of[..], peeled(&exists.body))
        else {
            return Ok(None);
        };
        let is_forwards = self
            .layout
            .place_of(*whole)
            .is_some_and(|(_, on_tape)| on_tape == *reversed);
        let is_about_prefix = exists
            .body
            .variables()
            .iter()
            .all(|variable| *variable == Variable::Word(*prefix));
        let difference = renamed(
            &Num::binary(Op::Subtract, left.clone(), right.clone()),
            *whole,
        );
        let sum = self.layout.counted(&difference)?;
        let Some(sum) = sum.filter(|_| *part == WordPart::Prefix && is_forwards && is_about_prefix)
        else {
            return Ok(None);
        };
        // What every prefix must meet, for there to be none.
        let safe = if holds {
            opposite(*relation)
        } else {
            *relation
        };
        if safe.less == safe.greater {
            return Ok(None);
        }
        let slack = sum.scaled(if safe.less { -1 } else { 1 }, 1)?;
        let slack = slack
            .minus(&Sum::constant(i64::from(!safe.equal))?)?
            .primitive()?;
        Ok(Some(match slack.constant {
            ..0 => Formula::Always(true),
            _ => Formula::Prefixes(slack, Relation::AT_LEAST).negated(),
        }))
    }

    /// That each later use of a word variable is the same as its first.
    pub(super) fn copies(&self) -> Vec<Formula> {
        let copy = |(second, part): (usize, &Part)| {
            let Part::Word { index, reversed } = *part else {
                return None;
            };
            let (first, was_reversed) = self.layout.place_of(index)?;
            (first < second).then_some(Formula::Same {
                first,
                second,
                reversed: reversed != was_reversed,
            })
        };
        self.layout
            .parts
            .iter()
            .enumerate()
            .filter_map(copy)
            .collect()
    }
}

/// `cond` without the `not`s and brackets round it, and whether that must hold or fail.
fn peeled(cond: &Cond) -> (&Cond, bool) {
    match cond {
        Cond::All(parts) | Cond::Any(parts) if parts.len() == 1 => peeled(&parts[0]),
        Cond::Not(inner) => {
            let (core, holds) = peeled(inner);
            (core, !holds)
        }
        _ => (cond, true),
    }
}

/// `number` with the word variable `index` in each length and count. It has no repetitions.
fn renamed(number: &Num, index: usize) -> Num {
    let rename = |pattern: &[Item]| -> Vec<Item> {
        let item = |item: &Item| match item {
            Item::Variable { .. } => Item::Variable {
                index,
                reversed: false,
            },
            other => other.clone(),
        };
        pattern.iter().map(item).collect()
    };
    match number {
        Num::Binary(op, left, right) => {
            Num::binary(*op, renamed(left, index), renamed(right, index))
        }
        Num::Length(word) => Num::Length(rename(word)),
        Num::Count(word, part) => Num::Count(rename(word), part.clone()),
        other => other.clone(),
    }
}
