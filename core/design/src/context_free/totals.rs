//! Linear conditions on letter counts: each letter has a weight, and a word's total is the sum.

use deltahat_core::{Alphabet, Symbol};

/// A set of integers that is a finite union of ranges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Totals {
    /// Whether it has every number that is small enough.
    has_lowest: bool,
    /// In order, each t that is treated differently from t − 1.
    changes: Vec<i64>,
}

impl Totals {
    /// The numbers that pass `test`, which may change its answer only at `candidates`.
    pub fn passing(mut candidates: Vec<i64>, test: impl Fn(i64) -> bool) -> Self {
        candidates.sort_unstable();
        candidates.dedup();
        let has_lowest = test(candidates.first().map_or(0, |first| first - 1));
        candidates.retain(|&total| test(total) != test(total - 1));
        Self {
            has_lowest,
            changes: candidates,
        }
    }

    pub fn all() -> Self {
        Self::passing(Vec::new(), |_| true)
    }

    pub fn only(value: i64) -> Self {
        Self::passing(vec![value, value + 1], |total| total == value)
    }

    pub fn allows(&self, total: i64) -> bool {
        let passed = self.changes.partition_point(|&change| change <= total);
        self.has_lowest == (passed % 2 == 0)
    }

    pub fn changes(&self) -> &[i64] {
        &self.changes
    }

    pub fn combined(&self, other: &Self, join: fn(bool, bool) -> bool) -> Self {
        let candidates = [&self.changes[..], &other.changes[..]].concat();
        Self::passing(candidates, |total| {
            join(self.allows(total), other.allows(total))
        })
    }

    pub fn negated(&self) -> Self {
        let candidates = self.changes.iter().map(|change| 1 - change).collect();
        Self::passing(candidates, |total| self.allows(-total))
    }

    /// What may still be added to `start`.
    pub fn after(&self, start: i64) -> Self {
        let candidates = self.changes.iter().map(|change| change - start).collect();
        Self::passing(candidates, |total| self.allows(start + total))
    }

    /// The least and greatest of each range, where it has one.
    pub fn ranges(&self) -> Vec<(Option<i64>, Option<i64>)> {
        let changes = self.changes.iter().copied();
        let starts = [None].into_iter().chain(changes.clone().map(Some));
        let ends = changes.map(|change| Some(change - 1)).chain([None]);
        starts
            .zip(ends)
            .skip(usize::from(!self.has_lowest))
            .step_by(2)
            .collect()
    }

    /// From this total down, all are treated alike.
    pub fn lower_edge(&self) -> i64 {
        self.changes.first().map_or(0, |change| change - 1)
    }

    /// From this total up, all are treated alike.
    pub fn upper_edge(&self) -> i64 {
        self.changes.last().copied().unwrap_or(0)
    }

    /// That `more − less` is one of them.
    pub fn condition(&self, more: &str, less: &str) -> String {
        let compared = |sign: &str, constant: i64| match constant {
            0 => format!("{more} {sign} {less}"),
            _ if less == "0" => format!("{more} {sign} {constant}"),
            1.. => format!("{more} {sign} {less} + {constant}"),
            _ => format!("{more} + {} {sign} {less}", -constant),
        };
        let ranges = self.ranges();
        if let [(None, Some(below)), (Some(above), None)] = ranges[..]
            && above - below == 2
        {
            return compared("≠", below + 1);
        }
        let range = |range: &(Option<i64>, Option<i64>)| match *range {
            (Some(least), Some(most)) if least == most => compared("=", least),
            (Some(least), Some(most)) => {
                format!("{} and {}", compared("≥", least), compared("≤", most))
            }
            (Some(1), None) => compared(">", 0),
            (Some(least), None) => compared("≥", least),
            (None, Some(-1)) => compared("<", 0),
            (None, Some(most)) => compared("≤", most),
            (None, None) => format!("{more} ≥ 0"),
        };
        if ranges.is_empty() {
            return format!("{more} < 0");
        }
        ranges.iter().map(range).collect::<Vec<_>>().join(" or ")
    }
}

/// The letters that may occur, each with its weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights(pub Vec<(Symbol, i64)>);

impl Weights {
    pub fn of(&self, symbol: &Symbol) -> i64 {
        let found = self.0.iter().find(|(known, _)| known == symbol);
        found.map_or(0, |(_, weight)| *weight)
    }

    pub fn alphabet(&self) -> Alphabet {
        self.0.iter().map(|(symbol, _)| symbol.clone()).collect()
    }

    pub fn negated(&self) -> Self {
        Self(
            self.0
                .iter()
                .map(|(symbol, weight)| (symbol.clone(), -weight))
                .collect(),
        )
    }

    /// The part of the total of `word` that the positive weights make: `#a(w) + 2·#b(w)`.
    pub fn gains(&self, word: &str) -> String {
        let times = |weight: i64, quantity: String| match weight {
            1 => quantity,
            _ => format!("{weight}·{quantity}"),
        };
        if let Some(&(_, first @ 1..)) = self.0.first()
            && self.0.iter().all(|(_, weight)| *weight == first)
        {
            return times(first, format!("|{word}|"));
        }
        let positive = self.0.iter().filter(|(_, weight)| *weight > 0);
        let terms: Vec<_> = positive
            .map(|(symbol, weight)| times(*weight, count_text(symbol, word)))
            .collect();
        if terms.is_empty() {
            "0".to_owned()
        } else {
            terms.join(" + ")
        }
    }

    pub fn losses(&self, word: &str) -> String {
        self.negated().gains(word)
    }

    /// That the total of `word` is in `totals`.
    pub fn condition(&self, word: &str, totals: &Totals) -> String {
        totals.condition(&self.gains(word), &self.losses(word))
    }
}

fn is_plain(symbol: &Symbol) -> bool {
    !symbol.is_long() && symbol.as_str().chars().all(char::is_alphanumeric)
}

/// A symbol as it is written in a description.
pub fn symbol_text(symbol: &Symbol) -> String {
    let name = symbol.as_str();
    if is_plain(symbol) || matches!(name, "#" | "$") {
        name.to_owned()
    } else {
        format!("'{name}'")
    }
}

pub fn count_text(symbol: &Symbol, word: &str) -> String {
    if is_plain(symbol) {
        format!("#{}({word})", symbol.as_str())
    } else {
        format!("count({word}, '{}')", symbol.as_str())
    }
}

/// `{a,b}`.
pub fn alphabet_text(alphabet: &Alphabet) -> String {
    let symbols: Vec<_> = alphabet.symbols().iter().map(symbol_text).collect();
    format!("{{{}}}", symbols.join(","))
}
