//! The arithmetic that puts a word outside a language.

use deltahat_doc::{Text, math, text};
use deltahat_proof::classes::{Need, Reason, variable};
use deltahat_proof::symbolic::{Sum, Test};

use super::letters::Letters;

pub fn need(letters: &Letters, need: &Need) -> Text {
    let left = letters.sum(&need.left);
    let right = letters.sum(&need.right);
    let between = |sign: &str| text![&left, math(format!(" {sign} ")), &right];
    let value = || letters.sum(&need.left.minus(&need.right));
    match need.test {
        Test::Zero => between("="),
        Test::NotZero => between("≠"),
        Test::NotNegative => between(if need.is_strict { ">" } else { "≥" }),
        Test::Multiple(modulus) => text![between("≡"), math(format!(" (mod {modulus})"))],
        Test::NotMultiple(modulus) => text![between("≢"), math(format!(" (mod {modulus})"))],
        Test::Prime => text![value(), " is prime"],
        Test::NotPrime => text![value(), " is not prime"],
    }
}

/// Lists of needs, of which one must hold.
pub fn alternatives(letters: &Letters, alternatives: &[Vec<Need>]) -> Text {
    let all = |needs: &Vec<Need>| Text::join(needs.iter().map(|it| need(letters, it)), " and ");
    let is_mixed = alternatives.iter().any(|needs| needs.len() > 1);
    Text::join(
        alternatives.iter().map(all),
        if is_mixed { ", or " } else { " or " },
    )
}

/// Sentences that follow the word. `known` says what is known of the variables, if that helps.
pub fn outside(letters: &Letters, reason: &Reason, language: &Text, known: &Text) -> Text {
    let because = match known.is_empty() {
        true => Text::default(),
        false => text![", since ", known],
    };
    let witness = math(letters.of(variable::WITNESS));
    match reason {
        Reason::Form => text!["No word of ", language, " has this form."],
        Reason::Unstated => text!["This is not in ", language, because, "."],
        Reason::Needs(needs) => {
            let sides = needs.iter().flatten().flat_map(|it| [&it.left, &it.right]);
            let sides: Vec<&Sum> = sides.collect();
            let some = match sides.iter().any(|side| side.mentions(variable::WITNESS)) {
                true => text![" for some ", witness],
                false => Text::default(),
            };
            let verdict = match &needs[..] {
                [only] if only.len() == 1 => ". That is false",
                [only] if only.len() == 2 => ". These cannot both hold",
                [_] => ". These cannot all hold",
                [_, _] => ". Neither can hold",
                _ => ". None of these can hold",
            };
            let is_plain = matches!(&sides[..], [left, right] if left == right);
            text![
                "This is in ",
                language,
                " only if ",
                alternatives(letters, needs),
                some,
                verdict,
                if is_plain { Text::default() } else { because },
                "."
            ]
        }
        Reason::Between {
            value,
            function,
            below,
        } => {
            let at = |argument: Sum| {
                let written = match argument.constant() {
                    0 => letters.sum(&argument),
                    _ => text![math("("), letters.sum(&argument), math(")")],
                };
                letters.sum_with(function, &|_| written.clone())
            };
            text![
                "This is in ",
                language,
                " only if ",
                letters.sum(value),
                math(" = "),
                letters.sum(function),
                " for some ",
                &witness,
                ". But ",
                at(below.clone()),
                math(" < "),
                letters.sum(value),
                math(" < "),
                at(below.shifted(1)),
                because,
                ", so there is no such ",
                witness,
                "."
            ]
        }
        Reason::Product { value, factors } => text![
            "Here ",
            letters.sum(value),
            math(" = "),
            letters.sum(&factors[0]),
            math("("),
            letters.sum(&factors[1]),
            math(")"),
            " and both factors are at least 2, so this is not in ",
            language,
            "."
        ],
        Reason::Composite { value, factors } => text![
            "This is in ",
            language,
            " only if ",
            letters.sum(value),
            " is prime. But it is ",
            letters.sum(&factors[0]),
            math("("),
            letters.sum(&factors[1]),
            math(")"),
            ", and both factors are at least 2."
        ],
    }
}
