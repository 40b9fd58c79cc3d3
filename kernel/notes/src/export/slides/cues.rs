//! The slide type of each cell, as Jupyter's property inspector sets it.

use std::collections::BTreeMap;
use std::path::Path;

use crate::notebook::Notebook;

#[derive(Clone, Copy, PartialEq)]
pub enum Cue {
    /// A slide or a sub-slide.
    Slide,
    Fragment,
    Skip,
    Notes,
    /// The cell goes on with the slide before it.
    None,
}

/// By the place of a cell, as a part of a book names it.
pub struct Cues(BTreeMap<String, Cue>);

impl Cues {
    pub fn of(path: &Path, notebook: &Notebook) -> Self {
        let mut cues = BTreeMap::new();
        for cell in &notebook.cells {
            let slideshow = cell.metadata.get("slideshow");
            let cue = match slideshow.and_then(|settings| settings["slide_type"].as_str()) {
                Some("slide" | "subslide") => Cue::Slide,
                Some("fragment") => Cue::Fragment,
                Some("skip") => Cue::Skip,
                Some("notes") => Cue::Notes,
                _ => continue,
            };
            cues.insert(format!("{}, {}", path.display(), cell.place), cue);
        }
        Self(cues)
    }

    pub fn at(&self, place: &str) -> Cue {
        self.0.get(place).copied().unwrap_or(Cue::None)
    }

    /// Whether the author has said where slides start. If not, headings do.
    pub fn cut_slides(&self) -> bool {
        self.0.values().any(|cue| *cue == Cue::Slide)
    }
}
