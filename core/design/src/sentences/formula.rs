//! Statements joined by `and`, `or` and `not`.

/// A Boolean combination of statements of type `A`.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula<A> {
    Is(A),
    Not(A),
    /// True if it is empty.
    All(Vec<Formula<A>>),
    /// False if it is empty.
    Any(Vec<Formula<A>>),
}

impl<A> Formula<A> {
    /// Joined by `and`; a lone part stands for itself.
    pub fn all(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::All(parts),
        }
    }

    /// Joined by `or`; a lone part stands for itself.
    pub fn any(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::Any(parts),
        }
    }

    pub fn negated(self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(Self::negated).collect();
        match self {
            Self::Is(atom) => Self::Not(atom),
            Self::Not(atom) => Self::Is(atom),
            Self::All(parts) => Self::Any(each(parts)),
            Self::Any(parts) => Self::All(each(parts)),
        }
    }

    pub fn atoms(&self) -> Vec<&A> {
        match self {
            Self::Is(atom) | Self::Not(atom) => vec![atom],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// The same combination of other statements.
    pub fn map<B>(&self, change: &impl Fn(&A) -> B) -> Formula<B> {
        let each = |parts: &[Self]| parts.iter().map(|part| part.map(change)).collect();
        match self {
            Self::Is(atom) => Formula::Is(change(atom)),
            Self::Not(atom) => Formula::Not(change(atom)),
            Self::All(parts) => Formula::All(each(parts)),
            Self::Any(parts) => Formula::Any(each(parts)),
        }
    }

    pub fn holds(&self, is_true: &impl Fn(&A) -> bool) -> bool {
        match self {
            Self::Is(atom) => is_true(atom),
            Self::Not(atom) => !is_true(atom),
            Self::All(parts) => parts.iter().all(|part| part.holds(is_true)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(is_true)),
        }
    }

    /// As a condition. `spell` writes a statement if given true, and its denial if given false.
    pub fn source(&self, spell: &impl Fn(&A, bool) -> String) -> String {
        let inner = |part: &Self| match part {
            Self::All(_) | Self::Any(_) => format!("({})", part.source(spell)),
            _ => part.source(spell),
        };
        let each = |parts: &[Self]| parts.iter().map(inner).collect::<Vec<_>>();
        match self {
            Self::Is(atom) => spell(atom, true),
            Self::Not(atom) => spell(atom, false),
            Self::All(parts) => each(parts).join(" and "),
            Self::Any(parts) => each(parts).join(" or "),
        }
    }
}
