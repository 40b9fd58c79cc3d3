//! Live outputs: the controls that each stores, and the answers to their requests. The other half
//! is in `kernel/lab/src/live/`, whose `protocol.ts` gives the shape of every message.

mod editor;
mod operations;
mod venn;
mod word_box;
mod workbench;

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::Doc;
use deltahat_doc::render::html;
use deltahat_lang::live::Live;
use deltahat_lang::{Context, Kind, Object, Topic, Value, kind, show};
use serde_json::{Value as Json, json};

pub const TOPICS: &[Topic] = &[Topic {
    title: "Live outputs",
    blocks: &[],
    builtins: &[workbench::EXPLORE, workbench::EXPLORE_ONE, editor::EDIT],
}];

pub const LIVE: Live = Live {
    controls,
    answer,
    rescue: editor::rescue,
};

/// A static picture, and the controls that a front end may add to it or put in its place.
struct LiveDisplay {
    doc: Doc,
    controls: Json,
}

impl Object for LiveDisplay {
    fn kind(&self) -> &'static Kind {
        &kind::DISPLAY
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.doc.clone())
    }
}

/// A table in which each entry opens `closure(class, operation)`.
pub fn closure_table(doc: Doc, classes: &[&str], operations: &[&str]) -> Value {
    let controls = json!({ "kind": "closure", "classes": classes, "operations": operations });
    LiveDisplay { doc, controls }.into()
}

fn controls(value: &Value, name: Option<&str>, doc: &Doc, budget: &Budget) -> Option<Json> {
    match value.get::<LiveDisplay>() {
        Some(display) => Some(display.controls.clone()),
        None => word_box::controls(value, name, doc, budget),
    }
}

fn answer(context: &Context, request: &Json) -> Result<Json> {
    match field(request, "ask")? {
        "run" => word_box::answer(context, request),
        "explore" => workbench::answer(context, request),
        "drawing" => editor::answer(context, request),
        "closure" => closure(context, request),
        other => Err(Error::new(format!("this kernel cannot answer `{other}`"))
            .with_hint("install deltahat again, and reload the page")),
    }
}

fn closure(context: &Context, request: &Json) -> Result<Json> {
    let class = field(request, "class")?;
    let operation = field(request, "operation")?;
    let entry =
        context.for_display(|| context.invoke("closure", &[class.into(), operation.into()]))?;
    let doc = show(&entry, None, context.budget())?;
    Ok(json!({ "html": as_html(&doc, context)? }))
}

/// The text under `key`.
fn field<'r>(request: &'r Json, key: &str) -> Result<&'r str> {
    let missing = || Error::new(format!("the request has no `{key}`"));
    request[key].as_str().ok_or_else(missing)
}

fn as_html(doc: &Doc, context: &Context) -> Result<String> {
    Ok(html::output(doc, context.canvas())?.0)
}
