//! Answers whether words belong to one side, for as long as that stays cheap.

use deltahat_core::finite::Dfa;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Alphabet, Budget, Language, Result};

use super::words::spelled;
use crate::subject::{Form, Node, Recogniser, Rules, Subject};

/// The ticks for one stage of a probe. Those of a search for a derivation take the longest.
const ALLOWANCE: usize = 200_000;
const DERIVATION_ALLOWANCE: usize = 60_000;
/// One word may take this share of them.
const SHARES: usize = 4;
/// What a question costs before its first tick.
const TICKS_PER_QUESTION: usize = 10;
/// So many steps of a recogniser take as long as a tick elsewhere.
const STEPS_PER_TICK: usize = 32;

pub struct Judge<'a> {
    language: &'a dyn Language,
    alphabet: &'a Alphabet,
    dfa: Option<&'a Dfa>,
    recogniser: Option<Recogniser>,
    allowance: usize,
    left: usize,
    is_quick: bool,
}

impl<'a> Judge<'a> {
    pub fn new(subject: &'a Subject, alphabet: &'a Alphabet, budget: &Budget) -> Result<Self> {
        let dfa = subject.dfa(budget)?;
        let mut recogniser = None;
        if dfa.is_none()
            && let Some(grammar) = subject.context_free(budget)?
        {
            recogniser = Some(Recogniser::new(&Rules::new(grammar, alphabet, budget)?));
        }
        let allowance = match subject.general_grammar() {
            Some(_) => DERIVATION_ALLOWANCE,
            None => ALLOWANCE,
        };
        let is_described = matches!(subject.form, Form::Described(_));
        Ok(Self {
            language: subject.quickest(budget)?,
            alphabet,
            is_quick: dfa.is_some() || recogniser.is_some() || is_described,
            dfa,
            recogniser,
            allowance,
            left: allowance,
        })
    }

    pub fn has_grammar(&self) -> bool {
        self.dfa.is_some() || self.recogniser.is_some()
    }

    /// Whether it answers without a search among runs or derivations.
    pub fn is_quick(&self) -> bool {
        self.is_quick
    }

    pub fn can_answer(&self) -> bool {
        self.left > 0
    }

    /// Gives it its allowance for another stage.
    pub fn refill(&mut self) {
        self.left = self.allowance;
    }

    /// `None` if that could not be settled.
    pub fn accepts(&mut self, word: &[Node], budget: &Budget) -> Result<Option<bool>> {
        budget.tick()?;
        let mut spent = TICKS_PER_QUESTION;
        let answer = if let Some(dfa) = self.dfa {
            Some(dfa.accepts(&spelled(word, self.alphabet)))
        } else if let Some(recogniser) = &mut self.recogniser
            && word.len() <= Recogniser::LONGEST
        {
            let accepts = recogniser.accepts(word);
            spent += recogniser.steps / STEPS_PER_TICK;
            Some(accepts)
        } else if self.can_answer() {
            let budget = budget.rationed(self.allowance / SHARES);
            let verdict = self
                .language
                .contains(&spelled(word, self.alphabet), &budget);
            spent += budget.spent();
            attempt(verdict)?.and_then(|verdict| verdict.proved())
        } else {
            None
        };
        self.left = self.left.saturating_sub(spent);
        Ok(answer)
    }
}
