//! Finding the words of regular languages in a text: search, and a lexer.

use hashbrown::HashSet;

use crate::finite::{Dfa, Edge, Nfa};
use crate::{Alphabet, Budget, Error, Language, Limit, Result, Span, StateId, StateNames, Symbol};

/// The places of the matches of `pattern` in `text`. Each is the longest at the leftmost place
/// after the one before; empty matches do not count.
pub fn find_matches(pattern: &Nfa, text: &str, budget: &Budget) -> Result<Vec<Span>> {
    let mut scanner = Scanner::new(pattern, budget)?;
    let mut matches = Vec::new();
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let end = scanner.longest(text, at, budget)?;
        if let Some(end) = end {
            matches.push(at..end);
        }
        budget.check(Limit::Words, matches.len())?;
        at = end.unwrap_or(at + character.len_utf8());
    }
    Ok(matches)
}

/// A piece of a text, as [`tokenize`] cuts it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// The index of the rule that won.
    pub rule: usize,
    /// Its place.
    pub span: Span,
    /// Where the longest match of each rule ended, if it had one.
    pub ends: Vec<Option<usize>>,
}

/// Cuts `text` into lexemes. The longest match wins, and then the earliest rule. White space that
/// no rule matches is skipped; any other such character is an error at its place in `text`.
pub fn tokenize(rules: &[Nfa], text: &str, budget: &Budget) -> Result<Vec<Lexeme>> {
    let mut scanners = rules
        .iter()
        .map(|rule| Scanner::new(rule, budget))
        .collect::<Result<Vec<_>>>()?;
    let mut lexemes = Vec::new();
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        budget.check(Limit::Words, lexemes.len())?;
        let ends = scanners
            .iter_mut()
            .map(|rule| rule.longest(text, at, budget))
            .collect::<Result<Vec<_>>>()?;
        let matched = ends
            .iter()
            .enumerate()
            .filter_map(|(rule, end)| Some((rule, (*end)?)));
        let here = at..at + character.len_utf8();
        match matched.min_by_key(|&(_, end)| std::cmp::Reverse(end)) {
            Some((rule, end)) => {
                lexemes.push(Lexeme {
                    rule,
                    span: at..end,
                    ends,
                });
                at = end;
            }
            None if character.is_whitespace() => at = here.end,
            None => {
                let place = text[..at].chars().count() + 1;
                let message =
                    format!("no rule matches at `{character}`, character {place} of the text");
                return Err(Error::new(message).at(here).with_hint("add a rule for it"));
            }
        }
    }
    Ok(lexemes)
}

/// Serves one text, from left to right.
struct Scanner {
    dfa: Dfa,
    /// States and places from which no match was found. Never trying one twice keeps a scan
    /// linear.
    hopeless: HashSet<(StateId, usize)>,
}

impl Scanner {
    fn new(pattern: &Nfa, budget: &Budget) -> Result<Self> {
        Ok(Self {
            dfa: over_characters(pattern, budget)?.to_dfa(budget)?,
            hopeless: HashSet::new(),
        })
    }

    /// The end of the longest match, other than ε, that starts at `start`.
    fn longest(&mut self, text: &str, start: usize, budget: &Budget) -> Result<Option<usize>> {
        let mut state = self.dfa.start();
        let mut at = start;
        let mut end = None;
        let mut since_match = Vec::new();
        for character in text[start..].chars() {
            budget.tick()?;
            let symbol = self.dfa.alphabet().find(character.encode_utf8(&mut [0; 4]));
            let Some(next) = symbol.and_then(|symbol| self.dfa.next(state, symbol)) else {
                break;
            };
            state = next;
            at += character.len_utf8();
            if self.dfa.is_accepting(state) {
                end = Some(at);
                since_match.clear();
            } else if self.hopeless.contains(&(state, at)) {
                break;
            } else {
                since_match.push((state, at));
            }
        }
        self.hopeless.extend(since_match);
        Ok(end)
    }
}

/// The automaton that reads a long symbol such as `if` one character at a time.
fn over_characters(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let alphabet: Alphabet = nfa
        .alphabet()
        .symbols()
        .iter()
        .flat_map(|symbol| symbol.as_str().chars())
        .collect();
    let mut len = nfa.states().len();
    let mut edges = Vec::new();
    for edge in nfa.edges() {
        budget.check(Limit::States, len)?;
        let name = edge
            .symbol
            .map_or("", |symbol| nfa.alphabet().symbol(symbol).as_str());
        let mut symbols: Vec<_> = name
            .chars()
            .map(|character| alphabet.id(&Symbol::from(character)))
            .collect();
        let mut from = edge.from;
        let last = symbols.pop().flatten();
        for symbol in symbols {
            edges.push(Edge {
                from,
                symbol,
                to: StateId::new(len),
            });
            from = StateId::new(len);
            len += 1;
        }
        edges.push(Edge {
            from,
            symbol: last,
            to: edge.to,
        });
    }
    Nfa::build(
        alphabet,
        StateNames::numbered(len),
        nfa.start(),
        nfa.accepting(),
        edges,
        budget,
    )
}
