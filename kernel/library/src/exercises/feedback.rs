//! What `answer` gives: a verdict with its marks.

use deltahat_core::{Answer, Budget, Result};
use deltahat_doc::{Doc, Text, Tone, strong, text};
use deltahat_lang::{Judgement, Kind, Object, kind};
use serde_json::{Value as Json, json};

use super::Marks;

pub struct Feedback {
    /// On the whole answer: its language and its form.
    pub judgement: Judgement,
    pub marks: Marks,
    pub earned: Marks,
    /// Whether the language, function or value is right, if that is known.
    pub is_right: Option<bool>,
    /// What is wrong with that, apart from the form.
    pub fault: Text,
    /// The language that it accepts instead, if that can be put in words.
    pub instead: Text,
    /// The requirements that it does not meet.
    pub unmet: Vec<String>,
    /// Whether an open question could change what it earned.
    pub is_unsettled: bool,
    /// A repair, the language that it does accept, and how partial credit came about.
    pub(super) advice: Vec<Text>,
}

impl Feedback {
    pub(super) fn new(judgement: Judgement, marks: Marks) -> Self {
        let is_correct = judgement.verdict.answer() == Answer::Yes;
        Self {
            earned: if is_correct { marks } else { Marks::ZERO },
            is_unsettled: !is_correct && judgement.verdict.proved().is_none(),
            judgement,
            marks,
            is_right: None,
            fault: Text::default(),
            instead: Text::default(),
            unmet: Vec::new(),
            advice: Vec::new(),
        }
    }

    pub fn headline(&self) -> (Tone, Text) {
        let verdict = &self.judgement.verdict;
        let marks = self.marks.phrase();
        let mut tone = self.judgement.headline().0;
        let result = match (verdict.answer(), verdict.bound()) {
            (Answer::Yes, None) => format!("Correct: {marks}."),
            (Answer::Yes, Some(bound)) => {
                format!("Correct as far as it was checked ({bound}; not a proof): {marks}.")
            }
            (Answer::No, None) if self.earned > Marks::ZERO => {
                tone = Tone::Warning;
                format!("Partly correct: {} of {marks}.", self.earned)
            }
            (Answer::No, None) => "Not correct.".to_owned(),
            _ => "Undecided.".to_owned(),
        };
        (tone, text![strong(result), " ", &self.judgement.reason])
    }

    pub fn advice(&self) -> &[Text] {
        &self.advice
    }
}

impl Object for Feedback {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        let (tone, headline) = self.headline();
        let mut doc = Doc::new();
        doc.callout(tone, headline);
        for advice in &self.advice {
            doc.paragraph(advice);
        }
        doc.append(self.judgement.evidence.clone());
        Ok(doc)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        let mut keys = self.judgement.json(name, budget)?;
        keys["earned"] = json!(self.earned);
        keys["marks"] = json!(self.marks);
        Ok(keys)
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(self.judgement.clone())
    }
}
