//! The box under a machine, in which a word runs as it is typed.

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::turing::Tm;
use deltahat_core::{Budget, Error, Limit, Result};
use deltahat_doc::{Block, Diagram, Doc, Stepper, Text, Tone, math, name, strong, text};
use deltahat_lang::{Context, Outcome, Value};
use serde_json::{Value as Json, json};

use super::{as_html, field};
use crate::finite::as_displayed;
use crate::finite::view::Automaton;
use crate::machine::layout::states_of;

/// An output stores the text of a machine up to this size. A larger one is run by its name.
const LONGEST_SOURCE: usize = 20_000;
/// A longer path is shown by its two ends.
const LONGEST_PATH: usize = 24;

/// The box for `value`, if it is a machine.
pub fn controls(value: &Value, name: Option<&str>, doc: &Doc, budget: &Budget) -> Option<Json> {
    states_of(value)?;
    let mut controls = stored_whole(value, budget).or_else(|| name.map(by_expression))?;
    controls["picture"] = picture(value, doc).into();
    Some(controls)
}

/// A box that holds its machine, and so does not care what has been bound or forgotten since.
pub fn stored_whole(machine: &Value, budget: &Budget) -> Option<Json> {
    let brief = budget.narrowed(Limit::Output, LONGEST_SOURCE);
    let source = machine.source(machine.default_name(), &brief).ok()??;
    let mut controls = json!({ "kind": "box", "machine": source });
    if let Some(dfa) = machine.get::<Dfa>() {
        controls["automaton"] = table(as_displayed(dfa).ok()?.as_ref());
    } else if let Some(nfa) = machine.get::<Nfa>() {
        controls["automaton"] = table(as_displayed(nfa).ok()?.as_ref());
    }
    Some(controls)
}

/// A box that runs whatever `expression` gives at the time.
pub fn by_expression(expression: &str) -> Json {
    json!({ "kind": "box", "machine": expression, "by_name": true })
}

/// A finite automaton in a form that a page can run with no kernel.
fn table<M: Automaton>(machine: &M) -> Json {
    let names = machine.names();
    let states: Vec<String> = names.ids().map(|state| names.peek(state)).collect();
    let symbols = machine.symbols().symbols().iter();
    let moves = machine.moves().map(|edge| {
        let symbol = edge.symbol.map(|symbol| symbol.index());
        json!([edge.from.index(), symbol, edge.to.index()])
    });
    json!({
        "deterministic": M::DETERMINISTIC,
        "states": states,
        "symbols": symbols.map(|symbol| symbol.as_str()).collect::<Json>(),
        "start": machine.initial().index(),
        "finals": machine.finals().map(|state| state.index()).collect::<Json>(),
        // As text, since a notebook gives each number of a list a line of its own.
        "moves": moves.collect::<Json>().to_string(),
    })
}

/// The diagram of a machine, under the names that its display and its runs use.
pub fn displayed_diagram(value: &Value) -> Option<Diagram> {
    if let Some(dfa) = value.get::<Dfa>() {
        return diagram_of(&Value::shared(as_displayed(dfa).ok()?));
    }
    if let Some(nfa) = value.get::<Nfa>() {
        return diagram_of(&Value::shared(as_displayed(nfa).ok()?));
    }
    diagram_of(value)
}

fn diagram_of(value: &Value) -> Option<Diagram> {
    match value {
        Value::Object(object) => object.diagram(),
        _ => None,
    }
}

/// The description by which a page finds the machine's diagram: it is the last that has it.
pub fn picture(machine: &Value, doc: &Doc) -> Option<String> {
    let own = displayed_diagram(machine)?;
    let shown = doc.diagrams();
    let place = shown.iter().rposition(|other| is_same_graph(other, &own))?;
    let description = &shown[place].description;
    let mut later = shown[place + 1..].iter();
    let is_last = later.all(|other| other.description != *description);
    is_last.then(|| description.clone())
}

fn is_same_graph(one: &Diagram, other: &Diagram) -> bool {
    let labels = |diagram: &Diagram| -> Vec<String> {
        let nodes = diagram.nodes.iter();
        nodes.map(|node| node.label.plain()).collect()
    };
    let ends = |diagram: &Diagram| -> std::collections::BTreeSet<(usize, usize)> {
        let links = diagram.edges.iter();
        links.map(|link| (link.from, link.to)).collect()
    };
    labels(one) == labels(other) && ends(one) == ends(other)
}

