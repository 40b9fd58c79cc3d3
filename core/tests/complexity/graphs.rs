use deltahat_core::complexity::{Certificate, Graph, Problem, SetFamily, kruskal, prim};
use deltahat_core::{Budget, Random, Recorder};

use crate::{graph, is_valid, random_graph, solved};

type Pose = fn(Graph, Option<usize>) -> Problem;
type Test<'a> = &'a dyn Fn(&[usize]) -> bool;

fn subsets(len: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_usize << len).map(move |bits| (0..len).filter(|at| bits >> at & 1 == 1).collect())
}

/// Every list of `len` numbers below `base`.
fn lists(len: usize, base: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..base.pow(len as u32)).map(move |code| {
        (0..len)
            .map(|at| code / base.pow(at as u32) % base)
            .collect()
    })
}

fn is_distinct(items: &[usize]) -> bool {
    (0..items.len()).all(|at| !items[..at].contains(&items[at]))
}

#[test]
fn a_printed_graph_reads_back() {
    let mut random = Random::new(3);
    let awkward = [
        "'nodes' - 'a b' - (x, 1) - q' - 'x_1' - ';' - '//'",
        "directed; a",
        "",
    ]
    .map(graph);
    for original in (0..40)
        .map(|round| random_graph(&mut random, 5, round % 2 == 0, round % 3 == 0))
        .chain(awkward)
    {
        assert_eq!(graph(&original.to_string()), original);
    }
    assert_eq!(
        graph("a -- b : 1, c : 2, b - c - d : -3 // note"),
        graph("a-b:1; a-c:2; b-c:-3; c-d:-3; d-c:-3")
    );
    let warnings = |text| {
        Graph::parse(text, &Budget::default())
            .unwrap()
            .warnings
            .len()
    };
    assert_eq!(
        ["(a,b), (b,c)", "nodes (a,b)", "(a,b) - (b,c)"].map(warnings),
        [1, 0, 0]
    );
    for text in [
        "a - b; b -> c",
        "a - a",
        "a - b : 1; b - c",
        "a - b : 1.5",
        "a - b : 1; b - a : 2",
        "a b",
        "a -",
        "nodes a; a - b",
    ] {
        let error = Graph::parse(text, &Budget::default()).unwrap_err();
        assert!(error.span.is_some() && error.hint.is_some(), "{text}");
    }
}

#[test]
fn both_spanning_trees_are_as_light_as_any() {
    let mut random = Random::new(4);
    let budget = Budget::default();
    for _ in 0..60 {
        let graph = random_graph(&mut random, 5, false, true);
        let forest = |chosen: Vec<usize>| {
            let mut parts: Vec<usize> = (0..graph.len()).collect();
            for edge in chosen.iter().map(|&at| graph.edges()[at]) {
                let (one, other) =
                    Some((parts[edge.from], parts[edge.to])).filter(|(one, other)| one != other)?;
                for part in parts.iter_mut().filter(|part| **part == one) {
                    *part = other;
                }
            }
            Some((
                std::cmp::Reverse(chosen.len()),
                chosen
                    .iter()
                    .map(|&at| graph.edges()[at].weight)
                    .sum::<i64>(),
            ))
        };
        let best = subsets(graph.edges().len())
            .filter_map(forest)
            .min()
            .unwrap();
        let grown = prim(
            &graph,
            random.below(graph.len()),
            &budget,
            &mut Recorder::off(),
        )
        .unwrap();
        for tree in [
            grown,
            kruskal(&graph, &budget, &mut Recorder::off()).unwrap(),
        ] {
            assert_eq!(
                (std::cmp::Reverse(tree.edges().len()), tree.total_weight()),
                best
            );
        }
    }
}

#[test]
fn sets_of_nodes_are_found_and_checked() {
    let mut random = Random::new(5);
    for _ in 0..60 {
        let graph = random_graph(&mut random, 7, false, false);
        let inside = |nodes: &[usize], least| {
            let ends = |edge: &deltahat_core::complexity::GraphEdge| {
                [edge.from, edge.to]
                    .iter()
                    .filter(|end| nodes.contains(end))
                    .count()
            };
            graph
                .edges()
                .iter()
                .filter(|edge| ends(edge) >= least)
                .count()
        };
        let kinds: [(Pose, Test); 3] = [
            (Problem::Clique, &|nodes| {
                2 * inside(nodes, 2) + nodes.len() == nodes.len().pow(2)
            }),
            (Problem::IndependentSet, &|nodes| inside(nodes, 2) == 0),
            (Problem::NodeCover, &|nodes| {
                inside(nodes, 1) == graph.edges().len()
            }),
        ];
        for (index, (problem, is_solution)) in kinds.into_iter().enumerate() {
            let best = problem(graph.clone(), None);
            let bound = random.below(graph.len() + 2);
            assert!(
                subsets(graph.len())
                    .all(|nodes| is_solution(&nodes)
                        == is_valid(&best, &Certificate::Members(nodes)))
            );
            let sizes = subsets(graph.len())
                .filter(|nodes| is_solution(nodes))
                .map(|nodes| nodes.len());
            let optimum = if index == 2 { sizes.min() } else { sizes.max() }.unwrap();
            assert!(
                matches!(solved(&best), Some(Certificate::Members(nodes)) if nodes.len() == optimum)
            );
            let expected = if index == 2 {
                optimum <= bound
            } else {
                optimum >= bound
            };
            assert_eq!(
                solved(&problem(graph.clone(), Some(bound))).is_some(),
                expected
            );
        }
    }
}

