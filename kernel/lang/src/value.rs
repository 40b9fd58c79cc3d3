//! What an expression evaluates to.

use std::any::Any;
use std::sync::Arc;

use deltahat_core::language::WordSet;
use deltahat_core::{Alphabet, Budget, Class, Error, Language, Result, Word};
use num_bigint::BigInt;
use serde_json::{Value as Json, json};

use crate::kind::{self, Kind};
use crate::object::{AnyObject, Object, hold};
use crate::{Judgement, Set};

#[derive(Clone)]
pub enum Value {
    Number(BigInt),
    /// A word as typed, which is split by the alphabet of whatever reads it.
    Text(Arc<str>),
    Word(Arc<Word>),
    List(Arc<[Value]>),
    Set(Set),
    Map(Arc<[(String, Value)]>),
    /// A name with no binding, on its way to a builtin that takes state names or choices.
    Name(Arc<str>),
    Object(Arc<dyn AnyObject>),
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn new<T: Object<Owner>, Owner: 'static>(object: T) -> Self {
        Self::shared(Arc::new(object))
    }

    pub fn shared<T: Object<Owner>, Owner: 'static>(object: Arc<T>) -> Self {
        Self::Object(hold(object))
    }

    pub fn is<T: Any>(&self) -> bool {
        matches!(self, Self::Object(object) if object.as_any().is::<T>())
    }

    pub fn get<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        let Self::Object(object) = self else {
            return None;
        };
        object.as_any().downcast().ok()
    }

    pub fn kind(&self) -> &'static Kind {
        match self {
            Self::Number(_) => &kind::NUMBER,
            Self::Text(_) | Self::Word(_) => &kind::WORD,
            Self::List(_) => &kind::LIST,
            Self::Set(_) => &kind::SET,
            Self::Map(_) => &kind::MAP,
            Self::Name(_) => &kind::NAME,
            Self::Object(object) => object.kind(),
        }
    }

    /// Its kind in prose, with an article.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Object(object) => object.noun(),
            _ => self.kind().noun,
        }
    }

    /// What its source text calls it when it has no name.
    pub fn default_name(&self) -> &'static str {
        self.kind().default_name
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Self::Text(_) | Self::Word(_))
    }

    pub fn judgement(&self) -> Option<Judgement> {
        let Self::Object(object) = self else {
            return None;
        };
        object.judgement()
    }

    /// The members of a list or set.
    pub fn members(&self) -> Option<&[Value]> {
        match self {
            Self::List(members) => Some(members),
            Self::Set(members) => Some(members),
            _ => None,
        }
    }

    /// A word's text, with ε as `""`.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text.to_string()),
            Self::Word(word) => Some(word.text()),
            _ => None,
        }
    }

    /// This word as `alphabet` reads it. With no alphabet to go by, spaces separate the symbols
    /// if there are any, and otherwise each character is one.
    pub fn word(&self, alphabet: &Alphabet) -> Result<Word> {
        match self {
            Self::Word(word) => Ok(Word::clone(word)),
            Self::Text(text) => crate::word::split(text, alphabet),
            _ => Err(Error::new(format!(
                "expected a word, not a {}",
                self.kind()
            ))),
        }
    }

    /// The class of the language that it denotes, if it does.
    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Object(object) => object.language().map(|language| language.class()),
            _ => self
                .members()
                .map_or(self.is_word(), |all| all.iter().all(Self::is_word))
                .then_some(Class::Regular),
        }
    }

    /// Whether it denotes a language of `class`, or of a narrower one.
    pub fn is_language_of(&self, class: Class) -> bool {
        self.class().is_some_and(|own| own <= class)
    }

    /// The language that it denotes. A word is the language of that word alone; typed words are
    /// split by `alphabet`.
    pub fn language(&self, alphabet: &Alphabet) -> Result<Arc<dyn Language>> {
        let not_one = || Error::new(format!("a {} is not a language", self.kind()));
        match self {
            Self::Object(object) => object.language().ok_or_else(not_one),
            _ if self.class().is_none() => Err(not_one()),
            _ => self.word_set(|word| word.word(alphabet)),
        }
    }

    /// The members of a list or set, or else this value alone.
    pub fn listed(&self) -> &[Value] {
        self.members().unwrap_or(std::slice::from_ref(self))
    }

    pub(crate) fn word_set(
        &self,
        read: impl Fn(&Value) -> Result<Word>,
    ) -> Result<Arc<dyn Language>> {
        let words = self
            .listed()
            .iter()
            .map(read)
            .collect::<Result<WordSet>>()?;
        Ok(Arc::new(if let Self::Set(set) = self {
            words.widened(set.unused())
        } else {
            words
        }))
    }

    /// Its value under `deltahat run --json`.
    pub fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        budget.tick()?;
        Ok(match self {
            Self::Number(number) => number.to_string().parse().map_or(Json::Null, Json::Number),
            Self::Text(_) | Self::Word(_) => self.text().into(),
            Self::List(members) => members
                .iter()
                .map(|member| member.json(name, budget))
                .collect::<Result<_>>()?,
            Self::Object(object) => object.json(name, budget)?,
            _ => json!({ "kind": self.kind().keyword, "source": self.source(name, budget)? }),
        })
    }

    /// The first unbound name in it.
    pub(crate) fn unbound_name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            _ => self.members()?.iter().find_map(Self::unbound_name),
        }
    }

    /// How deeply collections nest in it, and how many values that makes in all.
    pub(crate) fn extent(&self) -> (usize, usize) {
        let add = |(depth, size): (usize, usize), member: &Value| {
            let inner = member.extent();
            (depth.max(inner.0 + 1), size + inner.1)
        };
        match self {
            Self::Map(pairs) => pairs.iter().map(|(_, value)| value).fold((0, 1), add),
            _ => self.members().unwrap_or_default().iter().fold((0, 1), add),
        }
    }
}

impl<T: Object> From<T> for Value {
    fn from(object: T) -> Self {
        Self::new(object)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Number(number.into())
    }
}

impl From<Word> for Value {
    fn from(word: Word) -> Self {
        Self::Word(Arc::new(word))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}
