//! The input alphabet of a machine that declares none. It is a guess, so an operand's alphabet
//! widens it, and an answer that may rest on it says so.

use std::collections::HashSet;
use std::sync::Arc;

use deltahat_core::turing::{LEFT_END, RIGHT_END, TapeKind, Tm};
use deltahat_core::{Alphabet, Result, Symbol, SymbolId};
use deltahat_doc::{Text, name, text};
use deltahat_lang::{Arg, Argument, Call, Context, Value};

use crate::machine::view::abridged_set;
use crate::parameters::ATuringMachine;

/// What becomes of a guess.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// It bears on one answer.
    Question,
    /// It becomes the declared alphabet of a new machine, which will not mention the guess again.
    Construction,
}

/// A machine that stands for its language, [`settled`] beside the `others`; `None` if there is no
/// guess to settle.
pub fn among_languages(
    machine: &Arc<Tm>,
    given: &Argument,
    others: &[&Value],
    context: &Context,
) -> Result<Option<Value>> {
    if machine.declares_alphabet() {
        return Ok(None);
    }
    let mut beside = Alphabet::default();
    for other in others {
        if let Ok(language) = other.language(machine.alphabet()) {
            beside = beside.union(language.alphabet());
        }
    }
    let machine = settled(context, machine, &called(given), &beside, Purpose::Question)?;
    Ok(Some(Value::shared(machine)))
}

/// An argument that is a machine, [`settled`].
pub fn operand(
    call: &Call,
    machine: &Arg<ATuringMachine>,
    beside: &Alphabet,
    purpose: Purpose,
) -> Result<Arc<Tm>> {
    settled(call, machine, &called(&machine.argument), beside, purpose)
}

fn called(argument: &Argument) -> Text {
    argument
        .variable()
        .map_or_else(|| "The machine".into(), name)
}

/// `machine` as it is taken among words over `beside`.
pub fn settled(
    context: &Context,
    machine: &Arc<Tm>,
    called: &Text,
    beside: &Alphabet,
    purpose: Purpose,
) -> Result<Arc<Tm>> {
    if machine.declares_alphabet() {
        return Ok(machine.clone());
    }
    let guess = machine.alphabet();
    let input = guess.union(
        &beside
            .symbols()
            .iter()
            .filter(|symbol| !is_reserved(machine, symbol))
            .cloned()
            .collect(),
    );
    let remark = text![
        called,
        " has no alphabet line, so its input alphabet is taken to be ",
        abridged_set(input.symbols().iter().map(Text::from)),
        "."
    ];
    if input != *guess {
        context.warn(remark);
        return Ok(Arc::new(machine.with_alphabet(input, context.budget())?));
    }
    let doubtful = read_and_written(machine);
    if purpose == Purpose::Construction
        && doubtful
            .iter()
            .any(|&id| !guess.contains(machine.symbol(id)))
    {
        context.warn(remark);
    } else if !doubtful.is_empty() && beside != guess {
        context.note(remark);
    }
    Ok(machine.clone())
}

/// Remarks on a symbol of `word` that the guess lacks.
pub fn remark_on_word(call: &Call, machine: &Tm, word: &[Symbol]) {
    let outside = || {
        word.iter()
            .filter(|symbol| !machine.alphabet().contains(symbol) && !is_reserved(machine, symbol))
    };
    if machine.declares_alphabet() {
        return;
    }
    if let Some(unknown) = outside().find(|symbol| !machine.admits(symbol)) {
        call.warn(text![
            "No move mentions ",
            unknown,
            ". If it is an input symbol, say so with an alphabet line."
        ]);
    } else if let Some(marker) = outside().next() {
        call.note(text![
            "There is no alphabet line, so ",
            marker,
            " is let in as input, though it may be a marker."
        ]);
    }
}

fn is_reserved(machine: &Tm, symbol: &Symbol) -> bool {
    symbol == machine.symbol(machine.blank())
        || (machine.tape_kind() == TapeKind::Bounded
            && matches!(symbol.as_str(), LEFT_END | RIGHT_END))
}

/// The symbols that could be input or markers: those both read on the first tape and written there
/// over another.
fn read_and_written(machine: &Tm) -> HashSet<SymbolId> {
    let heads = if machine.tapes() == 1 {
        machine.heads()
    } else {
        1
    };
    let actions = || {
        machine
            .transitions()
            .iter()
            .flat_map(|transition| &transition.actions[..heads])
    };
    let written: HashSet<SymbolId> = actions()
        .filter(|a| a.read != a.write)
        .map(|action| action.write)
        .collect();
    let is_plain = |id: SymbolId| {
        (1..machine.tracks())
            .all(|track| machine.on_track(id, track) == machine.symbol(machine.blank()))
    };
    actions()
        .map(|action| action.read)
        .filter(|&id| written.contains(&id) && id != machine.blank() && is_plain(id))
        .collect()
}
