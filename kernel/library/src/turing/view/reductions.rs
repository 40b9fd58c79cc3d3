//! The working of the reductions to and from Post's correspondence problem.

use deltahat_core::turing::{Pcp, TileRole};
use deltahat_core::{Recorder, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, text};

use super::pcp::{numbers, table};

const MOST_TILES_OF_A_ROLE: usize = 40;

const ROLES: [(TileRole, &str, &str); 5] = [
    (
        TileRole::Start,
        "The start tile",
        "It puts the first configuration on the bottom, one ahead of the top.",
    ),
    (
        TileRole::Copy,
        "Copying",
        "Away from the head, the next configuration has the same symbols.",
    ),
    (
        TileRole::Move,
        "The moves",
        "A state has no copying tile, so the top can pass it only by a move, whose result goes to \
         the bottom. A state before # is scanning a blank, and a move left from ⊢ adds one.",
    ),
    (
        TileRole::Shrink,
        "Shrinking",
        "An accept state swallows its neighbours, so that the bottom's lead gets shorter.",
    ),
    (
        TileRole::Close,
        "The end tile",
        "When only the accept state is left, the top catches up.",
    ),
];

pub fn to_mpcp(called: Text, input: &Word, problem: &Pcp, roles: &Recorder<TileRole>) -> Doc {
    let mut doc = Doc::new();
    doc.title(text![
        "From ",
        called,
        " and ",
        input,
        " to the modified correspondence problem"
    ])
    .paragraph(
        "The tiles force a match to spell the run of the machine, each configuration as ⊢ α q β \
         #. While the top matches one configuration, the bottom writes the next.",
    );
    for (role, heading, about) in ROLES {
        let tiles: Vec<_> = problem
            .tiles()
            .iter()
            .enumerate()
            .zip(roles.steps())
            .filter(|(_, r)| **r == role)
            .collect();
        let mut table = Table::new(["Tile", "Top", "Bottom"]).with_row_heads();
        for ((index, tile), _) in tiles.iter().take(MOST_TILES_OF_A_ROLE) {
            table.row([
                (index + 1).into(),
                Text::from(&tile.top),
                Text::from(&tile.bottom),
            ]);
        }
        table.left_out = tiles.len() - table.rows.len();
        doc.step(heading).paragraph(about);
        if !tiles.is_empty() {
            doc.push(table);
        }
    }
    if roles.left_out() > 0 {
        doc.callout(
            Tone::Muted,
            format!(
                "{} not listed or counted above.",
                plural(roles.left_out(), "more tile")
            ),
        );
    }
    doc.step("Why it works").paragraph(
        "Until an accept state appears, the bottom has one more state than the top, so there is \
         no match. Once one appears, the last two kinds of tile finish one. So there is a match \
         just when the machine accepts, and a decider for the modified problem would decide \
         acceptance.",
    );
    doc
}

pub fn to_pcp(given: &Pcp, result: &Pcp) -> Doc {
    let mut doc = Doc::new();
    doc.title("From the modified problem to the plain one")
        .paragraph(
            "Put a * after each symbol on top, and before each symbol below. Then no tile can \
             start a match or end one. Add the only two that can: tile 1 with an extra * in front \
             on top, and an end tile with the * that the bottom lacks.",
        );
    if given
        .tiles()
        .iter()
        .any(|tile| tile.top.is_empty() || tile.bottom.is_empty())
    {
        doc.paragraph(
            "A tile with an empty half could stand before the start tile, so that also gets a new \
             mark on both halves.",
        );
    }
    let kept = given
        .tiles()
        .iter()
        .enumerate()
        .filter(|(_, tile)| !tile.top.is_empty() || !tile.bottom.is_empty());
    let copies = kept.map(|(index, tile)| {
        text![
            format!("tile {}: ", index + 1),
            &tile.top,
            math(" / "),
            &tile.bottom
        ]
    });
    let origins: Vec<Text> = ["tile 1, to start".into()]
        .into_iter()
        .chain(copies)
        .chain(["the end".into()])
        .collect();
    let tiles = result.tiles().iter().zip(origins).enumerate();
    doc.push(table(
        tiles.map(|(index, (tile, origin))| (index, &tile.top, &tile.bottom, origin)),
        "From",
    ));
    doc.step("Why it works").paragraph(
        "A match of the new tiles must begin with the start tile, and rubbing out the new marks \
         leaves a match of the old ones that begins with tile 1. Conversely, weaving * into such \
         a match and adding the end tile gives a new one.",
    );
    doc
}

pub fn to_grammar(problem: &Pcp) -> Doc {
    let mut doc = Doc::new();
    doc.title("From a correspondence problem to a grammar")
        .paragraph("Give each tile a new symbol, its index.");
    let tiles = problem
        .tiles()
        .iter()
        .zip(problem.index_symbols())
        .enumerate();
    doc.push(table(
        tiles.map(|(at, (tile, index))| (at, &tile.top, &tile.bottom, Text::from(&index))),
        "Index",
    ));
    doc.step("The rules").paragraph(text![
        "Start with ",
        math("S → A | B"),
        ". A tile with top x, bottom y and index i gives ",
        math("A → xAi | xi"),
        " and ",
        math("B → yBi | yi"),
        ". So A derives the tops of any row and then its indices backwards, and B does the same \
         with the bottoms."
    ]);
    doc.step("Why it works").paragraph(
        "The indices at the end of a word fix its derivation from A, and its derivation from B. \
         So a word has two parse trees just when both derive it, which is when one row spells the \
         same on both halves. A decider for ambiguity would therefore decide the correspondence \
         problem.",
    );
    doc
}

/// What a match says about the grammar.
pub fn carried_over(problem: &Pcp, row: &[usize]) -> Doc {
    let indices = problem.index_symbols();
    let word = problem.spell(row).top.concat(
        &row.iter()
            .rev()
            .map(|&tile| indices[tile].clone())
            .collect::<Vec<_>>(),
    );
    Doc::of(text![
        "Here the tiles ",
        numbers(row),
        " match, so ",
        &word,
        " has two parse trees."
    ])
}
