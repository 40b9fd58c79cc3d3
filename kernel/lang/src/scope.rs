//! The names that a function, a loop or a claim binds for the text inside it.

use std::sync::Arc;

use crate::Value;

/// Innermost last. Cloning is cheap.
#[derive(Clone, Default)]
pub(crate) struct Scope(Arc<Vec<(String, Value)>>);

impl Scope {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let found = self.0.iter().rfind(|(bound, _)| bound == name);
        found.map(|(_, value)| value)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, name: &str, value: Value) {
        Arc::make_mut(&mut self.0).push((name.to_owned(), value));
    }

    /// Forgets all but the first `len` names.
    pub fn truncate(&mut self, len: usize) {
        Arc::make_mut(&mut self.0).truncate(len);
    }

    /// Gives `name` a new value, if it is bound here, and tells whether it is.
    pub fn assign(&mut self, name: &str, value: &Value) -> bool {
        let Some(place) = self.0.iter().rposition(|(bound, _)| bound == name) else {
            return false;
        };
        Arc::make_mut(&mut self.0)[place].1 = value.clone();
        true
    }
}
