//! Ties each construction on grammars to a slow method that shares no code with it.

mod general;
mod notation;
mod oracle;
mod parsing;
mod transform;
