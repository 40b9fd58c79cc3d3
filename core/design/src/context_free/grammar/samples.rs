//! Words to try a design on: some members, and words that differ from them in one place.

use std::collections::BTreeSet;

use deltahat_core::{Alphabet, Budget, Limit, Random, Result, Symbol, Word};

use super::draft::{Draft, Side, Sign};

const MEMBERS: usize = 24;
/// How much longer than the shortest word an example should be.
const EXAMPLE_EXTRA: usize = 4;

/// Members of growing length, by seeded random derivations. `draft` must be tidy.
pub fn members(draft: &Draft, budget: &Budget) -> Result<Vec<Word>> {
    let Some(shortest) = shortest_sides(draft, budget)? else {
        return Ok(Vec::new());
    };
    let mut random = Random::new(1);
    let mut words = BTreeSet::new();
    for round in 0..MEMBERS {
        let mut free_steps = round / 2;
        let mut word = Vec::new();
        let mut pending = vec![&Sign::Variable(0)];
        while let Some(sign) = pending.pop() {
            budget.check(Limit::WordLength, word.len())?;
            match sign {
                Sign::Terminal(symbol) => word.push(symbol.clone()),
                Sign::Variable(index) if free_steps == 0 => {
                    pending.extend(shortest[*index].iter().rev())
                }
                Sign::Variable(index) => {
                    free_steps -= 1;
                    let sides = &draft.variables[*index].sides;
                    // Stopping early would give few long words.
                    let stop = shortest[*index];
                    let side = (0..3)
                        .map(|_| random.pick(sides))
                        .find(|side| *side != stop);
                    pending.extend(side.unwrap_or(stop).iter().rev());
                }
            }
        }
        words.insert(Word::from(word));
    }
    Ok(words.into_iter().collect())
}

/// For each variable, a rule that soonest ends in a word.
fn shortest_sides<'d>(draft: &'d Draft, budget: &Budget) -> Result<Option<Vec<&'d Side>>> {
    let mut best: Vec<Option<(usize, &Side)>> = vec![None; draft.variables.len()];
    let mut improved = true;
    while std::mem::take(&mut improved) {
        budget.tick()?;
        for (index, variable) in draft.variables.iter().enumerate().rev() {
            for side in &variable.sides {
                let size = side.iter().try_fold(1_usize, |size, sign| match sign {
                    Sign::Terminal(_) => Some(size.saturating_add(1)),
                    Sign::Variable(used) => Some(size.saturating_add(best[*used]?.0)),
                });
                if let Some(size) =
                    size.filter(|size| best[index].is_none_or(|known| *size < known.0))
                {
                    best[index] = Some((size, side));
                    improved = true;
                }
            }
        }
    }
    Ok(best.into_iter().map(|found| Some(found?.1)).collect())
}

/// `members`, and each with a symbol removed, added or changed.
pub fn with_near_misses(members: &[Word], alphabet: &Alphabet) -> Vec<Word> {
    let mut random = Random::new(2);
    let mut words = members.to_vec();
    for member in members.iter().filter(|member| !member.is_empty()) {
        for (removed, added) in [(1, 0), (0, 1), (1, 1)] {
            let mut symbols = member.to_vec();
            let at = random.below(symbols.len());
            let new = random.pick(alphabet.symbols()).clone();
            symbols.splice(at..at + removed, vec![new; added]);
            words.push(symbols.into());
        }
    }
    words
}

/// One that is short, but long and varied enough to show the design at work.
pub fn example(members: &[Word]) -> Option<Word> {
    let shortest = members.first()?.len();
    let variety = |word: &Word| word.iter().collect::<BTreeSet<&Symbol>>().len();
    let is_short = |word: &&Word| word.len() <= shortest + EXAMPLE_EXTRA + 2;
    let merit = |word: &&Word| {
        (
            std::cmp::Reverse(variety(word)),
            word.len().abs_diff(shortest + EXAMPLE_EXTRA),
        )
    };
    members.iter().filter(is_short).min_by_key(merit).cloned()
}
