//! Membership in a grammar: derivations and parse trees.

use std::sync::Arc;

use deltahat_core::grammar::{self, Derivation, Grammar, Parse, ParseTree};
use deltahat_core::{Budget, Result, Verdict, Word};
use deltahat_doc::{Diagram, Doc, Text, Tone, math, plural, text};
use deltahat_lang::{Builtin, Call, Judgement, Kind, Object, Outcome, Topic, Value};

use super::{CFG, GRAMMAR, kinds, parsers};
use crate::grammar::view::{derivation as show, letter};
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};

const TREES_BY_DEFAULT: usize = 6;
const MOST_TREES_SHOWN: usize = 50;

const STEPS: Opt = Opt::of(
    "steps",
    NUMBER,
    "the most sentential forms that a search builds, for types 0 and 1",
);

pub const TOPIC: Topic = Topic {
    title: "Derivations and parse trees",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Whether a grammar derives a word; if not, where it fails. For type 0 the \
                      answer may be unknown.",
            example: "grammar G { S -> aSb | ε }\nrun(G, \"aaba\")",
            run: &Untyped {
                params: &[("G", GRAMMAR), ("w", WORD)],
                options: &[STEPS],
                run: |call| Ok(run(call, 0, 1)?.into()),
            },
        },
        Builtin {
            name: "member",
            summary: "`w in G`: whether a grammar derives a word.",
            example: "grammar G { S -> aSb | ε }\n\"aabb\" in G",
            run: &Untyped {
                params: &[("w", WORD), ("G", GRAMMAR)],
                options: &[STEPS],
                run: member,
            },
        },
        Builtin {
            name: "trace",
            summary: "A derivation of a word with its parse tree, or the stack, input and action \
                      at each move of a parser.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\n\
                      trace(G, \"a+a\")\n\
                      trace(G, \"a+a\", method=shift_reduce)",
            run: &Untyped {
                params: &[("G", GRAMMAR), ("w", WORD)],
                options: &[
                    Opt::choice(
                        "method",
                        &[
                            "leftmost",
                            "rightmost",
                            "descent",
                            "ll1",
                            "shift_reduce",
                            "slr",
                        ],
                        "a derivation beside its tree (leftmost by default), or the moves of a parser",
                    ),
                    Opt::of(
                        "steps",
                        NUMBER,
                        "the most moves of recursive descent, or sentential forms for types 0 and 1",
                    ),
                ],
                run: |call| match call.choice("method") {
                    None | Some("leftmost" | "rightmost") => derive(call, "method", true),
                    Some(parser) => parsers::trace(call, parser),
                },
            },
        },
        Builtin {
            name: "derive",
            summary: "A derivation of a word, with the rule used at each step.",
            example: "grammar G { S -> SS | (S) | () }\nderive(G, \"(())()\", order=rightmost)",
            run: &Untyped {
                params: &[("G", GRAMMAR), ("w", WORD)],
                options: &[
                    Opt::choice(
                        "order",
                        &["leftmost", "rightmost"],
                        "which variable is rewritten; leftmost by default",
                    ),
                    STEPS,
                ],
                run: |call| derive(call, "order", false),
            },
        },
        Builtin {
            name: "parse_tree",
            summary: "A parse tree of a word.",
            example: "grammar G { S -> aSb | ε }\nparse_tree(G, \"aabb\")",
            run: &Untyped {
                params: &[("G", CFG), ("w", WORD)],
                options: &[],
                run: parse_tree,
            },
        },
        Builtin {
            name: "parse_trees",
            summary: "The parse trees of a word, side by side.",
            example: "grammar G { E -> E+E | a }\nparse_trees(G, \"a+a+a\")",
            run: &Untyped {
                params: &[("G", CFG), ("w", WORD)],
                options: &[Opt::of(
                    "most",
                    NUMBER,
                    "how many to draw, up to 50; 6 by default",
                )],
                run: parse_trees,
            },
        },
        Builtin {
            name: "count_trees",
            summary: "How many parse trees a word has. Cycles of unit rules or ε-rules can make \
                      it infinitely many.",
            example: "grammar G { E -> E+E | a }\ncount_trees(G, \"a+a+a+a+a\")",
            run: &Untyped {
                params: &[("G", CFG), ("w", WORD)],
                options: &[],
                run: count_trees,
            },
        },
    ],
};

