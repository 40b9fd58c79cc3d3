//! Programs for turingmachinesimulator.com, where a rule takes two lines: `p,a` and `q,b,>`.

use std::collections::{HashMap, HashSet};

use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Alphabet, Budget, Error, Limit, Parsed, Result, Symbol};
use deltahat_lang::Value;

use super::{Line, lines, only_for};
use crate::formats::Request;

const BLANK: &str = "_";

#[derive(Default)]
struct Program {
    start: Option<String>,
    accepting: Vec<String>,
    rules: Vec<Rule>,
    /// The rule for each state and the symbols under the heads.
    by_left_side: HashMap<(String, Vec<Symbol>), usize>,
}

#[derive(PartialEq)]
struct Rule {
    from: String,
    reads: Vec<Symbol>,
    to: String,
    writes: Vec<Symbol>,
    shifts: Vec<Shift>,
}

/// The keyword of a line such as `init: q0`, and what follows it.
fn setting<'a>(line: &Line<'a>) -> Option<(&'static str, &'a str)> {
    let (keyword, rest) = line.code.split_once(':')?;
    let mut known = ["name", "init", "accept"].into_iter();
    let keyword = known.find(|known| keyword.trim().eq_ignore_ascii_case(known))?;
    Some((keyword, rest))
}

/// The simulator ignores every space, even inside a name.
fn fields(text: &str) -> Vec<String> {
    let squeezed = |field: &str| field.split_whitespace().collect();
    text.split(',').map(squeezed).collect()
}

pub fn recognises(text: &str) -> bool {
    let keyword = |line: &Line| setting(line).map(|(keyword, _)| keyword);
    let ends_with_move = |line: &Line| {
        let last = line.code.rsplit_once(',').map(|(_, last)| last.trim());
        matches!(last, Some("<" | ">" | "-"))
    };
    let has = |wanted| lines(text, "//").any(|line| keyword(&line) == Some(wanted));
    let has_rule = || lines(text, "//").any(|line| ends_with_move(&line));
    match (has("init"), has("accept")) {
        (true, true) => !text.contains("%%"),
        (false, false) => false,
        _ => has_rule(),
    }
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    let program = Program::parse(text, budget)?;
    let Some(start) = &program.start else {
        return Err(
            Error::new("the program has no start state").with_hint("add a line such as `init: q0`")
        );
    };
    let mut builder = TmBuilder::new(BLANK.into());
    builder.tapes(program.tapes());
    let start = builder.state(start);
    builder.start(start);
    for rule in &program.rules {
        builder.state(&rule.from);
    }
    for rule in &program.rules {
        let from = builder.state(&rule.from);
        let to = builder.state(&rule.to);
        let action = |tape: usize| {
            let read = rule.reads[tape].clone();
            (read, rule.writes[tape].clone(), rule.shifts[tape])
        };
        builder.add(from, to, (0..program.tapes()).map(action), budget)?;
    }

    // The simulator accepts on stopping in an accept state, and ours do so on entering one.
    let with_rules: HashSet<&String> = program.rules.iter().map(|rule| &rule.from).collect();
    let accepting = program.accepting.iter();
    let (busy, idle): (Vec<_>, Vec<_>) = accepting.partition(|name| with_rules.contains(name));
    for name in idle {
        let state = builder.state(name);
        builder.accept(state);
    }
    let given = request.options.alphabet.clone();
    let symbols = program.symbols().union(&given.unwrap_or_default());
    for symbol in symbols.symbols() {
        builder.tape_symbol(symbol.clone());
    }
    let mut warnings = Vec::new();
    if let Some(first) = busy.first() {
        program.accept_when_stuck(&busy, &symbols, &mut builder, budget)?;
        if request.options.alphabet.is_none() {
            let what = format!(
                "The accept state {first} has rules, so it accepts only where none applies. A new \
                 state does that for"
            );
            warnings.push(only_for(&what, &symbols));
        }
    }
    Ok(Parsed {
        value: Value::new(builder.build(budget)?),
        warnings,
    })
}

