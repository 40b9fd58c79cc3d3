//! Reading the files of one submission, and giving each to its exercise.

use std::collections::BTreeMap;

use deltahat_core::{Error, Result};
use deltahat_lang::Session;
use deltahat_library::formats::{self, Options};

use super::run::NotebookRun;
use super::{Attempt, FATAL, Gate, HandedIn};
use crate::disk;
use crate::marking::inbox::Work;
use crate::marking::master::Master;
use crate::marking::naming::Namer;
use crate::notebook::Notebook;

pub struct Reader<'a> {
    pub master: &'a Master,
    pub namer: &'a Namer,
    /// An empty session, under the limits for students' work.
    pub session: Session,
}

#[derive(Default)]
pub struct Reading {
    pub answers: BTreeMap<String, HandedIn>,
    pub problems: Vec<String>,
    /// The files from which no answer was taken, by index, though one may be there.
    pub unused: Vec<usize>,
}

impl Reader<'_> {
    pub fn read(&self, files: &[Work], gate: &mut Gate) -> Reading {
        let mut reading = Reading::default();
        // Of two answers the later counts, and a file in a subfolder is likelier to be a draft.
        let mut order: Vec<usize> = (0..files.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(files[index].name.matches('/').count()));
        for index in order {
            let file = &files[index];
            let mut gate = |step: String| gate(format!("file {index} {step}"));
            let read = if !gate("read".into()) {
                Err(Error::new(FATAL))
            } else if file.is_notebook() {
                self.read_notebook(file, &mut reading, &mut gate)
            } else {
                self.exercise_of(file, files).map(|exercise| {
                    let handed_in = self.read_machine(file, &mut reading.problems);
                    reading.add(exercise, handed_in, file);
                })
            };
            if let Err(error) = read {
                let why = error
                    .to_string()
                    .replace(&format!("{}: ", file.path().display()), "");
                reading.problems.push(format!("{}: {why}", file.name));
                reading.unused.push(index);
            }
        }
        reading
    }

    fn read_notebook(&self, file: &Work, reading: &mut Reading, gate: &mut Gate) -> Result<()> {
        let cells = Notebook::read(file.path(), &self.session.budget())?.cells;
        let mut gate = |step: String| gate(step);
        let run = NotebookRun::new(self.session.clone(), self.master, &mut gate);
        let strict = self.namer.strict();
        let named = strict.exercise(&file.name);
        let findings = run.run(&cells, named, &mut |problem| {
            reading.problems.push(format!("{}{problem}", file.name));
        });
        for (name, exercise) in &self.master.exercises {
            let handed_in = findings.choose(name, exercise, &mut |problem| {
                reading.problems.push(format!("{}: {problem}", file.name));
            });
            reading.add(name, handed_in, file);
        }
        Ok(())
    }

    /// The exercise that a file holding one machine answers.
    fn exercise_of(&self, file: &Work, all: &[Work]) -> Result<&str> {
        let named = |file: &Work| self.namer.exercise(&file.name);
        let is_checked = |name: &&str| self.master.exercise(name).is_some_and(|one| one.has_goal());
        // Beside a notebook or a JFLAP file, a picture is likelier to be a copy than an answer.
        let is_copy = |exercise: &str| {
            let is_original = |other: &Work| other.is_jflap() && named(other) == Some(exercise);
            !file.is_jflap() && all.iter().any(is_original)
        };
        let has_own_work = all.iter().any(|any| any.is_notebook() || any.is_jflap());
        if file.may_be_readable()
            && let Some(exercise) = named(file).filter(is_checked)
            && !is_copy(exercise)
        {
            return Ok(exercise);
        }
        if !file.is_jflap() && (has_own_work || !file.is_from_other_tool()) {
            return Err(Error::new("no answer is read from this file"));
        }
        let is_unanswered = |exercise: &&str| {
            let answers_it =
                |other: &Work| other.may_be_readable() && named(other) == Some(exercise);
            !all.iter().any(answers_it)
        };
        let default = self.namer.default_for(&file.name);
        default
            .filter(is_unanswered)
            .filter(|_| named(file).is_none())
            .ok_or_else(|| {
                Error::new("its name matches no exercise that is checked")
                    .with_hint("rename it, or use --exercise")
            })
    }

    fn read_machine(&self, file: &Work, problems: &mut Vec<String>) -> HandedIn {
        let budget = self.session.budget();
        let bytes = disk::read_bytes(file.path(), &budget);
        let read = |options: Options| {
            let bytes = bytes.as_ref().map_err(Clone::clone)?;
            formats::read(bytes, &file.extension(), &options, &self.session, &budget)
        };
        let attempt = |read: Result<deltahat_core::Parsed<_>>, how: &str| Attempt {
            value: read
                .map(|read| read.value)
                .map_err(|error| error.to_string()),
            maker: None,
            label: format!("{}{how}", file.name),
        };
        let plain = read(Options::default());
        let warnings = plain.as_ref().map_or(&[][..], |read| &read.warnings);
        problems.extend(
            warnings
                .iter()
                .map(|one| format!("{}: {}", file.name, one.message)),
        );

        let mut alternatives = Vec::new();
        if file.is_jflap() && (plain.is_err() || !warnings.is_empty()) {
            let meant = Options {
                intended: true,
                ..Options::default()
            };
            alternatives.push(attempt(
                read(meant),
                ", read as its labels were probably meant,",
            ));
        }
        // JFLAP does not store how a PDA accepts.
        if file.is_jflap()
            && plain
                .as_ref()
                .is_ok_and(|read| read.value.kind().keyword == "pda")
        {
            let by_stack = Options {
                by_empty_stack: true,
                ..Options::default()
            };
            alternatives.push(attempt(read(by_stack), ", accepting by empty stack,"));
        }
        HandedIn {
            answer: Some(attempt(plain, "")),
            alternatives,
            ..HandedIn::default()
        }
    }
}

impl Reading {
    /// Takes what `file` has for `exercise`, along with what earlier files had.
    fn add(&mut self, exercise: &str, mut found: HandedIn, file: &Work) {
        if let Some(answer) = &mut found.answer
            && file.is_notebook()
        {
            answer.label = format!("{} of {}", answer.label, file.name);
        }
        let all = self.answers.entry(exercise.to_owned()).or_default();
        all.written.extend(found.written);
        all.alternatives.extend(found.alternatives);
        all.doubt = all.doubt.take().or(found.doubt);
        let Some(mut newer) = found.answer else {
            return;
        };
        if let Some(mut older) = all.answer.take() {
            if newer.value.is_err() {
                std::mem::swap(&mut older, &mut newer);
            }
            self.problems.push(format!(
                "two files answer `{exercise}`: {} is marked, and {} is not",
                newer.label, older.label
            ));
            all.rivals.push(older);
        }
        all.answer = Some(newer);
    }
}
