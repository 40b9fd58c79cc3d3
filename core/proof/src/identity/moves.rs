//! Everything that one law can turn a term into.

use std::collections::HashMap;
use std::rc::Rc;

use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Budget, Result};

use super::evident::Evident;
use super::laws::{Family, LAWS, Law, pattern};
use super::matching::{matches, selections};
use super::normal::{Bindings, instance, multiplied_out, product, sum, with_operand};
use super::proof::{Reason, Side};

/// The cost of a line in a proof. What a reader must verify on the side costs extra.
pub const LINE: usize = 10;
/// A law is fitted to at most so many neighbouring factors.
const LONGEST_PART: usize = 9;

#[derive(Clone)]
pub struct Move {
    pub result: Term,
    pub reason: Rc<Reason>,
    pub cost: usize,
}

impl Move {
    fn giving(&self, result: Term) -> Self {
        Self {
            result,
            ..self.clone()
        }
    }
}

/// A law in one direction.
struct Rewriting {
    law: &'static Law,
    from: Term,
    to: Term,
    conditions: Vec<(Term, Term)>,
}

/// Remembers the moves of each part, since the terms of a search have most parts in common.
pub struct Moves<'b> {
    pub budget: &'b Budget,
    pub evident: Evident,
    rewritings: Rc<[Rewriting]>,
    /// The bodies of the stars that another star might be shown to equal.
    bodies: Vec<Term>,
    of_whole: HashMap<Term, Rc<[Move]>>,
    of_any_part: HashMap<Term, Rc<[Move]>>,
}

impl<'b> Moves<'b> {
    /// For a proof about these two terms.
    pub fn new(one: &Term, other: &Term, budget: &'b Budget) -> Result<Self> {
        let mut rewritings = Vec::new();
        for law in LAWS {
            let mut conditions = Vec::new();
            for (inner, outer) in law.conditions {
                conditions.push((pattern(inner, budget)?, pattern(outer, budget)?));
            }
            let backwards = law.is_two_way.then_some((law.right, law.left));
            for (from, to) in [(law.left, law.right)].into_iter().chain(backwards) {
                rewritings.push(Rewriting {
                    law,
                    from: pattern(from, budget)?,
                    to: pattern(to, budget)?,
                    conditions: conditions.clone(),
                });
            }
        }
        Ok(Self {
            budget,
            evident: Evident::default(),
            rewritings: rewritings.into(),
            bodies: star_bodies(one, other),
            of_whole: HashMap::new(),
            of_any_part: HashMap::new(),
        })
    }

    /// A measure of the work done so far, which does not depend on the computer.
    pub fn effort(&self) -> usize {
        3 * self.of_whole.len() + self.evident.effort() / 4
    }

    /// The moves on any part of `term`.
    pub fn of(&mut self, term: &Term) -> Result<Rc<[Move]>> {
        if let Some(known) = self.of_any_part.get(term) {
            return Ok(known.clone());
        }
        let mut found = self.on_whole(term)?.to_vec();
        match term.kind() {
            TermKind::Union(parts) => self.on_some_alternatives(parts, &mut found)?,
            TermKind::Concat(parts) => self.on_some_factors(parts, &mut found)?,
            _ => {}
        }
        for (index, operand) in term.operands().iter().enumerate() {
            for inner in self.of(operand)?.iter() {
                found.push(inner.giving(with_operand(term, index, inner.result.clone())));
            }
        }
        let found: Rc<[Move]> = found.into();
        self.of_any_part.insert(term.clone(), found.clone());
        Ok(found)
    }

    fn on_some_alternatives(&mut self, parts: &[Term], found: &mut Vec<Move>) -> Result<()> {
        for (chosen, rest) in selections(parts) {
            if chosen.len() > 1 {
                for inner in self.on_whole(&Term::union(chosen))?.iter() {
                    found.push(inner.giving(sum(rest.iter().chain([&inner.result]).cloned())));
                }
            }
        }
        Ok(())
    }

    fn on_some_factors(&mut self, parts: &[Term], found: &mut Vec<Move>) -> Result<()> {
        for len in 2..parts.len().min(LONGEST_PART + 1) {
            for (start, window) in parts.windows(len).enumerate() {
                for inner in self.on_whole(&Term::concat(window.to_vec()))?.iter() {
                    let before = parts[..start].iter();
                    let all = before.chain([&inner.result]).chain(&parts[start + len..]);
                    found.push(inner.giving(product(all.cloned())));
                }
            }
        }
        Ok(())
    }

