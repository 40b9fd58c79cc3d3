//! Writes blocks, conditions and linear sets as a description would.

use deltahat_core::arithmetic::{Atom, LinearSet, Term, Test};
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result, Symbol};

use super::case::{Block, Case, Unit};

/// Hands out the names of variables, avoiding the symbols of the language.
pub struct Names {
    taken: Vec<String>,
}

impl Names {
    pub fn beside(units: &[Unit]) -> Self {
        let symbols = units.iter().flat_map(Unit::positions).flatten();
        Self {
            taken: symbols.map(|symbol| symbol.as_str().to_owned()).collect(),
        }
    }

    /// Takes `name` if it is free.
    pub fn claim(&mut self, name: &str) -> bool {
        let is_free = !self.taken.iter().any(|taken| taken == name);
        self.taken.push(name.to_owned());
        is_free
    }

    /// The first free one of `letters`, or else the first of them with a number.
    pub fn fresh(&mut self, letters: &str) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", &letters[..1]));
        let mut names = letters.chars().map(String::from).chain(numbered);
        names.find(|name| self.claim(name)).unwrap_or_default()
    }
}

const COUNTS: &str = "ijklmnpq";
const PARAMETERS: &str = "nmkjipq";
const WORDS: &str = "xyzuvw";

fn symbol(symbol: &Symbol) -> String {
    let name = symbol.as_str();
    match !symbol.is_long()
        && name
            .chars()
            .all(|sign| sign.is_alphanumeric() || "#$".contains(sign))
    {
        true => name.to_owned(),
        false => format!("'{name}'"),
    }
}

fn word(symbols: &[Symbol]) -> String {
    symbols.iter().map(symbol).collect()
}

impl Unit {
    /// `a`, `ab` or `{a,b}`.
    pub fn text(&self) -> String {
        match self {
            Unit::Fixed(symbols) | Unit::Repeated(symbols) => word(symbols),
            Unit::Free(alphabet) => {
                let symbols: Vec<_> = alphabet.symbols().iter().map(symbol).collect();
                format!("{{{}}}", symbols.join(","))
            }
        }
    }
}

/// "the a's", or "the later a's" where several blocks are alike.
pub fn block_name(units: &[Unit], place: usize) -> String {
    let unit = &units[place];
    let plural = match unit {
        Unit::Fixed(_) => return format!("the {}", unit.text()),
        Unit::Repeated(_) => format!("{}'s", unit.text()),
        Unit::Free(_) => format!("symbols from {}", unit.text()),
    };
    let alike = |others: &[Unit]| others.iter().filter(|other| *other == unit).count();
    match (alike(&units[..place]), alike(&units[place + 1..])) {
        (0, 0) => format!("the {plural}"),
        (0, 1) => format!("the earlier {plural}"),
        (1, 0) => format!("the later {plural}"),
        _ => format!("the {plural} of block {}", place + 1),
    }
}

/// The parts of `term` with the given sign, as a sum of positive things: `2i + j + 1`.
pub fn side(term: &Term, sign: i64, names: &[String]) -> String {
    let mut parts = Vec::new();
    for (variable, coefficient) in term.parts() {
        match coefficient * sign {
            1 => parts.push(names[variable].clone()),
            times @ 2.. => parts.push(format!("{times}{}", names[variable])),
            _ => {}
        }
    }
    let constant = (term.constant() * sign).max(0);
    if constant > 0 || parts.is_empty() {
        parts.push(constant.to_string());
    }
    parts.join(" + ")
}

/// `i mod 2 = 1`, for a term without a constant.
pub fn remainder(term: &Term, modulus: i64, sign: &str, value: i64, names: &[String]) -> String {
    let sum = side(term, 1, names);
    match term.parts().count() {
        1 => format!("{sum} mod {modulus} {sign} {value}"),
        _ => format!("({sum}) mod {modulus} {sign} {value}"),
    }
}

/// The variable part of `term`, with each coefficient replaced by its remainder.
pub fn modulo(term: &Term, modulus: i64) -> Result<Term> {
    let coefficients = (0..term.dimension()).map(|at| term.coefficient(at).rem_euclid(modulus));
    Term::new(coefficients.collect(), 0)
}

