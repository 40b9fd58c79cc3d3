//! What a description says, once read.
//!
//! A [`Pattern`] spells a word, a [`Num`] is a number and a [`Cond`] is true or false. The parser
//! turns every other spelling into these: `w is a palindrome` is `w = w^R`, `w has two a's` is a
//! comparison of a count, and `for all` is "there is none for which not".

use std::cmp::Ordering;
use std::sync::Arc;

use crate::{Alphabet, Language, Span, Symbol, Word};

/// A position in [`Form::symbols`].
pub type Letter = u32;
pub type Pattern = Vec<Item>;

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Letters(Vec<Letter>),
    Variable {
        index: usize,
        reversed: bool,
    },
    /// The same word each time. The parser guards a count that might be negative.
    Repeat(Pattern, Num),
    /// `w[i]`, which only conditions use.
    At(usize, Num),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    /// Never negative, and `x % 0` is `x`.
    Remainder,
    Power,
    Min,
    Max,
    Gcd,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Num {
    Constant(i64),
    Variable(usize),
    Binary(Op, Box<Num>, Box<Num>),
    Abs(Box<Num>),
    Factorial(Box<Num>),
    Length(Pattern),
    Count(Pattern, Pattern),
    Value(Pattern, i64),
}

/// The outcomes of a comparison that satisfy it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relation {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
}

impl Relation {
    pub const LESS: Self = Self {
        less: true,
        equal: false,
        greater: false,
    };
    pub const AT_MOST: Self = Self {
        less: true,
        equal: true,
        greater: false,
    };
    pub const EQUAL: Self = Self {
        less: false,
        equal: true,
        greater: false,
    };
    pub const UNEQUAL: Self = Self {
        less: true,
        equal: false,
        greater: true,
    };
    pub const AT_LEAST: Self = Self {
        less: false,
        equal: true,
        greater: true,
    };
    pub const GREATER: Self = Self {
        less: false,
        equal: false,
        greater: true,
    };

