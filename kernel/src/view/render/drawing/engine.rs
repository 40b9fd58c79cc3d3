//! The one door to Graphviz: DOT in, its `plain` format out.

use std::ffi::OsStr;
use std::io::{Read, Seek, Write};
use std::panic::catch_unwind;
use std::process::{Command, Stdio};

use deltahat_core::{Budget, Error, Result};

use crate::view::render::waiting;

/// The environment variable that names a Graphviz program to use instead of the built-in one.
const SETTING: &str = "DELTAHAT_DOT";

/// `None` if the built-in engine fails on this graph. Brief work is not worth a thread that can be
/// abandoned.
pub fn run_graphviz(
    dot: String,
    engine: &'static str,
    is_brief: bool,
    budget: &Budget,
) -> Result<Option<String>> {
    match std::env::var_os(SETTING).filter(|program| !program.is_empty()) {
        Some(program) => system(&program, &dot, engine, budget).map(Some),
        None => {
            let lay_out = move || {
                graphviz_pure::render_dot(&dot, engine, "plain")
                    .ok()
                    .map(|done| done.into_output())
            };
            Ok(if is_brief {
                catch_unwind(lay_out).ok()
            } else {
                waiting::for_work(lay_out, budget)?
            }
            .flatten())
        }
    }
}

fn system(program: &OsStr, dot: &str, engine: &str, budget: &Budget) -> Result<String> {
    let failure = |cause: &dyn std::fmt::Display| {
        Error::new(format!(
            "cannot lay out the diagram with {}: {cause}",
            program.display()
        ))
        .with_hint(format!(
            "set {SETTING} to Graphviz's `dot`, or unset it to use the built-in layout"
        ))
    };
    let start = || {
        let mut input = tempfile::tempfile()?;
        let output = tempfile::tempfile()?;
        input.write_all(dot.as_bytes())?;
        input.rewind()?;
        let mut command = Command::new(program);
        command
            .args([&format!("-K{engine}"), "-Tplain"])
            .stdin(input)
            .stdout(output.try_clone()?);
        std::io::Result::Ok((command.stderr(Stdio::null()).spawn()?, output))
    };
    let (mut child, mut output) = start().map_err(|error| failure(&error))?;
    let status = waiting::for_child(&mut child, budget, || false)?;
    if let Some(status) = status.filter(|status| !status.success()) {
        return Err(failure(&status));
    }
    let mut plain = String::new();
    output
        .rewind()
        .and_then(|()| output.read_to_string(&mut plain))
        .map_err(|error| failure(&error))?;
    Ok(plain)
}