/// The grammar and the word, which are the first two arguments.
pub(super) fn arguments(call: &Call) -> Result<(Arc<Grammar>, Word)> {
    let grammar = call.get::<Grammar>(0)?;
    let word = call.word(1, grammar.alphabet())?;
    Ok((grammar, word))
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

struct Found {
    outcome: Outcome,
    derivation: Option<Derivation>,
    tree: Option<ParseTree>,
}

fn find(call: &Call, grammar: &Grammar, word: &Word, rightmost: bool) -> Result<Found> {
    let derives = |derivation: &Derivation| {
        let start = letter(grammar, grammar.start());
        let steps = derivation.steps().len();
        Outcome::new(
            Verdict::exact(true),
            steps,
            text![
                start,
                math(" ⇒* "),
                word,
                " in ",
                plural(steps, "step"),
                "."
            ],
        )
    };
    if grammar.is_context_free() {
        return Ok(match parse(call, grammar, word)? {
            Ok(tree) => {
                let derivation = if rightmost {
                    tree.rightmost()
                } else {
                    tree.leftmost()
                };
                Found {
                    outcome: derives(&derivation),
                    derivation: Some(derivation),
                    tree: Some(tree),
                }
            }
            Err(outcome) => Found {
                outcome,
                derivation: None,
                tree: None,
            },
        });
    }
    let search =
        grammar::search_derivation(grammar, word, call.count_option("steps")?, call.budget())?;
    let outcome = search.derivation.as_ref().map(derives).unwrap_or_else(|| {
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
    });
    Ok(Found {
        outcome,
        derivation: search.derivation,
        tree: None,
    })
}

impl Found {
    fn show(&self, grammar: &Grammar, with_tree: bool) -> Doc {
        let derivation = self
            .derivation
            .as_ref()
            .map(|derivation| show::derivation(grammar, derivation));
        let Some(tree) = self.tree.as_ref().filter(|_| with_tree) else {
            return derivation.unwrap_or_default();
        };
        let mut doc = Doc::new();
        doc.columns(derivation.into_iter().chain([show::tree(grammar, tree)]));
        doc
    }
}

fn run(call: &Call, grammar_at: usize, word_at: usize) -> Result<Outcome> {
    let grammar = call.get::<Grammar>(grammar_at)?;
    let word = call.word(word_at, grammar.alphabet())?;
    let found = find(call, &grammar, &word, false)?;
    call.explain(|| {
        let mut doc = show::working(
            call.label(grammar_at),
            &grammar,
            &word,
            found.derivation.is_some(),
        );
        doc.append(found.show(&grammar, true));
        Ok(doc)
    })?;
    Ok(found.outcome)
}

fn member(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(1)?;
    if call.explaining() || !grammar.is_context_free() {
        return run(call, 1, 0)
            .map(|outcome| Judgement::new(outcome.verdict, outcome.reason).into());
    }
    let word = call.word(0, grammar.alphabet())?;
    let rejection = grammar::rejection(&grammar, &word, call.budget())?;
    let reason = match &rejection {
        Some(rejection) => show::rejection(&grammar, &word, rejection),
        None => text![letter(&grammar, grammar.start()), math(" ⇒* "), &word, "."],
    };
    Ok(Judgement::new(Verdict::exact(rejection.is_none()), reason).into())
}

fn derive(call: &Call, option: &str, with_tree: bool) -> Result<Value> {
    let (grammar, word) = arguments(call)?;
    let order = call.choice(option);
    if order.is_some() && !grammar.is_context_free() {
        let error = call
            .argument(0)
            .error("leftmost and rightmost derivations need a context-free grammar");
        return Err(error.with_hint(format!("leave out {option}= to get some derivation")));
    }
    let found = find(call, &grammar, &word, order == Some("rightmost"))?;
    call.explain(|| {
        Ok(show::working(
            call.label(0),
            &grammar,
            &word,
            found.derivation.is_some(),
        ))
    })?;
    let mut outcome = Outcome {
        trace: found.show(&grammar, with_tree),
        ..found.outcome
    };
    if found.tree.is_some() {
        outcome.reason.push(format!(
            " Each rewrites the {} variable.",
            order.unwrap_or("leftmost")
        ));
    }
    Ok(outcome.into())
}

struct Tree(Arc<Grammar>, ParseTree);

impl Object for Tree {
    fn kind(&self) -> &'static Kind {
        &kinds::TREE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(show::tree(&self.0, &self.1))
    }

    fn diagram(&self) -> Option<Diagram> {
        show::plain_tree(&self.0, &self.1)
    }
}

