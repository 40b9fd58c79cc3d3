//! The operators on context-free languages. PDAs give a PDA, and anything else a grammar.

use std::sync::Arc;

use deltahat_core::finite::{self, Dfa};
use deltahat_core::grammar::{self, Grammar};
use deltahat_core::pushdown::{self, Pda};
use deltahat_core::{Alphabet, Recorder, Result};
use deltahat_doc::{Doc, text};
use deltahat_lang::{Argument, Builtin, Call, Topic, Value};

use super::conversions::final_state_argument;
use super::{DPDA, construct, pda_argument};
use crate::legacy::{CONTEXT_FREE, NUMBER, Opt, Positional, REGULAR, Untyped, WORDS};
use crate::pushdown::view::{constructions, grammars};

pub const TOPIC: Topic = Topic {
    title: "Operations on context-free languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B`: a grammar for the words of either, or a PDA if PDAs are given.",
            example: "grammar G { S -> aSb | ε }\ngrammar H { S -> bSa | ε }\nG | H",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE), ("B", CONTEXT_FREE)],
                options: &[],
                run: union,
            },
        },
        Builtin {
            name: "concat",
            summary: "`A . B`: a grammar or PDA for a word of A followed by a word of B.",
            example: "grammar G { S -> aSb | ε }\nG . /c*/",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE), ("B", CONTEXT_FREE)],
                options: &[],
                run: concat,
            },
        },
        Builtin {
            name: "star",
            summary: "`A*`: a grammar or PDA for any number of words of A.",
            example: "grammar G { S -> aSb | ab }\nG*",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE)],
                options: &[],
                run: |call| repeat(call, true),
            },
        },
        Builtin {
            name: "plus",
            summary: "`A^+`: a grammar or PDA for one or more words of A.",
            example: "grammar G { S -> aSb | ab }\nG^+",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE)],
                options: &[],
                run: |call| repeat(call, false),
            },
        },
        Builtin {
            name: "power",
            summary: "`A^n`: a grammar for exactly n words of A.",
            example: "grammar G { S -> aSb | ab }\nG^2",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE), ("n", NUMBER)],
                options: &[],
                run: power,
            },
        },
        Builtin {
            name: "reverse",
            summary: "`A^R`: a grammar or PDA for the words of A backwards.",
            example: "grammar G { S -> aSb | ε }\nG^R",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE)],
                options: &[],
                run: reverse,
            },
        },
        Builtin {
            name: "intersection",
            summary: "`A & R`: a grammar or PDA for the words of A that are in the regular \
                      language R.",
            example: "grammar G { S -> aSbS | ε }\nG & /a*b*/",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE), ("R", REGULAR)],
                options: &[],
                run: |call| product(call, 0, call.dfa(1)?.as_ref()),
            },
        },
        Builtin {
            name: "intersection",
            summary: "`R & A`: the same as `A & R`.",
            example: "grammar G { S -> aSbS | ε }\n/a*b*/ & G",
            run: &Untyped {
                params: &[("R", REGULAR), ("A", CONTEXT_FREE)],
                options: &[],
                run: |call| product(call, 1, call.dfa(0)?.as_ref()),
            },
        },
        Builtin {
            name: "difference",
            summary: "`A - R`: a grammar or PDA for the words of A that are not in the regular \
                      language R.",
            example: "grammar G { S -> aSbS | ε }\nG - /a*b*/",
            run: &Untyped {
                params: &[("A", CONTEXT_FREE), ("R", REGULAR)],
                options: &[],
                run: without_regular,
            },
        },
        Builtin {
            name: "difference",
            summary: "`R - P`: a deterministic PDA for the words of the regular language R that P \
                      rejects.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n\
                      /a*b*/ - P",
            run: &Untyped {
                params: &[("R", REGULAR), ("P", DPDA)],
                options: &[],
                run: without_deterministic,
            },
        },
        Builtin {
            name: "complement",
            summary: "`~P`: a deterministic PDA for the words that the deterministic PDA P \
                      rejects.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n~P",
            run: &Untyped {
                params: &[("P", DPDA)],
                options: &[Opt::of(
                    "over",
                    WORDS,
                    "the alphabet; by default the machine's own",
                )],
                run: complement,
            },
        },
    ],
};

const APART: &str = "Where the grammars share a variable, the second one's is primed, so that \
                     their rules cannot mix. ";

/// Whether there is a PDA among the first `count` arguments, and no grammar.
fn on_machines(call: &Call, count: usize) -> bool {
    (0..count).any(|index| call.value(index).is::<Pda>())
        && !(0..count).any(|index| call.value(index).is::<Grammar>())
}

/// Explains a grammar that is its operands and a new start variable.
fn with_new_start(
    call: &Call,
    title: &str,
    operands: &[&Grammar],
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
        let operands: Vec<_> = operands
            .iter()
            .enumerate()
            .map(|(index, grammar)| (call.label(index), *grammar))
            .collect();
        Ok(grammars::operation(title, &operands, rule, conclusion))
    })?;
    Ok(Value::new(result))
}

fn union(call: &Call) -> Result<Value> {
    if on_machines(call, 2) {
        let one = operand(call, 0)?;
        let other = operand(call, 1)?;
        return Ok(Value::new(construct(
            call,
            &constructions::UNION,
            |budget, steps| pushdown::union(&one, &other, budget, steps),
        )?));
    }
    let one = call.grammar(0)?;
    let other = call.grammar(1)?;
    let conclusion =
        "The first step of a derivation chooses a grammar, and the rest stays inside it.";
    with_new_start(
        call,
        "The union of two grammars",
        &[&one, &other],
        grammar::union(&one, &other, call.budget())?,
        conclusion,
    )
}

