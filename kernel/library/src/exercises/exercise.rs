//! An exercise, and how its lines are read.

use std::sync::Arc;

use deltahat_core::{Budget, Error, Result, Span};
use deltahat_doc::{Doc, Text, code, text, to_text};
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Definition, Kind, Object, Value, takes};
use serde_json::{Value as Json, json};

use super::directives::{self, Directive, without_comment};
use super::parts::{self, Part};
use super::requirement::Requirement;
use super::{Marks, kinds, view};
use crate::language::kinds::FUNCTION;
use crate::transducer::kinds::{MEALY, MOORE};
use crate::turing::kinds::TM;
use crate::wording::Reader;

takes! {
    pub AnExercise: Arc<Exercise> = Type::new(kinds::EXERCISE.noun, Value::is::<Exercise>),
    Argument::get
}

#[derive(Default)]
pub struct Exercise {
    /// As typed, in Markdown.
    pub title: String,
    /// If it has parts, the sum of theirs.
    pub marks: Marks,
    /// The centimetres that a worksheet is to leave for the answer.
    pub space: Option<usize>,
    pub(super) ask: Vec<String>,
    pub(super) written_solution: Vec<String>,
    pub(super) parts: Vec<Part>,
    /// What stands before the first part. The whole and each part share it.
    pub(super) stem: Option<Arc<Exercise>>,
    /// What the question shows, each with its name.
    pub(super) given: Vec<(Option<String>, Value)>,
    /// A worksheet leaves out a hidden one.
    pub(super) goal: Option<Goal>,
    pub(super) hidden: bool,
    /// Whether an answer that is not quite right earns some of the marks.
    pub(super) partial: bool,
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

impl GoalKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Language => "language",
            Self::Function => "function",
            Self::Value => "value",
        }
    }
}

const MOST_MARKS: u64 = 1_000_000;
/// In centimetres: about what a page holds.
const MOST_SPACE: usize = 24;

pub fn read(definition: &Definition) -> Result<Value> {
    let lines = directives::read(definition.body)?;
    let (shared, parts) = directives::parts(definition.body, &lines)?;
    if !parts.is_empty() {
        return Ok(parts::read(definition, shared, &parts)?.into());
    }
    let exercise = Exercise::from_lines(definition, shared)?;
    exercise.check_complete(0..definition.body.len(), "exercise")?;
    Ok(exercise.into())
}

/// A decimal, or an expression whose value is a whole number.
fn marks(definition: &Definition, line: &Directive) -> Result<Marks> {
    let typed = without_comment(&definition.body[line.content.clone()]);
    let marks = if typed
        .chars()
        .all(|c| c.is_ascii_digit() || ".,".contains(c))
    {
        Marks::parse(typed)
    } else if let Value::Number(number) = definition.evaluate(line.content.clone())? {
        Marks::parse(&number.to_string())
    } else {
        None
    };
    let error = || {
        Error::new(format!("`marks` takes a number from 0 to {MOST_MARKS}"))
            .with_hint("it may have two places after the point, as in `marks 2.5` or `marks 0.25`")
    };
    marks
        .filter(|marks| *marks <= Marks::whole(MOST_MARKS))
        .ok_or_else(error)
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
    pub(super) fn from_lines(definition: &Definition, lines: &[Directive]) -> Result<Self> {
        let mut exercise = Exercise {
            title: definition.name.unwrap_or_default().to_owned(),
            marks: Marks::whole(1),
            hidden: directives::hide_goal(lines),
            ..Exercise::default()
        };
        for (index, line) in lines.iter().enumerate() {
            let is_repeatable = matches!(
                line.keyword,
                "ask" | "solution" | "given" | "require" | "hidden"
            );
            let clashes = |other: &&Directive| {
                other.keyword == line.keyword || (other.states_goal() && line.states_goal())
            };
            if !is_repeatable && let Some(earlier) = lines[..index].iter().find(clashes) {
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
        exercise.warn_of_formulas(definition);
        Ok(exercise)
    }

    /// A question alone is marked by hand. A requirement alone means that a goal was forgotten.
    pub(super) fn check_complete(&self, span: Span, noun: &str) -> Result<()> {
        let is_question = self.ask.iter().any(|line| !line.is_empty())
            && self.requirements.is_empty()
            && self.upto.is_none();
        if self.goal.is_some() || self.hidden || is_question {
            return Ok(());
        }
        let error = Error::new(format!("this {noun} does not say what is wanted")).at(span);
        Err(error.with_hint(
            "add a `language`, `function` or `value` line; one that is marked by hand has `ask` \
             and no `require`",
        ))
    }

    fn warn_of_formulas(&self, definition: &Definition) {
        let mut reader = Reader::default();
        reader.line(&self.title);
        reader.document(&self.ask);
        reader.document(&self.written_solution);
        for tex in reader.unread {
            definition.warn(text![
                "The formula ",
                code(tex),
                " is not understood, so it is shown as typed."
            ]);
        }
    }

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
            "solution" => self
                .written_solution
                .push(unquoted().unwrap_or(content).to_owned()),
            "marks" => self.marks = marks(definition, line)?,
            "space" => self.space = Some(count(MOST_SPACE)?),
            "upto" => self.upto = Some(count(u32::MAX as usize)?),
            "given" => self.given.push((name, evaluate()?)),
            "require" => {
                let read = Requirement::read_list(content)
                    .map_err(|error| error.shifted(line.content.start));
                self.requirements.extend(read?);
            }
            keyword @ ("hidden" | "partial") if !without_comment(content).is_empty() => {
                let message = format!("`{keyword}` stands on a line of its own");
                return Err(Error::new(message));
            }
            "hidden" => {}
            "partial" => self.partial = true,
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

    /// False if it has parts or is marked by hand, and in a worksheet if what is wanted is hidden.
    pub fn has_goal(&self) -> bool {
        self.goal.is_some()
    }

    /// Whether `value` is the sort of thing that is asked for, right or wrong.
    pub fn may_be_answered_by(&self, value: &Value) -> bool {
        let Some(goal) = &self.goal else {
            return false;
        };
        let is_language = |value: &Value| value.class().is_some() && !value.is_word();
        match goal.kind {
            GoalKind::Language => is_language(value),
            GoalKind::Function => value.kind().counts_as(&TM) || is_transducer(value),
            GoalKind::Value => {
                value.kind() == goal.value.kind()
                    || (is_language(value) && is_language(&goal.value))
            }
        }
    }

    /// Whether it is only a question, with nothing to check an answer against.
    pub fn is_marked_by_hand(&self) -> bool {
        self.goal.is_none() && !self.hidden && self.parts.is_empty()
    }

    /// If there are any, they are answered and marked in its place.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub fn is_part(&self) -> bool {
        self.stem.is_some() && self.parts.is_empty()
    }

    pub fn title_text(&self) -> Text {
        Reader::default().line(&self.title)
    }

    /// The title with the marks.
    pub fn heading(&self) -> Text {
        text![self.title_text(), format!(" ({})", self.marks.phrase())]
    }
}

impl Object for Exercise {
    fn kind(&self) -> &'static Kind {
        &kinds::EXERCISE
    }

    fn show(&self, _: Option<&str>, budget: &Budget) -> Result<Doc> {
        view::show(self, budget)
    }

    fn json(&self, _: &str, budget: &Budget) -> Result<Json> {
        let source = to_text(&view::show(self, budget)?);
        Ok(json!({ "kind": kinds::EXERCISE.keyword, "source": source, "marks": self.marks }))
    }
}
