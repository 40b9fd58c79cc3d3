//! `deltahat run` and `deltahat reference`.

use std::io::{BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use deltahat_core::{Budget, Error, Limit, Result};
use deltahat_doc::render::Canvas;
use deltahat_lang::{Host, Output, help};
use deltahat_library::{LIBRARY, formats};
use deltahat_notes::disk;
use serde_json::json;

use super::Outcome;
use crate::native;

/// Run a file of cell text and print what it shows
#[derive(clap::Args)]
pub struct Run {
    /// A .dh file, or - for standard input
    file: PathBuf,
    /// Print one JSON object for each expression statement
    #[arg(long)]
    json: bool,
}

struct Terminal {
    json: bool,
    printed: bool,
}

fn print(text: &str) -> Result<()> {
    writeln!(std::io::stdout(), "{text}")
        .map_err(|error| Error::new(format!("cannot write the output: {error}")))
}

impl Host for Terminal {
    fn output(&mut self, output: Output, canvas: Canvas) -> Result<()> {
        let budget = canvas.budget;
        let shown = deltahat_doc::to_text(&output.doc);
        let text = if self.json {
            eprint!("{shown}");
            let Some(value) = output.value else {
                return Ok(());
            };
            let name = output.name.as_deref().unwrap_or(value.default_name());
            json!({ "line": output.line, "value": value.json(name, budget)? }).to_string()
        } else {
            format!(
                "{}{}",
                if self.printed { "\n" } else { "" },
                shown.trim_end()
            )
        };
        self.printed = true;
        budget.check(Limit::Output, text.len())?;
        print(&text)
    }

    fn input(&mut self, prompt: &str) -> Option<String> {
        eprint!("{prompt}");
        std::io::stdin().lock().lines().next()?.ok()
    }

    fn wants_documents(&self) -> bool {
        !self.json
    }
}

impl Run {
    pub fn execute(self) -> Outcome {
        let other_command = match formats::extension(&self.file).as_str() {
            "ipynb" => Some("`deltahat export --execute` runs a notebook"),
            // A .txt file may well hold cell text.
            "txt" => None,
            other if formats::readable_extensions().contains(&other) => {
                Some("`deltahat convert FILE -` prints it as cell text")
            }
            _ => None,
        };
        let mut session = native::session(self.file.parent().unwrap_or(Path::new("")));
        let from_stdin = self.file == Path::new("-");
        let budget = session.budget();
        let read = match other_command {
            Some(hint) => Err(Error::new(format!(
                "{} is not a file of cell text",
                self.file.display()
            ))
            .with_hint(hint)),
            None if from_stdin => disk::read_stream(std::io::stdin(), &budget),
            None => disk::read_text(&self.file, &budget),
        };
        let code = match read {
            Ok(code) => code,
            Err(error) if self.json => return fail_as_json(1, &error.to_string()),
            Err(error) => return Err(error.to_string()),
        };
        for warning in &code.warnings {
            eprintln!("{}", warning.message);
        }
        let mut terminal = Terminal {
            json: self.json,
            printed: false,
        };
        match session.execute(&code.value, &mut terminal) {
            Ok(()) => Ok(ExitCode::SUCCESS),
            Err(diagnostic) if self.json => fail_as_json(diagnostic.line, &diagnostic.summary()),
            Err(diagnostic) => {
                let file = (!from_stdin).then(|| self.file.to_string_lossy());
                eprintln!(
                    "{}",
                    diagnostic.render(file.as_deref(), std::io::stderr().is_terminal())
                );
                Ok(ExitCode::FAILURE)
            }
        }
    }
}

fn fail_as_json(line: usize, message: &str) -> Outcome {
    print(&json!({ "line": line, "error": message }).to_string()).map_err(|error| error.message)?;
    Ok(ExitCode::FAILURE)
}

pub fn reference() -> Outcome {
    let head = "# Reference\n\n\
                Every block and function. `deltahat reference` prints this page, and `help(name)` \
                one entry.";
    let entries = deltahat_doc::render::markdown::to_markdown(
        &help::reference(&LIBRARY),
        2,
        None,
        Canvas::bare(&Budget::default()),
    );
    entries
        .and_then(|entries| print(&format!("{head}\n\n{}", entries.trim_end())))
        .map_err(|error| error.message)?;
    Ok(ExitCode::SUCCESS)
}
