//! Membership in NP: for each problem, a short certificate and a quick way to check it.

use super::blocks::Blocks;
use super::theorem::{Facts, Property, Theorem};

const IN_NP: Facts = &[(Property::InNp, true)];

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "np_verifiers",
        aliases: &[
            "NP",
            "verifier",
            "verifiers",
            "certificate",
            "certificates",
            "membership in NP",
        ],
        subjects: &[],
        opposites: &[],
        facts: &[],
        statement: "A language is accepted by a nondeterministic machine in polynomial time if \
                    and only if it has a verifier: a polynomial-time test that passes $w$ with \
                    some certificate of polynomial length exactly when $w$ is in the language.",
        proof: &[
            "Given a verifier, a nondeterministic machine guesses a certificate, a symbol at a \
             time up to the polynomial length, and runs the verifier. Every branch takes \
             polynomial time, and some branch accepts exactly when some certificate passes.",
            "Given a nondeterministic machine with time bound $p(n)$, let a certificate be a list \
             of at most $p(n)$ choices of move. The verifier runs the machine with those choices, \
             and passes the certificate if that branch accepts.",
        ],
        blocks: Blocks {
            name: "a nondeterministic machine",
            inputs: &["$w$"],
            row: &[
                &["guess a\ncertificate $c$"],
                &["$⟨w, c⟩$"],
                &["the verifier"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            // Each guess is a branch. One that passes is enough.
            verify(clique(G, 3), {c, d, e})
            verify(clique(G, 3), {a, b, c})",
    },
    Theorem {
        name: "sat_in_np",
        aliases: &[],
        subjects: &[
            "SAT",
            "satisfiability",
            "Boolean satisfiability",
            "CSAT",
            "CNF-SAT",
            "CNFSAT",
            "CNF satisfiability",
            "3SAT",
            "3-CNF-SAT",
            "three SAT",
        ],
        opposites: &[],
        facts: IN_NP,
        statement: "Satisfiability is in NP, and so are its special cases CSAT and 3SAT.",
        proof: &[
            "The certificate is a truth value for each variable, which is no longer than the \
             formula. The verifier puts in those values and works out each connective once, from \
             the inside out; for CSAT and 3SAT it also checks the form of the formula. That takes \
             polynomial time. Some certificate passes exactly when the formula is satisfiable.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["a formula", "an assignment"],
            row: &[&["is the formula\ntrue?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            F = formula { (x | y) & (!x | z) & (!y | !z) }
            verify(F, {x -> 1, y -> 0, z -> 1})
            verify(F, {x -> 1, y -> 1, z -> 1})",
    },
    Theorem {
        name: "clique_in_np",
        aliases: &[],
        subjects: &["clique"],
        opposites: &[],
        facts: IN_NP,
        statement: "The clique problem, whether a graph has $k$ nodes that are all joined to each \
                    other, is in NP.",
        proof: &[
            "The certificate is a set of nodes, which is no longer than the graph. The verifier \
             checks that it has at least $k$ members and that every two of them are joined. With \
             $n$ nodes that is fewer than $n^2$ pairs, so it takes polynomial time. Some \
             certificate passes exactly when the graph has such a clique.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G, k⟩$", "a set of nodes"],
            row: &[&["at least $k$, and\nevery two joined?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            verify(clique(G, 3), {a, b, c})
            verify(clique(G, 3), {c, d, e})",
    },
    Theorem {
        name: "independent_set_in_np",
        aliases: &[],
        subjects: &["independent set"],
        opposites: &[],
        facts: IN_NP,
        statement: "The independent set problem, whether a graph has $k$ nodes of which no two \
                    are joined, is in NP.",
        proof: &[
            "The certificate is a set of nodes, which is no longer than the graph. The verifier \
             checks that it has at least $k$ members and that no edge has both ends in it. That \
             is one pass through the edges, so it takes polynomial time. Some certificate passes \
             exactly when the graph has such a set.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G, k⟩$", "a set of nodes"],
            row: &[&["at least $k$, and\nno two joined?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            verify(independent_set(G, 2), {a, d})
            verify(independent_set(G, 2), {a, b})",
    },
    Theorem {
        name: "node_cover_in_np",
        aliases: &[],
        subjects: &["node cover"],
        opposites: &[],
        facts: IN_NP,
        statement: "The node cover problem, whether at most $k$ nodes of a graph touch all its \
                    edges, is in NP.",
        proof: &[
            "The certificate is a set of nodes, which is no longer than the graph. The verifier \
             checks that it has at most $k$ members and that every edge has an end in it. That is \
             one pass through the edges, so it takes polynomial time. Some certificate passes \
             exactly when the graph has such a cover.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G, k⟩$", "a set of nodes"],
            row: &[&["at most $k$, and\nevery edge touched?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            verify(node_cover(G, 3), {a, c, d})
            verify(node_cover(G, 3), {a, b, c})",
    },
    Theorem {
        name: "colouring_in_np",
        aliases: &[],
        subjects: &["colouring", "graph colouring", "3-colouring"],
        opposites: &[],
        facts: IN_NP,
        statement: "The colouring problem, whether $k$ colours suffice to give joined nodes \
                    different colours, is in NP.",
        proof: &[
            "The certificate gives each of the $n$ nodes a colour, as a number up to $n$, so it \
             has polynomial length. The verifier checks that at most $k$ colours are used and \
             that the ends of every edge differ. That is one pass through the nodes and one \
             through the edges, so it takes polynomial time. Some certificate passes exactly when \
             the graph can be so coloured.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G, k⟩$", "a colouring"],
            row: &[
                &["at most $k$ colours,\nno edge of one colour?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            verify(colouring(G, 3), {a -> red, b -> blue, c -> green, d -> red, e -> blue})
            verify(colouring(G, 3), {a -> red, b -> blue, c -> green, d -> red, e -> red})",
    },
    Theorem {
        name: "hamiltonian_in_np",
        aliases: &[],
        subjects: &[
            "Hamiltonian",
            "Hamiltonian circuit",
            "undirected Hamiltonian circuit",
            "HAMCYCLE",
            "directed Hamiltonian",
            "directed Hamiltonian circuit",
        ],
        opposites: &[],
        facts: IN_NP,
        statement: "The Hamiltonian circuit problem, whether a circuit visits every node of a \
                    graph just once, is in NP. The graph may be directed or not.",
        proof: &[
            "The certificate is a list of the $n$ nodes in the order of the circuit. The verifier \
             checks that each node occurs once, and that an edge leads from each to the next and \
             from the last to the first. That is $n$ searches of the list and $n$ of the edges, \
             so it takes polynomial time. Some certificate passes exactly when there is such a \
             circuit.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G⟩$", "a list of nodes"],
            row: &[&["each node once,\neach step an edge?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - d - a; a - c }
            verify(hamiltonian(G), [a, b, c, d])
            verify(hamiltonian(G), [a, c, b, d])",
    },
    Theorem {
        name: "tsp_in_np",
        aliases: &[],
        subjects: &["TSP", "travelling salesman"],
        opposites: &[],
        facts: IN_NP,
        statement: "The travelling salesman problem, whether a weighted graph has a circuit \
                    through all its nodes of weight at most $k$, is in NP.",
        proof: &[
            "The certificate is a list of the $n$ nodes in the order of the tour. The verifier \
             checks that each node occurs once and that each step, with the one back to the \
             start, is an edge. It adds up those $n$ weights and compares the sum with $k$. \
             Addition takes time polynomial in the number of digits, so all this takes polynomial \
             time. Some certificate passes exactly when there is such a tour.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨G, k⟩$", "a list of nodes"],
            row: &[
                &["a circuit of all nodes,\nof weight at most $k$?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b : 1, c : 4, d : 2; b - c : 2, d : 5; c - d : 1 }
            verify(tsp(G, 6), [a, b, c, d])
            verify(tsp(G, 6), [a, c, b, d])",
    },
    Theorem {
        name: "subgraph_in_np",
        aliases: &[],
        subjects: &["subgraph", "subgraph isomorphism"],
        opposites: &[],
        facts: IN_NP,
        statement: "The subgraph problem, whether a graph $G$ contains a copy of a graph $H$, is \
                    in NP.",
        proof: &[
            "The certificate gives a node of $G$ for each node of $H$, so it has polynomial \
             length. The verifier checks that no two nodes have the same image, and that the \
             images of the ends of each edge of $H$ are joined in $G$. That is one test for each \
             pair of nodes of $H$, so it takes polynomial time. Some certificate passes exactly \
             when $G$ contains a copy of $H$.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["$⟨H, G⟩$", "a map of nodes"],
            row: &[&["one to one, and\nedges go to edges?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            H = graph { x - y - z }
            verify(subgraph(H, G), {x -> c, y -> d, z -> e})
            verify(subgraph(H, G), {x -> a, y -> d, z -> e})",
    },
    Theorem {
        name: "exact_cover_in_np",
        aliases: &[],
        subjects: &["exact cover"],
        opposites: &[],
        facts: IN_NP,
        statement: "The exact cover problem, whether some of the given sets together hold every \
                    element just once, is in NP.",
        proof: &[
            "The certificate says which of the sets are chosen, so it is no longer than their \
             list. For each element, the verifier counts the chosen sets that hold it, and checks \
             that the count is 1. That is one pass through the sets for each element, so it takes \
             polynomial time. Some certificate passes exactly when there is an exact cover.",
        ],
        blocks: Blocks {
            name: "a verifier",
            inputs: &["some sets", "a choice of them"],
            row: &[&["every element in\njust one of them?"], &["yes", "no"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            P = exact_cover({A -> {1, 2}, B -> {2, 3}, C -> {3}})
            verify(P, {A, C})
            verify(P, {A, B})",
    },
];
