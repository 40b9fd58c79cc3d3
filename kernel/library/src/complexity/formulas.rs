//! Boolean formulas.

use std::collections::HashSet;

use deltahat_core::complexity::{self, Assignment, Certificate, Formula, NormalStep, Problem};
use deltahat_core::{Budget, Recorder, Result, Symbol, Verdict};
use deltahat_doc::{Doc, Text, text};
use deltahat_lang::types::Type;
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Definition, Judgement, Kind, Object, Topic, Value, block_source,
    takes, typed,
};

use super::instance::Instance;
use super::{kinds, solving};
use crate::Core;
use crate::complexity::view::formulas;

takes! {
    AFormula: Formula = Type::new("a formula", |value| formula_of(value).is_some()),
    |given| formula_of(&given.value).ok_or_else(|| given.unexpected())
}

pub const TOPIC: Topic = Topic {
    title: "Boolean formulas",
    blocks: &[&kinds::FORMULA],
    builtins: &[
        Builtin {
            name: "truth_table",
            summary: "The value of a formula and of its parts under each assignment.",
            example: "truth_table(formula { (p -> q) & !q })",
            run: &typed(["F"], truth_table),
        },
        Builtin {
            name: "nnf",
            summary: "An equivalent formula in negation normal form: ∧, ∨, and ¬ only on \
                      variables.",
            example: "explain nnf(formula { !(p -> q & !r) })",
            run: &typed(["F"], nnf),
        },
        Builtin {
            name: "cnf",
            summary: "An equivalent conjunction of clauses, by distribution. `to_csat` avoids its \
                      exponential growth.",
            example: "explain cnf(formula { (p & q) | !(r -> p) })",
            run: &typed(["F"], cnf),
        },
        Builtin {
            name: "dnf",
            summary: "An equivalent disjunction of conjunctions of literals, by distribution.",
            example: "dnf(formula { p <-> q })",
            run: &typed(["F"], dnf),
        },
        Builtin {
            name: "encode",
            summary: "A formula as a word, with its ith variable written as x and then i in \
                      binary.",
            example: "encode(formula { p & !(q | r) })",
            run: &typed(["F"], encode),
        },
        Builtin {
            name: "size",
            summary: "The number of variables, constants and connectives in a formula; a run of ∧ \
                      or of ∨ counts once.",
            example: "size(formula { p & !q })",
            run: &typed(["F"], size),
        },
        Builtin {
            name: "is_tautology",
            summary: "Whether every assignment makes a formula true. `solve(F)` asks whether some \
                      assignment does.",
            example: "is_tautology(formula { (p -> q) | (q -> p) })",
            run: &typed(["F"], is_tautology),
        },
        Builtin {
            name: "equivalent",
            summary: "`F == G`: whether two formulas have the same value under every assignment.",
            example: "formula { !(p & q) } == formula { !p | !q }",
            run: &typed(["F", "G"], equivalent),
        },
    ],
};

pub(super) fn read_formula(block: &Definition) -> Result<Value> {
    let parsed = Formula::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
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
fn formula_of(value: &Value) -> Option<Formula> {
    match &Instance::of(value)?.problem {
        Problem::Sat(formula) => Some(formula.clone()),
        _ => None,
    }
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

fn truth_table(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    let table = formulas::truth_table(&formula, call.budget())
        .map_err(|error| formula.argument.blame(error))?;
    Ok(table.into())
}

fn nnf(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    normal_form(call, &formula, "Negation normal form", complexity::nnf)
}

fn cnf(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    normal_form(call, &formula, "Conjunctive normal form", complexity::cnf)
}

fn dnf(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    normal_form(call, &formula, "Disjunctive normal form", complexity::dnf)
}

type Conversion = fn(&Formula, &Budget, &mut Recorder<NormalStep>) -> Result<Formula>;

fn normal_form(call: &Call, original: &Formula, title: &str, convert: Conversion) -> Result<Value> {
    let mut working = Recorder::new(call.explaining());
    let converted = convert(original, call.budget(), &mut working)?;
    call.explain(|| Ok(formulas::normal_form(title, original, &working)))?;
    Ok(Value::new(converted))
}

fn encode(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    call.explain(|| Ok(formulas::encoding(&formula)))?;
    Ok(complexity::encode(&formula, call.budget())?.into())
}

fn size(_: &Call, formula: Arg<AFormula>) -> Result<Value> {
    Ok(formula.size().into())
}

fn is_tautology(call: &Call, formula: Arg<AFormula>) -> Result<Value> {
    let truth = Formula::parse("true", call.budget())?.value;
    let holds = text!["Every assignment makes ", formula.label(), " true."];
    unless_satisfied(
        call,
        formula.difference(&truth, call.budget())?,
        holds,
        |found, _| text![formula.label(), " is false when ", found, "."],
    )
}

fn equivalent(call: &Call, left: Arg<AFormula>, right: Arg<AFormula>) -> Result<Value> {
    let holds = text![
        left.label(),
        " and ",
        right.label(),
        " agree under every assignment."
    ];
    unless_satisfied(
        call,
        left.difference(&right, call.budget())?,
        holds,
        |found, values| {
            let (true_one, false_one) = if left.evaluate(values) {
                (&left, &right)
            } else {
                (&right, &left)
            };
            text![
                "When ",
                found,
                ", ",
                true_one.label(),
                " is true and ",
                false_one.label(),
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
        if fault.variables().len() <= 6 {
            doc.append(formulas::truth_table(&fault, call.budget())?);
        }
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
