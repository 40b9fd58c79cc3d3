//! Whether a PDA ever has a choice.

use hashbrown::HashMap;

use super::Pda;
use crate::{StateId, Symbol};

/// Pairs of moves that some configuration allows both of, by their positions in [`Pda::moves`].
/// Each move that clashes with an earlier or more general one comes once. The machine is
/// deterministic if there are none.
pub fn clashes(pda: &Pda) -> impl Iterator<Item = (usize, usize)> {
    // The first move for each state, pop and read; the read `None` stands for any, `Some(None)` for ε.
    type Key<'a> = (StateId, &'a [Symbol], Option<Option<&'a Symbol>>);
    let mut first: HashMap<Key, usize> = HashMap::new();
    for (index, step) in pda.moves().iter().enumerate() {
        first.entry((step.from, &step.pop, None)).or_insert(index);
        first.entry((step.from, &step.pop, Some(step.read.as_ref()))).or_insert(index);
    }
    pda.moves().iter().enumerate().filter_map(move |(index, step)| {
        let reads = if step.read.is_some() { [Some(step.read.as_ref()), Some(None)] } else { [None, None] };
        (0..=step.pop.len()).find_map(|len| {
            let mut rivals = reads.iter().filter_map(|&read| first.get(&(step.from, &step.pop[..len], read)));
            let &rival = rivals.find(|&&rival| len < step.pop.len() || rival < index)?;
            Some((rival.min(index), rival.max(index)))
        })
    })
}
