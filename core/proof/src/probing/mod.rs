//! Looks for a difference between two languages among words too long to try them all.
//!
//! Words are drawn from each side by what it is made of (`drawing`), and put to both (`judge`).
//! Then the members are changed a little (`edits`); a changed word that is a member too, or that
//! takes a Turing machine through a new pair of moves, is changed again. A difference is made as
//! short as it will go (`shrinking`). Every choice is seeded.

mod alike;
mod drawing;
mod edits;
mod judge;
mod moves;
mod rewriting;
mod shrinking;
mod trees;
mod words;

use std::collections::HashSet;

use alike::Groups;
use deltahat_core::{Alphabet, Budget, Random, Result, Word};
use drawing::{Drawing, Drawn};
use edits::edited;
use judge::Judge;
use moves::MovePairs;
use shrinking::shrunk;
pub use words::spread;
use words::{Letters, letters, spelled};

use crate::subject::{Recogniser, Subject};

/// How many changed words are tried. If both sides have grammars, the drawn words do most of the
/// work.
const EDITS: usize = 900;
const EDITS_BESIDE_GRAMMARS: usize = 200;
/// If a side must be run or searched, many changed words of this length tell more than a few long.
const LONGEST_FOR_SLOW_SIDES: usize = 40;

/// What is to be probed.
pub struct Task<'a> {
    pub subjects: [&'a Subject; 2],
    pub alphabet: &'a Alphabet,
    /// For each subject, whether a word that it alone has is looked for.
    pub open: [bool; 2],
    /// Every shorter word has been tried.
    pub shortest_new: usize,
    /// Some members of either.
    pub examples: Vec<Word>,
}

/// The longer words that were tried.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trials {
    /// How many of them are no counterexample.
    pub passed: usize,
    /// The length of the longest of those.
    pub longest: usize,
    /// How many more could not be settled.
    pub unsettled: usize,
    /// The groups of two or more symbols that were mostly tried through their first.
    pub alike: Vec<Alphabet>,
}

/// A word, with the number of the subject that alone has it.
type Difference<W> = Option<(usize, W)>;

/// What was tried, and the difference that it showed, if any.
pub fn probe(task: &Task, budget: &Budget) -> Result<(Trials, Difference<Word>)> {
    let alphabet = task.alphabet;
    let groups = Groups::new(&task.subjects, alphabet, budget)?;
    let judge = |side: usize| Judge::new(task.subjects[side], alphabet, budget);
    let mut probe = Probe {
        task,
        judges: [judge(0)?, judge(1)?],
        moves: task.subjects.map(MovePairs::of),
        seen: HashSet::new(),
        parents: Vec::new(),
        trials: Trials {
            alike: groups.with_several(alphabet),
            ..Trials::default()
        },
        budget,
    };
    let mut difference = probe.try_drawn(&groups)?;
    if difference.is_none() {
        difference = probe.try_edited(&groups)?;
    }
    let Some((side, word)) = difference else {
        return Ok((probe.trials, None));
    };
    probe.judges.iter_mut().for_each(Judge::refill);
    let word = shrunk(word, &mut |shorter| probe.is_only_in(side, shorter))?;
    Ok((probe.trials, Some((side, spelled(&word, alphabet)))))
}

/// At most `most` members of `subject`, in order, from `examples` of it and from words drawn.
pub fn members(
    subject: &Subject,
    examples: &[Word],
    most: usize,
    budget: &Budget,
) -> Result<Vec<Word>> {
    let alphabet = subject.language.alphabet();
    let groups = Groups::new(&[subject], alphabet, budget)?;
    let mut judge = Judge::new(subject, alphabet, budget)?;
    let mut members = examples.to_vec();
    let drawing = Drawing::new(&[subject], alphabet, &groups, budget);
    for Drawn { word, is_member } in drawing.words_of(subject)? {
        if is_member || judge.accepts(&word, budget)? == Some(true) {
            members.push(spelled(&word, alphabet));
        }
    }
    members.sort_unstable();
    members.dedup();
    Ok(spread(&members, most).cloned().collect())
}

