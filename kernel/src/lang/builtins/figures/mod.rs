//! Drawing and exporting.

mod drawing;
mod export;

pub use drawing::{PICTURE_EXTENSIONS, picture_file};

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[drawing::TOPIC, export::TOPIC];
