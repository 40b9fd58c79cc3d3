//! Chooses the overload of a builtin that fits the arguments, or says why none does.

use deltahat_core::{Error, Result};

use super::call::Argument;
use super::table::{self, Builtin, OptKind};
use super::types::{CONTEXT_FREE, LANGUAGE, REGULAR, Type};
use super::{Call, Context, Value, did_you_mean};
use crate::view::{self, plural};

pub fn dispatch(
    context: &Context,
    function: &str,
    arguments: Vec<Argument>,
    options: Vec<(String, Argument)>,
) -> Result<Value> {
    let fits = |builtin: &&Builtin| {
        builtin.params.len() == arguments.len()
            && builtin
                .params
                .iter()
                .zip(&arguments)
                .all(|((_, wanted), given)| accepts(wanted, given))
    };
    let misfit = |builtin: &&Builtin| {
        let unknown = options
            .iter()
            .filter(|(name, _)| !builtin.options.iter().any(|known| known.name == name));
        (
            unknown.count(),
            builtin
                .params
                .iter()
                .map(|(_, wanted)| u32::from(wanted.breadth))
                .sum::<u32>(),
        )
    };
    let Some(builtin) = table::overloads(function).filter(fits).min_by_key(misfit) else {
        return Err(mismatch(context, function, &arguments));
    };
    options
        .iter()
        .try_for_each(|(name, given)| check_option(context, builtin, name, given))?;

    let arguments = super::builtins::turing::settle_alphabets(context, builtin, arguments)?;

    let blocks_before = context.effects.borrow().working.blocks.len();
    let call = Call {
        context,
        builtin,
        arguments,
        options,
    };
    let value = (builtin.run)(&call)?;
    call.warn_of_narrow_alphabet();
    let mut effects = context.effects.borrow_mut();
    if effects.working.blocks.len() > blocks_before
        && !effects
            .result_shown
            .as_ref()
            .is_some_and(|v| same(v, &value))
    {
        effects
            .working
            .step("Result")
            .append(view::show(&value, None, context.budget)?);
        effects.result_shown = Some(value.clone());
    }
    Ok(value)
}

/// Whether a builtin merely passed on a value that has just been shown.
pub fn same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Object(one), Value::Object(other)) => std::sync::Arc::ptr_eq(one, other),
        (Value::List(one), Value::List(other)) => std::sync::Arc::ptr_eq(one, other),
        (Value::Set(one), Value::Set(other)) => std::ptr::eq(&one[..], &other[..]),
        (Value::Number(one), Value::Number(other)) => one == other,
        _ => one.is_word() && one.text() == other.text(),
    }
}

fn accepts(wanted: &Type, given: &Argument) -> bool {
    if wanted.takes_names {
        given.variable().is_some() || (wanted.test)(&given.value)
    } else {
        given.value.unbound_name().is_none() && (wanted.test)(&given.value)
    }
}

fn check_option(context: &Context, builtin: &Builtin, name: &str, given: &Argument) -> Result<()> {
    let Some(option) = builtin.options.iter().find(|option| option.name == name) else {
        let hint = did_you_mean(name, builtin.options.iter().map(|option| option.name));
        let error = given.error(format!("`{}` has no option `{name}` here", builtin.name));
        return Err(error.with_hint(
            hint.unwrap_or_else(|| format!("it is called as {}", builtin.signature())),
        ));
    };
    let spelled = given.name();
    let choices = option.choices();
    match &option.kind {
        OptKind::Of(wanted) if accepts(wanted, given) => Ok(()),
        OptKind::Of(wanted) => Err(match given.value.unbound_name() {
            Some(unbound) => given.blame(unknown_name(context, unbound)),
            None => given.error(format!(
                "`{name}` takes {}, not {}",
                wanted.label,
                given.value.description()
            )),
        }),
        OptKind::Flag
            if given
                .value
                .judgement()
                .is_some_and(|known| known.verdict.proved().is_some()) =>
        {
            Ok(())
        }
        _ if choices
            .iter()
            .any(|choice| choice.eq_ignore_ascii_case(&spelled)) =>
        {
            Ok(())
        }
        _ => {
            let hint = did_you_mean(&spelled, choices.iter().copied());
            let error = given.error(format!("`{name}` cannot be `{spelled}`"));
            Err(error.with_hint(
                hint.unwrap_or_else(|| format!("the choices are {}", choices.join(", "))),
            ))
        }
    }
}

