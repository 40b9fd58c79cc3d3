//! Fills in alternatives that are left to the reader: `0 | 1 | … | 9`, `aS | … | zS`, `0..9`.

use std::collections::VecDeque;
use std::ops::Range;

use super::source::Source;
use super::vocabulary::{Role, Token};
use crate::notation::expand_range;
use crate::{Budget, Limit, Result};

type Side = Vec<Token>;

/// Which of the tokens are an ellipsis.
pub fn find_dots(source: &Source, side: &[Token]) -> Option<Range<usize>> {
    let is_dots = |token: &Token| {
        source.text(&token.span) == token.name && token.name.chars().all(|c| ".·…⋯".contains(c))
    };
    let mut start = 0;
    side.chunk_by(|one, next| is_dots(one) && is_dots(next))
        .find_map(|run| {
            start += run.len();
            let is_ellipsis = run.len() > 1 || ![".", "·"].contains(&run[0].name.as_str());
            (is_dots(&run[0]) && is_ellipsis).then(|| start - run.len()..start)
        })
}

/// Dots with no one clear meaning stay as they are. `is_known` tells the variables that exist.
pub fn fill_ranges(
    source: &Source,
    sides: Vec<Side>,
    is_known: &dyn Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Vec<Side>> {
    let mut done: Vec<Side> = Vec::new();
    // What an earlier range gave says nothing about the step of the next.
    let mut settled = 0;
    let mut waiting = VecDeque::from(sides);
    while let Some(side) = waiting.pop_front() {
        let Some(dots) = find_dots(source, &side) else {
            done.push(side);
            continue;
        };
        let head = &side[..dots.start];
        let tail = &side[dots.end..];
        let mut before: Vec<&[Token]> = done[settled..].iter().map(Vec::as_slice).collect();
        let mut after: Vec<&[Token]> = waiting.iter().map(Vec::as_slice).collect();
        let written_before = before.len();
        let written_after = after.len();
        if !head.is_empty() {
            before.push(head);
        }
        if !tail.is_empty() {
            after.insert(0, tail);
        }
        let is_inline = !head.is_empty() && !tail.is_empty();
        let found = progression(&before, &after, budget)?
            .filter(|found| !is_inline || starts_plainly(&found.sides[0], is_known));
        let Some(mut found) = found else {
            done.push(side);
            continue;
        };
        let kept_before = (before.len() - found.used_before).min(written_before);
        let kept_after = (after.len() - found.used_after).min(written_after);
        found.settle_roles(is_known);
        for token in found.sides.iter_mut().flatten() {
            token.span = side[dots.start].span.start..side[dots.end - 1].span.end;
        }
        done.truncate(settled + kept_before);
        waiting.drain(..written_after - kept_after);
        done.extend(found.sides);
        settled = done.len();
        budget.check(Limit::Rules, done.len())?;
    }
    Ok(done)
}

/// With no bars around the dots, `L..U` and `m..n` may be the syntax that is being described.
fn starts_plainly(first: &[Token], is_known: &dyn Fn(&str) -> bool) -> bool {
    let [only] = first else {
        return false;
    };
    ["0", "1", "a", "A"].contains(&only.name.as_str()) && !is_known(&only.name)
}

struct Progression {
    sides: Vec<Side>,
    /// How many of the alternatives on each side of the dots it includes.
    used_before: usize,
    used_after: usize,
}

impl Progression {
    /// `A | … | Z` are letters, unless they are variables with rules.
    fn settle_roles(&mut self, is_known: &dyn Fn(&str) -> bool) {
        let first = self.sides[0].clone();
        let last = self.sides[self.sides.len() - 1].clone();
        for (place, (from, to)) in first.iter().zip(&last).enumerate() {
            let is_letter = from.role == Role::Variable && from.name.len() == 1;
            let are_variables = is_known(&from.name) && (is_known(&to.name) || to.name != "Z");
            if is_letter && from.name != to.name && !are_variables {
                for side in &mut self.sides {
                    side[place].role = Role::Terminal;
                }
            }
        }
    }
}

/// The alternatives that lead up to the dots, are left out, and follow them. Numbers may go in
/// steps, as in `0 | 2 | … | 8`.
fn progression(
    before: &[&[Token]],
    after: &[&[Token]],
    budget: &Budget,
) -> Result<Option<Progression>> {
    let (Some(mut first), Some(last)) = (before.last(), after.first()) else {
        return Ok(None);
    };
    let Some(all) = between(first, last) else {
        return Ok(None);
    };
    let distance = |from: &[Token], to: &[Token]| between(from, to).map(|all| all.len() - 1);
    let mut step = None;
    let mut used_before = 1;
    for earlier in before.iter().rev().skip(1) {
        budget.tick()?;
        let Some(gap) = distance(earlier, first).filter(|_| between(earlier, last).is_some())
        else {
            break;
        };
        match *step.get_or_insert(gap) {
            step if step == gap => {}
            1 => break,
            _ => return Ok(None),
        }
        first = earlier;
        used_before += 1;
    }
    let step = step.unwrap_or(1);
    let is_number = |token: &Token| token.name.ends_with(|c: char| c.is_ascii_digit());
    if step > 1 && ((all.len() - 1) % step != 0 || !last.iter().any(is_number)) {
        return Ok(None);
    }
    let follows = |pair: &&[&[Token]]| {
        distance(pair[0], pair[1]) == Some(step) && between(first, pair[1]).is_some()
    };
    let used_after = 1 + after.windows(2).take_while(follows).count();
    Ok(
        between(first, after[used_after - 1]).map(|all| Progression {
            sides: all.into_iter().step_by(step).collect(),
            used_before,
            used_after,
        }),
    )
}

/// All from `first` to `last`, if they are numerals or differ in one symbol.
fn between(first: &[Token], last: &[Token]) -> Option<Vec<Side>> {
    let renamed = |token: &Token, name: String| Token {
        name,
        ..token.clone()
    };
    if let (Some(from), Some(to)) = (numeral(first), numeral(last)) {
        let digits = |number: String| {
            let digits = number.chars();
            digits
                .map(|digit| renamed(&first[0], digit.into()))
                .collect()
        };
        let numbers = expand_range(&from, &to).filter(|numbers| numbers.len() > 1)?;
        return Some(numbers.into_iter().map(digits).collect());
    }
    let pairs = || first.iter().zip(last);
    let (from, to) = pairs().find(|(one, other)| one.name != other.name)?;
    let is_fixed = |(one, other): (&Token, &Token)| one.name == other.name;
    let varies = |(one, other): (&Token, &Token)| one.name == from.name && other.name == to.name;
    // The symbol may stand twice, as in `0S0 | … | 9S9`, but `aa | … | zz` could mean all pairs.
    let is_pattern = first.len() == last.len()
        && pairs().all(|pair| pair.0.role == pair.1.role && (is_fixed(pair) || varies(pair)))
        && (first.len() == 1 || pairs().any(is_fixed));
    let side = |name: String| {
        let token = |pair: (&Token, &Token)| match is_fixed(pair) {
            true => pair.0.clone(),
            false => renamed(pair.0, name.clone()),
        };
        pairs().map(token).collect()
    };
    let names = expand_range(&from.name, &to.name).filter(|_| is_pattern)?;
    Some(names.into_iter().map(side).collect())
}

/// The digits of a side that has nothing else.
fn numeral(side: &[Token]) -> Option<String> {
    let digit = |token: &Token| {
        let digit = token.name.parse().ok().filter(char::is_ascii_digit);
        digit.filter(|_| token.role == Role::Terminal)
    };
    side.iter().map(digit).collect()
}
