//! Marking in worker processes, so that a submission which hangs or exhausts memory harms no other.
//!
//! A worker announces each statement and check before it starts it. If it dies or falls silent, a
//! new one marks the submission again without that step, which so costs only the marks that depend
//! on it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::Rules;
use super::inbox::Submission;
use super::results::{Row, Ruling};
use super::worker::{Reply, Request};

/// A step that passes its own limit stops by itself; only one that ignores it is killed.
const GRACE: Duration = Duration::from_secs(5);
/// After this many deaths, every step that is left is skipped.
const MOST_RETRIES: usize = 8;

struct Worker {
    process: Child,
    replies: Receiver<Reply>,
}

enum Outcome {
    Finished(Result<Row, String>),
    /// The worker died or fell silent, in this step if it had started any.
    Died(Option<String>),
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
        let output = process
            .stdout
            .take()
            .ok_or("a marking process has no output")?;
        std::thread::spawn(move || {
            for line in BufReader::new(output).lines().map_while(Result::ok) {
                let Ok(reply) = serde_json::from_str(&line) else {
                    break;
                };
                if sender.send(reply).is_err() {
                    break;
                }
            }
        });
        let worker = Self { process, replies };
        worker
            .replies
            .recv()
            .map_err(|_| "a marking process stopped while it read the master")?;
        Ok(worker)
    }

    fn send(&mut self, request: &Request) -> Option<()> {
        let line = serde_json::to_string(request).ok()?;
        writeln!(self.process.stdin.as_mut()?, "{line}").ok()
    }

    fn ask(&mut self, request: &Request, patience: Duration) -> Outcome {
        if self.send(request).is_none() {
            return Outcome::Died(None);
        }
        let mut last_step = None;
        loop {
            match self.replies.recv_timeout(patience) {
                Ok(Reply::Ready) => {}
                Ok(Reply::Starting(step)) => last_step = Some(step),
                Ok(Reply::Marked(row)) => return Outcome::Finished(Ok(row)),
                Ok(Reply::Failed(why)) => return Outcome::Finished(Err(why)),
                Err(_) => return Outcome::Died(last_step),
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

/// The rows in the order of `submissions`, each of which has its `rulings`.
/// Workers write the feedback pages.
pub fn mark_all(
    submissions: &[&Submission],
    rulings: &[Vec<Ruling>],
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
            let row = mark_one(&mut worker, submission, &rulings[index], patience)?;
            rows.push((index, row));
        }
    };
    let batches: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs.min(submissions.len()))
            .map(|_| scope.spawn(work))
            .collect();
        threads.into_iter().map(|thread| thread.join()).collect()
    });
    let mut rows = Vec::new();
    for batch in batches {
        rows.extend(batch.map_err(|_| "internal error")??);
    }
    rows.sort_by_key(|(index, _)| *index);
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}

fn mark_one(
    slot: &mut Option<Worker>,
    submission: &Submission,
    rulings: &[Ruling],
    patience: Duration,
) -> Result<Row, String> {
    let mut request = Request {
        submission: submission.clone(),
        rulings: rulings.to_vec(),
        skip: Vec::new(),
        give_up: false,
    };
    for deaths in 0..=MOST_RETRIES {
        let mut worker = match slot.take() {
            Some(worker) => worker,
            None => Worker::start()?,
        };
        request.give_up = deaths == MOST_RETRIES;
        match worker.ask(&request, patience) {
            Outcome::Finished(row) => {
                *slot = Some(worker);
                return row;
            }
            Outcome::Died(step) => request.skip.extend(step),
        }
    }
    Err(format!(
        "the marking process keeps stopping on {}",
        submission.student
    ))
}
