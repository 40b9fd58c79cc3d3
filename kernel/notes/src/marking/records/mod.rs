//! The files that marking writes for the lecturer.

pub mod by_hand;
pub mod gradebooks;
pub mod report;
mod sheet;
pub mod table;
pub mod written;

use super::inbox::Submission;
use super::master::Master;
use super::results::{Mark, Row};

/// A class that has been marked.
pub struct Class<'a> {
    pub master: &'a Master,
    pub students: Vec<(&'a Submission, Row)>,
}

impl Class<'_> {
    /// Each mark, with its submission and the index of its exercise.
    pub fn marks(&self) -> impl Iterator<Item = (&Submission, usize, &Mark)> {
        self.students.iter().flat_map(|(submission, row)| {
            let marks = row.marks.iter().enumerate();
            marks.map(move |(exercise, mark)| (*submission, exercise, mark))
        })
    }

    /// The marks that wait for a person, each with the reason.
    pub fn doubts(&self) -> Vec<(&Submission, usize, &str)> {
        let mut doubts = Vec::new();
        for (submission, row) in self.students.iter().filter(|(_, row)| !row.is_settled()) {
            for (exercise, mark) in row.marks.iter().enumerate() {
                doubts.extend(
                    mark.doubt
                        .as_deref()
                        .map(|why| (*submission, exercise, why)),
                );
            }
        }
        doubts
    }
}
