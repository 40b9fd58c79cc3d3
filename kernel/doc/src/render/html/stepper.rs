//! A run to click through. The markup is the static trace; the script adds the controls to it.

use deltahat_core::Result;
use serde_json::{Value as Json, json};

use super::steps::link_selectors;
use super::{COLUMN, Writer, in_single_quotes, inline};
use crate::{Diagram, Frame, Stepper, Strip};

pub const SCRIPT: &str = include_str!("stepper.js");

/// The script without indentation or comments, since every stepper in a notebook stores a copy.
pub fn compact_script() -> String {
    SCRIPT
        .lines()
        .map(str::trim)
        .filter(|line| !line.starts_with("//"))
        .collect()
}

fn frame(frame: &Frame, diagram: Option<&Diagram>) -> Json {
    let nodes = frame.nodes.iter().map(|node| format!("#n{node}"));
    let mut lit: Vec<String> = nodes
        .chain(
            frame
                .edges
                .iter()
                .map(|(from, to)| format!("#e{from}-{to}")),
        )
        .collect();
    if let Some(diagram) = diagram {
        lit.extend(link_selectors(diagram, &frame.links));
    }
    let strip = |strip: &Strip| {
        let is_simple = strip.cells.iter().all(|cell| cell.chars().count() == 1);
        let cells = if is_simple {
            json!(strip.cells.concat())
        } else {
            json!(strip.cells)
        };
        json!([
            strip.label,
            cells,
            strip.heads,
            strip.consumed,
            u8::from(strip.upright)
        ])
    };
    json!([
        inline(&frame.caption),
        lit.join(","),
        frame.strips.iter().map(strip).collect::<Json>()
    ])
}

impl Writer<'_> {
    pub(super) fn stepper(&mut self, stepper: &Stepper) -> Result<()> {
        self.has_stepper |= !stepper.frames.is_empty();
        self.put(
            "<div class='dh-stepper' \
             style='display:flex;flex-wrap:wrap;align-items:flex-start;column-gap:2.2em'",
        )?;
        if !stepper.frames.is_empty() {
            for (index, each) in stepper.frames.iter().enumerate() {
                let data = frame(each, stepper.diagram.as_ref()).to_string();
                self.put(&format!(
                    "{}{}",
                    if index == 0 { " data-frames='[" } else { "," },
                    in_single_quotes(&data)
                ))?;
            }
            self.put("]'")?;
        }
        self.put(&format!(">{COLUMN}"))?;
        if let Some(diagram) = &stepper.diagram {
            self.diagram(diagram)?;
        }
        self.put(&format!("</div>{COLUMN}"))?;
        self.in_run = !stepper.frames.is_empty();
        self.blocks(&stepper.fallback)?;
        self.in_run = false;
        if !stepper.outcome.is_empty() {
            self.put("</div><div class='dh-outcome' style='width:100%'>")?;
            self.blocks(&stepper.outcome)?;
        }
        self.put("</div></div>")
    }
}
