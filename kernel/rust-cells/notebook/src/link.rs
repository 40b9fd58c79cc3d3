//! Calls from the running cell to the companion, over evcxr's channel for input.

use std::io::Write;
use std::panic::{self, PanicHookInfo};
use std::thread;

use crate::wire;

/// Sends a verb and its arguments, and waits for the answer.
pub fn call(fields: &[&str]) -> Result<Vec<String>, String> {
    let exchange = || {
        // Held until the answer is in, so that threads take turns.
        let mut stdout = std::io::stdout().lock();
        writeln!(std::io::stderr(), "{}", wire::FLUSH)?;
        writeln!(
            stdout,
            "{}\nEVCXR_INPUT_REQUEST:{}",
            wire::FLUSH,
            wire::pack(fields)
        )?;
        std::io::stdin().lines().next().transpose()
    };
    let answer = wire::unpack(
        &exchange()
            .map_err(|error| error.to_string())?
            .unwrap_or_default(),
    );
    match answer.split_first() {
        Some((status, texts)) if status == "ok" => Ok(texts.to_vec()),
        _ => Err(answer.last().cloned().unwrap_or_default()),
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
        let payload = panic.payload();
        let message = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        match panic.location() {
            Some(at) if thread::current().id() == cell_thread => {
                let line = at.line().to_string();
                let column = at.column().to_string();
                drop(call(&[
                    "panic",
                    message.unwrap_or("panicked"),
                    at.file(),
                    &line,
                    &column,
                ]));
            }
            _ => eprintln!("a thread panicked: {}", message.unwrap_or_default()),
        }
    }));
    Running(())
}
