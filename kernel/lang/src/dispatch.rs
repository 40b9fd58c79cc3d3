//! Chooses the overload of a builtin that fits the arguments, and runs it.

use std::sync::Arc;

use deltahat_core::{Class, Result};

use crate::library::Builtin;
use crate::refusal::{mismatch, unknown_option, wrong_option};
use crate::signature::Signature;
use crate::types::Role;
use crate::{Argument, Call, Context, Value, show};

pub fn dispatch(
    context: &Context,
    function: &str,
    mut arguments: Vec<Argument>,
    options: Vec<(String, Argument)>,
) -> Result<Value> {
    let Some((builtin, signature)) = choose(context, function, &arguments, &options) else {
        return Err(mismatch(context, function, &arguments));
    };
    for (name, given) in &options {
        match signature.option(name) {
            None => return Err(unknown_option(builtin, name, given)),
            Some(option) if !option.accepts.accepts(given) => {
                return Err(wrong_option(context, option, given));
            }
            Some(_) => {}
        }
    }
    for (argument, (name, _)) in arguments.iter_mut().zip(&signature.parameters) {
        argument.parameter = name;
    }
    introduce_languages(context, &signature, &mut arguments)?;

    let blocks_before = context.effects.borrow().working.blocks.len();
    let call = Call {
        context,
        builtin,
        arguments,
        options,
    };
    let value = builtin.run.run(&call)?;
    crate::question::record(&call, &value);
    for option in &signature.options {
        if !call.options.iter().any(|(given, _)| given == option.name) {
            (option.after_default)(&call);
        }
    }
    if context.effects.borrow().working.blocks.len() > blocks_before {
        end_working_with(context, &value)?;
    }
    Ok(value)
}

/// Of the overloads that take the arguments, the one that knows most of the options, and then the
/// one with the narrowest types.
fn choose(
    context: &Context,
    function: &str,
    arguments: &[Argument],
    options: &[(String, Argument)],
) -> Option<(&'static Builtin, Signature)> {
    let overloads = context.library().overloads(function);
    overloads
        .map(|builtin| (builtin, builtin.signature()))
        .filter(|(_, signature)| fits(signature, arguments))
        .min_by_key(|(_, signature)| {
            let unknown = options
                .iter()
                .filter(|(name, _)| signature.option(name).is_none());
            let breadths = signature
                .parameters
                .iter()
                .map(|(_, wanted)| u32::from(wanted.breadth));
            (unknown.count(), breadths.sum::<u32>())
        })
}

fn fits(signature: &Signature, arguments: &[Argument]) -> bool {
    let mut pairs = signature.parameters.iter().zip(arguments);
    signature.parameters.len() == arguments.len()
        && pairs.all(|((_, wanted), given)| wanted.accepts(given))
}

/// Shows each argument that stands for any language what the others are; see
/// [`Object::among_languages`](crate::Object::among_languages).
fn introduce_languages(
    context: &Context,
    signature: &Signature,
    arguments: &mut [Argument],
) -> Result<()> {
    let is_language =
        |&place: &usize| signature.parameters[place].1.role == Role::Language(Class::General);
    let places: Vec<usize> = (0..arguments.len()).filter(is_language).collect();
    for &place in &places {
        let Value::Object(object) = &arguments[place].value else {
            continue;
        };
        let others = places.iter().filter(|&&other| other != place);
        let others: Vec<&Value> = others.map(|&other| &arguments[other].value).collect();
        if let Some(adjusted) = object.among_languages(&arguments[place], &others, context)? {
            arguments[place].value = adjusted;
        }
    }
    Ok(())
}

/// Shows `result` after the working, unless that has just been done.
fn end_working_with(context: &Context, result: &Value) -> Result<()> {
    let mut effects = context.effects.borrow_mut();
    if !effects
        .result_shown
        .as_ref()
        .is_some_and(|shown| same(shown, result))
    {
        let display = show(result, None, context.budget)?;
        effects.working.step("Result").append(display);
        effects.result_shown = Some(result.clone());
    }
    Ok(())
}

/// Whether a builtin merely passed on a value that has just been shown.
pub fn same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Object(one), Value::Object(other)) => Arc::ptr_eq(&one.as_any(), &other.as_any()),
        (Value::List(one), Value::List(other)) => Arc::ptr_eq(one, other),
        (Value::Set(one), Value::Set(other)) => std::ptr::eq(&one[..], &other[..]),
        (Value::Number(one), Value::Number(other)) => one == other,
        _ => one.is_word() && one.text() == other.text(),
    }
}
