//! Proofs as data. Every term in one is in normal form.

use std::rc::Rc;

use deltahat_core::regex::Term;

use super::laws::{Family, Law};
use super::normal::{Bindings, product};

const MOST_LINES_IN_FULL: usize = 6;

#[derive(Clone, Debug)]
pub enum Proof {
    /// From the left side to the right. It is empty if they have the same normal form.
    Chain(Vec<Step>),
    /// Arden's rule. The steps lead from PX + Q to X, so X = P*Q; or all that in mirror image.
    Arden {
        /// X.
        unknown: Term,
        /// P.
        repeated: Term,
        /// Q.
        rest: Term,
        /// Where P stands.
        side: Side,
        steps: Vec<Step>,
    },
    Inclusion(Rc<Fact>),
    /// The left side within the right, and the right within the left.
    TwoInclusions(Rc<Fact>, Rc<Fact>),
}

/// `before = after`, because a part of one is replaced by its equal to give the other.
#[derive(Clone, Debug)]
pub struct Step {
    pub before: Term,
    pub after: Term,
    pub reason: Rc<Reason>,
}

/// Why two parts are equal.
#[derive(Clone, Debug)]
pub enum Reason {
    /// They are the same when multiplied out.
    Distribution(Term, Term),
    /// They are the two sides of a law.
    Law {
        law: &'static Law,
        bindings: Bindings,
        /// One for each of its conditions.
        conditions: Vec<Rc<Fact>>,
    },
}

/// `inner ⊆ outer`, by a rule from some premises.
#[derive(Clone, Debug)]
pub struct Fact {
    pub inner: Term,
    pub outer: Term,
    pub rule: Rule,
    pub premises: Vec<Rc<Fact>>,
}

#[derive(Clone, Debug)]
pub enum Rule {
    /// R ⊆ R, ∅ ⊆ R, or ε ⊆ R where R has the empty word.
    Immediate,
    /// R + S ⊆ T from R ⊆ T and S ⊆ T.
    Cases,
    /// R ⊆ S + T from R ⊆ S.
    Alternative,
    /// RS ⊆ TU from R ⊆ T and S ⊆ U.
    Factors,
    /// R ⊆ S* from R ⊆ S.
    Once,
    /// RS ⊆ T* from R ⊆ T* and S ⊆ T*.
    Pieces,
    /// R* ⊆ S* from R ⊆ S*.
    Repeats,
    /// R*S ⊆ T from S ⊆ T and RT ⊆ T, with the star on this side.
    Induction(Side),
    /// The premise has the inner side as the step rewrites it.
    InnerRewritten(Step),
    /// The premise has the outer side as the step rewrites it.
    OuterRewritten(Step),
}

/// An end of a concatenation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// `rest` with `end` put on this side of it.
    pub fn join(self, end: &Term, rest: &Term) -> Term {
        match self {
            Self::Left => product([end.clone(), rest.clone()]),
            Self::Right => product([rest.clone(), end.clone()]),
        }
    }

    /// The factor on this side of `term`, and the rest.
    pub fn split(self, term: &Term) -> (Term, Term) {
        let mut factors = term.factors().to_vec();
        let end = match self {
            Self::Left => factors.remove(0),
            Self::Right => factors.remove(factors.len() - 1),
        };
        (end, product(factors))
    }
}

impl Fact {
    pub(super) fn new(inner: &Term, outer: &Term, rule: Rule, premises: Vec<Rc<Fact>>) -> Rc<Self> {
        Rc::new(Self {
            inner: inner.clone(),
            outer: outer.clone(),
            rule,
            premises,
        })
    }

    /// Whether a reader sees it at a glance, as with a ⊆ (a+b)* or a* ⊆ (a+b)*.
    pub fn is_plain(&self) -> bool {
        use Rule::*;
        matches!(self.rule, Immediate | Cases | Alternative | Once | Repeats)
            && self.premises.iter().all(|premise| premise.is_plain())
    }

    /// Whether it follows from the shapes of its two sides, with no law and no induction.
    pub fn is_evident(&self) -> bool {
        use Rule::*;
        !matches!(
            self.rule,
            Induction(_) | InnerRewritten(_) | OuterRewritten(_)
        ) && self.premises.iter().all(|premise| premise.is_evident())
    }

    /// The facts that need a line of their own, each once and after its premises. In a long proof,
    /// what is evident is not broken down.
    pub fn written_out(&self) -> Vec<&Fact> {
        let mut lines = Vec::new();
        self.write_out(&mut lines, false);
        if lines.len() > MOST_LINES_IN_FULL {
            lines.clear();
            self.write_out(&mut lines, true);
        }
        lines
    }

    fn write_out<'a>(&'a self, lines: &mut Vec<&'a Fact>, is_brief: bool) {
        if self.is_plain() || lines.iter().any(|line| line.says_the_same_as(self)) {
            return;
        }
        let is_one_line = is_brief && self.is_evident() && !matches!(self.rule, Rule::Cases);
        if !is_one_line {
            for premise in &self.premises {
                premise.write_out(lines, is_brief);
            }
        }
        // Joining cases, or naming the whole of which a case is a part, is not worth a line.
        if !matches!(self.rule, Rule::Cases | Rule::Alternative) || is_one_line {
            lines.push(self);
        }
    }

    pub fn says_the_same_as(&self, other: &Fact) -> bool {
        self.inner == other.inner && self.outer == other.outer
    }
}

impl Reason {
    pub fn family(&self) -> Family {
        match self {
            Self::Distribution(..) => Family::Distribution,
            Self::Law { law, .. } => law.family,
        }
    }

    pub fn conditions(&self) -> &[Rc<Fact>] {
        match self {
            Self::Distribution(..) => &[],
            Self::Law { conditions, .. } => conditions,
        }
    }
}

impl Proof {
    /// About how many lines it takes to write.
    pub fn lines(&self) -> usize {
        match self {
            Self::Chain(steps) => steps.len(),
            Self::Arden { steps, .. } => steps.len() + 2,
            Self::Inclusion(fact) => fact.written_out().len(),
            Self::TwoInclusions(one, other) => {
                one.written_out().len() + other.written_out().len() + 2
            }
        }
    }
}
