//! The quintuples and quadruples of a Turing machine, whose fields books put in several orders.

use std::collections::HashSet;

use super::drafts::{Draft, DraftTarget, Effect};
use super::syntax::{ACCEPT, ALPHABET, HALTING, START, STATES};
use super::vocabulary::{tokens, words};
use super::{Cursor, Directive};
use crate::{Error, Result, Span};

/// The fields of one move. The first two are the state and the symbol that is read.
pub(super) type Tuple<'a> = Vec<Cursor<'a>>;

/// Which field is which. In a quadruple one field is the symbol to write or the direction.
#[derive(Clone, Copy, PartialEq)]
struct Order {
    next: usize,
    write: usize,
    shift: usize,
}

impl Order {
    /// Every order for tuples of `len` fields.
    fn all(len: usize) -> Vec<Order> {
        let mut orders = Vec::new();
        for next in 2..len {
            for write in (2..len).filter(|&write| write != next) {
                let shift = (2..len).find(|&shift| shift != next && shift != write);
                orders.push(Order {
                    next,
                    write,
                    shift: shift.unwrap_or(write),
                });
            }
        }
        orders
    }

    fn is_quadruple(self) -> bool {
        self.write == self.shift
    }

    fn effect<'a>(self, tuple: &Tuple<'a>) -> Effect<'a> {
        let write = Some(tuple[self.write]);
        let shift = Some(tuple[self.shift]);
        if !self.is_quadruple() {
            return Effect { write, shift };
        }
        let moves = is_left_or_right(tuple[self.shift].rest());
        Effect {
            write: write.filter(|_| !moves),
            shift: shift.filter(|_| moves),
        }
    }

    /// The line that asks for this order.
    fn heading(self) -> String {
        let len = if self.is_quadruple() { 4 } else { 5 };
        let mut names = ["state", "read", "", "", ""];
        names[self.next] = "next";
        names[self.shift] = "move";
        names[self.write] = if self.is_quadruple() {
            "action"
        } else {
            "write"
        };
        format!("({})", names[..len].join(", "))
    }

    /// The order that a line such as `(state, read, write, move, next)` names.
    fn named(heading: &Tuple) -> Option<Order> {
        let says = |field: usize, known: &[&str]| {
            let text = heading[field].rest().to_lowercase();
            words(&text).any(|word| known.contains(&word))
        };
        let fits = |order: &Order| {
            let is_action = order.is_quadruple() && says(order.write, &["action"]);
            let writes = says(order.write, &["write", "written", "print", "symbol"]);
            let shifts = says(order.shift, &["move", "direction", "shift"]);
            says(order.next, &["next", "state"]) && (is_action || (writes && shifts))
        };
        let is_heading = says(0, &["state"]) && says(1, &["read", "symbol", "input", "scanned"]);
        let orders = Order::all(heading.len());
        orders.into_iter().find(|order| is_heading && fits(order))
    }
}

pub(super) fn is_heading(fields: &Tuple) -> bool {
    fields.len() >= 4 && Order::named(fields).is_some()
}

fn is_left_or_right(text: &str) -> bool {
    matches!(text, "L" | "R" | "←" | "→" | "left" | "right")
}

fn is_direction(text: &str) -> bool {
    let text = text.to_lowercase();
    is_left_or_right(&text) || matches!(text.as_str(), "l" | "r" | "s" | "n" | "stay" | "-")
}

/// The names that are surely states, and those that are surely symbols. One may be both.
struct Evidence<'t> {
    states: HashSet<&'t str>,
    symbols: HashSet<&'t str>,
}

impl<'t> Evidence<'t> {
    fn new(tuples: &[Tuple<'t>], directives: &[Directive<'t>], others: &'t [Draft]) -> Self {
        let mut states: HashSet<&str> = tuples.iter().map(|tuple| tuple[0].rest()).collect();
        let mut symbols: HashSet<&str> = tuples.iter().map(|tuple| tuple[1].rest()).collect();
        states.extend(others.iter().map(|draft| draft.from.text.as_str()));
        for Directive { keyword, value, .. } in directives {
            let common = [&START[..], &ACCEPT, &STATES, &[HALTING]].concat();
            if common.contains(keyword) || keyword.starts_with("reject") {
                states.extend(tokens(value.rest()));
            } else if ALPHABET.contains(keyword)
                || matches!(*keyword, "blank" | "symbols" | "tape alphabet")
            {
                symbols.extend(tokens(value.rest()));
            }
        }
        Self { states, symbols }
    }

    fn allows(&self, order: Order, tuple: &Tuple) -> bool {
        let only_state = |name| self.states.contains(name) && !self.symbols.contains(name);
        let only_symbol = |name| self.symbols.contains(name) && !self.states.contains(name);
        let effect = order.effect(tuple);
        !only_symbol(tuple[order.next].rest())
            && effect.write.is_none_or(|write| !only_state(write.rest()))
            && effect.shift.is_none_or(|shift| is_direction(shift.rest()))
    }
}

fn span(tuple: &Tuple) -> Span {
    tuple[0].span().start..tuple[tuple.len() - 1].span().end
}

/// The one order that all the tuples allow.
fn infer(tuples: &[Tuple], evidence: &Evidence) -> Result<Order> {
    let mut orders = Order::all(tuples[0].len());
    for tuple in tuples {
        let example = orders[0].heading();
        orders.retain(|&order| evidence.allows(order, tuple));
        if orders.is_empty() {
            let message = "no order of the fields fits both this move and the others";
            return Err(Error::new(message).at(span(tuple)).with_hint(format!(
                "check its state, its symbols and its direction (L, R or S), or name the fields \
                 in a line above the moves: {example}"
            )));
        }
    }
    let first = orders[0];
    let differs = |other: &&Order| {
        let fields = |order: Order| [order.next, order.write, order.shift];
        let texts = |tuple: &Tuple, order| fields(order).map(|at| tuple[at].rest().to_owned());
        (tuples.iter()).any(|tuple| texts(tuple, first) != texts(tuple, **other))
    };
    match orders.iter().find(differs) {
        None => Ok(first),
        Some(other) => Err(
            Error::new("the fields of these moves can be read in two orders")
                .at(span(&tuples[0]))
                .with_hint(format!(
                    "say which in a line above them: {} or {}",
                    first.heading(),
                    other.heading()
                )),
        ),
    }
}

/// The moves of `tuples`, of which the first may name the fields.
pub(super) fn drafts<'a>(
    tuples: &[Tuple<'a>],
    directives: &[Directive<'a>],
    others: &[Draft<'a>],
) -> Result<Vec<Draft<'a>>> {
    let Some(first) = tuples.first() else {
        return Ok(Vec::new());
    };
    if let Some(odd) = tuples.iter().find(|tuple| tuple.len() != first.len()) {
        let message = format!(
            "this move has {} fields, but the first has {}",
            odd.len(),
            first.len()
        );
        let error = Error::new(message).at(span(odd));
        return Err(error.with_hint("write every move with the same fields"));
    }
    let (order, tuples) = match Order::named(first) {
        Some(order) => (order, &tuples[1..]),
        None => {
            let evidence = Evidence::new(tuples, directives, others);
            (infer(tuples, &evidence)?, tuples)
        }
    };
    let draft = |tuple: &Tuple<'a>| {
        Ok(Draft {
            from: tuple[0].whole(Cursor::state)?,
            label: tuple[1],
            to: DraftTarget::Arrow(tuple[order.next].whole(Cursor::state)?),
            effect: Some(order.effect(tuple)),
            span: span(tuple),
        })
    };
    tuples.iter().map(draft).collect()
}
