//! Cell text in files: libraries of definitions, and the source inside other formats.

use deltahat_core::{Budget, Error, ErrorKind, Parsed, Result};
use deltahat_lang::{Diagnostic, Session, Silent, Value};

/// Runs `code` in a new `session`, whose bindings are then its definitions. The value is that of
/// the only definition, or with none, of the last expression.
pub fn run_library(code: &str, session: &mut Session) -> Result<Parsed<Option<Value>>> {
    run(code, session, |line| format!("line {line}: "))
}

/// The one value that `code` defines or gives. It can reach no file. `place` words a line number.
pub fn evaluate(
    code: &str,
    session: &Session,
    place: impl Fn(usize) -> String,
) -> Result<Parsed<Value>> {
    let Parsed { value, warnings } = run(code, &mut session.sealed(), place)?;
    Ok(Parsed {
        value: value.ok_or_else(|| Error::new("the text does not define exactly one value"))?,
        warnings,
    })
}

fn run(
    code: &str,
    session: &mut Session,
    place: impl Fn(usize) -> String,
) -> Result<Parsed<Option<Value>>> {
    let mut host = Silent::default();
    session.execute(code, &mut host).map_err(
        |Diagnostic {
             kind,
             message,
             hint,
             line,
             ..
         }| {
            let mut error = Error::new(if kind == ErrorKind::Interrupted {
                message
            } else {
                place(line) + &message
            });
            error.kind = kind;
            error.hint = hint;
            error
        },
    )?;
    let mut values = session.bindings().map(|(_, value)| value.clone());
    let value = match (values.next(), values.next()) {
        (None, _) => host.last,
        (only, None) => only,
        _ => None,
    };
    Ok(Parsed {
        value,
        warnings: host.warnings,
    })
}

pub fn write(value: &Value, name: &str, budget: &Budget) -> Result<String> {
    let none = || {
        Error::new(format!("this {} has no cell text", value.kind())).with_hint("save it as .json")
    };
    Ok(value.source(name, budget)?.ok_or_else(none)? + "\n")
}
