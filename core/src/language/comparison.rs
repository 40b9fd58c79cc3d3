//! Inclusion between any two languages: exact where that is possible, and otherwise to a stated
//! length.
//!
//! Two regular languages go to their automata. Otherwise the first lists its words, shortest first,
//! and each is put to the second. If none is a counterexample, an exact method may still apply;
//! failing that, the search goes deeper for as long as listing stays cheap.

use super::listing::{CHEAP, Listing, attempt, default_length, longest_word};
use crate::pushdown::grammar_intersection;
use crate::{
    Answer, Bound, Budget, Class, Language, Limit, Recorder, Result, Verdict, Word, finite, grammar,
};

/// A first, cheap pass stops here, because most wrong answers fail on a very short word.
const FIRST_LENGTH: usize = 5;
/// Each undecided word costs a whole run to its bound.
const MOST_UNDECIDED: usize = 8;
/// A search with no length given goes beyond the default until it has seen this many words…
const ENOUGH_WORDS: usize = 1_000;
/// …or has reached this length…
const ENOUGH_LENGTH: usize = 24;
/// …which a language with fewer words than this so far has not yet had a fair test at…
const TOO_FEW_WORDS: usize = 8;
/// …so it goes on to this one.
const GREATEST_LENGTH: usize = 64;
const SAMPLES: usize = 4;

/// How an inclusion was examined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Both languages are regular, and their automata were searched together.
    Automata,
    /// The first is context-free and the second regular, so a grammar for their difference was
    /// built.
    Product,
    /// The first language listed its words, and each was put to the second.
    Listing,
    /// The first language could not list its words, so every word over its alphabet was tried.
    Trying,
}

/// The words of one length that were examined and are no counterexample.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many there were.
    pub count: usize,
    /// The first few.
    pub samples: Vec<Word>,
}

/// Whether every word of one language is in another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inclusion {
    /// A no is always exact, and its witness is the least word proved to be in the first language
    /// only.
    pub verdict: Verdict,
    /// How it was reached.
    pub method: Method,
    /// The least word that might be a counterexample, but whose membership is unknown.
    pub undecided: Option<Word>,
    /// What was examined, by length.
    pub tallies: Vec<Tally>,
}

impl Inclusion {
    /// The result of a method that examines no words one by one.
    fn proved(verdict: Verdict, method: Method) -> Self {
        Self {
            verdict,
            method,
            undecided: None,
            tallies: Vec::new(),
        }
    }

    /// The least word proved to be in the first language and not in the second.
    pub fn counterexample(&self) -> Option<&Word> {
        self.verdict
            .witness()
            .filter(|_| self.verdict.answer() == Answer::No)
    }
}

/// Two languages, each examined for inclusion in the other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the left one is included in the right.
    pub left_in_right: Inclusion,
    /// Whether the right one is included in the left.
    pub right_in_left: Inclusion,
}

impl Comparison {
    /// Whether the languages are equal. The witness of a no is the lesser counterexample.
    pub fn verdict(&self) -> Verdict {
        let both = [&self.left_in_right, &self.right_in_left];
        if let Some(word) = both
            .iter()
            .filter_map(|inclusion| inclusion.counterexample())
            .min()
        {
            return Verdict::unless(Some(word.clone()));
        }
        // The weaker verdict stands for both: unknown, then the shorter search, then a proof.
        let strength = |inclusion: &&Inclusion| match (
            inclusion.verdict.answer(),
            inclusion.verdict.bound(),
        ) {
            (Answer::Unknown, _) => (0, 0, inclusion.undecided.clone()),
            (_, Some(Bound::Length(length))) => (1, length, None),
            _ => (2, 0, None),
        };
        both.into_iter()
            .min_by_key(strength)
            .unwrap_or(both[0])
            .verdict
            .clone()
    }
}

