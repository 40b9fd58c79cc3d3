//! Every way to cut a word with unknown exponents, or to take a given prefix off it.

use deltahat_core::Result;

use super::blocks::{Block, Blocks, Place};
use super::claim::{Atom, Claim, Test};
use super::reasoner::{Reasoner, Ways, since};
use super::sum::Sum;

impl Reasoner<'_> {
    /// The places of all the symbols of `word` from block `first` on, with new variables.
    pub fn places(&self, facts: &[Atom], word: &Blocks, first: usize) -> Result<Ways<Place>> {
        let mut ways = Vec::new();
        for (at, block) in word.iter().enumerate().skip(first) {
            let counts = match block.count.as_constant() {
                Some(few @ ..=2) => (0..few).map(Sum::from).collect(),
                _ => vec![self.fresh()],
            };
            for units in counts {
                let Some(facts) = self.assume(facts, &[block.count.exceeds(&units)])? else {
                    continue;
                };
                for offset in 0..block.unit.len() {
                    let place = Place {
                        block: at,
                        units: units.clone(),
                        offset,
                    };
                    ways.push((facts.clone(), place));
                }
            }
        }
        Ok(ways)
    }

    /// Each prefix of `word`, with the rest.
    pub(super) fn cuts(&self, facts: &[Atom], word: &Blocks) -> Result<Ways<[Blocks; 2]>> {
        let mut ways = Vec::new();
        for (facts, place) in self.places(facts, word, 0)? {
            let prefix = word.slice(&Place::start_of(0), &place);
            ways.push((facts, [prefix, word.slice(&place, &word.end())]));
        }
        ways.push((facts.to_vec(), [word.clone(), Blocks::default()]));
        Ok(ways)
    }

    /// The ways in which `word` begins with `prefix`, each with the rest of `word`.
    pub(super) fn strip(
        &self,
        facts: &[Atom],
        word: &[Block],
        prefix: &[Block],
    ) -> Result<Ways<Blocks>> {
        self.budget.tick()?;
        let Some((wanted, later)) = prefix.split_first() else {
            return Ok(vec![(facts.to_vec(), word.into())]);
        };
        let mut ways = Vec::new();
        let mut go_on = |more: &[Atom], word: &[Block], prefix: &[Block]| -> Result<()> {
            if let Some(facts) = self.assume(facts, more)? {
                ways.extend(self.strip(&facts, word, prefix)?);
            }
            Ok(())
        };
        let none_wanted = [wanted.count.is(Test::Zero)];
        match word.split_first() {
            None => go_on(&none_wanted, word, later)?,
            Some((found, rest)) if found.unit == wanted.unit => {
                let spare = found.count.minus(&wanted.count);
                let lacking = spare.times(-1);
                let left_over = Blocks::power(&found.unit, &spare).then(rest);
                go_on(&[spare.is(Test::NotNegative)], &left_over, later)?;
                let still_wanted = Blocks::power(&found.unit, &lacking).then(later);
                go_on(&[lacking.positive()], rest, &still_wanted)?;
            }
            Some((found, rest)) => {
                let some_wanted = wanted.count.positive();
                go_on(&none_wanted, word, later)?;
                go_on(
                    &[some_wanted.clone(), found.count.is(Test::Zero)],
                    rest,
                    prefix,
                )?;
                // Powers of different units soon differ, so this goes only a few symbols deep.
                if found.unit[0] == wanted.unit[0] {
                    go_on(
                        &[some_wanted, found.count.positive()],
                        &without_first_symbol(found).then(rest),
                        &without_first_symbol(wanted).then(later),
                    )?;
                }
            }
        }
        Ok(ways)
    }

    pub(super) fn starts(&self, facts: &[Atom], word: &Blocks, part: &Blocks) -> Result<Claim> {
        let ways = self.strip(facts, word, part)?;
        Ok(Claim::any(ways.iter().map(|(way, _)| since(facts, way))))
    }

    pub(super) fn are_equal(&self, facts: &[Atom], one: &Blocks, other: &Blocks) -> Result<Claim> {
        let Some(alike) = self.assume(facts, &[one.length().equals(&other.length())])? else {
            return Ok(Claim::always(false));
        };
        Ok(since(facts, &alike).and(self.starts(&alike, one, other)?))
    }
}

/// For a block that is not empty: (abc)ⁿ gives (bca)ⁿ⁻¹bc.
fn without_first_symbol(block: &Block) -> Blocks {
    let mut rotation = block.unit.to_vec();
    rotation.rotate_left(1);
    let mut rest = Blocks::power(&rotation, &block.count.shifted(-1));
    rest.push_word(&block.unit[1..]);
    rest
}
