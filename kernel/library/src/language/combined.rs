//! The operators on languages for which no construction applies.

use std::sync::Arc;

use deltahat_core::finite::Operation;
use deltahat_core::language::Combination;
use deltahat_core::{Budget, Class, Language, Limit, Result, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, name, sup, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Judgement, Kind, Object, Outcome, Topic, Value};

use super::described::Described;
use super::{is_quick, kinds, nesting, operand_source, questions};
use crate::language::view::description;
use crate::legacy::{LANGUAGE, NAMES, NUMBER, Opt, Positional, Untyped, WORD};
use crate::machine::view::MOST_ROWS;

const TWO: &[(&str, Type)] = &[("A", LANGUAGE), ("B", LANGUAGE)];
const ONE: &[(&str, Type)] = &[("A", LANGUAGE)];
/// A longer formula is not spelled out inside another.
const LONGEST_LABEL: usize = 200;

pub const TOPIC: Topic = Topic {
    title: "Operations on any languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B` where no construction applies. The result supports membership, \
                      `words` and bounded comparison.",
            example: "{ a^n b^n | n >= 1 } | { b^n a^n | n >= 1 }",
            run: &Untyped {
                params: TWO,
                options: &[],
                run: |call| {
                    boolean(
                        call,
                        Operation::Union,
                        ["|", "∪"],
                        "it is in at least one of them",
                    )
                },
            },
        },
        Builtin {
            name: "intersection",
            summary: "`A & B` where no construction applies, as for two context-free languages.",
            example: "{ a^n b^n c^m | n, m >= 0 } & { a^m b^n c^n | n, m >= 0 }",
            run: &Untyped {
                params: TWO,
                options: &[],
                run: |call| boolean(call, Operation::Intersection, ["&", "∩"], "it is in both"),
            },
        },
        Builtin {
            name: "difference",
            summary: "`A - B` where no construction applies.",
            example: "/a*b*/ - { a^n b^n | n >= 0 }",
            run: &Untyped {
                params: TWO,
                options: &[],
                run: |call| {
                    boolean(
                        call,
                        Operation::Difference,
                        ["-", "−"],
                        "it is in the first and not in the second",
                    )
                },
            },
        },
        Builtin {
            name: "symmetric_difference",
            summary: "`A △ B` where no construction applies.",
            example: "{ a^i b^j | i <= j } △ { a^i b^j | i >= j }",
            run: &Untyped {
                params: TWO,
                options: &[],
                run: |call| {
                    boolean(
                        call,
                        Operation::SymmetricDifference,
                        ["△", "△"],
                        "it is in exactly one of them",
                    )
                },
            },
        },
        Builtin {
            name: "complement",
            summary: "`~A` where no construction applies, as for a context-free grammar.",
            example: "complement({ a^p | prime(p) }, over={a, b})",
            run: &Untyped {
                params: ONE,
                options: &[Opt::of("over", NAMES, "the alphabet; by default A's own")],
                run: complement,
            },
        },
        Builtin {
            name: "concat",
            summary: "`A . B` where no construction applies.",
            example: "{ a^n b^n | n >= 1 } . \"c\"",
            run: &Untyped {
                params: TWO,
                options: &[],
                run: |call| {
                    let language = Combination::concat(call.language(0)?, call.language(1)?);
                    combine(
                        call,
                        language,
                        Sign::Between([".", "·"]),
                        "it is a word of the first followed by a word of the second",
                    )
                },
            },
        },
        Builtin {
            name: "star",
            summary: "`A*` where no construction applies.",
            example: "{ a^n b^n | n >= 1 }*",
            run: &Untyped {
                params: ONE,
                options: &[],
                run: |call| {
                    let rule = "it can be cut into any number of pieces, perhaps none, that are all \
                            in the operand";
                    combine(
                        call,
                        Combination::star(call.language(0)?),
                        Sign::Raised("*".into()),
                        rule,
                    )
                },
            },
        },
        Builtin {
            name: "plus",
            summary: "`A^+` where no construction applies.",
            example: "{ a^n b^n | n >= 1 }^+",
            run: &Untyped {
                params: ONE,
                options: &[],
                run: |call| {
                    let rule = "it can be cut into one or more pieces that are all in the operand";
                    combine(
                        call,
                        Combination::plus(call.language(0)?),
                        Sign::Raised("+".into()),
                        rule,
                    )
                },
            },
        },
        Builtin {
            name: "power",
            summary: "`A^n` where no construction applies.",
            example: "{ a^p | prime(p) }^2",
            run: &Untyped {
                params: &[("A", LANGUAGE), ("n", NUMBER)],
                options: &[],
                run: |call| {
                    let times = call.count(1)?;
                    let rule = "it can be cut into that many pieces that are all in the operand";
                    combine(
                        call,
                        Combination::power(call.language(0)?, times),
                        Sign::Raised(times.to_string()),
                        rule,
                    )
                },
            },
        },
        Builtin {
            name: "reverse",
            summary: "`A^R` where no construction applies.",
            example: "{ a^n b^n c^n | n >= 1 }^R",
            run: &Untyped {
                params: ONE,
                options: &[],
                run: |call| {
                    combine(
                        call,
                        Combination::reverse(call.language(0)?),
                        Sign::Raised("R".into()),
                        "its reverse is in the operand",
                    )
                },
            },
        },
        Builtin {
            name: "trace",
            summary: "Whether a word is in a combination of languages, with the answers of the \
                      operands.",
            example: "trace({ a^n b^n | n >= 1 }*, \"aabbab\")",
            run: &Untyped {
                params: &[
                    (
                        "L",
                        Type::new("a combination of languages", Value::is::<Combined>),
                    ),
                    ("w", WORD),
                ],
                options: &[],
                run: trace,
            },
        },
    ],
};

