//! The files by which Jupyter finds the kernel and its extension.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::Value as Json;

/// The wheel installs this same tree under its prefix.
static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../wheel/data/share/jupyter");

pub const KERNEL: &str = "kernels/deltahat";
pub const EXTENSION: &str = "labextensions/jupyterlab-deltahat";

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

pub fn xdg_data_home() -> Option<PathBuf> {
    variable("XDG_DATA_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/share")))
}

/// Jupyter's data directory for this user.
pub fn user_directory() -> Result<PathBuf, String> {
    let usual = if cfg!(target_os = "macos") {
        std::env::home_dir().map(|home| home.join("Library/Jupyter"))
    } else {
        xdg_data_home().map(|data| data.join("jupyter"))
    };
    variable("JUPYTER_DATA_DIR")
        .or(usual)
        .ok_or_else(|| "there is no home directory; set JUPYTER_DATA_DIR".to_owned())
}

/// The prefix of the active Python environment, or else of the Python on the path.
pub fn python_prefix() -> Result<PathBuf, String> {
    let ask = |python| {
        let output = std::process::Command::new(python)
            .args(["-c", "import sys; print(sys.prefix)"])
            .output()
            .ok()?;
        output
            .status
            .success()
            .then(|| String::from_utf8_lossy(&output.stdout).trim_end().into())
    };
    let active = variable("VIRTUAL_ENV").or_else(|| variable("CONDA_PREFIX"));
    let prefix = active.or_else(|| ["python3", "python"].into_iter().find_map(ask));
    prefix.ok_or_else(|| {
        "there is no Python on the path; name the environment with --prefix".to_owned()
    })
}

pub fn prefix_directory(prefix: &Path) -> PathBuf {
    prefix.join("share/jupyter")
}

/// Writes the kernelspec, which starts this very program, and the extension.
pub fn install(directory: &Path) -> Result<(), String> {
    let program =
        std::env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let program = program
        .to_str()
        .ok_or("the path of this program is not UTF-8, which Jupyter needs")?;
    let write = || {
        std::fs::create_dir_all(directory)?;
        // The names of the extension's files change with their contents.
        if directory.join(EXTENSION).exists() {
            std::fs::remove_dir_all(directory.join(EXTENSION))?;
        }
        FILES.extract(directory)?;
        let file = directory.join(KERNEL).join("kernel.json");
        let mut spec: Json = serde_json::from_slice(&std::fs::read(&file)?)?;
        spec["argv"][0] = program.into();
        std::fs::write(file, format!("{spec:#}\n"))
    };
    write().map_err(|error| format!("cannot write to {}: {error}", directory.display()))
}

/// Removes what [`install`] wrote, and says whether there was any.
pub fn uninstall(directory: &Path) -> Result<bool, String> {
    let present: Vec<_> = [KERNEL, EXTENSION]
        .iter()
        .map(|part| directory.join(part))
        .filter(|p| p.exists())
        .collect();
    for path in &present {
        std::fs::remove_dir_all(path)
            .map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
    }
    Ok(!present.is_empty())
}
