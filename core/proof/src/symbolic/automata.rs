//! Runs a finite machine on a word with unknown exponents. In each block it soon goes round a loop.

use deltahat_core::finite::Dfa;
use deltahat_core::{Error, Result, Symbol};

use super::blocks::{Block, Blocks};
use super::claim::{Atom, Claim, Test};
use super::reasoner::{Reasoner, Ways, since};
use super::sum::Sum;

/// The next state, and what the move adds to a count.
type Step<'s, S> = &'s dyn Fn(&S, &Symbol) -> (S, i64);

impl Reasoner<'_> {
    pub(super) fn accepts(&self, facts: &[Atom], dfa: &Dfa, word: &Blocks) -> Result<Claim> {
        let step = |state: &Option<_>, symbol: &Symbol| {
            let symbol = dfa.alphabet().id(symbol);
            let next = state.zip(symbol).and_then(|(from, by)| dfa.next(from, by));
            (next, 0)
        };
        let mut ways = self.run(facts, word, Some(dfa.start()), &step)?;
        ways.retain(|(_, (state, _))| state.is_some_and(|state| dfa.is_accepting(state)));
        Ok(Claim::any(ways.iter().map(|(way, _)| since(facts, way))))
    }

    /// How often `part` occurs in `word`.
    pub(super) fn occurrences(
        &self,
        facts: &[Atom],
        word: &Blocks,
        part: &[Symbol],
    ) -> Result<Ways<Sum>> {
        match part {
            [] => return Ok(vec![(facts.to_vec(), word.length().shifted(1))]),
            [only] => return Ok(vec![(facts.to_vec(), word.count(|it| it == only))]),
            _ => {}
        }
        // The state is the length of the longest prefix of `part` that has just been read.
        let step = |&matched: &usize, symbol: &Symbol| {
            let read = [&part[..matched], std::slice::from_ref(symbol)].concat();
            let longest = (0..=part.len()).rfind(|&length| read.ends_with(&part[..length]));
            (longest.unwrap_or(0), i64::from(read.ends_with(part)))
        };
        let ways = self.run(facts, word, 0, &step)?.into_iter();
        Ok(ways.map(|(facts, (_, total))| (facts, total)).collect())
    }

    fn run<S: Clone + PartialEq>(
        &self,
        facts: &[Atom],
        word: &Blocks,
        start: S,
        step: Step<S>,
    ) -> Result<Ways<(S, Sum)>> {
        let mut ways = vec![(facts.to_vec(), (start, Sum::default()))];
        for block in word.iter() {
            let mut later = Vec::new();
            for (facts, (state, total)) in ways {
                for (more, (state, added)) in self.through(block, state, step)? {
                    if let Some(facts) = self.assume(&facts, &more)? {
                        later.push((facts, (state, total.plus(&added))));
                    }
                }
            }
            ways = later;
        }
        Ok(ways)
    }

    /// Where one block may lead, with what its exponent must then be.
    fn through<S: Clone + PartialEq>(
        &self,
        block: &Block,
        mut state: S,
        step: Step<S>,
    ) -> Result<Ways<(S, Sum)>> {
        let mut visited: Vec<(S, i64)> = Vec::new();
        let mut total = 0;
        let loop_start = loop {
            if let Some(at) = visited.iter().position(|(known, _)| *known == state) {
                break at;
            }
            self.spend(visited.len() / 16)?;
            visited.push((state.clone(), total));
            for symbol in block.unit.iter() {
                let (next, added) = step(&state, symbol);
                state = next;
                total += added;
            }
        };
        let period = (visited.len() - loop_start) as i64;
        let gain = total - visited[loop_start].1;
        if gain != 0 && period > 1 {
            return Err(Error::new("this count is not linear in the exponent"));
        }
        let mut ways = Vec::new();
        for (units, (state, total)) in visited.into_iter().enumerate() {
            let beyond = block.count.shifted(-(units as i64));
            ways.push(if units < loop_start {
                (vec![beyond.is(Test::Zero)], (state, total.into()))
            } else {
                let is_in_loop = block.count.at_least(&(loop_start as i64).into());
                let facts = vec![is_in_loop, beyond.is(Test::Multiple(period))];
                (facts, (state, beyond.times(gain).shifted(total)))
            });
        }
        Ok(ways)
    }
}
