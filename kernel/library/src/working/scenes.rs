//! Any working, cut into scenes by its parts. A view that knows better brings scenes of its own.

use deltahat_doc::{
    Block, Diagram, Doc, Equation, Focus, NodeShape, Scene, Table, Text, math, text,
};

use super::{GRAMMAR_NOW, growth};

/// About how many lines of words stand beside one picture.
const MOST_LINES: usize = 11;
/// The rows of a long table, or lines of a long calculation, that make one step.
const ROWS_OF_A_STEP: usize = 8;
const CHARACTERS_IN_A_LINE: usize = 70;

#[derive(Default)]
struct Cutter {
    scenes: Vec<Scene>,
    stage: Text,
    part: Text,
    /// The first scene of the stage.
    stage_start: usize,
    /// The scene that is being filled.
    words: Doc,
    picture: Option<Doc>,
}

pub fn cut(doc: &Doc) -> Vec<Scene> {
    let mut cutter = Cutter::default();
    cutter.take(&doc.blocks);
    cutter.end_scene();
    cutter.scenes
}

impl Cutter {
    fn take(&mut self, mut blocks: &[Block]) {
        while let [block, rest @ ..] = blocks {
            blocks = rest;
            match (block, rest) {
                (Block::Paragraph(words), [rules, later @ ..]) if words.plain() == GRAMMAR_NOW => {
                    self.show(vec![block.clone(), rules.clone()]);
                    blocks = later;
                }
                _ => self.take_one(block),
            }
        }
    }

    fn take_one(&mut self, block: &Block) {
        match block {
            Block::Heading(1, title) => {
                self.end_scene();
                self.stage = title.clone();
                self.part = Text::default();
                self.stage_start = self.scenes.len();
            }
            Block::Heading(_, title) => {
                self.end_scene();
                self.part = title.clone();
                if super::is_result_heading(block) {
                    self.stage_start = self.scenes.len();
                }
            }
            Block::Steps(steps) => self.splice(steps.scenes.clone()),
            Block::Diagram(diagram) if has_items(diagram) => self.splice(sets_of_items(diagram)),
            Block::Diagram(_) | Block::Figure(_) => self.show(vec![block.clone()]),
            Block::Columns(columns) => self.take_columns(columns),
            Block::Stepper(run) => self.take_columns(&run.at_rest()),
            Block::Table(table) => {
                for part in table_in_parts(table) {
                    self.say(part.into());
                }
            }
            Block::Equations(lines) => {
                for part in lines.chunks(rows_of_each(lines.len())) {
                    self.say(part.to_vec().into());
                }
            }
            // A fold repeats in another form what has been shown.
            Block::Fold(..) if !self.scenes.is_empty() => {}
            Block::Fold(_, body) => self.take(&body.blocks),
            other => self.say(other.clone()),
        }
    }

    fn take_columns(&mut self, columns: &[Doc]) {
        let is_drawing = |block: &Block| matches!(block, Block::Diagram(_) | Block::Figure(_));
        let (drawn, written): (Vec<Doc>, Vec<Doc>) = columns
            .iter()
            .cloned()
            .partition(|column| column.blocks.iter().any(is_drawing));
        if !drawn.is_empty() {
            self.show(vec![Block::Columns(drawn)]);
        }
        let block = Block::Columns(written.clone());
        if lines(&block) > MOST_LINES + ROWS_OF_A_STEP {
            for column in &written {
                self.take(&column.blocks);
            }
        } else if !written.is_empty() {
            self.words.push(block);
        }
    }

    fn say(&mut self, block: Block) {
        let so_far: usize = self.words.blocks.iter().map(lines).sum();
        let introduces = matches!(
            self.words.blocks[..],
            [Block::Paragraph(_)] if so_far < MOST_LINES / 2
        );
        if so_far > 0 && so_far + lines(&block) > MOST_LINES && !introduces {
            self.end_scene();
        }
        self.words.push(block);
    }

    fn show(&mut self, blocks: Vec<Block>) {
        if self.picture.is_some() {
            self.end_scene();
        }
        self.picture = Some(Doc { blocks });
    }

    fn title(&self, own: Text) -> Text {
        let part = if own.is_empty() { &self.part } else { &own };
        let parts = [self.stage.clone(), part.clone()].into_iter();
        Text::join(parts.filter(|part| !part.is_empty()), " — ")
    }

    fn end_scene(&mut self) {
        if self.words.is_empty() && self.picture.is_none() {
            return;
        }
        let starts_stage = self.scenes.len() == self.stage_start;
        let scene = Scene {
            title: self.title(Text::default()),
            words: std::mem::take(&mut self.words),
            picture: self.picture.take().or(starts_stage.then(Doc::new)),
            focus: Vec::new(),
        };
        self.scenes.push(scene);
    }

