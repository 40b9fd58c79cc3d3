//! `deltahat grade`.

#[derive(clap::Args)]
pub struct Grade {}

impl Grade {
    pub fn execute(self) -> super::Outcome {
        Err("not built yet".to_owned())
    }
}
