//! Works out the dotted rules of a grammar, once for all the words that are parsed by it.

use crate::grammar::dotted::{ACCEPTING_DOT, Dot, Dotted, NONE};
use crate::grammar::{Grammar, Letter, analysis};

impl Dotted {
    pub(super) fn of(grammar: &Grammar) -> &Self {
        grammar.dotted.get_or_init(|| Self::new(grammar))
    }

    fn new(grammar: &Grammar) -> Self {
        let useful = analysis::useful_rules(grammar);
        let grows = analysis::grows(grammar, &useful);
        let derives_symbols = |letter: &Letter| match letter {
            Letter::Terminal(_) => true,
            Letter::Variable(variable) => grows[variable.index()],
        };
        // The two dots of S′ → S come first.
        let mut dots = vec![
            Dot {
                rule: NONE,
                offset: 0,
                next: Some(grammar.start.into()),
                end: ACCEPTING_DOT,
            },
            Dot {
                rule: NONE,
                offset: 1,
                next: None,
                end: NONE,
            },
        ];
        let mut openings = vec![Vec::new(); grammar.names.len()];
        for (index, rule) in grammar.rules.iter().enumerate() {
            if !useful[index] {
                continue;
            }
            openings[grammar.head(index).index()].push(dots.len() as u32);
            let right = rule.right();
            let last_dot = (dots.len() + right.len()) as u32;
            // The letters after this place derive only ε.
            let last_solid = right.iter().rposition(derives_symbols).unwrap_or(0);
            for offset in 0..=right.len() {
                dots.push(Dot {
                    rule: index as u32,
                    offset: offset as u32,
                    next: right.get(offset).copied(),
                    end: if offset >= last_solid { last_dot } else { NONE },
                });
            }
        }
        Self {
            dots,
            openings,
            vanishing: vanishing_rules(grammar, &useful),
        }
    }
}

/// For each variable, the rules whose right side is all nullable.
fn vanishing_rules(grammar: &Grammar, useful: &[bool]) -> Vec<Vec<u32>> {
    let found = analysis::nullable(grammar);
    let nullable = analysis::flags(grammar, &found);
    let mut vanishing = vec![Vec::new(); grammar.names.len()];
    // The rule that showed a variable to be nullable goes first. It uses only variables that were
    // found earlier, so following first rules never goes round in a circle.
    for first in &found {
        vanishing[first.variable.index()].push(first.rule as u32);
    }
    let is_nullable = |&letter: &Letter| analysis::flagged(&nullable, letter);
    for (index, rule) in grammar.rules.iter().enumerate() {
        if useful[index] && rule.right().iter().all(is_nullable) {
            let rules = &mut vanishing[grammar.head(index).index()];
            if rules[0] != index as u32 {
                rules.push(index as u32);
            }
        }
    }
    vanishing
}