/// `atom` with its first variable on the left.
fn comparison(atom: &Atom, names: &[String]) -> Result<String> {
    let term = &atom.term;
    if let Some(modulus) = atom.test.modulus() {
        let sign = if atom.test.allows(0) { "=" } else { "≠" };
        let value = (-term.constant()).rem_euclid(modulus);
        return Ok(remainder(
            &modulo(term, modulus)?,
            modulus,
            sign,
            value,
            names,
        ));
    }
    let first = term
        .parts()
        .next()
        .map_or(1, |(_, coefficient)| coefficient.signum());
    let is_mixed = term
        .parts()
        .any(|(_, coefficient)| coefficient.signum() != first);
    let is_strict = atom.test == Test::NotNegative && is_mixed && term.constant() < 0;
    let sign = match (atom.test, first > 0, is_strict) {
        (Test::Zero, ..) => "=",
        (Test::NotZero, ..) => "≠",
        (_, true, true) => ">",
        (_, true, false) => "≥",
        (_, false, true) => "<",
        (_, false, false) => "≤",
    };
    let term = term.shifted(i64::from(is_strict))?;
    Ok(format!(
        "{} {sign} {}",
        side(&term, first, names),
        side(&term, -first, names)
    ))
}

pub fn comparisons(atoms: &[Atom], names: &[String]) -> Result<Vec<String>> {
    atoms.iter().map(|atom| comparison(atom, names)).collect()
}

fn power(unit: &Unit, exponent: &str) -> String {
    let base = match unit.positions().len() {
        1 => unit.text(),
        _ => format!("({})", unit.text()),
    };
    match exponent {
        "1" => unit.text(),
        _ if exponent.chars().count() == 1 => format!("{base}^{exponent}"),
        _ => format!("{base}^({})", exponent.replace(' ', "")),
    }
}

fn braces(pattern: &[String], conditions: &[String]) -> String {
    let pattern = if pattern.is_empty() {
        "ε".to_owned()
    } else {
        pattern.join(" ")
    };
    match conditions {
        [] => format!("{{ {pattern} }}"),
        _ => format!("{{ {pattern} | {} }}", conditions.join(", ")),
    }
}

/// A case whose variables are the exponents of its blocks, written out.
pub struct Counted {
    /// What the exponent of each block is called: `i`, or `|x|` for a free word.
    pub names: Vec<String>,
    /// `{ a^i b^j | i < j }`.
    pub set: String,
}

pub fn counted(case: &Case) -> Result<Counted> {
    let mut pool = Names::beside(&case.units());
    // The description's names are kept only if they all can be: a mixture would mislead.
    let mut wishes = Vec::new();
    let mut keeps_names = true;
    for (block, name) in case.blocks.iter().zip(&case.names) {
        let is_free = matches!(block.unit, Unit::Free(_));
        let wish = name
            .as_ref()
            .filter(|name| name.starts_with('|') == is_free);
        let wish = wish.map(|name| name.trim_matches('|').to_owned());
        keeps_names &= block.unit.is_fixed() || wish.as_ref().is_some_and(|wish| pool.claim(wish));
        wishes.push(wish);
    }
    if !keeps_names {
        pool = Names::beside(&case.units());
        wishes.fill(None);
    }

    let mut names = Vec::new();
    let mut pattern = Vec::new();
    let mut conditions = Vec::new();
    let mut unbounded = Vec::new();
    for (index, (block, wish)) in case.blocks.iter().zip(wishes).enumerate() {
        match &block.unit {
            Unit::Fixed(_) => {
                pattern.push(block.unit.text());
                names.push(String::new());
            }
            Unit::Repeated(_) => {
                let name = wish.unwrap_or_else(|| pool.fresh(COUNTS));
                pattern.push(power(&block.unit, &name));
                if case
                    .atoms
                    .iter()
                    .all(|atom| atom.term.coefficient(index) == 0)
                {
                    unbounded.push(name.clone());
                }
                names.push(name);
            }
            Unit::Free(_) => {
                let name = wish.unwrap_or_else(|| pool.fresh(WORDS));
                conditions.push(format!("{name} ∈ {}*", block.unit.text()));
                names.push(format!("|{name}|"));
                pattern.push(name);
            }
        }
    }
    conditions.extend(comparisons(&case.atoms, &names)?);
    if !unbounded.is_empty() {
        conditions.push(format!("{} ≥ 0", unbounded.join(", ")));
    }
    Ok(Counted {
        names,
        set: braces(&pattern, &conditions),
    })
}

/// Sets in set-builder form whose union has the words with exponents in `sets`.
pub fn union(units: &[Unit], sets: &[LinearSet], budget: &Budget) -> Result<Vec<String>> {
    if let ([Unit::Free(alphabet)], [LinearSet { base, periods }]) = (units, sets)
        && base == &[1]
        && periods.is_empty()
    {
        let symbols: Vec<_> = alphabet.symbols().iter().map(symbol).collect();
        return Ok(vec![braces(&[symbols.join(", ")], &[])]);
    }
    let mut written: Vec<String> = Vec::new();
    for set in sets {
        let text = set_builder(units, set, budget)?;
        let mut earlier = written.iter().enumerate();
        match earlier.find_map(|(at, other)| Some((at, as_unequal(other, &text)?))) {
            Some((at, both)) => written[at] = both,
            None => written.push(text),
        }
    }
    Ok(written)
}

