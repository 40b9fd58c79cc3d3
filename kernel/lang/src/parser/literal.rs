//! Operands: numbers, strings, regexes, blocks, collections, names and calls.

use deltahat_core::notation::{is_empty_set, is_epsilon, unquote};
use deltahat_core::{Error, Result, Span};

use super::range::{fill_ranges, has_dots, is_dots, starts_with_dots, unfilled};
use super::{Parser, bindable, may_be_symbolic};
use crate::kind::{Body, Kind};
use crate::scan;
use crate::scan::Braces;
use crate::syntax::{Expr, ExprKind, Invocation, NamedOption};

/// Reading a longer number takes quadratic time, and no exercise has one.
const MOST_DIGITS: usize = 20_000;

fn is_range(expression: &Expr) -> bool {
    matches!(&expression.kind, ExprKind::Call(call) if call.is_operator && call.function == "range")
}

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Result<Expr> {
        let rest = self.peek();
        let start = self.at;
        let kind = match rest.chars().next() {
            Some('"') => ExprKind::Text(self.string()?),
            Some('\'') => ExprKind::Symbol(self.quoted()?),
            Some('/') => self.regex()?,
            Some(scan::PASTE_START) => self.paste()?,
            Some('{') => self.braces()?,
            Some('[') => self.list()?,
            Some('(') => {
                let mut members = self.separated(")", Self::expression)?;
                if members.len() == 1 {
                    members.remove(0).kind
                } else {
                    ExprKind::List(members)
                }
            }
            Some('0'..='9') => self.number()?,
            // Where an operand must stand, this can only be a slip for ε.
            _ if self.eat("∈") => ExprKind::Text(String::new()),
            _ if self.eat("∅") => ExprKind::Set(Vec::new()),
            _ if !scan::name(rest).is_empty() => self.named()?,
            _ => {
                return Err(self
                    .unexpected("a value")
                    .with_hint("a word is written \"ab\", a regex /a*b/"));
            }
        };
        Ok(Expr {
            kind,
            span: start..self.at,
        })
    }

    /// `[a, b]`, `[1..5]` or a comprehension.
    fn list(&mut self) -> Result<ExprKind> {
        let mut clauses = Vec::new();
        let start = self.at;
        let mut members = self.separated("]", |parser| {
            let member = parser.expression()?;
            clauses.extend(parser.clauses()?);
            Ok(member)
        })?;
        match (&members[..], clauses.is_empty()) {
            ([only], true) if is_range(only) => Ok(members.remove(0).kind),
            (_, true) => Ok(ExprKind::List(members)),
            ([_], false) => Ok(ExprKind::Comprehension(members.remove(0).into(), clauses)),
            (_, false) => Err(Error::new("a list with `for` has no commas of its own")
                .at(start..self.at)
                .with_hint("write [(a, b) for …] for pairs, or [… for m in … for n in …]")),
        }
    }

    fn number(&mut self) -> Result<ExprKind> {
        let rest = self.peek();
        let start = self.at;
        self.at += rest
            .find(|c: char| !c.is_ascii_digit() && c != '_')
            .unwrap_or(rest.len());
        let digits = self.text[start..self.at].replace('_', "");
        let number = (digits.len() <= MOST_DIGITS)
            .then(|| digits.parse().ok())
            .flatten();
        let too_long = || {
            Error::new(format!("a number may have at most {MOST_DIGITS} digits")).at(start..self.at)
        };
        number.map(ExprKind::Number).ok_or_else(too_long)
    }

    fn rest_of_line(&mut self) -> Span {
        let len = scan::line_len(self.peek());
        self.at..self.at + len
    }

    fn string(&mut self) -> Result<String> {
        let rest = self.peek();
        let Some(len) = scan::string_len(rest) else {
            let error = Error::new("this word has no closing quote").at(self.rest_of_line());
            return Err(error
                .with_hint("end it with \" on the same line; a quote inside it is written \\\""));
        };
        self.at += len;
        let mut text = String::new();
        let mut characters = rest[1..len - 1].chars();
        while let Some(character) = characters.next() {
            match (character == '\\').then(|| characters.next()).flatten() {
                Some(escaped @ ('"' | '\\')) => text.push(escaped),
                // Other backslashes stay, for the sake of `unix("\d+")` and Windows paths.
                Some(other) => text.extend(['\\', other]),
                None => text.push(character),
            }
        }
        Ok(text)
    }

    fn quoted(&mut self) -> Result<String> {
        let Some((name, len)) = unquote(self.peek()) else {
            let error =
                Error::new("this symbol is empty or has no closing quote").at(self.rest_of_line());
            return Err(error.with_hint("a symbol is written 'id', and the empty word \"\""));
        };
        self.at += len;
        Ok(name)
    }

    fn regex(&mut self) -> Result<ExprKind> {
        let Some(len) = scan::regex_len(self.peek()) else {
            let error =
                Error::new("this regular expression has no closing `/`").at(self.rest_of_line());
            return Err(
                error.with_hint("end it with / on the same line; a slash inside it is written '/'")
            );
        };
        self.unnamed_block(Body::Regex, len)
    }

    fn paste(&mut self) -> Result<ExprKind> {
        let Some(len) = scan::paste_len(self.peek()) else {
            self.ran_out = true;
            let error = Error::new("this pasted text is never closed").at(self.rest_of_line());
            return Err(error.with_hint("paste all of it, up to its last line"));
        };
        let start = self.at + scan::PASTE_START.len_utf8();
        self.at += len;
        Ok(ExprKind::Paste(start..self.at - scan::PASTE_END.len_utf8()))
    }

    /// Takes `len` bytes, whose first and last are delimiters, for `kind` to read.
    fn block(&mut self, kind: &'static Kind, name: Option<String>, len: usize) -> ExprKind {
        let body = self.at + 1..self.at + len - 1;
        self.at += len;
        ExprKind::Block { kind, name, body }
    }

    /// As [`block`](Self::block), for a notation that is known by its shape.
    fn unnamed_block(&mut self, body: Body, len: usize) -> Result<ExprKind> {
        match self.library.block_with(body) {
            Some(kind) => Ok(self.block(kind, None, len)),
            None => Err(self.unexpected("a value")),
        }
    }

    fn braced_len(&mut self) -> Result<usize> {
        scan::bracketed_len(self.peek(), '{', '}').ok_or_else(|| {
            self.ran_out = true;
            let error = Error::new("this `{` is never closed").at(self.at..self.at + 1);
            error.with_hint("add the `}`; a brace that is a symbol is written '{'")
        })
    }

    fn named(&mut self) -> Result<ExprKind> {
        let word = scan::name(self.peek());
        let head = self.at..self.at + word.len();
        self.at = head.end;
        if let Some(kind) = self.library.block(word) {
            let name = scan::name(self.peek());
            let name_span = self.at..self.at + name.len();
            // The brace of a named block may stand on the next line.
            let after = &self.text[name_span.end..];
            let brace = if name.is_empty() {
                after
            } else {
                after.trim_start()
            };
            if brace.starts_with('{') {
                self.at = self.text.len() - brace.len();
                let name = (!name.is_empty())
                    .then(|| bindable(name, name_span))
                    .transpose()?;
                let len = self.braced_len()?;
                return Ok(self.block(kind, name, len));
            }
            self.at = head.end;
        }
        if let Some(call) = self.extended_delta(word, &head)? {
            return Ok(call);
        }
        if self.text[self.at..]
            .trim_start_matches([' ', '\t'])
            .starts_with('(')
        {
            return self.invocation(word, head);
        }
        Ok(match word {
            _ if is_epsilon(word) => ExprKind::Text(String::new()),
            _ if is_empty_set(word) => ExprKind::Set(Vec::new()),
            _ => ExprKind::Name(word.to_owned()),
        })
    }

    /// The books' names for `delta_hat`: `δ̂(M, q, w)` and `δ*(M, q, w)`.
    fn extended_delta(&mut self, word: &str, head: &Span) -> Result<Option<ExprKind>> {
        let after = &self.text[self.at..];
        if word == "δ\u{302}" && after.starts_with('(') {
            return self.invocation("delta_hat", head.clone()).map(Some);
        }
        if !matches!(word, "δ" | "delta") || !after.starts_with("*(") {
            return Ok(None);
        }
        // With no comma in the brackets, `delta*(m + n)` is a product.
        let brackets = scan::bracketed_len(&after[1..], '(', ')').unwrap_or(after.len() - 1);
        let mut depth = 0_usize;
        for (_, character) in scan::unquoted(&after[1..1 + brackets]) {
            match character {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ',' if depth == 1 => {
                    self.at += 1;
                    return self.invocation("delta_hat", head.start..self.at).map(Some);
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn invocation(&mut self, function: &str, head: Span) -> Result<ExprKind> {
        let mut arguments = Vec::new();
        let mut options = Vec::<NamedOption>::new();
        self.separated(")", |parser| {
            match parser.name_before_equals() {
                Some((name, span))
                    if options
                        .iter()
                        .any(|option| option.name.eq_ignore_ascii_case(name)) =>
                {
                    return Err(Error::new(format!("`{name}` is given twice"))
                        .at(span)
                        .with_hint("remove one"));
                }
                Some((name, span)) => options.push(NamedOption {
                    name: name.into(),
                    span,
                    value: parser.option_value()?,
                }),
                None if may_be_symbolic(function, arguments.len()) => {
                    arguments.push(parser.expression_or_formula()?);
                }
                None => arguments.push(parser.expression()?),
            }
            Ok(())
        })?;
        Ok(ExprKind::Call(Invocation {
            function: function.to_owned(),
            is_operator: false,
            head,
            arguments,
            options,
        }))
    }

    /// An expression; or a decimal such as `1.5`, which is no number here and so is passed as text.
    fn option_value(&mut self) -> Result<Expr> {
        let rest = self.peek();
        let typed = rest[..rest.find([',', ')']).unwrap_or(0)].trim_end();
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
        if !typed
            .split_once('.')
            .is_some_and(|(whole, fraction)| is_digits(whole) && is_digits(fraction))
        {
            return self.expression();
        }
        let span = self.at..self.at + typed.len();
        self.at = span.end;
        let kind = ExprKind::Text(typed.to_owned());
        Ok(Expr { kind, span })
    }

    /// Items separated by commas, from the opening bracket that is next to `close`.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.peek();
        let open = self.at..self.at + 1;
        self.at += 1;
        self.open_brackets += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            self.budget.tick()?;
            items.push(item(self)?);
            if !self.eat(",") && !self.peek().starts_with(close) {
                let error = self.unexpected(&format!("`,` or `{close}`"));
                let unclosed = Error::new("this bracket is never closed").at(open);
                return Err(if self.ran_out {
                    unclosed.with_hint(format!("add the `{close}`"))
                } else {
                    error
                });
            }
        }
        self.open_brackets -= 1;
        Ok(items)
    }

    fn braces(&mut self) -> Result<ExprKind> {
        let len = self.braced_len()?;
        let inside = &self.text[self.at + 1..self.at + len - 1];
        let kind = scan::classify_braces(inside);
        match kind {
            Braces::SetBuilder => return self.unnamed_block(Body::SetBuilder, len),
            Braces::Function => return self.unnamed_block(Body::Function, len),
            Braces::Set | Braces::Map => {}
        }
        // Members are read by hand, because here `#`, `(` and `+` are symbols.
        let end = self.at + len - 1;
        self.at += 1;
        self.open_brackets += 1;
        let mut keys = Vec::new();
        let mut members = Vec::new();
        while !self.peek_member().is_empty() && self.at < end {
            self.budget.tick()?;
            if kind == Braces::Map {
                keys.push(self.key()?);
            }
            members.push(self.member(kind == Braces::Map)?);
            // The dots of `{0 ... 9}` need no commas.
            let at_dots = members.last().is_some_and(is_dots) || starts_with_dots(self.peek());
            if !self.eat(",") && !self.eat(";") && self.at != end && !at_dots {
                return Err(self
                    .unexpected("`,` or `}`")
                    .with_hint("a set is written {a, b}, a map {a -> \"01\"}"));
            }
        }
        if self.at != end {
            return Err(self.unexpected("`}`"));
        }
        self.open_brackets -= 1;
        self.at += 1;
        Ok(if kind == Braces::Map {
            ExprKind::Map(keys.into_iter().zip(members).collect())
        } else {
            ExprKind::Set(fill_ranges(members, self.budget)?)
        })
    }

    fn peek_member(&mut self) -> &str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if !rest.starts_with("//") {
                return rest;
            }
            self.at += scan::line_len(rest);
        }
    }

    fn key(&mut self) -> Result<String> {
        let key = match self.peek_member().chars().next() {
            Some('"') => self.string()?,
            Some('\'') => self.quoted()?,
            _ => Some(self.bare()?)
                .filter(|key| !is_epsilon(key))
                .unwrap_or_default(),
        };
        if ["->", "→", "↦"].iter().any(|arrow| self.eat(arrow)) {
            Ok(key)
        } else {
            Err(self.unexpected("`->`"))
        }
    }

    fn member(&mut self, in_map: bool) -> Result<Expr> {
        let rest = self.peek_member();
        let is_literal =
            rest.starts_with(['"', '\'']) || (in_map && rest.starts_with(['/', '{', '[', '∅']));
        let start = self.at;
        if !is_literal {
            let token = self.bare()?;
            let span = start..self.at;
            if has_dots(&token) {
                if in_map {
                    return Err(unfilled(span));
                }
                return Ok(Expr {
                    kind: ExprKind::Bare(token),
                    span,
                });
            }
            let is_call = token.starts_with(scan::is_name_start) && token.contains('(');
            let is_operation =
                in_map && token.starts_with(scan::is_name_start) && token != scan::name(&token);
            let ends = self.peek().starts_with([',', ';', '}']) || starts_with_dots(self.peek());
            if !is_call && !is_operation && ends {
                return Ok(Expr {
                    kind: ExprKind::Bare(token),
                    span,
                });
            }
            self.at = start;
        }
        let member = self.expression()?;
        if is_range(&member) && !in_map {
            return Err(unfilled(member.span));
        }
        Ok(member)
    }

    /// A token up to the next separator; or a name such as `(p,q)`, without its spaces.
    fn bare(&mut self) -> Result<String> {
        let rest = &self.text[self.at..];
        let closer = [('(', ')'), ('[', ']'), ('{', '}')]
            .into_iter()
            .find(|(open, _)| rest.starts_with(*open));
        let is_lone_bracket = || rest[1..].trim_start().starts_with([',', '}', '-', '→']);
        let bracketed = closer
            .filter(|_| !is_lone_bracket())
            .and_then(|(open, close)| {
                let len = scan::bracketed_len(rest, open, close)?;
                (open == '{' || !rest[..len].contains('}') || rest[..len].contains('{'))
                    .then_some(len)
            });
        let ends = |(at, c): &(usize, char)| {
            c.is_whitespace() || ",;}→↦".contains(*c) || rest[*at..].starts_with("->")
        };
        let len = bracketed
            .or_else(|| rest.char_indices().find(ends).map(|(at, _)| at))
            .unwrap_or(rest.len());
        if len == 0 {
            return Err(self
                .unexpected("a member")
                .with_hint("a comma that is a symbol is written ','"));
        }
        self.at += len;
        Ok(rest[..len].split_whitespace().collect())
    }
}
