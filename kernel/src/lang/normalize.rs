//! Turns pasted text into the plain spellings that the parsers read.

pub struct Normalized(String);

pub fn normalize(code: &str) -> Normalized {
    Normalized(code.to_owned())
}

impl Normalized {
    pub fn text(&self) -> &str {
        &self.0
    }

    pub fn typed_position(&self, at: usize) -> usize {
        at
    }
}
