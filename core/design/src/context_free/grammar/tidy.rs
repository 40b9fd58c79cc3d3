//! Makes a grammar smaller. Every variable that stays derives what it did, so meanings stay true.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::{Budget, Result};

use super::draft::{Draft, Side, Sign};

/// What a reader pays for a rule and for a variable, in symbols of a right side.
const RULE_COST: usize = 3;
const VARIABLE_COST: usize = 6;

pub fn tidy(mut draft: Draft, budget: &Budget) -> Result<Draft> {
    loop {
        let before = draft.variables.len();
        drop_unproductive(&mut draft, budget)?;
        keep_reachable(&mut draft);
        merge_alike(&mut draft, budget)?;
        keep_reachable(&mut draft);
        // Variables with one rule go first, and then inner ones, which come later.
        let mut order: Vec<_> = (1..draft.variables.len()).rev().collect();
        order.sort_by_key(|&variable| draft.variables[variable].sides.len() > 1);
        for variable in order {
            budget.tick()?;
            inline_if_smaller(&mut draft, variable);
        }
        skip_bare_start(&mut draft);
        keep_reachable(&mut draft);
        if draft.variables.len() == before {
            return Ok(draft);
        }
    }
}

fn drop_unproductive(draft: &mut Draft, budget: &Budget) -> Result<()> {
    let mut productive = vec![false; draft.variables.len()];
    let is_usable = |side: &Side, productive: &[bool]| {
        side.iter()
            .filter_map(Sign::variable)
            .all(|used| productive[used])
    };
    let mut grew = true;
    while std::mem::take(&mut grew) {
        budget.tick()?;
        for (index, variable) in draft.variables.iter().enumerate().rev() {
            if !productive[index]
                && variable
                    .sides
                    .iter()
                    .any(|side| is_usable(side, &productive))
            {
                productive[index] = true;
                grew = true;
            }
        }
    }
    for variable in &mut draft.variables {
        variable.sides.retain(|side| is_usable(side, &productive));
    }
    Ok(())
}

/// Also drops repeated rules, and puts the variables in the order in which a reader meets them.
fn keep_reachable(draft: &mut Draft) {
    let mut order = vec![0];
    let mut places = BTreeMap::from([(0, 0)]);
    let mut kept = Vec::new();
    while let Some(&index) = order.get(kept.len()) {
        let mut variable = std::mem::take(&mut draft.variables[index]);
        let mut seen = BTreeSet::from([vec![Sign::Variable(index)]]);
        variable.sides.retain(|side| seen.insert(side.clone()));
        // As in the books: recursion first, and ε last.
        variable.sides.sort_by_key(|side| {
            let has_variable = side.iter().any(|sign| sign.variable().is_some());
            (
                !side.contains(&Sign::Variable(index)),
                !has_variable,
                side.is_empty(),
            )
        });
        for used in variable.uses() {
            places.entry(used).or_insert_with(|| {
                order.push(used);
                order.len() - 1
            });
        }
        variable.renumber(|used| places[&used]);
        kept.push(variable);
    }
    draft.variables = kept;
}

/// Merges variables whose rules are the same once merged, as in minimising a DFA.
fn merge_alike(draft: &mut Draft, budget: &Budget) -> Result<()> {
    // Each variable's class is known by its first member.
    let mut classes = vec![0; draft.variables.len()];
    loop {
        let mut firsts = BTreeMap::new();
        let mut finer = Vec::new();
        for (index, variable) in draft.variables.iter().enumerate() {
            budget.tick()?;
            let by_class = |sign: &Sign| {
                sign.variable()
                    .map_or_else(|| sign.clone(), |used| Sign::Variable(classes[used]))
            };
            let sides = variable
                .sides
                .iter()
                .map(|side| side.iter().map(by_class).collect());
            let sides: BTreeSet<Side> = sides.collect();
            finer.push(*firsts.entry((classes[index], sides)).or_insert(index));
        }
        if finer == classes {
            break;
        }
        classes = finer;
    }
    for variable in &mut draft.variables {
        variable.renumber(|used| classes[used]);
    }
    Ok(())
}

fn cost(sides: &[Side]) -> usize {
    sides.iter().map(|side| RULE_COST + side.len()).sum()
}

/// Replaces `variable` by its right sides wherever it is used, if that gives no more to read.
fn inline_if_smaller(draft: &mut Draft, variable: usize) {
    let own = &draft.variables[variable];
    if own.uses().any(|used| used == variable) {
        return;
    }
    let sign = Sign::Variable(variable);
    let most_rules = own.sides.len();
    let mut saved = VARIABLE_COST + cost(&own.sides);
    let mut spent = 0;
    let mut rules_added = 0;
    let mut changed = Vec::new();
    for (index, user) in draft.variables.iter().enumerate() {
        if !user.uses().any(|used| used == variable) {
            continue;
        }
        let mut sides = Vec::new();
        for side in &user.sides {
            let uses = side.iter().filter(|used| **used == sign).count();
            rules_added += own
                .sides
                .len()
                .saturating_pow(uses as u32)
                .saturating_sub(1)
                .min(most_rules + 1);
            if rules_added > most_rules {
                return;
            }
            sides.extend(expansions(side, &sign, &own.sides));
        }
        saved += cost(&user.sides);
        spent += cost(&sides);
        changed.push((index, sides));
    }
    // One rule fewer is worth some length, but a variable for `a | b` is worth keeping.
    let is_better = if rules_added < most_rules {
        spent <= saved + 2 * RULE_COST
    } else {
        spent + RULE_COST <= saved
    };
    if is_better {
        for (index, sides) in changed {
            draft.variables[index].sides = sides;
        }
        draft.variables[variable].sides.clear();
    }
}

/// `side` with each `sign` in it replaced by one of `values`, in every way.
fn expansions(side: &Side, sign: &Sign, values: &[Side]) -> Vec<Side> {
    let mut pieces = side.split(|other| other == sign);
    let mut results = vec![pieces.next().unwrap_or_default().to_vec()];
    for piece in pieces {
        let extended = |start: Side| {
            values
                .iter()
                .map(move |value| [&start[..], value, piece].concat())
        };
        results = results.into_iter().flat_map(extended).collect();
    }
    results
}

/// With only `S → A`, the start can take the place of A.
fn skip_bare_start(draft: &mut Draft) {
    let [side] = &draft.variables[0].sides[..] else {
        return;
    };
    let [Sign::Variable(only @ 1..)] = side[..] else {
        return;
    };
    draft.variables[0].sides = std::mem::take(&mut draft.variables[only].sides);
    for variable in &mut draft.variables {
        variable.renumber(|used| if used == only { 0 } else { used });
    }
}
