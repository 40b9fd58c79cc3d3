//! A whole proof that a language is not regular, or not context-free.

use deltahat_core::{Budget, Result};
use deltahat_doc::{Doc, Equation, Text, math, sup, text};
use deltahat_proof::classes::{
    Argument, Disproof, Family, Lemma, Method, Need, Nerode, Pumping, Reason, Reasons, Step,
    reasons, variable,
};
use deltahat_proof::symbolic::{Atom, Subject};

use super::cases::Cases;
use super::letters::{Called, Letters, kind, shape};
use super::reasons::{alternatives, outside};

/// A longer condition of an intersection is not spelled out.
const MOST_ATOMS: usize = 6;

pub fn method(method: Method) -> &'static str {
    match method {
        Method::Pumping => "the pumping lemma alone",
        Method::Closure => "closure properties",
        Method::Nerode => "the Myhill–Nerode theorem",
        Method::Ogden => "Ogden’s lemma",
    }
}

/// `constant` is the name that the reader has given to n, if any.
pub fn proof(
    subject: &Subject,
    called: &Called,
    proof: &Disproof,
    constant: Option<&str>,
    budget: &Budget,
) -> Result<Doc> {
    let reasons = reasons(subject, proof, budget)?;
    let mut letters = match &proof.argument {
        Argument::Nerode(nerode) => {
            let mut letters = Letters::new(subject, &nerode.prefix, 0, Some(""), budget);
            letters.name_pair([variable::I, variable::J], &["ij", "pq", "mn", "rt"]);
            letters
        }
        Argument::Pumping(pumping) => {
            let parts = if pumping.lemma == Lemma::Regular {
                3
            } else {
                5
            };
            let mut letters = Letters::new(subject, &pumping.word, parts, constant, budget);
            letters.name(variable::I, "it");
            match pumping.cases.iter().any(|case| case.second.is_some()) {
                true => letters.name_pair([variable::K, variable::L], &["kl", "qr", "gh"]),
                false => letters.name(variable::K, "klmr"),
            }
            letters
        }
    };
    letters.name(variable::WITNESS, "mqr");
    let mut doc = Doc::new();
    let name = &called.name;
    let kind = kind(proof.family);
    let last = match &proof.argument {
        Argument::Nerode(nerode) => {
            doc.append(by_nerode(&letters, nerode, &reasons.cases[0], name));
            return Ok(doc);
        }
        Argument::Pumping(pumping) => {
            let mut opening = text!["Suppose that ", name, format!(" is {kind}. ")];
            let last = steps(subject, &mut letters, proof, &reasons, name, &mut opening);
            if !proof.steps.is_empty() {
                doc.paragraph(std::mem::take(&mut opening));
            }
            let cases = Cases {
                letters: &letters,
                proof: pumping,
                language: &last,
            };
            doc.append(by_pumping(&cases, pumping, opening));
            doc.append(cases.write(&reasons.cases));
            last
        }
    };
    doc.paragraph(text![
        "So every split can be pumped out of ",
        last,
        ", which contradicts the lemma. Hence ",
        name,
        format!(" is not {kind}.")
    ]);
    Ok(doc)
}

/// Adds the closure properties to `written`, and gives the name of the language that they lead to.
fn steps(
    subject: &Subject,
    letters: &mut Letters,
    proof: &Disproof,
    reasons: &Reasons,
    name: &Text,
    written: &mut Text,
) -> Text {
    let mut family = proof.family;
    let mut current = name.clone();
    for step in &proof.steps {
        let next = text![&current, math("′")];
        let defined = |value: Text| text!["Then so is ", &next, math(" = "), value, ", since "];
        written.push(match (step, family) {
            (Step::Unary, _) => {
                family = Family::Regular;
                written.push(text![
                    "A context-free language in which only one exponent varies is regular, by \
                     Parikh’s theorem, so ",
                    &current,
                    " is regular. "
                ]);
                continue;
            }
            (Step::Complement, _) => text![
                defined(text![subject.alphabet(), sup("*"), math(" − "), &current]),
                "the regular languages are closed under complement. "
            ],
            (Step::Within(word), _) => text![
                defined(text![&current, math(" ∩ "), shape(word)]),
                match family {
                    Family::Regular => "the regular languages are closed under intersection. ",
                    Family::ContextFree => {
                        "intersection with a regular language keeps a language context-free. "
                    }
                }
            ],
        });
        current = next;
    }
    if let Some((shape, cases)) = &reasons.intersection
        && (1..=MOST_ATOMS).contains(&cases.iter().map(Vec::len).sum())
    {
        for at in shape.growing() {
            letters.name(variable::EXPONENT + at, "");
        }
        let needs = |case: &Vec<Atom>| case.iter().map(Need::of).collect();
        let needs: Vec<Vec<Need>> = cases.iter().map(needs).collect();
        written.push(text![
            "Written out, ",
            &current,
            math(" = { "),
            letters.blocks(shape),
            math(" | "),
            alternatives(letters, &needs),
            math(" }"),
            "."
        ]);
    }
    current
}

