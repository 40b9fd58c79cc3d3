//! Simplification and normal forms of context-free grammars.

use deltahat_core::grammar::{self, GnfMethod, Grammar, Tail, TransformStep};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::text;
use deltahat_lang::types::{AContextFreeLanguage, AFlag};
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, choices, options, typed};

use super::AContextFreeGrammar;
use super::view::transformation;
use crate::conversion::Convert;

pub const TOPIC: Topic = Topic {
    title: "Simplifying grammars, and normal forms",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "remove_epsilon",
            summary: "A grammar with no ε-rule, except one for a start variable that is on no \
                      right side.",
            example: "grammar G { S -> AbA; A -> aA | ε }\nremove_epsilon(G)",
            run: &typed(["G"], remove_epsilon),
        },
        Builtin {
            name: "remove_units",
            summary: "A grammar with no rule A → B.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\nremove_units(G)",
            run: &typed(["G"], remove_units),
        },
        Builtin {
            name: "remove_useless",
            summary: "A grammar without the variables that derive no word, or that cannot be \
                      reached. The terminals stay.",
            example: "grammar G { S -> AB | a; A -> b; B -> bB }\nremove_useless(G)",
            run: &typed(["G"], remove_useless),
        },
        Builtin {
            name: "simplify",
            summary: "Removes ε-rules, then unit rules, then useless variables.",
            example: "grammar G { S -> aA | B; A -> ε | a; B -> bB }\nsimplify(G)",
            run: &typed(["G"], simplify),
        },
        Builtin {
            name: "cnf",
            summary: "Chomsky normal form: every rule is A → BC or A → a.",
            example: "grammar G { S -> aSb | ab }\ncnf(G)",
            run: &typed(["G"], cnf),
        },
        Builtin {
            name: "gnf",
            summary: "Greibach normal form: every right side is a terminal followed by variables.",
            example: "grammar G { S -> AA | a; A -> SS | b }\ngnf(G)",
            run: &typed(["G"], gnf),
        },
        Builtin {
            name: "remove_left_recursion",
            summary: "A grammar with no left recursion, whether immediate, indirect or hidden \
                      behind nullable variables.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\nremove_left_recursion(G)",
            run: &typed(["G"], remove_left_recursion),
        },
        Builtin {
            name: "left_factor",
            summary: "A grammar in which no two alternatives of a variable start with the same \
                      symbol.",
            example: "grammar G { S -> iS | iSeS | a }\nleft_factor(G)",
            run: &typed(["G"], left_factor),
        },
    ],
};

options! {
    struct EmptyWord {
        /// whether ε stays in the language; true by default
        keep_empty: AFlag,
    }
}

type Working = Recorder<TransformStep>;

/// Runs a transformation that is told whether to keep ε.
fn normalize(
    call: &Call,
    language: &Operand,
    empty: &EmptyWord,
    title: &str,
    transform: impl FnOnce(&Grammar, bool, &Budget, &mut Working) -> Result<Grammar>,
) -> Result<Value> {
    let grammar = language.grammar(call)?;
    let mut steps = Recorder::new(call.explaining());
    let keep_empty = empty.keep_empty.or(true);
    let result = transform(&grammar, keep_empty, call.budget(), &mut steps)?;
    call.explain(|| {
        Ok(transformation::working(
            text![title, language.label()],
            &grammar,
            &steps,
        ))
    })?;
    Ok(Value::new(result))
}

/// Runs a transformation that always keeps ε, after taking ε out if that was asked for.
fn rewrite(
    call: &Call,
    language: &Operand,
    empty: &EmptyWord,
    title: &str,
    transform: impl FnOnce(&Grammar, &Budget, &mut Working) -> Result<Grammar>,
) -> Result<Value> {
    normalize(
        call,
        language,
        empty,
        title,
        |grammar, keep_empty, budget, steps| {
            if keep_empty || grammar::shortest_length(grammar)? != Some(0) {
                return transform(grammar, budget, steps);
            }
            let without_empty = grammar::remove_epsilon(grammar, keep_empty, budget, steps)?;
            transform(&without_empty, budget, steps)
        },
    )
}

fn remove_epsilon(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    empty: EmptyWord,
) -> Result<Value> {
    let title = "Removing the ε-rules of ";
    normalize(
        call,
        &grammar.operand(),
        &empty,
        title,
        grammar::remove_epsilon,
    )
}

fn remove_units(call: &Call, grammar: Arg<AContextFreeGrammar>, empty: EmptyWord) -> Result<Value> {
    let title = "Removing the unit rules of ";
    rewrite(
        call,
        &grammar.operand(),
        &empty,
        title,
        grammar::remove_units,
    )
}

fn remove_useless(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    empty: EmptyWord,
) -> Result<Value> {
    let title = "Removing the useless symbols of ";
    rewrite(
        call,
        &grammar.operand(),
        &empty,
        title,
        grammar::remove_useless,
    )
}

fn simplify(call: &Call, grammar: Arg<AContextFreeGrammar>, empty: EmptyWord) -> Result<Value> {
    let title = "Simplifying ";
    normalize(call, &grammar.operand(), &empty, title, grammar::simplify)
}

fn left_factor(call: &Call, grammar: Arg<AContextFreeGrammar>, empty: EmptyWord) -> Result<Value> {
    let title = "Left factoring of ";
    rewrite(
        call,
        &grammar.operand(),
        &empty,
        title,
        grammar::left_factor,
    )
}

fn cnf(call: &Call, language: Arg<AContextFreeLanguage>, empty: EmptyWord) -> Result<Value> {
    let title = "Chomsky normal form of ";
    normalize(call, &language, &empty, title, grammar::cnf)
}

choices! {
    enum Method {
        Substitution = "substitution",
        Polynomial = "polynomial",
    }
}

options! {
    struct Greibach {
        /// the usual way (the default), or one that cannot grow exponentially
        method: Method,
    }
}

fn gnf(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    options: Greibach,
    empty: EmptyWord,
) -> Result<Value> {
    let method = match options.method.or(Method::Substitution) {
        Method::Substitution => GnfMethod::Substitution,
        Method::Polynomial => GnfMethod::Polynomial,
    };
    normalize(
        call,
        &language,
        &empty,
        "Greibach normal form of ",
        |grammar, keep_empty, budget, steps| {
            grammar::gnf(grammar, method, keep_empty, budget, steps)
        },
    )
}

choices! {
    enum TailForm {
        Epsilon = "epsilon",
        EpsilonFree = "epsilon_free",
    }
}

options! {
    struct NewVariables {
        /// whether the new variables have ε-rules; they do by default
        form: TailForm,
    }
}

fn remove_left_recursion(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    options: NewVariables,
    empty: EmptyWord,
) -> Result<Value> {
    let tail = match options.form.or(TailForm::Epsilon) {
        TailForm::Epsilon => Tail::Epsilon,
        TailForm::EpsilonFree => Tail::EpsilonFree,
    };
    rewrite(
        call,
        &grammar.operand(),
        &empty,
        "Removing the left recursion of ",
        |grammar, budget, steps| grammar::remove_left_recursion(grammar, tail, budget, steps),
    )
}
