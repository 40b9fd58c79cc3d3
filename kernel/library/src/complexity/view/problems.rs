//! Instances as questions, and certificates drawn on them.

use std::collections::HashSet;

use deltahat_core::complexity::{
    Certificate, Condition, Graph, GraphEdge, Problem, Reduction, SetFamily, Target,
};
use deltahat_doc::{Doc, Table, Text, Tone, math, name, plural, strong, text};

use super::gadgets::{self, Tones};
use super::{formulas, graphs};
use crate::machine::view::{MOST_ROWS, abridged_set};

const MOST_ELEMENTS: usize = 40;

pub fn title(problem: &Problem) -> &'static str {
    match problem {
        Problem::Sat(_) => "Satisfiability",
        Problem::Clique(..) => "Clique",
        Problem::IndependentSet(..) => "Independent set",
        Problem::NodeCover(..) => "Node cover",
        Problem::Colouring(..) => "Colouring",
        Problem::Hamiltonian(graph) if graph.is_directed() => "Directed Hamiltonian circuit",
        Problem::Hamiltonian(_) => "Hamiltonian circuit",
        Problem::Tsp(..) => "Travelling salesman",
        Problem::Subgraph(..) => "Subgraph isomorphism",
        _ => "Exact cover",
    }
}

/// What the problem looks for, as a noun without its article.
pub fn sought(problem: &Problem) -> String {
    match problem {
        Problem::Sat(_) => "satisfying assignment".into(),
        Problem::Clique(_, Some(size)) => format!("clique of {}", plural(*size, "node")),
        Problem::Clique(..) => "largest clique".into(),
        Problem::IndependentSet(_, Some(size)) => {
            format!("independent set of {}", plural(*size, "node"))
        }
        Problem::IndependentSet(..) => "largest independent set".into(),
        Problem::NodeCover(_, Some(size)) => {
            format!("node cover of at most {}", plural(*size, "node"))
        }
        Problem::NodeCover(..) => "smallest node cover".into(),
        Problem::Colouring(_, Some(count)) => {
            format!("colouring with at most {}", plural(*count, "colour"))
        }
        Problem::Colouring(..) => "colouring with the fewest colours".into(),
        Problem::Hamiltonian(_) => "Hamiltonian circuit".into(),
        Problem::Tsp(_, Some(weight)) => format!("tour of weight at most {weight}"),
        Problem::Tsp(..) => "lightest tour".into(),
        Problem::Subgraph(..) => "copy of the first graph in the second".into(),
        _ => "exact cover".into(),
    }
}

pub fn one_sought(problem: &Problem) -> String {
    let noun = sought(problem);
    format!(
        "{} {noun}",
        if noun.starts_with(['e', 'i']) {
            "an"
        } else {
            "a"
        }
    )
}

/// The question and the instance. `history` is the reductions that built it.
pub fn show(problem: &Problem, history: &[Reduction]) -> Doc {
    let sought = one_sought(problem);
    let question = if problem.is_optimisation() {
        format!("Find {sought}.")
    } else {
        format!("Is there {sought}?")
    };
    let mut doc = Doc::of(text![strong(format!("{}.", title(problem))), " ", question]);
    doc.append(picture(problem, history, None));
    if let Some(graph) = problem.graph().filter(|graph| !graph.is_empty()) {
        doc.fold(graphs::summary(graph), Doc::of(graphs::adjacency(graph)));
    }
    doc
}

