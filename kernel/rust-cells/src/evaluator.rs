//! An evcxr session with the prelude in scope.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use evcxr::{CommandContext, Error, EvalContextOutputs, EvalOutputs};
use serde_json::{Value as Json, json};

use crate::cell::{Cell, Problem, SENTINEL};
use crate::run::{Switch, run};
use crate::workshop::Workshop;
use crate::{emit, toolchain};

const MOST_ERRORS: usize = 10;
const MOST_COMPLETIONS: usize = 500;
const PRELUDE: &str = "use notebook::prelude::*;";
const VARIABLES_LOST: &str =
    "the Rust variables are lost; functions, types and the notebook's bindings are kept";

pub struct Evaluator {
    context: CommandContext,
    outputs: EvalContextOutputs,
    switch: Arc<Switch>,
    answers: Receiver<Json>,
    /// The commands that bring the library and the prelude into scope.
    setup: String,
}

fn announce(activity: &str) {
    emit(&json!({ "activity": activity }));
}

/// Why the evaluator cannot start, with the likeliest remedy.
fn failure_to_start(error: &Error, workshop: &Workshop) -> Problem {
    let cause = error.to_string();
    let afresh = format!("delete {} to compile afresh", workshop.root().display());
    let hint = if cause.contains("dlopen") {
        format!("compiled code cannot be loaded; repair Rust with `rustup update`, and {afresh}")
    } else if cause.contains("linker `") || cause.contains("linking with") {
        "Rust needs a working C linker: install gcc, or on macOS run `xcode-select --install`"
            .to_owned()
    } else {
        format!("check that cargo works and can download crates, or {afresh}")
    };
    Problem::new(format!("the Rust evaluator cannot start: {cause}")).with_hint(hint)
}

impl Evaluator {
    pub fn start(
        workshop: &Workshop,
        switch: Arc<Switch>,
        answers: Receiver<Json>,
    ) -> Result<Self, Problem> {
        announce("starting the Rust evaluator");
        if toolchain::sysroot().is_none() {
            return Err(Problem::new(toolchain::NO_CARGO).with_hint(toolchain::GET_CARGO));
        }
        let failure = |error: Error| failure_to_start(&error, workshop);
        let (mut context, outputs) = CommandContext::new().map_err(failure)?;
        announce("loading deltahat_core; the first time, compiling it takes a minute or two");
        workshop
            .pin_dependencies()
            .map_err(|error| failure(error.into()))?;
        // Optimising the library takes minutes, which most notebooks would never win back.
        let setup = format!(
            ":opt 0\n\
             :dep deltahat-core = {{ path = \"{}\" }}\n\
             :dep notebook = {{ path = \"{}\" }}\n\
             {PRELUDE}",
            workshop.core().display(),
            workshop.notebook().display(),
        );
        context.execute(&setup).map_err(failure)?;
        if let Some(problem) = toolchain::problem() {
            emit(&json!({ "stream": "stderr", "text": format!("note: {problem}\n") }));
        }
        Ok(Self {
            context,
            outputs,
            switch,
            answers,
            setup,
        })
    }

    /// Runs a cell, and gives its errors.
    pub fn run(&mut self, typed: &str) -> Vec<Problem> {
        if self.switch.is_interrupted() {
            return Vec::new();
        }
        announce("compiling the cell");
        let cell = Cell::new(typed);
        let outcome = run(
            &mut self.context,
            &self.outputs,
            &self.switch,
            &self.answers,
            &cell.code,
        );
        let has_crashed = outcome.killed || (outcome.began && !outcome.ended);
        let evcxr_has_restarted = matches!(outcome.result, Err(Error::SubprocessTerminated(_)));
        if has_crashed && !evcxr_has_restarted {
            drop(self.context.execute(":restart"));
        }
        if typed.lines().any(|line| line.trim() == ":clear") {
            drop(self.context.execute(&self.setup));
        }
        match outcome.result {
            Err(Error::CompilationErrors(errors)) if !errors.is_empty() => errors
                .iter()
                .take(MOST_ERRORS)
                .map(|error| cell.compile_error(error))
                .collect(),
            Err(error) if has_crashed => {
                vec![Problem::new(format!("the cell crashed: {error}")).with_hint(VARIABLES_LOST)]
            }
            Err(error) => vec![Problem::new(error.to_string())],
            Ok(outputs) if self.reached_the_end(&cell) => {
                display(outputs);
                Vec::new()
            }
            Ok(_) => match outcome.panic {
                Some(panic) => {
                    let compiled = self.context.last_source().unwrap_or_default();
                    vec![cell.panic(panic, &compiled)]
                }
                None => {
                    let problem = Problem::new(outcome.last_complaint);
                    vec![problem.with_hint("a `?` passed this error on")]
                }
            },
        }
    }

    fn reached_the_end(&self, cell: &Cell) -> bool {
        let mut variables = self.context.variables_and_types();
        !cell.has_statements() || variables.any(|(name, _)| name == SENTINEL)
    }

    pub fn complete(&mut self, code: &str, cursor: usize) -> Json {
        let Ok(found) = self.context.completions(code, cursor) else {
            return json!({ "done": [] });
        };
        let typed = code.get(found.start_offset..cursor).unwrap_or_default();
        let offered = found.completions.iter().filter(|item| {
            item.code.starts_with(typed)
                && item.code != SENTINEL
                && !item.code.to_lowercase().starts_with("evcxr")
        });
        // The map sorts them and drops repeats.
        let by_text: BTreeMap<_, _> = offered
            .map(|item| (&item.code, [&item.code, item.kind, &item.label]))
            .collect();
        let items: Vec<_> = by_text.into_values().take(MOST_COMPLETIONS).collect();
        json!({ "done": [], "span": [found.start_offset, found.end_offset], "items": items })
    }
}

/// What evcxr's commands, and types with their own `evcxr_display`, produced.
fn display(outputs: EvalOutputs) {
    let mut bundle: BTreeMap<_, _> = outputs.content_by_mime_type.into_iter().collect();
    // `:vars` would list the sentinel among the user's variables.
    if let Some(variables) = bundle.get("text/plain")
        && variables.contains(SENTINEL)
    {
        let listed: Vec<_> = variables
            .lines()
            .filter(|line| !line.contains(SENTINEL))
            .collect();
        bundle = BTreeMap::from([("text/plain".to_owned(), listed.join("\n"))]);
    }
    if !bundle.is_empty() {
        emit(&json!({ "display": bundle }));
    }
}
