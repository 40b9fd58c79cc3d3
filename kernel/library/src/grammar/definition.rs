//! The `grammar` block, and a grammar as a value.

use std::sync::Arc;

use deltahat_core::grammar::{Grammar, Letter, random_grammar};
use deltahat_core::{Budget, Class, Language, Random, Result};
use deltahat_doc::Doc;
use deltahat_lang::types::{ACount, ASeed};
use deltahat_lang::{
    Arg, Builtin, Call, Definition, Kind, Object, Topic, Value, block_source, options, typed,
};
use serde_json::{Value as Json, json};

use super::{kinds, view};
use crate::Core;
use crate::parameters::{AGrammar, RandomAlphabet};

pub const TOPIC: Topic = Topic {
    title: "Grammars",
    blocks: &[&kinds::GRAMMAR],
    builtins: &[
        Builtin {
            name: "size",
            summary: "The number of rules of a grammar; each alternative is one.",
            example: "grammar G { S -> aSb | ε }\nsize(G)",
            run: &typed(["G"], size),
        },
        Builtin {
            name: "chomsky_type",
            summary: "The highest Chomsky type, 0 to 3, that the rules have. The language may \
                      have a higher one.",
            example: "grammar G { S -> aSb | ε }\nchomsky_type(G)",
            run: &typed(["G"], chomsky_type),
        },
        Builtin {
            name: "random_grammar",
            summary: "A random context-free grammar to practise on. It may have ε-rules, unit \
                      rules and useless variables.",
            example: "random_grammar(3, seed=7)",
            run: &typed(["variables"], random),
        },
    ],
};

pub(super) fn read_grammar(definition: &Definition) -> Result<Value> {
    let (parsed, helpers) = Grammar::parse_with_helpers(definition.body, definition.budget())?;
    let grammar = definition.accept(parsed);
    if !helpers.is_empty() {
        definition.note(crate::grammar::view::helper_meanings(&helpers));
    }
    Ok(Value::new(grammar))
}

fn size(_: &Call, grammar: Arg<AGrammar>) -> Result<Value> {
    Ok(grammar.rules().len().into())
}

fn chomsky_type(call: &Call, grammar: Arg<AGrammar>) -> Result<Value> {
    call.note(view::type_reason(&grammar));
    Ok(usize::from(grammar.chomsky_type()).into())
}

options! {
    struct Seed {
        /// the same seed gives the same grammar; 1 by default
        seed: ASeed,
    }
}

fn random(
    call: &Call,
    variables: Arg<ACount>,
    terminals: RandomAlphabet,
    options: Seed,
) -> Result<Value> {
    let mut random = Random::new(options.seed.or(1) as u64);
    let grammar = random_grammar(
        *variables,
        &terminals.alphabet(),
        &mut random,
        call.budget(),
    )?;
    Ok(Value::new(grammar))
}

impl Object<Core> for Grammar {
    fn kind(&self) -> &'static Kind {
        &kinds::GRAMMAR
    }

    fn noun(&self) -> &'static str {
        match self.class() {
            Class::Regular => self.kind().noun,
            Class::ContextFree => "a grammar that is not left- or right-linear",
            _ => "a grammar that is not context-free",
        }
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::definition(self, name))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(&kinds::GRAMMAR, name, self, budget).map(Some)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        // Rules are lists of names, so a variable that is spelled like a terminal gains primes
        // there.
        let mut names: Vec<String> = self
            .variables()
            .map(|variable| self.name(variable).to_owned())
            .collect();
        for index in 0..names.len() {
            let mut name = names[index].clone();
            while self.alphabet().find(&name).is_some()
                || (name != names[index] && names.contains(&name))
            {
                name.push('\'');
            }
            names[index] = name;
        }
        let spell = |letter: &Letter| {
            letter
                .variable()
                .map_or(self.name(*letter), |variable| &names[variable.index()])
        };
        let side = |letters: &[Letter]| letters.iter().map(spell).collect::<Json>();
        let rules = self.rules().iter().map(|rule| {
            budget
                .tick()
                .map(|()| json!([side(rule.left()), side(rule.right())]))
        });
        let terminals = self
            .alphabet()
            .symbols()
            .iter()
            .map(|symbol| symbol.as_str());
        Ok(json!({
            "kind": "grammar",
            "source": block_source(&kinds::GRAMMAR, name, self, budget)?,
            "start": names[self.start().index()],
            "variables": names,
            "terminals": terminals.collect::<Json>(),
            "rules": rules.collect::<Result<Json>>()?,
            "type": self.chomsky_type(),
        }))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }
}
