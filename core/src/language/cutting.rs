//! Cuts a word into pieces that belong to given languages, as a concatenation or a star needs.
//!
//! It is a search for a path. A node says how many pieces have been cut and where the last one
//! ends, and there is an edge wherever the stretch between two nodes belongs to its language.

use std::collections::HashMap;
use std::sync::Arc;

use crate::{Bound, Budget, Language, Limit, Result, Verdict, Word};

type Operand = Arc<dyn Language>;

/// The pieces that a word must be made of.
pub(super) struct Pieces<'p> {
    first: &'p Operand,
    later: &'p Operand,
    count: usize,
    allows_more: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// Pieces beyond the number that is needed are not counted.
    pieces: usize,
    at: usize,
}

/// What the languages have said of the stretches of one word.
struct Answers<'a> {
    word: &'a Word,
    /// By whether it is the first language that was asked, and the ends of the stretch.
    known: HashMap<(bool, usize, usize), Option<bool>>,
    /// The bound that the first undecided question reached.
    doubt: Option<Bound>,
}

impl<'p> Pieces<'p> {
    pub fn exactly(count: usize, first: &'p Operand, later: &'p Operand) -> Self {
        Self {
            first,
            later,
            count,
            allows_more: false,
        }
    }

    pub fn at_least(count: usize, each: &'p Operand) -> Self {
        Self {
            first: each,
            later: each,
            count,
            allows_more: true,
        }
    }

    /// Whether `word` is made of such pieces, and if that is proved, where they start and end.
    pub fn cut(&self, word: &Word, budget: &Budget) -> Result<(Verdict, Option<Vec<usize>>)> {
        let mut answers = Answers {
            word,
            known: HashMap::new(),
            doubt: None,
        };
        if let Some(cuts) = self.path(&mut answers, false, budget)? {
            return Ok((Verdict::exact(true), Some(cuts)));
        }
        // A no is certain only if it would stand with every undecided piece belonging.
        if let Some(bound) = answers.doubt
            && self.path(&mut answers, true, budget)?.is_some()
        {
            return Ok((Verdict::unknown(bound), None));
        }
        Ok((Verdict::exact(false), None))
    }

    /// A way to cut the word. If it is `hopeful`, an undecided piece counts as belonging.
    fn path(
        &self,
        answers: &mut Answers,
        hopeful: bool,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>> {
        let len = answers.word.len();
        let start = Node { pieces: 0, at: 0 };
        let mut came_from = HashMap::from([(start, None)]);
        let mut pending = vec![start];
        while let Some(node) = pending.pop() {
            if node.pieces == self.count && node.at == len {
                let path = std::iter::successors(Some(node), |node| came_from[node]);
                let mut cuts: Vec<usize> = path.map(|node| node.at).collect();
                cuts.reverse();
                return Ok(Some(cuts));
            }
            if node.pieces == self.count && !self.allows_more {
                continue;
            }
            let pieces = self.count.min(node.pieces + 1);
            let is_last_piece = pieces == self.count && !self.allows_more;
            let least_end = if is_last_piece { len } else { node.at };
            for at in least_end..=len {
                budget.check(Limit::Search, answers.known.len())?;
                let next = Node { pieces, at };
                if !came_from.contains_key(&next)
                    && self.belongs(answers, node, at, budget)?.unwrap_or(hopeful)
                {
                    came_from.insert(next, Some(node));
                    pending.push(next);
                }
            }
        }
        Ok(None)
    }

    /// Whether the piece from `node` to `end` belongs to its language, if that is decided.
    fn belongs(
        &self,
        answers: &mut Answers,
        node: Node,
        end: usize,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let operand = if node.pieces == 0 {
            self.first
        } else {
            self.later
        };
        let key = (Arc::ptr_eq(operand, self.first), node.at, end);
        if let Some(&answer) = answers.known.get(&key) {
            return Ok(answer);
        }
        let verdict = operand.contains(&Word::from(&answers.word[node.at..end]), budget)?;
        answers.doubt = answers.doubt.or(verdict.bound());
        answers.known.insert(key, verdict.proved());
        Ok(verdict.proved())
    }
}
