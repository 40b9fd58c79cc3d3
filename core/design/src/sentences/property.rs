//! Simple statements about a word, and how a description writes them.

use deltahat_core::language::Description;
use deltahat_core::{Alphabet, Budget, Result, Symbol, SymbolId};

use super::formula::Formula;

/// A number that a word has.
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    Length,
    /// Occurrences may overlap.
    Count(Vec<SymbolId>),
    /// As a numeral in this base, whose digits are the alphabet.
    Value(usize),
    /// How many more there are of the first symbol than of the second.
    Excess(SymbolId, SymbolId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Exactly(usize),
    AtLeast(usize),
    Leaves { remainder: usize, modulus: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Equals(Vec<SymbolId>),
    Starts(Vec<SymbolId>),
    Contains(Vec<SymbolId>),
    Ends(Vec<SymbolId>),
    Number(Measure, Test),
    /// The symbol at a position, where 1 is the first and −1 the last.
    At(i64, SymbolId),
    SameEnds,
    // The rest are not finite-state.
    Palindrome,
    /// There are `times` as many of `more` as of `fewer`, and then `extra`: exactly or at least.
    Ratio {
        more: SymbolId,
        fewer: SymbolId,
        times: usize,
        extra: usize,
        is_exact: bool,
    },
    /// No prefix has fewer of the first symbol than of the second.
    NeverBehind(SymbolId, SymbolId),
}

pub type Property = Formula<Atom>;

fn count(word: &[SymbolId], part: &[SymbolId]) -> usize {
    if let [symbol] = part {
        return word.iter().filter(|own| *own == symbol).count();
    }
    word.windows(part.len()).filter(|own| *own == part).count()
}

impl Measure {
    /// A value or an excess is known only by its remainder.
    fn of(&self, word: &[SymbolId], modulus: usize) -> usize {
        match self {
            Self::Length => word.len(),
            Self::Count(part) => count(word, part),
            Self::Value(base) => {
                let append = |value, digit: &SymbolId| (value * base + digit.index()) % modulus;
                word.iter().fold(0, append)
            }
            Self::Excess(one, other) => {
                count(word, &[*one]) + (modulus - 1) * count(word, &[*other])
            }
        }
    }
}

impl Atom {
    pub fn holds(&self, word: &[SymbolId]) -> bool {
        match self {
            Self::Equals(other) => word == other,
            Self::Starts(part) => word.starts_with(part),
            Self::Contains(part) => count(word, part) > 0,
            Self::Ends(part) => word.ends_with(part),
            Self::Number(measure, test) => match *test {
                Test::Exactly(number) => measure.of(word, usize::MAX) == number,
                Test::AtLeast(number) => measure.of(word, usize::MAX) >= number,
                Test::Leaves { remainder, modulus } => {
                    measure.of(word, modulus) % modulus == remainder
                }
            },
            Self::At(at, symbol) => {
                let skipped = at.unsigned_abs() as usize - 1;
                match *at > 0 {
                    true => word.get(skipped) == Some(symbol),
                    false => word.iter().nth_back(skipped) == Some(symbol),
                }
            }
            Self::SameEnds => !word.is_empty() && word.first() == word.last(),
            Self::Palindrome => word.iter().eq(word.iter().rev()),
            Self::Ratio {
                more,
                fewer,
                times,
                extra,
                is_exact,
            } => {
                let needed = times * count(word, &[*fewer]) + extra;
                let found = count(word, &[*more]);
                found == needed || (found > needed && !is_exact)
            }
            Self::NeverBehind(one, other) => {
                let mut lead = 0;
                word.iter().all(|symbol| {
                    lead += i64::from(symbol == one) - i64::from(symbol == other);
                    lead >= 0
                })
            }
        }
    }
}

/// A symbol as a pattern or a set has it.
pub fn spelled(symbol: &Symbol) -> String {
    match is_plain(symbol) {
        true => symbol.as_str().to_owned(),
        false => format!("'{}'", symbol.as_str()),
    }
}

fn is_plain(symbol: &Symbol) -> bool {
    matches!(symbol.as_str().as_bytes(), [only] if only.is_ascii_alphanumeric())
}

/// `{a,b}`.
pub fn spelled_set<'s>(symbols: impl IntoIterator<Item = &'s Symbol>) -> String {
    let members: Vec<String> = symbols.into_iter().map(spelled).collect();
    format!("{{{}}}", members.join(","))
}

/// Names for variables: those of `wishes` that are not symbols, and then other letters.
pub fn free_names(wishes: &str, alphabet: &Alphabet) -> Vec<char> {
    let others = ('a'..='z').rev().filter(|name| !wishes.contains(*name));
    let is_free = |name: &char| !alphabet.contains(&Symbol::from(*name));
    // If every letter is a symbol, the text will fail its comparison and is dropped.
    let last_resort = wishes.chars();
    wishes
        .chars()
        .chain(others)
        .filter(is_free)
        .chain(last_resort)
        .collect()
}

