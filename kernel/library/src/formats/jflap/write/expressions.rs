//! Writes grammars and regular expressions.

use deltahat_core::grammar::{Grammar, Letter};
use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Budget, Error, Limit, Result};

use super::{Drawn, File, single};

impl Drawn for Grammar {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.grammar(self)
    }
}

impl Drawn for Regex {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.regex(self)
    }
}

impl File<'_> {
    fn grammar(&mut self, grammar: &Grammar) -> Result<()> {
        let terminals = grammar.alphabet().symbols();
        if let Some(capital) = terminals
            .iter()
            .find(|symbol| symbol.as_str().contains(char::is_uppercase))
        {
            return Err(Error::new(format!(
                "JFLAP would take the capital in the terminal {capital} for a variable"
            ))
            .with_hint("give it another name with homomorphism"));
        }
        self.warn_of_long(terminals);
        let names: Vec<&str> = grammar
            .variables()
            .map(|variable| grammar.name(variable))
            .collect();
        let characters = self.characters("variables", &names, |name| {
            single(name).filter(|c| c.is_uppercase())
        })?;
        let spell = |letter: &Letter| match letter {
            Letter::Variable(_) => characters[grammar.name(*letter)].to_string(),
            Letter::Terminal(_) => grammar.name(*letter).to_owned(),
        };
        // The first rule names the start variable, so one with no rules gets a rule that does
        // nothing.
        let start = [Letter::from(grammar.start())];
        let idle = grammar
            .rules_of(grammar.start())
            .is_empty()
            .then_some((&start[..], &start[..]));
        self.xml.leaf("type", "grammar");
        for (left, right) in idle.into_iter().chain(
            grammar
                .rules()
                .iter()
                .map(|rule| (rule.left(), rule.right())),
        ) {
            self.budget.check(Limit::FileSize, self.xml.len())?;
            self.xml.open("production", &[]);
            self.xml
                .leaf("left", &left.iter().map(spell).collect::<String>());
            self.xml
                .leaf("right", &right.iter().map(spell).collect::<String>());
            self.xml.close();
        }
        Ok(())
    }

    fn regex(&mut self, regex: &Regex) -> Result<()> {
        let refusal = |message: String| {
            Error::new(message).with_hint("save its automaton instead, from to_nfa")
        };
        let symbols = regex.term().symbols();
        if let Some(sign) = symbols
            .symbols()
            .iter()
            .find(|symbol| symbol.as_str().contains(|c| "+*()!λ[".contains(c)))
        {
            return Err(refusal(format!(
                "JFLAP's expressions cannot have the symbol {sign}"
            )));
        }
        self.warn_of_long(symbols.symbols());
        let spelled = spell(regex.term(), self.budget)?
            .ok_or_else(|| refusal("JFLAP has no expression for the empty language".into()))?;
        self.xml.leaf("type", "re");
        self.xml.leaf("expression", &spelled.text);
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Star,
    Atom,
}

#[derive(Clone)]
struct Spelled {
    text: String,
    binding: Binding,
}

impl Spelled {
    /// JFLAP wants `!` to stand alone as an operand.
    fn epsilon() -> Self {
        Self {
            text: "!".into(),
            binding: Binding::Union,
        }
    }

    fn as_operand(&self, binding: Binding) -> String {
        if self.binding < binding {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    fn star(&self) -> Self {
        Self {
            text: self.as_operand(Binding::Atom) + "*",
            binding: Binding::Star,
        }
    }

    fn join(parts: Vec<Self>, binding: Binding, budget: &Budget) -> Result<Option<Self>> {
        budget.check(
            Limit::FileSize,
            parts.iter().map(|part| part.text.len()).sum(),
        )?;
        if parts.len() < 2 {
            return Ok(parts
                .into_iter()
                .next()
                .or_else(|| (binding == Binding::Concat).then(Self::epsilon)));
        }
        let operands: Vec<String> = parts.iter().map(|part| part.as_operand(binding)).collect();
        Ok(Some(Self {
            text: operands.join(if binding == Binding::Union { "+" } else { "" }),
            binding,
        }))
    }
}

/// The term with only union, concatenation and star; `None` if it denotes the empty language.
/// A term's depth is within the nesting limit.
fn spell(term: &Term, budget: &Budget) -> Result<Option<Spelled>> {
    let each = |parts: &[Term]| {
        parts
            .iter()
            .map(|part| spell(part, budget))
            .collect::<Result<Vec<_>>>()
    };
    let concat = |parts: Option<Vec<Spelled>>| {
        parts.map_or(Ok(None), |parts| {
            Spelled::join(parts, Binding::Concat, budget)
        })
    };
    match term.kind() {
        TermKind::Empty => Ok(None),
        TermKind::Epsilon | TermKind::Power(_, 0) => Ok(Some(Spelled::epsilon())),
        TermKind::Symbol(symbol) => Ok(Some(Spelled {
            text: symbol.to_string(),
            binding: if symbol.is_long() {
                Binding::Concat
            } else {
                Binding::Atom
            },
        })),
        TermKind::Union(parts) => Spelled::join(
            each(parts)?.into_iter().flatten().collect(),
            Binding::Union,
            budget,
        ),
        TermKind::Concat(parts) => concat(each(parts)?.into_iter().collect()),
        TermKind::Star(body) => Ok(Some(
            spell(body, budget)?.map_or_else(Spelled::epsilon, |body| body.star()),
        )),
        TermKind::Plus(body) => {
            concat(spell(body, budget)?.map(|body| vec![body.clone(), body.star()]))
        }
        TermKind::Optional(body) => Spelled::join(
            spell(body, budget)?
                .into_iter()
                .chain([Spelled::epsilon()])
                .collect(),
            Binding::Union,
            budget,
        ),
        TermKind::Power(body, times) => {
            budget.check(Limit::RegexSize, term.size())?;
            concat(spell(body, budget)?.map(|body| vec![body; *times]))
        }
    }
}
