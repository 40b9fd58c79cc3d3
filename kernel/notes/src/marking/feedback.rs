//! The page that a student gets back.

use deltahat_core::Budget;
use deltahat_doc::render::{Canvas, html};
use deltahat_doc::{Block, Doc, Tone, strong, text, to_text};
use deltahat_lang::Session;
use deltahat_lang::help::prose;
use deltahat_library::exercises::{Exercise, Marks};

use super::results::{Check, Mark, Row, Ruling};
use crate::export::standalone_page;

const MOST_PROBLEMS_SHOWN: usize = 30;

/// The HTML of the feedback on an answer; as text if it may not or cannot be drawn.
pub fn drawn(doc: &Doc, may_draw: bool, session: &Session) -> String {
    if may_draw && let Ok(html) = html::fragment(doc, session.canvas(&session.budget())) {
        return html;
    }
    plain(&Doc::of(Block::Code(to_text(doc))))
}

pub fn failure(why: &str) -> String {
    let line = text![
        strong("Your answer could not be checked: "),
        prose(why),
        "."
    ];
    plain(&Doc::of(Block::Callout(Tone::Bad, line)))
}

/// The HTML of a document with nothing to lay out.
pub fn plain(doc: &Doc) -> String {
    html::fragment(doc, Canvas::bare(&Budget::default())).unwrap_or_default()
}

/// The HTML for one exercise. `checked` is that of the feedback on its answer.
pub fn section(exercise: &Exercise, mark: &Mark, checked: &str) -> String {
    let mut doc = Doc::new();
    let is_given = mark.ruling.as_ref().is_some_and(|one| one.marks.is_some());
    let score = match mark.assessment.check {
        Check::ByHand if !is_given => String::new(),
        _ => format!(": {} of {}", mark.earned(), exercise.marks),
    };
    doc.title(text![exercise.title_text(), score]);
    if let Some(ruling) = &mark.ruling {
        add_ruling(&mut doc, ruling, "This mark was given by hand.");
    }
    match mark.assessment.check {
        Check::ByHand if !is_given => {
            doc.callout(Tone::Muted, "This has yet to be marked by hand.")
        }
        Check::Missing => doc.callout(Tone::Muted, "No answer was found."),
        _ => &mut doc,
    };
    plain(&doc) + checked
}

fn add_ruling(doc: &mut Doc, ruling: &Ruling, if_given: &str) {
    let opening = ruling.marks.map_or("From the marker:", |_| if_given);
    if ruling.marks.is_some() || !ruling.comment.is_empty() {
        doc.callout(Tone::Accent, text![strong(opening), " ", &*ruling.comment]);
    }
}

pub fn page(student: &str, row: &Row, out_of: Marks, sections: &[String]) -> String {
    let mut opening = Doc::new();
    if let Some(ruling) = &row.total_ruling {
        add_ruling(&mut opening, ruling, "The total was given by hand.");
    }
    if !row.is_settled() {
        opening.callout(Tone::Warning, "These marks are not final yet.");
    }
    let mut faults = Doc::new();
    if !row.problems.is_empty() {
        let shown = row.problems.iter().take(MOST_PROBLEMS_SHOWN);
        faults
            .title("Problems in the submission")
            .bullets(shown.map(|line| prose(line)));
    }
    standalone_page(
        &format!("{student}: {} of {out_of}", row.total()),
        &(plain(&opening) + &sections.concat() + &plain(&faults)),
    )
}
