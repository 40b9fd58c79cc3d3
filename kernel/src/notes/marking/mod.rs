//! Worksheets and the marking of submissions.

mod worksheet;

pub use worksheet::worksheet;
