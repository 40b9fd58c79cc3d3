//! Worksheets and the marking of submissions.
