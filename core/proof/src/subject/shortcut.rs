//! A grammar of type 0 or 1 with the same words and far fewer sentential forms.

use std::collections::BTreeMap;

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::{Budget, Result};

/// If A → a is the only rule that mentions a, it may as well be applied last. Writing a for A
/// throughout then changes no word, and spares a search the 2ⁿ ways to apply it to some of n A's.
/// `None` if there is no such rule.
pub fn without_stand_ins(grammar: &Grammar, budget: &Budget) -> Result<Option<Grammar>> {
    let mut mentions: BTreeMap<Letter, usize> = BTreeMap::new();
    for rule in grammar.rules() {
        for &letter in rule.left().iter().chain(rule.right()) {
            *mentions.entry(letter).or_default() += 1;
        }
    }
    let mut stands_for = BTreeMap::new();
    for rule in grammar.rules() {
        if let (Some(head), &[terminal @ Letter::Terminal(_)]) = (rule.head(), rule.right())
            && head != grammar.start()
            && mentions[&terminal] == 1
        {
            stands_for.entry(Letter::from(head)).or_insert(terminal);
        }
    }
    if stands_for.is_empty() {
        return Ok(None);
    }
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), budget);
    // The new variables have the numbers of the old.
    builder.lettered(grammar.variables().len());
    let rewritten = |side: &[Letter]| -> Vec<Letter> {
        let letter = |old: &Letter| *stands_for.get(old).unwrap_or(old);
        side.iter().map(letter).collect()
    };
    for rule in grammar.rules() {
        let left = rewritten(rule.left());
        let right = rewritten(rule.right());
        if left != right {
            builder.general_rule(left, right)?;
        }
    }
    builder.build(grammar.start()).map(Some)
}
