//! The requests of live outputs, over comms.
//!
//! Each request opens a comm of its own, and its reply closes that. So there is nothing to find
//! again after a restart, or after a page is reloaded.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use deltahat_core::Monitor;
use deltahat_lang::Session;
use serde_json::json;

use super::iopub::Iopub;
use super::lock;
use super::wire::Message;

const TARGET: &str = "deltahat.live";

/// The requests that have arrived and are not yet answered, by the id of their comm.
#[derive(Default)]
pub struct LiveRequests(Mutex<HashMap<String, Pending>>);

struct Pending {
    /// The control that sent it.
    sender: String,
    monitor: Arc<Monitor>,
}

impl LiveRequests {
    /// Abandons what `message` makes needless: the earlier requests of the same control. A cell
    /// goes ahead of them all, and a control that still wants its answer then asks again.
    pub fn note_arrival(&self, message: &Message) {
        if message.kind == "execute_request" {
            return self.abandon_all();
        }
        if message.kind != "comm_open" || message.text("target_name") != TARGET {
            return;
        }
        let sender = message.content["data"]["sender"].as_str();
        let mut pending = lock(&self.0);
        for earlier in pending.values() {
            if sender == Some(earlier.sender.as_str()) {
                earlier.monitor.interrupt();
            }
        }
        let request = Pending {
            sender: sender.unwrap_or_default().to_owned(),
            monitor: Arc::default(),
        };
        pending.insert(message.text("comm_id").to_owned(), request);
    }

    pub fn abandon_all(&self) {
        for request in lock(&self.0).values() {
            request.monitor.interrupt();
        }
    }

    /// Closes the comm that `message` opens, with the reply if it is a request.
    pub fn answer(&self, message: &Message, session: &Session, iopub: &Iopub) {
        let id = message.text("comm_id");
        let monitor = lock(&self.0).get(id).map(|own| own.monitor.clone());
        iopub.busy(&message.origin, || {
            let data = match monitor {
                Some(monitor) => session.answer(&message.content["data"], monitor),
                None => json!({}),
            };
            lock(&self.0).remove(id);
            let content = json!({ "comm_id": id, "data": data });
            iopub.publish(Some(&message.origin), "comm_close", &content);
        });
    }
}
