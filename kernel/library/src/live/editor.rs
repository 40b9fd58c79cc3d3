//! `edit(M)`: a machine to draw on. The drawing lives in the cell, as the text of a block, and the
//! front end writes that text. This side says what such a text means.

use deltahat_core::{Budget, Error, Limit, Result};
use deltahat_doc::{Doc, Text, Tone, code, name, text};
use deltahat_lang::outline::Outline;
use deltahat_lang::types::Type;
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Context, Kind, Output, Session, Value, takes, typed,
};
use serde_json::{Value as Json, json};

use super::{LiveDisplay, field, word_box};
use crate::machine::layout::{places, states_of, with_places};

/// The keywords of the blocks that can be drawn.
const KINDS: [&str; 7] = ["dfa", "nfa", "moore", "mealy", "pda", "tm", "lba"];
const MOST_STATES: usize = 100;
const LONGEST_SOURCE: usize = 100_000;

pub const EDIT: Builtin = Builtin {
    name: "edit",
    summary: "In JupyterLab, an editor in which a machine is drawn with the mouse or the \
              keyboard. The drawing is written into the cell as a block. For a blank sheet, give \
              dfa, nfa, moore, mealy, pda, tm or lba.",
    example: "dfa M { start p; accept q; p -> q : a }\nedit(M)",
    run: &typed(["M"], edit),
};

takes! {
    AMachineOrKind: Value = Type::new("a machine, or a kind such as dfa", can_be_drawn)
        .or_one_of(|| &KINDS),
    |argument| Ok(argument.value.clone())
}

fn can_be_drawn(value: &Value) -> bool {
    KINDS.contains(&value.kind().keyword)
}

fn edit(call: &Call, given: Arg<AMachineOrKind>) -> Result<Value> {
    if !can_be_drawn(&given) {
        return blank_sheet(call, &given.argument);
    }
    let called = match given.argument.variable() {
        Some(variable) => variable.to_owned(),
        None => unused_name(call.session(), given.kind()),
    };
    let drawing = Drawing::new(&given, &called, call.budget());
    let mut drawing = drawing.map_err(|error| given.argument.blame(error))?;
    drawing.controls["argument"] = given.argument.typed_text().into();
    let Drawing { doc, controls } = drawing;
    Ok(LiveDisplay { doc, controls }.into())
}

fn blank_sheet(call: &Call, given: &Argument) -> Result<Value> {
    let kind = call.library().block(&given.name());
    let kind = kind.ok_or_else(|| given.unexpected())?;
    let controls = json!({
        "kind": "editor",
        "keyword": kind.keyword,
        "name": unused_name(call.session(), kind),
        "argument": given.typed_text(),
    });
    let doc = Doc::of(text![
        "A blank sheet for ",
        kind.noun,
        ". Draw on it in JupyterLab, or type a ",
        code(kind.keyword),
        " block in its place."
    ]);
    Ok(LiveDisplay { doc, controls }.into())
}

fn unused_name(session: &Session, kind: &Kind) -> String {
    let mut candidate = kind.default_name.to_owned();
    let mut number = 1;
    while session.get(&candidate).is_some() {
        number += 1;
        candidate = format!("{}{number}", kind.default_name);
    }
    candidate
}

/// The output of `edit` for one machine.
struct Drawing {
    doc: Doc,
    controls: Json,
}

impl Drawing {
    fn new(machine: &Value, called: &str, budget: &Budget) -> Result<Self> {
        let too_large = || {
            Error::new("this machine is too large to edit by hand")
                .with_hint(format!("the editor takes up to {MOST_STATES} states"))
        };
        if states_of(machine).is_none_or(|states| states.len() > MOST_STATES) {
            return Err(too_large());
        }
        let placed = places(machine, budget)?.and_then(|places| with_places(machine, &places));
        let brief = budget.narrowed(Limit::Output, LONGEST_SOURCE);
        let source = placed.as_ref().unwrap_or(machine).source(called, &brief);
        let source = source.ok().flatten().ok_or_else(too_large)?;
        budget.tick()?;
        let doc = match word_box::displayed_diagram(machine) {
            Some(diagram) => Doc::of(diagram),
            None => deltahat_lang::show(machine, Some(called), budget)?,
        };
        let controls = json!({
            "kind": "editor",
            "keyword": machine.kind().keyword,
            "name": called,
            "argument": called,
            "source": source,
            "box": word_box::controls(machine, None, &doc, budget),
        });
        Ok(Self { doc, controls })
    }
}

/// What the cell would show if it were run with this block, and the block's warnings.
pub fn answer(context: &Context, request: &Json) -> Result<Json> {
    let block = field(request, "block")?;
    let (machine, remarks) = context.with_remarks(|| context.evaluate_typed(block));
    let machine = machine?;
    if !can_be_drawn(&machine) {
        return Err(Error::new(format!(
            "{} cannot be drawn",
            machine.description()
        )));
    }
    let drawing = Drawing::new(&machine, field(request, "name")?, context.budget())?;
    let output = Output {
        doc: drawing.doc,
        diagram: word_box::displayed_diagram(&machine),
        controls: Some(drawing.controls),
        ..Output::default()
    };
    let warnings = remarks.iter().map(|(_, remark)| Text::plain(remark));
    Ok(json!({
        "bundle": output.bundle(context.canvas())?,
        "warnings": warnings.collect::<Json>(),
    }))
}

/// The block of an unfinished drawing is an error, so the `edit` after it is never reached. This
/// opens that editor all the same.
pub fn rescue(outline: &Outline, line: usize) -> Option<Output> {
    let text = outline.text();
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    let mut statements = outline.statements.iter();
    let failed = statements.find(|statement| {
        let lines = line_of(statement.span.start)..=line_of(statement.span.end);
        lines.contains(&line) && !statement.blocks.is_empty()
    })?;
    let called = failed.binds.as_deref()?;
    let (kind, _) = failed.blocks.first()?;
    let mut later_calls = statements.flat_map(|statement| &statement.calls);
    let is_edited = later_calls.any(|(function, arguments)| {
        function == "edit" && matches!(&arguments[..], [only] if text[only.clone()] == *called)
    });
    if !is_edited || !KINDS.contains(&kind.keyword) {
        return None;
    }
    let mut doc = Doc::new();
    doc.callout(
        Tone::Muted,
        text!["The drawing of ", name(called), " is unfinished."],
    );
    let controls = json!({
        "kind": "editor",
        "keyword": kind.keyword,
        "name": called,
        "argument": called,
        "unfinished": true,
    });
    Some(Output {
        doc,
        controls: Some(controls),
        ..Output::default()
    })
}
