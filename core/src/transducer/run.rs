//! Running a machine on a word.

use super::Transducer;
use crate::{Budget, Limit, Result, StateId, Symbol, Word};

/// The result of [`run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The start state, then the state after each symbol that was read. The run stops early at a
    /// missing move or a foreign symbol.
    pub states: Vec<StateId>,
    /// All that was written. A Moore machine begins with the output of its start state.
    pub output: Word,
}

/// Runs `machine` on `input`.
///
/// ```
/// use deltahat_core::{Budget, Word, transducer::{Mealy, run}};
///
/// let budget = Budget::default();
/// let flip = Mealy::parse("start q; q -> q : 0/1, 1/0", &budget)?.value;
/// assert_eq!(run(&flip, &Word::of_chars("001"), &budget)?.output.text(), "110");
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn run(machine: &(impl Transducer + ?Sized), input: &[Symbol], budget: &Budget) -> Result<Run> {
    let mut state = machine.start();
    let mut states = vec![machine.start()];
    let mut output = machine
        .state_output(state)
        .map(|word| word.to_vec())
        .unwrap_or_default();
    for symbol in input {
        let Some((to, written)) = machine
            .alphabet()
            .id(symbol)
            .and_then(|id| machine.step(state, id))
        else {
            break;
        };
        budget.check(Limit::WordLength, output.len() + written.len())?;
        output.extend_from_slice(written);
        state = to;
        states.push(to);
    }
    Ok(Run {
        states,
        output: output.into(),
    })
}
