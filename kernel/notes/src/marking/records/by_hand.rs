//! `by-hand.csv`: the marks that wait for the lecturer, and those that they have given.
//!
//! It is the lecturer's file. A row in which they have typed anything is never removed.

use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};
use deltahat_lang::did_you_mean;
use deltahat_library::exercises::Marks;

use super::Class;
use super::sheet::{Sheet, inert, is_same};
use super::table::{self, Change, as_number};
use crate::marking::inbox::Submission;
use crate::marking::marker::TOTAL;
use crate::marking::master::Master;
use crate::marking::results::Ruling;

pub const FILE: &str = "by-hand.csv";
const COLUMNS: [&str; 8] = [
    "student", "exercise", "mark", "comment", "out of", "why", "id", "version",
];

pub struct ByHand {
    path: PathBuf,
    sheet: Sheet,
}

impl ByHand {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        let sheet = Sheet::read(&path)?.unwrap_or_else(|| Sheet::new(&COLUMNS));
        if let Some(title) = COLUMNS[..3].iter().find(|one| sheet.column(one).is_none()) {
            let message = format!("{} has no column `{title}`", path.display());
            return Err(Error::new(message).with_hint("put its heading back in the first row"));
        }
        Ok(Self { path, sheet })
    }

    /// Takes over the marks that were typed into `marks.csv`.
    pub fn adopt(&mut self, changes: &[Change], master: &Master) -> Result<()> {
        for change in changes {
            read_mark(&change.mark, &change.exercise, master).map_err(|mut error| {
                error.message = format!("{}, {}: {}", table::FILE, change.student, error.message);
                error
            })?;
            let is_it = |row: &usize| {
                self.sheet.get(*row, "student") == change.student
                    && self.sheet.get(*row, "exercise") == change.exercise
            };
            let found = (1..self.sheet.rows.len()).find(is_it);
            let row =
                found.unwrap_or_else(|| self.add(&change.student, &change.id, &change.exercise));
            self.sheet.set(row, "mark", &change.mark);
            self.sheet.set(row, "version", "");
        }
        Ok(())
    }

    fn add(&mut self, student: &str, id: &str, exercise: &str) -> usize {
        let row = self.sheet.rows.len();
        self.sheet.rows.push(Vec::new());
        self.sheet.set(row, "student", student);
        self.sheet.set(row, "id", id);
        self.sheet.set(row, "exercise", exercise);
        row
    }

    /// Whether the lecturer has typed anything in the row.
    fn is_filled(&self, row: usize) -> bool {
        let is_ours = |title: &&str| !["mark", "comment"].contains(title);
        let ours = COLUMNS.into_iter().filter(is_ours);
        let ours: Vec<usize> = ours.filter_map(|title| self.sheet.column(title)).collect();
        let mut cells = self.sheet.rows[row].iter().enumerate();
        cells.any(|(column, cell)| !ours.contains(&column) && !cell.trim().is_empty())
    }

    /// The submission that a row is about. A platform's file names change when a student hands in
    /// again, so the id and the name count too, if they fit one submission alone.
    fn owner(&self, row: usize, submissions: &[&Submission]) -> Option<usize> {
        let student = self.sheet.get(row, "student");
        let id = self.sheet.get(row, "id");
        let only = |fits: &dyn Fn(&Submission) -> bool| {
            let mut fitting = (0..submissions.len()).filter(|&at| fits(submissions[at]));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let is_named = |text: &str| !student.is_empty() && is_same(text, student);
        only(&|one| inert(&one.student).trim() == student)
            .or_else(|| only(&|one| !id.is_empty() && is_same(&one.ids(), id)))
            .or_else(|| only(&|one| id.is_empty() && is_named(&one.student)))
            .or_else(|| {
                only(&|one| id.is_empty() && (is_named(&one.names()) || is_named(&one.ids())))
            })
    }

    /// The exercise of a row, as the master spells it.
    fn exercise<'m>(&self, row: usize, master: &'m Master) -> Option<&'m str> {
        let typed = self.sheet.get(row, "exercise");
        let names = || master.names().chain([TOTAL]);
        let exact = names().find(|name| *name == typed);
        exact.or_else(|| names().find(|name| name.eq_ignore_ascii_case(typed)))
    }

    /// The rulings on each of `submissions`. A mark that cannot be read is an error.
    pub fn rulings(
        &self,
        master: &Master,
        submissions: &[&Submission],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Vec<Ruling>>> {
        let mut rulings = vec![Vec::<Ruling>::new(); submissions.len()];
        for row in (1..self.sheet.rows.len()).filter(|row| self.is_filled(*row)) {
            let place = format!("{}, row {}", self.path.display(), row + 1);
            let refuse = |message: &str| Error::new(format!("{place}: {message}"));
            let field = |title: &str| self.sheet.get(row, title);
            let Some(exercise) = self.exercise(row, master) else {
                let hint = did_you_mean(field("exercise"), master.names());
                let error = refuse(&format!("there is no exercise `{}`", field("exercise")));
                return Err(error.with_hint(hint.unwrap_or("correct it, or delete the row".into())));
            };
            let marks = read_mark(field("mark"), exercise, master).map_err(|mut error| {
                error.message = format!("{place}: {}", error.message);
                error
            })?;
            let Some(owner) = self.owner(row, submissions) else {
                let student = field("student");
                warnings.push(format!("{place}: no submission is from `{student}`"));
                continue;
            };
            if rulings[owner].iter().any(|one| one.exercise == exercise) {
                let error = refuse("an earlier row is about the same student and exercise");
                return Err(error.with_hint("keep one of the two"));
            }
            rulings[owner].push(Ruling {
                exercise: exercise.to_owned(),
                marks,
                comment: field("comment").to_owned(),
                version: field("version").to_owned(),
            });
        }
        Ok(rulings)
    }

    /// Writes the lecturer's rows, and one more for each mark that needs a person.
    pub fn write(mut self, class: &Class) -> Result<()> {
        let submissions: Vec<&Submission> = class.students.iter().map(|(one, _)| *one).collect();
        let filled = (1..self.sheet.rows.len()).filter(|row| self.is_filled(*row));
        let kept: Vec<usize> = [0].into_iter().chain(filled).collect();
        self.sheet.rows = kept
            .iter()
            .map(|&row| self.sheet.rows[row].clone())
            .collect();
        let subject = |row: usize| {
            let student = &submissions[self.owner(row, &submissions)?].student;
            Some((student.as_str(), self.exercise(row, class.master)?))
        };
        let subjects: Vec<_> = (1..self.sheet.rows.len()).map(subject).collect();

        for (submission, exercise, mark) in class.marks() {
            let (name, exercise) = &class.master.exercises[exercise];
            let subject = Some((submission.student.as_str(), name.as_str()));
            let row = match subjects.iter().position(|own| *own == subject) {
                Some(found) => found + 1,
                None if mark.doubt.is_some() => {
                    self.add(&submission.student, &submission.ids(), name)
                }
                None => continue,
            };
            self.sheet.set(row, "out of", &exercise.marks.to_string());
            self.sheet
                .set(row, "why", mark.doubt.as_deref().unwrap_or_default());
            if self.sheet.get(row, "mark").is_empty() || self.sheet.get(row, "version").is_empty() {
                self.sheet.set(row, "version", &mark.version);
            }
        }
        self.sheet.write(&self.path)
    }
}

fn read_mark(typed: &str, exercise: &str, master: &Master) -> Result<Option<Marks>> {
    if typed.is_empty() {
        return Ok(None);
    }
    let most = master
        .exercise(exercise)
        .map_or(master.total(), |one| one.marks);
    let marks = Marks::parse(&as_number(typed)).filter(|marks| *marks <= most);
    marks.map(Some).ok_or_else(|| {
        Error::new(format!("`{typed}` is not a mark for `{exercise}`"))
            .with_hint(format!("write a number from 0 to {most}"))
    })
}
