//! Graphs, and the working of Kruskal's and Prim's algorithms.

use deltahat_core::Recorder;
use deltahat_core::complexity::{Graph, GraphEdge, TreeStep};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Frame, Node, Stepper, Table, Text, Tone, math, name, plural, text,
};

use crate::machine::view::{MOST_ROWS, MOST_STATES_DRAWN, abridged_set};

const MOST_EDGES_DRAWN: usize = 400;

pub fn node(graph: &Graph, node: usize) -> Text {
    name(graph.name(node))
}

fn edge(graph: &Graph, edge: &GraphEdge) -> Text {
    text![node(graph, edge.from), math("–"), node(graph, edge.to)]
}

fn weight(weight: i64) -> Text {
    math(weight.to_string())
}

pub fn summary(graph: &Graph) -> String {
    let kind = if graph.is_directed() {
        "A directed graph"
    } else {
        "A graph"
    };
    let total = if graph.is_weighted() {
        format!(" of total weight {}", graph.total_weight())
    } else {
        String::new()
    };
    format!(
        "{kind} with {} and {}{total}",
        plural(graph.len(), "node"),
        plural(graph.edges().len(), "edge")
    )
}

/// The graph in colour, if it is small enough to draw.
pub fn diagram(
    graph: &Graph,
    node_tone: &dyn Fn(usize) -> Tone,
    edge_tone: &dyn Fn(&GraphEdge) -> Tone,
) -> Option<Diagram> {
    if graph.is_empty() || graph.len() > MOST_STATES_DRAWN || graph.edges().len() > MOST_EDGES_DRAWN
    {
        return None;
    }
    let kind = if graph.is_directed() {
        DiagramKind::Directed
    } else {
        DiagramKind::Undirected
    };
    let mut diagram = Diagram::new(kind, summary(graph));
    for index in 0..graph.len() {
        diagram.node(Node {
            label: node(graph, index),
            tone: node_tone(index),
            ..Node::default()
        });
    }
    for edge in graph.edges() {
        let label = if graph.is_weighted() {
            weight(edge.weight)
        } else {
            Text::default()
        };
        diagram.link(edge.from, edge.to, label, edge_tone(edge));
    }
    Some(diagram)
}

pub fn plain_diagram(graph: &Graph) -> Option<Diagram> {
    diagram(graph, &|_| Tone::Normal, &|_| Tone::Normal)
}

/// The neighbours of the first nodes.
pub fn adjacency(graph: &Graph) -> Table {
    let mut table = Table::new([
        "Node",
        if graph.is_directed() {
            "Leads to"
        } else {
            "Neighbours"
        },
    ])
    .with_row_heads();
    let mut rows = vec![Vec::new(); graph.len().min(MOST_ROWS)];
    table.left_out = graph.len() - rows.len();
    for edge in graph.edges() {
        if let Some(row) = rows.get_mut(edge.from) {
            row.push((edge.to, edge.weight));
        }
        if !graph.is_directed()
            && let Some(row) = rows.get_mut(edge.to)
        {
            row.push((edge.from, edge.weight));
        }
    }
    for (from, mut row) in rows.into_iter().enumerate() {
        row.sort_unstable();
        let entry = |(to, cost)| {
            if graph.is_weighted() {
                text![node(graph, to), ": ", weight(cost)]
            } else {
                node(graph, to)
            }
        };
        table.row([node(graph, from), abridged_set(row.into_iter().map(entry))]);
    }
    table
}

pub fn show(graph: &Graph) -> Doc {
    let mut doc = Doc::new();
    let picture = plain_diagram(graph);
    let too_large = if picture.is_none() && !graph.is_empty() {
        " It is too large to draw."
    } else {
        ""
    };
    doc.columns(
        picture
            .map(Doc::of)
            .into_iter()
            .chain((!graph.is_empty()).then(|| Doc::of(adjacency(graph)))),
    );
    doc.callout(Tone::Muted, format!("{}.{too_large}", summary(graph)));
    doc
}

pub fn kruskal(graph: &Graph, tree: &Graph, working: &Recorder<TreeStep>) -> Doc {
    let mut doc = Doc::new();
    doc.title("Kruskal's algorithm").paragraph(
        "Every node starts as a component of its own. Go through the edges from the lightest, and \
         take an edge if its ends are in different components, which it then merges. Stop when \
         one component is left.",
    );
    let mut table = Table::new(["Edge", "Weight", "Decision", "Component of its ends"]);
    let mut components: Vec<usize> = (0..graph.len()).collect();
    for step in working.steps().iter().take(MOST_ROWS) {
        let merged = components[step.edge.to];
        let kept = components[step.edge.from];
        for component in &mut components {
            if *component == merged {
                *component = kept;
            }
        }
        let members = (0..graph.len())
            .filter(|&member| components[member] == kept)
            .map(|member| node(graph, member));
        let decision = if step.is_taken {
            Text::from("take").toned(Tone::Good)
        } else {
            Text::from("skip: a cycle").toned(Tone::Bad)
        };
        table.row([
            edge(graph, &step.edge),
            weight(step.edge.weight),
            decision,
            abridged_set(members),
        ]);
    }
    doc.append(growth(graph, tree, working, table));
    doc
}

pub fn prim(graph: &Graph, root: usize, tree: &Graph, working: &Recorder<TreeStep>) -> Doc {
    let mut doc = Doc::new();
    let start = if graph.is_empty() {
        "any node".into()
    } else {
        node(graph, root)
    };
    doc.title("Prim's algorithm").paragraph(text![
        "Start the tree at ",
        start,
        ". Take the lightest edge from the tree to a node outside it, until no node is left."
    ]);
    let mut table = Table::new(["Lightest edges that leave the tree", "Take", "New node"]);
    for step in working.steps().iter().take(MOST_ROWS) {
        let candidates = step
            .candidates
            .iter()
            .map(|known| text![edge(graph, known), ": ", weight(known.weight)]);
        table.row([
            Text::join(candidates, ", "),
            edge(graph, &step.edge).toned(Tone::Good),
            node(graph, step.edge.to),
        ]);
    }
    doc.append(growth(graph, tree, working, table));
    doc
}

/// The steps as `table`, and as frames in which the tree grows.
fn growth(graph: &Graph, tree: &Graph, working: &Recorder<TreeStep>, mut table: Table) -> Doc {
    table.left_out = working.steps().len() - table.rows.len() + working.left_out();
    let mut frames = Vec::new();
    let mut so_far = Vec::new();
    let mut total = 0;
    for step in working.steps().iter().take(MOST_ROWS) {
        let GraphEdge { from, to, .. } = step.edge;
        let outcome = if step.is_taken {
            so_far.extend([(from, to), (to, from)]);
            total += step.edge.weight;
            text![" is taken. The weight so far is ", weight(total), "."]
        } else {
            " would close a cycle.".into()
        };
        let caption = text![edge(graph, &step.edge), outcome];
        frames.push(Frame {
            caption,
            nodes: vec![from, to],
            edges: so_far.clone(),
            ..Frame::default()
        });
    }
    let tone = |edge: &GraphEdge| {
        if tree.weight(edge.from, edge.to).is_some() {
            Tone::Good
        } else {
            Tone::Muted
        }
    };
    let mut doc = Doc::of(table);
    if let Some(picture) = diagram(graph, &|_| Tone::Normal, &tone).filter(|_| !frames.is_empty()) {
        doc.push(Stepper {
            diagram: Some(picture),
            frames,
            ..Stepper::default()
        });
    }
    doc
}
