//! Grammars for combinations of block languages, such as the complement of aⁿbⁿcⁿ. The words of
//! each shape are described afresh, by one condition on their exponents, and then designed.

use deltahat_core::finite::trim_nfa;
use deltahat_core::grammar::{self, Grammar};
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{Cond, Form, Head, Item, Num, Op, Relation};
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Language, Result};
use deltahat_design::blocks;

use super::frame::Frame;
use super::periodic::condition;
use super::proof::variable;
use crate::symbolic::{Atom, Blocks, Facts, Reasoner, Subject, Test};

const STEPS_FOR_A_SHAPE: usize = 20_000;

/// A grammar for `subject`, and the shapes outside which it is regular.
pub fn block_grammar(subject: &Subject, budget: &Budget) -> Result<Option<(Grammar, Vec<Blocks>)>> {
    let Some(Some(frame)) = attempt(Frame::of(subject, budget))? else {
        return Ok(None);
    };
    let reasoner = Reasoner::new(budget);
    let mut parts = Vec::new();
    for shape in &frame.shapes {
        let design = || {
            let Some(condition) = condition(&reasoner, subject, shape)? else {
                return Ok(None);
            };
            let Some(cases) = reasoner.simplest_cases(&condition)? else {
                return Ok(None);
            };
            let description = Description::unwritten(form(subject, shape, &cases), budget)?;
            blocks::grammar(&description, budget)
        };
        let Some(Some(design)) = reasoner.within(STEPS_FOR_A_SHAPE, design)? else {
            return Ok(None);
        };
        parts.push(design.grammar);
    }
    let rest = frame.rest(budget)?.over(subject.alphabet(), budget)?;
    if parts.is_empty() || rest.accepting().next().is_some() {
        let rest = trim_nfa(&rest.to_nfa(budget)?, budget)?;
        parts.push(deltahat_design::linear::grammar(&rest, budget)?.grammar);
    }
    let mut whole = parts.remove(0);
    for part in parts {
        whole = grammar::union(&whole, &part, budget)?;
    }
    Ok(Some((whole, frame.shapes)))
}

/// The description of the words of `shape` whose exponents meet one of `cases`.
fn form(subject: &Subject, shape: &Blocks, cases: &[Facts]) -> Form {
    let alphabet = subject.alphabet().union(&shape.alphabet());
    let mut form = Form {
        numbers: vec![String::new(); shape.len()],
        symbols: alphabet.symbols().to_vec(),
        alphabet,
        ..Form::default()
    };
    let mut pattern = Vec::new();
    for (at, block) in shape.iter().enumerate() {
        let unit = Item::Letters(form.letters(&block.unit).unwrap_or_default());
        let count = block.count.as_constant();
        let count = count.map_or(Num::Variable(at), Num::Constant);
        pattern.push(Item::Repeat(vec![unit], count));
    }
    form.heads.push(Head {
        pattern,
        text: String::new(),
        guards: Vec::new(),
    });
    let all = |case: &Facts| Cond::all(case.iter().map(comparison).collect());
    let condition = Cond::any(cases.iter().map(all).collect());
    form.clauses.push((String::new(), condition));
    form
}

/// For a linear atom about exponents.
fn comparison(atom: &Atom) -> Cond {
    let mut value = Num::Constant(atom.sum.constant());
    for index in atom.sum.variables() {
        let factor = Num::Constant(atom.sum.coefficient(index).unwrap_or(0));
        let exponent = Num::Variable(index - variable::EXPONENT);
        value = Num::binary(Op::Add, value, Num::binary(Op::Multiply, factor, exponent));
    }
    match atom.test {
        Test::Zero => value.compared(Relation::EQUAL, 0),
        Test::NotZero => value.compared(Relation::UNEQUAL, 0),
        Test::NotNegative => value.compared(Relation::AT_LEAST, 0),
        Test::Multiple(modulus) => value.leaves(0, Num::Constant(modulus)),
        Test::NotMultiple(modulus) => value.leaves(0, Num::Constant(modulus)).negated_if(true),
        Test::Prime | Test::NotPrime => Cond::Prime(value).negated_if(atom.test == Test::NotPrime),
    }
}
