//! A context-free grammar while it is being rewritten.

use hashbrown::HashSet;

use super::step::{MOST_KEPT, Reason, RuleLine, Stage, TransformStep};
use crate::grammar::analysis::Found;
use crate::grammar::builder::{Names, suffixed};
use crate::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use crate::{Budget, Limit, Recorder, Result, Symbol};

pub type Body = Vec<Letter>;
pub type Working = Recorder<TransformStep>;

/// Its first variables are those of the grammar that it was made from.
pub struct Draft<'a> {
    pub names: Names,
    pub start: VariableId,
    pub budget: &'a Budget,
    pub working: &'a mut Working,
    bodies: Vec<Vec<Body>>,
    /// Variables are listed by this, and then by age.
    places: Vec<usize>,
    size: usize,
}

impl<'a> Draft<'a> {
    pub fn new(
        grammar: &Grammar,
        stage: Stage,
        budget: &'a Budget,
        working: &'a mut Working,
    ) -> Result<Self> {
        grammar.require_context_free()?;
        working.record(|| TransformStep::Begin(stage));
        let mut names = Names::new(grammar.terminals.clone());
        let mut bodies = Vec::new();
        let mut places = Vec::new();
        for variable in grammar.variables() {
            budget.tick()?;
            names.named(grammar.name(variable));
            bodies.push(
                grammar
                    .rules_of(variable)
                    .iter()
                    .map(|rule| rule.right.to_vec())
                    .collect(),
            );
            places.push(grammar.rule_indices(variable).start);
        }
        Ok(Self {
            names,
            start: grammar.start,
            budget,
            working,
            bodies,
            places,
            size: grammar.rules.len(),
        })
    }

    /// The variables that have rules, in the order in which they are written.
    pub fn order(&self) -> Vec<VariableId> {
        let mut order: Vec<usize> = (0..self.bodies.len())
            .filter(|&index| !self.bodies[index].is_empty())
            .collect();
        order.sort_by_key(|&index| (index != self.start.index(), self.places[index]));
        order.into_iter().map(VariableId::new).collect()
    }

    pub fn bodies(&self, head: VariableId) -> &[Body] {
        &self.bodies[head.index()]
    }

    /// Fails unless there is room for `more` rules.
    pub fn make_room(&self, more: usize) -> Result<()> {
        self.budget
            .check(Limit::Rules, self.size.saturating_add(more))
    }

    pub fn take(&mut self, head: VariableId) -> Vec<Body> {
        self.size -= self.bodies[head.index()].len();
        std::mem::take(&mut self.bodies[head.index()])
    }

    /// Gives `head` these rules in place of its own, without repeats.
    pub fn set(&mut self, head: VariableId, mut bodies: Vec<Body>) -> Result<()> {
        let mut seen = HashSet::with_capacity(bodies.len());
        let first: Result<Vec<bool>> = bodies
            .iter()
            .map(|body| self.budget.tick().map(|()| seen.insert(body)))
            .collect();
        drop(seen);
        let mut first = first?.into_iter();
        bodies.retain(|_| first.next() == Some(true));
        self.take(head);
        self.make_room(bodies.len())?;
        self.size += bodies.len();
        self.bodies[head.index()] = bodies;
        Ok(())
    }

    /// A new variable, which `name` adds to the names, to be written last.
    pub fn add(&mut self, name: impl FnOnce(&mut Names) -> VariableId) -> VariableId {
        self.bodies.push(Vec::new());
        self.places.push(usize::MAX);
        name(&mut self.names)
    }

    /// A new variable `A'`, to be written under `A`.
    pub fn add_primed(&mut self, parent: VariableId) -> VariableId {
        let wish = suffixed(self.name(parent.into()), "'");
        let primed = self.add(|names| names.fresh(&wish));
        self.places[primed.index()] = self.places[parent.index()];
        primed
    }

