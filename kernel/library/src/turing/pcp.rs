//! Post's correspondence problem, and the reductions to and from it.

use deltahat_core::turing::{self, Pcp, Solution, Tm};
use deltahat_core::{Budget, Limit, Recorder, Result, Verdict};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::Type;
use deltahat_lang::{
    Builtin, Call, Definition, Judgement, Kind, Object, Topic, Value, block_source, kind,
};
use serde_json::Value as Json;

use super::machines::input;
use super::{TM, kinds, plain_machine};
use crate::Core;
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};
use crate::turing::view::{pcp as view, reductions};

const PCP: Type = Type::new("a correspondence problem", Value::is::<Pcp>);
const MATCH: Type = Type::new("a match", Value::is::<Match>);
const ROW: Type = Type::new("a list of tile numbers", |value| {
    matches!(value, Value::List(_)) || value.is::<Match>()
})
.broad(1);
const MODIFIED: Opt = Opt::flag(
    "modified",
    "whether a match must start with tile 1; by default only for an `mpcp`",
);
/// How long a match may be to illustrate the reduction to a grammar.
const LONGEST_EXAMPLE: usize = 6;

macro_rules! example {
    ($cell:literal) => {
        concat!("pcp P { ab / a; b / ab; a / ba }", $cell)
    };
}

pub const EXAMPLE: &str = example!("");

pub const TOPIC: Topic = Topic {
    title: "Post's correspondence problem",
    blocks: &[&kinds::PCP, &kinds::MPCP],
    builtins: &[
        Builtin {
            name: "solve",
            summary: "A shortest match, as tile numbers from 1; or a proof that there is none; or \
                      unknown.",
            example: example!("\nsolve(P)"),
            run: &Untyped {
                params: &[("P", PCP)],
                options: &[
                    MODIFIED,
                    Opt::of(
                        "upto",
                        NUMBER,
                        "the most tiles in a row; by default only the `search` limit",
                    ),
                ],
                run: solve,
            },
        },
        Builtin {
            name: "check",
            summary: "Whether a row of tiles is a match.",
            example: example!("\ncheck(P, [1, 3])"),
            run: &Untyped {
                params: &[("P", PCP), ("row", ROW)],
                options: &[MODIFIED],
                run: check,
            },
        },
        Builtin {
            name: "size",
            summary: "The number of tiles.",
            example: example!("\nsize(P)"),
            run: &Untyped {
                params: &[("P", PCP)],
                options: &[],
                run: |call| Ok(call.get::<Pcp>(0)?.tiles().len().into()),
            },
        },
        Builtin {
            name: "len",
            summary: "The number of tiles in a match.",
            example: example!("\nlen(solve(P))"),
            run: &Untyped {
                params: &[("match", MATCH)],
                options: &[],
                run: |call| on_lists(call, "len"),
            },
        },
        Builtin {
            name: "item",
            summary: "The number of the nth tile of a match.",
            example: example!("\nitem(solve(P), 2)"),
            run: &Untyped {
                params: &[("match", MATCH), ("n", NUMBER)],
                options: &[],
                run: |call| on_lists(call, "item"),
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether a match has these tile numbers.",
            example: example!("\nsolve(P) == [1, 3]"),
            run: &Untyped {
                params: &[("A", ROW), ("B", ROW)],
                options: &[],
                run: |call| on_lists(call, "equivalent"),
            },
        },
        Builtin {
            name: "to_mpcp",
            summary: "A modified problem that has a match just when T accepts w. The match spells \
                      the run.",
            example: "tm T { start p; accept f; p -> f : a / b, R }\nsolve(to_mpcp(T, \"a\"))",
            run: &Untyped {
                params: &[("T", TM), ("w", WORD)],
                options: &[],
                run: to_mpcp,
            },
        },
        Builtin {
            name: "to_pcp",
            summary: "A plain problem that has a match just when P has one that starts with tile \
                      1.",
            example: "mpcp P { a / ab; ba / a }\nsolve(to_pcp(P))",
            run: &Untyped {
                params: &[("P", PCP)],
                options: &[],
                run: to_pcp,
            },
        },
        Builtin {
            name: "to_grammar",
            summary: "A context-free grammar that is ambiguous just when P has a match.",
            example: example!("\nto_grammar(P)"),
            run: &Untyped {
                params: &[("P", PCP)],
                options: &[],
                run: to_grammar,
            },
        },
    ],
};

pub(super) fn read_pcp(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Pcp::parse(block.body, block.budget())?),
    ))
}

pub(super) fn read_mpcp(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block
            .accept(Pcp::parse(block.body, block.budget())?)
            .with_modified(true),
    ))
}

impl Object<Core> for Pcp {
    fn kind(&self) -> &'static Kind {
        if self.is_modified() {
            &kinds::MPCP
        } else {
            &kinds::PCP
        }
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::definition(self))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(self.kind(), name, self, budget).map(Some)
    }
}

/// A list of tile numbers that shows itself as dominoes.
struct Match {
    problem: Pcp,
    row: Vec<usize>,
}

impl Match {
    fn numbers(&self) -> Value {
        Value::list(self.row.iter().map(|tile| tile + 1))
    }
}

