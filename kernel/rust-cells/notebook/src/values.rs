//! The types that cross between Rust and the notebook.

use std::any::Any;
use std::fmt::Debug;

use deltahat_core::Error;
use deltahat_core::notation::quote;
use deltahat_core::turing::TapeKind;

use crate::prelude::*;

/// Between the symbols of a word, on its way from the notebook.
const SYMBOL_END: char = '\u{1f}';

/// A value that `set` and `show` accept.
pub trait ToNotebook {
    /// An expression of the cell language with this value.
    fn cell_text(&self) -> String;
}

/// A type that `get` can give.
pub trait FromNotebook: Sized {
    #[doc(hidden)]
    const KIND: &'static str;
    #[doc(hidden)]
    const MANY: bool = false;
    #[doc(hidden)]
    fn read(texts: &[String]) -> Result<Self, String>;
}

fn first(texts: &[String]) -> Result<&str, String> {
    match texts.first() {
        Some(text) => Ok(text),
        None => Err("the notebook gave no value".to_owned()),
    }
}

/// The notebook sends a machine, grammar or regex as a keyword, a space and a body.
fn keyword_and_body(texts: &[String]) -> Result<(&str, &str), String> {
    Ok(first(texts)?.split_once(' ').unwrap_or_default())
}

/// Lets a type cross by its `Display` and its `parse`. `$format` wraps the displayed text.
macro_rules! notation {
    ($type:ident, $kind:literal, $format:literal) => {
        impl ToNotebook for $type {
            fn cell_text(&self) -> String {
                format!($format, self)
            }
        }

        impl FromNotebook for $type {
            const KIND: &'static str = $kind;

            fn read(texts: &[String]) -> Result<Self, String> {
                let (_, body) = keyword_and_body(texts)?;
                match $type::parse(body, &Budget::default()) {
                    Ok(parsed) => Ok(parsed.value),
                    Err(error) => Err(error.to_string()),
                }
            }
        }
    };
}

notation!(Dfa, "dfa", "dfa {{\n{}\n}}");
notation!(Nfa, "nfa", "nfa {{\n{}\n}}");
notation!(Pda, "pda", "pda {{\n{}\n}}");
notation!(Grammar, "grammar", "grammar {{\n{}\n}}");
notation!(Mealy, "mealy", "mealy {{\n{}\n}}");
notation!(Moore, "moore", "moore {{\n{}\n}}");
notation!(Regex, "regex", "/{}/");

// Only the keyword of its block says that a machine is linear bounded.
impl ToNotebook for Tm {
    fn cell_text(&self) -> String {
        let keyword = match self.tape_kind() {
            TapeKind::Bounded => "lba",
            _ => "tm",
        };
        format!("{keyword} {{\n{self}\n}}")
    }
}

impl FromNotebook for Tm {
    const KIND: &'static str = "tm";

    fn read(texts: &[String]) -> Result<Self, String> {
        let (keyword, body) = keyword_and_body(texts)?;
        let tape = match keyword {
            "lba" => TapeKind::Bounded,
            _ => TapeKind::TwoWay,
        };
        let no_calls = |_| Err(Error::new("there is no machine to call here"));
        match Tm::parse_with(body, tape, &no_calls, &Budget::default()) {
            Ok(parsed) => Ok(parsed.value),
            Err(error) => Err(error.to_string()),
        }
    }
}

/// Lets a type of whole number cross as decimal digits.
macro_rules! number {
    ($type:ty) => {
        impl ToNotebook for $type {
            fn cell_text(&self) -> String {
                self.to_string()
            }
        }

        impl FromNotebook for $type {
            const KIND: &'static str = "number";

            fn read(texts: &[String]) -> Result<Self, String> {
                let digits = first(texts)?;
                let too_large = |_| format!("{digits} does not fit in {}", stringify!($type));
                digits.parse().map_err(too_large)
            }
        }
    };
}

number!(usize);
number!(u32);
number!(u64);
number!(u128);
number!(i32);
number!(i64);

impl FromNotebook for bool {
    const KIND: &'static str = "verdict";

    fn read(texts: &[String]) -> Result<Self, String> {
        Ok(first(texts)? == "true")
    }
}

impl FromNotebook for String {
    const KIND: &'static str = "text";

    fn read(texts: &[String]) -> Result<Self, String> {
        Ok(first(texts)?.to_owned())
    }
}

impl FromNotebook for Word {
    const KIND: &'static str = "word";

    fn read(texts: &[String]) -> Result<Self, String> {
        let symbols = first(texts)?.split_terminator(SYMBOL_END);
        Ok(symbols.map(Symbol::new).collect())
    }
}

impl<T: FromNotebook> FromNotebook for Vec<T> {
    const KIND: &'static str = T::KIND;
    const MANY: bool = true;

    fn read(texts: &[String]) -> Result<Self, String> {
        if T::MANY {
            return Err("a Vec cannot hold further Vecs here".to_owned());
        }
        texts.chunks(1).map(T::read).collect()
    }
}

impl ToNotebook for str {
    fn cell_text(&self) -> String {
        let escaped = self.replace('\\', "\\\\").replace('"', "\\\"");
        format!("\"{escaped}\"")
    }
}

impl ToNotebook for String {
    fn cell_text(&self) -> String {
        self.as_str().cell_text()
    }
}

impl ToNotebook for Word {
    fn cell_text(&self) -> String {
        match &self[..] {
            [symbol] if symbol.is_long() => quote(symbol.as_str()),
            _ => self.text().cell_text(),
        }
    }
}

impl<T: ToNotebook + ?Sized> ToNotebook for &T {
    fn cell_text(&self) -> String {
        T::cell_text(self)
    }
}

impl<T: ToNotebook> ToNotebook for [T] {
    fn cell_text(&self) -> String {
        let items: Vec<String> = self.iter().map(T::cell_text).collect();
        format!("[{}]", items.join(", "))
    }
}

impl<T: ToNotebook> ToNotebook for Vec<T> {
    fn cell_text(&self) -> String {
        self.as_slice().cell_text()
    }
}

/// The cell text of a value that is a `T`, an `Ok` of one, or a `Vec` of them.
fn held<T: ToNotebook + Any>(value: &dyn Any) -> Option<String> {
    if let Some(one) = value.downcast_ref::<T>() {
        return Some(one.cell_text());
    }
    if let Some(Ok(one)) = value.downcast_ref::<deltahat_core::Result<T>>() {
        return Some(one.cell_text());
    }
    value.downcast_ref::<Vec<T>>().map(Vec::cell_text)
}

/// The cell text of a value that is better drawn than debug-printed.
fn drawable(value: &dyn Any) -> Option<String> {
    held::<Word>(value)
        .or_else(|| held::<Dfa>(value))
        .or_else(|| held::<Nfa>(value))
        .or_else(|| held::<Regex>(value))
        .or_else(|| held::<Grammar>(value))
        .or_else(|| held::<Pda>(value))
        .or_else(|| held::<Tm>(value))
        .or_else(|| held::<Mealy>(value))
        .or_else(|| held::<Moore>(value))
}

/// evcxr calls this method on the expression that ends a cell.
#[doc(hidden)]
pub trait LastValue {
    fn evcxr_display(&self);
}

impl<T: Any + Debug> LastValue for T {
    fn evcxr_display(&self) {
        match drawable(self) {
            Some(text) => cell(&text),
            None if (self as &dyn Any).is::<()>() => {}
            None => drop(crate::link::call(&["result", &format!("{self:?}")])),
        }
    }
}
