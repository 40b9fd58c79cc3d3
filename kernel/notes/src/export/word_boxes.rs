//! The boxes in which a reader of an exported page runs words on its finite automata.

use deltahat_core::Budget;
use deltahat_doc::render::html::escape;
use deltahat_doc::{Diagram, Doc};
use deltahat_lang::live;
use serde_json::{Value as Json, json};

use super::content;
use crate::notebook::Notebook;

/// It is built from `kernel/lab/src/standalone/word-boxes.ts`.
const SCRIPT: &str = include_str!("word-boxes.js");
const ATTRIBUTE: &str = "data-word-box";

/// Each automaton of a book, by its diagram, since outputs are cut and joined on their way to the
/// page.
#[derive(Default)]
pub struct WordBoxes(Vec<(Diagram, Json)>);

impl WordBoxes {
    pub fn add(&mut self, notebook: &Notebook, budget: &Budget) {
        let outputs = notebook.cells.iter().flat_map(|cell| &cell.outputs);
        self.0
            .extend(outputs.filter_map(|output| automaton_in(output, budget)));
    }

    /// What follows `doc` on the page. It is empty until the script puts a box in it.
    pub fn after(&self, doc: &Doc) -> String {
        let mut diagrams = doc.diagrams().into_iter().rev();
        let Some(controls) = diagrams.find_map(|diagram| self.controls_for(diagram)) else {
            return String::new();
        };
        let controls = escape(&controls.to_string());
        format!("<div {ATTRIBUTE}=\"{controls}\"></div>\n")
    }

    fn controls_for(&self, diagram: &Diagram) -> Option<&Json> {
        let mut alike = self.0.iter().filter(|(known, _)| known == diagram);
        let (_, controls) = alike.next()?;
        // Two machines can look the same, when a long label is cut short.
        alike
            .all(|(_, other)| other == controls)
            .then_some(controls)
    }
}

fn automaton_in(output: &Json, budget: &Budget) -> Option<(Diagram, Json)> {
    let stored = &output["data"][live::MIME_TYPE];
    // An editor keeps its box among its other controls.
    let stored = stored.get("box").unwrap_or(stored);
    let automaton = stored.get("automaton")?;
    let picture = stored["picture"].as_str()?;
    let doc = content::stored_doc(output, budget)?;
    let mut diagrams = doc.diagrams().into_iter();
    let diagram = diagrams.rfind(|diagram| diagram.description == picture)?;
    let mut controls = json!({ "automaton": automaton, "picture": picture });
    // A saved notebook has its keys sorted, and must give the same page as a fresh run.
    controls.sort_all_objects();
    Some((diagram.clone(), controls))
}

/// `body`, with the script if it has any boxes.
pub fn with_script(body: String) -> String {
    if body.contains(&format!("<div {ATTRIBUTE}=")) {
        format!("{body}<script>\n{SCRIPT}\n</script>\n")
    } else {
        body
    }
}
