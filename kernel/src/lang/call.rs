//! The arguments of one call, converted as the builtin needs them.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::{Alphabet, Error, Language, Result, Span, Word};

use super::table::Builtin;
use super::{Context, Object, Value, dispatch, scan};
use crate::view::{Text, code, name, text};

#[derive(Clone)]
pub struct Argument {
    pub value: Value,
    /// Where it was typed, unless a builtin computed it.
    pub(super) span: Option<Span>,
    /// As typed, if that is short.
    pub(super) source: Option<String>,
    /// For a collection typed in place, its members as typed; a map gives key, value, key, value.
    pub(super) spellings: Option<Vec<String>>,
}

impl Argument {
    pub(super) fn computed(value: Value) -> Self {
        Self {
            value,
            span: None,
            source: None,
            spellings: None,
        }
    }

    pub(super) fn computed_options(options: &[(&str, Value)]) -> Vec<(String, Self)> {
        options
            .iter()
            .map(|(name, value)| ((*name).to_owned(), Self::computed(value.clone())))
            .collect()
    }

    /// The name by which it was passed, if it was.
    pub fn variable(&self) -> Option<&str> {
        self.source
            .as_deref()
            .filter(|source| scan::name(source) == *source)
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

    /// A number that is not negative.
    pub fn count(&self) -> Result<usize> {
        let Value::Number(number) = &self.value else {
            return Err(self.error("expected a number"));
        };
        let range = || {
            self.error("this number is out of range")
                .with_hint(format!("give 0 to {}", usize::MAX))
        };
        usize::try_from(number).map_err(|_| range())
    }

    /// The name of a state or the like: a word's text, and anything else as it was typed.
    pub fn name(&self) -> String {
        let typed = || {
            self.source
                .as_ref()
                .map(|source| source.split_whitespace().collect())
        };
        self.value
            .text()
            .or_else(typed)
            .unwrap_or_else(|| spelling(&self.value))
    }

    /// The names in a list or set, or the one name; for a map, key, value, key, value.
    pub fn names(&self) -> Vec<String> {
        match (&self.spellings, &self.value) {
            (Some(spellings), _) => spellings.clone(),
            (_, Value::Map(pairs)) => pairs
                .iter()
                .flat_map(|(key, value)| [key.clone(), spelling(value)])
                .collect(),
            (_, value) => value.members().map_or_else(
                || vec![self.name()],
                |all| all.iter().map(spelling).collect(),
            ),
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
        _ => value.text().unwrap_or_else(|| value.kind().to_owned()),
    }
}

/// Arguments have passed the builtin's declared types, and are counted from 0.
pub struct Call<'a, 'c> {
    pub(super) context: &'a Context<'c>,
    pub(super) builtin: &'static Builtin,
    pub(super) arguments: Vec<Argument>,
    pub(super) options: Vec<(String, Argument)>,
}

impl Call<'_, '_> {
    pub fn argument(&self, index: usize) -> &Argument {
        &self.arguments[index]
    }

    pub fn value(&self, index: usize) -> &Value {
        &self.arguments[index].value
    }

    /// What to call an argument in prose: as it was typed, or else by its parameter's name.
    pub fn label(&self, index: usize) -> Text {
        let argument = self.argument(index);
        match (argument.variable(), &argument.source) {
            (Some(variable), _) => name(variable),
            (None, Some(source)) => code(source),
            (None, None) => name(self.builtin.params[index].0),
        }
    }

    pub fn get<T: Object>(&self, index: usize) -> Result<Arc<T>> {
        let argument = self.argument(index);
        let (_, wanted) = self.builtin.params[index];
        argument
            .value
            .get()
            .ok_or_else(|| argument.error(format!("expected {}", wanted.label)))
    }

    pub fn count(&self, index: usize) -> Result<usize> {
        self.argument(index).count()
    }

    pub fn name(&self, index: usize) -> String {
        self.argument(index).name()
    }

    /// A word as `alphabet` splits it, with a note if it has a foreign symbol.
    pub fn word(&self, index: usize, alphabet: &Alphabet) -> Result<Word> {
        let argument = self.argument(index);
        let word = argument
            .value
            .word(alphabet)
            .map_err(|error| argument.blame(error))?;
        if let Some(foreign) = word.iter().find(|symbol| !alphabet.contains(symbol)) {
            self.note(text![
                "The symbol ",
                foreign,
                " is not in the alphabet ",
                alphabet,
                "."
            ]);
        }
        Ok(word)
    }

    /// Any argument as a language. Typed words are split by the alphabets of the other arguments.
    pub fn language(&self, index: usize) -> Result<Arc<dyn Language>> {
        let objects = self
            .arguments
            .iter()
            .filter(|other| matches!(other.value, Value::Object(_)));
        let languages = objects.filter_map(|other| other.value.language(&Alphabet::default()).ok());
        let alphabet = languages.fold(Alphabet::default(), |all, language| {
            all.union(language.alphabet())
        });
        let argument = self.argument(index);
        if !alphabet.is_empty()
            || matches!(argument.value, Value::Object(_))
            || argument.value.class().is_none()
        {
            return argument
                .value
                .language(&alphabet)
                .map_err(|error| argument.blame(error));
        }
        // With no machine to go by, a typed word is made of the symbols of the others if it can be.
        let members = self.arguments.iter().flat_map(|other| other.value.listed());
        let words = members.filter_map(|member| {
            if let Value::Word(word) = member {
                Some(word.iter())
            } else {
                None
            }
        });
        let known: Alphabet = words
            .flatten()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .cloned()
            .collect();
        argument.value.word_set(|typed| match typed.word(&known) {
            Ok(word) if known.is_empty() || word.iter().all(|symbol| known.contains(symbol)) => {
                Ok(word)
            }
            _ => typed.word(&alphabet),
        })
    }

    /// Warns if `over=` is left to default to an alphabet that lacks a symbol of the user's Σ.
    pub(super) fn warn_of_narrow_alphabet(&self) {
        let takes_over = self
            .builtin
            .options
            .iter()
            .any(|option| option.name == "over");
        let is_typed = self
            .arguments
            .first()
            .is_some_and(|first| first.span.is_some());
        if takes_over
            && is_typed
            && self.option("over").is_none()
            && let Some(Ok(sigma)) = self
                .session
                .get("Σ")
                .map(|set| Argument::computed(set.clone()).alphabet())
            && let Ok(language) = self.language(0)
            && sigma
                .symbols()
                .iter()
                .any(|symbol| !language.alphabet().contains(symbol))
        {
            let own = language.alphabet();
            let function = self.builtin.name;
            let advice = code(format!("{function}(…, over=Σ)"));
            self.warn(text![
                "This is over ",
                own,
                ", not Σ = ",
                &sigma,
                ". For that, write ",
                advice,
                "."
            ]);
        }
    }

    /// A regular argument as a DFA, maybe partial. Under `explain`, a conversion shows its working.
    pub fn dfa(&self, index: usize) -> Result<Arc<Dfa>> {
        self.converted(index, "to_dfa", |language| language.to_dfa(self.budget))
    }

    /// A regular argument as an NFA.
    pub fn nfa(&self, index: usize) -> Result<Arc<Nfa>> {
        if self.value(index).is::<Dfa>() {
            return Ok(Arc::new(self.language(index)?.to_nfa(self.budget)?));
        }
        self.converted(index, "to_nfa", |language| language.to_nfa(self.budget))
    }

    /// A context-free argument as a grammar.
    pub fn grammar(&self, index: usize) -> Result<Arc<Grammar>> {
        self.converted(index, "to_grammar", |language| {
            language.to_grammar(self.budget)
        })
    }

    fn converted<T: Object>(
        &self,
        index: usize,
        function: &str,
        convert: impl FnOnce(&dyn Language) -> Result<T>,
    ) -> Result<Arc<T>> {
        let argument = self.argument(index);
        if let Some(already) = argument.value.get() {
            return Ok(already);
        }
        if self.explaining()
            && self.builtin.name != function
            && matches!(argument.value, Value::Object(_))
        {
            let value =
                dispatch::dispatch(self.context, function, vec![argument.clone()], Vec::new())?;
            if let Some(explained) = value.get() {
                return Ok(explained);
            }
        }
        Ok(Arc::new(convert(self.language(index)?.as_ref())?))
    }

    /// Calls another builtin on these arguments, which keep their names and places.
    pub fn delegate(&self, function: &str, indices: &[usize]) -> Result<Value> {
        let arguments = indices
            .iter()
            .map(|&index| self.argument(index).clone())
            .collect();
        dispatch::dispatch(self.context, function, arguments, Vec::new())
    }

    /// Calls another builtin on one of these arguments and then `other`.
    pub fn delegate_with(
        &self,
        function: &str,
        index: usize,
        other: &Value,
        options: &[(&str, Value)],
    ) -> Result<Value> {
        let arguments = vec![
            self.argument(index).clone(),
            Argument::computed(other.clone()),
        ];
        dispatch::dispatch(
            self.context,
            function,
            arguments,
            Argument::computed_options(options),
        )
    }

    pub fn option(&self, name: &str) -> Option<&Argument> {
        self.options
            .iter()
            .find(|(given, _)| given == name)
            .map(|(_, argument)| argument)
    }

    /// The choice given for an option, as the table spells it.
    pub fn choice(&self, name: &str) -> Option<&'static str> {
        let given = self.option(name)?.name();
        let declared = self.builtin.options.iter().find(|o| o.name == name)?;
        declared
            .choices()
            .iter()
            .copied()
            .find(|choice| choice.eq_ignore_ascii_case(&given))
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        match self.option(name).and_then(|given| given.value.judgement()) {
            Some(judgement) => judgement.verdict.proved() == Some(true),
            None => self.choice(name).map_or(default, |choice| choice == "true"),
        }
    }

    pub fn count_option(&self, name: &str) -> Result<Option<usize>> {
        self.option(name).map(Argument::count).transpose()
    }
}

impl<'c> Deref for Call<'_, 'c> {
    type Target = Context<'c>;

    fn deref(&self) -> &Context<'c> {
        self.context
    }
}
