//! An argument that denotes a language, in the form that a construction needs.

use std::any::Any;
use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::{Language, Result};
use deltahat_lang::{Call, Operand, Value};

/// Under `explain`, each conversion shows its working.
pub trait Convert {
    /// A regular language as a DFA, which may be partial.
    fn dfa(&self, call: &Call) -> Result<Arc<Dfa>>;

    /// A regular language as an NFA.
    fn nfa(&self, call: &Call) -> Result<Arc<Nfa>>;

    /// A context-free language as a grammar.
    fn grammar(&self, call: &Call) -> Result<Arc<Grammar>>;
}

impl Convert for Operand {
    fn dfa(&self, call: &Call) -> Result<Arc<Dfa>> {
        converted(call, self, "to_dfa", |language| {
            language.to_dfa(call.budget())
        })
    }

    fn nfa(&self, call: &Call) -> Result<Arc<Nfa>> {
        if let Some(dfa) = self.value.get::<Dfa>() {
            return Ok(Arc::new(dfa.to_nfa(call.budget())?));
        }
        converted(call, self, "to_nfa", |language| {
            language.to_nfa(call.budget())
        })
    }

    fn grammar(&self, call: &Call) -> Result<Arc<Grammar>> {
        converted(call, self, "to_grammar", |language| {
            language.to_grammar(call.budget())
        })
    }
}

/// `function` is the builtin that does what `convert` does, and shows its working.
fn converted<T: Any + Send + Sync>(
    call: &Call,
    operand: &Operand,
    function: &str,
    convert: impl FnOnce(&dyn Language) -> Result<T>,
) -> Result<Arc<T>> {
    if let Some(already) = operand.value.get() {
        return Ok(already);
    }
    if call.explaining()
        && call.function() != function
        && matches!(operand.value, Value::Object(_))
        && let Some(explained) = call.delegate(function, &[operand])?.get()
    {
        return Ok(explained);
    }
    Ok(Arc::new(convert(operand.language(call)?.as_ref())?))
}
