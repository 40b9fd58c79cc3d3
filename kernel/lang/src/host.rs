//! What a session shows, and the front end that takes it.

use deltahat_core::{Result, Warning};
use deltahat_doc::render::Canvas;
use deltahat_doc::{Block, Diagram, Doc, Tone};

use crate::Value;

/// A front end: Jupyter, the command line, an export or a marker.
pub trait Host {
    /// Takes what one statement shows. It is rendered on `canvas`.
    fn output(&mut self, output: Output, canvas: Canvas) -> Result<()>;

    /// A line typed by the user; `None` where nobody can answer, or on an interrupt.
    fn input(&mut self, _prompt: &str) -> Option<String> {
        None
    }

    /// A host that says no gets values and warnings, and no time is spent on displays.
    fn wants_documents(&self) -> bool {
        true
    }
}

/// Collects every output.
impl Host for Vec<Output> {
    fn output(&mut self, output: Output, _: Canvas) -> Result<()> {
        self.push(output);
        Ok(())
    }
}

#[derive(Default)]
pub struct Output {
    /// The line of the cell on which the statement starts, from 1.
    pub line: usize,
    /// The value of an expression statement.
    pub value: Option<Value>,
    /// The name of what is shown, if it has one.
    pub name: Option<String>,
    /// The display or the working, followed by the notes.
    pub doc: Doc,
    /// The picture of a bare machine.
    pub diagram: Option<Diagram>,
    /// What makes it [live](crate::live).
    pub controls: Option<serde_json::Value>,
}

impl Output {
    pub(crate) fn interim(doc: Doc) -> Self {
        Self {
            doc,
            ..Self::default()
        }
    }
}

/// Keeps the warnings and the last value, and shows nothing.
#[derive(Default)]
pub struct Silent {
    pub last: Option<Value>,
    pub warnings: Vec<Warning>,
}

impl Host for Silent {
    fn output(&mut self, output: Output, _: Canvas) -> Result<()> {
        self.last = output.value.or(self.last.take());
        for block in output.doc.blocks {
            if let Block::Callout(Tone::Warning, text) = block {
                self.warnings.push(Warning::new(text.plain(), None));
            }
        }
        Ok(())
    }

    fn wants_documents(&self) -> bool {
        false
    }
}
