//! Union, intersection, difference and complement.

use deltahat_core::finite::{self, Dfa, Operation};
use deltahat_core::{Alphabet, Recorder, Result};
use deltahat_doc::text;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::sets::set_or_machine;
use super::{OVER, dfa_operand, term};
use crate::finite::view::{alphabet, product};
use crate::legacy::{Opt, Positional, REGULAR, Untyped};

pub const TOPIC: Topic = Topic {
    title: "Boolean operations on regular languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B`: the words in either language.",
            example: "explain random_dfa(2, seed=1) | random_dfa(2, seed=2)",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[Opt::choice(
                    "method",
                    &["product", "nfa"],
                    "a DFA of pairs, the default for two DFAs, or an NFA with a new start state",
                )],
                run: |call| set_or_machine(call, 2, "A ∪ B = {w : w ∈ A or w ∈ B}", union),
            },
        },
        Builtin {
            name: "intersection",
            summary: "`A & B`: the words in both languages, by the product construction.",
            example: "minimize(/a(a+b)*/ & /(a+b)*b/)",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[],
                run: |call| {
                    set_or_machine(call, 2, "A ∩ B = {w : w ∈ A and w ∈ B}", |call| {
                        paired(call, Operation::Intersection)
                    })
                },
            },
        },
        Builtin {
            name: "difference",
            summary: "`A - B`: the words in A and not in B.",
            example: "words(/a*/ - /(aa)*/, 5)",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[],
                run: |call| {
                    set_or_machine(call, 2, "A − B = {w : w ∈ A and w ∉ B}", |call| {
                        paired(call, Operation::Difference)
                    })
                },
            },
        },
        Builtin {
            name: "symmetric_difference",
            summary: "`A △ B`: the words in exactly one of the languages.",
            example: "words(/(aa)*/ △ /(aaa)*/, 6)",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[],
                run: |call| {
                    set_or_machine(call, 2, "A △ B = (A − B) ∪ (B − A)", |call| {
                        paired(call, Operation::SymmetricDifference)
                    })
                },
            },
        },
        Builtin {
            name: "complement",
            summary: "`~A`: the words over an alphabet that are not in A, as a complete DFA.",
            example: "words(complement(/a*/, over={a, b}), 2)",
            run: &Untyped {
                params: &[("A", REGULAR)],
                options: &[OVER],
                run: complement,
            },
        },
    ],
};

fn union(call: &Call) -> Result<Value> {
    let both_deterministic = call.value(0).is::<Dfa>() && call.value(1).is::<Dfa>();
    if call
        .choice("method")
        .map_or(both_deterministic, |method| method == "product")
    {
        paired(call, Operation::Union)
    } else {
        super::operations::union(call)
    }
}

fn paired(call: &Call, operation: Operation) -> Result<Value> {
    let left = dfa_operand(call, 0)?;
    let right = dfa_operand(call, 1)?;
    let mut working = Recorder::new(call.explaining());
    let result = finite::product(&left, &right, operation, call.budget(), &mut working)?;
    call.explain(|| {
        Ok(product::product(
            &[(term(call, 0), &left), (term(call, 1), &right)],
            operation,
            &result,
            &working,
        ))
    })?;
    Ok(Value::new(result))
}

/// The alphabet that the option `over` gives, or else `own`.
pub fn alphabet_over(call: &Call, own: &Alphabet) -> Result<Alphabet> {
    call.option("over")
        .map_or_else(|| Ok(own.clone()), |given| given.alphabet())
}

fn complement(call: &Call) -> Result<Value> {
    let dfa = dfa_operand(call, 0)?;
    let over = alphabet_over(call, dfa.alphabet())?;
    let partial = dfa.over(&over, call.budget())?;
    let result = finite::complement(&partial, call.budget())?;
    call.explain(|| Ok(product::complement(call.label(0), &partial, &result)))?;
    call.note(text!["The complement is taken over ", alphabet(&over), "."]);
    Ok(Value::new(result))
}
