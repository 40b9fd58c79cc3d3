//! Random pushdown automata.

use super::{Acceptance, Move, Pda};
use crate::{Alphabet, Budget, Limit, Random, Result, StateId, StateNames, Symbol, Word};

/// A PDA with about three moves for each state. Nothing is avoided: it may accept in either way,
/// start with an empty stack, pop nothing or two symbols, loop on ε, or accept no word at all.
pub fn random_pda(
    states: usize,
    alphabet: &Alphabet,
    random: &mut Random,
    budget: &Budget,
) -> Result<Pda> {
    let states = states.max(1);
    let stack = ["Z", "A", "A", "B1"].map(Symbol::new);
    budget.check(Limit::Rules, states.saturating_mul(3))?;
    let state = |random: &mut Random| StateId::new(random.below(states));
    let word = |random: &mut Random, lengths: &[usize]| -> Word {
        (0..*random.pick(lengths))
            .map(|_| random.pick(&stack).clone())
            .collect()
    };
    let mut moves = Vec::new();
    for _ in 0..3 * states + random.below(4) {
        let read = (!alphabet.is_empty() && random.chance(70))
            .then(|| random.pick(alphabet.symbols()).clone());
        let pop = word(random, &[0, 0, 1, 1, 1, 1, 2]);
        let push = word(random, &[0, 0, 0, 1, 1, 2, 3]);
        moves.push(Move {
            from: state(random),
            read,
            pop,
            to: state(random),
            push,
        });
    }
    let bottom = random.chance(80).then(|| stack[0].clone());
    let acceptance = if random.chance(50) {
        Acceptance::EmptyStack
    } else {
        Acceptance::FinalStates(vec![state(random)])
    };
    let pda = Pda::new(
        StateNames::numbered(states),
        StateId::new(0),
        bottom,
        acceptance,
        moves,
    )?;
    Ok(pda.widened(alphabet, &Alphabet::default()))
}
