//! Calls from the running cell to the companion, over evcxr's channel for input.

use std::io::{self, Write};
use std::panic::{self, PanicHookInfo};
use std::thread;

use crate::wire;

/// Sends a verb and its arguments, and waits for the answer.
pub fn call(fields: &[&str]) -> Result<Vec<String>, String> {
    let line = exchange(&wire::pack(fields)).map_err(|error| error.to_string())?;
    let answer = wire::unpack(&line);
    match answer.split_first() {
        Some((status, texts)) if status == "ok" => Ok(texts.to_vec()),
        _ => Err(answer.last().cloned().unwrap_or_default()),
    }
}

/// Writes one line to the companion and reads one back.
fn exchange(request: &str) -> io::Result<String> {
    // Held until the answer is in, so that threads take turns.
    let mut stdout = io::stdout().lock();
    writeln!(io::stderr(), "{}", wire::FLUSH)?;
    writeln!(stdout, "{}", wire::FLUSH)?;
    writeln!(stdout, "EVCXR_INPUT_REQUEST:{request}")?;
    match io::stdin().lines().next() {
        Some(line) => line,
        None => Ok(String::new()),
    }
}

#[track_caller]
pub fn or_fail<T>(result: Result<T, String>) -> T {
    match result {
        Ok(value) => value,
        Err(message) => panic!("{message}"),
    }
}

/// Lives as long as the cell runs.
pub struct Running(());

impl Drop for Running {
    fn drop(&mut self) {
        drop(call(&["end"]));
    }
}

/// The companion puts a call of this before each cell.
pub fn begin() -> Running {
    if call(&["begin"]).is_err() {
        // The cell was interrupted while it compiled.
        panic::resume_unwind(Box::new(()));
    }
    let cell_thread = thread::current().id();
    panic::set_hook(Box::new(move |panic: &PanicHookInfo| {
        let message = panic_message(panic);
        match panic.location() {
            Some(at) if thread::current().id() == cell_thread => {
                let line = at.line().to_string();
                let column = at.column().to_string();
                drop(call(&["panic", message, at.file(), &line, &column]));
            }
            _ => eprintln!("a thread panicked: {message}"),
        }
    }));
    Running(())
}

fn panic_message<'a>(panic: &'a PanicHookInfo) -> &'a str {
    if let Some(formatted) = panic.payload().downcast_ref::<String>() {
        formatted
    } else if let Some(literal) = panic.payload().downcast_ref::<&str>() {
        literal
    } else {
        "panicked"
    }
}
