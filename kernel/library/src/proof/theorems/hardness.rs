//! NP-completeness: Cook's theorem, and the reductions that lead on from it.

use super::blocks::Blocks;
use super::theorem::{Facts, Property, Theorem};

const NP_COMPLETE: Facts = &[
    (Property::InNp, true),
    (Property::NpHard, true),
    (Property::NpComplete, true),
];

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "cook",
        aliases: &["Cook-Levin", "cooks"],
        subjects: &["SAT", "satisfiability", "Boolean satisfiability"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "Cook's theorem: satisfiability is NP-complete.",
        proof: &[
            "It is in NP (`sat_in_np`). Let $L$ be any language in NP, accepted by a \
             nondeterministic one-tape machine $M$ within $p(n)$ steps. A run on $w$ fits a table \
             with a row for each time up to $p(n)$ and a column for each cell that the head can \
             reach; a machine that has halted repeats its row. Take a variable for each state, \
             head position and choice of move at each time, and for each symbol in each cell at \
             each time.",
            "Write clauses which say that each of those has exactly one value; that the first row \
             is the start on $w$; that the move chosen is one that $M$ has, and gives the next \
             state, position and symbol; that the other cells stay as they are; and that the last \
             row accepts. There are polynomially many, and they can be written in polynomial \
             time. Their satisfying assignments are the accepting runs, so they are satisfiable \
             exactly when $w ∈ L$.",
        ],
        blocks: Blocks {
            name: "a decider for $L$",
            inputs: &["$w$"],
            row: &[
                &["describe the\nruns of $M$"],
                &["a formula"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            M = tm { start p; accept f; p -> p : a, b -> R; p -> q : a -> R; q -> f : b -> R }
            solve(cook(M, \"ab\", 2))
            solve(cook(M, \"ba\", 2))",
    },
    Theorem {
        name: "csat_np_complete",
        aliases: &[],
        subjects: &["CSAT", "CNF-SAT", "CNFSAT", "CNF satisfiability"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "CSAT, satisfiability of formulas in conjunctive normal form, is NP-complete.",
        proof: &[
            "It is in NP (`sat_in_np`). Reduce SAT (`cook`) to it. Give each connective of the \
             formula a new variable, and write the few clauses which say that it equals the \
             connective applied to its operands. Add a clause which says that the whole is true. \
             That is a fixed number of clauses for each connective, so it takes polynomial time.",
            "An assignment to the old variables extends in just one way to satisfy the defining \
             clauses, and it then satisfies the last clause exactly when it satisfies the \
             formula.",
        ],
        blocks: Blocks {
            name: "a decider for SAT",
            inputs: &["a formula"],
            row: &[
                &["the\nreduction"],
                &["clauses"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            P = to_csat(formula { (a & b) | !c })
            P
            solve(P)",
    },
    Theorem {
        name: "three_sat_np_complete",
        aliases: &[],
        subjects: &["3SAT", "3-CNF-SAT", "three SAT"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "3SAT, satisfiability of clauses with three literals each, is NP-complete.",
        proof: &[
            "It is in NP (`sat_in_np`). Reduce CSAT (`csat_np_complete`) to it. Replace a clause \
             $C$ that is too short by $C ∨ z$ and $C ∨ ¬z$. Replace a clause $l_1 ∨ l_2 ∨ C$ that \
             is too long by $l_1 ∨ l_2 ∨ z$ and $¬z ∨ C$. Each $z$ is a new variable. Repeat \
             until every clause has three literals, which takes polynomial time.",
            "In both cases, some value of $z$ satisfies the two new clauses exactly when the old \
             clause is true. So each replacement keeps the answer.",
        ],
        blocks: Blocks {
            name: "a decider for CSAT",
            inputs: &["clauses"],
            row: &[
                &["the\nreduction"],
                &["triples"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            P = to_3sat(formula { (a | b | c | d) & (!a | !b) })
            P
            solve(P)",
    },
    Theorem {
        name: "clique_np_complete",
        aliases: &[],
        subjects: &["clique"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The clique problem is NP-complete.",
        proof: &[
            "It is in NP (`clique_in_np`). Reduce 3SAT (`three_sat_np_complete`) to it. Given $k$ \
             clauses, take a node for each occurrence of a literal. Join two nodes unless they \
             are in the same clause or one is the negation of the other. This takes polynomial \
             time.",
            "A satisfying assignment has a true literal in each clause, and those form a clique \
             of $k$ nodes. Conversely, a clique of $k$ nodes has one literal from each clause and \
             no contradiction, so making them all true satisfies the formula.",
        ],
        blocks: Blocks {
            name: "a decider for 3SAT",
            inputs: &["$k$ clauses"],
            row: &[
                &["the\nreduction"],
                &["$⟨G, k⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            solve(to_clique(formula { (x | y | z) & (!x | !y | z) }))",
    },
    Theorem {
        name: "independent_set_np_complete",
        aliases: &[],
        subjects: &["independent set"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The independent set problem is NP-complete.",
        proof: &[
            "It is in NP (`independent_set_in_np`). Reduce the clique problem \
             (`clique_np_complete`) to it. Let $G′$ have the nodes of $G$, and join just the \
             pairs that $G$ does not. This takes polynomial time, and a set of nodes is a clique \
             in $G$ exactly when it is independent in $G′$.",
        ],
        blocks: Blocks {
            name: "a decider for clique",
            inputs: &["$⟨G, k⟩$"],
            row: &[
                &["the\nreduction"],
                &["$⟨G′, k⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            solve(to_independent_set(clique(G, 3)))",
    },
    Theorem {
        name: "node_cover_np_complete",
        aliases: &[],
        subjects: &["node cover"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The node cover problem is NP-complete.",
        proof: &[
            "It is in NP (`node_cover_in_np`). Reduce the independent set problem \
             (`independent_set_np_complete`) to it. A set is independent exactly when every edge \
             has an end outside it, that is, when the other nodes are a cover. So a graph with \
             $n$ nodes has an independent set of $k$ nodes exactly when it has a cover of at most \
             $n − k$. Working out $n − k$ takes polynomial time.",
        ],
        blocks: Blocks {
            name: "a decider for independent set",
            inputs: &["$⟨G, k⟩$"],
            row: &[
                &["the\nreduction"],
                &["$⟨G, n − k⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            solve(to_node_cover(independent_set(G, 2)))",
    },
    Theorem {
        name: "directed_hamiltonian_np_complete",
        aliases: &[],
        subjects: &["directed Hamiltonian", "directed Hamiltonian circuit"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The directed Hamiltonian circuit problem is NP-complete.",
        proof: &[
            "It is in NP (`hamiltonian_in_np`). Reduce 3SAT (`three_sat_np_complete`) to it. Give \
             each variable a row of nodes, joined in both directions: a pair for each clause, \
             with a spare node before, between and after the pairs. Lead both ends of each row to \
             both ends of the next, and the last row through one more node to the first. Give \
             each clause a node. If the clause has $x$, add a detour through it from the left to \
             the right node of its pair in the row of $x$; if it has $¬x$, from the right to the \
             left. This takes polynomial time.",
            "Given a satisfying assignment, cross the row of each true variable rightwards and \
             the others leftwards, and visit each clause from one true literal. Conversely, a \
             circuit that left a clause's node for anywhere but the other node of the same pair \
             would strand that node or a spare one. So it crosses each row whole, in one \
             direction, and those directions satisfy every clause.",
        ],
        blocks: Blocks {
            name: "a decider for 3SAT",
            inputs: &["clauses"],
            row: &[
                &["the\nreduction"],
                &["$⟨G⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            solve(to_directed_hamiltonian(formula { (x | y) & (!x | !y) }))",
    },
    Theorem {
        name: "hamiltonian_np_complete",
        aliases: &[],
        subjects: &[
            "Hamiltonian",
            "Hamiltonian circuit",
            "undirected Hamiltonian circuit",
            "HAMCYCLE",
        ],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The Hamiltonian circuit problem for undirected graphs is NP-complete.",
        proof: &[
            "It is in NP (`hamiltonian_in_np`). Reduce the directed problem \
             (`directed_hamiltonian_np_complete`) to it. Replace each node $v$ by a path $v_0, \
             v_1, v_2$, and each arrow from $u$ to $v$ by an edge between $u_2$ and $v_0$. This \
             takes polynomial time, and a directed circuit gives a circuit of the new graph.",
            "Conversely, $v_1$ has only two neighbours, so a circuit takes each path whole. Read \
             in the right direction, its subscripts go $0, 1, 2, 0, 1, 2, …$, and so it follows \
             the arrows.",
        ],
        blocks: Blocks {
            name: "a decider for directed circuits",
            inputs: &["$⟨G⟩$"],
            row: &[
                &["the\nreduction"],
                &["$⟨G′⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            solve(to_hamiltonian(hamiltonian(graph { a -> b -> c -> a; a -> c })))",
    },
    Theorem {
        name: "tsp_np_complete",
        aliases: &[],
        subjects: &["TSP", "travelling salesman"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The travelling salesman problem is NP-complete.",
        proof: &[
            "It is in NP (`tsp_in_np`). Reduce the Hamiltonian circuit problem \
             (`hamiltonian_np_complete`) to it. Given $G$ with $n$ nodes, join every two nodes, \
             with weight 1 if $G$ joins them and 2 if not. This takes polynomial time. A tour has \
             $n$ edges, so it has weight at most $n$ exactly when they are all edges of $G$.",
        ],
        blocks: Blocks {
            name: "a decider for Hamiltonian circuits",
            inputs: &["$⟨G⟩$"],
            row: &[
                &["the\nreduction"],
                &["$⟨G′, n⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            solve(to_tsp(hamiltonian(graph { a - b - c - d - a; a - c })))",
    },
    Theorem {
        name: "subgraph_np_complete",
        aliases: &[],
        subjects: &["subgraph", "subgraph isomorphism"],
        opposites: &[],
        facts: NP_COMPLETE,
        statement: "The subgraph problem is NP-complete.",
        proof: &[
            "It is in NP (`subgraph_in_np`). Reduce the clique problem (`clique_np_complete`) to \
             it. Given $G$ with $n$ nodes and $k$, let $H$ be the complete graph on $k$ nodes, or \
             on $n + 1$ if $k$ is larger. This takes polynomial time, and $G$ has a clique of $k$ \
             nodes exactly when it contains a copy of $H$.",
        ],
        blocks: Blocks {
            name: "a decider for clique",
            inputs: &["$⟨G, k⟩$"],
            row: &[
                &["the\nreduction"],
                &["$⟨H, G⟩$"],
                &["a decider for\nthis problem"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = graph { a - b - c - a; c - d - e }
            solve(subgraph(graph { x - y - z - x }, G))",
    },
];
