//! `explore(A, B)`: two languages, an operation on them, and its result.

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::{Class, Error, ErrorKind, Result};
use deltahat_doc::{Doc, Text, Tone, code, name, plural, text};
use deltahat_lang::live::message;
use deltahat_lang::types::{AFlag, ALanguage, AName};
use deltahat_lang::{Arg, Argument, Builtin, Call, Context, Value, options, scan, show, typed};
use serde_json::{Value as Json, json};

use super::operations::{self, Operation};
use super::venn::{self, Circle};
use super::{LiveDisplay, as_html, field, word_box};
use crate::machine::layout::states_of;

/// A larger machine can be neither read in its pane nor laid out between two keystrokes.
const MOST_STATES_DRAWN: usize = 30;
const LETTERS: [&str; 2] = ["A", "B"];

pub const EXPLORE: Builtin = Builtin {
    name: "explore",
    summary: "The workbench for closure properties: two languages, the result of an operation, \
              and their Venn diagram. In JupyterLab, the operation and the operands can be \
              changed, and a typed word runs in all three.",
    example: "explore(/a(a+b)*/, /(a+b)*b/, operation=intersection)",
    run: &typed(["A", "B"], explore),
};

pub const EXPLORE_ONE: Builtin = Builtin {
    name: "explore",
    summary: "The workbench, opened on an operation that takes one language.",
    example: "explore(/ab*/, operation=reverse, minimal=true)",
    run: &typed(["A"], explore_one),
};

options! {
    struct Opening {
        /// the function to start with, such as concat; by default union, or complement for one
        /// language
        operation: AName,
        /// shows the minimal DFA of the result; false unless given
        minimal: AFlag,
    }
}

fn explore(
    call: &Call,
    left: Arg<ALanguage>,
    right: Arg<ALanguage>,
    how: Opening,
) -> Result<Value> {
    open(call, [&left.argument, &right.argument], &how, "union")
}

fn explore_one(call: &Call, language: Arg<ALanguage>, how: Opening) -> Result<Value> {
    open(call, [&language.argument; 2], &how, "complement")
}

fn open(call: &Call, given: [&Argument; 2], how: &Opening, usual: &str) -> Result<Value> {
    let operation = match how.operation.given() {
        Some(chosen) => operations::find(call.library(), chosen)
            .map_err(|error| chosen.argument.blame(error))?,
        None => operations::find(call.library(), usual)?,
    };
    let minimal = how.minimal.or(false);
    let typed = [expression(call, given[0])?, expression(call, given[1])?];
    let bench = call.quietly(|| -> Result<Bench> {
        let left = Pane::operand(call, 0, &typed[0], given[0].value.clone())?;
        let right = Pane::operand(call, 1, &typed[1], given[1].value.clone())?;
        Bench::new(call, [left, right], operation, minimal)
    })?;
    let menu = operations::all(call.library()).map(|each| {
        let formula = each.code(LETTERS[0], LETTERS[1]);
        json!([each.function, format!("{}: {formula}", each.title)])
    });
    let controls = json!({
        "kind": "workbench",
        "operations": menu.collect::<Json>(),
        "operation": operation.function,
        "operands": typed,
        "minimal": minimal,
    });
    let doc = call.quietly(|| bench.picture(call))?;
    Ok(LiveDisplay { doc, controls }.into())
}

/// One line of cell text for an argument: as it was typed if possible.
fn expression(call: &Call, given: &Argument) -> Result<String> {
    // A name that belongs to a function or a loop will be gone by the time that anyone types.
    let is_lasting = |typed: &&str| {
        let mut names = typed.split(|c| !scan::is_name_part(c));
        names.all(|word| !call.is_local(word))
    };
    if let Some(typed) = given.typed_text().filter(is_lasting) {
        return Ok(typed.to_owned());
    }
    let source = given
        .value
        .source(given.value.default_name(), call.budget())?;
    let Some(source) = source else {
        let error = given.error("the workbench needs a name for this language");
        return Err(error.with_hint("bind it first, as in A = …"));
    };
    let lines: Vec<&str> = source.lines().map(str::trim).collect();
    Ok(lines.join("; ").replacen("{; ", "{ ", 1))
}

/// An operand or the result.
struct Pane {
    title: Text,
    /// Cell text that gives `value`.
    code: String,
    value: Value,
    remarks: Vec<(Tone, Text)>,
}

