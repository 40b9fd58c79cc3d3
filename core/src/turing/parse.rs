//! Reads `tm` and `lba` blocks.

use std::mem;

use super::builder::MOST_HEADS;
use super::move_text::{CellText, MoveReader, TypedMove};
use super::subroutine::{self, Call, Subroutines};
use super::{TapeKind, Tm, TmBuilder};
use crate::notation::{Cursor, Directive, MachineText, Syntax, Target};
use crate::{Budget, Error, Limit, Parsed, Result, StateId, Symbol, Warning};

pub(crate) const SYNTAX: Syntax = Syntax {
    directives: &[
        "blank",
        "reject states",
        "reject state",
        "reject",
        "tape alphabet",
        "symbols",
        "tapes",
        "tape",
        "heads",
        "tracks",
    ],
    state_columns: &[],
    braces_name_states: true,
    example: "q0 -> q1 : a / x, R",
};

/// What the blank may be when it is not declared, in order of preference.
const USUAL_BLANKS: [&str; 5] = ["_", "□", "␣", "⊔", "B"];
/// What other books write for it.
const OTHER_BLANKS: [&str; 9] = ["Δ", "∆", "△", "◻", "☐", "▢", "♭", "β", "blank"];

impl Tm {
    /// Reads the body of a `tm` block that calls no other machine.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Tm>> {
        let none = |span| Err(Error::new("there is no machine to call here").at(span));
        Self::parse_with(body, TapeKind::TwoWay, &none, budget)
    }

    /// Reads a body whose tape is of `kind` unless it says otherwise ([`TapeKind::Bounded`] for an
    /// `lba` block), and in which `p -> q : call M` copies in the machine that `subroutines` gives.
    pub fn parse_with(
        body: &str,
        kind: TapeKind,
        subroutines: Subroutines,
        budget: &Budget,
    ) -> Result<Parsed<Tm>> {
        let mut text = MachineText::read(body, &SYNTAX, budget)?;
        let form = Form::read(&mut text, kind)?;
        let reader = MoveReader {
            heads: form.tapes.max(form.heads),
            tracks: form.tracks,
        };
        let mut moves = Vec::new();
        let mut calls = Vec::new();
        let mut idle = Vec::new();
        for value in &form.symbols {
            idle.extend(value.set(|cursor| reader.cell(cursor))?);
        }
        for typed in mem::take(&mut text.moves) {
            budget.check(Limit::Rules, moves.len())?;
            if let Some(call) = Call::read(&typed, &mut text.states, subroutines)? {
                calls.push(call);
            } else if matches!(typed.target, Target::Nothing) {
                idle.extend(reader.scanned(typed.label)?.into_iter().flatten());
            } else {
                moves.extend(reader.read(&typed, &mut text.states, budget)?);
            }
        }
        let blank = form
            .blank
            .clone()
            .unwrap_or_else(|| usual_blank(&mut text, &moves, &idle, &calls));

        let mut builder = TmBuilder::new(blank);
        if form.tapes > 1 {
            builder.tapes(form.tapes);
        } else {
            builder.heads(form.heads);
        }
        builder
            .tracks(form.tracks)
            .tape_kind(form.kind)
            .start(text.start);
        for state in (0..text.states.len()).map(StateId::new) {
            builder.fresh_state(text.states.name(state));
        }
        for &state in &text.accepting {
            builder.accept(state);
        }
        for &state in &form.rejecting {
            builder.reject(state);
        }
        if let Some(alphabet) = &text.alphabet {
            builder.alphabet(alphabet.clone());
        }
        for cell in &idle {
            let symbol = builder.stacked(cell);
            builder.tape_symbol(symbol);
        }
        for TypedMove {
            from,
            to,
            actions,
            span,
        } in &moves
        {
            let named = actions.iter().map(|(read, write, shift)| {
                (builder.stacked(read), builder.stacked(write), *shift)
            });
            let named: Vec<_> = named.collect();
            builder
                .add(*from, *to, named, budget)
                .map_err(|error| error.at(span.clone()))?;
        }
        subroutine::copy_in(&calls, &mut builder, budget)?;
        let machine = builder
            .build(budget)
            .map_err(|error| error.at(0..body.len()))?;
        if let Some(unused) = moves.iter().find(|typed| machine.is_halting(typed.from)) {
            let state = machine.states().get(unused.from);
            let message = format!(
                "The machine halts as soon as it enters {state}, so its moves from there are \
                 never made."
            );
            text.warnings
                .push(Warning::new(message, Some(unused.span.clone())));
        }
        Ok(Parsed {
            value: machine,
            warnings: text.into_warnings(),
        })
    }
}

/// What the directives of a block say.
struct Form<'a> {
    blank: Option<Symbol>,
    rejecting: Vec<StateId>,
    symbols: Vec<Cursor<'a>>,
    kind: TapeKind,
    tapes: usize,
    heads: usize,
    tracks: usize,
}

