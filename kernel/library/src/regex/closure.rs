//! The operations whose result is again a regular expression.

use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Result, Symbol};
use deltahat_lang::types::{ACount, Takes, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Operand, Topic, Value, takes, typed};

use super::ARegex;
use crate::finite::covers;
use crate::finite::parameters::{Pairs, is_map_to, is_map_to_regular};
use crate::regex::view::algebra;

takes! {
    ListedWords: Operand = Type::new("a set of words", is_listed), Operand::read
}

takes! {
    ARegexOrWords: Operand =
        Type::new(ARegex::TYPE.label, |value| value.is::<Regex>() || is_listed(value)),
    Operand::read
}

takes! {
    AMapToWords: Pairs =
        Type::new("a map such as {a -> \"01\"}", |map| is_map_to(map, Value::is_word)),
    Argument::pairs
}

takes! {
    AMapToRegular: Pairs = Type::new("a map such as {a -> /0*1/}", is_map_to_regular),
    Argument::pairs
}

fn is_listed(value: &Value) -> bool {
    !matches!(value, Value::Object(_)) && value.class().is_some()
}

pub const TOPIC: Topic = Topic {
    title: "Operations on regular expressions",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`R | S`: the expression R + S. S may be a word or a set of words.",
            example: "/a*/ | /ab/",
            run: &typed(["R", "S"], union::<ARegex, ARegexOrWords>),
        },
        Builtin {
            name: "union",
            summary: "`words | R`: the expression for some words and those of R.",
            example: "{\"b\", \"bb\"} | /a*/",
            run: &typed(["words", "R"], union::<ListedWords, ARegex>),
        },
        Builtin {
            name: "concat",
            summary: "`R . S`: the expression RS. S may be a word or a set of words.",
            example: "/a+b/ . /c*/",
            run: &typed(["R", "S"], concat::<ARegex, ARegexOrWords>),
        },
        Builtin {
            name: "concat",
            summary: "`words . R`: the expression for one of some words followed by a word of R.",
            example: "\"ab\" . /c*/",
            run: &typed(["words", "R"], concat::<ListedWords, ARegex>),
        },
        Builtin {
            name: "star",
            summary: "`R*`: the expression for zero or more words of R.",
            example: "/a+bb/*",
            run: &typed(["R"], star),
        },
        Builtin {
            name: "plus",
            summary: "`R^+`: the expression for one or more words of R.",
            example: "/a+bb/^+",
            run: &typed(["R"], plus),
        },
        Builtin {
            name: "power",
            summary: "`R^n`: the expression for n words of R in a row.",
            example: "/a+b/^3",
            run: &typed(["R", "n"], power),
        },
        Builtin {
            name: "reverse",
            summary: "`R^R`: the expression for the words of R backwards.",
            example: "explain reverse(/01* + 10*/)",
            run: &typed(["R"], reverse),
        },
        Builtin {
            name: "homomorphism",
            summary: "The expression with each symbol replaced by a word.",
            example: "homomorphism(/(a+b)*a/, {a -> \"01\", b -> \"1\"})",
            run: &typed(["R", "h"], homomorphism),
        },
        Builtin {
            name: "substitute",
            summary: "The expression with each symbol replaced by a regular language.",
            example: "substitute(/ab*/, {a -> /0+1/, b -> /10*/})",
            run: &typed(["R", "s"], substitute),
        },
    ],
};

fn expression(call: &Call, operand: &Operand) -> Result<Regex> {
    match operand.value.get::<Regex>() {
        Some(regex) => Ok(Regex::clone(&regex)),
        None => super::listed(call, operand),
    }
}

fn union<A: Takes, B: Takes>(call: &Call, first: Arg<A>, second: Arg<B>) -> Result<Value> {
    let left = expression(call, &first.operand())?;
    let right = expression(call, &second.operand())?;
    call.explain(|| {
        Ok(algebra::operator(
            "Union",
            "L(R + S) = L(R) ∪ L(S)",
            &[&left, &right],
        ))
    })?;
    Ok(Value::new(left.union(&right, call.budget())?))
}

fn concat<A: Takes, B: Takes>(call: &Call, first: Arg<A>, second: Arg<B>) -> Result<Value> {
    let left = expression(call, &first.operand())?;
    let right = expression(call, &second.operand())?;
    call.explain(|| {
        Ok(algebra::operator(
            "Concatenation",
            "L(RS) = L(R)L(S)",
            &[&left, &right],
        ))
    })?;
    Ok(Value::new(left.concat(&right, call.budget())?))
}

fn star(call: &Call, regex: Arg<ARegex>) -> Result<Value> {
    unary(call, &regex, "Star", "L(R*) = L(R)*", Regex::star)
}

fn plus(call: &Call, regex: Arg<ARegex>) -> Result<Value> {
    let rule = "L(R⁺) = L(R)L(R)*";
    unary(call, &regex, "Positive closure", rule, Regex::plus)
}

fn power(call: &Call, regex: Arg<ARegex>, times: Arg<ACount>) -> Result<Value> {
    unary(
        call,
        &regex,
        "Power",
        "L(Rⁿ) = L(R)ⁿ",
        |base, budget| base.power(*times, budget),
    )
}

fn unary(
    call: &Call,
    regex: &Regex,
    title: &str,
    rule: &str,
    apply: impl Fn(&Regex, &Budget) -> Result<Regex>,
) -> Result<Value> {
    call.explain(|| Ok(algebra::operator(title, rule, &[regex])))?;
    Ok(Value::new(apply(regex, call.budget())?))
}

fn reverse(call: &Call, regex: Arg<ARegex>) -> Result<Value> {
    call.explain(|| Ok(algebra::reversal(&regex)))?;
    Ok(Value::new(regex.reversed()))
}

fn homomorphism(call: &Call, regex: Arg<ARegex>, map: Arg<AMapToWords>) -> Result<Value> {
    with_images(call, &regex, &map.argument, "A homomorphism", "h")
}

fn substitute(call: &Call, regex: Arg<ARegex>, map: Arg<AMapToRegular>) -> Result<Value> {
    with_images(call, &regex, &map.argument, "A substitution", "s")
}

fn with_images(
    call: &Call,
    regex: &Regex,
    map: &Argument,
    title: &str,
    function: &str,
) -> Result<Value> {
    covers(map, regex.alphabet())?;
    let mut images = Vec::new();
    for (key, image) in map.pairs()?.iter() {
        let image = call
            .invoke("to_regex", std::slice::from_ref(image))?
            .get::<Regex>();
        if let Some(image) = image {
            images.push((Symbol::new(key), Regex::clone(&image)));
        }
    }
    images.sort_by(|one, other| one.0.cmp(&other.0));
    let image = |symbol: &Symbol| {
        let place = images.binary_search_by_key(&symbol, |(key, _)| key).ok()?;
        Some(images[place].1.clone())
    };
    let result = regex.substitute(image, call.budget())?;
    call.explain(|| {
        Ok(algebra::substitution(
            title, function, regex, &images, &result,
        ))
    })?;
    Ok(Value::new(result))
}
