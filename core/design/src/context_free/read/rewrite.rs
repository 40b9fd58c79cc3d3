//! Restates a clause as cases that are nearer to a known shape.

use deltahat_core::language::description::syntax::{
    Binder, Cond, Exists, Item, Letter, Mentions, Num, Op, Part, Relation, Variable, WordTest,
    has_position, lone_word,
};
use deltahat_core::{Language, Result, finite};

use super::cases::{Cases, equal, is_one_letter, length, turned};
use super::clause::{Clause, as_variable};
use super::context::Context;
use super::mirrors::{different_words, palindrome};
use super::normal::conjuncts;
use super::substitute::Substitution;
use super::sum::Sum;

/// A variable with at most this many values may be replaced by each in turn.
const MOST_VALUES: usize = 16;

/// Rewrites the condition at one place of a clause, if it is of the right kind.
type Rule = fn(&Clause, usize, &mut Context) -> Option<Cases>;

pub fn rewrite(clause: &Clause, context: &mut Context) -> Result<Option<Cases>> {
    let by = |rules: &[Rule], context: &mut Context| {
        let places = 0..clause.conditions.len();
        rules
            .iter()
            .find_map(|rule| places.clone().find_map(|at| rule(clause, at, context)))
    };
    if let Some(cases) = by(&[equal_words, known_length], context) {
        return Ok(Some(cases));
    }
    if let Some(cases) = few_values(clause, context)? {
        return Ok(Some(cases));
    }
    Ok(by(
        &[
            equal_numbers,
            either,
            palindrome,
            different_words,
            part_of,
            fewer_prefixes,
            position,
        ],
        context,
    ))
}

/// `y = x^R`: the variable is replaced by what it equals.
fn equal_words(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    let Cond::Words(WordTest::Equals, left, right) = &clause.conditions[at] else {
        return None;
    };
    [(left, right), (right, left)]
        .into_iter()
        .find_map(|(variable, value)| {
            let (word, reversed) = as_variable(variable)?;
            if value.variables().contains(&Variable::Word(word)) || has_position(value) {
                return None;
            }
            let rest =
                context.assigned(&clause.replacing(at, []), word, &turned(value, reversed))?;
            Some(Cases::plain(vec![rest]))
        })
}

/// `|u| = |w|, |w| = 2`: the first comparison need not name w.
fn known_length(clause: &Clause, at: usize, _: &mut Context) -> Option<Cases> {
    let Cond::Compare(known @ Num::Length(_), Relation::EQUAL, value @ Num::Constant(_)) =
        &clause.conditions[at]
    else {
        return None;
    };
    let mut rewritten = Substitution::Number(known, value).clause(&clause.replacing(at, []))?;
    rewritten
        .conditions
        .insert(at, clause.conditions[at].clone());
    (rewritten != *clause).then(|| Cases::plain(vec![rewritten]))
}

/// `s x s` with `s in {a,b}`: there is a case for each value.
fn few_values(clause: &Clause, context: &mut Context) -> Result<Option<Cases>> {
    for word in 0..context.form.words.len() {
        let is_own = |condition: &Cond| {
            let variables = condition.variables();
            !variables.is_empty() && variables.iter().all(|used| *used == Variable::Word(word))
        };
        let (own, others): (Vec<_>, Vec<_>) = clause.conditions.iter().cloned().partition(is_own);
        let is_tied = clause.items_using(&[Variable::Word(word)]).len() > 1
            || others
                .iter()
                .any(|other| other.variables().contains(&Variable::Word(word)));
        if own.is_empty() || !is_tied {
            continue;
        }
        let Some(dfa) = context.dfa(&Clause::new(&lone_word(word), own))? else {
            continue;
        };
        let Some(values) =
            finite::all_words(&dfa.to_nfa(context.budget)?, MOST_VALUES, context.budget)?
        else {
            continue;
        };
        let rest = Clause::new(&clause.pattern, others);
        let cases = values.iter().map(|value| {
            context.assigned(&rest, word, &[Item::Letters(context.form.letters(value)?)])
        });
        if let Some(cases) = cases.collect() {
            return Ok(Some(Cases::plain(cases)));
        }
    }
    Ok(None)
}

/// `|x| = n`, for an n that the pattern lacks: n is replaced by what it equals.
fn equal_numbers(clause: &Clause, at: usize, _: &mut Context) -> Option<Cases> {
    let Cond::Compare(left, Relation::EQUAL, right) = &clause.conditions[at] else {
        return None;
    };
    let mut sum = Sum::difference(left, right)?;
    let spelled = clause.pattern.variables();
    let (place, variable) = sum
        .terms
        .iter()
        .enumerate()
        .find_map(|(place, term)| match *term {
            (1 | -1, Num::Variable(index)) if !spelled.contains(&Variable::Number(index)) => {
                Some((place, index))
            }
            _ => None,
        })?;
    let (sign, _) = sum.terms.remove(place);
    let value = match sum.side(sign) {
        Num::Constant(0) => sum.side(-sign),
        less => Num::binary(Op::Subtract, sum.side(-sign), less),
    };
    if value.variables().contains(&Variable::Number(variable)) {
        return None;
    }
    let guard = value
        .may_be_negative()
        .then(|| value.clone().compared(Relation::AT_LEAST, 0));
    let rest = Substitution::Number(&Num::Variable(variable), &value)
        .clause(&clause.replacing(at, guard))?;
    Some(Cases::plain(vec![rest]))
}

