//! Binary numbers, with the highest digit first. `digits` are the cells for 0 and for 1.

use std::collections::BTreeMap;

use deltahat_core::Result;

use crate::turing::cell::{Cell, Content};
use crate::turing::draft::{ACCEPT, Draft, State};
use crate::turing::plan::Job;

/// Takes one off, from the last digit. It enters `done` on the digit where the borrowing stops. If
/// the number was zero, it enters `was_zero` on the cell before it.
fn decrement(draft: &mut Draft, [zero, one]: [Content; 2], done: State, was_zero: State) -> State {
    draft.state(Job::Decrement, move |this, cell| match cell.content {
        digit if digit == zero => cell.holding(one).left(this),
        digit if digit == one => cell.holding(zero).stay(done),
        _ => cell.stay(was_zero),
    })
}

/// Counts the number down, and writes a `tally` at the right end each time.
pub fn to_unary(
    draft: &mut Draft,
    digits: [Content; 2],
    tally: Content,
    then: State,
) -> Result<State> {
    let find = draft.reserve(Job::ToNumber);
    let start = draft.on_last(find);
    let write = draft.append(&[tally], start)?;
    let back = draft.rewind(then);
    let take_one = decrement(draft, digits, write, back);
    draft.define(find, move |cell| {
        match digits.contains(&cell.content) || cell.is_blank() {
            true => cell.stay(take_one),
            false => cell.left(find),
        }
    });
    Ok(start)
}

/// Adds one to the number at the right end. It cannot grow to the left, so when 11 has become 00
/// its first digit is set, and another 0 is written after it.
pub fn count_up(draft: &mut Draft, then: State) -> Result<State> {
    let back = draft.rewind(then);
    let lengthen = draft.append(&[Content::Digit(false)], then)?;
    let overflow = draft.state(Job::Overflow, move |_, cell| match cell.content {
        Content::Digit(_) => cell.holding(Content::Digit(true)).right(lengthen),
        _ => cell.stay(lengthen),
    });
    let add = draft.state(Job::Increment, move |this, cell| match cell.content {
        Content::Digit(true) => cell.holding(Content::Digit(false)).left(this),
        Content::Digit(false) => cell.holding(Content::Digit(true)).left(back),
        _ => cell.right(overflow),
    });
    Ok(draft.on_last(add))
}

/// Turns the number that was counted up into output.
pub fn close(draft: &mut Draft, digits: [Content; 2], then: State) -> State {
    let closed = move |cell: Cell| match cell.content {
        Content::Digit(digit) => cell.holding(digits[usize::from(digit)]),
        _ => cell,
    };
    draft.sweep(Job::Unmark, closed, then)
}

/// Erases leading zeros, and halts.
fn strip(draft: &mut Draft, [zero, _]: [Content; 2]) -> State {
    draft.state(Job::Strip, move |this, cell| match cell.content {
        Content::Blank => cell.holding(zero).stay(ACCEPT),
        digit if digit == zero => Cell::BLANK.right(this),
        _ => cell.stay(ACCEPT),
    })
}

/// Turns n, alone on the tape, into `factor` · n + `constant`, which must not be negative.
pub fn affine(
    draft: &mut Draft,
    digits: [Content; 2],
    factor: i64,
    constant: i64,
) -> Result<State> {
    let finish = if constant < 0 {
        strip(draft, digits)
    } else {
        ACCEPT
    };
    let mut states = BTreeMap::new();
    if factor == 1 {
        states.insert(0, draft.rewind(finish));
    }
    let mut carries = Vec::new();
    let mut waiting = vec![constant];
    while let Some(carry) = waiting.pop() {
        draft.check_size()?;
        states.entry(carry).or_insert_with(|| {
            carries.push(carry);
            waiting.extend([carry.div_euclid(2), (carry + factor).div_euclid(2)]);
            draft.reserve(Job::Digit(carry))
        });
    }
    for carry in carries {
        let this = states[&carry];
        let states = states.clone();
        draft.define(this, move |cell| {
            if cell.is_blank() && carry <= 0 {
                return cell.right(finish);
            }
            let sum = carry + if cell.content == digits[1] { factor } else { 0 };
            cell.holding(digits[sum.rem_euclid(2) as usize])
                .left(states[&sum.div_euclid(2)])
        });
    }
    Ok(draft.on_last(states[&constant]))
}

/// Divides the number that is alone on the tape by 2, so many times, and rounds down.
pub fn halve(draft: &mut Draft, digits: [Content; 2], times: usize) -> State {
    let finish = strip(draft, digits);
    let mut next = draft.rewind(finish);
    for _ in 0..times {
        next = draft.state(Job::Trim, move |_, cell| match cell.is_blank() {
            true => cell.stay(finish),
            false => Cell::BLANK.left(next),
        });
    }
    draft.on_last(next)
}

/// Turns m, a separator and n into m + n, or into m − n if that is not negative.
pub fn transfer(draft: &mut Draft, digits: [Content; 2], adds: bool) -> State {
    let [zero, one] = digits;
    let finish = if adds { ACCEPT } else { strip(draft, digits) };
    let back = draft.rewind(finish);
    let erase = draft.state(Job::Erase, move |this, cell| {
        match digits.contains(&cell.content) {
            true => Cell::BLANK.left(this),
            false => Cell::BLANK.left(back),
        }
    });
    let erase_second = draft.on_last(erase);
    let round = draft.reserve(Job::ToEnd);
    let change_first = match adds {
        true => draft.state(Job::Increment, move |this, cell| {
            match cell.content == one {
                true => cell.holding(zero).left(this),
                false => cell.holding(one).right(round),
            }
        }),
        false => decrement(draft, digits, round, ACCEPT),
    };
    let to_first = draft.state(Job::ToNumber, move |this, cell| {
        match digits.contains(&cell.content) {
            true => cell.left(this),
            false => cell.left(change_first),
        }
    });
    let take_one = decrement(draft, digits, to_first, erase_second);
    let start = draft.on_last(take_one);
    draft.forward(round, start);
    start
}
