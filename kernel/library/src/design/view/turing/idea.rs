//! How a designed machine works, in a sentence or two for each stage.

use deltahat_design::turing::{Content, Design, Stage, Weights};
use deltahat_doc::{Text, math, plural, text};

use super::meanings::{letter, listed, symbol_for};

pub fn idea(design: &Design) -> Text {
    let mut sentences: Vec<Text> = Vec::new();
    for stage in &design.stages {
        let sentence = sentence(design, stage, &sentences);
        if sentences
            .iter()
            .all(|known| known.plain() != sentence.plain())
        {
            sentences.push(sentence);
        }
    }
    if sentences.is_empty() {
        return "The machine need not change the tape.".into();
    }
    Text::join(sentences, " ")
}

/// `a's and b's`.
fn plurals(design: &Design, cells: &[Content]) -> Text {
    listed(
        cells
            .iter()
            .map(|&content| text![symbol_for(design, content), "'s"]),
        "and",
    )
}

/// `#a − 2·#b + 1`.
fn sum(design: &Design, weights: &Weights, constant: i64) -> Text {
    let mut terms: Vec<(i64, Text)> = weights
        .iter()
        .map(|&(content, weight)| (weight, text![math("#"), symbol_for(design, content)]))
        .collect();
    terms.sort_by_key(|(weight, _)| *weight < 0);
    let mut sum = Text::default();
    for (weight, count) in terms {
        let sign = match (sum.is_empty(), weight < 0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let factor = if weight.abs() == 1 {
            String::new()
        } else {
            format!("{}·", weight.abs())
        };
        sum.push(text![math(format!("{sign}{factor}")), count]);
    }
    if constant != 0 {
        sum.push(math(format!(
            " {} {}",
            if constant < 0 { "−" } else { "+" },
            constant.abs()
        )));
    }
    sum
}

fn relation_sign(less: bool, equal: bool, greater: bool) -> &'static str {
    match (less, equal, greater) {
        (true, false, false) => "<",
        (true, true, false) => "≤",
        (false, true, false) => "=",
        (false, true, true) => "≥",
        (false, false, true) => ">",
        _ => "≠",
    }
}