impl Program {
    fn parse(text: &str, budget: &Budget) -> Result<Self> {
        let mut program = Self::default();
        let mut lines = lines(text, "//");
        while let Some(line) = lines.next() {
            budget.check(Limit::Rules, program.rules.len())?;
            match setting(&line) {
                Some(("init", rest)) => match &fields(rest)[..] {
                    [name] if !name.is_empty() => program.start = Some(name.clone()),
                    _ => return Err(line.error("`init:` takes one state")),
                },
                Some(("accept", rest)) => {
                    program.accepting = fields(rest);
                    program.accepting.retain(|name| !name.is_empty());
                }
                Some(_) => {}
                None => program.add_rule(&line, lines.next())?,
            }
        }
        Ok(program)
    }

    fn add_rule(&mut self, left: &Line, right: Option<Line>) -> Result<()> {
        const HINT: &str = "a rule is a line such as `p,a` and then one such as `q,b,>`, with a \
                            symbol and a direction for each tape";
        let before = fields(left.code);
        let tapes = if self.rules.is_empty() {
            (before.len() - 1).max(1)
        } else {
            self.tapes()
        };
        let miscounted = |line: &Line, wanted: usize, found: usize| {
            let message = format!("expected {wanted} parts between commas, and found {found}");
            line.error(message).with_hint(HINT)
        };
        if before.len() != 1 + tapes {
            return Err(miscounted(left, 1 + tapes, before.len()));
        }
        let Some(right) = right else {
            return Err(left.error("this rule has no second line").with_hint(HINT));
        };
        let after = fields(right.code);
        if after.len() != 1 + 2 * tapes {
            return Err(miscounted(&right, 1 + 2 * tapes, after.len()));
        }
        let (writes, shifts) = after[1..].split_at(tapes);
        let shifts = shifts.iter().map(|field| shift(&right, field));
        let rule = Rule {
            from: state(left, &before[0])?,
            reads: symbols(left, &before[1..])?,
            to: state(&right, &after[0])?,
            writes: symbols(&right, writes)?,
            shifts: shifts.collect::<Result<_>>()?,
        };
        let left_side = (rule.from.clone(), rule.reads.clone());
        match self.by_left_side.get(&left_side) {
            Some(&earlier) if self.rules[earlier] == rule => {}
            Some(_) => {
                return Err(left
                    .error(format!("`{}` already has another rule", left.code))
                    .with_hint("these machines are deterministic; a `tm` block may have choices"));
            }
            None => {
                self.by_left_side.insert(left_side, self.rules.len());
                self.rules.push(rule);
            }
        }
        Ok(())
    }

    fn tapes(&self) -> usize {
        self.rules.first().map_or(1, |rule| rule.reads.len())
    }

    fn symbols(&self) -> Alphabet {
        let rules = self.rules.iter();
        let used = rules.flat_map(|rule| rule.reads.iter().chain(&rule.writes));
        used.cloned().chain([BLANK.into()]).collect()
    }

    /// Adds a move to a new accept state wherever one of `states` has no rule.
    fn accept_when_stuck(
        &self,
        states: &[&String],
        symbols: &Alphabet,
        builder: &mut TmBuilder,
        budget: &Budget,
    ) -> Result<()> {
        let tapes = self.tapes();
        let exponent = u32::try_from(tapes).unwrap_or(u32::MAX);
        budget.check(Limit::Rules, symbols.len().saturating_pow(exponent))?;
        let halt = builder.fresh_state("halt");
        builder.accept(halt);
        for &name in states {
            let from = builder.state(name);
            for scanned in symbols.words(tapes).filter(|word| word.len() == tapes) {
                budget.tick()?;
                let left_side = (name.clone(), scanned.to_vec());
                if !self.by_left_side.contains_key(&left_side) {
                    let stay = |symbol: &Symbol| (symbol.clone(), symbol.clone(), Shift::Stay);
                    builder.add(from, halt, scanned.iter().map(stay), budget)?;
                }
            }
        }
        Ok(())
    }
}

fn state(line: &Line, field: &str) -> Result<String> {
    if field.is_empty() {
        return Err(line.error("the line does not start with a state"));
    }
    Ok(field.to_owned())
}

fn symbols(line: &Line, fields: &[String]) -> Result<Vec<Symbol>> {
    fields.iter().map(|field| line.symbol(field)).collect()
}

fn shift(line: &Line, field: &str) -> Result<Shift> {
    match field {
        "<" => Ok(Shift::Left),
        ">" => Ok(Shift::Right),
        "-" => Ok(Shift::Stay),
        _ => Err(line
            .error(format!("`{field}` is not a direction"))
            .with_hint("write <, >, or - to stay")),
    }
}
