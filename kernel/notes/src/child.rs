//! Waiting for another program, without going deaf to interrupts.

use std::process::{Child, ExitStatus};
use std::time::Duration;

use deltahat_core::{Budget, Error, Result};

const POLL: Duration = Duration::from_millis(5);

/// Waits until `child` exits. It is killed if the budget runs out, or once `enough` says so, which
/// gives `None`.
pub fn wait_for(
    child: &mut Child,
    budget: &Budget,
    mut enough: impl FnMut() -> bool,
) -> Result<Option<ExitStatus>> {
    let outcome = loop {
        match child.try_wait() {
            Ok(Some(status)) => return Ok(Some(status)),
            Ok(None) => {}
            Err(error) => break Err(Error::new(format!("cannot wait for a program: {error}"))),
        }
        if let Err(error) = budget.tick() {
            break Err(error);
        }
        if enough() {
            break Ok(None);
        }
        std::thread::sleep(POLL);
    };
    // It may have exited in the meantime, which is as good.
    let _ = child.kill().and_then(|()| child.wait());
    outcome
}
