//! A claim in the terms of the prover.

use deltahat_core::finite::{self, Extent};
use deltahat_core::{Alphabet, Budget, Class, Result};
use deltahat_lang::Value;
use deltahat_lang::claim::{Shape, Sort};
use deltahat_proof::laws::{Constant, Family, Formula, Law, Operation, Statement, Term};

use super::setting::Setting;

pub struct Translation {
    pub law: Law,
    /// How each constant was typed.
    pub constants: Vec<String>,
}

struct Translator<'a> {
    setting: &'a Setting<'a>,
    budget: &'a Budget,
    constants: Vec<Constant>,
    typed: Vec<String>,
    /// Constants with the same source text are one.
    sources: Vec<Option<String>>,
    uses_alphabet: bool,
}

/// The builtins whose results depend on nothing but the words of their operands.
fn operation(function: &str, operands: usize) -> Option<Operation> {
    Some(match (function, operands) {
        ("union", 2) => Operation::Union,
        ("intersection", 2) => Operation::Intersection,
        ("difference", 2) => Operation::Difference,
        ("symmetric_difference", 2) => Operation::SymmetricDifference,
        ("concat", 2) => Operation::Concat,
        ("shuffle", 2) => Operation::Shuffle,
        ("left_quotient" | "derivative", 2) => Operation::LeftQuotient,
        ("right_quotient", 2) => Operation::RightQuotient,
        ("complement", 1) => Operation::Complement,
        ("star", 1) => Operation::Star,
        ("plus", 1) => Operation::Plus,
        ("reverse", 1) => Operation::Reverse,
        ("prefixes", 1) => Operation::Prefixes,
        ("suffixes", 1) => Operation::Suffixes,
        ("substrings", 1) => Operation::Substrings,
        ("subsequences", 1) => Operation::Subsequences,
        ("rotations", 1) => Operation::Rotations,
        ("half", 1) => Operation::Half,
        ("min_words", 1) => Operation::MinWords,
        ("max_words", 1) => Operation::MaxWords,
        _ => return None,
    })
}

/// The builtins that change the form of a language, and not its words.
const CONVERSIONS: [&str; 7] = [
    "minimize",
    "minimise",
    "determinize",
    "determinise",
    "to_dfa",
    "to_nfa",
    "to_regex",
];

impl Translation {
    /// `None` if the prover's idea of Σ would not be the claim's.
    pub fn new(setting: &Setting, shape: &Shape, budget: &Budget) -> Result<Option<Self>> {
        let mut translator = Translator {
            setting,
            budget,
            constants: Vec::new(),
            typed: Vec::new(),
            sources: Vec::new(),
            uses_alphabet: false,
        };
        let mut formula = translator.formula(shape)?;
        for (place, variable) in setting.claim.variables.iter().enumerate().rev() {
            let term = || Term::Variable(place);
            let family = match variable.restriction.sort {
                _ if variable.among.is_some() => continue,
                Sort::Word | Sort::Finite => Some(Family::Finite),
                Sort::Regular => Some(Family::Regular),
                Sort::ContextFree => Some(Family::ContextFree),
                Sort::Language => None,
                Sort::Number => continue,
            };
            // Only a question about a family has a use for this, and it would stop the sampling.
            if let Some(family) = family.filter(|_| asks_family(&formula)) {
                formula = Formula::Holds(Statement::Is(family, term())).implies(formula);
            }
            if variable.restriction.is_nonempty || variable.restriction.is_infinite {
                formula = Formula::within(term(), Term::Empty).or(formula);
            }
        }
        let has_foreign = |over: &Alphabet| over.union(&setting.symbols) != *over;
        if translator.uses_alphabet && setting.over.as_ref().is_some_and(has_foreign) {
            return Ok(None);
        }
        let law = Law {
            formula,
            constants: translator.constants,
        };
        Ok(Some(Self {
            law,
            constants: translator.typed,
        }))
    }
}

fn asks_family(formula: &Formula) -> bool {
    match formula {
        Formula::Holds(statement) => matches!(statement, Statement::Is(..)),
        Formula::Known(_) | Formula::Opaque => false,
        Formula::Not(inner) => asks_family(inner),
        Formula::And(one, other) | Formula::Or(one, other) => {
            asks_family(one) || asks_family(other)
        }
    }
}

