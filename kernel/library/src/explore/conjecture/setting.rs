//! What a claim is about: its alphabet, its fixed languages, and what its variables go through.

use deltahat_core::language::first_words;
use deltahat_core::{Alphabet, Result, Symbol};
use deltahat_lang::claim::{Analysis, Claim, Sort, Variable};
use deltahat_lang::{Argument, Call, Value, members_of};

use super::translation::Translation;

/// How many words of an infinite language a variable `in` it is tried on.
const MOST_MEMBERS: usize = 100;

pub struct Setting<'a> {
    pub claim: &'a Claim,
    /// For each variable that is `in` something, the values that it takes.
    pub members: Vec<Option<Members>>,
    /// The symbols that the claim itself uses.
    pub symbols: Alphabet,
    /// The one alphabet that it is about. Without one, it is about every alphabet with `symbols`.
    pub over: Option<Alphabet>,
    /// The languages and words in it that have no variable.
    pub constants: Vec<Value>,
    functions: Vec<String>,
    mentions_sigma: bool,
    pub translation: Option<Translation>,
}

pub struct Members {
    pub values: Vec<Value>,
    pub is_all: bool,
}

fn members(call: &Call, among: &Value) -> Result<Members> {
    if let Some(values) = members_of(among, call.budget())? {
        return Ok(Members {
            values,
            is_all: true,
        });
    }
    let language = among.language(&Alphabet::default())?;
    let (words, is_all) = first_words(language.as_ref(), MOST_MEMBERS, call.budget())?;
    let values = words.into_iter().map(Value::from).collect();
    Ok(Members { values, is_all })
}

/// The symbols of `languages`. Typed words are split by those of the machines and expressions.
fn symbols_of(languages: &[Value]) -> Result<Alphabet> {
    let mut symbols = Alphabet::default();
    let (objects, words): (Vec<_>, Vec<_>) = languages
        .iter()
        .partition(|value| matches!(value, Value::Object(_)));
    for object in objects {
        symbols = symbols.union(object.language(&symbols)?.alphabet());
    }
    let known = symbols.clone();
    for word in words {
        symbols = symbols.union(word.language(&known)?.alphabet());
    }
    Ok(symbols)
}

/// The alphabet that a claim implies: Σ if it uses a Σ of the session, or the symbols that a
/// homomorphism in it has images for.
fn implied_alphabet(call: &Call, analysis: &Analysis) -> Result<Option<Alphabet>> {
    if let Some(sigma) = call.session().get("Σ").filter(|_| analysis.mentions_sigma) {
        return Argument::computed(sigma.clone()).alphabet().map(Some);
    }
    let is_mapping = |function: &String| function == "homomorphism" || function == "substitute";
    let keys = analysis.fixed.iter().find_map(|value| match value {
        Value::Map(pairs) => Some(pairs.iter().map(|(key, _)| key.as_str()).collect()),
        _ => None,
    });
    Ok(keys.filter(|_| analysis.functions.iter().any(is_mapping)))
}

impl<'a> Setting<'a> {
    pub fn new(call: &Call, claim: &'a Claim) -> Result<Self> {
        let of_variable = |one: &Variable| {
            one.among
                .as_ref()
                .map(|among| members(call, among))
                .transpose()
        };
        let mut setting = Self {
            claim,
            members: claim
                .variables
                .iter()
                .map(of_variable)
                .collect::<Result<_>>()?,
            symbols: Alphabet::default(),
            over: claim.over.clone(),
            constants: Vec::new(),
            functions: Vec::new(),
            mentions_sigma: false,
            translation: None,
        };
        if setting.is_exhaustive() {
            return Ok(setting);
        }
        let analysis = claim.analyse(call)?;
        if setting.over.is_none() {
            setting.over = implied_alphabet(call, &analysis)?;
        }
        let images = analysis.fixed.iter().flat_map(|value| match value {
            Value::Map(pairs) => pairs.iter().map(|(_, image)| image).collect(),
            _ => vec![value],
        });
        let is_language = |value: &&Value| value.class().is_some();
        setting.constants = images.filter(is_language).cloned().collect();
        let among = claim
            .variables
            .iter()
            .filter_map(|variable| variable.among.as_ref());
        let among = among.flat_map(Value::listed).filter(is_language).cloned();
        setting.symbols = symbols_of(&[setting.constants.clone(), among.collect()].concat())?;
        setting.translation = Translation::new(&setting, &analysis.shape, call.budget())?;
        setting.functions = analysis.functions;
        setting.mentions_sigma = analysis.mentions_sigma;
        Ok(setting)
    }

    /// Whether there are finitely many cases.
    pub fn is_exhaustive(&self) -> bool {
        self.members
            .iter()
            .all(|members| members.as_ref().is_some_and(|members| members.is_all))
    }

    /// Whether the variable at `place` stands for a language or a word.
    pub fn is_language(&self, place: usize) -> bool {
        match &self.members[place] {
            Some(members) => members.values.iter().all(|value| value.class().is_some()),
            None => self.claim.variables[place].restriction.sort != Sort::Number,
        }
    }

    pub fn calls(&self, functions: &[&str]) -> bool {
        self.functions
            .iter()
            .any(|function| functions.contains(&function.as_str()))
    }

    pub fn depends_on_alphabet(&self) -> bool {
        self.mentions_sigma || self.calls(&["complement", "is_universal"])
    }

    /// The alphabet to try first: the claim's own symbols, made up to two.
    pub fn first_alphabet(&self) -> Alphabet {
        let padded = || widened(&self.symbols, 2_usize.saturating_sub(self.symbols.len()));
        self.over.clone().unwrap_or_else(padded)
    }
}

/// The first `count` symbols that are not in `alphabet`: digits if it has only those, or letters.
pub fn new_symbols(alphabet: &Alphabet, count: usize) -> Vec<Symbol> {
    let is_digit = |symbol: &Symbol| symbol.as_str().chars().all(|c| c.is_ascii_digit());
    let has_digits = !alphabet.is_empty() && alphabet.symbols().iter().all(is_digit);
    let digits = ('0'..='9').filter(|_| has_digits);
    let characters = digits
        .chain('a'..='z')
        .chain('A'..='Z')
        .chain('\u{4e00}'..='\u{9fff}');
    let unused = characters
        .map(Symbol::from)
        .filter(|symbol| !alphabet.contains(symbol));
    unused.take(count).collect()
}

/// `alphabet` with `count` more symbols.
pub fn widened(alphabet: &Alphabet, count: usize) -> Alphabet {
    alphabet.union(&new_symbols(alphabet, count).into_iter().collect())
}
