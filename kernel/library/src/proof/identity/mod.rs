//! An identity or inclusion between regular expressions, written out by the laws.

mod facts;
mod laws;
mod order;

use deltahat_core::finite;
use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Budget, ErrorKind, Language, Recorder, Result, StateNames};
use deltahat_doc::{Doc, Equation, Text, math, plural, text};
use deltahat_proof::identity::{self, Fact, Proof, Side, Step, normal, sum};

use super::claims::within_limits;
use crate::finite::view::{Automaton, diagram};
use crate::regex::view::{factor, identity as formula, term};
use order::Order;

const MOST_STATES_DRAWN: usize = 12;

/// The argument for a true claim: by the laws, and failing that by automata.
pub fn written(left: &Regex, right: &Regex, is_inclusion: bool, budget: &Budget) -> Result<Doc> {
    match by_laws(left, right, is_inclusion, budget) {
        Ok(Some(doc)) => Ok(doc),
        Err(error) if !matches!(error.kind, ErrorKind::Limit(_)) => Err(error),
        _ => by_automata(left, right, is_inclusion, budget),
    }
}

/// A checked proof that `left` equals `right`, or lies within it, unless none is found.
pub fn by_laws(
    left: &Regex,
    right: &Regex,
    is_inclusion: bool,
    budget: &Budget,
) -> Result<Option<Doc>> {
    let search = if is_inclusion {
        identity::inclusion
    } else {
        identity::equality
    };
    let left = left.term();
    let right = right.term();
    let Some(proof) = search(left, right, budget)? else {
        return Ok(None);
    };
    let mut page = Page {
        doc: Doc::new(),
        order: Order::as_in([left, right]),
        cited: Vec::new(),
        numbered: Vec::new(),
        abbreviated: None,
    };
    if is_inclusion && !matches!(proof, Proof::Inclusion(_)) {
        page.doc.paragraph("The two sides are even equal.");
    }
    if !matches!(proof, Proof::Chain(_)) {
        page.tidied([left, right]);
    }
    match &proof {
        Proof::Chain(steps) => page.chain(left, steps, right),
        Proof::Inclusion(fact) => page.inclusion(fact),
        Proof::TwoInclusions(forwards, backwards) => {
            page.doc
                .paragraph("Each side lies within the other. From left to right:");
            page.inclusion(forwards);
            page.doc.paragraph("From right to left:");
            page.inclusion(backwards);
        }
        Proof::Arden {
            unknown,
            repeated,
            rest,
            side,
            steps,
        } => page.arden([unknown, repeated, rest], *side, steps),
    }
    // A claim that is itself a law would otherwise be proved by its name alone.
    page.justify(matches!(&proof, Proof::Chain(steps) if steps.len() == 1));
    Ok(Some(page.doc))
}

/// A proof as it is being written.
struct Page<'p> {
    doc: Doc,
    order: Order,
    /// Every step so far, for the notes at the end.
    cited: Vec<&'p Step>,
    /// The inclusions that have a line, the first being (1).
    numbered: Vec<&'p Fact>,
    /// A long side that the lines being written call T.
    abbreviated: Option<Term>,
}

impl<'p> Page<'p> {
    fn show(&mut self, normal_form: &Term) -> Text {
        let short = self.abbreviated.as_ref();
        let factors = normal_form.factors();
        if short == Some(normal_form) {
            return math("T");
        }
        if factors.len() == 1 || !short.is_some_and(|short| factors.contains(short)) {
            return term(&self.order.arranged(normal_form));
        }
        let written = factors.iter().map(|part| match short {
            Some(short) if short == part => math("T"),
            _ => factor(&self.order.arranged(part)),
        });
        Text::join(written, "")
    }

    /// From `start` to `end`, each as it was typed.
    fn chain(&mut self, start: &Term, steps: &'p [Step], end: &Term) {
        let mut lines = Vec::new();
        if let Some(reason) = tidying(start) {
            lines.push(Equation::new("", "=", self.show(&normal(start))).because(reason));
        }
        for step in steps {
            let after = self.show(&step.after);
            lines.push(Equation::new("", "=", after).because(self.cite(step)));
        }
        match (tidying(end), lines.last_mut()) {
            (Some(reason), _) => lines.push(Equation::new("", "=", term(end)).because(reason)),
            (None, Some(last)) => last.right = term(end),
            (None, None) => {
                let reason = if start == end {
                    "they differ at most in brackets, which associativity lets us drop".into()
                } else {
                    text!["commutativity: ", formula("R + S = S + R")]
                };
                lines.push(Equation::new("", "=", term(end)).because(reason));
            }
        }
        lines.insert(0, Equation::new("", "", term(start)));
        self.doc.push(lines);
    }

