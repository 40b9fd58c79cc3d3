//! Reads the textbook notation.

use super::{Regex, Term};
use crate::notation::{EPSILON_SIGNS, is_empty_set, is_epsilon, unquote};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Span, Symbol, Warning};

const BOTH_READINGS: &str = "here `+` is union, as in a+b; for one or more write a^+, or use the \
                             grep dialect: unix(\"(a|b)+\")";

impl Regex {
    /// Reads the textbook notation, as in `(a+b)*abb` or `a*; alphabet a, b`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        parse(body, budget)
    }
}

fn parse(body: &str, budget: &Budget) -> Result<Parsed<Regex>> {
    let (text, declared) = without_directives(body);
    let mut parser = Parser {
        text: &text,
        at: 0,
        budget,
        plus: None,
        bar: None,
        warnings: Vec::new(),
    };
    let term = parser.union(0)?;
    if let Some(closer) = parser.peek() {
        let error = Error::new(format!("this `{closer}` closes nothing")).at(parser.here());
        return Err(error.with_hint(format!("a bracket that is a symbol is written '{closer}'")));
    }
    let used = term.symbols();
    if let Some((known, span)) = &declared
        && let Some(stray) = used.symbols().iter().find(|symbol| !known.contains(symbol))
    {
        let message = format!("the symbol `{stray}` is not in this alphabet");
        let hint = "add it, or leave the `alphabet` line out; a long symbol is written 'id'";
        return Err(Error::new(message).at(span.clone()).with_hint(hint));
    }
    let alphabet = declared.map_or(used, |(alphabet, _)| alphabet);
    Ok(Parsed {
        value: Regex::new(term, alphabet),
        warnings: parser.warnings,
    })
}

/// The body with its comments and its `alphabet` line blanked out, so that places stay true.
fn without_directives(body: &str) -> (String, Option<(Alphabet, Span)>) {
    let mut text = String::with_capacity(body.len());
    let mut breaks = vec![0];
    while let Some(character) = body[text.len()..].chars().next() {
        let rest = &body[text.len()..];
        if rest.starts_with("//") {
            text.push_str(&" ".repeat(rest.find('\n').unwrap_or(rest.len())));
        } else {
            let len = unquote(rest).map_or(character.len_utf8(), |(_, len)| len);
            text.push_str(&rest[..len]);
            if matches!(character, ';' | '\n') {
                breaks.push(text.len());
            }
        }
    }
    breaks.push(text.len() + 1);
    let lines = breaks.windows(2).map(|pair| pair[0]..pair[1] - 1);
    let lines: Vec<Span> = lines
        .filter(|line| !text[line.clone()].trim().is_empty())
        .collect();
    let [first, .., last] = lines.as_slice() else {
        return (text, None);
    };
    for (line, with_separator) in [
        (first, 0..first.end + 1),
        (last, last.start - 1..text.len()),
    ] {
        if let Some(alphabet) = alphabet_line(&text[line.clone()]) {
            text.replace_range(with_separator.clone(), &" ".repeat(with_separator.len()));
            return (text, Some((alphabet, line.clone())));
        }
    }
    (text, None)
}

fn alphabet_line(line: &str) -> Option<Alphabet> {
    let (keyword, list) = line.trim().split_once(char::is_whitespace)?;
    if !keyword.eq_ignore_ascii_case("alphabet") {
        return None;
    }
    let list = list.trim();
    let mut rest = list
        .strip_prefix('{')
        .and_then(|inside| inside.strip_suffix('}'))
        .unwrap_or(list);
    let mut symbols = Vec::new();
    loop {
        rest = rest.trim_start();
        let bare = || {
            rest.find(|c: char| c == ',' || c.is_whitespace())
                .unwrap_or(rest.len())
        };
        let (name, len) = unquote(rest).unwrap_or_else(|| (rest[..bare()].to_owned(), bare()));
        if len == 0 {
            return None;
        }
        symbols.push(Symbol::new(&name));
        match rest[len..].trim_start() {
            "" => return Some(symbols.into_iter().collect()),
            more => rest = more.strip_prefix(',')?,
        }
    }
}

