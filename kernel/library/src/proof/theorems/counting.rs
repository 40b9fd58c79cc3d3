//! Counting and diagonalisation, and the first languages that are beyond every machine.

use super::blocks::Blocks;
use super::theorem::{ONLY_CO_RECOGNISABLE, ONLY_RECOGNISABLE, Property, Theorem};

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "countability",
        aliases: &["countable"],
        subjects: &[
            "Turing machines",
            "set of Turing machines",
            "set of words",
            "set of strings",
            "Σ*",
            "recognisable languages",
            "set of recognisable languages",
            "class of recognisable languages",
            "decidable languages",
            "set of decidable languages",
        ],
        opposites: &[],
        facts: &[(Property::Countable, true)],
        statement: "The words over an alphabet, the Turing machines, and the recognisable \
                    languages over an alphabet are each countable.",
        proof: &[
            "An alphabet is finite, so there are finitely many words of each length. List the \
             words by length, and alphabetically within a length. Every word has a place in that \
             list.",
            "Up to the names of its states and symbols, a Turing machine $M$ is determined by its \
             code $⟨M⟩$, a word over ${0, 1}$. Go through the list of those words and keep the \
             codes: that lists the machines $M_1, M_2, …$. Every recognisable language is one of \
             $L(M_1), L(M_2), …$, so those are countable too, and so are the decidable ones among \
             them.",
        ],
        blocks: Blocks {
            name: "",
            inputs: &["$ε, 0, 1, 00, …$"],
            row: &[
                &["keep the\ncodes"],
                &["$M_1, M_2, …$"],
                &["take each\nlanguage"],
                &[""],
            ],
            outputs: &["$L(M_1), L(M_2), …$"],
        },
        example: "\
            words({0, 1}*, 3)
            M = tm { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }
            encode(M)",
    },
    Theorem {
        name: "diagonalisation",
        aliases: &[
            "Cantor",
            "uncountable",
            "uncountability",
            "diagonal argument",
            "Cantor's diagonal argument",
            "diagonal",
        ],
        subjects: &[
            "set of languages",
            "class of languages",
            "power set of Σ*",
            "set of subsets of Σ*",
        ],
        opposites: &[],
        facts: &[(Property::Countable, false)],
        statement: "The set of all languages over an alphabet with at least one symbol is \
                    uncountable.",
        proof: &[
            "List the words as $w_1, w_2, …$, and suppose that $L_1, L_2, …$ were a list of all \
             the languages. Picture a table with a row for each language and a column for each \
             word. Change every entry on its diagonal: let $D = { w_i | w_i ∉ L_i }$.",
            "For each $k$, the word $w_k$ is in exactly one of $D$ and $L_k$, so $D ≠ L_k$. Thus \
             $D$ is a language that the list leaves out, a contradiction.",
        ],
        blocks: Blocks {
            name: "membership in $D$",
            inputs: &["$w_i$"],
            row: &[&["is $w_i$\nin $L_i$?"], &["yes", "no"]],
            outputs: &["not in $D$", "in $D$"],
        },
        example: "\
            // Here the languages are those of the first few Turing machines.
            diagonal(6)",
    },
    Theorem {
        name: "unrecognisable_languages",
        aliases: &[
            "some language is not recognisable",
            "some languages are not recognisable",
            "there is a language that is not recognisable",
            "there exists a language that is not recognisable",
            "there are languages that are not recognisable",
            "there is an unrecognisable language",
            "not every language is recognisable",
            "not all languages are recognisable",
            "some language is undecidable",
            "some languages are undecidable",
            "there is an undecidable language",
            "not every language is decidable",
        ],
        subjects: &[],
        opposites: &[],
        facts: &[],
        statement: "Over any alphabet with at least one symbol, some language is not \
                    recognisable, and so not decidable.",
        proof: &[
            "The recognisable languages are countable, since each has a machine and the machines \
             can be listed (`countability`). The set of all languages is not countable \
             (`diagonalisation`). So the two sets differ.",
        ],
        blocks: Blocks {
            name: "",
            inputs: &["machines", "languages"],
            row: &[
                &["can be listed", "cannot be listed"],
                &["", ""],
                &["too few\nmachines"],
                &[""],
            ],
            outputs: &["some language has none"],
        },
        example: "\
            // The last row is a language that none of the machines above it recognises.
            diagonal(6)",
    },
    Theorem {
        name: "diagonal_language",
        aliases: &[],
        subjects: &["diagonal language", "diagonalisation language", "L_d", "Ld"],
        opposites: &[],
        facts: ONLY_CO_RECOGNISABLE,
        statement: "List the machines $M_1, M_2, …$ and the words $w_1, w_2, …$. The language $D$ \
                    of those $w_i$ that $M_i$ does not accept is not recognisable, though its \
                    complement is.",
        proof: &[
            "Suppose that a machine recognised $D$. It is $M_k$ for some $k$. Then $M_k$ accepts \
             $w_k$ exactly when $w_k ∈ D$, which by the definition of $D$ is exactly when $M_k$ \
             does not accept $w_k$. That is a contradiction. So $D$ is not recognisable, and not \
             decidable either.",
            "To recognise the complement, given $w_i$, count off the codes to find $M_i$, run it \
             on $w_i$, and accept if it does.",
        ],
        blocks: Blocks {
            name: "$M_k$, if it recognised $D$",
            inputs: &["$w_k$"],
            row: &[&["does $M_k$\naccept $w_k$?"], &["yes", "no"]],
            outputs: &["do not accept", "accept"],
        },
        example: "\
            diagonal(6)",
    },
    Theorem {
        name: "complement_theorem",
        aliases: &[
            "Post's theorem",
            "a language and its complement",
            "a language and its complement both recognisable",
            "recognisable and co-recognisable",
            "recognisable and co-recognisable implies decidable",
            "decidable iff recognisable and co-recognisable",
            "a language is decidable iff it is recognisable and co-recognisable",
            "a language is decidable iff it and its complement are recognisable",
            "a language is decidable if and only if it and its complement are recognisable",
            "if a language and its complement are recognisable then it is decidable",
            "if L and its complement are recognisable then L is decidable",
        ],
        subjects: &[],
        opposites: &[],
        facts: &[],
        statement: "A language is decidable if and only if both it and its complement are \
                    recognisable.",
        proof: &[
            "A decider for $L$ recognises $L$, and with its answers exchanged it recognises the \
             complement.",
            "Conversely, let $M_1$ recognise $L$ and $M_2$ its complement. On input $w$, run both \
             on separate tapes, a step of each in turn. Accept if $M_1$ accepts, and reject if \
             $M_2$ accepts. The word is in exactly one of the two languages, so exactly one of \
             these happens, after finitely many steps. So this machine always halts, and decides \
             $L$.",
        ],
        blocks: Blocks {
            name: "a decider for $L$",
            inputs: &["$w$"],
            row: &[&["$M_1$", "$M_2$"], &["accepts", "accepts"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $A$ accepts an even number of a's and $B$ an odd number. Each loops on the \
                other words.
            A = tm { start e; accept f; e -> o : a -> R; o -> e : a -> R; e -> f : _ -> S; o \
                -> o : _ -> S }
            B = tm { start e; accept f; e -> o : a -> R; o -> e : a -> R; o -> f : _ -> S; e \
                -> e : _ -> S }
            run(A, \"aaa\")
            D = decider(A, B)
            run(D, \"aaa\")
            run(D, \"aa\")",
    },
    Theorem {
        name: "complement_of_acceptance",
        aliases: &[],
        subjects: &[
            "complement of acceptance",
            "complement of A_TM",
            "complement of ATM",
            "complement of the universal language",
            "complement of L_u",
        ],
        opposites: &[],
        facts: &[
            (Property::Decidable, false),
            (Property::Recognisable, false),
        ],
        statement: "The complement of the acceptance problem $A_{TM}$ is not recognisable.",
        proof: &[
            "The universal machine $U$ recognises $A_{TM}$. Suppose that a machine $N$ recognised \
             its complement. Run $U$ and $N$ on the same input, a step of each in turn. Exactly \
             one of them accepts, and which one tells whether the input is in $A_{TM}$. That \
             would decide $A_{TM}$, which is undecidable (`acceptance`).",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[&["$U$", "$N$, supposed"], &["accepts", "accepts"]],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $U$ confirms each yes. Where $M$ loops, so does $U$, and no $N$ supplies every \
                such no.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            run(universal(), encode(M, \"ab\"))
            run(universal(), encode(M, \"aa\"), steps=2000)",
    },
    Theorem {
        name: "acceptance",
        aliases: &[
            "membership",
            "there is a recognisable language that is not decidable",
            "some recognisable language is not decidable",
            "not every recognisable language is decidable",
        ],
        subjects: &[
            "acceptance",
            "TM acceptance",
            "TM membership",
            "recognisable language membership",
            "a TM accepts a given word",
            "a TM accepts a given input",
            "ATM",
            "universal language",
            "L_u",
            "Lu",
        ],
        opposites: &[],
        facts: ONLY_RECOGNISABLE,
        statement: "The acceptance problem $A_{TM}$, whether a Turing machine $M$ accepts a word \
                    $w$, is recognisable but undecidable.",
        proof: &[
            "The universal machine recognises it: it runs $M$ on $w$, and accepts if $M$ does.",
            "Suppose that a machine $H$ decided it. Build a machine $D$ that takes a code $⟨M⟩$, \
             asks $H$ whether $M$ accepts $⟨M⟩$, and gives the opposite answer. Now run $D$ on \
             its own code. It accepts $⟨D⟩$ exactly when $H$ says that $D$ does not accept $⟨D⟩$. \
             So $H$ is wrong about that input, a contradiction.",
            "It follows that the complement is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "$D$",
            inputs: &["$⟨M⟩$"],
            row: &[
                &["copy"],
                &["$⟨M, ⟨M⟩⟩$"],
                &["$H$, supposed"],
                &["yes", "no"],
            ],
            outputs: &["reject", "accept"],
        },
        example: "\
            // Take any candidate for $H$. This one says yes to everything, so its $D$ rejects \
                everything.
            H = tm { start p; accept yes; alphabet 0, 1; p -> yes : 0, 1, _ -> S }
            D = tm { start s; accept f; alphabet 0, 1; s -> stop : call H else f }
            // $H$ says that $D$ accepts its own code, and is wrong.
            run(H, encode(D, encode(D)))
            run(D, encode(D))",
    },
    Theorem {
        name: "halting",
        aliases: &[],
        subjects: &[
            "halting",
            "halt",
            "HALT_TM",
            "TM halting",
            "a TM halts on a given input",
            "a TM halts on a given word",
        ],
        opposites: &["non-halting"],
        facts: ONLY_RECOGNISABLE,
        statement: "The halting problem, whether a Turing machine $M$ halts on a word $w$, is \
                    undecidable. It is recognisable, and its complement is not.",
        proof: &[
            "Suppose that a machine $H$ decided it. Build a machine $D$ that takes a code $⟨M⟩$ \
             and asks $H$ whether $M$ halts on $⟨M⟩$. If the answer is yes, $D$ loops for ever; \
             if it is no, $D$ halts.",
            "Now run $D$ on its own code. If it halts, then $H$ says yes, so it loops. If it \
             loops, then $H$ says no, so it halts. Both are impossible, so there is no such $H$.",
            "To recognise the problem, run $M$ on $w$ and accept when it halts. If the complement \
             were recognisable too, the problem would be decidable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "$D$",
            inputs: &["$⟨M⟩$"],
            row: &[
                &["copy"],
                &["$⟨M, ⟨M⟩⟩$"],
                &["$H$, supposed"],
                &["yes", "no"],
            ],
            outputs: &["loop for ever", "halt"],
        },
        example: "\
            // Take any candidate for $H$. This one says yes to everything, so its $D$ always \
                loops.
            H = tm { start p; accept yes; alphabet 0, 1; p -> yes : 0, 1, _ -> S }
            D = tm { start s; accept f; alphabet 0, 1; s -> spin : call H else f; spin -> spin \
                : 0, 1, _ -> S }
            // $H$ says that $D$ halts on its own code, and is wrong.
            run(H, encode(D, encode(D)))
            run(D, encode(D))",
    },
];
