//! Questions about a grammar or a context-free language.

use deltahat_core::grammar::{self, Ambiguity, Finiteness, Form, Grammar, Unambiguous};
use deltahat_core::{Bound, Recorder, Result, Verdict, Word};
use deltahat_doc::{Text, text};
use deltahat_lang::{Builtin, Call, Judgement, Topic, Value};

use super::{CFG, GRAMMAR};
use crate::grammar::view::{decisions as show, letter, transformation};
use crate::legacy::{CONTEXT_FREE, NUMBER, Opt, Positional, Untyped};

/// Emptiness needs no witness, so it does not build a longer one.
const LONGEST_WITNESS: usize = 100_000;

pub const TOPIC: Topic = Topic {
    title: "Questions about grammars",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "is_empty",
            summary: "Whether a context-free language has no words, exactly; the witness is its \
                      shortest word.",
            example: "grammar G { S -> aS | Sb }\nis_empty(G)",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE)],
                options: &[],
                run: is_empty,
            },
        },
        Builtin {
            name: "shortest",
            summary: "The first word of a context-free language: shortest, then in code-point \
                      order.",
            example: "grammar G { S -> aSb | AA; A -> ba | ab }\nshortest(G)",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE)],
                options: &[],
                run: shortest,
            },
        },
        Builtin {
            name: "is_finite",
            summary: "Whether a context-free language is finite, exactly; if it is not, a \
                      variable that derives itself.",
            example: "grammar G { S -> AA; A -> aSb | c }\nis_finite(G)",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE)],
                options: &[],
                run: is_finite,
            },
        },
        Builtin {
            name: "is_ambiguous",
            summary: "The first word with two parse trees. No is proved by a parsing table; \
                      otherwise none found is unknown.",
            example: "grammar G { E -> E+E | E*E | a }\nis_ambiguous(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[Opt::of(
                    "upto",
                    NUMBER,
                    "the longest words to try; by default 20, or less if there are many",
                )],
                run: is_ambiguous,
            },
        },
        Builtin {
            name: "is_cnf",
            summary: "Whether a grammar is in Chomsky normal form; if not, a rule that breaks it.",
            example: "grammar G { S -> aSb | ab }\nis_cnf(G)",
            run: &Untyped {
                params: &[("G", GRAMMAR)],
                options: &[],
                run: |call| has_form(call, Form::Chomsky),
            },
        },
        Builtin {
            name: "is_gnf",
            summary: "Whether a grammar is in Greibach normal form; if not, a rule that breaks it.",
            example: "grammar G { S -> aSB | aB; B -> b }\nis_gnf(G)",
            run: &Untyped {
                params: &[("G", GRAMMAR)],
                options: &[],
                run: |call| has_form(call, Form::Greibach),
            },
        },
        Builtin {
            name: "is_left_recursive",
            summary: "Whether some variable derives a form that starts with itself, directly or \
                      not.",
            example: "grammar G { S -> Aa | b; A -> Sc }\nis_left_recursive(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: is_left_recursive,
            },
        },
    ],
};

fn first_word(call: &Call, grammar: &Grammar, title: Text) -> Result<Option<Word>> {
    let mut steps = Recorder::new(call.explaining());
    let word = grammar::shortest_word(grammar, call.budget(), &mut steps)?;
    call.explain(|| Ok(show::shortest_working(title, grammar, &steps)))?;
    Ok(word)
}

fn is_empty(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    if grammar::shortest_length(&grammar)? > Some(LONGEST_WITNESS) {
        let reason = format!("It has words, though none of {LONGEST_WITNESS} symbols or fewer.");
        return Ok(Judgement::new(Verdict::exact(false), reason).into());
    }
    let word = first_word(
        call,
        &grammar,
        text!["Whether the language of ", call.label(0), " is empty"],
    )?;
    let reason = match &word {
        Some(word) => text!["Its shortest word is ", word, "."],
        None if call.value(0).is::<Grammar>() => {
            text![letter(&grammar, grammar.start()), " derives no word."]
        }
        None => text!["The start variable of its grammar derives no word."],
    };
    Ok(Judgement::new(Verdict::unless(word), reason).into())
}

fn shortest(call: &Call) -> Result<Value> {
    let word = first_word(
        call,
        call.grammar(0)?.as_ref(),
        text!["The shortest word of ", call.label(0)],
    )?;
    let empty = || {
        call.argument(0)
            .error("this language is empty, so it has no shortest word")
            .with_hint("ask is_empty first")
    };
    word.map(Value::from).ok_or_else(empty)
}

fn is_finite(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    call.explain(|| {
        let mut steps = Recorder::on();
        grammar::remove_useless(&grammar, call.budget(), &mut steps)?;
        let mut doc =
            transformation::working(text!["The useful variables of ", call.label(0)], &steps);
        doc.append(show::finiteness_working(call.label(0)));
        Ok(doc)
    })?;
    let found = grammar::finiteness(&grammar)?;
    let (mut reason, evidence) = show::finiteness(&grammar, &found);
    if !call.value(0).is::<Grammar>() {
        reason = text!["By its grammar: ", reason];
    }
    Ok(Judgement::new(
        Verdict::exact(matches!(found, Finiteness::Finite(_))),
        reason,
    )
    .with_evidence(evidence)
    .into())
}

fn is_ambiguous(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let mut cleared = Recorder::new(call.explaining());
    let found = grammar::ambiguity(
        &grammar,
        call.count_option("upto")?,
        call.budget(),
        &mut cleared,
    )?;
    let reduced = grammar::remove_useless(&grammar, call.budget(), &mut Recorder::off())?;
    call.explain(|| {
        let mut doc = show::ambiguity_working(call.label(0), &grammar, &found, &cleared);
        let table = match found {
            Ambiguity::Unambiguous(Unambiguous::Ll1) => "ll1_table",
            Ambiguity::Unambiguous(Unambiguous::Slr) => "slr_table",
            _ => return Ok(doc),
        };
        let table = call.quietly(|| call.invoke(table, &[Value::new(reduced.clone())]))?;
        doc.append(deltahat_lang::show(&table, None, call.budget())?);
        Ok(doc)
    })?;
    let verdict = match &found {
        Ambiguity::Ambiguous(word, _) => Verdict::exact(true).with_witness(word.clone()),
        Ambiguity::Unambiguous(_) => Verdict::exact(false),
        Ambiguity::Unknown(length) => Verdict::unknown(Bound::Length(*length)),
    };
    let (reason, evidence) = show::ambiguity(&grammar, &reduced, &found);
    Ok(Judgement::new(verdict, reason)
        .with_evidence(evidence)
        .into())
}

fn has_form(call: &Call, form: Form) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    Ok(Judgement::new(
        Verdict::exact(grammar.violation(form).is_none()),
        show::normal_form(&grammar, form),
    )
    .into())
}

fn is_left_recursive(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let recursive = grammar::left_recursive(&grammar)?;
    Ok(Judgement::new(
        Verdict::exact(!recursive.is_empty()),
        show::left_recursion(&grammar, &recursive),
    )
    .into())
}
