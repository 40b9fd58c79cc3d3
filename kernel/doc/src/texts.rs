//! A walk over the running text of a document.

use super::{Block, Doc, Text};

impl Doc {
    /// Calls `edit` on every text outside diagrams and figures.
    pub fn edit_texts(&mut self, edit: &mut dyn FnMut(&mut Text)) {
        for block in &mut self.blocks {
            edit_block(block, edit);
        }
    }
}

fn edit_block(block: &mut Block, edit: &mut dyn FnMut(&mut Text)) {
    match block {
        Block::Heading(_, text)
        | Block::Exercise(text)
        | Block::Paragraph(text)
        | Block::Callout(_, text) => edit(text),
        Block::Equations(lines) => {
            for line in lines {
                edit(&mut line.left);
                edit(&mut line.right);
                edit(&mut line.reason);
            }
        }
        Block::List { items, .. } => items.iter_mut().for_each(edit),
        Block::Table(table) => {
            let cells = table.rows.iter_mut().flatten();
            table.head.iter_mut().chain(cells).for_each(edit);
        }
        Block::Columns(columns) => {
            for column in columns {
                column.edit_texts(edit);
            }
        }
        Block::Fold(summary, body) => {
            edit(summary);
            body.edit_texts(edit);
        }
        Block::Stepper(stepper) => {
            for frame in &mut stepper.frames {
                edit(&mut frame.caption);
            }
            stepper.fallback.edit_texts(edit);
            stepper.outcome.edit_texts(edit);
        }
        Block::Steps(steps) => {
            for scene in &mut steps.scenes {
                edit(&mut scene.title);
                scene.words.edit_texts(edit);
                if let Some(picture) = &mut scene.picture {
                    picture.edit_texts(edit);
                }
            }
            steps.fallback.edit_texts(edit);
        }
        _ => {}
    }
}
