//! Languages in set-builder notation.

use std::sync::Arc;

use deltahat_core::language::Description;
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Budget, Error, ErrorKind, Language, Limit, Result, Span};
use deltahat_doc::{Doc, name};
use deltahat_lang::scan::{Braces, classify_braces};
use deltahat_lang::types::{ACount, AWord, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, TypedWord,
    Value, takes, typed,
};

use super::view::description as view;
use super::{is_quick, kinds, nesting, operand_source, questions};
use crate::turing::alphabet::{Purpose, settled};

takes! {
    ADescription: Arc<Described> = Type::new("a set-builder language", Value::is::<Described>),
    Argument::get
}

pub const TOPIC: Topic = Topic {
    title: "Set-builder languages",
    blocks: &[&kinds::LANGUAGE],
    builtins: &[
        Builtin {
            name: "to_dfa",
            summary: "The minimal DFA of a finite-state description. `explain` says what each \
                      state remembers.",
            example: "explain to_dfa({ w in {0,1}* | value(w, 2) % 3 == 0 })",
            run: &typed(["L"], to_dfa),
        },
        Builtin {
            name: "member",
            summary: "`w in L`, with the values of the variables that give w, or the condition \
                      that fails.",
            example: "\"aabb\" in { a^n b^n | n >= 1 }",
            run: &typed(["w", "L"], member),
        },
        Builtin {
            name: "run",
            summary: "Whether a word fits a description, and with which values of the variables.",
            example: "run({ w w^R | w in {a,b}* }, \"abba\")",
            run: &typed(["L", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "As `run`, with whether each condition holds.",
            example: "trace({ a^i b^j | i > j, j >= 1 }, \"abb\")",
            run: &typed(["L", "w"], trace),
        },
        Builtin {
            name: "words",
            summary: "The words up to length n, spelled out from the pattern.",
            example: "words({ a^n b^n c^n | n >= 0 }, 12)",
            run: &typed(["L", "n"], words),
        },
    ],
};

pub struct Described {
    description: Arc<Description>,
    /// The languages that it names, in order, as they were when it was read.
    references: References,
    pub(super) nesting: usize,
    pub(super) is_quick: bool,
}

impl Described {
    pub fn shared(&self) -> Arc<Description> {
        self.description.clone()
    }

    pub fn references(&self) -> &[(Span, Value)] {
        &self.references
    }

    pub fn description(&self) -> &Description {
        &self.description
    }
}

impl Object for Described {
    fn kind(&self) -> &'static Kind {
        &kinds::LANGUAGE
    }

    fn noun(&self) -> &'static str {
        kinds::noun_for(self.description.class())
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        view::show(
            view::formula(&self.description),
            name,
            self.description.as_ref(),
            self.is_quick,
            budget,
        )
    }

    /// Names are replaced by what they stood for, so that it reads back anywhere.
    fn source(&self, _: &str, budget: &Budget) -> Result<Option<String>> {
        let Some(body) = with_sources(&self.description.to_string(), &self.references, budget)?
        else {
            return Ok(None);
        };
        let is_plain = classify_braces(&body) != Braces::Function;
        let keyword = if is_plain && self.description.line().contains(" | ") {
            ""
        } else {
            "language "
        };
        Ok(Some(format!("{keyword}{{{body}}}")))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self.description.clone())
    }
}

/// The languages that a description names, each with its place in the text.
pub(super) type References = Vec<(Span, Value)>;

/// `body` with the source of each language that it names, if they all have one.
pub(super) fn with_sources(
    body: &str,
    references: &References,
    budget: &Budget,
) -> Result<Option<String>> {
    let mut source = String::new();
    let mut at = 0;
    for (span, value) in references {
        let typed = &body[span.clone()];
        let is_literal =
            typed.starts_with('/') && typed.ends_with('/') && typed.matches('/').count() == 2;
        let Some(inner) = (if is_literal {
            Some(typed.to_owned())
        } else {
            operand_source(value, budget)?
        }) else {
            return Ok(None);
        };
        source.extend([&body[at..span.start], &inner]);
        budget.check(Limit::Output, source.len())?;
        at = span.end;
    }
    Ok(Some(source + &body[at..]))
}

/// Gives the language that stands at a span of the block, and notes it in `references`.
pub(super) fn resolver(
    definition: &Definition,
    references: &mut References,
) -> impl FnMut(Span) -> Result<Arc<dyn Language>> {
    |span: Span| {
        let placed = |error: Error| {
            with_notation_hint(error, &definition.body[span.clone()]).at(span.clone())
        };
        let value = referenced(definition, span.clone()).map_err(placed)?;
        let language = value.language(&Alphabet::default()).map_err(placed)?;
        // The base of `A*` may have been looked at before the whole.
        references.retain(|(earlier, _)| earlier.start != span.start);
        references.push((span, value));
        Ok(language)
    }
}

