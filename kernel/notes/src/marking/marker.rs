//! Marks one submission against the master's exercises.

use std::path::Path;
use std::sync::Arc;

use deltahat_core::{Limit, Limits, Result};
use deltahat_lang::{Session, World};
use deltahat_library::exercises::Exercise;

use super::assessor::{Assessor, digest};
use super::feedback;
use super::inbox::{Submission, Work};
use super::master::Master;
use super::naming::Namer;
use super::reading::{Gate, HandedIn, Reader, Reading, Writing};
use super::results::{Check, Mark, Row, Ruling};
use crate::disk;

/// What a ruling on the sum of all the exercises calls its exercise.
pub const TOTAL: &str = "total";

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
    pub(super) master: Master,
    pub(super) namer: Namer,
    pub(super) rules: Rules,
    /// An empty session, under the limits for students' work.
    pub(super) session: Session,
}

impl Marker {
    /// Runs the definitions of the master, which is trusted, to find its exercises.
    pub fn new(master: &Path, rules: Rules, world: Arc<dyn World>) -> Result<Self> {
        let master = Master::read(master, world.clone())?;
        if let Some(name) = rules.exercise.as_deref()
            && master.exercise(name).is_none()
        {
            return Err(master.unknown(name));
        }
        let names: Vec<&str> = master.names().collect();
        let checked = master.exercises.iter().filter(|(_, one)| one.has_goal());
        let checked: Vec<&str> = checked.map(|(name, _)| name.as_str()).collect();
        let only = checked.first().copied().filter(|_| checked.len() == 1);
        let namer = Namer::new(&names, rules.exercise.as_deref().or(only));
        let mut limits = Limits::default();
        limits.set(Limit::Seconds, rules.seconds as usize);
        limits.set(Limit::Memory, rules.memory as usize);
        Ok(Self {
            master,
            namer,
            rules,
            session: Session::confined(world, limits),
        })
    }

    /// The student's row of the table, and their feedback page.
    pub(super) fn mark(
        &self,
        submission: &Submission,
        rulings: &[Ruling],
        assessor: &mut Assessor,
        gate: &mut Gate,
    ) -> (Row, String) {
        let strict = self.namer.strict();
        let is_students_name = submission.is_lone_file() && self.namer.has_default();
        let reader = Reader {
            master: &self.master,
            namer: if is_students_name {
                &strict
            } else {
                &self.namer
            },
            session: self.session.clone(),
        };
        let Reading {
            mut answers,
            mut problems,
            unused,
        } = reader.read(&submission.files, gate);
        problems.extend(submission.refusals.iter().cloned());
        if submission.files.is_empty() {
            problems.push("there is no notebook, script or JFLAP file".to_owned());
        }
        let unread: Vec<&Work> = unused.iter().map(|&at| &submission.files[at]).collect();
        let ruling_on = |name: &str| rulings.iter().find(|one| one.exercise == name).cloned();

        let mut marks = Vec::new();
        let mut sections = Vec::new();
        for (name, exercise) in &self.master.exercises {
            let handed_in = answers.remove(name).unwrap_or_default();
            if let Some(maker) = handed_in.answer.as_ref().and_then(|one| one.maker.as_ref()) {
                problems.push(format!(
                    "the answer to `{name}` is computed by `{maker}`, not written out"
                ));
            }
            let (mut mark, html) = judge((name, exercise), handed_in, assessor, gate);
            if matches!(mark.assessment.check, Check::Missing | Check::ByHand) {
                mark.version = self.version_of(&mark.written, &unread);
                let doubt = unread_work(&unread, &submission.refusals);
                mark.doubt = mark.doubt.take().or(doubt);
            }
            if let Some(ruling) = ruling_on(name) {
                apply(ruling, &mut mark);
            }
            sections.push(feedback::section(exercise, &mark, &html));
            marks.push(mark);
        }
        let row = Row {
            marks,
            total_ruling: ruling_on(TOTAL).filter(|_| self.master.exercise(TOTAL).is_none()),
            problems,
            unused,
        };
        let student = match submission.platform {
            Some(_) => submission.names(),
            None => submission.student.clone(),
        };
        let page = feedback::page(&student, &row, self.master.total(), &sections);
        (row, page)
    }

    /// The version of an answer that only a person can read.
    fn version_of(&self, written: &[Writing], unread: &[&Work]) -> String {
        let mut parts = serde_json::to_string(written).unwrap_or_default();
        for file in unread {
            let bytes = disk::read_bytes(file.path(), &self.session.budget());
            parts += &digest(&bytes.unwrap_or_default());
        }
        digest(parts.as_bytes())
    }
}

/// The mark that the kernel gives, and the HTML of its feedback.
fn judge(
    (name, exercise): (&str, &Arc<Exercise>),
    handed_in: HandedIn,
    assessor: &mut Assessor,
    gate: &mut Gate,
) -> (Mark, String) {
    let mut mark = Mark::default();
    let mut html = String::new();
    if exercise.is_marked_by_hand() {
        mark.assessment.check = Check::ByHand;
        mark.doubt = Some("it is marked by hand".to_owned());
        mark.written = handed_in.written;
        return (mark, html);
    }
    if let Some(answer) = &handed_in.answer {
        let assessed = assessor.assess((name, exercise), answer, name, gate);
        mark.assessment = assessed.assessment.clone();
        html.clone_from(&assessed.html);
        if gate(format!("version {name}")) {
            mark.version = digest(assessor.source(answer).unwrap_or_default().as_bytes());
        }
    }
    let own = &mark.assessment;
    let mut doubt = (own.check == Check::Error || own.is_unsettled).then(|| own.summary.clone());
    let is_correct = own.check.is_correct();
    let rivals = handed_in.rivals.iter().map(|other| (other, true));
    let alternatives = handed_in.alternatives.iter().filter(|_| !is_correct);
    let others = rivals.chain(alternatives.map(|other| (other, false)));
    for (index, (other, is_rival)) in others.enumerate() {
        let step = format!("{name} {index}");
        let theirs = assessor.assess((name, exercise), other, &step, gate);
        let earned = theirs.assessment.earned;
        if earned > own.earned || (is_rival && other.value.is_ok() && earned < own.earned) {
            doubt = Some(format!("{} would earn {}", other.label, earned.phrase()));
            break;
        }
    }
    mark.doubt = doubt.or(handed_in.doubt.filter(|_| !is_correct));
    (mark, html)
}

/// Why an answer that was not found may be there all the same.
fn unread_work(unread: &[&Work], refusals: &[String]) -> Option<String> {
    let files = unread
        .iter()
        .map(|file| format!("{} was not read", file.name));
    let first = refusals.iter().cloned().chain(files).next()?;
    Some(format!("no answer was found, but {first}"))
}

/// A mark given by hand stands even if the answer has changed, but then a person is asked again.
fn apply(ruling: Ruling, mark: &mut Mark) {
    if ruling.marks.is_some() {
        let has_changed = !ruling.version.is_empty() && ruling.version != mark.version;
        mark.doubt = has_changed.then(|| {
            "the answer has changed since it was marked; to keep the mark, empty its `version`"
                .to_owned()
        });
    }
    mark.ruling = Some(ruling);
}
