//! Every split of a word, grouped into cases and refuted.

use std::collections::BTreeSet;
use std::ops::Range;

use deltahat_core::language::pumping::{Analysis, Case, Lemma, Split};
use deltahat_core::{Budget, Result, Symbol, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, strong, sup, text};

use super::pumping::{
    MOST_RUNS, conditions, in_powers, kind, part_names, parts, pumped_form, variables,
};
use crate::machine::view::MOST_ROWS;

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
