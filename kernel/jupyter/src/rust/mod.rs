//! Cells that start with `%%rust`, which a companion process evaluates.

mod bridge;
mod companion;

use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use companion::Companion;
pub use companion::{HOW_TO_INSTALL, find};
use deltahat_core::{Budget, Error, Limit, Result, Span};
use deltahat_lang::assist::{Completion, Completions};
use deltahat_lang::scan::{RUST_MAGIC, rust_magic};
use deltahat_lang::{Diagnostic, Session};
use serde_json::{Value as Json, json};

use super::cell::Cell;

/// Completion holds up the cells behind it, so it is given up after this long.
const COMPLETION_PATIENCE: Duration = Duration::from_secs(10);
/// Enough for a slow machine to compile the library.
const TRIAL_PATIENCE: Duration = Duration::from_secs(15 * 60);

/// The cell with spaces for its `%%rust`, so that every offset stays the same.
fn rust_part(code: &str) -> String {
    code.replacen(RUST_MAGIC, &" ".repeat(RUST_MAGIC.len()), 1)
}

fn span(pair: &Json) -> Option<Span> {
    Some(pair[0].as_u64()? as usize..pair[1].as_u64()? as usize)
}

#[derive(Default)]
pub struct RustCells {
    /// Started by the first Rust cell.
    companion: Option<Companion>,
}

impl RustCells {
    pub fn execute(
        &mut self,
        code: &str,
        session: &mut Session,
        cell: &mut Cell,
    ) -> Result<(), Vec<Diagnostic>> {
        let errors = self
            .evaluate(code, session, cell)
            .unwrap_or_else(|error| vec![error]);
        let placed =
            |error: Error| Diagnostic::new(error.at(rust_magic(code).unwrap_or_default()), code);
        if errors.is_empty() {
            Ok(())
        } else {
            Err(errors.into_iter().map(placed).collect())
        }
    }

    fn evaluate(
        &mut self,
        code: &str,
        session: &mut Session,
        cell: &mut Cell,
    ) -> Result<Vec<Error>> {
        let budget = session.budget();
        budget.check(Limit::CellSize, code.len())?;
        let mut companion = self.idle_companion(&budget, cell)?;
        companion.request(&json!({ "run": rust_part(code) }));
        let mut running = false;
        let mut printed = 0;
        loop {
            // The `seconds` limit is on the cell's own work, not the compiler's.
            if !running {
                budget.restart_clock();
            }
            if let Err(error) = budget.check(Limit::Output, printed) {
                companion.send(&json!({ "interrupt": true }));
                self.companion = Some(companion);
                let lost = "the Rust variables are lost; functions, types and the notebook's \
                            bindings are kept";
                return Err(if running && error.hint.is_none() {
                    error.with_hint(lost)
                } else {
                    error
                });
            }
            let message = match companion.poll() {
                Ok(message) => message,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => {
                    let error = Error::new("the Rust evaluator stopped");
                    return Err(error.with_hint(
                        "the next Rust cell starts a new one; the notebook's bindings are kept",
                    ));
                }
            };
            if let Some(problems) = message["done"].as_array() {
                self.companion = (message["fatal"] != true).then_some(companion);
                return Ok(problems.iter().map(error).collect());
            } else if let Some(activity) = message.get("activity") {
                running = activity.is_null();
                cell.outputs.describe(Some(
                    activity.as_str().unwrap_or("running the cell").to_owned(),
                ));
            } else if let Some(call) = message["call"].as_array() {
                let call: Vec<&str> = call.iter().filter_map(Json::as_str).collect();
                let answer = match bridge::serve(&call, session, cell) {
                    Ok(texts) => [vec!["ok".to_owned()], texts].concat(),
                    Err(error) => vec!["error".to_owned(), error.to_string()],
                };
                companion.send(&json!({ "answer": answer }));
            } else if let Some(data) = message.get("display") {
                printed += data.to_string().len();
                if printed <= budget.limit(Limit::Output) {
                    cell.show_value(data.clone());
                }
            } else if let Some(text) = message["text"].as_str() {
                printed += text.len();
                if printed <= budget.limit(Limit::Output) {
                    cell.outputs
                        .send("stream", json!({ "name": message["stream"], "text": text }));
                }
            }
        }
    }

    /// An interrupt returns at once, so the companion may still be compiling the last cell. A
    /// second interrupt while waiting for that ends it.
    fn idle_companion(&mut self, budget: &Budget, cell: &Cell) -> Result<Companion> {
        let Some(mut companion) = self.companion.take() else {
            return Companion::start();
        };
        cell.outputs.describe(Some(
            "waiting for the compiler to finish an interrupted cell".to_owned(),
        ));
        while companion.busy {
            let reset = "the Rust evaluator starts afresh at the next Rust cell; the notebook's \
                         bindings are kept";
            budget.tick().map_err(|error| error.with_hint(reset))?;
            match companion.poll() {
                Err(RecvTimeoutError::Disconnected) => return Companion::start(),
                Ok(message) if message["fatal"] == true => return Companion::start(),
                _ => {}
            }
        }
        Ok(companion)
    }

    /// Offers nothing until a Rust cell has run.
    pub fn complete(&mut self, code: &str, cursor: usize) -> Completions {
        let reply = self
            .ask(&json!({ "complete": rust_part(code), "cursor": cursor }))
            .unwrap_or_default();
        let item = |fields: &Json| {
            let [text, kind, detail] =
                [0, 1, 2].map(|index| fields[index].as_str().unwrap_or_default().to_owned());
            Completion { text, kind, detail }
        };
        let items = reply["items"]
            .as_array()
            .into_iter()
            .flatten()
            .map(item)
            .collect();
        Completions {
            span: span(&reply["span"]).unwrap_or(cursor..cursor),
            items,
        }
    }

    fn ask(&mut self, request: &Json) -> Option<Json> {
        let companion = self.companion.as_mut()?;
        let deadline = Instant::now() + COMPLETION_PATIENCE;
        let await_done = |companion: &mut Companion| {
            let mut last = Json::Null;
            while companion.busy {
                match companion.poll() {
                    Ok(message) => last = message,
                    Err(RecvTimeoutError::Timeout) if Instant::now() < deadline => {}
                    Err(_) => return None,
                }
            }
            Some(last)
        };
        await_done(companion)?;
        companion.request(request);
        await_done(companion)
    }
}

/// Runs a small cell that uses the library, just as a notebook's first Rust cell would run.
pub fn try_a_cell() -> Result<()> {
    let mut companion = Companion::start()?;
    companion.request(&json!({ "run": r#"Word::of_chars("abc").len()"# }));
    let deadline = Instant::now() + TRIAL_PATIENCE;
    let mut shown = Json::Null;
    while Instant::now() < deadline {
        let message = match companion.poll() {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::new("the Rust evaluator stopped"));
            }
        };
        if let Some(data) = message.get("display") {
            shown = data["text/plain"].clone();
        } else if let Some(problems) = message["done"].as_array() {
            return match problems.first() {
                Some(problem) => Err(error(problem)),
                None if shown == "3" => Ok(()),
                None => Err(Error::new(format!("it gave {shown} instead of 3"))),
            };
        }
    }
    let hint = "check that cargo can download crates, and that no other cargo is stuck";
    Err(Error::new("it did not finish in a quarter of an hour").with_hint(hint))
}

fn error(problem: &Json) -> Error {
    let mut error = Error::new(problem["message"].as_str().unwrap_or_default());
    error.hint = problem["hint"].as_str().map(str::to_owned);
    error.span = span(&problem["span"]);
    error
}
