//! The grammar in a file for yacc or bison.

use std::collections::{HashMap, HashSet};

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Budget, Error, Limit, Parsed, Result, Span, Warning};
use deltahat_lang::Value;

use super::yacc_tokens::{Token, tokens};
use super::{Item, Rule, grammar, listed};
use crate::formats::Request;

const PRECEDENCE: [&str; 5] = ["left", "right", "nonassoc", "precedence", "binary"];
/// In a rule, each of these is followed by one thing that is no part of the rule.
const ANNOTATIONS: [&str; 5] = ["prec", "dprec", "merge", "expect", "expect-rr"];

type Placed<'a> = (Token<'a>, Span);

#[derive(Default)]
struct File<'a> {
    /// Those of `%token`, which are terminals even if no rule uses them.
    declared: Vec<&'a str>,
    /// Those of `%left` and its like, which may be only names for a precedence.
    ranked: Vec<&'a str>,
    /// The token that each string stands for, as after `%token LE "<="`.
    aliases: HashMap<&'a str, &'a str>,
    start: Option<(&'a str, &'a Span)>,
    has_precedence: bool,
    alternatives: Vec<Alternative<'a>>,
}

struct Alternative<'a> {
    head: &'a str,
    span: &'a Span,
    symbols: Vec<&'a Token<'a>>,
}

pub fn recognises(text: &str) -> bool {
    let is_telling = |line: &str| {
        let word = line.split_whitespace().next().unwrap_or_default();
        ["%%", "%token", "%start", "%left", "%right"].contains(&word)
    };
    if !text.contains(':') {
        return false;
    }
    if text.lines().any(is_telling) {
        return true;
    }
    // Rules alone: `name : … ;`
    let Ok(tokens) = tokens(text, &Budget::default()) else {
        return false;
    };
    let has_end = |(token, _): &Placed| matches!(token, Token::Sign(';' | '|'));
    let is_bnf = matches!(tokens.get(2), Some((Token::Sign(':' | '='), _)));
    head(&tokens).is_some() && !is_bnf && tokens.iter().any(has_end)
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    let tokens = tokens(text, budget)?;
    let mut file = File::default();
    let rules = match tokens
        .iter()
        .position(|(token, _)| *token == Token::Section)
    {
        Some(section) => {
            file.read_declarations(&tokens[..section], budget)?;
            &tokens[section + 1..]
        }
        None => &tokens,
    };
    file.read_rules(rules, budget)?;
    file.finish(budget)
}

/// The variable of a rule that starts here, and what follows its colon.
fn head<'a>(tokens: &'a [Placed<'a>]) -> Option<(&'a str, &'a [Placed<'a>])> {
    match tokens {
        [(Token::Name(name), _), (Token::Sign(':'), _), rest @ ..]
        | [
            (Token::Name(name), _),
            (Token::Skipped, _),
            (Token::Sign(':'), _),
            rest @ ..,
        ] => Some((name, rest)),
        _ => None,
    }
}

