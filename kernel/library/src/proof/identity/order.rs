//! A normal form sorts its alternatives. A reader wants them to stay where they were.

use deltahat_core::regex::{Term, TermKind};
use deltahat_proof::identity::normal;

/// The unions that the reader has seen, each as its alternatives in normal form.
pub struct Order {
    seen: Vec<Vec<Term>>,
}

impl Order {
    pub fn as_in(typed: [&Term; 2]) -> Self {
        let mut seen = Vec::new();
        for side in typed {
            let mut pending = vec![side];
            while let Some(part) = pending.pop() {
                if let TermKind::Union(alternatives) = part.kind() {
                    seen.push(alternatives.iter().map(normal).collect());
                }
                pending.extend(part.operands());
            }
        }
        Self { seen }
    }

    /// `term`, with each union in the order of the one most like it that has been seen.
    pub fn arranged(&mut self, term: &Term) -> Term {
        let mut operands = term.operands().to_vec();
        if matches!(term.kind(), TermKind::Union(_)) {
            self.sort(&mut operands);
        }
        term.with_operands(
            operands
                .iter()
                .map(|operand| self.arranged(operand))
                .collect(),
        )
    }

    fn sort(&mut self, parts: &mut [Term]) {
        let likeness = |earlier: &&Vec<Term>| {
            let shared = earlier.iter().filter(|part| parts.contains(part)).count();
            (shared, shared == earlier.len())
        };
        // Of equals, the last is taken, so the earliest is put last.
        if let Some(model) = self.seen.iter().rev().max_by_key(likeness) {
            // What is new takes the place of the first thing that has gone.
            let gap = model.iter().position(|part| !parts.contains(part));
            let place = |part: &Term| model.iter().position(|old| old == part).or(gap);
            parts.sort_by_key(|part| place(part).unwrap_or(model.len()));
        }
        self.seen.push(parts.to_vec());
    }
}
