//! The operations under which context-free languages are closed, on their grammars. Each fails for
//! a grammar that is not context-free.

use std::collections::BTreeMap;

use super::{Grammar, GrammarBuilder, Letter, VariableId};
use crate::{Alphabet, Budget, Language, Limit, Result, Symbol, Word};

/// A new start variable, whose right sides are made from it and the start variables of `operands`.
fn combine(
    operands: &[&Grammar],
    budget: &Budget,
    right_sides: impl FnOnce(Letter, &[Letter]) -> Vec<Vec<Letter>>,
) -> Result<Grammar> {
    let alphabet = operands.iter().fold(Alphabet::default(), |all, grammar| {
        all.union(grammar.alphabet())
    });
    let mut builder = GrammarBuilder::new(alphabet, budget);
    let mut starts = Vec::new();
    for grammar in operands {
        starts.push(builder.include(&grammar.to_grammar(budget)?)?[grammar.start().index()].into());
    }
    let start = builder.fresh("S0");
    for right in right_sides(start.into(), &starts) {
        builder.rule(start, right)?;
    }
    builder.build(start)
}

/// `S0 → S | S'`, where the variables of the two grammars are kept apart.
pub fn union(one: &Grammar, other: &Grammar, budget: &Budget) -> Result<Grammar> {
    combine(&[one, other], budget, |_, starts| {
        starts.iter().map(|&start| vec![start]).collect()
    })
}

/// `S0 → S S'`, where the variables of the two grammars are kept apart.
pub fn concat(one: &Grammar, other: &Grammar, budget: &Budget) -> Result<Grammar> {
    combine(&[one, other], budget, |_, starts| vec![starts.to_vec()])
}

/// `S0 → S S0 | ε`.
pub fn star(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    combine(&[grammar], budget, |new, old| {
        vec![vec![old[0], new], Vec::new()]
    })
}

/// `S0 → S S0 | S`.
pub fn plus(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    combine(&[grammar], budget, |new, old| {
        vec![vec![old[0], new], vec![old[0]]]
    })
}

/// `S0 → S S … S`.
pub fn power(grammar: &Grammar, times: usize, budget: &Budget) -> Result<Grammar> {
    budget.check(Limit::WordLength, times)?;
    combine(&[grammar], budget, |_, old| vec![vec![old[0]; times]])
}

/// The grammar with each right side backwards.
pub fn reverse(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), budget);
    let grammar = grammar.to_grammar(budget)?;
    for variable in grammar.variables() {
        builder.variable(grammar.name(variable));
    }
    for rule in grammar.rules() {
        builder.general_rule(
            rule.left().iter().copied(),
            rule.right().iter().rev().copied(),
        )?;
    }
    builder.build(grammar.start())
}

/// The grammar with each terminal replaced by its image. One with no image stays.
pub fn homomorphism(
    grammar: &Grammar,
    images: &BTreeMap<Symbol, Word>,
    budget: &Budget,
) -> Result<Grammar> {
    let image = |symbol| {
        images
            .get(symbol)
            .map_or(std::slice::from_ref(symbol), |word| word)
    };
    let alphabet: Alphabet = grammar
        .alphabet()
        .symbols()
        .iter()
        .flat_map(image)
        .cloned()
        .collect();
    replace_terminals(grammar, &alphabet, budget, |symbol, _| {
        Ok(image(symbol)
            .iter()
            .filter_map(|symbol| alphabet.id(symbol))
            .map(Letter::from)
            .collect())
    })
}

/// The grammar with each terminal replaced by the start variable of its own grammar. One with no
/// grammar stays.
pub fn substitute(
    grammar: &Grammar,
    images: &BTreeMap<Symbol, Grammar>,
    budget: &Budget,
) -> Result<Grammar> {
    let symbols = |symbol| {
        images
            .get(symbol)
            .map_or(std::slice::from_ref(symbol), |image| {
                image.alphabet().symbols()
            })
    };
    let alphabet: Alphabet = grammar
        .alphabet()
        .symbols()
        .iter()
        .flat_map(symbols)
        .cloned()
        .collect();
    replace_terminals(grammar, &alphabet, budget, |symbol, builder| {
        Ok(match images.get(symbol) {
            Some(image) => {
                vec![builder.include(&image.to_grammar(budget)?)?[image.start().index()].into()]
            }
            None => alphabet.id(symbol).map(Letter::from).into_iter().collect(),
        })
    })
}

fn replace_terminals<'g>(
    grammar: &'g Grammar,
    alphabet: &Alphabet,
    budget: &Budget,
    mut image: impl FnMut(&'g Symbol, &mut GrammarBuilder) -> Result<Vec<Letter>>,
) -> Result<Grammar> {
    let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
    // Added first, the variables keep their ids.
    let variables: Vec<VariableId> = grammar
        .variables()
        .map(|variable| builder.fresh(grammar.name(variable)))
        .collect();
    let images = grammar
        .alphabet()
        .symbols()
        .iter()
        .map(|symbol| image(symbol, &mut builder))
        .collect::<Result<Vec<_>>>()?;
    for rule in grammar.to_grammar(budget)?.rules() {
        let mut right = Vec::new();
        for letter in rule.right() {
            right.extend_from_slice(
                letter
                    .terminal()
                    .map_or(std::slice::from_ref(letter), |terminal| {
                        &images[terminal.index()]
                    }),
            );
            budget.check(Limit::WordLength, right.len())?;
        }
        builder.general_rule(rule.left().iter().copied(), right)?;
    }
    builder.build(variables[grammar.start().index()])
}
