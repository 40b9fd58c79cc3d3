//! Builders that start from an existing machine.

use super::{Action, NamedAction, Tm, TmBuilder, Transition};
use crate::{Alphabet, Budget, Result, StateId};

impl Tm {
    /// The same machine with `input` as its declared input alphabet.
    pub fn with_alphabet(&self, input: Alphabet, budget: &Budget) -> Result<Self> {
        let mut builder = self.builder_with_same_states(|state| self.answer_in(state));
        builder.alphabet(input).start(self.start);
        for symbol in self.symbols.symbols() {
            builder.tape_symbol(symbol.clone());
        }
        for transition in &self.transitions {
            builder.add(
                transition.from,
                transition.to,
                self.named_actions(transition),
                budget,
            )?;
        }
        Ok(Self {
            names: self.names.clone(),
            ..builder.build(budget)?
        })
    }

    /// A builder with these tapes, and these states under the same ids. Each accepts or rejects as
    /// `answer` says.
    pub(super) fn builder_with_same_states(
        &self,
        answer: impl Fn(StateId) -> Option<bool>,
    ) -> TmBuilder {
        let mut builder = self.builder_with_same_tapes();
        for state in self.names.ids() {
            builder.fresh_state(self.names.get(state));
            match answer(state) {
                Some(true) => {
                    builder.accept(state);
                }
                Some(false) => {
                    builder.reject(state);
                }
                None => {}
            }
        }
        builder
    }

    /// A builder for a machine with the same tapes and symbols, and no states yet.
    pub(super) fn builder_with_same_tapes(&self) -> TmBuilder {
        let mut builder = TmBuilder::new(self.symbol(self.blank).clone());
        builder.tapes = self.tapes;
        builder.heads = self.heads;
        builder
            .tracks(self.tracks)
            .tape_kind(self.kind)
            .alphabet(self.input.clone());
        for tracks in self.stacked.values() {
            builder.stacked(tracks);
        }
        builder
    }

    pub(super) fn named_actions(&self, transition: &Transition) -> Vec<NamedAction> {
        let named = |action: &Action| {
            (
                self.symbol(action.read).clone(),
                self.symbol(action.write).clone(),
                action.shift,
            )
        };
        transition.actions.iter().map(named).collect()
    }
}
