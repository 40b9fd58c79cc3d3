//! `deltahat convert`.

#[derive(clap::Args)]
pub struct Convert {}

impl Convert {
    pub fn execute(self) -> super::Outcome {
        Err("not built yet".to_owned())
    }
}
