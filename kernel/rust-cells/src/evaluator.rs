//! An evcxr session with the prelude in scope.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use evcxr::{CommandContext, Error, EvalContextOutputs, EvalOutputs};
use serde_json::{Value as Json, json};

use crate::cell::{Cell, Problem, SENTINEL};
use crate::run::{Run, Switch, run};
use crate::workshop::Workshop;
use crate::{emit, toolchain};

const MOST_ERRORS: usize = 10;
const MOST_COMPLETIONS: usize = 500;
const PRELUDE: &str = "use notebook::prelude::*;";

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
        let failure = |error: Error| {
            Problem::new(format!("the Rust evaluator cannot start: {error}"))
                .with_hint("`deltahat doctor` checks the installation")
        };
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
        let Run {
            result,
            panic,
            last_complaint,
            began,
            ended,
            killed,
        } = run(
            &mut self.context,
            &self.outputs,
            &self.switch,
            &self.answers,
            &cell.code,
        );
        let is_adrift = killed || (began && !ended);
        if is_adrift && !matches!(result, Err(Error::SubprocessTerminated(_))) {
            drop(self.context.execute(":restart"));
        }
        if typed.lines().any(|line| line.trim() == ":clear") {
            drop(self.context.execute(&self.setup));
        }
        let lost =
            "the Rust variables are lost; functions, types and the notebook's bindings are kept";
        let is_whole = !cell.has_statements()
            || self
                .context
                .variables_and_types()
                .any(|(name, _)| name == SENTINEL);
        match (result, panic) {
            (Err(Error::CompilationErrors(errors)), _) if !errors.is_empty() => errors
                .iter()
                .take(MOST_ERRORS)
                .map(|error| cell.compile_error(error))
                .collect(),
            (Err(error), _) if is_adrift => {
                vec![Problem::new(format!("the cell crashed: {error}")).with_hint(lost)]
            }
            (Err(error), _) => vec![Problem::new(error.to_string())],
            (Ok(outputs), _) if is_whole => {
                display(outputs);
                Vec::new()
            }
            (Ok(_), Some(panic)) => {
                vec![cell.panic(panic, &self.context.last_source().unwrap_or_default())]
            }
            (Ok(_), None) => {
                vec![Problem::new(last_complaint).with_hint("a `?` passed this error on")]
            }
        }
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
    if let Some(variables) = bundle
        .get("text/plain")
        .filter(|text| text.contains(SENTINEL))
    {
        let listed: Vec<_> = variables
            .lines()
            .filter(|line| !line.contains(SENTINEL))
            .collect();
        bundle = [("text/plain".to_owned(), listed.join("\n"))].into();
    }
    if !bundle.is_empty() {
        emit(&json!({ "display": bundle }));
    }
}
