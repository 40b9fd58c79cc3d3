//! Proofs about regular and context-free languages, as a lecturer writes them.

mod cases;
mod letters;
mod picture;
mod reasons;
mod regular;
mod trial;
mod written;

pub use letters::{Called, kind};
pub use regular::{by_shapes, insight};
pub use trial::Trial;
pub use written::{method, proof};
