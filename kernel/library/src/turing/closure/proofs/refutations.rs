//! Languages of a class that an operation takes out of it.

use super::{Argument, Family, Operation};
use crate::proof::theorems::blocks::Blocks;

/// For every class, where it is not closed.
pub(super) fn refutation(family: Family, operation: Operation) -> Argument {
    use Operation::*;
    match (family, operation) {
        (Family::Recognisable, Complement) => Argument {
            proof: &[
                "The acceptance problem $A_{TM}$ is recognised by the universal machine $U$. \
                 Suppose that a machine $N$ recognised its complement. Run $U$ and $N$ on the \
                 same input, a step of each in turn. Exactly one of them accepts, and which one \
                 tells whether the input is in $A_{TM}$. But $A_{TM}$ is undecidable \
                 (`prove(acceptance)`). So its complement is not recognisable.",
            ],
            blocks: Blocks {
                name: "a decider for $A_{TM}$",
                inputs: &["$⟨M, w⟩$"],
                row: &[&["$U$", "$N$, supposed"], &["accepts", "accepts"]],
                outputs: &["accept", "reject"],
            },
        },
        (Family::Recognisable, _) => Argument {
            proof: &[
                "$Σ*$ is recognisable, and so is the acceptance problem $A_{TM}$. Their \
                 difference is the complement of $A_{TM}$. If that were recognisable too, running \
                 the two recognisers side by side would decide $A_{TM}$, which is undecidable \
                 (`prove(acceptance)`).",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$Σ*$", "$A_{TM}$"],
                row: &[&["difference"], &[""]],
                outputs: &["not recognisable"],
            },
        },
        (Family::ContextSensitive | Family::Decidable, _) => Argument {
            proof: &[
                "Take a machine $U$ for the acceptance problem $A_{TM}$, with one tape that is \
                 endless only to the right, and a new symbol $c$. Let $L$ have the words $wc^k$ \
                 for which $U$ accepts $w$ using at most $k$ cells beyond it. A linear bounded \
                 automaton accepts $L$, by running $U$ with $c$ for the blank. So $L$ is \
                 context-sensitive, and therefore decidable.",
                "Let $h$ erase $c$ and keep the other symbols. An accepting run uses finitely \
                 many cells, so $h(L) = A_{TM}$. That is undecidable (`prove(acceptance)`), and \
                 therefore not context-sensitive either.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$L$, with an LBA"],
                row: &[&["erase $c$"], &[""]],
                outputs: &["$A_{TM}$, undecidable"],
            },
        },
        (_, Intersection) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i = j }$ and $B = { a^ib^jc^k | j = k }$, with $i, j, k ≥ \
                 1$. Each compares just two counts, so a deterministic PDA accepts it. Their \
                 intersection is ${ a^nb^nc^n | n ≥ 1 }$. But that is not context-free, since \
                 pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$A$: $i = j$", "$B$: $j = k$"],
                row: &[&["intersection"], &[""]],
                outputs: &["$a^nb^nc^n$"],
            },
        },
        (_, Difference) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i = j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. Each compares just two counts, so a deterministic PDA accepts it. The \
                 difference $A − B$ is ${ a^nb^nc^n | n ≥ 1 }$. But that is not context-free, \
                 since pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$A$: $i = j$", "$B$: $j ≠ k$"],
                row: &[&["difference"], &[""]],
                outputs: &["$a^nb^nc^n$"],
            },
        },
        (_, Complement) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. Each compares just two counts, so it is context-free, and so is $A ∪ B$.",
                "If the complement of $A ∪ B$ were context-free, so would be its intersection \
                 with the regular language $a^+b^+c^+$, which is ${ a^nb^nc^n | n ≥ 1 }$. But \
                 that is not context-free, since pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$A ∪ B$"],
                row: &[
                    &["complement"],
                    &[""],
                    &["intersect with\n$a^+b^+c^+$"],
                    &[""],
                ],
                outputs: &["$a^nb^nc^n$"],
            },
        },
        (_, Union) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. Each compares just two counts, so a deterministic PDA accepts it.",
                "The class is closed under complement and under intersection with a regular \
                 language. So if $A ∪ B$ were in it, so would be the words of $a^+b^+c^+$ that it \
                 lacks, which are ${ a^nb^nc^n | n ≥ 1 }$. But that is not context-free, since \
                 pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$A$: $i ≠ j$", "$B$: $j ≠ k$"],
                row: &[
                    &["union"],
                    &[""],
                    &["complement"],
                    &[""],
                    &["intersect with\n$a^+b^+c^+$"],
                    &[""],
                ],
                outputs: &["$a^nb^nc^n$"],
            },
        },
        (_, Concatenation) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. A deterministic PDA accepts $L = 0A ∪ B$, since the first symbol tells it \
                 which counts to compare. Another accepts $0*$. The words of $0*L$ with just one \
                 $0$ are $0A ∪ 0B$.",
                "The class is closed under complement and under intersection with a regular \
                 language. So if $0*L$ were in it, so would be the words of $0a^+b^+c^+$ that it \
                 lacks, which are ${ 0a^nb^nc^n | n ≥ 1 }$. But that is not context-free, since \
                 pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$0*$", "$L$"],
                row: &[
                    &["concatenate"],
                    &[""],
                    &["complement"],
                    &[""],
                    &["intersect with\n$0a^+b^+c^+$"],
                    &[""],
                ],
                outputs: &["$0a^nb^nc^n$"],
            },
        },
        (_, Star) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. A deterministic PDA accepts $L = {0} ∪ 0A ∪ B$, since the first symbol tells \
                 it which counts to compare. The words of $L*$ in $0a^+b^+c^+$ are $0A ∪ 0B$.",
                "The class is closed under complement and under intersection with a regular \
                 language. So if $L*$ were in it, so would be the words of $0a^+b^+c^+$ that it \
                 lacks, which are ${ 0a^nb^nc^n | n ≥ 1 }$. But that is not context-free, since \
                 pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$L$"],
                row: &[
                    &["star"],
                    &[""],
                    &["complement"],
                    &[""],
                    &["intersect with\n$0a^+b^+c^+$"],
                    &[""],
                ],
                outputs: &["$0a^nb^nc^n$"],
            },
        },
        (_, Homomorphism) => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. A deterministic PDA accepts $L = 0A ∪ 1B$, since the first symbol tells it \
                 which counts to compare. Let $h$ turn $1$ into $0$ and keep the other symbols. \
                 Then $h(L) = 0A ∪ 0B$.",
                "The class is closed under complement and under intersection with a regular \
                 language. So if $h(L)$ were in it, so would be the words of $0a^+b^+c^+$ that it \
                 lacks, which are ${ 0a^nb^nc^n | n ≥ 1 }$. But that is not context-free, since \
                 pumping changes at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$L$"],
                row: &[
                    &["$h$"],
                    &[""],
                    &["complement"],
                    &[""],
                    &["intersect with\n$0a^+b^+c^+$"],
                    &[""],
                ],
                outputs: &["$0a^nb^nc^n$"],
            },
        },
        _ => Argument {
            proof: &[
                "Let $A = { a^ib^jc^k | i ≠ j }$ and $B = { a^ib^jc^k | j ≠ k }$, with $i, j, k ≥ \
                 1$. A deterministic PDA accepts $L = 0A ∪ 1B$, since the first symbol tells it \
                 which counts to compare. In $L^R = A^R0 ∪ B^R1$ that symbol comes too late.",
                "Suppose that a deterministic PDA accepted $L^R$. It could keep, with each stack \
                 symbol, the states from which the stack below would let it accept with at most \
                 one more given symbol. It would then know at each point whether a last $0$ or \
                 $1$ would be accepted, and so could accept $A^R ∪ B^R$.",
                "The class is closed under complement and under intersection with a regular \
                 language. So it would hold the words of $c^+b^+a^+$ that are in neither, which \
                 are ${ c^nb^na^n | n ≥ 1 }$. But that is not context-free, since pumping changes \
                 at most two of its three counts.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$L^R$"],
                row: &[
                    &["drop the\nlast symbol"],
                    &[""],
                    &["complement"],
                    &[""],
                    &["intersect with\n$c^+b^+a^+$"],
                    &[""],
                ],
                outputs: &["$c^nb^na^n$"],
            },
        },
    }
}
