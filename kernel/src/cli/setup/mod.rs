//! Commands that start, install and inspect the kernel.

mod course;
mod doctor;

use std::path::PathBuf;
use std::process::ExitCode;

use deltahat_jupyter as jupyter;
use deltahat_jupyter::kernelspec;

use super::Outcome;
use crate::native;

#[derive(clap::Subcommand)]
pub enum Setup {
    /// Register the kernel and its highlighting with Jupyter
    Install(Place),
    /// Remove what `install` wrote
    Uninstall(Place),
    /// Say what is installed, and how to mend what is not
    Doctor,
    /// Write the course notebooks in a folder, keeping any that are there
    New {
        /// The folder, which is made if need be
        #[arg(value_name = "DIR")]
        directory: PathBuf,
    },
    /// Serve a notebook; Jupyter runs this command
    Kernel {
        /// The file in which Jupyter names the ports and the key
        connection_file: PathBuf,
        /// Some front ends append their own arguments.
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        ignored: Vec<std::ffi::OsString>,
    },
}

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Place {
    /// For this user, in JUPYTER_DATA_DIR if that is set (the default)
    #[arg(long)]
    user: bool,
    /// In the active Python environment
    #[arg(long)]
    sys_prefix: bool,
    /// In DIR/share/jupyter; /usr/local serves every user
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

impl Place {
    fn directory(&self) -> Result<PathBuf, String> {
        match &self.prefix {
            Some(prefix) => Ok(kernelspec::prefix_directory(prefix)),
            None if self.sys_prefix => {
                Ok(kernelspec::prefix_directory(&kernelspec::python_prefix()?))
            }
            None => kernelspec::user_directory(),
        }
    }
}

impl Setup {
    pub fn execute(self) -> Outcome {
        match self {
            Self::Install(place) => {
                let directory = place.directory()?;
                kernelspec::install(&directory)?;
                println!(
                    "Installed the kernel in {}",
                    directory.join(kernelspec::KERNEL).display()
                );
            }
            Self::Uninstall(place) => {
                let directory = place.directory()?;
                let done = if kernelspec::uninstall(&directory)? {
                    "Removed the kernel from"
                } else {
                    "There is no kernel in"
                };
                println!("{done} {}", directory.display());
            }
            Self::Doctor => return Ok(doctor::examine()),
            Self::New { directory } => course::write(&directory)?,
            Self::Kernel {
                connection_file, ..
            } => jupyter::serve(&connection_file, native::session(""))?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