impl Translator<'_> {
    fn formula(&mut self, shape: &Shape) -> Result<Formula> {
        let (function, arguments) = match shape {
            Shape::Not(inner) => return Ok(self.formula(inner)?.negated()),
            Shape::Implies(premise, conclusion) => {
                return Ok(self.formula(premise)?.implies(self.formula(conclusion)?));
            }
            Shape::Fixed(value, _) => {
                let proved = value.judgement().and_then(|found| found.verdict.proved());
                return Ok(proved.map_or(Formula::Opaque, Formula::Known));
            }
            Shape::Call(function, arguments) => (function.as_str(), &arguments[..]),
            _ => return Ok(Formula::Opaque),
        };
        if let Some(terms) = self.terms(arguments)? {
            return Ok(self.question(function, &terms));
        }
        let [one, other] = arguments else {
            return Ok(Formula::Opaque);
        };
        Ok(match function {
            "both" => self.formula(one)?.and(self.formula(other)?),
            "either" => self.formula(one)?.or(self.formula(other)?),
            "equivalent" => {
                let one = self.formula(one)?;
                let other = self.formula(other)?;
                one.clone().implies(other.clone()).and(other.implies(one))
            }
            _ => Formula::Opaque,
        })
    }

    fn question(&mut self, function: &str, terms: &[Term]) -> Formula {
        let within = |left: &Term, right: &Term| Formula::within(left.clone(), right.clone());
        let is = |family, term: &Term| Formula::Holds(Statement::Is(family, term.clone()));
        match (function, terms) {
            ("equivalent" | "check", [left, right]) => {
                Formula::Holds(Statement::Equal(left.clone(), right.clone()))
            }
            // A word is the language of that word alone.
            ("subset" | "member", [left, right]) => within(left, right),
            ("proper_subset", [left, right]) => {
                within(left, right).and(within(right, left).negated())
            }
            ("is_empty", [term]) => within(term, &Term::Empty),
            ("is_universal", [term]) => {
                self.uses_alphabet = true;
                within(&Term::Everything, term)
            }
            ("is_finite", [term]) => is(Family::Finite, term),
            ("is_regular", [term]) => is(Family::Regular, term),
            ("is_context_free", [term]) => is(Family::ContextFree, term),
            _ => Formula::Opaque,
        }
    }

    fn terms(&mut self, shapes: &[Shape]) -> Result<Option<Vec<Term>>> {
        shapes.iter().map(|shape| self.term(shape)).collect()
    }

    /// `None` if `shape` is no language, or is made in a way that the prover does not know.
    fn term(&mut self, shape: &Shape) -> Result<Option<Term>> {
        let (function, arguments) = match shape {
            Shape::Variable(place) => {
                return Ok(self
                    .setting
                    .is_language(*place)
                    .then_some(Term::Variable(*place)));
            }
            Shape::Sigma => {
                self.uses_alphabet = true;
                return Ok(Some(Term::Symbols));
            }
            Shape::Fixed(value, typed) => return self.constant(value, typed),
            Shape::Call(function, arguments) => (function.as_str(), &arguments[..]),
            _ => return Ok(None),
        };
        match (function, arguments) {
            ("power", [base, Shape::Fixed(Value::Number(times), _)]) => {
                let power = usize::try_from(times).ok().map(Operation::Power);
                Ok(self
                    .term(base)?
                    .zip(power)
                    .map(|(base, power)| power.of([base])))
            }
            ("star", [Shape::Sigma]) => {
                self.uses_alphabet = true;
                Ok(Some(Term::Everything))
            }
            (_, [only]) if CONVERSIONS.contains(&function) => self.term(only),
            _ => {
                let Some(operation) = operation(function, arguments.len()) else {
                    return Ok(None);
                };
                self.uses_alphabet |= operation == Operation::Complement;
                Ok(self
                    .terms(arguments)?
                    .map(|operands| Term::Apply(operation, operands)))
            }
        }
    }

    fn constant(&mut self, value: &Value, typed: &str) -> Result<Option<Term>> {
        // Two lists are equal only if their order is.
        if value.class().is_none() || matches!(value, Value::List(_)) {
            return Ok(None);
        }
        let language = value.language(&self.setting.symbols)?;
        let family = match language.class() {
            Class::Regular => match finite::extent(&language.to_nfa(self.budget)?, self.budget)? {
                Extent::Empty => return Ok(Some(Term::Empty)),
                Extent::Longest(0) => return Ok(Some(Term::Epsilon)),
                Extent::Longest(_) => Some(Family::Finite),
                Extent::Infinite(_) => Some(Family::Regular),
            },
            Class::ContextFree => Some(Family::ContextFree),
            _ => None,
        };
        let source = value.source("X", self.budget)?;
        let known = self
            .sources
            .iter()
            .position(|known| source.is_some() && *known == source);
        if known.is_none() {
            self.constants.push(Constant { language, family });
            self.typed.push(typed.to_owned());
            self.sources.push(source);
        }
        Ok(Some(Term::Constant(
            known.unwrap_or(self.constants.len() - 1),
        )))
    }
}