struct Probe<'a> {
    task: &'a Task<'a>,
    judges: [Judge<'a>; 2],
    moves: [Option<MovePairs<'a>>; 2],
    seen: HashSet<Letters>,
    /// The words that are worth changing.
    parents: Vec<Letters>,
    trials: Trials,
    budget: &'a Budget,
}

impl Probe<'_> {
    fn try_drawn(&mut self, groups: &Groups) -> Result<Difference<Letters>> {
        let task = self.task;
        let examples = task.examples.iter();
        self.parents = examples
            .filter_map(|word| letters(word, task.alphabet))
            .collect();
        let drawing = Drawing::new(&task.subjects, task.alphabet, groups, self.budget);
        let mut drawn = Vec::new();
        for (side, subject) in task.subjects.iter().enumerate() {
            for Drawn { word, is_member } in drawing.words_of(subject)? {
                drawn.push((word, is_member.then_some(side)));
            }
        }
        // Short words cost least, and a known member needs only one question.
        drawn.sort_by_key(|(word, owner)| (word.len(), owner.is_none()));
        for (word, owner) in drawn {
            if word.len() < task.shortest_new {
                self.parents.extend(owner.map(|_| word));
            } else if let Some(side) = self.try_word(&word, owner)? {
                return Ok(Some((side, word)));
            }
        }
        Ok(None)
    }

    fn try_edited(&mut self, groups: &Groups) -> Result<Difference<Letters>> {
        self.judges.iter_mut().for_each(Judge::refill);
        let rounds = match self.judges.iter().all(Judge::has_grammar) {
            true => EDITS_BESIDE_GRAMMARS,
            false => EDITS,
        };
        let longest = match self.judges.iter().all(Judge::is_quick) {
            true => Recogniser::LONGEST,
            false => LONGEST_FOR_SLOW_SIDES,
        };
        if self.task.alphabet.is_empty() {
            return Ok(None);
        }
        self.parents.push(Letters::new());
        let mut random = Random::new(3);
        for _ in 0..rounds {
            self.budget.tick()?;
            let word = edited(&self.parents, groups, &mut random);
            if word.len() <= longest
                && let Some(side) = self.try_word(&word, None)?
            {
                return Ok(Some((side, word)));
            }
        }
        Ok(None)
    }

    /// The number of the subject that alone has `word`, if that is looked for. It is known to be in
    /// subject number `owner`.
    fn try_word(&mut self, word: &Letters, owner: Option<usize>) -> Result<Option<usize>> {
        let unknown_sides = (0..2).filter(|&side| owner != Some(side));
        let can_ask = unknown_sides
            .clone()
            .all(|side| self.judges[side].can_answer());
        if !can_ask || !self.seen.insert(word.clone()) {
            return Ok(None);
        }
        let mut answers = [Some(true); 2];
        for side in unknown_sides {
            answers[side] = self.judges[side].accepts(word, self.budget)?;
        }
        let mut is_doubtful = false;
        for side in (0..2).filter(|&side| self.task.open[side]) {
            match (answers[side], answers[1 - side]) {
                (Some(true), Some(false)) => return Ok(Some(side)),
                (Some(false), _) | (_, Some(true)) => {}
                _ => is_doubtful = true,
            }
        }
        if is_doubtful {
            self.trials.unsettled += 1;
            return Ok(None);
        }
        if word.len() >= self.task.shortest_new {
            self.trials.passed += 1;
            self.trials.longest = self.trials.longest.max(word.len());
        }
        let mut is_parent = answers.contains(&Some(true));
        for moves in self.moves.iter_mut().flatten() {
            is_parent |= moves.finds_new(word, self.task.alphabet, self.budget)?;
        }
        if is_parent {
            self.parents.push(word.clone());
        }
        Ok(None)
    }

    /// `None` once no more can be asked.
    fn is_only_in(&mut self, side: usize, word: &[usize]) -> Result<Option<bool>> {
        if !self.judges.iter().all(Judge::can_answer) {
            return Ok(None);
        }
        // The quicker side is asked first, and often spares the other.
        let first = usize::from(!self.judges[0].is_quick());
        for asked in [first, 1 - first] {
            if self.judges[asked].accepts(word, self.budget)? != Some(asked == side) {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}
