//! Properties of Turing machines, their constructions and the reductions.

mod constructions;
mod notation;
mod pcp;
mod runs;
mod support;
mod textbook;
