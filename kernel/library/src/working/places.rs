//! States keep their places from one picture of a construction to the next.

use deltahat_core::{Budget, Result};
use deltahat_doc::render::drawing::keep_places;
use deltahat_doc::{Block, Diagram, DiagramKind, Doc, Scene};

/// Diagrams of one stage that have the same description are one machine as it changes.
pub fn keep(doc: &mut Doc, budget: &Budget) -> Result<()> {
    let stages = doc
        .blocks
        .split_mut(|block| matches!(block, Block::Heading(1, _)));
    for stage in stages {
        let mut pictures = machines(stage);
        let same = |one: &&mut Diagram, next: &&mut Diagram| one.description == next.description;
        for series in pictures.chunk_by_mut(same) {
            pin_together(series, budget)?;
        }
    }
    Ok(())
}

/// Two diagrams of one scene that have the same states are a machine before and after.
pub fn keep_in_scenes(scenes: &mut [Scene], budget: &Budget) -> Result<()> {
    for picture in scenes.iter_mut().filter_map(|scene| scene.picture.as_mut()) {
        let mut pictures = machines(&mut picture.blocks);
        if let [before, after] = &pictures[..]
            && super::repeats::has_same_names(before, after)
        {
            pin_together(&mut pictures, budget)?;
        }
    }
    Ok(())
}

fn machines(blocks: &mut [Block]) -> Vec<&mut Diagram> {
    let diagrams = blocks.iter_mut().filter_map(|block| match block {
        Block::Diagram(diagram) if diagram.kind == DiagramKind::Machine => Some(diagram),
        _ => None,
    });
    diagrams.collect()
}

fn pin_together(series: &mut [&mut Diagram], budget: &Budget) -> Result<()> {
    if series.len() > 1 {
        let mut pinned: Vec<Diagram> = series.iter().map(|each| (**each).clone()).collect();
        keep_places(&mut pinned, budget)?;
        for (old, new) in series.iter_mut().zip(pinned) {
            **old = new;
        }
    }
    Ok(())
}
