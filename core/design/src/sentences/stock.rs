//! The statements that are worth trying, each with a cost that grows with the effort to read it.

use std::collections::BTreeSet;

use deltahat_core::language::Topic;
use deltahat_core::{Alphabet, SymbolId};

use super::property::{Atom, Measure, Test};

/// All words are tried as parts, up to the length at which there are more than this.
const MOST_SHORT_WORDS: usize = 40;
const LONGEST_PART: usize = 16;
const LARGEST_NUMBER: usize = 64;
/// Pairs of symbols are compared only in an alphabet as small as this.
const MOST_SYMBOLS_PAIRED: usize = 4;
const COST_OF_ATOM: usize = 10;
/// Added to a statement about something that the description does not mention.
const COST_OF_STRAYING: usize = 7;

/// What is known of the language.
pub struct Clues<'c> {
    pub alphabet: &'c Alphabet,
    pub topics: &'c [Topic],
    /// Words whose beginnings and ends may matter.
    pub words: Vec<Vec<SymbolId>>,
    /// The size of its minimal DFA, if it is regular.
    pub states: Option<usize>,
}

/// All words up to the greatest length that gives at most `most`, and at least the symbols.
pub fn short_words(alphabet: &Alphabet, most: usize, longest: usize) -> Vec<Vec<SymbolId>> {
    let mut words = vec![Vec::new()];
    let mut first_longest = 0;
    for length in 1..=longest {
        let shorter = first_longest..words.len();
        if length > 1 && words.len() + shorter.len() * alphabet.len() > most {
            break;
        }
        first_longest = words.len();
        for at in shorter {
            for symbol in alphabet.ids() {
                words.push([&words[at][..], &[symbol]].concat());
            }
        }
    }
    words
}

