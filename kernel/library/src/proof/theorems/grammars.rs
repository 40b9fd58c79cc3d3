//! Post's correspondence problem, and the questions about grammars that it makes undecidable.

use super::blocks::Blocks;
use super::theorem::{ONLY_CO_RECOGNISABLE, ONLY_RECOGNISABLE, Theorem};

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "pcp",
        aliases: &[],
        subjects: &[
            "PCP",
            "MPCP",
            "Post correspondence",
            "modified Post correspondence",
            "modified PCP",
            "correspondence",
        ],
        opposites: &[],
        facts: ONLY_RECOGNISABLE,
        statement: "Post's correspondence problem, whether some row of given tiles spells the \
                    same word on top and below, is undecidable. It is recognisable, and its \
                    complement is not.",
        proof: &[
            "Reduce the acceptance problem to the modified problem, in which the row must start \
             with the first tile. Take $M$ to be deterministic and never to move left of its \
             first cell. Write a configuration as the tape with the state before the symbol being \
             read. The first tile has $#$ on top and $#q_0w#$ below. There are tiles $a/a$ that \
             copy a symbol or $#$, a tile $#/□#$ that adds a blank, a tile $qa/bp$ for each move \
             right, and tiles $cqa/pcb$ for each move left.",
            "The bottom starts one configuration ahead, and the only way to copy it on top spells \
             the next one below. So a row spells the run of $M$ on $w$. Last come tiles $af/f$, \
             $fa/f$ and $f##/#$, by which the accept state $f$ eats the tape. Only these let the \
             top catch up, so there is a match exactly when $M$ accepts $w$.",
            "To drop the condition on the first tile, put a new symbol $⋆$ before each top symbol \
             and after each bottom symbol. Add a copy of the first tile with $⋆$ before its \
             bottom too, and a tile $⋆◇/◇$. Only that copy can start a match, and the matches are \
             the old ones with stars between the symbols. So a decider $R$ would decide $A_{TM}$, \
             which is impossible (`acceptance`).",
            "Trying all rows in order of length recognises the problem, so the complement is not \
             recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["tiles that\nspell the run"],
                &[""],
                &["add the\nstars"],
                &[""],
                &["$R$: is there\na match?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            M = tm { start p; accept f; p -> p : a / b, R; p -> f : b / b, L }
            solve(to_mpcp(M, \"ab\"))
            solve(to_mpcp(M, \"aa\"))
            to_pcp(mpcp { a / ab; ba / a })",
    },
    Theorem {
        name: "ambiguity",
        aliases: &[],
        subjects: &[
            "ambiguity",
            "CFG ambiguity",
            "grammar ambiguity",
            "AMBIG_CFG",
            "a CFG is ambiguous",
        ],
        opposites: &[],
        facts: ONLY_RECOGNISABLE,
        statement: "Whether a context-free grammar is ambiguous is undecidable. It is \
                    recognisable, and its complement is not.",
        proof: &[
            "Reduce Post's correspondence problem to it. Given tiles with tops $x_i$ and bottoms \
             $y_i$, take a new symbol $c_i$ for each. Let $A$ have the rules $A → x_iAc_i | \
             x_ic_i$, and $B$ the rules $B → y_iBc_i | y_ic_i$. Add $S → A | B$, and call the \
             grammar $G$.",
            "$A$ derives the top of any row followed by its tiles' symbols in reverse, and $B$ \
             does the same for the bottom. Those symbols fix the derivation, so a word has at \
             most one tree from $A$ and one from $B$. It has both exactly when the row is a \
             match. So a decider $R$ for ambiguity would decide the correspondence problem, which \
             is impossible (`pcp`).",
            "Searching all parse trees for two with one yield recognises the problem, so the \
             complement is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for PCP",
            inputs: &["tiles"],
            row: &[
                &["build $G$"],
                &["$⟨G⟩$"],
                &["$R$: is $G$\nambiguous?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            P = pcp { a / ab; ba / a }
            solve(P)
            G = to_grammar(P)
            source(G)
            is_ambiguous(G, upto=6)",
    },
    Theorem {
        name: "cfg_intersection",
        aliases: &["empty intersection", "disjointness"],
        subjects: &[
            "CFG disjointness",
            "CFL disjointness",
            "CFG empty intersection",
            "empty intersection of CFGs",
            "empty intersection of context-free languages",
            "CFG intersection emptiness",
            "emptiness of the intersection of CFGs",
            "emptiness of the intersection of context-free languages",
            "two CFGs are disjoint",
            "two context-free languages are disjoint",
        ],
        opposites: &["two CFGs have a word in common"],
        facts: ONLY_CO_RECOGNISABLE,
        statement: "Whether the languages of two context-free grammars have an empty intersection \
                    is undecidable. It is not even recognisable, though its complement is.",
        proof: &[
            "Reduce Post's correspondence problem to it. Given tiles with tops $x_i$ and bottoms \
             $y_i$, take a new symbol $c_i$ for each. Let $A$ have the rules $A → x_iAc_i | \
             x_ic_i$, and $B$ the rules $B → y_iBc_i | y_ic_i$.",
            "$A$ derives the top of any row followed by its tiles' symbols in reverse, and $B$ \
             does the same for the bottom. A word that both derive names one row, and shows that \
             its top and bottom agree; and every match gives such a word. So a decider $R$ for an \
             empty intersection, with its answers exchanged, would decide the correspondence \
             problem, which is impossible (`pcp`).",
            "Testing each word in turn against both grammars recognises the pairs that share a \
             word. So the problem itself is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for PCP",
            inputs: &["tiles"],
            row: &[
                &["build\n$A$ and $B$"],
                &["$⟨A, B⟩$"],
                &["$R$: no word\nin common?"],
                &["yes", "no"],
            ],
            outputs: &["reject", "accept"],
        },
        example: "\
            P = pcp { a / ab; ba / a }
            solve(P)
            A = grammar { A -> aA1 | baA2 | a1 | ba2 }
            B = grammar { B -> abB1 | aB2 | ab1 | a2 }
            shortest(A & B)",
    },
    Theorem {
        name: "cfg_universality",
        aliases: &["universality"],
        subjects: &[
            "CFG universality",
            "CFL universality",
            "context-free language universality",
            "a CFG generates every word",
            "a CFG generates all strings",
            "a CFG derives every word",
        ],
        opposites: &[],
        facts: ONLY_CO_RECOGNISABLE,
        statement: "Whether a context-free grammar derives every word over its alphabet is \
                    undecidable. It is not even recognisable, though its complement is.",
        proof: &[
            "Reduce Post's correspondence problem to it. Given tiles with tops $x_i$ and bottoms \
             $y_i$, take a new symbol $c_i$ for each. Let $A$ have the rules $A → x_iAc_i | \
             x_ic_i$, and $B$ the rules $B → y_iBc_i | y_ic_i$. The tiles have a match exactly \
             when $L(A)$ and $L(B)$ share a word (`cfg_intersection`).",
            "A deterministic PDA accepts $L(A)$: it pushes the symbols up to the first $c_i$, and \
             then for each $c_i$ pops $x_i$. The same goes for $L(B)$. So both complements are \
             context-free, and we can build a grammar $G$ for their union. It derives every word \
             exactly when there is no match. So a decider $R$ for universality, with its answers \
             exchanged, would decide the correspondence problem, which is impossible (`pcp`).",
            "Testing each word in turn recognises the grammars that miss one. So the problem \
             itself is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for PCP",
            inputs: &["tiles"],
            row: &[
                &["build $G$"],
                &["$⟨G⟩$"],
                &["$R$: is\n$L(G) = Σ*$?"],
                &["yes", "no"],
            ],
            outputs: &["reject", "accept"],
        },
        example: "\
            P = pcp { a / ab; ba / a }
            solve(P)
            // Deterministic PDAs for the tops and the bottoms. The union of their complements \
                misses the match.
            A = pda { start s; stack Z; accept f; s -> s : a, ε / X; s -> s : b, ε / Y; s -> t \
                : 1, X / ε; t -> t : 1, X / ε; s -> u : 2, X / ε; t -> u : 2, X / ε; u -> t : ε, Y \
                / ε; t -> f : ε, Z / Z }
            B = pda { start s; stack Z; accept f; s -> s : a, ε / X; s -> s : b, ε / Y; s -> t \
                : 2, X / ε; t -> t : 2, X / ε; s -> u : 1, Y / ε; t -> u : 1, Y / ε; u -> t : ε, X \
                / ε; t -> f : ε, Z / Z }
            U = ~A | ~B
            \"aba12\" in U
            \"aba21\" in U",
    },
    Theorem {
        name: "cfg_equivalence",
        aliases: &[],
        subjects: &[
            "CFG equivalence",
            "EQ_CFG",
            "CFL equivalence",
            "context-free language equivalence",
            "CFG inclusion",
            "CFG containment",
            "context-free language inclusion",
            "two CFGs are equivalent",
            "two CFGs generate the same language",
        ],
        opposites: &[],
        facts: ONLY_CO_RECOGNISABLE,
        statement: "Whether two context-free grammars derive the same language is undecidable, \
                    and so is whether one language contains the other. Neither is even \
                    recognisable, though their complements are.",
        proof: &[
            "Reduce universality to them. Given $G$ over $Σ$, let $T$ have the rules $S → ε$ and \
             $S → aS$ for each $a ∈ Σ$, so that $L(T) = Σ*$. Then $L(T) = L(G)$, and equally \
             $L(T) ⊆ L(G)$, exactly when $G$ derives every word. So a decider $R$ for either \
             would decide universality, which is impossible (`cfg_universality`).",
            "Testing each word in turn against both grammars finds a counterexample if there is \
             one, and so recognises the complements. So neither problem is recognisable \
             (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for universality",
            inputs: &["$⟨G⟩$"],
            row: &[
                &["build $T$"],
                &["$⟨G, T⟩$"],
                &["$R$: the same\nlanguage?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // A search finds a counterexample if there is one. Otherwise it would never end.
            G = grammar { S -> aS | Sb | ε }
            T = grammar { S -> aS | bS | ε }
            G == T",
    },
];
