//! Properties of words in English, as what follows "it": "contains aa and has even length".

use deltahat_core::{Alphabet, Symbol, SymbolId};
use deltahat_design::describe::{Account, Blocks};
use deltahat_design::sentences::{Atom, Formula, Measure, Property, Test};
use deltahat_doc::{Text, math, plural, text};

/// `a, b and c`, where `joint` is "and".
pub fn listed(mut parts: Vec<Text>, joint: &str) -> Text {
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() {
        return last;
    }
    text![Text::join(parts, ", "), format!(" {joint} "), last]
}

fn ordinal(number: u64) -> String {
    const SMALL: [&str; 5] = ["first", "second", "third", "fourth", "fifth"];
    SMALL
        .get(number as usize - 1)
        .map_or_else(|| format!("{number}th"), |&name| name.to_owned())
}

/// In words if it is small, since it may stand beside a digit.
fn cardinal(number: usize) -> String {
    const SMALL: [&str; 10] = [
        "no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine",
    ];
    SMALL
        .get(number)
        .map_or_else(|| number.to_string(), |&name| name.to_owned())
}

fn several(symbol: impl Into<Text>) -> Text {
    text![symbol.into(), "'s"]
}

/// What is true of exactly the words that have `property`.
pub fn predicate(property: &Property, alphabet: &Alphabet) -> Text {
    let (parts, joint) = match property {
        Formula::Is(atom) => return Wording(alphabet).atom(atom, true),
        Formula::Not(atom) => return Wording(alphabet).atom(atom, false),
        Formula::All(parts) if parts.is_empty() => return "is any word at all".into(),
        Formula::Any(parts) if parts.is_empty() => return "is no word at all".into(),
        Formula::All(parts) => (parts, "and"),
        Formula::Any(parts) => (parts, "or"),
    };
    let is_nested = |part: &Property| matches!(part, Formula::All(_) | Formula::Any(_));
    let shares_verb = |one: &Property, other: &Property| match (search(one), search(other)) {
        (Some((verb, holds, _)), Some((same, also, _))) => {
            verb == same && holds == also && (holds || joint == "and")
        }
        _ => false,
    };
    let mut phrases = Vec::new();
    for run in parts.chunk_by(shares_verb) {
        let objects = run
            .iter()
            .filter_map(search)
            .map(|(.., word)| Wording(alphabet).word(word));
        let objects: Vec<Text> = objects.collect();
        phrases.push(match (search(&run[0]), &run[0]) {
            (Some((verb, true, _)), _) if run.len() > 1 => text![verb, listed(objects, joint)],
            (Some((verb, false, _)), _) if run.len() == 2 => {
                text![verb, "neither ", listed(objects, "nor")]
            }
            (Some((verb, false, _)), _) if run.len() > 2 => {
                text![verb, "none of ", listed(objects, "and")]
            }
            (_, Formula::Any(_)) => text!["either ", predicate(&run[0], alphabet)],
            _ => predicate(&run[0], alphabet),
        });
    }
    if parts.iter().any(is_nested) {
        let separator = if joint == "and" { ", and " } else { "; or " };
        return Text::join(phrases, separator);
    }
    if phrases
        .iter()
        .all(|phrase| phrase.plain().starts_with("has "))
    {
        for run in phrases[1..]
            .iter_mut()
            .filter_map(|phrase| phrase.runs.first_mut())
        {
            run.text = run.text.replacen("has ", "", 1);
        }
    }
    listed(phrases, joint)
}

/// The verb, whether it is affirmed, and the word, of a statement such as "contains ab".
fn search(property: &Property) -> Option<(&'static str, bool, &[SymbolId])> {
    let (atom, holds) = match property {
        Formula::Is(atom) => (atom, true),
        Formula::Not(atom) => (atom, false),
        _ => return None,
    };
    match atom {
        Atom::Equals(word) => Some(("is ", holds, word)),
        Atom::Starts(word) => Some(("starts with ", holds, word)),
        Atom::Contains(word) => Some(("contains ", holds, word)),
        Atom::Ends(word) => Some(("ends with ", holds, word)),
        _ => None,
    }
}

struct Wording<'a>(&'a Alphabet);

