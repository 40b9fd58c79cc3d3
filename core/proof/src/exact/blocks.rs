//! Languages given as blocks with exponents: their shape, and their counts in any shape.

use deltahat_core::arithmetic::{Atom, Term, Test};
use deltahat_core::language::Description;
use deltahat_core::{Alphabet, Budget, Error, Limit, Result, Word};
use deltahat_design::blocks::{Unit, read_unsimplified};

use super::region::{Piece, Region, renumbered};
use super::shape::{Leg, Route, Shape, Sketch};
use crate::subject::Node;

/// A word that stands once, or as many times as an exponent says.
type Factor = (Vec<Node>, Option<Term>);

/// The words that `factors` spell when natural numbers satisfy `atoms`.
#[derive(Clone)]
struct Pattern {
    factors: Vec<Factor>,
    atoms: Vec<Atom>,
    variables: usize,
}

/// The words of any of the patterns.
pub struct Blocks(Vec<Pattern>);

/// One way in which the first few factors of a pattern lead through a shape.
#[derive(Clone)]
struct Walk {
    state: usize,
    /// It has every count of the shape, not only those of the loops.
    piece: Piece,
}

impl Blocks {
    pub fn read(
        description: &Description,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(cases) = read_unsimplified(description, budget)? else {
            return Ok(None);
        };
        let nodes = |word: &Word| {
            let ids = alphabet
                .encode(word)
                .map_err(|missing| Error::new(format!("{missing} is not in the alphabet")))?;
            Ok::<_, Error>(ids.into_iter().map(|id| id.index()).collect())
        };
        let mut patterns = Vec::new();
        for case in cases {
            let mut factors = Vec::new();
            for block in &case.blocks {
                factors.push(match &block.unit {
                    Unit::Fixed(word) => (nodes(word)?, None),
                    Unit::Repeated(word) => (nodes(word)?, Some(block.exponent.clone())),
                    Unit::Free(_) => return Ok(None),
                });
            }
            patterns.push(Pattern {
                factors,
                atoms: case.atoms,
                variables: case.names.len(),
            });
        }
        Ok(Some(Self(patterns)))
    }

    /// The words of `region`, which lies in `shape`.
    pub fn of_region(region: &Region, shape: &Shape, budget: &Budget) -> Result<Self> {
        let mut patterns = Vec::new();
        for (route, piece) in region.pieces() {
            let mut factors = Vec::new();
            for leg in shape.legs(route, budget)? {
                factors.push(match leg {
                    Leg::Move(symbol) => (vec![symbol], None),
                    Leg::Loop { word, place, owed } => {
                        (word, Some(piece.counts[place].shifted(-owed)?))
                    }
                });
            }
            patterns.push(Pattern {
                factors,
                atoms: piece.atoms.clone(),
                variables: piece.variables,
            });
        }
        Ok(Self(patterns))
    }

    /// A word of this followed by a word of `other`.
    pub fn concat(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut patterns = Vec::new();
        for front in &self.0 {
            for back in &other.0 {
                let own = |term: &Term| renumbered(term, front.variables);
                let mut both = front.clone();
                for (word, exponent) in &back.factors {
                    budget.tick()?;
                    let exponent = exponent.as_ref().map(own).transpose()?;
                    both.factors.push((word.clone(), exponent));
                }
                for atom in &back.atoms {
                    both.atoms.push(Atom::new(own(&atom.term)?, atom.test));
                }
                both.variables += back.variables;
                patterns.push(both);
                budget.check(Limit::Rules, patterns.len())?;
            }
        }
        Ok(Self(patterns))
    }

    /// The patterns with a star for each exponent.
    pub fn shape(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Shape>> {
        let mut sketch = Sketch::with_states(2);
        for Pattern { factors, .. } in &self.0 {
            let mut state = 0;
            for (word, exponent) in factors {
                let before = sketch.follow(state, None);
                state = before;
                for &symbol in word {
                    state = sketch.follow(state, Some(symbol));
                }
                if exponent.is_some() {
                    sketch.join(state, None, before);
                    state = before;
                }
            }
            sketch.join(state, None, 1);
        }
        sketch.shape(0, 1, alphabet, budget)
    }

    /// Those of its words that `shape` has.
    pub fn region(&self, shape: &Shape, budget: &Budget) -> Result<Region> {
        let mut region = Region::default();
        for pattern in &self.0 {
            let mut walks = vec![Walk {
                state: shape.counter.start,
                piece: Piece {
                    counts: vec![Term::default(); shape.counter.dimension],
                    atoms: pattern.atoms.clone(),
                    variables: pattern.variables,
                },
            }];
            for (word, exponent) in &pattern.factors {
                let mut longer = Vec::new();
                for walk in walks {
                    match exponent {
                        Some(exponent) => {
                            longer.extend(walk.repeat(shape, word, exponent, budget)?)
                        }
                        None => longer.extend(walk.read(shape, word, budget)?),
                    }
                }
                walks = longer;
            }
            walks.retain(|walk| shape.counter.accepting.contains(&walk.state));
            for Walk { state, mut piece } in walks {
                let turns = piece.counts.split_off(shape.loops);
                let turns = turns.iter().map(Term::constant).collect();
                region.add(Route { end: state, turns }, piece);
            }
        }
        Ok(region)
    }
}

impl Walk {
    /// The walk after `word`, unless the shape has no such move.
    fn read(&self, shape: &Shape, word: &[Node], budget: &Budget) -> Result<Option<Self>> {
        // A copy costs about as much as it has terms.
        self.piece.counts.iter().try_for_each(|_| budget.tick())?;
        let mut walk = self.clone();
        for &symbol in word {
            budget.tick()?;
            let steps = shape.steps_from(walk.state);
            let Some(step) = steps.iter().find(|step| step.symbol == symbol) else {
                return Ok(None);
            };
            if let Some(place) = step.place {
                walk.piece.counts[place] = walk.piece.counts[place].shifted(1)?;
            }
            walk.state = step.to;
        }
        Ok(Some(walk))
    }

    /// The walks after `word` is read `exponent` times. Reading it again and again must either get
    /// stuck or come round to an earlier state, so a few cases cover every exponent.
    fn repeat(
        self,
        shape: &Shape,
        word: &[Node],
        exponent: &Term,
        budget: &Budget,
    ) -> Result<Vec<Self>> {
        let rounds = Term::variable(self.piece.variables);
        // Walk number i has read the word i times.
        let mut walks = vec![self];
        // The first walk that lies on the cycle, and the walk that has gone round once from it.
        let mut cycle = None;
        while let Some(next) = walks[walks.len() - 1].read(shape, word, budget)? {
            if let Some(first) = walks.iter().position(|walk| walk.state == next.state) {
                cycle = Some((first, next));
                break;
            }
            walks.push(next);
        }
        let mut first = walks.len();
        let mut gains = Vec::new();
        if let Some((entry, round)) = cycle {
            first = entry;
            for (after, before) in round.piece.counts.iter().zip(&walks[entry].piece.counts) {
                gains.push(after.constant() - before.constant());
            }
        }
        let period = (walks.len() - first) as i64;
        for (times, Walk { piece, .. }) in walks.iter_mut().enumerate() {
            let mut gap = exponent.shifted(-(times as i64))?;
            if times >= first {
                gap = gap.plus_multiple(-period, &rounds)?;
                piece.variables += 1;
                for (count, &gain) in piece.counts.iter_mut().zip(&gains) {
                    *count = count.plus_multiple(gain, &rounds)?;
                }
            }
            piece.atoms.push(Atom::new(gap, Test::Zero));
        }
        Ok(walks)
    }
}
