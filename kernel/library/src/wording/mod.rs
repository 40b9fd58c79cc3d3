//! A lecturer's own words as a document: Markdown with maths between dollar signs.
//!
//! In this subject `*`, `_`, `$` and `\` are symbols more often than they are markup, and a general
//! Markdown parser would turn `a*b*` into an italic b. So a mark counts only where it is plainly
//! meant, and everything else stays as typed.

mod blocks;
mod formula;
mod inline;
pub mod powers;

use deltahat_doc::{Doc, Text};

/// Keeps a list of the formulas that it could not set, which are shown as typed.
#[derive(Default)]
pub struct Reader {
    pub unread: Vec<String>,
}

impl Reader {
    /// Paragraphs, lists, tables and displayed formulas. An empty line ends a paragraph.
    pub fn document(&mut self, lines: &[String]) -> Doc {
        blocks::read(lines, self)
    }

    /// One line, such as a title.
    pub fn line(&mut self, line: &str) -> Text {
        inline::read(line, self)
    }

    fn formula(&mut self, tex: &str) -> Option<Vec<Text>> {
        let lines = formula::lines(tex);
        if lines.is_none() {
            self.unread.push(tex.to_owned());
        }
        lines
    }
}
