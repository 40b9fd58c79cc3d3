//! A word as blocks with exponents that need not be known: aⁿ b (ab)ⁿ⁺ᵏ.

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::{Alphabet, Budget, Language, Limit, Result, StateId, StateNames, Symbol, Word};

use super::sum::Sum;

/// A longer word is not used as the unit of a block, nor written out letter by letter.
const LONGEST_UNIT: usize = 64;

/// So many copies of a word that is not itself a power.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub unit: Word,
    /// Whoever makes a block sees to it that this is not negative.
    pub count: Sum,
}

impl Block {
    pub fn length(&self) -> Sum {
        self.count.times(self.unit.len() as i64)
    }

    pub fn is_fixed(&self) -> bool {
        self.count.as_constant().is_some()
    }
}

/// Neighbours have different units.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blocks(Vec<Block>);

/// A position in a word: in this block, after so many whole units and so many symbols more.
#[derive(Clone, Debug)]
pub struct Place {
    pub block: usize,
    pub units: Sum,
    pub offset: usize,
}

impl Place {
    pub fn start_of(block: usize) -> Self {
        Self {
            block,
            units: Sum::default(),
            offset: 0,
        }
    }

    /// One symbol further on.
    pub fn next(&self) -> Self {
        Self {
            offset: self.offset + 1,
            ..self.clone()
        }
    }
}

impl std::ops::Deref for Blocks {
    type Target = [Block];

    fn deref(&self) -> &[Block] {
        &self.0
    }
}

impl From<&[Block]> for Blocks {
    fn from(blocks: &[Block]) -> Self {
        Self::default().then(blocks)
    }
}

impl Blocks {
    pub fn of_word(word: &[Symbol]) -> Self {
        let mut blocks = Self::default();
        blocks.push_word(word);
        blocks
    }

    pub fn power(unit: &[Symbol], count: &Sum) -> Self {
        let mut blocks = Self::default();
        blocks.push(unit, count);
        blocks
    }

    pub fn push_word(&mut self, word: &[Symbol]) {
        for run in word.chunk_by(|one, next| one == next) {
            self.push(&run[..1], &(run.len() as i64).into());
        }
    }

    pub fn push(&mut self, unit: &[Symbol], count: &Sum) {
        let repeats = |length: &usize| unit.chunks(*length).all(|part| part == &unit[..*length]);
        let Some(length) = (1..=unit.len()).find(repeats) else {
            return;
        };
        let root = &unit[..length];
        let count = match unit.len() / length {
            1 => count.clone(),
            copies => count.times(copies as i64),
        };
        match (count.as_constant(), self.0.last_mut()) {
            (Some(0), _) => {}
            (_, Some(last)) if *last.unit == *root => last.count = last.count.plus(&count),
            (Some(copies @ 1..=8), _) if length > 1 => {
                (0..copies).for_each(|_| self.push_word(root));
            }
            _ => self.0.push(Block {
                unit: root.into(),
                count,
            }),
        }
    }

    #[must_use]
    pub fn then(mut self, more: &[Block]) -> Self {
        for block in more {
            self.push(&block.unit, &block.count);
        }
        self
    }

    /// `count` copies of it, if blocks can say that.
    pub fn repeated(&self, count: &Sum) -> Option<Self> {
        if let Some(copies @ 0..=8) = count.as_constant() {
            return Some((0..copies).fold(Self::default(), |so_far, _| so_far.then(self)));
        }
        match &self[..] {
            [only] => Some(Self::power(&only.unit, &only.count.product(count))),
            _ => Some(Self::power(&self.as_word(LONGEST_UNIT)?, count)),
        }
    }

    /// The one word that it is, if its exponents are numbers and it has at most `longest` symbols.
    pub fn as_word(&self, longest: usize) -> Option<Word> {
        let mut symbols = Vec::new();
        for block in self.iter() {
            let length = usize::try_from(block.length().as_constant()?).ok()?;
            if length > longest - symbols.len() {
                return None;
            }
            symbols.extend(block.unit.iter().cycle().take(length).cloned());
        }
        Some(symbols.into())
    }