#[test]
fn colourings_use_the_fewest_colours() {
    let mut random = Random::new(6);
    for graph in (0..60)
        .map(|_| random_graph(&mut random, 5, false, false))
        .chain([graph("a-b-c-d-e-a")])
    {
        let is_proper = |colours: Vec<usize>| {
            graph
                .edges()
                .iter()
                .all(|edge| colours[edge.from] != colours[edge.to])
        };
        let fewest = (0..)
            .find(|&count| lists(graph.len(), count).any(is_proper))
            .unwrap();
        for most in 0..6 {
            assert_eq!(
                solved(&Problem::Colouring(graph.clone(), Some(most))).is_some(),
                most >= fewest
            );
        }
        let best = solved(&Problem::Colouring(graph.clone(), None)).unwrap();
        assert!(is_valid(
            &Problem::Colouring(graph.clone(), Some(fewest)),
            &best
        ));
    }
}

#[test]
fn circuits_and_tours_agree_with_trying_every_order() {
    let mut random = Random::new(7);
    for round in 0..100 {
        let graph = random_graph(&mut random, 6, round % 2 == 0, true);
        let len = graph.len();
        let orders =
            lists(len.saturating_sub(1), len.saturating_sub(1)).filter(|order| is_distinct(order));
        let orders = orders.filter(|_| len >= if graph.is_directed() { 2 } else { 3 });
        let weight = |mut order: Vec<usize>| {
            order.push(len - 1);
            let weight = (0..len)
                .map(|at| graph.weight(order[at], order[(at + 1) % len]))
                .sum::<Option<i64>>();
            assert_eq!(
                is_valid(
                    &Problem::Hamiltonian(graph.clone()),
                    &Certificate::Circuit(order)
                ),
                weight.is_some()
            );
            weight
        };
        let lightest = orders.filter_map(weight).min();
        assert_eq!(
            solved(&Problem::Hamiltonian(graph.clone())).is_some(),
            lightest.is_some()
        );
        let best = solved(&Problem::Tsp(graph.clone(), None));
        assert_eq!(
            best.map(|tour| is_valid(&Problem::Tsp(graph.clone(), lightest), &tour)),
            lightest.map(|_| true)
        );
        for bound in [lightest.unwrap_or(9) - 1, lightest.unwrap_or(9), 100] {
            assert_eq!(
                solved(&Problem::Tsp(graph.clone(), Some(bound))).is_some(),
                lightest.is_some_and(|w| w <= bound)
            );
        }
    }
}

#[test]
fn embeddings_and_exact_covers_agree_with_exhaustive_search() {
    let mut random = Random::new(8);
    for round in 0..100 {
        let [pattern, host] =
            [4, 5].map(|most| random_graph(&mut random, most, round % 2 == 0, false));
        let keeps_edges = |to: &[usize]| {
            pattern
                .edges()
                .iter()
                .all(|edge| host.weight(to[edge.from], to[edge.to]).is_some())
        };
        let expected = lists(pattern.len(), host.len())
            .any(|images| is_distinct(&images) && keeps_edges(&images));
        assert_eq!(
            solved(&Problem::Subgraph(pattern, host)).is_some(),
            expected
        );

        let sets: Vec<usize> = (0..random.below(11))
            .map(|_| random.below(32) | (round % 2))
            .collect();
        let members = |bits: usize| {
            (0..5)
                .filter(|at| bits >> at & 1 == 1)
                .map(|at| at.to_string())
                .collect()
        };
        let family = SetFamily::new(
            sets.iter()
                .map(|&bits| (bits.to_string(), members(bits)))
                .collect(),
            Some(members(31)),
        );
        let union = |chosen: Vec<usize>| {
            chosen.iter().try_fold(0, |all, &at| {
                (all & sets[at] == 0).then_some(all | sets[at])
            })
        };
        let expected = subsets(sets.len()).any(|chosen| union(chosen) == Some(31));
        assert_eq!(
            solved(&Problem::ExactCover(family.unwrap())).is_some(),
            expected
        );
    }
}
