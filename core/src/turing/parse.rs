//! Reads `tm` and `lba` blocks.

use super::form::Form;
use super::move_text::TypedMove;
use super::program_text::Program;
use super::subroutine::{self, Subroutines};
use super::{TapeKind, Tm, TmBuilder};
use crate::notation::{Family, MachineText, Syntax};
use crate::{Budget, Error, Parsed, Result, StateId, Symbol, Warning};

pub(crate) const SYNTAX: Syntax = Syntax {
    family: Family::Turing,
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
        "wildcard",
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
        let mut program = Program::read(&mut text, &form, subroutines, budget)?;
        program.rename_markers(&mut text, &form);
        let blank = form
            .blank
            .clone()
            .unwrap_or_else(|| usual_blank(&mut text, &program));
        program.expand_wildcards(body, &mut text, &form, &blank, budget)?;
        let Program { moves, calls, idle } = program;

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
            value: machine.with_layout(text.layout()?),
            warnings: text.into_warnings(),
        })
    }
}

fn usual_blank(text: &mut MachineText, program: &Program) -> Symbol {
    let cells = || program.cells();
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
    let called = program
        .calls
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
