//! `forall A, B regular, n in 0..3 over {a, b}: claim`.

use std::sync::Arc;

use deltahat_core::{Error, Result};

use super::control::named_twice;
use super::{Parser, RESERVED, bindable};
use crate::syntax::{Expr, ExprKind, Quantified, QuantifiedName, Restriction, Sort};
use crate::{did_you_mean, scan};

/// The words that restrict a variable. A spelling that begins another comes after it.
pub(crate) const RESTRICTIONS: [&str; 14] = [
    "finite",
    "infinite",
    "regular",
    "context-free",
    "context_free",
    "nonempty",
    "non-empty",
    "any",
    "languages",
    "language",
    "words",
    "word",
    "numbers",
    "number",
];

/// No search could go through more.
const MOST_VARIABLES: usize = 12;

fn restrict(restriction: &mut Restriction, word: &str) {
    match word {
        "finite" => restriction.sort = Sort::Finite,
        "regular" if restriction.sort != Sort::Finite => restriction.sort = Sort::Regular,
        "context-free" | "context_free" => restriction.sort = Sort::ContextFree,
        "word" | "words" => restriction.sort = Sort::Word,
        "number" | "numbers" => restriction.sort = Sort::Number,
        "nonempty" | "non-empty" => restriction.is_nonempty = true,
        "infinite" => restriction.is_infinite = true,
        _ => {}
    }
}

/// The word of restriction that starts `text`.
fn restriction_at(text: &str) -> Option<&'static str> {
    RESTRICTIONS.into_iter().find(|word| {
        let start = text.get(..word.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(word))
            && !text[word.len()..].starts_with(scan::is_name_part)
    })
}

/// The length of the `forall`, `for all` or `∀` that starts `text`, if a variable follows it.
fn quantifier_len(text: &str) -> Option<usize> {
    fn after_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
        let found = scan::name(text).eq_ignore_ascii_case(word);
        found.then(|| text[word.len()..].trim_start_matches([' ', '\t']))
    }
    if text.starts_with('∀') {
        return Some('∀'.len_utf8());
    }
    let rest =
        after_word(text, "forall").or_else(|| after_word(after_word(text, "for")?, "all"))?;
    let variable = scan::name(rest);
    let is_operator = RESERVED
        .iter()
        .any(|word| variable.eq_ignore_ascii_case(word));
    (!variable.is_empty() && !is_operator).then_some(text.len() - rest.len())
}

/// The last variable, with those before it that start in the same case. In `forall A, n number`,
/// the capital marks a language.
fn last_of_one_case(variables: &mut [QuantifiedName]) -> &mut [QuantifiedName] {
    let is_capital = |variable: &QuantifiedName| variable.name.starts_with(char::is_uppercase);
    let mut groups = variables.chunk_by_mut(|one, other| is_capital(one) == is_capital(other));
    groups.next_back().unwrap_or_default()
}

impl Parser<'_> {
    /// Takes `forall …: claim`, if that is next.
    pub(super) fn quantified(&mut self) -> Result<Option<Expr>> {
        let Some(len) = quantifier_len(self.peek()) else {
            return Ok(None);
        };
        let start = self.at;
        self.at += len;
        let mut variables = self.variables()?;
        let mut over = match self.eat_word("over") {
            true => Some(self.operand_of_comparison()?),
            false => None,
        };
        if !self.eat(":") {
            let word = scan::name(self.peek());
            let hint = did_you_mean(word, RESTRICTIONS).unwrap_or_else(|| {
                "write forall A, B: …; a variable may be followed by finite, regular, nonempty, \
                 word, number or `in` and a list"
                    .to_owned()
            });
            return Err(self.unexpected("`,` or `:`").with_hint(hint));
        }
        let body = self.continuation()?;
        let span = start..body.span.end;
        let mut body = Arc::new(body);
        // `forall A: forall B:` is one claim about both.
        if let ExprKind::ForAll(inner) = &body.kind
            && inner.over.is_none()
            && variables.len() + inner.variables.len() <= MOST_VARIABLES
        {
            variables.extend(inner.variables.iter().cloned());
            body = inner.body.clone();
        }
        // In `forall A, w in A:`, what w goes through is known only once A is.
        loop {
            let first = self.last_dependent(&variables).unwrap_or(0);
            let quantified = Quantified {
                variables: variables.split_off(first),
                over: over.take_if(|_| first == 0),
                body,
            };
            let claim = Expr {
                kind: ExprKind::ForAll(Box::new(quantified)),
                span: span.clone(),
            };
            if first == 0 {
                return Ok(Some(claim));
            }
            body = Arc::new(claim);
        }
    }

    /// The place of the last variable whose collection names an earlier one.
    fn last_dependent(&self, variables: &[QuantifiedName]) -> Option<usize> {
        (1..variables.len()).rfind(|&place| {
            let among = variables[place].among.as_ref();
            let typed = among.map_or("", |among| &self.text[among.span.clone()]);
            variables[..place]
                .iter()
                .any(|earlier| typed.contains(&earlier.name))
        })
    }

    /// A restriction after a name holds for the names before it that have none. One before a name
    /// holds for the names after it.
    fn variables(&mut self) -> Result<Vec<QuantifiedName>> {
        let mut variables: Vec<QuantifiedName> = Vec::new();
        let mut settled = 0;
        let mut leading = None;
        loop {
            if let Some(restriction) = self.restriction(true) {
                leading = Some(restriction);
                settled = variables.len();
            }
            variables.push(QuantifiedName {
                name: self.new_variable(&variables)?,
                restriction: leading.unwrap_or_default(),
                among: None,
            });
            self.eat_word("is");
            if let Some(restriction) = self.restriction(false) {
                let group = match restriction.sort {
                    Sort::Word | Sort::Number => last_of_one_case(&mut variables[settled..]),
                    _ => &mut variables[settled..],
                };
                for variable in group {
                    variable.restriction = restriction;
                }
                settled = variables.len();
            }
            if self.eat_word("in") || self.eat("∈") {
                let among = Arc::new(self.operand_of_comparison()?);
                let first = settled.min(variables.len() - 1);
                for variable in last_of_one_case(&mut variables[first..]) {
                    variable.among = Some(among.clone());
                }
                settled = variables.len();
            }
            if !self.eat(",") {
                return Ok(variables);
            }
        }
    }

    fn new_variable(&mut self, earlier: &[QuantifiedName]) -> Result<String> {
        let name = scan::name(self.peek());
        let span = self.at..self.at + name.len();
        if name.is_empty() {
            return Err(self
                .unexpected("the name of a variable")
                .with_hint("write forall A, B: …"));
        }
        if earlier.iter().any(|variable| variable.name == name) {
            return Err(named_twice(name, span));
        }
        if earlier.len() == MOST_VARIABLES {
            let message = format!("a claim may have at most {MOST_VARIABLES} variables");
            return Err(Error::new(message).at(span).with_hint("try a smaller case"));
        }
        self.at = span.end;
        bindable(name, span)
    }

    /// Takes the words of restriction that are next. Before a variable, one must follow them.
    fn restriction(&mut self, is_leading: bool) -> Option<Restriction> {
        let mut found = None;
        while let Some(word) = restriction_at(self.peek()) {
            let following = scan::name(self.text[self.at + word.len()..].trim_start());
            if is_leading && ["", "in", "is", "over"].contains(&following) {
                break;
            }
            restrict(found.get_or_insert_default(), word);
            self.at += word.len();
        }
        found
    }
}
