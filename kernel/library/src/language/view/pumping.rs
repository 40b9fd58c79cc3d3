//! A split of a word, where it comes from, and the words that it pumps to.

use deltahat_core::finite::{Dfa, Edge};
use deltahat_core::grammar::{Grammar, ParseTree};
use deltahat_core::language::pumping::{Lemma, Nesting, Split};
use deltahat_core::{Symbol, Word};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, plural, sup, symbols, text};

use crate::finite::view::toned_diagram;
use crate::grammar::view::{letter, tree_diagram};

/// A longer run of one symbol is written as a power.
const LONGEST_RUN_SPELLED: usize = 2;
pub(super) const MOST_RUNS: usize = 40;
const TIMES_SHOWN: usize = 4;
const LONGEST_PATH: usize = 60;

pub(super) fn part_names(lemma: Lemma) -> &'static [&'static str] {
    match lemma {
        Lemma::Regular => &["x", "y", "z"],
        Lemma::ContextFree => &["u", "v", "w", "x", "y"],
    }
}

/// The pumped parts each have a colour.
fn part_tone(index: usize) -> Tone {
    if index % 2 == 1 {
        Tone::Series(index as u8 / 2)
    } else {
        Tone::Normal
    }
}

pub fn kind(lemma: Lemma) -> &'static str {
    if lemma == Lemma::Regular {
        "regular"
    } else {
        "context-free"
    }
}

/// `xyⁱz` or `uvⁱwxⁱy`.
pub fn pumped_form(lemma: Lemma, times: &str) -> Text {
    let part = |(index, part): (usize, &&str)| {
        text![math(*part), sup(if index % 2 == 1 { times } else { "" })]
    };
    Text::join(part_names(lemma).iter().enumerate().map(part), "")
}

/// The form of a split with its two conditions.
pub fn conditions(lemma: Lemma, n: &str) -> Text {
    let (form, window, pumped) = if lemma == Lemma::Regular {
        ("xyz", "xy", "y")
    } else {
        ("uvwxy", "vwx", "vx")
    };
    let bounded =
        |parts: &str, bound: String| text![math("|"), variables(parts), math(format!("| {bound}"))];
    text![
        variables(form),
        " with ",
        bounded(window, format!("≤ {n}")),
        " and ",
        bounded(pumped, "≥ 1".into())
    ]
}

/// One-letter names side by side, which would otherwise be set as one upright name.
pub fn variables(letters: &str) -> Text {
    Text::join(letters.chars().map(math), "")
}

/// A word with its runs as powers: `a⁴b⁴`.
pub fn in_powers(word: &[Symbol]) -> Text {
    let run = |run: &[Symbol]| match run.len() {
        ..=LONGEST_RUN_SPELLED => symbols(Word::from(run).text()),
        len => text![&run[0], sup(len.to_string())],
    };
    let runs = word.chunk_by(|one, next| one == next);
    if word.is_empty() || runs.clone().nth(MOST_RUNS).is_some() {
        return Text::from(&Word::from(word));
    }
    // An exponent would run into a digit that follows it wherever it cannot be raised.
    let is_spaced = word.iter().any(|symbol| {
        symbol.is_long() || symbol.as_str().starts_with(|c: char| c.is_ascii_digit())
    });
    let has_power = runs.clone().any(|run| run.len() > LONGEST_RUN_SPELLED);
    if has_power {
        Text::join(runs.map(run), if is_spaced { " " } else { "" })
    } else {
        Text::from(&Word::from(word))
    }
}

/// `x = a, y = aa, z = ab⁴`.
pub fn parts(split: &Split) -> Text {
    let part = |(index, (name, part)): (usize, (&&str, Word))| {
        text![math(format!("{name} = ")), in_powers(&part)].toned(part_tone(index))
    };
    Text::join(
        part_names(split.lemma())
            .iter()
            .zip(split.parts())
            .enumerate()
            .map(part),
        ", ",
    )
}

/// The split, and the first words that it pumps to, each with its pumped parts in colour.
pub fn pumped(split: &Split, language: &Text) -> Doc {
    let mut doc = Doc::new();
    let pieces = split.parts();
    let gap = if split.word().iter().any(Symbol::is_long) {
        " "
    } else {
        ""
    };
    let mut table = Table::new([math("i"), pumped_form(split.lemma(), "i")]).with_row_heads();
    for times in 0..TIMES_SHOWN {
        let copies = pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| !piece.is_empty())
            .flat_map(|(index, piece)| {
                std::iter::repeat_n(
                    Text::from(piece).toned(part_tone(index)),
                    if index % 2 == 1 { times } else { 1 },
                )
            });
        let word = Text::join(copies, gap);
        table.row([times.into(), if word.is_empty() { math("ε") } else { word }]);
    }
    doc.paragraph(text![split.word(), " splits as ", parts(split), "."])
        .push(table);
    doc.paragraph(text![
        pumped_form(split.lemma(), "i"),
        " is in ",
        language,
        " for every ",
        math("i ≥ 0"),
        "."
    ]);
    doc
}

