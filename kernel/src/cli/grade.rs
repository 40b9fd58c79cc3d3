//! `deltahat grade`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use deltahat_doc::plural;
use deltahat_notes::disk::replace_file;
use deltahat_notes::marking;
use deltahat_notes::marking::{Marker, Rules};

use crate::native;

/// Mark submissions against the exercises of a master notebook
#[derive(clap::Args)]
pub struct Grade {
    /// The notebook or .dh file that sets the exercises
    master: PathBuf,
    /// Notebooks, .dh files and JFLAP files, or folders of them
    #[arg(required = true)]
    submissions: Vec<PathBuf>,
    /// The folder for marks.csv and the feedback pages
    #[arg(short, long, value_name = "DIR", default_value = "marks")]
    output: PathBuf,
    /// How many submissions to mark at once [default: the number of processors]
    #[arg(short, long)]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    rules: Rules,
    #[arg(long, hide = true)]
    worker: bool,
}

impl Grade {
    pub fn execute(self) -> super::Outcome {
        let marker = Marker::new(&self.master, self.rules.clone(), native::world())
            .map_err(|error| error.to_string())?;
        if self.worker {
            return marking::serve(&marker, &self.rules, &self.output).map(|()| ExitCode::SUCCESS);
        }
        let (submissions, skipped) =
            marking::collect(&self.submissions, &[&self.master, &self.output])
                .map_err(|error| error.to_string())?;
        for file in skipped {
            eprintln!(
                "warning: {} is not a notebook, a script or a JFLAP file, and is not marked",
                file.display()
            );
        }
        if submissions.is_empty() {
            return Err("there are no submissions to mark".to_owned());
        }
        let made = std::fs::create_dir_all(&self.output);
        made.map_err(|error| format!("cannot make the folder {}: {error}", self.output.display()))?;
        let jobs = self
            .jobs
            .or(std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get);
        let rows = marking::mark_all(&submissions, &self.rules, jobs)?;
        let csv = self.output.join("marks.csv");
        replace_file(&csv, &marking::table(&marker, &rows)?).map_err(|error| error.to_string())?;
        println!(
            "Marked {}: {}, with a feedback page for each beside it.",
            plural(rows.len(), "submission"),
            csv.display()
        );
        Ok(ExitCode::SUCCESS)
    }
}
