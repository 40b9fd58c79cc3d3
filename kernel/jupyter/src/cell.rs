//! One running cell: the [`Host`] through which its statements reach the notebook.

use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use deltahat_core::{Monitor, Result};
use deltahat_doc::render::Canvas;
use deltahat_lang::{Diagnostic, Host, Output, error_output};
use serde_json::{Value as Json, json};

use super::outputs::Outputs;
use super::shell::Channels;
use super::wire::Message;

/// How often a wait looks for an interrupt.
pub const INTERRUPT_POLL: Duration = Duration::from_millis(20);
/// A client connects its sockets one by one, and may send a cell before it can be asked anything.
const STDIN_WAIT: Duration = Duration::from_secs(10);

pub struct Cell<'a> {
    pub outputs: Outputs,
    /// The text of the last value shown.
    pub result: Option<String>,
    request: &'a Message,
    channels: &'a Channels,
    monitor: Arc<Monitor>,
    count: u64,
}

impl<'a> Cell<'a> {
    pub fn new(
        request: &'a Message,
        channels: &'a Channels,
        monitor: Arc<Monitor>,
        count: u64,
    ) -> Self {
        let outputs = Outputs::new(channels.iopub.clone(), request, monitor.clone());
        Self {
            outputs,
            result: None,
            request,
            channels,
            monitor,
            count,
        }
    }

    /// Makes sure that an interrupt is answered promptly, even if the work is slow to unwind.
    pub fn answer_interrupts(&mut self) {
        let error = json!({
            "ename": "Interrupted",
            "evalue": "interrupted",
            "traceback": ["interrupted"],
        });
        let mut reply = error.clone();
        reply["status"] = "error".into();
        reply["execution_count"] = self.count.into();
        let shell = self.channels.shell.clone();
        let iopub = self.channels.iopub.clone();
        let origin = self.request.origin.clone();
        self.outputs
            .cut_short_on_interrupt(self.monitor.clone(), error, move || {
                shell.send(&origin, "execute_reply", &reply);
                iopub.status(Some(&origin), "idle");
            });
    }

    pub fn show_value(&mut self, data: Json) {
        self.result = data["text/plain"].as_str().map(str::to_owned);
        self.outputs.send(
            "execute_result",
            json!({ "execution_count": self.count, "data": data, "metadata": {} }),
        );
    }
}

impl Host for Cell<'_> {
    fn output(&mut self, output: Output, canvas: Canvas) -> Result<()> {
        if !self.wants_documents() {
            return Ok(());
        }
        let data = output.bundle(canvas)?;
        if output.value.is_none() {
            self.outputs
                .send("display_data", json!({ "data": data, "metadata": {} }));
        } else {
            self.show_value(data.into());
        }
        Ok(())
    }

    fn input(&mut self, prompt: &str) -> Option<String> {
        // What a console sends for Ctrl-D.
        const END_OF_INPUT: &str = "\u{4}";
        if !self.request.flag("allow_stdin", false) {
            return None;
        }
        let Channels { stdin, answers, .. } = self.channels;
        // Late answers to a prompt that was interrupted.
        while answers.try_recv().is_ok() {}
        self.outputs.while_prompting(|| {
            let question = json!({ "prompt": prompt, "password": false });
            let since = Instant::now();
            let mut asked = false;
            while !self.monitor.is_interrupted() && (asked || since.elapsed() < STDIN_WAIT) {
                asked = asked || stdin.deliver(&self.request.origin, "input_request", &question);
                match answers.recv_timeout(INTERRUPT_POLL) {
                    Ok(answer) if answer.kind == "input_reply" => {
                        return Some(answer.text("value").to_owned())
                            .filter(|line| line != END_OF_INPUT);
                    }
                    Ok(_) | Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
            None
        })
    }

    fn wants_documents(&self) -> bool {
        !self.request.flag("silent", false)
    }
}

/// The reply to a cell that failed.
pub fn failure(diagnostics: &[Diagnostic]) -> Json {
    let mut reply = json!({ "status": "error" });
    for (key, value) in error_output(diagnostics) {
        reply[key] = value;
    }
    reply
}
