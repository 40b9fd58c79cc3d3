//! Solving an instance, checking a certificate, and carrying either back through reductions.

use std::collections::HashMap;

use deltahat_core::complexity::{self, Certificate, Graph, Problem};
use deltahat_core::{Bound, Budget, ErrorKind, Limit, Result, Verdict};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::{AMap, SomeNames};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Judgement, Kind, Object, Topic, Value, kind, typed,
};
use serde_json::{Value as Json, json};

use super::instance::{AProblem, Instance};
use super::{formulas, graphs};
use crate::complexity::view;
use crate::complexity::view::problems;

pub const TOPIC: Topic = Topic {
    title: "Solving and verifying",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "solve",
            summary: "Whether a formula is satisfiable, or a problem's answer is yes, with a \
                      certificate. The certificate is carried back through any reductions that \
                      built the problem.",
            example: "solve(to_clique(formula { (x | y) & (!x | y) & (x | !y) }))",
            run: &typed(["P"], solve),
        },
        Builtin {
            name: "verify",
            summary: "Whether these nodes, this circuit or these sets show that the answer is \
                      yes. A valid certificate is carried back through any reductions.",
            example: "verify(clique(graph { a - b - c - a; c - d }, 3), {b, c, d})",
            run: &typed(["P", "members"], verify_members),
        },
        Builtin {
            name: "verify",
            summary: "Whether this assignment, colouring or map of nodes shows that the answer is \
                      yes.",
            example: "verify(formula { (x | y) & !x }, {x -> 0, y -> 1})",
            run: &typed(["P", "map"], verify_map),
        },
    ],
};

/// A verdict with the certificate that it rests on.
struct Solution {
    judgement: Judgement,
    certificate: Json,
}

impl Object for Solution {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        self.judgement.show(name, budget)
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        let mut keys = Judgement::verdict_json(&self.judgement.verdict);
        keys["certificate"] = self.certificate.clone();
        Ok(keys)
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(self.judgement.clone())
    }
}

/// What the search found; or, if it reached its bound, the verdict "unknown".
pub fn search(
    problem: &Problem,
    budget: &Budget,
) -> Result<Result<Option<Certificate>, Judgement>> {
    match complexity::solve(problem, budget) {
        Err(error) if error.kind == ErrorKind::Limit(Limit::Search) => {
            let verdict = Verdict::unknown(Bound::Count(budget.limit(Limit::Search), "candidates"));
            Ok(Err(Judgement::new(
                verdict,
                "The search needs more than that; limits(search=…) raises the bound.",
            )))
        }
        other => other.map(Ok),
    }
}

fn solve(call: &Call, instance: Arg<AProblem>) -> Result<Value> {
    let problem = &instance.problem;
    let found = match search(problem, call.budget())? {
        Ok(found) => found,
        Err(unknown) => {
            return Ok(Solution {
                judgement: unknown,
                certificate: Json::Null,
            }
            .into());
        }
    };
    let conditions = found
        .as_ref()
        .map(|found| complexity::verify(problem, found, call.budget()))
        .transpose()?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(format!("Solving: {}", problems::title(problem)))
            .paragraph(method(problem));
        if let Some(conditions) = &conditions {
            doc.paragraph(
                "Finding a certificate may take exponential time, but checking it is quick:",
            );
            doc.append(problems::conditions(conditions));
        }
        Ok(doc)
    })?;
    let Some(found) = found else {
        let mut reason = text![
            "There is no ",
            problems::sought(problem).replace("lightest ", ""),
            "."
        ];
        if let Some(first) = instance.history.first() {
            reason.push(text![
                " So the instance that it was reduced from has no ",
                problems::sought(first.from()),
                "."
            ]);
        }
        if let Some(cook) = &instance.cook {
            reason.push(view::cook::no_tableau(cook));
        }
        return Ok(Solution {
            judgement: Judgement::new(Verdict::exact(false), reason),
            certificate: Json::Null,
        }
        .into());
    };
    let is_long = instance.cook.is_some() && matches!(problem, Problem::Sat(_));
    let shown = if is_long {
        "".into()
    } else {
        text![": ", problems::certificate(problem, &found)]
    };
    let mut reason = text!["There is ", problems::one_sought(problem), shown, "."];
    if let Some(measure) = conditions
        .iter()
        .flatten()
        .last()
        .filter(|_| problem.is_optimisation() || matches!(problem, Problem::Tsp(..)))
    {
        reason.push(text![" ", measure.finding.as_str()]);
    }
    let mut evidence = if matches!(problem, Problem::Sat(_)) {
        Doc::new()
    } else {
        problems::picture(problem, &instance.history, Some(&found))
    };
    evidence.append(carried_back(&instance, &found, call.budget())?);
    let judgement = Judgement::new(Verdict::exact(true), reason).with_evidence(evidence);
    Ok(Solution {
        judgement,
        certificate: certificate_json(problem, &found),
    }
    .into())
}

