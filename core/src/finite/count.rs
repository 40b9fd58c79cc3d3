//! Counting and sampling the words of one length.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::{Dfa, minimize, trim_dfa};
use crate::{Budget, Limit, Random, Recorder, Result, StateId, Symbol, Word};

/// Longer numbers are multiplied piece by piece, since one multiplication cannot be interrupted.
const BITS_PER_PIECE: u64 = 1 << 17;
/// Multiplying by a number this short takes linear time, however long the other is.
const BITS_OF_SHORT_FACTOR: u64 = 64;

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
                let is_one = more.bits() == 1;
                if is_one {
                    self.sums[*to] += paths;
                } else {
                    self.sums[*to] += multiply(paths, more, self.budget)?;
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
    let shorter = one.bits().min(other.bits());
    let longer = one.bits().max(other.bits());
    if shorter <= BITS_OF_SHORT_FACTOR || longer <= BITS_PER_PIECE {
        return Ok(one * other);
    }
    // Karatsuba's split, which nests only as deep as the logarithm of the length.
    budget.tick()?;
    let half = longer / 2;
    let (a, b) = split_at_bit(one, half);
    let (c, d) = split_at_bit(other, half);
    let high = multiply(&a, &c, budget)?;
    let low = multiply(&b, &d, budget)?;
    // (a + b)(c + d) − ac − bd = ad + bc, with one multiplication in place of two.
    let middle = multiply(&(a + b), &(c + d), budget)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The high and low parts, so that `number` = high × 2^`bit` + low.
fn split_at_bit(number: &BigUint, bit: u64) -> (BigUint, BigUint) {
    let high = number >> bit;
    let low = number - (&high << bit);
    (high, low)
}

/// Fails if raising `matrix` to `power` would give numbers too long to be shown.
fn check_growth(matrix: &[Row], power: usize, budget: &Budget) -> Result<()> {
    /// A little more than log₂ 10.
    const BITS_PER_DIGIT: usize = 4;
    let entries = matrix.iter().flatten();
    let bits = entries
        .map(|(_, paths)| paths.bits() as usize)
        .max()
        .unwrap_or(0);
    // Polynomial growth stays below this many bits, so beyond it the digits grow in step with the
    // power.
    let is_exponential = bits > 128 * (matrix.len() + 8);
    let digits = bits.saturating_mul(power) / BITS_PER_DIGIT;
    if is_exponential && digits > budget.limit(Limit::Output) {
        return Err(budget.exceeded(Limit::Output));
    }
    Ok(())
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
    // Invariant: row × matrix^left gives the number of paths of the whole length to each state.
    while left > 0 && !row.is_empty() {
        // Squaring costs as much as a step from every state, so it pays only for great lengths.
        let pays_to_square = left > states.saturating_mul(2) && length / states >= states;
        if left % 2 == 1 || !pays_to_square {
            row = multiplier.times(&row, &matrix)?;
            left -= 1;
            continue;
        }
        matrix = matrix
            .iter()
            .map(|from| multiplier.times(from, &matrix))
            .collect::<Result<_>>()?;
        left /= 2;
        check_growth(&matrix, left, budget)?;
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
    // The one word of length 0 counts only from a final state.
    let mut of_length_zero = vec![BigUint::ZERO; states.len()];
    for state in dfa.accepting() {
        of_length_zero[state.index()] = BigUint::from(1_u8);
    }
    let mut table = vec![of_length_zero];
    for shorter in 0..max_len {
        let mut counts = Vec::with_capacity(states.len());
        for state in states.clone() {
            budget.tick()?;
            let after_each_move = dfa
                .edges_from(state)
                .map(|edge| &table[shorter][edge.to.index()]);
            counts.push(after_each_move.sum());
        }
        table.push(counts);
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
    // At each position, skip the moves whose words all come before the one that is wanted.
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
    let digits = bound.bits() / u64::from(u32::BITS) + 3;
    let large = BigUint::new((0..digits).map(|_| random.bits() as u32).collect());
    large % bound
}
