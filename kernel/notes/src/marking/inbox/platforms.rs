//! How Moodle, Canvas and Gradescope say whose work a file is.

use std::collections::BTreeMap;
use std::path::Path;

use deltahat_core::Budget;
use deltahat_library::formats::yaml::{self, Content as Yaml, Node, Places};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::entry::{Content, Entry};
use crate::disk;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Platform {
    Moodle,
    Canvas,
    Gradescope,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Person {
    pub name: String,
    pub id: String,
}

/// What the name of an entry says.
pub struct Label {
    pub platform: Platform,
    /// More than one for a group's work.
    pub people: Vec<Person>,
    /// The start of the name, which all of one student's entries share.
    pub prefix: String,
    /// The name that the student gave the file, if the entry is one.
    pub original: Option<String>,
}

/// The label of each of `entries`, which stand in one folder.
pub fn labels(entries: &[Entry]) -> Vec<Option<Label>> {
    let exported = gradescope_export(entries);
    let is_canvas = is_canvas_download(entries);
    let label = |entry: &Entry| {
        if let Some(people) = exported.get(&entry.name) {
            return Some(Label {
                platform: Platform::Gradescope,
                people: people.clone(),
                prefix: entry.name.clone(),
                original: None,
            });
        }
        moodle(&entry.name).or_else(|| canvas(&entry.name).filter(|_| is_canvas))
    };
    entries.iter().map(label).collect()
}

fn is_id(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `NAME_ID_assignsubmission_file`, a folder; or the same with `_FILE` after it.
fn moodle(name: &str) -> Option<Label> {
    let (prefix, rest) = name.split_once("_assignsubmission_")?;
    let numbered = prefix.rsplit_once('_').filter(|(_, id)| is_id(id));
    let (name, id) = numbered.unwrap_or((prefix, ""));
    let original = rest.split_once('_').map(|(_, file)| file.to_owned());
    Some(Label {
        platform: Platform::Moodle,
        people: vec![Person {
            name: name.to_owned(),
            id: id.to_owned(),
        }],
        prefix: prefix.to_owned(),
        original: original.filter(|file| !file.is_empty()),
    })
}

/// `NAME_USER_ATTACHMENT_FILE` or `NAME_USER_text.html`, perhaps with `LATE_` before the user's
/// number. Under anonymous marking, `anon_CODE` stands for the name and the number.
fn canvas(name: &str) -> Option<Label> {
    let fields: Vec<&str> = name.split('_').collect();
    let user = (1..fields.len()).find(|&at| is_id(fields[at]) || fields[at - 1] == "anon")?;
    let original = match &fields[user + 1..] {
        [page @ ("text.html" | "link.html")] => (*page).to_owned(),
        [attachment, rest @ ..] if is_id(attachment) && !rest.is_empty() => rest.join("_"),
        _ => return None,
    };
    let mut words = fields[..user].to_vec();
    words.retain(|word| !word.eq_ignore_ascii_case("late"));
    let name = words.join("_");
    let prefix = format!("{name}_{}", fields[user]);
    let person = match name.as_str() {
        "anon" => Person {
            name: prefix.clone(),
            id: String::new(),
        },
        _ => Person {
            name: name.clone(),
            id: fields[user].to_owned(),
        },
    };
    (name == name.to_lowercase()).then_some(Label {
        platform: Platform::Canvas,
        people: vec![person],
        prefix,
        original: Some(without_resubmission_number(&original)),
    })
}

/// Canvas turns a second `q1.jff` into `q1-1.jff`. A name such as `q-1.jff` has no other number, so
/// its number is the student's.
fn without_resubmission_number(file: &str) -> String {
    if let Some((stem, extension)) = file.rsplit_once('.')
        && let Some((own, number)) = stem.rsplit_once('-')
        && is_id(number)
        && own.contains(|c: char| c.is_ascii_digit())
    {
        return format!("{own} ({number}).{extension}");
    }
    file.to_owned()
}

/// A date in a name can look like Canvas's numbers, so most of the folder must fit, and no two
/// people may share a number.
fn is_canvas_download(entries: &[Entry]) -> bool {
    let found: Vec<Label> = entries
        .iter()
        .filter_map(|entry| canvas(&entry.name))
        .collect();
    let mut owners = BTreeMap::new();
    let is_consistent = found.iter().flat_map(|label| &label.people).all(|person| {
        person.id.is_empty() || *owners.entry(&person.id).or_insert(&person.name) == &person.name
    });
    is_consistent && 2 * found.len() > entries.len()
}

pub const GRADESCOPE_LIST: &str = "submission_metadata.yml";

/// Who handed in each folder of an export.
fn gradescope_export(entries: &[Entry]) -> BTreeMap<String, Vec<Person>> {
    let list = entries.iter().find(|entry| entry.name == GRADESCOPE_LIST);
    let Some(Content::File(path)) = list.map(|entry| &entry.content) else {
        return BTreeMap::new();
    };
    let budget = Budget::default();
    let read = disk::read_text(path, &budget)
        .and_then(|text| yaml::parse(&text.value, &Places::of(&text.value), &budget));
    let Ok(root) = read else {
        return BTreeMap::new();
    };
    let mut folders = BTreeMap::new();
    for (folder, details) in root.entries().unwrap_or_default() {
        let submitters = details.get(":submitters").map(|node| &node.content);
        if let (Some(folder), Some(Yaml::List(submitters))) = (folder.text(), submitters) {
            let people = submitters.iter().map(|node| submitter(node));
            folders.insert(folder.to_owned(), people.collect());
        }
    }
    folders
}

fn submitter(node: &Node) -> Person {
    let field = |key: &str| node.get(key).and_then(Node::text).unwrap_or_default();
    Person {
        name: field(":name").to_owned(),
        id: field(":sid").to_owned(),
    }
}

/// Whose work `folder` is, if it is the one that Gradescope gives its autograder.
pub fn autograded(folder: &Path) -> Option<Vec<Person>> {
    let folder = folder.canonicalize().ok()?;
    folder.file_name().filter(|name| *name == "submission")?;
    let details = folder.with_file_name("submission_metadata.json");
    let text = disk::read_text(&details, &Budget::default()).ok()?;
    let details: Json = serde_json::from_str(&text.value).ok()?;
    let person = |user: &Json| Person {
        name: user["name"].as_str().unwrap_or_default().to_owned(),
        id: user["sid"].as_str().unwrap_or_default().to_owned(),
    };
    Some(details["users"].as_array()?.iter().map(person).collect())
}
