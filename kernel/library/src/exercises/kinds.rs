//! The kinds of value that this area adds.

use deltahat_lang::kind::{Body, Kind, Notation};

pub static EXERCISE: Kind = Kind {
    notation: Some(Notation {
        summary: "An exercise, one line for each of `title`, `marks`, `ask`, `given`, what is \
                  wanted (`language`, `function` or `value`), `require`, `upto`, `hidden`, \
                  `partial` for partial credit, a written `solution` and the `space` for an \
                  answer. `part a` starts a part.",
        example: "exercise Even {\n  title An even number of zeros\n  marks 3\n  language \
                  /(1*01*0)*1*/\n  require a DFA, at most 2 states\n\
                  }",
        body: Body::Expressions,
        directives: || super::directives::KEYWORDS.to_vec(),
        names_values_after: None,
        read: super::exercise::read,
    }),
    ..Kind::new("exercise", "an exercise")
};
