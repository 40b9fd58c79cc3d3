//! The user's Rust installation. These functions change the environment, so they run before any
//! thread starts.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use crate::workshop::Workshop;

pub const NO_CARGO: &str =
    "Rust cells are compiled as they run, and there is no Rust compiler on the path";
pub const GET_CARGO: &str = "install Rust from https://rustup.rs";
const NO_SOURCE: &str = "without the source of Rust's standard library, variables need written \
                         types; `rustup component add rust-src` installs it";

fn set(name: &str, value: impl AsRef<OsStr>) {
    // SAFETY: there is one thread.
    unsafe { env::set_var(name, value) };
}

/// A Jupyter started from the desktop has not read the shell's profile.
pub fn add_cargo_to_path() {
    let home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cargo")));
    let path = env::var_os("PATH").unwrap_or_default();
    if let Ok(path) =
        env::join_paths(env::split_paths(&path).chain(home.map(|home| home.join("bin"))))
    {
        set("PATH", path);
    }
    set("RUSTUP_AUTO_INSTALL", "0");
}

pub fn sysroot() -> Option<PathBuf> {
    let output = Command::new("rustc")
        .args(["--print", "sysroot"])
        .output()
        .ok()?;
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).trim_end().into())
}

/// The standard library's source: where the user says, or else where rustup or the distribution put
/// it.
fn library_source() -> Option<PathBuf> {
    let within = |root: PathBuf| root.join("lib/rustlib/src/rust/library");
    let places = match env::var_os("RUST_SRC_PATH") {
        Some(chosen) => [Some(chosen.into()), None],
        None => [sysroot().map(within), Some(within("/usr".into()))],
    };
    places
        .into_iter()
        .flatten()
        .find(|place| place.is_absolute() && place.join("core/src/lib.rs").exists())
}

/// What would stop Rust cells or hamper them, with its remedy.
pub fn problem() -> Option<String> {
    match sysroot() {
        None => Some(format!("{NO_CARGO}; {GET_CARGO}")),
        Some(_) => library_source().is_none().then(|| NO_SOURCE.to_owned()),
    }
}

pub fn prepare(workshop: &Workshop) {
    set("EVCXR_TMPDIR", workshop.build());
    // Given no source, rust-analyzer would run `rustup component add`. An empty library stops it.
    set(
        "RUST_SRC_PATH",
        library_source().unwrap_or_else(|| workshop.empty_library()),
    );
}
