//! The operations under which a regular expression stays one.

use super::{Regex, Term, TermKind};
use crate::{Alphabet, Budget, Limit, Result, Symbol, Word};

impl Regex {
    /// The union of these words.
    pub fn of_words(words: &[Word], budget: &Budget) -> Result<Self> {
        budget.check(Limit::RegexSize, words.iter().map(|word| word.len()).sum())?;
        let spelled = words
            .iter()
            .map(|word| Term::concat(word.iter().cloned().map(Term::symbol)));
        let term = Term::union(spelled).checked(budget)?;
        Ok(Self::new(term.clone(), term.symbols()))
    }

    /// R + S, over both alphabets.
    pub fn union(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let term = Term::union([self.term().clone(), other.term().clone()]);
        Ok(self.with(term, budget)?.with_symbols(other.alphabet()))
    }

    /// RS, over both alphabets.
    pub fn concat(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let term = Term::concat([self.term().clone(), other.term().clone()]);
        Ok(self.with(term, budget)?.with_symbols(other.alphabet()))
    }

    /// R*.
    pub fn star(&self, budget: &Budget) -> Result<Self> {
        self.with(self.term().clone().star(), budget)
    }

    /// R⁺.
    pub fn plus(&self, budget: &Budget) -> Result<Self> {
        self.with(self.term().clone().plus(), budget)
    }

    /// Rⁿ.
    pub fn power(&self, times: usize, budget: &Budget) -> Result<Self> {
        self.with(self.term().clone().power(times), budget)
    }

    /// The expression for its words written backwards.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::new(self.term().reversed(), self.alphabet().clone())
    }

    /// Puts `image(a)` in place of each symbol a; a symbol with no image stands for itself. The
    /// alphabet of the result is that of the images of the whole alphabet.
    pub fn substitute(
        &self,
        image: impl Fn(&Symbol) -> Option<Regex>,
        budget: &Budget,
    ) -> Result<Self> {
        let itself = |symbol: &Symbol| {
            Self::new(
                Term::symbol(symbol.clone()),
                Alphabet::from_iter([symbol.clone()]),
            )
        };
        let images: Vec<Regex> = self
            .alphabet()
            .symbols()
            .iter()
            .map(|a| image(a).unwrap_or_else(|| itself(a)))
            .collect();
        let alphabet = images
            .iter()
            .flat_map(|image| image.alphabet().symbols())
            .cloned()
            .collect();
        let term_for = |symbol: &Symbol| {
            self.alphabet()
                .id(symbol)
                .map(|id| images[id.index()].term())
        };
        Ok(Self::new(
            substituted(self.term(), &term_for, budget)?,
            alphabet,
        ))
    }

    fn with(&self, term: Term, budget: &Budget) -> Result<Self> {
        Ok(Self::new(term.checked(budget)?, self.alphabet().clone()))
    }
}

impl Term {
    /// The term with every concatenation in the opposite order.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mut operands: Vec<Term> = self.operands().iter().map(Term::reversed).collect();
        if matches!(self.kind(), TermKind::Concat(_)) {
            operands.reverse();
        }
        self.with_operands(operands)
    }
}

fn substituted<'i>(
    term: &Term,
    image: &impl Fn(&Symbol) -> Option<&'i Term>,
    budget: &Budget,
) -> Result<Term> {
    if let TermKind::Symbol(symbol) = term.kind() {
        return Ok(image(symbol).unwrap_or(term).clone());
    }
    let mut operands = Vec::new();
    let mut size = 0;
    for operand in term.operands() {
        let operand = substituted(operand, image, budget)?;
        size += operand.size();
        budget.check(Limit::RegexSize, size)?;
        let vanishes = operand.is_epsilon() && matches!(term.kind(), TermKind::Concat(_));
        if !vanishes {
            operands.push(operand);
        }
    }
    term.with_operands(operands).checked(budget)
}
