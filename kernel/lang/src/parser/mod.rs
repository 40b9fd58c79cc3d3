//! Reads a cell one statement at a time, so that statements before a syntax error still run.

mod control;
mod expression;
mod literal;
mod quantifier;
mod range;
mod symbolic;

use deltahat_core::{Budget, Error, Limit, Result, Span};

pub(crate) use self::quantifier::RESTRICTIONS;
pub(crate) use self::symbolic::may_be_symbolic;
use super::syntax::{Action, Expr, ExprKind, Statement};
use super::{Library, did_you_mean, normalize, scan};

const RESERVED: [&str; 8] = [
    "explain", "assert", "in", "not", "and", "or", "true", "false",
];

#[derive(Clone)]
pub struct Parser<'a> {
    text: &'a str,
    at: usize,
    library: &'a Library,
    budget: &'a Budget,
    /// Inside brackets, a line end is only white space.
    open_brackets: usize,
    /// Inside these, `}`, `then` and `else`, and `if` may end an expression.
    open_loops: usize,
    open_choices: usize,
    open_clauses: usize,
    depth: usize,
    /// The text ended where more could have completed it.
    ran_out: bool,
}

/// Whether `code` is correct as far as it goes but stops in the middle of a statement.
pub fn is_unfinished(code: &str, library: &Library) -> Result<bool> {
    let budget = Budget::default();
    let clean = normalize::normalize(code, library, &budget)?;
    let mut parser = Parser::new(clean.text(), 0, library, &budget);
    loop {
        match parser.statement() {
            Ok(Some(_)) => {}
            Ok(None) => return Ok(false),
            Err(error) => return if parser.ran_out { Ok(true) } else { Err(error) },
        }
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize, library: &'a Library, budget: &'a Budget) -> Self {
        Self {
            text,
            at,
            library,
            budget,
            open_brackets: 0,
            open_loops: 0,
            open_choices: 0,
            open_clauses: 0,
            depth: 0,
            ran_out: false,
        }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// All of the text as one expression, which may span lines.
    pub fn lone_expression(&mut self) -> Result<Expr> {
        self.open_brackets = 1;
        let expression = self.expression()?;
        if self.peek().is_empty() {
            Ok(expression)
        } else {
            Err(self.unexpected("the end of the expression"))
        }
    }

    pub fn statement(&mut self) -> Result<Option<Statement>> {
        while self.eat("\n") || self.eat(";") {}
        if self.is_at_last_statement_end() {
            return Ok(None);
        }
        let start = self.at;
        if self.peek().starts_with("%%rust") {
            let error =
                Error::new("Rust cells run only in Jupyter").at(start..start + "%%rust".len());
            return Err(error.with_hint("there, `%%rust` must be the first line of its cell"));
        }
        let explain = self.eat_word("explain");
        let (action, expression) = self.action()?;
        let end = match action {
            Action::Repeat(_) => self.at,
            _ => expression.span.end,
        };
        let silent = self.eat(";");
        if !silent && !self.is_at_last_statement_end() && !self.peek().starts_with('\n') {
            return Err(self.trailing_text(&expression));
        }
        let mut statement = Statement {
            action,
            expression,
            explain,
            silent,
            span: start..end,
        };
        statement.pass_on();
        Ok(Some(statement))
    }

    /// Whether the cell ends here, or the body of a loop does.
    fn is_at_last_statement_end(&mut self) -> bool {
        self.peek().is_empty() || self.open_loops > 0 && self.peek().starts_with('}')
    }

    fn action(&mut self) -> Result<(Action, Expr)> {
        if let Some((repeated, collection)) = self.repetition()? {
            return Ok((Action::Repeat(repeated), collection));
        }
        if let Some(definition) = self.function()? {
            return Ok(definition);
        }
        let action = if self.eat_word("assert") {
            Action::Assert
        } else {
            self.assignment()?
        };
        let expression = self.expression()?;
        let action = match (action, &expression.kind) {
            (
                Action::Show,
                ExprKind::Block {
                    name: Some(name), ..
                },
            ) => Action::Define(name.clone()),
            (Action::Show, ExprKind::Paste(_)) => Action::Adopt,
            (Action::Assign(name), ExprKind::Paste(_)) => Action::Define(name),
            (action, _) => action,
        };
        Ok((action, expression))
    }

    fn assignment(&mut self) -> Result<Action> {
        match self.name_before_equals() {
            Some((name, span)) => Ok(Action::Assign(bindable(name, span)?)),
            None => Ok(Action::Show),
        }
    }

    /// Takes `name =`, if that is next.
    fn name_before_equals(&mut self) -> Option<(&'a str, Span)> {
        let name = scan::name(self.peek());
        let start = self.at;
        self.at += name.len();
        if !name.is_empty()
            && !self.peek().starts_with("==")
            && !self.peek().starts_with("=>")
            && self.eat("=")
        {
            return Some((name, start..start + name.len()));
        }
        self.at = start;
        None
    }

    fn trailing_text(&mut self, before: &Expr) -> Error {
        let error = self.unexpected("the end of the statement");
        let rest = self.peek();
        let line = &self.peek()[..scan::line_len(self.peek())];
        match &before.kind {
            ExprKind::Name(word) if word.eq_ignore_ascii_case("for") => {
                error.with_hint("a loop is written for n in 1..3 { … }")
            }
            ExprKind::Name(word) if did_you_mean(word, ["forall"]).is_some() => {
                error.with_hint("a claim is written forall A, B: …")
            }
            ExprKind::Name(word) if ["def", "fn", "fun", "let"].contains(&word.as_str()) => {
                error.with_hint("no keyword is needed: write f(L) = … or X = …")
            }
            ExprKind::Name(word) if line.contains('{') => {
                let keywords = || self.library.blocks().map(|kind| kind.keyword);
                let all = || {
                    format!(
                        "the kinds are {}",
                        keywords().collect::<Vec<_>>().join(", ")
                    )
                };
                Error::new(format!("there is no kind of block called `{word}`"))
                    .at(before.span.clone())
                    .with_hint(did_you_mean(word, keywords()).unwrap_or_else(all))
            }
            ExprKind::Name(word) if did_you_mean(word, ["explain", "assert"]).is_some() => {
                error.with_hint(did_you_mean(word, ["explain", "assert"]).unwrap_or_default())
            }
            ExprKind::Call(call) if !call.is_operator && rest.starts_with('=') => error.with_hint(
                "compare with `==`; to define a function, give it only names: f(L, n) = …",
            ),
            _ if scan::loop_head(rest).is_some() => {
                error.with_hint("a list goes in square brackets: [… for n in 1..3]")
            }
            _ if rest.starts_with('=') => error.with_hint("compare with `==`; `=` binds a name"),
            _ if rest.starts_with(['⊂', '⊃']) => {
                error.with_hint("books differ on this sign: write `<=`, or `<` if proper")
            }
            _ if rest.starts_with([')', ']', '}']) => {
                error.with_hint("this bracket closes nothing")
            }
            _ => error.with_hint(
                "concatenation is written with a dot, `A . B`, and a call with brackets, `f(A)`",
            ),
        }
    }

    /// Skips white space and comments, and gives the text that follows.
    fn peek(&mut self) -> &'a str {
        loop {
            let rest = &self.text[self.at..];
            let trimmed = rest.trim_start_matches(|c: char| {
                c.is_whitespace() && (c != '\n' || self.open_brackets > 0)
            });
            self.at += rest.len() - trimmed.len();
            if !trimmed.starts_with("//") && !trimmed.starts_with('#') {
                return trimmed;
            }
            self.at += scan::line_len(trimmed);
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = scan::name(self.peek()).eq_ignore_ascii_case(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn unexpected(&mut self, wanted: &str) -> Error {
        let rest = self.peek();
        let token = match (scan::name(rest), rest.chars().next()) {
            ("", Some(character)) => &rest[..character.len_utf8()],
            (name, _) => name,
        };
        self.ran_out = token.is_empty() && self.open_brackets > 0;
        let found = match token {
            "" => "the end of the cell".to_owned(),
            "\n" => "the end of the line".to_owned(),
            "\\" => "`\\`".to_owned(),
            _ => format!("`{}`", token.escape_debug())
                .replace("\\'", "'")
                .replace("\\\"", "\""),
        };
        Error::new(format!("expected {wanted}, but found {found}"))
            .at(self.at..self.at + token.trim().len())
    }

    /// Counts one more level of the tree being built, since evaluation recurses on it.
    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.budget
            .check(Limit::Nesting, self.depth)
            .map_err(|error| error.at(self.at..self.at))
    }
}

fn bindable(name: &str, span: Span) -> Result<String> {
    let notation_has_it =
        deltahat_core::notation::is_epsilon(name) || deltahat_core::notation::is_empty_set(name);
    if notation_has_it || RESERVED.iter().any(|word| name.eq_ignore_ascii_case(word)) {
        let error = Error::new(format!(
            "`{name}` has a fixed meaning and cannot name a value"
        ));
        return Err(error.at(span).with_hint("choose another name"));
    }
    Ok(name.to_owned())
}
