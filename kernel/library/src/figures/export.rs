//! Exporting notebooks from a cell.

use std::path::PathBuf;

use deltahat_core::Result;
use deltahat_doc::{Doc, Tone, code, text};
use deltahat_lang::types::Type;
use deltahat_lang::world::{ExportOptions, Exported};
use deltahat_lang::{Builtin, Call, Topic, Value};

use crate::legacy::{Opt, Positional, STRING, Untyped};

const FILES: Type = Type::new("a file name or a list of them", |value| {
    value.members().map_or(value.is_word(), |names| {
        !names.is_empty() && names.iter().all(Value::is_word)
    })
});

pub const TOPIC: Topic = Topic {
    title: "Handouts",
    blocks: &[],
    builtins: &[Builtin {
        name: "export",
        summary: "Writes a saved notebook, or a list of them, as .html, .pdf, .tex, .md or .ipynb.",
        example: "save(/(a+b)*abb/, \"example.dh\")\nexport(\"example.dh\", \"example.html\")",
        run: &Untyped {
            params: &[("notebooks", FILES), ("file", STRING)],
            options: &[
                Opt::flag(
                    "execute",
                    "runs the cells instead of using their saved outputs; false unless given",
                ),
                Opt::flag("worksheet", "leaves out the solutions; false unless given"),
                Opt::flag(
                    "hide_source",
                    "shows what the cells give without their source; false unless given",
                ),
                Opt::of(
                    "title",
                    STRING,
                    "the title, in place of the notebook's first heading",
                ),
            ],
            run,
        },
    }],
};

fn run(call: &Call) -> Result<Value> {
    let names = call
        .value(0)
        .members()
        .unwrap_or(std::slice::from_ref(call.value(0)));
    let inputs: Vec<PathBuf> = names
        .iter()
        .map(|name| {
            call.path(&name.text().unwrap_or_default())
                .map(|path| call.world().locate(path))
        })
        .collect::<Result<_>>()?;
    let name = call.name(1);
    let mut doc = Doc::new();
    let options = ExportOptions {
        execute: call.flag("execute", false),
        worksheet: call.flag("worksheet", false),
        hide_source: call.flag("hide_source", false),
        title: call.option("title").map(|title| title.name()),
    };
    let exported = call
        .world()
        .export(&inputs, &call.path(&name)?, &options, call.session())?;
    let Exported::Written { warnings } = exported else {
        return Ok(doc.into());
    };
    for warning in warnings {
        call.warn(warning);
    }
    doc.callout(Tone::Muted, text!["Wrote ", code(name), "."]);
    Ok(doc.into())
}