fn sentence(design: &Design, stage: &Stage, earlier: &[Text]) -> Text {
    match stage {
        Stage::InStep(blocks) => {
            let share = |&(id, count): &(_, usize)| match count {
                1 => text!["one ", letter(design, id)],
                _ => text![count, " ", letter(design, id), "'s"],
            };
            let shares = Text::join(blocks.iter().map(share), ", then ");
            text![
                "Each round goes right and crosses off ",
                shares,
                ". A symbol that is missing or out of order stops the machine. When \
                 the first block is used up, nothing else may be left."
            ]
        }
        Stage::Balance {
            weights,
            constant,
            relation,
        } => {
            let sign = relation_sign(relation.less, relation.equal, relation.greater);
            let claim = text![sum(design, weights, *constant), math(format!(" {sign} 0"))];
            if earlier
                .iter()
                .any(|sentence| sentence.plain().starts_with("To test"))
            {
                return text!["Test ", claim, " in the same way."];
            }
            text![
                "To test ",
                claim,
                ", cross symbols off against each other, always one that brings the \
                 sum so far back towards 0. The state keeps that sum, and when no \
                 such symbol is left its sign is the answer."
            ]
        }
        Stage::Prefixes(weights) => {
            let side = |lowers: bool| {
                let cells: Vec<Content> = weights
                    .iter()
                    .filter(|(_, weight)| (*weight < 0) == lowers)
                    .map(|(content, _)| *content)
                    .collect();
                plurals(design, &cells)
            };
            text![
                "Take the ",
                side(true),
                " from left to right, and cross each off against ",
                side(false),
                " on its left. If those run out, the count fails on a prefix. What \
                 is left at the end gives the count for the whole word."
            ]
        }
        Stage::Product(cells) => text![
            "Cross off the ",
            plurals(design, cells),
            " in loops that mark the factors one by one, and see whether they run \
             out or some are left."
        ],
        Stage::Square(cells) => text![
            "A square is a sum 1 + 3 + 5 + …, so cross off that many ",
            plurals(design, cells),
            " in turn, with a counter marked on the same cells. They must run out \
             at the end of a round."
        ],
        Stage::Power {
            cells,
            base,
            is_counted,
        } => {
            let end = if *is_counted {
                "There is a pass for each symbol of the exponent, and exactly one \
                 must be left."
            } else {
                "The count is a power when the passes leave exactly one."
            };
            text![
                "Each pass keeps one in every ",
                *base,
                " of the ",
                plurals(design, cells),
                " and crosses off the others, and fails if there is a remainder. ",
                end
            ]
        }
        Stage::Prime(cells) => text![
            "For each divisor 2, 3, 4, …, marked on the first cells, cross off the ",
            plurals(design, cells),
            " in groups of that size. The count is prime if no smaller divisor \
             comes out even."
        ],
        Stage::Trim(count) => {
            format!("Erase {} at the right end.", plural(*count, "symbol")).into()
        }
        Stage::Repeat { cells, divisor: 1 } => text![
            "Mark the ",
            plurals(design, cells),
            " one at a time, and for each write its share of the output."
        ],
        Stage::Repeat { cells, divisor } => text![
            "Mark the ",
            plurals(design, cells),
            format!(
                " one at a time, and write output each time that their count makes up \
             {divisor}."
            )
        ],
        Stage::Remainder(modulus) => {
            format!("Count modulo {modulus} in the state, and write the remainder.").into()
        }
        Stage::Affine { factor, constant } => {
            let start = if *constant < 0 {
                format!("a borrow of {}", -constant)
            } else {
                format!("a carry of {constant}")
            };
            let digit = if *factor == 1 {
                "the digit".to_owned()
            } else {
                format!("{factor} times the digit")
            };
            format!(
                "Go to the last digit, and work leftwards with {start} in the \
                 state. In each cell add {digit} to the carry, write the last bit \
                 of the sum, and carry the rest."
            )
            .into()
        }
        Stage::Transfer { adds } => {
            let change = if *adds { "add one to" } else { "take one from" };
            format!(
                "Each round takes one from the second number, and goes left to \
                 {change} the first. When the second is zero, erase it and the \
                 separator."
            )
            .into()
        }
        Stage::Automaton => {
            "Move right as a DFA for the language does; the first blank is the end \
             of the input."
                .into()
        }
        Stage::Shape => "Check the form of the input in one pass, as a DFA would.".into(),
        Stage::Label => "Go over the input once, and relabel the symbols so that its parts can \
             be told apart."
            .into(),
        Stage::Middle => "Find the middle: label one symbol at each end in turn, until the \
             labels meet."
            .into(),
        Stage::Cuts => "Label the symbols with their parts, in every possible way in turn, and \
             test each way as follows."
            .into(),
        Stage::Same { reversed: false } => {
            "Cross off the next symbol of one part, carry it in the state, and \
             match it with the next symbol of the other. They are equal if every \
             pair matches and both run out together."
                .into()
        }
        Stage::Same { reversed: true } => {
            "Cross off the next symbol of one part, carry it in the state, and \
             match it with the last open symbol of the other. They mirror each \
             other if every pair matches and both run out together."
                .into()
        }
        Stage::Mirror => "Take the first symbol, carry it in the state to the other end, and \
             compare it with the last. If they match, strike out both and repeat \
             with what is between them."
            .into(),
        Stage::Either => "Test for one alternative, and if that fails put the input back and \
             test for the next."
            .into(),
        Stage::Both => "Test for one language, and if that passes put the input back and test \
             for the other."
            .into(),
        Stage::Complement => "The test always halts, so for the complement its yes and no are \
             swapped."
            .into(),
        Stage::Concat => "Try each way to cut the input in two, and test each piece with the \
             other hidden."
            .into(),
        Stage::Star => "From each place where a piece may begin, test every piece with the \
             rest hidden, and mark the place after each that passes. A piece must \
             reach the end."
            .into(),
        Stage::Parse => "In Greibach normal form each step of a leftmost derivation gives one \
             symbol, so write a rule for each symbol in its cell. When no rule \
             fits, change the last choice and try again; there are finitely many \
             choices."
            .into(),
        Stage::Cases => "Find out which case applies, and then write its output.".into(),
        Stage::Overwrite => "Move right, and rewrite each symbol where it stands.".into(),
        Stage::Surround => "Write the new symbols on the blanks beside the input.".into(),
        Stage::Subtract => "Erase a symbol of the second number at the right end, then one of the \
            first at the left end, and repeat. When the second is used up, erase the separator. If \
            the first is used up before, erase everything."
            .into(),
        Stage::Tallies => "Count each binary number down to zero, and write it in unary at the \
             right end."
            .into(),
        Stage::Append => "Build the output to the right of the input.".into(),
        Stage::Copy { reversed: false } => {
            "To copy a word, mark its symbols one at a time, and carry each in the \
             state to the right end."
                .into()
        }
        Stage::Copy { reversed: true } => {
            "To reverse a word, mark its symbols from the last to the first, and \
             carry each in the state to the right end."
                .into()
        }
        Stage::Cancel => "Mark off what is subtracted against the rest, so that the difference \
             is left."
            .into(),
        Stage::Multiply => {
            "For each symbol of one factor, go through the other and write once for \
             each of its symbols."
                .into()
        }
        Stage::Choose => "Mark the two counts off against each other to see which is greater, \
             and write the one that is wanted."
            .into(),
        Stage::Answer => "Erase the input, and write the answer.".into(),
        Stage::CountUp => "Write the binary number as 0, and count it up.".into(),
        Stage::EraseInput => "Last, erase the input.".into(),
        Stage::KeepInput => "Last, turn the markers into plain symbols, as the output begins with \
             the input."
            .into(),
    }
}
