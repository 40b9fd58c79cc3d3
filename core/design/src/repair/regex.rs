//! The edits of a regular expression: a star, a symbol, a factor or an alternative.

use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Alphabet, Budget, Result, Word};

use super::edit::{Edit, Editable, variations};

impl Editable for Regex {
    const MOST_EDITS: usize = 2;
    const MOST_TRIES: usize = 2_000;

    fn size(&self) -> usize {
        self.term().size()
    }

    fn widen(&self, alphabet: &Alphabet, _: &Budget) -> Result<Self> {
        Ok(self.with_symbols(alphabet))
    }

    fn neighbours(&self, _: &Word, _: &Budget) -> Result<Vec<(Edit, Self)>> {
        let symbols = self.alphabet().symbols().iter().cloned();
        let symbols: Vec<Term> = symbols.map(Term::symbol).collect();
        let whole = |new: Term| {
            let edit = Edit::Expression(new.clone());
            (edit, Regex::new(new, self.alphabet().clone()))
        };
        Ok(edited(self.term(), &symbols)
            .into_iter()
            .map(whole)
            .collect())
    }
}

/// `term` with one edit anywhere in it.
fn edited(term: &Term, symbols: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for (place, operand) in term.operands().iter().enumerate() {
        for changed in edited(operand, symbols) {
            let mut operands = term.operands().to_vec();
            operands[place] = changed;
            found.push(term.with_operands(operands));
        }
    }
    match term.kind() {
        TermKind::Star(body) => found.push(body.clone()),
        TermKind::Plus(body) | TermKind::Optional(body) => {
            found.extend([body.clone(), body.clone().star()]);
        }
        _ => found.push(term.clone().star()),
    }
    found.extend(
        variations(term.factors(), symbols)
            .into_iter()
            .map(Term::concat),
    );
    for added in symbols.iter().cloned().chain([Term::epsilon()]) {
        found.push(Term::union([term.clone(), added]));
    }
    if let TermKind::Union(parts) = term.kind() {
        found.extend(variations(parts, &[]).into_iter().map(Term::union));
    }
    found.truncate(Regex::MOST_TRIES);
    found
}