impl Wording<'_> {
    fn word(&self, word: &[SymbolId]) -> Text {
        Text::from(&self.0.decode(word))
    }

    fn several(&self, symbol: SymbolId) -> Text {
        several(self.word(&[symbol]))
    }

    fn atom(&self, atom: &Atom, holds: bool) -> Text {
        let either = |yes: &'static str, no: &'static str| if holds { yes } else { no };
        let has = either("has ", "does not have ");
        match atom {
            Atom::Equals(word) if word.is_empty() => either("is empty", "is not empty").into(),
            Atom::Equals(word) => text![either("is ", "is not "), self.word(word)],
            Atom::Starts(part) => text![
                either("starts with ", "does not start with "),
                self.word(part)
            ],
            Atom::Contains(part) => {
                text![either("contains ", "does not contain "), self.word(part)]
            }
            Atom::Ends(part) => text![either("ends with ", "does not end with "), self.word(part)],
            Atom::Number(measure, test) => self.number(measure, *test, holds),
            Atom::At(at, symbol) => {
                let end = if *at < 0 { " from the end" } else { "" };
                let place = format!(" as its {} symbol{end}", ordinal(at.unsigned_abs()));
                text![has, self.word(&[*symbol]), place]
            }
            Atom::SameEnds => text![
                either("starts and ends", "does not start and end"),
                " with the same symbol"
            ],
            Atom::Palindrome => either("is a palindrome", "is not a palindrome").into(),
            Atom::Ratio {
                more,
                fewer,
                times,
                extra,
                is_exact,
            } => {
                let more = self.several(*more);
                let fewer = self.several(*fewer);
                let how = if *is_exact { "exactly " } else { "at least " };
                let multiple = ["", "twice ", "three times "][times - 1];
                match (times, extra, is_exact) {
                    (1, 1, false) => text![has, "more ", more, " than ", fewer],
                    (_, 0, _) => text![has, how, multiple, "as many ", more, " as ", fewer],
                    _ => text![
                        has,
                        format!("{how}{extra} more "),
                        more,
                        format!(" than {multiple}the number of "),
                        fewer
                    ],
                }
            }
            Atom::NeverBehind(one, other) => text![
                either("has no prefix", "has a prefix"),
                " with more ",
                self.several(*other),
                " than ",
                self.several(*one)
            ],
        }
    }

    fn number(&self, measure: &Measure, test: Test, holds: bool) -> Text {
        let (amount, number) = match (test, holds) {
            (Test::Leaves { remainder, modulus }, _) => {
                return self.remainder(measure, remainder, modulus, holds);
            }
            (Test::Exactly(number), true) => ("has exactly ", number),
            (Test::Exactly(number), false) => ("does not have exactly ", number),
            (Test::AtLeast(number), true) => ("has at least ", number),
            (Test::AtLeast(number), false) => ("has at most ", number - 1),
        };
        match measure {
            Measure::Count(part) if part.len() > 1 => {
                text![
                    amount,
                    plural(number, "occurrence"),
                    " of ",
                    self.word(part)
                ]
            }
            Measure::Count(part) if number == 1 => text![amount, "one ", self.word(part)],
            Measure::Count(part) => text![amount, cardinal(number), " ", self.several(part[0])],
            _ => text![amount, plural(number, "symbol")],
        }
    }

    fn remainder(&self, measure: &Measure, remainder: usize, modulus: usize, holds: bool) -> Text {
        let counted = |part: &[SymbolId]| match part {
            [symbol] => self.several(*symbol),
            _ => text!["occurrences of ", self.word(part)],
        };
        let parity = if (remainder == 0) == holds {
            "even"
        } else {
            "odd"
        };
        let noun = match (measure, modulus) {
            (Measure::Length, 2) => return format!("has {parity} length").into(),
            (Measure::Count(part), 2) => {
                return text![format!("has an {parity} number of "), counted(part)];
            }
            (Measure::Length, _) => text!["has a length"],
            (Measure::Count(part), _) => text!["has a number of ", counted(part)],
            (Measure::Value(2), _) => text!["is a binary number"],
            (Measure::Value(10), _) => text!["is a decimal number"],
            (Measure::Value(base), _) => text!["is a number in base ", *base],
            (Measure::Excess(one, other), _) => {
                text![
                    "has a number of ",
                    self.several(*one),
                    " minus ",
                    self.several(*other)
                ]
            }
        };
        let clause = match (remainder, holds) {
            (0, true) => format!(" that is divisible by {modulus}"),
            (0, false) => format!(" that is not divisible by {modulus}"),
            (_, true) => format!(" that leaves remainder {remainder} when divided by {modulus}"),
            (_, false) => {
                format!(" that does not leave remainder {remainder} when divided by {modulus}")
            }
        };
        text![noun, clause]
    }
}

/// One sentence that says what a description does.
pub fn account(account: &Account, alphabet: &Alphabet) -> Text {
    match account {
        Account::Property(Formula::All(parts)) if parts.is_empty() => {
            text!["Every word over ", alphabet, " belongs."]
        }
        Account::Property(Formula::Any(parts)) if parts.is_empty() => "No word belongs.".into(),
        Account::Property(property) => {
            let predicate = predicate(property, alphabet);
            text![
                "A word over ",
                alphabet,
                " belongs when it ",
                predicate,
                "."
            ]
        }
        Account::Blocks(blocks) => in_blocks(blocks),
        Account::Twice {
            symbols,
            marker,
            is_reversed,
            may_be_empty,
        } => {
            let then = |marker: &Symbol| text![", then ", marker];
            text![
                if *may_be_empty {
                    "Any word over "
                } else {
                    "Any non-empty word over "
                },
                symbols,
                marker.as_ref().map(then).unwrap_or_default(),
                ", then the same word ",
                if *is_reversed { "backwards." } else { "again." }
            ]
        }
        Account::Repeated(symbol, what) => {
            text![
                "The words in which the number of ",
                several(symbol),
                " is ",
                *what,
                "."
            ]
        }
    }
}

fn in_blocks(blocks: &Blocks) -> Text {
    let mut parts = Vec::new();
    for block in &blocks.blocks {
        let times = math(blocks.spell(&block.exponent));
        parts.push(match block.exponent.fixed() {
            Some(1) => Text::from(&block.unit),
            _ if block.unit.len() == 1 => text![times, " ", several(&block.unit)],
            _ => text![times, " copies of ", &block.unit],
        });
    }
    let mut condition = blocks.condition_source();
    for (typed, sign) in [
        (">=", "≥"),
        ("<=", "≤"),
        ("!=", "≠"),
        ("==", "="),
        ("%", "mod"),
    ] {
        condition = condition.replace(typed, sign);
    }
    text![
        "The words made of ",
        Text::join(parts, ", then "),
        ", where ",
        math(condition),
        "."
    ]
}