impl Pane {
    /// A regular language that is not an automaton takes part as its minimal DFA, so that there
    /// is a construction to see.
    fn operand(context: &Context, index: usize, typed: &str, value: Value) -> Result<Self> {
        let mut pane = Self {
            title: titled(LETTERS[index], typed),
            code: typed.to_owned(),
            value,
            remarks: Vec::new(),
        };
        let is_automaton = pane.value.is::<Dfa>() || pane.value.is::<Nfa>();
        if !is_automaton && pane.value.is_language_of(Class::Regular) {
            pane.minimize(context)?;
        }
        Ok(pane)
    }

    fn minimize(&mut self, context: &Context) -> Result<()> {
        let arguments = [self.value.clone()];
        self.value = context.without_remarks(|| context.invoke("minimize", &arguments))?;
        self.code = format!("minimize({})", self.code);
        Ok(())
    }

    fn body(&self, context: &Context) -> Result<Doc> {
        let states = states_of(&self.value).map(|states| states.len());
        let drawn = match states {
            Some(count) if count <= MOST_STATES_DRAWN => word_box::displayed_diagram(&self.value),
            _ => None,
        };
        let mut doc = match (drawn, states) {
            (Some(diagram), _) => Doc::of(diagram),
            (None, Some(_)) => Doc::of(Text::from("Too large to draw here.")),
            (None, None) => show(&self.value, None, context.budget())?,
        };
        if let Some(count) = states {
            let noun = self.value.kind().noun.replacen('a', "A", 1);
            let size = format!("{noun} with {}.", plural(count, "state"));
            doc.callout(Tone::Muted, size);
        }
        for (tone, remark) in &self.remarks {
            doc.callout(*tone, remark.clone());
        }
        Ok(doc)
    }

    fn reply(&self, context: &Context) -> Result<Json> {
        let body = self.body(context)?;
        let is_machine = states_of(&self.value).is_some();
        let stored = is_machine.then(|| word_box::stored_whole(&self.value, context.budget()));
        let mut controls = stored
            .flatten()
            .unwrap_or_else(|| word_box::by_expression(&self.code));
        controls["picture"] = word_box::picture(&self.value, &body).into();
        Ok(json!({ "html": as_html(&body, context)?, "box": controls }))
    }
}

/// `A = …`, unless the operand is called A or is too long for a heading.
fn titled(letter: &str, typed: &str) -> Text {
    const LONGEST: usize = 50;
    if typed == letter || typed.chars().count() > LONGEST {
        name(letter)
    } else {
        text![name(letter), " = ", code(typed)]
    }
}

struct Bench {
    operands: [Pane; 2],
    operation: &'static Operation,
    result: Pane,
}

impl Bench {
    fn new(
        context: &Context,
        operands: [Pane; 2],
        operation: &'static Operation,
        minimal: bool,
    ) -> Result<Self> {
        let used = operands.iter().take(operation.operands());
        let arguments: Vec<Value> = used.map(|pane| pane.value.clone()).collect();
        let build = || context.for_display(|| context.invoke(operation.function, &arguments));
        let (value, remarks) = context.with_remarks(build);
        let formula = operation.code(LETTERS[0], LETTERS[1]);
        let mut result = Pane {
            title: text![operation.title, ": ", code(formula)],
            code: operation.code(&operands[0].code, &operands[1].code),
            value: value?,
            remarks,
        };
        if minimal && result.value.is_language_of(Class::Regular) {
            result.minimize(context)?;
            result.title.push(", minimal");
        } else if minimal {
            let remark = "It is shown as built: only a language that is known to be regular has \
                          a minimal DFA.";
            result.remarks.push((Tone::Muted, remark.into()));
        }
        Ok(Self {
            operands,
            operation,
            result,
        })
    }

    /// Compares the two operands, or else the one operand and the result.
    fn venn(&self, context: &Context) -> Result<Doc> {
        let language = |pane: &Pane| pane.value.language(&Default::default());
        let (title, second) = match self.operation.operands() {
            2 => (name(LETTERS[1]), &self.operands[1]),
            _ => (code(self.operation.code(LETTERS[0], "")), &self.result),
        };
        let circles = [
            Circle {
                name: name(LETTERS[0]),
                language: language(&self.operands[0])?,
            },
            Circle {
                name: title,
                language: language(second)?,
            },
        ];
        venn::show(&circles, language(&self.result)?.as_ref(), context.budget())
    }

