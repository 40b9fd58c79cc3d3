//! Help, source text and limits.

use deltahat_core::{Budget, Error, Limit, Result};
use deltahat_doc::{Block, Doc, Table, code, math};
use deltahat_lang::signature::{Parameter, Signature};
use deltahat_lang::types::{ACount, AName, AnyValue};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Kind, Named, Object, OwnFunction, Topic, Value, did_you_mean,
    help, typed,
};

use super::kinds;

pub const TOPIC: Topic = Topic {
    title: "The session",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "help",
            summary: "Lists every block and function by topic.",
            example: "help()",
            run: &typed([], help_index),
        },
        Builtin {
            name: "help",
            summary: "The reference entry of a function or a kind of block, or the theorems on a \
                      subject.",
            example: "help(source)",
            run: &typed(["name"], help_on),
        },
        Builtin {
            name: "source",
            summary: "Cell text that reads back as X.",
            example: "source({\"ab\", \"ba\"})",
            run: &typed(["X"], source),
        },
        Builtin {
            name: "limits",
            summary: "Shows the limits past which work is refused, and changes those that are \
                      named.",
            example: "limits(states=10000000)",
            run: &typed([], limits),
        },
    ],
};

fn help_index(call: &Call) -> Result<Value> {
    Ok(help::index(call.library()).into())
}

fn help_on(call: &Call, name: Arg<AName>) -> Result<Value> {
    if let Some(own) = call.lookup(&name).filter(Value::is::<OwnFunction>) {
        return Ok(own);
    }
    let mut entry = help::entry(call.library(), &name);
    entry.append(crate::proof::theorems::help(&name, !entry.is_empty()));
    if entry.is_empty() {
        let functions = call.library().builtins().map(|builtin| builtin.name);
        let blocks = call.library().blocks().map(|block| block.keyword);
        let hint = did_you_mean(&name, functions.chain(blocks))
            .unwrap_or_else(|| "help() lists them all".to_owned());
        let error = name.error(format!("there is no function or block called `{}`", *name));
        return Err(error.with_hint(hint));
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

fn source(call: &Call, value: Arg<AnyValue>) -> Result<Value> {
    let name = value.argument.variable().unwrap_or(value.default_name());
    let Some(text) = value.source(name, call.budget())? else {
        let error = value.error(format!("a {} has no source text", value.kind()));
        return Err(error.with_hint("machines, grammars, expressions and words have one"));
    };
    call.budget().check(Limit::Output, text.len())?;
    Ok(Source(text).into())
}

/// One option for each [`Limit`], with the value that the call gives it, if any.
struct NewLimits(Vec<(Limit, Option<usize>)>);

impl Parameter for NewLimits {
    const ARGUMENTS: usize = 0;

    fn declare(signature: &mut Signature) {
        for limit in Limit::ALL {
            signature.add_option::<ACount>(limit.name(), limit.about());
        }
    }

    fn take(call: &Call, _: &mut &[Argument]) -> Result<Self> {
        let mut limits = Vec::new();
        for &limit in Limit::ALL {
            let wanted = Named::<ACount>::read(call, limit.name())?;
            limits.push((limit, wanted.get()));
        }
        Ok(Self(limits))
    }
}

fn limits(call: &Call, NewLimits(limits): NewLimits) -> Result<Value> {
    let mut table = Table::new(["Limit", "Value", "What it bounds"]);
    for (limit, wanted) in limits {
        let current = call.budget().limit(limit);

        let most = wanted.unwrap_or(current);
        let least = match limit {
            // Any lower, and the cell that raises the limit again would itself be refused.
            Limit::Nesting => 10,
            Limit::CellSize | Limit::Output => 10_000,
            Limit::Memory => 50,
            _ => 1,
        };
        let greatest = if call.session().is_confined() {
            current
        } else {
            limit.greatest()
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
