//! Listing the words that a machine accepts, and listing machines.

use super::{Code, RunOptions, Tm, run};
use crate::{Bound, Budget, Limit, Result, Word};

/// What dovetailing learnt about one word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// The word.
    pub word: Word,
    /// Whether it is accepted and after how many steps the machine halts, if it was seen to halt.
    pub halt: Option<(bool, usize)>,
    /// The round in which it is printed, if it is.
    pub printed: Option<usize>,
    /// Whether its run outgrew a bound other than that on steps, so that it may have been missed.
    pub abandoned: bool,
}

/// Dovetails: round i runs `machine` for i steps on each of the first i words, and prints those
/// that are newly accepted. Stops after the round that prints the `wanted`th word, or after
/// `most_rounds`, and gives a trial for each round.
pub fn dovetail(
    machine: &Tm,
    wanted: usize,
    most_rounds: usize,
    budget: &Budget,
) -> Result<Vec<Trial>> {
    let mut words = machine.input.words(usize::MAX);
    let mut trials = Vec::<Trial>::new();
    let mut open = Vec::new();
    let mut rounds = 0_usize;
    let mut symbols = 0;
    // A word's round follows from when it is accepted, so many rounds are done at once.
    loop {
        rounds = rounds.saturating_mul(2).max(8).min(most_rounds);
        for word in words.by_ref().take(rounds - trials.len()) {
            symbols += word.len();
            budget.check(Limit::Words, trials.len())?;
            budget.check(Limit::WordLength, symbols)?;
            open.push(trials.len());
            trials.push(Trial {
                word,
                halt: None,
                printed: None,
                abandoned: false,
            });
        }
        let mut still_open = Vec::new();
        for index in open {
            let trial = &mut trials[index];
            let options = RunOptions::modest(machine, trial.word.len()).steps(rounds);
            let outcome = run(machine, &trial.word, options, budget)?;
            trial.abandoned = matches!(outcome.verdict().bound(), Some(Bound::Count(..)));
            match outcome.verdict().proved() {
                None => still_open.push(index),
                Some(_) if outcome.loops() => {}
                Some(accepted) => {
                    trial.halt = Some((accepted, outcome.steps()));
                    trial.printed = accepted.then(|| outcome.steps().max(index + 1));
                }
            }
        }
        open = still_open;
        let mut printed: Vec<usize> = trials.iter().filter_map(|trial| trial.printed).collect();
        printed.sort_unstable();
        let enough = wanted
            .checked_sub(1)
            .map_or(Some(0), |last| printed.get(last).copied());
        if let Some(last) = enough.or((rounds == most_rounds).then_some(rounds)) {
            trials.truncate(last);
            for trial in trials.iter_mut() {
                trial.printed = trial.printed.filter(|&round| round <= last);
            }
            return Ok(trials);
        }
    }
}

/// The codes shorter than any with two moves, in order, of machines that can leave their start
/// state and enter their accept state. Every recognisable language over {0, 1} has such a machine
/// further down the list, and leaving the others out spares a long run of machines that do nothing.
pub fn first_codes() -> Vec<Code> {
    const SHORTEST_WITH_TWO_MOVES: usize = 21;
    let mut codes = Vec::new();
    for length in 0..SHORTEST_WITH_TWO_MOVES {
        // A longer run of zeros comes earlier among words of one length.
        for read in (1..length).rev() {
            for direction in 1..=3 {
                let write = length
                    .checked_sub(7 + read + direction)
                    .filter(|&write| write > 0);
                codes.extend(
                    write.map(|write| Code::from_moves(vec![[1, read, 2, write, direction]])),
                );
            }
        }
    }
    codes
}
