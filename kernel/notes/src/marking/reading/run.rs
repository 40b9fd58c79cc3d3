//! Running a student's notebook, one statement at a time, and noting all that may be an answer.

use std::collections::BTreeMap;

use deltahat_core::{Error, Result, Span};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::{Session, Silent};
use deltahat_library::LIBRARY;
use deltahat_library::exercises::kinds::EXERCISE;

use super::choice::{Candidate, Claim, Findings, Place};
use super::{Attempt, FATAL, Gate, Writing};
use crate::marking::answer_cell;
use crate::marking::master::Master;
use crate::marking::passage::sets_exercise;
use crate::notebook::{Cell, CellKind};

/// The name under which an expression is evaluated. Marking never shows it.
const SCRATCH: &str = "deltahat_handed_in";

pub struct NotebookRun<'a> {
    session: Session,
    master: &'a Master,
    gate: &'a mut Gate<'a>,
    findings: Findings,
    /// The candidate that each name now stands for.
    origins: BTreeMap<String, usize>,
    place: Place,
    /// The index of the cell that is running, which tells its steps from those of the others.
    cell: usize,
}

impl<'a> NotebookRun<'a> {
    pub fn new(session: Session, master: &'a Master, gate: &'a mut Gate<'a>) -> Self {
        Self {
            session,
            master,
            gate,
            findings: Findings::default(),
            origins: BTreeMap::new(),
            place: Place::default(),
            cell: 0,
        }
    }

    /// `named` is the exercise that the file's name says, if any.
    pub fn run(
        mut self,
        cells: &[Cell],
        named: Option<&str>,
        report: &mut dyn FnMut(String),
    ) -> Findings {
        self.place.section = named.map(str::to_owned);
        for (index, cell) in cells.iter().enumerate() {
            self.cell = index;
            let markers = self.markers(cell);
            self.place.is_answer_cell = named.is_some() && self.place.section.as_deref() == named;
            if let Some((_, exercise)) = markers.first() {
                self.enter_answer(exercise);
            }
            self.note_writing(cell);
            if cell.kind == CellKind::Code {
                self.run_cell(cell, &markers, &mut |problem| {
                    report(format!(", {}: {problem}", cell.place))
                });
            }
        }
        for name in self.master.names() {
            if self.session.get(name).is_some() {
                let attempt = self.bound(name, format!("`{name}`"));
                self.findings.namesakes.insert(name.to_owned(), attempt);
            }
        }
        self.findings
    }

    /// Where each exercise's answer starts in `cell`. If its first line and its metadata disagree,
    /// one was copied from another cell, and the question above it decides.
    fn markers(&self, cell: &Cell) -> Vec<(usize, String)> {
        let mut markers = answer_cell::markers(cell);
        markers.retain(|(_, name)| self.master.exercise(name).is_some());
        let owner = answer_cell::owner(cell).filter(|name| self.master.exercise(name).is_some());
        if let Some(owner) = owner
            && markers.iter().all(|(_, name)| *name != owner)
        {
            let is_due = !self.findings.answer_cells.contains(owner);
            if markers.is_empty() || is_due {
                markers = vec![(0, owner)];
            }
        }
        let owned = markers.into_iter().map(|(at, name)| (at, name.to_owned()));
        owned.collect()
    }

    fn enter_answer(&mut self, exercise: &str) {
        self.findings.answer_cells.insert(exercise.to_owned());
        self.place = Place {
            section: Some(exercise.to_owned()),
            is_answer_cell: true,
        };
    }

    fn note_writing(&mut self, cell: &Cell) {
        let section = self.place.section.clone().filter(|name| {
            let exercise = self.master.exercise(name);
            exercise.is_some_and(|exercise| exercise.is_marked_by_hand())
        });
        let is_code = cell.kind == CellKind::Code;
        if (section.is_some() || !is_code) && !self.master.hands_out(&cell.source) {
            let written = self.findings.written.entry(section).or_default();
            written.push(Writing {
                is_code,
                source: cell.source.clone(),
                attachments: cell.attachments.clone(),
            });
        }
    }