/// Recursive descent, with a method for each level of precedence: union, concatenation, postfix
/// operators and atoms.
struct Parser<'a> {
    text: &'a str,
    at: usize,
    budget: &'a Budget,
    /// Where each sign of union was first used.
    plus: Option<Span>,
    bar: Option<Span>,
    warnings: Vec<Warning>,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest.chars().next()
    }

    /// The place of the next character.
    fn here(&mut self) -> Span {
        let len = self.peek().map_or(0, char::len_utf8);
        self.at..self.at + len
    }

    fn take(&mut self) -> Span {
        let span = self.here();
        self.at = span.end;
        span
    }

    fn at_end_of_alternative(&mut self) -> bool {
        matches!(self.peek(), None | Some('+' | '|' | '∪' | ')' | ']'))
    }

    fn warn(&mut self, message: &str, span: Span) {
        if !self.warnings.iter().any(|known| known.message == message) {
            self.warnings.push(Warning::new(message, Some(span)));
        }
    }

    fn union(&mut self, depth: usize) -> Result<Term> {
        let start = self.here();
        self.budget
            .check(Limit::Nesting, depth)
            .map_err(|error| error.at(start.clone()))?;
        let mut parts = vec![self.concat(depth)?];
        let mut size = parts[0].size();
        while let Some(sign @ ('+' | '|' | '∪')) = self.peek() {
            let span = self.take();
            match sign {
                '+' if self.plus.is_none() => self.plus = Some(span.clone()),
                '|' if self.bar.is_none() => self.bar = Some(span.clone()),
                _ => {}
            }
            if let (Some(plus), Some(_)) = (&self.plus, &self.bar) {
                let message =
                    "`+` and `|` are in one expression, so `+` could mean union or one or more";
                return Err(Error::new(message).at(plus.clone()).with_hint(
                    "for union use one sign throughout; for one or more write a^+, or use the \
                     grep dialect: unix(\"(a|b)+\")",
                ));
            }
            if sign == '+'
                && (self.at_end_of_alternative() || matches!(self.peek(), Some('*' | '?')))
            {
                let message = "this `+` has no right operand, so it could be an unfinished union \
                               or mean one or more";
                return Err(Error::new(message).at(span).with_hint(BOTH_READINGS));
            }
            let part = self.concat(depth)?;
            size += part.size();
            self.budget
                .check(Limit::RegexSize, size)
                .map_err(|error| error.at(span))?;
            parts.push(part);
        }
        Term::union(parts)
            .checked(self.budget)
            .map_err(|error| error.at(start))
    }

    fn concat(&mut self, depth: usize) -> Result<Term> {
        let mut factors = Vec::new();
        let mut size = 0;
        while !self.at_end_of_alternative() {
            let start = self.here();
            if matches!(self.peek(), Some('.' | '·' | '⋅' | '∘')) {
                self.take();
                let lacks_right = self.at_end_of_alternative()
                    || self.peek().is_some_and(|c| "*?^.·⋅∘".contains(c));
                if factors.is_empty() || lacks_right {
                    let error = Error::new("a dot concatenates, and needs an operand on each side")
                        .at(start);
                    return Err(error
                        .with_hint("the symbol is written '.'; for any symbol, list them: (a+b)"));
                }
            }
            let atom = self.atom(depth)?;
            let factor = self.postfix(atom)?;
            size += factor.size();
            self.budget
                .check(Limit::RegexSize, size)
                .map_err(|error| error.at(start))?;
            factors.push(factor);
        }
        Ok(Term::concat(factors))
    }

    fn postfix(&mut self, mut term: Term) -> Result<Term> {
        while let Some(sign @ ('*' | '?' | '⁺' | '^')) = self.peek() {
            let start = self.take().start;
            let applied = match sign {
                '*' => term.star(),
                '?' => term.optional(),
                '⁺' => term.plus(),
                _ => self.exponent(term, start)?,
            };
            term = applied
                .checked(self.budget)
                .map_err(|error| error.at(start..self.at))?;
        }
        Ok(term)
    }

    fn exponent(&mut self, base: Term, start: usize) -> Result<Term> {
        let closer = [('{', '}'), ('(', ')')]
            .into_iter()
            .find(|(open, _)| self.peek() == Some(*open));
        if closer.is_some() {
            self.take();
        }
        let next = self.peek();
        let rest = &self.text[self.at..];
        let digits = &rest[..rest
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(rest.len())];
        self.at += digits.len().max(next.map_or(0, char::len_utf8));
        let span = start..self.at;
        let wrong = |hint| {
            Error::new("an exponent is a number, `+` or `*`")
                .at(span.clone())
                .with_hint(hint)
        };
        if digits.len() > 1 && closer.is_none() && self.text[self.at..].starts_with(['^', '*']) {
            let message = format!(
                "The exponent is read as {digits}. Put a space after it if a digit is a symbol."
            );
            self.warn(&message, span.clone());
        }
        let term = match next {
            Some('+') => base.plus(),
            Some('*') => base.star(),
            Some('0'..='9') => base.power(digits.parse().unwrap_or(usize::MAX)),
            Some('R') => return Err(wrong("reverse the whole expression: /ab*/^R")),
            Some(c) if c.is_alphabetic() => {
                return Err(wrong(
                    "with a variable, describe a set: { a^n b^n | n >= 0 }",
                ));
            }
            _ => return Err(wrong("write a^3 or a^+; the symbol is written '^'")),
        };
        if let Some((_, close)) = closer {
            if self.peek() != Some(close) {
                return Err(wrong("close the bracket straight after it, as in a^{12}"));
            }
            self.take();
        }
        Ok(term)
    }

    fn atom(&mut self, depth: usize) -> Result<Term> {
        let span = self.here();
        let (before, rest) = self.text.split_at(self.at);
        let Some(character) = rest.chars().next() else {
            return Ok(Term::epsilon());
        };
        let is_word_part = |c: char| c.is_ascii_alphanumeric();
        let word = if before.ends_with(is_word_part) {
            ""
        } else {
            rest.split(|c| !is_word_part(c)).next().unwrap_or("")
        };
        if let Some(spelling) = [word, "\"\""]
            .into_iter()
            .find(|token| rest.starts_with(token) && is_epsilon(token))
        {
            self.at += spelling.len();
            return Ok(Term::epsilon());
        }
        if word == "lambda" {
            let message = "`lambda` is read as six symbols. The empty word is written ε, λ or eps.";
            self.warn(message, span.start..span.start + word.len());
        }
        if let Some((letter, digits)) = subscripted(before, rest)
            && !self
                .warnings
                .iter()
                .any(|known| known.message.contains("subscript"))
        {
            let message = format!(
                "In `{letter}_{digits}`, each character is read as a symbol. For one symbol with \
                 a subscript, write {letter}_{{{digits}}}; for the symbol _, write '_'."
            );
            self.warn(&message, span.clone());
        }
        if before.ends_with(' ')
            && before.trim_end().ends_with([')', '*'])
            && rest.starts_with("- ")
        {
            self.warn(
                "`-` is read as a symbol. A difference is written outside the slashes: /a*/ - \
                 /aa/.",
                span.clone(),
            );
        }
        self.take();
        match character {
            '(' => self.group(')', span, depth),
            '[' => self.group(']', span, depth),
            '\'' => {
                let unclosed =
                    || Error::new("this symbol is empty or has no closing quote").at(span.clone());
                let hint = "a long symbol is written 'id', and an apostrophe '\\''";
                let (name, len) = unquote(rest).ok_or_else(|| unclosed().with_hint(hint))?;
                self.at = span.start + len;
                Ok(Term::symbol(Symbol::new(&name)))
            }
            '*' | '?' | '^' | '⁺' => Err(Error::new(format!(
                "this `{character}` has nothing before it to repeat"
            ))
            .at(span)
            .with_hint(format!("the symbol is written '{character}'"))),
            '{' if self.peek() == Some('}') => {
                self.take();
                Ok(Term::empty())
            }
            _ if character == '∈' || EPSILON_SIGNS.contains(&character) => Ok(Term::epsilon()),
            _ if is_empty_set(&self.text[span.clone()]) => Ok(Term::empty()),
            _ => {
                if let Some(other_reading) = other_reading(character) {
                    self.warn(
                        &format!("`{character}` is read as a symbol. {other_reading}"),
                        span,
                    );
                }
                Ok(Term::symbol(character.into()))
            }
        }
    }

    fn group(&mut self, close: char, open: Span, depth: usize) -> Result<Term> {
        let inside = self.union(depth + 1)?;
        let is_range =
            |w: &[u8]| w[1] == b'-' && w[0].is_ascii_alphanumeric() && w[2].is_ascii_alphanumeric();
        if close == ']'
            && self.text.as_bytes()[open.end..self.at]
                .windows(3)
                .any(is_range)
        {
            let message = "Square brackets only group, and `-` is read as a symbol. For a range, \
                           write unix(\"[a-z]\").";
            self.warn(message, open.clone());
        }
        match self.peek() {
            Some(found) if found == close => {
                self.take();
                Ok(inside)
            }
            Some(found) => Err(
                Error::new(format!("expected `{close}`, but found `{found}`"))
                    .at(self.here())
                    .with_hint("a group ends with the kind of bracket that began it"),
            ),
            None => Err(Error::new("this bracket is never closed")
                .at(open)
                .with_hint(format!("add the `{close}`"))),
        }
    }
}

/// What the author may have meant by a character that is an operator elsewhere.
fn other_reading(character: char) -> Option<&'static str> {
    Some(match character {
        '{' => "A choice is written (a+b), and a repetition a^3.",
        ',' => "A choice is written a+b; write ',' to mean the symbol.",
        '~' | '¬' => "A complement is written outside the slashes: ~/ab/.",
        '&' | '∩' => "An intersection is written outside the slashes: /a*/ & /aa/.",
        'Σ' => "For any symbol, list them: (a+b).",
        '\\' => "An operator becomes a symbol in quotes, as in '*'; unix(\"…\") reads escapes.",
        _ => return None,
    })
}

/// The letter and the digits of `r_1`, if `rest` starts at its underscore.
fn subscripted<'a>(before: &str, rest: &'a str) -> Option<(char, &'a str)> {
    let letter = before
        .chars()
        .next_back()
        .filter(|letter| letter.is_alphabetic())?;
    let after = rest.strip_prefix('_')?;
    let digits = after.split(|c: char| !c.is_ascii_digit()).next()?;
    (!digits.is_empty()).then_some((letter, digits))
}
