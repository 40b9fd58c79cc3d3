//! Languages in set-builder notation.

use std::sync::Arc;

use deltahat_core::language::Description;
use deltahat_core::{Alphabet, Budget, Error, ErrorKind, Language, Limit, Result, Span};
use deltahat_doc::Doc;
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, Value};

use super::{is_quick, kinds, nesting, operand_source, questions};
use crate::language::view::description as view;
use crate::legacy::{NUMBER, Positional, Untyped, WORD};

const DESCRIBED: Type = Type::new("a set-builder language", Value::is::<Described>);

pub const TOPIC: Topic = Topic {
    title: "Set-builder languages",
    blocks: &[&kinds::LANGUAGE],
    builtins: &[
        Builtin {
            name: "to_dfa",
            summary: "The minimal DFA of a finite-state description. `explain` says what each \
                      state remembers.",
            example: "explain to_dfa({ w in {0,1}* | value(w, 2) % 3 == 0 })",
            run: &Untyped {
                params: &[("L", DESCRIBED)],
                options: &[],
                run: to_dfa,
            },
        },
        Builtin {
            name: "member",
            summary: "`w in L`, with the values of the variables that give w, or the condition \
                      that fails.",
            example: "\"aabb\" in { a^n b^n | n >= 1 }",
            run: &Untyped {
                params: &[("w", WORD), ("L", DESCRIBED)],
                options: &[],
                run: member,
            },
        },
        Builtin {
            name: "run",
            summary: "Whether a word fits a description, and with which values of the variables.",
            example: "run({ w w^R | w in {a,b}* }, \"abba\")",
            run: &Untyped {
                params: &[("L", DESCRIBED), ("w", WORD)],
                options: &[],
                run: |call| {
                    Ok(Outcome {
                        trace: Doc::new(),
                        ..outcome(call, 0, 1)?
                    }
                    .into())
                },
            },
        },
        Builtin {
            name: "trace",
            summary: "As `run`, with whether each condition holds.",
            example: "trace({ a^i b^j | i > j, j >= 1 }, \"abb\")",
            run: &Untyped {
                params: &[("L", DESCRIBED), ("w", WORD)],
                options: &[],
                run: |call| Ok(outcome(call, 0, 1)?.into()),
            },
        },
        Builtin {
            name: "words",
            summary: "The words up to length n, spelled out from the pattern.",
            example: "words({ a^n b^n c^n | n >= 0 }, 12)",
            run: &Untyped {
                params: &[("L", DESCRIBED), ("n", NUMBER)],
                options: &[],
                run: questions::words,
            },
        },
    ],
};

pub struct Described {
    description: Arc<Description>,
    /// The languages that it names, in order, as they were when it was read.
    references: Vec<(Span, Value)>,
    pub(super) nesting: usize,
    pub(super) is_quick: bool,
}

impl Described {
    pub(super) fn description(&self) -> &Description {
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
        let body = self.description.to_string();
        let mut source = String::new();
        let mut at = 0;
        for (span, value) in &self.references {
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
        let keyword = if self.description.line().contains(" | ") {
            ""
        } else {
            "language "
        };
        Ok(Some(format!("{keyword}{{{source}{}}}", &body[at..])))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self.description.clone())
    }
}

pub(super) fn read(definition: &Definition) -> Result<Value> {
    let mut references: Vec<(Span, Value)> = Vec::new();
    let resolve = |span: Span| {
        let placed = |error: Error| {
            with_notation_hint(error, &definition.body[span.clone()]).at(span.clone())
        };
        let value = referenced(definition, span.clone()).map_err(placed)?;
        let language = value.language(&Alphabet::default()).map_err(placed)?;
        // The base of `A*` may have been looked at before the whole.
        references.retain(|(earlier, _)| earlier.start != span.start);
        references.push((span, value));
        Ok(language)
    };
    let description = definition.accept(Description::parse_with(
        definition.body,
        resolve,
        definition.budget(),
    )?);
    for name in description.number_variables() {
        if let Some(Value::Number(number)) = definition.session().get(name) {
            definition.warn(format!(
                "Here {name} ranges over 0, 1, 2, …; it is not the {name} = {number} defined \
                 earlier."
            ));
        }
    }
    references.sort_by_key(|(span, _)| span.start);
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

/// Books write `w ∈ (0+1)*` and `w ∈ a*b*`, which here are read as names and numbers.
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
    if typed == "Σ" && definition.session().get(typed).is_none() {
        return Err(Error::new("`Σ` is not defined")
            .at(span)
            .with_hint("define it first: Σ = {a, b}"));
    }
    let is_language_of = typed.starts_with("L(") && typed.find(')') == Some(typed.len() - 1);
    definition.evaluate(span.start + usize::from(is_language_of)..span.end)
}

fn to_dfa(call: &Call) -> Result<Value> {
    let description = &call.get::<Described>(0)?.description;
    let dfa = description
        .to_dfa(call.budget())
        .map_err(|error| call.argument(0).blame(error))?;
    call.explain(|| {
        Ok(view::design(
            description,
            &description.memory(call.budget())?,
            &dfa,
        ))
    })?;
    Ok(Value::new(dfa))
}

fn outcome(call: &Call, language_at: usize, word_at: usize) -> Result<Outcome> {
    let description = &call.get::<Described>(language_at)?.description;
    let word = call.word(word_at, description.alphabet())?;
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

fn member(call: &Call) -> Result<Value> {
    let Outcome {
        verdict,
        reason,
        trace,
        ..
    } = outcome(call, 1, 0)?;
    call.explain(|| {
        let mut doc = questions::membership_title(call)?;
        doc.paragraph(
            "A word belongs when some values of the variables spell it and meet the condition.",
        )
        .append(trace);
        Ok(doc)
    })?;
    Ok(Judgement::new(verdict, reason).into())
}
