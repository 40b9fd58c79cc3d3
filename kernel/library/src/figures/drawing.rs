//! A diagram on its own, arranged as the lecturer wants it, and pictures as files.

use std::sync::Arc;

use deltahat_core::grammar::Grammar;
use deltahat_core::layout::{Layout, SCALES};
use deltahat_core::{Budget, Error, Language, Result, StateId};
use deltahat_doc::render::drawing::Theme;
use deltahat_doc::render::{drawing, latex};
use deltahat_doc::{
    Arrangement, Block, Diagram, DiagramKind, Doc, Node, Text, Tone, text, to_text,
};
use deltahat_lang::types::{AFlag, AName, AWord, AnyValue, SomeNames};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Kind, Named, Object, Topic, Value, choices, did_you_mean,
    options, typed,
};

use serde_json::{Value as Json, json};

use super::kinds;
use crate::machine::layout::{states_of, with_layout};

pub const TOPIC: Topic = Topic {
    title: "Drawing",
    blocks: &[],
    builtins: &[Builtin {
        name: "draw",
        summary: "The diagram of X alone, arranged as the options say. A machine keeps its rows, \
                  ring or direction. `save` writes the picture to a file.",
        example: "draw(minimize(/ab*a/), hide_dead=true, path=\"abba\")",
        run: &typed(["X"], draw),
    }],
};

struct Picture {
    /// A [`Block::Diagram`] or a [`Block::Figure`].
    block: Block,
    /// The machine that it shows, arranged as it is here.
    machine: Option<Value>,
}

impl Object for Picture {
    fn kind(&self) -> &'static Kind {
        &kinds::PICTURE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(Doc::of(self.block.clone()))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        let machine = self.machine.as_ref();
        machine.map_or(Ok(None), |machine| machine.source(name, budget))
    }

    fn json(&self, _: &str, budget: &Budget) -> Result<Json> {
        let text = to_text(&self.show(None, budget)?);
        Ok(json!({ "kind": self.kind().keyword, "source": text }))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        match &self.machine {
            Some(Value::Object(machine)) => machine.language(),
            _ => None,
        }
    }

    fn diagram(&self) -> Option<Diagram> {
        if let Block::Diagram(diagram) = &self.block {
            Some(diagram.clone())
        } else {
            None
        }
    }

    fn subject(&self) -> Option<&Value> {
        self.machine.as_ref()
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
        /// true, or the states to set round a circle, clockwise
        ring: SomeNames,
        /// the size of the picture, from 0.1 to 10; 1 unless given
        scale: AName,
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
            self.ring.given().map(|given| &given.argument),
            self.scale.given().map(|given| &given.argument),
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
        return Ok(Picture {
            block: picture,
            machine: None,
        }
        .into());
    };
    if let Some(word) = options.path.given() {
        let arrangement = diagram.arrangement.clone();
        diagram = with_run_marked(call, subject.subject(), word, &diagram)?;
        diagram.arrangement = arrangement;
    }
    let named = |option: &Named<SomeNames>| match option.given() {
        Some(names) => nodes(&diagram, &names.argument, names),
        None => Ok(Vec::new()),
    };
    let lit = named(&options.highlight)?;
    let mut hidden = named(&options.hide)?;
    let mut machine = states_of(&subject).map(|_| subject.subject().clone());
    if let Some(arrangement) = arrangement(&diagram, &options)? {
        diagram.arrangement = arrangement;
        machine = keep_with_machine(call, &subject.argument, &diagram).or(machine);
    }
    if let Some(given) = options.scale.given() {
        diagram.arrangement.refinements.scale = Some(scale(&given.argument)?);
    }
    let tone = if options.path.given().is_some() {
        Tone::Warning
    } else {
        Tone::Accent
    };
    for node in lit {
        diagram.nodes[node].tone = tone;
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
            hidden.iter().map(|&node| heading(&diagram.nodes[node])),
            ", ",
        );
        diagram.description += &format!(" (not shown: {})", names.plain());
        call.note(text!["Not shown: ", names, "."]);
        diagram.remove_nodes(&hidden);
    }
    Ok(Picture {
        block: diagram.into(),
        machine,
    }
    .into())
}

