//! The layout that every answer has.

use deltahat_core::Result;
use deltahat_doc::{Block, Doc, Table, Text};
use deltahat_lang::{Call, Value, show};

use crate::machine::view::MOST_ROWS;

/// What is written round a design.
#[derive(Default)]
pub struct Answer {
    /// Such as "A grammar for L".
    pub title: Text,
    /// Two or three sentences.
    pub idea: Text,
    /// What its variables, states or markers mean; see [`meanings`](Self::meanings).
    pub tables: Vec<Table>,
    /// One short derivation or run, under a heading of its own.
    pub example: Doc,
}

impl Answer {
    /// Adds a table, such as one headed "Variable" and "Derives".
    pub fn meanings(&mut self, head: [&str; 2], rows: impl IntoIterator<Item = [Text; 2]>) {
        let mut table = Table::new(head);
        for row in rows {
            if table.rows.len() < MOST_ROWS {
                table.row(row);
            } else {
                table.left_out += 1;
            }
        }
        self.tables.push(table);
    }

    /// Gives `design`. Under `explain`, it is shown inside the answer that `write` makes.
    pub fn give(call: &Call, design: Value, write: impl FnOnce() -> Result<Self>) -> Result<Value> {
        call.explain_around(&design, || {
            let answer = call.quietly(write)?;
            let mut doc = Doc::new();
            doc.title(answer.title).paragraph(answer.idea);
            for table in answer.tables {
                doc.push(table);
            }
            doc.append(show(&design, None, call.budget())?);
            for block in answer.example.blocks {
                match block {
                    // The machine has just been drawn, so its run is only listed.
                    Block::Stepper(run) => doc.append(run.fallback),
                    other => doc.push(other),
                };
            }
            Ok(doc)
        })?;
        Ok(design)
    }
}
