//! Outputs that answer their reader: a box for a word, the workbench, the editor.
//!
//! An output stores a description of its controls beside its static forms. A front end that can
//! show the controls sends requests to [`Session::answer`]. Both are plain JSON, and a request
//! carries all that it is about, so none depends on the cell having run in this session.

use std::sync::Arc;

use deltahat_core::{Budget, Error, ErrorKind, Limit, Monitor, Result};
use deltahat_doc::render::{Canvas, mime_bundle};
use deltahat_doc::{Doc, Text, Tone};
use serde_json::{Map, Value as Json, json};

use crate::normalize::normalize;
use crate::outline::Outline;
use crate::parser::Parser;
use crate::session::guarded;
use crate::{Context, Output, Session, Value, evaluate};

/// Notebooks store this form, so a change that an older reader would misread needs a new version.
pub const MIME_TYPE: &str = "application/vnd.deltahat.live.v1+json";

/// What a request may spend, unless the session allows less.
const LIMITS: [(Limit, usize); 3] = [
    (Limit::Seconds, 2),
    (Limit::States, 200_000),
    (Limit::Steps, 100_000),
];

/// The controls that go with a value, given its name and the document that shows it.
pub type Controls = fn(&Value, Option<&str>, &Doc, &Budget) -> Option<Json>;

/// What a library does for live outputs.
pub struct Live {
    pub controls: Controls,
    /// The reply to a request, as a JSON object.
    pub answer: fn(&Context, &Json) -> Result<Json>,
    /// What to show above the error of a cell that failed on this line.
    pub rescue: fn(&Outline, usize) -> Option<Output>,
}

impl Output {
    /// Its MIME types and their contents, as a notebook stores them.
    pub fn bundle(&self, canvas: Canvas) -> Result<Map<String, Json>> {
        let mut bundle = mime_bundle(&self.doc, self.diagram.as_ref(), canvas)?;
        if let Some(controls) = &self.controls {
            bundle.insert(MIME_TYPE.to_owned(), controls.clone());
        }
        Ok(bundle)
    }
}

impl Session {
    /// Answers a live output, in a copy of the session that has no files and little time. An
    /// interrupt of `monitor` abandons the request. The reply's `status` is `ok`, `error` or
    /// `abandoned`.
    pub fn answer(&self, request: &Json, monitor: Arc<Monitor>) -> Json {
        let copy = self.restricted(&LIMITS, monitor);
        let budget = copy.budget();
        let mut shown = Vec::<Output>::new();
        let reply = guarded(|| {
            budget.tick()?;
            let context = Context::new(&copy, &budget, &mut shown, false);
            (copy.library().live.answer)(&context, request)
        });
        match reply {
            Ok(mut reply) => {
                reply["status"] = "ok".into();
                reply
            }
            Err(error) if error.kind == ErrorKind::Interrupted => json!({ "status": "abandoned" }),
            Err(error) => json!({ "status": "error", "message": message(&error) }),
        }
    }

    /// What a front end with live outputs shows above the error on `line` of the cell `code`.
    pub fn rescue(&self, code: &str, line: usize) -> Option<Output> {
        let outline = guarded(|| Outline::new(code, self.library(), &self.budget())).ok()?;
        (self.library().live.rescue)(&outline, line)
    }
}

/// An error as a line under a control.
pub fn message(error: &Error) -> String {
    if let ErrorKind::Limit(_) = error.kind {
        return "this is too much work to follow as you type; run it in a cell".to_owned();
    }
    match &error.hint {
        Some(hint) => format!("{} ({hint})", error.message),
        None => error.message.clone(),
    }
}

impl Context<'_> {
    /// The value of an expression that was typed outside any cell.
    pub fn evaluate_typed(&self, typed: &str) -> Result<Value> {
        self.budget.check(Limit::CellSize, typed.len())?;
        let clean = normalize(typed, self.library(), self.budget)?;
        let mut parser = Parser::new(clean.text(), 0, self.library(), self.budget);
        let expression = parser.lone_expression()?;
        clean.check(&expression.span)?;
        evaluate::value_of(self, clean.text(), &expression)
    }

    /// Whether `name` belongs to a function or a loop, and so means nothing once the cell has run.
    pub fn is_local(&self, name: &str) -> bool {
        self.local(name).is_some()
    }

    /// Does `work`, and gives its notes and warnings to the caller instead of the statement.
    pub fn with_remarks<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<(Tone, Text)>) {
        let earlier = std::mem::take(&mut self.effects.borrow_mut().notes);
        let result = work();
        let own = std::mem::replace(&mut self.effects.borrow_mut().notes, earlier);
        (result, own)
    }
}
