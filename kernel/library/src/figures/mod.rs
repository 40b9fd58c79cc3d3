//! Drawing and exporting.

mod drawing;
mod export;
pub mod kinds;

use deltahat_lang::Topic;
pub use drawing::{PICTURE_EXTENSIONS, picture_file};

pub const TOPICS: &[Topic] = &[drawing::TOPIC, export::TOPIC];
