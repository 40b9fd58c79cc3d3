//! One run of a cell: its printed output, its calls to the notebook, and its interruption.

use std::cell::{Cell, RefCell};
use std::process::Child;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use evcxr::{CommandContext, EvalCallbacks, EvalContextOutputs, EvalOutputs};
use serde_json::{Value as Json, json};

use crate::cell::Panic;
use crate::{emit, wire};

/// Lines printed within this time travel as one message.
const PRINT_INTERVAL: Duration = Duration::from_millis(50);
const BATCH_BYTES: usize = 1 << 16;
/// The mark on stderr was written before the call; only a thread of evcxr's lies between.
const STDERR_PATIENCE: Duration = Duration::from_secs(2);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops a cell. One that runs is killed, with the Rust variables; one that still compiles never
/// starts.
#[derive(Default)]
pub struct Switch(Mutex<SwitchState>);

#[derive(Default)]
struct SwitchState {
    interrupted: bool,
    running: Option<Arc<Mutex<Child>>>,
    killed: bool,
}

impl Switch {
    pub fn interrupt(&self) {
        let mut state = lock(&self.0);
        state.interrupted = true;
        if let Some(process) = state.running.take() {
            state.killed = lock(&process).kill().is_ok();
        }
    }

    pub fn reset(&self) {
        *lock(&self.0) = SwitchState::default();
    }

    pub fn is_interrupted(&self) -> bool {
        lock(&self.0).interrupted
    }

    fn allow_start(&self, process: &Arc<Mutex<Child>>) -> bool {
        let mut state = lock(&self.0);
        if state.interrupted {
            return false;
        }
        state.running = Some(process.clone());
        true
    }

    /// Ends the run, and says whether it was killed.
    fn finish(&self) -> bool {
        let mut state = lock(&self.0);
        state.running = None;
        state.killed
    }
}

struct Printer<'a> {
    outputs: &'a EvalContextOutputs,
    switch: &'a Switch,
    /// Marks seen on stderr whose calls have not come in yet.
    marks: usize,
    last_complaint: String,
}

impl Printer<'_> {
    /// Forwards what has been printed; with `until_mark`, everything printed before the current
    /// call.
    fn forward(&mut self, until_mark: bool) {
        let stdout = &self.outputs.stdout;
        let stderr = &self.outputs.stderr;
        self.send("stdout", stdout.try_iter().take(stdout.len()));
        self.send("stderr", stderr.try_iter().take(stderr.len()));
        if until_mark {
            while self.marks == 0
                && let Ok(line) = stderr.recv_timeout(STDERR_PATIENCE)
            {
                self.send("stderr", std::iter::once(line));
            }
            self.marks = self.marks.saturating_sub(1);
        }
    }

    fn send(&mut self, stream: &str, lines: impl Iterator<Item = String>) {
        let mut text = String::new();
        let mut lines = lines.peekable();
        while let Some(line) = lines.next() {
            match line.strip_suffix(wire::FLUSH) {
                Some(unfinished) => {
                    text.push_str(unfinished);
                    if stream == "stderr" {
                        self.marks += 1;
                    }
                }
                None => {
                    text.push_str(&line);
                    text.push('\n');
                    if stream == "stderr" {
                        self.last_complaint = line;
                    }
                }
            }
            let is_last = lines.peek().is_none();
            if text.len() > BATCH_BYTES || (is_last && !text.is_empty()) {
                let batch = std::mem::take(&mut text);
                if !self.switch.is_interrupted() {
                    emit(&json!({ "stream": stream, "text": batch }));
                }
            }
        }
    }
}

pub struct Run {
    pub result: Result<EvalOutputs, evcxr::Error>,
    pub panic: Option<Panic>,
    /// The last line on stderr, which is where evcxr prints the error of a failed `?`.
    pub last_complaint: String,
    pub began: bool,
    pub ended: bool,
    pub killed: bool,
}

pub fn run(
    context: &mut CommandContext,
    outputs: &EvalContextOutputs,
    switch: &Switch,
    answers: &Receiver<Json>,
    code: &str,
) -> Run {
    // An interrupted cell may have left answers unread.
    answers.try_iter().for_each(drop);
    let printer = Mutex::new(Printer {
        outputs,
        switch,
        marks: 0,
        last_complaint: String::new(),
    });
    let process = context.process_handle();
    let panic = RefCell::new(None);
    let began = Cell::new(false);
    let ended = Cell::new(false);
    let finished = AtomicBool::new(false);
    let serve = |prompt: &str| {
        let call = wire::unpack(prompt);
        lock(&printer).forward(!call.is_empty());
        let fields: Vec<&str> = call.iter().map(String::as_str).collect();
        match fields[..] {
            ["begin"] if switch.allow_start(&process) => {
                began.set(true);
                emit(&json!({ "activity": null }));
            }
            ["end"] => ended.set(true),
            ["panic", message, file, line, column] => {
                panic.replace(Some(Panic {
                    message: message.to_owned(),
                    file: file.to_owned(),
                    line: line.parse().unwrap_or(0),
                    column: column.parse().unwrap_or(0),
                }));
            }
            ["result", text] => emit(&json!({ "display": { "text/plain": text } })),
            _ if call.is_empty() || switch.is_interrupted() => return String::new(),
            _ => {
                emit(&json!({ "call": call }));
                let answer = answers.recv().unwrap_or_default();
                let texts: Vec<String> = serde_json::from_value(answer).unwrap_or_default();
                return wire::pack(&texts);
            }
        }
        wire::pack(&["ok"])
    };
    let result = std::thread::scope(|scope| {
        let pump = scope.spawn(|| {
            while !finished.load(SeqCst) {
                std::thread::park_timeout(PRINT_INTERVAL);
                lock(&printer).forward(false);
            }
        });
        let evaluate = || {
            context.execute_with_callbacks(
                code,
                &mut EvalCallbacks {
                    input_reader: &|request| serve(&request.prompt),
                },
            )
        };
        // The scope waits for the pump, so that must be stopped even if evcxr panics.
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(evaluate));
        finished.store(true, SeqCst);
        pump.thread().unpark();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    let mut printer = lock(&printer);
    printer.forward(false);
    let last_complaint = std::mem::take(&mut printer.last_complaint);
    Run {
        result,
        panic: panic.take(),
        last_complaint,
        began: began.get(),
        ended: ended.get(),
        killed: switch.finish(),
    }
}
