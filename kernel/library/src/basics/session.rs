//! Help, source text and limits.

use deltahat_core::{Budget, Error, Limit, Result};
use deltahat_doc::{Block, Doc, Table, code, math};
use deltahat_lang::{Builtin, Call, Kind, Object, Topic, Value, did_you_mean, help};

use super::kinds;
use crate::legacy::{ANY, NAME, NUMBER, Opt, Positional, Untyped};

/// Evaluation recurses on nesting, and `STACK_BYTES` is sized for this much.
const DEEPEST_NESTING: usize = 5_000;

const LIMIT_OPTIONS: [Opt; Limit::ALL.len()] = {
    let mut options = [const { Opt::flag("", "") }; Limit::ALL.len()];
    let mut index = 0;
    while index < options.len() {
        options[index] = Opt::of(Limit::ALL[index].name(), NUMBER, Limit::ALL[index].about());
        index += 1;
    }
    options
};

pub const TOPIC: Topic = Topic {
    title: "The session",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "help",
            summary: "Lists every block and function by topic.",
            example: "help()",
            run: &Untyped {
                params: &[],
                options: &[],
                run: |call| Ok(help::index(call.library()).into()),
            },
        },
        Builtin {
            name: "help",
            summary: "The reference entry of a function or a kind of block.",
            example: "help(source)",
            run: &Untyped {
                params: &[("name", NAME)],
                options: &[],
                run: help_on,
            },
        },
        Builtin {
            name: "source",
            summary: "Cell text that reads back as X.",
            example: "source({\"ab\", \"ba\"})",
            run: &Untyped {
                params: &[("X", ANY)],
                options: &[],
                run: source,
            },
        },
        Builtin {
            name: "limits",
            summary: "Shows the limits past which work is refused, and changes those that are \
                      named.",
            example: "limits(states=10000000)",
            run: &Untyped {
                params: &[],
                options: &LIMIT_OPTIONS,
                run: limits,
            },
        },
    ],
};

fn help_on(call: &Call) -> Result<Value> {
    let name = call.name(0);
    let entry = help::entry(call.library(), &name);
    if entry.is_empty() {
        let known = call
            .library()
            .builtins()
            .map(|builtin| builtin.name)
            .chain(call.library().blocks().map(|block| block.keyword));
        let hint = did_you_mean(&name, known).unwrap_or_else(|| "help() lists them all".to_owned());
        return Err(call
            .argument(0)
            .error(format!("there is no function or block called `{name}`"))
            .with_hint(hint));
    }
    Ok(entry.into())
}

/// Cell text: shown as code, and a string in JSON.
struct Source(String);

impl Object for Source {
    fn kind(&self) -> &'static Kind {
        &kinds::SOURCE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(Doc::of(Block::Code(self.0.clone())))
    }

    fn json(&self, _: &str, _: &Budget) -> Result<serde_json::Value> {
        Ok(self.0.as_str().into())
    }
}

fn source(call: &Call) -> Result<Value> {
    let argument = call.argument(0);
    let name = argument.variable().unwrap_or(argument.value.default_name());
    let Some(text) = argument.value.source(name, call.budget())? else {
        let error = argument.error(format!("a {} has no source text", argument.value.kind()));
        return Err(error.with_hint("machines, grammars, expressions and words have one"));
    };
    call.budget().check(Limit::Output, text.len())?;
    Ok(Source(text).into())
}

fn limits(call: &Call) -> Result<Value> {
    let mut table = Table::new(["Limit", "Value", "What it bounds"]);
    for &limit in Limit::ALL {
        let current = call.budget().limit(limit);
        let wanted = call.count_option(limit.name())?;
        let most = wanted.unwrap_or(current);
        let (least, greatest) = match limit {
            // Any lower, and the cell that raises the limit again would itself be refused.
            Limit::Nesting => (10, DEEPEST_NESTING),
            Limit::CellSize | Limit::Output => (10_000, usize::MAX),
            Limit::Memory => (50, usize::MAX),
            Limit::States => (1, u32::MAX as usize / 2),
            _ => (1, usize::MAX),
        };
        let greatest = if call.session().is_confined() {
            current
        } else {
            greatest
        };
        if wanted.is_some() && !(least..=greatest).contains(&most) {
            let hint = if most < least {
                format!("the least is {least}")
            } else {
                format!("the most is {greatest}")
            };
            return Err(Error::new(format!("`{}` cannot be {most}", limit.name())).with_hint(hint));
        }
        call.set_limit(limit, most);
        table.row([
            code(limit.name()),
            math(most.to_string()),
            limit.about().into(),
        ]);
    }
    Ok(Doc::of(table).into())
}
