//! Tries each exact method on an inclusion, and believes a counterexample only once it is tested.

use deltahat_core::language::listing::attempt;
use deltahat_core::language::outside_regular;
use deltahat_core::{Alphabet, Budget, Class, Result, Word};

use super::outcome::{Inclusion, Method};
use crate::exact::{Counting, imitates, is_same};
use crate::subject::{Rules, Subject};

/// The ticks allowed for a product with a DFA, for an imitation, and for testing one word.
const PRODUCT_RATION: usize = 500_000;
const IMITATION_RATION: usize = 50_000;
const WITNESS_RATION: usize = 5_000_000;

pub struct Prover<'a> {
    subjects: [&'a Subject; 2],
    alphabet: Alphabet,
    /// It serves both inclusions, so it is tried once, when first needed.
    counting: Option<Counting<'a>>,
    has_tried_counting: bool,
}

impl<'a> Prover<'a> {
    pub fn new(subjects: [&'a Subject; 2], alphabet: Alphabet) -> Self {
        Self {
            subjects,
            alphabet,
            counting: None,
            has_tried_counting: false,
        }
    }

    /// Whether subject number `side` is included in the other, if some method decides that.
    pub fn settle(&mut self, side: usize, budget: &Budget) -> Result<Option<Inclusion>> {
        let Some((counterexample, method)) = self.decide(side, budget)? else {
            return Ok(None);
        };
        if let Some(word) = &counterexample {
            let has = |subject: &Subject| {
                let verdict = subject
                    .language
                    .contains(word, &budget.rationed(WITNESS_RATION));
                attempt(verdict).map(|verdict| verdict?.proved())
            };
            let found = [has(self.subjects[side])?, has(self.subjects[1 - side])?];
            debug_assert!(found[0] != Some(false) && found[1] != Some(true), "{word}");
            if found != [Some(true), Some(false)] {
                return Ok(None);
            }
        }
        Ok(Some(Inclusion::proved(counterexample, method)))
    }

    fn decide(&mut self, side: usize, budget: &Budget) -> Result<Option<(Option<Word>, Method)>> {
        let inner = self.subjects[side];
        let outer = self.subjects[1 - side];
        if is_same(inner, outer) {
            return Ok(Some((None, Method::Sameness)));
        }
        if inner.language.class() == Class::ContextFree
            && let Some(dfa) = outer.dfa(budget)?
            && let Some(grammar) = inner.context_free(budget)?
        {
            let first = outside_regular(grammar.as_ref(), dfa, &budget.rationed(PRODUCT_RATION));
            if let Some(first) = attempt(first)? {
                return Ok(Some((first, Method::Product)));
            }
        }
        if self.is_imitated(inner, outer, budget)? {
            return Ok(Some((None, Method::Imitation)));
        }
        if !std::mem::replace(&mut self.has_tried_counting, true) {
            self.counting = Counting::new(self.subjects, &self.alphabet, budget)?;
        }
        let Some(counting) = &self.counting else {
            return Ok(None);
        };
        let first = attempt(counting.first_only_in(side, budget))?;
        Ok(first.map(|first| (first, Method::Counting(counting.blocks()))))
    }

    fn is_imitated(&self, inner: &Subject, outer: &Subject, budget: &Budget) -> Result<bool> {
        let Some(narrow) = inner.context_free(budget)? else {
            return Ok(false);
        };
        let Some(wide) = outer.context_free(budget)? else {
            return Ok(false);
        };
        let narrow = Rules::new(narrow, &self.alphabet, budget)?;
        let wide = Rules::new(wide, &self.alphabet, budget)?;
        let found = imitates(&wide, &narrow, &budget.rationed(IMITATION_RATION));
        Ok(attempt(found)? == Some(true))
    }
}
