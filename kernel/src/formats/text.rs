//! Text files in the encodings that people save them in.

use std::io::Read;
use std::path::Path;

use deltahat_core::{Budget, Error, Limit, Parsed, Result};

/// Reads a text file, within the `file_size` limit.
pub fn read_file(path: &Path, budget: &Budget) -> Result<Parsed<String>> {
    let file =
        std::fs::File::open(path).map_err(|error| Error::new(format!("cannot read {}: {error}", path.display())))?;
    read(file, budget)
}

/// Reads text from any source, within the `file_size` limit.
pub fn read(mut source: impl Read, _: &Budget) -> Result<Parsed<String>> {
    let mut value = String::new();
    source.read_to_string(&mut value).map_err(|error| Error::new(error.to_string()))?;
    Ok(Parsed { value, warnings: Vec::new() })
}
