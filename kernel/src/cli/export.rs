//! `deltahat export`.

use std::path::PathBuf;
use std::process::ExitCode;

use deltahat_lang::world::ExportOptions;
use deltahat_notes::export::export;

use crate::native;

/// Turn notebooks into a handout: HTML, PDF, LaTeX, Markdown or another notebook
#[derive(clap::Args)]
#[command(
    after_help = "PDF is printed by Chrome, Chromium or Edge. Set DELTAHAT_BROWSER to choose the \
                  program."
)]
pub struct Export {
    /// The .ipynb or .dh files; several make one booklet
    #[arg(required = true)]
    notebooks: Vec<PathBuf>,
    /// The file to write, ending in .html, .pdf, .tex, .md or .ipynb
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Run the cells instead of using their stored outputs
    #[arg(long)]
    execute: bool,
    /// Leave out the solutions of the exercises
    #[arg(long)]
    worksheet: bool,
    /// Show what the cells give without their source
    #[arg(long)]
    hide_source: bool,
    /// Make slides; the output must be .html
    #[arg(long)]
    slides: bool,
    /// The title, in place of the notebook's first heading
    #[arg(long)]
    title: Option<String>,
}

impl Export {
    pub fn execute(self) -> super::Outcome {
        let Self {
            notebooks,
            output,
            execute,
            worksheet,
            hide_source,
            slides,
            title,
        } = self;
        let options = ExportOptions {
            execute,
            worksheet,
            hide_source,
            slides,
            title,
        };
        let warnings = export(&notebooks, &output, &options, &native::session(""))
            .map_err(|error| error.to_string())?;
        for warning in warnings.iter() {
            eprintln!("warning: {warning}");
        }
        Ok(ExitCode::SUCCESS)
    }
}
