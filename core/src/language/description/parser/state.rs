//! The state that all parts of the parser share.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::language::description::syntax::{Cond, Form, Letter, Num};
use crate::{Alphabet, Budget, Language, Result, Span, Symbol, Warning};

/// Gives the language that stands at a span of the text.
pub type Resolver<'r> = &'r mut dyn FnMut(Span) -> Result<Arc<dyn Language>>;

/// What has been read so far, and what was learnt from it.
pub struct Parser<'t, 'r> {
    pub text: &'t str,
    pub at: usize,
    /// Where the patterns end.
    pub bar: usize,
    pub budget: &'t Budget,
    pub resolve: Resolver<'r>,
    pub form: Form,
    pub letters: HashMap<Symbol, Letter>,
    /// The symbols that the word variables and the patterns can spell.
    pub alphabet: Alphabet,
    /// How often each name occurs in the condition, and once more if it is a one-letter exponent.
    pub names: HashMap<&'t str, usize>,
    /// By where each starts, with where it ends.
    pub domains: HashMap<usize, (Domain, usize)>,
    pub bare_symbols: BTreeMap<char, Span>,
    /// The names after `for some`.
    pub declared: Vec<String>,
    pub measures: Vec<(Span, String, Num)>,
    /// Those of the pattern or test being read.
    pub guards: Vec<Cond>,
    pub depth: usize,
    pub open_bars: usize,
    /// Whether a `|` closes the length of the word being read.
    pub measuring: bool,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub enum Domain {
    /// With where its `*`, `+` or `^` stands, if it has one.
    Symbols(Alphabet, Option<usize>),
    /// As `{0, 1, 10}`, which are words or numbers as needed.
    Numerals(Vec<String>),
    NumbersFrom(i64),
    Language(usize),
}

impl Parser<'_, '_> {
    pub fn intern(&mut self, symbols: &[Symbol]) -> Result<Vec<Letter>> {
        let letter = |symbol: &Symbol| {
            self.budget.tick()?;
            Ok(*self.letters.entry(symbol.clone()).or_insert_with(|| {
                self.form.symbols.push(symbol.clone());
                self.form.symbols.len() as Letter - 1
            }))
        };
        symbols.iter().map(letter).collect()
    }
}
