//! What a session keeps only while a cell runs.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deltahat_core::{Error, Span};
use deltahat_doc::{Doc, Text, Tone};

use crate::normalize::Normalized;
use crate::scope::Scope;
use crate::{Diagnostic, Output};

/// A loop that shows more than this would bury the notebook.
const MOST_OUTPUTS_OF_A_LOOP: usize = 200;
const MOST_FRAMES: usize = 4;

/// A function keeps the cell that defined it, so that an error can point into that.
pub(crate) struct CellText {
    pub typed: String,
    pub clean: Normalized,
}

impl CellText {
    /// Where a part of the plain text was typed.
    pub fn typed_span(&self, span: &Span) -> Span {
        self.clean.typed_position(span.start)..self.clean.typed_position(span.end)
    }

    /// `error`, which is placed in the plain text, against what was typed.
    pub fn diagnose(&self, mut error: Error) -> Diagnostic {
        error.span = error.span.map(|span| self.typed_span(&span));
        Diagnostic::new(error, &self.typed)
    }
}

/// The functions that the latest error came out of.
#[derive(Default)]
pub(crate) struct Trail {
    /// That error's message. An error that was caught leaves a trail that no other one matches.
    message: String,
    /// Innermost first, one for each function.
    frames: Vec<Diagnostic>,
}

impl Trail {
    pub fn is_of(&self, error: &Error) -> bool {
        !self.frames.is_empty() && error.message.ends_with(&self.message)
    }

    pub fn restart(&mut self, error: &Error) {
        self.message.clone_from(&error.message);
        self.frames.clear();
    }

    pub fn has(&self, title: &str) -> bool {
        self.frames.iter().any(|frame| frame.message == title)
    }

    pub fn push(&mut self, frame: Diagnostic) {
        if self.frames.len() < MOST_FRAMES {
            self.frames.push(frame);
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Running {
    pub cell: Option<Arc<CellText>>,
    trail: Arc<Mutex<Trail>>,
    /// The variables of the loops that are under way.
    pub scope: Scope,
    /// Their values, and whether an output has yet been headed with those.
    pub caption: Text,
    pub is_captioned: bool,
    outputs: usize,
}

impl Running {
    pub fn new(cell: Arc<CellText>) -> Self {
        Self {
            cell: Some(cell),
            ..Self::default()
        }
    }

    pub fn trail(&self) -> MutexGuard<'_, Trail> {
        self.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As [`CellText::diagnose`], with the places in the functions that `error` came out of.
    pub fn diagnose(&self, cell: &CellText, error: Error) -> Diagnostic {
        let trail = self.trail();
        let frames = if trail.is_of(&error) {
            &trail.frames[..]
        } else {
            &[]
        };
        cell.diagnose(error).within(frames)
    }

    /// Whether `output` is to be shown. The first of each round of a loop gets a heading.
    pub fn admits(&mut self, output: &mut Output, documents: bool) -> bool {
        if self.scope.is_empty() || !documents {
            return true;
        }
        if !std::mem::replace(&mut self.is_captioned, true) {
            let body = std::mem::take(&mut output.doc);
            output.doc.step(&self.caption).append(body);
        }
        self.outputs += 1;
        self.outputs <= MOST_OUTPUTS_OF_A_LOOP
    }

    /// What is to be said when the outermost loop has ended.
    pub fn end_loop(&mut self) -> Doc {
        let mut doc = Doc::new();
        let outputs = std::mem::take(&mut self.outputs);
        if outputs > MOST_OUTPUTS_OF_A_LOOP {
            let remark = format!(
                "The loop ran to its end, but only the first {MOST_OUTPUTS_OF_A_LOOP} of its \
                 {outputs} outputs are shown."
            );
            doc.callout(Tone::Muted, remark);
        }
        doc
    }
}
