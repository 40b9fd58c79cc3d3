//! Grammars in JSON, part by part.

use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Error, Result, Word};
use deltahat_lang::{Object, Value};
use serde_json::Value as Json;

use super::fields::{Fields, symbols};
use super::parts::HasParts;
use crate::formats::rules;

impl HasParts for Grammar {
    fn write(&self, _: &str, budget: &Budget) -> Result<Option<Json>> {
        // The parts name a letter by its spelling alone.
        let is_spelt_as_terminal = |variable| self.alphabet().find(self.name(variable)).is_some();
        if self.variables().any(is_spelt_as_terminal) {
            return Ok(None);
        }
        let mut keys = self.json("G", budget)?;
        if let Some(keys) = keys.as_object_mut() {
            keys.shift_remove("source");
        }
        Ok(Some(keys))
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let rules = fields.list("rules")?.iter().map(sides);
        let rules = rules.collect::<Result<Vec<_>>>()?;
        let variables = fields.symbols("variables")?;
        let start = fields.text("start")?;
        if !variables.contains(&start.into()) {
            return Err(Error::new(format!(
                "the start variable {start} is not in \"variables\""
            )));
        }
        let terminals = fields.alphabet("terminals")?;
        let grammar = rules::grammar(&rules, start, &variables, &terminals, budget)?;
        Ok(Value::new(grammar))
    }
}

fn sides(rule: &Json) -> Result<(Word, Word)> {
    let sides = symbols(&rule[0]).zip(symbols(&rule[1]));
    sides.ok_or_else(|| Error::new("each of \"rules\" must be two lists of names"))
}