/// The constant, the word, and what the lemma says of it.
fn by_pumping(cases: &Cases, proof: &Pumping, mut opening: Text) -> Doc {
    let letters = cases.letters;
    let n = letters.of(variable::N);
    let lemma = match proof.lemma {
        Lemma::Ogden(_) => "Ogden’s lemma",
        _ => "the pumping lemma",
    };
    opening.push(text![
        "Let ",
        math(&n),
        format!(" be the constant of {lemma} for "),
        cases.language
    ]);
    if proof.least > 1 {
        let bound = math(format!("{n} ≥ {}", proof.least));
        opening.push(text!["; a larger one serves as well, so take ", bound]);
    }
    if proof.word.length().mentions(variable::PRIME) {
        let bound = math(format!("{} ≥ {n} + 2", letters.of(variable::PRIME)));
        opening.push(text![
            ". There are infinitely many primes, so there is a prime ",
            bound
        ]);
    }
    let mut doc = Doc::new();
    doc.paragraph(text![opening, ". Choose"]);
    doc.push(vec![Equation::new(
        math(&letters.word),
        "=",
        letters.blocks(&proof.word),
    )]);

    let split = text![
        math(format!("{} = ", letters.word)),
        letters.some_parts(0..letters.parts.len())
    ];
    let promise = match proof.lemma {
        Lemma::Ogden(marked) => text![
            ". Mark ",
            cases.block(marked),
            ", which are at least ",
            math(&n),
            " symbols. By the lemma ",
            split,
            ", where ",
            letters.some_parts(1..4),
            " has at most ",
            math(&n),
            " marked symbols, ",
            cases.pumped_parts(),
            " has at least one"
        ],
        _ => text![
            " and has at least ",
            math(&n),
            " symbols. So ",
            split,
            ", where ",
            cases.window_bound(),
            ", ",
            math("|"),
            cases.pumped_parts(),
            math("| ≥ 1")
        ],
    };
    let i = letters.of(variable::I);
    doc.paragraph(text![
        "This word is in ",
        cases.language,
        promise,
        ", and ",
        letters.pumped(&i),
        " is in ",
        cases.language,
        " for every ",
        math(format!("{i} ≥ 0")),
        "."
    ]);
    doc
}

fn by_nerode(letters: &Letters, proof: &Nerode, reason: &Reason, name: &Text) -> Doc {
    let i = letters.of(variable::I);
    let j = letters.of(variable::J);
    let [smaller, larger, suffix] = proof.parts().map(|part| letters.blocks(&part));
    let [inside, not_inside] = proof.words().map(|word| letters.blocks(&word));
    let mut doc = Doc::new();
    doc.paragraph(text![
        "Consider the words ",
        &smaller,
        " for ",
        math(format!("{i} ≥ {}", proof.least)),
        ". Take any two of them, ",
        smaller,
        " and ",
        larger,
        " with ",
        math(format!("{i} < {j}")),
        ", and add the suffix ",
        suffix,
        " to both."
    ]);
    let why = outside(letters, reason, name, &math(format!("{i} < {j}")));
    doc.bullets([
        text!["One gives ", inside, ", which is in ", name, "."],
        text!["The other gives ", not_inside, ". ", why],
    ]);
    doc.paragraph(text![
        "So a suffix tells any two of these infinitely many words apart, and a DFA would need a \
         different state for each. By the Myhill–Nerode theorem, ",
        name,
        " is not regular."
    ]);
    doc
}
