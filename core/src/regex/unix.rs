//! The dialect of `grep -E`.

use std::collections::BTreeSet;
use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};

use super::{Regex, Term};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Symbol, Warning};

/// The translation recurses, and does not know of the budget.
const DEEPEST_PATTERN: usize = 250;

impl Regex {
    /// Reads a pattern such as `[a-c]+x?`, which must match the whole word. A class such as `.` or
    /// `[^a]` ranges over `over`; by default, over tab, printable ASCII and the characters that
    /// the pattern names.
    pub fn unix(pattern: &str, over: Option<&Alphabet>, budget: &Budget) -> Result<Parsed<Self>> {
        budget.check(Limit::RegexSize, pattern.len())?;
        let (tree, meaning) = read_pattern(pattern, budget)?;
        let Ok(spelling) = ast::visit(&tree, Spelling::default());
        let mut warnings: Vec<Warning> = spelling
            .unlike_grep
            .iter()
            .map(|&message| Warning::new(message, None))
            .collect();
        let universe = match over {
            Some(alphabet) => alphabet
                .symbols()
                .iter()
                .map(character)
                .collect::<Result<_>>()?,
            None => spelling.characters(budget)?,
        };
        if !meaning.properties().look_set().is_empty() {
            let message = "The anchors `^` and `$` are ignored: a pattern describes whole words, \
                           and a search finds them anywhere.";
            warnings.push(Warning::new(message, None));
        }
        let term = Translation { universe, budget }.term(&meaning, true, true)?;
        let used = term.symbols();
        if let Some(stray) =
            over.and_then(|over| used.symbols().iter().find(|symbol| !over.contains(symbol)))
        {
            return Err(Error::new(format!(
                "the pattern has `{stray}`, which is not in the alphabet"
            ))
            .with_hint("add it to the alphabet"));
        }
        Ok(Parsed {
            value: Self::new(term, over.cloned().unwrap_or(used)),
            warnings,
        })
    }
}

/// The pattern as it is spelt, and what it means.
fn read_pattern(pattern: &str, budget: &Budget) -> Result<(Ast, Hir)> {
    let deepest = budget.limit(Limit::Nesting).min(DEEPEST_PATTERN) as u32;
    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(deepest)
        .empty_min_range(true)
        .build();
    let tree = parser.parse(pattern).map_err(|error| {
        let hint = match error.kind() {
            ast::ErrorKind::UnsupportedBackreference => {
                "a back-reference can describe a language that is not regular"
            }
            ast::ErrorKind::UnsupportedLookAround => {
                "combine whole expressions with & and - instead"
            }
            _ => "a special character stands for itself after a backslash, as in \\(",
        };
        Error::new(error.kind().to_string())
            .at(error.span().start.offset..error.span().end.offset)
            .with_hint(hint)
    })?;
    let meaning = hir::translate::Translator::new()
        .translate(pattern, &tree)
        .map_err(|error| {
            Error::new(error.kind().to_string())
                .at(error.span().start.offset..error.span().end.offset)
        })?;
    Ok((tree, meaning))
}

fn character(symbol: &Symbol) -> Result<char> {
    let error = || {
        Error::new(format!("`{symbol}` is not one character"))
            .with_hint("a pattern reads characters")
    };
    symbol.as_str().parse().map_err(|_| error())
}

/// What only the spelling of a pattern shows.
#[derive(Default)]
struct Spelling {
    /// The characters that it names.
    ranges: Vec<(char, char)>,
    /// A warning for each sign that grep would read in another way.
    unlike_grep: BTreeSet<&'static str>,
}

impl Spelling {
    fn characters(self, budget: &Budget) -> Result<BTreeSet<char>> {
        let mut all: BTreeSet<char> = (' '..='~').chain(['\t']).collect();
        for character in self
            .ranges
            .into_iter()
            .flat_map(|(first, last)| first..=last)
        {
            all.insert(character);
            // Under `(?i)` a letter stands for its other case too.
            all.extend(
                character
                    .to_lowercase()
                    .take(1)
                    .chain(character.to_uppercase().take(1)),
            );
            budget.check(Limit::RegexSize, all.len())?;
        }
        Ok(all)
    }
}

