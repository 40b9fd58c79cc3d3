//! Functions whose output can be written over their input.

use deltahat_core::language::description::function::{Piece, replaced};
use deltahat_core::language::description::syntax::{Item, Num, Op};
use deltahat_core::{Result, Symbol};

use super::cell::{Cell, Content};
use super::draft::{ACCEPT, Draft, REJECT, State, too_large};
use super::plan::{Job, Stage};
use super::reading::layout::{Layout, Part};
use super::reading::sum::{Sum, Unknown};
use super::routines::binary;

/// `None` unless one of the short methods applies.
pub fn in_place(
    draft: &mut Draft,
    layout: &Layout,
    input: &[Item],
    output: &[Piece],
) -> Result<Option<State>> {
    if let [Piece::Numeral(value)] = output {
        return arithmetic(draft, layout, value);
    }
    if layout
        .parts
        .iter()
        .any(|part| matches!(part, Part::Numeral { .. }))
    {
        return Ok(None);
    }
    for method in [rewritten, shortened, unary] {
        if let Some(start) = method(draft, layout, input, output)? {
            return Ok(Some(start));
        }
    }
    Ok(None)
}

fn plain(draft: &Draft, word: &[Symbol]) -> Vec<Content> {
    word.iter()
        .filter_map(|symbol| draft.letters.id(symbol))
        .map(Content::Letter)
        .collect()
}

/// The same pattern with each fixed letter an item of its own.
fn spread(pattern: &[Item]) -> Vec<Item> {
    let spread_item = |item: &Item| match item {
        Item::Letters(letters) => letters
            .iter()
            .map(|&letter| Item::Letters(vec![letter]))
            .collect(),
        other => vec![other.clone()],
    };
    pattern.iter().flat_map(spread_item).collect()
}

/// The same output with one item in each piece.
pub fn spread_output(output: &[Piece]) -> Vec<Piece> {
    let spread_piece = |piece: &Piece| match piece {
        Piece::Spelled(pattern, rules) => spread(pattern)
            .into_iter()
            .map(|item| Piece::Spelled(vec![item], rules.clone()))
            .collect(),
        numeral => vec![numeral.clone()],
    };
    output.iter().flat_map(spread_piece).collect()
}

/// What follows the input in the output, if that begins with it.
pub fn after_input(input: &[Item], output: &[Piece]) -> Option<Vec<Piece>> {
    let unchanged = spread_output(&[Piece::Spelled(input.to_vec(), Vec::new())]);
    spread_output(output)
        .strip_prefix(&unchanged[..])
        .map(<[Piece]>::to_vec)
}

fn fixed_word(draft: &Draft, layout: &Layout, pieces: &[Piece]) -> Option<Vec<Content>> {
    let mut word = Vec::new();
    for piece in pieces {
        let Piece::Spelled(pattern, rules) = piece else {
            return None;
        };
        let [Item::Letters(letters)] = &pattern[..] else {
            return None;
        };
        word.extend(plain(draft, &replaced(&layout.form.word(letters), rules)));
    }
    Some(word)
}

/// The input with each symbol replaced by one, between two fixed words.
fn rewritten(
    draft: &mut Draft,
    layout: &Layout,
    input: &[Item],
    output: &[Piece],
) -> Result<Option<State>> {
    let output = spread_output(output);
    for (offset, piece) in output.iter().enumerate() {
        let Piece::Spelled(_, rules) = piece else {
            break;
        };
        let middle = spread_output(&[Piece::Spelled(input.to_vec(), rules.clone())]);
        let before = fixed_word(draft, layout, &output[..offset]);
        let after = output[offset..]
            .strip_prefix(&middle[..])
            .and_then(|rest| fixed_word(draft, layout, rest));
        if let (Some(before), Some(after)) = (before, after)
            && rules.iter().all(|(_, image)| image.len() == 1)
        {
            let change = |(from, to): &(Symbol, deltahat_core::Word)| {
                Some((
                    Content::Letter(draft.letters.id(from)?),
                    *plain(draft, to).first()?,
                ))
            };
            let changes = rules.iter().filter_map(change).collect();
            return overwrite(draft, changes, &before, &after, 0).map(Some);
        }
    }
    Ok(None)
}