fn concat(call: &Call) -> Result<Value> {
    if on_machines(call, 2) {
        let one = operand(call, 0)?;
        let other = operand(call, 1)?;
        return Ok(Value::new(construct(
            call,
            &constructions::CONCAT,
            |budget, steps| pushdown::concat(&one, &other, budget, steps),
        )?));
    }
    let one = call.grammar(0)?;
    let other = call.grammar(1)?;
    let conclusion = "Every parse tree is a tree of the first grammar beside a tree of the second.";
    let result = grammar::concat(&one, &other, call.budget())?;
    with_new_start(
        call,
        "The concatenation of two grammars",
        &[&one, &other],
        result,
        conclusion,
    )
}

/// Typed words must be split by the alphabet of the other operand, which `to_pda` alone would not
/// see.
fn operand(call: &Call, index: usize) -> Result<Arc<Pda>> {
    if matches!(call.value(index), Value::Object(_)) {
        return pda_argument(call, index);
    }
    Ok(pushdown::from_automaton(
        call.nfa(index)?.as_ref(),
        call.budget(),
        &mut Recorder::off(),
    )?
    .into())
}

fn repeat(call: &Call, may_be_none: bool) -> Result<Value> {
    if let Some(pda) = call.value(0).get::<Pda>() {
        let build = if may_be_none {
            pushdown::star
        } else {
            pushdown::plus
        };
        return Ok(Value::new(construct(
            call,
            &constructions::REPEAT,
            |budget, steps| build(&pda, budget, steps),
        )?));
    }
    let grammar = call.grammar(0)?;
    let build = if may_be_none {
        grammar::star
    } else {
        grammar::plus
    };
    let conclusion = "The new variable derives a row of old start variables, and each of those \
                      derives one word.";
    with_new_start(
        call,
        "Repeating a grammar",
        &[&grammar],
        build(&grammar, call.budget())?,
        conclusion,
    )
}

fn power(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    let result = grammar::power(&grammar, call.count(1)?, call.budget())?;
    with_new_start(
        call,
        "A power of a grammar",
        &[&grammar],
        result,
        "Each copy of the old start variable derives one word.",
    )
}

fn reverse(call: &Call) -> Result<Value> {
    if let Some(pda) = call.value(0).get::<Pda>() {
        return Ok(Value::new(construct(
            call,
            &constructions::REVERSE,
            |budget, steps| pushdown::reverse(&pda, budget, steps),
        )?));
    }
    let grammar = call.grammar(0)?;
    call.explain(|| {
        let conclusion = "The new parse trees are the mirror images of the old, so their leaves \
                          spell the old words backwards.";
        Ok(grammars::operation(
            "The reversal of a grammar",
            &[(call.label(0), &grammar)],
            "Write every right side backwards.",
            conclusion,
        ))
    })?;
    Ok(Value::new(grammar::reverse(&grammar, call.budget())?))
}

fn product(call: &Call, index: usize, dfa: &Dfa) -> Result<Value> {
    if call.value(index).is::<Pda>() {
        let pda = final_state_argument(call, index)?;
        return Ok(Value::new(construct(
            call,
            &constructions::PRODUCT,
            |budget, steps| pushdown::intersection(&pda, dfa, budget, steps),
        )?));
    }
    let grammar = call.grammar(index)?;
    let mut recorder = Recorder::new(call.explaining());
    let result = pushdown::grammar_intersection(&grammar, dfa, call.budget(), &mut recorder)?;
    call.explain(|| Ok(grammars::intersection(&recorder)))?;
    Ok(Value::new(result))
}

fn without_regular(call: &Call) -> Result<Value> {
    let dfa = call.dfa(1)?;
    let budget = call.budget();
    let alphabet = dfa.alphabet().union(call.language(0)?.alphabet());
    let opposite = finite::complement(&dfa.over(&alphabet, budget)?, budget)?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title("A difference is an intersection with a complement");
        doc.paragraph(text![
            "Complete the DFA for ",
            call.label(1),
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
    product(call, 0, &opposite)
}

fn complement_over(call: &Call, pda: &Pda, alphabet: &Alphabet) -> Result<Pda> {
    construct(call, &constructions::COMPLEMENT, |budget, steps| {
        pushdown::complement(pda, alphabet, budget, steps)
    })
}

fn without_deterministic(call: &Call) -> Result<Value> {
    let dfa = call.dfa(0)?;
    let pda = call.get::<Pda>(1)?;
    let opposite = complement_over(call, &pda, &pda.alphabet().union(dfa.alphabet()))?;
    Ok(Value::new(construct(
        call,
        &constructions::PRODUCT,
        |budget, steps| pushdown::intersection(&opposite, &dfa, budget, steps),
    )?))
}

fn complement(call: &Call) -> Result<Value> {
    let pda = call.get::<Pda>(0)?;
    let alphabet = call
        .option("over")
        .map_or_else(|| Ok(pda.alphabet().clone()), Argument::alphabet)?;
    call.note(text!["The complement is taken over ", &alphabet, "."]);
    Ok(Value::new(complement_over(call, &pda, &alphabet)?))
}
