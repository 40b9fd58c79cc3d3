//! Union, intersection, difference and complement.

use deltahat_core::finite::{self, Dfa, Operation};
use deltahat_core::{ErrorKind, Limit, Recorder, Result};
use deltahat_doc::text;
use deltahat_lang::types::ARegularLanguage;
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, choices, options, typed};

use super::operations::union_machine;
use super::parameters::Over;
use super::sets::set_or_machine;
use super::short_names::{both_shortened, shortened};
use super::view::conversion::remark;
use super::{dfa_operand, has_small_dfa, term};
use crate::conversion::Convert;
use crate::finite::view::{alphabet, product};

pub const TOPIC: Topic = Topic {
    title: "Boolean operations on regular languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B`: the words in either language.",
            example: "explain random_dfa(2, seed=1) | random_dfa(2, seed=2)",
            run: &typed(["A", "B"], union),
        },
        Builtin {
            name: "intersection",
            summary: "`A & B`: the words in both languages, by the product construction.",
            example: "minimize(/a(a+b)*/ & /(a+b)*b/)",
            run: &typed(["A", "B"], intersection),
        },
        Builtin {
            name: "difference",
            summary: "`A - B`: the words in A and not in B.",
            example: "words(/a*/ - /(aa)*/, 5)",
            run: &typed(["A", "B"], difference),
        },
        Builtin {
            name: "symmetric_difference",
            summary: "`A △ B`: the words in exactly one of the languages.",
            example: "words(/(aa)*/ △ /(aaa)*/, 6)",
            run: &typed(["A", "B"], symmetric_difference),
        },
        Builtin {
            name: "complement",
            summary: "`~A`: the words over an alphabet that are not in A, as a complete DFA.",
            example: "words(complement(/a*/, over={a, b}), 2)",
            run: &typed(["A"], complement),
        },
    ],
};

choices! {
    enum UnionMethod {
        Product = "product",
        Nfa = "nfa",
    }
}

options! {
    struct Uniting {
        /// a DFA of pairs, the default for two DFAs, or an NFA with a new start state
        method: UnionMethod,
    }
}

fn union(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
    options: Uniting,
) -> Result<Value> {
    let default = if first.value().is::<Dfa>() && second.value().is::<Dfa>() {
        UnionMethod::Product
    } else {
        UnionMethod::Nfa
    };
    let construct = || match options.method.or(default) {
        UnionMethod::Product => paired(call, &first, &second, Operation::Union),
        UnionMethod::Nfa => union_machine(call, &first, &second),
    };
    let definition = "A ∪ B = {w : w ∈ A or w ∈ B}";
    set_or_machine(
        call,
        &[first.value(), second.value()],
        definition,
        construct,
    )
}

fn intersection(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "A ∩ B = {w : w ∈ A and w ∈ B}";
    set_or_machine(call, &[first.value(), second.value()], definition, || {
        intersection_machine(call, &first, &second)
    })
}

/// The product of DFAs, unless they are too large or more than the question needs.
fn intersection_machine(call: &Call, first: &Operand, second: &Operand) -> Result<Value> {
    let needs_no_dfa = call.is_only_for_membership()
        && !(has_small_dfa(call, first)? && has_small_dfa(call, second)?);
    if !needs_no_dfa {
        let both_are_dfas = first.value.is::<Dfa>() && second.value.is::<Dfa>();
        match paired(call, first, second, Operation::Intersection) {
            Err(error) if error.kind == ErrorKind::Limit(Limit::States) && !both_are_dfas => {
                call.warn("A DFA for this would pass the `states` limit, so it is an NFA.")
            }
            product => return product,
        }
    }
    let left = first.nfa(call)?;
    let right = second.nfa(call)?;
    let product = finite::intersect_nfas(&left, &right, call.budget())?;
    call.explain(|| {
        Ok(remark(
            "The product of two NFAs",
            "A state is a pair of theirs. On a symbol both move, and on ε either moves \
                 alone. A pair is final when both of its states are.",
        ))
    })?;
    Ok(Value::new(product))
}

fn difference(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "A − B = {w : w ∈ A and w ∉ B}";
    set_or_machine(call, &[first.value(), second.value()], definition, || {
        paired(call, &first, &second, Operation::Difference)
    })
}

fn symmetric_difference(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "A △ B = (A − B) ∪ (B − A)";
    set_or_machine(call, &[first.value(), second.value()], definition, || {
        paired(call, &first, &second, Operation::SymmetricDifference)
    })
}

fn paired(call: &Call, first: &Operand, second: &Operand, operation: Operation) -> Result<Value> {
    let left = dfa_operand(call, first)?;
    let right = dfa_operand(call, second)?;
    let mut working = Recorder::new(call.explaining());
    let result = finite::product(&left, &right, operation, call.budget(), &mut working)?;
    call.explain(|| {
        let operands = [(first.label(), &*left), (second.label(), &*right)];
        let [left, right] = both_shortened(call, operands)?;
        Ok(product::product(
            &[(term(first), &left), (term(second), &right)],
            operation,
            &result,
            &working,
        ))
    })?;
    Ok(Value::new(result))
}

fn complement(call: &Call, language: Arg<ARegularLanguage>, options: Over) -> Result<Value> {
    let dfa = dfa_operand(call, &language)?;
    let over = options.over.or(dfa.alphabet().clone());
    let partial = dfa.over(&over, call.budget())?;
    let result = finite::complement(&partial, call.budget())?;
    call.explain(|| {
        let Some(short) = shortened(call, language.label(), &partial, None)? else {
            return Ok(product::complement(language.label(), &partial, &result));
        };
        let result = finite::complement(&short, call.budget())?;
        Ok(product::complement(language.label(), &short, &result))
    })?;
    call.note(text!["The complement is taken over ", alphabet(&over), "."]);
    Ok(Value::new(result))
}
