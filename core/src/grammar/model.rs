//! The grammar itself: variables, terminals, rules and a start variable.

use std::ops::Range;
use std::sync::OnceLock;

use super::dotted::Dotted;
use super::{Letter, VariableId};
use crate::{Alphabet, Error, Result};

/// A rule `left → right`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub(super) left: Box<[Letter]>,
    pub(super) right: Box<[Letter]>,
}

impl Rule {
    /// What it replaces, which is never empty.
    #[inline]
    pub fn left(&self) -> &[Letter] {
        &self.left
    }

    /// What it puts in its place.
    #[inline]
    pub fn right(&self) -> &[Letter] {
        &self.right
    }

    /// The left side, if that is one variable.
    #[inline]
    pub fn head(&self) -> Option<VariableId> {
        if let [Letter::Variable(head)] = *self.left {
            Some(head)
        } else {
            None
        }
    }

    /// The variables on the right, in order and with repeats.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VariableId> {
        self.right.iter().filter_map(|letter| letter.variable())
    }
}

/// A grammar of any Chomsky type. Rules with the same left side are adjacent, those of the start
/// variable first, and no rule is repeated. A rule is referred to by its index in
/// [`rules`](Self::rules).
///
/// ```
/// use deltahat_core::{Budget, Language, grammar::Grammar};
///
/// let budget = Budget::default();
/// let grammar = Grammar::parse("S -> aSb | ε", &budget)?.value;
/// assert_eq!(grammar.chomsky_type(), 2);
/// assert_eq!(grammar.words(4, &budget)?.len(), 3);
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(super) names: Vec<String>,
    pub(super) terminals: Alphabet,
    pub(super) start: VariableId,
    pub(super) rules: Vec<Rule>,
    pub(super) by_head: Vec<Range<usize>>,
    pub(super) chomsky_type: OnceLock<u8>,
    /// Kept because a comparison asks about many words in turn.
    pub(super) dotted: OnceLock<Dotted>,
}

impl Grammar {
    /// The terminals.
    pub fn alphabet(&self) -> &Alphabet {
        &self.terminals
    }

    /// Every variable.
    pub fn variables(
        &self,
    ) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        (0..self.names.len()).map(VariableId::new)
    }

    /// The start variable.
    pub fn start(&self) -> VariableId {
        self.start
    }

    /// The name of a variable or terminal. A variable and a terminal may have the same name.
    pub fn name(&self, letter: impl Into<Letter>) -> &str {
        match letter.into() {
            Letter::Variable(variable) => &self.names[variable.index()],
            Letter::Terminal(terminal) => self.terminals.symbol(terminal).as_str(),
        }
    }

    /// The variable called `name`. Failing that, `A1` finds `A_1`.
    pub fn find(&self, name: &str) -> Option<VariableId> {
        let exact = self
            .variables()
            .find(|&variable| self.name(variable) == name);
        exact.or_else(|| {
            self.variables()
                .find(|&variable| self.name(variable).replace('_', "") == name)
        })
    }

    /// Every rule.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rules whose left side is `variable` alone.
    #[inline]
    pub fn rules_of(&self, variable: VariableId) -> &[Rule] {
        &self.rules[self.rule_indices(variable)]
    }

    /// Where those rules are among all the rules.
    #[inline]
    pub fn rule_indices(&self, variable: VariableId) -> Range<usize> {
        self.by_head[variable.index()].clone()
    }

    /// Whether every left side is one variable.
    pub fn is_context_free(&self) -> bool {
        self.chomsky_type() >= 2
    }

    pub(super) fn require_context_free(&self) -> Result<()> {
        if self.is_context_free() {
            return Ok(());
        }
        Err(Error::new("this grammar is not context-free")
            .with_hint("each left side must be a single variable"))
    }

    /// The left side of a rule of a context-free grammar.
    #[inline]
    pub(super) fn head(&self, rule: usize) -> VariableId {
        self.rules[rule].head().unwrap_or(self.start)
    }

    pub(super) fn start_recurs(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.right.contains(&self.start.into()))
    }
}

/// Grammars are equal when they read the same, however their variables are numbered.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        fn sorted(names: &[String]) -> Vec<&String> {
            let mut names: Vec<&String> = names.iter().collect();
            names.sort_unstable();
            names
        }
        let same = |mine: &[Letter], theirs: &[Letter]| {
            let ours = mine
                .iter()
                .map(|&letter| (letter.terminal(), self.name(letter)));
            ours.eq(theirs
                .iter()
                .map(|&letter| (letter.terminal(), other.name(letter))))
        };
        self.terminals == other.terminals
            && self.name(self.start) == other.name(other.start)
            && sorted(&self.names) == sorted(&other.names)
            && self.rules.len() == other.rules.len()
            && self
                .rules
                .iter()
                .zip(&other.rules)
                .all(|(a, b)| same(&a.left, &b.left) && same(&a.right, &b.right))
    }
}

impl Eq for Grammar {}
