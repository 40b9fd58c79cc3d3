//! Exporting notebooks from a cell.

use deltahat_core::Result;
use deltahat_doc::{Doc, Tone, code, text};
use deltahat_lang::types::{AFlag, AString, Type};
use deltahat_lang::world::{ExportOptions, Exported};
use deltahat_lang::{Arg, Argument, Builtin, Call, Topic, Value, options, takes, typed};

pub const TOPIC: Topic = Topic {
    title: "Handouts",
    blocks: &[],
    builtins: &[Builtin {
        name: "export",
        summary: "Writes a saved notebook, or a list of them, as .html, .pdf, .tex, .md or .ipynb.",
        example: "save(/(a+b)*abb/, \"example.dh\")\nexport(\"example.dh\", \"example.html\")",
        run: &typed(["notebooks", "file"], export),
    }],
};

takes! {
    SomeFiles: Vec<String> = Type::new("a file name or a list of them", is_file_names), file_names
}

fn is_file_names(value: &Value) -> bool {
    match value.members() {
        Some(names) => !names.is_empty() && names.iter().all(Value::is_word),
        None => value.is_word(),
    }
}

fn file_names(argument: &Argument) -> Result<Vec<String>> {
    let just_one = std::slice::from_ref(&argument.value);
    let names = argument.value.members().unwrap_or(just_one);
    Ok(names
        .iter()
        .map(|name| name.text().unwrap_or_default())
        .collect())
}

options! {
    struct Exporting {
        /// runs the cells instead of using their saved outputs; false unless given
        execute: AFlag,
        /// leaves out the solutions; false unless given
        worksheet: AFlag,
        /// shows what the cells give without their source; false unless given
        hide_source: AFlag,
        /// makes slides of an .html file; false unless given
        slides: AFlag,
        /// the title, in place of the notebook's first heading
        title: AString,
    }
}

fn export(
    call: &Call,
    notebooks: Arg<SomeFiles>,
    file: Arg<AString>,
    options: Exporting,
) -> Result<Value> {
    let mut inputs = Vec::new();
    for name in notebooks.iter() {
        inputs.push(call.world().locate(call.path(name)?));
    }
    let output = call.path(&file)?;
    let options = ExportOptions {
        execute: options.execute.or(false),
        worksheet: options.worksheet.or(false),
        hide_source: options.hide_source.or(false),
        slides: options.slides.or(false),
        title: options.title.get(),
    };
    let exported = call
        .world()
        .export(&inputs, &output, &options, call.session())?;
    let mut doc = Doc::new();
    let Exported::Written { warnings } = exported else {
        return Ok(doc.into());
    };
    for warning in warnings {
        call.warn(warning);
    }
    doc.callout(Tone::Muted, text!["Wrote ", code(file.content), "."]);
    Ok(doc.into())
}
