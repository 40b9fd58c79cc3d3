//! The orders in which books list the parts of a machine, and the names that they give them.

use super::syntax::Family;

/// What one entry of a tuple is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    States,
    Input,
    /// The stack, tape or output alphabet.
    Written,
    Moves,
    OutputFunction,
    Start,
    Finals,
    Accept,
    Reject,
    Halting,
    Bottom,
    Blank,
    LeftEnd,
    RightEnd,
}

use Role::*;

#[rustfmt::skip]
pub(super) fn orders(family: Family) -> &'static [&'static [Role]] {
    match family {
        Family::Dfa | Family::Nfa => &[
            &[States, Input, Moves, Start, Finals],
            &[States, Input, Start, Finals, Moves], // Martin
            &[States, Input, Start, Moves, Finals],
            &[States, Input, Moves, Start, Accept],
        ],
        Family::Moore | Family::Mealy => &[
            &[States, Input, Written, Moves, OutputFunction, Start],
            &[States, Input, Written, Moves, Start],
            &[Input, Written, States, Moves, OutputFunction], // Kohavi
            &[States, Input, Written, Moves, OutputFunction, Start, Finals], // Rich
            &[States, Start, Input, Written, Moves, OutputFunction],
        ],
        Family::Pushdown => &[
            &[States, Input, Written, Moves, Start, Bottom, Finals],
            &[States, Input, Written, Moves, Start, Finals], // Sipser
            &[States, Input, Written, Moves, Start, Bottom], // by empty stack
            &[States, Input, Written, Start, Bottom, Finals, Moves], // Martin
            &[States, Input, Written, Moves, Start, Bottom, Accept],
        ],
        Family::Turing => &[
            &[States, Input, Written, Moves, Start, Blank, Finals],
            &[States, Input, Written, Moves, Start, Accept, Reject], // Sipser
            &[States, Input, Written, Moves, Start, Blank, Accept],
            &[States, Input, Written, Moves, Start, Halting], // Rich, Sudkamp
            &[States, Input, Written, Moves, Start],
            &[States, Input, Written, Start, Moves], // Martin
            &[States, Written, Moves, Start, Halting], // Lewis and Papadimitriou
            &[States, Written, Blank, Input, Moves, Start, Finals],
            &[States, Input, Written, LeftEnd, Blank, Moves, Start, Accept, Reject], // Kozen
            &[States, Input, Written, Moves, Start, LeftEnd, RightEnd, Finals],
            &[States, Input, Written, Moves, Start, Blank, LeftEnd, RightEnd, Finals],
        ],
    }
}

impl Role {
    pub fn is_set(self) -> bool {
        matches!(self, States | Input | Written | Finals | Halting)
    }

    /// How a hint writes it.
    pub fn letter(self) -> &'static str {
        match self {
            States => "Q",
            Input => "Σ",
            Written => "Γ",
            Moves => "δ",
            OutputFunction => "λ",
            Start => "q0",
            Finals => "F",
            Accept => "qaccept",
            Reject => "qreject",
            Halting => "H",
            Bottom => "Z0",
            Blank => "B",
            LeftEnd => "<",
            RightEnd => ">",
        }
    }
}

/// What a name stands for where no tuple says. `is_defined` tells which other names are given.
pub(super) fn usual_role(
    name: &str,
    family: Family,
    is_defined: impl Fn(&str) -> bool,
) -> Option<Role> {
    let has_output = matches!(family, Family::Moore | Family::Mealy);
    let is_turing = family == Family::Turing;
    Some(match name.replace('_', "").as_str() {
        "Q" | "K" => States,
        "S" if is_defined("Q") || is_defined("K") => Start,
        "S" => States,
        "Σ" | "Sigma" => Input,
        "I" if is_defined("Σ") => Start,
        "I" => Input,
        "Γ" | "Gamma" if !matches!(family, Family::Dfa | Family::Nfa) => Written,
        "Δ" | "O" if has_output => Written,
        "δ" | "Δ" | "delta" => Moves,
        "q0" | "s" | "s0" | "Q0" | "qstart" => Start,
        "F" | "A" => Finals,
        "qaccept" | "qacc" if is_turing => Accept,
        "qreject" | "qrej" if is_turing => Reject,
        "H" if is_turing => Halting,
        "B" if is_turing => Blank,
        "Z0" | "Z" | "z0" | "z" if family == Family::Pushdown => Bottom,
        _ => return None,
    })
}
