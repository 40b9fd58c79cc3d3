#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod budget;
mod error;
mod id;
mod limit;
mod random;
mod recorder;
mod state;
mod state_id;
mod symbol;
mod verdict;
mod word;

#[doc(hidden)]
pub mod arithmetic;
pub mod complexity;
#[doc(hidden)]
pub mod directives;
pub mod finite;
pub mod grammar;
pub mod language;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod notation;
pub mod pushdown;
pub mod regex;
pub mod transducer;
pub mod turing;

pub use budget::{Budget, Monitor};
pub use error::{Error, ErrorKind, Parsed, Result, Span, Warning};
pub use language::{Class, Language};
pub use limit::{Limit, Limits};
pub use random::Random;
pub use recorder::Recorder;
pub use state::StateNames;
pub use state_id::StateId;
pub use symbol::{Alphabet, Symbol, SymbolId};
pub use verdict::{Answer, Bound, Verdict};
pub use word::Word;
