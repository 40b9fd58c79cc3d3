//! Shapes such as a*b*a*, in which to look for the word of a proof. A shape is a word whose
//! growing exponents are free.

use deltahat_core::language::description::syntax::{Form, Item, Num};
use deltahat_core::language::first_words;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result, Symbol, Word};

use super::proof::{MOST_BLOCKS, generic, n};
use crate::symbolic::{Blocks, Build, Subject};

const MOST_OUTLINES: usize = 400;
const MOST_SHAPES: usize = 40;
const SAMPLES: usize = 120;
const TICKS_FOR_SAMPLES: usize = 400_000;
const LONGEST_UNIT: usize = 3;

fn star(unit: &[Symbol]) -> Blocks {
    Blocks::power(unit, &n())
}

/// Without repeats, and with those of few blocks first.
pub fn tidied(shapes: impl IntoIterator<Item = Blocks>) -> Vec<Blocks> {
    let mut kept = Vec::new();
    for shape in shapes {
        let shape = generic(&shape);
        if !kept.contains(&shape) {
            kept.push(shape);
        }
    }
    kept.sort_by_key(|shape| shape.iter().map(|it| it.unit.len()).sum::<usize>());
    kept
}

/// Each of `firsts` followed by each of `seconds`, unless those are too many or too long.
pub fn joined(firsts: &[Blocks], seconds: &[Blocks]) -> Option<Vec<Blocks>> {
    let mut shapes = Vec::new();
    for first in firsts {
        shapes.extend(seconds.iter().map(|second| first.clone().then(second)));
    }
    let is_small = shapes.len() <= MOST_OUTLINES && shapes.iter().all(|it| it.len() <= MOST_BLOCKS);
    is_small.then(|| tidied(shapes))
}

/// How a pattern is turned into shapes.
pub struct Outliner<'o> {
    pub form: &'o Form,
    /// For each word variable, the shapes of its values.
    pub values: &'o [Option<Vec<Blocks>>],
    /// Whether every word of the pattern must have one of the shapes.
    pub is_strict: bool,
}

impl Outliner<'_> {
    pub fn of_heads(&self) -> Option<Vec<Blocks>> {
        let mut shapes = Vec::new();
        for head in &self.form.heads {
            shapes.extend(self.of_pattern(&head.pattern)?);
        }
        Some(tidied(shapes))
    }

    fn of_pattern(&self, pattern: &[Item]) -> Option<Vec<Blocks>> {
        let mut shapes = vec![Blocks::default()];
        for item in pattern {
            let parts = self.of_item(item)?;
            if !self.is_strict {
                shapes.truncate(MOST_OUTLINES / parts.len().max(1));
            }
            shapes = joined(&shapes, &parts)?;
        }
        Some(shapes)
    }

    fn of_item(&self, item: &Item) -> Option<Vec<Blocks>> {
        match item {
            Item::Letters(letters) => Some(vec![Blocks::of_word(&self.form.word(letters))]),
            Item::Variable { index, reversed } => {
                let turned = |it: &Blocks| if *reversed { it.reversed() } else { it.clone() };
                Some(self.values[*index].as_ref()?.iter().map(turned).collect())
            }
            Item::Repeat(body, count) => {
                let count = match count {
                    Num::Constant(copies @ 0..) => (*copies).into(),
                    _ => n(),
                };
                let mut shapes = Vec::new();
                for body in self.of_pattern(body)? {
                    match body.repeated(&count) {
                        Some(repeated) => shapes.push(repeated),
                        None if self.is_strict => return None,
                        None => shapes.extend((1..=3).filter_map(|it| body.repeated(&it.into()))),
                    }
                }
                Some(shapes)
            }
            Item::At(..) => None,
        }
    }
}

