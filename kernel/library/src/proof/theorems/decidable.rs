//! Questions about automata and grammars that an algorithm answers.

use super::blocks::Blocks;
use super::theorem::{DECIDABLE, Theorem};

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "dfa_acceptance",
        aliases: &[],
        subjects: &[
            "DFA acceptance",
            "DFA membership",
            "regular language membership",
        ],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether a DFA accepts a given word is decidable.",
        proof: &[
            "Given a DFA $M$ and a word $w$, start in the start state and make one move for each \
             symbol of $w$. That ends after $|w|$ moves. Accept if the state reached is final, \
             and reject if it is not.",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨M, w⟩$"],
            row: &[&["follow $M$\nalong $w$"], &["final", "not final"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            M = dfa { start p; accept q; p -> p : a; p -> q : b; q -> p : a, b }
            trace(M, \"abab\")",
    },
    Theorem {
        name: "dfa_emptiness",
        aliases: &[],
        subjects: &["DFA emptiness", "E_DFA", "regular language emptiness"],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether a DFA accepts no word at all is decidable.",
        proof: &[
            "Mark the start state, and then any state that a move leads to from a marked one, \
             until nothing changes. There are finitely many states, so this ends, and the marked \
             states are those that some word leads to. The language is empty exactly when none of \
             them is final.",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨M⟩$"],
            row: &[
                &["mark the states\nthat can be reached"],
                &["none is final", "one is final"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            M = dfa { start p; accept r; p -> q : a; q -> p : b; r -> p : a }
            prove(is_empty(M))",
    },
    Theorem {
        name: "dfa_equivalence",
        aliases: &[],
        subjects: &["DFA equivalence", "EQ_DFA", "regular language equivalence"],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether two DFAs accept the same language is decidable.",
        proof: &[
            "Make both complete over one alphabet, and build the product $C$, which runs them \
             side by side. Let a pair of states be final when exactly one of the two is. Then $C$ \
             accepts the words on which they disagree, so they are equivalent exactly when $L(C)$ \
             is empty. That is decidable (`dfa_emptiness`).",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨A, B⟩$"],
            row: &[
                &["build the\nproduct"],
                &["$⟨C⟩$"],
                &["is $L(C)$\nempty?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            A = dfa { start e; accept e; e -> o : a; o -> e : a }
            B = dfa { start p; accept p, r; p -> q : a; q -> r : a; r -> q : a }
            prove(A == B)",
    },
    Theorem {
        name: "cfg_membership",
        aliases: &[],
        subjects: &[
            "CFG membership",
            "CFG acceptance",
            "CFL membership",
            "context-free language membership",
        ],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether a context-free grammar derives a given word is decidable.",
        proof: &[
            "For the empty word, work out which variables derive $ε$. For a word $w$ of length $n \
             ≥ 1$, put the grammar in Chomsky normal form. There a derivation of $w$ has exactly \
             $2n − 1$ steps: $n − 1$ that each add a variable, and $n$ that each turn one into a \
             terminal. There are finitely many derivations of that length, so try them all.",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨G, w⟩$"],
            row: &[
                &["Chomsky\nnormal form"],
                &[""],
                &["try all derivations\nof $2n − 1$ steps"],
                &["one gives $w$", "none does"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // The CYK algorithm answers the same question without trying them all.
            G = grammar { S -> AB | AC; C -> SB; A -> a; B -> b }
            cyk(G, \"aabb\")",
    },
    Theorem {
        name: "cfg_emptiness",
        aliases: &[],
        subjects: &[
            "CFG emptiness",
            "E_CFG",
            "CFL emptiness",
            "context-free language emptiness",
        ],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether a context-free grammar derives no word at all is decidable.",
        proof: &[
            "Mark the terminals, and then any variable that has a rule whose right side is all \
             marked, until nothing changes. A marked variable derives a word. Conversely, a \
             variable that derives a word gets marked, by induction on the height of the parse \
             tree. So the language is empty exactly when the start variable $S$ is left unmarked.",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨G⟩$"],
            row: &[
                &["mark the variables\nthat derive a word"],
                &["$S$ unmarked", "$S$ marked"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            G = grammar { S -> AB; A -> aA | a; B -> bB }
            prove(is_empty(G))",
    },
    Theorem {
        name: "lba_acceptance",
        aliases: &[
            "every context-sensitive language is decidable",
            "context-sensitive languages are decidable",
        ],
        subjects: &[
            "LBA acceptance",
            "LBA membership",
            "context-sensitive language membership",
        ],
        opposites: &[],
        facts: DECIDABLE,
        statement: "Whether a linear bounded automaton accepts a given word is decidable.",
        proof: &[
            "With $s$ states and $g$ tape symbols, the machine has at most $s(n + 2)g^n$ \
             configurations on an input of length $n$. Starting from the first, list every \
             configuration that one move leads to from a listed one, until nothing changes. \
             Accept exactly when the list has an accepting configuration.",
        ],
        blocks: Blocks {
            name: "a decider",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["list the configurations\nthat can be reached"],
                &["one accepts", "none does"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            M = lba { start p; accept f; p -> p : a -> R; p -> f : b -> S; p -> q : > -> L; q \
                -> p : a -> R }
            run(M, \"aab\")
            run(M, \"aaa\")",
    },
];
