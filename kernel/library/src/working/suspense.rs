//! A run whose outcome is held back, so that a class can predict it.

use deltahat_doc::{Block, Doc, Stepper, Tone};

use super::is_result_heading;

/// If the statement ends with a run, takes that out of `doc`, with all that tells how it ends.
pub fn take_run(doc: &mut Doc) -> Option<Stepper> {
    let at = doc
        .blocks
        .iter()
        .rposition(|block| run_in(block).is_some())?;
    let starts_stage = |block: &Block| matches!(block, Block::Heading(1, _));
    let mut later = doc.blocks[at..].iter();
    if later.any(|block| starts_stage(block) && !is_result_heading(block)) {
        return None;
    }
    let mut run = run_in(&doc.blocks[at])?.clone();
    doc.blocks.remove(at);
    let stage = doc.blocks[..at].iter().rposition(starts_stage).unwrap_or(0);
    let tells = |block: &Block| is_result_heading(block) || is_verdict(block);
    let told = doc.blocks[stage..at].iter().position(tells);
    run.outcome.blocks = doc.blocks.split_off(told.map_or(at, |told| stage + told));
    run.outcome.blocks.retain(|block| !is_result_heading(block));
    run.outcome.blocks.sort_by_key(|block| !is_verdict(block));
    // The colour of the whole path would show where it leads.
    if let Some(diagram) = &mut run.diagram {
        let nodes = diagram.nodes.iter_mut().map(|node| &mut node.tone);
        let links = diagram.edges.iter_mut().map(|link| &mut link.tone);
        for tone in nodes.chain(links).filter(|tone| **tone == Tone::Accent) {
            *tone = Tone::Normal;
        }
    }
    Some(run)
}

/// A long run is kept in a fold.
fn run_in(block: &Block) -> Option<&Stepper> {
    match block {
        Block::Stepper(run) => Some(run),
        Block::Fold(_, body) => body.blocks.first().and_then(run_in),
        _ => None,
    }
}

fn is_verdict(block: &Block) -> bool {
    matches!(
        block,
        Block::Callout(Tone::Good | Tone::Bad | Tone::Warning, _)
    )
}
