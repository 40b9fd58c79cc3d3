//! Small changes to a word. Some break what a language demands, and some are likely to keep it.

use std::ops::Range;

use deltahat_core::Random;

use super::alike::Groups;
use super::words::{Letters, replaced, runs};
use crate::subject::Node;

/// The most times that a part is repeated.
const MOST_COPIES: usize = 12;
/// The length of a part that is repeated, or left out.
const LONGEST_PART: usize = 4;

struct Editor<'a> {
    /// The words to choose from.
    words: &'a [Letters],
    groups: &'a Groups,
    random: &'a mut Random,
}

/// One of `words`, changed once or twice.
pub fn edited(words: &[Letters], groups: &Groups, random: &mut Random) -> Letters {
    let mut editor = Editor {
        words,
        groups,
        random,
    };
    let parent = editor.word();
    let once = editor.change(parent);
    match editor.random.chance(25) {
        true => editor.change(&once),
        false => once,
    }
}

impl<'a> Editor<'a> {
    /// The shorter of two, or else each generation would be longer than the last.
    fn word(&mut self) -> &'a [Node] {
        let one = self.random.pick(self.words);
        let other = self.random.pick(self.words);
        std::cmp::min_by_key(one, other, |word| word.len())
    }

    fn symbol(&mut self) -> Node {
        self.groups.pick(self.random)
    }

    /// A place between symbols. Machines most often go wrong at the ends.
    fn gap(&mut self, word: &[Node]) -> usize {
        match self.random.below(8) {
            0 => 0,
            1 => word.len(),
            _ => self.random.below(word.len() + 1),
        }
    }

    /// At most `longest` symbols, and one at least if there is one.
    fn part(&mut self, word: &[Node], longest: usize) -> Range<usize> {
        let start = self.gap(word).min(word.len().saturating_sub(1));
        start..word.len().min(start + 1 + self.random.below(longest))
    }

    fn inserted(&mut self, word: &[Node], part: &[Node]) -> Letters {
        let at = self.gap(word);
        replaced(word, at..at, part)
    }

    fn change(&mut self, word: &[Node]) -> Letters {
        let symbol = [self.symbol()];
        let other = self.word();
        match self.random.below(16) {
            0 => replaced(word, self.part(word, 1), &[]),
            1 => replaced(word, self.part(word, LONGEST_PART), &[]),
            2 | 3 => replaced(word, self.part(word, 1), &symbol),
            4 => self.inserted(word, &symbol),
            5 => self.swapped(word),
            6 => [word, other].concat(),
            7 => self.inserted(word, other),
            8 => [&word[..self.gap(word)], &other[self.gap(other)..]].concat(),
            9 => self.rearranged(word),
            10 | 11 => self.pumped(word),
            12 | 13 => self.stretched(word),
            14 => self.mirrored(word),
            _ => self.scattered(word),
        }
    }

    fn swapped(&mut self, word: &[Node]) -> Letters {
        let mut changed = word.to_vec();
        changed[self.part(word, LONGEST_PART)].reverse();
        changed
    }

    /// The same symbols in another order.
    fn rearranged(&mut self, word: &[Node]) -> Letters {
        let mut changed = word.to_vec();
        match self.random.below(3) {
            0 => changed.sort_unstable(),
            1 => {
                for last in 1..changed.len() {
                    changed.swap(last, self.random.below(last + 1));
                }
            }
            _ => {}
        }
        changed.rotate_left(self.gap(word));
        if self.random.chance(30) {
            changed.reverse();
        }
        changed
    }

    /// One part or two, repeated equally often.
    fn pumped(&mut self, word: &[Node]) -> Letters {
        let copies = 2 + self.random.below(MOST_COPIES);
        let later = self.part(word, LONGEST_PART);
        let earlier = self.part(&word[..later.start], LONGEST_PART);
        let once = replaced(word, later.clone(), &word[later].repeat(copies));
        match self.random.chance(75) {
            true => replaced(&once, earlier.clone(), &word[earlier].repeat(copies)),
            false => once,
        }
    }

    /// All its runs or some, each made longer by one amount or by one factor.
    fn stretched(&mut self, word: &[Node]) -> Letters {
        let amount = 1 + self.random.below(MOST_COPIES);
        let multiplies = self.random.chance(40);
        let percent = *self.random.pick(&[50, 100]);
        let mut changed = Letters::new();
        for run in runs(word) {
            let more = match self.random.chance(percent) {
                true if multiplies => run.len() * amount,
                true => amount,
                false => 0,
            };
            changed.extend(std::iter::repeat_n(run[0], run.len() + more));
        }
        changed
    }

    /// New symbols at two places that match, from the ends inwards or in the two halves.
    fn mirrored(&mut self, word: &[Node]) -> Letters {
        let count = 1 + self.random.below(LONGEST_PART);
        let part: Letters = (0..count).map(|_| self.symbol()).collect();
        let front = self.random.below(word.len() / 2 + 1);
        let mut twin = part.clone();
        let mut back = front + word.len().div_ceil(2);
        if self.random.chance(50) {
            twin.reverse();
            back = word.len() - front;
        }
        replaced(&replaced(word, back..back, &twin), front..front, &part)
    }

    /// Two or three new symbols, anywhere.
    fn scattered(&mut self, word: &[Node]) -> Letters {
        let mut changed = word.to_vec();
        for _ in 0..2 + self.random.below(2) {
            let symbol = self.symbol();
            changed = self.inserted(&changed, &[symbol]);
        }
        changed
    }
}
