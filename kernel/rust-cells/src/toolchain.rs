//! The user's Rust installation.
//!
//! `add_cargo_to_path` and `prepare` change the environment, so they run before any thread starts.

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

/// The variable that lists where the system looks for shared libraries.
const LIBRARY_PATH: &str = if cfg!(target_os = "macos") {
    "DYLD_LIBRARY_PATH"
} else {
    "LD_LIBRARY_PATH"
};

fn set(name: &str, value: impl AsRef<OsStr>) {
    // SAFETY: there is one thread.
    unsafe { env::set_var(name, value) };
}

/// Adds a folder to the end of a variable such as `PATH`.
fn append(name: &str, folder: PathBuf) {
    let old = env::var_os(name).unwrap_or_default();
    let mut folders = Vec::new();
    // Splitting nothing would give one empty entry, which means the current folder.
    if !old.is_empty() {
        folders.extend(env::split_paths(&old));
    }
    folders.push(folder);
    if let Ok(new) = env::join_paths(folders) {
        set(name, new);
    }
}

/// A Jupyter started from the desktop has not read the shell's profile.
pub fn add_cargo_to_path() {
    if let Some(cargo_home) = env::var_os("CARGO_HOME") {
        append("PATH", PathBuf::from(cargo_home).join("bin"));
    } else if let Some(home) = env::home_dir() {
        append("PATH", home.join(".cargo/bin"));
    }
    set("RUSTUP_AUTO_INSTALL", "0");
}

/// The path that a command prints, if it succeeds.
fn printed_path(command: &mut Command) -> Option<PathBuf> {
    let output = command.output().ok()?;
    if !output.status.success() {
        return None;
    }
    let text = String::from_utf8_lossy(&output.stdout);
    Some(PathBuf::from(text.trim_end()))
}

/// The compiler that evcxr will use: rustup's, even if another comes first on the path.
fn rustc() -> PathBuf {
    let from_rustup = printed_path(Command::new("rustup").args(["which", "rustc"]));
    from_rustup.unwrap_or_else(|| PathBuf::from("rustc"))
}

fn ask_rustc(folder: &str) -> Option<PathBuf> {
    printed_path(Command::new(rustc()).args(["--print", folder]))
}

pub fn sysroot() -> Option<PathBuf> {
    ask_rustc("sysroot")
}

/// The standard library's source: where the user says, or else where rustup or the distribution put
/// it.
fn library_source() -> Option<PathBuf> {
    let is_source = |place: &PathBuf| place.is_absolute() && place.join("core/src/lib.rs").exists();
    if let Some(chosen) = env::var_os("RUST_SRC_PATH") {
        return Some(PathBuf::from(chosen)).filter(is_source);
    }
    [sysroot(), Some(PathBuf::from("/usr"))]
        .into_iter()
        .flatten()
        .map(|root| root.join("lib/rustlib/src/rust/library"))
        .find(is_source)
}

/// What would stop Rust cells or hamper them, with its remedy.
pub fn problem() -> Option<String> {
    if sysroot().is_none() {
        Some(format!("{NO_CARGO}; {GET_CARGO}"))
    } else if library_source().is_none() {
        Some(NO_SOURCE.to_owned())
    } else {
        None
    }
}

pub fn prepare(workshop: &Workshop) {
    set("EVCXR_TMPDIR", workshop.build());
    // rust-analyzer, which infers the types, would take the first one on the path.
    set("RUSTC", rustc());
    // Given no source, rust-analyzer would run `rustup component add`. An empty library stops it.
    let source = library_source().unwrap_or_else(|| workshop.empty_library());
    set("RUST_SRC_PATH", source);
    // A compiled cell seeks libstd by a path relative to `debug/deps`, where it was linked. evcxr
    // loads it from `debug`, and from there that path leads to the wrong folder.
    if let Some(libraries) = ask_rustc("target-libdir") {
        append(LIBRARY_PATH, libraries);
    }
}
