//! "What language is this?": a search for a short description.

mod blocks;
mod search;

pub use blocks::{Block, Blocks, Constraint, Sum};
pub use search::{Account, Found, describe};
