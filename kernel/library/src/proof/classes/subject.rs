//! A value as the tree of operations, descriptions and machines that a proof reasons about.

use std::sync::Arc;

use deltahat_core::finite::Operation;
use deltahat_core::{Budget, Class, Language, Result};
use deltahat_lang::{Call, Operand, Value};
use deltahat_proof::symbolic::Subject;

use crate::language::{Combined, Described, Sign};

/// The parts below this depth are taken as unknown. Values share their parts, so a tree may be far
/// larger than the cells that made it.
const DEEPEST: usize = 6;
const HIGHEST_POWER: usize = 4;

pub fn subject(call: &Call, operand: &Operand) -> Result<Subject> {
    of(
        &operand.value,
        operand.language(call)?,
        DEEPEST,
        call.budget(),
    )
}

fn of(
    value: &Value,
    language: Arc<dyn Language>,
    depth: usize,
    budget: &Budget,
) -> Result<Subject> {
    budget.tick()?;
    if depth == 0 || language.class() != Class::General {
        return Subject::of(language, budget);
    }
    if let Some(described) = value.get::<Described>() {
        let mut named = Vec::new();
        for used in &described.description().form().languages {
            let mut references = described.references().iter();
            if let Some((span, value)) = references.find(|(span, _)| *span == used.span) {
                let subject = of(value, used.language.clone(), depth - 1, budget)?;
                named.push((span.clone(), subject));
            }
        }
        return Subject::described(described.shared(), &named, budget);
    }
    let rebuilt = match value.get::<Combined>() {
        Some(combined) => of_combination(&combined, depth, budget)?,
        None => None,
    };
    match rebuilt {
        Some(Subject { build, .. }) => Ok(Subject { language, build }),
        None => Subject::of(language, budget),
    }
}

fn of_combination(combined: &Combined, depth: usize, budget: &Budget) -> Result<Option<Subject>> {
    let alphabet = combined.alphabet();
    let has_long_symbols = alphabet.symbols().iter().any(|symbol| symbol.is_long());
    let mut parts = Vec::new();
    for operand in combined.operands() {
        // With long symbols, a typed word might now be cut otherwise than it was then.
        if has_long_symbols && !matches!(operand, Value::Object(_)) {
            return Ok(None);
        }
        parts.push(of(operand, operand.language(alphabet)?, depth - 1, budget)?);
    }
    Ok(Some(match (combined.sign(), &parts[..]) {
        (Sign::Between { typed, .. }, [left, right]) => match *typed {
            "." => left.concat(right),
            "|" => left.boolean(Operation::Union, right),
            "&" => left.boolean(Operation::Intersection, right),
            "-" => left.boolean(Operation::Difference, right),
            "△" => left.boolean(Operation::SymmetricDifference, right),
            _ => return Ok(None),
        },
        (Sign::Complement, [inner]) => inner.complement(alphabet),
        (Sign::Raised(sign), [inner]) => match (sign.as_str(), sign.parse()) {
            ("*", _) => inner.star(),
            ("+", _) => inner.concat(&inner.star()),
            ("R", _) => inner.reverse(),
            (_, Ok(times @ 1..=HIGHEST_POWER)) => {
                (1..times).fold(inner.clone(), |rest, _| inner.concat(&rest))
            }
            _ => return Ok(None),
        },
        _ => return Ok(None),
    }))
}
