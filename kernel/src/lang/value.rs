//! What an expression evaluates to.

use std::any::Any;
use std::fmt::{self, Write};
use std::sync::Arc;

use deltahat_core::language::WordSet;
use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::{Alphabet, Budget, Class, Error, Language, Limit, Result, Symbol, Word};
use num_bigint::BigInt;
use serde_json::{Value as Json, json};

use super::{Judgement, Set};
use crate::view::{Diagram, Doc};

/// A machine, grammar, verdict, trace or anything else that a topic adds to the language.
pub trait Object: Any + Send + Sync {
    /// The `kind` of its JSON; for a value with a notation, the keyword of the block.
    fn kind(&self) -> &'static str;

    /// What a cell shows for it, in bounded time and size however large it is.
    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc>;

    /// Cell text that reads back as this value; a block defines `name`.
    fn source(&self, _name: &str, _budget: &Budget) -> Result<Option<String>> {
        Ok(None)
    }

    /// Its value under `deltahat run --json`.
    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        let source = match self.source(name, budget)? {
            Some(source) => source,
            None => crate::view::to_text(&self.show(None, budget)?),
        };
        Ok(json!({ "kind": self.kind(), "source": source }))
    }

    /// The language that it denotes, if it does.
    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        None
    }

    /// What `assert`, `not`, `and` and `or` make of it: a verdict is itself, a run its outcome.
    fn judgement(&self) -> Option<Judgement> {
        None
    }

    /// Its one picture, if it has one and is small enough to draw.
    fn diagram(&self) -> Option<Diagram> {
        None
    }
}

/// The source of a block whose body is what `body` prints.
pub fn block_source(
    keyword: &str,
    name: &str,
    body: &impl fmt::Display,
    budget: &Budget,
) -> Result<String> {
    let mut block = Indented {
        text: format!("{keyword} {name} {{\n"),
        budget,
        refusal: None,
    };
    if write!(block, "{body}").is_err() {
        return Err(block
            .refusal
            .unwrap_or_else(|| Error::new("this cannot be written as text")));
    }
    let close = if block.text.ends_with('\n') {
        "}"
    } else {
        "\n}"
    };
    Ok(block.text + close)
}

/// Indents what is printed, and lets the budget stop the printing.
struct Indented<'b> {
    text: String,
    budget: &'b Budget,
    refusal: Option<Error>,
}

