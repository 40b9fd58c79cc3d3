//! Every split that a lemma allows of a word with unknown exponents.

use std::collections::BTreeMap;

use deltahat_core::Result;

use super::proof::{Lemma, n};
use crate::symbolic::{Atom, Blocks, Facts, Place, Reasoner, Sum};

/// A pumped part, by the places before and after it. It is not empty, and `to` is in the block of
/// its last symbol.
#[derive(Clone)]
struct Part {
    from: Place,
    to: Place,
}

/// The splits whose pumped parts begin and end in the same blocks.
pub struct Split {
    pub facts: Facts,
    /// y; or those of v and x that are not empty.
    parts: Vec<Part>,
}

/// For Ogden's lemma it may give more splits than are allowed, which does no harm.
pub fn splits(
    reasoner: &Reasoner,
    facts: &[Atom],
    lemma: Lemma,
    word: &Blocks,
) -> Result<Vec<Split>> {
    let start = Split {
        facts: facts.to_vec(),
        parts: Vec::new(),
    };
    let mut splits = start.extended(reasoner, lemma, word)?;
    if lemma != Lemma::Regular {
        for at in 0..splits.len() {
            let with_second = splits[at].extended(reasoner, lemma, word)?;
            splits.extend(with_second);
        }
    }
    if let Lemma::Ogden(marked) = lemma {
        splits.retain(|split| split.blocks().any(|block| block == marked));
        for split in &mut splits {
            let amount = split.amounts(word).and_then(|mut it| it.remove(&marked));
            split.facts.extend(amount.map(|it| it.at_most(&n())));
        }
    }
    Ok(splits)
}

impl Part {
    fn is_whole_units(&self, word: &Blocks) -> bool {
        let block = &word[self.from.block];
        let is_aligned = self.from.offset == self.to.offset % block.unit.len();
        self.from.block == self.to.block && !block.is_fixed() && is_aligned
    }
}

impl Split {
    /// With one more pumped part after those that it has.
    fn extended(&self, reasoner: &Reasoner, lemma: Lemma, word: &Blocks) -> Result<Vec<Split>> {
        let after = self.parts.last().map(|part| part.to.clone());
        let after = after.unwrap_or(Place::start_of(0));
        let mut splits = Vec::new();
        for (facts, from) in reasoner.places(&self.facts, word, after.block)? {
            let start = word.position(&from);
            let window_start = match (lemma, self.parts.first()) {
                (Lemma::Regular, _) => Sum::default(),
                (_, Some(first)) => word.position(&first.from),
                (_, None) => start.clone(),
            };
            let in_order_and_window = |earlier: &Sum, position: &Sum| {
                let mut conditions = vec![position.at_least(earlier)];
                if !matches!(lemma, Lemma::Ogden(_)) {
                    conditions.push(window_start.plus(&n()).exceeds(position));
                }
                conditions
            };
            let conditions = in_order_and_window(&word.position(&after), &start);
            let Some(facts) = reasoner.assume(&facts, &conditions)? else {
                continue;
            };
            for (facts, last) in reasoner.places(&facts, word, from.block)? {
                let conditions = in_order_and_window(&start, &word.position(&last));
                if let Some(facts) = reasoner.assume(&facts, &conditions)? {
                    let mut parts = self.parts.clone();
                    parts.push(Part {
                        from: from.clone(),
                        to: last.next(),
                    });
                    splits.push(Split { facts, parts });
                }
            }
        }
        Ok(splits)
    }

    /// The blocks that it pumps symbols of.
    fn blocks(&self) -> impl Iterator<Item = usize> {
        let parts = self.parts.iter();
        parts.flat_map(|part| part.from.block..=part.to.block)
    }

    pub fn pumps_fixed_block(&self, word: &Blocks) -> bool {
        self.blocks().any(|block| word[block].is_fixed())
    }

    /// Whether pumping it changes nothing but exponents.
    pub fn keeps_form(&self, word: &Blocks) -> bool {
        self.parts.iter().all(|part| part.is_whole_units(word))
    }

    /// How many units it pumps of each block, if it pumps only whole units of growing blocks.
    pub fn amounts(&self, word: &Blocks) -> Option<BTreeMap<usize, Sum>> {
        let mut amounts = BTreeMap::<usize, Sum>::new();
        for part in &self.parts {
            for at in part.from.block..=part.to.block {
                let block = &word[at];
                let width = block.unit.len();
                if block.is_fixed() || width > 1 && !part.is_whole_units(word) {
                    return None;
                }
                let units = |place: &Place| place.units.shifted((place.offset / width) as i64);
                let mut amount = match at == part.to.block {
                    true => units(&part.to),
                    false => block.count.clone(),
                };
                if at == part.from.block {
                    amount = amount.minus(&units(&part.from));
                }
                let total = amounts.entry(at).or_default();
                *total = total.plus(&amount);
            }
        }
        Some(amounts)
    }

    pub fn pumped(&self, word: &Blocks, times: i64) -> Blocks {
        let mut pumped = Blocks::default();
        let mut at = &Place::start_of(0);
        for part in &self.parts {
            pumped = pumped.then(&word.slice(at, &part.from));
            let copy = word.slice(&part.from, &part.to);
            for _ in 0..times {
                pumped = pumped.then(&copy);
            }
            at = &part.to;
        }
        pumped.then(&word.slice(at, &word.end()))
    }
}
