//! What a Rust cell asks of the notebook: `get`, `set` and `cell`.

use deltahat_core::{Alphabet, Error, Result};
use deltahat_lang::{Host, Session, Silent, Value};

/// Between the symbols of a word.
const SYMBOL_END: &str = "\u{1f}";

pub fn serve(call: &[&str], session: &mut Session, host: &mut dyn Host) -> Result<Vec<String>> {
    match *call {
        ["cell", statements] => execute(session, statements, host).map(|()| Vec::new()),
        ["set", name, source] => {
            if name.is_empty()
                || !name
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_'′".contains(c))
            {
                return Err(Error::new(format!("`{name}` is not a name"))
                    .with_hint("use letters, digits and _"));
            }
            execute(session, &format!("{name} = {source}"), host).map(|()| Vec::new())
        }
        ["get", expression, kind, shape] => {
            let value = evaluate(session.clone(), expression)?;
            let not_a_list = || {
                Error::new(format!(
                    "expected a list or set, but this is a {}",
                    value.kind()
                ))
            };
            let members = if shape == "many" {
                value.members().ok_or_else(not_a_list)?
            } else {
                std::slice::from_ref(&value)
            };
            members
                .iter()
                .map(|member| text_for_rust(member, kind, session))
                .collect()
        }
        _ => Err(
            Error::new("deltahat and deltahat-rust are of different versions")
                .with_hint(super::HOW_TO_INSTALL),
        ),
    }
}

fn execute(session: &mut Session, code: &str, host: &mut dyn Host) -> Result<()> {
    session
        .execute(code, host)
        .map_err(|diagnostic| Error::new(diagnostic.summary()))
}

fn evaluate(mut session: Session, expression: &str) -> Result<Value> {
    let mut host = Silent::default();
    execute(&mut session, expression, &mut host)?;
    host.last.ok_or_else(|| {
        Error::new("this has no value").with_hint("give a name or an expression, as in get(\"M\")")
    })
}

/// A number's digits, a word's symbols, or a machine's keyword and the body that its `parse` reads.
fn text_for_rust(value: &Value, kind: &str, session: &Session) -> Result<String> {
    let mismatch = || Error::new(format!("expected a {kind}, but this is a {}", value.kind()));
    let wanted = session.library().block(kind);
    let is_of_kind = wanted.is_some_and(|wanted| value.kind().counts_as(wanted));
    match (kind, value) {
        ("number", Value::Number(number)) => Ok(number.to_string()),
        ("number", _) => Err(mismatch()),
        ("text", _) => value.text().ok_or_else(mismatch),
        ("word", _) => Ok(value
            .word(&Alphabet::default())?
            .iter()
            .flat_map(|s| [s.as_str(), SYMBOL_END])
            .collect()),
        ("verdict", _) => {
            let judgement = value.judgement().ok_or_else(mismatch)?;
            let unproved = || {
                Error::new(format!(
                    "this verdict is not a proof: {}",
                    judgement.headline().1.plain()
                ))
            };
            Ok(judgement.verdict.proved().ok_or_else(unproved)?.to_string())
        }
        _ if is_of_kind => {
            let source = value.source("M", &session.budget())?.ok_or_else(mismatch)?;
            let start = source.find(['{', '/']).ok_or_else(mismatch)? + 1;
            let body = source
                .trim_end()
                .strip_suffix(['}', '/'])
                .and_then(|open| open.get(start..));
            Ok(format!("{} {}", value.kind(), body.ok_or_else(mismatch)?))
        }
        _ => {
            let mut scratch = session.clone();
            scratch.bind("X", value.clone());
            let converted = evaluate(scratch, &format!("to_{kind}(X)"))?;
            if Some(converted.kind()) == wanted {
                text_for_rust(&converted, kind, session)
            } else {
                Err(mismatch())
            }
        }
    }
}
