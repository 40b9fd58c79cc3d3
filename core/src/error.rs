//! What went wrong, where, and what to try.

use std::fmt;

use crate::Limit;

/// A byte range in the text that was parsed.
pub type Span = std::ops::Range<usize>;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or the operation does not apply to it.
    Invalid,
    /// The work would pass a limit of the [`Budget`](crate::Budget).
    Limit(Limit),
    /// The [`Monitor`](crate::Monitor) asked the work to stop.
    Interrupted,
}

/// A message for a student, with its place and a hint when there are any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The sort of failure.
    pub kind: ErrorKind,
    /// What is wrong, in lower case and without a full stop.
    pub message: String,
    /// Where it is wrong.
    pub span: Option<Span>,
    /// What to try instead.
    pub hint: Option<String>,
}

impl Error {
    /// An error about invalid input.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Invalid, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            span: None,
            hint: None,
        }
    }

    /// Gives the error a place, unless it already has one: the innermost place is the most useful.
    #[must_use]
    pub fn at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    /// Adds a hint.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Moves the place, for text that was cut out of a longer one at `offset`.
    #[must_use]
    pub fn shifted(mut self, offset: usize) -> Self {
        self.span = self.span.map(|span| span.start + offset..span.end + offset);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(hint) = &self.hint {
            write!(f, " ({hint})")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// Something legal that the author may not have meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Whole sentences, which say how the text was read and how to get the other reading.
    pub message: String,
    /// The text it is about.
    pub span: Option<Span>,
}

impl Warning {
    /// A warning about the text at `span`, or about the whole.
    pub fn new(message: impl Into<String>, span: Option<Span>) -> Self {
        Self {
            message: message.into(),
            span,
        }
    }
}

/// A value read from text, with the warnings that reading it raised.
#[derive(Clone, Debug)]
pub struct Parsed<T> {
    /// What was read.
    pub value: T,
    /// What the author should know.
    pub warnings: Vec<Warning>,
}
