//! Interrupting and stopping the kernel, by message, by signal or by the death of its parent.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use deltahat_core::Monitor;
use serde_json::{Value as Json, json};

use super::iopub::Iopub;
use super::live::LiveRequests;
use super::router::Router;
use super::wire::Message;
use super::{info, lock};

/// How long a cell has to notice that the kernel is stopping.
const GRACE: Duration = Duration::from_secs(1);
const PARENT_POLL: Duration = Duration::from_millis(250);

pub struct Control {
    pub live: LiveRequests,
    monitor: Arc<Monitor>,
    iopub: Arc<Iopub>,
    /// Shell requests in order of arrival; `None` ends the shell.
    queue: mpsc::Sender<Option<Message>>,
    /// Cells received and not yet finished. An interrupt that finds none must not hit the next.
    cells: Mutex<usize>,
    stopping: AtomicBool,
    socket_files: Vec<PathBuf>,
}

impl Control {
    pub fn new(
        monitor: Arc<Monitor>,
        iopub: Arc<Iopub>,
        queue: mpsc::Sender<Option<Message>>,
        socket_files: Vec<PathBuf>,
    ) -> Self {
        Self {
            live: LiveRequests::default(),
            monitor,
            iopub,
            queue,
            cells: Mutex::new(0),
            stopping: false.into(),
            socket_files,
        }
    }

    pub fn enqueue(&self, request: Message) {
        self.live.note_arrival(&request);
        if request.kind == "execute_request" {
            *lock(&self.cells) += 1;
        }
        let _ = self.queue.send(Some(request));
    }

    pub fn finish_cell(&self) {
        let mut cells = lock(&self.cells);
        *cells -= 1;
        self.monitor.reset();
    }

    pub fn interrupt(&self) {
        self.live.abandon_all();
        let cells = lock(&self.cells);
        if *cells > 0 {
            self.monitor.interrupt();
        }
    }

    pub fn is_stopping(&self) -> bool {
        self.stopping.load(SeqCst)
    }

    pub fn stop(&self) {
        if self.stopping.swap(true, SeqCst) {
            return;
        }
        for file in &self.socket_files {
            let _ = std::fs::remove_file(file);
        }
        self.interrupt();
        let _ = self.queue.send(None);
        tokio::spawn(async {
            tokio::time::sleep(GRACE).await;
            std::process::exit(0)
        });
    }

    /// Serves a request on the control channel, or one of the same kinds on the shell channel.
    pub fn handle(&self, request: &Message, router: &Router) {
        self.iopub.busy(&request.origin, || {
            if let Some(reply) = self.answer(request) {
                router.reply(request, &reply);
            }
        });
        if request.kind == "shutdown_request" {
            self.stop();
        }
    }

    fn answer(&self, request: &Message) -> Option<Json> {
        match request.kind.as_str() {
            "kernel_info_request" => Some(info::kernel_info()),
            "interrupt_request" => {
                self.interrupt();
                Some(json!({ "status": "ok" }))
            }
            "shutdown_request" => {
                let reply = json!({ "status": "ok", "restart": request.flag("restart", false) });
                self.iopub
                    .publish(Some(&request.origin), "shutdown_reply", &reply);
                Some(reply)
            }
            kind if kind.ends_with("_request") => Some(info::refusal(&format!(
                "this channel does not take a {kind}"
            ))),
            _ => None,
        }
    }

    /// Jupyter names itself in `JPY_PARENT_PID`, since a wrapper script may stand between.
    pub async fn stop_with_parent(self: Arc<Self>) {
        use std::os::unix::process::parent_id;
        // SAFETY: signal 0 is never delivered; the call only looks the process up.
        let exists = |process: &i32| unsafe { libc::kill(*process, 0) } == 0;
        let parent = parent_id();
        let named = std::env::var("JPY_PARENT_PID")
            .ok()
            .and_then(|id| id.parse().ok())
            .filter(|id| *id > 1);
        // From inside a container the launcher cannot be seen, unless its death has just orphaned
        // us.
        let launcher = named.filter(|process| parent == 1 || exists(process));
        while parent_id() == parent && launcher.iter().all(exists) {
            tokio::time::sleep(PARENT_POLL).await;
        }
        self.stop();
    }
}
