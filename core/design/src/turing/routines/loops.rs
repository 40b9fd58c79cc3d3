//! Doing something a number of times that the tape gives: the routines for outputs and products.

use std::collections::BTreeMap;

use deltahat_core::Result;

use super::binary;
use super::counting::{self, Total};
use crate::turing::cell::{CROSSED, Content, FIRST_LOOP, Marks};
use crate::turing::draft::{Draft, State, too_large};
use crate::turing::plan::Job;

/// A natural number that depends on the cells of the input.
#[derive(Clone)]
pub enum Amount {
    /// The total over the divisor, or zero if that is negative.
    Linear(Total, i64),
    Remainder(Total, i64),
    Sum(Vec<Amount>),
    Product(Box<Amount>, Box<Amount>),
    /// The first if the total is positive, and else the second.
    Choice(Total, Box<Amount>, Box<Amount>),
}

#[derive(Clone)]
pub enum Step {
    /// Writes at the right end.
    Write(Vec<Content>),
    /// Writes a word for each cell of a part.
    Copy {
        images: Vec<(Content, Vec<Content>)>,
        reversed: bool,
    },
    Repeat(Amount, Vec<Step>),
    /// Writes a number in binary, with these for 0 and 1.
    Numeral(Amount, [Content; 2]),
    /// Adds one to the number that is being written.
    CountUp,
    /// Crosses off one of these cells, or leaves for this state at the right end.
    Cross(Vec<Content>, State),
}

/// Loops lie at most this deep, as each level doubles the markers.
const LAST_LOOP: Marks = FIRST_LOOP << 3;

/// `mark` is the first that no loop round these steps uses.
pub fn steps(draft: &mut Draft, all: &[Step], mark: Marks, mut then: State) -> Result<State> {
    if mark > LAST_LOOP << 1 {
        return Err(too_large());
    }
    for step in all.iter().rev() {
        draft.check_size()?;
        then = match step {
            Step::Write(word) => draft.append(word, then)?,
            Step::Copy { images, reversed } => copy(draft, images, *reversed, mark, then)?,
            Step::Repeat(amount, body) => repeat(draft, amount, body, mark, then)?,
            Step::Numeral(amount, digits) => {
                let close = binary::close(draft, *digits, then);
                let count = repeat(draft, amount, &[Step::CountUp], mark, close)?;
                draft.append(&[Content::Digit(false)], count)?
            }
            Step::CountUp => binary::count_up(draft, then)?,
            Step::Cross(cells, missing) => draft.take(cells, CROSSED, then, *missing),
        };
    }
    Ok(then)
}

fn times(
    draft: &mut Draft,
    count: i64,
    body: &[Step],
    mark: Marks,
    mut then: State,
) -> Result<State> {
    for _ in 0..count {
        then = steps(draft, body, mark, then)?;
    }
    Ok(then)
}

fn copy(
    draft: &mut Draft,
    images: &[(Content, Vec<Content>)],
    reversed: bool,
    mark: Marks,
    then: State,
) -> Result<State> {
    // A reversal ends at the left, where an eraser can begin at once.
    let done = match reversed && draft.erasers.contains(&then) {
        true => then,
        false => draft.unmark(mark, then),
    };
    let seek = draft.reserve(if reversed { Job::TakeLast } else { Job::Take });
    let start = if reversed { draft.on_last(seek) } else { seek };
    let mut writers = BTreeMap::new();
    for (content, image) in images.iter().filter(|(_, image)| !image.is_empty()) {
        writers.insert(*content, draft.append(image, start)?);
    }
    draft.define(seek, move |cell| match writers.get(&cell.content) {
        Some(&writer) if cell.marks & mark == 0 => cell.marked(mark).right(writer),
        _ if cell.is_blank() && reversed => cell.right(done),
        _ if cell.is_blank() => cell.stay(done),
        _ if reversed => cell.left(seek),
        _ => cell.right(seek),
    });
    Ok(start)
}

