//! The value of an expression.

use std::sync::Arc;

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Error, Limit, Result, Symbol, Verdict, Word};

use crate::parser::may_be_symbolic;
use crate::syntax::{Expr, ExprKind, Invocation};
use crate::{
    Argument, Context, Judgement, Kind, OwnFunction, Value, choosing, claim, filling, iterating,
    paste, refusal, scan,
};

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

/// As [`value_of`], but a name with no binding stands for itself.
pub(crate) fn evaluate(context: &Context, source: &str, expression: &Expr) -> Result<Value> {
    // Blocks hold expressions that hold blocks, which no one parser sees whole.
    let value = context.deeper(|| evaluate_kind(context, source, expression));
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
        ExprKind::Text(text) => filling::powers(text, &context.scope()).as_str().into(),
        ExprKind::Symbol(name) => Word::from(vec![Symbol::new(name)]).into(),
        ExprKind::Name(name) => match (
            context.lookup(name),
            name.to_ascii_lowercase().parse::<bool>(),
        ) {
            (Some(value), _) => value,
            (None, Ok(holds)) => Judgement::new(Verdict::exact(holds), "").into(),
            (None, Err(_)) => Value::Name(name.as_str().into()),
        },
        ExprKind::Bare(token) if is_epsilon(token) || token == "∈" => "".into(),
        ExprKind::Bare(token) => match context.lookup(token) {
            Some(word) if word.is_word() => word,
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
        ExprKind::Function(syntax) => OwnFunction::define(context, source, syntax).into(),
        ExprKind::Comprehension(element, clauses) => {
            iterating::comprehension(context, source, element, clauses)?
        }
        ExprKind::Choice(choice) => choosing::choose(context, source, choice)?,
        ExprKind::ForAll(quantified) => claim::judge(context, source, quantified)?,
    })
}

fn block(context: &Context, kind: &'static Kind, name: Option<&str>, body: &str) -> Result<Value> {
    if let Some(filled) = filling::block(body, kind.body(), &context.scope(), context.budget)? {
        // Its places are not those of the text that was typed.
        return context.define(kind, name, &filled).map_err(|mut error| {
            error.span = None;
            error
        });
    }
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
pub fn bounded(context: &Context, collection: Value) -> Result<Value> {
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
            context.lookup(token)
        } else {
            None
        };
        entries.push((
            key.clone(),
            bound.map_or_else(|| value_of(context, source, expression), Ok)?,
        ));
    }
    Ok(Value::Map(entries.into()))
}

pub(crate) enum Callee {
    Own(Arc<OwnFunction>),
    Builtin(String),
}

pub(crate) fn callee(context: &Context, invocation: &Invocation) -> Callee {
    let name = &invocation.function;
    let bound = if invocation.is_operator {
        None
    } else {
        // A parameter that holds no function does not hide one.
        let can_be_called =
            |value: &Value| value.is::<OwnFunction>() || matches!(value, Value::Name(_));
        context
            .local(name)
            .filter(can_be_called)
            .or_else(|| context.session.get(name).cloned())
    };
    match bound {
        // The name of a builtin was passed as an argument.
        Some(Value::Name(builtin)) => Callee::Builtin(builtin.to_string()),
        bound => match bound.and_then(|value| value.get()) {
            Some(own) => Callee::Own(own),
            None => Callee::Builtin(name.clone()),
        },
    }
}

fn call(context: &Context, source: &str, invocation: &Invocation) -> Result<Value> {
    if let Some(verdict) = connective(context, source, invocation)? {
        return Ok(verdict);
    }
    match callee(context, invocation) {
        Callee::Own(function) => call_own(context, source, &function, invocation),
        Callee::Builtin(function) => call_builtin(context, source, &function, invocation),
    }
}

/// Where there are variables, `and` and `or` stop once the answer is known, so that the left side
/// can guard the right.
fn connective(context: &Context, source: &str, invocation: &Invocation) -> Result<Option<Value>> {
    let decisive = match invocation.function.as_str() {
        "both" => false,
        "either" => true,
        _ => return Ok(None),
    };
    let ([left, right], true) = (&invocation.arguments[..], invocation.is_operator) else {
        return Ok(None);
    };
    if context.scope().is_empty() {
        return Ok(None);
    }
    let left = judgement_of(context, source, left)?;
    if left.verdict.proved() == Some(decisive) {
        return Ok(Some(left.into()));
    }
    let right = judgement_of(context, source, right)?;
    context
        .invoke(&invocation.function, &[left.into(), right.into()])
        .map(Some)
}

