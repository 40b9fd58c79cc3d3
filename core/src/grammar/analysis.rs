//! What the variables of a context-free grammar can derive. Each function takes linear time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, Letter, Rule, VariableId};

/// A variable that joins a set because of `rule`, in a round counted from 1.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub variable: VariableId,
    pub rule: usize,
    pub round: usize,
}

/// For each variable, the rules in which it stands on the right, once for each time it does.
pub(super) fn occurrences(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut places = vec![Vec::new(); grammar.names.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        for variable in rule.variables() {
            places[variable.index()].push(index);
        }
    }
    places
}

/// The variables with a rule of which nothing is `missing` once the variables found are taken away.
///
/// The textbook goes through all the rules until nothing changes. Here each rule counts its letters
/// that are not yet found, and is looked at only when that count reaches 0.
fn saturate(grammar: &Grammar, missing: impl Fn(&Rule) -> usize) -> Vec<Found> {
    let mut missing: Vec<usize> = grammar.rules.iter().map(missing).collect();
    let mut ready: Vec<usize> = (0..missing.len())
        .filter(|&rule| missing[rule] == 0)
        .collect();
    let places = occurrences(grammar);
    let mut known = vec![false; grammar.names.len()];
    let mut found = Vec::new();
    let mut round = 0;
    while !ready.is_empty() {
        round += 1;
        ready.sort_unstable();
        for rule in std::mem::take(&mut ready) {
            let variable = grammar.head(rule);
            if known[variable.index()] {
                continue;
            }
            known[variable.index()] = true;
            found.push(Found {
                variable,
                rule,
                round,
            });
            for &user in &places[variable.index()] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    found
}

/// The variables that derive ε.
pub(super) fn nullable(grammar: &Grammar) -> Vec<Found> {
    saturate(grammar, |rule| rule.right.len())
}

/// The variables that derive some word.
pub(super) fn generating(grammar: &Grammar) -> Vec<Found> {
    saturate(grammar, |rule| rule.variables().count())
}

/// The variables, other than the start, that the start leads to by `usable` rules.
pub(super) fn reachable(grammar: &Grammar, usable: impl Fn(usize) -> bool) -> Vec<Found> {
    let mut known = vec![false; grammar.names.len()];
    known[grammar.start.index()] = true;
    let mut found = vec![Found {
        variable: grammar.start,
        rule: 0,
        round: 0,
    }];
    let mut next = 0;
    while let Some(&from) = found.get(next) {
        next += 1;
        for rule in grammar
            .rule_indices(from.variable)
            .filter(|&rule| usable(rule))
        {
            for variable in grammar.rules[rule].variables() {
                if !known[variable.index()] {
                    known[variable.index()] = true;
                    found.push(Found {
                        variable,
                        rule,
                        round: from.round + 1,
                    });
                }
            }
        }
    }
    found.split_off(1)
}

/// Whether each variable is among `found`.
pub(super) fn flags(grammar: &Grammar, found: &[Found]) -> Vec<bool> {
    let mut flags = vec![false; grammar.names.len()];
    for found in found {
        flags[found.variable.index()] = true;
    }
    flags
}

/// Whether `letter` is a variable whose flag is set.
#[inline]
pub(super) fn flagged(flags: &[bool], letter: Letter) -> bool {
    letter
        .variable()
        .is_some_and(|variable| flags[variable.index()])
}

/// Whether each rule takes part in the derivation of some word.
pub(super) fn useful_rules(grammar: &Grammar) -> Vec<bool> {
    let generates = flags(grammar, &generating(grammar));
    let sound = |rule: usize| {
        grammar.rules[rule]
            .variables()
            .all(|variable| generates[variable.index()])
    };
    let mut reached = flags(grammar, &reachable(grammar, sound));
    reached[grammar.start.index()] = true;
    (0..grammar.rules.len())
        .map(|rule| reached[grammar.head(rule).index()] && sound(rule))
        .collect()
}

/// Whether each variable derives a word other than ε by `useful` rules.
pub(super) fn grows(grammar: &Grammar, useful: &[bool]) -> Vec<bool> {
    let places = occurrences(grammar);
    let mut grows = vec![false; grammar.names.len()];
    let has_terminal = |rule: &usize| {
        grammar.rules[*rule]
            .right
            .iter()
            .any(|letter| letter.terminal().is_some())
    };
    let mut pending: Vec<usize> = (0..useful.len()).filter(has_terminal).collect();
    while let Some(rule) = pending.pop() {
        let head = grammar.head(rule).index();
        if useful[rule] && !grows[head] {
            grows[head] = true;
            pending.extend(&places[head]);
        }
    }
    grows
}

/// The length of each variable's shortest word, as far as a `usize` counts.
///
/// As in Dijkstra's algorithm, the least length on offer is final. A rule makes its offer once all
/// its variables have their lengths.
pub(super) fn shortest_lengths(grammar: &Grammar) -> Vec<Option<usize>> {
    let mut missing: Vec<usize> = grammar
        .rules
        .iter()
        .map(|rule| rule.variables().count())
        .collect();
    let mut sums: Vec<usize> = grammar
        .rules
        .iter()
        .zip(&missing)
        .map(|(rule, open)| rule.right.len() - open)
        .collect();
    let ready = (0..missing.len()).filter(|&rule| missing[rule] == 0);
    let mut queue: BinaryHeap<_> = ready
        .map(|rule| Reverse((sums[rule], grammar.head(rule))))
        .collect();
    let places = occurrences(grammar);
    let mut lengths = vec![None; grammar.names.len()];
    while let Some(Reverse((length, variable))) = queue.pop() {
        if lengths[variable.index()].is_some() {
            continue;
        }
        lengths[variable.index()] = Some(length);
        for &rule in &places[variable.index()] {
            missing[rule] -= 1;
            sums[rule] = sums[rule].saturating_add(length);
            if missing[rule] == 0 {
                queue.push(Reverse((sums[rule], grammar.head(rule))));
            }
        }
    }
    lengths
}

/// A number for each node, shared by exactly the nodes that lead to each other (Kosaraju's method).
/// No edge leads to a smaller number.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let count = successors.len();
    let mut predecessors = vec![Vec::new(); count];
    let mut seen = vec![false; count];
    let mut finished = Vec::new();
    // First search in depth, noting the order in which the nodes are finished with.
    for root in 0..count {
        if seen[root] {
            continue;
        }
        seen[root] = true;
        // Each node of the path, with the next of its edges to follow.
        let mut path = vec![(root, 0)];
        while let Some((node, edge)) = path.pop() {
            let Some(&next) = successors[node].get(edge) else {
                finished.push(node);
                continue;
            };
            predecessors[next].push(node);
            path.push((node, edge + 1));
            if !seen[next] {
                seen[next] = true;
                path.push((next, 0));
            }
        }
    }
    // No other component leads into that of the node finished last. So going backwards from that
    // node finds just its component, and likewise for the nodes that are left.
    let mut component = vec![usize::MAX; count];
    for (number, &root) in finished.iter().rev().enumerate() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if component[node] == usize::MAX {
                component[node] = number;
                pending.extend(&predecessors[node]);
            }
        }
    }
    component
}
