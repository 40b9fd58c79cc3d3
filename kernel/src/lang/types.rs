//! What a parameter of a builtin accepts.

use deltahat_core::Class;

use super::{Object, Value};

#[derive(Clone, Copy)]
pub struct Type {
    /// With its article: "a grammar".
    pub label: &'static str,
    /// Among overloads that fit, the one with the narrowest types is chosen.
    pub(super) breadth: u8,
    pub(super) test: fn(&Value) -> bool,
    /// A name stands for itself here, bound or not.
    pub(super) takes_names: bool,
}

impl Type {
    /// Exactly the objects of type `T`.
    pub const fn of<T: Object>(label: &'static str) -> Self {
        Self::new(label, Value::is::<T>)
    }

    /// The values that pass `test`. It is as narrow as [`Type::of`].
    pub const fn new(label: &'static str, test: fn(&Value) -> bool) -> Self {
        Self {
            label,
            breadth: 0,
            test,
            takes_names: false,
        }
    }

    /// Makes it lose to narrower types: 1 is as broad as a regular language, 3 as any language.
    pub const fn broad(mut self, breadth: u8) -> Self {
        self.breadth = breadth;
        self
    }

    const fn of_names(label: &'static str, test: fn(&Value) -> bool) -> Self {
        Self {
            label,
            breadth: 1,
            test,
            takes_names: true,
        }
    }
}

pub const NUMBER: Type = Type::new("a number", |value| matches!(value, Value::Number(_)));
pub const WORD: Type = Type::new("a word", Value::is_word);
/// A file name or other text in double quotes.
pub const STRING: Type = Type::new("text in double quotes", Value::is_word);
pub const LIST: Type = Type::new("a list", |value| matches!(value, Value::List(_)));
pub const MAP: Type = Type::new("a map such as {a -> \"01\"}", |value| {
    matches!(value, Value::Map(_))
});
/// A list or set of words.
pub const WORDS: Type = Type::new("a set of words", |value| {
    value.members().is_some() && value.class().is_some()
});
pub const VERDICT: Type = Type::new("a verdict", |value| value.judgement().is_some());
pub const REGULAR: Type = Type::new("a regular language", |value| {
    value.class() == Some(Class::Regular)
})
.broad(1);
pub const CONTEXT_FREE: Type = Type::new("a context-free language", |value| {
    value
        .class()
        .is_some_and(|class| class <= Class::ContextFree)
})
.broad(2);
pub const LANGUAGE: Type = Type::new("a language", |value| value.class().is_some()).broad(3);
pub const ANY: Type = Type::new("any value", |_| true).broad(4);
/// The name of a state, variable or builtin; read it with `Call::name`.
pub const NAME: Type = Type::of_names("a name", |value| {
    !matches!(value, Value::Object(_) | Value::Map(_))
});
/// One name, or a list or set of them; read it with `Argument::names`.
pub const NAMES: Type = Type::of_names("a list of names", NAME.test);