/// What the options ask for, if any of them arranges the states. It replaces all but the scale.
fn arrangement(diagram: &Diagram, options: &Drawing) -> Result<Option<Arrangement>> {
    let direction = options.direction.get();
    let mut wishes = Arrangement {
        downward: direction.map(|direction| direction == Direction::Down),
        ..Arrangement::default()
    };
    wishes.refinements.scale = diagram.arrangement.refinements.scale;
    match (options.row.given(), options.ring.given()) {
        (Some(_), Some(ring)) => {
            let error = ring
                .argument
                .error("the states cannot be both in rows and in a ring");
            return Err(error.with_hint("give `row` or `ring`"));
        }
        (Some(row), None) => wishes.rows = rows(diagram, &row.argument)?,
        (None, Some(given)) => wishes.refinements.ring = ring(diagram, &given.argument)?,
        (None, None) if direction.is_none() => return Ok(None),
        (None, None) => {}
    }
    Ok(Some(wishes))
}

/// The machine that was `given`, with the arrangement of its `diagram`. If it was given by name,
/// the name now stands for this one, so later traces and exports look the same.
fn keep_with_machine(call: &Call, given: &Argument, diagram: &Diagram) -> Option<Value> {
    // A picture may have had states hidden, and then its nodes are not the machine's.
    if states_of(&given.value)?.len() != diagram.nodes.len() {
        return None;
    }
    let wishes = &diagram.arrangement;
    let states = |nodes: &Vec<usize>| nodes.iter().copied().map(StateId::new).collect();
    let layout = Layout {
        places: Vec::new(),
        rows: wishes
            .rows
            .iter()
            .filter(|row| !row.is_empty())
            .map(states)
            .collect(),
        ring: wishes.refinements.ring.as_ref().map(states),
        downward: wishes.downward,
        scale: wishes.refinements.scale,
    };
    let arranged = with_layout(&given.value, &layout)?;
    if let Some(name) = given.variable()
        && let (Some(Value::Object(bound)), Value::Object(drawn)) =
            (call.session().get(name), &given.value)
        && Arc::ptr_eq(bound, drawn)
        && drawn.subject().is_none()
    {
        call.bind(name, arranged.clone());
    }
    Some(arranged)
}

fn ring(diagram: &Diagram, given: &Argument) -> Result<Option<Vec<usize>>> {
    if given.is_one_of(&["true", "false"]) {
        return Ok(given.is_one_of(&["true"]).then(Vec::new));
    }
    let ring = nodes(diagram, given, &given.names())?;
    refuse_repeats(diagram, given, ring.clone(), "the ring")?;
    Ok(Some(ring))
}

fn scale(given: &Argument) -> Result<f64> {
    let typed = given
        .value
        .text()
        .or_else(|| Some(given.number().ok()?.to_string()));
    let scale = typed.and_then(|typed| typed.parse().ok());
    scale.filter(|scale| SCALES.contains(scale)).ok_or_else(|| {
        let hint = format!(
            "give {} to {}, as in scale=1.5",
            SCALES.start(),
            SCALES.end()
        );
        given.error("this is not a scale").with_hint(hint)
    })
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

/// The first line of a node's label; a set of LR items has more.
fn heading(node: &Node) -> Text {
    let runs = node.label.runs.iter().take_while(|run| run.text != "\n");
    Text {
        runs: runs.cloned().collect(),
    }
}

fn name_of(node: &Node) -> String {
    heading(node).plain()
}

/// Every node with one of the names; a tree may repeat a label.
fn nodes(diagram: &Diagram, given: &Argument, names: &[String]) -> Result<Vec<usize>> {
    let key = |name: &str| name.replace([' ', '_'], "").replace("{}", "∅");
    let labels: Vec<String> = diagram.nodes.iter().map(name_of).collect();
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
    refuse_repeats(diagram, given, rows.concat(), "a row")?;
    Ok(rows)
}

fn refuse_repeats(
    diagram: &Diagram,
    given: &Argument,
    mut all: Vec<usize>,
    place: &str,
) -> Result<()> {
    all.sort_unstable();
    let Some(pair) = all.windows(2).find(|pair| pair[0] == pair[1]) else {
        return Ok(());
    };
    let name = name_of(&diagram.nodes[pair[0]]);
    Err(given
        .error(format!("`{name}` is in {place} twice"))
        .with_hint("name each state once"))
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
