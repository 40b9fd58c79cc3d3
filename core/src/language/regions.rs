//! The four regions into which two languages divide the words over their alphabets.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::listing::{Listing, longest_word};
use super::{Combination, WordSet, compare, inclusion};
use crate::finite::{self, Operation};
use crate::{Answer, Budget, Class, Language, Recorder, Result, Verdict, Word};

const SAMPLES: usize = 4;
/// How far beyond a region's first word its samples are looked for.
const SAMPLE_REACH: usize = 12;

/// One region of a Venn diagram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Region {
    /// Whether it is empty.
    pub is_empty: Verdict,
    /// Its first few words.
    pub samples: Vec<Word>,
}

/// The words in the left language only, in both, in the right only, and in neither. Each verdict
/// is exact if both languages are regular, and may otherwise be bounded as in [`inclusion`].
pub fn regions(
    left: &Arc<dyn Language>,
    right: &Arc<dyn Language>,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<[Region; 4]> {
    let is_regular = left.class() == Class::Regular && right.class() == Class::Regular;
    let combine = |operation,
                   one: &Arc<dyn Language>,
                   other: &Arc<dyn Language>|
     -> Result<Arc<dyn Language>> {
        if !is_regular {
            return Ok(Arc::new(Combination::boolean(
                operation,
                one.clone(),
                other.clone(),
            )));
        }
        Ok(Arc::new(finite::product(
            &one.to_dfa(budget)?,
            &other.to_dfa(budget)?,
            operation,
            budget,
            &mut Recorder::off(),
        )?))
    };
    let both = combine(Operation::Intersection, left, right)?;
    let either = combine(Operation::Union, left, right)?;
    let neither: Arc<dyn Language> = match is_regular {
        true => Arc::new(finite::complement(&either.to_dfa(budget)?, budget)?),
        false => Arc::new(Combination::complement(
            either.clone(),
            either.alphabet().clone(),
        )),
    };
    let nothing = WordSet::default();
    let emptiness = |region: &Arc<dyn Language>| {
        Ok(inclusion(region.as_ref(), &nothing, upto, budget)?.verdict)
    };
    let comparison = compare(left.as_ref(), right.as_ref(), upto, budget)?;
    let region =
        |language: &Arc<dyn Language>, is_empty| sampled(language.as_ref(), is_empty, budget);
    Ok([
        region(
            &combine(Operation::Difference, left, right)?,
            comparison.left_in_right.verdict,
        )?,
        region(&both, emptiness(&both)?)?,
        region(
            &combine(Operation::Difference, right, left)?,
            comparison.right_in_left.verdict,
        )?,
        region(&neither, emptiness(&neither)?)?,
    ])
}

fn sampled(language: &dyn Language, is_empty: Verdict, budget: &Budget) -> Result<Region> {
    let Some(first) = is_empty
        .witness()
        .filter(|_| is_empty.answer() == Answer::No)
    else {
        return Ok(Region {
            is_empty,
            samples: Vec::new(),
        });
    };
    let found = list_first(
        language,
        first.len()..=first.len() + SAMPLE_REACH,
        SAMPLES,
        budget,
    )?;
    Ok(Region {
        samples: if found.is_empty() {
            vec![first.clone()]
        } else {
            found
        },
        is_empty,
    })
}

/// The first `count` words, or as many as a short search finds; and whether they are known to be
/// all.
pub fn first_words(
    language: &dyn Language,
    count: usize,
    budget: &Budget,
) -> Result<(Vec<Word>, bool)> {
    if let Some(longest) = longest_word(language, budget)?
        && let Some(words) = Listing::new(language).cheaply(longest, budget)?
    {
        return Ok((
            words[..count.min(words.len())].to_vec(),
            words.len() <= count,
        ));
    }
    Ok((
        list_first(language, 0..=2 * SAMPLE_REACH, count, budget)?,
        false,
    ))
}

fn list_first(
    language: &dyn Language,
    lengths: RangeInclusive<usize>,
    count: usize,
    budget: &Budget,
) -> Result<Vec<Word>> {
    let mut listing = Listing::new(language);
    let mut found = Vec::new();
    for length in lengths {
        let Some(words) = listing.cheaply(length, budget)? else {
            break;
        };
        found = words[..count.min(words.len())].to_vec();
        if found.len() == count {
            break;
        }
    }
    Ok(found)
}
