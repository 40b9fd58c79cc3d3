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
use std::sync::{Arc, mpsc};

use serde_json::{Value as Json, json};

use cell::Problem;
use evaluator::Evaluator;
use run::Switch;

fn main() -> ExitCode {
    evcxr::runtime_hook();
    toolchain::add_cargo_to_path();
    match std::env::args().nth(1).as_deref() {
        Some("serve") => serve(),
        Some("check") => {
            println!(
                "{}",
                json!({ "version": env!("CARGO_PKG_VERSION"), "problem": toolchain::problem() })
            );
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
    let workshop = workshop::Workshop::open().inspect(toolchain::prepare);
    let switch = Arc::new(Switch::default());
    let (request_queue, requests) = mpsc::channel();
    let (answer_queue, answers) = mpsc::channel();
    let reader_switch = switch.clone();
    std::thread::spawn(move || {
        for line in std::io::stdin().lines().map_while(Result::ok) {
            let message: Json = serde_json::from_str(&line).unwrap_or_default();
            if message["interrupt"] == true {
                reader_switch.interrupt();
                drop(answer_queue.send(Json::Null));
            } else if let Some(answer) = message.get("answer") {
                drop(answer_queue.send(answer.clone()));
            } else {
                reader_switch.reset();
                drop(request_queue.send(message));
            }
        }
        // SAFETY: plain system calls. The kernel gave us a process group, which holds the running
        // cell and the compiler; none of them may outlive it.
        unsafe { libc::killpg(libc::getpid(), libc::SIGKILL) };
    });

    let started = workshop
        .as_ref()
        .map_err(Clone::clone)
        .and_then(|workshop| Evaluator::start(workshop, switch, answers));
    let mut evaluator = match started {
        Ok(evaluator) => evaluator,
        Err(problem) => {
            emit(&json!({ "done": [Problem::json(&problem)], "fatal": true }));
            return ExitCode::FAILURE;
        }
    };
    for request in requests {
        emit(
            &match (request["run"].as_str(), request["complete"].as_str()) {
                (Some(code), _) => {
                    json!({ "done": evaluator.run(code).iter().map(Problem::json).collect::<Json>() })
                }
                (_, code) => evaluator.complete(
                    code.unwrap_or_default(),
                    request["cursor"].as_u64().unwrap_or(0) as usize,
                ),
            },
        );
    }
    ExitCode::SUCCESS
}
