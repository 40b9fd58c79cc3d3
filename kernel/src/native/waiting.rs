//! Waiting for work that cannot watch the budget, without going deaf to interrupts.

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