/// The input without a fixed ending.
fn shortened(
    draft: &mut Draft,
    layout: &Layout,
    input: &[Item],
    output: &[Piece],
) -> Result<Option<State>> {
    let input = spread_output(&[Piece::Spelled(input.to_vec(), Vec::new())]);
    let ending = input.strip_prefix(&spread_output(output)[..]);
    match ending.and_then(|ending| fixed_word(draft, layout, ending)) {
        Some(ending) => overwrite(draft, Vec::new(), &[], &[], ending.len()).map(Some),
        None => Ok(None),
    }
}

/// The separator of aᵐ # aⁿ, if that is the input, a is `letter` and `length` is m − n.
fn subtraction_sign(
    draft: &Draft,
    layout: &Layout,
    letter: Content,
    length: &Sum,
) -> Result<Option<Content>> {
    let [
        Part::Block(first, _),
        Part::Fixed(between),
        Part::Block(second, _),
    ] = &layout.parts[..]
    else {
        return Ok(None);
    };
    let cells = |letters: &[_]| plain(draft, &layout.form.word(letters));
    let count = |part| Sum::of(layout.kinds_of(part).map(Unknown::Count));
    let fits =
        first == second && cells(first) == [letter] && *length == count(0).minus(&count(2))?;
    Ok(match cells(between)[..] {
        [sign] if fits && sign != letter => Some(sign),
        _ => None,
    })
}

/// Erases a symbol at each end in turn, until one of the two numbers is used up.
fn subtract(draft: &mut Draft, sign: Content) -> State {
    let done = draft.rewind(ACCEPT);
    let erase_all = draft.state(Job::Erase, |this, cell| match cell.is_blank() {
        true => cell.stay(ACCEPT),
        false => Cell::BLANK.right(this),
    });
    let erase_last = draft.reserve(Job::Trim);
    let start = draft.on_last(erase_last);
    let erase_first = draft.state(Job::TrimFirst, move |_, cell| match cell.content {
        Content::Blank => cell.stay(REJECT),
        content if content == sign => Cell::BLANK.right(erase_all),
        _ => Cell::BLANK.right(start),
    });
    let back = draft.rewind(erase_first);
    draft.define(erase_last, move |cell| match cell.content {
        Content::Blank => cell.stay(REJECT),
        content if content == sign => Cell::BLANK.left(done),
        _ => Cell::BLANK.left(back),
    });
    draft.stages.push(Stage::Subtract);
    start
}

/// A difference; or an output of one letter that is longer or shorter than the input by a constant,
/// as a sum is.
fn unary(
    draft: &mut Draft,
    layout: &Layout,
    input: &[Item],
    output: &[Piece],
) -> Result<Option<State>> {
    let mut pattern = Vec::new();
    for piece in output {
        match piece {
            Piece::Spelled(items, rules) if rules.is_empty() => pattern.extend_from_slice(items),
            _ => return Ok(None),
        }
    }
    // Erasing stops by itself when nothing is left, which is what `max(…, 0)` asks.
    if let [Item::Repeat(_, count)] = &mut pattern[..]
        && let Num::Binary(Op::Max, inner, floor) = count
        && **floor == Num::Constant(0)
    {
        *count = (**inner).clone();
    }
    let mut letters = layout.form.letters_of(&pattern);
    letters.dedup();
    let [letter] = plain(draft, &layout.form.word(&letters))[..] else {
        return Ok(None);
    };
    let Some((after, before)) = layout
        .occurrences(&pattern, None)?
        .zip(layout.occurrences(input, None)?)
    else {
        return Ok(None);
    };
    if let Some(sign) = subtraction_sign(draft, layout, letter, &after)? {
        return Ok(Some(subtract(draft, sign)));
    }
    let Some(growth) = after.minus(&before)?.as_constant() else {
        return Ok(None);
    };
    let changes = draft
        .input
        .iter()
        .map(|&from| (Content::Letter(from), letter))
        .collect();
    let more = vec![letter; growth.max(0) as usize];
    overwrite(draft, changes, &[], &more, (-growth).max(0) as usize).map(Some)
}

