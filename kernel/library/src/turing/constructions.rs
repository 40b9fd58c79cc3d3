//! Turing machines from other machines, and grammars from Turing machines.

use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::Pda;
use deltahat_core::turing::{self, Ending, Rule, RunOptions, TapeKind, Tm};
use deltahat_core::{Alphabet, Budget, Recorder, Result};
use deltahat_design::turing::from_grammar;
use deltahat_doc::{Doc, Text, text};
use deltahat_lang::types::{AContextFreeLanguage, ALanguage, ARegularLanguage};
use deltahat_lang::{Arg, Builtin, Call, Topic, Value, typed};

use super::alphabet::{Purpose, operand};
use super::construct;
use crate::conversion::Convert;
use crate::parameters::ATuringMachine;
use crate::turing::view::methods::Method;
use crate::turing::view::{construction, methods};

/// How many words are tried in the search for one to illustrate a construction.
const WORDS_TRIED: usize = 120;

pub const TOPIC: Topic = Topic {
    title: "Constructions on Turing machines",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_tm",
            summary: "A Turing machine that reads its input once, as a DFA for L does.",
            example: "explain to_tm(/a*b/)",
            run: &typed(["L"], from_dfa),
        },
        Builtin {
            name: "to_tm",
            summary: "A Turing machine that keeps the stack of a PDA on its second tape.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A; \
                      q -> q : b, A / ε }\n\
                      run(to_tm(P), \"aabb\")",
            run: &typed(["P"], from_pda),
        },
        Builtin {
            name: "to_tm",
            summary: "A Turing machine as it is; an LBA as a machine that writes its own end \
                      markers.",
            example: "lba E { start e; accept f; e -> o : a / a, R; o -> e : a / a, R; \
                      e -> f : > / >, S }\n\
                      to_tm(E)",
            run: &typed(["T"], from_tm),
        },
        Builtin {
            name: "to_tm",
            summary: "For a grammar of type 0 or 1, a nondeterministic machine that undoes its \
                      rules. For a description, the same as `design(tm, L)`.",
            example: "grammar G { S -> abc | aSBc; cB -> Bc; bB -> bb }\n\
                      \"aabbcc\" in to_tm(G)",
            run: &typed(["L"], from_any),
        },
        Builtin {
            name: "single_tape",
            summary: "A machine for the same language with one head on one two-way tape, which \
                      has tracks if T has several tapes or heads.",
            example: "tm T { tapes 2; start p; accept f; δ(p, a, _) = (p, (a, R), (a, R)); \
                      δ(p, _, _) = (f, (_, S), (_, S)) }\n\
                      run(single_tape(T), \"aa\")",
            run: &typed(["T"], single_tape),
        },
        Builtin {
            name: "determinize",
            summary: "A deterministic machine that tries the branches of T in order of length. It \
                      has two more tapes.",
            example: "tm T { start p; accept f; p -> p : a, b -> R; p -> q : a -> R; \
                      q -> f : _ -> S }\n\
                      run(determinize(T), \"ba\")",
            run: &typed(["T"], determinize),
        },
        Builtin {
            name: "to_grammar",
            summary: "An unrestricted grammar for the language of a Turing machine.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : _ / _, S }\n\
                      \"aa\" in to_grammar(T)",
            run: &typed(["T"], to_grammar),
        },
    ],
};

fn from_dfa(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let dfa = language.dfa(call)?;
    let machine = construct(call, &methods::FROM_DFA, |budget, rules| {
        turing::from_dfa(&dfa, budget, rules)
    })?;
    Ok(Value::new(machine))
}

fn from_pda(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let pda = match language.value.get::<Pda>() {
        Some(pda) => pda,
        None => call
            .delegate("to_pda", &[&language.argument])?
            .get()
            .ok_or_else(|| language.error("expected a PDA"))?,
    };
    let machine = construct(call, &methods::FROM_PDA, |budget, rules| {
        turing::from_pda(&pda, budget, rules)
    })?;
    Ok(Value::new(machine))
}

