//! Constructions on Turing machines and linear bounded automata.

use super::{Argument, Operation};
use crate::proof::theorems::blocks::Blocks;

/// For the context-sensitive languages, where they are closed.
pub(super) fn context_sensitive(operation: Operation) -> Argument {
    use Operation::*;
    match operation {
        Union => Argument {
            proof: &[
                "Take linear bounded automata $M_1$ for $A$ and $M_2$ for $B$. An LBA is \
                 nondeterministic, so the new one guesses which of them to run, and accepts if \
                 that one does. It needs no more tape than they do, and some branch accepts \
                 exactly when $w ∈ A ∪ B$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["guess\nwhich"],
                    &["", ""],
                    &["$M_1$", "$M_2$"],
                    &["accepts", "accepts"],
                ],
                outputs: &["accept", "accept"],
            },
        },
        Intersection | RegularIntersection => Argument {
            proof: &[
                "Take linear bounded automata $M_1$ for $A$ and $M_2$ for $B$; if $B$ is regular, \
                 its DFA will do. Keep a copy of the input $w$ on a second track. Run $M_1$ on \
                 the first track, and if it accepts, run $M_2$ on the second. Tracks take no \
                 extra cells, so this is an LBA, and some branch accepts exactly when $w ∈ A ∩ \
                 B$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["copy to a\nsecond track"],
                    &[""],
                    &["$M_1$ on\ntrack 1"],
                    &["accepts"],
                    &["$M_2$ on\ntrack 2"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        Complement => Argument {
            proof: &[
                "This is the Immerman–Szelepcsényi theorem. Take a linear bounded automaton $M$ \
                 for $A$. On input $w$, let $r_t$ be the number of configurations that $M$ can \
                 reach within $t$ steps, so $r_0 = 1$. A configuration, or such a number, fits on \
                 one track.",
                "Knowing $r_t$, a nondeterministic machine can go through all those \
                 configurations without storing them. It takes every configuration in order, and \
                 either skips it or guesses a run of at most $t$ steps to it. It gives up unless \
                 it has found exactly $r_t$, so a branch that goes on has missed none. By doing \
                 this once for each configuration $C$, it learns whether $C$ is one of them or \
                 one move from one of them, and so it counts $r_{t+1}$.",
                "When the count stops growing, it goes through them once more, and accepts if \
                 none is accepting. This uses a fixed number of tracks, so it is an LBA, and it \
                 accepts exactly the words that $M$ does not.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["count $r_0, r_1, …$\nuntil it settles"],
                    &["$r$"],
                    &["find all $r$\nconfigurations"],
                    &["none accepts"],
                ],
                outputs: &["accept"],
            },
        },
        Difference => Argument {
            proof: &[
                "$A − B$ is the intersection of $A$ with the complement of $B$. That complement \
                 is context-sensitive, by the Immerman–Szelepcsényi theorem \
                 (`closure(context_sensitive, complement)`). So is the intersection: an LBA keeps \
                 a copy of its input on a second track, and runs one machine on each track.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["an LBA\nfor $A$"],
                    &["accepts"],
                    &["an LBA for the\ncomplement of $B$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        Concatenation => Argument {
            proof: &[
                "Take linear bounded automata $M_1$ for $A$ and $M_2$ for $B$. On input $w$, \
                 guess a cut $w = xy$ and mark it on a second track. Run $M_1$ on $x$ and then \
                 $M_2$ on $y$, each taking the cut for an end marker, and accept if both do. Each \
                 stays within its own part, so this is an LBA, and some branch accepts exactly \
                 when $w ∈ AB$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["guess\n$w = xy$"],
                    &["$x$", "$y$"],
                    &["$M_1$", "$M_2$"],
                    &["accepts", "accepts"],
                    &["and"],
                    &[""],
                ],
                outputs: &["accept"],
            },
        },
        Star => Argument {
            proof: &[
                "Take a linear bounded automaton $M$ for $A$. Accept $ε$ at once. On any other \
                 input $w$, guess a cut into non-empty pieces and mark it on a second track. Run \
                 $M$ on each piece in turn, with the marks for end markers, and accept if it \
                 accepts them all. It stays within the piece, so this is an LBA, and some branch \
                 accepts exactly when $w ∈ A*$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["guess\n$w = x_1…x_k$"],
                    &["each $x_i$"],
                    &["$M$"],
                    &["accepts all"],
                ],
                outputs: &["accept"],
            },
        },
        Reversal => Argument {
            proof: &[
                "Take a linear bounded automaton $M$ for $A$. Start at the right end of the \
                 input, and run $M$ with left and right exchanged, and the two end markers too. \
                 This LBA does on $w$ the mirror image of what $M$ does on $w^R$, so it accepts \
                 $A^R$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["go to the\nright end"],
                    &[""],
                    &["$M$ in\nmirror image"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        _ => Argument {
            proof: &[
                "Take a linear bounded automaton $M$ for $A$. Let $k ≥ 1$ be at least the length \
                 of every image $h(a)$. Then $|h(w)| ≤ k|w|$, so $h(w)$ fits in the cells of $w$, \
                 with $k$ symbols to a cell. Write it there, run $M$ on it, and accept if $M$ \
                 does. This is an LBA, and it accepts $w$ exactly when $h(w) ∈ A$.",
            ],
            blocks: Blocks {
                name: "the new LBA",
                inputs: &["$w$"],
                row: &[
                    &["$h$, with $k$\nsymbols to a cell"],
                    &["$h(w)$"],
                    &["$M$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
    }
}

/// For the decidable languages, where they are closed.
pub(super) fn decidable(operation: Operation) -> Argument {
    use Operation::*;
    match operation {
        Union => Argument {
            proof: &[
                "Let $M_1$ decide $A$ and $M_2$ decide $B$. On input $w$, run $M_1$ on a copy of \
                 $w$, and then $M_2$ on another. Accept if either accepted, and reject if not. \
                 Both machines always halt, so this one does, and it accepts exactly the words of \
                 $A ∪ B$.",
            ],
            blocks: Blocks {
                name: "a decider for $A ∪ B$",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["answer", "answer"],
                    &["did either\naccept?"],
                    &["yes", "no"],
                ],
                outputs: &["accept", "reject"],
            },
        },
        Intersection | RegularIntersection => Argument {
            proof: &[
                "Let $M_1$ decide $A$ and $M_2$ decide $B$; if $B$ is regular, its DFA will do. \
                 On input $w$, run $M_1$ on a copy of $w$, and then $M_2$ on another. Accept if \
                 both accepted, and reject if not. Both machines always halt, so this one does, \
                 and it accepts exactly the words of $A ∩ B$.",
            ],
            blocks: Blocks {
                name: "a decider for $A ∩ B$",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["answer", "answer"],
                    &["did both\naccept?"],
                    &["yes", "no"],
                ],
                outputs: &["accept", "reject"],
            },
        },
        Difference => Argument {
            proof: &[
                "Let $M_1$ decide $A$ and $M_2$ decide $B$. On input $w$, run $M_1$ on a copy of \
                 $w$, and then $M_2$ on another. Accept if $M_1$ accepted and $M_2$ rejected, and \
                 reject otherwise. Both machines always halt, so this one does, and it accepts \
                 exactly the words of $A − B$.",
            ],
            blocks: Blocks {
                name: "a decider for $A − B$",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["answer", "answer"],
                    &["did only\n$M_1$ accept?"],
                    &["yes", "no"],
                ],
                outputs: &["accept", "reject"],
            },
        },
        Complement => Argument {
            proof: &[
                "Let $M$ decide $A$. On input $w$, run $M$, and accept if it rejects and reject \
                 if it accepts. $M$ always halts, so every word gets one of these answers, and it \
                 is accepted exactly when it is not in $A$.",
            ],
            blocks: Blocks {
                name: "a decider for the complement",
                inputs: &["$w$"],
                row: &[&["the decider $M$"], &["accepts", "rejects"]],
                outputs: &["reject", "accept"],
            },
        },
        Concatenation => Argument {
            proof: &[
                "Let $M_1$ decide $A$ and $M_2$ decide $B$. A word $w$ can be cut as $xy$ in $|w| \
                 + 1$ ways. For each, run $M_1$ on $x$ and $M_2$ on $y$. Accept if both accept \
                 for some cut, and reject if not. That is finitely many runs, each of which \
                 halts, so this machine decides $AB$.",
            ],
            blocks: Blocks {
                name: "a decider for $AB$",
                inputs: &["$w$"],
                row: &[
                    &["each cut\n$w = xy$"],
                    &["$x$", "$y$"],
                    &["$M_1$", "$M_2$"],
                    &["", ""],
                    &["both accept,\nfor some cut?"],
                    &["yes", "no"],
                ],
                outputs: &["accept", "reject"],
            },
        },
        Star => Argument {
            proof: &[
                "Let $M$ decide $A$. Accept $ε$ at once. Any other word $w$ can be cut into \
                 non-empty pieces in finitely many ways. For each, run $M$ on every piece. Accept \
                 if it accepts all the pieces of some cut, and reject if not. That is finitely \
                 many runs, each of which halts, so this machine decides $A*$.",
            ],
            blocks: Blocks {
                name: "a decider for $A*$",
                inputs: &["$w$"],
                row: &[
                    &["each cut\n$w = x_1…x_k$"],
                    &["$x_i$"],
                    &["$M$"],
                    &[""],
                    &["all accepted,\nfor some cut?"],
                    &["yes", "no"],
                ],
                outputs: &["accept", "reject"],
            },
        },
        Reversal => Argument {
            proof: &[
                "Let $M$ decide $A$. On input $w$, write $w$ backwards, run $M$ on that, and give \
                 its answer. Both stages halt, and $w ∈ A^R$ exactly when $w^R ∈ A$.",
            ],
            blocks: Blocks {
                name: "a decider for $A^R$",
                inputs: &["$w$"],
                row: &[&["reverse"], &["$w^R$"], &["$M$"], &["accepts", "rejects"]],
                outputs: &["accept", "reject"],
            },
        },
        _ => Argument {
            proof: &[
                "Let $M$ decide $A$. On input $w$, write $h(w)$ by replacing each symbol by its \
                 image, run $M$ on that, and give its answer. Both stages halt, and $w ∈ \
                 h^{−1}(A)$ exactly when $h(w) ∈ A$.",
            ],
            blocks: Blocks {
                name: "a decider for $h^{−1}(A)$",
                inputs: &["$w$"],
                row: &[&["$h$"], &["$h(w)$"], &["$M$"], &["accepts", "rejects"]],
                outputs: &["accept", "reject"],
            },
        },
    }
}

/// For the recognisable languages, where they are closed.
pub(super) fn recognisable(operation: Operation) -> Argument {
    use Operation::*;
    match operation {
        Union => Argument {
            proof: &[
                "Let $M_1$ recognise $A$ and $M_2$ recognise $B$. We cannot run one after the \
                 other, since the first may loop on a word that the second accepts. So run both \
                 on separate tapes, a step of each in turn, going on with the other if one \
                 rejects. Accept as soon as either accepts. That happens, after finitely many \
                 steps, exactly when $w ∈ A ∪ B$.",
            ],
            blocks: Blocks {
                name: "a recogniser for $A ∪ B$: a step of each in turn",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["accepts", "accepts"],
                    &["either of them"],
                    &[""],
                ],
                outputs: &["accept"],
            },
        },
        Intersection | RegularIntersection => Argument {
            proof: &[
                "Let $M_1$ recognise $A$ and $M_2$ recognise $B$; if $B$ is regular, its DFA will \
                 do. On input $w$, run $M_1$ on a copy of $w$. If it accepts, run $M_2$ on $w$, \
                 and accept if that does too. If $w ∈ A ∩ B$, both runs end and accept. If not, \
                 one of them rejects or loops, and $w$ is not accepted.",
            ],
            blocks: Blocks {
                name: "a recogniser for $A ∩ B$",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$ on $w$"],
                    &["accepts"],
                    &["$M_2$ on $w$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        Concatenation => Argument {
            proof: &[
                "Let $M_1$ recognise $A$ and $M_2$ recognise $B$. On input $w$, guess a cut $w = \
                 xy$, run $M_1$ on $x$ and then $M_2$ on $y$, and accept if both do. Some branch \
                 accepts exactly when $w ∈ AB$; that others may loop does no harm. A \
                 nondeterministic machine can be made deterministic, so $AB$ is recognisable.",
            ],
            blocks: Blocks {
                name: "a recogniser for $AB$",
                inputs: &["$w$"],
                row: &[
                    &["guess\n$w = xy$"],
                    &["$x$", "$y$"],
                    &["$M_1$", "$M_2$"],
                    &["accepts", "accepts"],
                    &["and"],
                    &[""],
                ],
                outputs: &["accept"],
            },
        },
        Star => Argument {
            proof: &[
                "Let $M$ recognise $A$. Accept $ε$ at once. On any other input $w$, guess a cut \
                 into non-empty pieces, run $M$ on each in turn, and accept if it accepts them \
                 all. Some branch accepts exactly when $w ∈ A*$; that others may loop does no \
                 harm. A nondeterministic machine can be made deterministic, so $A*$ is \
                 recognisable.",
            ],
            blocks: Blocks {
                name: "a recogniser for $A*$",
                inputs: &["$w$"],
                row: &[
                    &["guess\n$w = x_1…x_k$"],
                    &["each $x_i$"],
                    &["$M$"],
                    &["accepts all"],
                ],
                outputs: &["accept"],
            },
        },
        Reversal => Argument {
            proof: &[
                "Let $M$ recognise $A$. On input $w$, write $w$ backwards, run $M$ on that, and \
                 accept if it does. That happens exactly when $w^R ∈ A$, which is when $w ∈ A^R$.",
            ],
            blocks: Blocks {
                name: "a recogniser for $A^R$",
                inputs: &["$w$"],
                row: &[&["reverse"], &["$w^R$"], &["$M$"], &["accepts"]],
                outputs: &["accept"],
            },
        },
        Homomorphism => Argument {
            proof: &[
                "Let $M$ recognise $A$. On input $w$, guess a word $x$ of any length, check that \
                 $h(x) = w$, run $M$ on $x$, and accept if it does. Some branch accepts exactly \
                 when $w$ is the image of a word of $A$. A nondeterministic machine can be made \
                 deterministic, so $h(A)$ is recognisable.",
            ],
            blocks: Blocks {
                name: "a recogniser for $h(A)$",
                inputs: &["$w$"],
                row: &[
                    &["guess $x$ with\n$h(x) = w$"],
                    &["$x$"],
                    &["$M$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        _ => Argument {
            proof: &[
                "Let $M$ recognise $A$. On input $w$, write $h(w)$ by replacing each symbol by \
                 its image, run $M$ on that, and accept if it does. That happens exactly when \
                 $h(w) ∈ A$, which is when $w ∈ h^{−1}(A)$.",
            ],
            blocks: Blocks {
                name: "a recogniser for $h^{−1}(A)$",
                inputs: &["$w$"],
                row: &[&["$h$"], &["$h(w)$"], &["$M$"], &["accepts"]],
                outputs: &["accept"],
            },
        },
    }
}
