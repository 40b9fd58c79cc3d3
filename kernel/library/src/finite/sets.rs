//! Operations on words and sets of words give sets, where they are small enough to read.

use deltahat_core::finite::all_words;
use deltahat_core::{Alphabet, Result, Symbol, Word};
use deltahat_doc::math;
use deltahat_lang::{Call, Set, Value};

use crate::finite::view::conversion::remark;

/// A result with more words than this, and than its operands, stays an automaton.
const MOST_WORDS_IN_A_SET: usize = 1_024;

/// The words that were typed or listed in `value`, or `None` if it holds anything else.
fn literal_words(value: &Value) -> Option<Vec<&Value>> {
    match value {
        Value::Number(_) => Some(Vec::new()),
        Value::Map(pairs) => Some(
            pairs
                .iter()
                .map(|(_, image)| literal_words(image))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Value::List(_) | Value::Set(_) => value.members().map(|members| members.iter().collect()),
        _ => value.is_word().then(|| vec![value]),
    }
}

/// The result of `construct` on `operands`: as a set if they are all sets and it
/// is small, with `definition` for its working, and otherwise as an automaton.
pub fn set_or_machine(
    call: &Call,
    operands: &[&Value],
    definition: &str,
    construct: impl Fn() -> Result<Value>,
) -> Result<Value> {
    let Some(given) = operands
        .iter()
        .map(|operand| literal_words(operand))
        .collect::<Option<Vec<_>>>()
    else {
        return construct();
    };
    let given = given.concat();
    let machine = call.quietly(&construct)?;
    let nfa = machine
        .language(&Alphabet::default())?
        .to_nfa(call.budget())?;
    let Some(words) = all_words(&nfa, MOST_WORDS_IN_A_SET.max(given.len()), call.budget())? else {
        return if call.explaining() {
            construct()
        } else {
            Ok(machine)
        };
    };
    call.explain(|| Ok(remark("By definition", math(definition))))?;
    // Typed words stay unsplit, so that a machine that reads the result can split them.
    let is_typed = given.iter().all(|word| matches!(word, Value::Text(_)));
    let is_plain =
        |symbol: &Symbol| !symbol.is_long() && !symbol.as_str().contains(char::is_whitespace);
    let member = |word: Word| {
        let text = word.text();
        let reads_back = word.iter().all(is_plain) && !deltahat_core::notation::is_epsilon(&text);
        if is_typed && reads_back {
            text.as_str().into()
        } else {
            word.into()
        }
    };
    Ok(Value::Set(Set::over(nfa.alphabet(), words, member)))
}
