//! The moves of a parser as a table of stack, input and action.

use deltahat_core::grammar::{Action, Grammar, LrMethod, ParserStep, Rejection};
use deltahat_core::{Recorder, Word};
use deltahat_doc::{Doc, Text, Tone, math, text};

use super::notation::{has_long_names, listed, next_symbol, sequence, table};
use super::stages::prose;
use super::{letter, rule};

const LONGEST_INPUT_SHOWN: usize = 40;

#[derive(Clone, Copy)]
pub enum Parser {
    Descent,
    Ll1,
    ShiftReduce,
    Lr(LrMethod),
}

/// Only an LR parser has states, and so `state_names`.
pub fn moves(
    grammar: &Grammar,
    word: &Word,
    steps: &Recorder<ParserStep>,
    parser: Parser,
    state_names: &[String],
) -> Doc {
    let end = next_symbol(grammar, None);
    let spaced = has_long_names(grammar) || word.iter().any(|symbol| symbol.is_long());
    let stack = |step: &ParserStep| {
        let state = |at: usize| {
            step.states
                .get(at)
                .map(|&state| Text::from(state_names[state].as_str()).toned(Tone::Muted))
        };
        let mut cells = Vec::new();
        if step.deeper {
            cells.push(math("…"));
        } else if step.states.is_empty() {
            cells.push(end.clone());
        }
        cells.extend(state(0));
        for (at, &symbol) in step.stack.iter().enumerate() {
            cells.push(letter(grammar, symbol));
            cells.extend(state(at + 1));
        }
        // A top-down parser's stack has its top on the left, like the input that it predicts.
        if matches!(parser, Parser::Descent | Parser::Ll1) {
            cells.reverse();
        }
        sequence(cells, spaced || !step.states.is_empty())
    };
    let input = |step: &ParserStep| {
        let rest = &word[step.read..];
        let mut cells: Vec<Text> = rest
            .iter()
            .take(LONGEST_INPUT_SHOWN)
            .map(Text::from)
            .collect();
        if rest.len() > LONGEST_INPUT_SHOWN {
            cells.push(math("…"));
        }
        cells.push(end.clone());
        sequence(cells, spaced)
    };
    let action = |step: &ParserStep| {
        let next = word.get(step.read).map(Text::from).unwrap_or_default();
        match step.action {
            Action::Expand(index) => text!["expand ", rule(grammar, index)],
            Action::Match => text!["match ", next],
            Action::Backtrack => text!["dead end: go back"].toned(Tone::Warning),
            Action::Shift(None) => text!["shift ", next],
            Action::Shift(Some(to)) => {
                text!["shift ", next, ", to state ", state_names[to].as_str()]
            }
            Action::Reduce(index) => text!["reduce ", rule(grammar, index)],
            Action::Accept => text!["accept"].toned(Tone::Good),
            _ => text!["reject"].toned(Tone::Bad),
        }
    };
    let rows = steps
        .steps()
        .iter()
        .map(|step| [stack(step), input(step), action(step)]);
    Doc::of(table(["Stack", "Input", "Action"], rows, steps.left_out()))
}

/// How the parser works.
pub fn working(parser: Parser, word: &Word) -> Doc {
    let (title, rule) = match parser {
        Parser::Ll1 => (
            "The LL(1) parser on ",
            "The top of the stack is on the left. Replace a variable on top by the rule in its \
             row, under the next input symbol; match a terminal on top with that symbol. Accept \
             when the stack and the input end together.",
        ),
        Parser::Descent => (
            "Recursive descent on ",
            "The stack holds what is still to be found, with its top on the left. Try the rules \
             of a variable on top in the order written. At a dead end, go back to the latest \
             expansion that has another rule, and give back the input read since.",
        ),
        Parser::Lr(method) => (
            match method {
                LrMethod::Slr => "The SLR(1) parser on ",
                LrMethod::Lalr => "The LALR(1) parser on ",
                _ => "The LR(1) parser on ",
            },
            "The top of the stack is on the right. Look up the state on top and the next input \
             symbol. A shift pushes the symbol and a state. A reduction by $A → α$ pops $α$ with \
             its states, and pushes $A$ and the GOTO entry of the state uncovered.",
        ),
        Parser::ShiftReduce => (
            "Shift-reduce parsing of ",
            "The top of the stack is on the right. Shift input symbols until a handle is on top, \
             then reduce it to the left side of its rule. Read upwards, the reductions are a \
             rightmost derivation; the choices here follow a parse tree of the word.",
        ),
    };
    let mut doc = Doc::new();
    doc.title(text![title, word]).paragraph(prose(rule));
    doc
}

/// Where the parser gave up. What it could have gone on with depends on its state, and need not be
/// all that the language allows there.
pub fn rejection(grammar: &Grammar, word: &Word, rejection: &Rejection) -> Text {
    let place = match word.get(rejection.read) {
        Some(symbol) => text![
            "The parser gets no further than symbol ",
            rejection.read + 1,
            ", ",
            symbol
        ],
        None => text!["The parser is stuck at the end of the input"],
    };
    let wanted: Vec<Text> = rejection
        .expected
        .iter()
        .map(|&next| next_symbol(grammar, next))
        .collect();
    if wanted.is_empty() {
        text![place, "."]
    } else {
        text![
            place,
            ", where it has a move only on ",
            listed(wanted, "or"),
            "."
        ]
    }
}
