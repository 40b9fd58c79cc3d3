//! Turing machines and undecidability.

mod assembly;
mod boolean;
mod builder;
mod closure;
mod code;
mod configuration;
mod determinize;
mod engine;
mod enumerate;
mod form;
mod from_automata;
mod looping;
mod machine;
mod move_text;
mod outcome;
pub(crate) mod parse;
mod pcp;
mod pcp_rows;
mod pcp_search;
pub(crate) mod post;
mod print;
mod program_text;
mod rebuild;
mod reductions;
mod run;
mod search;
mod single_tape;
mod subroutine;
mod to_grammar;
mod two_way;
mod universal;
mod wildcard;

pub use assembly::{Reads, Role, Rule, RulePart};
pub use boolean::{decider, intersection, swap_answers, union};
pub use builder::{NamedAction, TmBuilder};
pub use closure::{concat, image, preimage, reverse, star};
pub use code::Code;
pub use configuration::{Configuration, Tape};
pub use determinize::determinize;
pub use from_automata::{from_dfa, from_pda};
pub use machine::{Action, LEFT_END, RIGHT_END, Shift, TapeKind, Tm, Transition};
pub use outcome::{Ending, Run};
pub use pcp::{Pcp, Tile};
pub use pcp_rows::PartialMatch;
pub use pcp_search::{Cause, Obstacle, Solution, Surplus, solve};
pub use post::{PostMachine, QueueConfiguration, QueueRun};
pub use reductions::{TileRole, to_mpcp, to_pcp};
pub use run::{Replay, RunOptions, run};
pub use single_tape::single_tape;
pub use subroutine::Subroutines;
pub use to_grammar::{GrammarRule, to_ambiguous_grammar, to_grammar};
pub use universal::universal;
// For the kernel's displays only.
#[doc(hidden)]
pub use {enumerate::Trial, enumerate::dovetail, enumerate::first_codes};
