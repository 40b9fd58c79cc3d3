//! Finds the parts of a pattern on the tape, and runs tests on them.

use std::ops::Range;

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::syntax::{Num, Op, Relation};
use deltahat_core::{Error, Result, SymbolId};

use super::cell::{CROSSED, Content, FIRST_LOOP};
use super::draft::{Draft, State};
use super::plan::Stage;
use super::reading::automata::joined;
use super::reading::formula::Formula;
use super::reading::layout::{Layout, Part};
use super::reading::sum::{Sum, Unknown};
use super::routines::counting::{self, Total};
use super::routines::loops::{self, Amount, Step, subtracts};
use super::routines::matching::{self, Mirror};
use super::routines::scanning::{Spelling, Strangers, live_move, scan};
use super::routines::{Exits, labelling, numbers};

/// How the parts are told apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Labelling {
    /// No letter is in two parts that matter.
    Needless,
    /// What has been read decides which part a letter is in.
    OnePass,
    /// Two parts have the same length.
    Halves,
    EveryCut,
}

#[derive(Clone)]
pub struct Placement<'l> {
    pub layout: &'l Layout<'l>,
    pub labelling: Labelling,
    /// What a cell of each kind holds once the parts are found.
    pub contents: Vec<Content>,
    /// Their order, with the finite-state conditions.
    shape: Dfa,
    has_side_conditions: bool,
    /// The numbers of the parts in the whole machine.
    parts: Range<usize>,
}

impl<'l> Placement<'l> {
    /// Takes those of `tests` that are made on the way.
    pub fn new(
        draft: &mut Draft,
        layout: &'l Layout<'l>,
        tests: &mut Vec<Formula>,
    ) -> Result<Self> {
        let mut shape = layout.shape(draft.budget)?;
        let has_side_conditions = matches!(tests.first(), Some(Formula::Scan(_)));
        if has_side_conditions && let Formula::Scan(side) = tests.remove(0) {
            shape = joined(&shape, &side, |one, other| one && other, draft.budget)?;
        }
        let labelling = if is_one_pass(layout, &shape) {
            Labelling::OnePass
        } else if take_halves(layout, tests)? {
            Labelling::Halves
        } else {
            Labelling::EveryCut
        };
        let first_part = draft.parts.len();
        draft.parts.extend(layout.names());
        let parts = first_part..draft.parts.len();
        let mut placement = Self {
            layout,
            labelling,
            contents: Vec::new(),
            shape,
            has_side_conditions,
            parts,
        };
        placement.contents = (0..layout.kinds.len())
            .map(|kind| placement.content(draft, kind))
            .collect();
        let is_labelled = |content: &Content| matches!(content, Content::Labelled(..));
        if labelling == Labelling::OnePass && !placement.contents.iter().any(is_labelled) {
            placement.labelling = Labelling::Needless;
        }
        Ok(placement)
    }

    /// The same for a layout whose parts differ only in their variables.
    pub fn for_layout(&self, layout: &'l Layout<'l>) -> Self {
        Self {
            layout,
            ..self.clone()
        }
    }

    fn content(&self, draft: &Draft, kind: usize) -> Content {
        let Layout {
            form, kinds, parts, ..
        } = self.layout;
        let own = kinds[kind];
        let part = self.parts.start + own.part;
        let Some(letter) = own
            .letter
            .and_then(|letter| draft.letters.id(&form.symbols[letter as usize]))
        else {
            return Content::Tally(part);
        };
        // The first part that varies keeps the plain letter. Fixed parts need not be told apart.
        let is_fixed = |part: usize| matches!(parts[part], Part::Fixed(_));
        let owner = kinds
            .iter()
            .find(|other| other.letter == own.letter && !is_fixed(other.part));
        match self.labelling == Labelling::OnePass && owner.is_none_or(|owner| *owner == own) {
            true => Content::Letter(letter),
            false => Content::Labelled(letter, part),
        }
    }

