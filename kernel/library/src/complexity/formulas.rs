//! Boolean formulas.

use std::collections::HashSet;

use deltahat_core::complexity::{self, Assignment, Certificate, Formula, NormalStep, Problem};
use deltahat_core::{Budget, Recorder, Result, Symbol, Verdict};
use deltahat_doc::{Doc, Text, text};
use deltahat_lang::{
    Argument, Builtin, Call, Definition, Judgement, Kind, Object, Topic, Value, block_source,
};

use super::{FORMULA, Instance, kinds, solving};
use crate::Core;
use crate::complexity::view::formulas;
use crate::legacy::{Positional, Untyped};

pub const TOPIC: Topic = Topic {
    title: "Boolean formulas",
    blocks: &[&kinds::FORMULA],
    builtins: &[
        Builtin {
            name: "truth_table",
            summary: "The value of a formula and of its parts under each assignment.",
            example: "truth_table(formula { (p -> q) & !q })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: |call| {
                    Ok(formulas::truth_table(&formula(call, 0)?, call.budget())
                        .map_err(|error| call.argument(0).blame(error))?
                        .into())
                },
            },
        },
        Builtin {
            name: "nnf",
            summary: "An equivalent formula in negation normal form: ∧, ∨, and ¬ only on \
                      variables.",
            example: "explain nnf(formula { !(p -> q & !r) })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: |call| normal_form(call, "Negation normal form", complexity::nnf),
            },
        },
        Builtin {
            name: "cnf",
            summary: "An equivalent conjunction of clauses, by distribution. `to_csat` avoids its \
                      exponential growth.",
            example: "explain cnf(formula { (p & q) | !(r -> p) })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: |call| normal_form(call, "Conjunctive normal form", complexity::cnf),
            },
        },
        Builtin {
            name: "dnf",
            summary: "An equivalent disjunction of conjunctions of literals, by distribution.",
            example: "dnf(formula { p <-> q })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: |call| normal_form(call, "Disjunctive normal form", complexity::dnf),
            },
        },
        Builtin {
            name: "encode",
            summary: "A formula as a word, with its ith variable written as x and then i in \
                      binary.",
            example: "encode(formula { p & !(q | r) })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: encode,
            },
        },
        Builtin {
            name: "size",
            summary: "The number of variables, constants and connectives in a formula; a run of ∧ \
                      or of ∨ counts once.",
            example: "size(formula { p & !q })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: |call| Ok(formula(call, 0)?.size().into()),
            },
        },
        Builtin {
            name: "is_tautology",
            summary: "Whether every assignment makes a formula true. `solve(F)` asks whether some \
                      assignment does.",
            example: "is_tautology(formula { (p -> q) | (q -> p) })",
            run: &Untyped {
                params: &[("F", FORMULA)],
                options: &[],
                run: is_tautology,
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`F == G`: whether two formulas have the same value under every assignment.",
            example: "formula { !(p & q) } == formula { !p | !q }",
            run: &Untyped {
                params: &[("F", FORMULA), ("G", FORMULA)],
                options: &[],
                run: equivalent,
            },
        },
    ],
};

pub(super) fn read_formula(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Formula::parse(block.body, block.budget())?),
    ))
}

impl Object<Core> for Formula {
    fn kind(&self) -> &'static Kind {
        &kinds::FORMULA
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(formulas::show(self, name))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(&kinds::FORMULA, name, self, budget).map(Some)
    }
}

/// A formula, or the one that a reduction built.
pub fn formula_of(value: &Value) -> Option<Formula> {
    match &Instance::of(value)?.problem {
        Problem::Sat(formula) => Some(formula.clone()),
        _ => None,
    }
}

fn formula(call: &Call, index: usize) -> Result<Formula> {
    formula_of(call.value(index)).ok_or_else(|| call.argument(index).error("expected a formula"))
}

