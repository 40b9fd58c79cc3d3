//! The shell channel: one request at a time, in order of arrival.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use deltahat_core::ErrorKind;
use deltahat_doc::Doc;
use deltahat_doc::render::mime_bundle;
use deltahat_lang::scan::rust_magic;
use deltahat_lang::{Diagnostic, Host, Output, Session, assist, show};
use serde_json::{Map, Value as Json, json};

use super::cell::{self, Cell};
use super::control::Control;
use super::history::History;
use super::iopub::Iopub;
use super::router::Router;
use super::rust::RustCells;
use super::wire::Message;
use super::{editing, info};

/// A client connects its sockets one by one, and may send a cell before it listens for the output.
const FIRST_SUBSCRIBER_WAIT: Duration = Duration::from_millis(500);
/// "Run all" sends its cells in a burst, and the first can fail before the second has arrived.
/// The burst is over after this long a gap.
const BURST_GAP: Duration = Duration::from_millis(50);
const LONGEST_BURST: Duration = Duration::from_secs(1);

/// In place of the reply to a cell that was cut short, which has had its reply and its idle.
const ALREADY_ANSWERED: Json = Json::Null;

pub struct Channels {
    pub iopub: Arc<Iopub>,
    pub shell: Router,
    pub requests: Receiver<Option<Message>>,
    pub stdin: Router,
    pub answers: Receiver<Message>,
}

pub struct Shell {
    session: Session,
    channels: Channels,
    control: Arc<Control>,
    history: History,
    rust: RustCells,
    count: u64,
    /// Requests that were sent before a failure was reported. The cells among them do not run.
    behind_failure: VecDeque<Message>,
    /// The same holds for requests that arrived before this, when a cell was cut short.
    aborted_until: Option<Instant>,
}

impl Shell {
    pub fn new(session: Session, channels: Channels, control: Arc<Control>) -> Self {
        Self {
            session,
            channels,
            control,
            history: History::default(),
            rust: RustCells::default(),
            count: 0,
            behind_failure: VecDeque::new(),
            aborted_until: None,
        }
    }

    pub fn run(mut self) {
        let mut started = false;
        while !self.control.is_stopping() {
            let queued = self.behind_failure.pop_front();
            let aborted = queued.is_some();
            let Some(request) = queued.or_else(|| self.channels.requests.recv().ok().flatten())
            else {
                return;
            };
            if !started {
                started = true;
                self.channels.iopub.await_subscriber(FIRST_SUBSCRIBER_WAIT);
                self.channels.iopub.status(None, "starting");
            }
            let is_stale = self
                .aborted_until
                .is_some_and(|until| request.arrived < until);
            self.handle(&request, aborted || is_stale);
        }
    }

    fn handle(&mut self, request: &Message, aborted: bool) {
        let serve: fn(&mut Self, &Message) -> Json = match request.kind.as_str() {
            "execute_request" if aborted => {
                |shell, _| json!({ "status": "aborted", "execution_count": shell.count })
            }
            "execute_request" => Self::execute,
            "complete_request" => Self::complete,
            "inspect_request" => |shell, request| editing::inspect(&shell.session, request),
            "is_complete_request" => |shell, request| editing::is_complete(&shell.session, request),
            "history_request" => |shell, request| shell.history.reply(&request.content),
            "comm_info_request" => |_, _| json!({ "status": "ok", "comms": {} }),
            "comm_open" => {
                let iopub = &self.channels.iopub;
                return self.control.live.answer(request, &self.session, iopub);
            }
            _ => return self.control.handle(request, &self.channels.shell),
        };
        self.channels.iopub.status(Some(&request.origin), "busy");
        let reply = catch_unwind(AssertUnwindSafe(|| serve(self, request)))
            .unwrap_or_else(|_| info::refusal("internal error"));
        if request.kind == "execute_request" {
            self.control.finish_cell();
        }
        if reply != ALREADY_ANSWERED {
            self.channels.shell.reply(request, &reply);
            self.channels.iopub.status(Some(&request.origin), "idle");
        }
    }

    fn complete(&mut self, request: &Message) -> Json {
        let (code, cursor) = editing::code_and_cursor(request);
        let completions = match rust_magic(code) {
            Some(_) => self.rust.complete(code, cursor),
            None => assist::complete(&self.session, code, cursor),
        };
        editing::completion_reply(code, completions)
    }