/// Two sets that differ only in one `<` against one `>` are one set with `≠`.
fn as_unequal(first: &str, second: &str) -> Option<String> {
    [[first, second], [second, first]]
        .into_iter()
        .find_map(|[less, greater]| {
            let (before, after) = less.split_once(" < ")?;
            (greater == format!("{before} > {after}")).then(|| format!("{before} ≠ {after}"))
        })
}

/// The words whose exponents are in `set`, in set-builder form.
fn set_builder(units: &[Unit], set: &LinearSet, budget: &Budget) -> Result<String> {
    // Outer periods first, so that the parameters are met in order.
    let mut set = set.clone();
    set.periods.reverse();
    let is_shared = |place: usize| {
        set.periods
            .iter()
            .filter(|period| period[place] > 0)
            .count()
            > 1
    };
    let varying: Vec<_> = (0..units.len())
        .filter(|&place| set.periods.iter().any(|period| period[place] > 0))
        .collect();
    let has_free = varying
        .iter()
        .any(|&place| matches!(units[place], Unit::Free(_)));
    let is_plain = varying.len() > set.periods.len() || !varying.iter().any(|&at| is_shared(at));
    // `a^i b^j | i < j` reads better than `a^n b^(n+m) | m ≥ 1`.
    if (has_free || !is_plain)
        && set.periods.len() <= units.len()
        && let Some([case]) = attempt(as_case(units, &set)?.by_counts(budget))?.as_deref()
        && case.atoms.iter().all(|atom| atom.test.modulus().is_none())
    {
        return Ok(counted(case)?.set);
    }
    with_parameters(units, set)
}

/// The case with a variable for each period, and only the blocks that occur.
fn as_case(units: &[Unit], set: &LinearSet) -> Result<Case> {
    let mut blocks = Vec::new();
    for (place, unit) in units.iter().enumerate() {
        let coefficients = set.periods.iter().map(|period| period[place]);
        let exponent = Term::new(coefficients.collect(), set.base[place])?;
        match unit {
            _ if exponent == Term::default() => {}
            Unit::Repeated(word) if exponent.is_constant() && exponent.constant() <= 4 => {
                let copies = vec![word.to_vec(); exponent.constant() as usize].concat();
                blocks.push(Block {
                    unit: Unit::Fixed(copies.into()),
                    exponent: Term::number(1)?,
                });
            }
            _ => blocks.push(Block {
                unit: unit.clone(),
                exponent,
            }),
        }
    }
    Ok(Case {
        blocks,
        atoms: Vec::new(),
        names: vec![None; set.periods.len()],
    })
}

fn with_parameters(units: &[Unit], mut set: LinearSet) -> Result<String> {
    let mut pool = Names::beside(units);
    let names: Vec<_> = set.periods.iter().map(|_| pool.fresh(PARAMETERS)).collect();
    // `a^n b^n | n ≥ 1` reads better than `a^(n+1) b^(n+1) | n ≥ 0`.
    let mut bounds: Vec<(i64, Vec<&str>)> = Vec::new();
    for (period, name) in set.periods.clone().iter().zip(&names) {
        let fits = set
            .base
            .iter()
            .zip(period)
            .filter_map(|(have, step)| have.checked_div(*step));
        let least = fits.min().unwrap_or(0);
        set = set.advanced(-least, period)?;
        match bounds.iter_mut().find(|(known, _)| *known == least) {
            Some((_, group)) => group.push(name),
            None => bounds.push((least, vec![name])),
        }
    }
    let mut pattern = Vec::new();
    let mut conditions = Vec::new();
    for Block { unit, exponent } in as_case(units, &set)?.blocks {
        let exponent = side(&exponent, 1, &names);
        if let Unit::Free(_) = unit {
            let name = pool.fresh(WORDS);
            conditions.push(format!("{name} ∈ {}*, |{name}| = {exponent}", unit.text()));
            pattern.push(name);
        } else {
            pattern.push(power(&unit, &exponent));
        }
    }
    for (least, group) in bounds {
        conditions.push(format!("{} ≥ {least}", group.join(", ")));
    }
    Ok(braces(&pattern, &conditions))
}
