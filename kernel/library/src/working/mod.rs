//! The working of a statement as a whole. Each view writes its own part, and cannot know what the
//! others have shown; this puts the parts together.

pub mod growth;
mod letters;
mod places;
pub mod repeats;
mod scenes;
mod suspense;

use deltahat_core::{Budget, Result};
use deltahat_doc::{Block, Doc, Steps, Text, math, set, text};
use deltahat_lang::types::AnyValue;
use deltahat_lang::{Arg, Builtin, Call, Manner, Topic, Value, typed};

pub const TOPICS: &[Topic] = &[Topic {
    title: "Lectures",
    blocks: &[],
    builtins: &[Builtin {
        name: "steps",
        summary: "The same value, with its working shown one step at a time. A trace keeps its \
                  outcome until the last step.",
        example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\nsteps(determinize(N))",
        run: &typed(["x"], steps),
    }],
}];

/// The words before the rules that a stage of a transformation leaves.
pub const GRAMMAR_NOW: &str = "The grammar is now:";
/// A longer list in a sentence is summarised.
const MOST_LISTED: usize = 8;

/// The evaluator has already asked for the working, before it evaluated the argument.
fn steps(_: &Call, value: Arg<AnyValue>) -> Result<Value> {
    Ok(value.content)
}

pub fn present(mut doc: Doc, manner: Manner, budget: &Budget) -> Result<Doc> {
    letters::keep_apart(&mut doc);
    if manner == Manner::Plain {
        // The members of a list stand under headings, and each was asked for.
        if !matches!(doc.blocks.first(), Some(Block::Heading(2, _))) {
            repeats::draw_once(&mut doc);
        }
        return Ok(doc);
    }
    places::keep(&mut doc, budget)?;
    if manner == Manner::Explained {
        return Ok(all_at_once(doc));
    }
    let run = suspense::take_run(&mut doc);
    let mut scenes = scenes::cut(&doc);
    places::keep_in_scenes(&mut scenes, budget)?;
    let mut shown = all_at_once(doc);
    if scenes.len() > 1 {
        let fallback = shown;
        shown = Doc::of(Steps { scenes, fallback });
    }
    shown.blocks.extend(run.map(Block::Stepper));
    repeats::draw_once(&mut shown);
    Ok(shown)
}

fn all_at_once(doc: Doc) -> Doc {
    let mut whole = Doc::new();
    for block in doc.blocks {
        match block {
            Block::Steps(steps) => whole.append(steps.fallback),
            // The empty frame that holds a picture still between steps would waste paper.
            Block::Diagram(diagram) => whole.push(diagram.cropped()),
            other => whole.push(other),
        };
    }
    repeats::say_once(&mut whole);
    repeats::draw_once(&mut whole);
    whole
}

/// Whether it is the heading under which a stage or a statement shows its value.
fn is_result_heading(block: &Block) -> bool {
    matches!(block, Block::Heading(_, title) if ["Result", "Answer"].contains(&&*title.plain()))
}

/// A short set in full, or the first members of a long one and how many there are.
pub fn summarised(mut members: impl Iterator<Item = Text>) -> Text {
    let mut listed: Vec<Text> = members.by_ref().take(MOST_LISTED).collect();
    match members.count() {
        0 => set(listed),
        more => {
            listed.truncate(MOST_LISTED / 2);
            listed.push(math("…"));
            text![set(listed), format!(" ({} in all)", MOST_LISTED + more)]
        }
    }
}
