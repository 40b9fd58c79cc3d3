//! Working that is shown one step at a time.
//!
//! Notebooks store these types, so the order of fields must never change: see
//! [`crate::render::packed`].

use serde_tuple::{Deserialize_tuple, Serialize_tuple};

use super::{Doc, Text};

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Steps {
    pub scenes: Vec<Scene>,
    /// The same working all at once, for paper and wherever scripts do not run.
    pub fallback: Doc,
}

/// One step: a few words beside a picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Scene {
    pub title: Text,
    pub words: Doc,
    /// `None` keeps the picture of the scene before.
    pub picture: Option<Doc>,
    /// For each diagram of the picture in turn. A diagram that has none is shown as it is.
    pub focus: Vec<Focus>,
}

/// What a scene does to a diagram. It is laid out whole, so nothing moves as it grows.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Focus {
    /// These two are indices into the diagram's nodes.
    pub hidden_nodes: Vec<usize>,
    pub lit_nodes: Vec<usize>,
    /// These two are indices into its edges.
    pub hidden_links: Vec<usize>,
    pub lit_links: Vec<usize>,
}

impl Scene {
    pub fn new(title: impl Into<Text>, words: Doc) -> Self {
        Self {
            title: title.into(),
            words,
            ..Self::default()
        }
    }

    pub fn beside(mut self, picture: Doc) -> Self {
        self.picture = Some(picture);
        self
    }

    pub fn with_focus(mut self, focus: impl IntoIterator<Item = Focus>) -> Self {
        self.focus = focus.into_iter().collect();
        self
    }
}
