//! What a parameter of a builtin accepts, and what the builtin gets for it.

use std::sync::Arc;

use deltahat_core::{Alphabet, Class, Result};
use num_bigint::BigInt;

use crate::{Argument, Call, Judgement, Operand, TypedWord, Value};

/// A type of parameter, such as [`AWord`]. Declare one with [`takes!`](crate::takes), or with
/// [`choices!`](crate::choices).
pub trait Takes: 'static {
    /// What the builtin gets.
    type Content;
    const TYPE: Type;

    /// `argument` has passed [`TYPE`](Self::TYPE).
    fn read(argument: &Argument) -> Result<Self::Content>;

    /// Runs after a builtin whose option of this type was left out, to warn of a doubtful default.
    fn after_default(_call: &Call) {}
}

/// What dispatch and the reference know of a type.
#[derive(Clone, Copy)]
pub struct Type {
    /// With its article: "a grammar". It is for people, and is never compared.
    pub label: &'static str,
    /// Among overloads that fit, the one with the narrowest types is chosen.
    pub(crate) breadth: u8,
    pub(crate) role: Role,
    test: fn(&Value) -> bool,
    choices: fn() -> &'static [&'static str],
}

/// The types that dispatch treats in a way of their own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Ordinary,
    Word,
    /// Every language of this class, in any form.
    Language(Class),
    /// A name stands for itself here, bound or not.
    Name,
    /// One of its choices, in either case.
    Choice,
}

impl Type {
    /// The values that pass `test`. It is as narrow as a type can be.
    pub const fn new(label: &'static str, test: fn(&Value) -> bool) -> Self {
        Self {
            label,
            breadth: 0,
            role: Role::Ordinary,
            test,
            choices: || &[],
        }
    }

    /// One of a few fixed words.
    pub const fn choice(choices: fn() -> &'static [&'static str]) -> Self {
        Self::new("one of a few words", |_| false).or_one_of(choices)
    }

    /// Takes each of `choices` too, as a bare word.
    pub const fn or_one_of(mut self, choices: fn() -> &'static [&'static str]) -> Self {
        self.choices = choices;
        self.in_role(Role::Choice)
    }

    /// Makes it lose to narrower types: 1 is as broad as a regular language, 3 as any language.
    pub const fn broad(mut self, breadth: u8) -> Self {
        self.breadth = breadth;
        self
    }

    const fn in_role(mut self, role: Role) -> Self {
        self.role = role;
        self
    }

    /// The words that it takes, if it takes only certain ones.
    pub fn choices(&self) -> &'static [&'static str] {
        (self.choices)()
    }

    pub fn accepts(&self, given: &Argument) -> bool {
        let passes = || (self.test)(&given.value);
        match self.role {
            Role::Name => given.variable().is_some() || passes(),
            Role::Choice => passes() || given.is_one_of(self.choices()),
            _ => given.value.unbound_name().is_none() && passes(),
        }
    }
}

/// Declares a type of parameter: its name, its content, its [`Type`], and how the content is read.
///
/// ```text
/// takes!(pub ADfa: Arc<Dfa> = Type::new("a DFA", Value::is::<Dfa>), Argument::get);
/// ```
#[macro_export]
macro_rules! takes {
    (
        $(#[$attribute:meta])*
        $visibility:vis $name:ident: $content:ty = $type:expr, $read:expr $(,)?
    ) => {
        $(#[$attribute])*
        $visibility enum $name {}

        impl $crate::types::Takes for $name {
            type Content = $content;
            const TYPE: $crate::types::Type = $type;

            fn read(argument: &$crate::Argument) -> deltahat_core::Result<$content> {
                let read: fn(&$crate::Argument) -> deltahat_core::Result<$content> = $read;
                read(argument)
            }
        }
    };
}

/// Declares an enum that is also the type of an option with a few fixed words.
///
/// ```text
/// choices! { enum Method { Partition = "partition", Table = "table", } }
/// ```
#[macro_export]
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident { $($variant:ident = $word:literal,)+ }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name { $($variant,)+ }

        impl $crate::types::Takes for $name {
            type Content = Self;
            const TYPE: $crate::types::Type = $crate::types::Type::choice(|| &[$($word),+]);

            fn read(argument: &$crate::Argument) -> deltahat_core::Result<Self> {
                $(if argument.is_one_of(&[$word]) {
                    return Ok(Self::$variant);
                })+
                Err(argument.error("this is not one of the choices"))
            }
        }
    };
}

