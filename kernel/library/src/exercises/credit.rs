//! Partial credit: the marks of an answer that is not quite right.

use deltahat_doc::{Text, plural};

use super::Marks;
use super::advice::Mending;

/// A wrong language never earns more than this share, however near it is.
const NEAREST: f64 = 0.9;

/// How near a wrong language or function is to the one wanted.
#[derive(Default)]
pub struct Nearness {
    pub mending: Option<Mending>,
    /// The share of words, or of inputs, that it gets right.
    pub words: f64,
}

impl Nearness {
    /// The share of the answer that needs no edit, and the number of edits.
    fn by_edits(&self) -> Option<(f64, usize)> {
        let mending = self.mending.as_ref().filter(|mending| mending.is_slip())?;
        let share = 1.0 - mending.edits as f64 / mending.size as f64;
        (share >= self.words).then_some((share, mending.edits))
    }

    /// The better of the two measures. It is squared, so that luck earns little.
    fn share(&self) -> f64 {
        let better = self.by_edits().map_or(self.words, |(share, _)| share);
        better.powi(2).min(NEAREST)
    }
}

pub struct Credit<'a> {
    /// `None` if the language is right.
    pub nearness: Option<&'a Nearness>,
    pub requirements: usize,
    pub unmet: usize,
}

impl Credit<'_> {
    /// The language counts as one more requirement, so a right one always earns something.
    fn form_share(&self) -> f64 {
        (1 + self.requirements - self.unmet) as f64 / (1 + self.requirements) as f64
    }

    /// Rounded down to a tenth of a mark.
    pub fn earned(&self, marks: Marks) -> Marks {
        /// Keeps 2.9999… from being rounded down to 2.9.
        const SLACK: f64 = 1e-6;
        let share = self.nearness.map_or(1.0, Nearness::share) * self.form_share();
        let tenths = (marks.hundredths() as f64 * share / 10.0 + SLACK).floor();
        Marks::from_hundredths(10 * tenths as u64)
    }

    /// How the marks came about. `goal` is "language" or "function".
    pub fn account(&self, goal: &str) -> Text {
        let percent = |share: f64| format!("{:.0}%", 100.0 * share);
        let mut parts = Vec::new();
        if let Some(nearness) = self.nearness {
            let facts = match nearness.by_edits() {
                Some((_, edits)) => format!("{} from a right answer", plural(edits, "edit")),
                None => format!("it overlaps the right one by {}", percent(nearness.words)),
            };
            let share = percent(nearness.share());
            parts.push(format!("{share} for the {goal} ({facts})"));
        }
        if self.unmet > 0 {
            parts.push(format!(
                "{} for the form ({} of {} met)",
                percent(self.form_share()),
                self.requirements - self.unmet,
                plural(self.requirements, "requirement")
            ));
        }
        format!("Marks: {}.", parts.join(", times ")).into()
    }
}