impl ast::Visitor for Spelling {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        match node {
            Ast::Literal(literal) => self.ranges.push((literal.c, literal.c)),
            Ast::Repetition(repeat)
                if !repeat.greedy && repeat.op.kind != ast::RepetitionKind::ZeroOrMore =>
            {
                self.unlike_grep.insert(
                    "A `?` straight after a repetition is read as lazy matching, which changes \
                     nothing here. To make the repetition optional, bracket it: (a+)?",
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_binary_op_pre(
        &mut self,
        _: &ast::ClassSetBinaryOp,
    ) -> Result<(), Infallible> {
        self.unlike_grep.insert(
            "In a class, `&&`, `--` and `~~` are read as operations on sets. For the character, \
             write it once.",
        );
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Literal(literal) => self.ranges.push((literal.c, literal.c)),
            ClassSetItem::Range(range) => self.ranges.push((range.start.c, range.end.c)),
            _ => {}
        }
        Ok(())
    }
}

struct Translation<'b> {
    universe: BTreeSet<char>,
    budget: &'b Budget,
}

impl Translation<'_> {
    /// `first` and `last` say whether nothing can come before and after `node`.
    fn term(&self, node: &Hir, first: bool, last: bool) -> Result<Term> {
        let symbol = |character: char| Term::symbol(character.into());
        let class = |ranges: Vec<(char, char)>| {
            Term::union(
                ranges
                    .into_iter()
                    .flat_map(|(low, high)| self.universe.range(low..=high))
                    .copied()
                    .map(symbol),
            )
        };
        let term = match node.kind() {
            HirKind::Empty => Term::epsilon(),
            HirKind::Literal(bytes) => {
                Term::concat(String::from_utf8_lossy(&bytes.0).chars().map(symbol))
            }
            HirKind::Class(Class::Unicode(set)) => {
                class(set.iter().map(|r| (r.start(), r.end())).collect())
            }
            HirKind::Class(Class::Bytes(set)) => class(
                set.iter()
                    .map(|r| (r.start().into(), r.end().into()))
                    .collect(),
            ),
            HirKind::Look(Look::Start) if first => Term::epsilon(),
            HirKind::Look(Look::End) if last => Term::epsilon(),
            HirKind::Look(_) => {
                return Err(Error::new(
                    "a word boundary, or an anchor inside a pattern, matches no symbols",
                )
                .with_hint(
                    "leave it out: a pattern describes whole words; the characters are \\^ and \\$",
                ));
            }
            HirKind::Capture(group) => self.term(&group.sub, first, last)?,
            HirKind::Repetition(repeat) => repetition(
                self.term(&repeat.sub, false, false)?,
                repeat.min as usize,
                repeat.max.map(|n| n as usize),
            ),
            HirKind::Alternation(parts) => Term::union(self.each(parts, |_| (first, last))?),
            HirKind::Concat(parts) => {
                let factors = self.each(parts, |index| {
                    (first && index == 0, last && index + 1 == parts.len())
                })?;
                Term::concat(factors.into_iter().filter(|factor| !factor.is_epsilon()))
            }
        };
        term.checked(self.budget)
    }

    fn each(&self, parts: &[Hir], ends: impl Fn(usize) -> (bool, bool)) -> Result<Vec<Term>> {
        let mut size = 0;
        let mut terms = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let (first, last) = ends(index);
            let term = self.term(part, first, last)?;
            size += term.size();
            self.budget.check(Limit::RegexSize, size)?;
            terms.push(term);
        }
        Ok(terms)
    }
}

/// R{m,n} is Rᵐ(R?)ⁿ⁻ᵐ, and R{m,} is RᵐR*.
fn repetition(body: Term, least: usize, most: Option<usize>) -> Term {
    let times = |term: Term, count: usize| match count {
        0 => None,
        1 => Some(term),
        _ => Some(term.power(count)),
    };
    let more = match most {
        None if least == 1 => return body.plus(),
        None => Some(body.clone().star()),
        Some(most) => times(body.clone().optional(), most - least),
    };
    Term::concat(times(body, least).into_iter().chain(more))
}