impl Write for Indented<'_> {
    fn write_str(&mut self, printed: &str) -> fmt::Result {
        for piece in printed.split_inclusive('\n') {
            if let Err(refusal) = self
                .budget
                .check(Limit::Output, self.text.len() + piece.len())
            {
                self.refusal = Some(refusal);
                return Err(fmt::Error);
            }
            self.text
                .extend([if self.text.ends_with('\n') { "  " } else { "" }, piece]);
        }
        Ok(())
    }
}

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
    Object(Arc<dyn Object>),
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn is<T: Object>(&self) -> bool {
        matches!(self, Self::Object(object) if (object.as_ref() as &dyn Any).is::<T>())
    }

    pub fn get<T: Object>(&self) -> Option<Arc<T>> {
        let Self::Object(object) = self else {
            return None;
        };
        (object.clone() as Arc<dyn Any + Send + Sync>)
            .downcast()
            .ok()
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "number",
            Self::Text(_) | Self::Word(_) => "word",
            Self::List(_) => "list",
            Self::Set(_) => "set",
            Self::Map(_) => "map",
            Self::Name(_) => "name",
            Self::Object(object) => object.kind(),
        }
    }

    /// Its kind in prose, with an article.
    pub fn description(&self) -> String {
        match (self.kind(), self.class()) {
            (kind @ ("nfa" | "lba"), _) => format!("an {}", kind.to_uppercase()),
            (kind @ ("dfa" | "pda"), _) => format!("a {}", kind.to_uppercase()),
            ("regex", _) => "a regular expression".to_owned(),
            ("moore", _) => "a Moore machine".to_owned(),
            ("mealy", _) => "a Mealy machine".to_owned(),
            ("tm", _) => "a Turing machine".to_owned(),
            ("grammar", Some(Class::ContextFree)) => {
                "a grammar that is not left- or right-linear".to_owned()
            }
            ("grammar", Some(Class::General)) => "a grammar that is not context-free".to_owned(),
            ("language", Some(Class::General | Class::ContextFree)) => {
                "a language not known to be regular".to_owned()
            }
            (kind, _) if kind.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {kind}"),
            (kind, _) => format!("a {kind}"),
        }
    }

    /// What its source text calls it when it has no name.
    pub fn default_name(&self) -> &'static str {
        if matches!(self.kind(), "grammar" | "graph") {
            "G"
        } else {
            "M"
        }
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
            Self::Text(text) if alphabet.is_empty() && text.trim().contains(' ') => {
                Ok(text.split_whitespace().map(Symbol::new).collect())
            }
            Self::Text(text) => {
                let is_native = |word: &Word| word.iter().all(|symbol| alphabet.contains(symbol));
                let word = alphabet.split(text)?;
                if is_native(&word) || (text.is_ascii() && !text.contains('_')) {
                    return Ok(word);
                }
                let respelled =
                    super::normalize::respellings(text).map(|text| alphabet.split(&text).ok());
                Ok(respelled
                    .into_iter()
                    .flatten()
                    .find(is_native)
                    .unwrap_or(word))
            }
            _ => Err(Error::new(format!(
                "expected a word, not a {}",
                self.kind()
            ))),
        }
    }

    /// The class of the language that it denotes, if it does.
    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Object(object) => object.clone().language().map(|language| language.class()),
            _ => self
                .members()
                .map_or(self.is_word(), |all| all.iter().all(Self::is_word))
                .then_some(Class::Regular),
        }
    }

    /// The language that it denotes. A word is the language of that word alone; typed words are
    /// split by `alphabet`.
    pub fn language(&self, alphabet: &Alphabet) -> Result<Arc<dyn Language>> {
        let not_one = || Error::new(format!("a {} is not a language", self.kind()));
        match self {
            Self::Object(object) => object.clone().language().ok_or_else(not_one),
            _ if self.class().is_none() => Err(not_one()),
            _ => self.word_set(|word| word.word(alphabet)),
        }
    }

    /// The members of a list or set, or else this value alone.
    pub(super) fn listed(&self) -> &[Value] {
        self.members().unwrap_or(std::slice::from_ref(self))
    }

    pub(super) fn word_set(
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

    /// Cell text that reads back as this value, if there is any.
    pub fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        budget.tick()?;
        let string =
            |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        let joined = |parts: Result<Option<Vec<String>>>| {
            parts.map(|parts| parts.map(|parts| parts.join(", ")))
        };
        let each = |members: &[Value]| {
            joined(
                members
                    .iter()
                    .map(|member| member.source(name, budget))
                    .collect(),
            )
        };
        Ok(match self {
            Self::Number(number) => Some(number.to_string()),
            Self::Word(word) if needs_quoted_symbols(word) => Some(
                word.iter()
                    .map(|symbol| quote(symbol.as_str()))
                    .collect::<Vec<_>>()
                    .join(" . "),
            ),
            Self::Text(_) | Self::Word(_) => self.text().as_deref().map(string),
            Self::Name(name) => Some(name.to_string()),
            Self::List(members) => each(members)?.map(|inside| format!("[{inside}]")),
            Self::Set(set) if set.unused().is_empty() => {
                each(set)?.map(|inside| format!("{{{inside}}}"))
            }
            // Taking away symbols that no word has leaves the words, and widens the alphabet.
            Self::Set(set) => {
                let unused: Vec<String> = set
                    .unused()
                    .symbols()
                    .iter()
                    .map(|symbol| quote(symbol.as_str()))
                    .collect();
                each(set)?.map(|inside| format!("{{{inside}}} - {{{}}}", unused.join(", ")))
            }
            Self::Map(pairs) => {
                let pair = |(key, value): &(String, Value)| {
                    Ok(value
                        .source(name, budget)?
                        .map(|value| format!("{} -> {value}", string(key))))
                };
                joined(pairs.iter().map(pair).collect())?.map(|inside| format!("{{{inside}}}"))
            }
            Self::Object(object) => object.source(name, budget)?,
        })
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
            _ => json!({ "kind": self.kind(), "source": self.source(name, budget)? }),
        })
    }

    /// The first unbound name in it.
    pub(super) fn unbound_name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            _ => self.members()?.iter().find_map(Self::unbound_name),
        }
    }

    /// How deeply collections nest in it, and how many values that makes in all.
    pub(super) fn extent(&self) -> (usize, usize) {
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

/// Whether double quotes would lose where the symbols of `word` end, or make it ε.
fn needs_quoted_symbols(word: &Word) -> bool {
    /// Each `.` is a level of nesting. A longer word is left for the machine that reads it to
    /// split.
    const MOST_JOINED: usize = 200;
    let has_space = word
        .iter()
        .any(|symbol| symbol.as_str().contains(char::is_whitespace));
    matches!(&word[..], [only] if only.is_long())
        || word.len() <= MOST_JOINED && (has_space || is_epsilon(&word.text()))
}

impl<T: Object> From<T> for Value {
    fn from(object: T) -> Self {
        Self::Object(Arc::new(object))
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

/// A document is the value of a builtin that only shows something.
impl Object for Doc {
    fn kind(&self) -> &'static str {
        "display"
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.clone())
    }
}
