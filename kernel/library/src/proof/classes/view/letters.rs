//! The letters that a proof uses, none of which already means something else, and words and sums
//! written with them.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::{Budget, Symbol};
use deltahat_doc::{Style, Text, math, name, sup, symbols, text};
use deltahat_lang::{Operand, Value};
use deltahat_proof::classes::{Family, variable};
use deltahat_proof::symbolic::{Block, Blocks, Build, Factor, Function, Reasoner, Subject, Sum};

use crate::language::combined::label;
use crate::language::view::pumping::{in_powers, variables};
use crate::language::{Combined, Described};

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SPARE_LETTERS: &str = "ijklmnpqrthgfedNMPQKαβγ";

pub fn kind(family: Family) -> &'static str {
    match family {
        Family::Regular => "regular",
        Family::ContextFree => "context-free",
    }
}

/// What a proof calls its language.
pub struct Called {
    pub name: Text,
    /// What the name stands for, if the proof has made it up.
    formula: Option<Text>,
}

impl Called {
    pub fn of(operand: &Operand) -> Self {
        let formula = label(operand, "L");
        if operand.variable().is_some() || formula.plain() == "L" {
            let is_machine = operand.variable().is_some()
                && !operand.value.is::<Described>()
                && !operand.value.is::<Combined>()
                && matches!(operand.value, Value::Object(_));
            return Self {
                name: match is_machine {
                    true => text![math("L("), formula, math(")")],
                    false => formula,
                },
                formula: None,
            };
        }
        let plain = formula.plain();
        let unused = ["L", "K", "X"].into_iter().find(|it| !plain.contains(it));
        Self {
            name: name(unused.unwrap_or("Λ")),
            formula: Some(formula),
        }
    }

    /// Its name where that is first used.
    pub fn introduced(&self) -> Text {
        self.definition().unwrap_or(self.name.clone())
    }

    pub fn definition(&self) -> Option<Text> {
        let formula = self.formula.as_ref()?;
        Some(text![&self.name, math(" = "), formula])
    }
}

pub struct Letters {
    taken: BTreeSet<String>,
    names: BTreeMap<usize, String>,
    /// The name of the chosen word.
    pub word: String,
    /// Its three or five parts.
    pub parts: Vec<String>,
}

fn names_in(subject: &Subject, taken: &mut BTreeSet<String>) {
    let alphabet = subject.alphabet().symbols().iter();
    taken.extend(alphabet.map(|symbol| symbol.as_str().to_owned()));
    if let Build::Described(description, _) = &*subject.build {
        let own = description
            .number_variables()
            .chain(description.word_variables());
        taken.extend(own.map(str::to_owned));
    }
    for part in subject.parts() {
        names_in(part, taken);
    }
}

/// The one variable of the description, if `word` is its pattern with `index` for that variable.
/// The letter then means in the proof just what it means there.
fn shared_name(subject: &Subject, word: &Blocks, index: usize, budget: &Budget) -> Option<String> {
    let Build::Described(description, _) = &*subject.build else {
        return None;
    };
    let form = description.form();
    let ([head], [name]) = (&form.heads[..], &form.numbers[..]) else {
        return None;
    };
    let value = Sum::variable(index);
    let large = [value.at_least(&1_000.into())];
    let spelled = Reasoner::new(budget).spelled(form, &head.pattern, vec![value], &large);
    (spelled.ok()?.as_ref() == Some(word)).then(|| name.clone())
}

