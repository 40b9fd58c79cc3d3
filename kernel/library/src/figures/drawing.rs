//! A diagram on its own, arranged as the lecturer wants it, and pictures as files.

use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Error, Result};
use deltahat_doc::render::drawing::Theme;
use deltahat_doc::render::{drawing, latex};
use deltahat_doc::{Block, Diagram, DiagramKind, Doc, Text, Tone, text};
use deltahat_lang::{Argument, Builtin, Call, Kind, Object, Topic, Value, did_you_mean};

use super::kinds;
use crate::legacy::{ANY, NAMES, Opt, Positional, Untyped, WORD};

pub const TOPIC: Topic = Topic {
    title: "Drawing",
    blocks: &[],
    builtins: &[Builtin {
        name: "draw",
        summary: "The diagram of X alone, arranged as the options say. `save` writes it to a file.",
        example: "draw(minimize(/ab*a/), hide_dead=true, path=\"abba\")",
        run: &Untyped {
            params: &[("X", ANY)],
            options: &[
                Opt::choice(
                    "direction",
                    &["right", "down"],
                    "the way the diagram runs; right for a machine, down for a tree",
                ),
                Opt::flag(
                    "hide_dead",
                    "leaves out the states from which no final state can be reached; false unless \
                 given",
                ),
                Opt::of("hide", NAMES, "states to leave out"),
                Opt::of("highlight", NAMES, "states to colour"),
                Opt::of("path", WORD, "a word whose run is coloured"),
                Opt::of(
                    "row",
                    NAMES,
                    "states to keep in line, in this order; a list of lists gives several rows",
                ),
            ],
            run: draw,
        },
    }],
};

/// One [`Block::Diagram`] or [`Block::Figure`].
struct Picture(Block);

impl Object for Picture {
    fn kind(&self) -> &'static Kind {
        &kinds::PICTURE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(Doc::of(self.0.clone()))
    }

    fn diagram(&self) -> Option<Diagram> {
        if let Block::Diagram(diagram) = &self.0 {
            Some(diagram.clone())
        } else {
            None
        }
    }
}

/// A value's own diagram, or else the first picture in its display, or else the diagram of its
/// automaton.
fn picture_of(call: &Call, argument: &Argument) -> Result<Block> {
    let own = |value: &Value| {
        if let Value::Object(object) = value {
            object.diagram()
        } else {
            None
        }
    };
    if let Some(diagram) = own(&argument.value) {
        return Ok(diagram.into());
    }
    let doc = deltahat_lang::show(&argument.value, None, call.budget())?;
    let figure = doc
        .all_blocks()
        .into_iter()
        .find(|block| matches!(block, Block::Figure(_)));
    if let Some(picture) = doc
        .diagrams()
        .first()
        .map(|&diagram| diagram.clone().into())
        .or(figure.cloned())
    {
        return Ok(picture);
    }
    let kind = argument.value.kind();
    if kind.is_machine {
        return Err(argument
            .error(format!("this {kind} is too large to draw"))
            .with_hint("draw a smaller machine"));
    }
    let hint = match kind {
        _ if argument.value.is::<Grammar>() => "draw a parse tree, or a machine such as to_pda(G)",
        _ if argument.value.class().is_some() => {
            "draw a machine for it, such as to_nfa(X) or minimize(X)"
        }
        _ => "machines, traces, trees and graphs have one",
    };
    Err(argument
        .error(format!("a {kind} has no picture"))
        .with_hint(hint))
}

fn draw(call: &Call) -> Result<Value> {
    let mut diagram = match picture_of(call, call.argument(0))? {
        Block::Diagram(diagram) => diagram,
        figure => match TOPIC.builtins[0]
            .signature()
            .options
            .iter()
            .find_map(|option| call.option(option.name))
        {
            Some(given) => {
                return Err(given.error("this picture has no states, so it takes no options"));
            }
            None => return Ok(Picture(figure).into()),
        },
    };
    if let Some(word) = call.option("path") {
        let trace =
            call.quietly(|| call.invoke("trace", &[call.value(0).clone(), word.value.clone()]));
        let doc = deltahat_lang::show(
            &trace.map_err(|error| word.blame(error))?,
            None,
            call.budget(),
        )?;
        let marked = doc
            .diagrams()
            .into_iter()
            .find(|marked| marked.nodes.len() == diagram.nodes.len());
        diagram = marked
            .ok_or_else(|| word.error("this run cannot be marked on the diagram"))?
            .clone();
    }
    let named = |option: &str| {
        call.option(option).map_or(Ok(Vec::new()), |given| {
            nodes(&diagram, given, &given.names())
        })
    };
    let lit = named("highlight")?;
    let mut hidden = named("hide")?;
    if let Some(given) = call.option("row") {
        diagram.arrangement.rows = rows(&diagram, given)?;
    }
    let tone = if call.option("path").is_some() {
        Tone::Warning
    } else {
        Tone::Accent
    };
    lit.into_iter()
        .for_each(|node| diagram.nodes[node].tone = tone);
    if let Some(direction) = call.choice("direction") {
        diagram.arrangement.downward = Some(direction == "down");
    }
    if call.flag("hide_dead", false) {
        if diagram.kind != DiagramKind::Machine || !diagram.nodes.iter().any(|node| node.accepting)
        {
            call.note("There is no final state, so no state is hidden as dead.");
        } else {
            hidden.extend(diagram.dead_nodes());
        }
    }
    hidden.sort_unstable();
    hidden.dedup();
    if !hidden.is_empty() {
        let names = Text::join(
            hidden.iter().map(|&node| diagram.nodes[node].label.clone()),
            ", ",
        );
        diagram.description += &format!(" (not shown: {})", names.plain());
        call.note(text!["Not shown: ", names, "."]);
        diagram.remove_nodes(&hidden);
    }
    Ok(Picture(diagram.into()).into())
}

