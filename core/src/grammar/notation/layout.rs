//! Finds the directives, and the left side and alternatives of each rule.

use super::labels::{loose_label, plain_label};
use super::source::{ARROWS, QUOTED, Source};
use super::vocabulary::bracketed;
use crate::{Budget, Error, Result, Span, Warning};

pub(crate) const KEYWORDS: [&str; 6] = [
    "start",
    "variables",
    "nonterminals",
    "terminals",
    "alphabet",
    "separator",
];

pub struct Written {
    pub left: Span,
    /// The right side, a part for each line that it runs over.
    pub parts: Vec<Span>,
    pub alternatives: Vec<Span>,
}

#[derive(Default)]
pub struct Layout {
    pub start: Option<Span>,
    pub variables: Vec<Span>,
    pub terminals: Vec<Span>,
    pub rules: Vec<Written>,
    pub warnings: Vec<Warning>,
    pub slash_separates: bool,
    /// The marks that are known not to be terminals.
    pub punctuation: Vec<&'static str>,
    /// Whether brackets and `* + ?` are operators.
    pub ebnf: bool,
    /// Whether the rules are written `name = a, b;`, as in the ISO standard for EBNF.
    pub iso: bool,
    /// Whether the first rule has a label such as `(a)`, so that the others may too.
    loosely_labelled: bool,
    /// How many rules ended at a comma or semicolon in the middle of a line.
    separated: usize,
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS
        .iter()
        .any(|keyword| keyword.eq_ignore_ascii_case(word))
}

fn find_arrow(source: &Source, span: &Span) -> Option<Span> {
    let text = source.text(span);
    text.match_indices(['-', '→', ':']).find_map(|(at, _)| {
        let arrow = ARROWS
            .iter()
            .find(|arrow| text[at..].starts_with(**arrow))?;
        Some(span.start + at..span.start + at + arrow.len())
    })
}

/// The keyword and the rest, if `span` is a directive.
pub fn directive(source: &Source, span: &Span) -> Option<(String, Span)> {
    let text = source.text(span);
    let (keyword, rest) = text.split_at(
        text.find(|c: char| !c.is_alphabetic())
            .unwrap_or(text.len()),
    );
    let rest = rest.trim_start();
    // As in `Start symbol: S`.
    let noun = ["symbols", "symbol", "variable"]
        .iter()
        .find_map(|noun| rest.strip_prefix(noun));
    let rest = noun
        .map(str::trim_start)
        .filter(|after| after.starts_with([':', '=']))
        .unwrap_or(rest);
    let rest = rest.strip_prefix([':', '=']).unwrap_or(rest);
    (is_keyword(keyword) && find_arrow(source, span).is_none()).then(|| {
        (
            keyword.to_lowercase(),
            source.trim(span.end - rest.len()..span.end),
        )
    })
}

impl Layout {
    /// Reads the directives, and the rules with arrows.
    pub fn read(&mut self, source: &Source, budget: &Budget) -> Result<()> {
        for line in source.split(0..source.masked.len(), |c| c == '\n') {
            let mut from = line.start;
            for part in source.split(line.clone(), |c| c == ';') {
                budget.tick()?;
                let Some((keyword, rest)) = directive(source, &part) else {
                    continue;
                };
                let before = source.text(&(from..part.start)).trim_end();
                self.read_rules(
                    source,
                    from..from + before.strip_suffix(';').unwrap_or(before).len(),
                    budget,
                )?;
                self.read_directive(source, &keyword, rest, &part)?;
                from = source
                    .text(&(part.end..line.end))
                    .find(';')
                    .map_or(line.end, |at| part.end + at + 1);
            }
            self.read_rules(source, from..line.end, budget)?;
        }
        self.drop_punctuation(source);
        self.drop_closing_marks(source);
        self.split_alternatives(source);
        Ok(())
    }

    pub fn read_directive(
        &mut self,
        source: &Source,
        keyword: &str,
        rest: Span,
        whole: &Span,
    ) -> Result<()> {
        let refuse =
            |message: &str, hint: &str| Err(Error::new(message).at(whole.clone()).with_hint(hint));
        match (keyword, source.text(&rest)) {
            ("separator", "/") => self.slash_separates = true,
            ("separator", "|") => {}
            ("separator", _) => {
                return refuse("only `/` can be made a separator", "write `separator /`");
            }
            ("start", _) if self.start.is_some() => {
                return refuse("the start is given twice", "keep one `start`");
            }
            ("start", _) => match &members(source, rest)[..] {
                [one] => self.start = Some(one.clone()),
                _ => return refuse("`start` takes one variable", "write `start S`"),
            },
            ("terminals" | "alphabet", _) => self.terminals.extend(members(source, rest)),
            _ => self.variables.extend(members(source, rest)),
        }
        Ok(())
    }

