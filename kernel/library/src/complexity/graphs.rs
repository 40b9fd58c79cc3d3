//! Graphs and their spanning trees.

use deltahat_core::complexity::{self, Graph};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::{Diagram, Doc};
use deltahat_lang::{
    Argument, Builtin, Call, Definition, Kind, Object, Topic, Value, block_source, did_you_mean,
};

use super::{GRAPH, kinds};
use crate::Core;
use crate::complexity::view::graphs;
use crate::legacy::{NAME, Opt, Positional, Untyped};

pub const TOPIC: Topic = Topic {
    title: "Graphs",
    blocks: &[&kinds::GRAPH],
    builtins: &[
        Builtin {
            name: "kruskal",
            summary: "A minimum spanning tree, by taking the lightest edges that close no cycle.",
            example: "explain kruskal(graph { a - b : 4; b - c : 1; c - a : 2; c - d : 7 })",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: kruskal,
            },
        },
        Builtin {
            name: "prim",
            summary: "A minimum spanning tree, grown from one node by the lightest edge that \
                      leaves it.",
            example: "explain prim(graph { a - b : 4; b - c : 1; c - a : 2; c - d : 7 }, start=d)",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[Opt::of(
                    "start",
                    NAME,
                    "the node to grow the tree from; the first by default",
                )],
                run: prim,
            },
        },
        Builtin {
            name: "weight",
            summary: "The sum of the weights of the edges; without weights, their number.",
            example: "weight(kruskal(graph { a - b : 4; b - c : 1; c - a : 2 }))",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: |call| Ok(Value::Number(call.get::<Graph>(0)?.total_weight().into())),
            },
        },
        Builtin {
            name: "size",
            summary: "The number of nodes of a graph.",
            example: "size(graph { a - b - c })",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: |call| Ok(call.get::<Graph>(0)?.len().into()),
            },
        },
        Builtin {
            name: "complement",
            summary: "`~G`: the graph with an edge exactly where G has none.",
            example: "~graph { a - b - c - d }",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: |call| Ok(Value::new(call.get::<Graph>(0)?.complement(call.budget())?)),
            },
        },
    ],
};

pub(super) fn read_graph(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Graph::parse(block.body, block.budget())?),
    ))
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

fn kruskal(call: &Call) -> Result<Value> {
    let graph = call.get::<Graph>(0)?;
    let mut working = Recorder::new(call.explaining());
    let tree = complexity::kruskal(&graph, call.budget(), &mut working)?;
    call.explain(|| Ok(graphs::kruskal(&graph, &tree, &working)))?;
    Ok(spanning(call, tree))
}

fn prim(call: &Call) -> Result<Value> {
    let graph = call.get::<Graph>(0)?;
    let mut working = Recorder::new(call.explaining());
    let root = call
        .option("start")
        .map_or(Ok(0), |given| node(&graph, &given.name(), given))?;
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
