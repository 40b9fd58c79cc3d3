//! Writes a clause in set-builder form.

use deltahat_core::language::description::syntax::{
    Binder, Cond, Form, Item, Mentions, Num, Op, Part, Variable, WordTest, lone_word,
};

use super::clause::Clause;
use crate::context_free::meaning::Notation;
use crate::context_free::totals::{alphabet_text, count_text, symbol_text};

pub fn notation(clause: &Clause, form: &Form) -> Notation {
    let mut variables = clause.pattern.variables();
    let constrained: Vec<_> = clause
        .conditions
        .iter()
        .flat_map(Mentions::variables)
        .collect();
    variables.extend(&constrained);
    // Variables with the same range are declared together.
    let mut ranges: Vec<(Vec<&str>, String)> = Vec::new();
    for variable in variables {
        let (name, range) = match variable {
            Variable::Word(index) => {
                let is_own = |condition: &Cond| match condition {
                    Cond::Member(word, _) => *word == lone_word(index),
                    _ => false,
                };
                if clause.conditions.iter().any(is_own) {
                    continue;
                }
                let word = &form.words[index];
                (
                    &word.name,
                    format!("∈ {}*", alphabet_text(&form.alphabet_of(&word.letters))),
                )
            }
            Variable::Number(_) if constrained.contains(&variable) => continue,
            Variable::Number(index) => (&form.numbers[index], "≥ 0".to_owned()),
        };
        match ranges.iter_mut().find(|(_, known)| *known == range) {
            _ if name.is_empty() => {}
            Some((names, _)) if names.contains(&name.as_str()) => {}
            Some((names, _)) => names.push(name),
            None => ranges.push((vec![name], range)),
        }
    }
    let declared = ranges
        .iter()
        .map(|(names, range)| format!("{} {range}", names.join(", ")));
    let required = clause.conditions.iter().map(|part| condition(part, form));
    Notation {
        pattern: pattern(&clause.pattern, form),
        members: Vec::new(),
        conditions: declared.chain(required).collect(),
    }
}

pub fn pattern(items: &[Item], form: &Form) -> String {
    let written: Vec<_> = items.iter().map(|each| item(each, form)).collect();
    if written.is_empty() {
        "ε".to_owned()
    } else {
        written.join(" ")
    }
}

fn item(item: &Item, form: &Form) -> String {
    match item {
        Item::Letters(letters) => form.word(letters).iter().map(symbol_text).collect(),
        Item::Variable { index, reversed } => {
            format!(
                "{}{}",
                form.words[*index].name,
                if *reversed { "^R" } else { "" }
            )
        }
        Item::At(index, position) => {
            format!("{}[{}]", form.words[*index].name, number(position, form))
        }
        Item::Repeat(body, count) => {
            let base = bracketed(pattern(body, form));
            match number(count, form) {
                anonymous if anonymous.is_empty() => format!("{base}*"),
                anonymous if anonymous == " + 1" => format!("{base}^+"),
                exponent => format!("{base}^{}", bracketed(exponent)),
            }
        }
    }
}

fn bracketed(text: String) -> String {
    if text.chars().count() == 1 {
        text
    } else {
        format!("({text})")
    }
}

fn number(value: &Num, form: &Form) -> String {
    let tight = |inner: &Num| match inner {
        Num::Binary(..) => format!("({})", number(inner, form)),
        _ => number(inner, form),
    };
    match value {
        Num::Constant(constant) => constant.to_string(),
        Num::Variable(index) => form.numbers[*index].clone(),
        Num::Binary(op, left, right) => match op {
            Op::Add => format!("{} + {}", number(left, form), number(right, form)),
            Op::Subtract if **left == Num::Constant(0) => format!("-{}", tight(right)),
            Op::Subtract => format!("{} - {}", number(left, form), tight(right)),
            Op::Multiply => match (&**left, &**right) {
                (Num::Constant(times), Num::Variable(_)) => format!("{times}{}", tight(right)),
                _ => format!("{}·{}", tight(left), tight(right)),
            },
            Op::Remainder => format!("{} mod {}", tight(left), tight(right)),
            Op::Power => format!("{}^{}", tight(left), tight(right)),
            Op::Min => format!("min({}, {})", number(left, form), number(right, form)),
            Op::Max => format!("max({}, {})", number(left, form), number(right, form)),
            Op::Gcd => format!("gcd({}, {})", number(left, form), number(right, form)),
        },
        Num::Abs(inner) => format!("abs({})", number(inner, form)),
        Num::Factorial(inner) => format!("{}!", tight(inner)),
        Num::Length(word) => format!("|{}|", pattern(word, form)),
        Num::Count(word, part) => match &part[..] {
            [Item::Letters(letters)] if letters.len() == 1 => {
                count_text(&form.word(letters)[0], &pattern(word, form))
            }
            _ => format!("count({}, {})", pattern(word, form), pattern(part, form)),
        },
        Num::Value(word, base) => format!("value({}, {base})", pattern(word, form)),
    }
}