impl<'a> Form<'a> {
    fn read(text: &mut MachineText<'a>, kind: TapeKind) -> Result<Self> {
        let mut form = Form {
            blank: None,
            rejecting: Vec::new(),
            symbols: Vec::new(),
            kind,
            tapes: 1,
            heads: 1,
            tracks: 1,
        };
        let directives = mem::take(&mut text.directives);
        let mut given = Vec::new();
        for Directive {
            keyword,
            mut value,
            whole,
        } in directives.iter().copied()
        {
            if given.contains(&keyword) {
                return Err(whole
                    .error(format!("`{keyword}` is given twice"))
                    .with_hint("keep one of them"));
            }
            match keyword {
                "blank" => {
                    form.blank = Some(value.symbol()?);
                    value.finish()?;
                }
                "tape" if kind == TapeKind::Bounded => {
                    return Err(whole
                        .error("the tape of an LBA is its input")
                        .with_hint("use a `tm` block"));
                }
                "tape" => form.kind = tape_kind(value)?,
                "tapes" => form.tapes = count(value)?,
                "heads" => form.heads = count(value)?,
                "tracks" => form.tracks = count(value)?,
                "symbols" | "tape alphabet" => {
                    form.symbols.push(value);
                    continue;
                }
                _ => {
                    let states = value
                        .list(Cursor::state)
                        .ok()
                        .filter(|_| !value.rest().starts_with('{'));
                    for name in states
                        .filter(|_| !value.is_nothing())
                        .map_or_else(|| value.set(Cursor::state), Ok)?
                    {
                        form.rejecting.push(text.states.id(&name)?);
                    }
                    continue;
                }
            }
            given.push(keyword);
            if form.tapes > 1 && form.heads > 1 && form.heads != form.tapes {
                return Err(whole.error("several tapes have one head each").with_hint(
                    "give `tapes n` alone, or `heads n` alone for n heads on one tape",
                ));
            }
        }
        Ok(form)
    }
}

fn count(value: Cursor) -> Result<usize> {
    let count = value
        .rest()
        .parse()
        .ok()
        .filter(|count| (1..=MOST_HEADS).contains(count));
    count.ok_or_else(|| value.expected(&format!("a number from 1 to {MOST_HEADS}")))
}

fn tape_kind(mut value: Cursor) -> Result<TapeKind> {
    let mut says = |phrases: &[&str]| phrases.iter().any(|phrase| value.eat_keyword(phrase));
    let kind = if says(&["two-way", "two way"]) {
        TapeKind::TwoWay
    } else if !says(&["one-way", "one way", "semi-infinite"]) {
        return Err(value.expected("`two-way`, `one-way` or `one-way strict`"));
    } else if says(&["strict"]) {
        TapeKind::OneWayStrict
    } else {
        TapeKind::OneWay
    };
    value.finish()?;
    Ok(kind)
}

fn usual_blank(
    text: &mut MachineText,
    moves: &[TypedMove],
    idle: &[CellText],
    calls: &[Call],
) -> Symbol {
    let cells = || {
        moves
            .iter()
            .flat_map(|typed| &typed.actions)
            .flat_map(|(read, write, _)| [read, write])
            .chain(idle)
    };
    let is_input = |symbol: &Symbol| {
        text.alphabet
            .as_ref()
            .is_some_and(|input| input.contains(symbol))
    };
    let candidates = || {
        USUAL_BLANKS
            .into_iter()
            .map(Symbol::new)
            .filter(|symbol| !is_input(symbol))
    };
    let used: Vec<Symbol> = candidates()
        .filter(|symbol| cells().any(|cell| cell.contains(symbol)))
        .collect();
    let called = calls
        .first()
        .map(|call| call.machine.symbol(call.machine.blank).clone());
    let blank = used
        .first()
        .cloned()
        .or(called)
        .or_else(|| candidates().next())
        .unwrap_or_else(|| "blank".into());
    // B is an everyday symbol, but a second of the others is surely meant as a blank too.
    if let Some(other) = used.get(1).filter(|other| other.as_str() != "B") {
        let message = format!(
            "The blank is {blank}, so {other} is an ordinary symbol. Write every blank the same \
             way."
        );
        text.warnings.push(Warning::new(message, None));
    }
    let is_meant = |symbol: &Symbol| {
        *symbol != blank && !is_input(symbol) && cells().any(|cell| cell.contains(symbol))
    };
    if let Some(other) = OTHER_BLANKS
        .into_iter()
        .map(Symbol::new)
        .find(is_meant)
        .filter(|_| used.is_empty())
    {
        let message = format!(
            "The blank is {blank}, which no move mentions. If {other} is meant, add `blank \
             {other}`."
        );
        text.warnings.push(Warning::new(message, None));
    }
    blank
}
