//! A counter for a condition on letter counts.
//!
//! The state holds the total while that is in a small window. Beyond the window, the stack holds
//! one mark for each unit of the excess.

use deltahat_core::{Budget, Limit, Result, Symbol};

use super::machine::{Machine, MarkId, Marks};
use crate::context_free::agenda::Agenda;
use crate::context_free::meaning::{Mark, Role};
use crate::context_free::plan::{Count, Extra};
use crate::context_free::totals::Totals;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// The total is this. At an edge it may be beyond, if that makes no difference to accepting.
    Level(i64),
    /// The total is beyond an edge: the upper for 1, the lower for -1, and either for 0.
    Beyond(i64),
    /// A mark of this side has been popped, and so many are still to be.
    Popping(i64, i64),
}

struct Counter<'a> {
    count: &'a Count,
    floor: &'a [MarkId],
    low: i64,
    high: i64,
    /// For the totals below the window and those above, where there can be any.
    marks: [Option<MarkId>; 2],
    machine: Machine,
    agenda: Agenda<Place>,
}

pub fn counter(
    count: &Count,
    floor: &[MarkId],
    marks: &mut Marks,
    budget: &Budget,
) -> Result<Machine> {
    // The least total of a suffix is kept in place of the total. It is never positive.
    let mut count = count.clone();
    if let Extra::SuffixFloor(least) = count.extra {
        count.totals = Totals::passing(vec![least], |total| total >= least);
    }
    let changes = count.totals.changes();
    let mut low = changes.first().map_or(0, |first| 0.min(*first));
    let high = changes.last().map_or(0, |last| 0.max(last - 1));
    if let Extra::PrefixFloor(least) = count.extra {
        low = least;
    }
    let mut mark = |side: i64, edge: i64| {
        let weights = if side > 0 {
            count.weights.clone()
        } else {
            count.weights.negated()
        };
        let namesake = weights
            .0
            .iter()
            .find(|(_, weight)| *weight > 0)
            .map(|(symbol, _)| symbol);
        let meaning = match (&count.extra, edge.abs()) {
            (Extra::SuffixFloor(_) | Extra::UpTo(_), _) if side > 0 => {
                Mark::Surplus("total".to_owned(), edge.to_string())
            }
            (Extra::SuffixFloor(_) | Extra::UpTo(_), _) => {
                Mark::Surplus(edge.to_string(), "total".to_owned())
            }
            (_, 0) => Mark::Surplus(weights.gains(&count.word), weights.losses(&count.word)),
            (_, slack) => Mark::Surplus(
                weights.gains(&count.word),
                format!("{} + {slack}", weights.losses(&count.word)),
            ),
        };
        marks.add(meaning, namesake)
    };
    let above = (!matches!(count.extra, Extra::SuffixFloor(_))).then(|| mark(1, high));
    let below = (!matches!(count.extra, Extra::PrefixFloor(_))).then(|| mark(-1, low));
    let mut counter = Counter {
        count: &count,
        floor,
        low,
        high,
        marks: [below, above],
        machine: Machine::default(),
        agenda: Agenda::new(),
    };
    counter.state(Place::Level(0));
    while let Some((place, state)) = counter.agenda.take() {
        budget.check(Limit::Rules, counter.machine.steps.len())?;
        counter.machine.states[state].role = counter.role(place);
        counter.add_moves(place, state);
    }
    Ok(counter.machine)
}

