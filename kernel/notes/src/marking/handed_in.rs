//! Running a student's notebook, one statement at a time, to find what it hands in.

use std::collections::BTreeMap;
use std::path::Path;

use deltahat_core::{Error, Result, Span};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::{Session, Silent, Value, did_you_mean};
use deltahat_library::LIBRARY;
use deltahat_library::exercises::kinds::EXERCISE;

use crate::notebook::{Cell, CellKind, Notebook};

pub struct HandedIn {
    pub value: Value,
    /// The function that made it, if the student did not write it out.
    pub construction: Option<String>,
}

/// What a submission hands in for each exercise, or why there is nothing.
pub type Answers = BTreeMap<String, Result<HandedIn, String>>;

/// Called before each statement or check, with a key for it; false if it once killed the process.
pub type Gate<'a> = dyn FnMut(String) -> bool + 'a;

pub const FATAL: &str = "it did not stop within the limits on time and memory";

pub fn unknown_exercise(name: &str, exercises: &[&str]) -> Error {
    let hint = did_you_mean(name, exercises.iter().copied())
        .unwrap_or_else(|| format!("the exercises are {}", exercises.join(", ")));
    Error::new(format!("there is no exercise `{name}`")).with_hint(hint)
}

pub struct NotebookRun<'a> {
    session: Session,
    /// The names of the master's exercises.
    exercises: Vec<&'a str>,
    answers: &'a mut Answers,
    gate: &'a mut Gate<'a>,
    /// The function that made the value of each name, where that was not written out.
    computed: BTreeMap<String, String>,
    /// The index of the cell that is running, which tells its steps from those of the others.
    cell: usize,
}

impl<'a> NotebookRun<'a> {
    pub fn new(
        session: Session,
        exercises: Vec<&'a str>,
        answers: &'a mut Answers,
        gate: &'a mut Gate<'a>,
    ) -> Self {
        Self {
            session,
            exercises,
            answers,
            gate,
            computed: BTreeMap::new(),
            cell: 0,
        }
    }

    /// Adds the notebook's answers. A value with the name of an exercise counts, if nothing else
    /// does.
    pub fn run(mut self, file: &Path, report: &mut dyn FnMut(String)) -> Result<()> {
        let cells = Notebook::read(file, &self.session.budget())?.cells;
        for (index, cell) in cells.iter().enumerate() {
            if cell.kind == CellKind::Code {
                self.cell = index;
                self.run_cell(cell, &mut |problem| {
                    report(format!(", {}: {problem}", cell.place))
                });
            }
        }
        for name in self.exercises {
            if let Some(value) = self.session.get(name).cloned() {
                let construction = self.computed.remove(name);
                let answer = HandedIn {
                    value,
                    construction,
                };
                self.answers.entry(name.to_owned()).or_insert(Ok(answer));
            }
        }
        Ok(())
    }

    fn run_cell(&mut self, cell: &Cell, report: &mut dyn FnMut(String)) {
        let outline = match self.outline(cell) {
            Ok(outline) => outline,
            Err(error) => return report(error.message),
        };
        for error in &outline.errors {
            report(error.summary());
        }
        for statement in &outline.statements {
            for (function, arguments) in &statement.calls {
                if function == "answer"
                    && let Err(problem) = self.hand_in(arguments, &outline)
                {
                    report(problem);
                }
            }
            if statement.is_unnamed_paste
                && let Err(problem) =
                    self.execute(&outline.text()[statement.span.clone()], &statement.span)
            {
                report(problem);
            }
            if let Some(name) = &statement.binds
                && let Err(problem) = self.define(name, statement, &outline)
            {
                report(problem);
            }
        }
    }

    fn outline(&mut self, cell: &Cell) -> Result<Outline> {
        if cell.is_rust() {
            return Err(Error::new("Rust cells are not run"));
        }
        if !(self.gate)(self.cell.to_string()) {
            return Err(Error::new(FATAL));
        }
        Outline::new(&cell.source, &LIBRARY, &self.session.budget())
    }

    /// Runs `code`, which stands at `span`, and gives its last value.
    fn execute(&mut self, code: &str, span: &Span) -> Result<Option<Value>, String> {
        if !(self.gate)(format!("{} {span:?}", self.cell)) {
            return Err(FATAL.to_owned());
        }
        let mut host = Silent::default();
        self.session
            .execute(code, &mut host)
            .map_err(|error| error.summary())?;
        Ok(host.last)
    }

    /// Takes the answer from the arguments of a call to `answer`, without checking it.
    fn hand_in(&mut self, arguments: &[Span], outline: &Outline) -> Result<(), String> {
        let [exercise, answer] = arguments else {
            return Err("`answer` takes an exercise and an answer".to_owned());
        };
        let name = &outline.text()[exercise.clone()];
        if !self.exercises.contains(&name) {
            return Err(unknown_exercise(name, &self.exercises).to_string());
        }
        let handed_in = self.evaluate(answer, outline);
        self.answers.insert(name.to_owned(), handed_in);
        Ok(())
    }

    fn evaluate(&mut self, answer: &Span, outline: &Outline) -> Result<HandedIn, String> {
        // Brackets let the expression span lines, as it could inside the call.
        let code = format!("({})", &outline.text()[answer.clone()]);
        let value = self.execute(&code, answer)?.ok_or("it has no value")?;
        let alone = Outline::new(&code, &LIBRARY, &self.session.budget())
            .map_err(|error| error.to_string())?;
        let construction = alone
            .statements
            .first()
            .and_then(|statement| construction(statement, &value, &self.computed));
        Ok(HandedIn {
            value,
            construction,
        })
    }

    /// Runs a statement that binds `name`. If it is not run or fails, the name is unbound, since
    /// an earlier value must not be marked in its place.
    fn define(&mut self, name: &str, statement: &Sketch, outline: &Outline) -> Result<(), String> {
        let mut outcome = Ok(None);
        let is_run = !is_about_exercises(statement);
        if is_run {
            outcome = self.execute(&outline.text()[statement.span.clone()], &statement.span);
        }
        if !is_run || outcome.is_err() {
            self.session.unbind(name);
        }
        let value = self.session.get(name);
        match value.and_then(|value| construction(statement, value, &self.computed)) {
            Some(function) => self.computed.insert(name.to_owned(), function),
            None => self.computed.remove(name),
        };
        outcome?;
        Ok(())
    }
}

/// The function or operator that makes the value of a statement, if it is not written out.
/// `computed` has that of each name bound so far.
fn construction(
    statement: &Sketch,
    value: &Value,
    computed: &BTreeMap<String, String>,
) -> Option<String> {
    let is_arithmetic = statement.uses.is_empty()
        && statement.blocks.is_empty()
        && (value.is_word() || matches!(value, Value::Number(_)));
    let own = statement
        .calls
        .first()
        .filter(|_| !is_arithmetic)
        .map(|(function, _)| function);
    own.or_else(|| statement.uses.iter().find_map(|name| computed.get(name)))
        .cloned()
}

/// A student's copy of an exercise is never run, so `solution(P)` has nothing to work from.
fn is_about_exercises(statement: &Sketch) -> bool {
    statement.blocks.iter().any(|(kind, _)| *kind == &EXERCISE)
        || statement
            .calls
            .iter()
            .any(|(function, _)| ["practice", "solution", "answer"].contains(&function.as_str()))
}
