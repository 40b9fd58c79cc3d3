//! `deltahat grade`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use deltahat_doc::plural;

use deltahat_notes::marking;
use deltahat_notes::marking::{Job, Marker, Rules, Summary};

use crate::native;

/// Mark submissions against the exercises of a master notebook
#[derive(clap::Args)]
pub struct Grade {
    /// The notebook or .dh file that sets the exercises
    master: PathBuf,
    /// Notebooks, .dh files and JFLAP files, or folders or zip files of them
    #[arg(required = true)]
    submissions: Vec<PathBuf>,
    /// The folder for marks.csv, the class report and the feedback pages
    #[arg(short, long, value_name = "DIR", default_value = "marks")]
    output: PathBuf,
    /// How many submissions to mark at once [default: the number of processors]
    #[arg(short, long)]
    jobs: Option<NonZeroUsize>,
    /// Take all the submissions as the work of this one student
    #[arg(long, value_name = "NAME")]
    student: Option<String>,
    /// The name of the assignment in Canvas [default: that of the master]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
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
            return marking::serve(&marker, &self.output).map(|()| ExitCode::SUCCESS);
        }
        let processes = self.jobs.or(std::thread::available_parallelism().ok());
        let job = Job {
            master: &self.master,
            submissions: &self.submissions,
            output: &self.output,
            student: self.student.as_deref(),
            assignment: self.assignment.as_deref(),
            processes: processes.map_or(1, NonZeroUsize::get),
        };
        let mut warnings = Vec::new();
        let summary = marking::mark_class(&marker, &job, &mut warnings);
        for warning in warnings {
            eprintln!("warning: {warning}");
        }
        announce(&summary.map_err(|error| error.to_string())?);
        Ok(ExitCode::SUCCESS)
    }
}

fn announce(summary: &Summary) {
    println!(
        "Marked {}: {}, with a feedback page for each beside it.",
        plural(summary.submissions, "submission"),
        summary.table.display()
    );
    println!("The class report is {}.", summary.report.display());
    for file in &summary.gradebooks {
        println!("To upload: {}", file.display());
    }
    if summary.doubts > 0 {
        println!(
            "A person must give {}: type into {}, and run this again.",
            plural(summary.doubts, "mark"),
            summary.by_hand.display()
        );
    }
}
