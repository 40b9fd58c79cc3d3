//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_core::turing::Tm;
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::{jflap, json, spreadsheet};

pub static POST: Kind = Kind {
    notation: Some(Notation {
        summary: "A machine with a queue, written like a `pda`: a move takes from the front and \
                  adds at the back.",
        example: super::post::EXAMPLE,
        body: Body::Lines,
        directives: directives::post_machine,
        names_values_after: None,
        read: super::post::read_post,
    }),
    ..Kind::new("post", "a Post machine")
};

pub static PCP: Kind = Kind {
    notation: Some(Notation {
        summary: "Tiles, each as `top / bottom`; or two lists of words, `A = …` and `B = …`.",
        example: super::pcp::EXAMPLE,
        body: Body::Lines,
        directives: Vec::new,
        names_values_after: None,
        read: super::pcp::read_pcp,
    }),
    ..Kind::new("pcp", "a correspondence problem")
};

pub static MPCP: Kind = Kind {
    notation: Some(Notation {
        summary: "The modified problem, in which a match must start with the first tile.",
        example: "mpcp P { a / ab; ba / a }",
        body: Body::Lines,
        directives: Vec::new,
        names_values_after: None,
        read: super::pcp::read_mpcp,
    }),
    ..Kind::new("mpcp", "a modified correspondence problem")
};

pub static TM: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A Turing machine, by table, equations or arrows. Directives: `blank`, \
                      `reject`, `tape one-way`, `tapes n`, `heads n`, `tracks n`. The arrow `p -> \
                      q : call M` runs another machine.",
        example: "tm Flip {\n  start q0; accept q1\n  δ(q0, 0) = (q0, 1, R)\n  δ(q0, 1) = \
                      (q0, 0, R)\n  q0 -> q1 : _ / _, S\n\
                      }",
        body: Body::Lines,
        directives: directives::turing_machine,
        names_values_after: Some("call"),
        read: super::machines::read_tm,
    }),
    files: &[jflap::form::<Tm>(), spreadsheet::form::<Tm>()],
    parts: Some(json::parts::<Tm>()),
    ..Kind::new("tm", "a Turing machine")
};

pub static LBA: Kind = Kind {
    is_machine: true,
    special_case_of: Some(&TM),
    notation: Some(Notation {
        summary: "A linear bounded automaton: a Turing machine that stays between `<` and `>`.",
        example: "lba Even { start e; accept f; e -> o : a / a, R; o -> e : a / a, R; e -> f \
                      : > / >, S }",
        body: Body::Lines,
        directives: directives::turing_machine,
        names_values_after: Some("call"),
        read: super::machines::read_lba,
    }),
    files: &[jflap::form::<Tm>(), spreadsheet::form::<Tm>()],
    parts: Some(json::parts::<Tm>()),
    ..Kind::new("lba", "an LBA")
};
