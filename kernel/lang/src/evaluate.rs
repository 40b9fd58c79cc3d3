//! The value of an expression.

use std::sync::Arc;

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Error, Limit, Result, Symbol, Verdict, Word};

use crate::syntax::{Expr, ExprKind, Invocation};
use crate::{Argument, Context, Judgement, Kind, Value, dispatch, paste, refusal, scan};

/// A longer argument is not quoted in prose.
const LONGEST_LABEL: usize = 60;

/// The value of `expression`, a part of `source`, with every name in it bound.
pub fn value_of(context: &Context, source: &str, expression: &Expr) -> Result<Value> {
    let value = evaluate(context, source, expression)?;
    match value.unbound_name() {
        Some(name) => Err(refusal::unknown_name(context, name).at(expression.span.clone())),
        None => Ok(value),
    }
}

/// The verdict that `expression` gives.
pub fn judgement_of(context: &Context, source: &str, expression: &Expr) -> Result<Judgement> {
    let value = value_of(context, source, expression)?;
    value.judgement().ok_or_else(|| {
        Error::new(format!("expected a verdict, not a {}", value.kind()))
            .at(expression.span.clone())
            .with_hint("ask a question, such as A == B or \"ab\" in A")
    })
}

fn evaluate(context: &Context, source: &str, expression: &Expr) -> Result<Value> {
    // Blocks hold expressions that hold blocks, which no one parser sees whole.
    let depth = context.depth.replace(context.depth.get() + 1);
    let value = context
        .budget
        .check(Limit::Nesting, depth)
        .and_then(|()| evaluate_kind(context, source, expression));
    context.depth.set(depth);
    value.map_err(|error| error.at(expression.span.clone()))
}

fn evaluate_kind(context: &Context, source: &str, expression: &Expr) -> Result<Value> {
    let each = |members: &[Expr]| -> Result<Arc<[Value]>> {
        members
            .iter()
            .map(|member| evaluate(context, source, member))
            .collect()
    };
    Ok(match &expression.kind {
        ExprKind::Number(number) => Value::Number(number.clone()),
        ExprKind::Text(text) => text.as_str().into(),
        ExprKind::Symbol(name) => Word::from(vec![Symbol::new(name)]).into(),
        ExprKind::Name(name) => match (
            context.session.get(name),
            name.to_ascii_lowercase().parse::<bool>(),
        ) {
            (Some(value), _) => value.clone(),
            (None, Ok(holds)) => Judgement::new(Verdict::exact(holds), "").into(),
            (None, Err(_)) => Value::Name(name.as_str().into()),
        },
        ExprKind::Bare(token) if is_epsilon(token) || token == "∈" => "".into(),
        ExprKind::Bare(token) => match context.session.get(token) {
            Some(word) if word.is_word() => word.clone(),
            _ => bare_word(context, token),
        },
        ExprKind::List(members) => bounded(context, Value::List(each(members)?))?,
        ExprKind::Set(members) => bounded(context, Value::Set(each(members)?.into()))?,
        ExprKind::Map(pairs) => bounded(context, map(context, source, pairs)?)?,
        ExprKind::Block { kind, name, body } => {
            block(context, kind, name.as_deref(), &source[body.clone()])
                .map_err(|error| error.shifted(body.start))?
        }
        ExprKind::Paste(text) => {
            (context.library().pasting.read)(context, &source[text.clone()], None)
                .map_err(|error| error.shifted(text.start))?
        }
        ExprKind::Call(invocation) => call(context, source, invocation)?,
        ExprKind::Not(question) => judgement_of(context, source, question)?.negated().into(),
    })
}

fn block(context: &Context, kind: &'static Kind, name: Option<&str>, body: &str) -> Result<Value> {
    match scan::pasted(body) {
        Some(pasted) => paste::define(context, kind, name, pasted)
            .map_err(|error| error.shifted(scan::PASTE_START.len_utf8())),
        None => context.define(kind, name, body),
    }
}

/// An unquoted member stands for its characters, even where they look like shorthand for more
/// words.
fn bare_word(context: &Context, token: &str) -> Value {
    let advice = if matches!(token, "a-z" | "A-Z" | "0-9" | "1-9") {
        "A range has dots, as in {0, ..., 9}."
    } else if token
        .split('*')
        .rev()
        .skip(1)
        .any(|before| before.ends_with(char::is_alphanumeric))
    {
        "A regular expression goes between slashes."
    } else {
        return token.into();
    };
    context.warn(format!(
        "{token} is read as one word; write \"{token}\" to say so. {advice}"
    ));
    token.into()
}

