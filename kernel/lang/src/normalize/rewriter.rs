//! The one pass over a cell, which knows just enough syntax to tell what each character is part of.

use deltahat_core::notation::{opens_quote, unquote};
use deltahat_core::{Budget, Result};

use super::{Normalized, characters, latex};
use crate::kind::{Body, Kind};
use crate::paste::{self, Extent};
use crate::{Library, scan};

/// What kind of text a pair of braces holds.
#[derive(Clone, Copy, PartialEq)]
enum Region {
    Statements,
    /// A set or a set-builder, where `#` is a symbol.
    Set,
    Exercise,
    Regex,
    Grammar,
    /// A machine or any other block.
    Block,
}

struct OpenBrace {
    region: Region,
    /// Where it was typed.
    at: usize,
    /// If it opens a LaTeX group, what its `}` becomes.
    group_end: Option<&'static str>,
}

pub struct Rewriter<'a> {
    typed: &'a str,
    library: &'a Library,
    at: usize,
    out: Normalized,
    open: Vec<OpenBrace>,
    /// Where the regex literal being read ends.
    regex_end: usize,
    line_end: usize,
    line_has_latex: bool,
    /// The block is a LaTeX table or alignment, so `&` and `$` are layout.
    in_rows: bool,
    closing_dollar: Option<usize>,
    /// An earlier rule of this grammar has `$` as a terminal, so `$A → A$` is no formula.
    dollar_is_terminal: bool,
    marks_pastes: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(typed: &'a str, library: &'a Library) -> Self {
        let out = Normalized {
            text: String::with_capacity(typed.len()),
            ..Normalized::default()
        };
        let open = Vec::new();
        Self {
            typed,
            library,
            at: 0,
            out,
            open,
            regex_end: 0,
            line_end: 0,
            line_has_latex: false,
            in_rows: false,
            closing_dollar: None,
            dollar_is_terminal: false,
            marks_pastes: false,
        }
    }

    pub fn run(mut self, budget: &Budget) -> Result<Normalized> {
        while let Some(character) = self.rest().chars().next() {
            budget.tick()?;
            if self.at >= self.line_end {
                self.start_line();
            }
            if !self.take_paste(character) {
                self.step(character);
            }
        }
        Ok(self.out)
    }

    pub fn marking_pastes(mut self) -> Self {
        self.marks_pastes = true;
        self
    }

    /// The cell with everything from `start` on as one paste.
    pub fn pasted_from(mut self, start: usize) -> Normalized {
        self.keep(start);
        self.mark(Extent::Closed(self.rest().len()));
        self.out
    }

    /// Keeps another tool's text as it is, if some starts here.
    fn take_paste(&mut self, character: char) -> bool {
        if !self.marks_pastes || character.is_whitespace() {
            return false;
        }
        let rest = self.rest();
        // Marking runs text that has been through here once already.
        if character == scan::PASTE_START {
            self.keep(scan::paste_len(rest).unwrap_or(rest.len()));
            return true;
        }
        if self.region() != Region::Statements {
            return false;
        }
        let opens_machine =
            character == '{' && self.kind_before_brace().is_some_and(|kind| kind.is_machine);
        if opens_machine {
            let Some(len) = paste::body_len(&rest[1..], self.library) else {
                return false;
            };
            self.keep(1);
            self.mark(Extent::Closed(len));
            self.keep(1);
            return true;
        }
        let before = self.out.text.trim_end_matches([' ', '\t']);
        let starts_operand = before.is_empty() || before.ends_with(['\n', ';', '=', '(', '[', ',']);
        let extent = starts_operand.then(|| (self.library.pasting.extent)(rest));
        extent.flatten().map(|extent| self.mark(extent)).is_some()
    }

    fn mark(&mut self, extent: Extent) {
        self.replace(0, &scan::PASTE_START.to_string());
        match extent {
            Extent::Closed(len) => {
                self.keep(len);
                self.replace(0, &scan::PASTE_END.to_string());
            }
            Extent::Unclosed => self.keep(self.rest().len()),
        }
    }

    fn rest(&self) -> &'a str {
        &self.typed[self.at..]
    }

    fn line(&self) -> &'a str {
        self.typed[self.at..self.line_end.max(self.at)].trim_end_matches(['\r', '\n'])
    }

    fn region(&self) -> Region {
        if self.at < self.regex_end {
            Region::Regex
        } else {
            self.braced_region()
        }
    }

    fn braced_region(&self) -> Region {
        self.open
            .last()
            .map_or(Region::Statements, |open| open.region)
    }

    fn in_block(&self) -> bool {
        matches!(self.region(), Region::Block | Region::Grammar)
    }

    fn keep(&mut self, len: usize) {
        self.out.text.push_str(&self.rest()[..len]);
        self.at += len;
    }

    fn replace(&mut self, len: usize, plain: &str) {
        self.out.anchors.push((self.out.text.len(), self.at));
        self.out.text.push_str(plain);
        self.at += len;
        self.out.anchors.push((self.out.text.len(), self.at));
    }

    fn start_line(&mut self) {
        self.line_end = self
            .rest()
            .find(['\r', '\n'])
            .map_or(self.typed.len(), |len| self.at + len + 1);
        self.line_has_latex = latex::is_present(self.line());
        self.dollar_is_terminal &= self.region() == Region::Grammar;
        self.in_rows = self.in_block() && (self.in_rows || latex::ends_row(self.line()));
    }

    fn step(&mut self, character: char) {
        let line = self.line();
        let region = self.region();
        let len = character.len_utf8();
        let in_literal = self.at < self.regex_end;
        match character {
            '\r' if self.rest().starts_with("\r\n") => self.replace(1, ""),
            '/' if !in_literal && line.starts_with("//") => self.keep(line.len()),
            '#' if region == Region::Statements => self.keep(line.len()),
            '/' if !in_literal && !self.in_block() => {
                self.regex_end = self.at + scan::regex_len(line).unwrap_or(0);
                self.keep(1);
            }
            '"' | '“' | '”' | '„' if region != Region::Regex => self.string(character),
            '\'' if region == Region::Regex || opens_quote(self.typed, self.at) => {
                self.keep(unquote(line).map_or(1, |(_, len)| len));
            }
            '‘' => match line.find(['’', '\'']) {
                Some(close) => self.requote(len, close, "'"),
                None => self.replace(len, "'"),
            },
            '{' => {
                self.enter_braces();
                self.keep(1);
            }
            '}' => self.close_braces(1),
            '\\' => self.backslash(),
            '$' => self.dollar(),
            '&' if self.in_block() && (self.in_rows || self.aligns()) => self.replace(1, " "),
            '^' => self.caret(),
            '_' | '₀'..='₉' => self.subscript(len),
            't' | 'a' | 's' | 'T' | 'A' | 'S'
                if region == Region::Exercise && self.prose_len() > 0 =>
            {
                self.keep(self.prose_len())
            }
            _ if character.is_ascii() && character != '\r' && character != '\u{b}' => self.keep(1),
            _ if !self.in_block() && characters::superscript(character).is_some() => {
                self.superscripts()
            }
            _ => match characters::plain(character) {
                Some(plain) => self.replace(len, plain),
                None => self.keep(len),
            },
        }
    }

    /// The `title`, `ask` and `solution` lines of an exercise are the lecturer's own words.
    /// This is the length of the one that starts here, or 0.
    fn prose_len(&self) -> usize {
        let line = self.line();
        let word = latex::letters(line);
        let is_prose = ["title", "ask", "solution"]
            .iter()
            .any(|keyword| word.eq_ignore_ascii_case(keyword));
        match self.out.text.trim_end_matches([' ', '\t']).chars().last() {
            Some('\n') if is_prose => line.len(),
            // The block may end on this line too, so only its formulas are sure to be prose.
            Some('{' | ';') if is_prose => line.rfind('$').map_or(0, |last| last + 1),
            _ => 0,
        }
    }

    fn string(&mut self, opener: char) {
        let line = self.line();
        let straight = (opener == '"')
            .then(|| scan::string_len(line))
            .flatten()
            .map(|len| len - 1);
        let open = opener.len_utf8();
        match straight.or_else(|| line[open..].find(['"', '“', '”']).map(|at| open + at)) {
            Some(close) => self.requote(open, close, "\""),
            None => self.replace(open, "\""),
        }
    }

    /// Copies quoted text, whose opening quote is `open` bytes long and whose closing one is at
    /// `close`.
    fn requote(&mut self, open: usize, close: usize, quote: &str) {
        let end = self.at + close;
        self.replace(open, quote);
        for character in self.typed[self.at..end].chars() {
            match character {
                '\u{a0}' | '\u{202f}' => self.replace(character.len_utf8(), " "),
                _ if characters::is_invisible(character) => self.replace(character.len_utf8(), ""),
                _ => self.keep(character.len_utf8()),
            }
        }
        self.replace(self.rest().chars().next().map_or(0, char::len_utf8), quote);
    }

    fn enter_braces(&mut self) {
        if self.at < self.regex_end {
            return;
        }
        let region = match self.region() {
            inner @ (Region::Block | Region::Grammar | Region::Regex) => inner,
            _ => match self.kind_before_brace().and_then(Kind::body) {
                Some(Body::Rules) => Region::Grammar,
                Some(Body::Regex) => Region::Regex,
                Some(Body::Expressions) => Region::Exercise,
                None if self.opens_loop() => Region::Statements,
                Some(Body::SetBuilder | Body::Function) | None => Region::Set,
                Some(Body::Lines) => Region::Block,
            },
        };
        self.open.push(OpenBrace {
            region,
            at: self.at,
            group_end: None,
        });
    }

    fn opens_loop(&self) -> bool {
        self.region() == Region::Statements && scan::opens_loop(&self.out.text)
    }

    fn kind_before_brace(&self) -> Option<&'static Kind> {
        let mut before = self.out.text.as_str();
        (0..2).find_map(|_| {
            let text = before.trim_end();
            before = text.trim_end_matches(scan::is_name_part);
            self.library.block(&text[before.len()..])
        })
    }

    fn enter_group(&mut self, len: usize, opening: &str, closing: &'static str) {
        self.open.push(OpenBrace {
            region: self.braced_region(),
            at: self.at,
            group_end: Some(closing),
        });
        self.replace(len, opening);
    }

    fn close_braces(&mut self, len: usize) {
        let closed = self
            .open
            .pop_if(|open| open.group_end.is_some() || self.at >= self.regex_end);
        self.replace(len, closed.and_then(|open| open.group_end).unwrap_or("}"));
    }

    fn backslash(&mut self) {
        let hatted = ["\\hat{\\delta}", "\\hat\\delta", "\\widehat{\\delta}"];
        if let Some(spelling) = hatted.iter().find(|one| self.line().starts_with(**one))
            && self.region() == Region::Statements
        {
            return self.replace(spelling.len(), "δ\u{302}");
        }
        let after = &self.line()[1..];
        let name = latex::letters(after);
        let len = 1 + name.len();
        let argument = &after[name.len()..];
        match (latex::command(name).unwrap_or(name), after.chars().next()) {
            ("{", _) | ("", Some('{')) => {
                self.enter_braces();
                self.replace(len.max(2), "{");
            }
            ("}", _) | ("", Some('}')) => self.close_braces(len.max(2)),
            (plain, _) if plain != name => self.replace(len, plain),
            ("begin" | "end", _) if argument.starts_with('{') => {
                self.replace(len + latex::groups_len(argument), "")
            }
            ("pmod", _) if argument.starts_with('{') => self.enter_group(len + 1, "(mod ", ")"),
            _ if latex::is_font(name) && argument.starts_with('{') => {
                self.enter_group(len + 1, "", "")
            }
            (_, Some('#' | '$' | '%' | '&' | '_')) => self.replace(2, &after[..1]),
            (_, Some('\\')) if self.line_has_latex || latex::ends_row(self.line()) => {
                self.replace(2, "\n")
            }
            (_, Some(',' | ';' | ':' | '!')) if self.line_has_latex => self.replace(2, " "),
            (_, Some(' ')) if self.line_has_latex && self.region() != Region::Statements => {
                self.replace(2, " ")
            }
            (_, Some('(' | ')' | '[' | ']')) if self.line_has_latex => self.replace(2, ""),
            _ => {
                // The corner of a table may be `State\Input`.
                let is_corner = ["State", "States", "state", "states", "Q"]
                    .iter()
                    .any(|word| self.out.text.ends_with(word));
                let is_corner = is_corner && self.region() == Region::Block;
                if name.len() > 1 && self.region() != Region::Statements && !is_corner {
                    self.out
                        .unknown_command
                        .get_or_insert(self.out.text.len()..self.out.text.len() + len);
                }
                self.keep(len);
            }
        }
    }

    fn dollar(&mut self) {
        if self.in_rows || self.closing_dollar == Some(self.at) {
            return self.replace(1, "");
        }
        if self.dollar_is_terminal && self.region() == Region::Grammar && !self.line_has_latex {
            return self.keep(1);
        }
        let after = &self.line()[1..];
        let in_table = || {
            let close = latex::closing_dollar_of_cell(&self.out.text, after);
            close.filter(|_| self.region() == Region::Block)
        };
        match latex::closing_dollar(&self.out.text, after).or_else(in_table) {
            Some(close) => {
                self.closing_dollar = Some(self.at + 1 + close);
                self.replace(1, "");
            }
            None => {
                self.dollar_is_terminal = self.region() == Region::Grammar;
                self.keep(1);
            }
        }
    }

    /// Whether this `&` lines up the arrows of several rules, as in `S &\to a`.
    fn aligns(&self) -> bool {
        let after = self.line()[1..].trim_start();
        let arrow = after
            .strip_prefix('\\')
            .and_then(|rest| latex::command(latex::letters(rest)))
            == Some("→");
        self.line_has_latex && (arrow || after.starts_with('='))
    }

    fn caret(&mut self) {
        let after = &self.line()[1..];
        let spelled = |spellings: &[&str]| {
            spellings
                .iter()
                .find(|s| after.starts_with(**s))
                .map(|s| 1 + s.len())
        };
        if let Some(len) = spelled(&["\\prime", "{\\prime}"]) {
            return self.replace(len, "'");
        }
        if self.in_block() {
            return self.keep(1);
        }
        if let Some(len) = spelled(&["*", "∗", "{*}", "\\ast", "{\\ast}", "\\star", "{\\star}"]) {
            return self.replace(len, "*");
        }
        let Some(group) = after.strip_prefix('{') else {
            return self.keep(1);
        };
        let (raised, end) = latex::plain_run(group);
        if group[end..].starts_with('}') {
            self.replace(end + 3, &exponent(raised));
        } else {
            self.enter_group(2, "^(", ")");
        }
    }

    fn superscripts(&mut self) {
        let raised = self
            .line()
            .chars()
            .map_while(|c| characters::superscript(c).map(|plain| (c.len_utf8(), plain)));
        let (lengths, mut plain): (Vec<usize>, String) = raised.unzip();
        // A second level is flattened when it is copied, and `ⁿ²` would otherwise be a new name.
        if let [letter, digit] = plain.as_bytes()
            && letter.is_ascii_lowercase()
            && digit.is_ascii_digit()
        {
            plain.insert(1, '^');
        }
        self.replace(lengths.iter().sum(), &exponent(&plain));
    }

    /// Whether the last letter is one that books use for a symbol, and is not the end of a name.
    fn follows_symbol(&self) -> bool {
        let text = &self.out.text;
        let before = text.trim_end_matches(|c| matches!(c, 'a'..='h'));
        let names_language = [" in", "∈", "∉", "L("]
            .iter()
            .any(|sign| before.trim_end().ends_with(sign));
        let is_tail = text.len() - before.len() > 1 && before.ends_with(char::is_alphabetic);
        before.len() < text.len() && !names_language && !is_tail
    }

    /// Whether the outermost set that is open is in set-builder notation.
    fn in_description(&self) -> bool {
        // The telling sign comes early, and a long set must not take quadratic time.
        const NEAR: usize = 200;
        let Some(open) = self.open.iter().find(|open| open.region == Region::Set) else {
            return false;
        };
        let plain = |c: char| match c {
            '∣' => '|',
            _ if characters::superscript(c).is_some() => '^',
            _ => c,
        };
        let near: String = self.typed[open.at..]
            .chars()
            .take(NEAR)
            .map(plain)
            .collect();
        let near = near.replace("\\mid", "|").replace("\\in", "∈");
        let braces = near.trim_start_matches('\\');
        let end = scan::bracketed_len(braces, '{', '}');
        let inside = &braces[..end.unwrap_or(braces.len())];
        let inside = inside.strip_prefix('{').unwrap_or(inside);
        scan::classify_braces(inside.strip_suffix('}').unwrap_or(inside))
            == scan::Braces::SetBuilder
    }

    fn subscript(&mut self, sign_len: usize) {
        let line = self.line();
        let region = self.region();
        // `|w|₀` and `#₀(w)` count a symbol.
        let counts = |base: char| {
            matches!(region, Region::Set | Region::Exercise) && matches!(base, '|' | '#')
        };
        let base = self
            .out
            .text
            .chars()
            .next_back()
            .filter(|&c| c.is_alphabetic() || counts(c));
        let Some((base, (len, index))) = base.zip(subscript_at(line)) else {
            return self.keep(sign_len);
        };
        let is_bare = line.starts_with('_') && !line.starts_with("_{");
        match region {
            // There `_` is a symbol like any other.
            Region::Regex if is_bare => self.keep(1),
            // Each character of a regex is a symbol, so a longer one needs quotes.
            Region::Regex
                if self
                    .out
                    .anchors
                    .last()
                    .is_none_or(|last| last.0 < self.out.text.len()) =>
            {
                self.out.text.pop();
                self.at -= base.len_utf8();
                self.replace(base.len_utf8() + len, &format!("'{base}{index}'"));
            }
            // A function such as `to_3sat`.
            Region::Statements | Region::Exercise
                if is_bare && line[len..].starts_with(scan::is_name_start) =>
            {
                self.keep(1)
            }
            // The space keeps the 0 of `c₁0` out of the subscript.
            Region::Grammar
                if base.is_lowercase() && line[len..].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                self.replace(len, &format!("_{index} "));
            }
            // In a description `c1` is c and then 1.
            Region::Set if self.follows_symbol() && self.in_description() => {
                let gap = if line[len..].starts_with(|c: char| c.is_ascii_digit()) {
                    " "
                } else {
                    ""
                };
                self.replace(len, &format!("_{index}{gap}"));
            }
            // In a grammar `A1` may be A and then 1.
            _ if region == Region::Grammar
                || counts(base)
                || !index.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                self.replace(len, &format!("_{index}"));
            }
            _ => self.replace(len, &index),
        }
    }
}

/// The space keeps a following digit out of the exponent.
fn exponent(text: &str) -> String {
    let is_simple = text.len() == 1 || text.bytes().all(|byte| byte.is_ascii_digit());
    if is_simple {
        format!("^{text} ")
    } else {
        format!("^({text})")
    }
}

/// The length and the content of `_0`, `_{10}` or `₀` at the start of `text`.
pub(super) fn subscript_at(text: &str) -> Option<(usize, String)> {
    let take =
        |text: &str, keep: fn(&char) -> bool| text.chars().take_while(keep).collect::<String>();
    let (len, index) = if let Some(group) = text.strip_prefix("_{") {
        let (index, len) = latex::plain_run(group);
        let is_whole = group[len..].starts_with('}') && !index.contains('+');
        (is_whole.then_some(len + 3)?, index.to_owned())
    } else if let Some(bare) = text.strip_prefix('_') {
        let index = take(bare, char::is_ascii_digit);
        (index.len() + 1, index)
    } else {
        let index: String = text
            .chars()
            .map_while(characters::subscript_digit)
            .collect();
        (index.len() * '₀'.len_utf8(), index)
    };
    (!index.is_empty()).then_some((len, index))
}