    pub fn length(&self) -> Sum {
        let lengths = self.iter().map(Block::length);
        lengths.fold(Sum::default(), |total, length| total.plus(&length))
    }

    /// How many of its symbols are `wanted`.
    pub fn count(&self, wanted: impl Fn(&Symbol) -> bool) -> Sum {
        let mut total = Sum::default();
        for block in self.iter() {
            let each = block.unit.iter().filter(|symbol| wanted(symbol)).count();
            if each > 0 {
                total = total.plus_multiple(each as i64, &block.count);
            }
        }
        total
    }

    pub fn reversed(&self) -> Self {
        let turned = |block: &Block| Block {
            unit: block.unit.reversed(),
            count: block.count.clone(),
        };
        Self(self.iter().rev().map(turned).collect())
    }

    /// The positions of the blocks whose exponents are not numbers.
    pub fn growing(&self) -> Vec<usize> {
        (0..self.len()).filter(|&at| !self[at].is_fixed()).collect()
    }

    /// The same units with the exponents that `count` gives, for each block and its position.
    pub fn recounted(&self, mut count: impl FnMut(usize, &Block) -> Sum) -> Self {
        let mut blocks = Self::default();
        for (at, block) in self.iter().enumerate() {
            blocks.push(&block.unit, &count(at, block));
        }
        blocks
    }

    pub fn with(&self, variable: usize, value: &Sum) -> Self {
        self.recounted(|_, block| block.count.with(variable, value))
    }

    pub fn end(&self) -> Place {
        Place::start_of(self.len())
    }

    /// The number of symbols before `place`.
    pub fn position(&self, place: &Place) -> Sum {
        let before = Self(self[..place.block].to_vec()).length();
        let width = self.get(place.block).map_or(0, |block| block.unit.len());
        let whole = before.plus_multiple(width as i64, &place.units);
        whole.shifted(place.offset as i64)
    }

    /// What lies between two places, of which `from` is not the later.
    pub fn slice(&self, from: &Place, to: &Place) -> Self {
        let mut slice = Self::default();
        for at in from.block..self.len().min(to.block + 1) {
            let block = &self[at];
            let start = Place::start_of(at);
            let end = Place {
                units: block.count.clone(),
                ..Place::start_of(at)
            };
            let from = if at == from.block { from } else { &start };
            let to = if at == to.block { to } else { &end };

            // Seen from inside a unit, the block repeats a rotation of it.
            let width = block.unit.len() as i64;
            let mut rotation = block.unit.to_vec();
            rotation.rotate_left(from.offset % block.unit.len());
            let extra = to.offset as i64 - from.offset as i64;
            let whole = to.units.minus(&from.units).shifted(extra.div_euclid(width));
            slice.push(&rotation, &whole);
            slice.push_word(&rotation[..extra.rem_euclid(width) as usize]);
        }
        slice
    }

    pub fn alphabet(&self) -> Alphabet {
        let symbols = self.iter().flat_map(|block| block.unit.iter());
        symbols.cloned().collect()
    }

    /// The regular language that has a `*` in place of each exponent that is not a number.
    pub fn shape(&self, budget: &Budget) -> Result<Dfa> {
        let alphabet = self.alphabet();
        let mut edges = Vec::new();
        let mut last = 0;
        let mut add = |from: usize, symbol: Option<&Symbol>, to: usize| {
            edges.push(Edge {
                from: StateId::new(from),
                symbol: symbol.and_then(|symbol| alphabet.id(symbol)),
                to: StateId::new(to),
            });
        };
        for block in self.iter() {
            let first = last;
            for _ in 0..block.count.as_constant().unwrap_or(1) {
                for symbol in block.unit.iter() {
                    budget.check(Limit::States, last)?;
                    add(last, Some(symbol), last + 1);
                    last += 1;
                }
            }
            if !block.is_fixed() {
                add(last, None, first);
                add(first, None, last + 1);
                last += 1;
            }
        }
        let names = StateNames::numbered(last + 1);
        let accepting = [StateId::new(last)];
        Nfa::new(alphabet, names, StateId::new(0), accepting, edges)?.to_dfa(budget)
    }
}
