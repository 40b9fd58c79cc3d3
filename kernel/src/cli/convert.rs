//! `deltahat convert`.

use std::io::Write;
use std::process::ExitCode;

use deltahat_core::Result;
use deltahat_doc::render::Canvas;
use deltahat_lang::{Host, Output, Session, Value};
use deltahat_library::formats;

use crate::native;

/// Convert a machine, grammar or expression from one file format to another
#[derive(clap::Args)]
pub struct Convert {
    /// A .jff, .jflap, .csv, .tsv or .json file, another tool's file such as .tex or .dot, or
    /// a .dh file with one definition
    input: String,
    /// A .jff, .csv, .tsv, .json, .dh, .svg, .png, .dot or .tex file; - prints cell text
    output: String,
    /// How a JFLAP PDA accepts
    #[arg(long, value_parser = ["final_state", "empty_stack"])]
    accept: Option<String>,
    /// Whether to read a doubtful label such as 0,1 as JFLAP does, or as it was probably meant
    #[arg(long, value_parser = ["jflap", "intended"])]
    reading: Option<String>,
    /// More symbols, separated by commas, for the wildcards of a JFLAP Turing machine
    #[arg(long, value_delimiter = ',')]
    alphabet: Vec<String>,
    /// The kind of machine in a table or picture
    #[arg(long, value_parser = formats::tabled_kinds().to_vec())]
    kind: Option<String>,
    /// Which tikzpicture of a LaTeX file, counted from 1
    #[arg(long)]
    picture: Option<usize>,
    /// The symbol that the stack of a drawn PDA starts with
    #[arg(long)]
    stack: Option<String>,
    /// Which sheet of an .xlsx file, by its name or its number from 1
    #[arg(long)]
    sheet: Option<String>,
}

/// Prints warnings, and nothing else.
struct Warnings;

impl Host for Warnings {
    fn output(&mut self, output: Output, _: Canvas) -> Result<()> {
        eprint!("{}", deltahat_doc::to_text(&output.doc));
        Ok(())
    }

    fn wants_documents(&self) -> bool {
        false
    }
}

impl Convert {
    /// Runs `load` and `save`. What the user typed is bound to names, so it never becomes cell
    /// text.
    pub fn execute(self) -> super::Outcome {
        let mut session = native::session("");
        let mut load = "loaded = load(input".to_owned();
        for (option, choice) in [
            ("accept", &self.accept),
            ("reading", &self.reading),
            ("kind", &self.kind),
        ] {
            if let Some(choice) = choice {
                load += &format!(", {option}={choice}");
            }
        }
        if let Some(picture) = self.picture {
            load += &format!(", picture={picture}");
        }
        if let Some(bottom) = &self.stack {
            session.bind("bottom", bottom.as_str().into());
            load += ", stack=bottom";
        }
        if let Some(sheet) = &self.sheet {
            session.bind("chosen", sheet.as_str().into());
            load += ", sheet=chosen";
        }
        if !self.alphabet.is_empty() {
            session.bind(
                "symbols",
                Value::Set(
                    self.alphabet
                        .iter()
                        .map(|symbol| symbol.as_str().into())
                        .collect(),
                ),
            );
            load += ", alphabet=symbols";
        }
        session.bind("input", self.input.as_str().into());
        let run = |session: &mut Session, code: &str| {
            session
                .execute(code, &mut Warnings)
                .map_err(|error| error.summary())
        };
        run(&mut session, &(load + ")"))?;
        let value = session
            .get("loaded")
            .filter(|value| !value.is::<deltahat_doc::Doc>())
            .cloned();
        let value =
            value.ok_or_else(|| format!("{} does not define exactly one value", self.input))?;
        let name = value.default_name();
        if self.output == "-" {
            let text = formats::write(&value, name, "dh", &session.budget())
                .map_err(|error| error.to_string())?;
            std::io::stdout()
                .write_all(text.value.as_bytes())
                .map_err(|error| error.to_string())?;
        } else {
            session.bind(name, value);
            session.bind("output", self.output.as_str().into());
            run(&mut session, &format!("save({name}, output);"))?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
