//! The working of an algorithm, as data.

/// More steps than anyone reads; keeping them all would let an explanation exhaust memory.
const MOST_STEPS: usize = 2_000;

/// Collects the typed steps of an algorithm. When it is off, no step is ever built.
///
/// ```
/// let mut working = deltahat_core::Recorder::on();
/// working.record(|| "first");
/// assert_eq!(working.steps(), ["first"]);
/// ```
#[derive(Clone, Debug)]
pub struct Recorder<Step> {
    on: bool,
    steps: Vec<Step>,
    left_out: usize,
}

impl<Step> Recorder<Step> {
    /// A recorder that keeps steps only if `on`.
    pub fn new(on: bool) -> Self {
        Self {
            on,
            steps: Vec::new(),
            left_out: 0,
        }
    }

    /// A recorder that keeps the first steps, and counts the rest.
    pub fn on() -> Self {
        Self::new(true)
    }

    /// A recorder that keeps nothing.
    pub fn off() -> Self {
        Self::new(false)
    }

    /// Whether anyone wants the steps.
    pub fn is_on(&self) -> bool {
        self.on
    }

    /// Builds and keeps a step, if it is wanted.
    #[inline]
    pub fn record(&mut self, step: impl FnOnce() -> Step) {
        if !self.on {
            return;
        }
        if self.steps.len() < MOST_STEPS {
            self.steps.push(step());
        } else {
            self.left_out += 1;
        }
    }

    /// The steps kept, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// How many steps came after the last one kept.
    pub fn left_out(&self) -> usize {
        self.left_out
    }
}
