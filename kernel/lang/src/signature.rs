//! The signature of a builtin, read off its Rust function, so that the two cannot disagree.
//!
//! ```text
//! fn minimize(call: &Call, language: Arg<ARegularLanguage>, options: Minimizing) -> Result<Value>
//!
//! Builtin { name: "minimize", …, run: &typed(["L"], minimize) }
//! ```
//!
//! After the call, each [`Arg`] is one argument, and each struct made by
//! [`options!`](crate::options) is a group of named options.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use deltahat_core::{Error, Result};
use deltahat_doc::Text;

use crate::types::{Takes, Type};
use crate::{Argument, Call, Operand, Value};

#[derive(Default)]
pub struct Signature {
    /// Each with the name that the reference gives it.
    pub parameters: Vec<(&'static str, Type)>,
    pub options: Vec<OptionSignature>,
}

pub struct OptionSignature {
    pub name: &'static str,
    pub accepts: Type,
    /// A phrase that says what it does and what its default is.
    pub about: &'static str,
    /// See [`Takes::after_default`].
    pub after_default: fn(&Call),
}

impl Signature {
    pub fn option(&self, name: &str) -> Option<&OptionSignature> {
        self.options.iter().find(|option| option.name == name)
    }

    pub fn add_option<T: Takes>(&mut self, name: &'static str, about: &'static str) {
        self.options.push(OptionSignature {
            name,
            accepts: T::TYPE,
            about: about.trim_start(),
            after_default: T::after_default,
        });
    }
}

/// As in `M, method=partition|table`.
impl fmt::Display for Signature {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parameters = self.parameters.iter().map(|(name, _)| (*name).to_owned());
        let options = self
            .options
            .iter()
            .map(|option| match option.accepts.choices() {
                [] => format!("{}=…", option.name),
                choices => format!("{}={}", option.name, choices.join("|")),
            });
        let all: Vec<String> = parameters.chain(options).collect();
        out.write_str(&all.join(", "))
    }
}

/// An argument that has passed the type `T`. It stands for its content.
pub struct Arg<T: Takes> {
    pub content: T::Content,
    pub argument: Argument,
}

impl<T: Takes> Arg<T> {
    fn read(argument: &Argument) -> Result<Self> {
        Ok(Self {
            content: T::read(argument)?,
            argument: argument.clone(),
        })
    }

    pub fn value(&self) -> &Value {
        &self.argument.value
    }

    /// What to call it in prose.
    pub fn label(&self) -> Text {
        self.argument.label()
    }

    /// An error placed at this argument.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.argument.error(message)
    }

    /// A machine or grammar, for a function that takes a language in any form.
    pub fn operand(&self) -> Operand {
        Operand::new(&self.argument)
    }
}

impl<T: Takes> Deref for Arg<T> {
    type Target = T::Content;

    fn deref(&self) -> &T::Content {
        &self.content
    }
}

/// A named option, which a call may leave out.
pub struct Named<T: Takes>(Option<Arg<T>>);

impl<T: Takes> Named<T> {
    pub fn read(call: &Call, name: &str) -> Result<Self> {
        let given = call.options().iter().find(|(given, _)| given == name);
        Ok(Self(
            given.map(|(_, argument)| Arg::read(argument)).transpose()?,
        ))
    }

    /// For calling a function that takes the option, from a builtin that does not.
    pub fn absent() -> Self {
        Self(None)
    }

    pub fn given(&self) -> Option<&Arg<T>> {
        self.0.as_ref()
    }
}

impl<T: Takes<Content: Clone>> Named<T> {
    pub fn get(&self) -> Option<T::Content> {
        self.given().map(|given| given.content.clone())
    }

    pub fn or(&self, default: T::Content) -> T::Content {
        self.get().unwrap_or(default)
    }
}

/// What may follow the call among the parameters of a builtin's function.
pub trait Parameter: Sized {
    /// How many of the call's arguments it takes.
    const ARGUMENTS: usize;

    fn declare(signature: &mut Signature);

