//! The `deltahat-rust` process.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};

use deltahat_core::{Error, Result};
use serde_json::{Value as Json, json};

use crate::cell::INTERRUPT_POLL;

const PROGRAM: &str = "deltahat-rust";
pub const HOW_TO_INSTALL: &str = "in a clone of deltahat, run `./install.sh --with-rust`";

/// Beside this program, on the path, or where `cargo install` puts it.
pub fn find() -> Option<PathBuf> {
    let beside = std::env::current_exe()
        .ok()
        .map(|program| program.with_file_name(PROGRAM));
    let in_home = |folder: &str| Some(std::env::home_dir()?.join(folder).join(PROGRAM));
    let places = [
        beside,
        which::which(PROGRAM).ok(),
        in_home(".local/bin"),
        in_home(".cargo/bin"),
    ];
    places.into_iter().flatten().find(|place| place.is_file())
}

pub struct Companion {
    process: Child,
    messages: Receiver<Json>,
    /// It has a request that it has not finished.
    pub busy: bool,
}

impl Companion {
    pub fn start() -> Result<Self> {
        let missing = || {
            Error::new(format!(
                "Rust cells need the program `{PROGRAM}`, which is not installed"
            ))
            .with_hint(HOW_TO_INSTALL)
        };
        let program = find().ok_or_else(missing)?;
        Self::spawn(&program).map_err(|error| {
            Error::new(format!("cannot start {}: {error}", program.display()))
                .with_hint(HOW_TO_INSTALL)
        })
    }

    fn spawn(program: &Path) -> std::io::Result<Self> {
        // In a group of its own it misses a SIGINT meant for the kernel, and can be ended whole.
        let mut process = Command::new(program)
            .arg("serve")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0)
            .spawn()?;
        let output = process.stdout.take().map(BufReader::new);
        let (queue, messages) = sync_channel(16);
        std::thread::spawn(move || {
            for line in output
                .into_iter()
                .flat_map(BufRead::lines)
                .map_while(std::io::Result::ok)
            {
                // Some of evcxr's commands print for themselves.
                let message = serde_json::from_str(&line).ok().filter(Json::is_object);
                if queue
                    .send(
                        message
                            .unwrap_or_else(|| json!({ "stream": "stdout", "text": line + "\n" })),
                    )
                    .is_err()
                {
                    return;
                }
            }
        });
        Ok(Self {
            process,
            messages,
            busy: false,
        })
    }

    /// A failure to write shows as a failure to read.
    pub fn send(&mut self, message: &Json) {
        if let Some(input) = &mut self.process.stdin {
            drop(input.write_all(format!("{message}\n").as_bytes()));
        }
    }

    pub fn request(&mut self, message: &Json) {
        self.send(message);
        self.busy = true;
    }

    /// The next message, if one comes soon.
    pub fn poll(&mut self) -> Result<Json, RecvTimeoutError> {
        let message = self.messages.recv_timeout(INTERRUPT_POLL)?;
        self.busy &= message["done"].is_null();
        Ok(message)
    }
}

impl Drop for Companion {
    fn drop(&mut self) {
        // SAFETY: a plain system call. The child has not been waited for, so the id is still its
        // own.
        unsafe { libc::killpg(self.process.id() as i32, libc::SIGKILL) };
        drop(self.process.wait());
    }
}