pub(super) fn read(definition: &Definition) -> Result<Value> {
    let mut references = References::new();
    let resolve = resolver(definition, &mut references);
    let description = definition.accept(Description::parse_with(
        definition.body,
        resolve,
        definition.budget(),
    )?);
    for name in description.number_variables() {
        if let Some(Value::Number(number)) = definition.lookup(name) {
            definition.warn(format!(
                "Here {name} ranges over 0, 1, 2, …; it is not the {name} = {number} defined \
                 earlier."
            ));
        }
    }
    references.sort_by_key(|(span, _)| span.start);
    for (span, value) in &references {
        // The description will not mention the guess again, just as a construction would not.
        if let Some(machine) = value.get::<Tm>()
            && description.borrows_alphabet_at(span)
        {
            let called = name(&definition.body[span.clone()]);
            settled(
                definition,
                &machine,
                &called,
                &Alphabet::default(),
                Purpose::Construction,
            )?;
        }
    }
    let operands = references.iter().map(|(_, value)| value);
    let nesting = nesting(operands.clone(), definition.budget())?;
    let is_quick = is_quick(operands);
    Ok(Described {
        description: Arc::new(description),
        references,
        nesting,
        is_quick,
    }
    .into())
}

/// What is neither a name nor a regex that can do without its slashes may have been meant as one.
fn with_notation_hint(error: Error, typed: &str) -> Error {
    let is_short = |run: &str| run.len() <= 2;
    let looks_regular = !typed.contains(['{', '/', '"'])
        && typed.split(|c: char| !c.is_alphanumeric()).all(is_short);
    if error.kind != ErrorKind::Invalid || !looks_regular || typed.contains(char::is_uppercase) {
        return error;
    }
    error.with_hint(
        "a regular expression goes between slashes, /(a+b)*/, and an alphabet in braces, {a,b}*",
    )
}

/// The value after an `in`, where `L(M)` means M.
fn referenced(definition: &Definition, span: Span) -> Result<Value> {
    let typed = &definition.body[span.clone()];
    if typed == "Σ" && definition.lookup(typed).is_none() {
        return Err(Error::new("`Σ` is not defined")
            .at(span)
            .with_hint("define it first: Σ = {a, b}"));
    }
    let is_language_of = typed.starts_with("L(") && typed.find(')') == Some(typed.len() - 1);
    if is_language_of {
        return definition.evaluate(span.start + "L".len()..span.end);
    }
    definition.evaluate(span)
}

fn to_dfa(call: &Call, language: Arg<ADescription>) -> Result<Value> {
    let description = language.description();
    let dfa = description
        .to_dfa(call.budget())
        .map_err(|error| language.argument.blame(error))?;
    call.explain(|| {
        let memory = description.memory(call.budget())?;
        // A state that takes several rows of facts is clearer as one sentence.
        let mut sentences = None;
        if memory.states.iter().any(|state| state.situations.len() > 1) {
            sentences = crate::design::finite::sentences(call, &dfa, &description.topics())?;
        }
        Ok(view::design(description, &memory, &dfa, sentences))
    })?;
    Ok(Value::new(dfa))
}

fn outcome(call: &Call, description: &Description, word: &TypedWord) -> Result<Outcome> {
    let word = word.over(description.alphabet(), call)?;
    let verdict = description.contains(&word, call.budget())?;
    let reading = if verdict.proved().is_some() {
        description.reading(&word, call.budget())?
    } else {
        None
    };
    let reason = view::reason(description, &word, &verdict, reading.as_ref());
    let trace = reading
        .map(|reading| view::conditions(description, &reading))
        .unwrap_or_default();
    Ok(Outcome {
        trace,
        ..Outcome::new(verdict, 0, reason)
    })
}

fn run(call: &Call, language: Arg<ADescription>, word: Arg<AWord>) -> Result<Value> {
    let mut outcome = outcome(call, language.description(), &word)?;
    outcome.trace = Doc::new();
    Ok(outcome.into())
}

fn trace(call: &Call, language: Arg<ADescription>, word: Arg<AWord>) -> Result<Value> {
    Ok(outcome(call, language.description(), &word)?.into())
}

fn words(call: &Call, language: Arg<ADescription>, max_len: Arg<ACount>) -> Result<Value> {
    let words = questions::listed(call, &language.operand(), *max_len)?;
    Ok(Value::list(words))
}

fn member(call: &Call, word: Arg<AWord>, language: Arg<ADescription>) -> Result<Value> {
    let outcome = outcome(call, language.description(), &word)?;
    call.explain(|| {
        let mut doc = questions::membership_title(call, &language.operand(), &word)?;
        doc.paragraph(
            "A word belongs when some values of the variables spell it and meet the condition.",
        )
        .append(outcome.trace);
        Ok(doc)
    })?;
    Ok(Judgement::new(outcome.verdict, outcome.reason).into())
}