fn method(problem: &Problem) -> &'static str {
    match problem {
        Problem::Sat(_) => {
            "A SAT solver tries values, follows what they force, and learns a clause from each \
             conflict."
        }
        Problem::Clique(..) | Problem::IndependentSet(..) => {
            "Add one node at a time, and turn back when too few compatible nodes are left."
        }
        Problem::NodeCover(..) => {
            "The nodes outside a cover are independent, so search for a large independent set."
        }
        Problem::Tsp(..) => {
            "Drop the edges that are too heavy. Unless any circuit of the rest will do, find the \
             lightest path through each set of nodes to each of its members, from small sets to \
             large."
        }
        _ => {
            "The choices are written as Boolean variables and the conditions as clauses, for a SAT \
             solver."
        }
    }
}

fn carried_back(instance: &Instance, found: &Certificate, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    let mut certificate = found.clone();
    for (index, reduction) in instance.history.iter().enumerate().rev() {
        certificate = reduction.carry_back(&certificate, budget)?;
        doc.append(view::reductions::carried_back(
            &instance.history[..=index],
            &certificate,
        ));
    }
    if let (Some(cook), Certificate::Assignment(values)) = (&instance.cook, &certificate) {
        doc.append(view::cook::tableau(cook, &cook.tableau(values)));
    }
    Ok(doc)
}

fn certificate_json(problem: &Problem, certificate: &Certificate) -> Json {
    let node = |node: usize| problem.graph().map_or("", |graph| graph.name(node));
    match (problem, certificate) {
        (_, Certificate::Assignment(values)) => values
            .iter()
            .map(|(name, value)| (name.as_str(), *value))
            .collect(),
        (Problem::ExactCover(family), Certificate::Members(sets)) => sets
            .iter()
            .map(|&set| json!(family.sets()[set].0))
            .collect(),
        (_, Certificate::Members(nodes) | Certificate::Circuit(nodes)) => {
            nodes.iter().map(|&at| node(at)).collect()
        }
        (Problem::Subgraph(pattern, _), Certificate::Labels(images)) => images
            .iter()
            .enumerate()
            .map(|(from, &to)| (pattern.name(from), node(to)))
            .collect(),
        (_, Certificate::Labels(colours)) => colours
            .iter()
            .enumerate()
            .map(|(at, colour)| (node(at), colour + 1))
            .collect(),
        _ => Json::Null,
    }
}

fn verify_members(call: &Call, instance: Arg<AProblem>, members: Arg<SomeNames>) -> Result<Value> {
    verify(call, &instance, &members.argument)
}

fn verify_map(call: &Call, instance: Arg<AProblem>, map: Arg<AMap>) -> Result<Value> {
    verify(call, &instance, &map.argument)
}

