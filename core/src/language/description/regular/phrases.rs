//! A situation of a description's automaton, in words: where it is in the pattern, and what each
//! tracker holds.

use super::automaton::Place;
use super::plan::{Case, Segment};
use super::tracker::{Cell, FAILED, Gauge, Quantity};
use crate::StateId;
use crate::language::description::syntax::{Form, Letter};

/// A longer repetition is written with an exponent.
const LONGEST_SPELLED: u64 = 6;

/// The first `len` letters of `unit` repeated.
fn repetition(unit: &[Letter], len: u64, form: &Form) -> String {
    let unit_len = unit.len().max(1) as u64;
    let whole = len / unit_len;
    if len <= LONGEST_SPELLED || whole <= 1 {
        let letters: Vec<Letter> = unit.iter().copied().cycle().take(len as usize).collect();
        return form.word(&letters).text();
    }
    if unit.len() == 1 {
        return format!("{}^{whole}", form.word(unit));
    }
    let begun = &unit[..(len % unit_len) as usize];
    format!("({})^{whole} {}", form.word(unit), form.word(begun).text())
}

/// The part of the pattern that comes before `place`.
pub fn read_so_far(place: &Place, case: &Case, form: &Form) -> String {
    let spell = |unit: &[Letter], len: u64| repetition(unit, len, form);
    let mut parts = Vec::new();
    for (at, segment) in case.segments.iter().enumerate().take(place.segment + 1) {
        let offset = (at == place.segment).then_some(place.offset as u64);
        match segment {
            Segment::Word(_, name) => parts.push(name.clone()),
            Segment::Piece { .. } => {}
            Segment::Fixed(unit, times) => {
                parts.push(spell(unit, offset.unwrap_or(times * unit.len() as u64)))
            }
            Segment::Loop { unit, .. } if unit.is_empty() => {}
            Segment::Loop {
                unit,
                times,
                variable,
                first,
            } => {
                let turn = spell(unit, times * unit.len() as u64);
                let base = if turn.chars().count() == 1 {
                    turn
                } else {
                    format!("({turn})")
                };
                parts.push(match (form.numbers[*variable].as_str(), first) {
                    ("", _) => format!("{base}*"),
                    (name, 0) if name.len() == 1 => format!("{base}^{name}"),
                    (name, 0) => format!("{base}^({name})"),
                    (name, first) => format!("{base}^({name}-{first})"),
                });
                parts.push(spell(unit, offset.unwrap_or(0)));
            }
        }
    }
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        "ε".to_owned()
    } else {
        parts.join(" ")
    }
}

/// The facts that a cell holds, each as its name and its value.
pub fn say(gauge: &Gauge, [value, extra]: Cell, form: &Form) -> Vec<(String, String)> {
    let name = &gauge.tracker.name;
    let word = |letters: &[Letter]| form.word(letters).to_string();
    let threshold = gauge.tracker.threshold;
    let period = gauge.tracker.period;
    let number = |what: String, value: u64| match value {
        _ if threshold == 0 => (format!("{what} mod {period}"), value.to_string()),
        _ if value < threshold => (what, value.to_string()),
        _ if period == 1 => (what, format!("{threshold} or more")),
        _ => (what, format!("{value}, {}, …", value + period)),
    };
    let answer = |what: String, holds: bool| (what, if holds { "yes" } else { "no" }.to_owned());
    match &gauge.tracker.quantity {
        Quantity::Exponent => vec![number(name.clone(), value)],
        Quantity::Length => vec![number(format!("|{name}|"), value)],
        Quantity::Count(part) => {
            let count = match (threshold, period) {
                (1, 1) => answer(format!("{name} contains {}", word(part)), value == 1),
                _ => number(format!("count({name}, {})", word(part)), value),
            };
            let begun = (
                format!("start of {} just read", word(part)),
                word(&part[..extra as usize]),
            );
            if gauge.is_settled(value) {
                vec![count]
            } else {
                vec![count, begun]
            }
        }
        Quantity::Value {
            base,
            backwards: false,
        } => vec![number(format!("value({name}, {base})"), value)],
        Quantity::Value {
            base,
            backwards: true,
        } => {
            vec![
                number(format!("value({name} backwards, {base})"), value),
                number(format!("{base}^|{name}|"), extra),
            ]
        }
        Quantity::Starts(part) if value == FAILED || value == part.len() as u64 => {
            vec![answer(
                format!("{name} starts with {}", word(part)),
                value != FAILED,
            )]
        }
        Quantity::Starts(part) => {
            vec![(
                format!("{name} starts with {}", word(part)),
                format!("{} so far", word(&part[..value as usize])),
            )]
        }
        Quantity::Ends(part) => {
            vec![(
                format!("start of {} that ends {name}", word(part)),
                word(&part[..value as usize]),
            )]
        }
        Quantity::Over(letters) => {
            let symbols: crate::Alphabet = form.word(letters).iter().cloned().collect();
            vec![answer(format!("{name} is over {symbols}"), value == 1)]
        }
        Quantity::Member {
            language,
            backwards,
        } => {
            let state = gauge
                .dfa
                .as_ref()
                .filter(|_| value != FAILED)
                .map(|dfa| dfa.states().peek(StateId::new(value as usize)));
            let what = format!(
                "state of {}{}",
                form.languages[*language].text,
                if *backwards { " reversed" } else { "" }
            );
            vec![(
                format!("{what} after {name}"),
                state.unwrap_or_else(|| "stuck".to_owned()),
            )]
        }
        Quantity::Found { search, .. } => {
            let what = format!(
                "state of the automaton for quantifier {} after {name}",
                search + 1
            );
            vec![(
                what,
                if value == FAILED {
                    "stuck".to_owned()
                } else {
                    value.to_string()
                },
            )]
        }
        Quantity::Position { at, only } => {
            vec![say_position(gauge, *at, *only, [value, extra], form)]
        }
    }
}

fn say_position(
    gauge: &Gauge,
    at: i64,
    only: Option<Letter>,
    [value, read]: Cell,
    form: &Form,
) -> (String, String) {
    let name = &gauge.tracker.name;
    let letter =
        |code: u64| (code > 0).then(|| form.word(&[only.unwrap_or(code as Letter - 1)]).text());
    let others = only.map(|only| form.word(&[only]));
    if at > 0 {
        let what = format!("{name}[{at}]");
        return match letter(value) {
            _ if read < at as u64 => (what, format!("not reached, {read} read")),
            Some(letter) => (what, letter),
            None => (what, format!("not {}", others.unwrap_or_default())),
        };
    }
    let base = gauge.window.0;
    let codes = (0..at.unsigned_abs() as u32)
        .rev()
        .map(|back| value / base.pow(back) % base);
    let last: Vec<String> = codes
        .map(|code| letter(code).unwrap_or_else(|| "·".to_owned()))
        .collect();
    let count = if at == -1 {
        "symbol".to_owned()
    } else {
        format!("{} symbols", -at)
    };
    let dot = others.map_or("none yet".to_owned(), |only| format!("not {only}"));
    (
        format!("last {count} of {name} (· is {dot})"),
        last.join(" "),
    )
}
