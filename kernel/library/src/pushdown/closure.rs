//! The operators on context-free languages. PDAs give a PDA, and anything else a grammar.

use std::sync::Arc;

use deltahat_core::finite::{self, Dfa};
use deltahat_core::grammar::{self, Grammar};
use deltahat_core::pushdown::{self, Pda};
use deltahat_core::{Alphabet, Recorder, Result};
use deltahat_doc::{Doc, Text, text};
use deltahat_lang::types::{AContextFreeLanguage, ACount, ARegularLanguage};
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, options, typed};

use super::conversions::final_state_argument;
use super::{ADeterministicPda, construct, pda_argument};
use crate::conversion::Convert;
use crate::finite::parameters::AnAlphabetOfWords;
use crate::pushdown::view::{constructions, grammars};

pub const TOPIC: Topic = Topic {
    title: "Operations on context-free languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B`: a grammar for the words of either, or a PDA if PDAs are given.",
            example: "grammar G { S -> aSb | ε }\ngrammar H { S -> bSa | ε }\nG | H",
            run: &typed(["A", "B"], union),
        },
        Builtin {
            name: "concat",
            summary: "`A . B`: a grammar or PDA for a word of A followed by a word of B.",
            example: "grammar G { S -> aSb | ε }\nG . /c*/",
            run: &typed(["A", "B"], concat),
        },
        Builtin {
            name: "star",
            summary: "`A*`: a grammar or PDA for any number of words of A.",
            example: "grammar G { S -> aSb | ab }\nG*",
            run: &typed(["A"], star),
        },
        Builtin {
            name: "plus",
            summary: "`A^+`: a grammar or PDA for one or more words of A.",
            example: "grammar G { S -> aSb | ab }\nG^+",
            run: &typed(["A"], plus),
        },
        Builtin {
            name: "power",
            summary: "`A^n`: a grammar for exactly n words of A.",
            example: "grammar G { S -> aSb | ab }\nG^2",
            run: &typed(["A", "n"], power),
        },
        Builtin {
            name: "reverse",
            summary: "`A^R`: a grammar or PDA for the words of A backwards.",
            example: "grammar G { S -> aSb | ε }\nG^R",
            run: &typed(["A"], reverse),
        },
        Builtin {
            name: "intersection",
            summary: "`A & R`: a grammar or PDA for the words of A that are in the regular \
                      language R.",
            example: "grammar G { S -> aSbS | ε }\nG & /a*b*/",
            run: &typed(["A", "R"], with_regular),
        },
        Builtin {
            name: "intersection",
            summary: "`R & A`: the same as `A & R`.",
            example: "grammar G { S -> aSbS | ε }\n/a*b*/ & G",
            run: &typed(["R", "A"], regular_with),
        },
        Builtin {
            name: "difference",
            summary: "`A - R`: a grammar or PDA for the words of A that are not in the regular \
                      language R.",
            example: "grammar G { S -> aSbS | ε }\nG - /a*b*/",
            run: &typed(["A", "R"], without_regular),
        },
        Builtin {
            name: "difference",
            summary: "`R - P`: a deterministic PDA for the words of the regular language R that P \
                      rejects.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n\
                      /a*b*/ - P",
            run: &typed(["R", "P"], without_deterministic),
        },
        Builtin {
            name: "complement",
            summary: "`~P`: a deterministic PDA for the words that the deterministic PDA P \
                      rejects.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n~P",
            run: &typed(["P"], complement),
        },
    ],
};

const APART: &str = "Where the grammars share a variable, the second one's is primed, so that \
                     their rules cannot mix. ";

/// Whether there is a PDA among `operands`, and no grammar.
fn on_machines(operands: &[&Operand]) -> bool {
    operands.iter().any(|operand| operand.value.is::<Pda>())
        && !operands.iter().any(|operand| operand.value.is::<Grammar>())
}