/// Every node with one of the names; a tree may repeat a label.
fn nodes(diagram: &Diagram, given: &Argument, names: &[String]) -> Result<Vec<usize>> {
    let key = |name: &str| name.replace([' ', '_'], "").replace("{}", "∅");
    let labels: Vec<String> = diagram
        .nodes
        .iter()
        .map(|node| node.label.plain())
        .collect();
    let mut found = Vec::new();
    for name in names {
        let matching = |same: &dyn Fn(&str) -> bool| {
            (0..labels.len())
                .filter(|&node| same(&labels[node]))
                .collect::<Vec<_>>()
        };
        let exact = matching(&|label| label == name);
        let matches = if exact.is_empty() {
            matching(&|label| key(label) == key(name))
        } else {
            exact
        };
        if matches.is_empty() {
            let some = || {
                format!(
                    "it has {}",
                    labels
                        .iter()
                        .take(8)
                        .cloned()
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            };
            let hint = did_you_mean(name, labels.iter().map(String::as_str)).unwrap_or_else(some);
            return Err(given
                .error(format!("the diagram has no state `{name}`"))
                .with_hint(hint));
        }
        found.extend(matches);
    }
    Ok(found)
}

fn rows(diagram: &Diagram, given: &Argument) -> Result<Vec<Vec<usize>>> {
    // A name such as [p,X,q] looks like a list, so names are tried first.
    let is_nested = given
        .value
        .members()
        .is_some_and(|all| all.iter().all(|row| matches!(row, Value::List(_))));
    let rows = match nodes(diagram, given, &given.names()) {
        Err(_) if is_nested => given
            .names()
            .iter()
            .map(|row| nodes(diagram, given, &members(row)))
            .collect::<Result<_>>()?,
        row => vec![row?],
    };
    let mut all: Vec<usize> = rows.concat();
    all.sort_unstable();
    match all.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(given
            .error(format!(
                "`{}` is in a row twice",
                diagram.nodes[pair[0]].label.plain()
            ))
            .with_hint("name each state once")),
        None => Ok(rows),
    }
}

/// The names in a list as it was typed, such as `[q0,{q0,q1}]`.
fn members(list: &str) -> Vec<String> {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    let inside = list
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .unwrap_or(list);
    inside
        .split(is_separator)
        .map(|name| name.trim().trim_matches(['"', '\'']).to_owned())
        .collect()
}

pub const PICTURE_EXTENSIONS: &[&str] = &["svg", "png", "dot", "tex"];

/// The picture of a value as the contents of a file with one of [`PICTURE_EXTENSIONS`].
pub fn picture_file(call: &Call, argument: &Argument, extension: &str) -> Result<Vec<u8>> {
    let picture = picture_of(call, argument)?;
    let budget = call.budget();
    let text = match (&picture, extension) {
        (Block::Diagram(diagram), "dot") => Some(drawing::diagram_dot(diagram, budget)?),
        (Block::Diagram(diagram), "tex") => {
            drawing::diagram_tikz(diagram, call.canvas())?.map(|tikz| latex::standalone(&tikz))
        }
        (Block::Diagram(diagram), _) => {
            drawing::diagram_svg(diagram, Theme::Paper, call.canvas())?.map(|svg| svg.markup)
        }
        (Block::Figure(figure), "tex") => Some(latex::standalone(&drawing::figure_tikz(figure))),
        (Block::Figure(figure), "svg" | "png") => {
            Some(drawing::figure_svg(figure, Theme::Paper).markup)
        }
        _ => {
            return Err(argument
                .error("this picture is not a graph, so it has no DOT")
                .with_hint("use .svg, .png or .tex"));
        }
    };
    let too_large = || {
        Error::new("this diagram is too large to draw")
            .with_hint("save it as .dot, and lay that out with Graphviz")
    };
    let text = text.ok_or_else(|| argument.blame(too_large()))?;
    if extension == "png" {
        call.world().png(text.as_bytes(), budget)
    } else {
        Ok(text.into_bytes())
    }
}
