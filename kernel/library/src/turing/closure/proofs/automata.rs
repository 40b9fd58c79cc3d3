//! Constructions on finite automata, grammars and pushdown automata.

use super::{Argument, Family, Operation};
use crate::proof::theorems::blocks::Blocks;

/// The regular languages are closed under every operation.
pub(super) fn regular(operation: Operation) -> Argument {
    use Operation::*;
    match operation {
        Union => Argument {
            proof: &[
                "Take complete DFAs $M_1$ for $A$ and $M_2$ for $B$, over one alphabet. Build a \
                 DFA whose states are the pairs $(p, q)$ of their states. It starts in the pair \
                 of start states, and moves by $δ((p, q), a) = (δ_1(p, a), δ_2(q, a))$. By \
                 induction on $|w|$, after $w$ it is in the pair of states that the two reach on \
                 $w$. Make $(p, q)$ final when $p$ or $q$ is. Then it accepts $A ∪ B$.",
            ],
            blocks: Blocks {
                name: "the product DFA",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["$p$", "$q$"],
                    &["is either\nfinal?"],
                    &["yes"],
                ],
                outputs: &["accept"],
            },
        },
        Intersection | RegularIntersection => Argument {
            proof: &[
                "Take complete DFAs $M_1$ for $A$ and $M_2$ for $B$, over one alphabet. Build a \
                 DFA whose states are the pairs $(p, q)$ of their states. It starts in the pair \
                 of start states, and moves by $δ((p, q), a) = (δ_1(p, a), δ_2(q, a))$. By \
                 induction on $|w|$, after $w$ it is in the pair of states that the two reach on \
                 $w$. Make $(p, q)$ final when both $p$ and $q$ are. Then it accepts $A ∩ B$.",
            ],
            blocks: Blocks {
                name: "the product DFA",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["$p$", "$q$"],
                    &["are both\nfinal?"],
                    &["yes"],
                ],
                outputs: &["accept"],
            },
        },
        Difference => Argument {
            proof: &[
                "Take complete DFAs $M_1$ for $A$ and $M_2$ for $B$, over one alphabet. Build a \
                 DFA whose states are the pairs $(p, q)$ of their states. It starts in the pair \
                 of start states, and moves by $δ((p, q), a) = (δ_1(p, a), δ_2(q, a))$. By \
                 induction on $|w|$, after $w$ it is in the pair of states that the two reach on \
                 $w$. Make $(p, q)$ final when $p$ is final and $q$ is not. Then it accepts $A − \
                 B$.",
            ],
            blocks: Blocks {
                name: "the product DFA",
                inputs: &["$w$"],
                row: &[
                    &["$M_1$", "$M_2$"],
                    &["$p$", "$q$"],
                    &["is only\n$p$ final?"],
                    &["yes"],
                ],
                outputs: &["accept"],
            },
        },
        Complement => Argument {
            proof: &[
                "Take a DFA $M$ for $A$, and make it complete by sending any missing move to a \
                 new dead state. Now every word leads to exactly one state. Make the final states \
                 not final, and the others final. The new DFA accepts a word exactly when $M$ \
                 does not.",
            ],
            blocks: Blocks {
                name: "the new DFA",
                inputs: &["$w$"],
                row: &[&["$M$, complete"], &["final", "not final"]],
                outputs: &["reject", "accept"],
            },
        },
        Concatenation => Argument {
            proof: &[
                "Take NFAs $M_1$ for $A$ and $M_2$ for $B$, with no state in common. Start at the \
                 start of $M_1$, add an $ε$-move from each of its final states to the start of \
                 $M_2$, and keep only the final states of $M_2$. An accepting path crosses over \
                 exactly once, having read a word of $A$, and then reads a word of $B$; and any \
                 two such words give such a path. So the NFA accepts $AB$.",
            ],
            blocks: Blocks {
                name: "the new NFA",
                inputs: &["start"],
                row: &[&["$M_1$"], &["$ε$"], &["$M_2$"], &["final"]],
                outputs: &["accept"],
            },
        },
        Star => Argument {
            proof: &[
                "Take an NFA $M$ for $A$. Add a new start state $s$, and make it the only final \
                 state. Add an $ε$-move from $s$ to the old start, and one from each old final \
                 state to $s$. Between one visit to $s$ and the next, a path reads a word of $A$, \
                 and any word of $A$ will do. An accepting path makes any number of such rounds, \
                 perhaps none. So the NFA accepts $A*$.",
            ],
            blocks: Blocks {
                name: "one round",
                inputs: &["$s$"],
                row: &[&["$M$"], &["final, then $ε$"]],
                outputs: &["$s$ again"],
            },
        },
        Reversal => Argument {
            proof: &[
                "Take an NFA $M$ for $A$, and turn every move round. Add a new start state with \
                 an $ε$-move to each old final state, and make the old start the only final \
                 state. The accepting paths are now those of $M$ walked backwards, so the NFA \
                 accepts $A^R$.",
            ],
            blocks: Blocks {
                name: "the new NFA",
                inputs: &["start"],
                row: &[
                    &["an old\nfinal state"],
                    &[""],
                    &["$M$\nbackwards"],
                    &["the old start"],
                ],
                outputs: &["accept"],
            },
        },
        Homomorphism => Argument {
            proof: &[
                "Take an NFA $M$ for $A$. Replace each move on a symbol $a$ by a path through new \
                 states that reads $h(a)$, or by an $ε$-move if $h(a) = ε$. The accepting paths \
                 are the same as before, but one that read $w$ now reads $h(w)$. So the NFA \
                 accepts $h(A)$.",
            ],
            blocks: Blocks {
                name: "for each move of $M$ from $p$ to $q$ on $a$",
                inputs: &["$p$"],
                row: &[&["a path through new states that reads $h(a)$"], &[""]],
                outputs: &["$q$"],
            },
        },
        InverseHomomorphism => Argument {
            proof: &[
                "Take a DFA $M$ for $A$. Keep its states, its start and its final states, but on \
                 a symbol $a$ go to where $M$ would go on the word $h(a)$. By induction on $|w|$, \
                 the new DFA reaches on $w$ the state that $M$ reaches on $h(w)$. So it accepts \
                 $w$ exactly when $h(w) ∈ A$.",
            ],
            blocks: Blocks {
                name: "the new DFA",
                inputs: &["$a$"],
                row: &[&["$h$"], &["$h(a)$"], &["$M$"], &["final", "not final"]],
                outputs: &["accept", "reject"],
            },
        },
    }
}

