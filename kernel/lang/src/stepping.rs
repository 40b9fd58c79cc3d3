//! What a library may do to the working as a whole, and `steps(…)`, which asks for it in steps.

use deltahat_core::Result;
use deltahat_doc::Doc;

use crate::{Context, Value};

/// How a statement asked for what it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// A value alone.
    Plain,
    Explained,
    Stepped,
}

impl Context<'_> {
    /// Does `work` with its working, and has the statement show that in steps. No builtin can do
    /// this, since its arguments are evaluated before it is called.
    pub(crate) fn in_steps(&self, work: impl FnOnce() -> Result<Value>) -> Result<Value> {
        let is_wanted = self.host.borrow().wants_documents();
        self.effects.borrow_mut().is_stepped = true;
        let was_explaining = self.explaining.replace(is_wanted);
        let value = work();
        self.explaining.set(was_explaining);
        value
    }

    /// Changes the working so far, where a later stage shows a part of it better.
    pub fn revise_working(&self, revise: impl FnOnce(&mut Doc)) {
        if self.explaining() {
            revise(&mut self.effects.borrow_mut().working);
        }
    }
}
