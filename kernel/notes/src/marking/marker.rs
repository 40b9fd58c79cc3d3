//! Marks one submission against the master's exercises.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltahat_core::{Answer, Error, Limit, Limits, Result, Span};
use deltahat_doc::Doc;
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::{Diagnostic, Output, Session, Silent, Value, World, did_you_mean};
use deltahat_library::exercises::Exercise;
use deltahat_library::exercises::kinds::EXERCISE;
use deltahat_library::formats::extension;
use deltahat_library::formats::text::composed;
use deltahat_library::{LIBRARY, formats};

use super::feedback;
use super::passage::has_effect;
use super::results::{Check, Mark};
use crate::disk;
use crate::notebook::{CellKind, Notebook};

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

struct HandedIn {
    value: Value,
    /// The function that made it, if the student did not write it out.
    construction: Option<String>,
}

/// What a submission hands in for each exercise, or why there is nothing.
type Answers = BTreeMap<String, Result<HandedIn, String>>;

/// Called before each statement or check, with a key for it; false if it once killed the process.
pub type Gate<'a> = dyn FnMut(String) -> bool + 'a;

const FATAL: &str = "it did not stop within the limits on time and memory";

impl Marker {
    /// Runs the definitions of the master, which is trusted, to find its exercises.
    pub fn new(master: &Path, rules: Rules, world: Arc<dyn World>) -> Result<Self> {
        let mut session = Session::new(world.clone(), master.parent().unwrap_or(master));
        let mut exercises: Vec<(String, Value)> = Vec::new();
        let cells = Notebook::read(master, &session.budget())?.cells;
        for cell in cells
            .iter()
            .filter(|cell| cell.kind == CellKind::Code && !cell.is_rust())
        {
            let blame = |message: String| {
                Error::new(format!("{}, {}: {message}", master.display(), cell.place))
            };
            let outline = Outline::new(&cell.source, &LIBRARY, &session.budget())?;
            let mut errors = outline.errors.clone();
            for statement in outline
                .statements
                .iter()
                .filter(|statement| has_effect(statement))
            {
                errors.extend(
                    session
                        .execute(
                            &outline.text()[statement.span.clone()],
                            &mut Silent::default(),
                        )
                        .err(),
                );
                let is_known = |name: &str| exercises.iter().any(|(earlier, _)| earlier == name);
                // One that is new but has another name than the statement binds has come from a
                // library.
                let is_set =
                    |name: &str| statement.binds.as_deref() == Some(name) || !is_known(name);
                let set = session
                    .bindings()
                    .filter(|(name, value)| value.is::<Exercise>() && is_set(name));
                let set: Vec<_> = set
                    .map(|(name, exercise)| (name.to_owned(), exercise.clone()))
                    .collect();
                for (name, exercise) in set.into_iter().filter(|_| errors.is_empty()) {
                    if exercises.iter().any(|(earlier, _)| *earlier == name) {
                        return Err(blame(format!("two exercises are called `{name}`"))
                            .with_hint("rename one"));
                    }
                    if !exercise
                        .get::<Exercise>()
                        .is_some_and(|exercise| exercise.has_goal())
                    {
                        return Err(blame(format!("`{name}` does not say what is wanted"))
                            .with_hint("this is a worksheet; give its master"));
                    }
                    exercises.push((name, exercise));
                }
            }
            if let Some(error) = errors.first().filter(|_| !cell.has_tag("raises-exception")) {
                return Err(blame(error.summary()));
            }
        }
        let marker = Self {
            exercises,
            rules,
            world,
        };
        match &marker.rules.exercise {
            _ if marker.exercises.is_empty() => {
                Err(Error::new(format!("{} has no exercises", master.display()))
                    .with_hint("set them with `exercise` blocks"))
            }
            Some(name) if !marker.names().any(|known| known == name) => {
                Err(marker.unknown_exercise(name))
            }
            _ => Ok(marker),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|(name, _)| name.as_str())
    }

    fn unknown_exercise(&self, name: &str) -> Error {
        let all = || {
            format!(
                "the exercises are {}",
                self.names().collect::<Vec<_>>().join(", ")
            )
        };
        Error::new(format!("there is no exercise `{name}`"))
            .with_hint(did_you_mean(name, self.names()).unwrap_or_else(all))
    }

    fn confined_session(&self) -> Session {
        let mut limits = Limits::default();
        limits.set(Limit::Seconds, self.rules.seconds as usize);
        limits.set(Limit::Memory, self.rules.memory as usize);
        Session::confined(self.world.clone(), limits)
    }