/// Explains a grammar that is its operands and a new start variable.
fn with_new_start(
    call: &Call,
    title: &str,
    operands: &[(Text, &Grammar)],
    result: Grammar,
    conclusion: &str,
) -> Result<Value> {
    call.explain(|| {
        let apart = if operands.len() > 1 { APART } else { "" };
        let rule = text![
            apart,
            "Keep all the rules, and add a new start variable with ",
            grammars::start_rules(&result),
            "."
        ];
        Ok(grammars::operation(title, operands, rule, conclusion))
    })?;
    Ok(Value::new(result))
}

fn union(
    call: &Call,
    first: Arg<AContextFreeLanguage>,
    second: Arg<AContextFreeLanguage>,
) -> Result<Value> {
    if on_machines(&[&first, &second]) {
        let one = pda_operand(call, &first)?;
        let other = pda_operand(call, &second)?;
        let built = construct(call, &constructions::UNION, |budget, steps| {
            pushdown::union(&one, &other, budget, steps)
        })?;
        return Ok(Value::new(built));
    }
    let one = first.grammar(call)?;
    let other = second.grammar(call)?;
    let conclusion =
        "The first step of a derivation chooses a grammar, and the rest stays inside it.";
    with_new_start(
        call,
        "The union of two grammars",
        &[(first.label(), &one), (second.label(), &other)],
        grammar::union(&one, &other, call.budget())?,
        conclusion,
    )
}

fn concat(
    call: &Call,
    first: Arg<AContextFreeLanguage>,
    second: Arg<AContextFreeLanguage>,
) -> Result<Value> {
    if on_machines(&[&first, &second]) {
        let one = pda_operand(call, &first)?;
        let other = pda_operand(call, &second)?;
        let built = construct(call, &constructions::CONCAT, |budget, steps| {
            pushdown::concat(&one, &other, budget, steps)
        })?;
        return Ok(Value::new(built));
    }
    let one = first.grammar(call)?;
    let other = second.grammar(call)?;
    let conclusion = "Every parse tree is a tree of the first grammar beside a tree of the second.";
    let result = grammar::concat(&one, &other, call.budget())?;
    with_new_start(
        call,
        "The concatenation of two grammars",
        &[(first.label(), &one), (second.label(), &other)],
        result,
        conclusion,
    )
}

/// Typed words must be split by the alphabet of the other operand, which `to_pda` alone would not
/// see.
fn pda_operand(call: &Call, language: &Operand) -> Result<Arc<Pda>> {
    if matches!(language.value, Value::Object(_)) {
        return pda_argument(call, language);
    }
    let nfa = language.nfa(call)?;
    let pda = pushdown::from_automaton(&nfa, call.budget(), &mut Recorder::off())?;
    Ok(Arc::new(pda))
}

fn star(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    repeat(call, &language, Times::ZeroOrMore)
}

fn plus(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    repeat(call, &language, Times::OneOrMore)
}

#[derive(Clone, Copy)]
enum Times {
    ZeroOrMore,
    OneOrMore,
}

fn repeat(call: &Call, language: &Operand, times: Times) -> Result<Value> {
    if let Some(pda) = language.value.get::<Pda>() {
        let build = match times {
            Times::ZeroOrMore => pushdown::star,
            Times::OneOrMore => pushdown::plus,
        };
        let built = construct(call, &constructions::REPEAT, |budget, steps| {
            build(&pda, budget, steps)
        })?;
        return Ok(Value::new(built));
    }
    let grammar = language.grammar(call)?;
    let build = match times {
        Times::ZeroOrMore => grammar::star,
        Times::OneOrMore => grammar::plus,
    };
    let conclusion = "The new variable derives a row of old start variables, and each of those \
                      derives one word.";
    with_new_start(
        call,
        "Repeating a grammar",
        &[(language.label(), &grammar)],
        build(&grammar, call.budget())?,
        conclusion,
    )
}

