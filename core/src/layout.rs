//! How an author wants a machine drawn. It never affects what the machine does, or its equality.

use crate::StateId;

/// The usual distance between neighbouring states, in pixels.
pub const UNIT: f64 = 100.0;
/// How small and how large a diagram may be made.
pub const SCALES: std::ops::RangeInclusive<f64> = 0.1..=10.0;

/// Of `places`, `rows` and `ring`, one at most is given. It need not name every state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// By state, in pixels with y downwards. It may stop short of the last states.
    pub places: Vec<Option<(f64, f64)>>,
    /// States to keep in line, in order.
    pub rows: Vec<Vec<StateId>>,
    /// States to set round a circle, clockwise. An empty list stands for all of them.
    pub ring: Option<Vec<StateId>>,
    /// Whether the diagram runs from top to bottom.
    pub downward: Option<bool>,
    /// The size of the picture, where 1 is usual.
    pub scale: Option<f64>,
}

impl Layout {
    /// Where `state` is to be drawn, if that is given.
    pub fn place(&self, state: StateId) -> Option<(f64, f64)> {
        self.places.get(state.index()).copied().flatten()
    }

    /// The same layout for a machine in which each state is `successor(state)`, or is gone. If
    /// several become one, the first of them decides.
    pub fn carried_over(&self, successor: impl Fn(StateId) -> Option<StateId>) -> Self {
        let mut places = Vec::new();
        for (old, &place) in self.places.iter().enumerate() {
            if let Some(new) = successor(StateId::new(old)) {
                places.resize(places.len().max(new.index() + 1), None);
                places[new.index()] = places[new.index()].or(place);
            }
        }
        let mut listed = std::collections::HashSet::new();
        let mut carry = |states: &Vec<StateId>| -> Vec<StateId> {
            let successors = states.iter().filter_map(|&state| successor(state));
            successors.filter(|&state| listed.insert(state)).collect()
        };
        let mut rows: Vec<Vec<StateId>> = self.rows.iter().map(&mut carry).collect();
        rows.retain(|row| !row.is_empty());
        Self {
            places,
            rows,
            ring: self.ring.as_ref().map(carry),
            ..*self
        }
    }
}
