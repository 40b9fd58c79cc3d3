//! The operations whose result is again a regular expression.

use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Class, Result, Symbol};

use super::REGEX;
use crate::lang::builtins::finite::covers;
use crate::lang::table::{Builtin, Topic};
use crate::lang::types::{NUMBER, Type};
use crate::lang::{Call, Value};
use crate::view::regex::algebra;

const LISTED: Type = Type::new("a set of words", is_listed);
const OPERAND: Type = Type::new(REGEX.label, |value| value.is::<Regex>() || is_listed(value));
const TO_WORDS: Type = Type::new("a map such as {a -> \"01\"}", |map| {
    all_images(map, Value::is_word)
});
const TO_REGULAR: Type = Type::new("a map such as {a -> /0*1/}", |map| {
    all_images(map, |image| image.class() == Some(Class::Regular))
});

fn is_listed(value: &Value) -> bool {
    !matches!(value, Value::Object(_)) && value.class().is_some()
}

fn all_images(map: &Value, test: fn(&Value) -> bool) -> bool {
    matches!(map, Value::Map(pairs) if pairs.iter().all(|(_, image)| test(image)))
}

pub const TOPIC: Topic = Topic {
    title: "Operations on regular expressions",
    notations: &[],
    builtins: &[
        Builtin {
            name: "union",
            params: &[("R", REGEX), ("S", OPERAND)],
            options: &[],
            summary: "`R | S`: the expression R + S. S may be a word or a set of words.",
            example: "/a*/ | /ab/",
            run: union,
        },
        Builtin {
            name: "union",
            params: &[("words", LISTED), ("R", REGEX)],
            options: &[],
            summary: "`words | R`: the expression for some words and those of R.",
            example: "{\"b\", \"bb\"} | /a*/",
            run: union,
        },
        Builtin {
            name: "concat",
            params: &[("R", REGEX), ("S", OPERAND)],
            options: &[],
            summary: "`R . S`: the expression RS. S may be a word or a set of words.",
            example: "/a+b/ . /c*/",
            run: concat,
        },
        Builtin {
            name: "concat",
            params: &[("words", LISTED), ("R", REGEX)],
            options: &[],
            summary: "`words . R`: the expression for one of some words followed by a word of R.",
            example: "\"ab\" . /c*/",
            run: concat,
        },
        Builtin {
            name: "star",
            params: &[("R", REGEX)],
            options: &[],
            summary: "`R*`: the expression for zero or more words of R.",
            example: "/a+bb/*",
            run: |call| unary(call, "Star", "L(R*) = L(R)*", Regex::star),
        },
        Builtin {
            name: "plus",
            params: &[("R", REGEX)],
            options: &[],
            summary: "`R^+`: the expression for one or more words of R.",
            example: "/a+bb/^+",
            run: |call| unary(call, "Positive closure", "L(R⁺) = L(R)L(R)*", Regex::plus),
        },
        Builtin {
            name: "power",
            params: &[("R", REGEX), ("n", NUMBER)],
            options: &[],
            summary: "`R^n`: the expression for n words of R in a row.",
            example: "/a+b/^3",
            run: |call| {
                unary(call, "Power", "L(Rⁿ) = L(R)ⁿ", |base, budget| {
                    base.power(call.count(1)?, budget)
                })
            },
        },
        Builtin {
            name: "reverse",
            params: &[("R", REGEX)],
            options: &[],
            summary: "`R^R`: the expression for the words of R backwards.",
            example: "explain reverse(/01* + 10*/)",
            run: reverse,
        },
        Builtin {
            name: "homomorphism",
            params: &[("R", REGEX), ("h", TO_WORDS)],
            options: &[],
            summary: "The expression with each symbol replaced by a word.",
            example: "homomorphism(/(a+b)*a/, {a -> \"01\", b -> \"1\"})",
            run: |call| substitute(call, "A homomorphism", "h"),
        },
        Builtin {
            name: "substitute",
            params: &[("R", REGEX), ("s", TO_REGULAR)],
            options: &[],
            summary: "The expression with each symbol replaced by a regular language.",
            example: "substitute(/ab*/, {a -> /0+1/, b -> /10*/})",
            run: |call| substitute(call, "A substitution", "s"),
        },
    ],
};

fn operand(call: &Call, index: usize) -> Result<Regex> {
    match call.value(index).get::<Regex>() {
        Some(regex) => Ok(Regex::clone(&regex)),
        None => super::listed(call, index),
    }
}

fn union(call: &Call) -> Result<Value> {
    let left = operand(call, 0)?;
    let right = operand(call, 1)?;
    call.explain(|| {
        Ok(algebra::operator(
            "Union",
            "L(R + S) = L(R) ∪ L(S)",
            &[&left, &right],
        ))
    })?;
    Ok(left.union(&right, call.budget())?.into())
}

fn concat(call: &Call) -> Result<Value> {
    let left = operand(call, 0)?;
    let right = operand(call, 1)?;
    call.explain(|| {
        Ok(algebra::operator(
            "Concatenation",
            "L(RS) = L(R)L(S)",
            &[&left, &right],
        ))
    })?;
    Ok(left.concat(&right, call.budget())?.into())
}

fn unary(
    call: &Call,
    title: &str,
    rule: &str,
    apply: impl Fn(&Regex, &Budget) -> Result<Regex>,
) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    call.explain(|| Ok(algebra::operator(title, rule, &[&regex])))?;
    Ok(apply(&regex, call.budget())?.into())
}

fn reverse(call: &Call) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    call.explain(|| Ok(algebra::reversal(&regex)))?;
    Ok(regex.reversed().into())
}

fn substitute(call: &Call, title: &str, function: &str) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    let map = call.argument(1);
    let pairs = if let Value::Map(pairs) = &map.value {
        &pairs[..]
    } else {
        &[]
    };
    covers(call, 1, regex.alphabet())?;
    let mut images = Vec::new();
    for (key, image) in pairs {
        let image = call
            .invoke("to_regex", std::slice::from_ref(image))?
            .get::<Regex>();
        images.extend(image.map(|image| (Symbol::new(key), Regex::clone(&image))));
    }
    images.sort_by(|one, other| one.0.cmp(&other.0));
    let image = |symbol: &Symbol| {
        Some(
            images[images.binary_search_by_key(&symbol, |(key, _)| key).ok()?]
                .1
                .clone(),
        )
    };
    let result = regex.substitute(image, call.budget())?;
    call.explain(|| {
        Ok(algebra::substitution(
            title, function, &regex, &images, &result,
        ))
    })?;
    Ok(result.into())
}
