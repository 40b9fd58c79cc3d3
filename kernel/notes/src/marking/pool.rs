//! Marking in worker processes, so that a submission which hangs or exhausts memory harms no other.
//!
//! A worker announces each statement and check before it starts it. If it dies or falls silent, a
//! new one marks the submission again without that step, which so costs only the marks that depend
//! on it.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::results::Row;
use super::{Marker, Rules, Submission};
use crate::disk::replace_file;

/// A step that passes its own limit stops by itself; only one that ignores it is killed.
const GRACE: Duration = Duration::from_secs(5);
/// After this many deaths, every step that is left is skipped.
const MOST_RETRIES: usize = 8;

struct Worker {
    process: Child,
    replies: Receiver<Json>,
}

impl Worker {
    /// This program again, with the same arguments.
    fn start() -> Result<Self, String> {
        let failure = |error: std::io::Error| format!("cannot start a marking process: {error}");
        let mut process = Command::new(std::env::current_exe().map_err(failure)?)
            .args(["grade", "--worker"])
            .args(std::env::args_os().skip(2))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(failure)?;
        let (sender, replies) = channel();
        let lines = process
            .stdout
            .take()
            .into_iter()
            .flat_map(|output| BufReader::new(output).lines());
        let mut parsed = lines.map_while(|line| serde_json::from_str(&line.ok()?).ok());
        std::thread::spawn(move || parsed.try_for_each(|reply: Json| sender.send(reply)));
        let worker = Self { process, replies };
        worker
            .replies
            .recv()
            .map_err(|_| "a marking process stopped while it read the master")?;
        Ok(worker)
    }

    /// The report, or the step that was the death of it.
    fn ask(&mut self, request: &Json, patience: Duration) -> Result<Json, Json> {
        let mut step = Json::Null;
        self.process
            .stdin
            .as_mut()
            .and_then(|input| writeln!(input, "{request}").ok())
            .ok_or(Json::Null)?;
        loop {
            match self.replies.recv_timeout(patience) {
                Ok(announced @ Json::String(_)) => step = announced,
                Ok(report) => return Ok(report),
                Err(_) => return Err(step),
            }
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // It may be dead already, which is as good.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// The rows in the order of `submissions`. Workers write the feedback pages.
pub fn mark_all(
    submissions: &[Submission],
    rules: &Rules,
    jobs: usize,
) -> Result<Vec<Row>, String> {
    let next = AtomicUsize::new(0);
    let patience = Duration::from_secs(rules.seconds.into()) + GRACE;
    let work = || -> Result<Vec<(usize, Row)>, String> {
        let mut worker = None;
        let mut rows = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(submission) = submissions.get(index) else {
                return Ok(rows);
            };
            rows.push((index, mark_one(&mut worker, submission, patience)?));
        }
    };
    let mut rows = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs.min(submissions.len()))
            .map(|_| scope.spawn(work))
            .collect();
        let finished = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or(Err("internal error".to_owned())));
        finished
            .collect::<Result<Vec<_>, _>>()
            .map(|batches| batches.into_iter().flatten().collect::<Vec<_>>())
    })?;
    rows.sort_by_key(|(index, _)| *index);
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}

fn mark_one(
    slot: &mut Option<Worker>,
    submission: &Submission,
    patience: Duration,
) -> Result<Row, String> {
    let files: Vec<_> = submission
        .files
        .iter()
        .map(|file| file.to_string_lossy())
        .collect();
    let mut fatal = Vec::new();
    while fatal.len() <= MOST_RETRIES {
        let mut worker = slot.take().map_or_else(Worker::start, Ok)?;
        let request = json!({ "student": submission.student, "files": files, "skip": fatal, "give_up": fatal.len() == MOST_RETRIES });
        match worker.ask(&request, patience) {
            Ok(report) => {
                *slot = Some(worker);
                return report["failure"]
                    .as_str()
                    .map_or(Ok(Row::from_report(&submission.student, &report)), |why| {
                        Err(why.to_owned())
                    });
            }
            Err(step) => fatal.push(step),
        }
    }
    Err(format!(
        "the marking process keeps stopping on {}",
        submission.student
    ))
}

/// The worker's side: marks what standard input names, until it closes.
pub fn serve(marker: &Marker, rules: &Rules, folder: &Path) -> Result<(), String> {
    cap_address_space(rules.memory);
    let say =
        |reply: Json| writeln!(std::io::stdout(), "{reply}").map_err(|error| error.to_string());
    say(Json::Null)?;
    // Enough for a few slow statements for each exercise; after it, only the checks are still run.
    let allowance =
        Duration::from_secs(u64::from(rules.seconds) * (4 + 3 * marker.exercises.len() as u64));
    for line in std::io::stdin().lock().lines().map_while(Result::ok) {
        let request: Json = serde_json::from_str(&line).map_err(|error| error.to_string())?;
        let list = |key: &str| {
            request[key]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Json::as_str)
        };
        let student = request["student"].as_str().unwrap_or_default();
        let started = Instant::now();
        let mut gate = |step: String| {
            let is_late = step.starts_with("file") && started.elapsed() > allowance;
            !is_late
                && request["give_up"] != true
                && !list("skip").any(|fatal| fatal == step)
                && say(step.into()).is_ok()
        };
        let (marks, problems, page) = marker.mark(
            student,
            &list("files").map(PathBuf::from).collect::<Vec<_>>(),
            &mut gate,
        );
        say(
            match replace_file(&folder.join(format!("{student}.html")), page.as_bytes()) {
                Ok(()) => Row::report(&marks, &problems),
                Err(error) => json!({ "failure": error.message }),
            },
        )?;
    }
    Ok(())
}

/// The budget refuses work at the limit; this stops a single allocation that leaps far past it.
fn cap_address_space(megabytes: u32) {
    // Stacks and the allocator's arenas take address space that is never used.
    let bytes = (2 * libc::rlim_t::from(megabytes) + 1_500) << 20;
    // SAFETY: the pointer is to a valid `rlimit`. Where the system refuses, the budget alone
    // applies.
    unsafe {
        libc::setrlimit(
            libc::RLIMIT_AS,
            &libc::rlimit {
                rlim_cur: bytes,
                rlim_max: bytes,
            },
        )
    };
}
