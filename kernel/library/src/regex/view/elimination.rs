//! The removal of states, written out as diagrams or as Arden's equations.

use std::collections::BTreeSet;

use deltahat_core::finite::Nfa;
use deltahat_core::regex::{Arrows, EliminationStep, Regex, Term, simplify};
use deltahat_core::{Budget, Recorder, Result, StateId};
use deltahat_doc::{Diagram, DiagramKind, Doc, Equation, Node, Text, Tone, math, name, sub, text};

use super::{abridged, factor, identity, starred, term};
use crate::machine::view::abridged_set;

const MOST_STEPS: usize = 30;
const MOST_EQUATIONS: usize = 40;
const MOST_ARROWS_DRAWN: usize = 80;
const LONGEST_LABEL: usize = 60;
/// A larger coefficient is simplified in one line.
const LARGEST_WORKED: usize = 120;

/// The generalised automaton as the steps change it.
struct Replay<'a> {
    nfa: &'a Nfa,
    arrows: Arrows,
    /// The new start state; the new final state is the next.
    start: usize,
    new_names: [String; 2],
}

impl<'a> Replay<'a> {
    fn new(nfa: &'a Nfa, working: &Recorder<EliminationStep>, wanted_names: [&str; 2]) -> Self {
        let arrows = match working.steps().first() {
            Some(EliminationStep::Start(arrows)) => arrows.clone(),
            _ => Arrows::new(),
        };
        let unused = |wanted: &str| {
            let mut name = wanted.to_owned();
            while nfa.states().find(&name).is_some() {
                name.push('\'');
            }
            name
        };
        Self {
            nfa,
            arrows,
            start: nfa.states().len(),
            new_names: wanted_names.map(unused),
        }
    }

    fn name(&self, node: usize) -> Text {
        name(node.checked_sub(self.start).map_or_else(
            || self.nfa.states().get(StateId::new(node)),
            |new| &self.new_names[new],
        ))
    }

    fn nodes(&self) -> BTreeSet<usize> {
        self.arrows
            .keys()
            .flat_map(|&(from, to)| [from, to])
            .chain([self.start, self.start + 1])
            .collect()
    }

    fn remove(&mut self, state: usize, bypasses: &Arrows) {
        self.arrows
            .retain(|&(from, to), _| from != state && to != state);
        self.arrows.extend(bypasses.clone());
    }

    /// The labels of `bypasses` as removing `state` first gives them, before any law.
    fn unsimplified(&self, state: usize, bypasses: &Arrows) -> Arrows {
        let arrow = |from, to| self.arrows.get(&(from, to)).cloned();
        let label = |from, to| {
            let around = arrow(state, state).map(Term::star);
            let parts = [arrow(from, state), around, arrow(state, to)];
            let through = parts
                .into_iter()
                .flatten()
                .filter(|part| !part.is_epsilon());
            Term::union(arrow(from, to).into_iter().chain([Term::concat(through)]))
        };
        bypasses
            .keys()
            .map(|&(from, to)| ((from, to), label(from, to)))
            .collect()
    }

    /// Takes one coefficient to `result`, with the right side of its equation after each law.
    fn simplified(
        &mut self,
        ends: (usize, usize),
        result: &Term,
        budget: &Budget,
    ) -> Result<Vec<Equation>> {
        let raw = self.arrows[&ends].clone();
        let mut stages = Vec::new();
        if raw.size() <= LARGEST_WORKED {
            let mut laws = Recorder::on();
            simplify(&Regex::new(raw.clone(), raw.symbols()), budget, &mut laws)?;
            for step in laws.steps() {
                let reason = text![step.law.name, ": ", identity(step.law.statement)];
                stages.push((step.result.clone(), reason));
            }
        }
        if stages.last().map_or(&raw, |(last, _)| last) != result {
            stages.push((result.clone(), "simplifying".into()));
        }
        let mut lines = Vec::new();
        for (label, reason) in stages {
            self.arrows.insert(ends, label);
            lines.push(Equation::new("", "=", self.sum(ends.1, None)).because(reason));
        }
        Ok(lines)
    }

    fn mention_useless_states(&self, doc: &mut Doc) {
        let nodes = self.nodes();
        let mut useless = (0..self.start)
            .filter(|state| !nodes.contains(state))
            .map(|state| self.name(state))
            .peekable();
        if useless.peek().is_some() {
            doc.paragraph(text![
                "No accepting path passes through ",
                abridged_set(useless),
                ", so these are left out."
            ]);
        }
    }

