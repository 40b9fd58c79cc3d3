//! Signed Jupyter messages, to and from their frames.

use std::time::{Instant, SystemTime};

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value as Json, json};
use sha2::{Sha256, Sha512};
use uuid::Uuid;

pub const PROTOCOL_VERSION: &str = "5.5";
const DELIMITER: &[u8] = b"<IDS|MSG>";
const NOTHING: Bytes = Bytes::from_static(b"{}");

/// A message from a front end, whose signature was good.
pub struct Message {
    pub kind: String,
    pub content: Json,
    pub origin: Origin,
    pub arrived: Instant,
    /// It names a cell on a page, whose outputs can be cleared. A terminal has none.
    pub is_from_page: bool,
}

/// What an answer needs of the message that caused it.
#[derive(Clone)]
pub struct Origin {
    route: Vec<Bytes>,
    header: Bytes,
}

impl Message {
    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.content[name].as_bool().unwrap_or(default)
    }

    pub fn text(&self, name: &str) -> &str {
        self.content[name].as_str().unwrap_or_default()
    }

    pub fn reply_kind(&self) -> String {
        self.kind.replace("_request", "_reply")
    }
}

enum Signer {
    /// An empty key turns signing off.
    None,
    Sha256(Hmac<Sha256>),
    Sha512(Box<Hmac<Sha512>>),
}

pub struct Codec {
    signer: Signer,
    session: String,
}

fn fed<M: Mac + Clone>(keyed: &M, parts: &[Bytes]) -> M {
    parts.iter().fold(keyed.clone(), Mac::chain_update)
}

impl Codec {
    pub fn new(scheme: &str, key: &[u8]) -> Result<Self, String> {
        let signer = match scheme {
            _ if key.is_empty() => Ok(Signer::None),
            "hmac-sha256" => Hmac::new_from_slice(key).map(Signer::Sha256),
            "hmac-sha512" => Hmac::new_from_slice(key).map(Box::new).map(Signer::Sha512),
            _ => {
                return Err(format!(
                    "the signature scheme `{scheme}` is not supported; use hmac-sha256"
                ));
            }
        };
        Ok(Self {
            signer: signer.map_err(|error| error.to_string())?,
            session: Uuid::new_v4().to_string(),
        })
    }

    fn sign(&self, parts: &[Bytes]) -> String {
        match &self.signer {
            Signer::None => String::new(),
            Signer::Sha256(keyed) => hex::encode(fed(keyed, parts).finalize().into_bytes()),
            Signer::Sha512(keyed) => hex::encode(fed(&**keyed, parts).finalize().into_bytes()),
        }
    }

    /// Compares in constant time.
    fn verify(&self, signature: &[u8], parts: &[Bytes]) -> bool {
        let signature = hex::decode(signature).unwrap_or_default();
        match &self.signer {
            Signer::None => true,
            Signer::Sha256(keyed) => fed(keyed, parts).verify_slice(&signature).is_ok(),
            Signer::Sha512(keyed) => fed(&**keyed, parts).verify_slice(&signature).is_ok(),
        }
    }