fn from_any(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    let Some(grammar) = language.value.get::<Grammar>() else {
        return crate::design::turing::for_language(call, &language);
    };
    let machine = from_grammar(&grammar, call.budget())?;
    call.explain(|| Ok(construction::undoing_working(&grammar)))?;
    Ok(Value::new(machine))
}

fn from_tm(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    match machine.tape_kind() {
        TapeKind::Bounded => single_tape(call, machine),
        _ => Ok(machine.value().clone()),
    }
}

fn remark(title: &str, prose: impl Into<Text>) -> Doc {
    let mut doc = Doc::new();
    doc.title(title).paragraph(prose);
    doc
}

/// Explains the markers that stand in for the ends of a tape, if `machine` has any.
fn explain_ends(call: &Call, machine: &Tm) -> Result<()> {
    let how = match machine.tape_kind() {
        TapeKind::TwoWay => return Ok(()),
        TapeKind::Bounded => {
            "Write < before the input and > after it, go back to the first symbol, and make the \
             same moves."
        }
        TapeKind::OneWay => {
            "Write ⊢ before the first cell of each tape. A head that lands on it steps back, in \
             the same state."
        }
        _ => {
            "Write ⊢ before the first cell of each tape. No move reads it, and the machine accepts \
             only if no head is on it."
        }
    };
    call.explain(|| Ok(remark("Marking the ends on a two-way tape", how)))
}

fn single_tape(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    if machine.heads() == 1 && machine.tape_kind() == TapeKind::TwoWay {
        let already = text![
            machine.label(),
            " already has one head on one two-way tape."
        ];
        call.explain(|| Ok(remark("Nothing to do", already)))?;
        return Ok(machine.value().clone());
    }
    let machine = operand(call, &machine, &Alphabet::default(), Purpose::Construction)?;
    explain_ends(call, &machine)?;
    if machine.heads() > 1 {
        return illustrated(call, &machine, &methods::SINGLE_TAPE, turing::single_tape);
    }
    let plain = turing::single_tape(&machine, call.budget(), &mut Recorder::off())?;
    Ok(Value::new(plain))
}

fn determinize(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    if machine.is_deterministic() {
        call.explain(|| {
            Ok(remark(
                "Nothing to do",
                text![machine.label(), " never has a choice of moves."],
            ))
        })?;
        return Ok(machine.value().clone());
    }
    let machine = operand(call, &machine, &Alphabet::default(), Purpose::Construction)?;
    explain_ends(call, &machine)?;
    illustrated(call, &machine, &methods::DETERMINIZE, turing::determinize)
}

/// Builds a machine for the same language, and under `explain` runs both on a short word.
fn illustrated(
    call: &Call,
    given: &Tm,
    method: &Method,
    build: fn(&Tm, &Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Value> {
    let built = construct(call, method, |budget, rules| build(given, budget, rules))?;
    call.explain(|| {
        let accepting = |machine: &Tm, word, steps| {
            let run = turing::run(
                machine,
                word,
                RunOptions::modest(machine, 0).steps(steps),
                call.budget(),
            )?;
            Ok::<_, deltahat_core::Error>((run.ending() == Ending::Accepted).then_some(run))
        };
        let words: Vec<_> = given
            .alphabet()
            .words(8)
            .skip_while(|word| word.len() < 2)
            .take(WORDS_TRIED)
            .collect();
        for word in &words {
            if let Some(before) = accepting(given, word, 40)? {
                let both = |after| {
                    construction::example(
                        word,
                        [("given", given, &before), ("new", &built, &after)],
                    )
                };
                return Ok(accepting(&built, word, 100_000)?
                    .map(both)
                    .unwrap_or_default());
            }
        }
        Ok(Doc::new())
    })?;
    Ok(Value::new(built))
}

fn to_grammar(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    // For its warning, if the alphabet is a doubtful guess.
    operand(call, &machine, &Alphabet::default(), Purpose::Construction)?;
    let machine = super::plain_machine(call, &machine)?;
    let mut rules = Recorder::new(call.explaining());
    let grammar = turing::to_grammar(&machine, call.budget(), &mut rules)?;
    call.explain(|| Ok(construction::grammar_working(&grammar, &rules)))?;
    Ok(Value::new(grammar))
}
