//! An instance of a problem as a value, which remembers what it was reduced from.

use std::sync::Arc;

use deltahat_core::complexity::{Cook, Formula, Graph, Problem, Reduction, SetFamily};
use deltahat_core::notation::quote;
use deltahat_core::{Budget, Result};
use deltahat_doc::Doc;
use deltahat_lang::types::Type;
use deltahat_lang::{Kind, Object, Value, block_source, takes};

use super::kinds;
use crate::complexity::view::{cook, problems};

takes! {
    pub AProblem: Arc<Instance> =
        Type::new("a formula or a problem such as clique(G, 3)", |value| {
            value.is::<Instance>() || value.is::<Formula>()
        }),
    |given| Instance::of(&given.value).ok_or_else(|| given.unexpected())
}

pub struct Instance {
    pub problem: Problem,
    /// The reductions that built it, in order.
    pub history: Vec<Reduction>,
    /// The machine and word that the first instance speaks of, if it is Cook's formula.
    pub cook: Option<Arc<Cook>>,
}

impl Instance {
    pub fn new(problem: Problem) -> Self {
        Self {
            problem,
            history: Vec::new(),
            cook: None,
        }
    }

    /// A formula stands for its satisfiability.
    pub fn of(value: &Value) -> Option<Arc<Self>> {
        value.get().or_else(|| {
            let formula = Arc::unwrap_or_clone(value.get::<Formula>()?);
            Some(Arc::new(Self::new(Problem::Sat(formula))))
        })
    }
}

impl Object for Instance {
    fn kind(&self) -> &'static Kind {
        &kinds::PROBLEM
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(match (&self.cook, &self.problem) {
            (Some(tableau), Problem::Sat(formula)) if self.history.is_empty() => {
                cook::show(tableau, formula.variables().len())
            }
            _ => problems::show(&self.problem, &self.history),
        })
    }

    /// The instance alone, without its history.
    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        let block = |graph: &Graph| block_source(&kinds::GRAPH, "G", graph, budget);
        let call = |function: &str, graph, bound: Option<String>| {
            let bound = bound.map(|bound| format!(", {bound}")).unwrap_or_default();
            block(graph).map(|block| format!("{function}({block}{bound})"))
        };
        let count = |bound: &Option<usize>| bound.map(|bound| bound.to_string());
        Ok(Some(match &self.problem {
            Problem::Sat(formula) => return formula.source(name, budget),
            Problem::Clique(graph, bound) => call("clique", graph, count(bound))?,
            Problem::IndependentSet(graph, bound) => call("independent_set", graph, count(bound))?,
            Problem::NodeCover(graph, bound) => call("node_cover", graph, count(bound))?,
            Problem::Colouring(graph, bound) => call("colouring", graph, count(bound))?,
            Problem::Hamiltonian(graph) => call("hamiltonian", graph, None)?,
            Problem::Tsp(graph, bound) => call("tsp", graph, bound.map(|bound| bound.to_string()))?,
            Problem::Subgraph(pattern, host) => call("subgraph", pattern, Some(block(host)?))?,
            Problem::ExactCover(family) => family_source(family),
            _ => return Ok(None),
        }))
    }
}

fn family_source(family: &SetFamily) -> String {
    let set = |members: &mut dyn Iterator<Item = &String>| {
        members
            .map(|name| quote(name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let entry = |(name, members): &(String, Vec<usize>)| {
        format!(
            "{} -> {{{}}}",
            quote(name),
            set(&mut members.iter().map(|&element| &family.elements()[element]))
        )
    };
    let sets: Vec<String> = family.sets().iter().map(entry).collect();
    format!(
        "exact_cover({{{}}}, over={{{}}})",
        sets.join(", "),
        set(&mut family.elements().iter())
    )
}