    fn read_rules(&mut self, source: &Source, span: Span, budget: &Budget) -> Result<()> {
        let mut rest = source.trim(span);
        if rest.is_empty() {
            return Ok(());
        }
        let is_bar = |c: char| c == '|' || (c == '/' && self.slash_separates);
        let last_part = self
            .rules
            .last()
            .and_then(|rule| rule.parts.last())
            .map(|part| source.text(part));
        let left_open = last_part.is_some_and(|part| part.is_empty() || part.ends_with(is_bar));
        let mut continues = source.text(&rest).starts_with(is_bar)
            || (left_open || self.continues_ebnf(source, &rest))
                && find_arrow(source, &rest).is_none();
        loop {
            budget.tick()?;
            if !continues {
                rest.start = self.begin_rule(source, &rest)?;
            }
            let Some(rule) = self.rules.last_mut() else {
                return Err(Error::new("there is no rule for this line to continue")
                    .at(rest)
                    .with_hint("start with a left side, as in `S -> aSb`"));
            };
            let Some(arrow) = find_arrow(source, &rest) else {
                rule.parts.push(source.trim(rest));
                return Ok(());
            };
            let between = source.text(&(rest.start..arrow.start));
            let separator = last_separator(between).map(|at| at..at + 1);
            let Some(separator) = separator.or_else(|| gap_before_rule(between)) else {
                return Err(Error::new("this rule has a second arrow")
                    .at(arrow)
                    .with_hint(
                        "put `;` between two rules on one line, or quote the terminal: '->'",
                    ));
            };
            rule.parts
                .push(source.trim(rest.start..rest.start + separator.start));
            self.separated += 1;
            rest = source.trim(rest.start + separator.end..rest.end);
            let left = source.text(&(rest.start..arrow.start));
            if left
                .strip_prefix("and ")
                .is_some_and(|left| !left.trim().is_empty())
            {
                rest.start += "and ".len();
            }
            continues = false;
        }
    }

    /// Whether `line` goes on with an EBNF rule: inside a bracket, from an operator or a quote, or
    /// indented further than the rule.
    fn continues_ebnf(&self, source: &Source, line: &Span) -> bool {
        let Some(rule) = self.rules.last().filter(|_| self.ebnf) else {
            return false;
        };
        let so_far = source.text(&(rule.left.end..line.start));
        let column = |at: usize| source.masked[..at].rsplit('\n').next().map_or(0, str::len);
        so_far.matches(['(', '[', '{']).count() > so_far.matches([')', ']', '}']).count()
            || source.text(line).starts_with(['(', '[', '{', QUOTED])
            || column(line.start) > column(rule.left.start)
    }

    /// The bytes that the number of a rule takes, as in `1. S -> a`.
    fn label_len(&mut self, source: &Source, left: &str) -> usize {
        if let Some(len) = plain_label(left) {
            return len;
        }
        // With no other start, the first left side is one variable, so what precedes it is a label.
        if self.rules.is_empty() && !source.has_start_or_variables() {
            self.loosely_labelled = loose_label(left).is_some();
        }
        loose_label(left)
            .filter(|_| self.loosely_labelled)
            .unwrap_or(0)
    }

    /// Reads a left side and its arrow, and gives the place after them.
    fn begin_rule(&mut self, source: &Source, span: &Span) -> Result<usize> {
        let semicolon = source
            .text(span)
            .find(';')
            .map_or(span.end, |at| span.start + at + 1);
        let Some(arrow) = find_arrow(source, &(span.start..semicolon)) else {
            let hint = if source.text(span).contains('=') && !self.ebnf {
                "write it as `S -> aSb | ε`; for rules like `S = 'a', S;` add the line `ebnf`"
            } else {
                "write it as `S -> aSb | ε`; a line that continues a rule starts with `|`"
            };
            return Err(Error::new("expected a rule, with an arrow")
                .at(span.start..semicolon)
                .with_hint(hint));
        };
        let mut left = source.trim(span.start..arrow.start);
        let text = source.text(&left);
        if text
            .split_once(' ')
            .is_some_and(|(first, _)| is_keyword(first))
        {
            return Err(Error::new("this directive runs into a rule")
                .at(left)
                .with_hint("end it with `;`"));
        }
        left = source.trim(left.start + self.label_len(source, text)..left.end);
        if left.is_empty() {
            let missing = Error::new("this rule has no left side")
                .at(arrow.clone())
                .with_hint("write it as `S -> a`");
            left = self.rules.last().ok_or(missing)?.left.clone();
        }
        self.rules.push(Written {
            left,
            parts: Vec::new(),
            alternatives: Vec::new(),
        });
        Ok(arrow.end)
    }

