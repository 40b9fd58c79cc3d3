//! Patterns: symbols, strings and word variables, with their exponents.

use super::cursor::{digits, is_keyword, name, string, subscripted};
use super::state::Parser;
use super::vocabulary::follows_pattern;
use crate::language::description::syntax::{
    Item, Mentions, Num, Op, Pattern, Variable, has_position, lone_word, reverse,
};
use crate::notation::{EPSILON_SIGNS, is_epsilon, unquote};
use crate::{Error, Result, Span, Symbol, Warning, Word};

/// In a condition these end a pattern, where before the bar most are symbols.
const ENDS_OPERAND: &str = "]|=<>!≠≤≥≡∉∧∨→&;:∀";

impl Parser<'_, '_> {
    pub(super) fn in_head(&self) -> bool {
        self.at <= self.bar
    }

    /// A whole pattern. Fitting it recurses once for each of its parts, so they count as nesting.
    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        let depth = self.depth;
        let pattern = self.sequence(false)?;
        self.depth = depth;
        Ok(pattern)
    }

    /// The word that a function is about.
    pub(super) fn subject(&mut self) -> Result<Pattern> {
        let span = self.next_span();
        let word = name(self.peek());
        let unbound = || {
            let error = Error::new(format!("`{word}` is not a word variable")).at(span.clone());
            error.with_hint(format!(
                "say what it ranges over, as in `{word} in {{a,b}}*`, or put it in double quotes"
            ))
        };
        if !word.is_empty()
            && !self.starts_word()
            && !self
                .alphabet
                .contains(&word.chars().next().unwrap_or(' ').into())
        {
            return Err(unbound());
        }
        let pattern = self.pattern()?;
        if has_position(&pattern) {
            return Err(
                Error::new("a position can only be compared or looked for").at(span.start..self.at)
            );
        }
        if !word.is_empty() && !is_epsilon(word) && pattern.variables().is_empty() {
            Err(unbound())
        } else {
            Ok(pattern)
        }
    }

    /// Whether a word, and not a number, comes next.
    pub(super) fn starts_word(&self) -> bool {
        let rest = self
            .peek()
            .trim_start_matches(|c: char| c == '(' || c.is_whitespace());
        if self.opens_measure() {
            return false;
        }
        let digits = digits(rest).len();
        let run = &rest[..digits + name(&rest[digits..]).len()];
        let is_call = rest[run.len()..].starts_with('(') && super::number::is_function(run);
        let is_position = self
            .word_variable(run)
            .is_some_and(|(_, len)| run[len..].starts_with('_'))
            && !self.form.numbers.iter().any(|number| number == run);
        rest.starts_with(['"', '\''])
            || is_position && !rest[run.len()..].starts_with('(')
            || is_position && run.ends_with('_')
            || is_epsilon(run)
            || run.eq_ignore_ascii_case("reverse")
            || !is_call && !is_keyword(run) && self.spells_word(run)
    }

    /// Whether an English word comes next, as in `w contains ab`. It never opens a pattern.
    fn opens_wording(&self) -> bool {
        let is_apart = self.text[..self.next_at()].ends_with(char::is_whitespace);
        let word = self.peek_name();
        // With the variable s, `as` may be a symbol and then a word.
        let is_spelled = word.len() == 2 && self.spells_word(word);
        !self.in_head() && is_apart && follows_pattern(word) && !is_spelled
    }

    pub(super) fn ends_pattern(&self) -> bool {
        let rest = self.peek();
        let word = self.peek_name();
        rest.is_empty()
            || self.next_at() == self.bar
            || rest.starts_with([',', ')', '∈'])
            || word.eq_ignore_ascii_case("in")
            || self.measuring && rest.starts_with('|')
            || !self.in_head()
                && (is_keyword(word)
                    || rest.starts_with("->")
                    || rest.starts_with(|c| ENDS_OPERAND.contains(c)))
    }

    fn sequence(&mut self, grouped: bool) -> Result<Pattern> {
        if self.ends_pattern() {
            return Err(self.unexpected("a word").with_hint(
                "the empty word is ε, and a sign that is a symbol goes in quotes: ')'",
            ));
        }
        let mut pattern = Pattern::new();
        while !self.ends_pattern() && (pattern.is_empty() || !self.opens_wording()) {
            self.budget.tick()?;
            let start = self.skip_space();
            let primary = self.primary(grouped)?;
            for item in self.powers(primary, start)? {
                match (pattern.last_mut(), item) {
                    (Some(Item::Letters(run)), Item::Letters(more)) => run.extend(more),
                    (_, item) => pattern.push(item),
                }
            }
            self.eat(&[".", "·"]);
        }
        Ok(pattern)
    }

    pub(super) fn primary(&mut self, grouped: bool) -> Result<Pattern> {
        let rest = self.rest();
        let span = self.next_span();
        let reverses = self.eat_phrase(&["reverse", "("]);
        if reverses || self.eat(&["("]) {
            self.descend()?;
            let mut inner = self.sequence(true)?;
            self.expect(")").map_err(|error| {
                error.with_hint("a parenthesis that is a symbol is written '('")
            })?;
            if reverses {
                reverse(&mut inner);
            }
            return Ok(inner);
        }
        if self.eat(&["epsilon", "eps"]) || self.eat_epsilon_sign() {
            return Ok(Vec::new());
        }
        if let Some((index, len)) = self.word_variable(rest) {
            self.at += len;
            self.descend()?;
            return self.variable_or_position(index);
        }
        if let Some((symbols, len)) = self.subscripted_symbol(rest) {
            self.at += len;
            self.warn_if_foreign(&symbols, span);
            return Ok(vec![Item::Letters(self.intern(&symbols)?)]);
        }
        let first = rest.chars().next().unwrap_or(' ');
        let unclosed = || Error::new("this quote is never closed").at(span.clone());
        let (symbols, len) = match first {
            '"' => {
                let (text, len) = string(rest).ok_or_else(unclosed)?;
                (
                    self.split(&text).map_err(|error| error.at(span.clone()))?,
                    len,
                )
            }
            '\'' => unquote(rest)
                .map(|(name, len)| (Word::from(vec![Symbol::new(&name)]), len))
                .ok_or_else(unclosed)?,
            _ => (
                Word::from(vec![self.bare_symbol(first, grouped)?]),
                first.len_utf8(),
            ),
        };
        self.at += len;
        self.warn_if_foreign(&symbols, span);
        Ok(vec![Item::Letters(self.intern(&symbols)?)])
    }

    /// The `c_1` at the start of `text`, spelled as the alphabet spells it, and its length.
    pub(super) fn subscripted_symbol(&self, text: &str) -> Option<(Word, usize)> {
        let (joined, len) = subscripted(text)?;
        let one_symbol = |name: &str| Word::from(vec![Symbol::new(name)]);
        let spellings = [
            one_symbol(&joined),
            one_symbol(&text[..len]),
            Word::of_chars(&joined),
        ];
        let is_known = |word: &Word| word.iter().all(|symbol| self.alphabet.contains(symbol));
        let known = spellings.into_iter().find(is_known);
        Some((known.unwrap_or_else(|| one_symbol(&joined)), len))
    }

    pub(super) fn warn_if_foreign(&mut self, symbols: &[Symbol], span: Span) {
        if let Some(foreign) = symbols
            .iter()
            .find(|symbol| !self.in_head() && !self.alphabet.contains(symbol))
        {
            let message = format!(
                "The symbol {foreign} is not in the alphabet {}.",
                self.alphabet
            );
            self.warnings.push(Warning::new(message, Some(span)));
        }
    }

    fn eat_epsilon_sign(&mut self) -> bool {
        let Some(after) = self.rest().strip_prefix(EPSILON_SIGNS) else {
            return false;
        };
        self.at = self.text.len() - after.len();
        true
    }

    fn split(&self, text: &str) -> Result<Word> {
        if self.alphabet.is_empty() && text.trim().contains(' ') {
            return Ok(text.split_whitespace().map(Symbol::new).collect());
        }
        self.alphabet.split(text)
    }

    fn bare_symbol(&mut self, sign: char, grouped: bool) -> Result<Symbol> {
        let span = self.at..self.at + sign.len_utf8();
        let refuse = |message: String, hint: String| {
            Err(Error::new(message).at(span.clone()).with_hint(hint))
        };
        if "^*{}|∪∅Σ".contains(sign) || sign == '+' && grouped {
            let hint = format!(
                "for a choice use a word variable, as in `w in {{a,b}}*`; the symbol is written \
                 '{sign}'"
            );
            return refuse(format!("`{sign}` cannot stand here in a pattern"), hint);
        }
        if !self.in_head() && !self.alphabet.contains(&sign.into()) {
            if self.peek_name().chars().count() > 2 {
                let error = Error::new(format!("`{}` has no meaning here", self.peek_name()));
                let hint = "see help(language) for the conditions, or put a word in double quotes";
                return Err(error.at(self.next_span()).with_hint(hint));
            }
            let hint =
                format!("bind a word with `{sign} in {{a,b}}*`, or write the symbol as '{sign}'");
            return refuse(
                format!("`{sign}` is neither a word variable nor a symbol of the alphabet"),
                hint,
            );
        }
        if matches!(sign, '+' | '-') && self.in_head() {
            let message = format!(
                "The {sign} in the pattern is read as a symbol. Write '{sign}' to say so, or \
                 a^(n{sign}1) for an exponent."
            );
            self.warnings
                .push(Warning::new(message, Some(span.clone())));
        }
        if self.in_head() {
            self.bare_symbols.entry(sign).or_insert(span);
        }
        Ok(sign.into())
    }

    fn variable_or_position(&mut self, index: usize) -> Result<Pattern> {
        let has_subscript =
            !self.in_head() && self.rest().starts_with('_') && !self.alphabet.contains(&'_'.into());
        if !has_subscript && !self.rest().starts_with('[') {
            return Ok(lone_word(index));
        }
        if self.in_head() {
            let error =
                Error::new("a position can be used only in the condition").at(self.next_span());
            return Err(error.with_hint("a bracket that is a symbol is written '['"));
        }
        let start = self.at;
        self.at += 1;
        let position = if has_subscript {
            self.exponent()?
        } else {
            self.number()?
        };
        if !has_subscript {
            self.expect("]")?;
        }
        if position == Num::Constant(0) {
            let error = Error::new("there is no position 0").at(start..self.at);
            return Err(error.with_hint("w[1] is the first symbol and w[-1] the last"));
        }
        Ok(vec![Item::At(index, position)])
    }

    fn powers(&mut self, mut base: Pattern, start: usize) -> Result<Pattern> {
        let mut repeated = false;
        loop {
            let span = self.next_span();
            let count = if self.eat(&["*", "^*"]) {
                self.counter(&base, start)?
            } else if self.eat(&["^+"]) {
                Num::binary(Op::Add, self.counter(&base, start)?, Num::Constant(1))
            } else if !self.eat(&["^"]) {
                return Ok(base);
            } else if self.eat_reversal(&base, start)? {
                reverse(&mut base);
                continue;
            } else {
                self.refuse_stars(&base, start)?;
                self.exponent()?
            };
            if repeated {
                let error = Error::new("two exponents in a row can be read in two ways").at(span);
                return Err(error.with_hint(
                    "write a^(n^2) or (a^n)^2, and a space between an exponent and a digit",
                ));
            }
            repeated = true;
            self.descend()?;
            self.guard(&count);
            base = vec![Item::Repeat(base, count)];
        }
    }

    /// `^R`; and `^r`, `^T` or `^rev` on a word variable, if no condition makes that name a number.
    fn eat_reversal(&mut self, base: &[Item], start: usize) -> Result<bool> {
        let has_word = base
            .variables()
            .iter()
            .any(|variable| matches!(variable, Variable::Word(_)));
        if has_word
            && !self.names.contains_key("rev")
            && (self.eat(&["rev"]) || self.eat_phrase(&["(", "rev", ")"]))
        {
            return Ok(true);
        }
        let is_unused = |letter: &str| self.names.get(letter).is_none_or(|&uses| uses <= 1);
        let reverses = match self.peek().get(..1) {
            Some("R") => true,
            Some(letter @ ("r" | "T")) => has_word && is_unused(letter),
            _ => false,
        };
        if !reverses {
            return Ok(false);
        }
        self.at = self.next_at() + 1;
        if let letter @ ("r" | "T") = &self.text[self.at - 1..self.at] {
            let message = format!(
                "^{letter} is read as reversal. Write ^R for that, or ^({letter}) for an exponent."
            );
            self.warnings
                .push(Warning::new(message, Some(start..self.at)));
        }
        if !has_word && self.text[start..].starts_with(char::is_alphabetic) {
            let error = Error::new("this reverses a single symbol").at(start..self.at);
            return Err(
                error.with_hint("a word variable needs a range, as in { w w^R | w in {a,b}* }")
            );
        }
        Ok(true)
    }

    /// A star is an exponent that nothing else mentions.
    fn counter(&mut self, base: &[Item], start: usize) -> Result<Num> {
        self.refuse_stars(base, start)?;
        if !self.in_head() || !base.variables().is_empty() {
            let error = Error::new("a star can repeat only a fixed word, before the bar")
                .at(start..self.at);
            return Err(error
                .with_hint("use a regular expression, as in `w in /(ab)*/`, or an exponent: w^n"));
        }
        self.form.numbers.push(String::new());
        Ok(Num::Variable(self.form.numbers.len() - 1))
    }

    /// A repeated part is the same each time, which nobody means by `(a* b)^n`.
    fn refuse_stars(&self, base: &[Item], start: usize) -> Result<()> {
        let is_star = |variable: &Variable| match variable {
            Variable::Number(index) => self.form.numbers[*index].is_empty(),
            _ => false,
        };
        if base.variables().iter().any(is_star) {
            let error = Error::new("a part with a star cannot be repeated").at(start..self.at);
            return Err(error.with_hint("use a regular expression, as in `w in /(a*b)*/`"));
        }
        Ok(())
    }
}
