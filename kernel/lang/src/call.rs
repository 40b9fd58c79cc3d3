//! One call of a builtin.

use std::ops::Deref;

use deltahat_core::Result;

use crate::library::Builtin;
use crate::{Argument, Context, Value};

/// A builtin gets its arguments and options as the [parameters](crate::signature) of its function.
/// This gives it the rest: the [`Context`], and other builtins.
pub struct Call<'a, 'c> {
    pub(crate) context: &'a Context<'c>,
    pub(crate) builtin: &'static Builtin,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) options: Vec<(String, Argument)>,
}

impl Call<'_, '_> {
    /// The name of the builtin.
    pub fn function(&self) -> &'static str {
        self.builtin.name
    }

    /// Every argument, for the rare code that serves builtins of any signature.
    pub fn arguments(&self) -> &[Argument] {
        &self.arguments
    }

    /// Every option that was given, likewise.
    pub fn options(&self) -> &[(String, Argument)] {
        &self.options
    }

    /// Calls another builtin on arguments that keep their names and places.
    pub fn delegate(&self, function: &str, arguments: &[&Argument]) -> Result<Value> {
        self.delegate_with(function, arguments, &[])
    }

    /// As [`delegate`](Self::delegate), with options.
    pub fn delegate_with(
        &self,
        function: &str,
        arguments: &[&Argument],
        options: &[(&str, &Argument)],
    ) -> Result<Value> {
        let arguments = arguments.iter().map(|&argument| argument.clone());
        let options = options
            .iter()
            .map(|&(name, given)| (name.to_owned(), given.clone()));
        crate::dispatch::dispatch(
            self.context,
            function,
            arguments.collect(),
            options.collect(),
        )
    }
}

impl<'c> Deref for Call<'_, 'c> {
    type Target = Context<'c>;

    fn deref(&self) -> &Context<'c> {
        self.context
    }
}