fn call_own(
    context: &Context,
    source: &str,
    function: &OwnFunction,
    invocation: &Invocation,
) -> Result<Value> {
    context.only_for_membership.set(false);
    let named = invocation
        .options
        .iter()
        .map(|option| (option.name.as_str(), &option.value));
    let typed = function.arrange(invocation.arguments.iter().collect(), named.collect())?;
    let arguments = typed
        .into_iter()
        .map(|given| argument(context, source, given));
    function.call(context, &arguments.collect::<Result<Vec<_>>>()?)
}

fn call_builtin(
    context: &Context,
    source: &str,
    function: &str,
    invocation: &Invocation,
) -> Result<Value> {
    let Invocation {
        head,
        arguments,
        options,
        ..
    } = invocation;
    if let ("L", [machine], []) = (function, &arguments[..], &options[..]) {
        return language_of(context, source, machine);
    }
    if let ("steps", [work], []) = (function, &arguments[..], &options[..]) {
        return context.in_steps(|| value_of(context, source, work));
    }
    if context.library().overloads(function).next().is_none() {
        return Err(refusal::unknown_function(context, function).at(head.clone()));
    }
    let only_for_membership = context.only_for_membership.replace(false);
    let mut values: Vec<Argument> = Vec::new();
    for (place, given) in arguments.iter().enumerate() {
        let follows_unknown = values
            .last()
            .is_some_and(|last| matches!(last.value, Value::Name(_)));
        if follows_unknown
            && may_be_symbolic(function, place)
            && matches!(given.kind, ExprKind::Call(_))
        {
            let formula = Expr {
                kind: ExprKind::Text(source[given.span.clone()].to_owned()),
                span: given.span.clone(),
            };
            values.push(argument(context, source, &formula)?);
            continue;
        }
        let is_asked = match function {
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
    let value = context.trying.dispatch(context, function, values, named);
    context.only_for_membership.set(false);
    value
}

/// `L(M)` is M itself, since a machine stands for its language wherever one is needed.
fn language_of(context: &Context, source: &str, machine: &Expr) -> Result<Value> {
    context.only_for_membership.set(false);
    let value = value_of(context, source, machine)?;
    let is_machine = matches!(value, Value::Object(_)) || context.trying.is_under_way();
    if is_machine && value.class().is_some() {
        return Ok(value);
    }
    let hint = if value.is_word() && context.lookup("L").is_some() {
        "to run L on a word, write run(L, \"…\")"
    } else {
        "L(M) is the language of an automaton, a grammar or an expression"
    };
    let message = format!("{} has no language L(…)", value.description());
    Err(Error::new(message).at(machine.span.clone()).with_hint(hint))
}

pub(crate) fn argument(context: &Context, source: &str, expression: &Expr) -> Result<Argument> {
    let value = evaluate(context, source, expression)?;
    let spelling = |(member, value): (&Expr, &Value)| {
        value
            .text()
            .or_else(|| held_name(context, member))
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
    let source = match held_name(context, expression) {
        None if is_label => Some(typed.to_owned()),
        // In a claim, the usual stand-ins A and B would be taken for its variables.
        None if context.trying.is_under_way() => Some(scan::on_one_line(typed)),
        held => held,
    };
    Ok(Argument {
        maker: crate::provenance::maker(context.session, &context.scope(), expression, &value),
        value,
        span: Some(expression.span.clone()),
        source,
        spellings,
        parameter: "",
    })
}

/// The number or name that a parameter holds, if `expression` is one. As the name of a state, `q`
/// then means that and not the letter q.
fn held_name(context: &Context, expression: &Expr) -> Option<String> {
    let ExprKind::Name(name) = &expression.kind else {
        return None;
    };
    match context.local(name)? {
        Value::Number(number) => Some(number.to_string()),
        Value::Name(name) => Some(name.to_string()),
        _ => None,
    }
}