fn power(call: &Call, language: Arg<AContextFreeLanguage>, times: Arg<ACount>) -> Result<Value> {
    let grammar = language.grammar(call)?;
    let result = grammar::power(&grammar, *times, call.budget())?;
    with_new_start(
        call,
        "A power of a grammar",
        &[(language.label(), &grammar)],
        result,
        "Each copy of the old start variable derives one word.",
    )
}

fn reverse(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    if let Some(pda) = language.value().get::<Pda>() {
        let built = construct(call, &constructions::REVERSE, |budget, steps| {
            pushdown::reverse(&pda, budget, steps)
        })?;
        return Ok(Value::new(built));
    }
    let grammar = language.grammar(call)?;
    call.explain(|| {
        let conclusion = "The new parse trees are the mirror images of the old, so their leaves \
                          spell the old words backwards.";
        Ok(grammars::operation(
            "The reversal of a grammar",
            &[(language.label(), &grammar)],
            "Write every right side backwards.",
            conclusion,
        ))
    })?;
    Ok(Value::new(grammar::reverse(&grammar, call.budget())?))
}

fn with_regular(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    regular: Arg<ARegularLanguage>,
) -> Result<Value> {
    let dfa = regular.dfa(call)?;
    product(call, &language, &dfa)
}

fn regular_with(
    call: &Call,
    regular: Arg<ARegularLanguage>,
    language: Arg<AContextFreeLanguage>,
) -> Result<Value> {
    with_regular(call, language, regular)
}

fn product(call: &Call, language: &Operand, dfa: &Dfa) -> Result<Value> {
    if language.value.is::<Pda>() {
        let pda = final_state_argument(call, language)?;
        let built = construct(call, &constructions::PRODUCT, |budget, steps| {
            pushdown::intersection(&pda, dfa, budget, steps)
        })?;
        return Ok(Value::new(built));
    }
    let grammar = language.grammar(call)?;
    let mut recorder = Recorder::new(call.explaining());
    let result = pushdown::grammar_intersection(&grammar, dfa, call.budget(), &mut recorder)?;
    call.explain(|| Ok(grammars::intersection(&recorder)))?;
    Ok(Value::new(result))
}

fn without_regular(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    regular: Arg<ARegularLanguage>,
) -> Result<Value> {
    let dfa = regular.dfa(call)?;
    let budget = call.budget();
    let alphabet = dfa.alphabet().union(language.language(call)?.alphabet());
    let opposite = finite::complement(&dfa.over(&alphabet, budget)?, budget)?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title("A difference is an intersection with a complement");
        doc.paragraph(text![
            "Complete the DFA for ",
            regular.label(),
            " over ",
            &alphabet,
            ", and swap its final and other states."
        ]);
        doc.append(deltahat_lang::show(
            &Value::new(opposite.clone()),
            None,
            budget,
        )?);
        Ok(doc)
    })?;
    product(call, &language, &opposite)
}

fn complement_over(call: &Call, pda: &Pda, alphabet: &Alphabet) -> Result<Pda> {
    construct(call, &constructions::COMPLEMENT, |budget, steps| {
        pushdown::complement(pda, alphabet, budget, steps)
    })
}

fn without_deterministic(
    call: &Call,
    regular: Arg<ARegularLanguage>,
    pda: Arg<ADeterministicPda>,
) -> Result<Value> {
    let dfa = regular.dfa(call)?;
    let opposite = complement_over(call, &pda, &pda.alphabet().union(dfa.alphabet()))?;
    let built = construct(call, &constructions::PRODUCT, |budget, steps| {
        pushdown::intersection(&opposite, &dfa, budget, steps)
    })?;
    Ok(Value::new(built))
}

options! {
    struct Complementing {
        /// the alphabet; by default the machine's own
        over: AnAlphabetOfWords,
    }
}

fn complement(call: &Call, pda: Arg<ADeterministicPda>, options: Complementing) -> Result<Value> {
    let alphabet = options.over.or(pda.alphabet().clone());
    call.note(text!["The complement is taken over ", &alphabet, "."]);
    Ok(Value::new(complement_over(call, &pda, &alphabet)?))
}
