//! The edits of a grammar: a rule goes, one of its symbols changes, or a short rule is added.

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::{Alphabet, Budget, Result, Word};

use super::edit::{Edit, Editable, Sides, variations};

impl Editable for Grammar {
    const MOST_EDITS: usize = 2;
    const MOST_TRIES: usize = 3_000;

    fn size(&self) -> usize {
        let sizes = self.rules().iter().map(|rule| 1 + rule.right().len());
        sizes.sum()
    }

    fn widen(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
        let variables = builder.include(self)?;
        builder.build(variables[self.start().index()])
    }

    fn neighbours(&self, _: &Word, budget: &Budget) -> Result<Vec<(Edit, Self)>> {
        let variables = self.variables().map(Letter::from);
        let terminals = self.alphabet().ids().map(Letter::from);
        let letters: Vec<Letter> = variables.chain(terminals).collect();
        let rules: Vec<Sides> = self
            .rules()
            .iter()
            .map(|rule| (rule.left().to_vec(), rule.right().to_vec()))
            .collect();

        let mut changes: Vec<(Option<&Sides>, Option<Sides>)> = Vec::new();
        changes.extend(rules.iter().map(|rule| (Some(rule), None)));
        for head in self.variables().map(Letter::from) {
            let singles = letters.iter().map(|letter| vec![*letter]);
            for right in [vec![], vec![head, head]].into_iter().chain(singles) {
                changes.push((None, Some((vec![head], right))));
            }
        }
        for rule in &rules {
            for right in variations(&rule.1, &letters) {
                changes.push((Some(rule), Some((rule.0.clone(), right))));
            }
        }
        // A forgotten case is often much like one that is there.
        for rule in &rules {
            for right in variations(&rule.1, &letters) {
                changes.push((None, Some((rule.0.clone(), right))));
            }
        }
        changes.retain(|(_, new)| new.as_ref().is_none_or(|new| !rules.contains(new)));
        changes.truncate(Self::MOST_TRIES);

        let mut found = Vec::new();
        for (old, new) in changes {
            let kept = rules.iter().filter(|rule| Some(*rule) != old);
            let next = with_rules(self, kept.chain(&new), budget)?;
            let old = old.cloned();
            found.push((Edit::Rule { old, new }, next));
        }
        Ok(found)
    }
}

fn with_rules<'r>(
    grammar: &Grammar,
    rules: impl Iterator<Item = &'r Sides>,
    budget: &Budget,
) -> Result<Grammar> {
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), budget);
    for variable in grammar.variables() {
        builder.variable(grammar.name(variable));
    }
    for (left, right) in rules {
        builder.general_rule(left.iter().copied(), right.iter().copied())?;
    }
    builder.build(grammar.start())
}
