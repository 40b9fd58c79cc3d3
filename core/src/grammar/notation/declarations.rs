//! The symbols that directives and the parts of a tuple declare.

use hashbrown::HashSet;

use super::ebnf::Helper;
use super::layout::{Layout, members};
use super::ranges::fill_ranges;
use super::source::Source;
use super::tuple::Tuple;
use super::vocabulary::{Role, Split, Token, Vocabulary, bracketed, subscripted_terminal};
use crate::notation::{is_empty_set, is_epsilon};
use crate::{Budget, Error, Result, Span, Warning};

#[derive(Default)]
pub struct Declarations {
    pub start: Option<Token>,
    pub variables: Vec<Token>,
    pub terminals: Vec<Token>,
    /// The roles whose whole set was given, as in `T = {a, b}`.
    complete: Vec<Role>,
}

impl Declarations {
    pub fn of_tuple(source: &Source, tuple: &Tuple, budget: &Budget) -> Result<Self> {
        let mut declared = Self::default();
        if let Some(set) = &tuple.terminals {
            declared.terminals = list(
                source,
                &members(source, set.clone()),
                Role::Terminal,
                budget,
            )?;
            declared.complete.push(Role::Terminal);
            // The comma itself is a member of `{a, ,, b}`.
            let packed = source.text(set).replace(char::is_whitespace, "");
            if packed.contains(",,") || packed.starts_with("{,") {
                declared.terminals.push(Token {
                    role: Role::Terminal,
                    name: ",".into(),
                    span: set.clone(),
                });
            }
        }
        if let Some(set) = &tuple.variables {
            declared.variables = list(
                source,
                &members(source, set.clone()),
                Role::Variable,
                budget,
            )?;
            declared.complete.push(Role::Variable);
        }
        // In some books V holds the terminals too.
        let terminals: HashSet<String> = declared
            .terminals
            .iter()
            .map(|one| one.name.clone())
            .collect();
        declared
            .variables
            .retain(|one| !terminals.contains(&one.name));
        for token in &mut declared.terminals {
            let is_quoted = source.quoted(token.span.start).is_some();
            if let Some(name) = subscripted_terminal(&token.name).filter(|_| !is_quoted) {
                token.name = name;
            }
        }
        if let Some(span) = &tuple.start {
            declared.start = Some(symbol(source, span, Role::Variable)?);
        }
        Ok(declared)
    }

    pub fn add_directives(
        &mut self,
        source: &Source,
        layout: &Layout,
        budget: &Budget,
    ) -> Result<()> {
        self.terminals
            .extend(list(source, &layout.terminals, Role::Terminal, budget)?);
        self.variables
            .extend(list(source, &layout.variables, Role::Variable, budget)?);
        if let Some(span) = &layout.start {
            let start = symbol(source, span, Role::Variable)?;
            if self
                .start
                .as_ref()
                .is_some_and(|other| other.name != start.name)
            {
                return Err(Error::new("the tuple has another start variable")
                    .at(span.clone())
                    .with_hint("keep one of the two"));
            }
            self.start = Some(start);
        }
        Ok(())
    }

    /// Whether the whole set of terminals was given, and `name` is not in it.
    pub fn rules_out(&self, name: &str) -> bool {
        self.complete.contains(&Role::Terminal) && self.terminals.iter().all(|one| one.name != name)
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        vocabulary.has_all_terminals = self.complete.contains(&Role::Terminal);
        for token in self
            .terminals
            .iter()
            .chain(&self.variables)
            .chain(&self.start)
        {
            if !is_epsilon(&token.name) && !is_empty_set(&token.name) {
                vocabulary.insert(&token.name, token.role);
            }
        }
        vocabulary
    }

    /// A warning for each symbol of the rules that the tuple's sets leave out.
    pub fn omissions(&self, rules: &[Split], helpers: &[Helper]) -> Vec<Warning> {
        let declared = self.terminals.iter().chain(&self.variables);
        let mut known: HashSet<(Role, &str)> = declared
            .map(|token| (token.role, token.name.as_str()))
            .collect();
        known.extend(
            helpers
                .iter()
                .map(|helper| (Role::Variable, helper.name.as_str())),
        );
        let mut warnings = Vec::new();
        for rule in rules {
            for token in rule.left.iter().chain(rule.rights.iter().flatten()) {
                if self.complete.contains(&token.role) && known.insert((token.role, &token.name)) {
                    let set = match token.role {
                        Role::Variable => "variables",
                        Role::Terminal => "terminals",
                    };
                    let message = format!(
                        "{} is not in the set of {set}, and was added to it.",
                        token.name
                    );
                    warnings.push(Warning::new(message, Some(token.span.clone())));
                }
            }
        }
        warnings
    }
}

/// The members of a list, with any range such as `0, …, 9` filled in.
fn list(source: &Source, spans: &[Span], role: Role, budget: &Budget) -> Result<Vec<Token>> {
    let mut members = Vec::new();
    for span in spans {
        members.push(vec![symbol(source, span, role)?]);
    }
    let members = fill_ranges(source, members, &|_| role == Role::Variable, budget)?;
    Ok(members.into_iter().flatten().collect())
}

fn symbol(source: &Source, span: &Span, role: Role) -> Result<Token> {
    let text = source.text(span);
    let name = match source.quoted(span.start) {
        Some(quoted) if quoted.len == text.len() && !quoted.name.is_empty() => quoted.name.clone(),
        _ if is_epsilon(text) || text.contains(char::is_control) => {
            let written = &source.body[span.clone()];
            return Err(Error::new(format!("`{written}` cannot be declared"))
                .at(span.clone())
                .with_hint("list the symbols with commas between them, and without ε"));
        }
        _ => bracketed(text).map_or_else(|| text.to_owned(), |(name, len)| name + &text[len..]),
    };
    Ok(Token {
        role,
        name,
        span: span.clone(),
    })
}
