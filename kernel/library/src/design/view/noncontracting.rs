//! The answer with a type 1 grammar for equal blocks.

use deltahat_core::grammar::search_derivation;
use deltahat_core::language::first_words;
use deltahat_core::{Language, Result};
use deltahat_design::turing::Noncontracting;
use deltahat_doc::{Text, name, text};
use deltahat_lang::Call;

use super::Answer;
use crate::grammar::view::derivation::derivation;

const LONGEST_EXAMPLE: usize = 9;

pub fn answer(
    call: &Call,
    called: Text,
    design: &Noncontracting,
    language: &dyn Language,
) -> Result<Answer> {
    let grammar = &design.grammar;
    let variable = |id| name(grammar.name(id));
    let shares = Text::join(design.shares.iter().map(|(id, _)| variable(*id)), ", ");
    let how = match design.fronts.is_empty() {
        true => {
            "A variable turns into terminals only just after a terminal of its \
                 own block or of the one before"
        }
        false => "A primed variable then moves right and turns them into terminals, block by block",
    };
    let mut answer = Answer {
        title: text!["A grammar for ", called],
        idea: text![
            variable(design.growing),
            " writes the first block, and for each step of it one each of ",
            &shares,
            ", so the counts agree. Swaps put these variables in order. ",
            how,
            ", so no word comes out until they are sorted."
        ],
        ..Answer::default()
    };
    let mut rows = vec![[
        variable(design.growing),
        "one more step of every block".into(),
    ]];
    for (number, (id, share)) in (2..).zip(&design.shares) {
        rows.push([
            variable(*id),
            text![share, format!(" of block {number}, still to be written")],
        ]);
    }
    for (&front, (id, _)) in design.fronts.iter().zip(&design.shares) {
        rows.push([
            variable(front),
            text![
                "the ",
                variable(*id),
                " that stands where the terminals end"
            ],
        ]);
    }
    answer.meanings(["Variable", "Stands for"], rows);

    let (members, _) = first_words(language, 3, call.budget())?;
    let nonempty = members.iter().filter(|word| !word.is_empty());
    let short = nonempty
        .clone()
        .take(2)
        .filter(|word| word.len() <= LONGEST_EXAMPLE)
        .last();
    if let Some(word) = short.or(nonempty.clone().next())
        && let Some(found) = search_derivation(grammar, word, None, call.budget())?.derivation
    {
        answer
            .example
            .step(text!["A derivation of ", word])
            .append(derivation(grammar, &found));
    }
    Ok(answer)
}
