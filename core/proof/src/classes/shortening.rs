//! Descriptions in which small values of the variables already give every word, as |w| = 1 does in
//! w x wᴿ.
//!
//! The words with small values are regular. Those with a large value lie in a regular language
//! that forgets most of what ties the parts together. If that lies within the first, they are all.

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::syntax::{
    Cond, Form, Item, Mentions, Num, Op, Pattern, Relation, Variable, WordVariable, lone_word,
};
use deltahat_core::{Budget, Result};

use super::machines::{is_within, of_form};

const LARGEST_BOUND: i64 = 3;
const MOST_VARIABLES: usize = 3;
/// A bound is not tried if a word variable would have more values than this.
const MOST_VALUES: usize = 30;

/// The automaton, the variables that may be kept small, and their bound.
pub fn automaton(form: &Form, budget: &Budget) -> Result<Option<(Dfa, Vec<Variable>, i64)>> {
    if form.heads.iter().any(|head| !head.guards.is_empty()) {
        return Ok(None);
    }
    for variables in suspects(form) {
        for bound in 0..=LARGEST_BOUND {
            let has_words = variables.iter().any(|it| matches!(it, Variable::Word(_)));
            if has_words && form.alphabet.len().saturating_pow(bound as u32) > MOST_VALUES {
                break;
            }
            let mut small = form.clone();
            for &variable in &variables {
                require(
                    &mut small,
                    size(variable).compared(Relation::AT_MOST, bound),
                );
            }
            let Some(small) = of_form(small, budget)? else {
                break;
            };
            if holds_all(form, &variables, bound, &small, budget)? {
                return Ok(Some((small, variables, bound)));
            }
        }
    }
    Ok(None)
}

fn require(form: &mut Form, condition: Cond) {
    form.clauses.push((String::new(), condition));
}

fn size(variable: Variable) -> Num {
    match variable {
        Variable::Number(index) => Num::Variable(index),
        Variable::Word(index) => Num::Length(lone_word(index)),
    }
}

/// Sets of variables that may be all that keeps the description from being finite-state.
fn suspects(form: &Form) -> Vec<Vec<Variable>> {
    let mut repeated = Vec::new();
    let mut single = Vec::new();
    for head in &form.heads {
        let used = head.pattern.variables();
        for (at, variable) in used.iter().enumerate() {
            let is_repeated = used[at + 1..].contains(variable);
            if !repeated.contains(variable) && !single.contains(variable) {
                (if is_repeated {
                    &mut repeated
                } else {
                    &mut single
                })
                .push(*variable);
            }
        }
    }
    let mut sets = vec![repeated.clone()];
    if single.len() + repeated.len() > 1 {
        sets.extend(single.iter().map(|&it| [&repeated[..], &[it]].concat()));
    }
    sets.retain(|set| (1..=MOST_VARIABLES).contains(&set.len()));
    sets
}

/// Whether `small` has every word in which one of `variables` is at least `bound`.
fn holds_all(
    form: &Form,
    variables: &[Variable],
    bound: i64,
    small: &Dfa,
    budget: &Budget,
) -> Result<bool> {
    'variables: for &large in variables {
        for keeps_start in [true, false] {
            let loosening = Loosening {
                form: form.clone(),
                variables,
                large,
                bound,
                keeps_start,
            };
            if let Some(upper) = of_form(loosening.finish(), budget)?
                && is_within(&upper, small, budget)?
            {
                continue 'variables;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// Makes each use of `variables` in a pattern independent of the others. Of `large` they still
/// share that it is at least `bound`, and for a word its first or last `bound` symbols.
struct Loosening<'l> {
    form: Form,
    variables: &'l [Variable],
    large: Variable,
    bound: i64,
    keeps_start: bool,
}

impl Loosening<'_> {
    fn finish(mut self) -> Form {
        let required = self.form.required().into_iter();
        let kept = required.filter_map(|it| self.consequence(it)).collect();
        self.form.clauses = vec![(String::new(), Cond::All(kept))];
        for variable in self.variables {
            if let Variable::Word(index) = variable {
                self.form.words[*index].within = None;
            }
        }
        require(
            &mut self.form,
            size(self.large).compared(Relation::EQUAL, self.bound),
        );
        for at in 0..self.form.heads.len() {
            let pattern = self.form.heads[at].pattern.clone();
            self.form.heads[at].pattern = self.pattern(&pattern);
        }
        self.form
    }

    /// What follows from `condition` and does not mention the loosened variables.
    fn consequence(&self, condition: &Cond) -> Option<Cond> {
        let is_free = |used: Vec<Variable>| !used.iter().any(|it| self.variables.contains(it));
        let (smaller, relation, larger) = match condition {
            _ if is_free(condition.variables()) => return Some(condition.clone()),
            Cond::Compare(left, relation, right)
                if !relation.greater && is_free(right.variables()) =>
            {
                (left, relation, right)
            }
            Cond::Compare(left, relation, right) if !relation.less && is_free(left.variables()) => {
                (right, relation, left)
            }
            _ => return None,
        };
        let relation = if relation.equal {
            Relation::AT_MOST
        } else {
            Relation::LESS
        };
        Some(Cond::Compare(
            self.least(smaller)?,
            relation,
            larger.clone(),
        ))
    }

    /// A lower bound on `number` that does not mention the loosened variables.
    fn least(&self, number: &Num) -> Option<Num> {
        match number {
            _ if number.may_be_negative() => None,
            _ if *number == size(self.large) => Some(Num::Constant(self.bound)),
            Num::Binary(op @ (Op::Add | Op::Multiply), left, right) => {
                Some(Num::binary(*op, self.least(left)?, self.least(right)?))
            }
            _ if number
                .variables()
                .iter()
                .any(|it| self.variables.contains(it)) =>
            {
                Some(Num::Constant(0))
            }
            _ => Some(number.clone()),
        }
    }

    fn pattern(&mut self, pattern: &[Item]) -> Pattern {
        let mut items = Vec::new();
        for item in pattern {
            match *item {
                Item::Variable { index, reversed }
                    if self.variables.contains(&Variable::Word(index)) =>
                {
                    let mut parts = lone_word(self.form.words.len());
                    self.form.words.push(WordVariable {
                        letters: self.form.words[index].letters.clone(),
                        ..WordVariable::called("")
                    });
                    if self.large == Variable::Word(index) {
                        parts.insert(usize::from(self.keeps_start == reversed), item.clone());
                    }
                    items.extend(parts);
                }
                Item::Repeat(ref body, ref count) => {
                    items.push(Item::Repeat(self.pattern(body), self.number(count)));
                }
                _ => items.push(item.clone()),
            }
        }
        items
    }

    fn number(&mut self, number: &Num) -> Num {
        match number {
            Num::Variable(index) if self.variables.contains(&Variable::Number(*index)) => {
                self.form.numbers.push(String::new());
                let is_large = self.large == Variable::Number(*index);
                Num::Variable(self.form.numbers.len() - 1).plus(self.bound * i64::from(is_large))
            }
            Num::Binary(op, left, right) => Num::binary(*op, self.number(left), self.number(right)),
            // An exponent such as |w| cannot keep its meaning, so it may be anything.
            _ if number
                .variables()
                .iter()
                .any(|it| self.variables.contains(it)) =>
            {
                self.form.numbers.push(String::new());
                Num::Variable(self.form.numbers.len() - 1)
            }
            _ => number.clone(),
        }
    }
}
