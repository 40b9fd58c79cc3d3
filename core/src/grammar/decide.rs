//! Emptiness, the shortest word and finiteness, all exact for context-free grammars.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::{Derivation, DerivationStep, Grammar, Letter, VariableId, analysis};
use crate::{Budget, Limit, Recorder, Result, SymbolId, Word};

/// The length of the shortest word, or `None` if the language is empty. It is found without
/// building the word, and stops at `usize::MAX`.
pub fn shortest_length(grammar: &Grammar) -> Result<Option<usize>> {
    grammar.require_context_free()?;
    Ok(analysis::shortest_lengths(grammar)[grammar.start.index()])
}

/// The first word of one variable, found by [`shortest_word`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShortestStep {
    /// The index of the variable's rule that gives it.
    pub rule: usize,
    /// The word.
    pub word: Word,
}

/// The first word of the language: shortest, then least by code points. Variables get their first
/// words in rising order, until the start has one or no more can.
pub fn shortest_word(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<ShortestStep>,
) -> Result<Option<Word>> {
    /// With no word to find, words are built only for the working.
    const LONGEST_EXAMPLE: usize = 1_000;
    let shortest = shortest_length(grammar)?;
    if shortest.is_none() && !working.is_on() {
        return Ok(None);
    }
    budget.check(Limit::WordLength, shortest.unwrap_or(0))?;
    let most = shortest.unwrap_or(LONGEST_EXAMPLE);
    let places = analysis::occurrences(grammar);
    let mut missing: Vec<usize> = grammar
        .rules
        .iter()
        .map(|rule| rule.variables().count())
        .collect();
    let mut ready: Vec<usize> = (0..missing.len())
        .filter(|&rule| missing[rule] == 0)
        .collect();
    let mut words = vec![None::<Vec<SymbolId>>; places.len()];
    let mut queue = BinaryHeap::new();
    loop {
        for rule in ready
            .drain(..)
            .filter(|&rule| words[grammar.head(rule).index()].is_none())
        {
            budget.tick()?;
            let parts = grammar.rules[rule].right.iter().map(|letter| match letter {
                Letter::Terminal(terminal) => std::slice::from_ref(terminal),
                Letter::Variable(variable) => {
                    words[variable.index()].as_deref().unwrap_or_default()
                }
            });
            let len = parts.clone().map(<[SymbolId]>::len).sum::<usize>();
            if len <= most {
                budget.reserve(len * size_of::<SymbolId>())?;
                queue.push(Reverse((len, parts.collect::<Vec<_>>().concat(), rule)));
            }
        }
        let Some(Reverse((_, word, rule))) = queue.pop() else {
            return Ok(None);
        };
        let head = grammar.head(rule);
        if words[head.index()].is_some() {
            continue;
        }
        working.record(|| ShortestStep {
            rule,
            word: grammar.terminals.decode(&word),
        });
        if head == grammar.start {
            return Ok(Some(grammar.terminals.decode(&word)));
        }
        words[head.index()] = Some(word);
        for &user in &places[head.index()] {
            missing[user] -= 1;
            if missing[user] == 0 {
                ready.push(user);
            }
        }
    }
}

/// Whether a language is finite, and why.
#[derive(Clone, Debug)]
pub enum Finiteness {
    /// The length of its longest word, as far as a `usize` counts; `None` if it has no words.
    Finite(Option<usize>),
    /// A ⇒+ αAβ for a useful variable A, where αβ derives a word other than ε.
    Infinite(Derivation),
}

/// Decides whether the language is finite, in linear time.
pub fn finiteness(grammar: &Grammar) -> Result<Finiteness> {
    grammar.require_context_free()?;
    let useful = analysis::useful_rules(grammar);
    let grows = analysis::grows(grammar, &useful);
    let mut rules: Vec<usize> = (0..useful.len()).filter(|&rule| useful[rule]).collect();
    let mut uses = vec![Vec::new(); grows.len()];
    for &rule in &rules {
        uses[grammar.head(rule).index()]
            .extend(grammar.rules[rule].variables().map(VariableId::index));
    }
    // The language is infinite just when some variable leads back to itself, and gains symbols on
    // the way. Such a cycle stays inside one component.
    let component = analysis::components(&uses);
    let of_head = |rule: usize| component[grammar.head(rule).index()];
    for &rule in &rules {
        let right = grammar.rules[rule].right();
        // The letters that can derive a word other than ε.
        let solid = right
            .iter()
            .filter(|letter| letter.variable().is_none_or(|v| grows[v.index()]))
            .count();
        let returns = |variable: VariableId| {
            let solid_beside = if grows[variable.index()] {
                solid - 1
            } else {
                solid
            };
            component[variable.index()] == of_head(rule) && solid_beside > 0
        };
        if let Some(place) = right
            .iter()
            .position(|letter| letter.variable().is_some_and(returns))
        {
            return Ok(Finiteness::Infinite(cycle(grammar, &useful, rule, place)));
        }
    }
    // Variables that lead to each other now differ only by parts that derive ε.
    let mut longest = vec![0_usize; component.len()];
    rules.sort_by_key(|&rule| Reverse(of_head(rule)));
    for &rule in &rules {
        let lengths = grammar.rules[rule]
            .right
            .iter()
            .map(|l| l.variable().map_or(1, |v| longest[component[v.index()]]));
        longest[of_head(rule)] = longest[of_head(rule)].max(lengths.fold(0, usize::saturating_add));
    }
    Ok(Finiteness::Finite(
        (!rules.is_empty()).then(|| longest[component[grammar.start.index()]]),
    ))
}

/// The derivation that applies `rule`, and leads from the variable at `place` in it back to its
/// head.
fn cycle(grammar: &Grammar, useful: &[bool], rule: usize, place: usize) -> Derivation {
    let head = grammar.head(rule);
    let mut entered = vec![None; grammar.names.len()];
    let mut pending = VecDeque::from([(rule, place)]);
    while let Some((rule, place)) = pending.pop_front() {
        let Letter::Variable(variable) = grammar.rules[rule].right[place] else {
            continue;
        };
        if entered[variable.index()].is_none() {
            entered[variable.index()] = Some((rule, place));
            let next = grammar
                .rule_indices(variable)
                .filter(|&next| useful[next] && variable != head);
            pending.extend(next.flat_map(|next| {
                (0..grammar.rules[next].right.len()).map(move |place| (next, place))
            }));
        }
    }
    let earlier = |&(rule, _): &(usize, usize)| {
        entered[grammar.head(rule).index()].filter(|_| grammar.head(rule) != head)
    };
    let path: Vec<(usize, usize)> = std::iter::successors(entered[head.index()], earlier).collect();
    let steps = path.iter().rev().scan(0, |at, &(rule, place)| {
        let step = DerivationStep { rule, at: *at };
        *at += place;
        Some(step)
    });
    Derivation {
        steps: steps.collect(),
    }
}