    /// Says what the two sides become in normal form, where that is more than a change of order.
    fn tidied(&mut self, sides: [&Term; 2]) {
        let mut lines = Vec::new();
        for side in sides {
            if let Some(reason) = tidying(side) {
                let tidy = self.show(&normal(side));
                lines.push(Equation::new(term(side), "=", tidy).because(reason));
            }
        }
        if !lines.is_empty() {
            self.doc.push(lines);
        }
    }

    fn arden(&mut self, [unknown, repeated, rest]: [&Term; 3], side: Side, steps: &'p [Step]) {
        let (equation, solution) = match side {
            Side::Left => ("PX + Q", "X = P*Q"),
            Side::Right => ("XP + Q", "X = QP*"),
        };
        let opening = text![
            "Let ",
            math("X = "),
            self.show(unknown),
            ", ",
            math("P = "),
            self.show(repeated),
            " and ",
            math("Q = "),
            self.show(rest),
            ". Then ",
            formula(equation),
            " is"
        ];
        self.doc.paragraph(opening);
        let unfolded = sum([side.join(repeated, unknown), rest.clone()]);
        let start = self.order.arranged(&unfolded);
        let end = self.order.arranged(unknown);
        self.chain(&start, steps, &end);
        let solved = self.show(&side.join(&repeated.clone().star(), rest));
        self.doc.paragraph(text![
            "So ",
            formula(&format!("X = {equation}")),
            ". Since ",
            math("ε ∉ P"),
            ", Arden's rule gives ",
            formula(solution),
            math(" = "),
            solved,
            "."
        ]);
    }
}

/// The elementary laws that take `typed` to its normal form, unless only the order changes.
fn tidying(typed: &Term) -> Option<Text> {
    let mut laws = Vec::new();
    let mut pending = vec![typed];
    while let Some(part) = pending.pop() {
        let operands: Vec<Term> = part.operands().iter().map(normal).collect();
        let has_empty_set = operands.iter().any(Term::is_empty_set);
        let kept = operands.iter().filter(|operand| !operand.is_empty_set());
        let written: usize = kept.map(|operand| operand.alternatives().len()).sum();
        let is_repeating = written > normal(part).alternatives().len();
        let mut cite = |applies: bool, law: (&'static str, &'static str)| {
            if applies && !laws.contains(&law) {
                laws.push(law);
            }
        };
        match part.kind() {
            TermKind::Plus(_) => cite(true, ("definition", "R⁺ = RR*")),
            TermKind::Optional(_) => cite(true, ("definition", "R? = ε + R")),
            TermKind::Power(..) => cite(true, ("definition", "Rⁿ = R…R")),
            TermKind::Union(_) => {
                cite(has_empty_set, ("identity for union", "∅ + R = R"));
                cite(is_repeating, ("idempotence", "R + R = R"));
            }
            TermKind::Concat(_) => {
                let has_epsilon = operands.iter().any(Term::is_epsilon);
                cite(has_empty_set, ("annihilator", "∅R = R∅ = ∅"));
                cite(has_epsilon, ("identity for concatenation", "εR = Rε = R"));
            }
            _ => {}
        }
        pending.extend(part.operands());
    }
    let cited = laws
        .iter()
        .map(|(name, law)| text![*name, ": ", formula(law)]);
    (!laws.is_empty()).then(|| Text::join(cited, "; "))
}

fn by_automata(left: &Regex, right: &Regex, is_inclusion: bool, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    let opening = "No short proof by the laws was found, so automata decide it. ";
    let minimal = || {
        let dfa = right.with_symbols(left.alphabet()).to_dfa(budget)?;
        finite::minimize(&dfa, budget, &mut Recorder::off())
    };
    let Some(minimal) = within_limits(minimal())? else {
        doc.paragraph(text![
            opening,
            "Run an NFA for each side on every word at once. Only finitely many pairs of sets of \
             states arise, and none of them gives a counterexample."
        ]);
        return Ok(doc);
    };
    let states = plural(minimal.size(), "state");
    doc.paragraph(if is_inclusion {
        text![
            opening,
            "The union of the two sides has the same minimal DFA as ",
            term(right.term()),
            format!(" alone, with {states}. So the other side adds no word.")
        ]
    } else {
        text![
            opening,
            format!(
                "The two sides have the same minimal DFA, with {states}, and so the same words."
            )
        ]
    });
    if minimal.size() <= MOST_STATES_DRAWN {
        let names = StateNames::numbered(minimal.size());
        let renamed = Automaton::renamed(&minimal, names)?;
        doc.blocks.extend(diagram(&renamed).map(Into::into));
    }
    Ok(doc)
}
