//! Names that differ only in how a subscript is written, such as `qa`, `q_a` and `qₐ`.

use std::collections::{HashMap, HashSet};

use super::vocabulary::tokens;

const LOWERED: &str = "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
const LEVEL: &str = "aehijklmnoprstuvx";

pub(super) fn has_subscript(text: &str) -> bool {
    let mut pairs = text.chars().zip(text.chars().skip(1));
    pairs.any(|(base, next)| base.is_alphabetic() && (next == '_' || is_lowered(next)))
}

fn is_lowered(character: char) -> bool {
    !character.is_ascii() && LOWERED.contains(character)
}

/// The name with its subscript on the line.
pub(super) fn levelled(name: &str) -> String {
    let level = |character: char| {
        let mut pairs = LOWERED.chars().zip(LEVEL.chars());
        let pair = pairs.find(|(lowered, _)| *lowered == character);
        pair.map_or(character, |(_, level)| level)
    };
    let (stem, subscript) = match name.split_once('_') {
        Some((stem, subscript)) if !stem.is_empty() && !subscript.is_empty() => (stem, subscript),
        _ => (name, ""),
    };
    stem.chars().chain(subscript.chars()).map(level).collect()
}

/// The positions of the first two names that are one name spelt in two ways.
pub(super) fn twins(names: &[&str]) -> Option<(usize, usize)> {
    if !names.iter().any(|name| has_subscript(name)) {
        return None;
    }
    let mut seen = HashMap::new();
    let mut numbered = names.iter().enumerate();
    numbered.find_map(|(at, name)| Some((seen.insert(levelled(name), at)?, at)))
}

/// For each name that the directives spell in one way and the moves in another, the moves' way.
pub(super) fn respellings<'t>(
    directives: impl Iterator<Item = &'t str>,
    in_moves: Vec<&'t str>,
) -> HashMap<String, String> {
    let directed = by_level(directives.flat_map(tokens));
    let moved = by_level(in_moves.into_iter());
    let mut respellings = HashMap::new();
    for (level, typed) in directed {
        if let Some(wanted) = moved.get(&level).filter(|wanted| wanted.len() == 1)
            && typed.len() == 1
        {
            let pairs = typed.iter().zip(wanted);
            respellings.extend(pairs.map(|(from, to)| (from.to_string(), to.to_string())));
        }
    }
    respellings
}

fn by_level<'t>(names: impl Iterator<Item = &'t str>) -> HashMap<String, HashSet<&'t str>> {
    let mut spellings: HashMap<String, HashSet<&str>> = HashMap::new();
    for name in names {
        spellings.entry(levelled(name)).or_default().insert(name);
    }
    spellings
}
