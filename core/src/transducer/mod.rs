//! Machines with output: Moore and Mealy machines.

mod convert;
mod equivalence;
mod machine;
mod minimize;
pub(crate) mod parse;
mod print;
mod run;

// For the kernel's displays only.
#[doc(hidden)]
pub use convert::copies;
pub use convert::{to_mealy, to_moore};
pub use equivalence::{StatePair, first_difference};
pub use machine::{Mealy, Moore, Transducer};
pub use minimize::{Partition, minimize};
pub use run::{Run, run};
