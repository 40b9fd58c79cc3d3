//! Long words on which to check a design, so that constants such as 50 are reached.

use std::collections::BTreeSet;

use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{Form, Item, Letter, Num, Op};
use deltahat_core::{Budget, Language, Random, Result, Word};

const SAMPLES: usize = 60;
const LONGEST: usize = 160;
const SMALL: usize = 5;

/// Values for the variables of a pattern.
struct Values {
    numbers: Vec<i64>,
    words: Vec<Vec<Letter>>,
}

impl Values {
    fn number(&self, number: &Num) -> Option<i64> {
        match number {
            Num::Constant(constant) => Some(*constant),
            Num::Variable(index) => Some(self.numbers[*index]),
            Num::Length(word) => Some(self.spell(word)?.len() as i64),
            Num::Binary(op, left, right) => {
                let left = self.number(left)?;
                let right = self.number(right)?;
                match op {
                    Op::Add => left.checked_add(right),
                    Op::Subtract => left.checked_sub(right),
                    Op::Multiply => left.checked_mul(right),
                    Op::Power => left.checked_pow(right.try_into().ok()?),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn spell(&self, pattern: &[Item]) -> Option<Vec<Letter>> {
        let mut word = Vec::new();
        for item in pattern {
            match item {
                Item::Letters(letters) => word.extend(letters),
                Item::Variable {
                    index,
                    reversed: false,
                } => word.extend(&self.words[*index]),
                Item::Variable { index, .. } => word.extend(self.words[*index].iter().rev()),
                Item::Repeat(body, count) => {
                    let count = usize::try_from(self.number(count)?)
                        .ok()
                        .filter(|&count| count <= LONGEST)?;
                    word.extend(self.spell(body)?.repeat(count));
                }
                Item::At(..) => return None,
            }
        }
        (word.len() <= LONGEST).then_some(word)
    }
}

/// Each size is at most `small`, or near one of `constants`.
fn random_values(form: &Form, small: usize, constants: &[usize], random: &mut Random) -> Values {
    let size = |random: &mut Random| match constants.get(random.below(2 * constants.len() + 1)) {
        Some(constant) => constant - 1 + random.below(3),
        None => random.below(small + 1),
    };
    let numbers = form.numbers.iter().map(|_| size(random) as i64).collect();
    let mut words = Vec::new();
    for variable in &form.words {
        let length = if variable.letters.is_empty() {
            0
        } else {
            size(random)
        };
        words.push(
            (0..length)
                .map(|_| variable.letters[random.below(variable.letters.len())])
                .collect(),
        );
    }
    Values { numbers, words }
}

/// The numerals in `description` that short words do not reach.
pub fn large_constants(description: &Description) -> Vec<usize> {
    let numerals = description
        .line()
        .split(|sign: char| !sign.is_ascii_digit());
    numerals
        .filter_map(|digits| digits.parse().ok())
        .filter(|constant| *constant >= SMALL)
        .collect()
}

/// A word that fits a pattern, whether or not it meets the condition, unless it comes out too long.
/// The size of each variable is at most `small`, or near one of `constants`, which are not 0.
pub fn fitting_word(
    description: &Description,
    small: usize,
    constants: &[usize],
    random: &mut Random,
) -> Option<Word> {
    let form = description.form();
    let head = form.heads.get(random.below(form.heads.len()))?;
    let letters = random_values(form, small, constants, random).spell(&head.pattern)?;
    Some(form.word(&letters))
}

/// Words that fit the pattern, whether or not they meet the condition, and each with a symbol left
/// out or changed.
pub fn long_words(description: &Description, budget: &Budget) -> Result<Vec<Word>> {
    let form = description.form();
    let mut constants = large_constants(description);
    constants.retain(|constant| *constant < LONGEST);
    let symbols = description.alphabet().symbols();
    let mut random = Random::new(1);
    let mut words = BTreeSet::new();
    for head in form.heads.iter().cycle().take(SAMPLES) {
        budget.tick()?;
        let values = random_values(form, SMALL, &constants, &mut random);
        let Some(letters) = values.spell(&head.pattern) else {
            continue;
        };
        let mut word = form.word(&letters).to_vec();
        words.insert(Word::from(word.clone()));
        if !word.is_empty() {
            let at = random.below(word.len());
            match symbols.get(random.below(2 * symbols.len())) {
                Some(symbol) => word[at] = symbol.clone(),
                None => drop(word.remove(at)),
            }
            words.insert(word.into());
        }
    }
    Ok(words.into_iter().collect())
}
