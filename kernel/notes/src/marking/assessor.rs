//! Checks one answer, and remembers the result for the next student who has the same.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use deltahat_core::Answer;
use deltahat_doc::{Doc, Text};
use deltahat_lang::{Output, Session, Value};
use deltahat_library::exercises::{Exercise, Feedback, Marks, likeness};
use sha2::{Digest, Sha256};

use super::feedback;
use super::reading::{Attempt, FATAL, Gate};
use super::results::{Assessment, Check};

/// What is remembered counts against a submission's memory.
const MOST_BYTES_REMEMBERED: usize = 10_000_000;

pub struct Assessed {
    pub assessment: Assessment,
    /// The feedback, for the student's page.
    pub html: String,
}

pub struct Assessor {
    /// An empty session, under the limits for students' work.
    session: Session,
    remembered: HashMap<String, Rc<Assessed>>,
    bytes_remembered: usize,
}

/// A short name for `content`. The letter keeps a spreadsheet from taking it for a number.
pub fn digest(content: &[u8]) -> String {
    format!("v{}", hex::encode(&Sha256::digest(content)[..6]))
}

impl Assessor {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            remembered: HashMap::new(),
            bytes_remembered: 0,
        }
    }

    /// The answer as text, or why there is no answer. `None` if it cannot be written.
    pub fn source(&self, attempt: &Attempt) -> Option<String> {
        match &attempt.value {
            Ok(value) => value.source("X", &self.session.budget()).ok()?,
            Err(why) => Some(why.clone()),
        }
    }

    /// `step` tells this check from the others of the submission.
    pub fn assess(
        &mut self,
        (name, exercise): (&str, &Arc<Exercise>),
        attempt: &Attempt,
        step: &str,
        gate: &mut Gate,
    ) -> Rc<Assessed> {
        let failure = |why: &str| {
            let assessment = Assessment {
                check: Check::Error,
                summary: format!("The answer could not be checked: {why}."),
                ..Assessment::default()
            };
            let html = feedback::failure(why);
            Rc::new(Assessed { assessment, html })
        };
        let value = match &attempt.value {
            Err(why) => return failure(why),
            Ok(_) if !gate(format!("check {step}")) => return failure(FATAL),
            Ok(value) => value,
        };
        let source = self.source(attempt);
        let key = source.map(|source| format!("{name} {:?} {source}", attempt.maker));
        if let Some(known) = key.as_ref().and_then(|key| self.remembered.get(key)) {
            return known.clone();
        }
        let (mut assessment, doc) = match self.check(exercise, value, attempt.maker.clone()) {
            Ok(checked) => checked,
            Err(why) => return failure(&why),
        };
        if !assessment.fault.is_empty() && gate(format!("group {step}")) {
            let likeness = likeness(value, &self.session.budget()).unwrap_or_default();
            assessment.likeness = digest(likeness.as_bytes());
        }
        let html = feedback::drawn(&doc, gate(format!("draw {step}")), &self.session);
        let assessed = Rc::new(Assessed { assessment, html });
        if let Some(key) = key.filter(|_| self.bytes_remembered < MOST_BYTES_REMEMBERED) {
            self.bytes_remembered += key.len() + assessed.html.len();
            self.remembered.insert(key, assessed.clone());
        }
        assessed
    }

    fn check(
        &self,
        exercise: &Arc<Exercise>,
        answer: &Value,
        maker: Option<String>,
    ) -> Result<(Assessment, Doc), String> {
        let mut session = self.session.clone();
        let mut outputs = Vec::<Output>::new();
        session.bind("Exercise", Value::shared(exercise.clone()));
        session.bind_made("X", answer.clone(), maker);
        session
            .execute("answer(Exercise, X)", &mut outputs)
            .map_err(|error| error.message)?;
        let output = outputs.pop().unwrap_or_default();
        let feedback = output.value.and_then(|value| value.get::<Feedback>());
        let feedback = feedback.ok_or("there is no verdict")?;
        let verdict = &feedback.judgement.verdict;
        let check = match (verdict.answer(), verdict.bound()) {
            (Answer::Yes, None) => Check::Correct,
            (Answer::Yes, Some(bound)) => Check::CorrectUpTo(bound.to_string()),
            (Answer::No, None) if feedback.earned > Marks::ZERO => Check::PartlyCorrect,
            (Answer::No, None) => Check::Wrong,
            _ => Check::Undecided,
        };
        let advice = feedback.advice().iter().cloned();
        let summary = Text::join([feedback.headline().1].into_iter().chain(advice), " ");
        let fault = match feedback.fault.plain() {
            fault if fault.is_empty() && feedback.is_right == Some(false) => {
                let source = answer.source("X", &session.budget()).ok().flatten();
                format!("The answer is {}.", source.as_deref().unwrap_or("wrong"))
            }
            fault => fault,
        };
        let assessment = Assessment {
            check,
            earned: feedback.earned,
            summary: summary.plain(),
            fault,
            instead: feedback.instead.plain(),
            unmet: feedback.unmet.clone(),
            likeness: String::new(),
            is_unsettled: feedback.is_unsettled,
        };
        Ok((assessment, output.doc))
    }
}