/// The shapes that the way `subject` is written suggests. With `long_units`, a word variable may
/// also be (ab)ⁿ.
pub fn suggested(subject: &Subject, long_units: bool, budget: &Budget) -> Result<Vec<Blocks>> {
    budget.tick()?;
    let of = |part: &Subject| suggested(part, long_units, budget);
    let few = |shapes: &[Blocks]| shapes[..shapes.len().min(12)].to_vec();
    let shapes = match &*subject.build {
        Build::Described(description, named) => {
            let form = description.form();
            let mut values = Vec::new();
            for word in &form.words {
                let mut shapes = simple_values(&form.word(&word.letters), long_units);
                if let Some(within) = word.within {
                    shapes.extend(few(&of(&named[within])?));
                }
                values.push(Some(shapes));
            }
            let outliner = Outliner {
                form,
                values: &values,
                is_strict: false,
            };
            outliner.of_heads().unwrap_or_default()
        }
        Build::Boolean(_, left, right) => [of(left)?, of(right)?].concat(),
        Build::Complement(inner) => of(inner)?,
        Build::Reverse(inner) => of(inner)?.iter().map(Blocks::reversed).collect(),
        Build::Concat(first, second) => {
            joined(&few(&of(first)?), &few(&of(second)?)).unwrap_or_default()
        }
        Build::Star(inner) => {
            let once = few(&of(inner)?);
            [joined(&once, &once).unwrap_or_default(), once].concat()
        }
        Build::Regular(_) | Build::Generated(_) => sampled(subject, long_units, budget)?,
        Build::Opaque => Vec::new(),
    };
    Ok(tidied(shapes).into_iter().take(MOST_SHAPES).collect())
}

fn simple_values(letters: &Word, long_units: bool) -> Vec<Blocks> {
    let mut values = vec![Blocks::default()];
    values.extend(letters.chunks(1).take(3).map(star));
    match letters.get(..2) {
        Some(pair) if long_units => values.push(star(pair)),
        Some(pair) => values.push(star(&pair[..1]).then(&star(&pair[1..]))),
        None => {}
    }
    values
}

/// The shapes of the first words of `subject`.
pub fn sampled(subject: &Subject, long_units: bool, budget: &Budget) -> Result<Vec<Blocks>> {
    if !subject.is_transparent() {
        return Ok(Vec::new());
    }
    let ration = budget.rationed(TICKS_FOR_SAMPLES);
    let words = attempt(first_words(&*subject.language, SAMPLES, &ration))?;
    let longest_unit = if long_units { LONGEST_UNIT } else { 1 };
    let words = words.map(|(words, _)| words).unwrap_or_default();
    let shapes = tidied(words.iter().map(|word| shape_of(word, longest_unit)));
    Ok(shapes.into_iter().take(MOST_SHAPES).collect())
}

/// Reads `word` as powers, taking at each point the unit that is repeated furthest.
fn shape_of(mut word: &[Symbol], longest_unit: usize) -> Blocks {
    let mut shape = Blocks::default();
    while !word.is_empty() {
        let copies = |width: usize| {
            let chunks = word.chunks(width);
            chunks.take_while(|chunk| *chunk == &word[..width]).count()
        };
        let widths = (1..=longest_unit.min(word.len())).rev();
        let repeated = widths.filter(|&width| width == 1 || copies(width) > 1);
        let width = repeated.max_by_key(|&it| it * copies(it)).unwrap_or(1);
        shape = shape.then(&star(&word[..width]));
        word = &word[width * copies(width)..];
    }
    shape
}

/// The shortest sequences of runs over `symbols`, and all the symbols in order.
pub fn runs(symbols: &[Symbol]) -> Vec<Blocks> {
    let letters: Vec<Blocks> = symbols.chunks(1).take(MOST_BLOCKS).map(star).collect();
    let in_order = (letters.iter()).fold(Blocks::default(), |so_far, next| so_far.then(next));
    let letters = &letters[..letters.len().min(4)];
    let mut shapes = letters.to_vec();
    for _ in 1..6 {
        match joined(&shapes, letters) {
            Some(longer) if longer.len() <= MOST_SHAPES => shapes = longer,
            _ => break,
        }
    }
    shapes.push(in_order);
    tidied(shapes)
}

/// Shapes u*v* for short words u and v.
pub fn pairs_of_powers(symbols: &[Symbol]) -> Vec<Blocks> {
    let symbols = &symbols[..symbols.len().min(3)];
    let mut units: Vec<Blocks> = symbols.chunks(1).map(star).collect();
    for (at, first) in symbols.iter().enumerate() {
        for second in &symbols[at + 1..] {
            units.push(star(&[first.clone(), second.clone()]));
        }
    }
    let backwards: Vec<Symbol> = symbols.iter().rev().cloned().collect();
    units.extend([star(symbols), star(&backwards)]);
    joined(&units, &units).unwrap_or_default()
}
