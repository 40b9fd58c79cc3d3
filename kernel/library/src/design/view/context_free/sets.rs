//! Writes the languages that variables and states stand for.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Budget, Result, StateId};
use deltahat_design::context_free::{Meaning, Notation, Paths};
use deltahat_doc::{Text, math, name, set, sub, sup, text};

use crate::design::view::Answer;
use crate::language::view::typeset;
use crate::regex::view::term;

pub fn formula(source: &str) -> Text {
    typeset(source, &[])
}

pub struct Sets<'b> {
    budget: &'b Budget,
    /// The automata that had to be named, because no short expression was found.
    automata: Vec<Arc<Dfa>>,
}

/// The states of these automata are numbers, so that they are not taken for a PDA's.
fn number(state: StateId) -> Text {
    math(state.index().to_string())
}

fn automaton_name(index: usize) -> Text {
    if index == 0 {
        name("D")
    } else {
        text![name("D"), sub((index + 1).to_string())]
    }
}

fn bracketed(text: Text) -> Text {
    text![math("("), text, math(")")]
}

fn operand(expression: &Term) -> Text {
    match expression.kind() {
        TermKind::Union(_) => bracketed(term(expression)),
        _ => term(expression),
    }
}

impl<'b> Sets<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            budget,
            automata: Vec::new(),
        }
    }

    pub fn paths(&mut self, paths: &Paths) -> Result<Text> {
        if let Some(regex) = paths.short_regex(self.budget)? {
            return Ok(operand(regex.term()));
        }
        let index = self
            .automata
            .iter()
            .position(|known| *known == paths.dfa)
            .unwrap_or_else(|| {
                self.automata.push(paths.dfa.clone());
                self.automata.len() - 1
            });
        let ends = set(paths.to.iter().copied().map(number));
        Ok(text![
            automaton_name(index),
            bracketed(text![number(paths.from), math(", "), ends])
        ])
    }

    pub fn meaning(&mut self, meaning: &Meaning) -> Result<Text> {
        Ok(match meaning {
            Meaning::Set(notation) => self.set_builder(notation)?,
            Meaning::Written(source) => formula(source),
            Meaning::Regular(paths) => self.paths(paths)?,
            Meaning::Term(expression) => term(expression),
            Meaning::Named(called) => formula(called),
            Meaning::Derived(variable, grammar) => {
                text!["what ", name(variable), " derives in ", formula(grammar)]
            }
            Meaning::Union(parts) if parts.is_empty() => math("∅"),
            Meaning::Union(parts) => {
                let parts = parts.iter().map(|part| self.meaning(part));
                Text::join(parts.collect::<Result<Vec<_>>>()?, math(" ∪ "))
            }
            Meaning::Concat(parts) => {
                let parts = parts.iter().map(|part| self.factor(part));
                Text::join(parts.collect::<Result<Vec<_>>>()?, math(" · "))
            }
            Meaning::Raised(base, sign) => text![self.factor(base)?, sup(*sign)],
            Meaning::Within(base, paths) => {
                text![self.factor(base)?, math(" ∩ "), self.paths(paths)?]
            }
        })
    }

    /// In brackets, unless it binds tightly.
    fn factor(&mut self, meaning: &Meaning) -> Result<Text> {
        Ok(match meaning {
            Meaning::Term(expression) => operand(expression),
            Meaning::Union(parts) if parts.len() == 1 => self.factor(&parts[0])?,
            Meaning::Union(_) | Meaning::Concat(_) | Meaning::Within(..) | Meaning::Derived(..) => {
                bracketed(self.meaning(meaning)?)
            }
            _ => self.meaning(meaning)?,
        })
    }

    fn set_builder(&mut self, notation: &Notation) -> Result<Text> {
        let mut conditions = Vec::new();
        for (variable, paths) in &notation.members {
            conditions.push(text![math(format!("{variable} ∈ ")), self.paths(paths)?]);
        }
        conditions.extend(
            notation
                .conditions
                .iter()
                .map(|condition| formula(condition)),
        );
        // `{ w ∈ … | … }` is shorter than `{ w | w ∈ …, … }`.
        let is_declared = conditions.len() > 1
            && conditions[0]
                .plain()
                .starts_with(&format!("{} ∈", notation.pattern));
        let pattern = if is_declared {
            conditions.remove(0)
        } else {
            formula(&notation.pattern)
        };
        let bar = if conditions.is_empty() { "" } else { " | " };
        let conditions = Text::join(conditions, math(", "));
        Ok(text![
            math("{ "),
            pattern,
            math(bar),
            conditions,
            math(" }")
        ])
    }

    /// Adds the moves of each automaton that was named.
    pub fn add_legend(self, answer: &mut Answer) {
        if !self.automata.is_empty() {
            answer.idea.push(text![
                " Below, ",
                math("D(p, F)"),
                " is the set of words that take the DFA ",
                name("D"),
                " from state ",
                math("p"),
                " to a state in ",
                math("F"),
                "."
            ]);
        }
        for (index, dfa) in self.automata.iter().enumerate() {
            let row = |state: StateId| {
                let moves = dfa.alphabet().ids().filter_map(|symbol| {
                    Some(text![
                        dfa.alphabet().symbol(symbol),
                        " to ",
                        number(dfa.next(state, symbol)?)
                    ])
                });
                [number(state), Text::join(moves, ", ")]
            };
            let head = format!("State of {}", automaton_name(index).plain());
            answer.meanings([&head, "Moves"], dfa.states().ids().map(row));
        }
    }
}
