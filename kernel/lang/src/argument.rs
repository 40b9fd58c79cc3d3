//! A value that was passed to a builtin, with how and where it was typed.

use std::any::Any;
use std::sync::Arc;

use deltahat_core::{Alphabet, Error, Result, Span};
use deltahat_doc::{Text, code, name};
use num_bigint::BigInt;

use crate::{Value, scan};

#[derive(Clone)]
pub struct Argument {
    pub value: Value,
    /// The function or operator that made the value, if it was not written out.
    pub maker: Option<String>,
    /// Where it was typed, unless a builtin computed it.
    pub(crate) span: Option<Span>,
    /// As typed, if that is short.
    pub(crate) source: Option<String>,
    /// For a collection typed in place, its members as typed; a map gives key, value, key, value.
    pub(crate) spellings: Option<Vec<String>>,
    /// The name of the parameter that it fills, once an overload is chosen.
    pub(crate) parameter: &'static str,
}

impl Argument {
    /// A value that a builtin made, which was typed nowhere.
    pub fn computed(value: Value) -> Self {
        Self {
            value,
            maker: None,
            span: None,
            source: None,
            spellings: None,
            parameter: "",
        }
    }

    pub fn was_typed(&self) -> bool {
        self.span.is_some()
    }

    /// For a collection typed in place, its members as they were typed.
    pub fn spellings(&self) -> Option<&[String]> {
        self.spellings.as_deref()
    }

    /// The name by which it was passed, if it was.
    pub fn variable(&self) -> Option<&str> {
        self.source
            .as_deref()
            .filter(|source| scan::name(source) == *source)
    }

    /// As it was typed, if that is short.
    pub fn typed_text(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// What to call it in prose: as it was typed, or else by its parameter's name.
    pub fn label(&self) -> Text {
        match (self.variable(), &self.source) {
            (Some(variable), _) => name(variable),
            (None, Some(source)) => code(source),
            (None, None) => name(self.parameter),
        }
    }

    /// An error placed at this argument.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.blame(Error::new(message))
    }

    pub fn blame(&self, error: Error) -> Error {
        match &self.span {
            Some(span) => error.at(span.clone()),
            None => error,
        }
    }

    /// The error for a value that a parameter's type should not have let in.
    pub fn unexpected(&self) -> Error {
        self.error(format!("{} cannot stand here", self.value.description()))
    }

    pub fn get<T: Any + Send + Sync>(&self) -> Result<Arc<T>> {
        self.value.get().ok_or_else(|| self.unexpected())
    }

    /// The members of a list or set.
    pub fn members(&self) -> Result<Vec<Value>> {
        let members = self.value.members().ok_or_else(|| self.unexpected())?;
        Ok(members.to_vec())
    }

    /// The keys and values of a map.
    pub fn pairs(&self) -> Result<Arc<[(String, Value)]>> {
        match &self.value {
            Value::Map(pairs) => Ok(pairs.clone()),
            _ => Err(self.unexpected()),
        }
    }

    pub fn number(&self) -> Result<&BigInt> {
        match &self.value {
            Value::Number(number) => Ok(number),
            _ => Err(self.error("expected a number")),
        }
    }

    /// A number that is not negative.
    pub fn count(&self) -> Result<usize> {
        usize::try_from(self.number()?).map_err(|_| {
            self.error("this number is out of range")
                .with_hint(format!("give 0 to {}", usize::MAX))
        })
    }

    /// The name of a state or the like: a word's text, and anything else as it was typed.
    pub fn name(&self) -> String {
        if let Some(text) = self.value.text() {
            return text;
        }
        match &self.source {
            Some(source) => source.split_whitespace().collect(),
            None => spelling(&self.value),
        }
    }

    /// Whether its [`name`](Self::name) is among `words`, in either case.
    pub fn is_one_of(&self, words: &[&str]) -> bool {
        let name = self.name();
        words.iter().any(|word| word.eq_ignore_ascii_case(&name))
    }

    /// The names in a list or set, or the one name; for a map, key, value, key, value.
    pub fn names(&self) -> Vec<String> {
        if let Some(spellings) = &self.spellings {
            return spellings.clone();
        }
        if let Value::Map(pairs) = &self.value {
            let both_sides = pairs
                .iter()
                .flat_map(|(key, value)| [key.clone(), spelling(value)]);
            return both_sides.collect();
        }
        match self.value.members() {
            Some(members) => members.iter().map(spelling).collect(),
            None => vec![self.name()],
        }
    }

    /// A set read as an alphabet: each member is one symbol.
    pub fn alphabet(&self) -> Result<Alphabet> {
        let names = self.names();
        if self.value.members().is_none() || names.iter().any(String::is_empty) {
            return Err(self
                .error("expected a set of symbols")
                .with_hint("write it as {a, b}, without ε"));
        }
        Ok(names.iter().map(String::as_str).collect())
    }
}

fn spelling(value: &Value) -> String {
    match value {
        Value::Name(name) => name.to_string(),
        Value::Number(number) => number.to_string(),
        _ => value.text().unwrap_or_else(|| value.kind().to_string()),
    }
}
