//! The sockets that answer one client at a time: shell, control, stdin and the heartbeat.

use std::sync::Arc;

use bytes::Bytes;
use serde_json::Value as Json;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use zeromq::{RouterRecvHalf, RouterSendHalf, RouterSocket, Socket, SocketRecv, SocketSend, ZmqMessage};

use super::connection::{Address, Connection};
use super::wire::{Codec, Message, Origin};

/// The sending side of a socket, for use from any thread.
#[derive(Clone)]
pub struct Router {
    codec: Arc<Codec>,
    outgoing: UnboundedSender<Vec<Bytes>>,
}

async fn listen(address: &Address) -> Result<(RouterSendHalf, RouterRecvHalf), String> {
    address.clear();
    let mut socket = RouterSocket::new();
    socket.bind(&address.to_string()).await.map_err(|error| address.failure(error))?;
    Ok(socket.split())
}

impl Router {
    /// Listens, and passes each well-formed, well-signed message to `receive`, which must not block.
    pub async fn bind(
        connection: &Connection,
        channel: &str,
        receive: impl Fn(Message, &Router) + Send + 'static,
    ) -> Result<Self, String> {
        let (mut sender, mut receiver) = listen(&connection.address(channel)?).await?;
        let (outgoing, mut queue) = unbounded_channel::<Vec<Bytes>>();
        tokio::spawn(async move {
            while let Some(Ok(message)) = queue.recv().await.map(ZmqMessage::try_from) {
                // This fails only when the client has gone, and then nobody waits for the reply.
                drop(sender.send(message).await);
            }
        });
        let router = Self { codec: connection.codec.clone(), outgoing };
        let replies = router.clone();
        tokio::spawn(async move {
            while let Ok(frames) = receiver.recv().await {
                match replies.codec.decode(&frames.into_vec()) {
                    Ok(message) => receive(message, &replies),
                    Err(reason) => super::log(format_args!("dropped a message: {reason}")),
                }
            }
        });
        Ok(router)
    }

    pub fn send(&self, to: &Origin, kind: &str, content: &Json) {
        drop(self.outgoing.send(self.codec.reply(to, kind, content)));
    }

    pub fn reply(&self, request: &Message, content: &Json) {
        self.send(&request.origin, &request.reply_kind(), content);
    }
}

/// Sends every message back. Unlike a REP socket, a router cannot be held up by one client.
pub async fn echo(address: &Address) -> Result<(), String> {
    let (mut sender, mut receiver) = listen(address).await?;
    tokio::spawn(async move {
        while let Ok(message) = receiver.recv().await {
            drop(sender.send(message).await);
        }
    });
    Ok(())
}