impl Letters {
    /// `constant` is the name that the reader has already given to n.
    pub fn new(
        subject: &Subject,
        word: &Blocks,
        parts: usize,
        constant: Option<&str>,
        budget: &Budget,
    ) -> Self {
        let mut letters = Self {
            taken: BTreeSet::new(),
            names: BTreeMap::new(),
            word: String::new(),
            parts: Vec::new(),
        };
        names_in(subject, &mut letters.taken);
        for (index, usual) in [(variable::N, "n"), (variable::PRIME, "p")] {
            if shared_name(subject, word, index, budget).as_deref() == Some(usual) {
                letters.taken.remove(usual);
            }
        }
        if let Some(constant) = constant {
            letters.taken.remove("p");
            letters.set(variable::N, constant.to_owned());
        }
        if word.length().mentions(variable::PRIME) {
            letters.name(variable::PRIME, "pqr");
        }
        if constant.is_none() {
            letters.name(variable::N, "npmN");
        }
        let choices: &[&str] = match parts {
            0 => &[""],
            3 => &["xyz", "uvw", "αβγ"],
            _ => &["uvwxy", "uvxyz", "αβγδη"],
        };
        let is_free = |it: &&&str| it.chars().all(|c| !letters.taken.contains(&c.to_string()));
        let parts = choices
            .iter()
            .find(is_free)
            .unwrap_or(&choices[choices.len() - 1]);
        letters.parts = parts.chars().map(String::from).collect();
        letters.taken.extend(letters.parts.iter().cloned());
        letters.word = letters.pick(if parts.is_empty() { "zs" } else { "szσ" });
        letters
    }

    fn pick(&mut self, preferred: &str) -> String {
        let candidates = preferred
            .chars()
            .chain(SPARE_LETTERS.chars())
            .map(String::from);
        let mut candidates = candidates.chain((1..).map(|number| format!("e{number}")));
        let letter = candidates
            .find(|it| !self.taken.contains(it))
            .unwrap_or_default();
        self.taken.insert(letter.clone());
        letter
    }

    fn set(&mut self, index: usize, name: String) {
        self.taken.insert(name.clone());
        self.names.insert(index, name);
    }

    /// Gives a variable the first of `preferred` that is free.
    pub fn name(&mut self, index: usize, preferred: &str) {
        let letter = self.pick(preferred);
        self.set(index, letter);
    }

    /// Gives two variables the first of `pairs` that is free.
    pub fn name_pair(&mut self, indices: [usize; 2], pairs: &[&str]) {
        let is_free = |it: &&&str| it.chars().all(|c| !self.taken.contains(&c.to_string()));
        let pair = pairs.iter().find(is_free).copied().unwrap_or_default();
        for index in indices {
            self.name(index, pair);
        }
    }

    pub fn of(&self, index: usize) -> String {
        match index {
            variable::QUOTIENT => format!("{}!/{}", self.of(variable::N), self.of(variable::K)),
            _ => self.names.get(&index).cloned().unwrap_or_default(),
        }
    }

    /// Some of the parts side by side, by their positions.
    pub fn some_parts(&self, positions: impl IntoIterator<Item = usize>) -> Text {
        variables(
            &positions
                .into_iter()
                .map(|at| &self.parts[at][..])
                .collect::<String>(),
        )
    }

    /// xyⁱz, where `times` is i.
    pub fn pumped(&self, times: &str) -> Text {
        let part = |(at, part): (usize, &String)| match (at % 2, times) {
            (0, _) => math(part),
            (_, "0") => Text::default(),
            _ => text![math(part), sup(times)],
        };
        Text::join(self.parts.iter().enumerate().map(part), "")
    }

    pub fn sum(&self, sum: &Sum) -> Text {
        self.sum_with(sum, &|index| math(self.of(index)))
    }

    /// `sum` where `variable` writes each variable.
    pub fn sum_with(&self, sum: &Sum, variable: &dyn Fn(usize) -> Text) -> Text {
        let mut terms: Vec<(&[Factor], i64)> =
            sum.terms().iter().map(|(it, n)| (&it[..], *n)).collect();
        terms.sort_by_key(|(product, _)| order(product));
        if sum.constant() != 0 || terms.is_empty() {
            terms.push((&[], sum.constant()));
        }
        if let Some(first) = terms.iter().position(|(_, number)| *number > 0) {
            terms[..=first].rotate_right(1);
        }
        let mut written = Text::default();
        for (at, (product, number)) in terms.into_iter().enumerate() {
            written.push(math(match (at, number < 0) {
                (0, false) => "",
                (0, true) => "−",
                (_, false) => " + ",
                (_, true) => " − ",
            }));
            let mut is_first = number.abs() == 1 && !product.is_empty();
            if !is_first {
                written.push(math(number.abs().to_string()));
            }
            for copies in product.chunk_by(|one, next| one == next) {
                let is_letter =
                    matches!(copies[0], Factor::Variable(it) if it != variable::QUOTIENT);
                if !is_letter && !is_first {
                    written.push(math("·"));
                }
                is_first = false;
                written.push(self.factor(&copies[0], variable));
                if copies.len() > 1 {
                    written.push(sup(copies.len().to_string()));
                }
            }
        }
        written
    }

