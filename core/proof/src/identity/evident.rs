//! Inclusions that can be read off the shapes of the two terms, with no rewriting.

use std::collections::HashMap;
use std::rc::Rc;

use deltahat_core::regex::{Term, TermKind};

use super::proof::{Fact, Rule, Side};

#[derive(Default)]
pub struct Evident {
    known: HashMap<(Term, Term), Option<Rc<Fact>>>,
}

impl Evident {
    /// How many questions it has had to think about.
    pub fn effort(&self) -> usize {
        self.known.len()
    }

    /// Each call that it makes has a smaller term, so the time is polynomial.
    pub fn inclusion(&mut self, inner: &Term, outer: &Term) -> Option<Rc<Fact>> {
        if inner.is_nullable() && !outer.is_nullable() {
            return None;
        }
        if inner == outer || inner.is_empty_set() || inner.is_epsilon() {
            return Some(Fact::new(inner, outer, Rule::Immediate, Vec::new()));
        }
        if inner.operands().is_empty() && outer.operands().is_empty() {
            return None;
        }
        let question = (inner.clone(), outer.clone());
        if let Some(known) = self.known.get(&question) {
            return known.clone();
        }
        let found = self.by_shape(inner, outer);
        let fact = found.map(|(rule, premises)| Fact::new(inner, outer, rule, premises));
        self.known.insert(question, fact.clone());
        fact
    }

    fn by_shape(&mut self, inner: &Term, outer: &Term) -> Option<(Rule, Vec<Rc<Fact>>)> {
        match (inner.kind(), outer.kind()) {
            (TermKind::Union(parts), _) => {
                let cases = parts.iter().map(|part| self.inclusion(part, outer));
                Some((Rule::Cases, cases.collect::<Option<_>>()?))
            }
            (_, TermKind::Union(parts)) => {
                let same = parts.iter().filter(|part| *part == inner);
                let premise = same
                    .chain(parts)
                    .find_map(|part| self.inclusion(inner, part))?;
                Some((Rule::Alternative, vec![premise]))
            }
            (_, TermKind::Concat(_)) => self.by_factors(inner, outer),
            (TermKind::Star(body), TermKind::Star(_)) => {
                Some((Rule::Repeats, vec![self.inclusion(body, outer)?]))
            }
            (_, TermKind::Star(body)) => match self.inclusion(inner, body) {
                Some(premise) => Some((Rule::Once, vec![premise])),
                None => self.by_pieces(inner, outer),
            },
            _ => None,
        }
    }

    /// Gives the first factor of `outer` some beginning of `inner`, and the others the rest.
    fn by_factors(&mut self, inner: &Term, outer: &Term) -> Option<(Rule, Vec<Rc<Fact>>)> {
        let (first, others) = Side::Left.split(outer);
        let parts = inner.factors();
        (0..=parts.len()).find_map(|cut| {
            let start = self.inclusion(&Term::concat(parts[..cut].to_vec()), &first)?;
            let end = self.inclusion(&Term::concat(parts[cut..].to_vec()), &others)?;
            let mut premises = vec![start];
            match end.rule {
                Rule::Factors => premises.extend(end.premises.iter().cloned()),
                _ => premises.push(end),
            }
            Some((Rule::Factors, premises))
        })
    }

    fn by_pieces(&mut self, inner: &Term, star: &Term) -> Option<(Rule, Vec<Rc<Fact>>)> {
        let parts = inner.factors();
        (1..parts.len()).find_map(|cut| {
            let start = self.inclusion(&Term::concat(parts[..cut].to_vec()), star)?;
            let end = self.inclusion(&Term::concat(parts[cut..].to_vec()), star)?;
            let mut premises = vec![start];
            match end.rule {
                Rule::Pieces => premises.extend(end.premises.iter().cloned()),
                _ => premises.push(end),
            }
            Some((Rule::Pieces, premises))
        })
    }
}
