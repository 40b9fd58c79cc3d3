//! A verdict with the reason that a reader sees.

use std::sync::OnceLock;

use deltahat_core::{Answer, Bound, Budget, Result, Verdict, Word};
use deltahat_doc::{Doc, Text, Tone, strong, text};
use serde_json::{Value as Json, json};

use crate::kind::{self, Kind};
use crate::{Object, Question};

#[derive(Clone)]
pub struct Judgement {
    pub verdict: Verdict,
    /// Sentences that state the facts and the witness. They must stay true when the question is
    /// negated, so they never say "yes" or "no".
    pub reason: Text,
    /// Shown below the verdict: a trace, two trees, a table.
    pub evidence: Doc,
    /// Set by the first builtin that gives this as its result.
    pub(crate) question: OnceLock<Question>,
}

impl Judgement {
    pub fn new(verdict: Verdict, reason: impl Into<Text>) -> Self {
        Self {
            verdict,
            reason: reason.into(),
            evidence: Doc::new(),
            question: OnceLock::new(),
        }
    }

    pub fn with_evidence(mut self, evidence: Doc) -> Self {
        self.evidence = evidence;
        self
    }

    /// The call that it answers, if one builtin gave it.
    pub fn question(&self) -> Option<&Question> {
        self.question.get()
    }

    pub fn negated(mut self) -> Self {
        if let Some(question) = self.question.get_mut() {
            question.is_negated = !question.is_negated;
        }
        Self {
            verdict: self.verdict.negated(),
            ..self
        }
    }

    /// Both at once, which is never surer than the weaker of the two.
    pub fn and(self, other: Self) -> Self {
        let reasons = Text::join(
            [&self, &other]
                .map(|one| one.reason.clone())
                .into_iter()
                .filter(|r| !r.is_empty()),
            " ",
        );
        let mut weaker = if strength(&other.verdict) < strength(&self.verdict) {
            other
        } else {
            self
        };
        weaker.question = OnceLock::new();
        if weaker.verdict.answer() == Answer::Yes {
            Self {
                reason: reasons,
                ..weaker
            }
        } else {
            weaker
        }
    }

    /// The answer, its bound and its reason, in one line.
    pub fn headline(&self) -> (Tone, Text) {
        let within = |bound: Bound| match bound {
            Bound::Length(_) => format!("up to {bound}"),
            _ => format!("within {bound}"),
        };
        let (tone, answer) = match (self.verdict.answer(), self.verdict.bound()) {
            (Answer::Yes, None) => (Tone::Good, "Yes.".to_owned()),
            (Answer::No, None) => (Tone::Bad, "No.".to_owned()),
            (Answer::Yes, Some(bound)) => (
                Tone::Warning,
                format!("Yes {} (not a proof).", within(bound)),
            ),
            (Answer::No, Some(bound)) => (
                Tone::Warning,
                format!("No {} (not a proof).", within(bound)),
            ),
            (Answer::Unknown, Some(bound)) => {
                (Tone::Warning, format!("Unknown {}.", within(bound)))
            }
            (Answer::Unknown, None) => (Tone::Warning, "Unknown.".to_owned()),
        };
        let gap = if self.reason.is_empty() { "" } else { " " };
        (tone, text![strong(answer), gap, &self.reason])
    }

    /// The keys that the JSON of every verdict has.
    pub fn verdict_json(verdict: &Verdict) -> Json {
        let answer =
            (verdict.answer() != Answer::Unknown).then_some(verdict.answer() == Answer::Yes);
        let mut keys = json!({
            "answer": answer,
            "exact": verdict.bound().is_none(),
            "witness": verdict.witness().map(Word::text),
        });
        if let Some(bound) = verdict.bound() {
            keys["bound"] = bound.to_string().into();
        }
        keys
    }
}

/// From a proved no up to a proved yes. A yes up to a greater length is the stronger.
fn strength(verdict: &Verdict) -> (u8, usize) {
    match (verdict.answer(), verdict.bound()) {
        (Answer::No, None) => (0, 0),
        (Answer::No, Some(_)) => (1, 0),
        (Answer::Unknown, _) => (2, 0),
        (Answer::Yes, Some(Bound::Length(length))) => (3, length),
        (Answer::Yes, Some(_)) => (3, 0),
        (Answer::Yes, None) => (4, 0),
    }
}

impl Object for Judgement {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        let (tone, headline) = self.headline();
        let mut doc = Doc::new();
        doc.callout(tone, headline).append(self.evidence.clone());
        Ok(doc)
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        Ok(Self::verdict_json(&self.verdict))
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(self.clone())
    }
}