    /// Finds the parts, and goes on to `tests`, which is given the state to enter if they fail.
    /// An input that `is_trusted` to have the right form is not checked for it.
    pub fn enter(
        &self,
        draft: &mut Draft,
        is_trusted: bool,
        no: State,
        tests: impl FnOnce(&mut Draft, State) -> Result<State>,
    ) -> Result<State> {
        if self.labelling == Labelling::EveryCut {
            let start = labelling::every_cut(draft, self.parts.clone(), no, |draft, no| {
                let yes = tests(draft, no)?;
                self.check_labels(draft, Exits { yes, no })
            });
            draft.stages.push(Stage::Cuts);
            return start;
        }
        let yes = tests(draft, no)?;
        if self.labelling == Labelling::Halves {
            let yes = self.check_labels(draft, Exits { yes, no })?;
            draft.stages.push(Stage::Middle);
            return Ok(labelling::halves(
                draft,
                self.parts.clone(),
                Exits { yes, no },
            ));
        }
        if self.labelling == Labelling::Needless && (is_trusted || self.is_any_word(draft)) {
            return Ok(yes);
        }
        draft.stages.push(if self.labelling == Labelling::Needless {
            Stage::Shape
        } else {
            Stage::Label
        });
        let mut spellings = self.spellings();
        for spelling in &mut spellings {
            spelling.read = spelling
                .write
                .letter()
                .map_or(spelling.write, Content::Letter);
        }
        scan(
            draft,
            &self.shape,
            &spellings,
            Strangers::Refuse,
            Exits { yes, no },
        )
    }

    /// Whether the parts are words that may hold anything.
    fn is_any_word(&self, draft: &Draft) -> bool {
        let is_free = |part: usize| {
            let has_all = self.layout.kinds_of(part).len() == draft.input.len();
            has_all
                && match &self.layout.parts[part] {
                    Part::Word { .. } => true,
                    Part::Block(unit, _) => unit.len() == 1,
                    Part::Fixed(_) | Part::Numeral { .. } => false,
                }
        };
        !self.has_side_conditions && !self.parts.is_empty() && (0..self.parts.len()).all(is_free)
    }

    fn check_labels(&self, draft: &mut Draft, exits: Exits) -> Result<State> {
        if self.is_any_word(draft) {
            return Ok(exits.yes);
        }
        draft.stages.push(Stage::Shape);
        scan(
            draft,
            &self.shape,
            &self.spellings(),
            Strangers::Refuse,
            exits,
        )
    }

    fn spellings(&self) -> Vec<Spelling> {
        let spelling = |(kind, &content)| Spelling {
            symbol: SymbolId::new(kind),
            read: content,
            write: content,
        };
        self.contents.iter().enumerate().map(spelling).collect()
    }

    pub fn cells(&self, kinds: impl IntoIterator<Item = usize>) -> Vec<Content> {
        kinds.into_iter().map(|kind| self.contents[kind]).collect()
    }

    /// `sum` times its divisor.
    fn total(&self, sum: &Sum) -> Total {
        let weights = (0..self.contents.len()).map(|kind| (self.contents[kind], sum.weight(kind)));
        Total {
            weights: weights.filter(|(_, weight)| *weight != 0).collect(),
            constant: sum.constant,
        }
    }

    pub fn test_all(
        &self,
        draft: &mut Draft,
        tests: &[Formula],
        mut exits: Exits,
    ) -> Result<State> {
        for test in tests.iter().rev() {
            exits.yes = self.test(draft, test, exits)?;
        }
        Ok(exits.yes)
    }

