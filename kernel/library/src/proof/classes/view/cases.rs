//! The cases of a pumping proof.

use deltahat_doc::{Doc, Equation, Text, math, strong, symbols, text};
use deltahat_proof::classes::{
    Case, Crossing, Guard, Lemma, Pumping, Reach, Reason, Times, variable,
};
use deltahat_proof::symbolic::{Blocks, Sum};

use super::letters::{Letters, raised};
use super::picture::{Window, picture};
use super::reasons::outside;

const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];

pub struct Cases<'c> {
    pub letters: &'c Letters,
    pub proof: &'c Pumping,
    pub language: &'c Text,
}

impl Cases<'_> {
    pub fn write(&self, reasons: &[Reason]) -> Doc {
        let mut doc = Doc::new();
        let crossings = usize::from(self.proof.crossing.is_some());
        let is_alone = crossings + self.proof.cases.len() == 1;
        if let Some(figure) = picture(self.letters, self.proof, &self.windows(crossings, is_alone))
        {
            doc.push(figure);
        }
        if !is_alone {
            doc.paragraph(self.overview());
        }
        let heading = |number: usize| text![strong(format!("Case {number}.")), " "];
        if let Some(crossing) = self.proof.crossing {
            doc.paragraph(text![heading(1), self.crossing(crossing)]);
        }
        for (at, (case, reason)) in self.proof.cases.iter().zip(reasons).enumerate() {
            let opening = match (is_alone, self.proof.lemma) {
                (false, _) => heading(crossings + at + 1),
                (true, Lemma::Regular) => text!["Since ", self.window_bound(), ", "],
                (true, _) => Text::from("Here "),
            };
            let choice = text![opening, self.situation(case), ". ", self.choice(case)];
            let pumped = self.letters.pumped(&self.exponent(case));
            let word = self.letters.blocks(&case.pumped(&self.proof.word));
            let why = outside(
                self.letters,
                reason,
                self.language,
                &self.known(case, reason),
            );
            if is_alone {
                doc.paragraph(text![choice, ":"]);
                doc.push(vec![Equation::new(pumped, "=", word)])
                    .paragraph(why);
            } else {
                doc.paragraph(text![choice, ": ", pumped, math(" = "), word, ". ", why]);
            }
        }
        doc
    }

    fn letter(&self, index: usize) -> String {
        self.letters.of(index)
    }

    fn windows(&self, crossings: usize, is_alone: bool) -> Vec<Window> {
        let same_blocks =
            |one: &Case, next: &Case| one.first == next.first && one.second == next.second;
        let mut windows = Vec::new();
        let mut number = crossings + 1;
        for cases in self.proof.cases.chunk_by(same_blocks) {
            windows.push(Window {
                first: cases[0].first,
                second: cases[0].second,
                label: match cases.len() {
                    _ if is_alone => String::new(),
                    1 => format!("Case {number}"),
                    many => format!("Cases {number}–{}", number + many - 1),
                },
            });
            number += cases.len();
        }
        windows
    }

    /// |xy| ≤ n, or |vwx| ≤ n.
    pub fn window_bound(&self) -> Text {
        let window = if self.proof.lemma == Lemma::Regular {
            0..2
        } else {
            1..4
        };
        let bound = format!("| ≤ {}", self.letter(variable::N));
        text![math("|"), self.letters.some_parts(window), math(bound)]
    }

    /// y, or vx.
    pub fn pumped_parts(&self) -> Text {
        self.letters
            .some_parts((1..self.letters.parts.len()).step_by(2))
    }

    fn overview(&self) -> Text {
        match self.proof.lemma {
            Lemma::Ogden(_) => text![
                "Since ",
                self.pumped_parts(),
                " has a marked symbol, these are all the cases."
            ],
            _ => text!["Since ", self.window_bound(), ", these are all the cases."],
        }
    }

    fn crossing(&self, crossing: Crossing) -> Text {
        let word = &self.proof.word;
        let part = match self.proof.lemma {
            Lemma::Regular => self.letters.some_parts([1]),
            _ => text![
                self.letters.some_parts([1]),
                " or ",
                self.letters.some_parts([3])
            ],
        };
        let fixed: Vec<usize> = (0..word.len()).filter(|&at| word[at].is_fixed()).collect();
        let mut faults = Vec::new();
        if !fixed.is_empty() {
            let unit = &word[fixed[0]].unit;
            let is_own = (0..word.len()).all(|at| (word[at].unit == *unit) == word[at].is_fixed());
            faults.push(match (is_own, fixed.len()) {
                (true, 1) if word[fixed[0]].count == 1.into() => text!["contains the ", unit],
                (true, _) => text!["contains one of the ", unit, "’s"],
                (false, _) => text![
                    "contains one of the symbols that do not grow with ",
                    math(self.letter(variable::N))
                ],
            });
        }
        if crossing.reach == Reach::All {
            if word.growing().len() > 1 {
                faults.push("crosses from one block into another".into());
            }
            if word.iter().any(|block| block.unit.len() > 1) {
                faults.push("has a length that is no multiple of its block’s unit".into());
            }
        }
        let pumped = self.letters.pumped(&crossing.times.to_string());
        let outcome = match (crossing.is_by_form, crossing.reach, crossing.times) {
            (false, ..) => {
                let either = text![self.letters.pumped("0"), " or ", pumped];
                return text![
                    part,
                    " ",
                    Text::join(faults, " or "),
                    ". Then ",
                    either,
                    " has counts or an order of symbols that ",
                    self.language,
                    " does not allow."
                ];
            }
            (_, Reach::Fixed, 0) => text![
                " loses that symbol, and no word of ",
                self.language,
                " has such a form."
            ],
            (_, Reach::Fixed, _) => text![
                " repeats that symbol, and no word of ",
                self.language,
                " has such a form."
            ],
            _ if fixed.is_empty() => text![
                " has its symbols in an order that no word of ",
                self.language,
                " has."
            ],
            _ => text![" has a form that no word of ", self.language, " has."],
        };
        let times = format!("{} = {}", self.letter(variable::I), crossing.times);
        text![
            part,
            " ",
            Text::join(faults, " or "),
            ". Take ",
            math(times),
            ": ",
            pumped,
            outcome
        ]
    }

    /// "the a’s", or "the second block of a’s".
    pub fn block(&self, at: usize) -> Text {
        let word = &self.proof.word;
        let alike: Vec<usize> = (0..word.len())
            .filter(|&it| word[it].unit == word[at].unit)
            .collect();
        let rank = alike.iter().position(|&it| it == at).unwrap_or(0);
        let units = text![symbols(word[at].unit.text()), "’s"];
        match ORDINALS.get(rank) {
            _ if alike.len() == 1 => text!["the ", units],
            Some(ordinal) => text![format!("the {ordinal} block of "), units],
            None => text![format!("block {} of ", rank + 1), units],
        }
    }

    fn situation(&self, case: &Case) -> Text {
        let word = &self.proof.word;
        let [k, l] = case.amounts();
        let power =
            |at: usize, count: &Sum| self.letters.blocks(&Blocks::power(&word[at].unit, count));
        let mut used = vec![(case.first, k)];
        used.extend(case.second.map(|second| (second, l)));
        used.retain(|(_, amount)| amount.as_constant().is_none());
        let parts = self.pumped_parts();
        let is_single_letters = used.iter().all(|(at, _)| word[*at].unit.len() == 1);
        let place = match &used[..] {
            [(at, amount)] if word.len() == 1 && is_single_letters => {
                text![parts, math(" = "), power(*at, amount)]
            }
            [(at, amount)] if is_single_letters => text![
                &parts,
                " lies within ",
                self.block(*at),
                ", so ",
                parts,
                math(" = "),
                power(*at, amount)
            ],
            _ => {
                let share = |(at, amount): &(usize, Sum)| match word[*at].unit.len() {
                    1 => text![self.letters.sum(amount), " of ", self.block(*at)],
                    width => text![
                        self.letters.sum(&amount.times(width as i64)),
                        " symbols of ",
                        self.block(*at)
                    ],
                };
                text![
                    parts,
                    " consists of ",
                    Text::join(used.iter().map(share), " and ")
                ]
            }
        };
        text![place, ", where ", self.bounds(case, true)]
    }

    /// What is known of k and l, with or without that they are at most n.
    fn bounds(&self, case: &Case, with_upper: bool) -> Text {
        let k = self.letter(variable::K);
        let l = self.letter(variable::L);
        let n = self.letter(variable::N);
        let range = |value: &str| match with_upper {
            true => math(format!("1 ≤ {value} ≤ {n}")),
            false => math(format!("{value} ≥ 1")),
        };
        let main = match (self.proof.lemma, case.guard) {
            (_, Guard::OnlySecond) => return range(&l),
            (_, Guard::OnlyFirst | Guard::Equal) => return range(&k),
            _ if case.second.is_none() => return range(&k),
            (Lemma::Ogden(_), _) => range(&k),
            _ => range(&format!("{k} + {l}")),
        };
        let extra = match case.guard {
            Guard::SomeFirst => format!("{k} ≥ 1"),
            Guard::SomeSecond => format!("{l} ≥ 1"),
            Guard::Both => format!("{k}, {l} ≥ 1"),
            Guard::Unequal => format!("{k} ≠ {l}"),
            Guard::Less => format!("{k} < {l}"),
            Guard::Greater => format!("{k} > {l}"),
            _ => return main,
        };
        match with_upper
            || matches!(self.proof.lemma, Lemma::Ogden(_)) && case.guard != Guard::Unequal
        {
            true => text![main, " and ", math(extra)],
            false => math(extra),
        }
    }

    /// What the reason rests on.
    fn known(&self, case: &Case, reason: &Reason) -> Text {
        let is_linear = case.pumped(&self.proof.word).length().is_linear();
        let are_linear = match reason {
            Reason::Needs(needs) => {
                let mut needs = needs.iter().flatten();
                needs.all(|need| need.left.is_linear() && need.right.is_linear())
            }
            _ => false,
        };
        self.bounds(case, !(is_linear && are_linear))
    }

    fn times(&self, case: &Case) -> Text {
        self.letters.sum(&match &case.times {
            Times::Of(times) => times.clone(),
            Times::Factorial(factor) => Sum::variable(variable::QUOTIENT).times(*factor).shifted(1),
        })
    }

    fn exponent(&self, case: &Case) -> String {
        match &case.times {
            Times::Of(_) => raised(&self.times(case)).runs.remove(0).text,
            Times::Factorial(_) => self.letter(variable::I),
        }
    }

    fn choice(&self, case: &Case) -> Text {
        let choice = text![
            "Take ",
            math(format!("{} = ", self.letter(variable::I))),
            self.times(case)
        ];
        let k = math(self.letter(variable::K));
        let factorial = math(format!("{}!", self.letter(variable::N)));
        match case.times {
            Times::Of(_) => choice,
            Times::Factorial(_) => text![
                choice,
                ", a whole number because ",
                k,
                " divides ",
                factorial
            ],
        }
    }
}
