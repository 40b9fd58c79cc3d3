//! The syntax tree of a regular expression.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::slice;
use std::sync::Arc;

use crate::{Alphabet, Budget, Limit, Result, Symbol};

/// A regular expression without its alphabet. Subterms are shared, so cloning is cheap.
#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

#[derive(Debug)]
struct Node {
    kind: TermKind,
    hash: u64,
    size: usize,
    weight: usize,
    depth: usize,
    nullable: bool,
}

/// The outermost operator of a [`Term`], with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// ∅.
    Empty,
    /// ε.
    Epsilon,
    /// One symbol.
    Symbol(Symbol),
    /// Two or more alternatives, none of them a union.
    Union(Vec<Term>),
    /// Two or more factors, none of them a concatenation.
    Concat(Vec<Term>),
    /// Zero or more.
    Star(Term),
    /// One or more.
    Plus(Term),
    /// Zero or one.
    Optional(Term),
    /// Exactly so many.
    Power(Term, usize),
}

impl TermKind {
    fn operands(&self) -> &[Term] {
        match self {
            Self::Empty | Self::Epsilon | Self::Symbol(_) => &[],
            Self::Union(parts) | Self::Concat(parts) => parts,
            Self::Star(body) | Self::Plus(body) | Self::Optional(body) | Self::Power(body, _) => {
                slice::from_ref(body)
            }
        }
    }

    /// Whether `operand` needs brackets under this operator.
    pub(super) fn brackets(&self, operand: &Term) -> bool {
        match self {
            Self::Union(_) => false,
            Self::Concat(_) => matches!(operand.kind(), Self::Union(_)),
            _ => !operand.operands().is_empty(),
        }
    }
}

impl Term {
    fn new(kind: TermKind) -> Self {
        let operands = kind.operands();
        let total = |measure: fn(&Term) -> usize| {
            operands.iter().map(measure).fold(0, usize::saturating_add)
        };
        let size = total(Term::size);
        let weight = total(Term::weight);
        let (size, own_weight) = match &kind {
            TermKind::Union(parts) => (size.saturating_add(parts.len() - 1), parts.len() - 1),
            TermKind::Concat(_) => (size, 0),
            TermKind::Power(_, times) => {
                (size.saturating_mul((*times).max(1)).saturating_add(1), 1)
            }
            _ => (
                size.saturating_add(1),
                if operands.is_empty() { 2 } else { 1 },
            ),
        };
        let brackets = operands
            .iter()
            .filter(|operand| kind.brackets(operand))
            .count();
        let nullable = match &kind {
            TermKind::Empty | TermKind::Symbol(_) => false,
            TermKind::Star(_) | TermKind::Optional(_) | TermKind::Power(_, 0) => true,
            TermKind::Union(parts) => parts.iter().any(Term::is_nullable),
            _ => operands.iter().all(Term::is_nullable),
        };
        let depth = operands
            .iter()
            .map(|operand| operand.0.depth + 1)
            .max()
            .unwrap_or(0);
        let mut hasher = DefaultHasher::new();
        kind.hash(&mut hasher);
        let weight = weight.saturating_add(own_weight + brackets);
        Self(Arc::new(Node {
            hash: hasher.finish(),
            size,
            weight,
            depth,
            nullable,
            kind,
        }))
    }

    pub(super) fn empty() -> Self {
        Self::new(TermKind::Empty)
    }

    pub(super) fn epsilon() -> Self {
        Self::new(TermKind::Epsilon)
    }

    pub(super) fn symbol(symbol: Symbol) -> Self {
        Self::new(TermKind::Symbol(symbol))
    }

    /// Applies no law but associativity. The union of nothing is ∅.
    pub(super) fn union(parts: impl IntoIterator<Item = Term>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            flat.extend_from_slice(part.alternatives());
        }
        if flat.len() > 1 {
            Self::new(TermKind::Union(flat))
        } else {
            flat.pop().unwrap_or_else(Self::empty)
        }
    }

    /// Applies no law but associativity. The concatenation of nothing is ε.
    pub(super) fn concat(parts: impl IntoIterator<Item = Term>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            flat.extend_from_slice(part.factors());
        }
        if flat.len() > 1 {
            Self::new(TermKind::Concat(flat))
        } else {
            flat.pop().unwrap_or_else(Self::epsilon)
        }
    }

    pub(super) fn star(self) -> Self {
        Self::new(TermKind::Star(self))
    }

    pub(super) fn plus(self) -> Self {
        Self::new(TermKind::Plus(self))
    }

    pub(super) fn optional(self) -> Self {
        Self::new(TermKind::Optional(self))
    }

    pub(super) fn power(self, times: usize) -> Self {
        Self::new(TermKind::Power(self, times))
    }

    /// Its outermost operator.
    pub fn kind(&self) -> &TermKind {
        &self.0.kind
    }

    /// The number of symbols and written operators, with powers multiplied out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Whether it matches the empty word.
    pub fn is_nullable(&self) -> bool {
        self.0.nullable
    }

    /// Whether it is ∅ itself.
    pub fn is_empty_set(&self) -> bool {
        matches!(self.kind(), TermKind::Empty)
    }

    /// Whether it is ε itself.
    pub fn is_epsilon(&self) -> bool {
        matches!(self.kind(), TermKind::Epsilon)
    }

    /// How long it looks: two for a symbol, one for an operator or a pair of brackets.
    pub(super) fn weight(&self) -> usize {
        self.0.weight
    }

    /// The operands of its outermost operator.
    pub fn operands(&self) -> &[Term] {
        self.kind().operands()
    }

    /// The operands of a union, or else this term alone.
    pub(super) fn alternatives(&self) -> &[Term] {
        if let TermKind::Union(parts) = self.kind() {
            parts
        } else {
            slice::from_ref(self)
        }
    }

    /// The operands of a concatenation, or else this term alone.
    pub(super) fn factors(&self) -> &[Term] {
        if let TermKind::Concat(parts) = self.kind() {
            parts
        } else {
            slice::from_ref(self)
        }
    }

    /// The same operator over as many other operands.
    pub(super) fn with_operands(&self, mut operands: Vec<Term>) -> Self {
        match self.kind() {
            TermKind::Empty | TermKind::Epsilon | TermKind::Symbol(_) => self.clone(),
            TermKind::Union(_) => Self::union(operands),
            TermKind::Concat(_) => Self::concat(operands),
            TermKind::Star(_) => operands.remove(0).star(),
            TermKind::Plus(_) => operands.remove(0).plus(),
            TermKind::Optional(_) => operands.remove(0).optional(),
            TermKind::Power(_, times) => operands.remove(0).power(*times),
        }
    }

    /// The symbols that it mentions.
    pub fn symbols(&self) -> Alphabet {
        let mut found = BTreeSet::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if let TermKind::Symbol(symbol) = term.kind() {
                found.insert(symbol);
            }
            pending.extend(term.operands());
        }
        found.into_iter().cloned().collect()
    }

    /// Every term that is kept passes through here, which is what makes recursion on terms safe.
    pub(super) fn checked(self, budget: &Budget) -> Result<Self> {
        budget.check(Limit::Nesting, self.0.depth)?;
        budget.check(Limit::RegexSize, self.0.size)?;
        Ok(self)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.kind() == other.kind())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