impl Clues<'_> {
    pub fn statements(&self) -> Vec<(Atom, usize)> {
        let mut atoms = vec![(Atom::Equals(Vec::new()), 0)];
        let parts = self.parts();
        for make in [Atom::Equals, Atom::Starts, Atom::Contains] {
            atoms.extend(parts.iter().map(|part| (make(part.clone()), part.len())));
        }
        self.add_numbers(&parts, &mut atoms);
        atoms.extend(
            parts
                .iter()
                .map(|part| (Atom::Ends(part.clone()), part.len())),
        );
        let furthest = self.states.unwrap_or(0).clamp(3, 10) as i64;
        for at in (2..=furthest).flat_map(|at| [at, -at]) {
            atoms.extend(self.alphabet.ids().map(|symbol| (Atom::At(at, symbol), 4)));
        }
        atoms.push((Atom::SameEnds, 4));
        if self.states.is_none() {
            self.add_comparisons(&mut atoms);
        }
        let priced = |(atom, extra): (Atom, usize)| {
            let strays = !self.topics.is_empty() && !self.is_mentioned(&atom);
            (
                atom,
                COST_OF_ATOM + extra + if strays { COST_OF_STRAYING } else { 0 },
            )
        };
        atoms.into_iter().map(priced).collect()
    }

    fn parts(&self) -> Vec<Vec<SymbolId>> {
        let mut parts = BTreeSet::from_iter(short_words(self.alphabet, MOST_SHORT_WORDS, 4));
        let mut words = self.words.clone();
        for topic in self.topics {
            if let Topic::Count(word) | Topic::Starts(word) | Topic::Ends(word) = topic {
                words.extend(self.alphabet.encode(word).ok());
            }
        }
        for word in words {
            for length in 1..=word.len().min(LONGEST_PART) {
                parts.insert(word[..length].to_vec());
                parts.insert(word[word.len() - length..].to_vec());
            }
        }
        let mut parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        parts.sort_by_key(Vec::len);
        parts
    }

    fn pairs(&self) -> Vec<(SymbolId, SymbolId)> {
        if self.alphabet.len() > MOST_SYMBOLS_PAIRED {
            return Vec::new();
        }
        let ids = self.alphabet.ids();
        let pairs = ids
            .clone()
            .flat_map(|one| ids.clone().map(move |other| (one, other)));
        pairs.filter(|(one, other)| one != other).collect()
    }

    /// The small numbers, and the divisors of those that the language suggests.
    fn moduli(&self, small: usize) -> Vec<usize> {
        let mut suggested = Vec::from_iter(self.states);
        for topic in self.topics {
            if let Topic::Modulus(modulus @ 1..) = topic {
                suggested.push(*modulus);
            }
        }
        let divides = |modulus| {
            suggested
                .iter()
                .any(|number| number.is_multiple_of(modulus))
        };
        (2..=LARGEST_NUMBER)
            .filter(|&modulus| modulus <= small || divides(modulus))
            .collect()
    }

    fn add_numbers(&self, parts: &[Vec<SymbolId>], atoms: &mut Vec<(Atom, usize)>) {
        let largest = self.states.unwrap_or(0).clamp(4, LARGEST_NUMBER);
        // Each measure with its cost, the largest constant, and the moduli.
        let mut measures = vec![(Measure::Length, 3, largest, self.moduli(5))];
        for part in parts {
            let measure = Measure::Count(part.clone());
            if part.len() == 1 {
                measures.push((measure, 2, largest, self.moduli(4)));
            } else if self
                .topics
                .contains(&Topic::Count(self.alphabet.decode(part)))
            {
                measures.push((measure, 4, largest, self.moduli(3)));
            } else if part.len() == 2 {
                measures.push((measure, 5, 3, vec![2]));
            }
        }
        let base = self.alphabet.len();
        let is_digit = |id: SymbolId| self.alphabet.symbol(id).as_str() == id.index().to_string();
        let is_asked = self.topics.contains(&Topic::Value);
        if base > 1 && self.alphabet.ids().all(is_digit) && (is_asked || self.topics.is_empty()) {
            // A remainder by a power of the base is more plainly told by the last digits.
            let mut moduli = self.moduli(10);
            moduli.retain(|&modulus| is_asked || base.pow(modulus.ilog(base)) != modulus);
            measures.push((Measure::Value(base), 4, 0, moduli));
        }
        for (one, other) in self.pairs().into_iter().filter(|(one, other)| one < other) {
            measures.push((Measure::Excess(one, other), 6, 0, self.moduli(4)));
        }
        for (measure, cost, largest, moduli) in measures {
            let mut add = |test, cost| atoms.push((Atom::Number(measure.clone(), test), cost));
            for number in 1..=largest {
                add(Test::Exactly(number), cost + number / 4);
                add(Test::AtLeast(number), cost + number / 4);
            }
            for modulus in moduli {
                for remainder in 0..modulus {
                    add(Test::Leaves { remainder, modulus }, cost + modulus / 3);
                }
            }
        }
    }

    fn add_comparisons(&self, atoms: &mut Vec<(Atom, usize)>) {
        atoms.push((Atom::Palindrome, 1));
        for (more, fewer) in self.pairs() {
            for (times, extra) in [(1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (3, 0)] {
                for is_exact in [true, false] {
                    let ratio = Atom::Ratio {
                        more,
                        fewer,
                        times,
                        extra,
                        is_exact,
                    };
                    atoms.push((ratio, times + extra + usize::from(!is_exact)));
                }
            }
            atoms.push((Atom::NeverBehind(more, fewer), 4));
        }
    }

    /// Whether it is something that a machine for the description would have to remember.
    fn is_mentioned(&self, atom: &Atom) -> bool {
        let word = |part: &[SymbolId]| self.alphabet.decode(part);
        self.topics.iter().any(|topic| match (atom, topic) {
            (Atom::Equals(part), _) if part.is_empty() => true,
            (Atom::Equals(part) | Atom::Starts(part), Topic::Starts(whole)) => {
                whole.starts_with(&word(part))
            }
            (Atom::Contains(part) | Atom::Number(Measure::Count(part), _), Topic::Count(whole)) => {
                *whole == word(part)
            }
            (Atom::Ends(part), Topic::Count(whole)) => {
                part.len() < whole.len() && whole.starts_with(&word(part))
            }
            (Atom::Ends(part), Topic::Ends(whole)) => whole.starts_with(&word(part)),
            (Atom::Ends(part), Topic::Position(at)) => part.len() as i64 <= at.saturating_neg(),
            (Atom::Starts(part), Topic::Position(at)) => part.len() == 1 && *at == 1,
            (Atom::At(own, _), Topic::Position(at)) => own == at || (*at..0).contains(own),
            (Atom::Number(Measure::Length, _), Topic::Length | Topic::Position(2..)) => true,
            (Atom::Number(Measure::Value(_), _), Topic::Value) => true,
            _ => false,
        })
    }
}
