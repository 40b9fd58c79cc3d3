//! ZMTP 3.0, ZeroMQ's framing, as far as the publisher and the relay need it.

use std::io::{ErrorKind, Result};

use bytes::{BufMut, Bytes};
use tokio::io::{AsyncRead, AsyncReadExt};

// The flags of a frame.
const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;
const GREETING_BYTES: usize = 64;
/// Where a greeting names its security mechanism.
const MECHANISM: std::ops::Range<usize> = 12..17;
/// Of a handshake or a subscription.
const LONGEST_COMMAND: u64 = 4096;
const LONGEST_MESSAGE: u64 = 256 << 20;
const MOST_FRAMES: usize = 4096;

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
        put_frame(
            &mut out,
            if index + 1 < frames.len() { MORE } else { 0 },
            frame,
        );
    }
    out.into()
}

async fn read_frame(peer: &mut (impl AsyncRead + Unpin), longest: u64) -> Result<(u8, Bytes)> {
    let flags = peer.read_u8().await?;
    let len = if flags & LONG == 0 {
        peer.read_u8().await?.into()
    } else {
        peer.read_u64().await?
    };
    if len > longest {
        return Err(ErrorKind::InvalidData.into());
    }
    // Memory grows with what arrives, not with what is announced.
    let mut body = Vec::new();
    let is_whole = peer.take(len).read_to_end(&mut body).await? as u64 == len;
    if !is_whole {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok((flags, body.into()))
}

/// A peer's greeting and its READY command, as it sent them.
pub async fn read_opening(peer: &mut (impl AsyncRead + Unpin)) -> Result<Vec<u8>> {
    let mut opening = vec![0; GREETING_BYTES];
    peer.read_exact(&mut opening).await?;
    if opening[0] != 0xff || opening[10] < 3 || &opening[MECHANISM] != b"NULL\0" {
        return Err(ErrorKind::InvalidData.into());
    }
    let (flags, ready) = read_frame(peer, LONGEST_COMMAND).await?;
    put_frame(&mut opening, COMMAND, &ready);
    if flags & COMMAND == 0 {
        Err(ErrorKind::InvalidData.into())
    } else {
        Ok(opening)
    }
}

/// The frames of the next message; commands are skipped.
pub async fn read_message(peer: &mut (impl AsyncRead + Unpin)) -> Result<Vec<Bytes>> {
    let mut frames = Vec::new();
    let mut room = LONGEST_MESSAGE;
    while frames.len() < MOST_FRAMES {
        let (flags, body) = read_frame(peer, room).await?;
        if flags & COMMAND == 0 {
            room -= body.len() as u64;
            frames.push(body);
            if flags & MORE == 0 {
                return Ok(frames);
            }
        }
    }
    Err(ErrorKind::InvalidData.into())
}

/// The next change of subscription; other frames are skipped.
pub async fn read_request(peer: &mut (impl AsyncRead + Unpin)) -> Result<Request> {
    loop {
        let (flags, body) = read_frame(peer, LONGEST_COMMAND).await?;
        match (flags & COMMAND, body.first()) {
            (0, Some(1)) => return Ok(Request::Subscribe(body.slice(1..))),
            (0, Some(0)) => return Ok(Request::Cancel(body.slice(1..))),
            _ => {}
        }
    }
}

#[cfg(feature = "fuzzing")]
pub fn fuzz(data: &[u8]) {
    let mut opening = data;
    let mut requests = data;
    let mut messages = data;
    let reading = std::pin::pin!(async {
        let _ = read_opening(&mut opening).await;
        while read_request(&mut requests).await.is_ok() {}
        while let Ok(frames) = read_message(&mut messages).await {
            assert_eq!(
                read_message(&mut &encode(&frames)[..]).await.ok(),
                Some(frames)
            );
        }
    });
    assert!(
        reading
            .poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
            .is_ready()
    );
}
