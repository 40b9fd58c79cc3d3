//! The kinds of value that this area adds.

use deltahat_lang::kind::Kind;

pub static SOURCE: Kind = Kind::new("source", "source text");