pub fn unknown_name(context: &Context, name: &str) -> Error {
    let hint = match table::overloads(name).next() {
        Some(builtin) => format!("it is a function, called as {}", builtin.signature()),
        None => did_you_mean(name, context.session.bindings().map(|(bound, _)| bound))
            .unwrap_or_else(|| {
                format!("run the cell that defines it, or write \"{name}\" if it is a word")
            }),
    };
    Error::new(format!("`{name}` is not defined")).with_hint(hint)
}

pub fn unknown_function(context: &Context, function: &str) -> Error {
    let hint = match context.session.get(function) {
        None if function == "L" => {
            "a machine or grammar stands for its language: write M for L(M)".to_owned()
        }
        Some(_) => format!("to run it on a word, write run({function}, \"…\")"),
        None => did_you_mean(function, table::builtins().map(|builtin| builtin.name))
            .unwrap_or_else(|| "help() lists the functions".to_owned()),
    };
    Error::new(format!("there is no function `{function}`")).with_hint(hint)
}

fn mismatch(context: &Context, function: &str, arguments: &[Argument]) -> Error {
    let all: Vec<&Builtin> = table::overloads(function).collect();
    let Some(first) = all.first() else {
        return unknown_function(context, function);
    };
    let mut candidates: Vec<&Builtin> = all
        .iter()
        .copied()
        .filter(|b| b.params.len() == arguments.len())
        .collect();
    for (index, given) in arguments.iter().enumerate() {
        if candidates.is_empty() {
            break;
        }
        if candidates
            .iter()
            .any(|builtin| accepts(&builtin.params[index].1, given))
        {
            candidates.retain(|builtin| accepts(&builtin.params[index].1, given));
            continue;
        }
        if let Some(name) = given.value.unbound_name() {
            return given.blame(unknown_name(context, name));
        }
        let mut wanted: Vec<&str> = candidates
            .iter()
            .map(|builtin| builtin.params[index].1.label)
            .collect();
        wanted.sort_unstable();
        wanted.dedup();
        // Each of these classes includes those after it.
        let classes = [LANGUAGE.label, CONTEXT_FREE.label, REGULAR.label];
        let widest = classes.iter().position(|class| wanted.contains(class));
        wanted.retain(|label| widest.is_none_or(|widest| !classes[widest + 1..].contains(label)));
        if given.value.kind() == "language" && widest.is_some() {
            let form = if wanted.contains(&REGULAR.label) {
                "a finite automaton"
            } else {
                "a grammar or an automaton"
            };
            let hint = format!(
                "a description gives one only if it is finite-state. Write your own, check(…) it \
                 against this, and give it to {function}; `w in L`, words(L, n) and comparisons \
                 need none"
            );
            return given
                .error(format!(
                    "`{function}` needs {form}, and none is built for this language"
                ))
                .with_hint(hint);
        }
        let hint = match (function, &given.value) {
            ("times", _) => {
                "`*` between two values multiplies numbers; concatenation is `A* . B`".to_owned()
            }
            (_, Value::Number(_)) if wanted.contains(&"a word") => {
                "a word goes in double quotes".to_owned()
            }
            _ => format!("see help({function})"),
        };
        let message = format!(
            "`{function}` needs {} here, not {}",
            wanted.join(" or "),
            given.value.description()
        );
        return given.error(message).with_hint(hint);
    }
    Error::new(format!(
        "`{function}` does not take {}",
        plural(arguments.len(), "argument")
    ))
    .with_hint(format!("it is called as {}", first.signature()))
}
