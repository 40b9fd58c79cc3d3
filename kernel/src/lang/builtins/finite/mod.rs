//! Builtins for finite automata.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];

impl crate::lang::Object for deltahat_core::finite::Dfa {
    fn kind(&self) -> &'static str {
        "dfa"
    }

    fn show(&self, _: Option<&str>, _: &deltahat_core::Budget) -> deltahat_core::Result<crate::view::Doc> {
        Ok(crate::view::Doc::new())
    }
}

impl crate::lang::Object for deltahat_core::finite::Nfa {
    fn kind(&self) -> &'static str {
        "nfa"
    }

    fn show(&self, _: Option<&str>, _: &deltahat_core::Budget) -> deltahat_core::Result<crate::view::Doc> {
        Ok(crate::view::Doc::new())
    }
}
