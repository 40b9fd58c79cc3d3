//! A grammar under construction, in which each variable knows what it derives.

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use deltahat_core::{Alphabet, Budget, Error, Result, Symbol};

use crate::context_free::meaning::Meaning;
use crate::context_free::totals::alphabet_text;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Terminal(Symbol),
    Variable(usize),
}

impl Sign {
    pub fn variable(&self) -> Option<usize> {
        match self {
            Sign::Variable(index) => Some(*index),
            Sign::Terminal(_) => None,
        }
    }
}

/// The right side of a rule.
pub type Side = Vec<Sign>;

#[derive(Clone, Default)]
pub struct Variable {
    pub meaning: Meaning,
    pub sides: Vec<Side>,
}

impl Variable {
    /// Each use of a variable in its rules.
    pub fn uses(&self) -> impl Iterator<Item = usize> {
        self.sides.iter().flatten().filter_map(Sign::variable)
    }

    pub fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        for sign in self.sides.iter_mut().flatten() {
            if let Sign::Variable(index) = sign {
                *index = new(*index);
            }
        }
    }
}

/// Its first variable is the start.
#[derive(Clone, Default)]
pub struct Draft {
    pub variables: Vec<Variable>,
}

impl Draft {
    /// With a start variable that has no rules yet.
    pub fn new() -> Self {
        Self {
            variables: vec![Variable::default()],
        }
    }

    pub fn add(&mut self, meaning: Meaning, sides: Vec<Side>) -> Sign {
        self.variables.push(Variable { meaning, sides });
        Sign::Variable(self.variables.len() - 1)
    }

    /// Takes in the variables of `other`, and gives its start.
    pub fn include(&mut self, other: Draft) -> Sign {
        let offset = self.variables.len();
        for mut variable in other.variables {
            variable.renumber(|index| index + offset);
            self.variables.push(variable);
        }
        Sign::Variable(offset)
    }

    /// What derives any one of `symbols`.
    pub fn one_of(&mut self, symbols: &[Symbol]) -> Sign {
        if let [symbol] = symbols {
            return Sign::Terminal(symbol.clone());
        }
        let meaning = Meaning::Written(alphabet_text(&symbols.iter().cloned().collect()));
        let sides = symbols
            .iter()
            .map(|symbol| vec![Sign::Terminal(symbol.clone())]);
        self.add(meaning, sides.collect())
    }

    /// Its rules, and then their total length.
    pub fn size(&self) -> (usize, usize) {
        let sides = || self.variables.iter().flat_map(|variable| &variable.sides);
        (sides().count(), sides().map(Vec::len).sum())
    }

    pub fn of_grammar(grammar: &Grammar, meaning: impl Fn(VariableId) -> Meaning) -> Self {
        let sign = |letter: &Letter| match *letter {
            Letter::Variable(variable) => Sign::Variable(variable.index() + 1),
            Letter::Terminal(terminal) => {
                Sign::Terminal(grammar.alphabet().symbol(terminal).clone())
            }
        };
        let mut draft = Self::new();
        draft.variables[0].sides = vec![vec![sign(&grammar.start().into())]];
        for variable in grammar.variables() {
            let rules = grammar.rules_of(variable).iter();
            draft.add(
                meaning(variable),
                rules
                    .map(|rule| rule.right().iter().map(sign).collect())
                    .collect(),
            );
        }
        draft
    }

    /// The variables are named S, A, B and so on, in order.
    pub fn to_grammar(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Grammar> {
        let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
        let ids = builder.lettered(self.variables.len());
        let letter = |sign: &Sign| match sign {
            Sign::Variable(index) => Ok(ids[*index].into()),
            Sign::Terminal(symbol) => alphabet
                .id(symbol)
                .map(Letter::from)
                .ok_or_else(|| Error::new(format!("{symbol} is not in the alphabet"))),
        };
        for (&head, variable) in ids.iter().zip(&self.variables) {
            for side in &variable.sides {
                builder.rule(head, side.iter().map(letter).collect::<Result<Vec<_>>>()?)?;
            }
        }
        builder.build(ids[0])
    }
}
