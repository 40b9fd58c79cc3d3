//! The publishing side of ZMTP 3.0, ZeroMQ's framing.
//!
//! The XPUB socket of the `zeromq` crate writes to its subscribers in turn, so one that stops
//! reading silences the kernel for all. Its PUB socket cannot tell when someone subscribes.

use std::io::{Error, ErrorKind, Result};

use bytes::{BufMut, Bytes};
use tokio::io::{AsyncRead, AsyncReadExt};

const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;
const GREETING_BYTES: usize = 64;
/// Where a greeting names its security mechanism.
const MECHANISM: std::ops::Range<usize> = 12..17;
/// A subscriber sends only its handshake and its topics.
const LONGEST_FRAME: u64 = 4096;

pub enum Request {
    Subscribe(Bytes),
    Cancel(Bytes),
}

fn put_frame(out: &mut Vec<u8>, flags: u8, body: &[u8]) {
    match u8::try_from(body.len()) {
        Ok(len) => out.extend([flags, len]),
        Err(_) => {
            out.push(flags | LONG);
            out.put_u64(body.len() as u64);
        }
    }
    out.extend_from_slice(body);
}

/// The greeting and the READY command, which a publisher sends first.
pub fn opening() -> Bytes {
    let mut out = b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL".to_vec();
    out.resize(GREETING_BYTES, 0);
    put_frame(&mut out, COMMAND, b"\x05READY\x0bSocket-Type\0\0\0\x04XPUB");
    out.into()
}

pub fn encode(frames: &[Bytes]) -> Bytes {
    let mut out = Vec::with_capacity(frames.iter().map(|frame| frame.len() + 9).sum());
    for (index, frame) in frames.iter().enumerate() {
        put_frame(&mut out, if index + 1 < frames.len() { MORE } else { 0 }, frame);
    }
    out.into()
}

pub async fn read_greeting(peer: &mut (impl AsyncRead + Unpin)) -> Result<()> {
    let mut greeting = [0; GREETING_BYTES];
    peer.read_exact(&mut greeting).await?;
    let understood = greeting[0] == 0xff && greeting[10] >= 3 && &greeting[MECHANISM] == b"NULL\0";
    if understood { Ok(()) } else { Err(ErrorKind::InvalidData.into()) }
}

/// The next change of subscription; other frames are skipped.
pub async fn read_request(peer: &mut (impl AsyncRead + Unpin)) -> Result<Request> {
    loop {
        let flags = peer.read_u8().await?;
        let len = if flags & LONG == 0 { peer.read_u8().await?.into() } else { peer.read_u64().await? };
        if len > LONGEST_FRAME {
            return Err(Error::from(ErrorKind::InvalidData));
        }
        let mut body = vec![0; len as usize];
        peer.read_exact(&mut body).await?;
        match (flags & COMMAND, body.split_first()) {
            (0, Some((1, topic))) => return Ok(Request::Subscribe(Bytes::copy_from_slice(topic))),
            (0, Some((0, topic))) => return Ok(Request::Cancel(Bytes::copy_from_slice(topic))),
            _ => {}
        }
    }
}

#[cfg(feature = "fuzzing")]
pub fn fuzz(mut data: &[u8]) {
    let reading = std::pin::pin!(async { while read_request(&mut data).await.is_ok() {} });
    assert!(reading.poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_ready());
}