/// The certificate in a line.
pub fn certificate(problem: &Problem, certificate: &Certificate) -> Text {
    let node = |&node: &usize| {
        problem
            .graph()
            .map(|graph| graphs::node(graph, node))
            .unwrap_or_default()
    };
    match (problem, certificate) {
        (Problem::Sat(formula), Certificate::Assignment(values)) => {
            formulas::assignment(&formula.variables(), values)
        }
        (Problem::ExactCover(family), Certificate::Members(sets)) => {
            abridged_set(sets.iter().map(|&set| name(&family.sets()[set].0)))
        }
        (_, Certificate::Members(nodes)) => abridged_set(nodes.iter().map(node)),
        (_, Certificate::Circuit(nodes)) => {
            let more = (nodes.len() > MOST_ELEMENTS).then(|| math("…"));
            Text::join(
                nodes
                    .iter()
                    .take(MOST_ELEMENTS)
                    .map(node)
                    .chain(more)
                    .chain(nodes.first().map(node)),
                math(" → "),
            )
        }
        (Problem::Subgraph(pattern, _), Certificate::Labels(images)) => abridged_set(
            images
                .iter()
                .enumerate()
                .map(|(from, to)| text![graphs::node(pattern, from), math(" ↦ "), node(to)]),
        ),
        (_, Certificate::Labels(colours)) => {
            let class = |colour| {
                abridged_set(
                    (0..colours.len())
                        .filter(|&at| colours[at] == colour)
                        .map(|at| node(&at)),
                )
            };
            abridged_set((0..colours.iter().max().map_or(0, |last| last + 1)).map(class))
        }
        _ => Text::default(),
    }
}

pub fn conditions(conditions: &[Condition]) -> Doc {
    let line = |condition: &Condition| {
        let mark = if condition.holds {
            math("✓ ").toned(Tone::Good)
        } else {
            math("✗ ").toned(Tone::Bad)
        };
        text![mark, condition.finding.as_str()]
    };
    let mut doc = Doc::new();
    doc.bullets(conditions.iter().map(line));
    doc
}

/// The instance, with `marked` in colour if it is given.
pub fn picture(problem: &Problem, history: &[Reduction], marked: Option<&Certificate>) -> Doc {
    let graph = match (problem, problem.graph()) {
        (Problem::Sat(formula), _) => return formulas::show(formula, None),
        (Problem::ExactCover(family), _) => return Doc::of(incidence(family, marked)),
        (_, Some(graph)) => graph,
        _ => return Doc::new(),
    };
    // Independent set and node cover keep the nodes of the reduction before them, and so its
    // layout.
    let keeps_nodes =
        |step: &&Reduction| !matches!(step.target(), Target::IndependentSet | Target::NodeCover);
    let built = history.iter().rev().find(keeps_nodes);
    let [node_tones, clause_tones] = unmarked_tones(graph, built);
    let (node_tones, lit) = marked.map_or((node_tones, HashSet::new()), |marked| {
        marks(problem, graph, marked)
    });
    let is_added = |edge: &GraphEdge| {
        built.is_some_and(|step| step.target() == Target::Tsp) && edge.weight > 1
    };
    let edge_tone = |edge: &GraphEdge| match marked {
        _ if lit.contains(&(edge.from, edge.to))
            || (!graph.is_directed() && lit.contains(&(edge.to, edge.from))) =>
        {
            Tone::Accent
        }
        Some(_) if !lit.is_empty() => Tone::Muted,
        _ if is_added(edge) => Tone::Muted,
        _ => clause_tones[edge.from.max(edge.to)],
    };
    let tones = Tones {
        node: &|node| node_tones[node],
        edge: &edge_tone,
    };
    let figure = built.and_then(|step| match (step.target(), step.from()) {
        (Target::DirectedHamiltonian, Problem::Sat(formula)) => {
            gadgets::rows(graph, step.gadgets(), &formula.variables(), &tones)
        }
        (Target::Clique | Target::Hamiltonian, _) => gadgets::ring(graph, step.gadgets(), &tones),
        _ => None,
    });
    let drawn = figure
        .map(Doc::of)
        .or_else(|| graphs::diagram(graph, tones.node, tones.edge).map(Doc::of));
    let drawn = drawn.unwrap_or_else(|| {
        Doc::of(Text::from(format!("{} is not drawn.", graphs::summary(graph))).toned(Tone::Muted))
    });
    let Problem::Subgraph(pattern, _) = problem else {
        return drawn;
    };
    let own = |node: usize| {
        if marked.is_some() {
            Tone::Series(node as u8)
        } else {
            Tone::Normal
        }
    };
    let mut doc = Doc::new();
    doc.columns(
        graphs::diagram(pattern, &own, &|_| Tone::Normal)
            .map(Doc::of)
            .into_iter()
            .chain([drawn]),
    );
    doc
}

