//! Marks one submission against the master's exercises.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltahat_core::{Answer, Error, Limit, Limits, Result};
use deltahat_doc::Doc;
use deltahat_lang::{Output, Session, Value, World};
use deltahat_library::exercises::{Exercise, Marks};
use deltahat_library::formats::text::composed;
use deltahat_library::formats::{self, extension};

use super::handed_in::{Answers, FATAL, Gate, HandedIn, NotebookRun, unknown_exercise};
use super::results::{Check, Mark, Row};
use super::{feedback, master};
use crate::disk;

/// What the command line sets.
#[derive(clap::Args, Clone)]
pub struct Rules {
    /// The exercise that a JFLAP file answers, if its name does not say
    #[arg(long, value_name = "NAME")]
    pub exercise: Option<String>,
    /// Seconds for each statement and each check
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub seconds: u32,
    /// Megabytes for each submission
    #[arg(long, default_value_t = 500, value_parser = clap::value_parser!(u32).range(50..))]
    pub memory: u32,
}

pub struct Marker {
    /// In the master's order, each with its name.
    pub exercises: Vec<(String, Value)>,
    rules: Rules,
    world: Arc<dyn World>,
}

impl Marker {
    /// Runs the definitions of the master, which is trusted, to find its exercises.
    pub fn new(master: &Path, rules: Rules, world: Arc<dyn World>) -> Result<Self> {
        let exercises = master::exercises(master, world.clone())?;
        let marker = Self {
            exercises,
            rules,
            world,
        };
        let names: Vec<&str> = marker.names().collect();
        if let Some(name) = marker.rules.exercise.as_deref()
            && !names.contains(&name)
        {
            return Err(unknown_exercise(name, &names));
        }
        Ok(marker)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|(name, _)| name.as_str())
    }

    fn confined_session(&self) -> Session {
        let mut limits = Limits::default();
        limits.set(Limit::Seconds, self.rules.seconds as usize);
        limits.set(Limit::Memory, self.rules.memory as usize);
        Session::confined(self.world.clone(), limits)
    }

    /// The student's row of the table, and their feedback page.
    pub fn mark(&self, student: &str, files: &[PathBuf], gate: &mut Gate) -> (Row, String) {
        let mut problems = Vec::new();
        let mut answers = self.read_answers(files, &mut problems, gate);
        let mut marks = Vec::new();
        let mut sections = Vec::new();
        for (name, value) in &self.exercises {
            let Some(exercise) = value.get::<Exercise>() else {
                continue;
            };
            let answer = answers.remove(name);
            if let Some(Ok(answer)) = &answer
                && let Some(function) = &answer.construction
            {
                problems.push(format!(
                    "the answer to `{name}` is computed by `{function}`, not written out"
                ));
            }
            let checked = answer.map(|answer| {
                let answer = answer?;
                if !gate(format!("check {name}")) {
                    return Err(FATAL.to_owned());
                }
                self.check(value, answer.value)
            });
            let (check, body) = match checked {
                _ if exercise.is_marked_by_hand() => (Check::ByHand, None),
                None => (Check::Missing, None),
                Some(Err(why)) => (Check::Error, Some(Err(why))),
                Some(Ok((check, doc))) => (check, Some(Ok(doc))),
            };
            let earned = if check.earns() {
                exercise.marks
            } else {
                Marks::ZERO
            };
            let mark = Mark { earned, check };
            let may_draw = || gate(format!("draw {name}"));
            let session = self.confined_session();
            sections.push(feedback::section(
                &exercise, name, &mark, body, may_draw, &session,
            ));
            marks.push(mark);
        }
        let page = feedback::page(student, &marks, self.total(), &problems, &sections);
        let row = Row {
            student: student.to_owned(),
            marks,
            problems,
        };
        (row, page)
    }

    fn read_answers(
        &self,
        files: &[PathBuf],
        problems: &mut Vec<String>,
        gate: &mut Gate,
    ) -> Answers {
        let mut answers = Answers::new();
        for (index, file) in files.iter().enumerate() {
            let mut gate = |step: String| gate(format!("file {index} {step}"));
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let mut report = |problem: String| problems.push(format!("{name}{problem}"));
            let read = if !gate("read".into()) {
                Err(Error::new(FATAL))
            } else if !matches!(extension(file).as_str(), "ipynb" | "dh") {
                self.read_machine(file, &mut answers, &mut report)
            } else {
                let exercises = self.names().collect();
                NotebookRun::new(self.confined_session(), exercises, &mut answers, &mut gate)
                    .run(file, &mut report)
            };
            if let Err(error) = read {
                report(format!(": {error}").replace(&format!("{}: ", file.display()), ""));
            }
        }
        if files.is_empty() {
            problems.push("there is no notebook, script or JFLAP file".to_owned());
        }
        answers
    }

    pub fn total(&self) -> Marks {
        self.exercises
            .iter()
            .filter_map(|(_, exercise)| exercise.get::<Exercise>())
            .map(|exercise| exercise.marks)
            .sum()
    }

    fn check(&self, exercise: &Value, answer: Value) -> Result<(Check, Doc), String> {
        let mut session = self.confined_session();
        let mut outputs = Vec::<Output>::new();
        session.bind("Exercise", exercise.clone());
        session.bind("X", answer);
        session
            .execute("answer(Exercise, X)", &mut outputs)
            .map_err(|error| error.message)?;
        let output = outputs.pop().unwrap_or_default();
        let verdict = output
            .value
            .and_then(|value| value.judgement())
            .ok_or("there is no verdict")?
            .verdict;
        let check = match (verdict.answer(), verdict.bound()) {
            (Answer::Yes, None) => Check::Correct,
            (Answer::Yes, Some(bound)) => Check::CorrectUpTo(bound.to_string()),
            (Answer::No, None) => Check::Wrong,
            _ => Check::Undecided,
        };
        Ok((check, output.doc))
    }

    fn read_machine(
        &self,
        file: &Path,
        answers: &mut Answers,
        report: &mut dyn FnMut(String),
    ) -> Result<()> {
        let stem = composed(&file.file_stem().unwrap_or_default().to_string_lossy()).to_lowercase();
        let ends_stem = |name: &&str| {
            stem.strip_suffix(&name.to_lowercase())
                .is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
        };
        let only = self.names().next().filter(|_| self.exercises.len() == 1);
        let named = self.names().filter(ends_stem).max_by_key(|name| name.len());
        let Some(exercise) = named.or(self.rules.exercise.as_deref()).or(only) else {
            return Err(
                Error::new("its name does not say which exercise it answers")
                    .with_hint("rename it, or use --exercise"),
            );
        };
        let session = self.confined_session();
        let budget = session.budget();
        let read = disk::read_bytes(file, &budget).and_then(|bytes| {
            formats::read(
                &bytes,
                &extension(file),
                &formats::Options::default(),
                &session,
                &budget,
            )
        });
        if let Ok(read) = &read {
            for warning in &read.warnings {
                report(format!(": {}", warning.message));
            }
        }
        let answer = read.map(|read| HandedIn {
            value: read.value,
            construction: None,
        });
        answers.insert(
            exercise.to_owned(),
            answer.map_err(|error| error.to_string()),
        );
        Ok(())
    }
}