    fn run_cell(
        &mut self,
        cell: &Cell,
        markers: &[(usize, String)],
        report: &mut dyn FnMut(String),
    ) {
        let outline = match self.outline(cell) {
            Ok(outline) => outline,
            Err(error) => return report(error.message),
        };
        for error in &outline.errors {
            report(error.summary());
            self.add(None, failed(error.summary(), &cell.place));
        }
        let mut markers = markers.iter().peekable();
        for statement in &outline.statements {
            let start = outline.typed_position(statement.span.start);
            while let Some((_, exercise)) = markers.next_if(|(at, _)| *at < start) {
                self.enter_answer(exercise);
            }
            if let Err(problem) = self.run_statement(statement, &outline, &cell.place) {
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

    fn run_statement(
        &mut self,
        statement: &Sketch,
        outline: &Outline,
        cell: &str,
    ) -> Result<(), String> {
        let code = &outline.text()[statement.span.clone()];
        if sets_exercise(statement) {
            self.place = Place {
                section: statement.binds.clone(),
                is_answer_cell: false,
            };
        }
        let mut outcome = Ok(());
        for (function, arguments) in &statement.calls {
            if function == "answer" && !statement.is_function {
                outcome = outcome.and(self.hand_in(arguments, outline, cell));
            }
        }
        if is_about_exercises(statement) {
            // An earlier value must not be marked in the place of this one.
            if let Some(name) = &statement.binds {
                self.session.unbind(name);
                let origin = self.origins.remove(name);
                self.findings.withdrawn.extend(origin);
            }
        } else if let Some(name) = &statement.binds {
            self.define(name, code, &statement.span, cell)?;
        } else if !statement.loop_binds.is_empty() {
            self.repeat(statement, code, cell)?;
        } else if statement.is_unnamed_paste {
            self.adopt(code, &statement.span, cell)?;
        } else if self.place.is_answer_cell && is_worth_evaluating(statement) {
            let attempt = self.evaluate(&statement.span, outline, cell);
            // What follows a slip is often read as stray words.
            if attempt.value.is_ok() || !statement.blocks.is_empty() {
                self.add(None, attempt);
            }
        }
        outcome
    }

    /// Runs `code`, which stands at `span`.
    fn execute(&mut self, code: &str, span: &Span) -> Result<(), String> {
        if !(self.gate)(format!("{} {span:?}", self.cell)) {
            return Err(FATAL.to_owned());
        }
        let outcome = self.session.execute(code, &mut Silent::default());
        outcome.map_err(|error| error.summary())
    }

    /// Runs a loop for the names that it binds. If it fails, they are unbound.
    fn repeat(&mut self, statement: &Sketch, code: &str, cell: &str) -> Result<(), String> {
        let outcome = self.execute(code, &statement.span);
        for name in &statement.loop_binds {
            match &outcome {
                Ok(()) => self.add_binding(name, cell),
                Err(why) => self.forget(name, why, cell),
            }
        }
        outcome
    }

    fn forget(&mut self, name: &str, why: &str, cell: &str) {
        self.session.unbind(name);
        self.add(Some(name), failed(why.to_owned(), cell));
    }

    /// A paste with no name takes the usual name of its kind.
    fn adopt(&mut self, code: &str, span: &Span, cell: &str) -> Result<(), String> {
        self.execute(&format!("{SCRATCH} = {code}"), span)?;
        if let Some(value) = self.session.get(SCRATCH).cloned() {
            let name = value.default_name();
            self.session.bind(name, value);
            self.add_binding(name, cell);
        }
        Ok(())
    }

    /// Runs a statement that binds `name`. If it fails, the name is unbound, since an earlier value
    /// must not be marked in its place.
    fn define(&mut self, name: &str, code: &str, span: &Span, cell: &str) -> Result<(), String> {
        self.origins.remove(name);
        if let Err(why) = self.execute(code, span) {
            self.forget(name, &why, cell);
            return Err(why);
        }
        if self.place.is_answer_cell || !self.master.hands_out(code) {
            self.add_binding(name, cell);
        }
        Ok(())
    }

    fn add_binding(&mut self, name: &str, cell: &str) {
        let attempt = self.bound(name, format!("`{name}` in {cell}"));
        self.add(Some(name), attempt);
    }

    fn add(&mut self, name: Option<&str>, attempt: Attempt) -> usize {
        let index = self.findings.candidates.len();
        self.origins
            .extend(name.map(|name| (name.to_owned(), index)));
        self.findings.candidates.push(Candidate {
            attempt,
            name: name.map(str::to_owned),
            place: self.place.clone(),
        });
        index
    }

    fn bound(&self, name: &str, label: String) -> Attempt {
        let value = self.session.get(name).cloned();
        Attempt {
            value: value.ok_or_else(|| "it has no value".to_owned()),
            maker: self.session.maker_of(name).map(str::to_owned),
            label,
        }
    }

    fn evaluate(&mut self, span: &Span, outline: &Outline, cell: &str) -> Attempt {
        // Brackets let the expression span lines, as it could inside a call.
        let typed = outline.text()[span.clone()].trim_end_matches(';');
        let code = format!("{SCRATCH} = ({})", typed.trim_start_matches("explain "));
        match self.execute(&code, span) {
            Ok(()) => self.bound(SCRATCH, format!("the value in {cell}")),
            Err(why) => failed(why, cell),
        }
    }

    /// Takes the answer from the arguments of a call to `answer`, without checking it.
    fn hand_in(&mut self, arguments: &[Span], outline: &Outline, cell: &str) -> Result<(), String> {
        let [exercise, answer] = arguments else {
            return Err("`answer` takes an exercise and an answer".to_owned());
        };
        let exercise = &outline.text()[exercise.clone()];
        if self.master.exercise(exercise).is_none() {
            return Err(self.master.unknown(exercise).to_string());
        }
        let typed = &outline.text()[answer.clone()];
        let mut attempt = self.evaluate(answer, outline, cell);
        let mut origin = self.origins.get(typed).copied();
        if let Some(origin) = origin {
            attempt
                .label
                .clone_from(&self.findings.candidates[origin].attempt.label);
        } else if attempt.value.is_ok() {
            origin = Some(self.add(None, attempt.clone()));
        }
        self.findings.claims.push(Claim {
            exercise: exercise.to_owned(),
            attempt,
            origin,
            place: self.place.clone(),
        });
        Ok(())
    }
}

fn failed(why: String, cell: &str) -> Attempt {
    Attempt {
        value: Err(why),
        maker: None,
        label: cell.to_owned(),
    }
}

/// Runs and traces are no answers, and may be slow.
fn is_worth_evaluating(statement: &Sketch) -> bool {
    const TRIALS: [&str; 7] = ["run", "trace", "check", "words", "derive", "save", "help"];
    let first = statement.calls.first();
    first.is_none_or(|(function, _)| !TRIALS.contains(&function.as_str()))
}

/// A student's copy of an exercise is never run, so `solution(P)` has nothing to work from.
fn is_about_exercises(statement: &Sketch) -> bool {
    statement.blocks.iter().any(|(kind, _)| *kind == &EXERCISE)
        || statement
            .calls
            .iter()
            .any(|(function, _)| ["practice", "solution", "answer"].contains(&function.as_str()))
}
