//! The two lemmas, and a word split as one of them says.

use std::ops::Range;
use std::sync::Arc;

use crate::{Budget, Limit, Result, Symbol, Word};

/// Which pumping lemma is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lemma {
    /// A word is xyz, with |xy| ≤ n and y not empty.
    Regular,
    /// A word is uvwxy, with |vwx| ≤ n and vx not empty.
    ContextFree,
}

/// A word cut into the three or five parts of a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    pub(super) lemma: Lemma,
    pub(super) word: Arc<Word>,
    /// Where v and x start and end. Under the regular lemma v is y, and x is empty.
    pub(super) cuts: [usize; 4],
}

impl Split {
    /// The lemma that it is for.
    pub fn lemma(&self) -> Lemma {
        self.lemma
    }

    /// The whole word.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// The positions of x, y, z, or of u, v, w, x, y. Every second part is pumped.
    pub fn spans(&self) -> Vec<Range<usize>> {
        let [a, b, c, d] = self.cuts;
        let len = self.word.len();
        match self.lemma {
            Lemma::Regular => vec![0..a, a..b, b..len],
            Lemma::ContextFree => vec![0..a, a..b, b..c, c..d, d..len],
        }
    }

    /// The words at its [`spans`](Self::spans).
    pub fn parts(&self) -> Vec<Word> {
        self.spans()
            .into_iter()
            .map(|span| Word::from(&self.word[span]))
            .collect()
    }

    /// xyⁱz or uvⁱwxⁱy, for i = `times`.
    pub fn pumped(&self, times: usize, budget: &Budget) -> Result<Word> {
        let [a, b, c, d] = self.cuts;
        let len = (b - a + d - c)
            .saturating_mul(times)
            .saturating_add(self.word.len());
        budget.check(Limit::WordLength, len)?;
        budget.reserve(len.saturating_mul(size_of::<Symbol>()))?;
        let part = |(index, span): (usize, Range<usize>)| {
            let len = span.len() * if index % 2 == 1 { times } else { 1 };
            self.word[span].iter().cycle().take(len).cloned()
        };
        Ok(self
            .spans()
            .into_iter()
            .enumerate()
            .flat_map(part)
            .collect())
    }
}
