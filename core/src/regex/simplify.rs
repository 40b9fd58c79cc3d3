//! Shortens a term by the laws, from the inside out.

use hashbrown::HashMap;

use super::inclusion::Inclusions;
use super::laws::{self, Law, Rewritten};
use super::{Regex, Term, TermKind};
use crate::{Budget, Recorder, Result};

/// Up to this size every common factor is weighed; above it, the first that helps is taken.
const LARGEST_WEIGHED: usize = 60;
/// Each common factor that is taken out adds a level of brackets.
const DEEPEST_FACTORING: usize = 40;

/// Each law rebuilds a concatenation, so a longer one that keeps changing is simplified in halves.
const LONGEST_UNSPLIT: usize = 32;
const LAWS_BEFORE_SPLIT: usize = 2;

/// One use of a law.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// The law.
    pub law: Law,
    /// The whole expression after it.
    pub result: Term,
}

/// An expression for the same language over the same alphabet, to which no law applies. It is
/// usually short, but need not be the shortest.
///
/// ```
/// use deltahat_core::{Budget, Recorder, regex::{Regex, simplify}};
///
/// let budget = Budget::default();
/// let regex = Regex::parse("0 + 11*0", &budget)?.value;
/// assert_eq!(simplify(&regex, &budget, &mut Recorder::off())?.to_string(), "1*0");
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn simplify(regex: &Regex, budget: &Budget, working: &mut Recorder<Rewrite>) -> Result<Regex> {
    let is_on = working.is_on();
    let mut report = |law, part: &dyn Fn() -> Term| {
        working.record(|| Rewrite {
            law,
            result: part(),
        })
    };
    let term = Simplifier::new(budget)
        .rewrite(regex.term(), if is_on { Some(&mut report) } else { None })?;
    Ok(Regex::new(term, regex.alphabet().clone()))
}

/// Hears of each law, with a way to build what the term being rewritten has become.
type Report<'a> = &'a mut dyn FnMut(Law, &dyn Fn() -> Term);

/// Remembers its results, so one simplifier should serve a whole conversion.
pub(super) struct Simplifier<'b> {
    budget: &'b Budget,
    results: HashMap<Term, Term>,
    inclusions: Inclusions,
    /// How many common factors are being weighed, one inside another.
    factoring: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

impl<'b> Simplifier<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            budget,
            results: HashMap::new(),
            inclusions: Inclusions::default(),
            factoring: 0,
        }
    }

    pub fn shorten(&mut self, term: Term) -> Result<Term> {
        self.rewrite(&term.checked(self.budget)?, None)
    }

    /// Simplifies the operands and then applies a law to the whole, until none applies.
    fn rewrite(&mut self, term: &Term, mut report: Option<Report>) -> Result<Term> {
        self.budget.tick()?;
        let known = if term.operands().is_empty() {
            Some(term)
        } else {
            self.results.get(term)
        };
        // A known result skips the laws that led to it, so a report can use it only if there were
        // no such laws.
        if let Some(known) = known.filter(|known| report.is_none() || *known == term) {
            return Ok(known.clone());
        }
        let mut current = term.clone();
        for laws_applied in 0.. {
            let mut operands = current.operands().to_vec();
            if laws_applied == LAWS_BEFORE_SPLIT && current.factors().len() > LONGEST_UNSPLIT {
                operands = operands
                    .chunks(operands.len().div_ceil(2))
                    .map(|half| Term::concat(half.to_vec()))
                    .collect();
            }
            for index in 0..operands.len() {
                let whole = |part: Term| {
                    let mut operands = operands.clone();
                    operands[index] = part;
                    current.with_operands(operands)
                };
                operands[index] = match &mut report {
                    Some(report) => {
                        let mut inner =
                            |law, part: &dyn Fn() -> Term| report(law, &|| whole(part()));
                        self.rewrite(&operands[index], Some(&mut inner))?
                    }
                    None => self.rewrite(&operands[index], None)?,
                };
            }
            if operands != current.operands() {
                current = current.with_operands(operands);
            }
            let Some((law, next)) = self.next_law(&current)? else {
                break;
            };
            if let Some(report) = &mut report {
                report(law, &|| next.clone());
            }
            current = next;
        }
        let current = current.checked(self.budget)?;
        self.results.insert(term.clone(), current.clone());
        self.results.insert(current.clone(), current.clone());
        Ok(current)
    }

    /// Distribution is tried last, since weighing it simplifies other terms.
    fn next_law(&mut self, term: &Term) -> Result<Rewritten> {
        match laws::apply(term, &mut self.inclusions) {
            None => self.factor(term),
            rewritten => Ok(rewritten),
        }
    }

    /// Takes a common factor out of a union, if the union is shorter once the rest is simplified.
    fn factor(&mut self, term: &Term) -> Result<Rewritten> {
        let TermKind::Union(parts) = term.kind() else {
            return Ok(None);
        };
        if self.factoring >= DEEPEST_FACTORING {
            return Ok(None);
        }
        let mut best = None;
        let mut lightest = term.weight();
        for side in [Side::Left, Side::Right] {
            for group in Group::all(parts, side) {
                let (common, rest) = group.split(side);
                self.factoring += 1;
                let shortened = self.rewrite(&rest, None);
                self.factoring -= 1;
                let weight = group.replaced(parts, side, &common, shortened?).weight();
                if weight < lightest {
                    let statement = if side == Side::Left {
                        "RS + RT = R(S+T)"
                    } else {
                        "SR + TR = (S+T)R"
                    };
                    lightest = weight;
                    best = laws::by(
                        "distribution",
                        statement,
                        group.replaced(parts, side, &common, rest),
                    );
                    if term.size() > LARGEST_WEIGHED {
                        return Ok(best);
                    }
                }
            }
        }
        Ok(best)
    }
}

