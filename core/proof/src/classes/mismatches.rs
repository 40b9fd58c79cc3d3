//! A grammar for the words that are not copies or mirror images, as in the complement of w w.
//!
//! Such a word either has no two halves, which an automaton can see, or its halves differ.

use std::sync::Arc;

use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{
    Cond, Form, Item, Num, Relation, WordTest, WordVariable, lone_word,
};
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result};
use deltahat_design::context_free::{Source, grammar, plan};

use super::machines::{complement, of_form};
use crate::symbolic::{Build, Subject};

/// For the complement of `{ w m w }` or `{ w m w^R }`, where m is ε or shows where the middle is.
pub fn mismatch_grammar(subject: &Subject, budget: &Budget) -> Result<Option<Grammar>> {
    let Build::Complement(inner) = &*subject.build else {
        return Ok(None);
    };
    let Build::Described(description, _) = &*inner.build else {
        return Ok(None);
    };
    let alphabet = subject.alphabet();
    let Some([with_halves, differing]) = halves(description.form()) else {
        return Ok(None);
    };
    let is_wider = alphabet.union(inner.alphabet()) == *alphabet;
    let Some(with_halves) = of_form(with_halves, budget)?.filter(|_| is_wider) else {
        return Ok(None);
    };
    let differing = Arc::new(Description::unwritten(differing, budget)?);
    let source = Source::Union(vec![
        Source::Regular(complement(&with_halves, alphabet, budget)?),
        Source::Described(differing, Vec::new()),
    ]);
    let design = plan(&source, budget).and_then(|plan| grammar(&plan, alphabet, budget));
    Ok(attempt(design)?.map(|design| design.grammar))
}

/// The words x m y that have two halves, and those of them whose halves do not match.
fn halves(form: &Form) -> Option<[Form; 2]> {
    let ([head], [word]) = (&form.heads[..], &form.words[..]) else {
        return None;
    };
    let (first, middle, last) = match &head.pattern[..] {
        [first, last] => (first, &[][..], last),
        [first, Item::Letters(middle), last] => (first, &middle[..], last),
        _ => return None,
    };
    let (
        Item::Variable { reversed, .. },
        Item::Variable {
            reversed: other, ..
        },
    ) = (first, last)
    else {
        return None;
    };
    let is_range = |condition: &&Cond| {
        let has_all = |letters: &[u32]| word.letters.iter().all(|it| letters.contains(it));
        matches!(condition, Cond::Over(own, letters) if *own == lone_word(0) && has_all(letters))
    };
    let shows_middle = middle.iter().any(|letter| !word.letters.contains(letter));
    if !form.conditions(head).iter().all(is_range) || !middle.is_empty() && !shows_middle {
        return None;
    }

    let mut with_halves = form.clone();
    let half = |name| WordVariable {
        letters: word.letters.clone(),
        ..WordVariable::called(name)
    };
    with_halves.words = vec![half("x"), half("y")];
    with_halves.clauses.clear();
    let between = &head.pattern[1..head.pattern.len() - 1];
    with_halves.heads[0].pattern = [&lone_word(0), between, &lone_word(1)].concat();

    let mut differing = with_halves.clone();
    let second = vec![Item::Variable {
        index: 1,
        reversed: reversed != other,
    }];
    let matches = Cond::Words(WordTest::Equals, lone_word(0), second);
    (differing.clauses).push((String::new(), matches.negated_if(true)));
    if middle.is_empty() {
        let length = |index| Num::Length(lone_word(index));
        let are_halves = Cond::Compare(length(0), Relation::EQUAL, length(1));
        differing.clauses.push((String::new(), are_halves));
        with_halves.heads[0].pattern = lone_word(0);
        let is_even = length(0).leaves(0, Num::Constant(2));
        with_halves.clauses.push((String::new(), is_even));
    }
    Some([with_halves, differing])
}
