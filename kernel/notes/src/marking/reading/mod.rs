//! Finding what a submission hands in for each exercise.

mod choice;
mod files;
mod run;

use deltahat_lang::Value;
pub use files::{Reader, Reading};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

/// Called before each statement or check, with a key for it; false if it once killed the process.
pub type Gate<'a> = dyn FnMut(String) -> bool + 'a;

pub const FATAL: &str = "it did not stop within the limits on time and memory";

/// Something that may be an answer.
#[derive(Clone)]
pub struct Attempt {
    /// Or why there is none.
    pub value: Result<Value, String>,
    /// The function that made it, if the student did not write it out.
    pub maker: Option<String>,
    /// How to find it: "`M` in cell 4", or the name of a file.
    pub label: String,
}

/// What was found for one exercise.
#[derive(Default)]
pub struct HandedIn {
    pub answer: Option<Attempt>,
    /// Why the answer may not be the one that the student meant.
    pub doubt: Option<String>,
    /// What else the student may have meant. A person is asked if one would earn more.
    pub alternatives: Vec<Attempt>,
    /// Other files for the same exercise. A person is asked if one would earn more or less.
    pub rivals: Vec<Attempt>,
    /// The cells of an answer that is marked by hand.
    pub written: Vec<Writing>,
}

/// A cell that a student wrote.
#[derive(Clone, Serialize, Deserialize)]
pub struct Writing {
    pub is_code: bool,
    pub source: String,
    pub attachments: Map<String, Json>,
}
