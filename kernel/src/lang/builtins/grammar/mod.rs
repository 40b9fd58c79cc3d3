//! Builtins for grammars.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];

impl crate::lang::Object for deltahat_core::grammar::Grammar {
    fn kind(&self) -> &'static str {
        "grammar"
    }

    fn show(&self, _: Option<&str>, _: &deltahat_core::Budget) -> deltahat_core::Result<crate::view::Doc> {
        Ok(crate::view::Doc::new())
    }
}
