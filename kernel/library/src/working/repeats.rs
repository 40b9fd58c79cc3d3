//! Nothing is shown twice. The result of one stage is the operand of the next, and each would
//! draw it.

use deltahat_doc::{Block, Diagram, DiagramKind, Doc, Text, Tone, text};

use super::is_result_heading;

/// A table or list of equations with fewer rows is as short as a remark that it stands above.
const FEWEST_ROWS_SPARED: usize = 3;
/// A shorter paragraph under a title is a remark on that case, and not the rule of the stage.
const SHORTEST_RULE: usize = 90;

/// A drawing, whatever the names of its nodes and its colours.
#[derive(PartialEq)]
struct Form {
    kind: DiagramKind,
    starts_and_finals: Vec<(bool, bool)>,
    links: Vec<(usize, usize, String)>,
}

fn form(diagram: &Diagram) -> Form {
    let links = diagram.edges.iter();
    let mut links: Vec<_> = links
        .map(|link| (link.from, link.to, link.label.plain()))
        .collect();
    links.sort();
    let nodes = diagram.nodes.iter();
    Form {
        kind: diagram.kind,
        starts_and_finals: nodes.map(|node| (node.start, node.accepting)).collect(),
        links,
    }
}

pub fn has_same_names(one: &Diagram, other: &Diagram) -> bool {
    let name = |node: &deltahat_doc::Node| node.label.plain().replace(' ', "");
    one.nodes.iter().map(name).eq(other.nodes.iter().map(name))
}

fn is_same(one: &Diagram, other: &Diagram) -> bool {
    one.edges.len() == other.edges.len() && has_same_names(one, other) && form(one) == form(other)
}

fn tones(diagram: &Diagram) -> Vec<Tone> {
    let nodes = diagram.nodes.iter().map(|node| node.tone);
    let links = diagram.edges.iter().map(|link| link.tone);
    nodes.chain(links).collect()
}

fn is_marked(diagram: &Diagram) -> bool {
    tones(diagram).iter().any(|tone| *tone != Tone::Normal)
}

/// The diagram that a block is, or that stands first among its columns.
fn leading(block: &mut Block) -> Option<&mut Diagram> {
    match block {
        Block::Diagram(diagram) => Some(diagram),
        Block::Columns(columns) => match &mut columns.first_mut()?.blocks[..] {
            [Block::Diagram(diagram)] => Some(diagram),
            _ => None,
        },
        _ => None,
    }
}

pub fn draw_once(doc: &mut Doc) {
    if doc.diagrams().len() < 2 {
        return;
    }
    colour_results(doc);
    let mut fates = fates(doc).into_iter();
    remove_diagrams(doc, &mut |_| fates.next().unwrap_or(Fate::Stays));
}

/// Takes the drawings of a machine out of the working so far, since it is about to be drawn with
/// other names.
pub fn withdraw(working: &mut Doc, machine: &Diagram) {
    colour_results(working);
    for block in &mut working.blocks {
        if leading(block).is_some_and(|drawn| is_same(drawn, machine))
            && let Block::Columns(columns) = block
        {
            columns.remove(0);
        }
    }
}

/// Where a stage ends by drawing its result, that drawing becomes the result's own.
fn colour_results(doc: &mut Doc) {
    let mut at = 0;
    while at + 2 < doc.blocks.len() {
        let [last, heading, result, ..] = &mut doc.blocks[at..] else {
            return;
        };
        let is_alone = !matches!(last, Block::Columns(columns) if columns.len() > 1);
        let is_moved = match (leading(last), leading(result)) {
            (Some(coloured), Some(plain)) if is_alone && is_result_heading(heading) => {
                lend_colours(coloured, plain)
            }
            _ => false,
        };
        if is_moved {
            doc.blocks.remove(at);
            if at > 0 && matches!(doc.blocks[at - 1], Block::Heading(2, _)) {
                doc.blocks.remove(at - 1);
            }
        }
        at += 1;
    }
}

/// The working may have used short names, but the result keeps its own.
fn lend_colours(coloured: &Diagram, plain: &mut Diagram) -> bool {
    if form(coloured) != form(plain) {
        return false;
    }
    let has_own_names = !has_same_names(coloured, plain);
    for (node, model) in plain.nodes.iter_mut().zip(&coloured.nodes) {
        node.tone = model.tone;
        if !has_own_names {
            node.label = model.label.clone();
        }
    }
    for link in &mut plain.edges {
        let model = coloured.link_index(link.from, link.to, &link.label);
        link.tone = model.map_or(link.tone, |model| coloured.edges[model].tone);
    }
    true
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Stays,
    DrawnAbove,
    DrawnBelow,
}