    /// What stands for the workbench where nothing can be typed.
    fn picture(&self, context: &Context) -> Result<Doc> {
        let column = |pane: &Pane| -> Result<Doc> {
            let mut doc = Doc::new();
            doc.step(pane.title.clone()).append(pane.body(context)?);
            Ok(doc)
        };
        let used = self.operands.iter().take(self.operation.operands());
        let mut words = Doc::new();
        words.step("Sample words").append(self.venn(context)?);
        let mut doc = Doc::new();
        doc.columns(used.map(column).collect::<Result<Vec<_>>>()?);
        doc.columns([column(&self.result)?, words]);
        Ok(doc)
    }
}

/// The panes for what is now in the fields. A fault in one part leaves the others on show.
pub fn answer(context: &Context, request: &Json) -> Result<Json> {
    let operation = operations::find(context.library(), field(request, "operation")?)?;
    let left = typed_operand(context, 0, &request["operands"][0]);
    let right = match operation.operands() {
        2 => typed_operand(context, 1, &request["operands"][1]),
        _ => typed_operand(context, 1, &request["operands"][0]),
    };
    let mut panes = Vec::new();
    for operand in [&left, &right].into_iter().take(operation.operands()) {
        let pane = operand.as_ref().map_err(Error::clone);
        panes.push(part(pane.and_then(|pane| pane.reply(context)))?);
    }
    let mut reply = json!({ "operands": panes });
    let (Ok(left), Ok(right)) = (left, right) else {
        return Ok(reply);
    };
    match Bench::new(
        context,
        [left, right],
        operation,
        request["minimal"] == true,
    ) {
        Ok(bench) => {
            reply["code"] = bench.result.code.as_str().into();
            reply["result"] = part(bench.result.reply(context))?;
            let venn = bench.venn(context).and_then(|doc| as_html(&doc, context));
            reply["venn"] = part(venn.map(|html| json!({ "html": html })))?;
        }
        Err(error) => reply["result"] = part(Err(error))?,
    }
    Ok(reply)
}

/// A part of the reply, or the message that stands in its place.
fn part(made: Result<Json>) -> Result<Json> {
    match made {
        Err(error) if error.kind != ErrorKind::Interrupted => {
            Ok(json!({ "message": message(&error) }))
        }
        other => other,
    }
}

fn typed_operand(context: &Context, index: usize, operand: &Json) -> Result<Pane> {
    let typed = field(operand, "text")?.trim();
    if typed.is_empty() {
        return Err(Error::new(
            "type a regular expression, a description or a name",
        ));
    }
    let (read, mut remarks) = context.with_remarks(|| language(context, typed));
    // The text that the cell gave is never a bare regex, even once its names are forgotten.
    let may_be_regex = operand["edited"] == true && could_be_bare_regex(context, typed);
    let (written, value) = match read {
        Err(error) if may_be_regex && error.kind == ErrorKind::Invalid => {
            let regex = format!("/{typed}/");
            let (read, own) = context.with_remarks(|| language(context, &regex));
            remarks = own;
            remarks.push((Tone::Muted, text!["Read as ", code(regex.as_str()), "."]));
            (regex, read?)
        }
        read => (without_comment(typed).to_owned(), read?),
    };
    let mut pane = Pane::operand(context, index, &written, value)?;
    pane.remarks = remarks;
    Ok(pane)
}

fn language(context: &Context, typed: &str) -> Result<Value> {
    let value = context.evaluate_typed(typed)?;
    match value.class() {
        Some(_) => Ok(value),
        None => Err(Error::new(format!(
            "{} is not a language",
            value.description()
        ))),
    }
}

/// A comment would swallow whatever is written after the operand.
fn without_comment(typed: &str) -> &str {
    let mut ends = typed.match_indices("//").map(|(at, _)| at);
    let is_comment = |&at: &usize| {
        // A space put there is seen only if it is outside every quotation.
        let probe = format!("{} {}", &typed[..at], &typed[at..]);
        scan::unquoted(&probe).any(|(place, _)| place == at)
    };
    typed[..ends.find(is_comment).unwrap_or(typed.len())].trim_end()
}

/// Whether `typed` has nothing that marks it as an attempt at a name, a call or a description.
fn could_be_bare_regex(context: &Context, typed: &str) -> bool {
    let is_foreign = |c: char| c.is_ascii_uppercase() || "/{}\"&~_=".contains(c);
    let is_known = |word: &str| {
        let is_function = context.library().overloads(word).next().is_some();
        word.chars().count() > 2 && (is_function || context.session().get(word).is_some())
    };
    !typed.contains(is_foreign) && !typed.split(|c| !scan::is_name_part(c)).any(is_known)
}
