//! The worker process's side of marking, and the messages that it exchanges with the pool: one line
//! of JSON each.

use std::io::{BufRead, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::Marker;
use super::assessor::Assessor;
use super::inbox::Submission;
use super::results::{Row, Ruling};
use crate::disk::replace_file;

/// A submission to mark.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub submission: Submission,
    pub rulings: Vec<Ruling>,
    /// The steps that have killed a worker.
    pub skip: Vec<String>,
    /// Whether to skip every step.
    pub give_up: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The master has been read.
    Ready,
    /// This step is about to run.
    Starting(String),
    Marked(Row),
    /// Why the feedback page could not be written.
    Failed(String),
}

fn send(reply: &Reply) -> Result<(), String> {
    let line = serde_json::to_string(reply).map_err(|error| error.to_string())?;
    writeln!(std::io::stdout(), "{line}").map_err(|error| error.to_string())
}

/// Marks what standard input asks for, until it closes. The feedback pages go in `folder`.
pub fn serve(marker: &Marker, folder: &Path) -> Result<(), String> {
    let rules = &marker.rules;
    let mut assessor = Assessor::new(marker.session.clone());
    cap_address_space(rules.memory);
    send(&Reply::Ready)?;
    // Enough for a few slow statements for each exercise; after it, only the checks are still run.
    let slow_statements = 4 + 3 * marker.master.exercises.len() as u64;
    let allowance = Duration::from_secs(u64::from(rules.seconds) * slow_statements);
    for line in std::io::stdin().lock().lines().map_while(Result::ok) {
        let request = serde_json::from_str(&line).map_err(|error| error.to_string())?;
        send(&mark(marker, &mut assessor, request, allowance, folder))?;
    }
    Ok(())
}

fn mark(
    marker: &Marker,
    assessor: &mut Assessor,
    request: Request,
    allowance: Duration,
    folder: &Path,
) -> Reply {
    let started = Instant::now();
    let mut gate = |step: String| {
        let is_late = step.starts_with("file") && started.elapsed() > allowance;
        if is_late || request.give_up || request.skip.contains(&step) {
            return false;
        }
        send(&Reply::Starting(step)).is_ok()
    };
    let (row, page) = marker.mark(&request.submission, &request.rulings, assessor, &mut gate);
    let path = folder.join(format!("{}.html", request.submission.student));
    match replace_file(&path, page.as_bytes()) {
        Ok(()) => Reply::Marked(row),
        Err(error) => Reply::Failed(error.message),
    }
}

/// The budget refuses work at the limit; this stops a single allocation that leaps far past it.
fn cap_address_space(megabytes: u32) {
    // Stacks and the allocator's arenas take address space that is never used.
    let bytes = (2 * libc::rlim_t::from(megabytes) + 1_500) << 20;
    let limit = libc::rlimit {
        rlim_cur: bytes,
        rlim_max: bytes,
    };
    // SAFETY: the pointer is to a valid `rlimit`. Where the system refuses, the budget alone
    // applies.
    unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) };
}
