//! Grammars to test with, and their words and trees by brute force.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::grammar::{Derivation, Grammar, Letter, random_grammar};
use deltahat_core::{Alphabet, Budget, Random, SymbolId, Word};

/// Counts stop here, so that infinitely many trees are just many.
pub const MANY: usize = 12;

pub fn grammar(body: &str) -> Grammar {
    Grammar::parse(body, &Budget::default()).unwrap().value
}

/// Awkward grammars, and then `count` random ones.
pub fn samples(count: u64) -> impl Iterator<Item = Grammar> {
    let awkward = [
        "S -> S",
        "start S",
        "S -> ε",
        "S -> SS | ε",
        "S -> S | a",
        "S -> A; A -> B; B -> S | b | ε",
        "S -> ASb | a; A -> ε",
        "S -> aSAB | b; A -> ε | B; B -> ε",
        "S -> AAAAAAAAAAb; A -> a | ε",
        "S -> Sa | S' | S0 D1; S' -> Z1 b b; Z1 -> X_a a | ε; X_a -> b; S0 -> S; D1 -> ab",
        "<s> -> <s>a | <s'>b | ε; <s'> -> a<s>",
    ];
    let random = |seed: u64| {
        let variables = 1 + seed as usize % 4;
        random_grammar(
            variables,
            &Alphabet::of_chars("ab"),
            &mut Random::new(seed),
            &Budget::default(),
        )
        .unwrap()
    };
    awkward
        .into_iter()
        .map(grammar)
        .chain((0..count).map(random))
}

/// The number of trees of each word up to `max_len`: the least solution of the rules as equations.
pub fn tree_counts(grammar: &Grammar, max_len: usize) -> BTreeMap<Word, usize> {
    let mut known = vec![BTreeMap::<Vec<SymbolId>, usize>::new(); grammar.variables().len()];
    loop {
        let mut changed = false;
        for head in grammar.variables().rev() {
            let mut total = BTreeMap::new();
            for rule in grammar.rules_of(head) {
                let mut partial = vec![(Vec::new(), 1)];
                for letter in rule.right() {
                    let endings = match letter {
                        Letter::Terminal(terminal) => &BTreeMap::from([(vec![*terminal], 1)]),
                        Letter::Variable(variable) => &known[variable.index()],
                    };
                    let joined =
                        partial
                            .iter()
                            .flat_map(|(start, ways): &(Vec<SymbolId>, usize)| {
                                let fitting = endings
                                    .iter()
                                    .filter(|(end, _)| start.len() + end.len() <= max_len);
                                fitting.map(move |(end, more)| {
                                    ([&start[..], end].concat(), (ways * more).min(MANY))
                                })
                            });
                    partial = joined.collect();
                }
                for (word, ways) in partial {
                    let count = total.entry(word).or_insert(0);
                    *count = MANY.min(*count + ways);
                }
            }
            changed |= total != known[head.index()];
            known[head.index()] = total;
        }
        if !changed {
            let start = &known[grammar.start().index()];
            return start
                .iter()
                .map(|(word, &count)| (grammar.alphabet().decode(word), count))
                .collect();
        }
    }
}

pub fn words(grammar: &Grammar, max_len: usize) -> Vec<Word> {
    tree_counts(grammar, max_len).into_keys().collect()
}

/// The words reached by rewriting in every way, through forms of at most `max_len` symbols.
pub fn rewritten_words(grammar: &Grammar, max_len: usize) -> BTreeSet<Word> {
    let mut pending = vec![vec![Letter::from(grammar.start())]];
    let mut seen = BTreeSet::new();
    while let Some(form) = pending.pop() {
        if form.len() > max_len || !seen.insert(form.clone()) {
            continue;
        }
        for rule in grammar.rules() {
            let places = (0..form.len()).filter(|&at| form[at..].starts_with(rule.left()));
            pending.extend(
                places.map(|at| {
                    [&form[..at], rule.right(), &form[at + rule.left().len()..]].concat()
                }),
            );
        }
    }
    seen.iter()
        .filter_map(|form| as_word(grammar, form))
        .collect()
}

fn as_word(grammar: &Grammar, form: &[Letter]) -> Option<Word> {
    form.iter()
        .map(|letter| Some(grammar.alphabet().symbol(letter.terminal()?).clone()))
        .collect()
}

/// Checks every step, and that `placed` holds of what stands before and after it. Gives the word
/// derived.
pub fn replay(
    grammar: &Grammar,
    derivation: &Derivation,
    placed: impl Fn(&[Letter], &[Letter]) -> bool,
) -> Word {
    let mut form = vec![Letter::from(grammar.start())];
    for (step, next) in derivation.steps().iter().zip(derivation.forms(grammar)) {
        let rule = &grammar.rules()[step.rule];
        let before = &form[..step.at];
        let after = form[step.at..].strip_prefix(rule.left()).unwrap();
        assert!(placed(before, after), "{grammar}");
        assert_eq!(next, [before, rule.right(), after].concat());
        form = next;
    }
    as_word(grammar, &form).unwrap()
}
