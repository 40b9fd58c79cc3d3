//! Compares two languages, of which at least one is bounded, by the counts of their words.

use deltahat_core::finite::{Dfa, Operation};
use deltahat_core::language::listing::attempt;
use deltahat_core::language::outside_regular;
use deltahat_core::{Alphabet, Budget, Result, Word};

use super::blocks::Blocks;
use super::parikh::counts;
use super::region::{Piece, Region};
use super::shape::{Route, Shape};
use crate::subject::{Form, Rules, Subject};

/// The ticks that each stage may take: a few tenths of a second.
const RATION: usize = 500_000;

/// A language whose counts in any shape can be worked out.
enum Countable {
    /// With its DFA, if it is regular.
    Rules(Rules, Option<Dfa>),
    Blocks(Blocks),
    Boolean(Operation, Box<[Countable; 2]>),
}

impl Countable {
    fn of(subject: &Subject, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Self>> {
        if let Form::Described(description) = &subject.form {
            let blocks = Blocks::read(description, alphabet, &budget.rationed(RATION));
            if let Some(blocks) = attempt(blocks)?.flatten() {
                return Ok(Some(Self::Blocks(blocks)));
            }
        }
        if let Some(grammar) = subject.context_free(budget)? {
            let dfa = subject.dfa(budget)?.map(|dfa| dfa.over(alphabet, budget));
            let rules = Rules::new(grammar, alphabet, budget)?;
            return Ok(Some(Self::Rules(rules, dfa.transpose()?)));
        }
        if let Form::Boolean(operation, operands) = &subject.form
            && let Some(left) = Self::of(&operands[0], alphabet, budget)?
            && let Some(right) = Self::of(&operands[1], alphabet, budget)?
        {
            return Ok(Some(Self::Boolean(*operation, Box::new([left, right]))));
        }
        if let Form::Concat(operands) = &subject.form
            && let Some(front) = Self::blocks_of(&operands[0], alphabet, budget)?
            && let Some(back) = Self::blocks_of(&operands[1], alphabet, budget)?
        {
            let both = front.concat(&back, &budget.rationed(RATION))?;
            return Ok(Some(Self::Blocks(both)));
        }
        Ok(None)
    }

    /// `subject` as patterns, if it is bounded.
    fn blocks_of(
        subject: &Subject,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<Blocks>> {
        let countable = match Self::of(subject, alphabet, budget)? {
            None => return Ok(None),
            Some(Self::Blocks(blocks)) => return Ok(Some(blocks)),
            Some(other) => other,
        };
        let budget = &budget.rationed(RATION);
        let Some(shape) = countable.shape(alphabet, budget)? else {
            return Ok(None);
        };
        Blocks::of_region(&countable.region(&shape, budget)?, &shape, budget).map(Some)
    }

    /// A shape that has all its words.
    fn shape(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Shape>> {
        let (operation, operands) = match self {
            Self::Rules(_, Some(dfa)) => return Ok(Shape::of_dfa(dfa.clone())),
            Self::Rules(rules, None) => return Shape::of_rules(rules, alphabet, budget),
            Self::Blocks(blocks) => return blocks.shape(alphabet, budget),
            Self::Boolean(operation, operands) => (operation, operands),
        };
        let left = operands[0].shape(alphabet, budget)?;
        let right = operands[1].shape(alphabet, budget)?;
        match (operation, left, right) {
            (Operation::Intersection, left, right) => Ok(left.or(right)),
            (Operation::Difference, left, _) => Ok(left),
            (_, Some(left), Some(right)) => left.union(&right, budget),
            _ => Ok(None),
        }
    }

    /// Those of its words that `shape` has.
    fn region(&self, shape: &Shape, budget: &Budget) -> Result<Region> {
        let (operation, operands) = match self {
            Self::Rules(rules, _) => return region_of_rules(rules, shape, budget),
            Self::Blocks(blocks) => return blocks.region(shape, budget),
            Self::Boolean(operation, operands) => (operation, operands),
        };
        let left = operands[0].region(shape, budget)?;
        let right = operands[1].region(shape, budget)?;
        if *operation == Operation::Union {
            return Ok(left.union(right));
        }
        let left_only = left.minus(&right, budget)?;
        match operation {
            Operation::Difference => Ok(left_only),
            Operation::Intersection => left.minus(&left_only, budget),
            _ => Ok(left_only.union(right.minus(&left, budget)?)),
        }
    }
}

fn region_of_rules(rules: &Rules, shape: &Shape, budget: &Budget) -> Result<Region> {
    let mut region = Region::default();
    for (end, sets) in counts(rules, &shape.counter, budget)? {
        for set in sets.0 {
            // No move between loops can be made twice, so no period counts one.
            let turns = set.base[shape.loops..].to_vec();
            region.add(Route { end, turns }, Piece::of_set(&set, shape.loops)?);
        }
    }
    Ok(region)
}

/// Two languages within one shape.
pub struct Counting<'s> {
    subjects: [&'s Subject; 2],
    shape: Shape,
    /// Whether the shape is known to have all the words of each.
    fits: [bool; 2],
    regions: [Region; 2],
}

impl<'s> Counting<'s> {
    /// `None` if the method does not apply, or would take too long.
    pub fn new(
        subjects: [&'s Subject; 2],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let countable = |subject| attempt(Countable::of(subject, alphabet, budget));
        let Some(left) = countable(subjects[0])?.flatten() else {
            return Ok(None);
        };
        let Some(right) = countable(subjects[1])?.flatten() else {
            return Ok(None);
        };
        let shape_of = |side: &Countable| attempt(side.shape(alphabet, &budget.rationed(RATION)));
        let shapes = [shape_of(&left)?.flatten(), shape_of(&right)?.flatten()];
        let fits = shapes.each_ref().map(Option::is_some);
        let budget = &budget.rationed(RATION);
        let shape = match shapes {
            [Some(one), Some(other)] => attempt(one.union(&other, budget))?.flatten(),
            [one, other] => one.or(other),
        };
        let Some(shape) = shape else {
            return Ok(None);
        };
        let regions = || Ok([left.region(&shape, budget)?, right.region(&shape, budget)?]);
        Ok(attempt(regions())?.map(|regions| Self {
            subjects,
            shape,
            fits,
            regions,
        }))
    }

    /// The words that are repeated.
    pub fn blocks(&self) -> Vec<Word> {
        self.shape.blocks()
    }

    /// The first word that subject number `side` has and the other lacks. It fails if that would
    /// take too long to find.
    pub fn first_only_in(&self, side: usize, budget: &Budget) -> Result<Option<Word>> {
        let mut first = None;
        if !self.fits[side] {
            // The shape is then the other's, which has no word outside it.
            let subject = self.subjects[side];
            first = match subject.context_free(budget)? {
                Some(grammar) => outside_regular(grammar.as_ref(), self.shape.dfa(), budget)?,
                None => outside_regular(subject.language.as_ref(), self.shape.dfa(), budget)?,
            };
        }
        let budget = &budget.rationed(RATION);
        let mut sets = self.regions[side].outside(&self.regions[1 - side], budget)?;
        // Every period makes a word longer, so only bases matter; and each count is of a symbol.
        let least_length = |counts: &[i64]| counts.iter().fold(0, |sum, &n| n.saturating_add(sum));
        sets.sort_by_key(|(_, set)| least_length(&set.base));
        for (route, set) in sets {
            let is_shorter = |word: &Word| (word.len() as i64) < least_length(&set.base);
            if first.as_ref().is_some_and(is_shorter) {
                break;
            }
            let word = self.shape.spell(route, &set.base, budget)?;
            first = first.into_iter().chain([word]).min();
        }
        Ok(first)
    }
}
