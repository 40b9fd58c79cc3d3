use std::sync::Arc;

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::language::Description;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;
use deltahat_core::turing::Tm;
use deltahat_core::{Budget, Language, Random, SymbolId, Word};
use deltahat_proof::checking::{Comparison, Subject, compare};

/// A subject, and the language itself to test words on.
pub struct Side {
    pub subject: Subject,
    pub language: Arc<dyn Language>,
    pub text: String,
}

impl Side {
    pub fn new(subject: Subject, language: Arc<dyn Language>, text: impl ToString) -> Self {
        Self {
            subject,
            language,
            text: text.to_string(),
        }
    }

    pub fn has(&self, word: &Word) -> bool {
        let verdict = self.language.contains(word, &Budget::default());
        verdict.unwrap().proved().unwrap()
    }
}

pub fn parsed(text: &str) -> Grammar {
    Grammar::parse(text, &Budget::default()).unwrap().value
}

pub fn of_grammar(grammar: Grammar) -> Side {
    let grammar = Arc::new(grammar);
    Side::new(Subject::grammar(grammar.clone()), grammar.clone(), grammar)
}

pub fn grammar(text: &str) -> Side {
    of_grammar(parsed(text))
}

pub fn of_pda(pda: Pda) -> Side {
    let pda = Arc::new(pda);
    Side::new(Subject::pda(pda.clone()), pda.clone(), pda)
}

pub fn described(text: &str) -> Side {
    let budget = Budget::default();
    let named = |span: std::ops::Range<usize>| {
        let regex = Regex::parse(text[span].trim_matches('/'), &budget)?.value;
        Ok(Arc::new(regex) as Arc<dyn Language>)
    };
    let description = Arc::new(Description::parse_with(text, named, &budget).unwrap().value);
    Side::new(Subject::described(description.clone()), description, text)
}

pub fn regex(text: &str) -> Side {
    let regex = Arc::new(Regex::parse(text, &Budget::default()).unwrap().value);
    Side::new(Subject::other(regex.clone()), regex, text)
}

pub fn machine(text: &str) -> Side {
    let machine = Arc::new(Tm::parse(text, &Budget::default()).unwrap().value);
    Side::new(Subject::machine(machine.clone()), machine, text)
}

pub fn compared(left: &Side, right: &Side) -> Comparison {
    compare(&left.subject, &right.subject, None, &Budget::default()).unwrap()
}

/// `grammar` with one symbol of one rule left out, added or changed, or without one rule.
pub fn mutant(grammar: &Grammar, random: &mut Random) -> Grammar {
    let budget = Budget::default();
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), &budget);
    let mut letters: Vec<Letter> = Vec::new();
    for variable in grammar.variables() {
        letters.push(builder.variable(grammar.name(variable)).into());
    }
    letters.extend((0..grammar.alphabet().len()).map(|at| Letter::from(SymbolId::new(at))));
    let changed = random.below(grammar.rules().len());
    for (index, rule) in grammar.rules().iter().enumerate() {
        let mut right = rule.right().to_vec();
        if index == changed {
            let at = random.below(right.len());
            match random.below(4) {
                0 => continue,
                1 if !right.is_empty() => drop(right.remove(at)),
                2 if !right.is_empty() => right[at] = *random.pick(&letters),
                _ => right.insert(random.below(right.len() + 1), *random.pick(&letters)),
            }
        }
        builder.general_rule(rule.left().to_vec(), right).unwrap();
    }
    builder.build(grammar.start()).unwrap()
}
