//! Choosing a file's format by its extension and its content, and reading it.

use deltahat_core::{Error, ErrorKind, Parsed, Result};
use deltahat_lang::Value;

use super::table::{FORMATS, Format, Reader, Request, readable_extensions};
use super::{text, unknown};

/// The bytes of a file whose format is known.
pub struct File<'a> {
    pub format: &'static Format,
    bytes: &'a [u8],
}

impl<'a> File<'a> {
    pub fn identify(bytes: &'a [u8], extension: &str) -> Result<Self> {
        let candidates: Vec<&Format> = FORMATS
            .iter()
            .filter(|format| format.extensions.contains(&extension))
            .collect();
        let format = match candidates[..] {
            [] => {
                let known = readable_extensions().join(", .");
                return Err(unknown(extension, "read", &format!(".{known} and .dh")));
            }
            [only] => only,
            _ => by_content(&candidates, bytes)?,
        };
        Ok(Self { format, bytes })
    }

    pub fn read(&self, request: Request) -> Result<Parsed<Value>> {
        match self.format.reader {
            Reader::Usual { decode, read } => {
                read_decoded(decode(self.bytes)?, |text| read(text, request))
            }
            Reader::Text { read, .. } => read_decoded(text::decode(self.bytes, None)?, |text| {
                let text = text::composed(text);
                read(&text, request).map_err(|error| self.format.blame(with_line(error, &text)))
            }),
            Reader::Bytes(read) => {
                read(self.bytes, request).map_err(|error| self.format.blame(error))
            }
        }
    }
}

impl Format {
    /// The error with this format's name in front.
    pub(super) fn blame(&self, mut error: Error) -> Error {
        if error.kind != ErrorKind::Interrupted {
            error.message = format!("read as {}, {}", self.name, error.message);
        }
        error
    }
}

/// Whether the file shows by its content that it is in one of the other tools' formats.
pub fn is_from_other_tool(bytes: &[u8], extension: &str) -> bool {
    match File::identify(bytes, extension).map(|file| &file.format.reader) {
        Ok(Reader::Text { recognises, .. }) => {
            text::decode(bytes, None).is_ok_and(|text| recognises(&text.value))
        }
        _ => false,
    }
}

fn by_content(candidates: &[&'static Format], bytes: &[u8]) -> Result<&'static Format> {
    let decoded = text::decode(bytes, None);
    let takes_it = |format: &&&Format| match format.reader {
        Reader::Text { recognises, .. } => {
            decoded.as_ref().is_ok_and(|text| recognises(&text.value))
        }
        Reader::Usual { .. } | Reader::Bytes(_) => true,
    };
    if let Some(format) = candidates.iter().find(takes_it) {
        return Ok(format);
    }
    decoded?;
    let names: Vec<&str> = candidates.iter().map(|format| format.name).collect();
    let hint = format!(
        "it may be one of: {}. Cell text goes in a .dh file",
        names.join(", ")
    );
    Err(Error::new("the text is in no format that can be read").with_hint(hint))
}

fn read_decoded(
    mut decoded: Parsed<String>,
    read: impl FnOnce(&str) -> Result<Parsed<Value>>,
) -> Result<Parsed<Value>> {
    // A wrong guess at the encoding may be the true cause of an error.
    let read = read(&decoded.value).map_err(|error| match decoded.warnings.first() {
        Some(guess) => error.with_hint(&guess.message),
        None => error,
    })?;
    decoded.warnings.extend(read.warnings);
    Ok(Parsed {
        value: read.value,
        warnings: decoded.warnings,
    })
}

/// The error with its place in words, since the user does not have the file in view.
fn with_line(mut error: Error, text: &str) -> Error {
    if let Some(span) = error.span.take() {
        let line = text::line_of(&text.as_bytes()[..span.start.min(text.len())]);
        error.message = format!("line {line}: {}", error.message);
    }
    error
}
