//! Untyped builtins, until the last one is typed.
#![allow(dead_code)]

use std::any::Any;
use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::{Alphabet, Language, Result, Word};
use deltahat_doc::Text;
use deltahat_lang::signature::{Function, OptionSignature, Signature};
use deltahat_lang::types::*;
use deltahat_lang::{Argument, Call, Operand, TypedWord, Value};

use crate::conversion::Convert;

pub const NUMBER: Type = ANumber::TYPE;
pub const WORD: Type = AWord::TYPE;
pub const STRING: Type = AString::TYPE;
pub const LIST: Type = AList::TYPE;
pub const MAP: Type = AMap::TYPE;
pub const WORDS: Type = SomeWords::TYPE;
pub const VERDICT: Type = AVerdict::TYPE;
pub const REGULAR: Type = ARegularLanguage::TYPE;
pub const CONTEXT_FREE: Type = AContextFreeLanguage::TYPE;
pub const LANGUAGE: Type = ALanguage::TYPE;
pub const ANY: Type = AnyValue::TYPE;
pub const NAME: Type = AName::TYPE;
pub const NAMES: Type = SomeNames::TYPE;

pub struct Opt {
    pub name: &'static str,
    accepts: Type,
    about: &'static str,
}

impl Opt {
    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self::of(name, Type::choice(choices), about)
    }
    pub const fn flag(name: &'static str, about: &'static str) -> Self {
        Self::of(name, AFlag::TYPE, about)
    }
    pub const fn of(name: &'static str, accepts: Type, about: &'static str) -> Self {
        Self {
            name,
            accepts,
            about,
        }
    }
}

pub struct Untyped {
    pub params: &'static [(&'static str, Type)],
    pub options: &'static [Opt],
    pub run: fn(&Call) -> Result<Value>,
}

impl Function for Untyped {
    fn signature(&self) -> Signature {
        let option = |option: &Opt| OptionSignature {
            name: option.name,
            accepts: option.accepts,
            about: option.about,
            after_default: if option.name == "over" {
                crate::parameters::ALanguagesAlphabet::after_default
            } else {
                |_| {}
            },
        };
        Signature {
            parameters: self.params.to_vec(),
            options: self.options.iter().map(option).collect(),
        }
    }
    fn run(&self, call: &Call) -> Result<Value> {
        (self.run)(call)
    }
}

pub trait Positional {
    fn argument(&self, index: usize) -> &Argument;
    fn value(&self, index: usize) -> &Value;
    fn label(&self, index: usize) -> Text;
    fn get<T: Any + Send + Sync>(&self, index: usize) -> Result<Arc<T>>;
    fn count(&self, index: usize) -> Result<usize>;
    fn name(&self, index: usize) -> String;
    fn word(&self, index: usize, alphabet: &Alphabet) -> Result<Word>;
    fn language(&self, index: usize) -> Result<Arc<dyn Language>>;
    fn dfa(&self, index: usize) -> Result<Arc<Dfa>>;
    fn nfa(&self, index: usize) -> Result<Arc<Nfa>>;
    fn grammar(&self, index: usize) -> Result<Arc<Grammar>>;
    fn old_delegate(&self, function: &str, indices: &[usize]) -> Result<Value>;
    fn old_delegate_with(
        &self,
        function: &str,
        index: usize,
        other: &Value,
        options: &[(&str, Value)],
    ) -> Result<Value>;
    fn option(&self, name: &str) -> Option<&Argument>;
    fn choice(&self, name: &str) -> Option<&'static str>;
    fn flag(&self, name: &str, default: bool) -> bool;
    fn count_option(&self, name: &str) -> Result<Option<usize>>;
}

impl Positional for Call<'_, '_> {
    fn argument(&self, index: usize) -> &Argument {
        &self.arguments()[index]
    }
    fn value(&self, index: usize) -> &Value {
        &self.argument(index).value
    }
    fn label(&self, index: usize) -> Text {
        self.argument(index).label()
    }
    fn get<T: Any + Send + Sync>(&self, index: usize) -> Result<Arc<T>> {
        self.argument(index).get()
    }
    fn count(&self, index: usize) -> Result<usize> {
        self.argument(index).count()
    }
    fn name(&self, index: usize) -> String {
        self.argument(index).name()
    }
    fn word(&self, index: usize, alphabet: &Alphabet) -> Result<Word> {
        TypedWord::new(self.argument(index)).over(alphabet, self)
    }
    fn language(&self, index: usize) -> Result<Arc<dyn Language>> {
        Operand::new(self.argument(index)).language(self)
    }
    fn dfa(&self, index: usize) -> Result<Arc<Dfa>> {
        Operand::new(self.argument(index)).dfa(self)
    }
    fn nfa(&self, index: usize) -> Result<Arc<Nfa>> {
        Operand::new(self.argument(index)).nfa(self)
    }
    fn grammar(&self, index: usize) -> Result<Arc<Grammar>> {
        Operand::new(self.argument(index)).grammar(self)
    }
    fn old_delegate(&self, function: &str, indices: &[usize]) -> Result<Value> {
        self.delegate(
            function,
            &indices
                .iter()
                .map(|&index| self.argument(index))
                .collect::<Vec<_>>(),
        )
    }
    fn old_delegate_with(
        &self,
        function: &str,
        index: usize,
        other: &Value,
        options: &[(&str, Value)],
    ) -> Result<Value> {
        let options: Vec<_> = options
            .iter()
            .map(|(name, value)| (*name, Argument::computed(value.clone())))
            .collect();
        let options: Vec<_> = options.iter().map(|(name, given)| (*name, given)).collect();
        self.delegate_with(
            function,
            &[self.argument(index), &Argument::computed(other.clone())],
            &options,
        )
    }
    fn option(&self, name: &str) -> Option<&Argument> {
        self.options()
            .iter()
            .find(|(given, _)| given == name)
            .map(|(_, argument)| argument)
    }
    fn choice(&self, name: &str) -> Option<&'static str> {
        let given = self.option(name)?;
        let options = self
            .library()
            .overloads(self.function())
            .flat_map(|builtin| builtin.signature().options);
        options
            .filter(|option| option.name == name)
            .flat_map(|option| option.accepts.choices())
            .copied()
            .find(|choice| given.is_one_of(&[choice]))
    }
    fn flag(&self, name: &str, default: bool) -> bool {
        self.option(name)
            .map_or(default, |given| AFlag::read(given) == Ok(true))
    }
    fn count_option(&self, name: &str) -> Result<Option<usize>> {
        self.option(name).map(Argument::count).transpose()
    }
}