fn is_number(value: &Value) -> bool {
    matches!(value, Value::Number(_))
}

takes! {
    pub ANumber: BigInt = Type::new("a number", is_number),
    |argument| argument.number().cloned()
}

takes! {
    /// A number that is not negative, and not too large to count to.
    pub ACount: usize = ANumber::TYPE, Argument::count
}

/// The type of an option `seed=`, whose default is fixed so that a notebook reruns the same.
pub enum ASeed {}

impl Takes for ASeed {
    type Content = usize;
    const TYPE: Type = ANumber::TYPE;

    fn read(argument: &Argument) -> Result<usize> {
        argument.count()
    }

    fn after_default(call: &Call) {
        if !call.arguments().iter().all(Argument::was_typed) {
            return;
        }
        let mut draw = call.function().to_owned();
        for argument in call.arguments() {
            let spelled = argument
                .number()
                .map_or_else(|_| argument.name(), BigInt::to_string);
            draw += &format!(" {spelled}");
        }
        for (option, given) in call.options() {
            draw += &format!(" {option}={:?}", given.names());
        }
        if call.repeats_draw(draw) {
            let function = call.function();
            call.warn(format!(
                "This is the same as an earlier {function}(…), since both have the default \
                 seed. For a different one, give each its own: {function}(…, seed=2)."
            ));
        }
    }
}

takes! { pub AWord: TypedWord = Type::new("a word", Value::is_word).in_role(Role::Word),
    |argument| Ok(TypedWord::new(argument))
}

takes! {
    /// A file name or other text.
    pub AString: String = Type::new("text in double quotes", Value::is_word),
    |argument| Ok(argument.name())
}

takes! {
    pub AList: Vec<Value> = Type::new("a list", |value| matches!(value, Value::List(_))),
    Argument::members
}

takes! {
    pub AMap: Arc<[(String, Value)]> =
        Type::new("a map such as {a -> \"01\"}", |value| matches!(value, Value::Map(_))),
    Argument::pairs
}

takes! {
    /// A list or set of words.
    pub SomeWords: Vec<Value> =
        Type::new("a set of words", |value| value.members().is_some() && value.class().is_some()),
    Argument::members
}

takes! {
    pub AVerdict: Judgement = Type::new("a verdict", |value| value.judgement().is_some()),
    |argument| argument.value.judgement().ok_or_else(|| argument.error("expected a verdict"))
}

takes! {
    pub ARegularLanguage: Operand =
        Type::new("a regular language", |value| value.is_language_of(Class::Regular))
            .in_role(Role::Language(Class::Regular))
            .broad(1),
    Operand::read
}

takes! {
    pub AContextFreeLanguage: Operand =
        Type::new("a context-free language", |value| value.is_language_of(Class::ContextFree))
            .in_role(Role::Language(Class::ContextFree))
            .broad(2),
    Operand::read
}

takes! {
    pub ALanguage: Operand = Type::new("a language", |value| value.class().is_some())
        .in_role(Role::Language(Class::General))
        .broad(3),
    Operand::read
}

takes! {
    pub AnyValue: Value = Type::new("any value", |_| true).broad(4),
    |argument| Ok(argument.value.clone())
}

const fn of_names(label: &'static str) -> Type {
    let can_be_spelled = |value: &Value| !matches!(value, Value::Object(_) | Value::Map(_));
    Type::new(label, can_be_spelled)
        .in_role(Role::Name)
        .broad(1)
}

takes! {
    /// The name of a state, variable or builtin.
    pub AName: String = of_names("a name"), |argument| Ok(argument.name())
}

takes! {
    /// One name, or a list or set of them.
    pub SomeNames: Vec<String> = of_names("a list of names"), |argument| Ok(argument.names())
}

takes! {
    /// A set in which each member is one symbol.
    pub AnAlphabet: Alphabet = SomeNames::TYPE, Argument::alphabet
}

fn proved(value: &Value) -> Option<bool> {
    value.judgement()?.verdict.proved()
}

takes! {
    /// `true`, `false`, or a verdict that is a proof.
    pub AFlag: bool =
        Type::new("true or false", |value| proved(value).is_some())
            .or_one_of(|| &["true", "false"]),
    |argument| Ok(match argument.value.judgement() {
        Some(judgement) => judgement.verdict.proved() == Some(true),
        None => argument.is_one_of(&["true"]),
    })
}
