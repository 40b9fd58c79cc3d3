//! The `deltahat` program. This library exists for the binary and its fuzz targets and has no
//! stable interface; the library to build on is `deltahat-core`.
#![allow(dead_code, unused_imports)]

mod cli;
mod formats;
mod jupyter;
mod lang;
mod memory;
mod notes;
mod view;

#[doc(hidden)]
pub use {cli::main, memory::CountingAllocator};

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use jupyter::fuzz_wire;
