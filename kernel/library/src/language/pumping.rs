//! The pumping lemmas.

use deltahat_core::grammar::{Grammar, Parse, parse};
use deltahat_core::language::pumping::{Lemma, Split, analyse, split_at_loop, split_at_nesting};
use deltahat_core::{Budget, Error, Language, Result, Word};
use deltahat_doc::{Doc, plural};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Kind, Object, Topic, Value};
use serde_json::{Value as Json, json};

use super::combined::label;
use super::kinds;
use crate::language::view::pumping as view;
use crate::legacy::{CONTEXT_FREE, LANGUAGE, NUMBER, Opt, Positional, REGULAR, Untyped, WORD};

const LEMMA: Opt = Opt::choice(
    "lemma",
    &["regular", "context_free"],
    "which pumping lemma; by default the regular one",
);

pub const TOPIC: Topic = Topic {
    title: "Pumping",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "pump",
            summary: "Splits an accepted word as xyz at the first loop of its run in a DFA, and \
                      pumps it.",
            example: "pump({ w in {0,1}* | value(w, 2) % 3 == 0 }, \"10101\")",
            run: &Untyped {
                params: &[("M", REGULAR), ("w", WORD)],
                options: &[],
                run: at_loop,
            },
        },
        Builtin {
            name: "pump",
            summary: "Reads uvwxy off a parse tree, where a variable occurs under itself, and \
                      pumps it.",
            example: "grammar G { S -> aSb | c }\npump(G, \"aacbb\")",
            run: &Untyped {
                params: &[
                    ("G", Type::new("a grammar", Value::is::<Grammar>)),
                    ("w", WORD),
                ],
                options: &[],
                run: at_nesting,
            },
        },
        Builtin {
            name: "pump",
            summary: "The same for a pushdown automaton, by way of its grammar.",
            example: "pda P { start p; stack Z; accept by empty stack; p -> p : a, Z / ZZ; \
                      p -> p : b, Z / ε }\n\
                      pump(P, \"abb\")",
            run: &Untyped {
                params: &[("P", CONTEXT_FREE), ("w", WORD)],
                options: &[],
                run: at_nesting,
            },
        },
        Builtin {
            name: "pumping_cases",
            summary: "Every split of w that the lemma allows for the pumping length n, grouped \
                      into cases, each with an i that takes it out of L. It is evidence for that \
                      n, not a proof.",
            example: "pumping_cases({ a^n b^n | n >= 0 }, 3, \"aaabbb\")",
            run: &Untyped {
                params: &[("L", LANGUAGE), ("n", NUMBER), ("w", WORD)],
                options: &[LEMMA],
                run: cases,
            },
        },
        Builtin {
            name: "pumping_game",
            summary: "The adversary game: you choose the word and i at prompts. If nobody can \
                      answer, it plays both sides.",
            example: "pumping_game({ a^n b^n | n >= 0 }, n=3)",
            run: &Untyped {
                params: &[("L", LANGUAGE)],
                options: &[
                    LEMMA,
                    Opt::of(
                        "n",
                        NUMBER,
                        "the adversary's pumping length; by default 4, or the size of a regular L's \
                     DFA",
                    ),
                ],
                run: super::game::play,
            },
        },
    ],
};

/// A display, with its facts for scripts.
pub(super) struct Pumping {
    pub doc: Doc,
    pub facts: Json,
}

impl Object for Pumping {
    fn kind(&self) -> &'static Kind {
        &kinds::PUMPING
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.doc.clone())
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        let mut keys = self.facts.clone();
        keys["kind"] = self.kind().keyword.into();
        Ok(keys)
    }
}

pub(super) fn lemma(call: &Call) -> Lemma {
    if call.choice("lemma") == Some("context_free") {
        Lemma::ContextFree
    } else {
        Lemma::Regular
    }
}

/// Why the lemma does not apply to `word`, if it does not.
pub(super) fn admit(
    language: &dyn Language,
    n: usize,
    word: &Word,
    budget: &Budget,
) -> Result<Option<Error>> {
    let problem = match language.contains(word, budget)?.proved() {
        Some(false) => "this word is not in the language".to_owned(),
        None => "whether this word is in the language is unknown".to_owned(),
        Some(true) if word.len() < n => format!(
            "this word has {}, fewer than n = {n}",
            plural(word.len(), "symbol")
        ),
        Some(true) => return Ok(None),
    };
    Ok(Some(Error::new(problem).with_hint(
        "the lemma speaks only of words of the language that have at least n symbols",
    )))
}

fn pumped(call: &Call, split: &Split, picture: Doc) -> Value {
    let mut doc = Doc::new();
    doc.columns(
        [picture, view::pumped(split, &label(call, 0))]
            .into_iter()
            .filter(|column| !column.is_empty()),
    );
    let parts: Vec<String> = split.parts().iter().map(Word::text).collect();
    Pumping {
        doc,
        facts: json!({ "parts": parts }),
    }
    .into()
}

fn rejected(call: &Call) -> Error {
    call.argument(1)
        .error("this word is not in the language")
        .with_hint("only an accepted word can be pumped")
}

fn at_loop(call: &Call) -> Result<Value> {
    let dfa = call.dfa(0)?;
    let word = call.word(1, dfa.alphabet())?;
    if !dfa.accepts(&word) {
        return Err(rejected(call));
    }
    let split = split_at_loop(&dfa, &word, call.budget())?.ok_or_else(|| {
        let hint = format!(
            "one does for every word of at least {}",
            plural(dfa.states().len(), "symbol")
        );
        call.argument(1)
            .error("no state repeats in the run on this word")
            .with_hint(hint)
    })?;
    call.explain(|| Ok(view::loop_working(&dfa, &split)))?;
    Ok(pumped(call, &split, view::loop_diagram(&dfa, &split)))
}

fn at_nesting(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    let word = call.word(1, grammar.alphabet())?;
    let Parse::Accepted(tree) = parse(&grammar, &word, call.budget())? else {
        return Err(rejected(call));
    };
    let nesting = split_at_nesting(&tree, &word, call.budget())?.ok_or_else(|| {
        let error = call
            .argument(1)
            .error("no variable of this word's parse tree yields more than a copy of itself below");
        error.with_hint("try a longer word")
    })?;
    call.explain(|| Ok(view::nesting_working(&grammar, &tree, &nesting)))?;
    Ok(pumped(
        call,
        &nesting.split,
        view::nesting_diagram(&grammar, &tree, &nesting),
    ))
}

fn cases(call: &Call) -> Result<Value> {
    let language = call.language(0)?;
    let lemma = lemma(call);
    let n = call.count(1)?;
    let word = call.word(2, language.alphabet())?;
    if n == 0 {
        return Err(call.argument(1).error("a pumping length is at least 1"));
    }
    if let Some(error) = admit(language.as_ref(), n, &word, call.budget())? {
        return Err(call.argument(2).blame(error));
    }
    let analysis = analyse(language.as_ref(), lemma, n, &word, call.budget())?;
    let claim = view::Claim {
        language: &label(call, 0),
        lemma,
        n,
        word: &word,
    };
    call.explain(|| Ok(view::argument(&claim)))?;
    let survivors = analysis
        .attacks
        .iter()
        .filter(|attack| attack.times.is_none())
        .count();
    let facts = json!({ "n": n, "word": word.text(), "splits": analysis.attacks.len(), "unbroken": survivors });
    Ok(Pumping {
        doc: view::cases(&claim, &analysis, call.budget())?,
        facts,
    }
    .into())
}