fn parse_tree(call: &Call) -> Result<Value> {
    let (grammar, word) = arguments(call)?;
    let tree = match parse(call, &grammar, &word)? {
        Ok(tree) => tree,
        Err(outcome) => return Ok(outcome.into()),
    };
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["A parse tree of ", &word]);
        doc.paragraph(
            "Each step of a derivation gives the variable that it rewrites the right side of the \
             rule as children.",
        );
        doc.append(show::derivation(&grammar, &tree.leftmost()));
        Ok(doc)
    })?;
    Ok(Tree(grammar, tree).into())
}

fn parse_trees(call: &Call) -> Result<Value> {
    let (grammar, word) = arguments(call)?;
    if let Err(outcome) = parse(call, &grammar, &word)? {
        return Ok(outcome.into());
    }
    let most = call
        .count_option("most")?
        .unwrap_or(TREES_BY_DEFAULT)
        .min(MOST_TREES_SHOWN);
    let trees = grammar::parse_trees(&grammar, &word, most, call.budget())?;
    let count = grammar::count_trees(&grammar, &word, call.budget())?;
    let has = match &count {
        Some(count) => format!(
            "{count} parse tree{}",
            if *count == 1_u8.into() { "" } else { "s" }
        ),
        None => "infinitely many parse trees".to_owned(),
    };
    let shown = match trees.len() {
        shown if shown == 0 || count == Some(shown.into()) => String::new(),
        1 => "; here is one".to_owned(),
        shown => format!("; here are {shown}"),
    };
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The leftmost derivations of ", &word])
            .paragraph("Each tree has exactly one.");
        doc.columns(
            trees
                .iter()
                .map(|tree| show::derivation(&grammar, &tree.leftmost())),
        );
        Ok(doc)
    })?;
    let mut doc = Doc::of(text![&word, " has ", has, shown, "."]);
    doc.append(show::trees(&grammar, &trees));
    Ok(doc.into())
}

fn count_trees(call: &Call) -> Result<Value> {
    let (grammar, word) = arguments(call)?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The parse trees of ", &word]).paragraph(
            "For a variable and a part of the word, add up over its rules and over the ways to \
             divide the part among a rule's symbols; for each way, multiply the numbers of trees \
             of the pieces.",
        );
        doc.append(deltahat_lang::show(
            &call.quietly(|| parse_trees(call))?,
            None,
            call.budget(),
        )?);
        Ok(doc)
    })?;
    Ok(
        match grammar::count_trees(&grammar, &word, call.budget())? {
            Some(count) => Value::Number(count.into()),
            None => {
                let mut doc = Doc::new();
                doc.callout(
                    Tone::Warning,
                    Text::from(
                        "Infinitely many: a variable in the tree derives itself with nothing \
                         beside it.",
                    ),
                );
                doc.into()
            }
        },
    )
}
