//! Working to click through. The markup has it in full; the script puts scenes in its place.

use std::collections::BTreeSet;

use deltahat_core::Result;
use serde_json::json;

use super::{Writer, fragment, in_single_quotes, inline};
use crate::{Diagram, Focus, Steps};

/// Built from `kernel/lab/src/lecture/steps.ts`.
pub const SCRIPT: &str = include_str!("steps.js");
const LIGHT: &str = "#e8710a";

impl Writer<'_> {
    pub(super) fn steps(&mut self, steps: &Steps) -> Result<()> {
        self.has_steps = true;
        let mut pictures = vec![String::new()];
        let mut diagrams = Vec::new();
        let mut scenes = Vec::new();
        for scene in &steps.scenes {
            if let Some(picture) = &scene.picture {
                pictures.push(fragment(picture, self.canvas)?);
                diagrams = picture.diagrams();
            }
            let focused = diagrams.iter().zip(&scene.focus);
            let rules: Vec<String> = focused
                .map(|(diagram, focus)| rules(diagram, focus))
                .collect();
            scenes.push(json!({
                "title": inline(&scene.title),
                "words": fragment(&scene.words, self.canvas)?,
                "picture": pictures.len() - 1,
                "rules": rules,
            }));
        }
        let data = json!({ "pictures": pictures, "scenes": scenes });
        self.put(&format!(
            "<div class='dh-steps' data-scenes='{}'><div class='dh-still'>\n",
            in_single_quotes(&data.to_string())
        ))?;
        self.blocks(&steps.fallback)?;
        self.put("</div></div>")
    }
}

/// The selectors of these links: each one's own label, and its line.
pub(super) fn link_selectors(diagram: &Diagram, links: &[usize]) -> Vec<String> {
    let selector = |&index: &usize| {
        let link = diagram.edges.get(index)?;
        Some(format!("#e{}-{}>path,#l{index}", link.from, link.to))
    };
    links.iter().filter_map(selector).collect()
}

/// A style sheet for the diagram's SVG.
fn rules(diagram: &Diagram, focus: &Focus) -> String {
    let mut hidden: Vec<String> = focus
        .hidden_nodes
        .iter()
        .map(|node| format!("#n{node},#s{node}"))
        .collect();
    // Links with the same ends share a line, which stays while any of them is shown.
    let hidden_links: BTreeSet<usize> = focus.hidden_links.iter().copied().collect();
    let links = diagram.edges.iter().enumerate();
    let drawn: BTreeSet<(usize, usize)> = links
        .clone()
        .filter(|(index, _)| !hidden_links.contains(index))
        .map(|(_, link)| (link.from, link.to))
        .collect();
    for (index, link) in links.filter(|(index, _)| hidden_links.contains(index)) {
        hidden.push(if drawn.contains(&(link.from, link.to)) {
            format!("#l{index}")
        } else {
            format!("#e{}-{}", link.from, link.to)
        });
    }
    hidden.dedup();
    let nodes: Vec<String> = focus.lit_nodes.iter().map(|n| format!("#n{n}")).collect();
    let discs: Vec<String> = nodes
        .iter()
        .map(|node| format!("{node}>:not(text):first-child"))
        .collect();
    let lit = [nodes, link_selectors(diagram, &focus.lit_links)].concat();
    let rules = [
        (hidden, "visibility:hidden".to_owned()),
        (lit, format!("color:{LIGHT};stroke-width:2.4")),
        (discs, format!("fill:{LIGHT};fill-opacity:.16")),
    ];
    rules
        .iter()
        .filter(|(selectors, _)| !selectors.is_empty())
        .map(|(selectors, style)| format!("{}{{{style}}}", selectors.join(",")))
        .collect()
}
