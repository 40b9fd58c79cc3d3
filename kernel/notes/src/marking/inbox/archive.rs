//! Opening folders and zip archives.
//!
//! A file out of an archive is stored under a number, so no name in an archive ever decides where
//! something is written.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};
use deltahat_library::formats::extension;
use deltahat_library::formats::text::composed;
use tempfile::TempDir;
use zip::ZipArchive;

use super::entry::{Content, DEEPEST, Entry, is_litter};

/// What an archive may unpack to, with the archives inside it.
#[derive(Clone, Copy)]
struct Allowance {
    bytes: u64,
    files: usize,
    /// How many archives may yet stand inside one another.
    archives: usize,
}

const MEGABYTE: u64 = 1_000_000;
/// For an archive that the lecturer names, which may hold a class.
const FOR_CLASS: Allowance = Allowance {
    bytes: 4_000 * MEGABYTE,
    files: 200_000,
    archives: 4,
};
const FOR_STUDENT: Allowance = Allowance {
    bytes: 200 * MEGABYTE,
    files: 5_000,
    archives: 3,
};

impl Allowance {
    fn within(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.min(other.bytes),
            files: self.files.min(other.files),
            archives: self.archives.min(other.archives),
        }
    }
}

/// What it unpacks lasts until it is dropped.
pub struct Opener {
    /// The master and the output folder.
    ignored: Vec<PathBuf>,
    store: Option<TempDir>,
    /// Each file in the store, with its size.
    stored: Vec<(PathBuf, u64)>,
    stored_bytes: u64,
}

impl Opener {
    pub fn new(ignored: &[&Path]) -> Self {
        let ignored = ignored.iter().filter_map(|path| path.canonicalize().ok());
        Self {
            ignored: ignored.collect(),
            store: None,
            stored: Vec::new(),
            stored_bytes: 0,
        }
    }

    /// What the command line names.
    pub fn open(&mut self, path: &Path) -> Result<Entry> {
        if !path.exists() {
            let message = format!("there is no file or folder {}", path.display());
            return Err(Error::new(message));
        }
        let entry = self.on_disk(path, 0);
        match &entry.content {
            Content::Refused(why) => Err(Error::new(format!("{}: {why}", path.display()))),
            _ => Ok(entry),
        }
    }

    fn on_disk(&mut self, path: &Path, depth: usize) -> Entry {
        let content = if path.is_dir() {
            self.folder(path, depth)
        } else if extension(path) == "zip" {
            self.archive(path, if depth == 0 { FOR_CLASS } else { FOR_STUDENT })
        } else {
            Ok(Content::File(path.to_owned()))
        };
        // `.` and `..` have no name of their own.
        let full = path.canonicalize().unwrap_or_default();
        let name = path.file_name().or(full.file_name()).unwrap_or_default();
        Entry {
            name: composed(&name.to_string_lossy()).into_owned(),
            content: content.unwrap_or_else(Content::Refused),
        }
    }

    /// Links are not followed: a student's folder could link to the master.
    fn folder(&mut self, path: &Path, depth: usize) -> Result<Content, String> {
        if depth > DEEPEST {
            return Err(format!("it is more than {DEEPEST} folders deep"));
        }
        let listing = path.read_dir().map_err(unreadable)?;
        let mut paths = Vec::new();
        for found in listing.flatten() {
            let is_plain = found
                .file_type()
                .is_ok_and(|kind| kind.is_file() || kind.is_dir());
            let full = found.path().canonicalize().unwrap_or_default();
            if is_plain
                && !is_litter(&found.file_name().to_string_lossy())
                && !self.ignored.contains(&full)
            {
                paths.push(found.path());
            }
        }
        paths.sort();
        let entries = paths.iter().map(|path| self.on_disk(path, depth + 1));
        Ok(Content::Folder(entries.collect()))
    }

    /// A refused archive leaves nothing in the store, so it costs the others nothing.
    fn archive(&mut self, path: &Path, allowance: Allowance) -> Result<Content, String> {
        let before = self.stored.len();
        let unpacked = self.unpack(path, allowance);
        if unpacked.is_err() {
            for (file, size) in self.stored.drain(before..) {
                self.stored_bytes -= size;
                // The store goes at the end in any case.
                let _ = std::fs::remove_file(file);
            }
        }
        unpacked
    }