fn either(clause: &Clause, at: usize, _: &mut Context) -> Option<Cases> {
    let Cond::Any(options) = &clause.conditions[at] else {
        return None;
    };
    Some(Cases::plain(
        options
            .iter()
            .map(|option| clause.replacing(at, [option.clone()]))
            .collect(),
    ))
}

/// `contains(y, x^R)`: y is `u x^R v`.
fn part_of(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    let Cond::Words(test, whole, part) = &clause.conditions[at] else {
        return None;
    };
    let (word, _) = as_variable(whole)?;
    let used = part.variables();
    if *test == WordTest::Equals || used.is_empty() || used.contains(&Variable::Word(word)) {
        return None;
    }
    let letters = context.form.words[word].letters.clone();
    let mut value = part.clone();
    if *test != WordTest::Starts {
        value.splice(0..0, context.new_word("uz", &letters));
    }
    if *test != WordTest::Ends {
        value.extend(context.new_word("vz", &letters));
    }
    Some(Cases::plain(vec![
        clause.replacing(at, [equal(whole, &value)]),
    ]))
}

/// The proper prefixes of `z s` are the prefixes of z, and the non-empty ones of `s z` are those
/// of z with s before them. Suffixes are alike.
fn fewer_prefixes(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    let Cond::Not(inner) = &clause.conditions[at] else {
        return None;
    };
    let Cond::Exists(exists) = &**inner else {
        return None;
    };
    let Binder::Word {
        index,
        part: part @ (Part::Prefix | Part::Suffix),
        of,
    } = &exists.binder
    else {
        return None;
    };
    let (word, _) = as_variable(of).filter(|(_, reversed)| !reversed)?;
    let piece = lone_word(*index);
    let unlike = |other: &[Item]| equal(&piece, other).negated_if(true);
    let proper = [
        Cond::Compare(length(&piece), Relation::LESS, length(of)),
        unlike(of),
    ];
    let nonempty = [
        length(&piece).compared(Relation::AT_LEAST, 1),
        length(&piece).compared(Relation::GREATER, 0),
        unlike(&[]),
    ];
    let mut body = conjuncts(&exists.body, false, &context.form);
    let is_proper = body.iter().any(|restriction| proper.contains(restriction));
    let restrictions = if is_proper {
        &proper[..]
    } else {
        &nonempty[..]
    };
    body.remove(body.iter().position(|known| restrictions.contains(known))?);

    let letters = context.form.words[word].letters.clone();
    let letter = context.new_word("st", &letters);
    let rest = context.new_word("zyuv", &letters);
    let beside = |others: &[Item]| match is_proper == (*part == Part::Prefix) {
        true => [others, &letter].concat(),
        false => [&letter, others].concat(),
    };
    let mut body = Cond::All(body);
    if !is_proper {
        body = Substitution::Word(*index, &beside(&piece)).condition(&body)?;
    }
    let binder = Binder::Word {
        index: *index,
        part: *part,
        of: rest.clone(),
    };
    let quantified = Cond::Exists(Box::new(Exists { binder, body })).negated_if(true);
    let longer = clause.replacing(at, [quantified, is_one_letter(&letter)]);
    Some(Cases::plain(vec![
        context.assigned(&longer, word, &beside(&rest))?,
        context.assigned(&clause.replacing(at, []), word, &[])?,
    ]))
}

/// `w[n] = b`: w is `x b y` with `|x| + 1 = n`. If the letter is not given, each is a case.
fn position(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    let Cond::Words(WordTest::Equals, left, right) = &clause.conditions[at] else {
        return None;
    };
    [(left, right), (right, left)]
        .into_iter()
        .find_map(|(side, other)| {
            let [item @ Item::At(word, place)] = &side[..] else {
                return None;
            };
            if place.variables().is_empty() || place.may_be_negative() {
                return None;
            }
            let letters = context.form.words[*word].letters.clone();
            if matches!(&other[..], [Item::Letters(given)] if given.len() == 1) {
                let before = context.new_word("xu", &letters);
                let after = context.new_word("yv", &letters);
                let placed = Cond::Compare(length(&before).plus(1), Relation::EQUAL, place.clone());
                let value = [&before[..], other, &after].concat();
                return Some(Cases::plain(vec![context.assigned(
                    &clause.replacing(at, [placed]),
                    *word,
                    &value,
                )?]));
            }
            let case = |letter: Letter| {
                let letter = Item::Letters(vec![letter]);
                let mut case = Substitution::Item(item, &letter).clause(clause)?;
                case.conditions.push(equal(side, &[letter]));
                Some(case)
            };
            letters
                .into_iter()
                .map(case)
                .collect::<Option<_>>()
                .map(Cases::plain)
        })
}
