//! Finding how a grammar of any type derives a word, or why it does not.

use deltahat_core::grammar::{self, Derivation, Grammar, Parse, ParseTree};
use deltahat_core::{Result, Verdict, Word};
use deltahat_doc::{Doc, math, plural, text};
use deltahat_lang::types::ANumber;
use deltahat_lang::{Call, Named, Outcome, choices};

use super::view::{derivation as show, letter};

choices! {
    /// Which variable each step of a derivation rewrites.
    pub(super) enum Order {
        Leftmost = "leftmost",
        Rightmost = "rightmost",
    }
}

/// A parse tree, or else the outcome that says why there is none.
pub(super) fn parse(
    call: &Call,
    grammar: &Grammar,
    word: &Word,
) -> Result<Result<ParseTree, Outcome>> {
    Ok(match grammar::parse(grammar, word, call.budget())? {
        Parse::Accepted(tree) => Ok(tree),
        Parse::Rejected(rejection) => Err(Outcome::new(
            Verdict::exact(false),
            rejection.read,
            show::rejection(grammar, word, &rejection),
        )),
    })
}

pub(super) struct Found {
    pub outcome: Outcome,
    pub derivation: Option<Derivation>,
    /// Only a context-free grammar has one.
    pub tree: Option<ParseTree>,
}

impl Found {
    pub fn show(&self, grammar: &Grammar) -> Doc {
        match &self.derivation {
            Some(derivation) => show::derivation(grammar, derivation),
            None => Doc::new(),
        }
    }

    pub fn show_with_tree(&self, grammar: &Grammar) -> Doc {
        let Some(tree) = &self.tree else {
            return self.show(grammar);
        };
        let mut doc = Doc::new();
        doc.columns([self.show(grammar), show::tree(grammar, tree)]);
        doc
    }
}

/// A context-free grammar is parsed, in `order`. Any other is searched, for at most `steps`.
pub(super) fn find(
    call: &Call,
    grammar: &Grammar,
    word: &Word,
    order: Order,
    steps: &Named<ANumber>,
) -> Result<Found> {
    if !grammar.is_context_free() {
        let most_forms = steps.given().map(|steps| steps.argument.count());
        return search(call, grammar, word, most_forms.transpose()?);
    }
    let tree = match parse(call, grammar, word)? {
        Ok(tree) => tree,
        Err(outcome) => {
            return Ok(Found {
                outcome,
                derivation: None,
                tree: None,
            });
        }
    };
    let derivation = match order {
        Order::Leftmost => tree.leftmost(),
        Order::Rightmost => tree.rightmost(),
    };
    Ok(Found {
        outcome: derived(grammar, word, &derivation),
        derivation: Some(derivation),
        tree: Some(tree),
    })
}

fn search(call: &Call, grammar: &Grammar, word: &Word, most_forms: Option<usize>) -> Result<Found> {
    let search = grammar::search_derivation(grammar, word, most_forms, call.budget())?;
    let outcome = match &search.derivation {
        Some(derivation) => derived(grammar, word, derivation),
        None => {
            let reason = match search.verdict.proved() {
                Some(_) => {
                    text![
                        "Every sentential form that could be part of a derivation of ",
                        word,
                        " was tried, and none is."
                    ]
                }
                None => text![
                    format!(
                        "No derivation was found among {}, and more remain; ",
                        plural(search.forms, "sentential form")
                    ),
                    "the option steps= lets the search go on."
                ],
            };
            Outcome::new(search.verdict, search.forms, reason)
        }
    };
    Ok(Found {
        outcome,
        derivation: search.derivation,
        tree: None,
    })
}

fn derived(grammar: &Grammar, word: &Word, derivation: &Derivation) -> Outcome {
    let start = letter(grammar, grammar.start());
    let steps = derivation.steps().len();
    let reason = text![
        start,
        math(" ⇒* "),
        word,
        " in ",
        plural(steps, "step"),
        "."
    ];
    Outcome::new(Verdict::exact(true), steps, reason)
}