    pub fn name(&self, letter: Letter) -> &str {
        match letter {
            Letter::Variable(variable) => &self.names.list[variable.index()],
            Letter::Terminal(terminal) => self.names.terminals.symbol(terminal).as_str(),
        }
    }

    pub fn symbol(&self, variable: VariableId) -> Symbol {
        self.name(variable.into()).into()
    }

    pub fn line(
        &self,
        head: VariableId,
        bodies: impl IntoIterator<Item = impl AsRef<[Letter]>>,
    ) -> RuleLine {
        RuleLine::new(head.into(), bodies, |letter| self.name(letter))
    }

    pub fn record(&mut self, step: impl FnOnce(&Self) -> TransformStep) {
        let mut working = std::mem::replace(self.working, Recorder::off());
        working.record(|| step(self));
        *self.working = working;
    }

    /// Records that the rules `before` of `head` gave way to the present rules of `after`.
    pub fn record_replaced(
        &mut self,
        reason: impl FnOnce(&Self) -> Reason,
        head: VariableId,
        before: &[Body],
        after: &[VariableId],
    ) {
        self.record(|draft| TransformStep::Replace {
            reason: reason(draft),
            before: (!before.is_empty()).then(|| draft.line(head, before)),
            after: after
                .iter()
                .take(MOST_KEPT)
                .map(|&variable| draft.line(variable, draft.bodies(variable)))
                .collect(),
        });
    }

    /// Removes the variables that are `doomed`, and every rule that mentions one.
    pub fn remove(&mut self, doomed: &[bool]) {
        let removed = || {
            (0..doomed.len())
                .filter(|&index| doomed[index])
                .map(VariableId::new)
        };
        if removed().next().is_none() {
            return;
        }
        self.record(|draft| {
            TransformStep::Removed(removed().map(|variable| draft.symbol(variable)).collect())
        });
        let mentions = |body: &Body| {
            body.iter()
                .any(|letter| letter.variable().is_some_and(|v| doomed[v.index()]))
        };
        for (bodies, &gone) in self.bodies.iter_mut().zip(doomed) {
            bodies.retain(|body| !gone && !mentions(body));
        }
        self.size = self.bodies.iter().map(Vec::len).sum();
    }

    /// The grammar, without variables that no rule mentions. It is recorded if it differs from
    /// `before`.
    pub fn finish(&mut self, before: &Grammar) -> Result<Grammar> {
        let mut builder = GrammarBuilder::new(self.names.terminals.clone(), self.budget);
        let order = self.order();
        let mut ids = vec![None; self.bodies.len()];
        let mut id = |old: VariableId, builder: &mut GrammarBuilder| {
            *ids[old.index()].get_or_insert_with(|| builder.variable(&self.names.list[old.index()]))
        };
        let start = id(self.start, &mut builder);
        let heads: Vec<VariableId> = order.iter().map(|&head| id(head, &mut builder)).collect();
        for (&old, head) in order.iter().zip(heads) {
            for body in &self.bodies[old.index()] {
                let renamed = |&letter: &Letter| {
                    letter
                        .variable()
                        .map_or(letter, |old| id(old, &mut builder).into())
                };
                let body: Body = body.iter().map(renamed).collect();
                builder.rule(head, body)?;
            }
        }
        let grammar = builder.build(start)?;
        if self.working.is_on() && grammar != *before {
            self.record(|draft| TransformStep::Result {
                lines: order
                    .iter()
                    .take(MOST_KEPT)
                    .map(|&head| draft.line(head, draft.bodies(head)))
                    .collect(),
                left_out: order.len().saturating_sub(MOST_KEPT),
            });
        }
        Ok(grammar)
    }
}

pub fn record_found(grammar: &Grammar, found: &[Found], working: &mut Working) {
    for &Found {
        variable,
        rule,
        round,
    } in found
    {
        let because = || RuleLine::of_rule(grammar, rule);
        working.record(|| TransformStep::Found {
            round,
            variable: grammar.name(variable).into(),
            because: because(),
        });
    }
}