/// For the context-free languages, and the deterministic ones, where they are closed.
pub(super) fn pushdown(family: Family, operation: Operation) -> Argument {
    use Operation::*;
    match (family, operation) {
        (_, Union) => Argument {
            proof: &[
                "Take grammars for $A$ and $B$, with start variables $S_1$ and $S_2$, and rename \
                 variables so that they share none. Add a new start variable with the rules $S → \
                 S_1 | S_2$. After its first step, a derivation uses the rules of one grammar \
                 only, and may be any derivation of that grammar. So the new grammar derives $A ∪ \
                 B$.",
            ],
            blocks: Blocks {
                name: "the new grammar",
                inputs: &["$S$"],
                row: &[&["derive from $S_1$", "or from $S_2$"], &["", ""]],
                outputs: &["a word of $A$", "a word of $B$"],
            },
        },
        (_, Concatenation) => Argument {
            proof: &[
                "Take grammars for $A$ and $B$, with start variables $S_1$ and $S_2$, and rename \
                 variables so that they share none. Add a new start variable with the rule $S → \
                 S_1S_2$. A parse tree is then any tree of the first grammar beside any tree of \
                 the second. So the new grammar derives $AB$.",
            ],
            blocks: Blocks {
                name: "the new grammar",
                inputs: &["$S$"],
                row: &[
                    &["derive from $S_1$", "and from $S_2$"],
                    &["$x ∈ A$", "$y ∈ B$"],
                    &["side by\nside"],
                    &[""],
                ],
                outputs: &["$xy$"],
            },
        },
        (_, Star) => Argument {
            proof: &[
                "Take a grammar for $A$, with start variable $S_1$. Add a new start variable with \
                 the rules $S → S_1S | ε$. These give any number of copies of $S_1$, perhaps \
                 none, and each copy derives any word of $A$, whatever the others do. So the new \
                 grammar derives $A*$.",
            ],
            blocks: Blocks {
                name: "the new grammar",
                inputs: &["$S$"],
                row: &[
                    &["the two\nnew rules"],
                    &["$S_1…S_1$"],
                    &["the old\nrules"],
                    &[""],
                ],
                outputs: &["$w_1…w_n$"],
            },
        },
        (_, Reversal) => Argument {
            proof: &[
                "Take a grammar for $A$, and replace each rule $X → α$ by $X → α^R$. The parse \
                 trees of the new grammar are the mirror images of the old ones, and a mirror \
                 image spells the word backwards. So the new grammar derives $A^R$.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$X → α$"],
                row: &[&["write the right\nside backwards"], &[""]],
                outputs: &["$X → α^R$"],
            },
        },
        (_, Homomorphism) => Argument {
            proof: &[
                "Take a grammar for $A$, and in every rule replace each terminal $a$ by the word \
                 $h(a)$. The parse trees are the old ones with each leaf $a$ replaced by $h(a)$, \
                 so a tree that spelled $w$ now spells $h(w)$. So the new grammar derives $h(A)$.",
            ],
            blocks: Blocks {
                name: "",
                inputs: &["$X → aYb$"],
                row: &[&["apply $h$ to\nthe terminals"], &[""]],
                outputs: &["$X → h(a)Yh(b)$"],
            },
        },
        (_, Complement) => Argument {
            proof: &[
                "Take a deterministic PDA $P$ for $A$. Exchanging its final states and the others \
                 fails for two reasons, which we remove first.",
                "It may not read all its input. So put a marker under the stack, and send every \
                 missing move to a dead state that reads the rest. Where a state and a top symbol \
                 start an endless run of $ε$-moves that never uncovers the symbol below, go to \
                 the dead state instead, by way of a final state if that run meets one.",
                "It may also pass through both final and other states by $ε$-moves after the last \
                 symbol. So let it remember whether it has been in a final state since it last \
                 read a symbol. Whenever it is ready to read and has not, let it pass through a \
                 new state; make those the only final states. It is still deterministic, and \
                 accepts exactly the words that $P$ does not.",
            ],
            blocks: Blocks {
                name: "the new PDA",
                inputs: &["$w$"],
                row: &[
                    &["$P$, made to\nread all of $w$"],
                    &[""],
                    &["a final state since\nthe last symbol?"],
                    &["yes", "no"],
                ],
                outputs: &["reject", "accept"],
            },
        },
        (Family::Deterministic, InverseHomomorphism) => Argument {
            proof: &[
                "Take a deterministic PDA $P$ for $A$. As in the proof for complement, make it \
                 read all its input, with no endless run of $ε$-moves, and remember whether it \
                 has been in a final state since it last read a symbol.",
                "Build a PDA that keeps a buffer in its state. It reads $a$, puts $h(a)$ in the \
                 buffer, and lets $P$ read from there. The buffer holds an end of some $h(a)$, so \
                 there are finitely many states. It reads again only when the buffer is empty and \
                 $P$ has no $ε$-move, so it never has a choice. It accepts when the buffer is \
                 empty and $P$ remembers a final state, which after $w$ happens exactly when \
                 $h(w) ∈ A$.",
            ],
            blocks: Blocks {
                name: "the new PDA",
                inputs: &["$a$"],
                row: &[
                    &["$h$"],
                    &["$h(a)$"],
                    &["a buffer,\nin the state"],
                    &["one by one"],
                    &["$P$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        (_, InverseHomomorphism) => Argument {
            proof: &[
                "Take a PDA $P$ that accepts $A$ by final state. Build a PDA that keeps a buffer \
                 in its state. When the buffer is empty, it may read a symbol $a$ and put $h(a)$ \
                 there. Otherwise it makes the moves of $P$, which reads from the buffer. The \
                 buffer holds an end of some $h(a)$, so there are finitely many states.",
                "It accepts when the buffer is empty and $P$ is in a final state. Its runs on $w$ \
                 are the runs of $P$ on $h(w)$, so it accepts $w$ exactly when $h(w) ∈ A$.",
            ],
            blocks: Blocks {
                name: "the new PDA",
                inputs: &["$a$"],
                row: &[
                    &["$h$"],
                    &["$h(a)$"],
                    &["a buffer,\nin the state"],
                    &["one by one"],
                    &["$P$"],
                    &["accepts"],
                ],
                outputs: &["accept"],
            },
        },
        (Family::Deterministic, _) => Argument {
            proof: &[
                "Take a deterministic PDA $P$ that accepts $A$ by final state, and a complete DFA \
                 $M$ for the regular language $B$. Build a PDA whose states are pairs, with one \
                 state of each, and whose stack is that of $P$. When $P$ reads a symbol, $M$ \
                 moves on it too; when $P$ makes an $ε$-move, $M$ stays. A pair is final when \
                 both its states are.",
                "Its runs are the runs of $P$, with the state of $M$ carried along, so it accepts \
                 $A ∩ B$. $M$ adds no choice, so it is deterministic.",
            ],
            blocks: Blocks {
                name: "the new PDA",
                inputs: &["$w$"],
                row: &[
                    &["$P$, with\nthe stack", "$M$"],
                    &["final", "final"],
                    &["and"],
                    &[""],
                ],
                outputs: &["accept"],
            },
        },
        _ => Argument {
            proof: &[
                "Take a PDA $P$ that accepts $A$ by final state, and a complete DFA $M$ for the \
                 regular language $B$. Build a PDA whose states are pairs, with one state of \
                 each, and whose stack is that of $P$. When $P$ reads a symbol, $M$ moves on it \
                 too; when $P$ makes an $ε$-move, $M$ stays. A pair is final when both its states \
                 are.",
                "Its runs are the runs of $P$, with the state of $M$ carried along, so it accepts \
                 $A ∩ B$.",
            ],
            blocks: Blocks {
                name: "the new PDA",
                inputs: &["$w$"],
                row: &[
                    &["$P$, with\nthe stack", "$M$"],
                    &["final", "final"],
                    &["and"],
                    &[""],
                ],
                outputs: &["accept"],
            },
        },
    }
}
