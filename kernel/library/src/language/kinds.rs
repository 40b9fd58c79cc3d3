//! The kinds of value that this area adds.

use deltahat_core::Class;
use deltahat_lang::kind::{Body, Kind, Notation};

pub static PUMPING: Kind = Kind::new("pumping", "a pumping argument");

pub static LANGUAGE: Kind = Kind {
    notation: Some(Notation {
        summary: "`{ pattern | condition }`, with or without the keyword. Exponents range over 0, \
                  1, 2, …, and a name bound by `in` is a word. Conditions have arithmetic, \
                  comparisons, `and or not`, `len count contains starts ends value reverse prime \
                  square`, `w[1]` and `w in X`; words, as in `w ends with ab`, `w has at least two \
                  a's`, `w is a palindrome` and `n is divisible by 3`; and `for all prefixes x of \
                  w: …` or `for all i in 1..|w|: …`. A finite-state one is regular, exactly.",
        example: "{ a^i b^j c^k | i == j or j == k }\n{ w in {0,1}* | count(w, \"0\") % 2 == 0 }",
        body: Body::SetBuilder,
        directives: Vec::new,
        names_values_after: Some("in"),
        read: super::described::read,
    }),
    ..Kind::new("language", "a language")
};

pub static FUNCTION: Kind = Kind {
    default_name: "F",
    notation: Some(Notation {
        summary: "`{ input -> output | condition }`, with or without the keyword. Both sides are \
                  patterns, as in a language. `bin(n)` is n in binary, and `replace(w, a -> b)` \
                  is w with each a changed to b.",
        example: "{ w -> w^R | w in {a,b}* }\n{ 0^m # 0^n -> 0^(m+n) | m, n >= 0 }",
        body: Body::Function,
        directives: Vec::new,
        names_values_after: Some("in"),
        read: super::function::read,
    }),
    ..Kind::new("function", "a function")
};

/// The [noun](deltahat_lang::Object::noun) of a language of `class`.
pub fn noun_for(class: Class) -> &'static str {
    match class {
        Class::Regular => LANGUAGE.noun,
        _ => "a language not known to be regular",
    }
}
