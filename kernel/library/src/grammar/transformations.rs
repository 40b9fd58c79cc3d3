//! Simplification and normal forms of context-free grammars.

use deltahat_core::grammar::{self, GnfMethod, Grammar, Tail, TransformStep};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::text;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::CFG;
use crate::grammar::view::transformation;
use crate::legacy::{CONTEXT_FREE, Opt, Positional, Untyped};

const KEEP_EMPTY: Opt = Opt::flag(
    "keep_empty",
    "whether ε stays in the language; true by default",
);

pub const TOPIC: Topic = Topic {
    title: "Simplifying grammars, and normal forms",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "remove_epsilon",
            summary: "A grammar with no ε-rule, except one for a start variable that is on no \
                      right side.",
            example: "grammar G { S -> AbA; A -> aA | ε }\nremove_epsilon(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[KEEP_EMPTY],
                run: |call| normalize(call, "Removing the ε-rules of ", grammar::remove_epsilon),
            },
        },
        Builtin {
            name: "remove_units",
            summary: "A grammar with no rule A → B.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\nremove_units(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[KEEP_EMPTY],
                run: |call| rewrite(call, "Removing the unit rules of ", grammar::remove_units),
            },
        },
        Builtin {
            name: "remove_useless",
            summary: "A grammar without the variables that derive no word, or that cannot be \
                      reached. The terminals stay.",
            example: "grammar G { S -> AB | a; A -> b; B -> bB }\nremove_useless(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[KEEP_EMPTY],
                run: |call| {
                    rewrite(
                        call,
                        "Removing the useless symbols of ",
                        grammar::remove_useless,
                    )
                },
            },
        },
        Builtin {
            name: "simplify",
            summary: "Removes ε-rules, then unit rules, then useless variables.",
            example: "grammar G { S -> aA | B; A -> ε | a; B -> bB }\nsimplify(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[KEEP_EMPTY],
                run: |call| normalize(call, "Simplifying ", grammar::simplify),
            },
        },
        Builtin {
            name: "cnf",
            summary: "Chomsky normal form: every rule is A → BC or A → a.",
            example: "grammar G { S -> aSb | ab }\ncnf(G)",
            run: &Untyped {
                params: &[("G", CONTEXT_FREE)],
                options: &[KEEP_EMPTY],
                run: |call| normalize(call, "Chomsky normal form of ", grammar::cnf),
            },
        },
        Builtin {
            name: "gnf",
            summary: "Greibach normal form: every right side is a terminal followed by variables.",
            example: "grammar G { S -> AA | a; A -> SS | b }\ngnf(G)",
            run: &Untyped {
                params: &[("G", CONTEXT_FREE)],
                options: &[
                    Opt::choice(
                        "method",
                        &["substitution", "polynomial"],
                        "the usual way (the default), or one that cannot grow exponentially",
                    ),
                    KEEP_EMPTY,
                ],
                run: gnf,
            },
        },
        Builtin {
            name: "remove_left_recursion",
            summary: "A grammar with no left recursion, whether immediate, indirect or hidden \
                      behind nullable variables.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\nremove_left_recursion(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[
                    Opt::choice(
                        "form",
                        &["epsilon", "epsilon_free"],
                        "whether the new variables have ε-rules; they do by default",
                    ),
                    KEEP_EMPTY,
                ],
                run: remove_left_recursion,
            },
        },
        Builtin {
            name: "left_factor",
            summary: "A grammar in which no two alternatives of a variable start with the same \
                      symbol.",
            example: "grammar G { S -> iS | iSeS | a }\nleft_factor(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[KEEP_EMPTY],
                run: |call| rewrite(call, "Left factoring of ", grammar::left_factor),
            },
        },
    ],
};

type Working = Recorder<TransformStep>;

/// Runs a transformation that is told whether to keep ε.
fn normalize(
    call: &Call,
    title: &str,
    transform: impl FnOnce(&Grammar, bool, &Budget, &mut Working) -> Result<Grammar>,
) -> Result<Value> {
    let grammar = call.grammar(0)?;
    let mut steps = Recorder::new(call.explaining());
    let result = transform(
        &grammar,
        call.flag("keep_empty", true),
        call.budget(),
        &mut steps,
    )?;
    call.explain(|| Ok(transformation::working(text![title, call.label(0)], &steps)))?;
    Ok(Value::new(result))
}

/// Runs a transformation that always keeps ε, after taking ε out if that was asked for.
fn rewrite(
    call: &Call,
    title: &str,
    transform: impl FnOnce(&Grammar, &Budget, &mut Working) -> Result<Grammar>,
) -> Result<Value> {
    normalize(call, title, |grammar, keep_empty, budget, steps| {
        if keep_empty || grammar::shortest_length(grammar)? != Some(0) {
            return transform(grammar, budget, steps);
        }
        transform(
            &grammar::remove_epsilon(grammar, false, budget, steps)?,
            budget,
            steps,
        )
    })
}

fn gnf(call: &Call) -> Result<Value> {
    let method = if call.choice("method") == Some("polynomial") {
        GnfMethod::Polynomial
    } else {
        GnfMethod::Substitution
    };
    normalize(
        call,
        "Greibach normal form of ",
        |grammar, keep_empty, budget, steps| {
            grammar::gnf(grammar, method, keep_empty, budget, steps)
        },
    )
}

fn remove_left_recursion(call: &Call) -> Result<Value> {
    let tail = if call.choice("form") == Some("epsilon_free") {
        Tail::EpsilonFree
    } else {
        Tail::Epsilon
    };
    rewrite(
        call,
        "Removing the left recursion of ",
        |grammar, budget, steps| grammar::remove_left_recursion(grammar, tail, budget, steps),
    )
}
