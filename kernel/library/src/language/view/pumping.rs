//! Splits of a word, pumped and refuted.

use std::collections::BTreeSet;
use std::ops::Range;

use deltahat_core::finite::{Dfa, Edge};
use deltahat_core::grammar::{Grammar, ParseTree};
use deltahat_core::language::pumping::{Analysis, Case, Lemma, Nesting, Split};
use deltahat_core::{Budget, Result, Symbol, Word};
use deltahat_doc::{
    Doc, Equation, Table, Text, Tone, math, name, plural, strong, sup, symbols, text,
};

use crate::finite::view::toned_diagram;
use crate::grammar::view::{letter, tree_diagram};
use crate::machine::view::MOST_ROWS;

/// A longer run of one symbol is written as a power.
const LONGEST_RUN_SPELLED: usize = 2;
const MOST_RUNS: usize = 40;
const TIMES_SHOWN: usize = 4;
const LONGEST_PATH: usize = 60;

fn part_names(lemma: Lemma) -> &'static [&'static str] {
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
fn variables(letters: &str) -> Text {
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

/// The word, n and language of a case analysis.
pub struct Claim<'c> {
    pub language: &'c Text,
    pub lemma: Lemma,
    pub n: usize,
    pub word: &'c Word,
}

pub fn for_this_n_only(lemma: Lemma, n: usize) -> String {
    format!(
        "This is evidence for n = {n} only. To prove that the language is not {}, argue the same \
         way for every n.",
        kind(lemma)
    )
}

/// The opening of the argument, which the cases then complete.
pub fn argument(claim: &Claim) -> Doc {
    let mut doc = Doc::new();
    let Claim {
        language,
        lemma,
        n,
        word,
    } = claim;
    doc.title(format!("The pumping lemma for {} languages", kind(*lemma)));
    doc.paragraph(text![
        "If ",
        *language,
        format!(
            " is {}, there is an n such that each of its words of length at least n can be \
             written as ",
            kind(*lemma)
        ),
        conditions(*lemma, "n"),
        ", so that ",
        pumped_form(*lemma, "i"),
        " is in ",
        *language,
        " for every ",
        math("i ≥ 0"),
        "."
    ]);
    doc.paragraph(text![
        "Suppose that ",
        math(format!("n = {n}")),
        ". Choose ",
        in_powers(word),
        ", which is in the language and has length ",
        math(format!("{} ≥ {n}", word.len())),
        ". The split is not ours to choose, so every one must be shown to fail."
    ]);
    doc
}

pub fn cases(claim: &Claim, analysis: &Analysis, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    let Claim {
        language,
        lemma,
        n,
        word,
    } = claim;
    let survivors = analysis
        .attacks
        .iter()
        .filter(|attack| attack.times.is_none())
        .count();
    let count = analysis.attacks.len();
    let total = text![
        " ",
        in_powers(word),
        format!(" has {} as ", plural(count, "split")),
        conditions(*lemma, &n.to_string())
    ];
    if survivors == 0 {
        doc.callout(
            Tone::Good,
            text![
                strong("Every split breaks."),
                total,
                ", and each can be pumped out of ",
                *language,
                "."
            ],
        );
    } else {
        let rest = format!(
            ". For {survivors} of them no i up to {} works, so try another word.",
            analysis.greatest_times
        );
        doc.callout(
            Tone::Warning,
            text![strong("This word shows nothing."), total, rest],
        );
    }
    let heads = [
        Text::from("Case"),
        "Splits".into(),
        "For example".into(),
        math("i"),
        text![pumped_form(*lemma, "i"), ", which is not in the language"],
    ];
    let mut table = Table {
        left_out: analysis.cases.len().saturating_sub(MOST_ROWS),
        ..Table::new(heads)
    };
    for case in analysis.cases.iter().take(MOST_ROWS) {
        let split = &analysis.attacks[case.attacks[0]].split;
        let start = [
            case_name(claim, analysis, case),
            case.attacks.len().into(),
            parts(split),
        ];
        let [times, example] = attack(split, case.times, budget)?;
        table.row(start.into_iter().chain([
            times,
            general_form(claim, analysis, case).unwrap_or(example),
        ]));
    }
    doc.push(table).fold(
        format!("All {}", plural(analysis.attacks.len(), "split")),
        every_split(*lemma, analysis, budget)?,
    );
    if *lemma == Lemma::ContextFree {
        doc.callout(
            Tone::Muted,
            "A split with only one of v and x non-empty is counted once, with w = x = ε.",
        );
    }
    if survivors == 0 {
        doc.callout(Tone::Warning, for_this_n_only(*lemma, *n));
    }
    Ok(doc)
}

fn attack(split: &Split, times: Option<usize>, budget: &Budget) -> Result<[Text; 2]> {
    Ok(match times {
        Some(times) => [times.into(), in_powers(&split.pumped(times, budget)?)],
        None => [
            Text::from("none found").toned(Tone::Warning),
            Text::default(),
        ],
    })
}

fn every_split(lemma: Lemma, analysis: &Analysis, budget: &Budget) -> Result<Doc> {
    let heads = part_names(lemma)
        .iter()
        .map(|part| math(*part))
        .chain([math("i"), pumped_form(lemma, "i")]);
    let mut table = Table {
        left_out: analysis.attacks.len().saturating_sub(MOST_ROWS),
        ..Table::new(heads)
    };
    for one in analysis.attacks.iter().take(MOST_ROWS) {
        table.row(
            one.split
                .parts()
                .iter()
                .map(|part| in_powers(part))
                .chain(attack(&one.split, one.times, budget)?),
        );
    }
    Ok(Doc::of(table))
}

fn case_name(claim: &Claim, analysis: &Analysis, case: &Case) -> Text {
    const ORDINALS: [&str; 4] = ["first ", "second ", "third ", "fourth "];
    let symbol = |block: &Range<usize>| &claim.word[block.start];
    let block = |at: usize| {
        let alike = |blocks: &[Range<usize>]| {
            blocks
                .iter()
                .filter(|other| symbol(other) == symbol(&analysis.blocks[at]))
                .count()
        };
        let ordinal = ORDINALS
            .get(alike(&analysis.blocks[..at]))
            .filter(|_| alike(&analysis.blocks) > 1);
        text![
            "the ",
            ordinal.copied().unwrap_or_default(),
            symbol(&analysis.blocks[at]),
            "’s"
        ]
    };
    let pumped = variables(if claim.lemma == Lemma::Regular {
        "y"
    } else {
        "vx"
    });
    match case.blocks.len() {
        1 => match repeated_symbol(claim, analysis, case) {
            Some(symbol) => {
                let place = if analysis.blocks.len() > 1 {
                    text![" within ", block(case.blocks.start)]
                } else {
                    Text::default()
                };
                text![
                    pumped,
                    math(" = "),
                    symbol,
                    sup("k"),
                    place,
                    ", ",
                    lengths("k", analysis, case)
                ]
            }
            None => lengths(&format!("|{}|", pumped.plain()), analysis, case),
        },
        _ => text![
            pumped,
            " starts in ",
            block(case.blocks.start),
            " and ends in ",
            block(case.blocks.end - 1)
        ],
    }
}

/// The symbol that a case pumps, if it pumps within one run.
fn repeated_symbol<'c>(claim: &Claim<'c>, analysis: &Analysis, case: &Case) -> Option<&'c Symbol> {
    let block = &claim.word[analysis.blocks[case.blocks.start].clone()];
    block
        .first()
        .filter(|first| case.blocks.len() == 1 && block.iter().all(|other| other == *first))
}

