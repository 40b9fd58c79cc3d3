//! Questions about a grammar or a context-free language.

use deltahat_core::grammar::{self, Ambiguity, Finiteness, Form, Grammar, Unambiguous};
use deltahat_core::{Bound, Recorder, Result, Verdict, Word};
use deltahat_doc::{Text, text};
use deltahat_lang::types::{AContextFreeLanguage, ACount};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Topic, Value, options, typed};

use super::AContextFreeGrammar;
use super::view::{decisions as show, letter, transformation};
use crate::conversion::Convert;
use crate::parameters::AGrammar;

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
            run: &typed(["L"], is_empty),
        },
        Builtin {
            name: "shortest",
            summary: "The first word of a context-free language: shortest, then in code-point \
                      order.",
            example: "grammar G { S -> aSb | AA; A -> ba | ab }\nshortest(G)",
            run: &typed(["L"], shortest),
        },
        Builtin {
            name: "is_finite",
            summary: "Whether a context-free language is finite, exactly; if it is not, a \
                      variable that derives itself.",
            example: "grammar G { S -> AA; A -> aSb | c }\nis_finite(G)",
            run: &typed(["L"], is_finite),
        },
        Builtin {
            name: "is_ambiguous",
            summary: "The first word with two parse trees. No is proved by a parsing table; \
                      otherwise none found is unknown.",
            example: "grammar G { E -> E+E | E*E | a }\nis_ambiguous(G)",
            run: &typed(["G"], is_ambiguous),
        },
        Builtin {
            name: "is_cnf",
            summary: "Whether a grammar is in Chomsky normal form; if not, a rule that breaks it.",
            example: "grammar G { S -> aSb | ab }\nis_cnf(G)",
            run: &typed(["G"], is_cnf),
        },
        Builtin {
            name: "is_gnf",
            summary: "Whether a grammar is in Greibach normal form; if not, a rule that breaks it.",
            example: "grammar G { S -> aSB | aB; B -> b }\nis_gnf(G)",
            run: &typed(["G"], is_gnf),
        },
        Builtin {
            name: "is_left_recursive",
            summary: "Whether some variable derives a form that starts with itself, directly or \
                      not.",
            example: "grammar G { S -> Aa | b; A -> Sc }\nis_left_recursive(G)",
            run: &typed(["G"], is_left_recursive),
        },
    ],
};

fn first_word(call: &Call, grammar: &Grammar, title: Text) -> Result<Option<Word>> {
    let mut steps = Recorder::new(call.explaining());
    let word = grammar::shortest_word(grammar, call.budget(), &mut steps)?;
    call.explain(|| Ok(show::shortest_working(title, grammar, &steps)))?;
    Ok(word)
}

fn is_empty(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let grammar = language.grammar(call)?;
    if grammar::shortest_length(&grammar)? > Some(LONGEST_WITNESS) {
        let reason = format!("It has words, though none of {LONGEST_WITNESS} symbols or fewer.");
        return Ok(Judgement::new(Verdict::exact(false), reason).into());
    }
    let word = first_word(
        call,
        &grammar,
        text!["Whether the language of ", language.label(), " is empty"],
    )?;
    let reason = match &word {
        Some(word) => text!["Its shortest word is ", word, "."],
        None if language.value().is::<Grammar>() => {
            text![letter(&grammar, grammar.start()), " derives no word."]
        }
        None => text!["The start variable of its grammar derives no word."],
    };
    Ok(Judgement::new(Verdict::unless(word), reason).into())
}

fn shortest(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let grammar = language.grammar(call)?;
    let title = text!["The shortest word of ", language.label()];
    match first_word(call, &grammar, title)? {
        Some(word) => Ok(word.into()),
        None => Err(language
            .error("this language is empty, so it has no shortest word")
            .with_hint("ask is_empty first")),
    }
}

fn is_finite(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let grammar = language.grammar(call)?;
    call.explain(|| {
        let mut steps = Recorder::on();
        grammar::remove_useless(&grammar, call.budget(), &mut steps)?;
        let mut doc = transformation::working(
            text!["The useful variables of ", language.label()],
            &grammar,
            &steps,
        );
        doc.append(show::finiteness_working(language.label()));
        Ok(doc)
    })?;
    let found = grammar::finiteness(&grammar)?;
    let (mut reason, evidence) = show::finiteness(&grammar, &found);
    if !language.value().is::<Grammar>() {
        reason = text!["By its grammar: ", reason];
    }
    let verdict = Verdict::exact(matches!(found, Finiteness::Finite(_)));
    Ok(Judgement::new(verdict, reason)
        .with_evidence(evidence)
        .into())
}

options! {
    struct WordsTried {
        /// the longest words to try; by default 20, or less if there are many
        upto: ACount,
    }
}

fn is_ambiguous(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    options: WordsTried,
) -> Result<Value> {
    let mut cleared = Recorder::new(call.explaining());
    let found = grammar::ambiguity(&grammar, options.upto.get(), call.budget(), &mut cleared)?;
    let reduced = grammar::remove_useless(&grammar, call.budget(), &mut Recorder::off())?;
    // The trees of ε show little, so another word is displayed if there is one.
    let mut shown = found.clone();
    let is_empty_word = matches!(&found, Ambiguity::Ambiguous(word, _) if word.is_empty());
    if is_empty_word
        && let Some((word, trees)) = grammar::nonempty_ambiguity(&grammar, call.budget())?
    {
        shown = Ambiguity::Ambiguous(word, trees);
    }
    call.explain(|| {
        let mut doc = show::ambiguity_working(grammar.label(), &grammar, &shown, &cleared);
        let table = match found {
            Ambiguity::Unambiguous(Unambiguous::Ll1) => "ll1_table",
            Ambiguity::Unambiguous(Unambiguous::Slr) => "slr_table",
            Ambiguity::Unambiguous(Unambiguous::Lr1) => "lr1_table",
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
    let (mut reason, evidence) = show::ambiguity(&grammar, &reduced, &shown);
    if let Ambiguity::Ambiguous(word, _) = &shown
        && is_empty_word
        && !word.is_empty()
    {
        reason = text![
            word,
            " has two parse trees, and so has ",
            &Word::empty(),
            "."
        ];
    }
    Ok(Judgement::new(verdict, reason)
        .with_evidence(evidence)
        .into())
}

fn is_cnf(_: &Call, grammar: Arg<AGrammar>) -> Result<Value> {
    Ok(has_form(&grammar, Form::Chomsky).into())
}

fn is_gnf(_: &Call, grammar: Arg<AGrammar>) -> Result<Value> {
    Ok(has_form(&grammar, Form::Greibach).into())
}

fn has_form(grammar: &Grammar, form: Form) -> Judgement {
    let verdict = Verdict::exact(grammar.violation(form).is_none());
    Judgement::new(verdict, show::normal_form(grammar, form))
}

fn is_left_recursive(_: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    let recursive = grammar::left_recursive(&grammar)?;
    let verdict = Verdict::exact(!recursive.is_empty());
    let reason = show::left_recursion(&grammar, &recursive);
    Ok(Judgement::new(verdict, reason).into())
}
