//! Values and working as a [`Doc`], and a `Doc` in each output format.

pub mod complexity;
mod diagram;
mod doc;
mod figure;
pub mod finite;
pub mod grammar;
mod inline;
pub mod language;
pub mod machine;
pub mod pushdown;
pub mod regex;
pub mod render;
pub mod transducer;
pub mod turing;
mod values;

pub use diagram::*;
pub use doc::*;
pub use figure::*;
pub(crate) use inline::text;
pub use inline::*;
pub use render::to_text;
pub use values::show;
