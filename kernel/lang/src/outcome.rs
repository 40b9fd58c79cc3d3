//! The outcome of running a machine on a word: the value of `run` and of `trace`.

use deltahat_core::{Answer, Budget, Result, Verdict, Word};
use deltahat_doc::{Doc, Text, Tone, strong, text};
use serde_json::Value as Json;

use crate::kind::{self, Kind};
use crate::{Judgement, Object};

pub struct Outcome {
    /// Whether the word is accepted; for a machine with output, whether all of it is read.
    pub verdict: Verdict,
    pub steps: usize,
    pub output: Option<Word>,
    /// The outcome in a word or two, such as "Accepted".
    pub label: &'static str,
    /// Sentences that say where the run ended and why.
    pub reason: Text,
    /// For a trace, the configurations.
    pub trace: Doc,
}

impl Outcome {
    /// An outcome labelled "Accepted", "Rejected" or "Unknown", with no output and no trace.
    pub fn new(verdict: Verdict, steps: usize, reason: impl Into<Text>) -> Self {
        let label = match verdict.proved() {
            Some(true) => "Accepted",
            Some(false) => "Rejected",
            None => "Unknown",
        };
        Self {
            verdict,
            steps,
            output: None,
            label,
            reason: reason.into(),
            trace: Doc::new(),
        }
    }
}

impl Object for Outcome {
    fn kind(&self) -> &'static Kind {
        &kind::RUN
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        let tone = match self.verdict.answer() {
            Answer::Yes => Tone::Good,
            Answer::No => Tone::Bad,
            Answer::Unknown => Tone::Warning,
        };
        let mut doc = Doc::new();
        doc.callout(
            tone,
            text![strong(format!("{}.", self.label)), " ", &self.reason],
        )
        .append(self.trace.clone());
        Ok(doc)
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        let mut keys = Judgement::verdict_json(&self.verdict);
        keys["steps"] = self.steps.into();
        keys["output"] = self.output.as_ref().map(Word::text).into();
        Ok(keys)
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(Judgement::new(self.verdict.clone(), &self.reason))
    }
}
