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

macro_rules! from_notebook {
    ($type:ty, $kind:literal, |$text:ident| $read:expr) => {
        impl FromNotebook for $type {
            const KIND: &'static str = $kind;

            fn read(texts: &[String]) -> Result<Self, String> {
                let $text = texts.first().ok_or("the notebook gave no value")?;
                $read
            }
        }
    };
}

macro_rules! notations {
    ($($type:ident $kind:literal $format:literal;)*) => {
        $(
            impl ToNotebook for $type {
                fn cell_text(&self) -> String {
                    format!($format, self)
                }
            }

            from_notebook!($type, $kind, |text| {
                let (_, body) = text.split_once(' ').unwrap_or_default();
                $type::parse(body, &Budget::default()).map(|parsed| parsed.value).map_err(|error| error.to_string())
            });
        )*

        /// The cell text of a value that is better drawn than debug-printed.
        fn drawable(value: &dyn Any) -> Option<String> {
            held::<Word>(value).or_else(|| held::<Tm>(value))$(.or_else(|| held::<$type>(value)))*
        }
    };
}

notations! {
    Dfa "dfa" "dfa {{\n{}\n}}";
    Nfa "nfa" "nfa {{\n{}\n}}";
    Pda "pda" "pda {{\n{}\n}}";
    Grammar "grammar" "grammar {{\n{}\n}}";
    Mealy "mealy" "mealy {{\n{}\n}}";
    Moore "moore" "moore {{\n{}\n}}";
    Regex "regex" "/{}/";
}

// Only the keyword of its block says that a machine is linear bounded.
impl ToNotebook for Tm {
    fn cell_text(&self) -> String {
        format!(
            "{} {{\n{self}\n}}",
            if self.tape_kind() == TapeKind::Bounded {
                "lba"
            } else {
                "tm"
            }
        )
    }
}

from_notebook!(Tm, "tm", |text| {
    let (keyword, body) = text.split_once(' ').unwrap_or_default();
    let tape = if keyword == "lba" {
        TapeKind::Bounded
    } else {
        TapeKind::TwoWay
    };
    let no_calls = |_| Err(Error::new("there is no machine to call here"));
    Tm::parse_with(body, tape, &no_calls, &Budget::default())
        .map(|parsed| parsed.value)
        .map_err(|e| e.to_string())
});

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl ToNotebook for $type {
            fn cell_text(&self) -> String {
                self.to_string()
            }
        }

        from_notebook!($type, "number", |digits| {
            digits.parse().map_err(|_| format!("{digits} does not fit in {}", stringify!($type)))
        });
    )*};
}

numbers!(usize, u32, u64, u128, i32, i64);
from_notebook!(bool, "verdict", |answer| Ok(answer == "true"));
from_notebook!(String, "text", |text| Ok(text.clone()));
from_notebook!(Word, "word", |symbols| Ok(symbols
    .split_terminator(SYMBOL_END)
    .map(Symbol::new)
    .collect()));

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
        format!("\"{}\"", self.replace('\\', "\\\\").replace('"', "\\\""))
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
        format!(
            "[{}]",
            self.iter().map(T::cell_text).collect::<Vec<_>>().join(", ")
        )
    }
}

impl<T: ToNotebook> ToNotebook for Vec<T> {
    fn cell_text(&self) -> String {
        self.as_slice().cell_text()
    }
}

fn held<T: ToNotebook + Any>(value: &dyn Any) -> Option<String> {
    let in_result = || {
        value
            .downcast_ref::<deltahat_core::Result<T>>()?
            .as_ref()
            .ok()
    };
    let list = || value.downcast_ref::<Vec<T>>().map(Vec::cell_text);
    value
        .downcast_ref::<T>()
        .or_else(in_result)
        .map(T::cell_text)
        .or_else(list)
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