/// The run of a word: the verdict and path as HTML, and the parts of the diagram to light.
pub fn answer(context: &Context, request: &Json) -> Result<Json> {
    let typed = field(request, "machine")?;
    let machine = context.without_remarks(|| context.evaluate_typed(typed))?;
    let word = Value::from(field(request, "word")?);
    let (run, remarks) = context.with_remarks(|| {
        if states_of(&machine).is_some() {
            run(context, &machine, word)
        } else {
            membership(context, &machine, word)
        }
    });
    let (mut doc, mut reply) = run?;
    for (tone, remark) in remarks {
        doc.callout(tone, remark);
    }
    reply["html"] = as_html(&doc, context)?.into();
    Ok(reply)
}

fn verdict_line(label: &str, proved: Option<bool>, reason: &Text) -> Doc {
    let tone = match proved {
        Some(true) => Tone::Good,
        Some(false) => Tone::Bad,
        None => Tone::Warning,
    };
    let mut doc = Doc::new();
    doc.callout(tone, text![strong(format!("{label}.")), " ", reason]);
    doc
}

/// For a language that has no states to follow.
fn membership(context: &Context, language: &Value, word: Value) -> Result<(Doc, Json)> {
    let found = context.invoke("member", &[word, language.clone()])?;
    let judgement = found
        .judgement()
        .ok_or_else(|| Error::new("this has no words to test"))?;
    let proved = judgement.verdict.proved();
    let doc = match proved {
        Some(true) => verdict_line("Accepted", proved, &"It is in the language.".into()),
        Some(false) => verdict_line("Rejected", proved, &"It is not in the language.".into()),
        None => verdict_line("Unknown", proved, &judgement.reason),
    };
    Ok((doc, json!({ "nodes": [], "edges": [], "current": [] })))
}

fn run(context: &Context, machine: &Value, word: Value) -> Result<(Doc, Json)> {
    let mut options = Vec::new();
    if machine.is::<Tm>() {
        options.push(("view", Value::from("stepper")));
    }
    let arguments = [machine.clone(), word];
    let traced = context.for_display(|| context.invoke_with("trace", &arguments, &options))?;
    let outcome = traced
        .get::<Outcome>()
        .ok_or_else(|| Error::new("this machine cannot be run here"))?;
    let mut doc = verdict_line(outcome.label, outcome.verdict.proved(), &outcome.reason);
    let no_run = Stepper::default();
    let stepper = stepper_in(&outcome.trace).unwrap_or(&no_run);
    // A trace keeps only the start of a long run.
    let is_whole = stepper.frames.len() > outcome.steps;
    let last = stepper.frames.last().filter(|_| is_whole);
    if let Some(path) = path(machine, stepper, is_whole) {
        doc.paragraph(path);
    }
    if let Some(last) = last {
        doc.columns(last.strips.iter().cloned().map(Doc::of));
    }
    let frames = || stepper.frames.iter();
    let ends = |&index: &usize| {
        let link = stepper.diagram.as_ref()?.edges.get(index)?;
        Some((link.from, link.to))
    };
    let lit = json!({
        "nodes": frames().flat_map(|frame| &frame.nodes).collect::<Vec<_>>(),
        "edges": frames().flat_map(|frame| &frame.links).filter_map(ends).collect::<Vec<_>>(),
        "current": last.map_or(&[][..], |frame| &frame.nodes),
    });
    Ok((doc, lit))
}

fn stepper_in(trace: &Doc) -> Option<&Stepper> {
    let mut blocks = trace.all_blocks().into_iter();
    blocks.find_map(|block| match block {
        Block::Stepper(stepper) => Some(stepper),
        _ => None,
    })
}

/// The states that a run passes through, as `p → q → r`.
fn path(machine: &Value, stepper: &Stepper, is_whole: bool) -> Option<Text> {
    let labels: Vec<Text> = match &stepper.diagram {
        Some(diagram) => diagram
            .nodes
            .iter()
            .map(|node| node.label.clone())
            .collect(),
        // A frame of a machine that is too large to draw may name no states.
        None if stepper.frames.first()?.nodes.is_empty() => return None,
        None => {
            let states = states_of(machine)?;
            states.ids().map(|state| name(states.peek(state))).collect()
        }
    };
    let place = |nodes: &[usize]| match nodes {
        [only] if !machine.is::<Nfa>() => labels.get(*only).cloned().unwrap_or_default(),
        _ => deltahat_doc::set(nodes.iter().filter_map(|&node| labels.get(node).cloned())),
    };
    let frames = stepper.frames.iter();
    let mut places: Vec<Text> = frames.map(|frame| place(&frame.nodes)).collect();
    if !is_whole {
        places.truncate(LONGEST_PATH);
        places.push(math("…"));
    } else if places.len() > LONGEST_PATH {
        let middle = LONGEST_PATH / 2..places.len() - LONGEST_PATH / 2;
        places.splice(middle, [math("…")]);
    }
    Some(Text::join(places, math(" → ")))
}
