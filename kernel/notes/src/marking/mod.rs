//! Worksheets and the marking of submissions.

mod feedback;
mod handed_in;
mod marker;
mod master;
mod passage;
mod pool;
mod results;
mod submission;
mod worker;
mod worksheet;

pub use marker::{Marker, Rules};
pub use passage::sets_exercise;
pub use pool::mark_all;
pub use results::table;
pub use submission::{Submission, collect};
pub use worker::serve;
pub use worksheet::worksheet;
