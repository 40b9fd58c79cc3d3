//! Comparing any two languages, and checking an answer against its specification.

use deltahat_core::grammar::Grammar;
use deltahat_core::language::listing::attempt;
use deltahat_core::language::{Region, regions};
use deltahat_core::{ErrorKind, Language, Result, Word};
use deltahat_doc::{Doc, name, text};
use deltahat_lang::types::ALanguage;
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Judgement, Operand, Outcome, Topic, Value, typed,
};
use deltahat_proof::checking::{Comparison, Inclusion, Method, Subject, compare, inclusion};

use super::view::{comparison, venn};
use super::{Bounded, subject};

/// The ticks that the search for a derivation may take, when it only illustrates a verdict.
const DERIVATION_RATION: usize = 250_000;

pub const TOPIC: Topic = Topic {
    title: "Comparing languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "check",
            summary: "Whether an answer has exactly the words of a specification; if not, the \
                      shortest word wrongly accepted and the shortest wrongly rejected, each \
                      traced. A yes is exact when both are regular or made of repeated blocks, as \
                      a^n b^n is; otherwise short words and many long ones are tried.",
            example: "check(/(0+1)*1/, { w in {0,1}* | contains(w, \"1\") })",
            run: &typed(["answer", "spec"], check),
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B` for any languages. A difference is exact; agreement is exact as \
                      for `check`, or else holds up to a stated length.",
            example: "{ a^n b^n | n >= 0 } == { a^i b^j | i == j }",
            run: &typed(["A", "B"], equivalent),
        },
        Builtin {
            name: "subset",
            summary: "`A <= B` for any languages. A yes is exact as for `check`, and if A is \
                      finite, or A is context-free and B regular.",
            example: "{\"ab\", \"aabb\"} <= { a^n b^n | n >= 0 }",
            run: &typed(["A", "B"], subset),
        },
        Builtin {
            name: "compare",
            summary: "How two languages relate, with the first words of each region of their Venn \
                      diagram.",
            example: "compare(/a(a+b)*/, /(a+b)*b/)",
            run: &typed(["A", "B"], venn),
        },
    ],
};

fn side(call: &Call, operand: &Operand) -> Result<Subject> {
    subject(&operand.value, operand.language(call)?)
}

fn compared(call: &Call, left: &Operand, right: &Operand, bound: &Bounded) -> Result<Comparison> {
    let found = compare(
        &side(call, left)?,
        &side(call, right)?,
        bound.upto.get(),
        call.budget(),
    )?;
    if call.explaining() && found.left_in_right.method == Method::Automata {
        // The table of pairs is the working that a student would write.
        call.delegate("equivalent", &[left, right])?;
    } else {
        call.explain(|| {
            Ok(comparison::equality_working(
                &found,
                &left.label(),
                &right.label(),
            ))
        })?;
    }
    Ok(found)
}

fn venn(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>, bound: Bounded) -> Result<Value> {
    let mut found = regions(
        &left.language(call)?,
        &right.language(call)?,
        bound.upto.get(),
        call.budget(),
    )?;
    let is_open = |region: &Region| region.is_empty.proved().is_none();
    if call.explaining() || is_open(&found[0]) || is_open(&found[2]) {
        // The diagram must not say less than `==` does.
        let comparison = compared(call, &left, &right, &bound)?;
        settle(&mut found[0], &comparison.left_in_right);
        settle(&mut found[2], &comparison.right_in_left);
    }
    Ok(venn::show(&found, &left.label(), &right.label()).into())
}

/// `region` has the words that refute `inclusion`.
fn settle(region: &mut Region, inclusion: &Inclusion) {
    if region.is_empty.proved().is_none() && inclusion.verdict.proved().is_some() {
        region.is_empty = inclusion.verdict.clone();
        region.samples = Vec::from_iter(inclusion.counterexample().cloned());
    }
}

fn equivalent(
    call: &Call,
    left: Arg<ALanguage>,
    right: Arg<ALanguage>,
    bound: Bounded,
) -> Result<Value> {
    let found = compared(call, &left, &right, &bound)?;
    let reason = comparison::equality_reason(&found, &left.label(), &right.label());
    Ok(Judgement::new(found.verdict(), reason).into())
}

fn subset(
    call: &Call,
    left: Arg<ALanguage>,
    right: Arg<ALanguage>,
    bound: Bounded,
) -> Result<Value> {
    let found = inclusion(
        &side(call, &left)?,
        &side(call, &right)?,
        bound.upto.get(),
        call.budget(),
    )?;
    call.explain(|| {
        Ok(comparison::inclusion_working(
            &found,
            &left.label(),
            &right.label(),
        ))
    })?;
    let reason = comparison::inclusion_reason(&found, &left.label(), &right.label());
    Ok(Judgement::new(found.verdict, reason).into())
}

fn check(
    call: &Call,
    answer: Arg<ALanguage>,
    specification: Arg<ALanguage>,
    bound: Bounded,
) -> Result<Value> {
    let found = compared(call, &answer, &specification, &bound)?;
    let mut faults = [
        (&found.left_in_right, "accepted"),
        (&found.right_in_left, "rejected"),
    ]
    .map(|(inclusion, fault)| {
        (
            inclusion.counterexample(),
            fault,
            inclusion.has_first_counterexample(),
        )
    });
    faults.sort_unstable();
    let mut evidence = Doc::new();
    for (word, fault, is_first) in faults {
        if let Some(word) = word.filter(|_| call.wants_documents()) {
            let which = if is_first { "The shortest" } else { "A" };
            evidence
                .step(text![
                    format!("{which} word wrongly {fault}: "),
                    comparison::brief(word)
                ])
                .append(trace(call, &answer, word)?);
        }
    }
    let subject = answer.variable().map_or_else(|| "The answer".into(), name);
    let feedback = comparison::feedback(&found, &subject);
    Ok(Judgement::new(found.verdict(), feedback)
        .with_evidence(evidence)
        .into())
}

/// The answer's own account of `word`. Its "Accepted" in green would read as praise, so that is
/// left out.
fn trace(call: &Call, answer: &Argument, word: &Word) -> Result<Doc> {
    let mut doc = Doc::new();
    if is_costly_to_trace(call, answer, word)? {
        doc.paragraph("There is no trace, because the search for one would take too long.");
        return Ok(doc);
    }
    let is_long = word.len() > comparison::LONGEST_SPELLED_OUT;
    let word = Argument::computed(word.clone().into());
    match call.quietly(|| call.delegate("trace", &[answer, &word])) {
        Ok(traced) => {
            if let Some(outcome) = traced.get::<Outcome>() {
                doc.paragraph(&outcome.reason);
                if is_long && !outcome.trace.is_empty() {
                    doc.fold("The steps", outcome.trace.clone());
                } else {
                    doc.append(outcome.trace.clone());
                }
            }
        }
        Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
        // The verdict stands without its illustration.
        Err(error) => {
            doc.paragraph(format!("There is no trace, because {}.", error.message));
        }
    }
    Ok(doc)
}

/// A word can be drawn from a grammar of type 0 or 1 far sooner than its derivation is found again.
fn is_costly_to_trace(call: &Call, answer: &Argument, word: &Word) -> Result<bool> {
    let grammar = answer.value.get::<Grammar>();
    let Some(grammar) = grammar.filter(|grammar| !grammar.is_context_free()) else {
        return Ok(false);
    };
    let budget = call.budget().rationed(DERIVATION_RATION);
    Ok(attempt(grammar.contains(word, &budget))?.is_none())
}