/// The alternatives of a union that share their first or last factor.
#[derive(Default)]
struct Group {
    /// In order.
    indices: Vec<usize>,
    /// The factors of each, starting from the shared end.
    members: Vec<Vec<Term>>,
}

impl Group {
    fn all(parts: &[Term], side: Side) -> Vec<Group> {
        let mut groups = Vec::<Group>::new();
        let mut group_of = HashMap::new();
        for (index, part) in parts.iter().enumerate() {
            let factors = oriented(part.factors(), side);
            let at = *group_of.entry(factors[0].clone()).or_insert(groups.len());
            if at == groups.len() {
                groups.push(Group::default());
            }
            groups[at].indices.push(index);
            groups[at].members.push(factors);
        }
        // In a + b + (a+b)c, the first two alternatives together are the common factor.
        let index_of: HashMap<&Term, usize> = parts.iter().zip(0..).collect();
        for group in &mut groups {
            let shared = group.members[0][0].clone();
            let spread: Option<Vec<usize>> = shared
                .alternatives()
                .iter()
                .map(|p| index_of.get(p).copied())
                .collect();
            if let Some(spread) = spread.filter(|spread| spread.len() > 1) {
                group.indices.extend(spread);
                group.indices.sort_unstable();
                group.members.insert(0, vec![shared]);
            }
        }
        groups.retain(|group| group.members.len() > 1);
        groups
    }

    /// The longest common factor, and the union of what is left.
    fn split(&self, side: Side) -> (Term, Term) {
        let first = &self.members[0];
        let is_shared = |at: &usize| {
            self.members
                .iter()
                .all(|member| member.get(*at) == Some(&first[*at]))
        };
        let len = (0..first.len()).take_while(is_shared).count();
        let rest = self
            .members
            .iter()
            .map(|member| Term::concat(oriented(&member[len..], side)));
        (
            Term::concat(oriented(&first[..len], side)),
            Term::union(rest),
        )
    }

    /// The union of `parts`, with `common` times `rest` in place of this group.
    fn replaced(&self, parts: &[Term], side: Side, common: &Term, rest: Term) -> Term {
        let product = Term::concat(oriented(&[common.clone(), rest], side));
        Term::union(parts.iter().enumerate().filter_map(|(index, part)| {
            match self.indices.binary_search(&index) {
                Ok(0) => Some(product.clone()),
                Ok(_) => None,
                Err(_) => Some(part.clone()),
            }
        }))
    }
}

/// The factors as they are met from `side`. Doing it twice gives them back.
fn oriented(factors: &[Term], side: Side) -> Vec<Term> {
    if side == Side::Left {
        factors.to_vec()
    } else {
        factors.iter().rev().cloned().collect()
    }
}
