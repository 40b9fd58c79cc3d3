//! The laws that a proof may cite. A test checks each of them by automata.

use deltahat_core::regex::{Regex, Term};
use deltahat_core::{Budget, Result};

use super::normal::normal;

/// The laws that go by one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Distribution,
    EmptyClosure,
    ClosureOfClosure,
    EpsilonUnderStar,
    TwoClosures,
    Unrolling,
    Sliding,
    Denesting,
    FirstOrLast,
    EvenAndOdd,
    Absorption,
    SameClosure,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Distribution => "distribution",
            Self::EmptyClosure => "closure of ∅ and of ε",
            Self::ClosureOfClosure => "closure of a closure",
            Self::EpsilonUnderStar => "ε under a star",
            Self::TwoClosures => "two closures in a row",
            Self::Unrolling => "unrolling",
            Self::Sliding => "sliding",
            Self::Denesting => "denesting",
            Self::FirstOrLast => "first or last occurrence",
            Self::EvenAndOdd => "even and odd",
            Self::Absorption => "absorption",
            Self::SameClosure => "two inclusions",
        }
    }
}

/// `left = right`, for all R, S and T that meet the conditions.
#[derive(Debug)]
pub struct Law {
    pub family: Family,
    pub left: &'static str,
    pub right: &'static str,
    /// Inclusions, each with its inner side first.
    pub conditions: &'static [(&'static str, &'static str)],
    /// Whether a search also uses it from right to left. It runs from both ends, so it can do
    /// without a direction that only makes terms longer.
    pub(super) is_two_way: bool,
}

const fn one_way(family: Family, left: &'static str, right: &'static str) -> Law {
    Law {
        family,
        left,
        right,
        conditions: &[],
        is_two_way: false,
    }
}

const fn two_way(family: Family, left: &'static str, right: &'static str) -> Law {
    Law {
        is_two_way: true,
        ..one_way(family, left, right)
    }
}

impl Law {
    const fn when(mut self, conditions: &'static [(&'static str, &'static str)]) -> Self {
        self.conditions = conditions;
        self
    }
}

pub static LAWS: &[Law] = {
    use Family::*;
    &[
        one_way(EmptyClosure, "∅*", "ε"),
        one_way(EmptyClosure, "ε*", "ε"),
        one_way(ClosureOfClosure, "(R*)*", "R*"),
        one_way(ClosureOfClosure, "(R*+S)*", "(R+S)*"),
        one_way(ClosureOfClosure, "(RR*)*", "R*"),
        one_way(ClosureOfClosure, "(R*R)*", "R*"),
        one_way(ClosureOfClosure, "(RR*+S)*", "(R+S)*"),
        one_way(ClosureOfClosure, "(R*S*)*", "(R+S)*"),
        one_way(ClosureOfClosure, "(RS)*", "(R+S)*").when(&[("ε", "R"), ("ε", "S")]),
        one_way(EpsilonUnderStar, "(ε+R)*", "R*"),
        one_way(TwoClosures, "R*R*", "R*"),
        two_way(Unrolling, "ε + RR*", "R*"),
        two_way(Unrolling, "ε + R*R", "R*"),
        two_way(Unrolling, "ε + R(SR)*S", "(RS)*"),
        two_way(Sliding, "RR*", "R*R"),
        two_way(Sliding, "R(SR)*", "(RS)*R"),
        two_way(Denesting, "R*(SR*)*", "(R+S)*"),
        two_way(Denesting, "(R*S)*R*", "(R+S)*"),
        two_way(Denesting, "(R*S)*", "ε + (R+S)*S"),
        two_way(Denesting, "(SR*)*", "ε + S(R+S)*"),
        two_way(FirstOrLast, "(R+S)*R(R+S)*", "S*R(R+S)*"),
        two_way(FirstOrLast, "(R+S)*R(R+S)*", "(R+S)*RS*"),
        two_way(EvenAndOdd, "(ε+R)(RR)*", "R*"),
        one_way(EvenAndOdd, "(RR)*(ε+R)", "R*"),
        one_way(Distribution, "R + RS", "R(ε+S)"),
        one_way(Distribution, "R + SR", "(ε+S)R"),
        one_way(Absorption, "R + S", "S").when(&[("R", "S")]),
        one_way(Absorption, "(R+S)*", "S*").when(&[("R", "S*")]),
        one_way(Absorption, "RS*", "S*").when(&[("ε", "R"), ("R", "S*")]),
        one_way(Absorption, "S*R", "S*").when(&[("ε", "R"), ("R", "S*")]),
        one_way(SameClosure, "R*", "S*").when(&[("R", "S*"), ("S", "R*")]),
    ]
};

/// A side of a law or of a condition, as a term whose symbols are the variables.
pub fn pattern(side: &str, budget: &Budget) -> Result<Term> {
    Ok(normal(Regex::parse(side, budget)?.value.term()))
}