    fn execute(&mut self, request: &Message) -> Json {
        let mut reply = match request.content["code"].as_str() {
            Some(code) => self.run_cell(request, code),
            None => info::refusal("the request has no code"),
        };
        if reply != ALREADY_ANSWERED {
            reply["execution_count"] = self.count.into();
        }
        reply
    }

    fn run_cell(&mut self, request: &Message, code: &str) -> Json {
        let silent = request.flag("silent", false);
        let stored = !silent && request.flag("store_history", true);
        if stored {
            self.count += 1;
        }
        if !silent {
            let input = json!({ "code": code, "execution_count": self.count });
            self.channels
                .iopub
                .publish(Some(&request.origin), "execute_input", &input);
        }
        let mut cell = Cell::new(request, &self.channels, self.session.monitor(), self.count);
        let outcome = match rust_magic(code) {
            Some(_) => self.rust.execute(code, &mut self.session, &mut cell),
            None => {
                cell.answer_interrupts();
                let outcome = self.session.execute(code, &mut cell);
                if let Err(failure) = &outcome {
                    self.rescue(code, failure, &mut cell);
                }
                outcome.map_err(|diagnostic| vec![diagnostic])
            }
        };
        if stored {
            self.history.record(self.count, code, cell.result.take());
        }
        let stops_on_error = !silent && request.flag("stop_on_error", true);
        if let Some(answered) = cell.outputs.end() {
            self.aborted_until = stops_on_error.then_some(answered);
            return ALREADY_ANSWERED;
        }
        let Err(diagnostics) = outcome else {
            drop(cell);
            return json!({
                "status": "ok",
                "payload": [],
                "user_expressions": self.user_expressions(request),
            });
        };
        if stops_on_error {
            self.behind_failure = rest_of_burst(&self.channels.requests, request.arrived);
        }
        let reply = cell::failure(&diagnostics);
        let error =
            ["ename", "evalue", "traceback"].map(|key| (key.to_owned(), reply[key].clone()));
        cell.outputs
            .send("error", Json::Object(error.into_iter().collect()));
        reply
    }

    /// Shows the editor of a drawing whose block is the cell's error.
    fn rescue(&self, code: &str, failure: &Diagnostic, cell: &mut Cell) {
        if failure.kind == ErrorKind::Invalid
            && let Some(output) = self.session.rescue(code, failure.line)
        {
            // The cell has an error to report already.
            let _ = cell.output(output, self.session.canvas(&self.session.budget()));
        }
    }

    /// Each is evaluated in a copy of the session, so none can bind a name.
    fn user_expressions(&self, request: &Message) -> Map<String, Json> {
        let evaluate = |code: &str| {
            let mut outputs = Vec::<Output>::new();
            self.session
                .clone()
                .execute(code, &mut outputs)
                .map_err(|diagnostic| cell::failure(&[diagnostic]))?;
            let last = outputs.pop().unwrap_or_default();
            let budget = self.session.budget();
            // The sentence round it says what it is called, and a machine is its picture alone.
            let doc = match (&last.diagram, &last.value) {
                (Some(diagram), _) => Ok(Doc::of(diagram.clone())),
                (None, Some(value)) if self.session.get(code.trim()).is_some() => {
                    show(value, None, &budget)
                }
                _ => Ok(last.doc),
            };
            let canvas = self.session.canvas(&budget);
            let data = doc.and_then(|doc| mime_bundle(&doc, last.diagram.as_ref(), canvas));
            let data = data.map_err(|error| info::refusal(&error.message))?;
            Ok(json!({ "status": "ok", "data": data, "metadata": {} }))
        };
        let expressions = request.content["user_expressions"]
            .as_object()
            .into_iter()
            .flatten();
        let value = |code: &Json| {
            evaluate(code.as_str().unwrap_or_default()).unwrap_or_else(|error: Json| error)
        };
        expressions
            .map(|(name, code)| (name.clone(), value(code)))
            .collect()
    }
}

/// The requests that have arrived, and those that follow them closely.
fn rest_of_burst(requests: &Receiver<Option<Message>>, mut latest: Instant) -> VecDeque<Message> {
    let mut burst = VecDeque::new();
    let deadline = Instant::now() + LONGEST_BURST;
    loop {
        let until = deadline.min(latest + BURST_GAP);
        let patience = until.saturating_duration_since(Instant::now());
        let Ok(Some(request)) = requests.recv_timeout(patience) else {
            return burst;
        };
        latest = request.arrived;
        burst.push_back(request);
    }
}
