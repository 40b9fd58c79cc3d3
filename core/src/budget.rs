//! Enforcing limits, interruption and progress, for work that may not end by itself.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use crate::{Error, ErrorKind, Limit, Limits, Result};

/// The handle by which another thread watches work and stops it.
#[derive(Debug, Default)]
pub struct Monitor {
    interrupted: AtomicBool,
    progress: Mutex<Option<(usize, &'static str)>>,
}

impl Monitor {
    /// Makes the work fail with [`ErrorKind::Interrupted`] at its next tick.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether an interrupt is pending.
    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Forgets the interrupt and the progress, ready for new work.
    pub fn reset(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
        self.publish(None);
    }

    /// The latest count that the work reported, and its unit, as in `(4096, "states")`.
    pub fn progress(&self) -> Option<(usize, &'static str)> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn publish(&self, progress: Option<(usize, &'static str)>) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

/// The clock of a budget that is given no other: the time since it was first read.
#[allow(
    clippy::disallowed_types,
    reason = "callers of the library expect a time limit to work"
)]
fn system_clock() -> Duration {
    static FIRST_READ: OnceLock<std::time::Instant> = OnceLock::new();
    // In a browser, asking the system for the time would panic.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Duration::ZERO;
    }
    FIRST_READ.get_or_init(std::time::Instant::now).elapsed()
}

/// Reading the clock and taking a lock cost more than most loop bodies, so they are done rarely.
const TICKS_PER_AUDIT: u32 = 256;

/// A number of ticks, shared by a budget and those that are narrowed from it.
#[derive(Debug)]
struct Ration {
    most: usize,
    spent: AtomicUsize,
}