impl Counter<'_> {
    fn state(&mut self, place: Place) -> usize {
        self.agenda.place(place, &mut self.machine.states)
    }

    fn edge(&self, side: i64) -> i64 {
        if side < 0 { self.low } else { self.high }
    }

    fn mark(&self, side: i64) -> Option<MarkId> {
        self.marks[usize::from(side > 0)]
    }

    fn accepts_beyond(&self, side: i64) -> bool {
        self.count.totals.allows(self.edge(side) + side)
    }

    /// Where the machine is when the stack has marks of `side`.
    fn beyond(&self, side: i64) -> Place {
        let is_like_edge = self.accepts_beyond(side) == self.count.totals.allows(self.edge(side));
        let is_like_other_side =
            self.low == self.high && self.accepts_beyond(side) == self.accepts_beyond(-side);
        match (is_like_edge, is_like_other_side) {
            (true, _) => Place::Level(self.edge(side)),
            (false, true) => Place::Beyond(0),
            (false, false) => Place::Beyond(side),
        }
    }

    /// Where it is after a pop that leaves `more` to be popped.
    fn after_pop(&self, side: i64, more: i64) -> Place {
        match self.beyond(side) {
            // It must not accept before it has seen whether that was the last mark.
            Place::Beyond(shared) if more == 0 && self.accepts_beyond(side) => {
                Place::Popping(shared, 0)
            }
            place if more == 0 => place,
            _ => Place::Popping(side, more),
        }
    }

    /// The sides whose marks can be on top at `place`.
    fn sides(&self, place: Place) -> Vec<(i64, MarkId)> {
        let is_here = |&side: &i64| match place {
            Place::Popping(own, _) => own == side || own == 0,
            _ => self.beyond(side) == place,
        };
        [1, -1]
            .into_iter()
            .filter(is_here)
            .filter_map(|side| Some((side, self.mark(side)?)))
            .collect()
    }

    fn add_moves(&mut self, place: Place, state: usize) {
        let sides = self.sides(place);
        let accepts = match place {
            Place::Level(total) => self.count.totals.allows(total),
            Place::Beyond(side) => self.accepts_beyond(if side == 0 { 1 } else { side }),
            Place::Popping(..) => false,
        };
        if accepts {
            self.machine
                .exits
                .insert(state, sides.iter().map(|(_, mark)| *mark).collect());
        }
        if let Place::Popping(side, more) = place {
            for (side, mark) in sides {
                self.add_on_mark(state, None, side, mark, -side * more);
            }
            return self.add_on_floor(state, None, self.edge(side) - side * more);
        }
        for (symbol, weight) in &self.count.choices().0 {
            if let Place::Level(total) = place {
                self.add_on_floor(state, Some(symbol), total + weight);
            }
            for &(side, mark) in &sides {
                self.add_on_mark(state, Some(symbol), side, mark, *weight);
            }
        }
        if let (Place::Beyond(side), false) = (place, accepts) {
            self.add_on_floor(state, None, self.edge(side));
        }
    }

    /// The move that makes the total `total`, from a stack with no marks.
    fn add_on_floor(&mut self, state: usize, read: Option<&Symbol>, total: i64) {
        let inside = total.clamp(self.low, self.high);
        let side = (total - inside).signum();
        let (place, push) = match (side, self.mark(side)) {
            (-1, None) => return,
            (0, _) | (_, None) => (Place::Level(inside), Vec::new()),
            (_, Some(mark)) => (
                self.beyond(side),
                vec![mark; total.abs_diff(inside) as usize],
            ),
        };
        let to = self.state(place);
        self.machine.on_floor(state, read, self.floor, to, &push);
    }

    /// The move that adds `weight` with `mark` on top.
    fn add_on_mark(
        &mut self,
        state: usize,
        read: Option<&Symbol>,
        side: i64,
        mark: MarkId,
        weight: i64,
    ) {
        let (place, push) = match weight * side {
            outwards @ 0.. => (self.beyond(side), vec![mark; outwards as usize + 1]),
            inwards => (self.after_pop(side, -inwards - 1), Vec::new()),
        };
        let to = self.state(place);
        self.machine.step(state, read, &[mark], to, &push);
    }

    fn role(&self, place: Place) -> Role {
        let level = match place {
            Place::Popping(_, 0) => return Role::Look,
            Place::Popping(_, more) => return Role::Pending(more.unsigned_abs()),
            Place::Level(total) => Some(total),
            Place::Beyond(_) => None,
        };
        let sides = self.sides(place);
        let is_here = |total: i64| {
            level == Some(total)
                || sides
                    .iter()
                    .any(|(side, _)| (total - self.edge(*side)) * side > 0)
        };
        let candidates = [self.low, self.high + 1]
            .into_iter()
            .chain(level)
            .chain(level.map(|total| total + 1));
        let totals = Totals::passing(candidates.collect(), is_here);
        let condition = match self.count.extra {
            Extra::UpTo(_) | Extra::SuffixFloor(_) => totals.condition("total", "0"),
            _ => self.count.weights.condition(&self.count.word, &totals),
        };
        match place {
            Place::Beyond(side) if !self.accepts_beyond(if side == 0 { 1 } else { side }) => {
                Role::Counting(condition)
            }
            _ => Role::Holds(condition),
        }
    }
}
