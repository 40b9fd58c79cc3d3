//! Whether a value was written out or computed, which an exercise may care about.

use crate::scope::Scope;
use crate::syntax::{Expr, ExprKind};
use crate::{OwnFunction, Session, Value};

/// These give back what was typed or drawn.
const TRANSPARENT: [&str; 4] = ["l", "load", "draw", "edit"];

/// The function or operator that makes `value` of `expression`, if it is not written out.
pub(crate) fn maker(
    session: &Session,
    scope: &Scope,
    expression: &Expr,
    value: &Value,
) -> Option<String> {
    // Inside a loop or a function, even a block may take its content from the variables.
    if !scope.is_empty() {
        return first_maker(session, expression).or(Some("for".to_owned()));
    }
    let is_plain = value.is_word() || matches!(value, Value::Number(_));
    if is_plain && is_arithmetic(session, expression) {
        return None;
    }
    first_maker(session, expression)
}

fn first_maker(session: &Session, expression: &Expr) -> Option<String> {
    let within = |inner: &Expr| first_maker(session, inner);
    match &expression.kind {
        ExprKind::Name(name) | ExprKind::Bare(name) => session.maker_of(name).map(str::to_owned),
        ExprKind::Call(call) => {
            let function = call.function.to_ascii_lowercase();
            if TRANSPARENT.contains(&function.as_str()) && session.get(&call.function).is_none() {
                call.arguments.first().and_then(within)
            } else {
                Some(function)
            }
        }
        ExprKind::List(members) | ExprKind::Set(members) => members.iter().find_map(within),
        ExprKind::Map(pairs) => pairs.iter().find_map(|(_, value)| within(value)),
        ExprKind::Not(question) => within(question),
        ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Symbol(_) => None,
        ExprKind::Comprehension(..) => Some("for".to_owned()),
        ExprKind::Choice(_) => Some("if".to_owned()),
        ExprKind::ForAll(_) => Some("forall".to_owned()),
        ExprKind::Block { .. } | ExprKind::Paste(_) | ExprKind::Function(_) => None,
    }
}

/// Whether it is made of numbers and words alone, as `2^10 - 1` is.
fn is_arithmetic(session: &Session, expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Symbol(_) => true,
        ExprKind::Call(call) => {
            let is_own = session
                .get(&call.function)
                .is_some_and(Value::is::<OwnFunction>);
            !is_own
                && call
                    .arguments
                    .iter()
                    .all(|inner| is_arithmetic(session, inner))
        }
        _ => false,
    }
}
