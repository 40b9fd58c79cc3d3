//! The sockets that answer one client at a time: shell, control, stdin and the heartbeat.

use std::sync::Arc;

use bytes::Bytes;
use serde_json::Value as Json;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::sync::oneshot;
use zeromq::{RouterSocket, Socket, SocketRecv, SocketSend, ZmqMessage};

use super::connection::Connection;
use super::listener::Listener;
use super::wire::{Codec, Message, Origin};
use super::{log, relay};

/// The sending side of a socket, for use from any thread.
#[derive(Clone)]
pub struct Router {
    codec: Arc<Codec>,
    outgoing: UnboundedSender<Outgoing>,
}

struct Outgoing {
    frames: Vec<Bytes>,
    receipt: Option<oneshot::Sender<bool>>,
}

impl Router {
    /// Listens, and passes each well-formed, well-signed message to `receive`, which must not
    /// block.
    pub async fn bind(
        connection: &Connection,
        channel: &str,
        receive: impl Fn(Message, &Router) + Send + 'static,
    ) -> Result<Self, String> {
        let decode = move |frames: Vec<Bytes>, router: &Self| match router.codec.decode(&frames) {
            Ok(message) => receive(message, router),
            Err(reason) => log(format_args!("dropped a message: {reason}")),
        };
        Self::bind_frames(connection, channel, decode).await
    }

    /// Sends every message back. Unlike a REP socket, a router cannot be held up by one client.
    pub async fn bind_heartbeat(connection: &Connection) -> Result<Self, String> {
        Self::bind_frames(connection, "hb", |frames, router| {
            router.queue(frames, None)
        })
        .await
    }

    async fn bind_frames(
        connection: &Connection,
        channel: &str,
        receive: impl Fn(Vec<Bytes>, &Router) + Send + 'static,
    ) -> Result<Self, String> {
        let listener = Listener::bind(&connection.address(channel)?).await?;
        let (outgoing, queue) = unbounded_channel();
        let router = Self {
            codec: connection.codec.clone(),
            outgoing,
        };
        let replies = router.clone();
        tokio::spawn(serve(listener, queue, move |frames| {
            receive(frames, &replies)
        }));
        Ok(router)
    }

    fn queue(&self, frames: Vec<Bytes>, receipt: Option<oneshot::Sender<bool>>) {
        let _ = self.outgoing.send(Outgoing { frames, receipt });
    }

    /// A message to a client that has gone is dropped, since nobody waits for it.
    pub fn send(&self, to: &Origin, kind: &str, content: &Json) {
        self.queue(self.codec.reply(to, kind, content), None);
    }

    /// Sends, and tells whether the client was connected. It blocks, so it is not for the sockets'
    /// thread.
    pub fn deliver(&self, to: &Origin, kind: &str, content: &Json) -> bool {
        let (receipt, delivered) = oneshot::channel();
        self.queue(self.codec.reply(to, kind, content), Some(receipt));
        delivered.blocking_recv().unwrap_or(false)
    }

    pub fn reply(&self, request: &Message, content: &Json) {
        self.send(&request.origin, &request.reply_kind(), content);
    }
}

async fn serve(
    listener: Listener,
    mut queue: UnboundedReceiver<Outgoing>,
    receive: impl Fn(Vec<Bytes>),
) {
    let mut socket = RouterSocket::new();
    loop {
        tokio::select! {
            client = listener.accept() => {
                if let Err(error) = relay::attach(client, &mut socket).await {
                    log(format_args!("cannot take a client: {error}"));
                }
            }
            Ok(message) = socket.recv() => receive(message.into_vec()),
            Some(Outgoing { frames, receipt }) = queue.recv() => {
                let Ok(message) = ZmqMessage::try_from(frames) else { continue };
                let sent = socket.send(message).await.is_ok();
                if let Some(receipt) = receipt {
                    let _ = receipt.send(sent);
                }
            }
        }
    }
}
