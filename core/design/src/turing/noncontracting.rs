//! The textbook's type 1 grammar for blocks that grow together, such as aⁿbⁿcⁿ.
//!
//! Each use of the recursive rule gives the first block's share and a variable for each other
//! block. The variables are sorted by swaps, and then turn into terminals from left to right.

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use deltahat_core::language::Description;
use deltahat_core::{Budget, Language, Result, Symbol, Word};

use super::draft::too_large;
use super::reading::equal_blocks::{EqualBlocks, equal_blocks};

const LONGEST_SHARE: usize = 200;
/// For the blocks after the first, if their own letters will not do.
const NAMES: &str = "BCDEFGHIJKLMNOPQRUVWXYZ";

/// A grammar, and what its variables mean.
pub struct Noncontracting {
    /// No rule of it shortens a form, but for one that takes the start variable to ε.
    pub grammar: Grammar,
    /// The variable with the recursive rule.
    pub growing: VariableId,
    /// For each block after the first, the variable for one share of it, and that share.
    pub shares: Vec<(VariableId, Word)>,
    /// For the same blocks, a variable that stands where the terminals end. There are none if the
    /// last terminal shows which block is being written.
    pub fronts: Vec<VariableId>,
}

/// A block that grows by `share` at each step, and the fixed word before it.
struct Growth {
    before: Vec<Symbol>,
    share: Vec<Symbol>,
}

fn repeated(unit: &Word, count: i64) -> Result<Vec<Symbol>> {
    let count = count.max(0) as usize;
    if count * unit.len() > LONGEST_SHARE {
        return Err(too_large());
    }
    Ok(std::iter::repeat_n(unit.iter().cloned(), count)
        .flatten()
        .collect())
}

/// The words for n from `base` + 1 on, as growing blocks and a fixed ending.
fn growths(equal: &EqualBlocks, base: i64) -> Result<(Vec<Growth>, Vec<Symbol>)> {
    let mut growths = Vec::new();
    let mut fixed = Vec::new();
    for block in &equal.blocks {
        fixed.extend(repeated(
            &block.unit,
            block.factor as i64 * base + block.constant,
        )?);
        if block.factor > 0 {
            let share = repeated(&block.unit, block.factor as i64)?;
            growths.push(Growth {
                before: std::mem::take(&mut fixed),
                share,
            });
        }
    }
    Ok((growths, fixed))
}

/// `None` unless three or more blocks grow with one variable.
pub fn noncontracting(
    description: &Description,
    budget: &Budget,
) -> Result<Option<Noncontracting>> {
    let Some(equal) = equal_blocks(description.form())? else {
        return Ok(None);
    };
    // The recursion gives at least one share. The word with none, if it belongs, is a rule apart.
    let is_sound = |base: i64| {
        equal
            .blocks
            .iter()
            .all(|block| block.factor as i64 * base + block.constant >= 0)
    };
    let has_base_word = equal.least == 0 || !is_sound(equal.least - 1);
    let base = if has_base_word {
        equal.least
    } else {
        equal.least - 1
    };
    let (growths, ending) = growths(&equal, base)?;
    if growths.len() < 3 || growths.len() > NAMES.len() {
        return Ok(None);
    }
    let alphabet = description.alphabet();
    let spell = |word: &[Symbol]| -> Vec<Letter> {
        word.iter()
            .filter_map(|symbol| alphabet.id(symbol))
            .map(Letter::from)
            .collect()
    };
    let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
    let start = builder.fresh("S");
    let mut growing = start;
    if has_base_word || !growths[0].before.is_empty() || !ending.is_empty() {
        growing = builder.fresh("T");
        builder.rule(
            start,
            [
                spell(&growths[0].before),
                vec![growing.into()],
                spell(&ending),
            ]
            .concat(),
        )?;
    }
    if has_base_word {
        let fixed = growths
            .iter()
            .flat_map(|growth| &growth.before)
            .chain(&ending);
        builder.rule(start, spell(&fixed.cloned().collect::<Vec<_>>()))?;
    }

    let later = &growths[1..];
    let names: Vec<String> = NAMES.chars().take(later.len()).map(String::from).collect();
    let shares: Vec<VariableId> = names.iter().map(|name| builder.fresh(name)).collect();
    let last_letters: Vec<Letter> = growths
        .iter()
        .flat_map(|growth| spell(&growth.share).pop())
        .collect();
    let are_distinct =
        (1..last_letters.len()).all(|at| !last_letters[..at].contains(&last_letters[at]));
    let needs_fronts = !are_distinct || later.iter().any(|growth| !growth.before.is_empty());
    let fronts: Vec<VariableId> = names
        .iter()
        .filter(|_| needs_fronts)
        .map(|name| builder.fresh(&format!("{name}'")))
        .collect();

    let first = spell(&growths[0].share);
    let pending: Vec<Letter> = shares.iter().copied().map(Letter::from).collect();
    builder.rule(growing, [&first[..], &[growing.into()], &pending].concat())?;
    let opener = fronts.first().map_or(pending[0], |&front| front.into());
    builder.rule(
        growing,
        [
            &first[..],
            &spell(&later[0].before),
            &[opener],
            &pending[1..],
        ]
        .concat(),
    )?;
    for (position, &earlier) in pending.iter().enumerate() {
        for &after in &pending[position + 1..] {
            builder.general_rule([after, earlier], [earlier, after])?;
        }
    }
    for (block, growth) in later.iter().enumerate() {
        let share = spell(&growth.share);
        if !needs_fronts {
            for &context in &last_letters[block..=block + 1] {
                builder
                    .general_rule([context, pending[block]], [&[context], &share[..]].concat())?;
            }
            continue;
        }
        let front = Letter::from(fronts[block]);
        builder.general_rule([front, pending[block]], [&share[..], &[front]].concat())?;
        match later.get(block + 1) {
            Some(next) => {
                let right = [share, spell(&next.before), vec![fronts[block + 1].into()]].concat();
                builder.general_rule([front, pending[block + 1]], right)?;
            }
            None => builder.rule(fronts[block], share)?,
        }
    }
    Ok(Some(Noncontracting {
        grammar: builder.build(start)?,
        growing,
        shares: shares
            .into_iter()
            .zip(later.iter().map(|growth| growth.share.clone().into()))
            .collect(),
        fronts,
    }))
}
