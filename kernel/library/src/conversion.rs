//! An argument that denotes a language, in the form that a construction needs.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::regex::Regex;
use deltahat_core::{Language, Result};
use deltahat_doc::{Doc, text};
use deltahat_lang::{Argument, Call, Object, Operand, Value, show};

use crate::Core;

/// Under `explain`, each conversion shows its working. The result is the same either way.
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

/// What `convert` makes of `operand`. `function` is the builtin that shows the working of that.
fn converted<T: Object<Core>>(
    call: &Call,
    operand: &Operand,
    function: &str,
    convert: impl FnOnce(&dyn Language) -> Result<T>,
) -> Result<Arc<T>> {
    if let Some(already) = operand.value.get() {
        return Ok(already);
    }
    let result = Arc::new(convert(operand.language(call)?.as_ref())?);
    if call.explaining() && call.function() != function && matches!(operand.value, Value::Object(_))
    {
        explain_conversion(call, operand, function, &Value::shared(result.clone()))?;
    }
    Ok(result)
}

/// Shows the working of `function` if that leads to `result`, and otherwise `result` alone.
fn explain_conversion(
    call: &Call,
    operand: &Operand,
    function: &str,
    result: &Value,
) -> Result<()> {
    // An expression becomes its position automaton, which is not what `to_nfa` gives by default.
    let positions = Argument::computed("positions".into());
    let mut options = Vec::new();
    if function == "to_nfa" && operand.value.is::<Regex>() {
        options.push(("method", &positions));
    }
    let source = |value: &Value| value.source("M", call.budget()).ok();
    let is_explained = call.explain_if(|| {
        let explained = call.delegate_with(function, &[operand], &options);
        explained.is_ok_and(|explained| source(&explained) == source(result))
    });
    if is_explained {
        return Ok(());
    }
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text![operand.label(), " as ", result.kind().noun]);
        doc.append(show(result, None, call.budget())?);
        Ok(doc)
    })
}
