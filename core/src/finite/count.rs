//! Counting and sampling the words of one length.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::{Dfa, minimize, trim_dfa};
use crate::{Budget, Limit, Random, Recorder, Result, StateId, Symbol, Word};

/// Longer numbers are multiplied piece by piece, since one multiplication cannot be interrupted.
const DIGITS_PER_PIECE: usize = 4096;

/// The number of paths to each state that has any.
type Row = Vec<(usize, BigUint)>;

/// Multiplies sparse rows by sparse matrices.
struct Multiplier<'a> {
    sums: Vec<BigUint>,
    budget: &'a Budget,
}

impl Multiplier<'_> {
    fn times(&mut self, row: &Row, matrix: &[Row]) -> Result<Row> {
        let mut touched = Vec::new();
        for (middle, paths) in row {
            for (to, more) in &matrix[*middle] {
                self.budget.tick()?;
                if self.sums[*to] == BigUint::ZERO {
                    touched.push(*to);
                }
                match more.bits() {
                    1 => self.sums[*to] += paths,
                    _ => self.sums[*to] += multiply(paths, more, self.budget)?,
                }
            }
        }
        Ok(touched
            .into_iter()
            .map(|to| (to, std::mem::take(&mut self.sums[to])))
            .collect())
    }
}

fn multiply(one: &BigUint, other: &BigUint, budget: &Budget) -> Result<BigUint> {
    if one.bits().min(other.bits()) <= 64
        || one.bits().max(other.bits()) <= 32 * DIGITS_PER_PIECE as u64
    {
        return Ok(one * other);
    }
    // Karatsuba's split, which nests only as deep as the logarithm of the length.
    budget.tick()?;
    let half = one.bits().max(other.bits()) / 2;
    let [(a, b), (c, d)] =
        [one, other].map(|number| (number >> half, number - (number >> half << half)));
    let high = multiply(&a, &c, budget)?;
    let low = multiply(&b, &d, budget)?;
    let middle = multiply(&(a + b), &(c + d), budget)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// How many words of exactly `length` symbols it accepts. A great length is reached by squaring the
/// matrix of moves; a count with more digits than [`Limit::Output`] is refused.
pub fn count_words(dfa: &Dfa, length: usize, budget: &Budget) -> Result<BigUint> {
    let dfa = trim_dfa(&minimize(dfa, budget, &mut Recorder::off())?, budget)?;
    let states = dfa.states().len();
    let moves = |state| {
        dfa.edges_from(state)
            .map(|edge| (edge.to.index(), BigUint::from(1_u8)))
            .collect()
    };
    let mut matrix: Vec<Row> = dfa.states().ids().map(moves).collect();
    let mut multiplier = Multiplier {
        sums: vec![BigUint::ZERO; states],
        budget,
    };
    let mut row = vec![(dfa.start().index(), BigUint::from(1_u8))];
    let mut left = length;
    while left > 0 && !row.is_empty() {
        if left % 2 == 1 || left <= states.saturating_mul(2) || length / states < states {
            row = multiplier.times(&row, &matrix)?;
            left -= 1;
            continue;
        }
        matrix = matrix
            .iter()
            .map(|from| multiplier.times(from, &matrix))
            .collect::<Result<_>>()?;
        left /= 2;
        // Polynomial growth stays below this many bits, so beyond it the digits grow in step with
        // the length.
        let bits = matrix
            .iter()
            .flatten()
            .map(|(_, paths)| paths.bits() as usize)
            .max()
            .unwrap_or(0);
        if bits > 128 * (states + 8) && bits.saturating_mul(left) / 4 > budget.limit(Limit::Output)
        {
            return Err(budget.exceeded(Limit::Output));
        }
    }
    Ok(row
        .into_iter()
        .filter(|(state, _)| dfa.is_accepting(StateId::new(*state)))
        .map(|(_, paths)| paths)
        .sum())
}

/// For each length up to `max_len`, and each state: how many words of that length lead from it to a
/// final state.
pub fn count_table(dfa: &Dfa, max_len: usize, budget: &Budget) -> Result<Vec<Vec<BigUint>>> {
    let states = dfa.states().ids();
    budget.reserve(
        max_len
            .saturating_mul(states.len())
            .saturating_mul(size_of::<BigUint>()),
    )?;
    let mut table: Vec<Vec<BigUint>> = vec![
        states
            .clone()
            .map(|q| u8::from(dfa.is_accepting(q)).into())
            .collect(),
    ];
    for shorter in 0..max_len {
        let count = |q| {
            budget.tick().map(|()| {
                dfa.edges_from(q)
                    .map(|edge| &table[shorter][edge.to.index()])
                    .sum()
            })
        };
        table.push(states.clone().map(count).collect::<Result<_>>()?);
    }
    Ok(table)
}

/// `count` different accepted words of exactly `length` symbols, in order, or all if there are no
/// more. Every choice is equally likely, and depends only on the language and `random`.
pub fn sample(
    dfa: &Dfa,
    length: usize,
    count: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Vec<Word>> {
    budget.check(Limit::WordLength, length)?;
    let table = count_table(dfa, length, budget)?;
    let total = &table[length][dfa.start().index()];
    let count = usize::try_from(total).map_or(count, |total| total.min(count));
    budget.check(Limit::Words, count)?;
    budget.reserve(
        count
            .saturating_mul(length)
            .saturating_mul(size_of::<Symbol>()),
    )?;
    // Floyd's method draws each rank once, however few words there are to choose from.
    let mut ranks = BTreeSet::new();
    for still_to_draw in (0..count).rev() {
        budget.tick()?;
        let bound = total - still_to_draw;
        if !ranks.insert(below(&bound, random)) {
            ranks.insert(bound - 1_u8);
        }
    }
    let word_of_rank = |mut rank: BigUint| {
        let mut state = dfa.start();
        let mut symbols = Vec::new();
        for counts in table[..length].iter().rev() {
            budget.tick()?;
            for edge in dfa.edges_from(state) {
                if rank < counts[edge.to.index()] {
                    symbols.extend(edge.symbol);
                    state = edge.to;
                    break;
                }
                rank -= &counts[edge.to.index()];
            }
        }
        Ok(dfa.alphabet().decode(&symbols))
    };
    ranks.into_iter().map(word_of_rank).collect()
}

/// Sixty-four spare bits make the bias of taking a remainder negligible.
fn below(bound: &BigUint, random: &mut Random) -> BigUint {
    BigUint::new(
        (0..bound.bits() / 32 + 3)
            .map(|_| random.bits() as u32)
            .collect(),
    ) % bound
}
