//! The `grammar` block, and a grammar as a value.

use std::sync::Arc;

use deltahat_core::grammar::{Grammar, Letter};
use deltahat_core::{Budget, Language, Result};
use serde_json::{Value as Json, json};

use crate::lang::Object;
use crate::lang::table::{Notation, Topic};
use crate::view::{self, Doc};

pub const TOPIC: Topic = Topic {
    title: "Grammars",
    notations: &[Notation {
        keyword: "grammar",
        summary: "A grammar of any Chomsky type, by its rules. The first left side is the start variable.",
        example: "grammar G {\n  S -> aSb | A\n  A -> cA | ε\n}",
        read: |definition| Ok(definition.accept(Grammar::parse(definition.body, definition.budget())?).into()),
    }],
    builtins: &[],
};

fn source(grammar: &Grammar, name: &str) -> String {
    format!("grammar {name} {{\n{grammar}}}")
}

impl Object for Grammar {
    fn kind(&self) -> &'static str {
        "grammar"
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::grammar::definition(self, name))
    }

    fn source(&self, name: &str, _: &Budget) -> Result<Option<String>> {
        Ok(Some(source(self, name)))
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        // Rules are lists of names, so a variable that is spelled like a terminal gains primes there.
        let mut names: Vec<String> = self.variables().map(|variable| self.name(variable).to_owned()).collect();
        for index in 0..names.len() {
            let mut name = names[index].clone();
            while self.alphabet().find(&name).is_some() || (name != names[index] && names.contains(&name)) {
                name.push('\'');
            }
            names[index] = name;
        }
        let spell = |letter: &Letter| letter.variable().map_or(self.name(*letter), |variable| &names[variable.index()]);
        let side = |letters: &[Letter]| letters.iter().map(spell).collect::<Json>();
        let rules =
            self.rules().iter().map(|rule| budget.tick().map(|()| json!([side(rule.left()), side(rule.right())])));
        Ok(json!({
            "kind": "grammar",
            "source": source(self, name),
            "start": names[self.start().index()],
            "variables": names,
            "terminals": self.alphabet().symbols().iter().map(|symbol| symbol.as_str()).collect::<Json>(),
            "rules": rules.collect::<Result<Json>>()?,
            "type": self.chomsky_type(),
        }))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }
}
