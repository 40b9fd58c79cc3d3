//! Finding the submissions among files, folders and archives.

mod archive;
mod entry;
mod platforms;
mod submission;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use archive::Opener;
use deltahat_core::Result;
use entry::{Content, Entry, unwrapped};
use platforms::{GRADESCOPE_LIST, Label, labels};
pub use platforms::{Person, Platform};
pub use submission::{Submission, Work};

use super::naming::Namer;

/// In bytes, so that a page named after a student fits any file system.
const LONGEST_NAME: usize = 180;

pub struct Inbox<'a> {
    pub submissions: Vec<Submission>,
    /// The files that belong to nobody and are not of a kind that can be marked.
    pub skipped: Vec<String>,
    namer: &'a Namer,
    /// It holds what was unpacked.
    opener: Opener,
    taken: HashSet<String>,
}

impl<'a> Inbox<'a> {
    /// `ignored` are the master and the output folder. No student gets a `reserved` name.
    pub fn new(namer: &'a Namer, ignored: &[&Path], reserved: &[&str]) -> Self {
        Self {
            submissions: Vec::new(),
            skipped: Vec::new(),
            namer,
            opener: Opener::new(ignored),
            taken: reserved.iter().map(|&name| name.to_owned()).collect(),
        }
    }

    /// Takes all of `paths` as the work of one student.
    pub fn take_student(&mut self, name: &str, paths: &[PathBuf]) -> Result<()> {
        let mut submission = named(name);
        for path in paths {
            submission.add_whole(&self.opener.open(path)?);
        }
        self.push(submission);
        Ok(())
    }

    /// A file is one submission. In a folder, so is each file and each folder.
    pub fn take_class(&mut self, paths: &[PathBuf]) -> Result<()> {
        let mut loose = Vec::new();
        for path in paths {
            let entry = self.opener.open(path)?;
            if let Some(people) = platforms::autograded(path) {
                let mut submission = Submission {
                    people,
                    platform: Some(Platform::Gradescope),
                    ..named(&entry.name)
                };
                submission.add_whole(&entry);
                self.push(submission);
                continue;
            }
            match &entry.content {
                Content::Folder(entries) => self.take_entries(entries, &entry.name),
                Content::Archive(entries) if !self.is_one_students(entries) => {
                    self.take_entries(unwrapped(entries), entry.stem());
                }
                _ => match folder_of_namesake(path, paths) {
                    Some(folder) => self.take_own(&folder, &[&entry]),
                    None => loose.push(entry),
                },
            }
        }
        self.take_entries(&loose, "submission");
        Ok(())
    }

    /// Takes the entries of a folder that holds a class.
    fn take_entries(&mut self, entries: &[Entry], folder: &str) {
        let mut labelled = BTreeMap::<String, Vec<(&Entry, Label)>>::new();
        let mut others = Vec::new();
        for (entry, label) in entries.iter().zip(labels(entries)) {
            match label {
                Some(label) => {
                    let own = labelled.entry(label.prefix.clone()).or_default();
                    own.push((entry, label));
                }
                None if entry.name == GRADESCOPE_LIST => {}
                None => others.push(entry),
            }
        }
        for own in labelled.values() {
            self.take_labelled(own);
        }
        let sets = self.sets_of_answers(&others);
        for entry in others {
            let set = sets
                .iter()
                .find(|(_, set)| set.iter().any(|own| own.name == entry.name));
            match (set, entry.children().and_then(download_in)) {
                (Some((owner, set)), _) if set[0].name == entry.name => {
                    self.take_own(if owner.is_empty() { folder } else { owner }, set);
                }
                (Some(_), _) => {}
                (None, Some(download)) => self.take_entries(download, entry.stem()),
                (None, None) if self.may_be_work(entry) => self.take_own(entry.stem(), &[entry]),
                (None, None) => self.skipped.push(entry.name.clone()),
            }
        }
    }

