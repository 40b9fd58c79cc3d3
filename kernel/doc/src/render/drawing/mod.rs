//! Diagrams and figures as pictures: measured, laid out, and written as SVG, DOT or
//! TikZ.

mod branches;
mod cost;
mod detour;
mod dot;
mod geometry;
mod graph;
mod labelling;
mod labels;
mod lattice;
mod layers;
mod layout;
mod patterns;
mod place;
mod route;
mod router;
mod search;
mod spacing;
mod steady;
mod svg;
mod tikz;
mod tree;

use deltahat_core::{Budget, Result};
pub use steady::{keep_places, pinned, places};
pub use svg::{PICTURE_STYLE, Svg, Theme, figure as figure_svg};
pub use tikz::figure as figure_tikz;

use crate::render::Canvas;
use crate::{Diagram, DiagramKind, plural};

/// `None` if the diagram is too large to draw.
pub fn diagram_svg(diagram: &Diagram, theme: Theme, canvas: Canvas) -> Result<Option<Svg>> {
    Ok(layout::lay_out(diagram, canvas)?
        .map(|layout| svg::diagram(&layout, &diagram.description, theme)))
}

/// `None` if the diagram is too large to draw.
pub fn diagram_tikz(diagram: &Diagram, canvas: Canvas) -> Result<Option<String>> {
    let layout = layout::lay_out(diagram, canvas)?
        .filter(|layout| layout.bounds.size().length() * layout.scale().max(1.0) < tikz::LARGEST);
    Ok(layout.map(|layout| tikz::diagram(&layout)))
}

/// A diagram in the forms that a notebook stores, from one layout.
pub struct Drawn {
    pub diagram: Diagram,
    pub svg: String,
    pub tikz: Option<String>,
}

/// `None` if the diagram is too large to draw.
pub(super) fn diagram_forms(diagram: &Diagram, canvas: Canvas) -> Result<Option<(Svg, Drawn)>> {
    let Some(layout) = layout::lay_out(diagram, canvas)? else {
        return Ok(None);
    };
    let svg = svg::diagram(&layout, &diagram.description, Theme::Screen);
    let fits_tex = svg.width.hypot(svg.height) < tikz::LARGEST;
    let drawn = Drawn {
        diagram: diagram.clone(),
        svg: svg.markup.clone(),
        tikz: fits_tex.then(|| tikz::diagram(&layout)),
    };
    Ok(Some((svg, drawn)))
}

pub fn diagram_dot(diagram: &Diagram, budget: &Budget) -> Result<String> {
    let wishes = &diagram.arrangement;
    let is_placed = !wishes.positions.is_empty() || wishes.refinements.ring.is_some();
    if is_placed && let Some(layout) = layout::lay_out(diagram, Canvas::bare(budget))? {
        return Ok(dot::editable(&layout.graph, Some(&layout.centres)));
    }
    Ok(dot::editable(&graph::Graph::new(diagram, budget)?, None))
}

/// What stands in place of a diagram that is too large to draw.
pub fn too_large(diagram: &Diagram) -> String {
    let (node, edge) = if diagram.kind == DiagramKind::Machine {
        ("state", "transition")
    } else {
        ("node", "edge")
    };
    format!(
        "Too large to draw: {} and {}.",
        plural(diagram.nodes.len(), node),
        plural(diagram.edges.len(), edge)
    )
}
