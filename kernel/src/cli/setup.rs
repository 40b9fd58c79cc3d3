//! Commands that start, install and inspect the kernel.

#[derive(clap::Subcommand)]
pub enum Setup {
    Kernel,
}

impl Setup {
    pub fn execute(self) -> super::Outcome {
        Err("not built yet".to_owned())
    }
}
