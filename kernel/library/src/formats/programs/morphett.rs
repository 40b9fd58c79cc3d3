//! Programs for Anthony Morphett's simulator, with a rule such as `0 a b r 1` on each line.

use std::collections::{HashMap, HashSet};

use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Alphabet, Error, Limit, Parsed, Result, Symbol, Warning};
use deltahat_lang::Value;

use super::{Line, decide_halting, lines, only_for};
use crate::formats::Request;

const BLANK: &str = "_";
/// Any state or symbol on the left of a rule, and no change on the right.
const ANY: &str = "*";
const START: &str = "0";

struct Rule<'a> {
    line: usize,
    from: &'a str,
    read: Symbol,
    write: Symbol,
    shift: Shift,
    to: &'a str,
}

impl<'a> Rule<'a> {
    fn parse(line: &Line<'a>) -> Result<Self> {
        let fields: Vec<&str> = line.code.split_whitespace().take(7).collect();
        // A breakpoint only pauses the simulator.
        let ([from, read, write, shift, to] | [from, read, write, shift, to, "!"]) = fields[..]
        else {
            return Err(line.error("a rule has five parts").with_hint(
                "write the state, the symbol read, the symbol written, the direction and the new \
                 state, as in `0 a b r 1`; a comment starts with ;",
            ));
        };
        let shift = match shift {
            "l" | "L" => Shift::Left,
            "r" | "R" => Shift::Right,
            ANY => Shift::Stay,
            other => {
                let error = line.error(format!("`{other}` is not a direction"));
                return Err(error.with_hint("write l, r, or * to stay"));
            }
        };
        Ok(Self {
            line: line.number,
            from,
            read: line.symbol(read)?,
            write: line.symbol(write)?,
            shift,
            to,
        })
    }
}

fn halts(state: &str) -> bool {
    let start = state.get(..4);
    start.is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

pub fn recognises(text: &str) -> bool {
    let first: Vec<Line> = lines(text, ";").take(20).collect();
    let rules: Vec<Rule> = first.iter().flat_map(Rule::parse).collect();
    // `x = a * b` has the shape of a rule too.
    let is_telling = |rule: &Rule| rule.shift != Shift::Stay || halts(rule.to);
    rules.len() * 2 >= first.len() && rules.iter().any(is_telling)
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    let mut rules = Vec::new();
    for line in lines(text, ";") {
        budget.check(Limit::Rules, rules.len() + 1)?;
        rules.push(Rule::parse(&line)?);
    }
    let mut warnings = Vec::new();
    let start = start_state(text, &rules, &mut warnings)?;
    let states = states(start, &rules);
    let symbols = symbols(text, &rules, request.options.alphabet.as_ref());
    if request.options.alphabet.is_none() && rules.iter().any(|rule| rule.read.as_str() == ANY) {
        warnings.push(only_for("The wildcard * ranges over", &symbols));
    }
    let table = by_left_side(&rules, &mut warnings);

    let mut builder = TmBuilder::new(BLANK.into());
    for name in &states {
        builder.state(name);
    }
    for symbol in symbols.symbols() {
        builder.tape_symbol(symbol.clone());
    }
    let start = builder.state(start);
    builder.start(start);
    let (halting, running): (Vec<&str>, Vec<&str>) = states.iter().partition(|name| halts(name));
    warnings.extend(decide_halting(&mut builder, &halting));
    for state in running {
        for read in symbols.symbols() {
            budget.tick()?;
            let symbol = read.as_str();
            let by_priority = [(state, symbol), (state, ANY), (ANY, symbol), (ANY, ANY)];
            let Some(rule) = by_priority.iter().find_map(|left| table.get(left)) else {
                continue;
            };
            let write = if rule.write.as_str() == ANY {
                read
            } else {
                &rule.write
            };
            let from = builder.state(state);
            let to = builder.state(if rule.to == ANY { state } else { rule.to });
            builder.add(
                from,
                to,
                [(read.clone(), write.clone(), rule.shift)],
                budget,
            )?;
        }
    }
    Ok(Parsed {
        value: Value::new(builder.build(budget)?),
        warnings,
    })
}

/// What follows a name such as `$INITIAL_TAPE:` in a comment.
fn setting<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(name)?;
    Some(rest.lines().next()?.trim())
}

/// The simulator asks for the start state apart from the program, and suggests 0.
fn start_state<'a>(
    text: &'a str,
    rules: &[Rule<'a>],
    warnings: &mut Vec<Warning>,
) -> Result<&'a str> {
    let named = setting(text, "$INITIAL_STATE:").and_then(|name| name.split_whitespace().next());
    if let Some(named) = named {
        return Ok(named);
    }
    let first = rules.first();
    let first = first.ok_or_else(|| Error::new("the program has no rules"))?;
    if first.from == ANY || rules.iter().any(|rule| rule.from == START) {
        return Ok(START);
    }
    let message = format!(
        "The program has no state 0, so it starts in {}, as its first rule does. To choose \
         another, add a line such as ;$INITIAL_STATE: q1",
        first.from
    );
    warnings.push(Warning::new(message, None));
    Ok(first.from)
}

/// Each state once, and those with rules of their own first.
fn states<'a>(start: &'a str, rules: &[Rule<'a>]) -> Vec<&'a str> {
    let mut seen = HashSet::from([ANY]);
    let sources = rules.iter().map(|rule| rule.from);
    let targets = rules.iter().map(|rule| rule.to);
    let all = [start].into_iter().chain(sources).chain(targets);
    all.filter(|name| seen.insert(name)).collect()
}

fn symbols(text: &str, rules: &[Rule], given: Option<&Alphabet>) -> Alphabet {
    let mut symbols = vec![Symbol::new(BLANK)];
    for rule in rules {
        symbols.extend([rule.read.clone(), rule.write.clone()]);
    }
    let sample = setting(text, "$INITIAL_TAPE:").unwrap_or_default();
    let sample = sample.chars().filter(|c| !c.is_whitespace());
    symbols.extend(sample.map(Symbol::from));
    symbols.retain(|symbol| symbol.as_str() != ANY);
    symbols.extend(given.into_iter().flat_map(Alphabet::symbols).cloned());
    symbols.into_iter().collect()
}

/// Of two rules for the same state and symbol, the simulator keeps the later.
fn by_left_side<'r, 'a>(
    rules: &'r [Rule<'a>],
    warnings: &mut Vec<Warning>,
) -> HashMap<(&'r str, &'r str), &'r Rule<'a>> {
    let mut table = HashMap::new();
    let mut first_clash = None;
    for rule in rules {
        if let Some(earlier) = table.insert((rule.from, rule.read.as_str()), rule)
            && (&earlier.write, earlier.shift, earlier.to) != (&rule.write, rule.shift, rule.to)
        {
            first_clash.get_or_insert((earlier, rule));
        }
    }
    if let Some((earlier, later)) = first_clash {
        let message = format!(
            "Lines {} and {} both have a rule for the state {} and the symbol {}. Wherever that \
             happens the later one counts, as in the simulator's standard machine.",
            earlier.line, later.line, later.from, later.read
        );
        warnings.push(Warning::new(message, None));
    }
    table
}
