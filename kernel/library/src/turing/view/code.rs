//! The working of encoding and decoding a machine.

use deltahat_core::turing::Code;
use deltahat_doc::{Doc, Table, Text, math, name, sub, sup, symbols, text, tuple};

use crate::machine::view::MOST_ROWS;

/// A longer run of zeros is written as a power.
const LONGEST_RUN_SHOWN: usize = 8;
const DIRECTIONS: [&str; 3] = ["L", "R", "S"];

fn zeros(count: usize) -> Text {
    if count > LONGEST_RUN_SHOWN {
        text![symbols("0"), sup(count.to_string())]
    } else {
        symbols("0".repeat(count))
    }
}

fn numbering(
    noun: &str,
    letter: &str,
    members: impl ExactSizeIterator<Item = (Text, usize)>,
) -> Doc {
    let mut table = Table::new([noun, "Number", "Code"]);
    table.left_out = members.len().saturating_sub(MOST_ROWS);
    for (member, number) in members.take(MOST_ROWS) {
        table.row([
            member,
            text![math(letter), sub(number.to_string())],
            zeros(number),
        ]);
    }
    Doc::of(table)
}

fn numberings(code: &Code) -> [Doc; 3] {
    [
        numbering(
            "State",
            "q",
            code.states()
                .iter()
                .map(|(state, number)| (name(state), *number)),
        ),
        numbering(
            "Symbol",
            "X",
            code.symbols()
                .iter()
                .map(|(symbol, number)| (symbol.into(), *number)),
        ),
        numbering(
            "Direction",
            "D",
            (0..DIRECTIONS.len()).map(|index| (math(DIRECTIONS[index]), index + 1)),
        ),
    ]
}

/// Each move as an equation and as its code.
pub fn moves(code: &Code) -> impl Iterator<Item = [Text; 2]> {
    let state = |wanted| {
        code.states()
            .iter()
            .find(|(_, n)| *n == wanted)
            .map(|(state, _)| name(state))
            .unwrap_or_default()
    };
    let symbol = |wanted| {
        code.symbols()
            .iter()
            .find(|(_, n)| *n == wanted)
            .map(|(s, _)| Text::from(s))
            .unwrap_or_default()
    };
    code.moves()
        .iter()
        .map(move |&numbers @ [from, read, to, write, direction]| {
            let result = tuple([state(to), symbol(write), math(DIRECTIONS[direction - 1])]);
            let equation = text![
                math("δ"),
                tuple([state(from), symbol(read)]),
                math(" = "),
                result
            ];
            [equation, Text::join(numbers.map(zeros), symbols(" 1 "))]
        })
}

/// A row for each move, which `arrange` makes of its equation and its code.
fn move_table(code: &Code, head: [&str; 2], arrange: fn([Text; 2]) -> [Text; 2]) -> Table {
    let mut table = Table::new(head);
    for cells in moves(code).take(MOST_ROWS) {
        table.row(arrange(cells));
    }
    table.left_out = code.moves().len() - table.rows.len();
    table
}

const FORMULA: &str = "δ(qᵢ, Xⱼ) = (qₖ, Xₗ, Dₘ)";
const CODED: &str = "0ⁱ 1 0ʲ 1 0ᵏ 1 0ˡ 1 0ᵐ";

pub fn encoding(code: &Code, called: Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The code of ", called])
        .step("Number the parts");
    doc.paragraph(
        "The start state is 1 and every accept state is 2. Symbols 1 and 2 are input symbols, and \
         3 is the blank.",
    );
    doc.columns(numberings(code)).step("Write each move");
    doc.paragraph(text![math(FORMULA), " becomes ", math(CODED), "."])
        .push(move_table(code, ["Move", "Code"], |cells| cells));
    doc.step("Join them")
        .paragraph("No move has two 1s in a row, so 11 can separate the moves.");
    doc
}

pub fn encoding_with_input(code: &Code, called: Text) -> Doc {
    let mut doc = encoding(code, called);
    doc.paragraph(
        "Then come 111 and the input, with 0 for symbol 1 and 1 for symbol 2. An input that \
             needs other symbols follows 11# instead, each symbol as its code and a 1.",
    );
    doc
}

pub fn decoding(code: &Code) -> Doc {
    let mut doc = Doc::new();
    doc.title("The machine with this code")
        .step("Cut it at each 11");
    doc.paragraph(text![math(CODED), " stands for ", math(FORMULA), "."])
        .push(move_table(code, ["Code", "Move"], |[equation, coded]| {
            [coded, equation]
        }));
    doc.step("Read the numbers")
        .paragraph("State q1 starts, q2 accepts, and B is the blank.")
        .columns(numberings(code));
    doc
}