enum Sign {
    /// As typed, and as printed.
    Between([&'static str; 2]),
    Raised(String),
    Complement,
}

pub struct Combined {
    language: Arc<Combination>,
    sign: Sign,
    /// Each with what to call it.
    operands: Vec<(Value, Text)>,
    pub(super) nesting: usize,
    pub(super) is_quick: bool,
}

impl Combined {
    fn formula(&self) -> Text {
        let first = &self.operands[0].1;
        match &self.sign {
            Sign::Between([_, sign]) => {
                text![first, math(format!(" {sign} ")), &self.operands[1].1]
            }
            Sign::Raised(sign) => text![first, sup(sign)],
            Sign::Complement => text![self.language.alphabet(), sup("*"), math(" − "), first],
        }
    }
}

impl Object for Combined {
    fn kind(&self) -> &'static Kind {
        &kinds::LANGUAGE
    }

    fn noun(&self) -> &'static str {
        kinds::noun_for(self.language.class())
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        description::show(
            self.formula(),
            name,
            self.language.as_ref(),
            self.is_quick,
            budget,
        )
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        let sources = self
            .operands
            .iter()
            .map(|(operand, _)| operand_source(operand, budget));
        let Some(sources) = sources.collect::<Result<Option<Vec<String>>>>()? else {
            return Ok(None);
        };
        let source = match &self.sign {
            Sign::Between([sign, _]) => sources.join(&format!(" {sign} ")),
            Sign::Raised(sign) => {
                format!("{}{}{sign}", sources[0], if sign == "*" { "" } else { "^" })
            }
            Sign::Complement => {
                let symbols = self
                    .language
                    .alphabet()
                    .symbols()
                    .iter()
                    .map(|symbol| Word::from(vec![symbol.clone()]).into());
                let alphabet = Value::Set(symbols.collect())
                    .source(name, budget)?
                    .unwrap_or_default();
                format!("complement({}, over={alphabet})", sources[0])
            }
        };
        budget.check(Limit::Output, source.len())?;
        Ok(Some(source))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self.language.clone())
    }
}

