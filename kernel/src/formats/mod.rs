//! Files of other programs, and the JSON form of values.

pub mod text;
