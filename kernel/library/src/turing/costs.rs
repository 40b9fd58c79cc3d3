//! The time and space that the runs of a Turing machine take.

use std::sync::Arc;

use deltahat_core::turing::{Ending, RunOptions, Tm};
use deltahat_core::{Error, Limit, Result, Word};
use deltahat_doc::{Doc, Table, Text, math, name, text};
use deltahat_lang::types::{ACount, ALanguage, Type};
use deltahat_lang::{Arg, Call, Value, options, takes};

use super::alphabet::{Purpose, settled};
use super::machines::{ModestSteps, Runner};
use super::view::picture;

const LONGEST_PLOTTED: usize = 200;

takes! {
    pub OneOrMoreMachines: Vec<Arc<Tm>> =
        Type::new("a Turing machine or a list of them", |value| {
            value.is::<Tm>() || super::is_tm_list(value)
        }),
    |given| Ok(super::machines_in(&given.value))
}

options! {
    pub struct Inputs {
        /// the words to try; by default all words
        inputs: ALanguage,
    }
}

/// The worst time and space for each length, where there is an input and every run ends.
fn worst_costs(
    call: &Call,
    machine: &Arc<Tm>,
    called: &Text,
    longest: usize,
    options: &Inputs,
    runner: &Runner,
) -> Result<Vec<Option<(usize, usize)>>> {
    let inputs = options
        .inputs
        .given()
        .map(|inputs| inputs.value.language(machine.alphabet()))
        .transpose()?;
    let beside = inputs
        .as_ref()
        .map(|inputs| inputs.alphabet().clone())
        .unwrap_or_default();
    let machine = &settled(call, machine, called, &beside, Purpose::Question)?;
    let words: Box<dyn Iterator<Item = Word>> = match inputs {
        Some(inputs) => Box::new(inputs.words(longest, call.budget())?.into_iter()),
        None => {
            let count = machine.alphabet().len().saturating_pow(longest as u32);
            let hint = "plot shorter inputs, or choose some: inputs={ a^n b^n | n >= 0 }";
            call.budget()
                .check(Limit::Words, count)
                .map_err(|error| error.with_hint(hint))?;
            Box::new(machine.alphabet().words(longest))
        }
    };
    let mut costs = vec![None; longest + 1];
    let mut endless = Vec::new();
    for word in words {
        if endless.contains(&word.len()) {
            continue;
        }
        let run = runner.run(
            call,
            machine,
            &word,
            RunOptions::modest(machine, word.len()),
        )?;
        if run.ending() == Ending::Foreign {
            let error = Error::new(format!(
                "{word} is not over the input alphabet of {}",
                called.plain()
            ));
            return Err(error.with_hint("choose other inputs, or widen its `alphabet` line"));
        }
        let (time, space) = costs[word.len()].unwrap_or_default();
        costs[word.len()] = Some((run.steps().max(time), run.last().space().max(space)));
        if run.loops() || run.verdict().bound().is_some() {
            if endless.is_empty() {
                call.warn(text![
                    called,
                    " was not seen to halt on ",
                    &word,
                    ". Lengths with such a word are left out."
                ]);
            }
            costs[word.len()] = None;
            endless.push(word.len());
        }
    }
    if !machine.is_deterministic() {
        call.note(text![
            called,
            " is measured on a shortest accepting branch, or else on one that got furthest."
        ]);
    }
    Ok(costs)
}

pub fn time_and_space(
    call: &Call,
    machines: Arg<OneOrMoreMachines>,
    length: Arg<ACount>,
    options: Inputs,
    bound: ModestSteps,
) -> Result<Value> {
    let longest = *length;
    let runner = Runner::new(bound.steps);
    if longest > LONGEST_PLOTTED {
        return Err(length.error(format!(
            "the plot goes up to length {LONGEST_PLOTTED} at most"
        )));
    }
    let labels = match machines.value().members() {
        Some(_) => super::labels(&machines.argument).iter().map(name).collect(),
        None => vec![machines.label()],
    };
    let mut times = Vec::new();
    let mut spaces = Vec::new();
    let mut head = vec![math("n")];
    for (machine, called) in machines.iter().zip(labels) {
        let costs = worst_costs(call, machine, &called, longest, &options, &runner)?;
        head.extend(["T(n)", "S(n)"].map(|measure| text![math(measure), " of ", &called]));
        times.push((
            called.clone(),
            costs
                .iter()
                .map(|cost| cost.map(|(time, _)| time))
                .collect::<Vec<_>>(),
        ));
        spaces.push((
            called,
            costs
                .iter()
                .map(|cost| cost.map(|(_, space)| space))
                .collect::<Vec<_>>(),
        ));
    }
    let mut table = Table::new(head).with_row_heads();
    for n in (0..=longest).filter(|&n| times.iter().any(|(_, values)| values[n].is_some())) {
        let values = times
            .iter()
            .zip(&spaces)
            .flat_map(|((_, time), (_, space))| [time[n], space[n]]);
        table.row(
            [n.into()]
                .into_iter()
                .chain(values.map(|value| value.map_or(math("–"), Text::from))),
        );
    }
    let mut doc = Doc::new();
    doc.columns(
        [("T(n), steps", &times), ("S(n), cells", &spaces)]
            .map(|(title, all)| Doc::of(picture::plot(title, all))),
    );
    doc.fold("The figures", Doc::of(table));
    Ok(doc.into())
}