/// What to call an operand: by its name, or else by its formula.
pub(super) fn label(call: &Call, index: usize) -> Text {
    let value = call.value(index);
    let typed = call.label(index);
    let formula = match (value.get::<Described>(), value.get::<Combined>()) {
        _ if call.argument(index).variable().is_some() => return typed,
        (Some(described), _) => description::formula(described.description()),
        (_, Some(combined)) => text![math("("), combined.formula(), math(")")],
        _ if typed.plain().contains(' ') && !typed.plain().starts_with(['(', '{', '/']) => {
            text![math("("), typed, math(")")]
        }
        _ => return typed,
    };
    if formula.plain().len() > LONGEST_LABEL {
        name(["A", "B"][index])
    } else {
        formula
    }
}

/// `rule` completes "a word belongs when".
fn combine(call: &Call, language: Combination, sign: Sign, rule: &str) -> Result<Value> {
    let count = if matches!(sign, Sign::Between(_)) {
        2
    } else {
        1
    };
    let values: Vec<Value> = (0..count).map(|index| call.value(index).clone()).collect();
    let nesting = nesting(values.iter(), call.budget())?;
    let is_quick = is_quick(values.iter());
    let operands = values
        .into_iter()
        .enumerate()
        .map(|(index, value)| (value, label(call, index)))
        .collect();
    let combined = Combined {
        language: Arc::new(language),
        sign,
        operands,
        nesting,
        is_quick,
    };
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The language ", combined.formula()])
            .paragraph(format!(
                "No machine or grammar is built for it. A word belongs when {rule}, and each \
                 question is answered that way."
            ));
        Ok(doc)
    })?;
    Ok(combined.into())
}

fn is_context_free(call: &Call, index: usize) -> bool {
    call.value(index)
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

fn boolean(
    call: &Call,
    operation: Operation,
    signs: [&'static str; 2],
    rule: &str,
) -> Result<Value> {
    if is_context_free(call, 0) && is_context_free(call, 1) {
        match operation {
            Operation::Union => {}
            Operation::Intersection => note_not_closed(call, "intersection"),
            _ => note_not_closed(call, "difference"),
        }
    }
    combine(
        call,
        Combination::boolean(operation, call.language(0)?, call.language(1)?),
        Sign::Between(signs),
        rule,
    )
}

fn complement(call: &Call) -> Result<Value> {
    let operand = call.language(0)?;
    let alphabet = call
        .option("over")
        .map_or_else(|| Ok(operand.alphabet().clone()), |over| over.alphabet())?;
    if is_context_free(call, 0) {
        note_not_closed(call, "complement");
    }
    call.note(text![
        "The complement is taken over ",
        crate::finite::view::alphabet(&alphabet),
        "."
    ]);
    combine(
        call,
        Combination::complement(operand, alphabet),
        Sign::Complement,
        "it is over the alphabet and not in the operand",
    )
}

fn trace(call: &Call) -> Result<Value> {
    let combined = call.get::<Combined>(0)?;
    let Judgement {
        verdict, reason, ..
    } = questions::membership(call, 0, 1)?;
    let word = call.word(1, combined.language.alphabet())?;
    let mut outcome = Outcome::new(verdict, 0, reason);
    let Some(asked) = combined.language.questions(&word, call.budget())? else {
        if outcome.verdict.proved().is_some() {
            outcome
                .reason
                .push(" It cannot be cut into pieces that all belong.");
        }
        return Ok(outcome.into());
    };
    let mut table = Table {
        left_out: asked.len().saturating_sub(MOST_ROWS),
        ..Table::new(["Word", "Language", "Belongs"])
    };
    for (index, piece) in asked.iter().take(MOST_ROWS) {
        let (operand, label) = &combined.operands[*index];
        let answer = match operand
            .language(combined.language.alphabet())?
            .contains(piece, call.budget())?
            .proved()
        {
            Some(true) => Text::from("yes").toned(Tone::Good),
            Some(false) => Text::from("no").toned(Tone::Bad),
            None => Text::from("unknown").toned(Tone::Warning),
        };
        table.row([piece.into(), label.clone(), answer]);
    }
    if !asked.is_empty() {
        outcome.trace.push(table);
    }
    Ok(outcome.into())
}
