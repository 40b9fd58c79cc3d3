//! Whether two machines write the same on every input.

use hashbrown::HashSet;

use super::Transducer;
use crate::{Budget, Limit, Recorder, Result, StateId, Symbol, Word};

/// The states that one input leads the two machines to.
pub type StatePair = (StateId, StateId);

/// The first input on which the machines write different words, or which only one can read to
/// the end. Between a Moore and a Mealy machine, the output of the start state is not compared.
/// Each pair of states is recorded as it is examined.
pub fn first_difference(
    left: &(impl Transducer + ?Sized),
    right: &(impl Transducer + ?Sized),
    budget: &Budget,
    working: &mut Recorder<StatePair>,
) -> Result<Option<Word>> {
    let start = (left.start(), right.start());
    if let Some(one) = left.state_output(start.0)
        && let Some(other) = right.state_output(start.1)
        && one != other
    {
        return Ok(Some(Word::empty()));
    }
    let alphabet = left.alphabet().union(right.alphabet());
    let ids: Vec<_> = alphabet
        .symbols()
        .iter()
        .map(|a| (a, left.alphabet().id(a), right.alphabet().id(a)))
        .collect();
    // Each pair, with the pair and the symbol that first led to it.
    let mut met: Vec<(StatePair, Option<(usize, &Symbol)>)> = vec![(start, None)];
    let mut seen = HashSet::<StatePair>::from([start]);
    let mut index = 0;
    while let Some(&(pair, _)) = met.get(index) {
        budget.check(Limit::States, met.len())?;
        working.record(|| pair);
        for &(symbol, left_id, right_id) in &ids {
            let left_move = left_id.and_then(|id| left.step(pair.0, id));
            let right_move = right_id.and_then(|id| right.step(pair.1, id));
            match (left_move, right_move) {
                // Both stop here, so they agree.
                (None, None) => {}
                (Some((p, one)), Some((q, other))) if one == other => {
                    if seen.insert((p, q)) {
                        met.push(((p, q), Some((index, symbol))));
                    }
                }
                _ => {
                    let steps_back =
                        std::iter::successors(Some((index, symbol)), |&(at, _)| met[at].1);
                    let backwards: Word = steps_back.map(|(_, symbol)| symbol.clone()).collect();
                    return Ok(Some(backwards.reversed()));
                }
            }
        }
        index += 1;
    }
    Ok(None)
}
