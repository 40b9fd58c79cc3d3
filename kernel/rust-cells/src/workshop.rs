//! The folder in which cells are compiled. It is kept, so the library is compiled only once.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

use crate::cell::Problem;

// The sources travel in the binary, which therefore needs no checkout.
static CORE: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../core");
static NOTEBOOK: Dir = include_dir!("$CARGO_MANIFEST_DIR/notebook");
const MANIFEST: &str = include_str!("../../../Cargo.toml");
const LOCK: &str = include_str!("../Cargo.lock");

pub struct Workshop {
    root: PathBuf,
    /// Notebooks that are open together each take a workshop of their own.
    _lock: File,
}

impl Workshop {
    pub fn open() -> Result<Self, Problem> {
        let cache = cache_folder();
        let refusal = |reason: String| {
            Problem::new(format!("cannot compile in {}: {reason}", cache.display()))
                .with_hint("set XDG_CACHE_HOME to another folder before starting Jupyter")
        };
        let is_plain = cache
            .to_str()
            .is_some_and(|path| !path.contains([' ', '"', '\\']));
        if !cache.is_absolute() || !is_plain {
            return Err(refusal(
                "evcxr needs a full path without spaces or quotes".to_owned(),
            ));
        }
        let failure = |error: io::Error| refusal(error.to_string());
        let workshop = Self::first_free(&cache.join("deltahat/rust-cells")).map_err(failure)?;
        workshop.stock().map_err(failure)?;
        Ok(workshop)
    }

    fn first_free(parent: &Path) -> io::Result<Self> {
        let mut number = 0;
        loop {
            number += 1;
            let root = parent.join(number.to_string());
            fs::create_dir_all(&root)?;
            let lock = File::create(root.join("lock"))?;
            match lock.try_lock() {
                Ok(()) => return Ok(Self { root, _lock: lock }),
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(error)) => return Err(error),
            }
        }
    }

    fn stock(&self) -> io::Result<()> {
        // The core inherits its version and edition from the workspace.
        let mut manifest = "[workspace]".to_owned();
        for section in MANIFEST.split("\n[") {
            if section.starts_with("workspace.") {
                manifest += &format!("\n[{section}");
            }
        }
        update(&self.root.join("source/Cargo.toml"), manifest.as_bytes())?;
        unpack(&CORE, &self.core())?;
        unpack(&NOTEBOOK, &self.notebook())?;
        fs::create_dir_all(self.empty_library().join("core"))?;
        self.remove_old_cells()
    }

    /// evcxr leaves a shared library for each cell that it ran.
    fn remove_old_cells(&self) -> io::Result<()> {
        for platform in entries(&self.build().join("target")) {
            for file in entries(&platform.path().join("debug")) {
                if file.file_name().to_string_lossy().starts_with("libcode_") {
                    fs::remove_file(file.path())?;
                }
            }
        }
        Ok(())
    }

    /// Makes cargo choose the versions that deltahat was built with, which it has already fetched.
    pub fn pin_dependencies(&self) -> io::Result<()> {
        fs::write(self.build().join("Cargo.lock"), LOCK)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn build(&self) -> PathBuf {
        self.root.join("build")
    }

    pub fn core(&self) -> PathBuf {
        self.root.join("source/core")
    }

    pub fn notebook(&self) -> PathBuf {
        self.root.join("source/kernel/rust-cells/notebook")
    }

    pub fn empty_library(&self) -> PathBuf {
        self.root.join("no-library")
    }
}

fn cache_folder() -> PathBuf {
    let chosen = PathBuf::from(std::env::var_os("XDG_CACHE_HOME").unwrap_or_default());
    if chosen.is_absolute() {
        return chosen;
    }
    std::env::home_dir().unwrap_or_default().join(".cache")
}

/// What a folder holds; nothing, if it cannot be read.
fn entries(folder: &Path) -> Vec<fs::DirEntry> {
    match fs::read_dir(folder) {
        Ok(listing) => listing.filter_map(Result::ok).collect(),
        Err(_) => Vec::new(),
    }
}

/// Leaves an unchanged file alone, since cargo would take a new date for a change.
fn update(path: &Path, contents: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, contents)
}

/// Makes `root` hold the files of `folder`, and none that an earlier version left there.
fn unpack(folder: &Dir, root: &Path) -> io::Result<()> {
    for old in entries(&root.join(folder.path())) {
        if !folder.contains(folder.path().join(old.file_name())) {
            fs::remove_file(old.path()).or_else(|_| fs::remove_dir_all(old.path()))?;
        }
    }
    for entry in folder.entries() {
        match entry {
            DirEntry::Dir(inner) => unpack(inner, root)?,
            DirEntry::File(file) => update(&root.join(file.path()), file.contents())?,
        }
    }
    Ok(())
}
