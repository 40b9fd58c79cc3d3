//! The working of a transformation. Its variables come and go, so steps spell them out.

use crate::Symbol;
use crate::grammar::{Grammar, Letter};

/// Lines, alternatives and symbols past this many are counted and not kept.
pub(super) const MOST_KEPT: usize = 60;

/// A variable or terminal by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelled {
    /// A variable.
    Variable(Symbol),
    /// A terminal.
    Terminal(Symbol),
}

/// Some rules for one variable: `head → body | body | …`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleLine {
    /// The variable.
    pub head: Symbol,
    /// The first of the right sides.
    pub bodies: Vec<Vec<Spelled>>,
    /// How many more there are.
    pub left_out: usize,
}

/// One pass over a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Long rules with many nullable variables are cut up, so that they have few variants.
    ShortenNullableRules,
    /// The variables that derive ε are found.
    Nullable,
    /// Each rule is written with and without each of them.
    EpsilonRules,
    /// Rules `A → B` are replaced.
    UnitRules,
    /// Variables that derive no word are removed.
    Generating,
    /// Variables that the start does not lead to are removed.
    Reachable,
    /// Terminals in long right sides get variables.
    IsolateTerminals,
    /// Terminals after the first place get variables.
    IsolateLaterTerminals,
    /// Long right sides are cut into pairs.
    Binarize,
    /// Right sides are made to start with a terminal or a later variable.
    Ascend,
    /// Left recursion is found to hide behind ε-rules or unit rules.
    HiddenRecursion,
    /// Left recursion is removed, variable by variable.
    LeftRecursion,
    /// Leading variables are replaced, from the last variable to the first.
    BackSubstitute,
    /// Derivations are turned to start from their leftmost terminal.
    LeftCorners,
    /// Leading variables are replaced in the rules of the new variables.
    SubstituteInNew,
    /// Common prefixes are taken out.
    LeftFactor,
    /// ε is put back into the language.
    RestoreEmpty,
}

/// Why some rules were replaced by others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is what the stage does to each rule.
    Stage,
    /// The right sides of this variable were put in its place at the front.
    Substitute(Symbol),
    /// Immediate left recursion was removed.
    Recursion,
    /// This common prefix was taken out.
    Prefix(Vec<Spelled>),
}

/// One step of a transformation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TransformStep {
    /// A stage begins; the steps up to the next are its own.
    Begin(Stage),
    /// A variable joins the set that the stage computes.
    Found {
        /// The round, counted from 1.
        round: usize,
        /// The variable.
        variable: Symbol,
        /// The rule that shows it.
        because: RuleLine,
    },
    /// The dependency graph.
    Dependencies {
        /// Each variable, the start first, with whether the start leads to it.
        variables: Vec<(Symbol, bool)>,
        /// From the head of a rule to each variable in its body, as indices into `variables`.
        edges: Vec<(usize, usize)>,
    },
    /// A unit pair (A, B): A derives B by unit rules alone.
    UnitPair {
        /// B.
        reached: Symbol,
        /// A, with the other rules of B.
        gains: RuleLine,
    },
    /// The order in which the variables are taken.
    Order(Vec<Symbol>),
    /// These variables are removed, with every rule that mentions them.
    Removed(Vec<Symbol>),
    /// Some rules are replaced by others.
    Replace {
        /// Why.
        reason: Reason,
        /// The rules that go, if any do.
        before: Option<RuleLine>,
        /// The rules that come.
        after: Vec<RuleLine>,
    },
    /// The stage changed the grammar into this.
    Result {
        /// The rules of the first variables.
        lines: Vec<RuleLine>,
        /// How many more variables have rules.
        left_out: usize,
    },
}

pub(super) fn spell<'a>(body: &[Letter], name: impl Fn(Letter) -> &'a str) -> Vec<Spelled> {
    let spelled = body.iter().take(MOST_KEPT).map(|&letter| match letter {
        Letter::Variable(_) => Spelled::Variable(name(letter).into()),
        Letter::Terminal(_) => Spelled::Terminal(name(letter).into()),
    });
    spelled
        .chain((body.len() > MOST_KEPT).then(|| Spelled::Terminal("…".into())))
        .collect()
}

impl RuleLine {
    pub(super) fn new<'a>(
        head: Letter,
        bodies: impl IntoIterator<Item = impl AsRef<[Letter]>>,
        name: impl Fn(Letter) -> &'a str,
    ) -> Self {
        let mut bodies = bodies.into_iter();
        let kept = bodies
            .by_ref()
            .take(MOST_KEPT)
            .map(|body| spell(body.as_ref(), &name))
            .collect();
        Self {
            head: name(head).into(),
            bodies: kept,
            left_out: bodies.count(),
        }
    }

    pub(super) fn of_rule(grammar: &Grammar, rule: usize) -> Self {
        Self::new(
            grammar.head(rule).into(),
            [grammar.rules[rule].right()],
            |letter| grammar.name(letter),
        )
    }
}