    /// The moves by a law of which `term` is one whole side.
    fn on_whole(&mut self, term: &Term) -> Result<Rc<[Move]>> {
        if let Some(known) = self.of_whole.get(term) {
            return Ok(known.clone());
        }
        self.budget.tick()?;
        let mut found = distributions(term);
        for rewriting in self.rewritings.clone().iter() {
            for bindings in self.fits(rewriting, term) {
                found.extend(self.applied(rewriting, bindings));
            }
        }
        found.retain(|next| next.result != *term);
        let found: Rc<[Move]> = found.into();
        self.of_whole.insert(term.clone(), found.clone());
        Ok(found)
    }

    fn fits(&self, rewriting: &Rewriting, term: &Term) -> Vec<Bindings> {
        match (rewriting.law.family, term.kind()) {
            // Its right side has a variable that its left does not fix.
            (Family::SameClosure, TermKind::Star(body)) => {
                let others = self.bodies.iter().filter(|other| *other != body);
                others
                    .map(|other| [Some(body.clone()), Some(other.clone()), None])
                    .collect()
            }
            _ => matches(&rewriting.from, term, &Bindings::default()),
        }
    }

    /// The move, if the law's conditions are evident.
    fn applied(&mut self, rewriting: &Rewriting, bindings: Bindings) -> Option<Move> {
        let mut conditions = Vec::new();
        let mut cost = LINE;
        for (inner, outer) in &rewriting.conditions {
            let inner = instance(inner, &bindings)?;
            let fact = self
                .evident
                .inclusion(&inner, &instance(outer, &bindings)?)?;
            cost += 1 + fact.written_out().len() * LINE * 2 / 3;
            conditions.push(fact);
        }
        if rewriting.law.family == Family::SameClosure {
            cost += LINE;
        }
        let result = instance(&rewriting.to, &bindings)?;
        let reason = Rc::new(Reason::Law {
            law: rewriting.law,
            bindings,
            conditions,
        });
        Some(Move {
            result,
            reason,
            cost,
        })
    }
}

/// The bodies of the stars in two terms, and the union of the symbols in each body.
fn star_bodies(one: &Term, other: &Term) -> Vec<Term> {
    let mut bodies = Vec::new();
    let mut pending = vec![one, other];
    while let Some(term) = pending.pop() {
        if let TermKind::Star(body) = term.kind() {
            let symbols = sum(body.symbols().symbols().iter().cloned().map(Term::symbol));
            for candidate in [body.clone(), symbols] {
                if !bodies.contains(&candidate) {
                    bodies.push(candidate);
                }
            }
        }
        pending.extend(term.operands());
    }
    bodies
}

/// Multiplies out all of `term` or one bracket of it, or takes out a common factor.
fn distributions(term: &Term) -> Vec<Move> {
    let Some(expanded) = multiplied_out(term) else {
        return Vec::new();
    };
    let mut results = vec![expanded];
    match term.kind() {
        TermKind::Concat(parts) => {
            for (index, part) in parts.iter().enumerate() {
                if let TermKind::Union(choices) = part.kind() {
                    let each = |choice: &Term| with_operand(term, index, choice.clone());
                    results.push(sum(choices.iter().map(each)));
                }
            }
        }
        TermKind::Union(parts) => {
            results.extend(factorings(parts, Side::Left));
            results.extend(factorings(parts, Side::Right));
        }
        _ => {}
    }
    results.dedup();
    results.retain(|result| result != term && multiplied_out(result).is_some());
    let as_move = |result: Term| Move {
        reason: Rc::new(Reason::Distribution(term.clone(), result.clone())),
        result,
        cost: LINE,
    };
    results.into_iter().map(as_move).collect()
}

/// The union of `parts` with one, two or more of their common factors taken out on `side`.
fn factorings(parts: &[Term], side: Side) -> Vec<Term> {
    let mut results = Vec::new();
    let mut taken = Vec::new();
    let mut rests = parts.to_vec();
    while !rests.iter().any(Term::is_epsilon) {
        let (ends, shorter): (Vec<Term>, Vec<Term>) =
            rests.iter().map(|rest| side.split(rest)).unzip();
        if ends.iter().any(|end| *end != ends[0]) {
            break;
        }
        taken.push(ends[0].clone());
        rests = shorter;
        let inside = sum(rests.iter().cloned());
        results.push(
            taken
                .iter()
                .rfold(inside, |rest, end| side.join(end, &rest)),
        );
    }
    results
}