    pub fn test(&self, draft: &mut Draft, formula: &Formula, exits: Exits) -> Result<State> {
        draft.check_size()?;
        let of_part = |part| self.cells(self.layout.kinds_of(part));
        let of_kinds = |kinds: &[usize]| self.cells(kinds.iter().copied());
        let (start, stage) = match formula {
            Formula::Always(holds) => return Ok(exits.on(*holds)),
            Formula::Not(inner) => return self.test(draft, inner, exits.swapped()),
            Formula::All(parts) => return self.test_all(draft, parts, exits),
            Formula::Any(parts) => {
                let or = |no, part| self.test(draft, part, Exits { no, ..exits });
                return parts.iter().rev().try_fold(exits.no, or);
            }
            Formula::Scan(dfa) => (
                scan(draft, dfa, &self.spellings(), Strangers::Pass, exits)?,
                Stage::Shape,
            ),
            &Formula::Balance(ref sum, relation) => {
                let total = self.total(sum);
                let start = counting::compare(draft, &total, relation, exits)?;
                (
                    start,
                    Stage::Balance {
                        weights: total.weights,
                        constant: total.constant,
                        relation,
                    },
                )
            }
            Formula::Prefixes(sum, relation) => {
                let total = self.total(sum);
                (
                    counting::prefixes(draft, &total, *relation, exits)?,
                    Stage::Prefixes(total.weights),
                )
            }
            &Formula::Same {
                first,
                second,
                reversed,
            } => (
                matching::same(draft, &of_part(first), &of_part(second), reversed, exits),
                Stage::Same { reversed },
            ),
            Formula::Palindrome(part) => {
                let any = Mirror {
                    paired: draft.input.clone(),
                    centres: draft.input.clone(),
                    allows_even: true,
                };
                (
                    matching::mirror(draft, &of_part(*part), &any, exits),
                    Stage::Mirror,
                )
            }
            Formula::Against(kinds, relation, number) => {
                let cells = of_kinds(kinds);
                (
                    self.against(draft, &cells, *relation, number, exits)?,
                    Stage::Product(cells),
                )
            }
            Formula::Square(kinds) => (
                numbers::square(draft, &of_kinds(kinds), exits),
                Stage::Square(of_kinds(kinds)),
            ),
            Formula::Prime(kinds) => (
                numbers::prime(draft, &of_kinds(kinds), exits),
                Stage::Prime(of_kinds(kinds)),
            ),
            Formula::Power {
                kinds,
                base,
                exponent,
            } => {
                let cells = of_kinds(kinds);
                let start = match exponent {
                    Some(exponent) => {
                        numbers::exponential(draft, &cells, *base, &of_kinds(exponent), exits)?
                    }
                    None => numbers::power(draft, &cells, *base, exits)?,
                };
                (
                    start,
                    Stage::Power {
                        cells,
                        base: *base,
                        is_counted: exponent.is_some(),
                    },
                )
            }
        };
        draft.stages.push(stage);
        Ok(start)
    }

    /// Crosses off `number` of the `cells`, and sees whether they run out or some are left.
    fn against(
        &self,
        draft: &mut Draft,
        cells: &[Content],
        relation: Relation,
        number: &Num,
        exits: Exits,
    ) -> Result<State> {
        if !self.is_natural(number)? {
            return Err(Error::new(
                "a count is compared with a number that is no sum or product of \
                 counts",
            ));
        }
        let exits = exits.unmarked(draft, !0);
        let look = draft.leftover(
            cells,
            CROSSED,
            exits.on(relation.greater),
            exits.on(relation.equal),
        );
        let cross = Step::Cross(cells.to_vec(), exits.on(relation.less));
        loops::steps(
            draft,
            &[Step::Repeat(self.amount(number)?, vec![cross])],
            FIRST_LOOP,
            look,
        )
    }

    /// Whether `number` is plainly never negative.
    fn is_natural(&self, number: &Num) -> Result<bool> {
        if let Some(sum) = self.layout.counted(number)? {
            return Ok(!subtracts(&self.total(&sum)) || !number.may_be_negative());
        }
        Ok(match number {
            Num::Abs(_) | Num::Binary(Op::Remainder, ..) => true,
            Num::Binary(Op::Max, left, right) => {
                self.is_natural(left)? || self.is_natural(right)?
            }
            Num::Binary(Op::Subtract, ..) => false,
            Num::Binary(_, left, right) => self.is_natural(left)? && self.is_natural(right)?,
            _ => false,
        })
    }

