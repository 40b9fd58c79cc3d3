//! Plans a quantifier as an automaton of its own, which guesses the value of the variable.
//!
//! To find a substring x of w, that automaton guesses a cut of w into three pieces and tests the
//! middle one. To find a position i, it guesses a cut after i letters; then `w[i]` is the last
//! letter of one piece, and `w[i+1]` the first of the other. Once it has been made deterministic,
//! its state is one more thing to remember about w, and `not` is no harder than for any other test.

use super::linear::Sum;
use super::plan::{Cut, Failure, Planned, Planner, Segment, require};
use super::tracker::Quantity;
use crate::language::description::range::Range;
use crate::language::description::syntax::{
    Binder, Cond, Exists, Item, Mentions, Num, Part, Variable, lone_word,
};

/// A quantifier over at most this many numbers is written out as an `or`.
const MOST_WRITTEN_OUT: i128 = 64;

impl<'f> Planner<'f> {
    pub fn exists(&mut self, exists: &Exists) -> Planned<Cond> {
        if let Some(written_out) = self.write_out(exists)? {
            return Ok(written_out);
        }
        let word = self.only_open_word(exists)?;
        let (_, backwards) = self.subject(&lone_word(word))?;
        let mut search = Planner::new(self.scope.clone());
        let body = match &exists.binder {
            Binder::Word { index, part, of } => {
                search.cut_around(word, *index, *part, of)?;
                exists.body.clone()
            }
            Binder::Number { index, from, to } => {
                search.cut_at(word, *index, from, to)?;
                Cond::All(vec![exists.binder.condition(), exists.body.clone()])
            }
        };
        let test = search.condition(&body)?;
        self.searches.push(search.finish(test));
        let search = self.searches.len() - 1;
        Ok(self.flag(Quantity::Found { search, backwards }, word))
    }

    /// One test for each value, if they are a few known numbers.
    fn write_out(&mut self, exists: &Exists) -> Planned<Option<Cond>> {
        let Binder::Number { index, from, to } = &exists.binder else {
            return Ok(None);
        };
        let from = self.scope.range(from)?.value();
        let to = self.scope.range(to)?.value();
        let Some((from, to)) = from.zip(to) else {
            return Ok(None);
        };
        require(to - from < MOST_WRITTEN_OUT)?;
        let outer = self.scope.numbers[*index];
        let mut tests = Vec::new();
        for value in from.max(0)..=to {
            self.scope.numbers[*index] = Range::point(value);
            tests.push(self.condition(&exists.body)?);
        }
        self.scope.numbers[*index] = outer;
        Ok(Some(Cond::Any(tests)))
    }

    /// The search reads one word, so it can depend on no other variable.
    fn only_open_word(&self, exists: &Exists) -> Planned<usize> {
        let mut open = Cond::Exists(Box::new(exists.clone())).variables();
        open.retain(|&variable| !self.scope.is_known(variable));
        open.dedup();
        match open[..] {
            [Variable::Word(word)] => Ok(word),
            _ => Err(Failure::NotFiniteState),
        }
    }

    /// A piece that no variable names.
    fn unnamed_piece(&mut self) -> usize {
        self.backwards.push(Some(false));
        self.backwards.len() - 1
    }

    fn cut_into(&mut self, cut: Cut) {
        let word = cut.word;
        self.backwards[word] = Some(false);
        for &piece in &cut.pieces {
            self.segments.push(Segment::Piece { word, piece });
        }
        self.cut = Some(cut);
    }

    /// Cuts `word` so that the variable `index` is a part of it.
    fn cut_around(&mut self, word: usize, index: usize, part: Part, of: &[Item]) -> Planned<()> {
        let [
            Item::Variable {
                index: whole,
                reversed,
            },
        ] = *of
        else {
            return Err(Failure::NotFiniteState);
        };
        require(whole == word)?;
        let mut pieces = match part {
            Part::Prefix => vec![index, self.unnamed_piece()],
            Part::Suffix => vec![self.unnamed_piece(), index],
            Part::Substring => vec![self.unnamed_piece(), index, self.unnamed_piece()],
        };
        // A prefix of w^R is a suffix of w, read backwards.
        if reversed {
            pieces.reverse();
        }
        self.backwards[index] = Some(reversed);
        self.cut_into(Cut {
            word,
            pieces,
            position: None,
        });
        Ok(())
    }

    /// Cuts `word` after as many letters as the variable `index` says, which it must have.
    fn cut_at(&mut self, word: usize, index: usize, from: &Num, to: &Num) -> Planned<()> {
        // An outer quantifier may have given the same name a value.
        self.scope.numbers[index] = Range::NATURAL;
        let excess = self.offset(to, &Num::Length(lone_word(word)))?;
        require(excess.is_some_and(|excess| excess <= 0))?;
        let least = self.scope.range(from)?.low.max(0) as i64;
        let pieces = vec![self.unnamed_piece(), self.unnamed_piece()];
        self.cut_into(Cut {
            word,
            pieces,
            position: Some((index, least)),
        });
        Ok(())
    }

    /// `number - base`, if that is a constant.
    fn offset(&self, number: &Num, base: &Num) -> Planned<Option<i64>> {
        let difference = Sum::difference(number, base, &self.scope)?.and_then(Sum::collected);
        Ok(difference
            .filter(|sum| sum.terms.is_empty())
            .map(|sum| sum.constant))
    }

    /// `word[at]` as a constant position in that word, or in a piece of it.
    pub fn fixed_position(&self, word: usize, at: &Num) -> Planned<(usize, i64)> {
        if let Some(at) = self.scope.range(at)?.value() {
            return Ok((word, at as i64));
        }
        // Further back than `|w| - 1`, a short word would be counted from its end.
        if let Some(offset @ (0 | -1)) = self.offset(at, &Num::Length(lone_word(word)))? {
            return Ok((word, offset - 1));
        }
        let cut = self.cut.as_ref().filter(|cut| cut.word == word);
        let cut = cut.ok_or(Failure::NotFiniteState)?;
        let (index, least) = cut.position.ok_or(Failure::NotFiniteState)?;
        match self.offset(at, &Num::Variable(index))? {
            Some(offset @ 1..) => Ok((cut.pieces[1], offset)),
            Some(offset) if least + offset >= 0 => Ok((cut.pieces[0], offset - 1)),
            _ => Err(Failure::NotFiniteState),
        }
    }
}