impl Object for Match {
    fn kind(&self) -> &'static Kind {
        &kind::LIST
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::matched(&self.problem, &self.row))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        self.numbers().source(name, budget)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        self.numbers().json(name, budget)
    }

    /// So that `assert solve(P)` and `not solve(P)` work whichever way the search goes.
    fn judgement(&self) -> Option<Judgement> {
        Some(Judgement::new(
            Verdict::exact(true),
            text!["The tiles ", view::numbers(&self.row), " match."],
        ))
    }
}

fn as_list(value: &Value) -> Value {
    value
        .get::<Match>()
        .map_or_else(|| value.clone(), |found| found.numbers())
}

fn on_lists(call: &Call, function: &str) -> Result<Value> {
    let arguments: Vec<Value> = call
        .arguments()
        .iter()
        .map(|argument| as_list(&argument.value))
        .collect();
    call.invoke(function, &arguments)
}

fn problem(call: &Call) -> Result<Pcp> {
    let given = call.get::<Pcp>(0)?;
    Ok(Pcp::clone(&given).with_modified(call.flag("modified", given.is_modified())))
}

fn solve(call: &Call) -> Result<Value> {
    let problem = problem(call)?;
    let upto = call.count_option("upto")?;
    let mut rows = Recorder::new(call.explaining());
    let solution = turing::solve(
        &problem,
        upto.unwrap_or(usize::MAX),
        call.budget(),
        &mut rows,
    )?;
    call.explain(|| Ok(view::search(&problem, &rows)))?;
    Ok(match solution {
        Solution::Match(row) => Match { problem, row }.into(),
        Solution::None(obstacle) => {
            Judgement::new(Verdict::exact(false), view::obstacle(&problem, &obstacle)).into()
        }
        Solution::Unknown(bound) => {
            let reason = "No row that short is a match, but a longer one may be. upto=… and \
                          limits(search=…) set the bound.";
            Judgement::new(Verdict::unknown(bound), reason).into()
        }
    })
}

fn check(call: &Call) -> Result<Value> {
    let problem = problem(call)?;
    let numbers = as_list(call.value(1));
    let count = problem.tiles().len();
    let tile = |member: &Value| match member {
        Value::Number(number) => usize::try_from(number)
            .ok()
            .filter(|number| (1..=count).contains(number)),
        _ => None,
    };
    let row: Option<Vec<usize>> = numbers
        .members()
        .unwrap_or_default()
        .iter()
        .map(|member| Some(tile(member)? - 1))
        .collect();
    let row = row.ok_or_else(|| {
        call.argument(1)
            .error(format!("the tiles are numbered from 1 to {count}"))
    })?;
    let lengths = row.iter().map(|&index| {
        problem.tiles()[index]
            .top
            .len()
            .max(problem.tiles()[index].bottom.len())
    });
    call.budget().check(Limit::WordLength, lengths.sum())?;
    let spelled = problem.spell(&row);
    let (holds, reason) = match row.first() {
        None => {
            return Ok(
                Judgement::new(Verdict::exact(false), "A match has at least one tile.").into(),
            );
        }
        Some(1..) if problem.is_modified() => (false, "The row does not start with tile 1.".into()),
        _ if spelled.top == spelled.bottom => {
            (true, text!["Both halves spell ", &spelled.top, "."])
        }
        _ => (
            false,
            text![
                "The top spells ",
                &spelled.top,
                " and the bottom ",
                &spelled.bottom,
                "."
            ],
        ),
    };
    Ok(Judgement::new(Verdict::exact(holds), reason)
        .with_evidence(view::dominoes(&problem, &row, 0.0))
        .into())
}

fn to_mpcp(call: &Call) -> Result<Value> {
    let word = input(call, &*call.get::<Tm>(0)?, 1)?;
    let machine = plain_machine(call, 0)?;
    let mut roles = Recorder::new(call.explaining());
    let problem = turing::to_mpcp(&machine, &word, call.budget(), &mut roles)
        .map_err(|error| call.argument(1).blame(error))?;
    call.explain(|| Ok(reductions::to_mpcp(call.label(0), &word, &problem, &roles)))?;
    Ok(Value::new(problem))
}

fn to_pcp(call: &Call) -> Result<Value> {
    let given = call.get::<Pcp>(0)?;
    if !given.is_modified() {
        call.note(text![
            call.label(0),
            " is read as a modified problem, whose match must start with tile 1."
        ]);
    }
    let plain = turing::to_pcp(&given, call.budget())?;
    call.explain(|| Ok(reductions::to_pcp(&given, &plain)))?;
    Ok(Value::new(plain))
}

fn to_grammar(call: &Call) -> Result<Value> {
    let mut problem = call.get::<Pcp>(0)?;
    if problem.is_modified() {
        problem = call.old_delegate("to_pcp", &[0])?.get().unwrap_or(problem);
    }
    call.explain(|| {
        let mut doc = reductions::to_grammar(&problem);
        if let Solution::Match(row) = turing::solve(
            &problem,
            LONGEST_EXAMPLE,
            call.budget(),
            &mut Recorder::off(),
        )? {
            doc.append(reductions::carried_over(&problem, &row));
        }
        Ok(doc)
    })?;
    Ok(Value::new(turing::to_ambiguous_grammar(
        &problem,
        call.budget(),
    )?))
}