    /// Takes what it needs from the front of `unread`, and from the options of `call`.
    fn take(call: &Call, unread: &mut &[Argument]) -> Result<Self>;
}

impl<T: Takes> Parameter for Arg<T> {
    const ARGUMENTS: usize = 1;

    fn declare(signature: &mut Signature) {
        signature.parameters.push(("", T::TYPE));
    }

    fn take(_: &Call, unread: &mut &[Argument]) -> Result<Self> {
        let next = unread.split_off_first();
        Self::read(next.ok_or_else(|| Error::new("an argument is missing"))?)
    }
}

/// Declares a group of named options. A field's name is the option's, and its doc comment is the
/// phrase in the reference.
#[macro_export]
macro_rules! options {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $group:ident {
            $($(#[doc = $about:literal])+ $option:ident: $takes:ty,)+
        }
    ) => {
        $(#[$attribute])*
        $visibility struct $group {
            $(pub $option: $crate::Named<$takes>,)+
        }

        impl $crate::signature::Parameter for $group {
            const ARGUMENTS: usize = 0;

            fn declare(signature: &mut $crate::signature::Signature) {
                $(signature.add_option::<$takes>(stringify!($option), concat!($($about),+));)+
            }

            fn take(
                call: &$crate::Call,
                _: &mut &[$crate::Argument],
            ) -> deltahat_core::Result<Self> {
                Ok(Self {
                    $($option: $crate::Named::read(call, stringify!($option))?,)+
                })
            }
        }
    };
}

/// A builtin's function with its types hidden, as the table holds it.
pub trait Function: Sync {
    fn signature(&self) -> Signature;

    /// The arguments of `call` must have passed the signature.
    fn run(&self, call: &Call) -> Result<Value>;
}

/// Makes `function` a builtin. The reference calls its arguments `names`.
pub const fn typed<F: Body<P>, P, const N: usize>(
    names: [&'static str; N],
    function: F,
) -> Typed<F, P, N> {
    assert!(F::ARGUMENTS == N, "give one name for each `Arg`");
    Typed {
        names,
        function,
        parameters: PhantomData,
    }
}

pub struct Typed<F, P, const N: usize> {
    names: [&'static str; N],
    function: F,
    parameters: PhantomData<fn() -> P>,
}

impl<F: Body<P>, P, const N: usize> Function for Typed<F, P, N> {
    fn signature(&self) -> Signature {
        let mut signature = F::signature();
        for ((unnamed, _), name) in signature.parameters.iter_mut().zip(self.names) {
            *unnamed = name;
        }
        signature
    }

    fn run(&self, call: &Call) -> Result<Value> {
        self.function.run(call)
    }
}

/// A Rust function of a call and then the tuple of parameters `P`.
pub trait Body<P>: Copy + Sync {
    const ARGUMENTS: usize;

    fn signature() -> Signature;

    fn run(self, call: &Call) -> Result<Value>;
}

/// Rust has no way to say "any number of parameters", so each number has its own `impl`.
macro_rules! body_with {
    ($($parameter:ident)*) => {
        #[allow(unused_mut, unused_variables, reason = "a function may have no parameters")]
        impl<F, $($parameter: Parameter),*> Body<($($parameter,)*)> for F
        where
            F: Fn(&Call, $($parameter),*) -> Result<Value> + Copy + Sync,
        {
            const ARGUMENTS: usize = 0 $(+ $parameter::ARGUMENTS)*;

            fn signature() -> Signature {
                let mut signature = Signature::default();
                $($parameter::declare(&mut signature);)*
                signature
            }

            fn run(self, call: &Call) -> Result<Value> {
                let mut unread = call.arguments();
                self(call, $($parameter::take(call, &mut unread)?),*)
            }
        }
    };
}

body_with!();
body_with!(P1);
body_with!(P1 P2);
body_with!(P1 P2 P3);
body_with!(P1 P2 P3 P4);
body_with!(P1 P2 P3 P4 P5);
body_with!(P1 P2 P3 P4 P5 P6);
