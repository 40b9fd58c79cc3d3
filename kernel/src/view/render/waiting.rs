//! Waiting for work that cannot watch the budget, without going deaf to interrupts.

use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use deltahat_core::{Budget, Error, Result};

const POLL: Duration = Duration::from_millis(5);
const STACK_BYTES: usize = 64 << 20;

/// Does `work` on a thread that an interrupt abandons, so it must be of bounded size. `None` if it
/// panics.
pub fn for_work<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    budget: &Budget,
) -> Result<Option<T>> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(work()));
    thread.map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return Ok(Some(result)),
            Err(RecvTimeoutError::Timeout) => budget.tick()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
        }
    }
}

/// Waits until `child` exits. It is killed if the budget runs out, or once `enough` says so, which
/// gives `None`.
pub fn for_child(
    child: &mut Child,
    budget: &Budget,
    mut enough: impl FnMut() -> bool,
) -> Result<Option<ExitStatus>> {
    let outcome = loop {
        match (child.try_wait(), budget.tick()) {
            (Ok(Some(status)), _) => return Ok(Some(status)),
            (Err(error), _) => {
                break Err(Error::new(format!("cannot wait for a program: {error}")));
            }
            (_, Err(error)) => break Err(error),
            _ if enough() => break Ok(None),
            _ => std::thread::sleep(POLL),
        }
    };
    // It may have exited in the meantime, which is as good.
    let _ = child.kill().and_then(|()| child.wait());
    outcome
}
