//! The syntax tree of a regular expression.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::slice;
use std::sync::Arc;

use crate::{Alphabet, Budget, Limit, Result, Symbol};

/// A regular expression without its alphabet. Subterms are shared, so cloning is cheap.
#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

/// A term with its measures, each worked out once from those of its operands.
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

    fn sum_over_operands(&self, measure: fn(&Term) -> usize) -> usize {
        self.operands()
            .iter()
            .map(measure)
            .fold(0, usize::saturating_add)
    }

    fn size(&self) -> usize {
        let inside = self.sum_over_operands(Term::size);
        match self {
            Self::Empty | Self::Epsilon | Self::Symbol(_) => 1,
            Self::Union(parts) => inside.saturating_add(parts.len() - 1),
            Self::Concat(_) => inside,
            Self::Star(_) | Self::Plus(_) | Self::Optional(_) => inside.saturating_add(1),
            Self::Power(_, times) => inside.saturating_mul((*times).max(1)).saturating_add(1),
        }
    }

    fn weight(&self) -> usize {
        let own = match self {
            Self::Empty | Self::Epsilon | Self::Symbol(_) => 2,
            Self::Union(parts) => parts.len() - 1,
            Self::Concat(_) => 0,
            Self::Star(_) | Self::Plus(_) | Self::Optional(_) | Self::Power(..) => 1,
        };
        let bracketed = self.operands().iter().filter(|part| self.brackets(part));
        let inside = self.sum_over_operands(Term::weight);
        inside.saturating_add(own + bracketed.count())
    }

    fn depth(&self) -> usize {
        let through_each = self.operands().iter().map(|operand| operand.0.depth + 1);
        through_each.max().unwrap_or(0)
    }

    fn is_nullable(&self) -> bool {
        match self {
            Self::Empty | Self::Symbol(_) => false,
            Self::Epsilon | Self::Star(_) | Self::Optional(_) | Self::Power(_, 0) => true,
            Self::Union(parts) => parts.iter().any(Term::is_nullable),
            Self::Concat(parts) => parts.iter().all(Term::is_nullable),
            Self::Plus(body) | Self::Power(body, _) => body.is_nullable(),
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
        let mut hasher = DefaultHasher::new();
        kind.hash(&mut hasher);
        Self(Arc::new(Node {
            hash: hasher.finish(),
            size: kind.size(),
            weight: kind.weight(),
            depth: kind.depth(),
            nullable: kind.is_nullable(),
            kind,
        }))
    }

    #[doc(hidden)]
    pub fn empty() -> Self {
        Self::new(TermKind::Empty)
    }

    #[doc(hidden)]
    pub fn epsilon() -> Self {
        Self::new(TermKind::Epsilon)
    }

    #[doc(hidden)]
    pub fn symbol(symbol: Symbol) -> Self {
        Self::new(TermKind::Symbol(symbol))
    }

    /// Applies no law but associativity. The union of nothing is ∅.
    #[doc(hidden)]
    pub fn union(parts: impl IntoIterator<Item = Term>) -> Self {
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
    #[doc(hidden)]
    pub fn concat(parts: impl IntoIterator<Item = Term>) -> Self {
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

    #[doc(hidden)]
    pub fn star(self) -> Self {
        Self::new(TermKind::Star(self))
    }

    pub(super) fn plus(self) -> Self {
        Self::new(TermKind::Plus(self))
    }

    pub(super) fn optional(self) -> Self {
        Self::new(TermKind::Optional(self))
    }

    #[doc(hidden)]
    pub fn power(self, times: usize) -> Self {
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
    #[doc(hidden)]
    pub fn weight(&self) -> usize {
        self.0.weight
    }

    /// The operands of its outermost operator.
    pub fn operands(&self) -> &[Term] {
        self.kind().operands()
    }

    /// The operands of a union, or else this term alone.
    #[doc(hidden)]
    pub fn alternatives(&self) -> &[Term] {
        if let TermKind::Union(parts) = self.kind() {
            parts
        } else {
            slice::from_ref(self)
        }
    }

    /// The operands of a concatenation, or else this term alone.
    #[doc(hidden)]
    pub fn factors(&self) -> &[Term] {
        if let TermKind::Concat(parts) = self.kind() {
            parts
        } else {
            slice::from_ref(self)
        }
    }

    /// The same operator over as many other operands.
    #[doc(hidden)]
    pub fn with_operands(&self, mut operands: Vec<Term>) -> Self {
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