    fn drop_punctuation(&mut self, source: &Source) {
        for part in self
            .rules
            .iter_mut()
            .filter_map(|rule| rule.parts.last_mut())
        {
            let text = source.text(part);
            if !text.ends_with("..") && self.punctuation.iter().any(|mark| text.ends_with(mark)) {
                part.end -= 1;
            }
        }
    }

    /// A comma or semicolon at the end of a rule is punctuation if the rules all have one (the last
    /// need not), and otherwise a terminal.
    fn drop_closing_marks(&mut self, source: &Source) {
        let closed = |rule: &Written| {
            let before = source
                .text(rule.parts.last()?)
                .strip_suffix([',', ';'])?
                .trim_end();
            (!before.is_empty() && !before.ends_with('|')).then_some(rule.parts.last()?.end - 1)
        };
        let marks: Vec<Option<usize>> = self.rules.iter().map(closed).collect();
        let Some(&first) = marks.iter().flatten().next() else {
            return;
        };
        let sign = &source.masked[first..=first];
        let count = marks.iter().flatten().count() + self.separated;
        // The last rule may go without its mark.
        let needed = match marks.last() {
            Some(None) => marks.len() - 1,
            _ => marks.len(),
        };
        let punctuation = count >= needed;
        if !punctuation || count < 2 {
            let message = match punctuation {
                true => {
                    format!(
                        "The {sign} at the end of a rule was read as punctuation. Write '{sign}' \
                         for a terminal."
                    )
                }
                false => format!(
                    "The {sign} at the end of a rule was read as a terminal. Write '{sign}' to \
                     say so, or delete it."
                ),
            };
            self.warnings
                .push(Warning::new(message, Some(first..first + 1)));
        }
        for (rule, mark) in self.rules.iter_mut().zip(marks).filter(|_| punctuation) {
            if let (Some(part), Some(mark)) = (rule.parts.last_mut(), mark) {
                part.end = mark;
            }
        }
    }

    pub fn split_alternatives(&mut self, source: &Source) {
        let is_bar = |c: char| c == '|' || (c == '/' && self.slash_separates);
        for rule in &mut self.rules {
            for (line, part) in rule.parts.iter().enumerate() {
                let mut alternatives = source.split(part.clone(), is_bar);
                // A bar at a line break only joins the lines.
                if line + 1 < rule.parts.len() {
                    alternatives.pop_if(|last| last.start == last.end);
                }
                let joined = line > 0 && alternatives.first().is_some_and(|first| first.is_empty());
                let skipped = if joined { 1 } else { 0 };
                rule.alternatives
                    .extend(alternatives.into_iter().skip(skipped));
            }
        }
    }
}

/// What divides two rules that stand side by side with no comma: the space before a number, the
/// word "and", or a wide gap. `text` runs from one arrow to the next.
fn gap_before_rule(text: &str) -> Option<Span> {
    let (before, _) = text.trim_end().rsplit_once(char::is_whitespace)?;
    let (right, last_word) = before
        .trim_end()
        .rsplit_once(char::is_whitespace)
        .unwrap_or_default();
    let is_numbered = plain_label(&format!("{last_word} ")).is_some();
    if !right.trim().is_empty() && (is_numbered || last_word == "and") {
        return Some(right.len()..right.len());
    }
    let is_wide = before.ends_with(char::is_whitespace) || text[before.len()..].starts_with('\t');
    let ends_rule = !before.trim().is_empty() && !before.trim_end().ends_with('|');
    (is_wide && ends_rule).then_some(before.len()..before.len())
}

/// The last comma or semicolon that is not inside a name such as `[p,X,q]`.
fn last_separator(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let outside = text
        .rmatch_indices([',', ';', '[', ']'])
        .find(|&(_, sign)| {
            // The text is read backwards, so `]` opens a bracket.
            match sign {
                "]" => depth += 1,
                "[" if depth > 0 => depth -= 1,
                _ => {}
            }
            sign == ";" || (sign == "," && depth == 0)
        });
    outside.map(|(at, _)| at)
}

/// The names in a list, which may stand in braces.
pub fn members(source: &Source, mut span: Span) -> Vec<Span> {
    let is_set = source.text(&span).starts_with('{') && source.text(&span).ends_with('}');
    if is_set {
        span = span.start + 1..span.end - 1;
    }
    let separates = |c: char| c == ',' || c.is_whitespace();
    let mut members = Vec::new();
    loop {
        let rest = source.text(&span).trim_start_matches(separates);
        if rest.is_empty() {
            return members;
        }
        let at = span.end - rest.len();
        // In `{[, ]}` the brackets are members, and enclose no name.
        let is_bracket = rest.starts_with("[, ") || (is_set && rest.starts_with("[,"));
        let name = bracketed(rest).filter(|_| !is_bracket);
        let inside = name.map_or(0, |(_, len)| len);
        span.start = rest[inside..]
            .find(separates)
            .map_or(span.end, |end| at + inside + end);
        members.push(at..span.start);
    }
}