/// One pass that makes `changes`. Then it writes `after` or erases `trimmed` symbols at the right
/// end, and writes `before` at the left.
fn overwrite(
    draft: &mut Draft,
    mut changes: Vec<(Content, Content)>,
    before: &[Content],
    after: &[Content],
    trimmed: usize,
) -> Result<State> {
    changes.retain(|(from, to)| from != to);
    let mut next = ACCEPT;
    for &content in before {
        draft.check_size()?;
        let written = Cell::of(content);
        let step = if next == ACCEPT {
            written.stay(next)
        } else {
            written.left(next)
        };
        next = draft.state(Job::Prepend, move |this, cell| {
            if cell.is_blank() {
                step
            } else {
                cell.left(this)
            }
        });
    }
    if !before.is_empty() || !after.is_empty() {
        draft.stages.push(Stage::Surround);
    }
    if changes.is_empty() && after.is_empty() && trimmed == 0 {
        return Ok(next);
    }
    // From here on `next` is entered by a move to the left.
    if before.is_empty() {
        next = draft.rewind(ACCEPT);
    }
    for _ in 0..trimmed {
        draft.check_size()?;
        next = draft.state(Job::Trim, move |_, cell| {
            if cell.is_blank() {
                cell.stay(ACCEPT)
            } else {
                Cell::BLANK.left(next)
            }
        });
    }
    if trimmed > 0 {
        draft.stages.push(Stage::Trim(trimmed));
    }
    let mut at_end = Cell::BLANK.left(next);
    for (position, &content) in after.iter().rev().enumerate() {
        draft.check_size()?;
        at_end = match position {
            0 => Cell::of(content).left(next),
            _ => Cell::of(content).right(draft.state(Job::Append, move |_, cell| {
                if cell.is_blank() {
                    at_end
                } else {
                    cell.stay(REJECT)
                }
            })),
        };
    }
    let job = match (changes.is_empty(), after.is_empty()) {
        (false, _) => Job::Overwrite,
        (true, false) => Job::Append,
        (true, true) => Job::ToEnd,
    };
    if job == Job::Overwrite {
        draft.stages.push(Stage::Overwrite);
    }
    Ok(draft.state(job, move |this, cell| {
        match changes.iter().find(|(from, _)| *from == cell.content) {
            Some(&(_, to)) => cell.holding(to).right(this),
            None if cell.is_blank() => at_end,
            None => cell.right(this),
        }
    }))
}

/// a · n + c, n / 2, m + n and m − n, in binary.
fn arithmetic(draft: &mut Draft, layout: &Layout, value: &Num) -> Result<Option<State>> {
    let Some(sum) = layout.counted(value)? else {
        return Ok(None);
    };
    let digits = plain(draft, &["0".into(), "1".into()])
        .try_into()
        .map_err(|_| too_large())?;
    let factor_of = |part: usize| sum.weight(layout.kinds_of(part).end - 1);
    let rounds_down = (1 - sum.divisor..=0).contains(&sum.constant);
    let is_halving = sum.divisor > 1 && sum.divisor.count_ones() == 1 && rounds_down;
    match &layout.parts[..] {
        [Part::Numeral { .. }] if is_halving && factor_of(0) == 1 => {
            let times = sum.divisor.ilog2() as usize;
            draft.stages.push(Stage::Trim(times));
            Ok(Some(binary::halve(draft, digits, times)))
        }
        _ if sum.divisor > 1 => Ok(None),
        [Part::Numeral { .. }] if factor_of(0) > 0 => {
            draft.stages.push(Stage::Affine {
                factor: factor_of(0),
                constant: sum.constant,
            });
            binary::affine(draft, digits, factor_of(0), sum.constant).map(Some)
        }
        [
            Part::Numeral { .. },
            Part::Fixed(between),
            Part::Numeral { .. },
        ] => {
            let between = plain(draft, &layout.form.word(between));
            let is_separator = between.len() == 1 && !digits.contains(&between[0]);
            if !is_separator || factor_of(0) != 1 || factor_of(2).abs() != 1 || sum.constant != 0 {
                return Ok(None);
            }
            let adds = factor_of(2) > 0;
            draft.stages.push(Stage::Transfer { adds });
            Ok(Some(binary::transfer(draft, digits, adds)))
        }
        _ => Ok(None),
    }
}
