//! Marks, as a worker reports them.

use deltahat_library::exercises::Marks;
use serde::{Deserialize, Serialize};

use super::reading::Writing;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum Check {
    Correct,
    CorrectUpTo(String),
    PartlyCorrect,
    Wrong,
    Undecided,
    Error,
    #[default]
    Missing,
    ByHand,
}

impl Check {
    pub fn is_correct(&self) -> bool {
        matches!(self, Self::Correct | Self::CorrectUpTo(_))
    }

    pub fn label(&self) -> String {
        match self {
            Self::Correct => "correct".to_owned(),
            Self::CorrectUpTo(bound) => format!("correct up to {bound} (not a proof)"),
            Self::PartlyCorrect => "partly correct".to_owned(),
            Self::Wrong => "wrong".to_owned(),
            Self::Undecided => "undecided".to_owned(),
            Self::Error => "error".to_owned(),
            Self::Missing => "missing".to_owned(),
            Self::ByHand => "mark by hand".to_owned(),
        }
    }
}

/// What the kernel makes of one answer.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Assessment {
    pub check: Check,
    pub earned: Marks,
    /// The feedback in a few sentences.
    pub summary: String,
    /// What is wrong with the language, function or value.
    pub fault: String,
    /// The language that it does accept, if that can be put in words.
    pub instead: String,
    pub unmet: Vec<String>,
    /// The same for equivalent answers.
    pub likeness: String,
    /// Whether an open question could change what it earned.
    pub is_unsettled: bool,
}

/// A mark that the lecturer gave.
#[derive(Clone, Serialize, Deserialize)]
pub struct Ruling {
    pub exercise: String,
    /// `None` if there is only a comment.
    pub marks: Option<Marks>,
    pub comment: String,
    /// The version of the answer that it was given to, if that is known.
    pub version: String,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Mark {
    pub assessment: Assessment,
    pub ruling: Option<Ruling>,
    /// Why a person must look at it.
    pub doubt: Option<String>,
    /// It changes when the answer does.
    pub version: String,
    /// The answer, if it is marked by hand.
    pub written: Vec<Writing>,
}

impl Mark {
    fn given(&self) -> Option<Marks> {
        self.ruling.as_ref()?.marks
    }

    pub fn earned(&self) -> Marks {
        self.given().unwrap_or(self.assessment.earned)
    }

    pub fn label(&self) -> String {
        match (self.given(), &self.assessment.check) {
            (None, check) => check.label(),
            (Some(_), Check::ByHand) => "marked by hand".to_owned(),
            (Some(_), check) => format!("marked by hand (was: {})", check.label()),
        }
    }
}

/// One student's marks.
#[derive(Serialize, Deserialize)]
pub struct Row {
    /// One for each exercise.
    pub marks: Vec<Mark>,
    /// A total that the lecturer gave in place of the sum.
    pub total_ruling: Option<Ruling>,
    pub problems: Vec<String>,
    /// The files from which no answer was taken, by index.
    pub unused: Vec<usize>,
}

impl Row {
    pub fn total(&self) -> Marks {
        let given = self.total_ruling.as_ref().and_then(|ruling| ruling.marks);
        given.unwrap_or_else(|| self.marks.iter().map(Mark::earned).sum())
    }

    /// Whether the total can be released.
    pub fn is_settled(&self) -> bool {
        let given = self.total_ruling.as_ref().and_then(|ruling| ruling.marks);
        given.is_some() || self.marks.iter().all(|mark| mark.doubt.is_none())
    }
}
