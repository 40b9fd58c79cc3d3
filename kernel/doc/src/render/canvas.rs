//! What drawing needs from the host.

use std::panic::catch_unwind;

use deltahat_core::{Budget, Error, Result};

/// The two steps of drawing that cannot watch a budget. A host that has threads does them where it
/// can abandon them; the methods given here do what can be done without any.
pub trait DrawingTools {
    /// Lays out a graph, and gives Graphviz's `plain` format; `None` if the engine fails on it.
    fn graphviz(&self, job: LayoutJob, _budget: &Budget) -> Result<Option<String>> {
        Ok(job.run())
    }

    /// Whether the user has chosen a Graphviz, which is then to place every diagram.
    fn has_chosen_graphviz(&self) -> bool {
        false
    }

    /// An SVG picture as a PNG on a white background.
    fn png(&self, _svg: &[u8], _budget: &Budget) -> Result<Vec<u8>> {
        Err(Error::new("a PNG cannot be made here").with_hint("use SVG"))
    }
}

/// A graph for Graphviz to lay out.
pub struct LayoutJob {
    pub dot: String,
    /// Such as `dot` or `neato`.
    pub engine: &'static str,
    /// It ends too soon to be worth a thread.
    pub is_brief: bool,
}

impl LayoutJob {
    /// Runs the built-in Graphviz here and now; `None` if that fails on this graph.
    pub fn run(self) -> Option<String> {
        let lay_out = || graphviz_pure::render_dot(&self.dot, self.engine, "plain");
        let done = catch_unwind(lay_out).ok()?.ok()?;
        Some(done.into_output())
    }
}

/// What a document is drawn with, and what that may spend.
#[derive(Clone, Copy)]
pub struct Canvas<'a> {
    pub tools: &'a dyn DrawingTools,
    pub budget: &'a Budget,
}

impl<'a> Canvas<'a> {
    /// A canvas that needs nothing from the host, and so cannot abandon a layout.
    pub fn bare(budget: &'a Budget) -> Self {
        struct BuiltIn;
        impl DrawingTools for BuiltIn {}
        Self {
            tools: &BuiltIn,
            budget,
        }
    }
}
