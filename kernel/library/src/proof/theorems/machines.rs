//! Undecidable questions about Turing machines, each by a reduction.

use super::blocks::Blocks;
use super::theorem::{NEITHER, ONLY_CO_RECOGNISABLE, ONLY_RECOGNISABLE, Theorem, UNDECIDABLE};

pub const THEOREMS: &[Theorem] = &[
    Theorem {
        name: "blank_tape",
        aliases: &[],
        subjects: &[
            "blank tape",
            "blank tape halting",
            "halting on a blank tape",
            "halting on the empty tape",
            "halting on the empty word",
            "halting on empty input",
            "empty tape halting",
            "a TM halts on a blank tape",
        ],
        opposites: &[],
        facts: ONLY_RECOGNISABLE,
        statement: "Whether a Turing machine halts when started on a blank tape is undecidable. \
                    It is recognisable, and its complement is not.",
        proof: &[
            "Reduce the halting problem to it. Given $M$ and $w$, build a machine $M_w$ that \
             writes $w$ on its tape, goes back to the first symbol, and then behaves as $M$. This \
             takes one new state for each symbol of $w$ and a few more, so an algorithm can do \
             it, and without running $M$.",
            "$M_w$ halts on a blank tape exactly when $M$ halts on $w$. So a decider $R$ for the \
             blank tape would decide the halting problem, which is impossible (`halting`).",
            "Running the machine recognises the problem, so the complement is not recognisable \
             (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for halting",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M_w$"],
                &["$⟨M_w⟩$"],
                &["$R$: halts on\na blank tape?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // Here is $M_w$ for $w = ab$, and for $w = aa$.
            Mab = tm { start s; accept f; s -> t : _ / a, R; t -> r : _ / b, L; r -> f : call \
                M else f }
            Maa = tm { start s; accept f; s -> t : _ / a, R; t -> r : _ / a, L; r -> f : call \
                M else f }
            run(Mab, \"\")
            run(Maa, \"\")",
    },
    Theorem {
        name: "totality",
        aliases: &[],
        subjects: &[
            "totality",
            "TM totality",
            "total",
            "uniform halting",
            "halting on all inputs",
            "halting on every input",
            "a TM halts on every input",
            "a TM halts on all inputs",
        ],
        opposites: &[],
        facts: NEITHER,
        statement: "Whether a Turing machine halts on every input is undecidable. Neither this \
                    problem nor its complement is recognisable.",
        proof: &[
            "Given $M$ and $w$, build a machine $M_w$ that erases its input, writes $w$, and \
             behaves as $M$. It halts on every input if $M$ halts on $w$, and on none otherwise. \
             So a decider $R$ for totality would decide the halting problem, and a recogniser for \
             the complement would recognise the pairs that do not halt. Both are impossible \
             (`halting`).",
            "Now build $N_w$, which on input $x$ runs $M$ on $w$ for $|x|$ steps. It loops if $M$ \
             has halted by then, and halts if not. It halts on every input exactly when $M$ never \
             halts on $w$. So a recogniser for totality would also recognise the pairs that do \
             not halt.",
        ],
        blocks: Blocks {
            name: "a decider for halting",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M_w$"],
                &["$⟨M_w⟩$"],
                &["$R$: halts on\nevery input?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // Here is $M_w$ for $w = ab$, and for $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M else f }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M else f }
            // Each accepts when it halts, so these are the short inputs on which it halts.
            words(Mab, 2)
            words(Maa, 2)",
    },
    Theorem {
        name: "state_entry",
        aliases: &[],
        subjects: &["state entry", "TM state entry", "a TM enters a given state"],
        opposites: &[],
        facts: ONLY_RECOGNISABLE,
        statement: "Whether a Turing machine ever enters a given state on a given word is \
                    undecidable. It is recognisable, and its complement is not.",
        proof: &[
            "Reduce the halting problem to it. Given $M$ and $w$, add a new state $q$, and \
             wherever $M$ would halt, let it move to $q$ instead. Call the result $M′$.",
            "On $w$, the machine $M′$ enters $q$ exactly when $M$ halts. So a decider $R$ for \
             state entry would decide the halting problem, which is impossible (`halting`).",
            "Running the machine and watching for the state recognises the problem, so the \
             complement is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for halting",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M′$"],
                &["$⟨M′, q, w⟩$"],
                &["$R$: enters\n$q$ on $w$?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $M$ accepts a word that starts with a, rejects the empty word, and loops on the \
                others.
            M = tm { start p; accept f; alphabet a, b; p -> f : a -> R; p -> p : b -> S }
            N = tm { start s; accept q; alphabet a, b; s -> q : call M else q }
            run(N, \"a\")
            run(N, \"\")
            run(N, \"b\")",
    },
    Theorem {
        name: "tm_emptiness",
        aliases: &["emptiness"],
        subjects: &[
            "TM emptiness",
            "E_TM",
            "ETM",
            "L_e",
            "recognisable language emptiness",
            "the language of a TM is empty",
            "a TM accepts no word",
        ],
        opposites: &[
            "TM non-emptiness",
            "non-emptiness for TMs",
            "TM nonemptiness",
            "L_ne",
        ],
        facts: ONLY_CO_RECOGNISABLE,
        statement: "Whether a Turing machine accepts no word at all is undecidable. It is not \
                    even recognisable, though its complement is.",
        proof: &[
            "Reduce the acceptance problem to it. Given $M$ and $w$, build a machine $M_w$ that \
             erases its input, writes $w$, and behaves as $M$. Then $L(M_w)$ is $Σ*$ if $M$ \
             accepts $w$, and $∅$ if not. So a decider $R$ for emptiness, with its answers \
             exchanged, would decide $A_{TM}$, which is impossible (`acceptance`).",
            "To recognise the machines that do accept a word, run the machine for $n$ steps on \
             each of the first $n$ words, for $n = 1, 2, …$, and accept if it ever does. So \
             emptiness itself is not recognisable (`complement_theorem`).",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M_w$"],
                &["$⟨M_w⟩$"],
                &["$R$: is $L(M_w)$\nempty?"],
                &["yes", "no"],
            ],
            outputs: &["reject", "accept"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // Here is $M_w$ for $w = ab$, and for $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M }
            words(Mab, 2)
            words(Maa, 2)",
    },
    Theorem {
        name: "tm_finiteness",
        aliases: &["finiteness"],
        subjects: &[
            "TM finiteness",
            "FINITE_TM",
            "the language of a TM is finite",
        ],
        opposites: &[],
        facts: UNDECIDABLE,
        statement: "Whether a Turing machine accepts only finitely many words is undecidable.",
        proof: &[
            "Given $M$ and $w$, build a machine $M_w$ that erases its input, writes $w$, and \
             behaves as $M$. Then $L(M_w)$ is $Σ*$, which is infinite, if $M$ accepts $w$, and \
             $∅$ if not. So a decider $R$ for finiteness, with its answers exchanged, would \
             decide $A_{TM}$, which is impossible (`acceptance`).",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M_w$"],
                &["$⟨M_w⟩$"],
                &["$R$: is $L(M_w)$\nfinite?"],
                &["yes", "no"],
            ],
            outputs: &["reject", "accept"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // Here is $M_w$ for $w = ab$, and for $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M }
            words(Mab, 2)
            words(Maa, 2)",
    },
    Theorem {
        name: "tm_regularity",
        aliases: &["regularity"],
        subjects: &[
            "TM regularity",
            "REGULAR_TM",
            "the language of a TM is regular",
        ],
        opposites: &[],
        facts: UNDECIDABLE,
        statement: "Whether the language of a Turing machine is regular is undecidable.",
        proof: &[
            "Given $M$ and $w$, build a machine $N$ that accepts its input at once if it has the \
             form $a^nb^n$. On any other input it runs $M$ on $w$, and accepts if $M$ does.",
            "If $M$ accepts $w$, then $L(N) = Σ*$, which is regular. If not, $L(N) = { a^nb^n | n \
             ≥ 0 }$, which is not. So a decider $R$ for regularity would decide $A_{TM}$, which \
             is impossible (`acceptance`).",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $N$"],
                &["$⟨N⟩$"],
                &["$R$: is $L(N)$\nregular?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // These ignore their input and run $M$ on $w = ab$, and on $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M }
            // $N$ is the union of one of them with a machine for $a^nb^n$.
            Equal = design(tm, { a^n b^n | n >= 0 })
            words(Equal | Mab, 2)
            words(Equal | Maa, 4)",
    },
    Theorem {
        name: "tm_equivalence",
        aliases: &["equivalence"],
        subjects: &[
            "TM equivalence",
            "EQ_TM",
            "EQTM",
            "two TMs are equivalent",
            "two TMs accept the same language",
        ],
        opposites: &[],
        facts: NEITHER,
        statement: "Whether two Turing machines accept the same language is undecidable. Neither \
                    this problem nor its complement is recognisable.",
        proof: &[
            "Given $M$ and $w$, build a machine $M_w$ that erases its input, writes $w$, and \
             behaves as $M$. Its language is $Σ*$ if $M$ accepts $w$, and $∅$ if not.",
            "Let $T$ accept every word. Then $M_w$ and $T$ are equivalent exactly when $M$ \
             accepts $w$, so a decider $R$ for equivalence would decide $A_{TM}$, and a \
             recogniser for inequivalence would recognise its complement. Both are impossible \
             (`acceptance`).",
            "Let $F$ accept no word. Then $M_w$ and $F$ are equivalent exactly when $M$ does not \
             accept $w$. So a recogniser for equivalence would recognise that complement too.",
        ],
        blocks: Blocks {
            name: "a decider for $A_{TM}$",
            inputs: &["$⟨M, w⟩$"],
            row: &[
                &["build $M_w$"],
                &["$⟨M_w, T⟩$"],
                &["$R$: the same\nlanguage?"],
                &["yes", "no"],
            ],
            outputs: &["accept", "reject"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // Here is $M_w$ for $w = ab$, and for $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M }
            T = to_tm(/(a+b)*/)
            check(Mab, T, upto=4)
            check(Maa, T, upto=4)",
    },
    Theorem {
        name: "rice",
        aliases: &[
            "rices",
            "every non-trivial property of recognisable languages is undecidable",
            "every nontrivial property of recognisable languages is undecidable",
        ],
        subjects: &[],
        opposites: &[],
        facts: &[],
        statement: "Rice's theorem: if some recognisable languages have a property $P$ and some \
                    do not, then whether the language of a Turing machine has $P$ is undecidable.",
        proof: &[
            "We may assume that $∅$ lacks $P$: otherwise argue about the opposite property, which \
             is decidable if $P$ is. Take a machine $T$ whose language has $P$.",
            "Given $M$ and $w$, build a machine $N$ that puts its input $x$ aside and runs $M$ on \
             $w$. If $M$ accepts, $N$ goes on to run $T$ on $x$, and accepts if $T$ does.",
            "If $M$ accepts $w$, then $L(N) = L(T)$, which has $P$. If not, $L(N) = ∅$, which \
             lacks it. So a decider for $P$ would decide $A_{TM}$, which is impossible \
             (`acceptance`).",
        ],
        blocks: Blocks {
            name: "$N$",
            inputs: &["$x$"],
            row: &[
                &["put $x$ aside,\nrun $M$ on $w$"],
                &["accepts"],
                &["run $T$\non $x$"],
                &["accepts"],
            ],
            outputs: &["accept"],
        },
        example: "\
            // $M$ accepts the words that have a b, and loops on the others.
            M = tm { start p; accept f; alphabet a, b; p -> p : a -> R; p -> f : b -> R; p -> \
                p : _ -> S }
            // These ignore their input and run $M$ on $w = ab$, and on $w = aa$.
            Mab = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / b, L; r -> f : call M }
            Maa = tm { start e; accept f; alphabet a, b; e -> e : a, b / _, R; e -> t : _ / a, \
                R; t -> r : _ / a, L; r -> f : call M }
            // Let $P$ be that the language has the word ab. $N$ runs one of them and then \
                $T$.
            T = to_tm(/ab*/)
            words(Mab & T, 3)
            words(Maa & T, 3)",
    },
];
