//! Turns EBNF into plain rules, with a new variable for each choice, option and repetition.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::layout::{Layout, Written};
use super::ranges::fill_ranges;
use super::source::Source;
use super::vocabulary::{Role, Split, Token, Vocabulary};
use crate::grammar::builder::suffixed;
use crate::notation::is_empty_set;
use crate::{Budget, Error, Result, Span, Warning};

/// Each level takes room on the stack.
const DEEPEST_GROUP: usize = 100;

/// A variable that was added for part of an EBNF rule.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Helper {
    /// Its name.
    pub name: String,
    /// The EBNF that it stands for.
    pub meaning: String,
}

type Side = Vec<Token>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    /// `H → α | β`
    Choice,
    /// `H → α | β | ε`
    Option,
    /// `H → αH | βH | ε`
    Repetition,
}

/// What a helper derives. Equal parts share one.
type Meaning = (Operation, Vec<Vec<(Role, String)>>);

struct Reader<'a> {
    source: &'a Source<'a>,
    layout: &'a Layout,
    vocabulary: &'a Vocabulary,
    budget: &'a Budget,
    warnings: &'a mut Vec<Warning>,
    /// What is left of the rule being read.
    tokens: VecDeque<Token>,
    /// What its helpers are named after.
    stem: String,
    /// The last number given after each stem.
    counters: HashMap<String, usize>,
    /// The names in use, without underscores, since `A1` and `A_1` look alike on the page.
    taken: HashSet<String>,
    shared: HashMap<Meaning, String>,
    helpers: Vec<Helper>,
    helper_rules: Vec<Split>,
}