/// Reads `{x -> true, y -> 0}`, which must give every variable of `formula` and no other.
pub fn assignment(formula: &Formula, given: &Argument) -> Result<Assignment> {
    let variables = formula.variables();
    let mut values = Assignment::new();
    let wrong = |message: String| {
        given
            .error(message)
            .with_hint("give each variable a value, as in {x -> 1, y -> 0}")
    };
    if !matches!(given.value, Value::Map(_)) && !given.names().is_empty() {
        return Err(wrong(
            "the certificate of a formula is an assignment".into(),
        ));
    }
    for pair in given.names().chunks_exact(2) {
        let value = match pair[1].to_ascii_lowercase().as_str() {
            "1" | "true" | "t" => true,
            "0" | "false" | "f" => false,
            _ => return Err(wrong(format!("`{}` is not a truth value", pair[1]))),
        };
        values.insert(Symbol::new(&pair[0]), value);
    }
    if let Some(missing) = variables
        .iter()
        .find(|variable| !values.contains_key(*variable))
    {
        return Err(wrong(format!("`{missing}` has no value")));
    }
    let variables: HashSet<Symbol> = variables.into_iter().collect();
    match values.keys().find(|name| !variables.contains(name)) {
        Some(stray) => Err(wrong(format!("the formula has no variable `{stray}`"))),
        None => Ok(values),
    }
}

type Conversion = fn(&Formula, &Budget, &mut Recorder<NormalStep>) -> Result<Formula>;

fn normal_form(call: &Call, title: &str, convert: Conversion) -> Result<Value> {
    let original = formula(call, 0)?;
    let mut working = Recorder::new(call.explaining());
    let converted = convert(&original, call.budget(), &mut working)?;
    call.explain(|| Ok(formulas::normal_form(title, &original, &working)))?;
    Ok(Value::new(converted))
}

fn encode(call: &Call) -> Result<Value> {
    let formula = formula(call, 0)?;
    call.explain(|| Ok(formulas::encoding(&formula)))?;
    Ok(complexity::encode(&formula, call.budget())?.into())
}

fn is_tautology(call: &Call) -> Result<Value> {
    let formula = formula(call, 0)?;
    let truth = Formula::parse("true", call.budget())?.value;
    let holds = text!["Every assignment makes ", call.label(0), " true."];
    unless_satisfied(
        call,
        formula.difference(&truth, call.budget())?,
        holds,
        |found, _| text![call.label(0), " is false when ", found, "."],
    )
}

fn equivalent(call: &Call) -> Result<Value> {
    let left = formula(call, 0)?;
    let right = formula(call, 1)?;
    let holds = text![
        call.label(0),
        " and ",
        call.label(1),
        " agree under every assignment."
    ];
    unless_satisfied(
        call,
        left.difference(&right, call.budget())?,
        holds,
        |found, values| {
            let (true_one, false_one) = if left.evaluate(values) {
                (0, 1)
            } else {
                (1, 0)
            };
            text![
                "When ",
                found,
                ", ",
                call.label(true_one),
                " is true and ",
                call.label(false_one),
                " is false."
            ]
        },
    )
}

/// Yes, unless some assignment satisfies `fault`.
fn unless_satisfied(
    call: &Call,
    fault: Formula,
    holds: Text,
    fails: impl Fn(Text, &Assignment) -> Text,
) -> Result<Value> {
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title("Looking for a counterexample").paragraph(text![
            "A counterexample is an assignment that satisfies ",
            formulas::formula(&fault),
            "."
        ]);
        doc.append(if fault.variables().len() <= 6 {
            formulas::truth_table(&fault, call.budget())?
        } else {
            Doc::new()
        });
        Ok(doc)
    })?;
    let judgement = match solving::search(&Problem::Sat(fault.clone()), call.budget())? {
        Err(unknown) => unknown,
        Ok(Some(Certificate::Assignment(values))) => Judgement::new(
            Verdict::exact(false),
            fails(formulas::assignment(&fault.variables(), &values), &values),
        ),
        Ok(_) => Judgement::new(Verdict::exact(true), holds),
    };
    Ok(judgement.into())
}
