//! The macros and styles that a document defines.

use std::collections::HashMap;

use deltahat_core::{Budget, Error, Limit, Result};

use super::scanner::{Scanner, outermost, split, unbraced};

/// Macros and styles that go deeper than this use themselves.
pub const DEEPEST: usize = 24;

#[derive(Clone)]
struct Macro {
    parameters: usize,
    /// The value of the first parameter, if that is optional.
    default: Option<String>,
    body: String,
}

#[derive(Clone, Default)]
pub struct Definitions {
    macros: HashMap<String, Macro>,
    styles: HashMap<String, String>,
}

/// An option, with styles expanded.
#[derive(Clone)]
pub struct Key {
    pub name: String,
    pub value: String,
}

pub fn too_deep() -> Error {
    Error::new("a macro or a style uses itself without end")
}

/// The value of the last key with this name.
pub fn value<'a>(keys: &'a [Key], name: &str) -> Option<&'a str> {
    let key = keys.iter().rfind(|key| key.name == name)?;
    Some(&key.value)
}

impl Definitions {
    /// Takes the rest of a definition that starts with `command`. False if it starts none.
    pub fn define(&mut self, command: &str, text: &mut Scanner, budget: &Budget) -> Result<bool> {
        match command {
            "tikzset" => drop(self.keys(text.argument()?, budget)?),
            "tikzstyle" => {
                let name = text.argument()?.trim();
                let appends = text.eat("+");
                text.eat("=");
                let style = text.brackets()?.unwrap_or_default();
                self.set_style(name, style, appends);
            }
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" => {
                text.eat("*");
                let name = text.argument()?;
                let count = text.brackets()?.and_then(|count| count.trim().parse().ok());
                let default = text.brackets()?;
                self.set_macro(name, count.unwrap_or(0), default, text.argument()?);
            }
            "def" | "gdef" | "edef" => {
                let name = text.argument()?;
                let pattern = text.take(text.rest.find('{').unwrap_or(0)).trim();
                let body = text.argument()?;
                let count = pattern.matches('#').count();
                // With delimited parameters it stays unknown, and is an error if it is used.
                if pattern.len() == 2 * count {
                    self.set_macro(name, count, None, body);
                }
            }
            "let" => {
                let name = text.argument()?;
                text.eat("=");
                let meaning = text.argument()?;
                // Keeping the old meaning of a command is the first step in redefining it.
                if !name.starts_with("\\old") {
                    self.set_macro(name, 0, None, meaning);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn set_macro(&mut self, name: &str, parameters: usize, default: Option<&str>, body: &str) {
        let name = name.trim().trim_start_matches('\\');
        // These two of a saved picture, and ε under any of its names, are known by their meaning.
        if ["dhchar", "dhtone", "epsilon", "varepsilon", "emptyset"].contains(&name) {
            return;
        }
        let definition = Macro {
            parameters: parameters.min(9),
            default: default.map(str::to_owned),
            body: body.to_owned(),
        };
        self.macros.insert(name.to_owned(), definition);
    }

    fn set_style(&mut self, name: &str, keys: &str, appends: bool) {
        let style = self.styles.entry(name.to_owned()).or_default();
        if !appends {
            style.clear();
        }
        style.extend([",", keys]);
    }

    /// The body of the macro `name`, with the arguments that follow put in.
    pub fn call(&self, name: &str, text: &mut Scanner, budget: &Budget) -> Result<Option<String>> {
        let Some(definition) = self.macros.get(name) else {
            return Ok(None);
        };
        let mut body = definition.body.clone();
        for number in 1..=definition.parameters {
            let argument = match &definition.default {
                Some(default) if number == 1 => text.brackets()?.unwrap_or(default),
                _ => text.argument()?,
            };
            let parameter = format!("#{number}");
            let growth = body
                .matches(&parameter)
                .count()
                .saturating_mul(argument.len());
            budget.check(Limit::CellSize, growth)?;
            body = body.replace(&parameter, argument);
        }
        Ok(Some(body))
    }

    /// The text with every known macro expanded.
    pub fn expand(&self, text: &str, budget: &Budget) -> Result<String> {
        let mut expanded = String::new();
        self.expand_into(&mut expanded, text, 0, budget)?;
        Ok(expanded)
    }

    fn expand_into(
        &self,
        out: &mut String,
        text: &str,
        depth: usize,
        budget: &Budget,
    ) -> Result<()> {
        if depth > DEEPEST {
            return Err(too_deep());
        }
        let mut text = Scanner::new(text);
        while let Some(at) = text.rest.find('\\') {
            budget.check(Limit::CellSize, out.len())?;
            budget.tick()?;
            *out += text.take(at);
            let name = text.command().unwrap_or_default();
            match self.call(name, &mut text, budget)? {
                Some(body) => {
                    self.expand_into(out, &body, depth + 1, budget)?;
                    // A command at the end of the body must not run into the letters that follow.
                    let tail = out.trim_end_matches(|c: char| c.is_ascii_alphabetic());
                    if tail.ends_with('\\') && tail.len() < out.len() {
                        out.push(' ');
                    }
                }
                None => out.extend(["\\", name]),
            }
        }
        *out += text.rest;
        Ok(())
    }

    /// The keys in a list of options, each style followed by its own. It may define styles.
    pub fn keys(&mut self, list: &str, budget: &Budget) -> Result<Vec<Key>> {
        let mut keys = Vec::new();
        self.add_keys(&mut keys, list, 0, budget)?;
        Ok(keys)
    }

    fn add_keys(
        &mut self,
        keys: &mut Vec<Key>,
        list: &str,
        depth: usize,
        budget: &Budget,
    ) -> Result<()> {
        if depth > DEEPEST {
            return Err(too_deep());
        }
        for option in options(list) {
            budget.check(Limit::Rules, keys.len())?;
            budget.tick()?;
            let (name, value) = name_and_value(&option);
            let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
            let name = name.trim_start_matches("/tikz/");
            match name.split_once("/.") {
                Some((style, "style")) => self.set_style(style.trim(), value, false),
                Some((style, "append style" | "prefix style")) => {
                    self.set_style(style.trim(), value, true);
                }
                Some(_) => {}
                None if name == "style" => self.add_keys(keys, value, depth + 1, budget)?,
                None => {
                    keys.push(Key {
                        name: name.to_owned(),
                        value: value.to_owned(),
                    });
                    if let Some(style) = self.styles.get(name) {
                        let style = style.replace("#1", value);
                        budget.check(Limit::CellSize, style.len())?;
                        self.add_keys(keys, &style, depth + 1, budget)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The options in a list. A label in quotes is one option, whatever commas it holds.
fn options(list: &str) -> Vec<String> {
    let mut options: Vec<String> = Vec::new();
    let mut in_quotes = false;
    for part in split(list, ',') {
        match options.last_mut().filter(|_| in_quotes) {
            Some(label) => label.extend([",", part]),
            None => options.push(part.to_owned()),
        }
        in_quotes ^= part.matches('"').count() % 2 == 1;
    }
    options.retain(|option| !option.is_empty());
    options
}

fn name_and_value(option: &str) -> (&str, &str) {
    if let Some((label, _)) = option
        .strip_prefix('"')
        .and_then(|rest| rest.rsplit_once('"'))
    {
        return ("edge label", label);
    }
    match outermost(option).find(|&(_, character)| character == '=') {
        Some((at, _)) => (&option[..at], unbraced(&option[at + 1..])),
        None => (option, ""),
    }
}
