//! The operators on languages for which no construction applies.

use deltahat_core::finite::Operation;
use deltahat_core::language::Combination;
use deltahat_core::{Class, Result};
use deltahat_doc::text;
use deltahat_lang::types::{ACount, ALanguage};
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, options, typed};

use super::combined::{Sign, combine, trace};
use crate::parameters::ALanguagesAlphabet;

pub const TOPIC: Topic = Topic {
    title: "Operations on any languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B` where no construction applies. The result supports membership, \
                      `words` and bounded comparison.",
            example: "{ a^n b^n | n >= 1 } | { b^n a^n | n >= 1 }",
            run: &typed(["A", "B"], union),
        },
        Builtin {
            name: "intersection",
            summary: "`A & B` where no construction applies, as for two context-free languages.",
            example: "{ a^n b^n c^m | n, m >= 0 } & { a^m b^n c^n | n, m >= 0 }",
            run: &typed(["A", "B"], intersection),
        },
        Builtin {
            name: "difference",
            summary: "`A - B` where no construction applies.",
            example: "/a*b*/ - { a^n b^n | n >= 0 }",
            run: &typed(["A", "B"], difference),
        },
        Builtin {
            name: "symmetric_difference",
            summary: "`A △ B` where no construction applies.",
            example: "{ a^i b^j | i <= j } △ { a^i b^j | i >= j }",
            run: &typed(["A", "B"], symmetric_difference),
        },
        Builtin {
            name: "complement",
            summary: "`~A` where no construction applies, as for a context-free grammar.",
            example: "complement({ a^p | prime(p) }, over={a, b})",
            run: &typed(["A"], complement),
        },
        Builtin {
            name: "concat",
            summary: "`A . B` where no construction applies.",
            example: "{ a^n b^n | n >= 1 } . \"c\"",
            run: &typed(["A", "B"], concat),
        },
        Builtin {
            name: "star",
            summary: "`A*` where no construction applies.",
            example: "{ a^n b^n | n >= 1 }*",
            run: &typed(["A"], star),
        },
        Builtin {
            name: "plus",
            summary: "`A^+` where no construction applies.",
            example: "{ a^n b^n | n >= 1 }^+",
            run: &typed(["A"], plus),
        },
        Builtin {
            name: "power",
            summary: "`A^n` where no construction applies.",
            example: "{ a^p | prime(p) }^2",
            run: &typed(["A", "n"], power),
        },
        Builtin {
            name: "reverse",
            summary: "`A^R` where no construction applies.",
            example: "{ a^n b^n c^n | n >= 1 }^R",
            run: &typed(["A"], reverse),
        },
        Builtin {
            name: "trace",
            summary: "Whether a word is in a combination of languages, with the answers of the \
                      operands.",
            example: "trace({ a^n b^n | n >= 1 }*, \"aabbab\")",
            run: &typed(["L", "w"], trace),
        },
    ],
};

fn union(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let sign = Sign::Between {
        typed: "|",
        printed: "∪",
    };
    let rule = "it is in at least one of them";
    boolean(call, &left, &right, Operation::Union, sign, rule)
}

fn intersection(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let sign = Sign::Between {
        typed: "&",
        printed: "∩",
    };
    let rule = "it is in both";
    boolean(call, &left, &right, Operation::Intersection, sign, rule)
}

fn difference(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let sign = Sign::Between {
        typed: "-",
        printed: "−",
    };
    let rule = "it is in the first and not in the second";
    boolean(call, &left, &right, Operation::Difference, sign, rule)
}

fn symmetric_difference(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let sign = Sign::Between {
        typed: "△",
        printed: "△",
    };
    let rule = "it is in exactly one of them";
    boolean(
        call,
        &left,
        &right,
        Operation::SymmetricDifference,
        sign,
        rule,
    )
}

fn boolean(
    call: &Call,
    left: &Operand,
    right: &Operand,
    operation: Operation,
    sign: Sign,
    rule: &str,
) -> Result<Value> {
    if is_context_free(left) && is_context_free(right) {
        match operation {
            Operation::Union => {}
            Operation::Intersection => note_not_closed(call, "intersection"),
            _ => note_not_closed(call, "difference"),
        }
    }
    let language = Combination::boolean(operation, left.language(call)?, right.language(call)?);
    combine(call, &[left, right], language, sign, rule)
}

fn is_context_free(operand: &Operand) -> bool {
    operand
        .value
        .class()
        .is_some_and(|class| class <= Class::ContextFree)
}

fn note_not_closed(call: &Call, operation: &str) {
    call.note(format!(
        "The context-free languages are not closed under {operation}, so this need not be \
         context-free and no grammar is built. Membership, words(…) and bounded comparison still \
         work."
    ));
}

options! {
    struct Complementing {
        /// the alphabet; by default A's own
        over: ALanguagesAlphabet,
    }
}

fn complement(call: &Call, operand: Arg<ALanguage>, options: Complementing) -> Result<Value> {
    let inner = operand.language(call)?;
    let alphabet = options.over.or(inner.alphabet().clone());
    if is_context_free(&operand) {
        note_not_closed(call, "complement");
    }
    call.note(text![
        "The complement is taken over ",
        crate::finite::view::alphabet(&alphabet),
        "."
    ]);
    let language = Combination::complement(inner, alphabet);
    let rule = "it is over the alphabet and not in the operand";
    combine(call, &[&operand], language, Sign::Complement, rule)
}

fn concat(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let language = Combination::concat(left.language(call)?, right.language(call)?);
    let sign = Sign::Between {
        typed: ".",
        printed: "·",
    };
    let rule = "it is a word of the first followed by a word of the second";
    combine(call, &[&left, &right], language, sign, rule)
}

fn star(call: &Call, operand: Arg<ALanguage>) -> Result<Value> {
    let language = Combination::star(operand.language(call)?);
    let sign = Sign::Raised("*".into());
    let rule = "it can be cut into any number of pieces, perhaps none, that are all in the operand";
    combine(call, &[&operand], language, sign, rule)
}

fn plus(call: &Call, operand: Arg<ALanguage>) -> Result<Value> {
    let language = Combination::plus(operand.language(call)?);
    let sign = Sign::Raised("+".into());
    let rule = "it can be cut into one or more pieces that are all in the operand";
    combine(call, &[&operand], language, sign, rule)
}

fn power(call: &Call, operand: Arg<ALanguage>, times: Arg<ACount>) -> Result<Value> {
    let language = Combination::power(operand.language(call)?, *times);
    let sign = Sign::Raised(times.to_string());
    let rule = "it can be cut into that many pieces that are all in the operand";
    combine(call, &[&operand], language, sign, rule)
}

fn reverse(call: &Call, operand: Arg<ALanguage>) -> Result<Value> {
    let language = Combination::reverse(operand.language(call)?);
    let sign = Sign::Raised("R".into());
    let rule = "its reverse is in the operand";
    combine(call, &[&operand], language, sign, rule)
}
