//! Running a notebook's cells and storing their outputs as the kernel would send them.

use deltahat_core::{Error, Result};
use deltahat_doc::render::{Canvas, packed};
use deltahat_lang::{Host, Output, Session, error_output, live};
use deltahat_library::exercises::Exercise;
use serde_json::{Value as Json, json};

use super::{expressions, sheet};
use crate::notebook::{CellKind, Notebook};

struct Recording {
    outputs: Vec<Json>,
    /// The name of what each output shows.
    names: Vec<Option<String>>,
    count: u64,
    for_jupyter: bool,
}

impl Host for Recording {
    fn output(&mut self, output: Output, canvas: Canvas) -> Result<()> {
        let mut data: Json = if self.for_jupyter {
            output.bundle(canvas)?.into()
        } else {
            json!({ packed::mime_type(&output.doc): packed::pack(&output.doc, canvas.budget)? })
        };
        if let Some(controls) = output.controls {
            data[live::MIME_TYPE] = controls;
        }
        self.names.push(output.name);
        self.outputs.push(match output.value {
            Some(_) => {
                json!({
                    "output_type": "execute_result",
                    "execution_count": self.count,
                    "data": data,
                    "metadata": {},
                })
            }
            None => json!({ "output_type": "display_data", "data": data, "metadata": {} }),
        });
        Ok(())
    }
}

impl Recording {
    /// Notes beside each exercise the room that it asks for, which its display does not tell.
    fn note_answer_spaces(&mut self, session: &Session) {
        for (output, name) in self.outputs.iter_mut().zip(&self.names) {
            let value = name.as_deref().and_then(|name| session.get(name));
            if let Some(exercise) = value.and_then(|value| value.get::<Exercise>()) {
                output["metadata"][sheet::SPACES] = sheet::spaces_asked(&exercise);
            }
        }
    }
}

/// Gives the warnings. Unless `for_jupyter`, each output has only the form that the other exports
/// read. Rust cells keep their stored outputs, and so do cells that lack a name which a Rust cell
/// may have bound.
pub fn execute(
    notebook: &mut Notebook,
    file: &str,
    mut session: Session,
    for_jupyter: bool,
) -> Result<Vec<String>> {
    if let Some(kernel) = notebook.foreign_kernel() {
        return Err(Error::new(format!(
            "{file} is a notebook for the `{kernel}` kernel, so deltahat cannot run it"
        ))
        .with_hint("export it without executing, to use its stored outputs"));
    }
    notebook.claim();
    let cells = notebook
        .cells
        .iter_mut()
        .filter(|cell| cell.kind != CellKind::Raw && !cell.has_tag("skip-execution"));
    let mut count = 0;
    let mut after_rust = false;
    let mut warnings = Vec::new();
    for cell in cells {
        if cell.kind == CellKind::Markdown {
            expressions::evaluate(cell, &session, for_jupyter)?;
            continue;
        }
        if cell.source.trim().is_empty() {
            cell.outputs = Vec::new();
            cell.execution_count = None;
            continue;
        }
        count += 1;
        let was_run = cell.execution_count.replace(count).is_some();
        for output in &mut cell.outputs {
            if let Some(old) = output.get_mut("execution_count") {
                *old = count.into();
            }
        }
        if cell.is_rust() {
            after_rust = true;
            continue;
        }
        let mut recording = Recording {
            outputs: Vec::new(),
            names: Vec::new(),
            count,
            for_jupyter,
        };
        if let Err(diagnostic) = session.execute(&cell.source, &mut recording) {
            session.budget().tick()?;
            if after_rust && diagnostic.message.contains("is not defined") {
                let reason = format!(
                    "{file}, {}: {}, perhaps because Rust cells run only in Jupyter",
                    cell.place, diagnostic.message
                );
                if !was_run {
                    return Err(
                        Error::new(reason).with_hint("run the notebook there and save it first")
                    );
                }
                warnings.push(format!("{reason}; the cell keeps its stored outputs"));
                continue;
            }
            if !cell.has_tag("raises-exception") {
                let report = diagnostic.render(None, false);
                return Err(Error::new(format!(
                    "{file}, {}: {}",
                    cell.place,
                    report.trim_start_matches("error: ")
                )));
            }
            let mut error = json!({});
            for (key, value) in error_output(&[diagnostic]) {
                error[key] = value;
            }
            error["output_type"] = "error".into();
            recording.outputs.push(error);
        }
        if !for_jupyter {
            recording.note_answer_spaces(&session);
        }
        cell.outputs = recording.outputs;
    }
    Ok(warnings)
}
