//! Regular languages at work on texts: search, replace, a lexer and a spell checker.

use deltahat_core::finite::{Nfa, minimize};
use deltahat_core::regex::{self, Lexeme};
use deltahat_core::{Alphabet, Budget, Error, Limit, Recorder, Result, Span, Word};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::{ACount, ARegularLanguage, AString, AWord, SomeNames, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Kind, Object, Operand, Topic, Value, options, takes, typed,
};
use serde_json::{Value as Json, json};

use super::kinds;
use crate::conversion::Convert;
use crate::finite::parameters::{Pairs, is_map_to_regular};
use crate::regex::view::texts;

takes! {
    SomeRules: Pairs = Type::new("a map such as {number -> unix(\"[0-9]+\")}", is_map_to_regular),
    Argument::pairs
}

pub const TOPIC: Topic = Topic {
    title: "Searching, lexing and spelling",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "search",
            summary: "The list of leftmost, longest matches of R in a text, which is shown with \
                      them highlighted.",
            example: "search(unix(\"[0-9]+\"), \"room 101, floor 3\")",
            run: &typed(["R", "text"], search),
        },
        Builtin {
            name: "replace",
            summary: "The text with each match of R replaced.",
            example: "replace(unix(\"colou?r\"), \"color or colour\", \"hue\")",
            run: &typed(["R", "text", "with"], replace),
        },
        Builtin {
            name: "tokenize",
            summary: "Cuts a text into tokens. The longest match wins, then the first rule; \
                      unmatched spaces are skipped.",
            example: "tokenize({key -> /if/, id -> unix(\"[a-z]+\"), op -> /=/}, \"if iffy = x\")",
            run: &typed(["rules", "text"], tokenize),
        },
        Builtin {
            name: "suggest",
            summary: "The words of a dictionary within an edit distance of w, nearest first.",
            example: "suggest({\"cat\", \"cart\", \"coat\", \"dog\"}, \"caat\")",
            run: &typed(["dictionary", "w"], suggest),
        },
    ],
};

/// In a pattern for a text, a space in a typed word is a character like any other.
fn pattern(value: &Value, budget: &Budget) -> Result<Nfa> {
    value.language(&Alphabet::of_chars(" "))?.to_nfa(budget)
}

fn matches(call: &Call, language: &Operand, text: &str) -> Result<Vec<Span>> {
    let spans = regex::find_matches(
        &pattern(&language.value, call.budget())?,
        text,
        call.budget(),
    )?;
    call.explain(|| Ok(texts::search(text, &spans)))?;
    call.note(text![
        texts::count_of_matches(spans.len()),
        ": ",
        texts::accented(text, &spans)
    ]);
    Ok(spans)
}

fn search(call: &Call, language: Arg<ARegularLanguage>, text: Arg<AString>) -> Result<Value> {
    let spans = matches(call, &language, &text)?;
    Ok(Value::list(spans.into_iter().map(|span| &text[span])))
}

fn replace(
    call: &Call,
    language: Arg<ARegularLanguage>,
    text: Arg<AString>,
    with: Arg<AString>,
) -> Result<Value> {
    let spans = matches(call, &language, &text)?;
    let mut replaced = String::new();
    let mut at = 0;
    for span in spans {
        call.budget()
            .check(Limit::WordLength, replaced.len() + with.len())?;
        replaced.push_str(&text[at..span.start]);
        replaced.push_str(&with);
        at = span.end;
    }
    Ok((replaced + &text[at..]).as_str().into())
}

struct Tokens {
    text: String,
    rules: Vec<String>,
    lexemes: Vec<Lexeme>,
}

impl Object for Tokens {
    fn kind(&self) -> &'static Kind {
        &kinds::TOKENS
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(texts::tokens(&self.text, &self.rules, &self.lexemes))
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        Ok(self
            .lexemes
            .iter()
            .map(|lexeme| json!([self.rules[lexeme.rule], self.text[lexeme.span.clone()]]))
            .collect())
    }
}

options! {
    struct Tokenizing {
        /// rules whose tokens are dropped; none by default
        skip: SomeNames,
    }
}

fn tokenize(
    call: &Call,
    pairs: Arg<SomeRules>,
    text: Arg<AString>,
    options: Tokenizing,
) -> Result<Value> {
    let rules: Vec<String> = pairs.iter().map(|(name, _)| name.clone()).collect();
    let skipped = options.skip.or(Vec::new());
    if let Some(given) = options.skip.given()
        && let Some(unknown) = skipped.iter().find(|name| !rules.contains(name))
    {
        return Err(given
            .error(format!("there is no rule `{unknown}`"))
            .with_hint("name rules of the map"));
    }
    let patterns = pairs
        .iter()
        .map(|(_, rule)| pattern(rule, call.budget()))
        .collect::<Result<Vec<_>>>()?;
    let at_the_text = |mut error: Error| {
        error.span = None;
        text.argument.blame(error)
    };
    let mut lexemes = regex::tokenize(&patterns, &text, call.budget()).map_err(at_the_text)?;
    call.explain(|| Ok(texts::lexing(&text, &rules, &lexemes)))?;
    lexemes.retain(|lexeme| !skipped.contains(&rules[lexeme.rule]));
    Ok(Tokens {
        text: text.content,
        rules,
        lexemes,
    }
    .into())
}

options! {
    struct Suggesting {
        /// the most insertions, deletions and replacements; 1 by default
        distance: ACount,
    }
}

fn suggest(
    call: &Call,
    language: Arg<ARegularLanguage>,
    word: Arg<AWord>,
    options: Suggesting,
) -> Result<Value> {
    let budget = call.budget();
    let distance = options.distance.or(1);
    let dfa = call.quietly(|| language.dfa(call))?;
    let dictionary = minimize(&dfa, budget, &mut Recorder::off())?;
    let word: Word = word
        .value()
        .word(dictionary.alphabet())
        .map_err(|error| word.argument.blame(error))?;
    let found = regex::nearby_words(&dictionary, &word, distance, budget)?;
    call.explain(|| {
        Ok(texts::suggestions(
            &word,
            distance,
            dictionary.states().len(),
            &found,
        ))
    })?;
    Ok(Value::list(found.into_iter().map(|(_, word)| word)))
}
