//! Says a condition in few cases with few atoms, as a person would.

use super::atom::Atom;
use super::formula::{Formula, cases, implies};
use crate::{Budget, Result};

/// More cases than this are left as they are, since each is compared with all the others.
const MOST_CASES_COMPARED: usize = 12;

/// As [`cases`], but where the cases are few, none of them and none of their atoms is needless.
pub fn simplest_cases(formula: &Formula, budget: &Budget) -> Result<Vec<Vec<Atom>>> {
    let mut found = cases(formula, budget)?;
    if found.len() > MOST_CASES_COMPARED {
        return Ok(found);
    }
    let whole = Formula::of_cases(&found);
    if found.len() > 1 {
        // One case may do for all, as -2 ≤ x − y ≤ 2 does for the two of |x − y| ≤ 2.
        let mut common = Vec::new();
        for atom in found.iter().flatten() {
            if implies(&whole, &atom.clone().into(), budget)? {
                common.push(atom.clone());
            }
        }
        if implies(&Formula::of_case(&common), &whole, budget)? {
            found = vec![common];
        }
    }
    for case in &mut found {
        drop_needless(case, |fewer, _| {
            implies(&Formula::of_case(fewer), &whole, budget)
        })?;
    }
    drop_needless(&mut found, |others, case| {
        implies(&Formula::of_case(case), &Formula::of_cases(others), budget)
    })?;
    Ok(found)
}

/// Removes each item, from the last to the first, that is needless beside the others.
fn drop_needless<T>(
    items: &mut Vec<T>,
    is_needless: impl Fn(&[T], &T) -> Result<bool>,
) -> Result<()> {
    for index in (0..items.len()).rev() {
        let item = items.remove(index);
        if !is_needless(items, &item)? {
            items.insert(index, item);
        }
    }
    Ok(())
}
