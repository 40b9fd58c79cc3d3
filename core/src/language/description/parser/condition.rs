//! Conditions. From the loosest: the comma, `if … then`, `or`, `and`, `not`, single tests.

use super::cursor::{group_end, name};
use super::state::{Clauses, Parser, joined};
use super::vocabulary::is_link;
use crate::language::description::outside::{PositionTest, uses_position};
use crate::language::description::syntax::Cond;
use crate::{Error, Result};

impl Parser<'_, '_> {
    /// Everything after the bar.
    pub(super) fn clauses(&mut self) -> Result<Clauses> {
        let mut clauses = Vec::new();
        loop {
            if !self.trailing_quantifier(&mut clauses)? {
                let declares = !self.opens_quantifier()? && self.eat_for_some();
                if declares {
                    self.declare_variables();
                }
                if !declares || !self.ends_declaration() {
                    clauses.extend(self.implication()?);
                }
            }
            if self.peek().is_empty() {
                return Ok(clauses);
            }
            let separated = self.eat(&[",", ";", ":"]);
            let linked =
                self.eat(&["where", "with", "and", "but"]) || self.eat_phrase(&["such", "that"]);
            if !separated && !linked && !self.opens_trailer() {
                let hint = "join conditions with a comma, `and` or `or`, and multiply with `*`";
                return Err(self.unexpected("the end of the condition").with_hint(hint));
            }
        }
    }

    /// Whether a quantifier follows its body with nothing between.
    fn opens_trailer(&self) -> bool {
        self.peek_name().eq_ignore_ascii_case("for") || self.peek().starts_with('∀')
    }

    /// Takes `for some` and the like, which change nothing: every variable is read that way.
    fn eat_for_some(&mut self) -> bool {
        let follows_quantifier = self.at == self.body_end;
        let start = self.next_at();
        let declares = self.eat_phrase(&["for", "some"])
            || self.eat_phrase(&["there", "is"])
            || self.eat_phrase(&["there", "exists"])
            || self.eat(&["exists", "∃"]);
        if !declares {
            self.eat(&["for"]);
            return false;
        }
        if follows_quantifier {
            let message = "This applies to the whole condition, so one value must serve for all of \
                           the quantifier before it. Put it first if that is meant; otherwise give \
                           it a range, as in “for some k in 0..|w|: …”, inside the quantifier.";
            self.warn(message, Some(start..self.at));
        }
        // The article of `there is a k such that`.
        let before_article = self.at;
        let has_article = self.eat(&["a", "an"]) && name(self.peek()).chars().count() == 1;
        if !has_article {
            self.at = before_article;
        }
        true
    }

    /// Notes the names after `for some`, and takes them unless a condition on them follows.
    fn declare_variables(&mut self) {
        let start = self.at;
        loop {
            let word = name(self.peek());
            self.declared.push(word.to_owned());
            self.at = self.next_at() + word.len();
            if word.is_empty() || !self.eat(&[","]) {
                break;
            }
        }
        if !self.ends_declaration() {
            self.at = start;
        }
    }

    fn ends_declaration(&self) -> bool {
        let is_link = ["where", "with", "such"]
            .iter()
            .any(|word| self.peek_name().eq_ignore_ascii_case(word));
        is_link || self.peek().is_empty() || self.peek().starts_with([':', ';'])
    }

    pub(super) fn implication(&mut self) -> Result<Clauses> {
        let start = self.next_at();
        let depth = self.depth;
        self.descend()?;
        let opens_with_if = self.eat(&["if"]);
        let mut clauses = self.disjunction()?;
        if opens_with_if {
            self.eat(&[","]);
            self.expect("then")?;
        }
        if opens_with_if || self.eat(&["implies", "→", "->"]) {
            let either = vec![
                joined(clauses).negated_if(true),
                joined(self.implication()?),
            ];
            clauses = vec![(self.since(start), Cond::Any(either))];
        }
        self.depth = depth;
        Ok(clauses)
    }

    fn disjunction(&mut self) -> Result<Clauses> {
        let start = self.next_at();
        let mut alternatives = vec![self.conjunction()?];
        while self.eat(&["or", "∨", "||"]) {
            alternatives.push(self.conjunction()?);
        }
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(vec![(
            self.since(start),
            Cond::Any(alternatives.into_iter().map(joined).collect()),
        )])
    }

    fn conjunction(&mut self) -> Result<Clauses> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat(&["and", "but", "∧", "&&", "&"]) {
            let start = self.next_at();
            let condition = self.negation()?;
            clauses.push((self.since(start), condition));
        }
        Ok(clauses)
    }

    fn negation(&mut self) -> Result<Cond> {
        let start = self.next_at();
        let mut negated = false;
        while self.eat(&["not", "¬", "!"]) {
            self.budget.tick()?;
            negated = !negated;
        }
        let outer_guards = std::mem::take(&mut self.guards);
        let mut is_single = false;
        let test = if let Some(quantified) = self.quantified()? {
            quantified
        } else if self.opens_condition() {
            self.group()?
        } else {
            is_single = true;
            self.test()?
        };
        let mut guarded = std::mem::replace(&mut self.guards, outer_guards);
        guarded.push(test);
        let test = Cond::all(guarded).negated_if(negated);
        if (is_single || negated) && uses_position(&test) {
            self.position_tests.push(PositionTest {
                test: test.clone(),
                text: self.since(start),
                span: start..self.at,
            });
        }
        Ok(test)
    }

    /// Tells `(i = j or j = k)` from `(i + j) % 2 = 0`, by what follows the parenthesis.
    fn opens_condition(&self) -> bool {
        if !self.peek().starts_with('(') {
            return false;
        }
        let end = group_end(self.text, self.next_at()).unwrap_or(self.text.len());
        let after = self.text[end..].trim_start();
        after.is_empty()
            || after.starts_with([',', ';', ':', ')', '∧', '∨', '&', '→', '∀'])
            || ["->", "||", "//"]
                .iter()
                .any(|sign| after.starts_with(sign))
            || is_link(name(after))
    }

    fn group(&mut self) -> Result<Cond> {
        self.expect("(")?;
        let mut clauses = self.implication()?;
        loop {
            let separated = self.eat(&[","]);
            if self.trailing_quantifier(&mut clauses)? {
                continue;
            }
            if !separated {
                break;
            }
            clauses.extend(self.implication()?);
        }
        if self.peek_name().eq_ignore_ascii_case("for") {
            let error =
                Error::new("`for some` applies to the whole condition").at(self.next_span());
            return Err(error.with_hint("move it outside the parentheses"));
        }
        self.expect(")").map(|()| joined(clauses))
    }
}
