//! `deltahat export`.

#[derive(clap::Args)]
pub struct Export {}

impl Export {
    pub fn execute(self) -> super::Outcome {
        Err("not built yet".to_owned())
    }
}