/// Repeating `L = [L, L]` would otherwise build a value too deep or too large to walk.
fn bounded(context: &Context, collection: Value) -> Result<Value> {
    let (depth, size) = collection.extent();
    context.budget.check(Limit::Nesting, depth)?;
    context.budget.check(Limit::Words, size.saturating_sub(1))?;
    Ok(collection)
}

fn map(context: &Context, source: &str, pairs: &[(String, Expr)]) -> Result<Value> {
    let mut entries = Vec::new();
    let mut keys = std::collections::HashSet::new();
    for (key, expression) in pairs {
        if !keys.insert(key) {
            let error = Error::new(format!("`{key}` is mapped twice")).at(expression.span.clone());
            return Err(error.with_hint("keep one of the two"));
        }
        let bound = if let ExprKind::Bare(token) = &expression.kind {
            context.session.get(token)
        } else {
            None
        };
        entries.push((
            key.clone(),
            bound
                .cloned()
                .map_or_else(|| value_of(context, source, expression), Ok)?,
        ));
    }
    Ok(Value::Map(entries.into()))
}

fn call(context: &Context, source: &str, invocation: &Invocation) -> Result<Value> {
    let Invocation {
        function,
        head,
        arguments,
        options,
    } = invocation;
    if let ("L", [machine], []) = (function.as_str(), &arguments[..], &options[..]) {
        return language_of(context, source, machine);
    }
    if context.library().overloads(function).next().is_none() {
        return Err(refusal::unknown_function(context, function).at(head.clone()));
    }
    let only_for_membership = context.only_for_membership.replace(false);
    let mut values = Vec::new();
    for (place, given) in arguments.iter().enumerate() {
        let is_asked = match function.as_str() {
            "member" => place == 1,
            "intersection" | "union" => only_for_membership,
            _ => false,
        };
        context
            .only_for_membership
            .set(is_asked && matches!(given.kind, ExprKind::Call(_)));
        values.push(argument(context, source, given)?);
    }
    context.only_for_membership.set(false);
    let mut named = Vec::new();
    for option in options {
        let mut given = argument(context, source, &option.value)?;
        given.span = Some(option.span.start..option.value.span.end);
        named.push((option.name.to_ascii_lowercase(), given));
    }
    context
        .only_for_membership
        .set(only_for_membership && function == "intersection");
    let value = dispatch::dispatch(context, function, values, named);
    context.only_for_membership.set(false);
    value
}

/// `L(M)` is M itself, since a machine stands for its language wherever one is needed.
fn language_of(context: &Context, source: &str, machine: &Expr) -> Result<Value> {
    context.only_for_membership.set(false);
    let value = value_of(context, source, machine)?;
    if matches!(value, Value::Object(_)) && value.class().is_some() {
        return Ok(value);
    }
    let hint = if value.is_word() && context.session.get("L").is_some() {
        "to run L on a word, write run(L, \"…\")"
    } else {
        "L(M) is the language of an automaton, a grammar or an expression"
    };
    let message = format!("{} has no language L(…)", value.description());
    Err(Error::new(message).at(machine.span.clone()).with_hint(hint))
}

fn argument(context: &Context, source: &str, expression: &Expr) -> Result<Argument> {
    let value = evaluate(context, source, expression)?;
    let spelling = |(member, value): (&Expr, &Value)| {
        value
            .text()
            .unwrap_or_else(|| source[member.span.clone()].split_whitespace().collect())
    };
    let spellings = match (&expression.kind, &value) {
        (ExprKind::List(typed) | ExprKind::Set(typed), _) => {
            Some(typed.iter().zip(value.listed()).map(spelling).collect())
        }
        (ExprKind::Map(typed), Value::Map(values)) => {
            let pairs = typed.iter().zip(values.iter());
            Some(
                pairs
                    .flat_map(|((key, member), (_, value))| {
                        [key.clone(), spelling((member, value))]
                    })
                    .collect(),
            )
        }
        _ => None,
    };
    let typed = &source[expression.span.clone()];
    let is_label = typed.len() <= LONGEST_LABEL && !typed.contains(['\n', scan::PASTE_START]);
    let source = is_label.then(|| typed.to_owned());
    Ok(Argument {
        maker: crate::provenance::maker(context.session, expression, &value),
        value,
        span: Some(expression.span.clone()),
        source,
        spellings,
        parameter: "",
    })
}
