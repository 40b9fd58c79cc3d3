//! Whether a PDA ever has a choice.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::Pda;
use crate::{StateId, Symbol};

/// The pairs of moves that some configuration allows both of, by their positions in [`Pda::moves`],
/// found one at a time. The machine is deterministic if there are none.
pub fn clashes(pda: &Pda) -> impl Iterator<Item = (usize, usize)> {
    // The moves for each state, pop and read; the read `None` stands for any, `Some(None)` for ε.
    type Key<'a> = (StateId, &'a [Symbol], Option<Option<&'a Symbol>>);
    let mut groups: HashMap<Key, Vec<usize>> = HashMap::new();
    for (index, step) in pda.moves().iter().enumerate() {
        groups
            .entry((step.from, &step.pop, None))
            .or_default()
            .push(index);
        groups
            .entry((step.from, &step.pop, Some(step.read.as_ref())))
            .or_default()
            .push(index);
    }
    let pop_lengths: BTreeSet<usize> = pda.moves().iter().map(|step| step.pop.len()).collect();
    pda.moves()
        .iter()
        .enumerate()
        .flat_map(move |(index, step)| {
            let reads = if step.read.is_some() {
                &[Some(step.read.as_ref()), Some(None)][..]
            } else {
                &[None]
            };
            let mut pairs = Vec::new();
            for &len in pop_lengths.range(..=step.pop.len()) {
                for group in reads
                    .iter()
                    .filter_map(|&read| groups.get(&(step.from, &step.pop[..len], read)))
                {
                    // Of two moves that pop the same, the later reports the pair.
                    let rivals = group
                        .iter()
                        .take_while(|&&rival| len < step.pop.len() || rival < index);
                    pairs.extend(rivals.map(|&rival| (rival.min(index), rival.max(index))));
                }
            }
            pairs
        })
}
