//! The states and edges that every kind of machine has in a file, and where the states go.

use std::collections::VecDeque;

use deltahat_core::{Limit, Result, StateId, StateNames};

use super::File;

/// Where the start state goes, unless its author said.
pub const FIRST_PLACE: (f64, f64) = (80.0, 120.0);

/// An element inside a state or an edge: its name, its tape if there are several, and its text.
pub type Field = (&'static str, Option<usize>, String);

pub struct Sheet<'a> {
    pub kind: &'static str,
    pub tapes: usize,
    pub states: &'a StateNames,
    pub start: StateId,
    pub edges: Vec<(StateId, StateId, Vec<Field>)>,
}

impl<'a> Sheet<'a> {
    pub fn new(kind: &'static str, states: &'a StateNames, start: StateId) -> Self {
        Self {
            kind,
            tapes: 1,
            states,
            start,
            edges: Vec::new(),
        }
    }

    /// A column for each distance from the start, in pixels.
    fn layout(&self) -> Vec<(f64, f64)> {
        let mut successors = vec![Vec::new(); self.states.len()];
        self.edges
            .iter()
            .for_each(|(from, to, _)| successors[from.index()].push(*to));
        let mut places = vec![None; self.states.len()];
        let mut heights = Vec::new();
        for first in [self.start].into_iter().chain(self.states.ids()) {
            let mut queue = VecDeque::from([(first, 0)]);
            while let Some((state, column)) = queue.pop_front() {
                if places[state.index()].is_none() {
                    heights.resize(heights.len().max(column + 1), 0);
                    // Every other column is lower, so that an edge over two columns misses the
                    // state between.
                    let down = 150 * heights[column] + 60 * (column % 2);
                    places[state.index()] = Some((
                        FIRST_PLACE.0 + (170 * column) as f64,
                        FIRST_PLACE.1 + down as f64,
                    ));
                    heights[column] += 1;
                    queue.extend(
                        successors[state.index()]
                            .iter()
                            .map(|&next| (next, column + 1)),
                    );
                }
            }
        }
        places.into_iter().flatten().collect()
    }
}

impl File<'_> {
    /// `marks` gives what a state has besides its place and the mark of the start.
    pub(super) fn sheet(
        &mut self,
        sheet: &Sheet,
        marks: impl Fn(StateId) -> Option<(&'static str, String)>,
    ) -> Result<()> {
        let xml = &mut self.xml;
        let layout = sheet.layout();
        xml.leaf("type", sheet.kind);
        if sheet.tapes > 1 {
            xml.leaf("tapes", &sheet.tapes.to_string());
        }
        xml.open("automaton", &[]);
        for state in sheet.states.ids() {
            self.budget.check(Limit::FileSize, xml.len())?;
            xml.open(
                "state",
                &[
                    ("id", &state.index().to_string()),
                    ("name", sheet.states.get(state)),
                ],
            );
            let (x, y) = sheet
                .states
                .position(state)
                .unwrap_or(layout[state.index()]);
            xml.leaf("x", &format!("{x:.1}"));
            xml.leaf("y", &format!("{y:.1}"));
            for (name, text) in (state == sheet.start)
                .then(|| ("initial", String::new()))
                .into_iter()
                .chain(marks(state))
            {
                xml.leaf(name, &text);
            }
            xml.close();
        }
        for (from, to, fields) in &sheet.edges {
            self.budget.check(Limit::FileSize, xml.len())?;
            xml.open("transition", &[]);
            xml.leaf("from", &from.index().to_string());
            xml.leaf("to", &to.index().to_string());
            for (name, tape, text) in fields {
                match tape {
                    Some(tape) => xml.leaf_with(name, &[("tape", &tape.to_string())], text),
                    None => xml.leaf(name, text),
                }
            }
            xml.close();
        }
        Ok(())
    }
}
