//! The operations whose result is again a regular expression.

use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Class, Result, Symbol};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::REGEX;
use crate::finite::covers;
use crate::legacy::{NUMBER, Positional, Untyped};
use crate::regex::view::algebra;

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
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`R | S`: the expression R + S. S may be a word or a set of words.",
            example: "/a*/ | /ab/",
            run: &Untyped {
                params: &[("R", REGEX), ("S", OPERAND)],
                options: &[],
                run: union,
            },
        },
        Builtin {
            name: "union",
            summary: "`words | R`: the expression for some words and those of R.",
            example: "{\"b\", \"bb\"} | /a*/",
            run: &Untyped {
                params: &[("words", LISTED), ("R", REGEX)],
                options: &[],
                run: union,
            },
        },
        Builtin {
            name: "concat",
            summary: "`R . S`: the expression RS. S may be a word or a set of words.",
            example: "/a+b/ . /c*/",
            run: &Untyped {
                params: &[("R", REGEX), ("S", OPERAND)],
                options: &[],
                run: concat,
            },
        },
        Builtin {
            name: "concat",
            summary: "`words . R`: the expression for one of some words followed by a word of R.",
            example: "\"ab\" . /c*/",
            run: &Untyped {
                params: &[("words", LISTED), ("R", REGEX)],
                options: &[],
                run: concat,
            },
        },
        Builtin {
            name: "star",
            summary: "`R*`: the expression for zero or more words of R.",
            example: "/a+bb/*",
            run: &Untyped {
                params: &[("R", REGEX)],
                options: &[],
                run: |call| unary(call, "Star", "L(R*) = L(R)*", Regex::star),
            },
        },
        Builtin {
            name: "plus",
            summary: "`R^+`: the expression for one or more words of R.",
            example: "/a+bb/^+",
            run: &Untyped {
                params: &[("R", REGEX)],
                options: &[],
                run: |call| unary(call, "Positive closure", "L(R⁺) = L(R)L(R)*", Regex::plus),
            },
        },
        Builtin {
            name: "power",
            summary: "`R^n`: the expression for n words of R in a row.",
            example: "/a+b/^3",
            run: &Untyped {
                params: &[("R", REGEX), ("n", NUMBER)],
                options: &[],
                run: |call| {
                    unary(call, "Power", "L(Rⁿ) = L(R)ⁿ", |base, budget| {
                        base.power(call.count(1)?, budget)
                    })
                },
            },
        },
        Builtin {
            name: "reverse",
            summary: "`R^R`: the expression for the words of R backwards.",
            example: "explain reverse(/01* + 10*/)",
            run: &Untyped {
                params: &[("R", REGEX)],
                options: &[],
                run: reverse,
            },
        },
        Builtin {
            name: "homomorphism",
            summary: "The expression with each symbol replaced by a word.",
            example: "homomorphism(/(a+b)*a/, {a -> \"01\", b -> \"1\"})",
            run: &Untyped {
                params: &[("R", REGEX), ("h", TO_WORDS)],
                options: &[],
                run: |call| substitute(call, "A homomorphism", "h"),
            },
        },
        Builtin {
            name: "substitute",
            summary: "The expression with each symbol replaced by a regular language.",
            example: "substitute(/ab*/, {a -> /0+1/, b -> /10*/})",
            run: &Untyped {
                params: &[("R", REGEX), ("s", TO_REGULAR)],
                options: &[],
                run: |call| substitute(call, "A substitution", "s"),
            },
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
    Ok(Value::new(left.union(&right, call.budget())?))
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
    Ok(Value::new(left.concat(&right, call.budget())?))
}

fn unary(
    call: &Call,
    title: &str,
    rule: &str,
    apply: impl Fn(&Regex, &Budget) -> Result<Regex>,
) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    call.explain(|| Ok(algebra::operator(title, rule, &[&regex])))?;
    Ok(Value::new(apply(&regex, call.budget())?))
}

fn reverse(call: &Call) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    call.explain(|| Ok(algebra::reversal(&regex)))?;
    Ok(Value::new(regex.reversed()))
}

fn substitute(call: &Call, title: &str, function: &str) -> Result<Value> {
    let regex = call.get::<Regex>(0)?;
    let map = call.argument(1);
    let pairs = if let Value::Map(pairs) = &map.value {
        &pairs[..]
    } else {
        &[]
    };
    covers(call.argument(1), regex.alphabet())?;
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
    Ok(Value::new(result))
}