    fn draw(&self, doc: &mut Doc, changed: &Arrows) {
        if self.arrows.len() > MOST_ARROWS_DRAWN {
            return;
        }
        let nodes: Vec<usize> = self.nodes().into_iter().collect();
        let mut diagram = Diagram::new(
            DiagramKind::Machine,
            "The automaton with regular expressions on its arrows",
        );
        for &node in &nodes {
            let start = node == self.start;
            let accepting = node > self.start;
            diagram.node(Node {
                label: self.name(node),
                start,
                accepting,
                ..Node::default()
            });
        }
        for (ends, label) in &self.arrows {
            let from = nodes.partition_point(|&node| node < ends.0);
            let to = nodes.partition_point(|&node| node < ends.1);
            let tone = if changed.contains_key(ends) {
                Tone::Accent
            } else {
                Tone::Normal
            };
            diagram.link(from, to, abridged(label, LONGEST_LABEL), tone);
        }
        doc.push(diagram);
    }

    /// The right side of the equation of `node`, without the term of `skipped`.
    fn sum(&self, node: usize, skipped: Option<usize>) -> Text {
        let entering = self
            .arrows
            .iter()
            .filter(|((from, to), _)| *to == node && Some(*from) != skipped);
        let mut terms: Vec<Text> = entering
            .take(MOST_EQUATIONS + 1)
            .map(|(&(from, _), label)| self.summand(from, label))
            .collect();
        if let Some(last) = terms.get_mut(MOST_EQUATIONS) {
            *last = math("…");
        }
        if terms.is_empty() {
            math("∅")
        } else {
            Text::join(terms, math(" + "))
        }
    }

    fn summand(&self, from: usize, label: &Term) -> Text {
        match label {
            _ if from == self.start => term(label),
            _ if label.is_epsilon() => self.name(from),
            _ => text![self.name(from), math("·"), factor(label)],
        }
    }
}

fn removals(working: &Recorder<EliminationStep>) -> impl Iterator<Item = (usize, &Arrows)> {
    working.steps().iter().filter_map(|step| match step {
        EliminationStep::Remove {
            state, bypasses, ..
        } => Some((state.index(), bypasses)),
        _ => None,
    })
}

fn mention_later_steps(doc: &mut Doc, working: &Recorder<EliminationStep>) {
    doc.left_out(
        removals(working).count().saturating_sub(MOST_STEPS) + working.left_out(),
        "step",
    );
}

pub fn by_diagrams(nfa: &Nfa, working: &Recorder<EliminationStep>) -> Doc {
    let mut doc = Doc::new();
    let mut graph = Replay::new(nfa, working, ["s", "f"]);
    let start = graph.name(graph.start);
    let end = graph.name(graph.start + 1);
    let label = |ends: &str| text![math("R"), sub(ends)];
    doc.title("State elimination").paragraph(text![
        "Add a new start state ",
        &start,
        " and a new final state ",
        &end,
        ", joined to the old ones by ε, and label each arrow with a regular expression."
    ]);
    graph.mention_useless_states(&mut doc);
    graph.draw(&mut doc, &Arrows::new());
    doc.paragraph(text![
        "To remove a state k, relabel the arrow from each state i before it to each state j after \
         it with ",
        label("ij"),
        math(" + "),
        label("ik"),
        label("kk"),
        math("*"),
        label("kj"),
        "."
    ]);
    for (number, (state, bypasses)) in removals(working).take(MOST_STEPS).enumerate() {
        doc.step(text![number + 1, ". Remove ", graph.name(state)]);
        let line = |(&(from, to), label): (&(usize, usize), &Term)| {
            let arrow = |from, to| graph.arrows.get(&(from, to));
            let factors = [
                arrow(from, state).map(factor),
                arrow(state, state).map(starred),
                arrow(state, to).map(factor),
            ];
            let through = Text::join(factors.into_iter().flatten(), math("·"));
            let whole = Text::join(
                arrow(from, to).map(term).into_iter().chain([through]),
                math(" + "),
            );
            let ends = text![graph.name(from), math(" → "), graph.name(to)];
            let is_changed =
                whole.plain().replace(['·', ' '], "") != term(label).plain().replace(' ', "");
            Equation::new(
                ends,
                ":",
                if is_changed {
                    text![whole, math("  =  "), term(label)]
                } else {
                    term(label)
                },
            )
        };
        doc.push(
            bypasses
                .iter()
                .take(MOST_EQUATIONS)
                .map(line)
                .collect::<Vec<_>>(),
        );
        doc.left_out(bypasses.len().saturating_sub(MOST_EQUATIONS), "arrow");
        graph.remove(state, bypasses);
        graph.draw(&mut doc, bypasses);
    }
    mention_later_steps(&mut doc, working);
    doc.paragraph(text![
        "The expression is the label from ",
        start,
        " to ",
        end,
        ", or ∅ if there is no such arrow."
    ]);
    doc
}

