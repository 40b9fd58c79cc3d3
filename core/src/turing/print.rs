//! Writes a Turing machine as the body of its block.

use std::borrow::Cow;
use std::fmt;

use super::parse::SYNTAX;
use super::{Action, TapeKind, Tm, Transition};
use crate::SymbolId;
use crate::notation::{symbol_list, symbol_text};

impl Tm {
    fn cell_text(&self, id: SymbolId) -> Cow<'_, str> {
        match self.stacked.get(self.symbol(id)) {
            Some(tracks) => format!(
                "[{}]",
                tracks.iter().map(symbol_text).collect::<Vec<_>>().join(",")
            )
            .into(),
            None => symbol_text(self.symbol(id)),
        }
    }

    fn write_form(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rejecting = self.names.ids().filter(|&state| self.is_rejecting(state));
        for state in rejecting {
            let name = self.names.get(state);
            // Bare braces would be read as a list of states.
            let text = if name.starts_with('{') {
                crate::notation::quote(name).into()
            } else {
                SYNTAX.state_text(name)
            };
            writeln!(f, "reject {text}")?;
        }
        writeln!(f, "blank {}", self.cell_text(self.blank))?;
        if self.input_declared {
            let listed = if self.input.is_empty() {
                "∅".into()
            } else {
                symbol_list(self.input.symbols())
            };
            writeln!(f, "alphabet {listed}")?;
        }
        let heads = if self.tapes == 1 { self.heads } else { 1 };
        for (keyword, count) in [
            ("tapes", self.tapes),
            ("heads", heads),
            ("tracks", self.tracks),
        ] {
            if count > 1 {
                writeln!(f, "{keyword} {count}")?;
            }
        }
        match self.kind {
            TapeKind::OneWay => writeln!(f, "tape one-way")?,
            TapeKind::OneWayStrict => writeln!(f, "tape one-way strict")?,
            TapeKind::TwoWay | TapeKind::Bounded => {}
        }
        let mut implied: Vec<bool> = (self.symbols.ids())
            .map(|id| {
                id == self.blank || self.is_end_marker(id) || self.input.contains(self.symbol(id))
            })
            .collect();
        for action in self
            .transitions
            .iter()
            .flat_map(|transition| &transition.actions)
        {
            implied[action.read.index()] = true;
            implied[action.write.index()] = true;
        }
        let idle: Vec<_> = self
            .symbols
            .ids()
            .filter(|id| !implied[id.index()])
            .map(|id| self.cell_text(id))
            .collect();
        if idle.is_empty() {
            Ok(())
        } else {
            writeln!(f, "symbols {}", idle.join(", "))
        }
    }

    fn result_text(&self, transition: &Transition) -> String {
        let effect = |action: &Action| {
            let plain = format!(
                "{}, {}",
                self.cell_text(action.write),
                action.shift.letter()
            );
            if self.heads == 1 {
                plain
            } else {
                format!("({plain})")
            }
        };
        let effects: Vec<String> = transition.actions.iter().map(effect).collect();
        format!(
            "({}, {})",
            SYNTAX.state_text(self.names.get(transition.to)),
            effects.join(", ")
        )
    }
}

impl fmt::Display for Tm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let accepting = self.names.ids().filter(|&state| self.is_accepting(state));
        SYNTAX.write_states(
            f,
            &self.names,
            self.start,
            accepting,
            self.transitions.iter().map(|t| t.from),
        )?;
        self.write_form(f)?;
        for group in self
            .transitions
            .chunk_by(|one, other| one.from == other.from && one.reads().eq(other.reads()))
        {
            let reads: Vec<_> = group[0].reads().map(|id| self.cell_text(id)).collect();
            let results = group
                .iter()
                .map(|transition| self.result_text(transition))
                .collect::<Vec<_>>()
                .join(", ");
            let results = if group.len() == 1 {
                results
            } else {
                format!("{{{results}}}")
            };
            writeln!(
                f,
                "δ({}, {}) = {results}",
                SYNTAX.state_text(self.names.get(group[0].from)),
                reads.join(", ")
            )?;
        }
        Ok(())
    }
}
