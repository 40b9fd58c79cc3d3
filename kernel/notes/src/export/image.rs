//! Pictures that a notebook carries or refers to.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value as Json;

/// Each kind's MIME type and extension, best first.
const KINDS: [(&str, &str); 5] = [
    ("image/svg+xml", "svg"),
    ("image/png", "png"),
    ("image/jpeg", "jpg"),
    ("image/gif", "gif"),
    ("image/webp", "webp"),
];

#[derive(Clone)]
pub struct Image {
    mime: &'static str,
    pub extension: &'static str,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn is_extension(extension: &str) -> bool {
        KINDS.iter().any(|kind| kind.1 == extension)
    }

    /// Goes by the content, so that a link to some other file cannot copy that file into a handout.
    pub fn from_bytes(bytes: Vec<u8>) -> Option<Self> {
        let extension = match bytes.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => "png",
            [0xff, 0xd8, 0xff, ..] => "jpg",
            [b'G', b'I', b'F', b'8', ..] => "gif",
            _ if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP") => "webp",
            _ if is_svg(&bytes) => "svg",
            _ => return None,
        };
        KINDS
            .iter()
            .find(|kind| kind.1 == extension)
            .map(|&(mime, extension)| Self {
                mime,
                extension,
                bytes,
            })
    }

    pub fn from_base64(encoded: &str) -> Option<Self> {
        Self::from_bytes(
            BASE64_STANDARD
                .decode(encoded.split_whitespace().collect::<String>())
                .ok()?,
        )
    }

    /// The best picture in the MIME bundle of an output or attachment.
    pub fn from_bundle(bundle: &Json) -> Option<Self> {
        let mut contents = KINDS.iter().filter_map(|(mime, _)| bundle[mime].as_str());
        contents.find_map(|content| {
            Self::from_base64(content).or_else(|| Self::from_bytes(content.into()))
        })
    }

    pub fn data_uri(&self) -> String {
        format!(
            "data:{};base64,{}",
            self.mime,
            BASE64_STANDARD.encode(&self.bytes)
        )
    }
}

fn is_svg(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]);
    let markup = start.trim_start_matches(['\u{feff}', ' ', '\n']);
    markup.starts_with('<') && markup.contains("<svg")
}