impl<'a> File<'a> {
    fn read_declarations(&mut self, mut rest: &'a [Placed<'a>], budget: &Budget) -> Result<()> {
        while let [(token, span), after @ ..] = rest {
            budget.tick()?;
            if head(rest).is_some() {
                return Err(Error::new("this rule comes before the first `%%`")
                    .at(span.clone())
                    .with_hint("the declarations come first, then `%%`, then the rules"));
            }
            rest = match token {
                Token::Directive(name) => self.declare(name, after),
                _ => after,
            };
        }
        Ok(())
    }

    /// Reads what follows a directive, and gives the rest.
    fn declare(&mut self, directive: &str, mut rest: &'a [Placed<'a>]) -> &'a [Placed<'a>] {
        let is_precedence = PRECEDENCE.contains(&directive);
        self.has_precedence |= is_precedence;
        let mut last_token = None;
        while let [(token, span), after @ ..] = rest
            && !matches!(token, Token::Directive(_) | Token::Sign(';'))
            && head(rest).is_none()
        {
            match (directive, token) {
                // `_("…")` marks an alias for translation.
                (_, Token::Name("_")) => {}
                ("token" | "term", Token::Name(name)) => {
                    self.declared.push(name);
                    last_token = Some(*name);
                }
                ("token" | "term", Token::Text(alias)) => {
                    let name = last_token.take();
                    self.aliases.extend(name.map(|name| (alias.as_str(), name)));
                }
                ("start", Token::Name(name)) => self.start = self.start.or(Some((name, span))),
                (_, Token::Name(name)) if is_precedence => self.ranked.push(name),
                _ => {}
            }
            rest = after;
        }
        rest
    }

    fn read_rules(&mut self, mut rest: &'a [Placed<'a>], budget: &Budget) -> Result<()> {
        // After a `;` only `|` can go on with the rule.
        let mut is_open = false;
        while let [(token, span), after @ ..] = rest {
            budget.check(Limit::Rules, self.alternatives.len())?;
            if let Some((head, after)) = head(rest) {
                self.begin(head, span);
                is_open = true;
                rest = after;
                continue;
            }
            rest = after;
            match (token, self.alternatives.last_mut()) {
                (Token::Skipped, _) | (Token::Directive("empty"), _) => {}
                (Token::Sign(';'), _) => is_open = false,
                (Token::Sign('|'), Some(last)) => {
                    let head = last.head;
                    self.begin(head, span);
                    is_open = true;
                }
                // Early yaccs wrote `=` before an action.
                (Token::Sign('='), _) if matches!(after, [(Token::Skipped, _), ..]) => {}
                (Token::Directive(name), _) if is_open && ANNOTATIONS.contains(name) => {
                    self.has_precedence |= name.ends_with("prec");
                    rest = after.get(1..).unwrap_or_default();
                }
                (Token::Directive(name), _) if !is_open => rest = self.declare(name, after),
                (Token::Name(_) | Token::Character(_) | Token::Text(_), Some(last)) if is_open => {
                    last.symbols.push(token);
                }
                _ if is_open => {
                    return Err(Error::new("expected a symbol, an action, `|` or `;`")
                        .at(span.clone())
                        .with_hint("put a sign or a digit in quotes, as in '+'"));
                }
                _ => {
                    return Err(Error::new("expected a rule")
                        .at(span.clone())
                        .with_hint("write it as `sum : sum '+' NUM | NUM ;`"));
                }
            }
        }
        Ok(())
    }

    fn begin(&mut self, head: &'a str, span: &'a Span) {
        self.alternatives.push(Alternative {
            head,
            span,
            symbols: Vec::new(),
        });
    }

    fn finish(self, budget: &Budget) -> Result<Parsed<Value>> {
        let heads: HashSet<&str> = self.alternatives.iter().map(|rule| rule.head).collect();
        let start = match (self.start, self.alternatives.first()) {
            (_, None) => return Err(Error::new("the file has no rules")),
            (None, Some(first)) => first.head,
            (Some((name, _)), _) if heads.contains(name) => name,
            (Some((name, span)), _) => {
                let message = format!("the start variable {name} has no rules");
                return Err(Error::new(message).at(span.clone()));
            }
        };
        let named_tokens: HashSet<&str> =
            self.declared.iter().chain(&self.ranked).copied().collect();
        let mut undeclared = Vec::new();
        let mut rules: Vec<Rule> = Vec::new();
        for alternative in &self.alternatives {
            budget.tick()?;
            let head = alternative.head;
            if named_tokens.contains(head) {
                let message = format!("{head} is declared as a token, so it can have no rules");
                return Err(Error::new(message).at(alternative.span.clone()));
            }
            let mut right = Vec::new();
            for symbol in &alternative.symbols {
                right.push(match symbol {
                    Token::Name(name) if heads.contains(name) => Item::Variable((*name).into()),
                    Token::Name(name) if named_tokens.contains(name) || *name == "error" => {
                        Item::Terminal((*name).into())
                    }
                    Token::Name(name) if is_epsilon(name) => continue,
                    Token::Name(name) => {
                        undeclared.push(*name);
                        Item::Terminal((*name).into())
                    }
                    Token::Text(text) if self.aliases.contains_key(text.as_str()) => {
                        Item::Terminal(self.aliases[text.as_str()].into())
                    }
                    // The character 'A' and the token A are different terminals.
                    Token::Character(text) | Token::Text(text) => {
                        if named_tokens.contains(text.as_str()) {
                            Item::Terminal(format!("‹{text}›"))
                        } else {
                            Item::Terminal(text.clone())
                        }
                    }
                    _ => continue,
                });
            }
            rules.push((head.to_owned(), right));
        }
        let declared: Vec<String> = self.declared.iter().map(|name| (*name).into()).collect();
        Ok(Parsed {
            value: Value::new(grammar(start, &rules, &declared, budget)?),
            warnings: self.warnings(undeclared),
        })
    }

    fn warnings(&self, undeclared: Vec<&str>) -> Vec<Warning> {
        let mut messages = Vec::new();
        if self.has_precedence {
            messages.push(
                "Precedence declarations are ignored. The grammar is its rules alone, so it may \
                 be ambiguous where the parser is not."
                    .to_owned(),
            );
        }
        if let Some(names) = listed(undeclared) {
            messages.push(format!(
                "These have no rules and no %token line, and are read as terminals: {names}."
            ));
        }
        let warning = |message| Warning::new(message, None);
        messages.into_iter().map(warning).collect()
    }
}
