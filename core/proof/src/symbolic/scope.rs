//! What the variables of a description stand for while it is fitted to a word.

use deltahat_core::Error;
use deltahat_core::language::description::syntax::{Form, Item, Mentions, Variable};

use super::blocks::Blocks;
use super::reasoner::Reasoner;
use super::subject::Subject;
use super::sum::Sum;

#[derive(Clone)]
pub struct Scope<'s> {
    pub reasoner: &'s Reasoner<'s>,
    pub form: &'s Form,
    pub named: &'s [Subject],
    pub numbers: Vec<Sum>,
    pub words: Vec<Option<Blocks>>,
}

impl<'s> Scope<'s> {
    /// Each number is a new variable, and no word is known.
    pub fn new(reasoner: &'s Reasoner<'s>, form: &'s Form, named: &'s [Subject]) -> Self {
        Self {
            reasoner,
            form,
            named,
            numbers: form.numbers.iter().map(|_| reasoner.fresh()).collect(),
            words: vec![None; form.words.len()],
        }
    }

    /// Whether each word variable in `pattern` has its value.
    pub fn knows(&self, pattern: &[Item]) -> bool {
        pattern.variables().iter().all(|variable| match variable {
            Variable::Word(index) => self.words[*index].is_some(),
            Variable::Number(_) => true,
        })
    }
}

/// Why a part of a description has no value.
pub enum Stop {
    /// It cannot be said in arithmetic.
    Unknown,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

pub type Read<T> = Result<T, Stop>;

/// `None` for what cannot be said.
pub fn known<T>(read: Read<T>) -> Result<Option<T>, Error> {
    match read {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Unknown) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}
