//! Restates palindromes, and words that differ, so that a pattern shows the reason.

use deltahat_core::language::description::syntax::{
    Cond, Item, Letter, Num, Pattern, Relation, WordTest, lone_word,
};

use super::cases::{Cases, backwards, equal, is_one_letter, length, same_length, turned};
use super::clause::{Clause, as_variable};
use super::context::Context;
use crate::context_free::meaning::Idea;

/// Variables for two different letters, and the condition that says so.
fn two_letters(
    first: &[Letter],
    second: &[Letter],
    context: &mut Context,
) -> (Pattern, Pattern, Cond) {
    let one = context.new_word("st", first);
    let other = context.new_word("ts", second);
    let differ = Cond::All(vec![
        is_one_letter(&one),
        is_one_letter(&other),
        equal(&one, &other).negated_if(true),
    ]);
    (one, other, differ)
}

/// The variable w of `w = w^R`.
pub fn palindrome_variable(condition: &Cond) -> Option<usize> {
    let Cond::Words(WordTest::Equals, left, right) = condition else {
        return None;
    };
    as_variable(left)
        .filter(|_| *left == backwards(right))
        .map(|(word, _)| word)
}

/// `w = w^R`: w is `u z u^R`, where the length of z is from `least` to `most`.
pub fn palindrome_with_centre(
    clause: &Clause,
    at: usize,
    [least, most]: [i64; 2],
    context: &mut Context,
) -> Option<Cases> {
    let word = palindrome_variable(&clause.conditions[at])?;
    let letters = context.form.words[word].letters.clone();
    let half = context.new_word("uxv", &letters);
    let centre = context.new_word("zy", &letters);
    let short = length(&centre).between(&Num::Constant(least), &Num::Constant(most));
    let value = [&half[..], &centre, &backwards(&half)].concat();
    Some(Cases::by(
        Idea::Palindrome,
        context.assigned(&clause.replacing(at, [short]), word, &value)?,
    ))
}

pub fn palindrome(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    palindrome_with_centre(clause, at, [0, 1], context)
}

/// `w != w^R`, `x != y^R` and `x != y`: the place where they differ is spelled out.
pub fn different_words(clause: &Clause, at: usize, context: &mut Context) -> Option<Cases> {
    let Cond::Not(inner) = &clause.conditions[at] else {
        return None;
    };
    if let Some(word) = palindrome_variable(inner) {
        let letters = context.form.words[word].letters.clone();
        let outer = context.new_word("uxv", &letters);
        let between = context.new_word("zy", &letters);
        let (one, other, differ) = two_letters(&letters, &letters, context);
        let value = [&outer[..], &one, &between, &other, &backwards(&outer)].concat();
        return Some(Cases::by(
            Idea::Mismatch,
            context.assigned(&clause.replacing(at, [differ]), word, &value)?,
        ));
    }
    let Cond::Words(WordTest::Equals, left, right) = &**inner else {
        return None;
    };
    let mut words = [
        Occurrence::of(left, clause, context)?,
        Occurrence::of(right, clause, context)?,
    ];
    words.sort_by_key(|word| word.place);
    let [first, second] = &words;
    if first.word == second.word {
        None
    } else if first.is_compared_backwards != second.is_compared_backwards {
        not_mirrored(clause, at, first, second, context)
    } else {
        halves_differ(clause, at, first, second, context)
            .or_else(|| Some(not_copied(clause, at, first, second, context)))
    }
}

/// A word variable that is compared with another, as the pattern has it.
struct Occurrence {
    word: usize,
    letters: Vec<Letter>,
    place: usize,
    is_reversed: bool,
    is_compared_backwards: bool,
}

impl Occurrence {
    fn of(side: &[Item], clause: &Clause, context: &Context) -> Option<Self> {
        let (word, reversed) = as_variable(side)?;
        let (place, is_reversed) = clause.place_of(word)?;
        let letters = context.form.words[word].letters.clone();
        Some(Self {
            word,
            letters,
            place,
            is_reversed,
            is_compared_backwards: reversed != is_reversed,
        })
    }