fn condition(whole: &Cond, form: &Form) -> String {
    let joined = |parts: &[Cond], word: &str| {
        let written = parts.iter().map(|part| match part {
            Cond::Any(_) | Cond::Exists(_) | Cond::Not(_) => format!("({})", condition(part, form)),
            _ => condition(part, form),
        });
        written.collect::<Vec<_>>().join(word)
    };
    let between = |left: &[Item], sign: &str, right: &[Item]| {
        format!("{} {sign} {}", pattern(left, form), pattern(right, form))
    };
    match whole {
        Cond::All(parts) if parts.is_empty() => "0 = 0".to_owned(),
        Cond::Any(parts) if parts.is_empty() => "0 = 1".to_owned(),
        Cond::All(parts) => joined(parts, " and "),
        Cond::Any(parts) => joined(parts, " or "),
        Cond::Not(inner) => match &**inner {
            Cond::Words(WordTest::Equals, left, right) => between(left, "≠", right),
            Cond::Words(..) => format!("not {}", condition(inner, form)),
            Cond::Exists(exists) => {
                let required = super::normal::conjuncts(&exists.body, true, form);
                format!(
                    "(for all {}: {})",
                    binder(&exists.binder, form),
                    condition(&Cond::all(required), form)
                )
            }
            _ => format!("not ({})", condition(inner, form)),
        },
        Cond::Compare(left, relation, right) => {
            let sign = match (relation.less, relation.equal, relation.greater) {
                (true, false, false) => "<",
                (true, true, false) => "≤",
                (true, false, true) => "≠",
                (false, true, true) => "≥",
                (false, false, true) => ">",
                _ => "=",
            };
            format!("{} {sign} {}", number(left, form), number(right, form))
        }
        Cond::Prime(value) => format!("prime({})", number(value, form)),
        Cond::Square(value) => format!("square({})", number(value, form)),
        Cond::Words(test, word, part) => {
            let name = match test {
                WordTest::Equals => return between(word, "=", part),
                WordTest::Contains => "contains",
                WordTest::Starts => "starts",
                WordTest::Ends => "ends",
            };
            format!("{name}({}, {})", pattern(word, form), pattern(part, form))
        }
        Cond::Over(word, letters) => format!(
            "{} ∈ {}*",
            pattern(word, form),
            alphabet_text(&form.alphabet_of(letters))
        ),
        Cond::Member(word, language) => format!(
            "{} ∈ {}",
            pattern(word, form),
            form.languages[*language].text
        ),
        Cond::Exists(exists) => format!(
            "(for some {}: {})",
            binder(&exists.binder, form),
            condition(&exists.body, form)
        ),
    }
}

fn binder(binder: &Binder, form: &Form) -> String {
    match binder {
        Binder::Number { index, from, to } => {
            format!(
                "{} in {}..{}",
                form.numbers[*index],
                number(from, form),
                number(to, form)
            )
        }
        Binder::Word { index, part, of } => {
            let parts = match part {
                Part::Prefix => "prefixes",
                Part::Suffix => "suffixes",
                Part::Substring => "substrings",
            };
            format!(
                "{parts} {} of {}",
                form.words[*index].name,
                pattern(of, form)
            )
        }
    }
}
