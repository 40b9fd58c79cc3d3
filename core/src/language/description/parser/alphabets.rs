//! Which letters each word variable ranges over, and so the alphabet of the language. Neither
//! depends on the order of the conditions.

use super::state::Parser;
use crate::language::description::syntax::{Cond, Form, Item, lone_word};
use crate::{Alphabet, Class, Result};

/// What the conditions say that one pattern is `in`.
#[derive(Default)]
struct Domains {
    /// The union of the alphabets that are spelled out, as in `{a,b}*`.
    spelled: Option<Alphabet>,
    /// Positions in [`Form::languages`].
    named: Vec<usize>,
}

impl Domains {
    fn of(pattern: &[Item], conditions: &[&Cond], form: &Form) -> Self {
        let mut domains = Self::default();
        for condition in conditions {
            match condition {
                Cond::Over(word, letters) if word == pattern => {
                    let so_far = domains.spelled.unwrap_or_default();
                    domains.spelled = Some(so_far.union(&form.alphabet_of(letters)));
                }
                Cond::Member(word, language) if word == pattern => domains.named.push(*language),
                _ => {}
            }
        }
        domains
    }

    /// Those that give `pattern` its alphabet: the `in` before the bar; or else the alphabets that
    /// it must be over; or else the languages that it must be in.
    fn deciding(pattern: &[Item], form: &Form, head_has_domain: bool) -> Self {
        if head_has_domain {
            let mut in_head = Vec::new();
            form.clauses[0].1.conjuncts(&mut in_head);
            let domains = Self::of(pattern, &in_head, form);
            if domains.spelled.is_some() || domains.named.iter().any(|&at| is_sure(form, at)) {
                return domains;
            }
        }
        let mut domains = Self::of(pattern, &form.required(), form);
        if domains.spelled.is_some() {
            domains.named.clear();
        }
        domains
    }
}

/// Whether a named language is sure of its alphabet. A Turing machine's may be a guess.
fn is_sure(form: &Form, language: usize) -> bool {
    form.languages[language].language.class() != Class::General
}

impl Parser<'_, '_> {
    pub(super) fn settle_alphabets(&mut self) -> Result<()> {
        for index in 0..self.form.words.len() {
            self.budget.tick()?;
            self.range_word(index)?;
        }
        self.range_parts()?;
        let mut alphabet = self.form.alphabet_of_heads();
        // `{ a^n in {a,b}* | … }` says which alphabet it is over.
        for head in &self.form.heads {
            let domains = Domains::deciding(&head.pattern, &self.form, self.head_has_domain);
            alphabet = alphabet.union(&domains.spelled.unwrap_or_default());
        }
        self.form.alphabet = alphabet;
        Ok(())
    }

    fn range_word(&mut self, index: usize) -> Result<()> {
        let word = lone_word(index);
        let mut domains = Domains::deciding(&word, &self.form, self.head_has_domain);
        // If it need be in nothing, as under `or` and `not`, then every `in` counts.
        if domains.spelled.is_none() && domains.named.is_empty() {
            let mut tests = Vec::new();
            for (_, clause) in &self.form.clauses {
                clause.atoms(&mut tests);
            }
            domains = Domains::of(&word, &tests, &self.form);
        }
        let mut alphabet = domains.spelled.unwrap_or_default();
        for language in domains.named {
            let named = &mut self.form.languages[language];
            named.lends_alphabet = true;
            alphabet = alphabet.union(named.language.alphabet());
        }
        self.form.words[index].within = self.best_list(index, &alphabet);
        self.form.words[index].letters = self.intern(alphabet.symbols())?;
        Ok(())
    }

    /// Of the languages that a word must be in, the simplest that can list all its values.
    fn best_list(&self, index: usize, alphabet: &Alphabet) -> Option<usize> {
        let form = &self.form;
        let lists_all = |&at: &usize| {
            let own = form.languages[at].language.alphabet();
            is_sure(form, at) || alphabet.symbols().iter().all(|symbol| own.contains(symbol))
        };
        let named = Domains::of(&lone_word(index), &form.required(), form).named;
        let candidates = named.into_iter().filter(lists_all);
        candidates.min_by_key(|&at| form.languages[at].language.class())
    }

    /// A prefix has the letters of the word that it is a prefix of, which may be a part itself.
    fn range_parts(&mut self) -> Result<()> {
        for _ in 0..self.part_sources.len() {
            for (index, whole) in &self.part_sources {
                self.budget.tick()?;
                let mut letters = self.form.letters_of(whole);
                letters.extend(&self.form.words[*index].letters);
                letters.sort_by_key(|&letter| &self.form.symbols[letter as usize]);
                letters.dedup();
                self.form.words[*index].letters = letters;
            }
        }
        Ok(())
    }
}
