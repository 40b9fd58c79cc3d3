//! Ties each construction on grammars to a slow method that shares no code with it.

mod derivative;
mod ebnf;
mod general;
mod lr;
mod notation;
mod oracle;
mod parsing;
mod textbooks;
mod transform;
