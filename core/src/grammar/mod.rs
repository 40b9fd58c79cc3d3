//! Grammars of every Chomsky type.

/// A grammar.
#[derive(Clone, Debug)]
pub struct Grammar;

pub(crate) fn right_linear(_: &crate::finite::Nfa, _: &crate::Budget) -> crate::Result<Grammar> {
    Err(crate::Error::new("grammars are not built yet"))
}
