//! A diagram on its own, arranged as the lecturer wants it, and pictures as files.

use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Error, Result};
use deltahat_doc::render::drawing::Theme;
use deltahat_doc::render::{drawing, latex};
use deltahat_doc::{Block, Diagram, DiagramKind, Doc, Text, Tone, text};
use deltahat_lang::types::{AFlag, AWord, AnyValue, SomeNames};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Kind, Named, Object, Topic, Value, choices, did_you_mean,
    options, typed,
};

use super::kinds;

pub const TOPIC: Topic = Topic {
    title: "Drawing",
    blocks: &[],
    builtins: &[Builtin {
        name: "draw",
        summary: "The diagram of X alone, arranged as the options say. `save` writes it to a file.",
        example: "draw(minimize(/ab*a/), hide_dead=true, path=\"abba\")",
        run: &typed(["X"], draw),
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
    if let Value::Object(object) = &argument.value
        && let Some(diagram) = object.diagram()
    {
        return Ok(diagram.into());
    }
    let doc = deltahat_lang::show(&argument.value, None, call.budget())?;
    if let Some(&diagram) = doc.diagrams().first() {
        return Ok(diagram.clone().into());
    }
    let is_figure = |block: &&Block| matches!(block, Block::Figure(_));
    if let Some(figure) = doc.all_blocks().into_iter().find(is_figure) {
        return Ok(figure.clone());
    }
    let kind = argument.value.kind();
    if kind.is_machine {
        return Err(argument
            .error(format!("this {kind} is too large to draw"))
            .with_hint("draw a smaller machine"));
    }
    let hint = if argument.value.is::<Grammar>() {
        "draw a parse tree, or a machine such as to_pda(G)"
    } else if argument.value.class().is_some() {
        "draw a machine for it, such as to_nfa(X) or minimize(X)"
    } else {
        "machines, traces, trees and graphs have one"
    };
    Err(argument
        .error(format!("a {kind} has no picture"))
        .with_hint(hint))
}

choices! {
    enum Direction {
        Right = "right",
        Down = "down",
    }
}

options! {
    struct Drawing {
        /// the way the diagram runs; right for a machine, down for a tree
        direction: Direction,
        /// leaves out the states from which no final state can be reached; false unless given
        hide_dead: AFlag,
        /// states to leave out
        hide: SomeNames,
        /// states to colour
        highlight: SomeNames,
        /// a word whose run is coloured
        path: AWord,
        /// states to keep in line, in this order; a list of lists gives several rows
        row: SomeNames,
    }
}

impl Drawing {
    fn first_given(&self) -> Option<&Argument> {
        let options = [
            self.direction.given().map(|given| &given.argument),
            self.hide_dead.given().map(|given| &given.argument),
            self.hide.given().map(|given| &given.argument),
            self.highlight.given().map(|given| &given.argument),
            self.path.given().map(|given| &given.argument),
            self.row.given().map(|given| &given.argument),
        ];
        options.into_iter().flatten().next()
    }
}

fn draw(call: &Call, subject: Arg<AnyValue>, options: Drawing) -> Result<Value> {
    let picture = picture_of(call, &subject.argument)?;
    let Block::Diagram(mut diagram) = picture else {
        if let Some(given) = options.first_given() {
            return Err(given.error("this picture has no states, so it takes no options"));
        }
        return Ok(Picture(picture).into());
    };
    if let Some(word) = options.path.given() {
        diagram = with_run_marked(call, &subject, word, &diagram)?;
    }
    let named = |option: &Named<SomeNames>| match option.given() {
        Some(names) => nodes(&diagram, &names.argument, names),
        None => Ok(Vec::new()),
    };
    let lit = named(&options.highlight)?;
    let mut hidden = named(&options.hide)?;
    if let Some(row) = options.row.given() {
        diagram.arrangement.rows = rows(&diagram, &row.argument)?;
    }
    let tone = if options.path.given().is_some() {
        Tone::Warning
    } else {
        Tone::Accent
    };
    for node in lit {
        diagram.nodes[node].tone = tone;
    }
    if let Some(direction) = options.direction.get() {
        diagram.arrangement.downward = Some(direction == Direction::Down);
    }
    if options.hide_dead.or(false) {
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

/// `diagram` as the trace of `word` colours it.
fn with_run_marked(
    call: &Call,
    machine: &Value,
    word: &Argument,
    diagram: &Diagram,
) -> Result<Diagram> {
    let trace = call
        .for_display(|| call.invoke("trace", &[machine.clone(), word.value.clone()]))
        .map_err(|error| word.blame(error))?;
    let doc = deltahat_lang::show(&trace, None, call.budget())?;
    let marked = doc
        .diagrams()
        .into_iter()
        .find(|marked| marked.nodes.len() == diagram.nodes.len());
    marked
        .cloned()
        .ok_or_else(|| word.error("this run cannot be marked on the diagram"))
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
            let some = || format!("it has {}", labels[..labels.len().min(8)].join(", "));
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
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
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
