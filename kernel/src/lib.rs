//! The `deltahat` program. This library exists for the binary and its fuzz targets and has no
//! stable interface; the library to build on is `deltahat-core`.

mod cli;
#[cfg(feature = "fuzzing")]
mod fuzzing;
mod native;

#[doc(hidden)]
pub use {cli::main, native::memory::CountingAllocator};
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use {
    deltahat_jupyter::fuzz_wire,
    fuzzing::{fuzz_cell, fuzz_file, fuzz_notes},
};