/// A colour for each gadget: of each node, and of the edges at each node.
fn unmarked_tones(graph: &Graph, built: Option<&Reduction>) -> [Vec<Tone>; 2] {
    let mut nodes = vec![Tone::Normal; graph.len()];
    let gadgets = built.map_or(&[][..], Reduction::gadgets);
    if built.is_some_and(|step| step.target() == Target::DirectedHamiltonian) {
        let clauses = gadgets.last().cloned().unwrap_or_default();
        for (index, node) in clauses.enumerate() {
            nodes[node] = Tone::Series(index as u8);
        }
        return [nodes.clone(), nodes];
    }
    for (index, gadget) in gadgets.iter().enumerate() {
        nodes[gadget.clone()].fill(Tone::Series(index as u8));
    }
    [nodes, vec![Tone::Normal; graph.len()]]
}

/// The colour of each node, and the edges that the certificate uses.
fn marks(
    problem: &Problem,
    graph: &Graph,
    marked: &Certificate,
) -> (Vec<Tone>, HashSet<(usize, usize)>) {
    let mut tones = vec![Tone::Normal; graph.len()];
    let mut lit = HashSet::new();
    match (problem, marked) {
        (_, Certificate::Members(nodes)) => {
            for &node in nodes {
                tones[node] = Tone::Accent;
            }
            let inside = graph
                .edges()
                .iter()
                .filter(|edge| tones[edge.from] == Tone::Accent && tones[edge.to] == Tone::Accent);
            if !matches!(problem, Problem::NodeCover(..)) {
                lit.extend(inside.map(|edge| (edge.from, edge.to)));
            }
        }
        (_, Certificate::Circuit(nodes)) => lit.extend(
            nodes
                .iter()
                .copied()
                .zip(nodes.iter().copied().cycle().skip(1)),
        ),
        (Problem::Subgraph(pattern, _), Certificate::Labels(images)) => {
            for (from, &to) in images.iter().enumerate() {
                tones[to] = Tone::Series(from as u8);
            }
            lit.extend(
                pattern
                    .edges()
                    .iter()
                    .map(|edge| (images[edge.from], images[edge.to])),
            );
        }
        (_, Certificate::Labels(colours)) => {
            tones = colours
                .iter()
                .map(|&colour| Tone::Series(colour as u8))
                .collect()
        }
        _ => {}
    }
    (tones, lit)
}

fn incidence(family: &SetFamily, marked: Option<&Certificate>) -> Table {
    let elements = &family.elements()[..family.elements().len().min(MOST_ELEMENTS)];
    let more = (elements.len() < family.elements().len()).then(|| math("…"));
    let mut table = Table::new(
        ["Set".into()]
            .into_iter()
            .chain(elements.iter().map(name))
            .chain(more),
    )
    .with_row_heads();
    table.left_out = family.sets().len().saturating_sub(MOST_ROWS);
    for (index, (called, members)) in family.sets().iter().enumerate().take(MOST_ROWS) {
        let is_chosen = matches!(marked, Some(Certificate::Members(sets)) if sets.contains(&index));
        let (mark, tone) = if is_chosen {
            ("●", Tone::Accent)
        } else {
            ("○", Tone::Normal)
        };
        let cell = |element| {
            math(if members.binary_search(&element).is_ok() {
                mark
            } else {
                ""
            })
            .toned(tone)
        };
        table.row(
            [name(called).toned(tone)]
                .into_iter()
                .chain((0..elements.len()).map(cell)),
        );
    }
    table
}
