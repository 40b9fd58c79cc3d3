//! The companion that evaluates Rust cells, so that the kernel itself need not contain evcxr.
//!
//! It reads and writes one JSON object per line. The kernel sends `run` or `complete`, and waits
//! for `done`; in between the companion sends `activity`, `stream`, `display` and `call`, and the
//! kernel may send `answer` (to a call) or `interrupt`.

mod cell;
mod evaluator;
mod run;
mod toolchain;
#[path = "../notebook/src/wire.rs"]
mod wire;
mod workshop;

use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use serde_json::{Value as Json, json};

use cell::Problem;
use evaluator::Evaluator;
use run::Switch;
use workshop::Workshop;

fn main() -> ExitCode {
    evcxr::runtime_hook();
    toolchain::add_cargo_to_path();
    match std::env::args().nth(1).as_deref() {
        Some("serve") => serve(),
        Some("check") => {
            let version = env!("CARGO_PKG_VERSION");
            emit(&json!({ "version": version, "problem": toolchain::problem() }));
            ExitCode::SUCCESS
        }
        _ => {
            eprintln!(
                "deltahat-rust is started by the deltahat kernel, at the first cell that begins \
                 with %%rust."
            );
            ExitCode::from(2)
        }
    }
}

fn emit(message: &Json) {
    // A failure means that the kernel has gone, and the reader is about to end this process.
    drop(writeln!(std::io::stdout(), "{message}"));
}

fn serve() -> ExitCode {
    let workshop = Workshop::open();
    if let Ok(workshop) = &workshop {
        toolchain::prepare(workshop);
    }
    let switch = Arc::new(Switch::default());
    let (request_queue, requests) = mpsc::channel();
    let (answer_queue, answers) = mpsc::channel();
    let reader_switch = switch.clone();
    std::thread::spawn(move || read_messages(&reader_switch, &request_queue, &answer_queue));

    let started = match &workshop {
        Ok(workshop) => Evaluator::start(workshop, switch, answers),
        Err(problem) => Err(problem.clone()),
    };
    let mut evaluator = match started {
        Ok(evaluator) => evaluator,
        Err(problem) => {
            emit(&json!({ "done": [problem.json()], "fatal": true }));
            return ExitCode::FAILURE;
        }
    };
    for request in requests {
        emit(&reply(&mut evaluator, &request));
    }
    ExitCode::SUCCESS
}

/// Passes on the kernel's messages. When the kernel goes, this process ends too.
fn read_messages(switch: &Switch, requests: &Sender<Json>, answers: &Sender<Json>) {
    for line in std::io::stdin().lines().map_while(Result::ok) {
        let message: Json = serde_json::from_str(&line).unwrap_or_default();
        if message["interrupt"] == true {
            switch.interrupt();
            // The cell may be waiting for an answer.
            drop(answers.send(Json::Null));
        } else if let Some(answer) = message.get("answer") {
            drop(answers.send(answer.clone()));
        } else {
            switch.reset();
            drop(requests.send(message));
        }
    }
    // SAFETY: plain system calls. The kernel gave us a process group, which holds the running cell
    // and the compiler; none of them may outlive it.
    unsafe { libc::killpg(libc::getpid(), libc::SIGKILL) };
}

fn reply(evaluator: &mut Evaluator, request: &Json) -> Json {
    if let Some(code) = request["run"].as_str() {
        let problems: Vec<Json> = evaluator.run(code).iter().map(Problem::json).collect();
        return json!({ "done": problems });
    }
    let code = request["complete"].as_str().unwrap_or_default();
    let cursor = request["cursor"].as_u64().unwrap_or(0) as usize;
    evaluator.complete(code, cursor)
}
