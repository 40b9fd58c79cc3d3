//! One case of a block language: its blocks, and an `and` of conditions on their exponents.

use deltahat_core::arithmetic::{Atom, Formula, Term, Test, simplest_cases};
use deltahat_core::{Alphabet, Budget, Result, Symbol, Word};

/// What a block is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A word that stands exactly once.
    Fixed(Word),
    /// A word that is repeated.
    Repeated(Word),
    /// Any of these symbols, chosen afresh each time.
    Free(Alphabet),
}

impl Unit {
    /// The symbols that may stand at each position of one unit.
    pub(super) fn positions(&self) -> Vec<&[Symbol]> {
        match self {
            Unit::Fixed(word) | Unit::Repeated(word) => word.chunks(1).collect(),
            Unit::Free(symbols) => vec![symbols.symbols()],
        }
    }

    pub(super) fn is_fixed(&self) -> bool {
        matches!(self, Unit::Fixed(_))
    }
}

/// So many of one unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub unit: Unit,
    pub exponent: Term,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub blocks: Vec<Block>,
    /// These imply that no exponent is negative.
    pub atoms: Vec<Atom>,
    /// What the description calls each variable, such as `n` or `|x|`, if it has a name.
    pub names: Vec<Option<String>>,
}

impl Case {
    pub fn units(&self) -> Vec<Unit> {
        self.blocks.iter().map(|block| block.unit.clone()).collect()
    }

    pub fn exponents(&self) -> Vec<Term> {
        self.blocks
            .iter()
            .map(|block| block.exponent.clone())
            .collect()
    }

    /// The same words as cases without `≠`.
    pub fn sides(&self) -> Result<Vec<Case>> {
        let mut sides = vec![self.clone()];
        for (index, atom) in self.atoms.iter().enumerate() {
            let mut finer = Vec::new();
            for case in &sides {
                for side in atom.sides()? {
                    let mut case = case.clone();
                    case.atoms[index] = side;
                    finer.push(case);
                }
            }
            if finer.len() > MOST_SETS {
                return Err(too_large());
            }
            sides = finer;
        }
        Ok(sides)
    }

    /// The same words as cases in which variable number i is the exponent of block number i.
    pub fn by_counts(&self, budget: &Budget) -> Result<Vec<Case>> {
        // The counts are first numbered after the old variables, which are then eliminated.
        let old = self.names.len();
        let mut atoms = self.atoms.clone();
        let mut blocks = self.blocks.clone();
        for (index, block) in blocks.iter_mut().enumerate() {
            if !block.unit.is_fixed() {
                let difference = Term::variable(old + index).minus(&block.exponent)?;
                atoms.insert(index.min(atoms.len()), Atom::new(difference, Test::Zero));
                block.exponent = Term::variable(index);
            }
        }
        let formula = (0..old).fold(Formula::of_case(&atoms), Formula::exists);
        let names: Vec<_> = self
            .blocks
            .iter()
            .map(|block| self.name_of(&block.exponent))
            .collect();

        let mut cases = Vec::new();
        for mut atoms in simplest_cases(&formula, budget)? {
            for atom in &mut atoms {
                let counts = (0..blocks.len()).map(|index| atom.term.coefficient(old + index));
                atom.term = Term::new(counts.collect(), atom.term.constant())?;
            }
            cases.push(Case {
                blocks: blocks.clone(),
                atoms,
                names: names.clone(),
            });
        }
        Ok(cases)
    }

    /// The description's name for `exponent`, if that is one variable alone.
    fn name_of(&self, exponent: &Term) -> Option<String> {
        let (variable, _) = exponent.parts().next()?;
        self.names[variable]
            .clone()
            .filter(|_| *exponent == Term::variable(variable))
    }
}

/// The most linear sets that an answer is built from.
pub const MOST_SETS: usize = 400;

pub fn too_large() -> deltahat_core::Error {
    deltahat_core::Error::new("the design for this language would be too large to read")
        .with_hint("try it with smaller constants or fewer conditions")
}
