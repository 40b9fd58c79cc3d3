//! Draws words from a language, in the way that suits its form.

use std::collections::BTreeSet;

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Alphabet, Budget, Language, Limit, Random, Result, Word};
use deltahat_design::turing::{fitting_word, large_constants};

use super::alike::Groups;
use super::rewriting::derive;
use super::trees::Trees;
use super::words::{LONGEST, Letters, letters, spelled};
use crate::subject::{Form, Recogniser, Rules, Subject};

/// The ticks for each way of drawing words from one language.
const RATION: usize = 200_000;
/// How many words are spelled from the pattern of a description.
const FITTING_WORDS: usize = 150;
/// The largest size of its variables goes through these.
const SIZES: [usize; 5] = [4, 7, 12, 20, 40];
/// The words over one symbol of each group are listed while there are at most this many…
const MOST_LISTED: usize = 1_000;
/// …and, for a grammar, up to this length.
const LONGEST_LISTED: usize = 24;
const MOST_CONSTANTS: usize = 6;

pub struct Drawn {
    pub word: Letters,
    /// Whether it is sure to belong to the language that it was drawn from.
    pub is_member: bool,
}

pub struct Drawing<'a> {
    alphabet: &'a Alphabet,
    groups: &'a Groups,
    /// The numbers that either side mentions, near which it may change its mind.
    constants: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Drawing<'a> {
    pub fn new(
        subjects: &[&Subject],
        alphabet: &'a Alphabet,
        groups: &'a Groups,
        budget: &'a Budget,
    ) -> Self {
        let mut constants = BTreeSet::new();
        let mut waiting = subjects.to_vec();
        while let Some(subject) = waiting.pop() {
            if let Form::Described(description) = &subject.form {
                constants.extend(large_constants(description));
            }
            waiting.extend(subject.parts());
        }
        let constants = constants.range(..LONGEST).rev().take(MOST_CONSTANTS);
        Self {
            alphabet,
            groups,
            constants: constants.copied().collect(),
            budget,
        }
    }

    pub fn words_of(&self, subject: &Subject) -> Result<Vec<Drawn>> {
        let mut members = Vec::new();
        let mut others = Vec::new();
        if let Some(grammar) = subject.context_free(self.budget)? {
            members.extend(self.by_rules(grammar)?);
            members.extend(self.encoded(&self.listed_over_leaders(grammar)?));
        } else {
            others.extend(self.encoded(&self.all_over_leaders()));
        }
        if let Some(grammar) = subject.general_grammar() {
            let mut derived = BTreeSet::new();
            attempt(derive(
                grammar,
                &mut derived,
                &self.budget.rationed(RATION / 2),
            ))?;
            members.extend(self.encoded(&derived));
        }
        if let Form::Described(description) = &subject.form {
            others.extend(self.encoded(&self.by_pattern(description)));
        }
        for part in subject.parts() {
            others.extend(self.words_of(part)?.into_iter().map(|drawn| drawn.word));
        }
        let mut drawn = Vec::new();
        for (words, is_member) in [(members, true), (others, false)] {
            drawn.extend(words.into_iter().map(|word| Drawn { word, is_member }));
        }
        Ok(drawn)
    }

    fn encoded<'w>(&self, words: impl IntoIterator<Item = &'w Word>) -> Vec<Letters> {
        let encode = |word| letters(word, self.alphabet);
        words.into_iter().filter_map(encode).collect()
    }

    fn by_rules(&self, grammar: &Grammar) -> Result<BTreeSet<Letters>> {
        // The operand of a complement may have symbols that the whole lacks.
        let Some(rules) = attempt(Rules::new(grammar, self.alphabet, self.budget))? else {
            return Ok(BTreeSet::new());
        };
        let budget = self.budget.rationed(RATION);
        let mut trees = Trees::new(&rules, &budget);
        attempt(trees.grow(self.groups, &self.constants))?;
        Ok(trees.words)
    }

    fn by_pattern(&self, description: &Description) -> Vec<Word> {
        let mut random = Random::new(4);
        let sizes = SIZES.iter().cycle().take(FITTING_WORDS);
        sizes
            .filter_map(|&size| fitting_word(description, size, &self.constants, &mut random))
            .collect()
    }

    /// One symbol of each group, if that is fewer than all or is one alone.
    fn leaders(&self) -> Option<Alphabet> {
        let leaders = spelled(&self.groups.leaders(), self.alphabet);
        let reaches_further = leaders.len() < self.alphabet.len() || leaders.len() == 1;
        reaches_further.then(|| leaders.iter().cloned().collect())
    }

    fn all_over_leaders(&self) -> Vec<Word> {
        let leaders = self.leaders().into_iter();
        let words = leaders.flat_map(|leaders| leaders.words(Recogniser::LONGEST));
        words.take(MOST_LISTED).collect()
    }

    /// The first words of `grammar` that have no other symbols.
    fn listed_over_leaders(&self, grammar: &Grammar) -> Result<Vec<Word>> {
        let Some(leaders) = self.leaders() else {
            return Ok(Vec::new());
        };
        let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), self.budget);
        // The new variables have the numbers of the old.
        builder.lettered(grammar.variables().len());
        let is_kept = |letter: &Letter| {
            let terminal = letter.terminal();
            terminal.is_none_or(|id| leaders.contains(grammar.alphabet().symbol(id)))
        };
        for rule in grammar.rules() {
            if rule.right().iter().all(is_kept) {
                builder.general_rule(rule.left().to_vec(), rule.right().to_vec())?;
            }
        }
        let plain = builder.build(grammar.start())?;
        let budget = self.budget.rationed(RATION);
        let budget = budget.narrowed(Limit::Words, MOST_LISTED);
        let mut words = Vec::new();
        for length in 1..=LONGEST_LISTED {
            match attempt(plain.words(length, &budget))? {
                Some(more) => words = more,
                None => break,
            }
        }
        Ok(words)
    }
}
