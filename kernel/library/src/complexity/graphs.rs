//! Graphs and their spanning trees.

use std::sync::Arc;

use deltahat_core::complexity::{self, Graph};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::{Diagram, Doc};
use deltahat_lang::types::{AName, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Definition, Kind, Object, Topic, Value, block_source,
    did_you_mean, options, takes, typed,
};

use super::kinds;
use crate::Core;
use crate::complexity::view::graphs;

takes! {
    pub AGraph: Arc<Graph> = Type::new(kinds::GRAPH.noun, Value::is::<Graph>), Argument::get
}

pub const TOPIC: Topic = Topic {
    title: "Graphs",
    blocks: &[&kinds::GRAPH],
    builtins: &[
        Builtin {
            name: "kruskal",
            summary: "A minimum spanning tree, by taking the lightest edges that close no cycle.",
            example: "explain kruskal(graph { a - b : 4; b - c : 1; c - a : 2; c - d : 7 })",
            run: &typed(["G"], kruskal),
        },
        Builtin {
            name: "prim",
            summary: "A minimum spanning tree, grown from one node by the lightest edge that \
                      leaves it.",
            example: "explain prim(graph { a - b : 4; b - c : 1; c - a : 2; c - d : 7 }, start=d)",
            run: &typed(["G"], prim),
        },
        Builtin {
            name: "weight",
            summary: "The sum of the weights of the edges; without weights, their number.",
            example: "weight(kruskal(graph { a - b : 4; b - c : 1; c - a : 2 }))",
            run: &typed(["G"], weight),
        },
        Builtin {
            name: "size",
            summary: "The number of nodes of a graph.",
            example: "size(graph { a - b - c })",
            run: &typed(["G"], size),
        },
        Builtin {
            name: "complement",
            summary: "`~G`: the graph with an edge exactly where G has none.",
            example: "~graph { a - b - c - d }",
            run: &typed(["G"], complement),
        },
    ],
};

pub(super) fn read_graph(block: &Definition) -> Result<Value> {
    let parsed = Graph::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

impl Object<Core> for Graph {
    fn kind(&self) -> &'static Kind {
        &kinds::GRAPH
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(graphs::show(self))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(&kinds::GRAPH, name, self, budget).map(Some)
    }

    fn diagram(&self) -> Option<Diagram> {
        graphs::plain_diagram(self)
    }
}

/// The node called `name`, which `given` mentions.
pub fn node(graph: &Graph, name: &str, given: &Argument) -> Result<usize> {
    graph.find(name).ok_or_else(|| {
        let hint = did_you_mean(name, (0..graph.len()).map(|node| graph.name(node)));
        let hint = hint.unwrap_or_else(|| {
            "a name with signs in it can be written in double quotes".to_owned()
        });
        given
            .error(format!("the graph has no node `{name}`"))
            .with_hint(hint)
    })
}

fn kruskal(call: &Call, graph: Arg<AGraph>) -> Result<Value> {
    let mut working = Recorder::new(call.explaining());
    let tree = complexity::kruskal(&graph, call.budget(), &mut working)?;
    call.explain(|| Ok(graphs::kruskal(&graph, &tree, &working)))?;
    Ok(spanning(call, tree))
}

options! {
    struct Growing {
        /// the node to grow the tree from; the first by default
        start: AName,
    }
}

fn prim(call: &Call, graph: Arg<AGraph>, options: Growing) -> Result<Value> {
    let mut working = Recorder::new(call.explaining());
    let root = match options.start.given() {
        Some(start) => node(&graph, start, &start.argument)?,
        None => 0,
    };
    let tree = complexity::prim(&graph, root, call.budget(), &mut working)?;
    call.explain(|| Ok(graphs::prim(&graph, root, &tree, &working)))?;
    Ok(spanning(call, tree))
}

fn spanning(call: &Call, tree: Graph) -> Value {
    let parts = tree.len() - tree.edges().len();
    if parts > 1 {
        call.warn(format!(
            "The graph is not connected, so this is a forest with a tree for each of its {parts} \
             components."
        ));
    }
    Value::new(tree)
}

fn weight(_: &Call, graph: Arg<AGraph>) -> Result<Value> {
    Ok(Value::Number(graph.total_weight().into()))
}

fn size(_: &Call, graph: Arg<AGraph>) -> Result<Value> {
    Ok(graph.len().into())
}

fn complement(call: &Call, graph: Arg<AGraph>) -> Result<Value> {
    graph.complement(call.budget()).map(Value::new)
}
