//! Grammars in the rule files of other tools.

pub mod backus;
mod backus_text;
#[cfg(test)]
mod tests;
pub mod yacc;
mod yacc_tokens;

use std::collections::{HashMap, HashSet};

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use deltahat_core::{Alphabet, Budget, Result};

#[derive(Clone, Debug, PartialEq)]
enum Item {
    Terminal(String),
    Variable(String),
}

/// A variable, and one of its alternatives.
type Rule = (String, Vec<Item>);

/// The grammar of `rules`. A variable that is spelled like a terminal gains a prime.
fn grammar(start: &str, rules: &[Rule], declared: &[String], budget: &Budget) -> Result<Grammar> {
    let mut terminals: Vec<&str> = declared.iter().map(String::as_str).collect();
    let mut names: Vec<&str> = vec![start];
    names.extend(rules.iter().map(|(head, _)| head.as_str()));
    for item in rules.iter().flat_map(|(_, right)| right) {
        match item {
            Item::Terminal(name) => terminals.push(name),
            Item::Variable(name) => names.push(name),
        }
    }
    let terminals: Alphabet = terminals.into_iter().collect();
    let mut builder = GrammarBuilder::new(terminals.clone(), budget);
    let mut variables: HashMap<&str, VariableId> = HashMap::new();
    for name in distinct(names) {
        budget.tick()?;
        let variable = match terminals.find(name) {
            Some(_) => builder.fresh(name),
            None => builder.variable(name),
        };
        variables.insert(name, variable);
    }
    let letter = |item: &Item| match item {
        Item::Terminal(name) => terminals.find(name).map(Letter::from),
        Item::Variable(name) => Some(variables[name.as_str()].into()),
    };
    for (head, right) in rules {
        builder.rule(variables[head.as_str()], right.iter().filter_map(letter))?;
    }
    builder.build(variables[start])
}

/// Each name once, in their order.
fn distinct<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    let names = names.into_iter();
    names.filter(|name| seen.insert(*name)).collect()
}

/// The first few names for a warning, if there are any.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    const MOST: usize = 8;
    let mut names = distinct(names);
    if names.len() > MOST {
        names.truncate(MOST);
        names.push("…");
    }
    (!names.is_empty()).then(|| names.join(", "))
}
