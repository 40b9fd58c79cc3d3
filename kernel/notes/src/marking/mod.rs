//! Worksheets and the marking of submissions.
//!
//! `inbox` finds the submissions, `reading` finds the answers in each, `marker` marks them in the
//! processes of `pool`, and `records` writes the lecturer's files.

mod answer_cell;
mod assessor;
mod class;
mod feedback;
mod inbox;
mod marker;
mod master;
mod naming;
pub(crate) mod nbgrader;
mod passage;
mod pool;
mod reading;
mod records;
mod results;
mod worker;
mod worksheet;

pub use class::{Job, Summary, mark_class};
pub use marker::{Marker, Rules};
pub use passage::sets_exercise;
pub use worker::serve;
pub use worksheet::worksheet;
