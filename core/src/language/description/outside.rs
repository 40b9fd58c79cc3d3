//! Warns where a position outside the word makes a test true, as `w[1] != w[-1]` is of ε.
//!
//! There is a warning only if a search finds such a word that the other conditions let through.

use super::evaluate::Scope;
use super::search::{Fit, Search};
use super::syntax::{
    Cond, Form, Item, Mentions, Num, Relation, Variable, WordTest, lone_word, positions,
};
use crate::language::listing::attempt;
use crate::{Budget, Class, Result, Span, Warning};

/// The search goes no further than these, unless a constant position calls for longer words.
const LONGEST_WORD: i64 = 4;
const LARGEST_NUMBER: i64 = 16;

/// A test that uses a position, as it was typed.
pub struct PositionTest {
    pub test: Cond,
    pub text: String,
    pub span: Span,
}

/// Whether `condition` uses a position.
pub fn uses_position(condition: &Cond) -> bool {
    let mut atoms = Vec::new();
    condition.atoms(&mut atoms);
    atoms.iter().any(|atom| !positions_in(atom).is_empty())
}

pub fn warnings(form: &Form, tests: &[PositionTest], budget: &Budget) -> Result<Vec<Warning>> {
    let mut walk = Walk {
        form,
        tests,
        budget,
        context: Vec::new(),
        warnings: Vec::new(),
    };
    if !tests.is_empty() {
        let clauses = form.clauses.iter().map(|(_, clause)| clause.clone());
        walk.visit(&Cond::All(clauses.collect()), None, false)?;
    }
    Ok(walk.warnings)
}

fn positions_in(atom: &Cond) -> Vec<&Item> {
    match atom {
        Cond::Words(_, left, right) => [positions(left), positions(right)].concat(),
        Cond::Over(word, _) | Cond::Member(word, _) => positions(word),
        _ => Vec::new(),
    }
}

struct Walk<'w> {
    form: &'w Form,
    tests: &'w [PositionTest],
    budget: &'w Budget,
    /// What must hold for the condition being visited to matter.
    context: Vec<Cond>,
    warnings: Vec<Warning>,
}

impl<'w> Walk<'w> {
    /// `negated` says whether `condition` stands under a `not` within the `typed` test.
    fn visit(
        &mut self,
        condition: &Cond,
        mut typed: Option<&'w PositionTest>,
        mut negated: bool,
    ) -> Result<()> {
        if !uses_position(condition) {
            return Ok(());
        }
        if let Some(inner) = self.tests.iter().find(|known| known.test == *condition) {
            typed = Some(inner);
            negated = false;
        }
        let outer = self.context.len();
        match condition {
            Cond::All(parts) | Cond::Any(parts) => {
                // One part of an `or` matters when the others are false.
                let is_or = matches!(condition, Cond::Any(_));
                for (at, part) in parts.iter().enumerate() {
                    self.budget.tick()?;
                    let others = parts[..at].iter().chain(&parts[at + 1..]);
                    self.context
                        .extend(others.map(|other| other.clone().negated_if(is_or)));
                    self.visit(part, typed, negated)?;
                    self.context.truncate(outer);
                }
            }
            Cond::Not(inner) => self.visit(inner, typed, !negated)?,
            Cond::Exists(exists) => {
                self.context.push(exists.binder.condition());
                self.visit(&exists.body, None, false)?;
                self.context.truncate(outer);
            }
            _ => {
                if let Some(typed) = typed.filter(|_| negated) {
                    self.examine(condition, typed)?;
                }
            }
        }
        Ok(())
    }

    fn examine(&mut self, atom: &Cond, typed: &PositionTest) -> Result<()> {
        let span = Some(typed.span.clone());
        if self.warnings.iter().any(|warning| warning.span == span) {
            return Ok(());
        }
        for position in positions_in(atom) {
            let conditions = self.falls_outside(position);
            let mut flat = Vec::new();
            conditions.conjuncts(&mut flat);
            flat.retain(|condition| !self.may_be_slow(condition));
            let search = Search::new(self.form, flat, self.budget);
            if let Some(Fit::Yes(scope)) = attempt(search.fit(&[], &[]))? {
                self.warnings
                    .push(Warning::new(message(typed, position, &scope), span));
                break;
            }
        }
        Ok(())
    }

    /// That `position` is outside its word where it matters, and that the variables are small.
    fn falls_outside(&self, position: &Item) -> Cond {
        // Only a position outside the word is not equal to itself.
        let alone = vec![position.clone()];
        let mut conditions = self.context.clone();
        conditions.push(Cond::Words(WordTest::Equals, alone.clone(), alone).negated_if(true));
        let mut variables = Vec::new();
        for condition in &conditions {
            condition.mention(&mut variables);
        }
        let longest = match position {
            Item::At(_, at) => self.constant(at).map_or(LONGEST_WORD, |at| at.abs() - 1),
            _ => LONGEST_WORD,
        };
        for variable in variables {
            conditions.push(match variable {
                Variable::Number(index) => {
                    Num::Variable(index).compared(Relation::AT_MOST, LARGEST_NUMBER)
                }
                Variable::Word(index) => Num::Length(lone_word(index))
                    .compared(Relation::AT_MOST, longest.max(LONGEST_WORD)),
            });
        }
        Cond::All(conditions)
    }

    fn constant(&self, number: &Num) -> Option<i64> {
        let range = Scope::new(self.form, self.budget).range(number).ok()?;
        range.value()?.try_into().ok()
    }

    /// A Turing machine is not run merely for a warning.
    fn may_be_slow(&self, condition: &Cond) -> bool {
        let mut atoms = Vec::new();
        condition.atoms(&mut atoms);
        atoms.iter().any(|atom| match atom {
            Cond::Member(_, at) => self.form.languages[*at].language.class() == Class::General,
            _ => false,
        })
    }
}

fn message(typed: &PositionTest, position: &Item, scope: &Scope) -> String {
    let form = scope.form;
    let mut values = Vec::new();
    for variable in std::slice::from_ref(position).variables() {
        let value = match variable {
            Variable::Number(index) => {
                format!("{} = {}", form.numbers[index], scope.numbers[index].low)
            }
            Variable::Word(index) => {
                let letters = scope.words[index].as_deref().unwrap_or_default();
                format!("{} = {}", form.words[index].name, form.word(letters))
            }
        };
        if !values.contains(&value) {
            values.push(value);
        }
    }
    let remedy = match position {
        Item::At(index, at) if at.variables().is_empty() => {
            let least = scope.range(at).map_or(1, |range| range.abs().low);
            let name = &form.words[*index].name;
            format!(
                "To leave such words out, add |{name}| >= {least}; to keep them, write \
                 |{name}| < {least} or {}.",
                typed.text
            )
        }
        _ => "Bound the position to keep it inside.".to_owned(),
    };
    format!(
        "{} is true for {}, because a position outside the word equals nothing. {remedy}",
        typed.text,
        values.join(", ")
    )
}
