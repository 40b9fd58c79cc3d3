//! An exercise: how it is read and how it is shown.

use std::sync::Arc;

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::{Doc, Text, plural, text};
use deltahat_lang::help::prose;
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Definition, Kind, Object, Value, takes};

use super::directives::{self, Directive};
use super::kinds;
use super::requirement::Requirement;
use crate::language::kinds::{FUNCTION, LANGUAGE};
use crate::transducer::kinds::{MEALY, MOORE};

takes! {
    pub AnExercise: Arc<Exercise> = Type::new(kinds::EXERCISE.noun, Value::is::<Exercise>),
    Argument::get
}

#[derive(Default)]
pub struct Exercise {
    pub title: String,
    pub marks: usize,
    pub(super) ask: Vec<String>,
    /// What the question shows, each with its name.
    pub(super) given: Vec<(Option<String>, Value)>,
    /// A worksheet leaves out a hidden one.
    pub(super) goal: Option<Goal>,
    pub(super) hidden: bool,
    pub(super) requirements: Vec<Requirement>,
    pub(super) upto: Option<usize>,
    /// The builtin that solves a practice problem from what is given.
    pub(super) method: Option<&'static str>,
}

pub(super) struct Goal {
    pub kind: GoalKind,
    pub value: Value,
    pub name: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum GoalKind {
    Language,
    Function,
    Value,
}

const MOST_MARKS: usize = 1_000_000;

pub fn read(definition: &Definition) -> Result<Value> {
    let lines = directives::read(definition.body)?;
    let title = definition.name.unwrap_or_default().to_owned();
    let mut exercise = Exercise {
        title,
        marks: 1,
        hidden: directives::hide_goal(&lines),
        ..Exercise::default()
    };
    for (index, line) in lines.iter().enumerate() {
        let is_repeatable = matches!(line.keyword, "ask" | "given" | "require" | "hidden");
        let clashes = |other: &Directive| {
            other.keyword == line.keyword || (other.states_goal() && line.states_goal())
        };
        if !is_repeatable && let Some(earlier) = lines[..index].iter().find(|other| clashes(other))
        {
            let error = Error::new(format!(
                "this exercise already has a `{}` line",
                earlier.keyword
            ));
            return Err(error
                .at(line.span.clone())
                .with_hint("keep one, or make two exercises"));
        }
        exercise
            .take(definition, line)
            .map_err(|error| error.at(line.span.clone()))?;
    }
    if exercise.goal.is_none() && !exercise.hidden {
        let error =
            Error::new("this exercise does not say what is wanted").at(0..definition.body.len());
        return Err(error.with_hint("add a `language`, `function` or `value` line"));
    }
    Ok(exercise.into())
}

/// Whether `value` is a Moore or Mealy machine.
pub(super) fn is_transducer(value: &Value) -> bool {
    value.kind().counts_as(&MOORE) || value.kind().counts_as(&MEALY)
}

fn maps_to_words(value: &Value) -> bool {
    let Value::Map(examples) = value else {
        return false;
    };
    examples.iter().all(|(_, output)| output.text().is_some())
}

impl Exercise {
    fn take(&mut self, definition: &Definition, line: &Directive) -> Result<()> {
        let content = &definition.body[line.content.clone()];
        let evaluate = || definition.evaluate(line.content.clone());
        let count = |most: usize| {
            let number = if let Value::Number(number) = evaluate()? {
                usize::try_from(number).ok()
            } else {
                None
            };
            let error = || {
                Error::new(format!(
                    "`{}` takes a whole number from 0 to {most}",
                    line.keyword
                ))
            };
            number.filter(|number| *number <= most).ok_or_else(error)
        };
        let name = definition
            .session()
            .get(content)
            .map(|_| content.to_owned());
        let unquoted = || {
            content
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|s| !s.contains('"'))
        };
        match line.keyword {
            "title" => unquoted().unwrap_or(content).clone_into(&mut self.title),
            "ask" => self.ask.push(unquoted().unwrap_or(content).to_owned()),
            "marks" => self.marks = count(MOST_MARKS)?,
            "upto" => self.upto = Some(count(u32::MAX as usize)?),
            "given" => self.given.push((name, evaluate()?)),
            "require" => {
                let read = Requirement::read_list(content)
                    .map_err(|error| error.shifted(line.content.start));
                self.requirements.extend(read?);
            }
            "hidden" if content.is_empty() || content.starts_with("//") => {}
            "hidden" => return Err(Error::new("`hidden` stands on a line of its own")),
            keyword => {
                let value = evaluate()?;
                let kind = match keyword {
                    "language" if value.class().is_some() => GoalKind::Language,
                    "language" => {
                        let kind = value.kind();
                        return Err(Error::new(format!("a {kind} is not a language")));
                    }
                    "function"
                        if value.kind() == &FUNCTION
                            || is_transducer(&value)
                            || maps_to_words(&value) =>
                    {
                        GoalKind::Function
                    }
                    "function" => {
                        let error = Error::new(
                            "a function is given by a rule, examples, or a Moore or Mealy machine",
                        );
                        return Err(
                            error.with_hint("write { 1^n -> 1^(2n) }, or {\"11\" -> \"1111\"}")
                        );
                    }
                    _ if value
                        .judgement()
                        .is_some_and(|found| found.verdict.proved().is_none()) =>
                    {
                        let error = Error::new(
                            "this verdict is not a proof, so no answer can be checked against it",
                        );
                        return Err(error.with_hint("write `value true` or `value false`"));
                    }
                    _ => GoalKind::Value,
                };
                self.goal = Some(Goal { kind, value, name });
            }
        }
        Ok(())
    }

    /// False in a worksheet, if what is wanted is hidden.
    pub fn has_goal(&self) -> bool {
        self.goal.is_some()
    }

    /// The title with the marks.
    pub fn heading(&self) -> Text {
        text![
            prose(&self.title),
            format!(" ({})", plural(self.marks, "mark"))
        ]
    }
}

impl Object for Exercise {
    fn kind(&self) -> &'static Kind {
        &kinds::EXERCISE
    }

    fn show(&self, _: Option<&str>, budget: &Budget) -> Result<Doc> {
        let mut doc = Doc::new();
        doc.exercise(self.heading());
        if !self.ask.is_empty() {
            doc.paragraph(prose(&self.ask.join(" ")));
        }
        for (name, value) in &self.given {
            doc.append(question(value, name.as_deref(), budget)?);
        }
        let is_given = |goal: &&Goal| {
            goal.name.is_some() && self.given.iter().any(|(name, _)| *name == goal.name)
        };
        if let Some(goal) = self
            .goal
            .as_ref()
            .filter(|goal| !self.hidden && !is_given(goal))
        {
            if self.ask.is_empty() {
                doc.paragraph(if goal.kind == GoalKind::Language {
                    "The language wanted:"
                } else {
                    "The function wanted:"
                });
            }
            doc.append(question(&goal.value, goal.name.as_deref(), budget)?);
        }
        if !self.requirements.is_empty() {
            let wanted = Text::join(
                self.requirements
                    .iter()
                    .map(|requirement| requirement.phrase().into()),
                "; ",
            );
            doc.paragraph(text!["Required: ", wanted, "."]);
        }
        Ok(doc)
    }
}

/// A value as a question shows it: without remarks, such as its class, that may give the answer
/// away.
fn question(value: &Value, name: Option<&str>, budget: &Budget) -> Result<Doc> {
    let mut doc = deltahat_lang::show(value, name, budget)?;
    if value.kind() == &LANGUAGE {
        doc.blocks.truncate(1);
    }
    Ok(doc)
}
