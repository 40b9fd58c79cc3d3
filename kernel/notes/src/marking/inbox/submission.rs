//! One student's work.

use std::ffi::OsString;
use std::path::Path;

use deltahat_core::Budget;
use deltahat_library::formats::{self, extension};
use serde::{Deserialize, Serialize};

use super::entry::{Content, Entry};
use super::platforms::{Person, Platform};
use crate::disk;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Submission {
    /// Unique, whatever the letter case, and safe as the name of a file.
    pub student: String,
    pub people: Vec<Person>,
    pub platform: Option<Platform>,
    pub files: Vec<Work>,
    /// What could not be opened, each with the reason.
    pub refusals: Vec<String>,
}

/// A file that was handed in.
#[derive(Clone, Serialize, Deserialize)]
pub struct Work {
    /// Its path within the submission, as the student would know it.
    pub name: String,
    stored: OsString,
}

impl Submission {
    /// Adds `entry`, and all that is in it, as `name`.
    pub(super) fn add(&mut self, name: &str, entry: &Entry) {
        match &entry.content {
            Content::File(path) => self.files.push(Work {
                name: name.to_owned(),
                stored: path.into(),
            }),
            Content::Refused(why) => self.refusals.push(format!("{name} is refused: {why}")),
            Content::Folder(children) | Content::Archive(children) => {
                for child in children {
                    self.add(&format!("{name}/{}", child.name), child);
                }
            }
        }
    }

    /// Adds an entry that is the student's own file or folder.
    pub(super) fn add_whole(&mut self, entry: &Entry) {
        let own = entry.children().unwrap_or(std::slice::from_ref(entry));
        for child in own {
            self.add(&child.name, child);
        }
    }

    /// Whether it is one file, whose name is therefore the student's.
    pub fn is_lone_file(&self) -> bool {
        matches!(&self.files[..], [only] if only.name.starts_with(&self.student))
    }

    pub fn names(&self) -> String {
        self.joined(|person| &person.name)
    }

    pub fn ids(&self) -> String {
        self.joined(|person| &person.id)
    }

    fn joined(&self, field: fn(&Person) -> &String) -> String {
        let all = self.people.iter().map(|person| field(person).as_str());
        let known: Vec<&str> = all.filter(|text| !text.is_empty()).collect();
        known.join("; ")
    }
}

impl Work {
    pub fn path(&self) -> &Path {
        Path::new(&self.stored)
    }

    pub fn extension(&self) -> String {
        extension(self.path())
    }

    pub fn is_notebook(&self) -> bool {
        matches!(self.extension().as_str(), "ipynb" | "dh")
    }

    pub fn is_jflap(&self) -> bool {
        matches!(self.extension().as_str(), "jff" | "jflap")
    }

    /// Whether some format has its extension.
    pub fn may_be_readable(&self) -> bool {
        formats::readable_extensions().contains(&self.extension().as_str())
    }

    /// Such extensions as `.txt` and `.csv` are also those of class lists, so the content decides.
    pub fn is_from_other_tool(&self) -> bool {
        self.may_be_readable()
            && disk::read_bytes(self.path(), &Budget::default())
                .is_ok_and(|bytes| formats::is_from_other_tool(&bytes, &self.extension()))
    }
}
