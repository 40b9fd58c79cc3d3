//! A small grammar for a block language: the best of a few ways to divide it and write it.

mod family;
mod rules;

use deltahat_core::arithmetic::{Formula, simplest_cases};
use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Error, Language, Result};
use family::Family;
pub use rules::Stretch;
use rules::{Rules, Side, Sign, Style};

use super::case::Case;
use super::notation::{comparisons, union};
use super::read::read;
use super::strata::{DIVISIONS, Division, stratified, untangled};

/// A grammar for a block language, with what explains it.
#[derive(Clone, Debug)]
pub struct GrammarDesign {
    /// The grammar, whose first variable is its start.
    pub grammar: Grammar,
    /// For each variable but the start, in order: sets in set-builder form whose union it derives.
    pub meanings: Vec<Vec<String>>,
    /// What the recursive rules add at their two ends at once.
    pub pairs: Vec<[Stretch; 2]>,
    /// The conditions of the cases, where there are several and the description has names for
    /// them.
    pub cases: Vec<Vec<String>>,
}

/// A grammar for `description`, or `None` if that is not a block language.
pub fn grammar(description: &Description, budget: &Budget) -> Result<Option<GrammarDesign>> {
    let Some(cases) = read(description, budget)? else {
        return Ok(None);
    };
    let cases = untangled(cases, budget)?;
    let mut best = Draft::best(&cases, DIVISIONS[0], budget)?;
    for &division in &DIVISIONS[1..] {
        // One division may grow too large where another does not.
        if let Some(other) = attempt(Draft::best(&cases, division, budget))?
            && other.cost < best.cost
        {
            best = other;
        }
    }
    best.finish(description, &cases, budget).map(Some)
}

struct Draft<'b> {
    rules: Rules<'b>,
    /// The right sides of the start variable.
    start: Vec<Side>,
    /// The variable that already has those right sides, if one does.
    own_start: Option<usize>,
    /// Its rules, with a penalty for likely ambiguity, and then their total length.
    cost: (usize, usize),
}

impl<'b> Draft<'b> {
    fn best(cases: &[Case], division: Division, budget: &'b Budget) -> Result<Self> {
        let mut families: Vec<Family> = Vec::new();
        for case in cases {
            let units = case.units();
            let sets = stratified(case, division, budget)?;
            match families.iter_mut().find(|family| family.units == units) {
                Some(family) => family.sets.extend(sets),
                None => families.push(Family { units, sets }),
            }
        }
        let shares_loops = division == Division::Pooled;
        let inside = Self::new(
            &families,
            Style {
                shares_loops,
                base_outside: false,
            },
            budget,
        )?;
        let outside = Self::new(
            &families,
            Style {
                shares_loops,
                base_outside: true,
            },
            budget,
        )?;
        Ok(if outside.cost < inside.cost {
            outside
        } else {
            inside
        })
    }

    fn new(families: &[Family], style: Style, budget: &'b Budget) -> Result<Self> {
        let mut rules = Rules::new(style, budget);
        let mut start = Vec::new();
        for family in families {
            start.extend(rules.choices(&Family::new(&family.units, &family.sets))?);
        }
        let own_start = match &start[..] {
            [side] if side.len() == 1 => match side[0] {
                Sign::Variable(index) => Some(index),
                Sign::Terminal(_) => None,
            },
            _ => None,
        };
        if let Some(index) = own_start {
            start = std::mem::take(&mut rules.variables[index].1);
        }
        let sides = || {
            rules
                .variables
                .iter()
                .flat_map(|(_, sides)| sides)
                .chain(&start)
        };
        let count = sides().count();
        // An unambiguous grammar is worth one rule more, and a quarter more in a large one.
        let penalty = if style.shares_loops {
            2 * (count / 4).max(1) + 1
        } else {
            0
        };
        let cost = (2 * count + penalty, sides().map(Vec::len).sum());
        Ok(Self {
            rules,
            start,
            own_start,
            cost,
        })
    }

    fn finish(
        self,
        description: &Description,
        cases: &[Case],
        budget: &Budget,
    ) -> Result<GrammarDesign> {
        // Variables are named in the order in which a reader meets them.
        let mut order = vec![self.own_start];
        let mut rows = vec![&self.start];
        let mut done = 0;
        while let Some(&sides) = rows.get(done) {
            done += 1;
            for sign in sides.iter().flatten() {
                if let Sign::Variable(index) = *sign
                    && !order.contains(&Some(index))
                {
                    order.push(Some(index));
                    rows.push(&self.rules.variables[index].1);
                }
            }
        }

        let alphabet = description.alphabet();
        let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
        let ids = builder.lettered(order.len());
        let letter = |sign: &Sign| -> Option<Letter> {
            Some(match sign {
                Sign::Terminal(symbol) => alphabet.id(symbol)?.into(),
                Sign::Variable(index) => {
                    ids[order.iter().position(|at| *at == Some(*index))?].into()
                }
            })
        };
        for (&head, sides) in ids.iter().zip(rows) {
            let mut sides = sides.clone();
            sides.sort_by_key(|side| (side.is_empty(), side.iter().all(Sign::is_terminal)));
            for side in sides {
                let right: Option<Vec<_>> = side.iter().map(letter).collect();
                let foreign = || Error::new("a block has a symbol outside the alphabet");
                builder.rule(head, right.ok_or_else(foreign)?)?;
            }
        }

        let mut meanings = Vec::new();
        for &index in order[1..].iter().flatten() {
            let Family { units, sets } = &self.rules.variables[index].0;
            meanings.push(union(units, sets, budget)?);
        }
        let has_one_pattern = description.patterns().count() == 1;
        Ok(GrammarDesign {
            grammar: builder.build(ids[0])?,
            meanings,
            pairs: self.rules.pairs,
            cases: if has_one_pattern {
                named_cases(cases, budget)?
            } else {
                Vec::new()
            },
        })
    }
}

/// The conditions of each case in the description's own names, if there are two or more cases.
fn named_cases(cases: &[Case], budget: &Budget) -> Result<Vec<Vec<String>>> {
    let mut written = Vec::new();
    for case in cases {
        let Some(names) = case.names.iter().cloned().collect::<Option<Vec<_>>>() else {
            return Ok(Vec::new());
        };
        for side in case.sides()? {
            for atoms in simplest_cases(&Formula::of_case(&side.atoms), budget)? {
                written.push(comparisons(&atoms, &names)?);
            }
        }
    }
    Ok(if written.len() > 1 {
        written
    } else {
        Vec::new()
    })
}