    /// The message, or why it must be dropped. Nothing is parsed until the signature has passed.
    pub fn decode(&self, frames: &[Bytes]) -> Result<Message, &'static str> {
        let delimiter = frames
            .iter()
            .position(|frame| frame == DELIMITER)
            .ok_or("it has no delimiter")?;
        let parts = frames
            .get(delimiter + 2..delimiter + 6)
            .ok_or("it has too few frames")?;
        if !self.verify(&frames[delimiter + 1], parts) {
            return Err("its signature is wrong");
        }
        let object = |index: usize| {
            serde_json::from_slice(&parts[index])
                .ok()
                .filter(Json::is_object)
                .ok_or("a frame is not a JSON object")
        };
        let header = object(0)?;
        let _parent = object(1)?;
        let metadata = object(2)?;
        let content = object(3)?;
        let kind = header["msg_type"]
            .as_str()
            .ok_or("it has no msg_type")?
            .to_owned();
        header["msg_id"].as_str().ok_or("it has no msg_id")?;
        let origin = Origin {
            route: frames[..delimiter].to_vec(),
            header: parts[0].clone(),
        };
        Ok(Message {
            kind,
            content,
            origin,
            arrived: Instant::now(),
            is_from_page: metadata["cellId"].is_string(),
        })
    }

    /// The frames of a message that goes back to the sender of `origin`.
    pub fn reply(&self, origin: &Origin, kind: &str, content: &Json) -> Vec<Bytes> {
        self.encode(origin.route.clone(), origin.header.clone(), kind, content)
    }

    /// The frames of a message for every subscriber to `topic`.
    pub fn broadcast(
        &self,
        topic: Bytes,
        origin: Option<&Origin>,
        kind: &str,
        content: &Json,
    ) -> Vec<Bytes> {
        self.encode(
            vec![topic],
            origin.map_or(NOTHING, |origin| origin.header.clone()),
            kind,
            content,
        )
    }

    fn encode(
        &self,
        mut frames: Vec<Bytes>,
        parent: Bytes,
        kind: &str,
        content: &Json,
    ) -> Vec<Bytes> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "session": self.session,
            "username": "deltahat",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "msg_type": kind,
            "version": PROTOCOL_VERSION,
        });
        let parts = [
            header.to_string().into(),
            parent,
            NOTHING,
            content.to_string().into(),
        ];
        frames.extend([Bytes::from_static(DELIMITER), self.sign(&parts).into()]);
        frames.extend(parts);
        frames
    }
}

/// Decodes `data`, whose frames are separated by zero bytes, with and without a key.
#[cfg(feature = "fuzzing")]
pub fn fuzz_wire(data: &[u8]) {
    let frames: Vec<Bytes> = data
        .split(|byte| *byte == 0)
        .map(Bytes::copy_from_slice)
        .collect();
    for key in [&b""[..], b"key"] {
        let codec = Codec::new("hmac-sha256", key).expect("the scheme is supported");
        if let Ok(message) = codec.decode(&frames) {
            let answer = codec.reply(&message.origin, &message.reply_kind(), &json!({}));
            assert!(codec.decode(&answer).is_ok(), "an answer must be a message");
        }
    }
    super::zmtp::fuzz(data);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(codec: &Codec) -> Vec<Bytes> {
        codec.broadcast(
            "client".into(),
            None,
            "execute_request",
            &json!({ "code": "δ" }),
        )
    }

    #[test]
    fn a_signature_is_the_hmac_of_the_parts() {
        // RFC 4231, test case 2.
        let codec = Codec::new("hmac-sha256", b"Jefe").unwrap();
        let signature = codec.sign(&["what do ya want ".into(), "for nothing?".into()]);
        assert_eq!(
            signature,
            "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"
        );
    }

    #[test]
    fn a_change_to_any_signed_frame_drops_the_message() {
        for scheme in ["hmac-sha256", "hmac-sha512"] {
            let codec = Codec::new(scheme, b"key").unwrap();
            let good = frames(&codec);
            assert_eq!(codec.decode(&good).unwrap().text("code"), "δ");
            for index in 1..good.len() {
                let mut changed = good.clone();
                changed[index] = [&changed[index][..], b" "].concat().into();
                assert!(codec.decode(&changed).is_err(), "frame {index} changed");
                assert!(
                    codec.decode(&good[..index]).is_err(),
                    "cut at frame {index}"
                );
            }
        }
    }

    #[test]
    fn an_unsigned_message_passes_only_without_a_key() {
        let open = Codec::new("hmac-sha256", b"").unwrap();
        assert!(open.decode(&frames(&open)).is_ok());
        assert!(
            Codec::new("hmac-sha256", b"key")
                .unwrap()
                .decode(&frames(&open))
                .is_err()
        );
    }
}
