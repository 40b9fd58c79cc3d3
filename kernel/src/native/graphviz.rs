//! Graphviz where it can be abandoned: on a thread, or as the user's own program.

use std::ffi::{OsStr, OsString};
use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::render::LayoutJob;
use deltahat_notes::child;

use super::waiting;

/// The environment variable that names a Graphviz program to use instead of the built-in one.
const SETTING: &str = "DELTAHAT_DOT";

/// The program that the user has named, if any.
pub fn chosen() -> Option<OsString> {
    std::env::var_os(SETTING).filter(|program| !program.is_empty())
}

/// `None` if the built-in engine fails on this graph.
pub fn run(job: LayoutJob, budget: &Budget) -> Result<Option<String>> {
    match chosen() {
        Some(program) => system(&program, &job.dot, job.engine, budget).map(Some),
        None if job.is_brief => Ok(job.run()),
        None => Ok(waiting::for_work(move || job.run(), budget)?.flatten()),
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
    let status = child::wait_for(&mut child, budget, || false)?;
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
