//! Counts the parse trees of a word.
//!
//! The trees of a part number the sum, over the ways to make it, of the product of the counts of
//! the pieces. A part that is a piece of itself, however indirectly, has infinitely many. Each of
//! Earley's sets is counted as soon as it is closed, so the cubically many ways to make its items
//! are never all kept.

use num_bigint::BigUint;

use super::earley::Chart;
use super::forest::{Part, encode, rejection};
use crate::grammar::Grammar;
use crate::{Budget, Error, Result, Word};

/// No one multiplication of numbers this long delays an interrupt.
const MOST_BITS: u64 = 200_000;

#[derive(Clone, Default)]
enum Count {
    #[default]
    Unvisited,
    /// It waits for its pieces, so a piece that leads back to it closes a cycle.
    Open,
    Finite(BigUint),
    /// This is no error yet: the part may be in no tree of the whole word.
    TooLarge,
    Infinite,
}

/// The number of parse trees of `word`, or `None` if there are infinitely many. Fails if the number
/// has more than 200,000 bits.
pub fn count_trees(grammar: &Grammar, word: &Word, budget: &Budget) -> Result<Option<BigUint>> {
    if rejection(grammar, word, budget)?.is_some() {
        return Ok(Some(BigUint::ZERO));
    }
    let mut counts = Counts::default();
    let mut counted = 0;
    let count_last_set = |chart: &mut Chart| {
        let end = chart.items.len() as u32;
        counts.settle(chart, (counted..end).map(Part::Item), budget)?;
        counted = end;
        chart.other_causes.clear();
        Ok(())
    };
    let input = encode(grammar, word);
    let chart = Chart::watched(grammar, &input, usize::MAX, budget, count_last_set)?;
    match chart.accepted.map(|root| counts.get(Part::Item(root))) {
        Some(Count::Finite(count)) => Ok(Some(count.clone())),
        Some(Count::Infinite) => Ok(None),
        _ => Err(
            Error::new("the number of parse trees is too large to compute")
                .with_hint(format!("it is finite, but has more than {MOST_BITS} bits")),
        ),
    }
}

/// A table for each sort of part.
#[derive(Default)]
struct Counts([Vec<Count>; 5]);

/// The table and the row that hold the count of `part`.
fn place(part: Part) -> (usize, usize) {
    match part {
        Part::Item(item) => (0, item as usize),
        Part::BeforeChain(slot) => (1, slot as usize),
        Part::AfterChain(slot) => (2, slot as usize),
        Part::Empty(variable) => (3, variable.index()),
        Part::EmptyRule(rule) => (4, rule as usize),
    }
}

impl Counts {
    fn get(&self, part: Part) -> &Count {
        let (table, row) = place(part);
        self.0[table].get(row).unwrap_or(&Count::Unvisited)
    }

    fn is_unvisited(&self, part: Part) -> bool {
        matches!(self.get(part), Count::Unvisited)
    }

    fn set(&mut self, part: Part, count: Count) {
        let (table, row) = place(part);
        if self.0[table].len() <= row {
            self.0[table].resize(row + 1, Count::Unvisited);
        }
        self.0[table][row] = count;
    }

    /// Counts `parts` and all that they are made of, depth first.
    fn settle(
        &mut self,
        chart: &Chart,
        parts: impl DoubleEndedIterator<Item = Part>,
        budget: &Budget,
    ) -> Result<()> {
        // A part is on the stack twice: first to push its pieces, and under those to add them up.
        let mut pending = parts.rev().map(|part| (part, false)).collect::<Vec<_>>();
        let mut pieces = Vec::new();
        while let Some((part, pieces_visited)) = pending.pop() {
            if pieces_visited {
                let count = self.sum(chart, part, &mut pieces, budget)?;
                self.set(part, count);
            } else if self.is_unvisited(part) {
                self.set(part, Count::Open);
                pending.push((part, true));
                for way in 0..chart.ways(part) {
                    budget.tick()?;
                    chart.push_pieces(part, way, &mut pieces);
                    for piece in pieces.drain(..) {
                        if self.is_unvisited(piece) {
                            pending.push((piece, false));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The count of `part`, whose pieces have all been visited. `pieces` is only room to work in.
    fn sum(
        &self,
        chart: &Chart,
        part: Part,
        pieces: &mut Vec<Part>,
        budget: &Budget,
    ) -> Result<Count> {
        let mut total = BigUint::ZERO;
        let mut too_large = false;
        for way in 0..chart.ways(part) {
            chart.push_pieces(part, way, pieces);
            let mut product = BigUint::from(1_u8);
            for piece in pieces.drain(..) {
                budget.tick()?;
                match self.get(piece) {
                    Count::Finite(count) if !too_large => product *= count,
                    Count::Finite(_) | Count::TooLarge => too_large = true,
                    // Every part can be made in some way, so no factor is zero.
                    _ => return Ok(Count::Infinite),
                }
                too_large |= product.bits() > MOST_BITS;
            }
            total += product;
        }
        Ok(if too_large || total.bits() > MOST_BITS {
            Count::TooLarge
        } else {
            Count::Finite(total)
        })
    }
}
