//! Text files in the encodings that people save them in.

use std::borrow::Cow;

use deltahat_core::{Error, Parsed, Result, Warning};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// The text with each letter and its accents as one character (NFC), however it was typed.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// The text in `bytes`, with `\n` for every line end. A byte-order mark decides the encoding;
/// without one it is UTF-16 if it looks so, then UTF-8, then `declared`, and last, with a warning,
/// Windows-1252.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>) -> Result<Parsed<String>> {
    if let Some(kind) = foreign_kind(bytes) {
        return Err(
            Error::new(format!("this is {kind}, not text that can be read"))
                .with_hint("save it as UTF-8 text; a spreadsheet as \"CSV UTF-8\""),
        );
    }
    let mut warnings = Vec::new();
    let (encoding, mark_len) = match (
        Encoding::for_bom(bytes),
        unmarked_utf16(bytes),
        std::str::from_utf8(bytes),
    ) {
        (Some(marked), _, _) => marked,
        (None, Some(encoding), _) => (encoding, 0),
        (None, None, Ok(_)) => (UTF_8, 0),
        (None, None, Err(error)) => {
            match declared.filter(|&encoding| encoding.output_encoding() != UTF_8) {
                Some(encoding) => (encoding, 0),
                // What has other letters in good UTF-8 is damaged UTF-8.
                None if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => (UTF_8, 0),
                None => {
                    let line = line_of(&bytes[..error.valid_up_to()]);
                    let (first, _) = WINDOWS_1252
                        .decode_without_bom_handling(&bytes[error.valid_up_to()..][..1]);
                    let message = format!(
                        "The file is not UTF-8, so it is read as Windows-1252, which puts \
                         “{first}” on line {line}. If that is wrong, or if ε and → have become \
                         “?”, save it as UTF-8."
                    );
                    warnings.push(Warning::new(message, None));
                    (WINDOWS_1252, 0)
                }
            }
        }
    };
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark_len..]);
    if damaged {
        let line = line_of(&text.as_bytes()[..text.find('\u{fffd}').unwrap_or(0)]);
        return Err(
            Error::new(format!("line {line} is not valid {}", encoding.name()))
                .with_hint("save the file again as UTF-8"),
        );
    }
    // Ctrl-Z ends a file from DOS, and some programs write a mark in front of another.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(Error::new("this is a binary file, not text"));
    }
    let value = if text.contains('\r') {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        text.into()
    };
    Ok(Parsed { value, warnings })
}

pub(super) fn line_of(before: &[u8]) -> usize {
    before.iter().filter(|&&byte| byte == b'\n').count() + 1
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |parity: usize| {
        sample
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let dominates =
        |parity: usize| zeros(parity) * 4 > sample.len() && zeros(1 - parity) * 8 < zeros(parity);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(parity, _)| dominates(parity))
        .map(|(_, encoding)| encoding)
}

/// Files that people mistake for text, by their first bytes.
fn foreign_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 9] = [
        (b"PK\x03\x04", "a zip archive or an Office document"),
        (b"\xd0\xcf\x11\xe0", "an old Office document"),
        (b"\x1f\x8b", "a gzip archive"),
        (b"%PDF-", "a PDF file"),
        (b"\x89PNG", "a picture"),
        (b"{\\rtf", "rich text (RTF)"),
        (b"\xac\xed\x00\x05", "a Java object, as JFLAP 3 saved them"),
        (b"\xff\xfe\x00\x00", "UTF-32"),
        (b"\x00\x00\xfe\xff", "UTF-32"),
    ];
    SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
        .map(|&(_, kind)| kind)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "start é\r\np -> p : a\r\n";
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}")
                .encode_utf16()
                .flat_map(bytes)
                .collect()
        };
        let files: [Vec<u8>; 7] = [
            text.into(),
            format!("\u{feff}{text}").into(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
            WINDOWS_1252.encode(text).0.into(),
        ];
        for (index, bytes) in files.iter().enumerate() {
            let read = decode(bytes, None).unwrap();
            assert_eq!(read.value, "start é\np -> p : a\n");
            assert_eq!(
                read.warnings.len(),
                usize::from(index == 6),
                "only a guess earns a warning"
            );
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        for (bytes, cause) in [
            (&b"PK\x03\x04.."[..], "Office"),
            (b"\xce\xb5\n\xff", "line 2"),
            (b"abcdefg\0hij", "binary"),
        ] {
            assert!(decode(bytes, None).unwrap_err().message.contains(cause));
        }
    }
}