struct Speller<'a> {
    alphabet: &'a Alphabet,
    word: char,
    prefix: char,
}

impl Speller<'_> {
    fn constant(&self, part: &[SymbolId]) -> String {
        let part = self.alphabet.decode(part);
        if self.alphabet.symbols().iter().all(is_plain) {
            return format!("\"{}\"", part.text());
        }
        let quoted = part.iter().map(|symbol| format!("'{}'", symbol.as_str()));
        quoted.collect::<Vec<_>>().join(" ")
    }

    fn count(&self, word: char, symbol: SymbolId) -> String {
        format!("count({word}, {})", self.constant(&[symbol]))
    }

    fn measure(&self, measure: &Measure) -> String {
        let w = self.word;
        match measure {
            Measure::Length => format!("len({w})"),
            Measure::Count(part) => format!("count({w}, {})", self.constant(part)),
            Measure::Value(base) => format!("value({w}, {base})"),
            Measure::Excess(one, other) => {
                format!("({} - {})", self.count(w, *one), self.count(w, *other))
            }
        }
    }

    fn atom(&self, atom: &Atom, holds: bool) -> String {
        let w = self.word;
        let not = if holds { "" } else { "not " };
        let equals = if holds { "==" } else { "!=" };
        let denied = |text: String| if holds { text } else { format!("not ({text})") };
        match atom {
            Atom::Equals(word) if word.is_empty() => format!("len({w}) {equals} 0"),
            Atom::Equals(word) => format!("{w} {equals} {}", self.constant(word)),
            Atom::Starts(part) => format!("{not}starts({w}, {})", self.constant(part)),
            Atom::Contains(part) => format!("{not}contains({w}, {})", self.constant(part)),
            Atom::Ends(part) => format!("{not}ends({w}, {})", self.constant(part)),
            Atom::Number(measure, test) => {
                let number = self.measure(measure);
                match *test {
                    Test::Exactly(wanted) => format!("{number} {equals} {wanted}"),
                    Test::AtLeast(least) if holds => format!("{number} >= {least}"),
                    Test::AtLeast(least) => format!("{number} <= {}", least - 1),
                    Test::Leaves { remainder, modulus } => {
                        format!("{number} % {modulus} {equals} {remainder}")
                    }
                }
            }
            Atom::At(at, symbol) => denied(format!("{w}[{at}] == {}", self.constant(&[*symbol]))),
            Atom::SameEnds => denied(format!("{w}[1] == {w}[-1]")),
            Atom::Palindrome => format!("{w} {equals} {w}^R"),
            Atom::Ratio {
                more,
                fewer,
                times,
                extra,
                is_exact,
            } => {
                let (relation, extra) = match (is_exact, holds, *extra) {
                    (true, _, extra) => (equals, extra),
                    (false, true, 1) => (">", 0),
                    (false, false, 1) => ("<=", 0),
                    (false, true, extra) => (">=", extra),
                    (false, false, extra) => ("<", extra),
                };
                let mut right = self.count(w, *fewer);
                if *times > 1 {
                    right = format!("{times} * {right}");
                }
                if extra > 0 {
                    right = format!("{right} + {extra}");
                }
                format!("{} {relation} {right}", self.count(w, *more))
            }
            Atom::NeverBehind(one, other) => {
                let x = self.prefix;
                let leads = format!("{} >= {}", self.count(x, *one), self.count(x, *other));
                format!("{not}(for all prefixes {x} of {w}: {leads})")
            }
        }
    }
}

/// The text between the braces of a description of the words that have `property`.
pub fn source(property: &Property, alphabet: &Alphabet) -> String {
    let names = free_names("wx", alphabet);
    let speller = Speller {
        alphabet,
        word: names[0],
        prefix: names[1],
    };
    let w = speller.word;
    let range = format!("{w} in {}*", spelled_set(alphabet.symbols()));
    match property {
        Formula::All(parts) if parts.is_empty() => format!("{w} | {range}"),
        Formula::Any(parts) if parts.is_empty() => format!("{range} | len({w}) < 0"),
        _ => {
            let condition = property.source(&|atom, holds| speller.atom(atom, holds));
            format!("{range} | {condition}")
        }
    }
}

/// `None` if the text cannot be read, as when a symbol is itself a quotation mark.
pub fn read(source: &str, budget: &Budget) -> Result<Option<Description>> {
    match Description::parse(source, budget) {
        Ok(parsed) => Ok(Some(parsed.value)),
        Err(error) if error.kind == deltahat_core::ErrorKind::Invalid => Ok(None),
        Err(error) => Err(error),
    }
}
