//! The cell language: its syntax, values, builtins and evaluation.

pub mod assist;
pub mod builtins;
mod call;
mod context;
mod diagnostic;
mod dispatch;
mod evaluate;
mod judgement;
mod normalize;
mod outcome;
pub mod outline;
mod parser;
pub mod scan;
mod session;
mod set;
mod syntax;
pub mod table;
pub mod types;
mod value;

pub use call::{Argument, Call};
pub use context::{Context, Definition};
pub use diagnostic::{Diagnostic, did_you_mean};
pub use judgement::Judgement;
pub use outcome::Outcome;
pub use parser::is_unfinished;
pub use session::{Host, Output, STACK_BYTES, Session};
pub use set::Set;
pub use value::{Object, Value, block_source};
