//! Marking a whole class, from its files to those that the lecturer gets.

use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};

use super::inbox::{Inbox, Submission};
use super::marker::Marker;
use super::pool::mark_all;
use super::records::by_hand::{self, ByHand};
use super::records::{Class, gradebooks, report, table, written};

pub struct Job<'a> {
    pub master: &'a Path,
    pub submissions: &'a [PathBuf],
    pub output: &'a Path,
    /// The one student whose work all of `submissions` is.
    pub student: Option<&'a str>,
    /// The name of the column in Canvas's gradebook.
    pub assignment: Option<&'a str>,
    /// How many submissions to mark at once.
    pub processes: usize,
}

pub struct Summary {
    pub submissions: usize,
    pub table: PathBuf,
    pub report: PathBuf,
    /// How many marks need a person, and where they are typed.
    pub doubts: usize,
    pub by_hand: PathBuf,
    /// The files for Moodle, Canvas or Gradescope.
    pub gradebooks: Vec<PathBuf>,
}

/// What the lecturer should hear is added to `warnings`, even if marking then fails.
pub fn mark_class(marker: &Marker, job: &Job, warnings: &mut Vec<String>) -> Result<Summary> {
    let folder = job.output;
    let reserved = [report::STEM, written::STEM];
    let mut inbox = Inbox::new(&marker.namer, &[job.master, folder], &reserved);
    match job.student {
        Some(student) => inbox.take_student(student, job.submissions)?,
        None => inbox.take_class(job.submissions)?,
    }
    warnings.extend(inbox.skipped.iter().map(|file| {
        format!("{file} is not a notebook, a script or a JFLAP file, and is not marked")
    }));
    let submissions: Vec<&Submission> = inbox.submissions.iter().collect();
    if submissions.is_empty() {
        return Err(Error::new("there are no submissions to mark"));
    }
    for submission in &submissions {
        let refusals = submission.refusals.iter();
        warnings.extend(refusals.map(|why| format!("{}: {why}", submission.student)));
    }
    std::fs::create_dir_all(folder).map_err(|error| {
        Error::new(format!(
            "cannot make the folder {}: {error}",
            folder.display()
        ))
    })?;

    let master = &marker.master;
    let mut by_hand = ByHand::read(folder)?;
    by_hand.adopt(&table::changes(master, folder, warnings)?, master)?;
    let rulings = by_hand.rulings(master, &submissions, warnings)?;
    let rows =
        mark_all(&submissions, &rulings, &marker.rules, job.processes).map_err(Error::new)?;
    let class = Class {
        master,
        students: submissions.into_iter().zip(rows).collect(),
    };

    // The lecturer's marks are stored before the table that they may have come from is replaced.
    by_hand.write(&class)?;
    table::write(&class, folder)?;
    report::write(&class, folder)?;
    let stem = job.master.file_stem().unwrap_or_default().to_string_lossy();
    let assignment = job.assignment.unwrap_or(&stem);
    let gradebooks = gradebooks::write(&class, folder, assignment, job.assignment.is_some())?;
    // One student's odd Markdown must not cost the class its marks.
    if let Err(error) = written::write(&class, folder, &marker.session) {
        warnings.push(format!(
            "the written answers could not be gathered: {error}"
        ));
    }
    Ok(Summary {
        submissions: class.students.len(),
        table: folder.join(table::FILE),
        report: folder.join(format!("{}.html", report::STEM)),
        doubts: class.doubts().len(),
        by_hand: folder.join(by_hand::FILE),
        gradebooks: gradebooks.iter().map(|name| folder.join(name)).collect(),
    })
}