/// Whether every word of `left` is in `right`.
///
/// The answer is exact if both are regular, if there is a counterexample, or if `left` is known
/// to be finite and all its words were examined; and, without `upto`, for a context-free language
/// of moderate size in a regular one. Otherwise it holds up to `upto`, or up to a length chosen to
/// suit the alphabet and the number of words.
pub fn inclusion(
    left: &dyn Language,
    right: &dyn Language,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<Inclusion> {
    include(
        &mut Listing::new(left),
        &mut Listing::new(right),
        upto,
        budget,
    )
}

/// The [`inclusion`] of each language in the other.
///
/// ```
/// use deltahat_core::language::{WordSet, compare};
/// use deltahat_core::{Budget, Word};
///
/// let left: WordSet = ["a", "ab"].map(Word::of_chars).into_iter().collect();
/// let right: WordSet = ["ab"].map(Word::of_chars).into_iter().collect();
/// let comparison = compare(&left, &right, None, &Budget::default())?;
/// assert_eq!(comparison.verdict().witness(), Some(&Word::of_chars("a")));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn compare(
    left: &dyn Language,
    right: &dyn Language,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<Comparison> {
    let mut left = Listing::new(left);
    let mut right = Listing::new(right);
    let left_in_right = include(&mut left, &mut right, upto, budget)?;
    Ok(Comparison {
        left_in_right,
        right_in_left: include(&mut right, &mut left, upto, budget)?,
    })
}

fn include(
    left: &mut Listing,
    right: &mut Listing,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<Inclusion> {
    if left.language.class() == Class::Regular && right.language.class() == Class::Regular {
        let left = left.language.to_nfa(budget)?;
        let right = right.language.to_nfa(budget)?;
        return Ok(Inclusion::proved(
            finite::subset(&left, &right, budget)?,
            Method::Automata,
        ));
    }
    let required = upto.unwrap_or_else(|| {
        default_length(&left.language.alphabet().union(right.language.alphabet()))
    });
    let mut search = Search::default();
    let mut length = required.min(FIRST_LENGTH);
    search.extend(left, right, length, budget)?;
    while length < required && !search.is_over() {
        // A length that the user chose may be out of reach, and a difference much nearer.
        length = if upto.is_some() {
            required.min(length + length / 2)
        } else {
            required
        };
        search.extend(left, right, length, budget)?;
    }
    if search.counterexample.is_some() || !search.undecided.is_empty() {
        return Ok(search.conclude(Verdict::holds_up_to(Bound::Length(length))));
    }
    if upto.is_none()
        && left.language.class() == Class::ContextFree
        && right.language.class() == Class::Regular
        && let Some(counterexample) =
            attempt(outside_regular(left.language, right.language, budget))?
    {
        return Ok(Inclusion::proved(
            Verdict::unless(counterexample),
            Method::Product,
        ));
    }
    let longest = longest_word(left.language, budget)?;
    while upto.is_none() && !search.is_over() && longest.is_none_or(|longest| longest > length) {
        let deeper = longest
            .filter(|&longest| left.fits(longest))
            .or_else(|| deeper_length(length, search.examined()));
        let Some(deeper) = deeper else { break };
        if left.cheaply(deeper, budget)?.is_none() {
            if longest == Some(deeper) {
                continue;
            }
            break;
        }
        let mut further = search.clone();
        further.extend(left, right, deeper, budget)?;
        // Nobody asked for these lengths, so a run that outgrows its bound here spoils nothing.
        if further.counterexample.is_none() && !further.undecided.is_empty() {
            break;
        }
        search = further;
        length = deeper;
    }
    let exhausted = longest.is_some_and(|longest| longest <= length);
    Ok(search.conclude(if exhausted {
        Verdict::exact(true)
    } else {
        Verdict::holds_up_to(Bound::Length(length))
    }))
}

/// The first word of a context-free language that a regular one lacks. It fails early if that is
/// costly.
pub fn outside_regular(
    left: &dyn Language,
    right: &dyn Language,
    budget: &Budget,
) -> Result<Option<Word>> {
    let small = budget
        .narrowed(Limit::Search, CHEAP)
        .narrowed(Limit::States, CHEAP)
        .narrowed(Limit::Rules, CHEAP)
        .narrowed(Limit::WordLength, CHEAP);
    let others = finite::complement(
        &right.to_dfa(&small)?.over(left.alphabet(), &small)?,
        &small,
    )?;
    let difference = grammar_intersection(
        &left.to_grammar(&small)?,
        &others,
        &small,
        &mut Recorder::off(),
    )?;
    grammar::shortest_word(&difference, &small, &mut Recorder::off())
}

/// The next length to search to, if any. The fewer the words, the longer the step.
fn deeper_length(length: usize, words_seen: usize) -> Option<usize> {
    let (step, last) = match words_seen {
        ..TOO_FEW_WORDS => ((length / 2).max(4), GREATEST_LENGTH),
        ENOUGH_WORDS.. => return None,
        _ if words_seen < ENOUGH_WORDS / 16 => ((length / 2).max(2), ENOUGH_LENGTH),
        _ => (2, ENOUGH_LENGTH),
    };
    (length < last).then(|| last.min(length + step))
}

/// The search for a word in the left language only, as far as it has gone.
#[derive(Clone, Default)]
struct Search {
    /// Every shorter word has been examined.
    next_length: usize,
    tried_all_words: bool,
    counterexample: Option<Word>,
    undecided: Vec<(Word, Bound)>,
    tallies: Vec<Tally>,
}

impl Search {
    fn is_over(&self) -> bool {
        self.counterexample.is_some() || self.undecided.len() >= MOST_UNDECIDED
    }

    fn examined(&self) -> usize {
        self.tallies.iter().map(|tally| tally.count).sum()
    }

    fn extend(
        &mut self,
        left: &mut Listing,
        right: &mut Listing,
        length: usize,
        budget: &Budget,
    ) -> Result<()> {
        let language = left.language;
        let from = std::mem::replace(&mut self.next_length, length.saturating_add(1));
        if let Some(words) = left.words(length, budget)? {
            let words = &words[words.partition_point(|word| word.len() < from)..];
            right.expect_questions(words.len(), length, budget)?;
            for word in words {
                budget.tick()?;
                self.examine(word, &Verdict::exact(true), &right.contains(word, budget)?);
                if self.is_over() {
                    break;
                }
            }
            return Ok(());
        }
        self.tried_all_words = true;
        for (tried, word) in language.alphabet().words(length).enumerate() {
            budget.check(Limit::Search, tried)?;
            if word.len() < from {
                continue;
            }
            // Asked first, because the left language is the one that is slow to answer.
            let in_right = right.contains(&word, budget)?;
            if in_right.proved() == Some(true) {
                self.tally(&word);
                continue;
            }
            self.examine(&word, &language.contains(&word, budget)?, &in_right);
            if self.is_over() {
                break;
            }
        }
        Ok(())
    }

    fn examine(&mut self, word: &Word, in_left: &Verdict, in_right: &Verdict) {
        match (in_left.proved(), in_right.proved()) {
            (Some(false), _) | (_, Some(true)) => self.tally(word),
            (Some(true), Some(false)) => self.counterexample = Some(word.clone()),
            _ => self.undecided.extend(
                in_left
                    .bound()
                    .or(in_right.bound())
                    .map(|bound| (word.clone(), bound)),
            ),
        }
    }

    fn tally(&mut self, word: &Word) {
        self.tallies
            .resize_with(self.tallies.len().max(word.len() + 1), Tally::default);
        let tally = &mut self.tallies[word.len()];
        tally.count += 1;
        if tally.samples.len() < SAMPLES {
            tally.samples.push(word.clone());
        }
    }

    fn conclude(self, if_nothing_found: Verdict) -> Inclusion {
        let undecided = self.undecided.into_iter().next();
        let verdict = match (self.counterexample, &undecided) {
            (Some(word), _) => Verdict::unless(Some(word)),
            (None, Some((word, bound))) => Verdict::unknown(*bound).with_witness(word.clone()),
            (None, None) => if_nothing_found,
        };
        let method = if self.tried_all_words {
            Method::Trying
        } else {
            Method::Listing
        };
        Inclusion {
            verdict,
            method,
            undecided: undecided.map(|(word, _)| word),
            tallies: self.tallies,
        }
    }
}
