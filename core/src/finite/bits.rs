//! Sets of small numbers as bits: n is a member if bit n mod 32 of word n div 32 is set.
//!
//! These work on slices, so that many sets can lie end to end in one vector.

const BITS_PER_WORD: usize = u32::BITS as usize;

/// How many words a set of numbers below `len` takes.
pub(super) fn words_for(len: usize) -> usize {
    len.div_ceil(BITS_PER_WORD)
}

#[inline]
pub(super) fn insert(set: &mut [u32], member: usize) {
    set[member / BITS_PER_WORD] |= 1 << (member % BITS_PER_WORD);
}

#[inline]
pub(super) fn contains(set: &[u32], member: usize) -> bool {
    set[member / BITS_PER_WORD] & (1 << (member % BITS_PER_WORD)) != 0
}

/// Adds the members of `more` to `set`.
#[inline]
pub(super) fn insert_all(set: &mut [u32], more: &[u32]) {
    for (word, more) in set.iter_mut().zip(more) {
        *word |= more;
    }
}

#[inline]
pub(super) fn is_subset(small: &[u32], large: &[u32]) -> bool {
    small
        .iter()
        .zip(large)
        .all(|(small, large)| small & !large == 0)
}

/// Whether the sets have a member in common.
#[inline]
pub(super) fn intersect(one: &[u32], other: &[u32]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}

/// The members, in order.
#[inline]
pub(super) fn members(set: &[u32]) -> impl Iterator<Item = usize> {
    set.iter()
        .enumerate()
        .flat_map(|(index, &word)| ones(word).map(move |bit| index * BITS_PER_WORD + bit))
}

/// The positions of the bits that are set, lowest first.
#[inline]
fn ones(word: u32) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(word), |&rest| Some(without_lowest_one(rest)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// Subtracting 1 clears the lowest bit that is set, and changes none above it.
#[inline]
fn without_lowest_one(word: u32) -> u32 {
    word & word.wrapping_sub(1)
}
