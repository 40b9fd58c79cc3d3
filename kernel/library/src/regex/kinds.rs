//! The kinds of value that this area adds.

use deltahat_core::regex::Regex;
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::jflap;

pub static REGEX: Kind = Kind {
    notation: Some(Notation {
        summary: "A regular expression, usually written between slashes: `+` is union, `*` star, \
                  `^+` one or more, `^3` a power and `?` optional.",
        example: "R = /(a+b)*abb/\nwords(R, 4)",
        body: Body::Regex,
        directives: || vec!["alphabet"],
        names_values_after: None,
        read: super::notation::read_regex,
    }),
    files: &[jflap::form::<Regex>()],
    ..Kind::new("regex", "a regular expression")
};

pub static TOKENS: Kind = Kind::new("tokens", "a list of tokens");
