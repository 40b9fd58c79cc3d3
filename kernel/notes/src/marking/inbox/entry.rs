//! Files and folders as a tree, whether they are on disk or in an archive.

use std::path::{Path, PathBuf};

use deltahat_library::formats::extension;

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    /// Where its bytes are. Only the extension need be that of the name.
    File(PathBuf),
    Folder(Vec<Entry>),
    Archive(Vec<Entry>),
    /// Why it was not opened.
    Refused(String),
}

/// Folders may stand this deep inside one another.
pub const DEEPEST: usize = 16;

/// What systems and editors leave beside a person's files.
pub fn is_litter(name: &str) -> bool {
    const LITTER: [&str; 4] = ["__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"];
    name.starts_with('.') || name.starts_with("~$") || LITTER.contains(&name)
}

impl Entry {
    pub fn children(&self) -> Option<&[Entry]> {
        match &self.content {
            Content::Folder(children) | Content::Archive(children) => Some(children),
            Content::File(_) | Content::Refused(_) => None,
        }
    }

    pub fn extension(&self) -> String {
        extension(Path::new(&self.name))
    }

    /// Its name without an extension. A folder has none, even with a dot in its name.
    pub fn stem(&self) -> &str {
        match (&self.content, self.name.rsplit_once('.')) {
            (Content::Folder(_), _) | (_, None) => &self.name,
            (_, Some((stem, _))) => stem,
        }
    }
}

/// The entries inside any folders that only wrap them.
pub fn unwrapped(mut entries: &[Entry]) -> &[Entry] {
    while let [only] = entries
        && let Some(children) = only.children()
    {
        entries = children;
    }
    entries
}