    fn factor(&self, factor: &Factor, variable: &dyn Fn(usize) -> Text) -> Text {
        let (function, arguments) = match factor {
            Factor::Variable(index) => return variable(*index),
            Factor::Call(function, arguments) => (function, arguments),
        };
        let plain = |at: usize| self.sum_with(&arguments[at], variable);
        let closed = |at: usize| {
            let written = plain(at);
            match written.plain().chars().count() == 1 || is_bracketed(&written) {
                true => written,
                false => text![math("("), written, math(")")],
            }
        };
        match function {
            Function::Power(base) => text![math(base.to_string()), raised(&plain(0))],
            Function::Factorial => text![closed(0), math("!")],
            Function::Remainder => text![closed(0), math(" mod "), closed(1)],
            Function::Gcd => text![math("gcd("), plain(0), math(", "), plain(1), math(")")],
        }
    }

    pub fn blocks(&self, word: &Blocks) -> Text {
        written_blocks(word, &|block| raised(&self.sum(&block.count)))
    }
}

fn is_bracketed(text: &Text) -> bool {
    let plain = text.plain();
    plain.starts_with('(') && plain.find(')') == Some(plain.len() - 1)
}

/// Terms in the constant and the prime come first, and higher powers before lower.
fn order(product: &[Factor]) -> (usize, bool, std::cmp::Reverse<usize>) {
    let is_minor =
        |factor: &&Factor| matches!(factor, Factor::Variable(variable::K..=variable::QUOTIENT));
    let is_call = |factor: &Factor| matches!(factor, Factor::Call(Function::Factorial, _));
    (
        product.iter().filter(is_minor).count(),
        product.iter().any(is_call),
        std::cmp::Reverse(product.len()),
    )
}

/// `exponent` as one superscript. There is no second level, so a power within it uses small signs.
pub fn raised(exponent: &Text) -> Text {
    let small = |c: char| match c {
        'n' => Some('ⁿ'),
        _ => Some(RAISED_DIGITS[c.to_digit(10)? as usize]),
    };
    let mut flat = String::new();
    for run in &exponent.runs {
        if run.style != Style::Superscript {
            flat += &run.text.replace(' ', "");
        } else if let Some(small) = run.text.chars().map(small).collect::<Option<String>>() {
            flat += &small;
        } else {
            flat += &Text {
                runs: vec![run.clone()],
            }
            .plain();
        }
    }
    match flat
        .strip_prefix('(')
        .filter(|_| is_bracketed(&math(&flat)))
    {
        Some(inner) => sup(inner.trim_end_matches(')')),
        None => sup(flat),
    }
}

/// `word` with a star for each exponent that is not a number.
pub fn shape(word: &Blocks) -> Text {
    written_blocks(word, &|_| sup("*"))
}

fn written_blocks(word: &Blocks, exponent: &dyn Fn(&Block) -> Text) -> Text {
    if word.is_empty() {
        return math("ε");
    }
    let block = |block: &Block| {
        let unit = match block.unit.len() {
            1 => Text::from(&block.unit[0]),
            _ => text![math("("), symbols(block.unit.text()), math(")")],
        };
        match block.count.as_constant() {
            Some(count @ 1..=2) => in_powers(&[&block.unit[..]].repeat(count as usize).concat()),
            Some(count) => text![unit, sup(count.to_string())],
            None => text![unit, exponent(block)],
        }
    };
    let is_spelled = |it: &Block| it.count.as_constant().is_some_and(|count| count <= 2);
    let mut written = block(&word[0]);
    for pair in word.windows(2) {
        // An exponent would run into what follows it wherever it cannot be raised.
        let is_long = |it: &Block| it.unit.iter().any(Symbol::is_long);
        if !pair.iter().all(is_spelled) || pair.iter().any(is_long) {
            written.push(" ");
        }
        written.push(block(&pair[1]));
    }
    written
}