    /// The marks, the problems met, and the feedback page.
    pub fn mark(
        &self,
        student: &str,
        files: &[PathBuf],
        gate: &mut Gate,
    ) -> (Vec<Mark>, Vec<String>, String) {
        let mut answers = Answers::new();
        let mut problems = Vec::new();
        for (index, file) in files.iter().enumerate() {
            let mut gate = |step: String| gate(format!("file {index} {step}"));
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let mut report = |problem: String| problems.push(format!("{name}{problem}"));
            let read = match extension(file).as_str() {
                _ if !gate("read".into()) => Err(Error::new(FATAL)),
                "jff" | "jflap" => self.read_machine(file, &mut answers, &mut report),
                _ => self.run_notebook(file, &mut answers, &mut report, &mut gate),
            };
            read.unwrap_or_else(|error| {
                report(format!(": {error}").replace(&format!("{}: ", file.display()), ""))
            });
        }
        if files.is_empty() {
            problems.push("there is no notebook, script or JFLAP file".to_owned());
        }
        let mut marks = Vec::new();
        let mut sections = Vec::new();
        for (name, exercise) in &self.exercises {
            let answer = answers.remove(name);
            if let Some(Ok(HandedIn {
                construction: Some(function),
                ..
            })) = &answer
            {
                problems.push(format!(
                    "the answer to `{name}` is computed by `{function}`, not written out"
                ));
            }
            let checked = match answer {
                Some(Ok(_)) if !gate(format!("check {name}")) => Some(Err(FATAL.to_owned())),
                answer => answer.map(|answer| self.check(exercise, answer?.value)),
            };
            let Some(exercise) = exercise.get::<Exercise>() else {
                continue;
            };
            let check = checked.as_ref().map_or(Check::Missing, |checked| {
                checked.as_ref().map_or(Check::Error, |done| done.0.clone())
            });
            let body = checked.map(|checked| checked.map(|done| done.1));
            let mark = Mark {
                earned: if check.earns() { exercise.marks } else { 0 },
                check,
            };
            sections.push(feedback::section(
                &exercise,
                name,
                &mark,
                body,
                || gate(format!("draw {name}")),
                &self.confined_session(),
            ));
            marks.push(mark);
        }
        let page = feedback::page(student, &marks, self.total(), &problems, &sections);
        (marks, problems, page)
    }

    pub fn total(&self) -> usize {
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
        let only = (self.exercises.len() == 1)
            .then(|| self.names().next())
            .flatten();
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
        let warnings = read.iter().flat_map(|read| &read.warnings);
        warnings.for_each(|warning| report(format!(": {}", warning.message)));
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

    fn run_notebook(
        &self,
        file: &Path,
        answers: &mut Answers,
        report: &mut dyn FnMut(String),
        gate: &mut Gate,
    ) -> Result<()> {
        let mut session = self.confined_session();
        let mut computed = BTreeMap::new();
        let cells = Notebook::read(file, &session.budget())?.cells;
        for (index, cell) in cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.kind == CellKind::Code)
        {
            let mut report = |problem: &str| report(format!(", {}: {problem}", cell.place));
            let outline = match () {
                () if cell.is_rust() => Err(Error::new("Rust cells are not run")),
                () if !gate(index.to_string()) => Err(Error::new(FATAL)),
                () => Outline::new(&cell.source, &LIBRARY, &session.budget()),
            };
            let Ok(outline) = outline.inspect_err(|error| report(&error.message)) else {
                continue;
            };
            outline
                .errors
                .iter()
                .for_each(|error| report(&error.summary()));
            for statement in &outline.statements {
                let mut run = |session: &mut Session, span: &Span, (open, close): (&str, &str)| {
                    let code = format!("{open}{}{close}", &outline.text()[span.clone()]);
                    let mut host = Silent::default();
                    let ran = gate(format!("{index} {span:?}"))
                        .then(|| session.execute(&code, &mut host));
                    let ran = ran.map_or(Err(FATAL.to_owned()), |ran| {
                        ran.map_err(|error: Diagnostic| error.summary())
                    });
                    ran.map(|()| host.last)
                };
                for (_, arguments) in statement
                    .calls
                    .iter()
                    .filter(|(function, _)| function == "answer")
                {
                    let [exercise, answer] = &arguments[..] else {
                        report("`answer` takes an exercise and an answer");
                        continue;
                    };
                    let name = &outline.text()[exercise.clone()];
                    if !self.names().any(|known| known == name) {
                        report(&self.unknown_exercise(name).to_string());
                        continue;
                    }
                    // Brackets let the expression span lines, as it could inside the call.
                    let value = run(&mut session, answer, ("(", ")"));
                    let handed_in = value.and_then(|value| {
                        let value = value.ok_or("it has no value")?;
                        let alone = Outline::new(
                            &format!("({})", &outline.text()[answer.clone()]),
                            &LIBRARY,
                            &session.budget(),
                        );
                        let alone = alone.map_err(|error| error.to_string())?;
                        let made = alone
                            .statements
                            .first()
                            .and_then(|alone| construction(alone, &value, &computed));
                        Ok(HandedIn {
                            value,
                            construction: made,
                        })
                    });
                    answers.insert(name.to_owned(), handed_in);
                }
                let Some(name) = &statement.binds else {
                    continue;
                };
                let ran = (!is_about_exercises(statement))
                    .then(|| run(&mut session, &statement.span, ("", "")));
                if !matches!(ran, Some(Ok(_))) {
                    // An earlier value of that name must not be marked in its place.
                    session.unbind(name);
                }
                ran.and_then(Result::err)
                    .iter()
                    .for_each(|error| report(error));
                match session
                    .get(name)
                    .and_then(|value| construction(statement, value, &computed))
                {
                    Some(function) => computed.insert(name.clone(), function),
                    None => computed.remove(name),
                };
            }
        }
        for name in self.names() {
            if let Some(value) = session.get(name).cloned() {
                answers.entry(name.to_owned()).or_insert(Ok(HandedIn {
                    value,
                    construction: computed.remove(name),
                }));
            }
        }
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