/// The DFA with the loop of `split` picked out.
pub fn loop_diagram(dfa: &Dfa, split: &Split) -> Doc {
    let span = split.spans()[1].clone();
    let word = split.word();
    let states: Vec<_> = dfa
        .walk(word)
        .skip(span.start)
        .take(span.len() + 1)
        .collect();
    let is_on_loop = |edge: Edge| {
        let reads = |at: usize| edge.symbol == dfa.alphabet().id(&word[span.start + at]);
        states
            .iter()
            .position(|state| *state == edge.from)
            .is_some_and(reads)
    };
    let tone = |is_on: bool| if is_on { part_tone(1) } else { Tone::Normal };
    toned_diagram(
        dfa,
        |state| tone(states.contains(&state)),
        |edge| tone(is_on_loop(edge)),
    )
    .map(Doc::of)
    .unwrap_or_default()
}

pub fn loop_working(dfa: &Dfa, split: &Split) -> Doc {
    let mut doc = Doc::new();
    let word = split.word();
    let span = split.spans()[1].clone();
    let size = dfa.states().len();
    doc.title(text!["Pumping ", word])
        .step("Find a state that repeats");
    doc.paragraph(format!(
        "The DFA has {}, so any {} of a run visit some state twice.",
        plural(size, "state"),
        plural(size, "move")
    ));
    let states: Vec<_> = dfa.walk(word).take(span.end + 1).collect();
    let mut table = Table {
        left_out: states.len().saturating_sub(LONGEST_PATH),
        ..Table::new(["Read", "State"])
    };
    for (read, &state) in states.iter().enumerate().take(LONGEST_PATH) {
        let tone = if read == span.start || read == span.end {
            part_tone(1)
        } else {
            Tone::Normal
        };
        table.row([
            Text::from(&Word::from(&word[..read])),
            name(dfa.states().peek(state)).toned(tone),
        ]);
    }
    let repeated = name(dfa.states().peek(states[span.end]));
    let end = dfa.walk(word).last().unwrap_or(dfa.start());
    doc.push(table).step("Cut the word at the two visits");
    let leg = |from: &Text, part: &Word, to: &Text, why: &str| {
        Equation::new(
            text![math("δ̂("), from, math(", "), part, math(")")],
            "=",
            to,
        )
        .because(why)
    };
    let pieces = split.parts();
    let start = name(dfa.states().peek(dfa.start()));
    doc.push(vec![
        leg(&start, &pieces[0], &repeated, "x leads to the loop"),
        leg(&repeated, &pieces[1], &repeated, "y goes round it"),
        leg(
            &repeated,
            &pieces[2],
            &name(dfa.states().peek(end)),
            "z leads to a final state",
        ),
    ]);
    doc.paragraph(text![
        math("|"),
        variables("xy"),
        math(format!("| = {} ≤ {size}", span.end)),
        " and ",
        math(format!("|y| = {} ≥ 1", span.len())),
        ". However often the loop is taken, the run ends in the same final state."
    ]);
    doc
}

/// The tree with the two nodes and the pumped leaves picked out.
pub fn nesting_diagram(grammar: &Grammar, tree: &ParseTree, nesting: &Nesting) -> Doc {
    let spans = nesting.split.spans();
    let tone = |index: usize| match &tree.nodes()[index] {
        _ if index == nesting.outer || index == nesting.inner => Tone::Bad,
        leaf if leaf.rule.is_none() => spans
            .iter()
            .position(|span| span.contains(&leaf.span.start))
            .map_or(Tone::Normal, part_tone),
        _ => Tone::Normal,
    };
    tree_diagram(grammar, tree, tone)
        .map(Doc::of)
        .unwrap_or_default()
}

pub fn nesting_working(grammar: &Grammar, tree: &ParseTree, nesting: &Nesting) -> Doc {
    let mut doc = Doc::new();
    let pieces = nesting.split.parts();
    let start = letter(grammar, grammar.start());
    let repeated = letter(grammar, tree.nodes()[nesting.outer].letter);
    let around = |before: usize, after: usize| {
        let part = |index: usize| {
            (!pieces[index].is_empty()).then(|| Text::from(&pieces[index]).toned(part_tone(index)))
        };
        Text::join(
            [part(before), Some(repeated.clone()), part(after)]
                .into_iter()
                .flatten(),
            " ",
        )
    };
    doc.title(text!["Pumping ", nesting.split.word()])
        .step("Find a variable under itself");
    doc.paragraph(text![
        "A long word has a tall parse tree, and on a long path some variable repeats. Here ",
        &repeated,
        " does. The upper ",
        &repeated,
        " yields vwx and the lower one w; of all such pairs, this has the shortest vwx."
    ]);
    doc.step("Read off three derivations").push(vec![
        Equation::new(&start, "⇒*", around(0, 4))
            .because("the tree above the upper node gives u and y"),
        Equation::new(&repeated, "⇒*", around(1, 3))
            .because("the tree between the two gives v and x"),
        Equation::new(&repeated, "⇒*", &pieces[2]).because("the tree under the lower node gives w"),
    ]);
    doc.paragraph(text![
        "Using the second derivation i times gives a tree for ",
        pumped_form(Lemma::ContextFree, "i"),
        "."
    ]);
    doc
}