/// The rules as written, followed by those of the helpers.
pub fn expand_ebnf(
    source: &Source,
    layout: &Layout,
    vocabulary: &Vocabulary,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<(Vec<Split>, Vec<Helper>)> {
    let mut reader = Reader {
        source,
        layout,
        vocabulary,
        budget,
        warnings,
        tokens: VecDeque::new(),
        stem: String::new(),
        counters: HashMap::new(),
        taken: vocabulary
            .names()
            .map(|name| name.replace('_', ""))
            .collect(),
        shared: HashMap::new(),
        helpers: Vec::new(),
        helper_rules: Vec::new(),
    };
    let mut written = Vec::new();
    for rule in &layout.rules {
        let head = reader.head(rule)?;
        let tokens = reader.right_side(rule)?;
        reader
            .taken
            .extend(tokens.iter().map(|token| token.name.replace('_', "")));
        written.push((head, tokens));
    }
    let mut rules = Vec::new();
    for (head, tokens) in written {
        let is_mark = |c: char| c.is_ascii_digit() || "_'".contains(c);
        reader.stem = head.name.trim_end_matches(is_mark).to_owned();
        reader.tokens = tokens;
        let rights = reader.alternatives(0)?;
        if let Some(stray) = reader.tokens.front() {
            return Err(unmatched(stray, "closes nothing"));
        }
        rules.push(Split {
            left: vec![head],
            rights,
        });
    }
    rules.append(&mut reader.helper_rules);
    Ok((rules, reader.helpers))
}

fn unmatched(bracket: &Token, fault: &str) -> Error {
    let sign = &bracket.name;
    Error::new(format!("this {sign} {fault}"))
        .at(bracket.span.clone())
        .with_hint(format!("with `ebnf`, the terminal is written '{sign}'"))
}

impl Reader<'_> {
    fn head(&self, rule: &Written) -> Result<Token> {
        match &self
            .vocabulary
            .split(self.source, &rule.left, self.budget)?[..]
        {
            [head] if head.role == Role::Variable => Ok(head.clone()),
            _ => Err(Error::new("with `ebnf`, a left side must be one variable")
                .at(rule.left.clone())
                .with_hint("write a name of several words as `noun_phrase` or `<noun phrase>`")),
        }
    }

    fn right_side(&self, rule: &Written) -> Result<VecDeque<Token>> {
        let mut tokens = VecDeque::new();
        let mut is_open = false;
        for part in &rule.parts {
            let mut line = self.vocabulary.split(self.source, part, self.budget)?;
            let text = self.source.text(part);
            // A bar on both sides of a line break only joins the lines.
            if is_open && text.starts_with('|') {
                line.remove(0);
            }
            is_open = text.is_empty() || text.ends_with('|');
            // A raised operator, `a^*` or `a⁺`, is the same operator.
            line.retain(|token| {
                let after = &self.source.masked[token.span.end..];
                token.sign(self.source) != Some('^') || !after.starts_with(['*', '+'])
            });
            tokens.extend(line);
        }
        Ok(tokens)
    }

    fn next_sign(&self) -> Option<char> {
        match self.tokens.front()?.sign(self.source)? {
            '/' if self.layout.slash_separates => Some('|'),
            '⁺' => Some('+'),
            sign => Some(sign),
        }
    }

    fn take(&mut self, signs: &str) -> Option<Token> {
        self.next_sign().filter(|&sign| signs.contains(sign))?;
        self.tokens.pop_front()
    }

    fn warn(&mut self, message: String, span: Span) {
        if self.warnings.iter().all(|other| other.message != message) {
            self.warnings.push(Warning::new(message, Some(span)));
        }
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Side>> {
        let mut sides = Vec::new();
        loop {
            let mut choices = self.sequence(depth)?;
            choices.retain(|side| !self.is_empty_set(side));
            sides.append(&mut choices);
            if self.take("|").is_none() {
                let is_known = |name: &str| self.vocabulary.role(name) == Some(Role::Variable);
                return fill_ranges(self.source, sides, &is_known, self.budget);
            }
        }
    }

    fn is_empty_set(&self, side: &[Token]) -> bool {
        matches!(side, [only] if is_empty_set(self.source.text(&only.span)))
    }

    /// One alternative; or several, if it is nothing but a choice in brackets.
    fn sequence(&mut self, depth: usize) -> Result<Vec<Side>> {
        let mut factors = Vec::new();
        while !matches!(self.next_sign(), Some('|' | ')' | ']' | '}')) {
            self.budget.tick()?;
            let Some(token) = self.tokens.pop_front() else {
                break;
            };
            if self.layout.iso && self.is_iso_comma(&token, factors.is_empty())? {
                continue;
            }
            factors.push(self.factor(token, depth)?);
        }
        if factors.len() == 1 {
            return Ok(factors.remove(0).0);
        }
        let mut side = Vec::new();
        for (choices, span) in factors {
            side.extend(self.as_one(choices, span));
        }
        Ok(vec![side])
    }

    /// Whether `token` only joins two factors. The standard's other operators are refused, where
    /// terminals are in quotes and a bare sign cannot be one.
    fn is_iso_comma(&mut self, token: &Token, is_first: bool) -> Result<bool> {
        let sign = token.sign(self.source);
        let is_count = sign.is_some_and(|c| c.is_ascii_digit()) && self.next_sign() == Some('*');
        if sign == Some('=') {
            return Err(Error::new("this rule has a second `=`")
                .at(token.span.clone())
                .with_hint("put `;` between two rules on one line, or quote the terminal: '='"));
        }
        let is_unsupported = is_count || sign == Some(if is_first { '?' } else { '-' });
        if is_unsupported && self.source.has_quotes() {
            return Err(
                Error::new("exceptions, counts and special sequences cannot be read")
                    .at(token.span.clone())
                    .with_hint("write out what it stands for, or quote it if it is a terminal"),
            );
        }
        let joins = sign == Some(',') && !is_first;
        if joins && !self.source.has_quotes() {
            let message = "The , was read as joining two parts. Write ',' for a terminal.";
            self.warn(message.into(), token.span.clone());
        }
        Ok(joins)
    }

    /// A symbol or a group, with the operators after it: its alternatives, and where it stands.
    /// An operator with nothing before it, as in `{+ T}`, can only be a terminal.
    fn factor(&mut self, first: Token, depth: usize) -> Result<(Vec<Side>, Span)> {
        let mut span = first.span.clone();
        let mut choices = match first.sign(self.source) {
            Some(bracket @ ('(' | '[' | '{')) => self.group(&first, bracket, &mut span, depth)?,
            _ => vec![vec![first]],
        };
        while let Some(operator) = self.take("*+?") {
            self.budget.tick()?;
            self.warn_if_infix(&operator);
            let operand = span.clone();
            span.end = operator.span.end;
            let side = match operator.name.as_str() {
                "?" => vec![self.helper(Operation::Option, choices, &span)],
                "*" => vec![self.helper(Operation::Repetition, choices, &span)],
                // Once and then any number of times, which keeps an LL(1) grammar so.
                _ => {
                    let mut once = self.as_one(choices.clone(), operand);
                    once.push(self.helper(Operation::Repetition, choices, &span));
                    once
                }
            };
            choices = vec![side];
        }
        Ok((choices, span))
    }

    fn group(
        &mut self,
        open: &Token,
        bracket: char,
        span: &mut Span,
        depth: usize,
    ) -> Result<Vec<Side>> {
        if depth >= DEEPEST_GROUP {
            return Err(Error::new("these brackets are nested too deeply")
                .at(open.span.clone())
                .with_hint("give an inner part a rule of its own"));
        }
        let choices = self.alternatives(depth + 1)?;
        let closer = match bracket {
            '(' => ")",
            '[' => "]",
            _ => "}",
        };
        let close = self
            .take(closer)
            .ok_or_else(|| unmatched(open, "is never closed"))?;
        span.end = close.span.end;
        if self
            .source
            .text(&(open.span.end..close.span.start))
            .trim()
            .is_empty()
        {
            return Err(unmatched(open, "has nothing inside"));
        }
        let operation = match bracket {
            '[' => Operation::Option,
            '{' => Operation::Repetition,
            _ => {
                if choices.len() == 1 && !matches!(self.next_sign(), Some('*' | '+' | '?')) {
                    let message = "These ( ) only group, and change nothing. Write '(' and ')' \
                                   for terminals.";
                    self.warn(message.into(), span.clone());
                }
                return Ok(choices);
            }
        };
        Ok(vec![vec![self.helper(operation, choices, span)]])
    }

    /// As in `E + T` or `E+T`, where E is the rule's own left side.
    fn warn_if_infix(&mut self, operator: &Token) {
        let before = &self.source.masked[..operator.span.start];
        let has_right_operand = !self.tokens.is_empty()
            && !matches!(self.next_sign(), Some('|' | ')' | ']' | '}' | ','));
        let looks_infix = before.ends_with(char::is_whitespace) || before.ends_with(&self.stem);
        if has_right_operand && looks_infix {
            let sign = &operator.name;
            let message = format!(
                "The {sign} was read as an operator on what stands before it. Write '{sign}' for \
                 a terminal."
            );
            self.warn(message, operator.span.clone());
        }
    }

    /// Symbols that derive just what `choices` do.
    fn as_one(&mut self, mut choices: Vec<Side>, span: Span) -> Side {
        match choices.len() {
            1 => choices.remove(0),
            _ => vec![self.helper(Operation::Choice, choices, &span)],
        }
    }

    fn helper(&mut self, operation: Operation, mut rights: Vec<Side>, span: &Span) -> Token {
        let variable = |name: &String| Token {
            role: Role::Variable,
            name: name.clone(),
            span: span.clone(),
        };
        let spelled = |side: &Side| {
            side.iter()
                .map(|one| (one.role, one.name.clone()))
                .collect()
        };
        let meaning = (operation, rights.iter().map(spelled).collect());
        if let Some(name) = self.shared.get(&meaning) {
            return variable(name);
        }
        let name = self.fresh_name();
        let helper = variable(&name);
        if operation != Operation::Choice {
            rights.retain(|side| !side.is_empty());
            if operation == Operation::Repetition {
                for side in &mut rights {
                    side.push(helper.clone());
                }
            }
            rights.push(Vec::new());
        }
        self.helper_rules.push(Split {
            left: vec![helper.clone()],
            rights,
        });
        self.shared.insert(meaning, name.clone());
        let words: Vec<&str> = self.source.body[span.clone()].split_whitespace().collect();
        let mut meaning = words.join(" ");
        // In `X+`, the helper is the part after the first X.
        if operation == Operation::Repetition && meaning.ends_with(['+', '⁺']) {
            meaning.pop();
            meaning.push('*');
        }
        self.helpers.push(Helper { name, meaning });
        helper
    }

    fn fresh_name(&mut self) -> String {
        let counter = self.counters.entry_ref(self.stem.as_str()).or_insert(0);
        loop {
            *counter += 1;
            let name = suffixed(&self.stem, &format!("_{counter}"));
            if self.taken.insert(name.replace('_', "")) {
                return name;
            }
        }
    }
}
