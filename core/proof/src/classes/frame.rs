//! Finitely many shapes that hold all that is not regular about a language.

use deltahat_core::finite::{Dfa, Operation};
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result, StateId, Symbol};

use super::machines::{combined, complement, is_within, live_states, minimal, trivial};
use super::proof::{MOST_BLOCKS, n};
use super::shapes::{Outliner, joined, tidied};
use crate::exact::Shape;
use crate::symbolic::{Blocks, Build, Subject};

const MOST_SHAPES: usize = 64;
const MOST_STATES: usize = 200;
const TICKS_FOR_A_GRAMMAR: usize = 200_000;

/// A word that has none of the shapes is in the language exactly when `elsewhere` accepts it.
pub struct Frame {
    pub shapes: Vec<Blocks>,
    pub elsewhere: Dfa,
}

impl Frame {
    pub fn of(subject: &Subject, budget: &Budget) -> Result<Option<Self>> {
        let frame = |shapes, elsewhere| Ok(Some(Self { shapes, elsewhere }));
        if let Build::Regular(dfa) = &*subject.build {
            return frame(Vec::new(), dfa.clone());
        }
        if let Some(shapes) = enclosure(subject, budget)? {
            return frame(shapes, trivial(subject.alphabet(), false)?);
        }
        let mut parts = Vec::new();
        if let Build::Complement(_) | Build::Boolean(..) = *subject.build {
            for part in subject.parts() {
                parts.extend(Self::of(part, budget)?);
            }
        }
        match (&*subject.build, &parts[..]) {
            (Build::Complement(_), [inner]) => {
                let elsewhere = complement(&inner.elsewhere, subject.alphabet(), budget)?;
                frame(inner.shapes.clone(), elsewhere)
            }
            (Build::Boolean(operation, ..), [left, right]) => frame(
                tidied([&left.shapes[..], &right.shapes].concat()),
                combined(*operation, &left.elsewhere, &right.elsewhere, budget)?,
            ),
            _ => Ok(None),
        }
    }

    /// The words of the language that have none of the shapes.
    pub fn rest(&self, budget: &Budget) -> Result<Dfa> {
        let mut rest = self.elsewhere.clone();
        for shape in &self.shapes {
            rest = combined(Operation::Difference, &rest, &shape.shape(budget)?, budget)?;
        }
        Ok(rest)
    }
}

/// Shapes of which every word of `subject` has one.
pub fn enclosure(subject: &Subject, budget: &Budget) -> Result<Option<Vec<Blocks>>> {
    budget.tick()?;
    let of = |part: &Subject| enclosure(part, budget);
    let shapes = match (&*subject.build, subject.alphabet().symbols()) {
        (_, only @ [_]) => Some(vec![Blocks::power(only, &n())]),
        (Build::Regular(dfa), _) => paths(dfa, budget)?,
        (Build::Generated(grammar), _) => {
            let shape = Shape::of_grammar(grammar, &budget.rationed(TICKS_FOR_A_GRAMMAR));
            match attempt(shape)?.flatten() {
                Some(shape) => paths(&minimal(shape.dfa(), budget)?, budget)?,
                None => None,
            }
        }
        (Build::Described(description, named), _) => {
            let form = description.form();
            let mut values = Vec::new();
            for word in &form.words {
                values.push(match (&word.letters[..], word.within) {
                    ([_], _) => Some(vec![Blocks::power(&form.word(&word.letters), &n())]),
                    (_, Some(within)) => of(&named[within])?,
                    _ => None,
                });
            }
            let outliner = Outliner {
                form,
                values: &values,
                is_strict: true,
            };
            outliner.of_heads()
        }
        (Build::Boolean(Operation::Difference, left, _), _) => of(left)?,
        (Build::Boolean(Operation::Intersection, left, right), _) => of(left)?.or(of(right)?),
        (Build::Boolean(_, left, right), _) => {
            let both = of(left)?.zip(of(right)?);
            both.map(|(left, right)| [left, right].concat())
        }
        (Build::Concat(first, second), _) => {
            let both = of(first)?.zip(of(second)?);
            both.and_then(|(first, second)| joined(&first, &second))
        }
        (Build::Reverse(inner), _) => {
            of(inner)?.map(|it| it.iter().map(Blocks::reversed).collect())
        }
        (Build::Complement(_) | Build::Star(_) | Build::Opaque, _) => None,
    };
    let is_small = |shapes: &Vec<Blocks>| {
        shapes.len() <= MOST_SHAPES && shapes.iter().all(|shape| shape.len() <= MOST_BLOCKS)
    };
    match shapes.map(tidied).filter(is_small) {
        Some(shapes) => attempt(fewest(shapes, budget)),
        None => Ok(None),
    }
}

/// Without the shapes that lie within a later one.
fn fewest(shapes: Vec<Blocks>, budget: &Budget) -> Result<Vec<Blocks>> {
    if shapes.len() < 2 {
        return Ok(shapes);
    }
    let mut kept: Vec<(Blocks, Dfa)> = Vec::new();
    'shapes: for shape in shapes.into_iter().rev() {
        let dfa = shape.shape(budget)?;
        for (_, larger) in &kept {
            if is_within(&dfa, larger, budget)? {
                continue 'shapes;
            }
        }
        kept.push((shape, dfa));
    }
    Ok(kept.into_iter().rev().map(|(shape, _)| shape).collect())
}

/// The shapes of the accepting paths, if no state lies on two loops.
fn paths(dfa: &Dfa, budget: &Budget) -> Result<Option<Vec<Blocks>>> {
    if dfa.states().len() > MOST_STATES {
        return Ok(None);
    }
    let is_live = live_states(dfa);
    let moves = |from: StateId| -> Vec<(Symbol, StateId)> {
        let edges = dfa.edges_from(from).filter(|edge| is_live[edge.to.index()]);
        let named = edges.filter_map(|it| Some((dfa.alphabet().symbol(it.symbol?).clone(), it.to)));
        named.collect()
    };
    // For each state, the one move after which it can be reached again.
    let mut onward = Vec::new();
    for state in dfa.states().ids() {
        budget.tick()?;
        let leads_back = live_states(&dfa.with_accepting(|other| other == state));
        let mut returning = moves(state);
        returning.retain(|(_, to)| leads_back[to.index()]);
        if returning.len() > 1 {
            return Ok(None);
        }
        onward.push(returning.pop());
    }
    let mut shapes = Vec::new();
    let mut waiting = vec![(Blocks::default(), dfa.start())];
    while let Some((mut shape, entry)) = waiting.pop() {
        budget.tick()?;
        if shapes.len() + waiting.len() > 4 * MOST_SHAPES {
            return Ok(None);
        }
        let mut on_loop = vec![entry];
        let mut unit = Vec::new();
        while let Some((symbol, to)) = &onward[on_loop[unit.len()].index()] {
            unit.push(symbol.clone());
            if *to == entry {
                break;
            }
            on_loop.push(*to);
        }
        shape.push(&unit, &n());
        for (read, &state) in on_loop.iter().enumerate() {
            let here = shape.clone().then(&Blocks::of_word(&unit[..read]));
            for (symbol, to) in moves(state) {
                if !on_loop.contains(&to) {
                    waiting.push((here.clone().then(&Blocks::of_word(&[symbol])), to));
                }
            }
            shapes.extend(dfa.is_accepting(state).then_some(here));
        }
    }
    Ok(Some(shapes))
}
