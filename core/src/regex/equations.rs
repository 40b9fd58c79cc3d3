//! Reads a system of linear equations, as Arden's rule solves them, as an NFA.
//!
//! Books write them in two ways. In `X = aX + bY + ε` an unknown stands for the words accepted from
//! a state, so the first is the start and ε marks a final state. In `q1 = q1 0 + q2 1 + ε` it
//! stands for the words that lead to a state, so ε marks the start and an `accept` line gives the
//! finals.

use std::collections::BTreeSet;

use super::Regex;
use crate::finite::{Edge, Nfa};
use crate::{
    Alphabet, Budget, Error, Language, Limit, Parsed, Result, Span, StateId, StateNames, Symbol,
    Warning,
};

/// Whether `body` is equations with no more than `start` and `accept` lines beside them.
pub fn is_system_of_equations(body: &str) -> bool {
    body.contains('=') && Lines::read(body).is_some()
}

/// The NFA of a system of equations, with a state for each unknown.
pub fn parse_equations(body: &str, budget: &Budget) -> Result<Parsed<Nfa>> {
    let Some(lines) = Lines::read(body) else {
        return Err(
            Error::new("these are not equations").with_hint("write each as X = aX + bY + ε")
        );
    };
    let mut system = System::new(body, &lines, budget)?;
    let mut terms = Vec::new();
    for (index, (_, right_side)) in lines.equations.iter().enumerate() {
        for span in split(body, right_side.clone(), &['+', '|', '∪']) {
            terms.push(system.term(StateId::new(index), span)?);
        }
    }
    if system.direction(&terms, &lines)? == Side::Last {
        system.accepted_from(&terms, &lines)
    } else {
        system.leading_to(&terms, &lines)
    }
}

/// The lines of a block, sorted. Everything is a place in the block.
#[derive(Default)]
struct Lines {
    /// Each unknown, with its right side.
    equations: Vec<(Span, Span)>,
    starts: Vec<Span>,
    finals: Vec<Span>,
}

