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
    if left
        .state_output(start.0)
        .zip(right.state_output(start.1))
        .is_some_and(|(one, other)| one != other)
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
            match (
                left_id.and_then(|id| left.step(pair.0, id)),
                right_id.and_then(|id| right.step(pair.1, id)),
            ) {
                (None, None) => {}
                (Some((p, one)), Some((q, other))) if one == other => {
                    met.extend(
                        seen.insert((p, q))
                            .then_some(((p, q), Some((index, symbol)))),
                    );
                }
                _ => {
                    let backwards =
                        std::iter::successors(Some((index, symbol)), |&(at, _)| met[at].1);
                    return Ok(Some(
                        backwards
                            .map(|(_, symbol)| symbol.clone())
                            .collect::<Word>()
                            .reversed(),
                    ));
                }
            }
        }
        index += 1;
    }
    Ok(None)
}
