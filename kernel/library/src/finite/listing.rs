//! Counting, sampling and classifying the words of a regular language.

use deltahat_core::finite::{self, Dfa};
use deltahat_core::{Budget, ErrorKind, Recorder, Result, StateId, Word};
use deltahat_doc::{Doc, Text, code, math, plural, text};
use deltahat_lang::types::{ACount, ARegularLanguage};
use deltahat_lang::{Arg, Builtin, Call, Kind, Object, Topic, Value, options, typed};
use serde_json::{Value as Json, json};

use super::parameters::Seed;
use super::{dfa_operand, kinds};
use crate::finite::view::minimization::MOST_STATES_IN_TRIANGLE;
use crate::finite::view::{Automaton, MOST_STATES_WORKED, conversion, decision, nerode};

const SAMPLE_SIZE: usize = 5;
/// Classes are described by regular expressions only if there are this few, and only by short ones.
const MOST_CLASSES_DESCRIBED: usize = 8;
const LONGEST_DESCRIPTION: usize = 60;

pub const TOPIC: Topic = Topic {
    title: "The words of a regular language",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "count_words",
            summary: "How many words have length exactly n, counted without listing them.",
            example: "count_words(/(0+10)*(ε+1)/, 100)",
            run: &typed(["L", "n"], count_words),
        },
        Builtin {
            name: "sample",
            summary: "Different words of length exactly n, each as likely as any other. A seed \
                      always gives the same words.",
            example: "sample(/(a+bb)*/, 12, count=3, seed=1)",
            run: &typed(["L", "n"], sample),
        },
        Builtin {
            name: "myhill_nerode",
            summary: "The classes of words that no suffix tells apart, with a suffix that \
                      separates each two classes.",
            example: "myhill_nerode(/(a+b)*ab/)",
            run: &typed(["L"], myhill_nerode),
        },
    ],
};

fn count_words(call: &Call, language: Arg<ARegularLanguage>, length: Arg<ACount>) -> Result<Value> {
    let dfa = dfa_operand(call, &language)?;
    let length = *length;
    let title = || {
        text![
            "Counting the words of length ",
            length,
            " in ",
            language.label()
        ]
    };
    call.explain(|| decision::counting(title(), &dfa, length, call.budget()))?;
    Ok(Value::Number(
        finite::count_words(&dfa, length, call.budget())?.into(),
    ))
}

options! {
    struct Sampling {
        /// how many words; by default 5
        count: ACount,
    }
}

fn sample(
    call: &Call,
    language: Arg<ARegularLanguage>,
    length: Arg<ACount>,
    options: Sampling,
    seed: Seed,
) -> Result<Value> {
    let dfa = dfa_operand(call, &language)?;
    let length = *length;
    let budget = call.budget();
    let count = options.count.or(SAMPLE_SIZE);
    let minimal = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    let words = finite::sample(&minimal, length, count, &mut seed.random(), budget)?;
    call.explain(|| {
        let mut doc = decision::counting(
            text!["Sampling from ", language.label()],
            &dfa,
            length,
            budget,
        )?;
        doc.paragraph(
            "Number those words in order and draw numbers at random. The counts then spell each \
             word, one symbol at a time.",
        );
        Ok(doc)
    })?;
    if words.len() < count {
        call.note(text![
            language.label(),
            format!(" has {} of length {length}.", plural(words.len(), "word"))
        ]);
    }
    Ok(Value::list(words))
}

struct Classes {
    count: usize,
    /// Of the first classes.
    representatives: Vec<Word>,
    display: Doc,
}

impl Object for Classes {
    fn kind(&self) -> &'static Kind {
        &kinds::CLASSES
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.display.clone())
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        let representatives: Vec<String> = self.representatives.iter().map(Word::text).collect();
        let source = deltahat_doc::to_text(&self.display);
        Ok(json!({
            "kind": self.kind().keyword,
            "source": source,
            "count": self.count,
            "representatives": representatives,
        }))
    }
}

fn myhill_nerode(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let minimal = call.delegate("minimize", &[&language])?;
    let budget = call.budget();
    let minimal = minimal
        .get::<Dfa>()
        .ok_or_else(|| language.error("expected a regular language"))?;
    call.explain(|| {
        let rule = text![
            "Words x and y are in one class if, for every suffix z, ",
            math("x"),
            math("z"),
            " and ",
            math("y"),
            math("z"),
            " are both in ",
            language.label(),
            " or both outside it. That is so exactly if they lead to the same state of the \
             minimal DFA, so each of its states is a class."
        ];
        Ok(conversion::remark("Myhill–Nerode classes", rule))
    })?;
    let mut classes = Vec::new();
    for (state, representative) in finite::access_words(&minimal, MOST_STATES_WORKED, budget)? {
        classes.push(nerode::Class {
            state,
            representative,
            description: describe(call, &minimal, state)?,
        });
    }
    let mut marking = Recorder::on();
    if minimal.size() <= MOST_STATES_IN_TRIANGLE {
        finite::minimize_by_table(&minimal, budget, &mut marking)?;
    }
    let display = nerode::classes(language.label(), &minimal, &classes, marking.steps());
    let representatives = classes
        .into_iter()
        .map(|class| class.representative)
        .collect();
    Ok(Classes {
        count: minimal.size(),
        representatives,
        display,
    }
    .into())
}

/// A short regular expression for the words that lead to `state`, if one is found.
fn describe(call: &Call, minimal: &Dfa, state: StateId) -> Result<Option<Text>> {
    if minimal.size() > MOST_CLASSES_DESCRIBED {
        return Ok(None);
    }
    let leading_there = Value::new(minimal.with_accepting(|other| other == state));
    let source = match call.quietly(|| call.invoke("to_regex", &[leading_there])) {
        Ok(regex) => regex.source("R", call.budget())?,
        Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
        Err(_) => None,
    };
    Ok(source
        .filter(|source| source.chars().count() <= LONGEST_DESCRIPTION)
        .map(code))
}
