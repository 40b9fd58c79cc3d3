//! Post's correspondence problem, and the reductions to and from it.

use std::sync::Arc;

use deltahat_core::turing::{self, Pcp, Solution};
use deltahat_core::{Budget, Limit, Recorder, Result, Verdict};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::{ACount, AFlag, ANumber, AWord, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Definition, Judgement, Kind, Object, Topic, Value, block_source,
    kind, options, takes, typed,
};
use serde_json::Value as Json;

use super::machines::input;
use super::{kinds, plain_machine};
use crate::Core;
use crate::parameters::ATuringMachine;
use crate::turing::view::{self, reductions};

takes! {
    AProblem: Arc<Pcp> = Type::new("a correspondence problem", Value::is::<Pcp>), Argument::get
}

takes! {
    AMatch: Arc<Match> = Type::new("a match", Value::is::<Match>), Argument::get
}

takes! {
    /// A list, or a match as the list of its tile numbers.
    ARow: Value = Type::new("a list of tile numbers", is_row).broad(1),
    |row| Ok(as_list(&row.value))
}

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
            run: &typed(["P"], solve),
        },
        Builtin {
            name: "check",
            summary: "Whether a row of tiles is a match.",
            example: example!("\ncheck(P, [1, 3])"),
            run: &typed(["P", "row"], check),
        },
        Builtin {
            name: "size",
            summary: "The number of tiles.",
            example: example!("\nsize(P)"),
            run: &typed(["P"], size),
        },
        Builtin {
            name: "len",
            summary: "The number of tiles in a match.",
            example: example!("\nlen(solve(P))"),
            run: &typed(["match"], len),
        },
        Builtin {
            name: "item",
            summary: "The number of the nth tile of a match.",
            example: example!("\nitem(solve(P), 2)"),
            run: &typed(["match", "n"], item),
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether a match has these tile numbers.",
            example: example!("\nsolve(P) == [1, 3]"),
            run: &typed(["A", "B"], equivalent),
        },
        Builtin {
            name: "to_mpcp",
            summary: "A modified problem that has a match just when T accepts w. The match spells \
                      the run.",
            example: "tm T { start p; accept f; p -> f : a / b, R }\nsolve(to_mpcp(T, \"a\"))",
            run: &typed(["T", "w"], to_mpcp),
        },
        Builtin {
            name: "to_pcp",
            summary: "A plain problem that has a match just when P has one that starts with tile \
                      1.",
            example: "mpcp P { a / ab; ba / a }\nsolve(to_pcp(P))",
            run: &typed(["P"], to_pcp),
        },
        Builtin {
            name: "to_grammar",
            summary: "A context-free grammar that is ambiguous just when P has a match.",
            example: example!("\nto_grammar(P)"),
            run: &typed(["P"], to_grammar),
        },
    ],
};

pub(super) fn read_pcp(block: &Definition) -> Result<Value> {
    let parsed = Pcp::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

pub(super) fn read_mpcp(block: &Definition) -> Result<Value> {
    let parsed = Pcp::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed).with_modified(true)))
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
        Ok(view::pcp::definition(self))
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
        Ok(view::pcp::matched(&self.problem, &self.row))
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
            text!["The tiles ", view::pcp::numbers(&self.row), " match."],
        ))
    }
}

fn is_row(value: &Value) -> bool {
    matches!(value, Value::List(_)) || value.is::<Match>()
}

fn as_list(value: &Value) -> Value {
    value
        .get::<Match>()
        .map_or_else(|| value.clone(), |found| found.numbers())
}

fn size(_: &Call, problem: Arg<AProblem>) -> Result<Value> {
    Ok(problem.tiles().len().into())
}

fn len(call: &Call, found: Arg<AMatch>) -> Result<Value> {
    call.invoke("len", &[found.numbers()])
}

fn item(call: &Call, found: Arg<AMatch>, place: Arg<ANumber>) -> Result<Value> {
    call.invoke("item", &[found.numbers(), place.value().clone()])
}

fn equivalent(call: &Call, one: Arg<ARow>, other: Arg<ARow>) -> Result<Value> {
    call.invoke("equivalent", &[one.content, other.content])
}

options! {
    struct Variant {
        /// whether a match must start with tile 1; by default only for an `mpcp`
        modified: AFlag,
    }
}

impl Variant {
    fn of(&self, given: &Pcp) -> Pcp {
        given
            .clone()
            .with_modified(self.modified.or(given.is_modified()))
    }
}

options! {
    struct Searching {
        /// the most tiles in a row; by default only the `search` limit
        upto: ACount,
    }
}

fn solve(call: &Call, given: Arg<AProblem>, variant: Variant, options: Searching) -> Result<Value> {
    let problem = variant.of(&given);
    let upto = options.upto.or(usize::MAX);
    let mut rows = Recorder::new(call.explaining());
    let solution = turing::solve(&problem, upto, call.budget(), &mut rows)?;
    call.explain(|| Ok(view::pcp::search(&problem, &rows)))?;
    Ok(match solution {
        Solution::Match(row) => Match { problem, row }.into(),
        Solution::None(obstacle) => Judgement::new(
            Verdict::exact(false),
            view::pcp::obstacle(&problem, &obstacle),
        )
        .into(),
        Solution::Unknown(bound) => {
            let reason = "No row that short is a match, but a longer one may be. upto=… and \
                          limits(search=…) set the bound.";
            Judgement::new(Verdict::unknown(bound), reason).into()
        }
    })
}

fn check(call: &Call, given: Arg<AProblem>, numbers: Arg<ARow>, variant: Variant) -> Result<Value> {
    let problem = variant.of(&given);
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
    let row =
        row.ok_or_else(|| numbers.error(format!("the tiles are numbered from 1 to {count}")))?;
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
        .with_evidence(view::pcp::dominoes(&problem, &row, 0.0))
        .into())
}

fn to_mpcp(call: &Call, given: Arg<ATuringMachine>, typed_word: Arg<AWord>) -> Result<Value> {
    let word = input(call, &given, &typed_word)?;
    let machine = plain_machine(call, &given)?;
    let mut roles = Recorder::new(call.explaining());
    let problem = turing::to_mpcp(&machine, &word, call.budget(), &mut roles)
        .map_err(|error| typed_word.blame(error))?;
    call.explain(|| Ok(reductions::to_mpcp(given.label(), &word, &problem, &roles)))?;
    Ok(Value::new(problem))
}

fn to_pcp(call: &Call, given: Arg<AProblem>) -> Result<Value> {
    if !given.is_modified() {
        call.note(text![
            given.label(),
            " is read as a modified problem, whose match must start with tile 1."
        ]);
    }
    let plain = turing::to_pcp(&given, call.budget())?;
    call.explain(|| Ok(reductions::to_pcp(&given, &plain)))?;
    Ok(Value::new(plain))
}

fn to_grammar(call: &Call, given: Arg<AProblem>) -> Result<Value> {
    let mut problem = given.content;
    if problem.is_modified() {
        problem = call
            .delegate("to_pcp", &[&given.argument])?
            .get()
            .unwrap_or(problem);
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
    let grammar = turing::to_ambiguous_grammar(&problem, call.budget())?;
    Ok(Value::new(grammar))
}
