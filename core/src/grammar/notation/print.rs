//! Prints a grammar as text that reads back as the same grammar.

use std::fmt;

use hashbrown::HashSet;

use super::layout::is_keyword;
use super::left_sides::{is_identifier, is_numbered};
use super::vocabulary::{LONGEST_BRACKETED, atom_len, bracketed};
use crate::grammar::{Grammar, Letter};
use crate::notation::{is_epsilon, quote};

/// Whether `name` is read as a variable wherever it is a left side, without being declared.
fn is_conventional(name: &str) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || "_'".contains(c);
    if name.starts_with(|c: char| c.is_ascii_uppercase()) {
        return name.chars().all(plain) && (is_numbered(name) || atom_len(name) == name.len());
    }
    let signs = if name.starts_with('<') {
        "<> -"
    } else {
        "[],$#"
    };
    let primes_follow_names = name
        .match_indices('\'')
        .all(|(at, _)| name[..at].ends_with(plain));
    name.len() < LONGEST_BRACKETED
        && name.chars().all(|c| plain(c) || signs.contains(c))
        && primes_follow_names
        && !name.contains("->")
        && bracketed(name).is_some_and(|(read, _)| read == name)
}

fn variable(name: &str) -> String {
    let word = name.is_ascii()
        && is_identifier(name)
        && !name.contains('-')
        && !is_keyword(name)
        && !is_epsilon(name);
    if word || is_conventional(name) {
        name.to_owned()
    } else {
        format!("<{}>", quote(name))
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let taken: HashSet<&str> = self.names.iter().map(String::as_str).collect();
        // Bare dots in a row would be read as a range.
        let is_dot = |letter: &Letter| self.name(*letter) == ".";
        let mut pairs = self.rules.iter().flat_map(|rule| rule.right.windows(2));
        let has_ellipsis = pairs.any(|pair| pair.iter().all(is_dot));
        // A line between two bare dollars would be read as a LaTeX formula.
        let has_dollar_first = self.rules.iter().any(|rule| self.name(rule.left[0]) == "$");
        let misleads = |name: &str| {
            taken.contains(name)
                || (has_ellipsis && name == ".")
                || (has_dollar_first && name == "$")
        };
        let terminal = |name: &str| {
            let plain = |c: char| {
                c.is_ascii_lowercase() || c.is_ascii_digit() || "+-*()[]=.#$!?&%@~:<>".contains(c)
            };
            if name.strip_prefix(plain) == Some("") && !misleads(name) {
                name.to_owned()
            } else {
                quote(name)
            }
        };
        let variables: Vec<String> = self.names.iter().map(|name| variable(name)).collect();
        let terminals: Vec<String> = self
            .terminals
            .symbols()
            .iter()
            .map(|symbol| terminal(symbol.as_str()))
            .collect();
        let side = |letters: &[Letter]| {
            let spelled = letters.iter().map(|letter| match letter {
                Letter::Variable(variable) => variables[variable.index()].as_str(),
                Letter::Terminal(terminal) => terminals[terminal.index()].as_str(),
            });
            if letters.is_empty() {
                "ε".to_owned()
            } else {
                spelled.collect::<Vec<_>>().join(" ")
            }
        };

        let mut lines = Vec::new();
        if self.rules_of(self.start).is_empty() {
            lines.push(format!("start {}", variables[self.start.index()]));
        }
        let evident = |variable| {
            let name = self.name(variable);
            is_conventional(name)
                && !self.rules_of(variable).is_empty()
                && self.terminals.find(name).is_none()
        };
        if !self.is_context_free() || !self.variables().all(evident) {
            lines.push(format!("variables {}", variables.join(", ")));
        }
        let letters = self
            .rules
            .iter()
            .flat_map(|rule| rule.left.iter().chain(&rule.right));
        if letters
            .filter_map(|letter| letter.terminal())
            .collect::<HashSet<_>>()
            .len()
            < terminals.len()
        {
            let listed = |name: &String| {
                if name.starts_with(char::is_alphanumeric) || name.len() > 1 {
                    name.clone()
                } else {
                    quote(name)
                }
            };
            lines.push(format!(
                "terminals {}",
                terminals.iter().map(listed).collect::<Vec<_>>().join(", ")
            ));
        }
        for group in self.rules.chunk_by(|one, other| one.left == other.left) {
            let rights: Vec<String> = group.iter().map(|rule| side(&rule.right)).collect();
            let left = match *group[0].left {
                // Bare, a letter on the left would be a variable.
                [Letter::Terminal(only)] => quote(self.name(only)),
                _ => side(&group[0].left),
            };
            lines.push(format!("{left} -> {}", rights.join(" | ")));
        }
        lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