/// Of equal diagrams, one stays: the one that a run lights, or a graph with its solution marked,
/// or else the first. The answer is in the order of [`Doc::diagrams`].
fn fates(doc: &Doc) -> Vec<Fate> {
    let all = doc.diagrams();
    let is_lit = |diagram: &Diagram| {
        doc.all_blocks().iter().any(|block| match block {
            Block::Stepper(run) => run.diagram.iter().any(|own| std::ptr::eq(own, diagram)),
            _ => false,
        })
    };
    let is_solved = |diagram: &Diagram| diagram.kind != DiagramKind::Machine && is_marked(diagram);
    let mut fates = vec![Fate::Stays; all.len()];
    for later in 1..all.len() {
        for earlier in 0..later {
            if fates[earlier] != Fate::Stays || !is_same(all[earlier], all[later]) {
                continue;
            }
            let both_solved = is_solved(all[earlier]) && is_solved(all[later]);
            if both_solved && tones(all[earlier]) != tones(all[later]) {
                continue;
            }
            let is_wanted = |at: usize| is_lit(all[at]) || is_solved(all[at]);
            if is_wanted(later) && !is_wanted(earlier) {
                fates[earlier] = Fate::DrawnBelow;
            } else {
                fates[later] = Fate::DrawnAbove;
                break;
            }
        }
    }
    fates
}

fn remove_diagrams(doc: &mut Doc, fate: &mut dyn FnMut(&Diagram) -> Fate) {
    let mut blocks = std::mem::take(&mut doc.blocks).into_iter().peekable();
    while let Some(mut block) = blocks.next() {
        match &mut block {
            Block::Diagram(diagram) => {
                let place = match fate(diagram) {
                    Fate::Stays => None,
                    Fate::DrawnAbove => Some("above"),
                    Fate::DrawnBelow => Some("below"),
                };
                if let Some(place) = place {
                    point_to(doc, place, blocks.peek());
                    continue;
                }
            }
            Block::Columns(columns) => {
                for column in columns.iter_mut() {
                    remove_diagrams(column, fate);
                }
                columns.retain(|column| !column.is_empty());
                if columns.is_empty() {
                    point_to(doc, "elsewhere", blocks.peek());
                    continue;
                }
            }
            Block::Fold(_, body) => remove_diagrams(body, fate),
            Block::Steps(steps) => remove_diagrams(&mut steps.fallback, fate),
            Block::Stepper(run) => {
                run.diagram.take_if(|diagram| fate(diagram) != Fate::Stays);
                remove_diagrams(&mut run.fallback, fate);
                remove_diagrams(&mut run.outcome, fate);
            }
            _ => {}
        }
        doc.blocks.push(block);
    }
}

/// Where the words before a diagram would be left hanging, says where it is.
fn point_to(doc: &mut Doc, place: &str, next: Option<&Block>) {
    let ends_part = matches!(next, None | Some(Block::Heading(..)));
    match doc.blocks.last_mut() {
        Some(Block::Paragraph(words)) if words.plain().ends_with(':') => {}
        Some(Block::Paragraph(name)) if matches!(name.tone(), Tone::Series(_)) => {
            *name = text!["The machine for ", &*name, format!(" is drawn {place}.")];
            return;
        }
        Some(Block::Paragraph(name)) if ends_part && !name.plain().ends_with('.') => {}
        Some(Block::Heading(..)) if ends_part => {}
        _ => return,
    }
    doc.paragraph(format!("It is drawn {place}."));
}

/// States the rule of a construction once, and points to a table or grammar that has been given.
pub fn say_once(doc: &mut Doc) {
    let last_result = doc.blocks.iter().rposition(is_result_heading);
    let mut rules_again = Vec::new();
    for later in 1..doc.blocks.len() {
        let block = &doc.blocks[later];
        let is_rule = matches!(doc.blocks[later - 1], Block::Heading(..))
            && matches!(block, Block::Paragraph(rule) if rule.plain().len() >= SHORTEST_RULE)
            && !matches!(doc.blocks.get(later + 1), None | Some(Block::Heading(1, _)));
        if !is_rule && !is_bulky(block) {
            continue;
        }
        let Some(earlier) = doc.blocks[..later].iter().position(|one| one == block) else {
            continue;
        };
        let is_answer = last_result.is_some_and(|heading| earlier < heading && heading < later);
        if is_rule {
            rules_again.push(later);
        } else if is_answer && matches!(block, Block::Equations(_)) {
            doc.blocks[earlier] = Text::from("As in the result below.").into();
        } else {
            doc.blocks[later] = text!["The same as above."].into();
        }
    }
    for at in rules_again.into_iter().rev() {
        doc.blocks.remove(at);
    }
}

fn is_bulky(block: &Block) -> bool {
    match block {
        Block::Table(table) => table.rows.len() >= FEWEST_ROWS_SPARED,
        Block::Equations(lines) => lines.len() >= FEWEST_ROWS_SPARED,
        Block::Columns(columns) => columns.iter().flat_map(|it| &it.blocks).any(is_bulky),
        _ => false,
    }
}