fn verify(call: &Call, instance: &Arg<AProblem>, given: &Argument) -> Result<Value> {
    let problem = &instance.problem;
    let budget = call.budget();
    if problem.is_optimisation() {
        let error = instance.error("a certificate cannot show that a solution is the best");
        return Err(error.with_hint("give a bound, as in clique(G, 3)"));
    }
    let certificate = certificate(problem, given, budget)?;
    let conditions = complexity::verify(problem, &certificate, budget)?;
    let holds = conditions.iter().all(|condition| condition.holds);
    let mut evidence = problems::conditions(&conditions);
    evidence.append(match (problem, &certificate) {
        (Problem::Sat(formula), Certificate::Assignment(values)) => {
            view::formulas::evaluation(formula, values)
        }
        _ => problems::picture(problem, &instance.history, Some(&certificate)),
    });
    if holds {
        evidence.append(carried_back(instance, &certificate, budget)?);
    }
    let verb = if holds { "This is " } else { "This is not " };
    Ok(Judgement::new(
        Verdict::exact(holds),
        text![verb, problems::one_sought(problem), "."],
    )
    .with_evidence(evidence)
    .into())
}

fn certificate(problem: &Problem, given: &Argument, budget: &Budget) -> Result<Certificate> {
    let names = given.names();
    let is_map = matches!(given.value, Value::Map(_));
    let nodes = |graph: &Graph| -> Result<Vec<usize>> {
        names
            .iter()
            .map(|name| {
                budget
                    .tick()
                    .and_then(|()| graphs::node(graph, name, given))
            })
            .collect()
    };
    let wrong_form = |example: &str| {
        given
            .error("this certificate has the wrong form")
            .with_hint(format!("write it as {example}"))
    };
    Ok(match (problem, problem.graph()) {
        (Problem::Sat(formula), _) => {
            Certificate::Assignment(formulas::assignment(formula, given)?)
        }
        (Problem::Colouring(graph, _), _) if is_map => {
            let mut numbers = HashMap::new();
            Certificate::Labels(labels(graph, given, budget, |colour| {
                let next = numbers.len();
                Ok(*numbers.entry(colour.to_owned()).or_insert(next))
            })?)
        }
        (Problem::Colouring(..), _) => return Err(wrong_form("{a -> red, b -> blue}")),
        (Problem::Subgraph(pattern, host), _) if is_map => {
            Certificate::Labels(labels(pattern, given, budget, |image| {
                graphs::node(host, image, given)
            })?)
        }
        (Problem::Subgraph(..), _) => return Err(wrong_form("{x -> a, y -> b}")),
        (Problem::ExactCover(family), _) if !is_map => {
            let missing = |name| {
                given
                    .error(format!("there is no set `{name}`"))
                    .with_hint("list the names of sets")
            };
            let find = |name| {
                family
                    .sets()
                    .iter()
                    .position(|(known, _)| known == name)
                    .ok_or_else(|| missing(name))
            };
            Certificate::Members(
                names
                    .iter()
                    .map(|name| budget.tick().and_then(|()| find(name)))
                    .collect::<Result<_>>()?,
            )
        }
        (Problem::Hamiltonian(graph) | Problem::Tsp(graph, _), _) if !is_map => {
            let mut circuit = nodes(graph)?;
            // The return to the start may be written or left out.
            if circuit.len() > 1 && circuit.first() == circuit.last() {
                circuit.pop();
            }
            Certificate::Circuit(circuit)
        }
        (_, Some(graph)) if !is_map => Certificate::Members(nodes(graph)?),
        _ => return Err(wrong_form("[a, b, c]")),
    })
}

/// Reads a map that gives every node of `graph` a label.
fn labels(
    graph: &Graph,
    given: &Argument,
    budget: &Budget,
    mut label: impl FnMut(&str) -> Result<usize>,
) -> Result<Vec<usize>> {
    let mut labels = vec![None; graph.len()];
    for pair in given.names().chunks_exact(2) {
        budget.tick()?;
        labels[graphs::node(graph, &pair[0], given)?] = Some(label(&pair[1])?);
    }
    let missing = |node| {
        given
            .error(format!(
                "the map leaves out the node `{}`",
                graph.name(node)
            ))
            .with_hint("map every node")
    };
    labels
        .into_iter()
        .enumerate()
        .map(|(node, label)| label.ok_or_else(|| missing(node)))
        .collect()
}
