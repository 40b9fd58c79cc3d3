//! The command line.

mod convert;
mod export;
mod grade;
mod run;
mod setup;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Automata, grammars and Turing machines, in Jupyter and from the shell.
#[derive(Parser)]
#[command(name = "deltahat", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Export(export::Export),
    Grade(grade::Grade),
    Convert(convert::Convert),
    /// Print the reference of every block and function, as Markdown
    Reference,
    #[command(flatten)]
    Setup(setup::Setup),
}

/// A command's exit code, or the message with which it fails.
type Outcome = Result<ExitCode, String>;

pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let work = move || match command {
        Command::Run(run) => run.execute(),
        Command::Export(export) => export.execute(),
        Command::Grade(grade) => grade.execute(),
        Command::Convert(convert) => convert.execute(),
        Command::Reference => run::reference(),
        Command::Setup(setup) => setup.execute(),
    };
    let worker = std::thread::Builder::new()
        .stack_size(deltahat_lang::STACK_BYTES)
        .spawn(work);
    let outcome = match worker {
        Ok(worker) => worker
            .join()
            .unwrap_or_else(|_| Err("internal error".to_owned())),
        Err(error) => Err(format!("cannot start: {error}")),
    };
    outcome.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}
