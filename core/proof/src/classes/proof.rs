//! A proof that a language is not in a family, as data.

use deltahat_core::Word;

use crate::symbolic::{Atom, Blocks, Facts, Function, Sum, Test};

/// The numbers of the variables that proofs speak of.
pub mod variable {
    /// The constant of a pumping lemma.
    pub const N: usize = 0;
    /// A prime that is at least n + 2.
    pub const PRIME: usize = 1;
    /// How many units of a case's first block are pumped, and how many of its second.
    pub const K: usize = 2;
    pub const L: usize = 3;
    /// n!/k.
    pub const QUOTIENT: usize = 4;
    /// Two numbers, of which this is the smaller; or a number of repetitions.
    pub const I: usize = 5;
    pub const J: usize = 6;
    /// A number that a description says to exist.
    pub const WITNESS: usize = 7;
    /// The exponent of a word's first block. Those of the others follow.
    pub const EXPONENT: usize = 8;
}

/// A word may have no more blocks than this, so that each has a variable.
pub const MOST_BLOCKS: usize = 40;

pub fn n() -> Sum {
    Sum::variable(variable::N)
}

pub fn n_factorial() -> Sum {
    Sum::call(Function::Factorial, vec![n()])
}

/// `word` with a variable of its own for each exponent that is not a number.
pub fn generic(word: &Blocks) -> Blocks {
    word.recounted(|at, block| match block.is_fixed() {
        true => block.count.clone(),
        false => Sum::variable(variable::EXPONENT + at),
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Regular,
    ContextFree,
}

/// If the language were in `family`, then `steps` would lead to one that `argument` shows is not.
#[derive(Clone, Debug)]
pub struct Disproof {
    pub family: Family,
    pub steps: Vec<Step>,
    pub argument: Argument,
}

/// A closure property.
#[derive(Clone, Debug)]
pub enum Step {
    Complement,
    /// Intersect with the [shape](Blocks::shape) of this word.
    Within(Blocks),
    /// A context-free language in which only one exponent varies is regular.
    Unary,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Pumping(Pumping),
    Nerode(Nerode),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lemma {
    Regular,
    ContextFree,
    /// Ogden's lemma, with the symbols of this block marked.
    Ogden(usize),
}

/// Each split of `word` is a crossing or is in one of `cases`.
#[derive(Clone, Debug)]
pub struct Pumping {
    pub lemma: Lemma,
    /// A larger constant serves a lemma as well, so n may be taken to be at least this.
    pub least: i64,
    pub word: Blocks,
    pub crossing: Option<Crossing>,
    pub cases: Vec<Case>,
}

/// The splits whose pumped parts do not keep to the growing blocks.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub reach: Reach,
    pub times: i64,
    /// Whether the pumped word is outside the language whatever its exponents are. If not, each
    /// split fails for `times` or else for 0.
    pub is_by_form: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Those that pump a symbol of a fixed block.
    Fixed,
    /// Those with a pumped part that is not whole units of one growing block.
    All,
}

/// The splits that pump k units of `first` and l of `second`, and nothing else.
#[derive(Clone, Debug)]
pub struct Case {
    pub first: usize,
    pub second: Option<usize>,
    pub guard: Guard,
    pub times: Times,
}

/// What a case says of k and l.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    Any,
    OnlyFirst,
    OnlySecond,
    SomeFirst,
    SomeSecond,
    Both,
    Equal,
    Unequal,
    Less,
    Greater,
}

/// The i of a case.
#[derive(Clone, Debug, PartialEq)]
pub enum Times {
    Of(Sum),
    /// 1 + c · n!/k for this c, which adds c · n! to the first block.
    Factorial(i64),
}

impl Case {
    /// k and l, as far as the guard fixes them.
    pub fn amounts(&self) -> [Sum; 2] {
        let k = Sum::variable(variable::K);
        let l = Sum::variable(variable::L);
        match self.guard {
            _ if self.second.is_none() => [k, 0.into()],
            Guard::OnlyFirst => [k, 0.into()],
            Guard::OnlySecond => [0.into(), l],
            Guard::Equal => [k.clone(), k],
            _ => [k, l],
        }
    }

    /// What is true of `k` and `l` in the splits of this case.
    pub fn conditions(&self, lemma: Lemma, word: &Blocks, [k, l]: &[Sum; 2]) -> Facts {
        let bounded = match lemma {
            Lemma::Ogden(_) => k.clone(),
            _ => k.plus(l),
        };
        let mut facts = vec![
            bounded.positive(),
            bounded.at_most(&n()),
            k.at_most(&word[self.first].count),
        ];
        facts.extend(self.second.map(|second| l.at_most(&word[second].count)));
        facts.extend(self.guard.conditions(k, l));
        facts
    }

    pub fn pumped(&self, word: &Blocks) -> Blocks {
        let [k, l] = self.amounts();
        let growth = |amount: &Sum| match &self.times {
            Times::Of(times) => times.shifted(-1).product(amount),
            Times::Factorial(factor) if *amount == k => n_factorial().times(*factor),
            Times::Factorial(factor) => {
                let quotient = Sum::variable(variable::QUOTIENT);
                quotient.times(*factor).product(amount)
            }
        };
        word.recounted(|at, block| match at {
            _ if at == self.first => block.count.plus(&growth(&k)),
            _ if Some(at) == self.second => block.count.plus(&growth(&l)),
            _ => block.count.clone(),
        })
    }
}

impl Guard {
    fn conditions(self, k: &Sum, l: &Sum) -> Vec<Atom> {
        match self {
            Guard::Any => Vec::new(),
            Guard::OnlyFirst => vec![l.is(Test::Zero)],
            Guard::OnlySecond => vec![k.is(Test::Zero)],
            Guard::SomeFirst => vec![k.positive()],
            Guard::SomeSecond => vec![l.positive()],
            Guard::Both => vec![k.positive(), l.positive()],
            Guard::Equal => vec![k.equals(l)],
            Guard::Unequal => vec![k.equals(l).negated()],
            Guard::Less => vec![l.exceeds(k)],
            Guard::Greater => vec![k.exceeds(l)],
        }
    }
}

impl Pumping {
    /// Its word for the constant `n`, unless that has more than `longest` symbols.
    pub fn word_for(&self, n: usize, longest: usize) -> Option<Word> {
        word_for(&self.word, i64::try_from(n).ok()?.max(self.least), longest)
    }
}

/// `word` for one value of n, with the least prime that is allowed.
pub fn word_for(word: &Blocks, n: i64, longest: usize) -> Option<Word> {
    i32::try_from(n).ok()?;
    let is_prime = |number: &Sum| number.is(Test::Prime).evident() != Some(false);
    let prime = (n + 2..).map(Sum::from).find(is_prime)?;
    let word = word.with(variable::N, &n.into());
    word.with(variable::PRIME, &prime).as_word(longest)
}

/// For all i < j from `least` on, a suffix tells prefix(i) from prefix(j). Both are in terms of n.
#[derive(Clone, Debug)]
pub struct Nerode {
    pub least: i64,
    pub prefix: Blocks,
    pub suffix: Blocks,
    /// Whether the suffix is suffix(j), and not suffix(i).
    pub follows_larger: bool,
    /// Whether it is prefix(j) that the suffix takes into the language, and not prefix(i).
    pub accepts_larger: bool,
}

impl Nerode {
    pub fn facts(&self) -> Facts {
        let i = Sum::variable(variable::I);
        let j = Sum::variable(variable::J);
        vec![i.at_least(&self.least.into()), j.exceeds(&i)]
    }

    /// The two prefixes, and the suffix.
    pub fn parts(&self) -> [Blocks; 3] {
        let at = |word: &Blocks, is_larger: bool| {
            let index = if is_larger { variable::J } else { variable::I };
            word.with(variable::N, &Sum::variable(index))
        };
        [
            at(&self.prefix, false),
            at(&self.prefix, true),
            at(&self.suffix, self.follows_larger),
        ]
    }

    /// The word that is in the language, and the word that is not.
    pub fn words(&self) -> [Blocks; 2] {
        let [smaller, larger, suffix] = self.parts();
        let mut words = [smaller.then(&suffix), larger.then(&suffix)];
        if self.accepts_larger {
            words.reverse();
        }
        words
    }
}