/// The pumped word of a whole case, when k symbols of one run are pumped: a^(4−k) b⁴.
fn general_form(claim: &Claim, analysis: &Analysis, case: &Case) -> Option<Text> {
    let symbol = repeated_symbol(claim, analysis, case)?;
    let block = &analysis.blocks[case.blocks.start];
    let change = match case.times? {
        0 => "−k".to_owned(),
        2 => "+k".to_owned(),
        times => format!("+{}k", times - 1),
    };
    let outer = |part: &[Symbol]| (!part.is_empty()).then(|| in_powers(part));
    let pumped = text![symbol, sup(format!("{}{change}", block.len()))];
    Some(Text::join(
        [
            outer(&claim.word[..block.start]),
            Some(pumped),
            outer(&claim.word[block.end..]),
        ]
        .into_iter()
        .flatten(),
        " ",
    ))
}

/// The numbers of symbols that the splits of a case pump.
fn lengths(called: &str, analysis: &Analysis, case: &Case) -> Text {
    let length = |&at: &usize| {
        analysis.attacks[at]
            .split
            .spans()
            .iter()
            .skip(1)
            .step_by(2)
            .map(Range::len)
            .sum::<usize>()
    };
    let all: Vec<usize> = case
        .attacks
        .iter()
        .map(length)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    match all[..] {
        [least, .., greatest] if greatest - least + 1 == all.len() => {
            math(format!("{least} ≤ {called} ≤ {greatest}"))
        }
        _ => {
            let listed = all.iter().take(MOST_RUNS).map(|&length| Text::from(length));
            text![
                math(format!("{called} = ")),
                Text::join(listed.chain(all.get(MOST_RUNS).map(|_| math("…"))), ", ")
            ]
        }
    }
}
