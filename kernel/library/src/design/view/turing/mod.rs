//! The answer with a Turing machine.

mod idea;
mod meanings;

use deltahat_core::turing::{RunOptions, run};
use deltahat_core::{Result, Word};
use deltahat_design::turing::Design;
use deltahat_doc::{Text, text};
use deltahat_lang::Call;

use super::Answer;
use crate::turing::view::{machine, trace};

pub fn answer(call: &Call, title: Text, design: &Design, example: Option<&Word>) -> Result<Answer> {
    let tm = &design.machine;
    let mut answer = Answer {
        title,
        idea: idea::idea(design),
        ..Answer::default()
    };
    if !design.markers.is_empty() {
        let row =
            |(symbol, cells): &(_, Vec<_>)| [Text::from(symbol), meanings::marker(design, cells)];
        answer.meanings(["Marker", "Stands for"], design.markers.iter().map(row));
    }
    let row = |state| [machine::state(tm, state), meanings::state(design, state)];
    answer.meanings(["State", "What it does"], tm.states().ids().map(row));
    if let Some(word) = example {
        let run = run(tm, word, RunOptions::modest(tm, word.len()), call.budget())?;
        let heading = text!["The tape after each pass, on ", word];
        answer
            .example
            .step(heading)
            .append(trace::passes(tm, &run, call.budget())?);
    }
    Ok(answer)
}
