//! The page that a student gets back.

use deltahat_core::Budget;
use deltahat_doc::render::{Canvas, html};
use deltahat_doc::{Block, Doc, Tone, code, strong, text, to_text};
use deltahat_lang::Session;
use deltahat_lang::help::prose;
use deltahat_library::exercises::{Exercise, Marks};

use super::results::Mark;
use crate::export::standalone_page;

const MOST_PROBLEMS_SHOWN: usize = 30;

/// The HTML for one exercise. `checked` is the feedback, or why there is none; `may_draw` is
/// asked before any layout.
pub fn section(
    exercise: &Exercise,
    name: &str,
    mark: &Mark,
    checked: Option<Result<Doc, String>>,
    may_draw: impl FnOnce() -> bool,
    session: &Session,
) -> String {
    let mut doc = Doc::new();
    doc.title(text![
        exercise.title_text(),
        format!(": {} of {}", mark.earned, exercise.marks)
    ]);
    match checked {
        Some(Ok(feedback)) => doc.append(feedback),
        Some(Err(why)) => doc.callout(
            Tone::Bad,
            text![
                strong("Your answer could not be checked: "),
                prose(&why),
                "."
            ],
        ),
        None if exercise.is_marked_by_hand() => doc.callout(Tone::Muted, "This is marked by hand."),
        None => doc.callout(
            Tone::Muted,
            text![
                "No answer was handed in with ",
                code(format!("answer({name}, …)")),
                "."
            ],
        ),
    };
    if may_draw()
        && let Ok(html) = html::fragment(&doc, session.canvas(&session.budget()))
    {
        return html;
    }
    plain(&Doc::of(Block::Code(to_text(&doc))))
}

/// The HTML of a document with nothing to lay out.
fn plain(doc: &Doc) -> String {
    html::fragment(doc, Canvas::bare(&Budget::default())).unwrap_or_default()
}

pub fn page(
    student: &str,
    marks: &[Mark],
    out_of: Marks,
    problems: &[String],
    sections: &[String],
) -> String {
    let total: Marks = marks.iter().map(|mark| mark.earned).sum();
    let mut faults = Doc::new();
    if !problems.is_empty() {
        faults.title("Problems in the submission").bullets(
            problems
                .iter()
                .take(MOST_PROBLEMS_SHOWN)
                .map(|line| prose(line)),
        );
    }
    standalone_page(
        &format!("{student}: {total} of {out_of}"),
        &(sections.concat() + &plain(&faults)),
    )
}
