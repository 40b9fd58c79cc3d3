//! A [`Doc`] is what a cell shows, and [`render`] writes one in each output format. Nothing here
//! knows any automata.

mod diagram;
mod doc;
mod figure;
mod inline;
mod lasting;
pub mod render;
mod steps;
mod texts;

pub use diagram::*;
pub use doc::*;
pub use figure::*;
pub use inline::*;
pub use lasting::lasting;
pub use render::to_text;
pub use steps::*;
