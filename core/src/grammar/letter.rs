//! The letters that rules are written in: variables and terminals.

use crate::SymbolId;

crate::id::id_type! {
    /// A variable of one [`Grammar`](super::Grammar).
    VariableId
}

/// One symbol of a rule or of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Letter {
    /// A variable.
    Variable(VariableId),
    /// A symbol of the grammar's alphabet.
    Terminal(SymbolId),
}

impl Letter {
    /// The variable, if it is one.
    #[inline]
    pub fn variable(self) -> Option<VariableId> {
        if let Letter::Variable(variable) = self {
            Some(variable)
        } else {
            None
        }
    }

    /// The terminal, if it is one.
    #[inline]
    pub fn terminal(self) -> Option<SymbolId> {
        if let Letter::Terminal(terminal) = self {
            Some(terminal)
        } else {
            None
        }
    }
}

impl From<VariableId> for Letter {
    fn from(variable: VariableId) -> Self {
        Letter::Variable(variable)
    }
}

impl From<SymbolId> for Letter {
    fn from(terminal: SymbolId) -> Self {
        Letter::Terminal(terminal)
    }
}