pub fn by_equations(
    nfa: &Nfa,
    working: &Recorder<EliminationStep>,
    budget: &Budget,
) -> Result<Doc> {
    let mut doc = Doc::new();
    let mut system = Replay::new(nfa, working, ["ε", "L"]);
    let equation =
        |system: &Replay, node| Equation::new(system.name(node), "=", system.sum(node, None));
    doc.title("Arden's equations").paragraph(text![
        "Let each state stand for the words that lead to it from the start. Each arrow into it \
         adds a term, and the start state also has ε. The language ",
        system.name(system.start + 1),
        " is the sum of the final states."
    ]);
    system.mention_useless_states(&mut doc);
    let unknowns: Vec<usize> = system
        .nodes()
        .into_iter()
        .filter(|&node| node != system.start)
        .collect();
    doc.push(
        unknowns
            .iter()
            .take(MOST_EQUATIONS)
            .map(|&node| equation(&system, node))
            .collect::<Vec<_>>(),
    );
    doc.left_out(unknowns.len().saturating_sub(MOST_EQUATIONS), "equation");
    let proviso = if nfa.has_epsilon() {
        ". Where ε-moves put ε in P there are others, and this one, the least, is the one wanted."
    } else {
        "."
    };
    doc.paragraph(text![
        "Arden's theorem: if P does not contain ε, then ",
        identity("X = Q + XP"),
        " has the one solution ",
        identity("X = QP*"),
        proviso
    ]);
    for (number, (state, bypasses)) in removals(working).take(MOST_STEPS).enumerate() {
        doc.step(text![number + 1, ". Eliminate ", system.name(state)]);
        let mut lines = vec![equation(&system, state)];
        let mut value = system.sum(state, Some(state));
        let mut others = system
            .arrows
            .iter()
            .filter(|((from, to), _)| *to == state && *from != state);
        if others.clone().count() > 1
            || others
                .any(|((from, _), label)| *from == system.start && factor(label) != term(label))
        {
            value = text![math("("), value, math(")")];
        }
        if let Some(around) = system.arrows.get(&(state, state)) {
            value = if value == math("ε") {
                starred(around)
            } else {
                text![value, starred(around)]
            };
            lines.push(
                Equation::new("", "=", &value)
                    .because(text!["Arden's theorem, with P = ", term(around)]),
            );
        }
        let changed: BTreeSet<usize> = bypasses.keys().map(|&(_, to)| to).collect();
        let substituted = |&node: &usize| {
            let onward = system
                .arrows
                .get(&(state, node))
                .filter(|label| !label.is_epsilon());
            let through = text![&value, onward.map(factor).unwrap_or_default()];
            let rest = system.sum(node, Some(state));
            (
                node,
                if rest == math("∅") {
                    through
                } else {
                    text![through, math(" + "), rest]
                },
            )
        };
        let substitutions: Vec<(usize, Text)> = changed
            .iter()
            .take(MOST_EQUATIONS)
            .map(substituted)
            .collect();
        system.remove(state, &system.unsimplified(state, bypasses));
        for (node, raw) in substitutions {
            let spelling = |sum: &Text| sum.plain().replace(['·', ' '], "");
            let collected = system.sum(node, None);
            let is_changed = spelling(&raw) != spelling(&collected);
            lines.push(
                Equation::new(system.name(node), "=", raw)
                    .because(text!["substituting for ", system.name(state)]),
            );
            if is_changed {
                lines.push(Equation::new("", "=", collected).because("collecting terms"));
            }
            for (&ends, label) in bypasses.iter().filter(|((_, to), _)| *to == node) {
                lines.extend(system.simplified(ends, label, budget)?);
            }
        }
        system.remove(state, bypasses);
        doc.push(lines);
        doc.left_out(changed.len().saturating_sub(MOST_EQUATIONS), "equation");
    }
    mention_later_steps(&mut doc, working);
    Ok(doc)
}

pub fn shortening(found: &Regex, shorter: &Regex) -> Doc {
    let mut doc = Doc::new();
    doc.step("A shorter form").paragraph(
        "The minimal DFA gives a shorter expression for the same language, once any free \
         beginning or end of its words is set aside. With method=elimination the result is the \
         expression above.",
    );
    doc.push(vec![Equation::new(
        term(found.term()),
        "=",
        term(shorter.term()),
    )]);
    doc
}
