//! The kinds of value that this area adds.

use deltahat_lang::kind::Kind;

pub static PICTURE: Kind = Kind::new("picture", "a picture");
