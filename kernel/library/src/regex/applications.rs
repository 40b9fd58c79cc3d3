//! Regular languages at work on texts: search, replace, a lexer and a spell checker.

use deltahat_core::finite::{Nfa, minimize};
use deltahat_core::regex::{self, Lexeme};
use deltahat_core::{Alphabet, Budget, Class, Error, Limit, Recorder, Result, Span, Word};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Kind, Object, Topic, Value};
use serde_json::{Value as Json, json};

use super::kinds;
use crate::legacy::{NAMES, NUMBER, Opt, Positional, REGULAR, STRING, Untyped, WORD};
use crate::regex::view::texts;

const RULES: Type = Type::new(
    "a map such as {number -> unix(\"[0-9]+\")}",
    |rules| matches!(rules, Value::Map(pairs) if pairs.iter().all(|(_, rule)| rule.class() == Some(Class::Regular))),
);

pub const TOPIC: Topic = Topic {
    title: "Searching, lexing and spelling",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "search",
            summary: "The list of leftmost, longest matches of R in a text, which is shown with \
                      them highlighted.",
            example: "search(unix(\"[0-9]+\"), \"room 101, floor 3\")",
            run: &Untyped {
                params: &[("R", REGULAR), ("text", STRING)],
                options: &[],
                run: search,
            },
        },
        Builtin {
            name: "replace",
            summary: "The text with each match of R replaced.",
            example: "replace(unix(\"colou?r\"), \"color or colour\", \"hue\")",
            run: &Untyped {
                params: &[("R", REGULAR), ("text", STRING), ("with", STRING)],
                options: &[],
                run: replace,
            },
        },
        Builtin {
            name: "tokenize",
            summary: "Cuts a text into tokens. The longest match wins, then the first rule; \
                      unmatched spaces are skipped.",
            example: "tokenize({key -> /if/, id -> unix(\"[a-z]+\"), op -> /=/}, \"if iffy = x\")",
            run: &Untyped {
                params: &[("rules", RULES), ("text", STRING)],
                options: &[Opt::of(
                    "skip",
                    NAMES,
                    "rules whose tokens are dropped; none by default",
                )],
                run: tokenize,
            },
        },
        Builtin {
            name: "suggest",
            summary: "The words of a dictionary within an edit distance of w, nearest first.",
            example: "suggest({\"cat\", \"cart\", \"coat\", \"dog\"}, \"caat\")",
            run: &Untyped {
                params: &[("dictionary", REGULAR), ("w", WORD)],
                options: &[Opt::of(
                    "distance",
                    NUMBER,
                    "the most insertions, deletions and replacements; 1 by default",
                )],
                run: suggest,
            },
        },
    ],
};

/// In a pattern for a text, a space in a typed word is a character like any other.
fn pattern(value: &Value, budget: &Budget) -> Result<Nfa> {
    value.language(&Alphabet::of_chars(" "))?.to_nfa(budget)
}

fn matches(call: &Call) -> Result<(String, Vec<Span>)> {
    let text = call.value(1).text().unwrap_or_default();
    let spans = regex::find_matches(
        &pattern(call.value(0), call.budget())?,
        &text,
        call.budget(),
    )?;
    call.explain(|| Ok(texts::search(&text, &spans)))?;
    call.note(text![
        texts::count_of_matches(spans.len()),
        ": ",
        texts::accented(&text, &spans)
    ]);
    Ok((text, spans))
}

fn search(call: &Call) -> Result<Value> {
    let (text, spans) = matches(call)?;
    Ok(Value::list(spans.into_iter().map(|span| &text[span])))
}

fn replace(call: &Call) -> Result<Value> {
    let (text, spans) = matches(call)?;
    let with = call.value(2).text().unwrap_or_default();
    let mut replaced = String::new();
    let mut at = 0;
    for span in spans {
        call.budget()
            .check(Limit::WordLength, replaced.len() + with.len())?;
        replaced.extend([&text[at..span.start], &with]);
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

fn tokenize(call: &Call) -> Result<Value> {
    let pairs = if let Value::Map(pairs) = call.value(0) {
        &pairs[..]
    } else {
        &[]
    };
    let rules: Vec<String> = pairs.iter().map(|(name, _)| name.clone()).collect();
    let skipped = call
        .option("skip")
        .map(|given| given.names())
        .unwrap_or_default();
    if let (Some(given), Some(unknown)) = (
        call.option("skip"),
        skipped.iter().find(|name| !rules.contains(name)),
    ) {
        return Err(given
            .error(format!("there is no rule `{unknown}`"))
            .with_hint("name rules of the map"));
    }
    let patterns = pairs
        .iter()
        .map(|(_, rule)| pattern(rule, call.budget()))
        .collect::<Result<Vec<_>>>()?;
    let text = call.value(1).text().unwrap_or_default();
    let at_the_text = |mut error: Error| {
        error.span = None;
        call.argument(1).blame(error)
    };
    let mut lexemes = regex::tokenize(&patterns, &text, call.budget()).map_err(at_the_text)?;
    call.explain(|| Ok(texts::lexing(&text, &rules, &lexemes)))?;
    lexemes.retain(|lexeme| !skipped.contains(&rules[lexeme.rule]));
    Ok(Tokens {
        text,
        rules,
        lexemes,
    }
    .into())
}

fn suggest(call: &Call) -> Result<Value> {
    let budget = call.budget();
    let distance = call.count_option("distance")?.unwrap_or(1);
    let dictionary = minimize(
        &*call.quietly(|| call.dfa(0))?,
        budget,
        &mut Recorder::off(),
    )?;
    let word: Word = call
        .value(1)
        .word(dictionary.alphabet())
        .map_err(|error| call.argument(1).blame(error))?;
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
