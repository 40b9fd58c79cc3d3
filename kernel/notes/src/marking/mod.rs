//! Worksheets and the marking of submissions.

mod feedback;
mod marker;
mod passage;
mod pool;
mod results;
mod submission;
mod worksheet;

pub use marker::{Marker, Rules};
pub use passage::sets_exercise;
pub use pool::{mark_all, serve};
pub use results::table;
pub use submission::{Submission, collect};
pub use worksheet::worksheet;
