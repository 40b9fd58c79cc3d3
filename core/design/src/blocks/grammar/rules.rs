//! Writes rules for families from the outside in, with one variable for each language.

use deltahat_core::arithmetic::{LinearSet, Vector};
use deltahat_core::{Budget, Limit, Result, Symbol};

use super::family::{Family, Layer, layers, without};
use crate::blocks::case::Unit;
use crate::blocks::strata::ends;

#[derive(Clone, Debug, PartialEq)]
pub enum Sign {
    Terminal(Symbol),
    Variable(usize),
}

impl Sign {
    pub fn is_terminal(&self) -> bool {
        matches!(self, Sign::Terminal(_))
    }
}

/// The right side of a rule.
pub type Side = Vec<Sign>;

/// Choices that change the size of a grammar, but not its language.
#[derive(Clone, Copy)]
pub struct Style {
    /// `S → aSb | aSbb | ε`, and not a variable for each period.
    pub shares_loops: bool,
    /// `S → aAb` with `A → aAb | ε`, and not `S → aSb | ab`.
    pub base_outside: bool,
}

/// So many of one unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// How many.
    pub count: i64,
    /// Of what.
    pub unit: Unit,
}

pub struct Rules<'b> {
    style: Style,
    budget: &'b Budget,
    /// The language of each variable, and its right sides.
    pub variables: Vec<(Family, Vec<Side>)>,
    /// What the recursive rules add at their two ends at once.
    pub pairs: Vec<[Stretch; 2]>,
}

impl<'b> Rules<'b> {
    pub fn new(style: Style, budget: &'b Budget) -> Self {
        Self {
            style,
            budget,
            variables: Vec::new(),
            pairs: Vec::new(),
        }
    }

    /// Right sides that together derive exactly `family`.
    pub fn choices(&mut self, family: &Family) -> Result<Vec<Side>> {
        let units = &family.units;
        let mut waiting: Vec<_> = family
            .sets
            .iter()
            .map(|set| (set.clone(), layers(set)))
            .collect();
        let mut sides = Vec::new();
        while let Some((first, own_layers)) = waiting.first() {
            self.budget.tick()?;
            // Take off the layer of the first set that the most sets share.
            let sharers = |layer: &&Layer| {
                let has_it = |layers: &[(Layer, _)]| layers.iter().any(|(its, _)| its == *layer);
                waiting.iter().filter(|(_, layers)| has_it(layers)).count()
            };
            let best = own_layers
                .iter()
                .map(|(layer, _)| layer)
                .rev()
                .max_by_key(sharers);
            let Some(layer) = best.cloned() else {
                sides.push(self.spell(units, &first.base));
                waiting.remove(0);
                continue;
            };
            let mut wholes = Vec::new();
            let mut rests = Vec::new();
            waiting.retain(|(set, layers)| {
                let found = layers.iter().find(|(its, _)| *its == layer);
                if let Some((_, rest)) = found {
                    wholes.push(set.clone());
                    rests.push(rest.clone());
                }
                found.is_none()
            });
            sides.push(match layer {
                Layer::Loop(period) => self.looping(units, &wholes, period)?,
                Layer::Prefix(left) => {
                    [self.side(units, &[left])?, self.side(units, &rests)?].concat()
                }
                Layer::Suffix(right) => {
                    [self.side(units, &rests)?, self.side(units, &[right])?].concat()
                }
            });
        }
        Ok(sides)
    }

    /// One right side that derives exactly the words of `sets`.
    fn side(&mut self, units: &[Unit], sets: &[LinearSet]) -> Result<Side> {
        let family = Family::new(units, sets);
        if let Some(known) = self.find(&family) {
            return Ok(vec![known]);
        }
        let mut sides = self.choices(&family)?;
        Ok(if sides.len() == 1 {
            sides.remove(0)
        } else {
            vec![self.add(family, sides)]
        })
    }

    /// A right side for `sets`, in all of which `period` reaches both ends.
    fn looping(&mut self, units: &[Unit], sets: &[LinearSet], period: Vector) -> Result<Side> {
        let (first, last) = ends(&period);
        if let [set] = sets
            && self.style.base_outside
            && (set.base[first] > 0 || set.base[last] > 0)
        {
            let mut inner = set.clone();
            let mut outer = vec![0; units.len()];
            for place in [first, last] {
                outer[place] += std::mem::take(&mut inner.base[place]);
            }
            let middle = self.side(units, &[inner])?;
            return Ok(self.around(units, &outer, first, middle));
        }
        let family = Family::new(units, sets);
        if let Some(known) = self.find(&family) {
            return Ok(vec![known]);
        }
        let index = self.variables.len();
        self.budget.check(Limit::Rules, index)?;
        let variable = self.add(family, Vec::new());

        let mut loops = vec![period];
        if self.style.shares_loops {
            let at_the_ends = |other: &Vector| {
                [(first, last), (first, first), (last, last)].contains(&ends(other))
            };
            loops = sets[0].periods.iter().rev().cloned().collect();
            loops.retain(|other| {
                at_the_ends(other) && sets.iter().all(|set| set.periods.contains(other))
            });
            loops.sort_by_key(|other| (ends(other) != (first, last), other[first], other[last]));
        }
        let mut rests = sets.to_vec();
        let mut sides = Vec::new();
        for period in &loops {
            rests = rests.iter().map(|set| without(set, period)).collect();
            sides.push(self.around(units, period, first, vec![variable.clone()]));
            let stretch = |place: usize| Stretch {
                count: period[place],
                unit: units[place].clone(),
            };
            let pair = [stretch(first), stretch(last)];
            if first != last && ends(period) == (first, last) && !self.pairs.contains(&pair) {
                self.pairs.push(pair);
            }
        }
        sides.extend(self.choices(&Family::new(units, &rests))?);
        self.variables[index].1 = sides;
        Ok(vec![variable])
    }

    /// `middle`, with what `counts` has in the block `first` before it and all else after it.
    fn around(&mut self, units: &[Unit], counts: &[i64], first: usize, middle: Side) -> Side {
        let before = self.spell(&units[..=first], &counts[..=first]);
        let after = self.spell(&units[first + 1..], &counts[first + 1..]);
        [before, middle, after].concat()
    }

    /// The right side with `counts` of each unit.
    fn spell(&mut self, units: &[Unit], counts: &[i64]) -> Side {
        let mut side = Vec::new();
        for (unit, &count) in units.iter().zip(counts) {
            for _ in 0..count {
                match unit {
                    Unit::Fixed(word) | Unit::Repeated(word) => {
                        side.extend(word.iter().cloned().map(Sign::Terminal));
                    }
                    Unit::Free(alphabet) => side.push(self.any_of(unit, alphabet.symbols())),
                }
            }
        }
        side
    }

    /// The variable for one symbol of a free word.
    fn any_of(&mut self, unit: &Unit, symbols: &[Symbol]) -> Sign {
        let once = LinearSet {
            base: vec![1],
            periods: Vec::new(),
        };
        let family = Family {
            units: vec![unit.clone()],
            sets: vec![once],
        };
        self.find(&family).unwrap_or_else(|| {
            let sides = symbols
                .iter()
                .map(|symbol| vec![Sign::Terminal(symbol.clone())]);
            self.add(family, sides.collect())
        })
    }

    fn find(&self, family: &Family) -> Option<Sign> {
        self.variables
            .iter()
            .position(|(known, _)| known == family)
            .map(Sign::Variable)
    }

    fn add(&mut self, family: Family, sides: Vec<Side>) -> Sign {
        self.variables.push((family, sides));
        Sign::Variable(self.variables.len() - 1)
    }
}