    /// Loose files such as `ada_q1.jff` and `ada_q2.jff`, by what stands before the exercise.
    fn sets_of_answers<'e>(&self, entries: &[&'e Entry]) -> BTreeMap<String, Vec<&'e Entry>> {
        let namer = self.namer.strict();
        let mut sets = BTreeMap::<String, Vec<&Entry>>::new();
        for &entry in entries {
            if matches!(entry.content, Content::File(_))
                && let Some(owner) = namer.owner(&entry.name)
            {
                sets.entry(owner).or_default().push(entry);
            }
        }
        sets.retain(|_, set| set.len() > 1 && set.iter().any(|entry| self.may_be_work(entry)));
        sets
    }

    fn may_be_work(&self, entry: &Entry) -> bool {
        let mut alone = Submission::default();
        alone.add(&entry.name, entry);
        let is_work = |file: &Work| {
            let is_named = self.namer.exercise(&file.name).is_some() && file.may_be_readable();
            file.is_notebook() || file.is_jflap() || is_named || file.is_from_other_tool()
        };
        !matches!(entry.content, Content::File(_)) || alone.files.iter().any(is_work)
    }

    /// Whether an archive is a student's own, and not a class's: all its work belongs to one
    /// name, apart from files and folders that are named after exercises.
    fn is_one_students(&self, entries: &[Entry]) -> bool {
        if download_in(entries).is_some() {
            return false;
        }
        let strict = self.namer.strict();
        let mut owners = BTreeSet::new();
        for entry in unwrapped(entries) {
            let is_machine = matches!(entry.extension().as_str(), "jff" | "jflap");
            match strict.owner(&entry.name) {
                Some(owner) => owners.insert(owner.to_lowercase()),
                // A spare machine is no sign of another student, unless machines need no names.
                None if is_machine && !self.namer.has_default() => false,
                None if self.may_be_work(entry) => owners.insert(entry.stem().to_lowercase()),
                None => false,
            };
        }
        owners.remove("");
        owners.len() <= 1
    }

    fn take_own(&mut self, student: &str, entries: &[&Entry]) {
        let mut submission = named(student);
        for entry in entries {
            submission.add_whole(entry);
        }
        self.push(submission);
    }

    fn take_labelled(&mut self, own: &[(&Entry, Label)]) {
        let (first, label) = &own[0];
        let mut submission = Submission {
            people: label.people.clone(),
            platform: Some(label.platform),
            ..named(if own.len() == 1 {
                first.stem()
            } else {
                &label.prefix
            })
        };
        for (entry, label) in own {
            match &label.original {
                Some(name) => submission.add(name, entry),
                None => submission.add_whole(entry),
            }
        }
        self.push(submission);
    }

    /// Gives it its name if that is free, or else `name (2)`, `name (3)` and so on.
    fn push(&mut self, mut submission: Submission) {
        let name = file_safe(&submission.student);
        submission.student = name.clone();
        let mut copy = 1;
        while !self.taken.insert(submission.student.to_lowercase()) {
            copy += 1;
            submission.student = format!("{name} ({copy})");
        }
        self.submissions.push(submission);
    }
}

fn named(student: &str) -> Submission {
    Submission {
        student: student.to_owned(),
        people: vec![Person {
            name: student.to_owned(),
            id: String::new(),
        }],
        ..Submission::default()
    }
}

/// A name from an archive can hold anything.
pub fn file_safe(name: &str) -> String {
    let mut safe = String::new();
    for character in name.trim_start_matches('.').chars() {
        if safe.len() < LONGEST_NAME {
            let is_unsafe = character.is_control() || matches!(character, '/' | '\\');
            safe.push(if is_unsafe { '_' } else { character });
        }
    }
    if safe.is_empty() { "_".into() } else { safe }
}

/// The entries of a platform's download, if `entries` are one or only wrap one.
fn download_in(mut entries: &[Entry]) -> Option<&[Entry]> {
    loop {
        let found: Vec<Label> = labels(entries).into_iter().flatten().collect();
        let students: BTreeSet<&str> = found.iter().map(|label| label.prefix.as_str()).collect();
        // One name in Canvas's style may be a student's own idea.
        if students.len() > 1 || found.iter().any(|label| label.platform != Platform::Canvas) {
            return Some(entries);
        }
        match entries {
            [only] => entries = only.children()?,
            _ => return None,
        }
    }
}

/// The folder of `path`, if several of `paths` share its name, as `ada/sheet.ipynb` and
/// `bob/sheet.ipynb` do.
fn folder_of_namesake(path: &Path, paths: &[PathBuf]) -> Option<String> {
    let namesakes = paths
        .iter()
        .filter(|other| other.file_name() == path.file_name());
    let folder = path
        .parent()?
        .file_name()
        .filter(|_| namesakes.count() > 1)?;
    Some(deltahat_library::formats::text::composed(&folder.to_string_lossy()).into_owned())
}