    fn unpack(&mut self, path: &Path, allowance: Allowance) -> Result<Content, String> {
        if allowance.archives == 0 {
            return Err("it is too deep inside other archives".to_owned());
        }
        let file = File::open(path).map_err(unreadable)?;
        let mut zip = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let members = members(&mut zip, allowance)?;
        let start_bytes = self.stored_bytes;
        let start_files = self.stored.len();
        let mut files = Vec::new();
        for member in members {
            let content = match member.refusal {
                Some(why) => Err(why.to_owned()),
                None => self.extract(&mut zip, &member).map(Content::File),
            };
            files.push((member.path, content.unwrap_or_else(Content::Refused)));
        }
        for (path, content) in &mut files {
            let is_zip = path.last().is_some_and(|name| kind_of(name) == "zip");
            if is_zip && let Content::File(stored) = content.clone() {
                let left = Allowance {
                    bytes: allowance.bytes - (self.stored_bytes - start_bytes),
                    files: allowance.files - (self.stored.len() - start_files),
                    archives: allowance.archives - 1,
                };
                let inner = self.archive(&stored, left.within(FOR_STUDENT));
                *content = inner.unwrap_or_else(Content::Refused);
            }
        }
        Ok(Content::Archive(tree(files)))
    }

    fn extract(&mut self, zip: &mut Zip, member: &Member) -> Result<PathBuf, String> {
        let store = match self.store.take() {
            Some(store) => store,
            None => tempfile::tempdir().map_err(no_room)?,
        };
        let kind = member.path.last().map(|name| kind_of(name));
        let name = format!("{}.{}", self.stored.len(), kind.unwrap_or_default());
        let path = self.store.insert(store).path().join(name);
        self.stored.push((path.clone(), member.size));
        self.stored_bytes += member.size;

        let packed = zip.by_index(member.index).map_err(damaged)?;
        let mut file = File::create(&path).map_err(no_room)?;
        // The size that an archive states may be false.
        let copied = io::copy(&mut packed.take(member.size + 1), &mut file).map_err(unreadable)?;
        if copied > member.size {
            return Err("it is larger than its archive says".to_owned());
        }
        Ok(path)
    }
}

type Zip = ZipArchive<BufReader<File>>;

struct Member {
    index: usize,
    path: Vec<String>,
    size: u64,
    refusal: Option<&'static str>,
}

/// The files of an archive, unless together they pass the allowance.
fn members(zip: &mut Zip, allowance: Allowance) -> Result<Vec<Member>, String> {
    if zip.len() > allowance.files {
        return Err(format!("it holds more than {} files", allowance.files));
    }
    let mut members = Vec::new();
    let mut bytes = 0_u64;
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(damaged)?;
        // macOS writes UTF-8 without saying so, and Windows may write `\`.
        let name = match std::str::from_utf8(file.name_raw()) {
            Ok(name) => composed(name).replace('\\', "/"),
            Err(_) => file.name().map_err(damaged)?.replace('\\', "/"),
        };
        let steps = name.split('/').filter(|step| !["", "."].contains(step));
        let mut path: Vec<String> = steps.map(str::to_owned).collect();
        let leaves = name.starts_with('/') || path.iter().any(|step| step == "..");
        let is_litter = !leaves && path.iter().any(|step| is_litter(step));
        if name.ends_with('/') || path.is_empty() || is_litter {
            continue;
        }
        let refusal = if leaves {
            path = vec![name];
            Some("its name leads out of its archive")
        } else if path.len() > DEEPEST {
            path.truncate(DEEPEST);
            Some("its folders are too deep")
        } else if file.is_symlink() {
            Some("it is a link")
        } else if file.encrypted() {
            Some("it needs a password")
        } else {
            bytes = bytes.saturating_add(file.size());
            None
        };
        members.push(Member {
            index,
            path,
            size: file.size(),
            refusal,
        });
    }
    if bytes > allowance.bytes {
        let most = allowance.bytes / MEGABYTE;
        return Err(format!("it unpacks to more than {most} MB"));
    }
    Ok(members)
}

/// The extension of a name, if it is fit for the name of a stored file.
fn kind_of(name: &str) -> String {
    let mut kind = extension(Path::new(name));
    if kind.len() > 10 || !kind.chars().all(|c| c.is_ascii_alphanumeric()) {
        kind.clear();
    }
    kind
}

/// The folders that these paths imply, sorted by name. No path is empty.
fn tree(files: Vec<(Vec<String>, Content)>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut folders = BTreeMap::<String, Vec<_>>::new();
    for (mut path, content) in files {
        let name = path.remove(0);
        if path.is_empty() {
            entries.push(Entry { name, content });
        } else {
            folders.entry(name).or_default().push((path, content));
        }
    }
    for (name, files) in folders {
        let content = Content::Folder(tree(files));
        entries.push(Entry { name, content });
    }
    entries.sort_by(|one, other| one.name.cmp(&other.name));
    entries
}

fn unreadable(error: io::Error) -> String {
    format!("it cannot be read ({error})")
}

fn no_room(error: io::Error) -> String {
    format!("it cannot be unpacked in the temporary folder ({error})")
}

fn damaged(error: zip::result::ZipError) -> String {
    format!("it cannot be unpacked ({error})")
}
