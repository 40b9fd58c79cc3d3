//! A language that is made of others by an operator, and puts its questions to them.

use std::sync::Arc;

use deltahat_core::language::Combination;
use deltahat_core::{Alphabet, Budget, Language, Limit, Result, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, name, sup, text};
use deltahat_lang::types::{AWord, Type};
use deltahat_lang::{Arg, Argument, Call, Kind, Object, Operand, Outcome, Value, takes};

use super::described::Described;
use super::view::description;
use super::{is_quick, kinds, nesting, operand_source, questions};
use crate::machine::view::MOST_ROWS;

/// A longer formula is not spelled out inside another.
const LONGEST_LABEL: usize = 200;

takes! {
    pub(super) ACombination: Arc<Combined> =
        Type::new("a combination of languages", Value::is::<Combined>),
    Argument::get
}

pub enum Sign {
    Between {
        typed: &'static str,
        printed: &'static str,
    },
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
    pub fn sign(&self) -> &Sign {
        &self.sign
    }

    pub fn operands(&self) -> impl Iterator<Item = &Value> {
        self.operands.iter().map(|(value, _)| value)
    }

    /// Each with what to call it.
    pub fn labelled_operands(&self) -> &[(Value, Text)] {
        &self.operands
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.language.alphabet()
    }

    fn formula(&self) -> Text {
        let first = &self.operands[0].1;
        match &self.sign {
            Sign::Between { printed, .. } => {
                text![first, math(format!(" {printed} ")), &self.operands[1].1]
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
            Sign::Between { typed, .. } => sources.join(&format!(" {typed} ")),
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

/// What to call an operand: by its name, or else by its formula, or `fallback` if that is long.
pub fn label(operand: &Operand, fallback: &str) -> Text {
    let typed = operand.label();
    if operand.variable().is_some() {
        return typed;
    }
    let formula = if let Some(described) = operand.value.get::<Described>() {
        description::formula(described.description())
    } else if let Some(combined) = operand.value.get::<Combined>() {
        text![math("("), combined.formula(), math(")")]
    } else if typed.plain().contains(' ') && !typed.plain().starts_with(['(', '{', '/']) {
        text![math("("), typed, math(")")]
    } else {
        return typed;
    };
    if formula.plain().len() > LONGEST_LABEL {
        name(fallback)
    } else {
        formula
    }
}

/// `rule` completes "a word belongs when".
pub(super) fn combine(
    call: &Call,
    operands: &[&Operand],
    language: Combination,
    sign: Sign,
    rule: &str,
) -> Result<Value> {
    let values = operands.iter().map(|operand| &operand.value);
    let nesting = nesting(values.clone(), call.budget())?;
    let is_quick = is_quick(values);
    let operands = operands
        .iter()
        .zip(["A", "B"])
        .map(|(operand, fallback)| (operand.value.clone(), label(operand, fallback)))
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

pub(super) fn trace(call: &Call, combined: Arg<ACombination>, word: Arg<AWord>) -> Result<Value> {
    let judgement = questions::membership(call, &combined.operand(), &word)?;
    let word = word.over(combined.language.alphabet(), call)?;
    let mut outcome = Outcome::new(judgement.verdict, 0, judgement.reason);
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
        let language = operand.language(combined.language.alphabet())?;
        let answer = match language.contains(piece, call.budget())?.proved() {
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