    /// Adds a view's own scenes. The words that lead up to them get the picture as it starts.
    fn splice(&mut self, mut own: Vec<Scene>) {
        self.end_scene();
        let opening = &mut self.scenes[self.stage_start..];
        let has_no_picture = |scene: &Scene| scene.picture.iter().all(Doc::is_empty);
        if let Some(first) = own.first_mut()
            && !opening.is_empty()
            && opening.iter().all(has_no_picture)
        {
            let unlit = |focus: &Focus| Focus {
                hidden_nodes: focus.hidden_nodes.clone(),
                hidden_links: [&focus.hidden_links[..], &focus.lit_links].concat(),
                ..Focus::default()
            };
            opening[0].picture = match &first.picture {
                // Without a focus, the picture already shows the first step.
                Some(picture) if first.focus.is_empty() => Some(uncoloured(picture)),
                _ => first.picture.take(),
            };
            for scene in opening {
                scene.focus = first.focus.iter().map(unlit).collect();
            }
        }
        for mut scene in own {
            scene.title = self.title(scene.title);
            self.scenes.push(scene);
        }
    }
}

/// The diagram of a picture without its colours, or the picture itself if it has none.
fn uncoloured(picture: &Doc) -> Doc {
    match picture.diagrams().first() {
        Some(diagram) => Doc::of(growth::uncoloured((*diagram).clone())),
        None => picture.clone(),
    }
}

/// About how many lines a block takes.
fn lines(block: &Block) -> usize {
    let wrapped = |text: &Text| 1 + text.plain().chars().count() / CHARACTERS_IN_A_LINE;
    let of_column = |column: &Doc| column.blocks.iter().map(lines).sum::<usize>();
    match block {
        Block::Paragraph(text) | Block::Callout(_, text) => wrapped(text),
        Block::List { items, .. } => items.iter().map(wrapped).sum(),
        Block::Equations(equations) => equations.iter().map(|line| wrapped(&line.right)).sum(),
        Block::Table(table) => table.rows.len() + 1,
        Block::Code(code) => code.lines().count(),
        Block::Columns(columns) => columns.iter().map(of_column).max().unwrap_or(0),
        _ => 2,
    }
}

/// How many of `count` rows go into each step, so that the last is not left with one or two.
fn rows_of_each(count: usize) -> usize {
    if count <= MOST_LINES {
        return MOST_LINES;
    }
    count.div_ceil(count.div_ceil(ROWS_OF_A_STEP))
}

fn table_in_parts(table: &Table) -> Vec<Table> {
    let part = |rows: &[Vec<Text>]| Table {
        head: table.head.clone(),
        rows: rows.to_vec(),
        row_heads: table.row_heads,
        left_out: 0,
    };
    let rows = table.rows.chunks(rows_of_each(table.rows.len()));
    let mut parts: Vec<Table> = rows.map(part).collect();
    if let Some(last) = parts.last_mut() {
        last.left_out = table.left_out;
    }
    parts
}

/// Whether each node holds a set of items, under its name.
fn has_items(diagram: &Diagram) -> bool {
    let nodes = &diagram.nodes;
    let holds_lines = |label: &Text| label.plain().contains('\n');
    !nodes.is_empty()
        && nodes
            .iter()
            .all(|node| node.shape == NodeShape::Box && holds_lines(&node.label))
}

/// A scene for the first set, and one for the moves of each set that has any.
fn sets_of_items(diagram: &Diagram) -> Vec<Scene> {
    let split = |node: usize| {
        let runs = &diagram.nodes[node].label.runs;
        let lines = runs.split(|run| run.text == "\n");
        let lines = lines.map(|runs| Text { runs: runs.into() });
        lines.collect::<Vec<Text>>()
    };
    let name = |node: usize| split(node).swap_remove(0);
    let items = |node: usize| Text::join(split(node).split_off(1), "\n");
    let mut first = Doc::of(text!["Close the set of the first item:"]);
    first.push(vec![Equation::new(name(0), ":", items(0))]);
    let first = Scene::new("The first set", first).beside(Doc::of(diagram.clone()));
    let mut scenes = vec![first.with_focus([growth::after(diagram, 0)])];
    for node in 0..diagram.nodes.len() {
        let unmet = growth::after(diagram, node).hidden_nodes;
        let line = |link: &deltahat_doc::Link| {
            let goto = text![
                math("goto("),
                name(node),
                math(", "),
                &link.label,
                math(")")
            ];
            let is_new = unmet.contains(&link.to);
            Equation::new(goto, "=", name(link.to)).because(if is_new { "new" } else { "" })
        };
        let leaving = diagram.edges.iter().filter(|link| link.from == node);
        let moves: Vec<Equation> = leaving.map(line).collect();
        if !moves.is_empty() {
            let scene = Scene::new(text!["Moves from ", name(node)], Doc::of(moves));
            scenes.push(scene.with_focus([growth::after(diagram, node + 1)]));
        }
    }
    scenes
}
