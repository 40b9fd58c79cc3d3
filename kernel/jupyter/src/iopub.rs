//! The broadcast channel. Each subscriber has its own queue, so publishing never waits.
//!
//! The XPUB socket of the `zeromq` crate writes to its subscribers in turn, so one that stops
//! reading silences the kernel for all. Its PUB socket cannot tell when someone subscribes.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use bytes::Bytes;
use serde_json::{Value as Json, json};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::sync::Notify;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use super::connection::Address;
use super::listener::Listener;
use super::lock;
use super::wire::{Codec, Origin};
use super::zmtp::{self, Request};

/// A subscriber this far behind is disconnected. ZeroMQ reconnects it when it reads again.
const MOST_BACKLOG_BYTES: usize = 64 << 20;
const MOST_TOPICS: usize = 64;

pub struct Iopub {
    codec: Arc<Codec>,
    subscribers: Mutex<Vec<Arc<Subscriber>>>,
    subscribed: Condvar,
}

struct Subscriber {
    topics: Mutex<Vec<Bytes>>,
    queue: UnboundedSender<Bytes>,
    backlog: AtomicUsize,
    overrun: Notify,
}

impl Subscriber {
    fn wants(&self, topic: &str) -> bool {
        lock(&self.topics)
            .iter()
            .any(|prefix| topic.as_bytes().starts_with(prefix))
    }

    fn send(&self, message: Bytes) {
        if self.backlog.fetch_add(message.len(), Relaxed) > MOST_BACKLOG_BYTES {
            self.overrun.notify_one();
        } else {
            let _ = self.queue.send(message);
        }
    }
}

impl Iopub {
    pub async fn bind(address: &Address, codec: Arc<Codec>) -> Result<Arc<Self>, String> {
        let iopub = Arc::new(Self {
            codec,
            subscribers: Mutex::default(),
            subscribed: Condvar::new(),
        });
        let server = iopub.clone();
        let listener = Listener::bind(address).await?;
        tokio::spawn(async move {
            loop {
                let peer = listener.accept().await;
                tokio::spawn(server.clone().serve(peer));
            }
        });
        Ok(iopub)
    }

    async fn serve(self: Arc<Self>, peer: impl AsyncRead + AsyncWrite) {
        let (mut reader, mut writer) = tokio::io::split(peer);
        let (queue, mut outgoing) = unbounded_channel();
        let subscriber = Arc::new(Subscriber {
            topics: Mutex::default(),
            queue,
            backlog: 0.into(),
            overrun: Notify::new(),
        });
        subscriber.send(zmtp::opening());
        lock(&self.subscribers).push(subscriber.clone());
        let writing = async {
            while let Some(message) = outgoing.recv().await
                && writer.write_all(&message).await.is_ok()
            {
                subscriber.backlog.fetch_sub(message.len(), Relaxed);
            }
        };
        tokio::select! {
            () = writing => {}
            _ = self.follow_requests(&mut reader, &subscriber) => {}
            () = subscriber.overrun.notified() => {
                super::log(format_args!("disconnected a client that stopped reading"));
            }
        }
        lock(&self.subscribers).retain(|other| !Arc::ptr_eq(other, &subscriber));
    }

    async fn follow_requests(
        &self,
        peer: &mut (impl AsyncRead + Unpin),
        subscriber: &Subscriber,
    ) -> std::io::Result<()> {
        zmtp::read_opening(peer).await?;
        while lock(&subscriber.topics).len() <= MOST_TOPICS {
            match zmtp::read_request(peer).await? {
                Request::Cancel(topic) => lock(&subscriber.topics).retain(|other| *other != topic),
                Request::Subscribe(topic) => {
                    // With publishers held off, nothing published after the welcome can be missed.
                    let _publishers = lock(&self.subscribers);
                    if let Ok(text) = std::str::from_utf8(&topic) {
                        let content = json!({ "subscription": text });
                        subscriber.send(zmtp::encode(&self.codec.broadcast(
                            topic.clone(),
                            None,
                            "iopub_welcome",
                            &content,
                        )));
                    }
                    lock(&subscriber.topics).push(topic);
                    self.subscribed.notify_all();
                }
            }
        }
        Ok(())
    }

    /// Returns once someone listens, or after `patience`.
    pub fn await_subscriber(&self, patience: Duration) {
        let nobody =
            |all: &mut Vec<Arc<Subscriber>>| all.iter().all(|one| lock(&one.topics).is_empty());
        let _subscribers =
            self.subscribed
                .wait_timeout_while(lock(&self.subscribers), patience, nobody);
    }

    /// Sends a message whose topic is its kind, and gives its size in bytes.
    pub fn publish(&self, origin: Option<&Origin>, kind: &str, content: &Json) -> usize {
        let message = zmtp::encode(&self.codec.broadcast(
            kind.to_owned().into(),
            origin,
            kind,
            content,
        ));
        for subscriber in lock(&self.subscribers)
            .iter()
            .filter(|subscriber| subscriber.wants(kind))
        {
            subscriber.send(message.clone());
        }
        message.len()
    }

    pub fn status(&self, origin: Option<&Origin>, state: &str) {
        self.publish(origin, "status", &json!({ "execution_state": state }));
    }

    /// Does `work` between the busy and idle messages of a request.
    pub fn busy(&self, origin: &Origin, work: impl FnOnce()) {
        self.status(Some(origin), "busy");
        work();
        self.status(Some(origin), "idle");
    }
}
