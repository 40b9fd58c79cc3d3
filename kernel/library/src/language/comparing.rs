//! Comparing any two languages, and checking an answer against its specification.

use deltahat_core::language::{Comparison, Method, compare, inclusion, regions};
use deltahat_core::{ErrorKind, Result, Word};
use deltahat_doc::{Doc, name, text};
use deltahat_lang::{Builtin, Call, Judgement, Outcome, Topic, Value};

use super::UPTO;
use crate::language::view::{comparison, venn};
use crate::legacy::{LANGUAGE, Positional, Untyped};

pub const TOPIC: Topic = Topic {
    title: "Comparing languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "check",
            summary: "Whether an answer has exactly the words of a specification; if not, the \
                      shortest word wrongly accepted and the shortest wrongly rejected, each \
                      traced. Exact when both are regular.",
            example: "check(/(0+1)*1/, { w in {0,1}* | contains(w, \"1\") })",
            run: &Untyped {
                params: &[("answer", LANGUAGE), ("spec", LANGUAGE)],
                options: &[UPTO],
                run: check,
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B` for any languages. A difference is exact; agreement holds only up \
                      to a stated length.",
            example: "{ a^n b^n | n >= 0 } == { a^i b^j | i == j }",
            run: &Untyped {
                params: &[("A", LANGUAGE), ("B", LANGUAGE)],
                options: &[UPTO],
                run: equivalent,
            },
        },
        Builtin {
            name: "subset",
            summary: "`A <= B` for any languages. A yes is exact if A is finite, or A is \
                      context-free and B regular; otherwise it holds up to a stated length.",
            example: "{\"ab\", \"aabb\"} <= { a^n b^n | n >= 0 }",
            run: &Untyped {
                params: &[("A", LANGUAGE), ("B", LANGUAGE)],
                options: &[UPTO],
                run: subset,
            },
        },
        Builtin {
            name: "compare",
            summary: "How two languages relate, with the first words of each region of their Venn \
                      diagram.",
            example: "compare(/a(a+b)*/, /(a+b)*b/)",
            run: &Untyped {
                params: &[("A", LANGUAGE), ("B", LANGUAGE)],
                options: &[UPTO],
                run: venn,
            },
        },
    ],
};

fn compared(call: &Call) -> Result<Comparison> {
    let left = call.language(0)?;
    let right = call.language(1)?;
    let found = compare(
        left.as_ref(),
        right.as_ref(),
        call.count_option("upto")?,
        call.budget(),
    )?;
    if call.explaining() && found.left_in_right.method == Method::Automata {
        // The table of pairs is the working that a student would write.
        call.old_delegate("equivalent", &[0, 1])?;
    } else {
        call.explain(|| {
            Ok(comparison::equality_working(
                &found,
                &call.label(0),
                &call.label(1),
            ))
        })?;
    }
    Ok(found)
}

fn venn(call: &Call) -> Result<Value> {
    let found = regions(
        &call.language(0)?,
        &call.language(1)?,
        call.count_option("upto")?,
        call.budget(),
    )?;
    if call.explaining() {
        compared(call)?;
    }
    Ok(venn::show(&found, &call.label(0), &call.label(1)).into())
}

fn equivalent(call: &Call) -> Result<Value> {
    let found = compared(call)?;
    Ok(Judgement::new(
        found.verdict(),
        comparison::equality_reason(&found, &call.label(0), &call.label(1)),
    )
    .into())
}

fn subset(call: &Call) -> Result<Value> {
    let left = call.language(0)?;
    let right = call.language(1)?;
    let found = inclusion(
        left.as_ref(),
        right.as_ref(),
        call.count_option("upto")?,
        call.budget(),
    )?;
    call.explain(|| {
        Ok(comparison::inclusion_working(
            &found,
            &call.label(0),
            &call.label(1),
        ))
    })?;
    let reason = comparison::inclusion_reason(&found, &call.label(0), &call.label(1));
    Ok(Judgement::new(found.verdict, reason).into())
}

fn check(call: &Call) -> Result<Value> {
    let found = compared(call)?;
    let mut faults = [
        (&found.left_in_right, "accepted"),
        (&found.right_in_left, "rejected"),
    ]
    .map(|(inclusion, fault)| {
        (
            inclusion.counterexample(),
            fault,
            inclusion.undecided.is_none(),
        )
    });
    faults.sort_unstable();
    let mut evidence = Doc::new();
    for (word, fault, is_first) in faults {
        if let Some(word) = word.filter(|_| call.wants_documents()) {
            let which = if is_first { "The shortest" } else { "A" };
            evidence
                .step(text![format!("{which} word wrongly {fault}: "), word])
                .append(trace(call, word)?);
        }
    }
    let answer = call
        .argument(0)
        .variable()
        .map_or_else(|| "The answer".into(), name);
    let feedback = comparison::feedback(&found, &answer);
    Ok(Judgement::new(found.verdict(), feedback)
        .with_evidence(evidence)
        .into())
}

/// The answer's own account of `word`. Its "Accepted" in green would read as praise, so that is
/// left out.
fn trace(call: &Call, word: &Word) -> Result<Doc> {
    let mut doc = Doc::new();
    match call.quietly(|| call.old_delegate_with("trace", 0, &word.clone().into(), &[])) {
        Ok(traced) => {
            if let Some(outcome) = traced.get::<Outcome>() {
                doc.paragraph(&outcome.reason).append(outcome.trace.clone());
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
