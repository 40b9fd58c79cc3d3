//! Functions, loops, comprehensions and `if`. None of their words is reserved: each is a keyword
//! only where what follows it could not follow a name.

use std::sync::Arc;

use deltahat_core::{Error, Result, Span};

use super::{Parser, bindable};
use crate::scan;
use crate::syntax::{
    Action, Choice, Clause, Expr, ExprKind, FunctionSyntax, Loop, Pattern, Statement,
};

impl Parser<'_> {
    /// Takes `name(parameters) = body`, if that is next.
    pub(super) fn function(&mut self) -> Result<Option<(Action, Expr)>> {
        let name = scan::name(self.peek());
        let start = self.at;
        let after_name = start + name.len();
        let Some((parameters, len)) = scan::names_in_brackets(&self.text[after_name..]) else {
            return Ok(None);
        };
        let rest = self.text[after_name + len..].trim_start_matches([' ', '\t']);
        let is_definition = rest
            .strip_prefix('=')
            .is_some_and(|body| !body.starts_with(['=', '>']));
        if name.is_empty() || !is_definition {
            return Ok(None);
        }
        let name = bindable(name, start..after_name)?;
        let parameters = self.distinct_names(&parameters, after_name)?;
        self.at = self.text.len() - rest.len() + 1;
        let body = self.continuation()?;
        let span = start..body.span.end;
        let syntax = FunctionSyntax {
            name: name.clone(),
            parameters,
            body,
            span: span.clone(),
        };
        let kind = ExprKind::Function(Arc::new(syntax));
        Ok(Some((Action::Assign(name), Expr { kind, span })))
    }

    /// The names at `spans`, which count from `offset`.
    fn distinct_names(&self, spans: &[Span], offset: usize) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for span in spans {
            self.budget.tick()?;
            let span = offset + span.start..offset + span.end;
            let name = bindable(&self.text[span.clone()], span.clone())?;
            if name != "_" && names.contains(&name) {
                return Err(named_twice(&name, span));
            }
            names.push(name);
        }
        Ok(names)
    }

    /// An expression that must come, and so may start on the next line.
    pub(super) fn continuation(&mut self) -> Result<Expr> {
        while self.eat("\n") {}
        if self.peek().is_empty() {
            let error = self.unexpected("a value");
            self.ran_out = true;
            return Err(error);
        }
        self.expression()
    }

    /// Takes `for x in`, if that is next.
    fn loop_head(&mut self) -> Result<Option<Pattern>> {
        let Some((names, len)) = scan::loop_head(self.peek()) else {
            return Ok(None);
        };
        let start = self.at;
        let pattern = Pattern {
            names: self.distinct_names(&names, start)?,
            span: start + names[0].start..start + names[names.len() - 1].end,
        };
        self.at += len;
        Ok(Some(pattern))
    }

    /// Takes `for x in collection { statements }`, if that is next, and gives the collection apart.
    pub(super) fn repetition(&mut self) -> Result<Option<(Loop, Expr)>> {
        let Some(pattern) = self.loop_head()? else {
            return Ok(None);
        };
        let collection = self.expression()?;
        let after_collection = self.at;
        while self.eat("\n") {}
        if !self.eat("{") {
            self.at = after_collection;
            let error = self.unexpected("`{`");
            self.ran_out = self.text[self.at..].trim().is_empty();
            return Err(error.with_hint("a loop is written for n in 1..3 { … }"));
        }
        let brace = self.at - 1..self.at;
        let depth = self.depth;
        self.descend()?;
        self.open_loops += 1;
        let mut body = Vec::new();
        while let Some(statement) = self.statement()? {
            body.push(statement);
        }
        if !self.eat("}") {
            self.ran_out = true;
            return Err(Error::new("this `{` is never closed")
                .at(brace)
                .with_hint("add the `}`"));
        }
        self.open_loops -= 1;
        self.depth = depth;
        Ok(Some((Loop { pattern, body }, collection)))
    }

    /// Takes the `for` and `if` clauses that follow the first member of a list, if any do.
    pub(super) fn clauses(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        self.open_clauses += 1;
        loop {
            if let Some(pattern) = self.loop_head()? {
                clauses.push(Clause::For(pattern, self.expression()?));
            } else if !clauses.is_empty() && self.eat_word("if") {
                clauses.push(Clause::If(self.expression()?));
            } else {
                self.open_clauses -= 1;
                return Ok(clauses);
            }
        }
    }

    /// Takes `if p then a else b` or `if p then q`, if that is next.
    pub(super) fn choice(&mut self) -> Result<Option<Expr>> {
        let rest = self.peek();
        let start = self.at;
        if !scan::name(rest).eq_ignore_ascii_case("if") || !starts_condition(&rest["if".len()..]) {
            return Ok(None);
        }
        self.at += "if".len();
        self.open_choices += 1;
        let condition = self.expression()?;
        self.eat_comma_before("then");
        if !self.eat_word_on_any_line("then") {
            let error = self.unexpected("`then`");
            self.ran_out = self.text[self.at..].trim().is_empty();
            return Err(error.with_hint(match self.peek().starts_with('=') {
                true => "compare with `==`",
                false => "a choice is written if … then … else …",
            }));
        }
        let then = self.continuation()?;
        self.open_choices -= 1;
        let otherwise = match self.eat_word_on_any_line("else") {
            true => Some(self.continuation()?),
            false => None,
        };
        let span = start..otherwise.as_ref().unwrap_or(&then).span.end;
        let kind = ExprKind::Choice(Box::new(Choice {
            condition,
            then,
            otherwise,
        }));
        Ok(Some(Expr { kind, span }))
    }

    fn eat_comma_before(&mut self, word: &str) {
        let after = self.peek().strip_prefix(',').unwrap_or_default();
        if scan::name(after.trim_start()).eq_ignore_ascii_case(word) {
            self.at += 1;
        }
    }

    fn eat_word_on_any_line(&mut self, word: &str) -> bool {
        let start = self.at;
        while self.eat("\n") {}
        let found = self.eat_word(word) && !self.peek().starts_with('=');
        if !found {
            self.at = start;
        }
        found
    }

    /// Whether `text` starts with a word that ends the expression before it, as in `A* else`.
    pub(super) fn is_at_keyword(&self, text: &str) -> bool {
        let text = text.trim_start_matches([' ', '\t']);
        let word = scan::name(text).to_ascii_lowercase();
        match word.as_str() {
            "then" | "else" => self.open_choices > 0,
            "if" => self.open_clauses > 0,
            "implies" | "iff" => starts_condition(&text[word.len()..]),
            _ => scan::loop_head(text).is_some(),
        }
    }
}

pub(super) fn named_twice(name: &str, span: Span) -> Error {
    let error = Error::new(format!("`{name}` is named twice")).at(span);
    error.with_hint("give each its own name")
}

/// Whether `text` starts an operand, where a name could only be followed by an operator.
fn starts_condition(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let word = scan::name(text).to_ascii_lowercase();
    match word.as_str() {
        "in" | "and" | "or" => false,
        "not" => !scan::name(text[word.len()..].trim_start()).eq_ignore_ascii_case("in"),
        "" => {
            let opens = |c: char| c.is_ascii_digit() || "\"'/{[(~¬∅∀".contains(c);
            text.starts_with(opens) && !text.starts_with("//")
        }
        _ => true,
    }
}

impl Statement {
    /// Passes an `explain` before a loop, or a `;` after it, to the statements inside.
    pub(super) fn pass_on(&mut self) {
        if let Action::Repeat(repeated) = &mut self.action {
            for inner in &mut repeated.body {
                inner.explain |= self.explain;
                inner.silent |= self.silent;
                inner.pass_on();
            }
        }
    }
}
