//! Takes one description apart.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::syntax::{Cond, Item, Mentions, Variable, reverse};
use deltahat_core::{Error, Limit, Result, Symbol};

use super::cases::Cases;
use super::clause::{Clause, as_variable};
use super::context::Context;
use super::count::count;
use super::ends::{Ends, ends};
use super::measure::Measure;
use super::mirrors::{palindrome_variable, palindrome_with_centre};
use super::normal::normal;
use super::print;
use super::rewrite::rewrite;
use crate::blocks;
use crate::context_free::meaning::Meaning;
use crate::context_free::plan::{Pair, Plan, Shape};
use crate::context_free::regular::{explore, is_empty};

/// The most clauses that are looked at for one description.
const MOST_CLAUSES: usize = 600;
const MOST_DEPTH: usize = 60;

/// Plans the language with this place in the form, backwards if asked.
pub type PlanNamed<'a> = &'a dyn Fn(usize, bool) -> Result<Plan>;

pub struct Reader<'a> {
    context: Context<'a>,
    plan_named: PlanNamed<'a>,
    clauses: usize,
    depth: usize,
    /// Why the first clause that had no plan had none.
    obstacle: Option<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(context: Context<'a>, plan_named: PlanNamed<'a>) -> Self {
        Self {
            context,
            plan_named,
            clauses: 0,
            depth: 0,
            obstacle: None,
        }
    }

    /// The plan for the whole description, or the reason why there is none.
    pub fn read(mut self, reversed: bool) -> Result<Result<Plan, &'static str>> {
        let form = &self.context.form;
        let mut clauses = Vec::new();
        for head in &form.heads {
            let mut clause = Clause::new(
                &head.pattern,
                form.conditions(head).into_iter().cloned().collect(),
            );
            if reversed {
                reverse(&mut clause.pattern);
            }
            clauses.push(clause);
        }
        let plan = self.cases(Cases {
            clauses,
            insight: None,
        })?;
        Ok(plan.ok_or(self.obstacle.unwrap_or(UNKNOWN_FORM)))
    }

    fn cases(&mut self, cases: Cases) -> Result<Option<Plan>> {
        let mut parts = Vec::new();
        for clause in &cases.clauses {
            let Some(part) = self.clause(clause)? else {
                return Ok(None);
            };
            if !is_plainly_empty(&part) {
                parts.push(part);
            }
        }
        let mut plan = if parts.len() == 1 {
            parts.remove(0)
        } else {
            let meaning = Meaning::Union(parts.iter().map(|part| part.meaning.clone()).collect());
            Plan::new(Shape::Union(parts), meaning)
        };
        plan.insight = cases.insight.or(plan.insight);
        Ok(Some(plan))
    }

    fn clause(&mut self, clause: &Clause) -> Result<Option<Plan>> {
        self.clauses += 1;
        self.context.budget.check(Limit::Nesting, self.depth)?;
        if self.clauses > MOST_CLAUSES || self.depth > MOST_DEPTH {
            return Err(
                Error::new("this description has too many cases to design for")
                    .with_hint("design its parts one at a time"),
            );
        }
        let Some(clause) = self.without_constants(&normal(clause, &self.context.form))? else {
            return Ok(Some(Plan::new(
                Shape::Union(Vec::new()),
                Meaning::default(),
            )));
        };
        if clause.pattern.len() <= 1
            && let Some(dfa) = self.context.dfa(&clause)?
        {
            return Ok(Some(Plan::regular(dfa)));
        }
        self.depth += 1;
        let found = self.taken_apart(&clause)?;
        self.depth -= 1;
        let description = Arc::new(self.context.description(&clause)?);
        let mut plan = if let Some(plan) = found {
            plan
        } else if let Some(dfa) = self.context.dfa(&clause)? {
            return Ok(Some(Plan::regular(dfa)));
        } else if blocks::grammar(&description, self.context.budget)?.is_some() {
            Plan::new(Shape::Blocks(description.clone()), Meaning::default())
        } else {
            self.obstacle = self.obstacle.or(Some(self.obstacle_in(&clause)));
            return Ok(None);
        };
        let has_words = clause
            .pattern
            .variables()
            .iter()
            .any(|used| matches!(used, Variable::Word(_)));
        plan.blocks = (!has_words && !plan.is_regular()).then_some(description);
        plan.meaning = Meaning::Set(print::notation(&clause, &self.context.form));
        Ok(Some(plan))
    }

    /// `clause` without the conditions that name no variable, unless one of them is false.
    fn without_constants(&self, clause: &Clause) -> Result<Option<Clause>> {
        let is_constant = |condition: &Cond| condition.variables().is_empty();
        let (constant, others): (Vec<_>, Vec<_>) =
            clause.conditions.iter().cloned().partition(is_constant);
        if constant.is_empty() {
            return Ok(Some(clause.clone()));
        }
        Ok(match self.context.dfa(&Clause::new(&[], constant))? {
            Some(dfa) => (!is_empty(&dfa)).then(|| Clause::new(&clause.pattern, others)),
            None => Some(clause.clone()),
        })
    }

    /// By the first method that fits.
    fn taken_apart(&mut self, clause: &Clause) -> Result<Option<Plan>> {
        let length = clause.pattern.len();
        if let Some((first, rest)) = (1..length).find_map(|cut| clause.separated(0..cut)) {
            return self.in_a_row(&first, &rest);
        }
        for start in 1..length {
            for end in (start..length).rev() {
                self.context.budget.tick()?;
                if let Some((middle, outer)) = clause.separated(start..end)
                    && let Some(ends) = ends(&outer, start, &mut self.context)?
                {
                    return self.pair(ends, &middle);
                }
            }
        }
        if let Some((rest, dfa)) = self.side_conditions(clause)? {
            return self.within(&rest, dfa);
        }
        if let Some(count) = count(clause, &self.context)? {
            return Ok(Some(Plan::new(Shape::Count(count), Meaning::default())));
        }
        if let Some(plan) = self.member(clause)? {
            return Ok(Some(plan));
        }
        match rewrite(clause, &mut self.context)? {
            Some(cases) => self.cases(cases),
            None => Ok(None),
        }
    }

    fn in_a_row(&mut self, first: &Clause, rest: &Clause) -> Result<Option<Plan>> {
        let (Some(first), Some(rest)) = (self.clause(first)?, self.clause(rest)?) else {
            return Ok(None);
        };
        let mut parts = vec![first];
        match rest.shape {
            Shape::Concat(more) if rest.insight.is_none() => parts.extend(more),
            _ => parts.push(rest),
        }
        Ok(Some(Plan::new(Shape::Concat(parts), Meaning::default())))
    }

    fn pair(&mut self, ends: Ends, middle: &Clause) -> Result<Option<Plan>> {
        let middle_notation = print::notation(middle, &self.context.form);
        let Some(middle) = self.clause(middle)? else {
            return Ok(None);
        };
        let Ends {
            left,
            right,
            totals,
        } = ends;
        let pair = Pair {
            left,
            middle,
            right,
            totals,
            middle_notation,
        };
        Ok(Some(Plan::new(
            Shape::Pair(Box::new(pair)),
            Meaning::default(),
        )))
    }

    /// The clause without its finite-state conditions, and a DFA that checks those.
    fn side_conditions(&self, clause: &Clause) -> Result<Option<(Clause, Arc<Dfa>)>> {
        if !self.fixes_its_variables(&clause.pattern) {
            return Ok(None);
        }
        let mut finite_state = Clause::new(&clause.pattern, Vec::new());
        let mut rest = finite_state.clone();
        for group in clause.groups() {
            let alone = Clause::new(&clause.pattern, group.conditions);
            let is_regular = self.context.dfa(&alone)?.is_some();
            let side = if is_regular {
                &mut finite_state
            } else {
                &mut rest
            };
            side.conditions.extend(alone.conditions);
        }
        if finite_state.conditions.is_empty() || rest.conditions.is_empty() {
            return Ok(None);
        }
        Ok(self.context.dfa(&finite_state)?.map(|dfa| (rest, dfa)))
    }

    /// Whether a word fits `pattern` in one way at most, so that conditions can be checked apart.
    fn fixes_its_variables(&self, pattern: &[Item]) -> bool {
        let form = &self.context.form;
        let open: Vec<_> = pattern
            .iter()
            .filter(|item| !matches!(item, Item::Letters(_)))
            .cloned()
            .collect();
        let inside = form.letters_of(&open);
        let separates = |item: &Item| match item {
            Item::Letters(letters) => letters.iter().any(|letter| !inside.contains(letter)),
            _ => false,
        };
        pattern
            .split(separates)
            .all(|stretch| stretch.iter().filter(|item| open.contains(item)).count() <= 1)
            && open
                .iter()
                .all(|item| matches!(item, Item::Variable { .. }))
    }

    fn within(&mut self, clause: &Clause, dfa: Arc<Dfa>) -> Result<Option<Plan>> {
        // A palindrome's centre settles whether its length is odd, with no need for a DFA.
        if let [condition] = &clause.conditions[..]
            && as_variable(&clause.pattern).is_some()
            && palindrome_variable(condition).is_some()
        {
            let form = &self.context.form;
            let letters = form.alphabet_of(&form.letters_of(&clause.pattern));
            for centre in [0, 1] {
                let next =
                    |parity: &i64, symbol: &Symbol| letters.contains(symbol).then_some(1 - parity);
                if dfa
                    == explore(
                        dfa.alphabet(),
                        0,
                        next,
                        |parity| *parity == centre,
                        self.context.budget,
                    )?
                    && let Some(cases) =
                        palindrome_with_centre(clause, 0, [centre; 2], &mut self.context)
                {
                    return self.cases(cases);
                }
            }
        }
        let inner = self.clause(clause)?;
        Ok(inner.map(|inner| Plan::new(Shape::Within(Box::new(inner), dfa), Meaning::default())))
    }

    /// `x in L`, for a language that is planned by itself.
    fn member(&self, clause: &Clause) -> Result<Option<Plan>> {
        let [Cond::Member(member, language)] = &clause.conditions[..] else {
            return Ok(None);
        };
        let (Some(spelled), Some(member)) = (as_variable(&clause.pattern), as_variable(member))
        else {
            return Ok(None);
        };
        if spelled.0 != member.0 {
            return Ok(None);
        }
        let plan = (self.plan_named)(*language, spelled.1 != member.1)?;
        let form = &self.context.form;
        let letters = form.alphabet_of(&form.letters_of(&clause.pattern));
        let theirs = form.languages[*language].language.alphabet();
        if theirs
            .symbols()
            .iter()
            .all(|symbol| letters.contains(symbol))
        {
            return Ok(Some(plan));
        }
        let dfa = self
            .context
            .dfa(&Clause::new(&clause.pattern, Vec::new()))?;
        Ok(dfa.map(|dfa| Plan::new(Shape::Within(Box::new(plan), dfa), Meaning::default())))
    }

    fn obstacle_in(&self, clause: &Clause) -> &'static str {
        let words: Vec<_> = clause
            .pattern
            .iter()
            .filter(|item| matches!(item, Item::Variable { .. }))
            .collect();
        let has_copy = (0..words.len()).any(|at| words[..at].contains(&words[at]));
        let is_measure =
            |condition: &Cond| Measure::of(condition, clause, &self.context.form).is_some();
        if has_copy {
            "a word is repeated in the same direction, and a stack gives it back only in reverse"
        } else if !clause.conditions.iter().all(is_measure) {
            UNKNOWN_FORM
        } else if clause.pattern.len() == 1 {
            "it makes several comparisons of counts at once, and a stack keeps only one"
        } else {
            "the parts that depend on each other do not nest in pairs, as a stack needs"
        }
    }
}

const UNKNOWN_FORM: &str =
    "its conditions are not of a form, or not in a combination, that has a method";

fn is_plainly_empty(plan: &Plan) -> bool {
    match &plan.shape {
        Shape::Regular(dfa) => is_empty(dfa),
        Shape::Union(parts) => parts.is_empty(),
        Shape::Concat(parts) => parts.iter().any(is_plainly_empty),
        Shape::Within(inner, dfa) => is_empty(dfa) || is_plainly_empty(inner),
        _ => false,
    }
}
