//! Tests of one count: for a power, a square and a prime.

use deltahat_core::Result;

use super::Exits;
use crate::turing::cell::{COUNTED, COUNTER, CROSSED, Cell, Content};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

const ALL_MARKS: u32 = CROSSED | COUNTER | COUNTED;

/// Divides the number of `cells` that are not crossed off by `base`, in one pass that keeps the
/// first of each group. It ends on the right: in `one` if there was just one, and else in `divided`
/// if they came out in whole groups.
fn divide(
    draft: &mut Draft,
    cells: &[Content],
    base: usize,
    one: State,
    divided: State,
    no: State,
) -> Result<State> {
    let mut groups = Vec::new();
    for remainder in 0..base {
        draft.check_size()?;
        groups.push(draft.reserve(Job::Group(remainder)));
    }
    let met_none = draft.reserve(Job::Met(0));
    let met_one = draft.reserve(Job::Met(1));
    let mut define = |this: State, keeps: bool, next: State, at_end: State| {
        let cells = cells.to_vec();
        draft.define(this, move |cell| match cell.is_fresh(&cells, CROSSED) {
            true if keeps => cell.right(next),
            true => cell.marked(CROSSED).right(next),
            false if cell.is_blank() => cell.stay(at_end),
            false => cell.right(this),
        });
    };
    define(met_none, true, met_one, no);
    define(met_one, false, groups[2 % base], one);
    for (remainder, &this) in groups.iter().enumerate() {
        let is_whole = remainder == 0;
        define(
            this,
            is_whole,
            groups[(remainder + 1) % base],
            if is_whole { divided } else { no },
        );
    }
    Ok(met_none)
}

/// Tests whether the number of `cells` is a power of `base`, which is at least 2.
pub fn power(draft: &mut Draft, cells: &[Content], base: usize, exits: Exits) -> Result<State> {
    let exits = exits.unmarked(draft, CROSSED);
    let again = draft.reserve(Job::Met(0));
    let divided = draft.unmark(0, again);
    let pass = divide(draft, cells, base, exits.yes, divided, exits.no)?;
    draft.forward(again, pass);
    Ok(again)
}

/// Tests whether the number of `cells` is `base` to the number of `exponent` cells.
pub fn exponential(
    draft: &mut Draft,
    cells: &[Content],
    base: usize,
    exponent: &[Content],
    exits: Exits,
) -> Result<State> {
    let exits = exits.unmarked(draft, ALL_MARKS);
    let again = draft.reserve(Job::Take);
    let divided = draft.unmark(0, again);
    let pass = divide(draft, cells, base, exits.no, divided, exits.no)?;
    let second = draft.leftover(cells, CROSSED, exits.no, exits.yes);
    let first = draft.take(cells, CROSSED, second, exits.no);
    let exactly_one = draft.unmark(0, first);
    let round = draft.take(exponent, COUNTED, pass, exactly_one);
    draft.forward(again, round);
    Ok(again)
}

/// Marks a cell of the counter as counted. If none is left, it enters `done` at the right end.
fn count_off(draft: &mut Draft, then: State, done: State) -> State {
    let back = draft.rewind(then);
    draft.state(Job::Take, move |this, cell: Cell| {
        if cell.is_blank() {
            cell.stay(done)
        } else if cell.marks & (COUNTER | COUNTED) == COUNTER {
            cell.marked(COUNTED).left(back)
        } else {
            cell.right(this)
        }
    })
}

/// Tests whether the number of `cells` is a square. With k in the counter, a round crosses off
/// 2k + 1, which takes k² to (k + 1)².
pub fn square(draft: &mut Draft, cells: &[Content], exits: Exits) -> State {
    let exits = exits.unmarked(draft, ALL_MARKS);
    let round = draft.reserve(Job::Take);
    let pair = draft.reserve(Job::Take);
    let lengthen = draft.take(cells, COUNTER, round, exits.no);
    let round_done = draft.unmark(COUNTED, lengthen);
    let second = draft.take(cells, CROSSED, pair, exits.no);
    let first = draft.take(cells, CROSSED, second, exits.no);
    let count = count_off(draft, first, round_done);
    draft.forward(pair, count);
    let odd_one = draft.take(cells, CROSSED, pair, exits.yes);
    draft.forward(round, odd_one);
    round
}

/// Tests whether the number of `cells` is prime, by crossing them off in groups as large as a
/// counter, which starts at 2.
pub fn prime(draft: &mut Draft, cells: &[Content], exits: Exits) -> State {
    let exits = exits.unmarked(draft, ALL_MARKS);
    let trial = draft.reserve(Job::Leftover);
    let group = draft.reserve(Job::Take);
    let lengthen = draft.take(cells, COUNTER, trial, exits.no);
    let next_divisor = draft.unmark(CROSSED | COUNTED, lengthen);
    let next_group = draft.unmark(COUNTED, group);
    let group_done = draft.leftover(cells, CROSSED, next_group, exits.no);
    let group_done = draft.unmark(0, group_done);
    let cross = draft.take(cells, CROSSED, group, next_divisor);
    let count = count_off(draft, cross, group_done);
    draft.forward(group, count);
    // Once the counter is the whole number, no smaller divisor was found.
    let try_counter = draft.leftover(cells, COUNTER, next_group, exits.yes);
    draft.forward(trial, try_counter);
    draft.take(cells, COUNTER, lengthen, exits.no)
}
