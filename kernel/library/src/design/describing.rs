//! "What language is this?"

use deltahat_core::Result;
use deltahat_design::describe as search;
use deltahat_doc::text;
use deltahat_lang::types::ALanguage;
use deltahat_lang::{Arg, Builtin, Call, Value, typed};

use super::view::sentences;
use crate::language::kinds::LANGUAGE;

pub const DESCRIBE: Builtin = Builtin {
    name: "describe",
    summary: "A short description of a language, with a sentence in English. It is exact for a \
              regular language, and otherwise says how far it was compared.",
    example: "describe(/(b+ab*a)*/)",
    run: &typed(["X"], describe),
};

fn describe(call: &Call, given: Arg<ALanguage>) -> Result<Value> {
    let language = given.language(call)?;
    let found = search::describe(language.as_ref(), call.budget());
    let Some(found) = found.map_err(|error| given.argument.blame(error))? else {
        return Err(given
            .error("no short description of this language was found")
            .with_hint(
                "there may still be one; list its words with words(X, 6), and check a \
                guess with ==",
            ));
    };
    call.note(sentences::account(&found.account, language.alphabet()));
    if let Some(bound) = found.bound {
        call.note(text![format!(
            "The description was compared with the language up to {bound}, and no difference was \
             found. That is evidence, not a proof."
        )]);
    }
    call.without_remarks(|| call.define(&LANGUAGE, None, &format!(" {} ", found.source)))
}
