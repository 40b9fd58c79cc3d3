//! Functions in set-builder notation.

use std::sync::Arc;

use deltahat_core::language::Function;
use deltahat_core::{Budget, ErrorKind, Limit, Result, Word};
use deltahat_doc::{Doc, Text, math, name, text};
use deltahat_lang::scan::{Braces, classify_braces};
use deltahat_lang::types::{AWord, Type};
use deltahat_lang::{Arg, Builtin, Call, Definition, Kind, Object, Topic, Value, takes, typed};

use super::described::{References, resolver, with_sources};
use super::view::typeset::typeset_with_words;
use super::{is_quick, kinds};

/// When a function is read, this many of its first inputs are tried for a second output.
const INPUTS_TRIED: usize = 30;
const LONGEST_TRIED: usize = 8;
const EXAMPLES_SHOWN: usize = 5;
const LONGEST_EXAMPLE: usize = 24;

pub const TOPIC: Topic = Topic {
    title: "Functions",
    blocks: &[&kinds::FUNCTION],
    builtins: &[
        Builtin {
            name: "output",
            summary: "The value of a function for one input.",
            example: "output({ bin(n) -> bin(n+1) }, \"1011\")",
            run: &typed(["F", "w"], output),
        },
        Builtin {
            name: "union",
            summary: "`F | G`: a function by cases.",
            example: "{ 0^m # 0^n -> 1 | m > n } | { 0^m # 0^n -> 0 | m <= n }",
            run: &typed(["F", "G"], union),
        },
    ],
};

takes! {
    pub AFunction: Arc<Function> = Type::new(kinds::FUNCTION.noun, Value::is::<Stated>),
    |given| Ok(given.get::<Stated>()?.function.clone())
}

/// A function with what is needed to show it and to write it out.
pub struct Stated {
    pub function: Arc<Function>,
    /// For each case, the languages that it names.
    references: Vec<References>,
    examples: Vec<(Word, Word)>,
}

impl Stated {
    /// Fails if a short input has two outputs.
    fn new(function: Function, references: Vec<References>, budget: &Budget) -> Result<Self> {
        let mut examples = Vec::new();
        if is_quick(references.iter().flatten().map(|(_, value)| value)) {
            match function.sample(LONGEST_TRIED, INPUTS_TRIED, budget) {
                Ok((pairs, _)) => examples = pairs,
                // A function whose outputs are huge is still a function.
                Err(error) if error.kind == ErrorKind::Limit(Limit::WordLength) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            function: Arc::new(function),
            references,
            examples,
        })
    }
}

/// `{ … → … | … }`, for each case.
pub fn formula(function: &Function) -> Text {
    let cases = function.cases().iter().map(|case| {
        let numbers: Vec<&str> = case.domain().number_variables().collect();
        let words: Vec<&str> = case.domain().word_variables().collect();
        text![
            math("{ "),
            typeset_with_words(case.line(), &numbers, &words),
            math(" }")
        ]
    });
    Text::join(cases, math(" ∪ "))
}

impl Object for Stated {
    fn kind(&self) -> &'static Kind {
        &kinds::FUNCTION
    }

    fn show(&self, called: Option<&str>, _: &Budget) -> Result<Doc> {
        let mut doc = Doc::new();
        let called = called.map(|called| text![name(called), math(" = ")]);
        doc.paragraph(text![called.unwrap_or_default(), formula(&self.function)]);
        let alphabet = crate::finite::view::alphabet(self.function.alphabet());
        let mut summary = text!["A function on words over ", alphabet, "."];
        let short = self
            .examples
            .iter()
            .filter(|(_, output)| output.len() <= LONGEST_EXAMPLE);
        let examples: Vec<Text> = short
            .step_by(self.examples.len().div_ceil(EXAMPLES_SHOWN).max(1))
            .map(|(input, output)| text![input, math(" ↦ "), output])
            .collect();
        if !examples.is_empty() {
            summary.push(text![" For example: ", Text::join(examples, ", "), "."]);
        }
        doc.paragraph(summary);
        Ok(doc)
    }

    fn source(&self, _: &str, budget: &Budget) -> Result<Option<String>> {
        let mut cases = Vec::new();
        for (case, references) in self.function.cases().iter().zip(&self.references) {
            let Some(body) = with_sources(case.body(), references, budget)? else {
                return Ok(None);
            };
            cases.push(match classify_braces(&body) {
                Braces::Function => format!("{{{body}}}"),
                _ => format!("function {{{body}}}"),
            });
        }
        Ok(Some(cases.join(" | ")))
    }
}

pub(super) fn read(definition: &Definition) -> Result<Value> {
    let budget = definition.budget();
    let mut references = References::new();
    let resolve = resolver(definition, &mut references);
    let function = definition.accept(Function::parse_with(definition.body, resolve, budget)?);
    references.sort_by_key(|(span, _)| span.start);
    let stated = Stated::new(function, vec![references], budget);
    Ok(stated
        .map_err(|error| error.at(0..definition.body.len()))?
        .into())
}

fn output(call: &Call, function: Arg<AFunction>, given: Arg<AWord>) -> Result<Value> {
    let input = given.over(function.alphabet(), call)?;
    match function.apply(&input, call.budget())? {
        Some(output) => Ok(output.into()),
        None => Err(given
            .error(format!("the function is not defined on {input}"))
            .with_hint("an input must fit the pattern before the arrow, and meet the condition")),
    }
}

fn union(call: &Call, one: Arg<AFunction>, other: Arg<AFunction>) -> Result<Value> {
    let mut references = one.argument.get::<Stated>()?.references.clone();
    references.extend_from_slice(&other.argument.get::<Stated>()?.references);
    call.budget().check(Limit::Nesting, references.len())?;
    Ok(Stated::new(one.union(&other), references, call.budget())?.into())
}
