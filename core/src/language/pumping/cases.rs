//! Every legal split of a word, each with a number of repetitions that takes it out of the
//! language.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::{Lemma, Split};
use crate::language::listing::Listing;
use crate::{Budget, Language, Limit, Result, Word};

/// A word with more blocks has too many cases to name.
const MOST_BLOCKS: usize = 8;
const LEAST_GREATEST_I: usize = 10;
const MOST_GREATEST_I: usize = 1_000;
/// How many answers are kept, since many splits pump to the same word.
const MOST_REMEMBERED: usize = 10_000;
const MOST_WORDS_TRIED: usize = 600;
const MOST_LENGTHS_TRIED: usize = 2_000;

/// A split, with the least i that breaks it if one was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attack {
    /// The split.
    pub split: Split,
    /// Pumped this many times, it gives a word that is proved not to belong.
    pub times: Option<usize>,
}

/// Splits that pump the same blocks of the word and fail in the same way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The [`Analysis::blocks`] from that of the first pumped symbol to that of the last.
    pub blocks: Range<usize>,
    /// An i that breaks all of them; `None` if they survive every i tried.
    pub times: Option<usize>,
    /// Their positions in [`Analysis::attacks`].
    pub attacks: Vec<usize>,
}

/// The case analysis for one n and one word. It is evidence for that n, and no proof for all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The runs of equal symbols in the word; or the whole word, if it has many.
    pub blocks: Vec<Range<usize>>,
    /// Every legal split.
    pub attacks: Vec<Attack>,
    /// The same splits, grouped.
    pub cases: Vec<Case>,
    /// The greatest i that was tried.
    pub greatest_times: usize,
}

impl Analysis {
    /// A split that survives, or else one that needs the greatest i.
    pub fn hardest(&self) -> Option<&Attack> {
        self.attacks
            .iter()
            .rev()
            .max_by_key(|attack| attack.times.unwrap_or(usize::MAX))
    }
}

/// Each legal split once. If v or x is empty the other is called v, since w then tells nothing.
fn splits(word: &Word, lemma: Lemma, n: usize) -> impl Iterator<Item = Split> + use<> {
    let len = word.len();
    let word = Arc::new(word.clone());
    let starts = if lemma == Lemma::Regular {
        n.min(len)
    } else {
        len
    };
    let cuts = (0..starts).flat_map(move |a| {
        let end = len.min(if lemma == Lemma::Regular {
            n
        } else {
            a.saturating_add(n)
        });
        (a + 1..=end).flat_map(move |b| {
            let seconds = (b..end).flat_map(move |c| (c + 1..=end).map(move |d| [a, b, c, d]));
            std::iter::once([a, b, b, b])
                .chain(seconds.take_while(move |_| lemma == Lemma::ContextFree))
        })
    });
    cuts.map(move |cuts| Split {
        lemma,
        word: word.clone(),
        cuts,
    })
}

struct Pump<'p> {
    language: &'p dyn Language,
    budget: &'p Budget,
    greatest_times: usize,
    known: HashMap<Word, bool>,
}

impl<'p> Pump<'p> {
    fn new(language: &'p dyn Language, word: &Word, budget: &'p Budget) -> Self {
        // Some arguments need i as large as the word is long, as for the primes or for n + n!.
        let greatest_times = (word.len() + 1).clamp(LEAST_GREATEST_I, MOST_GREATEST_I);
        Self {
            language,
            budget,
            greatest_times,
            known: HashMap::new(),
        }
    }

    fn breaks(&mut self, split: &Split, times: usize) -> Result<bool> {
        let word = split.pumped(times, self.budget)?;
        if let Some(&known) = self.known.get(&word) {
            return Ok(known);
        }
        let is_outside = self.language.contains(&word, self.budget)?.proved() == Some(false);
        if self.known.len() < MOST_REMEMBERED && word.len() <= MOST_GREATEST_I {
            self.known.insert(word, is_outside);
        }
        Ok(is_outside)
    }

    /// The least i from `least` on that breaks all of `splits`.
    fn common(&mut self, splits: &[&Split], least: usize) -> Result<Option<usize>> {
        'times: for times in (least..=self.greatest_times).filter(|&times| times != 1) {
            for split in splits {
                if !self.breaks(split, times)? {
                    continue 'times;
                }
            }
            return Ok(Some(times));
        }
        Ok(None)
    }
}

fn blocks(word: &Word) -> Vec<Range<usize>> {
    let runs = word.chunk_by(|one, next| one == next).scan(0, |at, run| {
        Some(std::mem::replace(at, *at + run.len())..*at)
    });
    let runs: Vec<_> = runs.take(MOST_BLOCKS + 1).collect();
    if runs.len() > MOST_BLOCKS {
        std::iter::once(0..word.len()).collect()
    } else {
        runs
    }
}

/// Tries to break every split of `word` that `lemma` allows for the pumping length `n`.
pub fn analyse(
    language: &dyn Language,
    lemma: Lemma,
    n: usize,
    word: &Word,
    budget: &Budget,
) -> Result<Analysis> {
    let mut pump = Pump::new(language, word, budget);
    let blocks = blocks(word);
    for (count, _) in splits(word, lemma, n).enumerate() {
        budget.check(Limit::Search, count)?;
    }
    let mut attacks = Vec::new();
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for split in splits(word, lemma, n) {
        let block_of = |at: usize| blocks.partition_point(|block| block.end <= at);
        let times = pump.common(&[&split], 0)?;
        groups
            .entry((
                block_of(split.cuts[0]),
                block_of(split.cuts[3] - 1),
                times.is_none(),
            ))
            .or_default()
            .push(attacks.len());
        attacks.push(Attack { split, times });
    }
    let mut cases = Vec::new();
    for ((first, last, _), members) in groups {
        let mut by_times = BTreeMap::<_, Vec<usize>>::new();
        for &at in members.iter() {
            by_times.entry(attacks[at].times).or_default().push(at);
        }
        if let Some((&Some(least), _)) = by_times.last_key_value().filter(|_| by_times.len() > 1)
            && let Some(times) = pump.common(
                &members
                    .iter()
                    .map(|&at| &attacks[at].split)
                    .collect::<Vec<_>>(),
                least,
            )?
        {
            by_times = BTreeMap::from([(Some(times), members)]);
        }
        cases.extend(by_times.into_iter().map(|(times, attacks)| Case {
            blocks: first..last + 1,
            times,
            attacks,
        }));
    }
    Ok(Analysis {
        blocks,
        attacks,
        cases,
        greatest_times: pump.greatest_times,
    })
}

/// Among the first words of the language with at least `n` symbols, the first of which every legal
/// split breaks; or else the very first, if there is one.
pub fn winning_word(
    language: &dyn Language,
    lemma: Lemma,
    n: usize,
    budget: &Budget,
) -> Result<Option<Word>> {
    let mut listing = Listing::new(language);
    let mut first = None;
    let mut tried = 0;
    for length in (n..=n.saturating_mul(n.max(4)).saturating_add(2)).take(MOST_LENGTHS_TRIED) {
        budget.tick()?;
        let Some(words) = listing.cheaply(length, budget)? else {
            break;
        };
        'words: for word in words.iter().filter(|word| word.len() == length) {
            first.get_or_insert_with(|| word.clone());
            tried += 1;
            if tried > MOST_WORDS_TRIED {
                return Ok(first);
            }
            let mut pump = Pump::new(language, word, budget);
            for split in splits(word, lemma, n) {
                if pump.common(&[&split], 0)?.is_none() {
                    continue 'words;
                }
            }
            return Ok(Some(word.clone()));
        }
    }
    Ok(first)
}
