//! Tape routines. A test goes on to one state for yes and another for no, with its marks taken off.

pub mod binary;
pub mod counting;
pub mod in_step;
pub mod labelling;
pub mod loops;
pub mod matching;
pub mod numbers;
pub mod parsing;
pub mod pieces;
pub mod scanning;

use super::cell::Marks;
use super::draft::{Draft, State};

/// Where a test goes on.
#[derive(Clone, Copy)]
pub struct Exits {
    pub yes: State,
    pub no: State,
}

impl Exits {
    pub fn on(self, holds: bool) -> State {
        if holds { self.yes } else { self.no }
    }

    pub fn swapped(self) -> Self {
        Self {
            yes: self.no,
            no: self.yes,
        }
    }

    /// The same exits from anywhere on the tape, after `marks` are taken off.
    pub fn unmarked(self, draft: &mut Draft, marks: Marks) -> Self {
        Self {
            yes: draft.unmark(marks, self.yes),
            no: draft.unmark(marks, self.no),
        }
    }

    /// The same exits from anywhere on the tape, after the input is put back as it was.
    pub fn restored(self, draft: &mut Draft) -> Self {
        Self {
            yes: draft.restore(self.yes),
            no: draft.restore(self.no),
        }
    }
}
