//! What can be said when nothing is proved.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::language::listing::attempt;
use deltahat_core::language::pumping::{Lemma, analyse, winning_word};
use deltahat_core::{Bound, Budget, Language, Result, Symbol, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, math, text};
use deltahat_lang::Judgement;
use deltahat_proof::classes::Family;
use deltahat_proof::symbolic::Subject;

use super::view::kind;
use crate::language::view::pumping::in_powers;

/// Pumping, closure, and the theorem of Myhill and Nerode or of Ogden.
const TRIED: Bound = Bound::Count(3, "kinds of argument");
const TICKS_FOR_EVIDENCE: usize = 300_000;
const LONGEST_PREFIX: usize = 6;
const CONSTANT_TRIED: usize = 3;

pub fn unknown(
    subject: &Subject,
    name: &Text,
    family: Family,
    budget: &Budget,
) -> Result<Judgement> {
    let language = subject.language.as_ref();
    let ration = budget.rationed(TICKS_FOR_EVIDENCE);
    let mut evidence = match family {
        Family::Regular => prefixes(language, &ration)?,
        Family::ContextFree => attempt(splits(language, &ration))?.unwrap_or_default(),
    };
    let kind = kind(family);
    if !subject.is_transparent() {
        evidence.paragraph(format!(
            "No method can tell of every Turing machine or unrestricted grammar whether its \
             language is {kind}. Ask about a description of the language."
        ));
    }
    let reason = text![
        "No proof was found that ",
        name,
        format!(" is {kind}, and none that it is not.")
    ];
    Ok(Judgement::new(Verdict::unknown(TRIED), reason).with_evidence(evidence))
}

/// How many states short prefixes already need.
fn prefixes(language: &dyn Language, budget: &Budget) -> Result<Doc> {
    let mut lengths = vec![Text::from("Length")];
    let mut counts = vec![Text::from("Classes")];
    for length in 1..=LONGEST_PREFIX {
        let Some(words) = attempt(language.words(2 * length, budget))? else {
            break;
        };
        lengths.push(length.into());
        counts.push(classes(&words, length).into());
    }
    let mut doc = Doc::new();
    if counts.len() > 2 {
        let mut table = Table::new(lengths).with_row_heads();
        table.row(counts);
        doc.paragraph(
            "As evidence only: the prefixes up to each length fall into at least so many classes, \
             which suffixes up to that length tell apart. A DFA needs a state for each class.",
        );
        doc.push(table);
    }
    Ok(doc)
}

fn classes(words: &[Word], length: usize) -> usize {
    let mut endings = BTreeMap::<&[Symbol], BTreeSet<&[Symbol]>>::new();
    for word in words {
        for cut in word.len().saturating_sub(length)..=word.len().min(length) {
            let (prefix, suffix) = word.split_at(cut);
            endings.entry(prefix).or_default().insert(suffix);
        }
    }
    endings.values().collect::<BTreeSet<_>>().len()
}

/// Whether a short word defeats the lemma for one small n.
fn splits(language: &dyn Language, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    let lemma = Lemma::ContextFree;
    let Some(word) = winning_word(language, lemma, CONSTANT_TRIED, budget)? else {
        return Ok(doc);
    };
    let analysis = analyse(language, lemma, CONSTANT_TRIED, &word, budget)?;
    let finding = match analysis.attacks.iter().all(|attack| attack.times.is_some()) {
        true => text![
            ", every split of ",
            in_powers(&word),
            " can be pumped out of the language."
        ],
        false => text![", each short word that was tried has a split that can be pumped."],
    };
    doc.paragraph(text![
        "As evidence only: for ",
        math(format!("n = {CONSTANT_TRIED}")),
        finding
    ]);
    Ok(doc)
}