fn repeat(
    draft: &mut Draft,
    amount: &Amount,
    body: &[Step],
    mark: Marks,
    mut then: State,
) -> Result<State> {
    match amount {
        Amount::Linear(total, divisor) => linear(draft, total, *divisor, body, mark, then),
        Amount::Remainder(total, modulus) => remainder(draft, total, *modulus, body, mark, then),
        Amount::Sum(terms) => {
            for term in terms.iter().rev() {
                then = repeat(draft, term, body, mark, then)?;
            }
            Ok(then)
        }
        Amount::Product(outer, inner) => {
            let body = [Step::Repeat((**inner).clone(), body.to_vec())];
            repeat(draft, outer, &body, mark, then)
        }
        Amount::Choice(total, positive, otherwise) => {
            let positive = repeat(draft, positive, body, mark, then)?;
            let otherwise = repeat(draft, otherwise, body, mark, then)?;
            counting::cancel(draft, total, mark, |draft, sum| {
                Ok(draft.unmark(mark, if sum > 0 { positive } else { otherwise }))
            })
        }
    }
}

/// Marks the cells that add to the total one by one, and runs the body for each whole divisor that
/// they make up. What is subtracted is cancelled first.
fn linear(
    draft: &mut Draft,
    total: &Total,
    divisor: i64,
    body: &[Step],
    mark: Marks,
    then: State,
) -> Result<State> {
    if total.weights.is_empty() {
        return times(draft, total.constant / divisor, body, mark, then);
    }
    let done = draft.unmark(mark, then);
    let mut seekers = Vec::new();
    for _ in 0..divisor {
        draft.check_size()?;
        seekers.push(draft.reserve(Job::Take));
    }
    let mut payers = BTreeMap::new();
    let mut pay = |draft: &mut Draft, owed: i64| -> Result<State> {
        if let Some(&known) = payers.get(&owed) {
            return Ok(known);
        }
        let seeker = seekers[(owed % divisor) as usize];
        let payer = times(draft, owed / divisor, body, mark << 1, seeker)?;
        payers.insert(owed, payer);
        Ok(payer)
    };
    for (in_hand, &this) in (0..).zip(&seekers) {
        let mut onward = BTreeMap::new();
        for &(_, weight) in total.weights.iter().filter(|(_, weight)| *weight > 0) {
            let payer = pay(draft, in_hand + weight)?;
            onward.insert(weight, draft.rewind(payer));
        }
        let total = total.clone();
        draft.define(this, move |cell| {
            match onward.get(&total.weight(cell, mark)) {
                Some(&next) => cell.marked(mark).left(next),
                None if cell.is_blank() => cell.stay(done),
                None => cell.right(this),
            }
        });
    }
    if !subtracts(total) {
        return pay(draft, total.constant);
    }
    counting::cancel(draft, total, mark, |draft, sum| {
        if sum <= 0 {
            return Ok(done);
        }
        let payer = pay(draft, sum)?;
        Ok(draft.unmark(0, payer))
    })
}

pub fn subtracts(total: &Total) -> bool {
    total.constant < 0 || total.weights.iter().any(|(_, weight)| *weight < 0)
}

fn remainder(
    draft: &mut Draft,
    total: &Total,
    modulus: i64,
    body: &[Step],
    mark: Marks,
    then: State,
) -> Result<State> {
    let mut counters = Vec::new();
    for remainder in 0..modulus {
        draft.check_size()?;
        counters.push(draft.reserve(Job::Remainder(remainder)));
    }
    let mut finish = then;
    for (remainder, &this) in (0..).zip(&counters) {
        if remainder > 0 {
            finish = steps(draft, body, mark, finish)?;
        }
        let back = draft.rewind(finish);
        let total = total.clone();
        let counters = counters.clone();
        draft.define(this, move |cell| match cell.is_blank() {
            true => cell.left(back),
            false => cell
                .right(counters[(remainder + total.weight(cell, 0)).rem_euclid(modulus) as usize]),
        });
    }
    Ok(counters[total.constant.rem_euclid(modulus) as usize])
}