    /// `number`, or zero if that is negative.
    pub fn amount(&self, number: &Num) -> Result<Amount> {
        let linear = |sum: &Sum| Amount::Linear(self.total(sum), sum.divisor);
        if let Some(sum) = self.layout.counted(number)? {
            return Ok(linear(&sum));
        }
        let unsupported = || {
            Error::new(
                "an exponent is not built from counts by +, −, ·, min, max, abs and remainders",
            )
        };
        let counted = |number: &Num| self.layout.counted(number)?.ok_or_else(unsupported);
        let boxed = |number: &Num| self.amount(number).map(Box::new);
        let (op, left, right) = match number {
            Num::Abs(inner) => {
                let sum = counted(inner)?;
                return Ok(Amount::Sum(vec![linear(&sum), linear(&sum.scaled(-1, 1)?)]));
            }
            Num::Binary(op, left, right) => (*op, &**left, &**right),
            _ => return Err(unsupported()),
        };
        let are_natural = self.is_natural(left)? && self.is_natural(right)?;
        let lead = || Ok::<_, Error>(self.total(&counted(left)?.minus(&counted(right)?)?));
        Ok(match (op, left, right) {
            (Op::Max, other, Num::Constant(0)) | (Op::Max, Num::Constant(0), other) => {
                self.amount(other)?
            }
            (Op::Max, ..) => Amount::Choice(lead()?, boxed(left)?, boxed(right)?),
            (Op::Min, ..) => Amount::Choice(lead()?, boxed(right)?, boxed(left)?),
            (Op::Add, ..) if are_natural => {
                Amount::Sum(vec![self.amount(left)?, self.amount(right)?])
            }
            (Op::Multiply, ..) if are_natural => Amount::Product(boxed(left)?, boxed(right)?),
            (Op::Power, _, Num::Constant(exponent @ 2..=4)) if are_natural => {
                let factor = boxed(left)?;
                (1..*exponent).fold(*factor.clone(), |rest, _| {
                    Amount::Product(factor.clone(), Box::new(rest))
                })
            }
            (Op::Remainder, _, Num::Constant(modulus @ 1..)) if counted(left)?.divisor == 1 => {
                Amount::Remainder(self.total(&counted(left)?), *modulus)
            }
            _ => return Err(unsupported()),
        })
    }
}

/// Whether, wherever it stands, a letter can belong to only one part.
fn is_one_pass(layout: &Layout, shape: &Dfa) -> bool {
    shape.states().ids().all(|state| {
        let live = shape
            .alphabet()
            .ids()
            .filter(|&kind| live_move(shape, state, kind).is_some());
        let mut letters: Vec<_> = live.map(|kind| layout.kinds[kind.index()].letter).collect();
        letters.sort_unstable();
        letters.windows(2).all(|pair| pair[0] != pair[1])
    })
}

/// Whether the input is two parts of the same length, with at most one cell between them. A test
/// that says only that is taken out.
fn take_halves(layout: &Layout, tests: &mut Vec<Formula>) -> Result<bool> {
    let last = match &layout.parts[..] {
        [_, _] => 1,
        [_, Part::Fixed(centre), _] if centre.len() == 1 => 2,
        _ => return Ok(false),
    };
    let length = |part| Sum::of(layout.kinds_of(part).map(Unknown::Count));
    let difference = length(0).minus(&length(last))?;
    let before = tests.len();
    tests.retain(
        |test| !matches!(test, Formula::Balance(sum, Relation::EQUAL) if *sum == difference),
    );
    let is_copy =
        |test: &Formula| matches!(*test, Formula::Same { first: 0, second, .. } if second == last);
    Ok(tests.len() < before || tests.iter().any(is_copy))
}