    pub fn allows(self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => self.less,
            Ordering::Equal => self.equal,
            Ordering::Greater => self.greater,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordTest {
    Equals,
    Contains,
    Starts,
    Ends,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cond {
    All(Vec<Cond>),
    Any(Vec<Cond>),
    Not(Box<Cond>),
    Compare(Num, Relation, Num),
    Prime(Num),
    Square(Num),
    Words(WordTest, Pattern, Pattern),
    /// The word has only these letters.
    Over(Pattern, Vec<Letter>),
    /// The word is in this one of [`Form::languages`].
    Member(Pattern, usize),
    Exists(Box<Exists>),
}

/// That one of finitely many values of a variable makes `body` true.
#[derive(Clone, Debug, PartialEq)]
pub struct Exists {
    pub binder: Binder,
    pub body: Cond,
}

/// The variable of a quantifier, with the values that it runs through.
#[derive(Clone, Debug, PartialEq)]
pub enum Binder {
    /// Both ends are included.
    Number { index: usize, from: Num, to: Num },
    /// The parts of a word, which include ε and the word itself.
    Word {
        index: usize,
        part: Part,
        of: Pattern,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Prefix,
    Suffix,
    Substring,
}

impl Part {
    /// That `part` is such a part of `whole`.
    pub fn test(self, part: Pattern, whole: Pattern) -> Cond {
        let test = match self {
            Part::Prefix => WordTest::Starts,
            Part::Suffix => WordTest::Ends,
            Part::Substring => WordTest::Contains,
        };
        Cond::Words(test, whole, part)
    }
}

impl Binder {
    pub fn variable(&self) -> Variable {
        match *self {
            Binder::Number { index, .. } => Variable::Number(index),
            Binder::Word { index, .. } => Variable::Word(index),
        }
    }

    /// That the variable has one of its values.
    pub fn condition(&self) -> Cond {
        match self {
            Binder::Number { index, from, to } => Num::Variable(*index).between(from, to),
            Binder::Word { index, part, of } => part.test(lone_word(*index), of.clone()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Number(usize),
    Word(usize),
}

#[derive(Clone)]
pub struct WordVariable {
    pub name: String,
    /// It ranges over the words of these letters, which are in the order of their symbols.
    pub letters: Vec<Letter>,
    /// One of [`Form::languages`] that it must be in.
    pub within: Option<usize>,
}

impl WordVariable {
    /// Its range is settled once all the conditions have been read.
    pub fn called(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            letters: Vec::new(),
            within: None,
        }
    }
}

/// A language that a description names.
#[derive(Clone)]
pub struct Named {
    pub language: Arc<dyn Language>,
    pub text: String,
    pub longest: Option<usize>,
    /// Where it stands in the text.
    pub span: Span,
    /// Whether a word variable takes its letters from this language's alphabet.
    pub lends_alphabet: bool,
}

/// One of the patterns before the bar.
#[derive(Clone)]
pub struct Head {
    pub pattern: Pattern,
    pub text: String,
    /// That its exponents are not negative.
    pub guards: Vec<Cond>,
}

#[derive(Clone, Default)]
pub struct Form {
    pub heads: Vec<Head>,
    /// The conditions that must all hold, each with its text.
    pub clauses: Vec<(String, Cond)>,
    /// Each use of `len`, `count` and `value`, with its text.
    pub measures: Vec<(String, Num)>,
    /// The counter of a `*` has an empty name.
    pub numbers: Vec<String>,
    pub words: Vec<WordVariable>,
    pub symbols: Vec<Symbol>,
    pub languages: Vec<Named>,
    /// The variables that belong to a quantifier, and have no value outside it.
    pub quantified: Vec<Variable>,
    /// The alphabet of the described language.
    pub alphabet: Alphabet,
}

impl Form {
    /// The conditions that must all hold, with no `and` left at the top.
    pub fn required(&self) -> Vec<&Cond> {
        let mut flat = Vec::new();
        for (_, clause) in &self.clauses {
            clause.conjuncts(&mut flat);
        }
        flat
    }

    /// Everything that must hold of `head`.
    pub fn conditions<'f>(&'f self, head: &'f Head) -> Vec<&'f Cond> {
        head.guards.iter().chain(self.required()).collect()
    }

    pub fn alphabet_of(&self, letters: &[Letter]) -> Alphabet {
        self.word(letters).iter().cloned().collect()
    }

    /// The symbols that the patterns can spell.
    pub fn alphabet_of_heads(&self) -> Alphabet {
        let mut letters = Vec::new();
        for head in &self.heads {
            letters.extend(self.letters_of(&head.pattern));
        }
        self.alphabet_of(&letters)
    }

    pub fn word(&self, letters: &[Letter]) -> Word {
        letters
            .iter()
            .map(|&letter| self.symbols[letter as usize].clone())
            .collect()
    }

    pub fn letters(&self, word: &[Symbol]) -> Option<Vec<Letter>> {
        word.iter()
            .map(|symbol| {
                self.symbols
                    .iter()
                    .position(|known| known == symbol)
                    .map(|at| at as Letter)
            })
            .collect()
    }

    /// What a letter is worth in a numeral: a number as itself, `a` or `A` as 10, and so on.
    pub fn digit(&self, letter: Letter) -> Option<u32> {
        let name = self.symbols[letter as usize].as_str();
        if name.len() == 1 {
            name.chars().next()?.to_digit(36)
        } else {
            name.parse().ok()
        }
    }

    /// The letters that `pattern` can spell, with repeats.
    pub fn letters_of(&self, pattern: &[Item]) -> Vec<Letter> {
        let of_item = |item: &Item| match item {
            Item::Letters(letters) => letters.clone(),
            Item::Variable { index, .. } | Item::At(index, _) => self.words[*index].letters.clone(),
            Item::Repeat(body, _) => self.letters_of(body),
        };
        pattern.iter().flat_map(of_item).collect()
    }
}

/// The pattern that is one word variable.
pub fn lone_word(index: usize) -> Pattern {
    vec![Item::Variable {
        index,
        reversed: false,
    }]
}

/// The uses of `w[i]` in `pattern`.
pub fn positions(pattern: &[Item]) -> Vec<&Item> {
    let mut found = Vec::new();
    for item in pattern {
        match item {
            Item::At(..) => found.push(item),
            Item::Repeat(body, _) => found.extend(positions(body)),
            _ => {}
        }
    }
    found
}

pub fn has_position(pattern: &[Item]) -> bool {
    !positions(pattern).is_empty()
}

pub fn reverse(pattern: &mut Pattern) {
    pattern.reverse();
    for item in pattern {
        match item {
            Item::Letters(letters) => letters.reverse(),
            Item::Variable { reversed, .. } => *reversed = !*reversed,
            Item::Repeat(body, _) => reverse(body),
            Item::At(..) => {}
        }
    }
}

/// A part of a description that can name variables.
pub trait Mentions {
    /// Adds each use of a variable to `found`, but not those that a quantifier within binds.
    fn mention(&self, found: &mut Vec<Variable>);

    fn variables(&self) -> Vec<Variable> {
        let mut found = Vec::new();
        self.mention(&mut found);
        found
    }
}

impl Mentions for [Item] {
    fn mention(&self, found: &mut Vec<Variable>) {
        for item in self {
            match item {
                Item::Letters(_) => {}
                Item::Variable { index, .. } => found.push(Variable::Word(*index)),
                Item::Repeat(body, count) => {
                    body.mention(found);
                    count.mention(found);
                }
                Item::At(index, position) => {
                    found.push(Variable::Word(*index));
                    position.mention(found);
                }
            }
        }
    }
}

impl Mentions for Num {
    fn mention(&self, found: &mut Vec<Variable>) {
        match self {
            Num::Constant(_) => {}
            Num::Variable(index) => found.push(Variable::Number(*index)),
            Num::Binary(_, left, right) => {
                left.mention(found);
                right.mention(found);
            }
            Num::Abs(inner) | Num::Factorial(inner) => inner.mention(found),
            Num::Length(word) | Num::Value(word, _) => word.mention(found),
            Num::Count(word, part) => {
                word.mention(found);
                part.mention(found);
            }
        }
    }
}

impl Mentions for Cond {
    fn mention(&self, found: &mut Vec<Variable>) {
        match self {
            Cond::All(parts) | Cond::Any(parts) => {
                for part in parts {
                    part.mention(found);
                }
            }
            Cond::Not(inner) => inner.mention(found),
            Cond::Compare(left, _, right) => {
                left.mention(found);
                right.mention(found);
            }
            Cond::Prime(number) | Cond::Square(number) => number.mention(found),
            Cond::Words(_, left, right) => {
                left.mention(found);
                right.mention(found);
            }
            Cond::Over(word, _) | Cond::Member(word, _) => word.mention(found),
            Cond::Exists(exists) => {
                let mut inside = exists.body.variables();
                inside.retain(|variable| *variable != exists.binder.variable());
                match &exists.binder {
                    Binder::Number { from, to, .. } => {
                        from.mention(found);
                        to.mention(found);
                    }
                    Binder::Word { of, .. } => of.mention(found),
                }
                found.extend(inside);
            }
        }
    }
}

impl Num {
    pub fn binary(op: Op, left: Num, right: Num) -> Self {
        Num::Binary(op, Box::new(left), Box::new(right))
    }

    pub fn compared(self, relation: Relation, constant: i64) -> Cond {
        Cond::Compare(self, relation, Num::Constant(constant))
    }

    pub fn plus(self, constant: i64) -> Self {
        match self {
            _ if constant == 0 => self,
            Num::Constant(value) => Num::Constant(value + constant),
            _ => Num::binary(Op::Add, self, Num::Constant(constant)),
        }
    }

    /// That `from <= self <= to`.
    pub fn between(self, from: &Num, to: &Num) -> Cond {
        Cond::All(vec![
            Cond::Compare(self.clone(), Relation::AT_LEAST, from.clone()),
            Cond::Compare(self, Relation::AT_MOST, to.clone()),
        ])
    }

    /// That it leaves `remainder` when divided by `modulus`.
    pub fn leaves(self, remainder: i64, modulus: Num) -> Cond {
        Num::binary(Op::Remainder, self, modulus).compared(Relation::EQUAL, remainder)
    }

    pub fn may_be_negative(&self) -> bool {
        match self {
            Num::Constant(constant) => *constant < 0,
            Num::Binary(op, left, right) => {
                *op == Op::Subtract || left.may_be_negative() || right.may_be_negative()
            }
            _ => false,
        }
    }
}

impl Cond {
    pub fn always(holds: bool) -> Self {
        if holds {
            Cond::All(Vec::new())
        } else {
            Cond::Any(Vec::new())
        }
    }

    /// Joined by `and`; a lone part stands for itself.
    pub fn all(mut parts: Vec<Cond>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Cond::All(parts)
        }
    }

    /// Joined by `or`; a lone part stands for itself.
    pub fn any(mut parts: Vec<Cond>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Cond::Any(parts)
        }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate {
            Cond::Not(Box::new(self))
        } else {
            self
        }
    }

    pub fn conjuncts<'c>(&'c self, flat: &mut Vec<&'c Cond>) {
        match self {
            Cond::All(parts) => {
                for part in parts {
                    part.conjuncts(flat);
                }
            }
            _ => flat.push(self),
        }
    }

    /// The tests that it joins with `and`, `or`, `not` and quantifiers.
    pub fn atoms<'c>(&'c self, found: &mut Vec<&'c Cond>) {
        match self {
            Cond::All(parts) | Cond::Any(parts) => {
                for part in parts {
                    part.atoms(found);
                }
            }
            Cond::Not(inner) => inner.atoms(found),
            Cond::Exists(exists) => exists.body.atoms(found),
            _ => found.push(self),
        }
    }
}
