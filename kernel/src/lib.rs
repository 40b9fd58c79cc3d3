//! The `deltahat` program. This library exists for the binary and its fuzz targets and has no
//! stable interface; the library to build on is `deltahat-core`.

mod cli;
mod formats;
#[cfg(feature = "fuzzing")]
mod fuzzing;
mod jupyter;
mod lang;
mod lasting;
mod memory;
mod notes;
mod view;

#[doc(hidden)]
pub use {cli::main, memory::CountingAllocator};

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use {
    fuzzing::{fuzz_cell, fuzz_file, fuzz_notes},
    jupyter::fuzz_wire,
};
