//! The form in which clauses are looked at: `not` only before a test, and nothing trivial.

use deltahat_core::language::description::syntax::{
    Cond, Form, Item, Num, Pattern, Relation, has_position,
};

use super::clause::Clause;
use super::sum::Sum;

/// `a^3` is spelled out, up to this many copies.
const MOST_COPIES: i64 = 100;

pub fn normal(clause: &Clause, form: &Form) -> Clause {
    let all = Cond::All(clause.conditions.clone());
    Clause {
        pattern: joined(&clause.pattern),
        conditions: conjuncts(&all, false, form),
    }
}

/// With letters that stand side by side as one item.
pub fn joined(pattern: &[Item]) -> Pattern {
    let mut result = Vec::new();
    for item in pattern {
        let items = match item {
            Item::Repeat(body, count) => match Sum::constant_of(count) {
                Some(copies @ 0..=MOST_COPIES)
                    if body.iter().all(|item| !matches!(item, Item::Repeat(..))) =>
                {
                    vec![body.clone(); copies as usize].concat()
                }
                _ => vec![Item::Repeat(joined(body), count.clone())],
            },
            _ => vec![item.clone()],
        };
        for item in items {
            match (result.last_mut(), item) {
                (_, Item::Letters(more)) if more.is_empty() => {}
                (Some(Item::Letters(letters)), Item::Letters(more)) => letters.extend(more),
                (_, item) => result.push(item),
            }
        }
    }
    result
}

/// Conditions that all hold exactly when `condition` does, or when it fails if `negate`.
pub fn conjuncts(condition: &Cond, negate: bool, form: &Form) -> Vec<Cond> {
    match (condition, negate) {
        (Cond::Not(inner), _) => conjuncts(inner, !negate, form),
        (Cond::All(parts), false) | (Cond::Any(parts), true) => parts
            .iter()
            .flat_map(|part| conjuncts(part, negate, form))
            .collect(),
        (Cond::All(parts), true) | (Cond::Any(parts), false) => {
            let options = parts
                .iter()
                .map(|part| Cond::all(conjuncts(part, negate, form)));
            let options: Vec<_> = options
                .filter(|option| *option != Cond::always(false))
                .collect();
            if options.contains(&Cond::always(true)) {
                return Vec::new();
            }
            let either = Cond::any(options);
            let mut flat = Vec::new();
            either.conjuncts(&mut flat);
            flat.into_iter().cloned().collect()
        }
        (Cond::Compare(left, relation, right), _) => comparison(left, *relation, right, negate),
        (Cond::Over(word, letters), false) if !has_position(word) => {
            let may_stray = |item: &&[Item]| {
                form.letters_of(item)
                    .iter()
                    .any(|letter| !letters.contains(letter))
            };
            let items = word.chunks(1).filter(may_stray);
            items
                .map(|item| Cond::Over(item.to_vec(), letters.clone()))
                .collect()
        }
        (Cond::Words(test, word, part), _) => {
            vec![Cond::Words(*test, joined(word), joined(part)).negated_if(negate)]
        }
        _ => vec![condition.clone().negated_if(negate)],
    }
}

/// What both sides have is cancelled, so that a comparison names only what it depends on.
fn comparison(left: &Num, relation: Relation, right: &Num, negate: bool) -> Vec<Cond> {
    let plain = Relation {
        less: relation.less != negate,
        equal: relation.equal != negate,
        greater: relation.greater != negate,
    };
    let Some(sum) = Sum::difference(left, right) else {
        return vec![Cond::Compare(left.clone(), relation, right.clone()).negated_if(negate)];
    };
    if sum.terms.is_empty() {
        return if plain.allows(sum.constant.cmp(&0)) {
            Vec::new()
        } else {
            vec![Cond::always(false)]
        };
    }
    vec![Cond::Compare(sum.side(1), plain, sum.side(-1))]
}
