//! The written answers for counts, mirror images, equal lengths and their combinations.

mod ideas;
mod sets;

use deltahat_core::grammar::{Parse, parse};
use deltahat_core::pushdown::{Acceptance, clashes, run};
use deltahat_core::{Budget, Result, Word};
use deltahat_design::context_free::{GrammarDesign, Mark, PdaDesign, Plan, Role, State};
use deltahat_doc::{Text, math, name, plural, text};
use sets::{Sets, formula};

use super::Answer;
use crate::grammar::view::derivation::derivation;
use crate::grammar::view::letter;
use crate::machine::view::MOST_ROWS;
use crate::pushdown::view::runs::trace;

/// The answer that gives `design` for the language `called`.
pub fn grammar(
    called: Text,
    plan: &Plan,
    design: &GrammarDesign,
    budget: &Budget,
) -> Result<Answer> {
    let grammar = &design.grammar;
    let mut answer = Answer {
        title: text!["A grammar for ", called],
        ..Answer::default()
    };
    if grammar.rules().is_empty() {
        answer.idea = "The language is empty, so the grammar has no rules.".into();
        return Ok(answer);
    }
    answer.idea = Text::join(plan.ideas().iter().map(ideas::for_grammar), " ");
    let mut sets = Sets::new(budget);
    if design.meanings.len() > 1 {
        let mut rows = Vec::new();
        for (variable, meaning) in grammar.variables().zip(&design.meanings) {
            let is_shown = rows.len() < MOST_ROWS;
            let derives = if is_shown {
                sets.meaning(meaning)?
            } else {
                Text::default()
            };
            rows.push([letter(grammar, variable), derives]);
        }
        answer.meanings(["Variable", "Derives"], rows);
    }
    sets.add_legend(&mut answer);
    if let Some(word) = &design.example
        && let Parse::Accepted(tree) = parse(grammar, word, budget)?
    {
        answer.example.step(text!["A derivation of ", word]);
        answer.example.append(derivation(grammar, &tree.leftmost()));
    }
    Ok(answer)
}

/// The answer that gives `design` for the language `called`, with a run on `example`.
pub fn pda(
    called: Text,
    plan: &Plan,
    design: &PdaDesign,
    example: Option<&Word>,
    budget: &Budget,
) -> Result<Answer> {
    let pda = &design.pda;
    let mut answer = Answer {
        title: text!["A PDA for ", called],
        ..Answer::default()
    };
    let Some(word) = example else {
        answer.idea = "The language is empty, so no run accepts.".into();
        return Ok(answer);
    };
    let guessing = if clashes(pda).next().is_none() {
        "deterministic"
    } else {
        "nondeterministic"
    };
    let ending = match pda.acceptance() {
        Acceptance::EmptyStack => "empty stack",
        Acceptance::FinalStates(_) => "final state",
    };
    answer.idea = Text::join(plan.ideas().iter().map(ideas::for_pda), " ");
    answer.idea.push(format!(
        " The machine is {guessing} and accepts by {ending}."
    ));

    let mut sets = Sets::new(budget);
    if design.marks.len() > 1 {
        let mut rows = Vec::new();
        for (symbol, mark) in &design.marks {
            rows.push([name(symbol.as_str()), mark_meaning(mark, &mut sets)?]);
        }
        answer.meanings(["On the stack", "Meaning"], rows);
    }
    let mut rows = Vec::new();
    for (id, state) in pda.states().ids().zip(&design.states) {
        let is_shown = rows.len() < MOST_ROWS;
        let meaning = if is_shown {
            state_meaning(state, &mut sets)?
        } else {
            Text::default()
        };
        rows.push([name(pda.states().get(id)), meaning]);
    }
    answer.meanings(["State", "Meaning"], rows);
    sets.add_legend(&mut answer);
    answer.example.step(text!["A run on ", word]);
    answer
        .example
        .append(trace(pda, word, &run(pda, word, MOST_ROWS, budget)?));
    Ok(answer)
}

fn mark_meaning(mark: &Mark, sets: &mut Sets) -> Result<Text> {
    Ok(match mark {
        Mark::Bottom => "The bottom of the stack.".into(),
        Mark::Letter(symbol, part) => text![
            "One ",
            symbol,
            " of ",
            formula(part),
            ", still to be matched."
        ],
        Mark::Surplus(more, less) => {
            text![
                "One for each unit by which ",
                formula(more),
                " exceeds ",
                formula(less),
                " so far."
            ]
        }
        Mark::Of(language) => text!["Used by the machine for ", sets.meaning(language)?, "."],
    })
}

fn state_meaning(state: &State, sets: &mut Sets) -> Result<Text> {
    let marks = |count: u64| plural(count as usize, "mark");
    let mut meaning = match &state.role {
        Role::Choose => "Guesses the case".into(),
        Role::Repeat => "Between pieces, with the stack cleared".into(),
        Role::Read(part) => text![
            "Reads a word of ",
            sets.meaning(part)?,
            ", leaving the stack alone"
        ],
        Role::Push(part) => text!["Reads ", formula(part), " and pushes"],
        Role::Pop(part) => text!["Reads ", formula(part), " and pops"],
        Role::Overrun(part, units, is_least) => {
            let least = if *is_least { "at least " } else { "" };
            let short = marks(units.unsigned_abs());
            text![
                "Reads ",
                formula(part),
                format!(", for which the stack was {least}{short} short")
            ]
        }
        Role::Holds(condition) => text!["So far ", formula(condition)],
        Role::Counting(condition) => text![
            "So far ",
            formula(condition),
            ", unless the last mark has just been popped"
        ],
        Role::Pending(units) => {
            format!("Has still to count off {units} more for the last symbol").into()
        }
        Role::Look => "Has popped a mark, and looks whether it was the last".into(),
        Role::Leftover(popped) => format!(
            "Has popped {} left over after the matching",
            marks(popped.unsigned_abs())
        )
        .into(),
        Role::Drain => "Pops the marks that are left over".into(),
        Role::Done => "The matching has succeeded".into(),
        Role::Of(language) => text!["Belongs to the machine for ", sets.meaning(language)?],
    };
    if let Some(progress) = &state.progress {
        meaning.push(match sets.paths(progress)? {
            nothing if nothing.plain() == math("ε").plain() => "; none of it is read yet".into(),
            words => text!["; so far it is in ", words],
        });
    }
    for side in &state.sides {
        meaning.push(text![
            "; for the side condition, what has been read is in ",
            sets.paths(side)?
        ]);
    }
    meaning.push(".");
    Ok(meaning)
}