/// What one piece of work may spend. Every loop without a small bound calls [`tick`](Self::tick)
/// or [`check`](Self::check).
///
/// ```
/// use deltahat_core::{Budget, Limit, Limits};
///
/// let mut limits = Limits::default();
/// limits.set(Limit::States, 10);
/// assert!(Budget::new(limits).check(Limit::States, 11).is_err());
/// ```
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    monitor: Arc<Monitor>,
    memory_in_use: Option<fn() -> usize>,
    clock: fn() -> Duration,
    started: Cell<Duration>,
    ticks: Cell<u32>,
    ration: Option<Arc<Ration>>,
    progress: Cell<Option<(usize, &'static str)>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Budget {
    /// A budget whose clock starts now.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            monitor: Arc::default(),
            memory_in_use: None,
            clock: system_clock,
            started: Cell::new(system_clock()),
            ticks: Cell::new(0),
            ration: None,
            progress: Cell::new(None),
        }
    }

    /// Reports to `monitor` and obeys its interrupts.
    #[must_use]
    pub fn watched_by(mut self, monitor: Arc<Monitor>) -> Self {
        self.monitor = monitor;
        self
    }

    /// Enforces [`Limit::Seconds`] by `clock`, which tells the time since some fixed moment. The
    /// clock starts now.
    #[must_use]
    pub fn timed_by(mut self, clock: fn() -> Duration) -> Self {
        self.clock = clock;
        self.restart_clock();
        self
    }

    /// Enforces [`Limit::Memory`], given a function that tells the bytes in use.
    #[must_use]
    pub fn measuring_memory(mut self, bytes_in_use: fn() -> usize) -> Self {
        self.memory_in_use = Some(bytes_in_use);
        self
    }

    /// This budget with one limit lowered to at most `most`, for an attempt that may be given up.
    #[doc(hidden)]
    pub fn narrowed(&self, limit: Limit, most: usize) -> Budget {
        let mut limits = self.limits.clone();
        limits.set(limit, most.min(self.limit(limit)));
        Budget {
            memory_in_use: self.memory_in_use,
            clock: self.clock,
            started: self.started.clone(),
            ration: self.ration.clone(),
            ..Self::new(limits)
        }
        .watched_by(self.monitor.clone())
    }

    /// This budget for an attempt that fails after about `ticks` ticks, whatever its loops count.
    /// Unlike a limit on time, that gives up at the same point on every computer. It replaces any
    /// earlier ration.
    #[doc(hidden)]
    pub fn rationed(&self, ticks: usize) -> Budget {
        let ration = Ration {
            most: ticks,
            spent: AtomicUsize::new(0),
        };
        Budget {
            ration: Some(Arc::new(ration)),
            ..self.narrowed(Limit::Steps, usize::MAX)
        }
    }

    /// About how many ticks of its [ration](Self::rationed) are gone.
    #[doc(hidden)]
    pub fn spent(&self) -> usize {
        let ration = self.ration.as_ref();
        let audited = ration.map_or(0, |ration| ration.spent.load(Ordering::Relaxed));
        audited + (self.ticks.get() % TICKS_PER_AUDIT) as usize
    }

    /// Starts the clock again, as after waiting for a person.
    pub fn restart_clock(&self) {
        self.started.set((self.clock)());
    }

    /// The most that `limit` allows.
    pub fn limit(&self, limit: Limit) -> usize {
        self.limits.get(limit)
    }

    /// Changes a limit for the rest of the work.
    pub fn set_limit(&mut self, limit: Limit, value: usize) {
        self.limits.set(limit, value);
    }

    /// Fails if the work was interrupted, or has run out of time or memory.
    #[inline]
    pub fn tick(&self) -> Result<()> {
        let ticks = self.ticks.get().wrapping_add(1);
        self.ticks.set(ticks);
        if ticks.is_multiple_of(TICKS_PER_AUDIT) || self.monitor.is_interrupted() {
            return self.audit();
        }
        Ok(())
    }

    /// Ticks, and reports `count` of `unit` (a plural noun) as the progress so far.
    #[inline]
    pub fn progress(&self, count: usize, unit: &'static str) -> Result<()> {
        self.progress.set(Some((count, unit)));
        self.tick()
    }

    /// Fails if `count` is more than `limit` allows; otherwise reports it as progress.
    #[inline]
    pub fn check(&self, limit: Limit, count: usize) -> Result<()> {
        if count > self.limit(limit) {
            return Err(self.exceeded(limit));
        }
        self.progress(count, limit.unit())
    }

    /// Fails if `bytes` more would pass [`Limit::Memory`]. Call it before one large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        let in_use = self.memory_in_use.map_or(0, |measure| measure());
        if in_use.saturating_add(bytes) / 1_000_000 >= self.limit(Limit::Memory) {
            return Err(self.exceeded(Limit::Memory));
        }
        Ok(())
    }

    /// The refusal for work that would pass `limit`.
    #[cold]
    pub fn exceeded(&self, limit: Limit) -> Error {
        let most = self.limit(limit);
        let name = limit.name();
        let message = format!(
            "this needs more than {most} {}, the `{name}` limit",
            limit.unit()
        );
        let raised = most.saturating_mul(2).min(limit.greatest());
        let hint = if raised > most {
            format!("try a smaller case, or raise it: limits({name}={raised})")
        } else {
            "try a smaller case; this limit goes no higher".to_owned()
        };
        Error::of_kind(ErrorKind::Limit(limit), message).with_hint(hint)
    }

    #[cold]
    fn audit(&self) -> Result<()> {
        if self.monitor.is_interrupted() {
            return Err(Error::of_kind(ErrorKind::Interrupted, "interrupted"));
        }
        self.monitor.publish(self.progress.get());
        let spent = (self.clock)().saturating_sub(self.started.get());
        if spent.as_secs() >= self.limit(Limit::Seconds) as u64 {
            return Err(self.exceeded(Limit::Seconds));
        }
        if let Some(Ration { most, spent }) = self.ration.as_deref()
            && spent.fetch_add(TICKS_PER_AUDIT as usize, Ordering::Relaxed) >= *most
        {
            let message = format!("this attempt was given up after {most} steps");
            return Err(Error::of_kind(ErrorKind::Limit(Limit::Steps), message));
        }
        self.reserve(0)
    }
}
