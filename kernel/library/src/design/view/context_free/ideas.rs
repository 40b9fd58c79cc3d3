//! A sentence or two for each method.

use deltahat_design::context_free::Idea;
use deltahat_doc::{Text, text};

use super::sets::formula;

const MISMATCH: &str =
    "Read inwards from both ends, the symbols agree for a while, and then a mismatch comes";
const DIFFER: &str = "Two words differ when their lengths do, or when they have different symbols \
                 equally far from their starts.";
const HALVES_DIFFER: &str = "\
                 The halves differ exactly when the word splits into two words of odd length \
                 with different middle symbols.";
const BETWEEN: &str = "\
                 Let each symbol count for any amount from what it counts in one bound to what \
                 it counts in the other: both bounds hold exactly when some choice makes the \
                 total come out exact.";

fn difference(more: &str, less: &str) -> Text {
    if less.contains('+') {
        formula(&format!("{more} − ({less})"))
    } else {
        formula(&format!("{more} − {less}"))
    }
}

pub fn for_grammar(idea: &Idea) -> Text {
    match idea {
        Idea::Regular => {
            "The language is regular, so the grammar is right-linear: a rule writes the \
                 next symbols, and its variable stands for what may still follow."
                .into()
        }
        Idea::Regex => {
            "The rules follow the expression: a union gives alternatives, a concatenation \
                 puts its parts in a row, and a star gives a recursive variable."
                .into()
        }
        Idea::Count(more, less) => text![
            "Follow ",
            difference(more, less),
            " from left to right. A rule pairs a symbol with the first later ones that \
                 cancel it. The pieces between and after them have known differences, so a \
                 variable derives each."
        ],
        Idea::Between => text![
            BETWEEN,
            " The rules cut the word where the running total first returns to a level or \
                 passes one."
        ],
        Idea::Prefixes(more, less) => text![
            "Think of ",
            difference(more, less),
            " as a height along the word, with a floor that it may not go below. A step up \
                 is matched with the steps that first undo it, if any do, and what lies \
                 between them never goes lower, so a variable derives it."
        ],
        Idea::Suffixes(more, less) => text![
            "Read the word from the right, and think of ",
            difference(more, less),
            " as a height with a floor that it may not go below. A step up is matched with \
                 the steps that first undo it, if any do, and a variable derives what lies \
                 between them."
        ],
        Idea::Mirror(left, right) => text![
            "Build ",
            formula(left),
            " and ",
            formula(right),
            " together, from the outside in, with the same symbol at both ends each time. \
                 What lies between them comes last."
        ],
        Idea::Lengths(left, right) => text![
            "To compare ",
            formula(left),
            " with ",
            formula(right),
            ", build those two parts together from the outside in, keeping them level. \
                 What one has beyond the other is added last, with what lies between them."
        ],
        Idea::Palindrome => {
            "A palindrome is built from the outside in, with the same symbol at both ends \
                 each time, round a centre of at most one symbol."
                .into()
        }
        Idea::Mismatch => text![
            MISMATCH,
            ". The rules add equal pairs from the outside in and can finish only through a \
                 mismatch, after which symbols no longer have to agree."
        ],
        Idea::Differ => text![
            DIFFER,
            " Either way only two lengths are compared, and those parts are built together \
                 from the outside in."
        ],
        Idea::HalvesDiffer => text![
            HALVES_DIFFER,
            " Each of those is built from the outside in, round its middle symbol."
        ],
        Idea::Blocks => {
            "Blocks that depend on each other are built together, from the outside in.".into()
        }
        Idea::Given => "A part that is given as a grammar or PDA brings its own rules.".into(),
        Idea::Union => "The language splits into cases, which become alternatives.".into(),
        Idea::Concat => "Parts that do not depend on each other are derived side by side.".into(),
        Idea::Repeat => "A recursive rule repeats a piece as often as is wanted.".into(),
        Idea::Within => {
            "The side condition is regular, so each variable also keeps track of what its \
                 piece does to a DFA for that condition."
                .into()
        }
    }
}

pub fn for_pda(idea: &Idea) -> Text {
    match idea {
        Idea::Regular | Idea::Regex => {
            "The language is regular, so the states of its smallest DFA do all the work, \
                 and nothing is pushed."
                .into()
        }
        Idea::Count(more, less) => text![
            "The stack is a counter for ",
            difference(more, less),
            ", with one kind of mark for each sign. A symbol pops marks of the opposite \
                 kind if there are any, and otherwise pushes its own."
        ],
        Idea::Between => text![
            BETWEEN,
            " The machine guesses each amount, and keeps the total on the stack."
        ],
        Idea::Prefixes(more, less) => text![
            "The machine keeps ",
            difference(more, less),
            " for the prefix read so far, with the stack as a counter. A symbol that would \
                 take it too low has no move."
        ],
        Idea::Suffixes(more, less) => text![
            "Call the least value of ",
            difference(more, less),
            " over all suffixes of the input so far the total. The stack counts it: each \
                 symbol adds its own share, but the total never rises above 0."
        ],
        Idea::Mirror(left, right) => text![
            "Push the symbols of ",
            formula(left),
            ". They come off the stack in reverse, so each symbol of ",
            formula(right),
            " must match the one that it pops."
        ],
        Idea::Lengths(left, right) => text![
            "Push ",
            formula(left),
            " marks and then pop ",
            formula(right),
            ", so that the stack shows how the two compare."
        ],
        Idea::Palindrome => {
            "Push the first half, guess where the middle is, and match each symbol of the \
                 second half with the one that it pops."
                .into()
        }
        Idea::Mismatch => text![
            MISMATCH,
            ". The machine pushes the part that agrees, guesses where the mismatch is and \
                 checks it in its states, and then matches the rest against the stack."
        ],
        Idea::Differ => text![
            DIFFER,
            " The machine guesses which, and where; the stack compares the two lengths, \
                 and the states remember the symbol."
        ],
        Idea::HalvesDiffer => text![
            HALVES_DIFFER,
            " The machine guesses each middle symbol, and checks with the stack that it is \
                 in the middle."
        ],
        Idea::Blocks => {
            "Marks pushed in one block are popped in the block that it must match.".into()
        }
        Idea::Given => "A part that is given as a grammar or PDA brings its own machine.".into(),
        Idea::Union => {
            "The language splits into cases, and the machine has a branch for each.".into()
        }
        Idea::Concat => {
            "Parts that do not depend on each other are checked one after another.".into()
        }
        Idea::Repeat => {
            "After each piece the stack is as it was at the start, so another can begin.".into()
        }
        Idea::Within => {
            "The side condition is regular, so the states also run a DFA for it.".into()
        }
    }
}
