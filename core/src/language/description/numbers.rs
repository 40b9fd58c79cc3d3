//! Finds natural numbers that satisfy conditions, by splitting their ranges until each part is
//! ruled in or out. No method can always do that, so it may give up.

use std::collections::VecDeque;

use super::contradiction::consequences;
use super::demand::Demand;
use super::evaluate::Scope;
use super::range::Range;
use super::syntax::Variable;
use crate::Result;

/// A range that starts beyond this is not split further.
const FARTHEST: i128 = 1 << 60;

/// Enough for nearly every description, and so what is tried before any algebra.
const QUICK_TRIALS: usize = 300;

/// The demands that are not yet settled, or `None` if one fails.
pub fn unsettled<'f>(
    scope: &Scope,
    demands: impl IntoIterator<Item = Demand<'f>>,
) -> Result<Option<Vec<Demand<'f>>>> {
    let mut open = Vec::new();
    for demand in demands {
        match demand.truth(scope)? {
            Some(false) => return Ok(None),
            Some(true) => {}
            None => open.push(demand),
        }
    }
    Ok(Some(open))
}

pub enum Solution {
    /// Every choice from these ranges will do.
    Found(Vec<Range>),
    Impossible,
    GaveUp,
}

/// Looks at no more than `most` families of values.
pub fn solve(scope: &Scope, demands: Vec<Demand>, most: usize) -> Result<Solution> {
    match divide(scope, demands.clone(), most.min(QUICK_TRIALS))? {
        Solution::GaveUp => {}
        settled => return Ok(settled),
    }
    let simpler = consequences(scope, &demands)?;
    match divide(
        scope,
        simpler.iter().map(Demand::Holds).collect(),
        most.min(QUICK_TRIALS),
    )? {
        Solution::Impossible => Ok(Solution::Impossible),
        _ => divide(scope, demands, most),
    }
}

/// Smaller numbers come first.
fn divide(scope: &Scope, demands: Vec<Demand>, most: usize) -> Result<Solution> {
    let mut scope = scope.clone();
    let mut exhaustive = true;
    let mut queue = VecDeque::from([(scope.numbers.clone(), demands)]);
    for _ in 0..most {
        let Some((ranges, demands)) = queue.pop_front() else {
            return Ok(if exhaustive {
                Solution::Impossible
            } else {
                Solution::GaveUp
            });
        };
        scope.budget.tick()?;
        scope.numbers = ranges;
        let Some(open) = unsettled(&scope, demands)? else {
            continue;
        };
        if open.is_empty() {
            return Ok(Solution::Found(scope.numbers));
        }
        let splittable = open
            .iter()
            .flat_map(Demand::variables)
            .filter_map(|variable| match variable {
                Variable::Number(index) if !scope.is_known(variable) => {
                    Some((index, scope.numbers[index]))
                }
                _ => None,
            });
        // Finish a bounded range before opening more, and take the unbounded ones in turn.
        let next = splittable.min_by_key(|(_, range)| (!range.is_bounded(), range.low));
        let Some((index, range)) =
            next.filter(|(_, range)| range.is_bounded() || range.low < FARTHEST)
        else {
            exhaustive = false;
            continue;
        };
        let middle = if range.is_bounded() {
            range.low.midpoint(range.high)
        } else {
            2 * range.low + 1
        };
        for half in [
            Range::new(range.low, middle),
            Range::new(middle + 1, range.high),
        ] {
            let mut ranges = scope.numbers.clone();
            ranges[index] = half;
            queue.push_back((ranges, open.clone()));
        }
    }
    Ok(Solution::GaveUp)
}