impl Lines {
    fn read(body: &str) -> Option<Self> {
        let mut lines = Self::default();
        for line in parts(body) {
            let text = &body[line.clone()];
            let name_len = text.find(|c| !is_name_part(c)).unwrap_or(text.len());
            let name = line.start..line.start + name_len;
            let rest = trimmed(body, name.end..line.end);
            let names = || split(body, rest.clone(), &[',']);
            match text[..name_len].to_ascii_lowercase().as_str() {
                "start" | "initial" => lines.starts.extend(names()),
                "accept" | "final" => lines.finals.extend(names()),
                _ => {
                    let right_side = body[rest.clone()].strip_prefix('=')?;
                    // Those are the signs of a tuple, a set of states or an arrow.
                    let is_other =
                        right_side.contains(['{', '=', ',', '→']) || right_side.contains("->");
                    if !text.starts_with(char::is_alphabetic) || is_other {
                        return None;
                    }
                    lines.equations.push((name, rest.start + 1..rest.end));
                }
            }
        }
        (!lines.equations.is_empty()).then_some(lines)
    }
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn trimmed(body: &str, span: Span) -> Span {
    let text = body[span.clone()].trim_start();
    let start = span.end - text.len();
    start..start + text.trim_end().len()
}

/// The lines and `;` parts of `body` that are not blank, without comments.
fn parts(body: &str) -> Vec<Span> {
    let mut parts = Vec::new();
    let mut start = 0;
    for line in body.split_inclusive('\n') {
        let code = line.split("//").next().unwrap_or(line);
        parts.extend(split(body, start..start + code.len(), &[';']));
        start += line.len();
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// The pieces of `span` between those `separators` that are outside brackets and quotes.
fn split(body: &str, span: Span, separators: &[char]) -> Vec<Span> {
    let mut pieces = Vec::new();
    let mut start = span.start;
    let mut depth = 0_usize;
    let mut is_quoted = false;
    for (offset, character) in body[span.clone()].char_indices() {
        let at = span.start + offset;
        let is_raised = body[..at].ends_with('^');
        match character {
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted || (is_raised && character == '+') => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && separators.contains(&character) => {
                pieces.push(trimmed(body, start..at));
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    pieces.push(trimmed(body, start..span.end));
    pieces
}

/// Where the unknown stands in a term.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    First,
    Last,
}

/// One of the alternatives on a right side.
struct Term {
    /// The unknown on the left of its equation.
    defines: StateId,
    unknown: Option<StateId>,
    /// `None` if it has no unknown, or nothing else.
    side: Option<Side>,
    coefficient: Nfa,
    span: Span,
}

/// The automaton being built.
struct System<'a> {
    body: &'a str,
    budget: &'a Budget,
    unknowns: usize,
    /// The unknowns, and then the states inside coefficients.
    names: Vec<String>,
    taken: BTreeSet<String>,
    moves: Vec<(StateId, Option<Symbol>, StateId)>,
    warnings: Vec<Warning>,
}

impl<'a> System<'a> {
    fn new(body: &'a str, lines: &Lines, budget: &'a Budget) -> Result<Self> {
        let mut names = Vec::new();
        let mut taken = BTreeSet::new();
        for (span, _) in &lines.equations {
            let name = &body[span.clone()];
            if !taken.insert(name.to_owned()) {
                return Err(Error::new(format!("`{name}` has two equations"))
                    .at(span.clone())
                    .with_hint("join their right sides with +"));
            }
            names.push(name.to_owned());
        }
        Ok(Self {
            body,
            budget,
            unknowns: names.len(),
            names,
            taken,
            moves: Vec::new(),
            warnings: Vec::new(),
        })
    }

    fn term(&mut self, defines: StateId, span: Span) -> Result<Term> {
        self.budget.tick()?;
        let text = &self.body[span.clone()];
        let error =
            |message: &str, hint: &str| Error::new(message).at(span.clone()).with_hint(hint);
        if text.is_empty() {
            return Err(error(
                "a term is missing here",
                "the empty word is written ε",
            ));
        }
        // Each reading is an unknown, its side, and the rest of the term.
        let mut readings = Vec::new();
        for (index, name) in self.names[..self.unknowns].iter().enumerate() {
            let unknown = Some(StateId::new(index));
            if text == name {
                readings.push((unknown, None, span.end..span.end));
            } else if text.ends_with(name) {
                readings.push((unknown, Some(Side::Last), span.start..span.end - name.len()));
            } else if text.starts_with(name) {
                readings.push((
                    unknown,
                    Some(Side::First),
                    span.start + name.len()..span.end,
                ));
            }
        }
        if readings.len() > 1 {
            let hint = "a term has one unknown; put a space between it and its symbols";
            return Err(error(
                "this term can be read with more than one unknown",
                hint,
            ));
        }
        let (unknown, side, rest) = readings.pop().unwrap_or((None, None, span.clone()));
        let coefficient = self.coefficient(rest)?;
        Ok(Term {
            defines,
            unknown,
            side,
            coefficient,
            span,
        })
    }

    fn coefficient(&mut self, span: Span) -> Result<Nfa> {
        let text = self.body[span.clone()].trim_end_matches([' ', '.', '·']);
        let expression = text.trim_start_matches([' ', '.', '·']);
        let start = span.start + text.len() - expression.len();
        let parsed = Regex::parse(expression, self.budget).map_err(|error| error.shifted(start))?;
        // An unknown whose equation was left out must not pass for symbols.
        let looks_unknown = |symbol: &&Symbol| {
            let letter = symbol.as_str();
            let is_unquoted = !expression.contains(&format!("'{letter}'"));
            let starts_a_name = self.names[..self.unknowns]
                .iter()
                .any(|name| name.starts_with(letter));
            is_unquoted && (starts_a_name || letter.starts_with(|c: char| c.is_ascii_uppercase()))
        };
        if let Some(letter) = parsed.value.alphabet().symbols().iter().find(looks_unknown) {
            let message = format!(
                "`{letter}` looks like an unknown that has no equation, or is inside a term"
            );
            let hint = format!(
                "an unknown stands first or last in its term; the symbol is written '{letter}'"
            );
            return Err(Error::new(message).at(span).with_hint(hint));
        }
        self.warnings.extend(parsed.warnings);
        parsed.value.to_nfa(self.budget)
    }

    /// The side on which all the unknowns stand.
    fn direction(&self, terms: &[Term], lines: &Lines) -> Result<Side> {
        let Some(side) = terms.iter().find_map(|term| term.side) else {
            return Ok(if lines.finals.is_empty() {
                Side::Last
            } else {
                Side::First
            });
        };
        match terms
            .iter()
            .find(|term| term.side.is_some_and(|other| other != side))
        {
            None => Ok(side),
            Some(term) => Err(Error::new(
                "the unknown is on the other side here than in the first term that has one",
            )
            .at(term.span.clone())
            .with_hint("write them all last, as in aX, or all first, as in Xa")),
        }
    }

    /// `X = aY + b` is a move from X to Y on a, and from X to a final state on b.
    fn accepted_from(mut self, terms: &[Term], lines: &Lines) -> Result<Parsed<Nfa>> {
        if let Some(span) = lines.finals.first() {
            return Err(Error::new("these equations say which states are final")
                .at(span.clone())
                .with_hint("remove this line, and give each final state the term ε"));
        }
        let start = match &lines.starts[..] {
            [] => StateId::new(0),
            [only] => self.unknown_at(only)?,
            [_, second, ..] => {
                return Err(Error::new("only one unknown can be the start").at(second.clone()));
            }
        };
        let mut finals = Vec::new();
        let mut end = None;
        for term in terms {
            let to = match term.unknown {
                Some(unknown) => unknown,
                None if is_just_epsilon(&term.coefficient) => {
                    finals.push(term.defines);
                    continue;
                }
                None => *end.get_or_insert_with(|| self.fresh_state("f")),
            };
            self.join(term.defines, &term.coefficient, to)?;
        }
        finals.extend(end);
        self.finish(start, finals)
    }

    /// `X = Ya + b` is a move from Y to X on a, and from the start to X on b.
    fn leading_to(mut self, terms: &[Term], lines: &Lines) -> Result<Parsed<Nfa>> {
        if lines.finals.is_empty() {
            let name = &self.names[self.unknowns - 1];
            return Err(
                Error::new("these equations do not say which states are final")
                    .at(lines.equations[0].0.clone())
                    .with_hint(format!(
                        "add the unknowns to solve for, as in `accept {name}`"
                    )),
            );
        }
        let finals = lines.finals.iter().map(|span| self.unknown_at(span));
        let finals = finals.collect::<Result<Vec<_>>>()?;
        let constants: Vec<&Term> = terms.iter().filter(|term| term.unknown.is_none()).collect();
        let start = match constants[..] {
            [only] if is_just_epsilon(&only.coefficient) => only.defines,
            _ => self.fresh_state("s"),
        };
        for span in &lines.starts {
            if self.unknown_at(span)? != start {
                return Err(Error::new("these equations say which state is the start")
                    .at(span.clone())
                    .with_hint("give the start state, and no other, the term ε"));
            }
        }
        for term in terms {
            if term.unknown.is_some() || term.defines != start {
                self.join(
                    term.unknown.unwrap_or(start),
                    &term.coefficient,
                    term.defines,
                )?;
            }
        }
        self.finish(start, finals)
    }

    fn unknown_at(&self, span: &Span) -> Result<StateId> {
        let name = &self.body[span.clone()];
        let index = self.names[..self.unknowns]
            .iter()
            .position(|known| known == name);
        index.map(StateId::new).ok_or_else(|| {
            Error::new(format!("`{name}` has no equation"))
                .at(span.clone())
                .with_hint("name an unknown")
        })
    }

    fn fresh_state(&mut self, stem: &str) -> StateId {
        let mut name = stem.to_owned();
        let mut number = self.names.len() - self.unknowns;
        while !self.taken.insert(name.clone()) {
            name = format!("{stem}{number}");
            number += 1;
        }
        self.names.push(name);
        StateId::new(self.names.len() - 1)
    }

    /// Adds paths from `from` to `to` for the words of `coefficient`, a position automaton: it has
    /// no ε-move and no move into its start, so its start can be `from` itself.
    fn join(&mut self, from: StateId, coefficient: &Nfa, to: StateId) -> Result<()> {
        // A state with no move out is needed only as `to`.
        let mut copies = Vec::new();
        for state in coefficient.states().ids() {
            self.budget.check(Limit::States, self.names.len())?;
            copies.push(if state == coefficient.start() {
                Some(from)
            } else if coefficient.edges_from(state).is_empty() {
                None
            } else {
                Some(self.fresh_state("m"))
            });
        }
        if coefficient.is_accepting(coefficient.start()) {
            self.moves.push((from, None, to));
        }
        for edge in coefficient.edges() {
            self.budget.tick()?;
            let symbol = edge
                .symbol
                .map(|id| coefficient.alphabet().symbol(id).clone());
            let Some(source) = copies[edge.from.index()] else {
                continue;
            };
            if let Some(target) = copies[edge.to.index()] {
                self.moves.push((source, symbol.clone(), target));
            }
            if coefficient.is_accepting(edge.to) {
                self.moves.push((source, symbol, to));
            }
        }
        Ok(())
    }

    fn finish(self, start: StateId, finals: Vec<StateId>) -> Result<Parsed<Nfa>> {
        let alphabet: Alphabet = self
            .moves
            .iter()
            .filter_map(|(_, read, _)| read.clone())
            .collect();
        let edges = self.moves.iter().map(|(from, read, to)| Edge {
            from: *from,
            symbol: read.as_ref().and_then(|symbol| alphabet.id(symbol)),
            to: *to,
        });
        let edges = edges.collect();
        let names = StateNames::listed(self.names);
        let value = Nfa::build(alphabet, names, start, finals, edges, self.budget)?;
        Ok(Parsed {
            value,
            warnings: self.warnings,
        })
    }
}

fn is_just_epsilon(coefficient: &Nfa) -> bool {
    coefficient.edges().is_empty() && coefficient.is_accepting(coefficient.start())
}
