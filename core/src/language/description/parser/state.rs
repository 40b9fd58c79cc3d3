//! The state that all parts of the parser share.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::language::description::outside::PositionTest;
use crate::language::description::syntax::{Cond, Form, Letter, Num, Pattern, Variable};
use crate::{Alphabet, Budget, Language, Result, Span, Symbol, Warning};

/// Gives the language that stands at a span of the text.
pub type Resolver<'r> = &'r mut dyn FnMut(Span) -> Result<Arc<dyn Language>>;

/// Conditions that must all hold, each with its text.
pub type Clauses = Vec<(String, Cond)>;

pub fn joined(clauses: Clauses) -> Cond {
    Cond::All(clauses.into_iter().map(|(_, cond)| cond).collect())
}

/// What has been read so far, and what was learnt from it.
pub struct Parser<'t, 'r> {
    pub text: &'t str,
    pub at: usize,
    /// Where the patterns end.
    pub bar: usize,
    /// Whether a `;` may stand for the bar.
    pub semicolon_is_bar: bool,
    /// Whether the pattern is followed by `in`, which is then the first clause.
    pub head_has_domain: bool,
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
    /// The variable of each quantifier, with where the quantifier stands.
    pub quantified: Vec<(Variable, Span)>,
    /// Each word variable that runs through the parts of a word, with that word.
    pub part_sources: Vec<(usize, Pattern)>,
    /// Where the body of the last quantifier ended.
    pub body_end: usize,
    pub position_tests: Vec<PositionTest>,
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

/// A point to which the parser can go back, once a guess about what comes next has failed.
pub struct Mark {
    at: usize,
    depth: usize,
    open_bars: usize,
    measuring: bool,
    words: usize,
    numbers: usize,
    quantified: usize,
    part_sources: usize,
    measures: usize,
    guards: usize,
    warnings: usize,
}

impl<'t, 'r> Parser<'t, 'r> {
    pub fn new(text: &'t str, resolve: Resolver<'r>, budget: &'t Budget) -> Self {
        Self {
            text,
            at: 0,
            bar: text.len(),
            semicolon_is_bar: false,
            head_has_domain: false,
            budget,
            resolve,
            form: Form::default(),
            letters: HashMap::new(),
            alphabet: Alphabet::default(),
            names: HashMap::new(),
            domains: HashMap::new(),
            bare_symbols: BTreeMap::new(),
            declared: Vec::new(),
            quantified: Vec::new(),
            part_sources: Vec::new(),
            body_end: 0,
            position_tests: Vec::new(),
            measures: Vec::new(),
            guards: Vec::new(),
            depth: 0,
            open_bars: 0,
            measuring: false,
            warnings: Vec::new(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            at: self.at,
            depth: self.depth,
            open_bars: self.open_bars,
            measuring: self.measuring,
            words: self.form.words.len(),
            numbers: self.form.numbers.len(),
            quantified: self.quantified.len(),
            part_sources: self.part_sources.len(),
            measures: self.measures.len(),
            guards: self.guards.len(),
            warnings: self.warnings.len(),
        }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.at = mark.at;
        self.depth = mark.depth;
        self.open_bars = mark.open_bars;
        self.measuring = mark.measuring;
        self.form.words.truncate(mark.words);
        self.form.numbers.truncate(mark.numbers);
        self.quantified.truncate(mark.quantified);
        self.part_sources.truncate(mark.part_sources);
        self.measures.truncate(mark.measures);
        self.guards.truncate(mark.guards);
        self.warnings.truncate(mark.warnings);
    }

    pub fn warn(&mut self, message: impl Into<String>, span: Option<Span>) {
        self.warnings.push(Warning::new(message, span));
    }

    /// The letters that stand for `symbols`, which are numbered as they are first met.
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