    fn as_read(&self) -> Pattern {
        turned(&lone_word(self.word), self.is_reversed)
    }

    fn read_as(&self, value: &[Item], clause: &Clause, context: &Context) -> Option<Clause> {
        context.assigned(clause, self.word, &turned(value, self.is_reversed))
    }
}

/// After the outer parts that do mirror each other, one word runs out or two letters differ.
fn not_mirrored(
    clause: &Clause,
    at: usize,
    first: &Occurrence,
    second: &Occurrence,
    context: &mut Context,
) -> Option<Cases> {
    let mut shared = first.letters.clone();
    shared.retain(|letter| second.letters.contains(letter));
    let outer = context.new_word("uv", &shared);
    let [left, left_rest] = [(); 2].map(|()| context.new_word("x", &first.letters));
    let [right, right_rest] = [(); 2].map(|()| context.new_word("y", &second.letters));
    let (one, other, differ) = two_letters(&first.letters, &second.letters, context);
    let runs_out = |empty: &[Item], longer: &[Item]| {
        Cond::All(vec![
            equal(empty, &[]),
            length(longer).compared(Relation::AT_LEAST, 1),
        ])
    };
    let clash = Cond::All(vec![
        equal(&left, &[one, left_rest].concat()),
        equal(&right, &[right_rest, other].concat()),
        differ,
    ]);
    let ways = Cond::Any(vec![
        clash,
        runs_out(&right, &left),
        runs_out(&left, &right),
    ]);
    let clause = first.read_as(
        &[&outer[..], &left].concat(),
        &clause.replacing(at, [ways]),
        context,
    )?;
    let clause = second.read_as(&[right, backwards(&outer)].concat(), &clause, context)?;
    Some(Cases::by(Idea::Mismatch, clause))
}

/// The lengths differ, or two letters do that are equally far from the starts.
fn not_copied(
    clause: &Clause,
    at: usize,
    first: &Occurrence,
    second: &Occurrence,
    context: &mut Context,
) -> Cases {
    let [before, after] = ["u", "v"].map(|wish| context.new_word(wish, &first.letters));
    let [other_before, other_after] =
        ["u", "v"].map(|wish| context.new_word(wish, &second.letters));
    let (one, other, differ) = two_letters(&first.letters, &second.letters, context);
    let clash = Cond::All(vec![
        same_length(&before, &other_before),
        equal(&first.as_read(), &[before, one, after].concat()),
        equal(
            &second.as_read(),
            &[other_before, other, other_after].concat(),
        ),
        differ,
    ]);
    let uneven = same_length(&first.as_read(), &second.as_read()).negated_if(true);
    Cases::by(
        Idea::Differ,
        clause.replacing(at, [Cond::Any(vec![clash, uneven])]),
    )
}

/// `x y` with `|x| = |y|` and `x != y` is two words of odd length whose middle letters differ.
fn halves_differ(
    clause: &Clause,
    at: usize,
    first: &Occurrence,
    second: &Occurrence,
    context: &mut Context,
) -> Option<Cases> {
    let halves = [lone_word(first.word), lone_word(second.word)];
    let evenly = [
        same_length(&halves[0], &halves[1]),
        same_length(&halves[1], &halves[0]),
    ];
    let mut rest = clause.replacing(at, []);
    rest.conditions
        .retain(|condition| !evenly.contains(condition));
    let is_even = rest.conditions.len() + 1 < clause.conditions.len();
    let is_plain = rest.pattern.len() == 2 && rest.conditions.is_empty();
    if !is_even || !is_plain || first.letters != second.letters {
        return None;
    }
    let letters = &first.letters;
    let sides = ["u", "u", "v", "v"].map(|wish| context.new_word(wish, letters));
    let (one, other, differ) = two_letters(letters, letters, context);
    let pattern = [&sides[0][..], &one, &sides[1], &sides[2], &other, &sides[3]].concat();
    let conditions = vec![
        same_length(&sides[0], &sides[1]),
        same_length(&sides[2], &sides[3]),
        differ,
    ];
    Some(Cases::by(
        Idea::HalvesDiffer,
        Clause {
            pattern,
            conditions,
        },
    ))
}
