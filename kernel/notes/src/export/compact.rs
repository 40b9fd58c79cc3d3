//! A solved exercise set as closely as a textbook sets it.

use deltahat_doc::{Block, Diagram, Doc, Equation, Style, Text, math, text};

/// About how many characters fit across the page.
const LINE_CHARACTERS: usize = 105;
/// A sentence that is no longer can stand beside a table.
const LONGEST_CAPTION: usize = 40;
/// A block with more rows may be cut by a page break, so it stands alone.
const MOST_ROWS: usize = 14;

/// The machines that an exercise has drawn so far, each by its [`outline`].
#[derive(Default)]
pub struct Compactor {
    drawn: Vec<Vec<String>>,
}

impl Compactor {
    pub fn compact(&mut self, doc: Doc) -> Doc {
        let mut blocks = Vec::new();
        for block in unstepped(doc).blocks {
            self.add(block, &mut blocks);
        }
        side_by_side(with_run_in_headings(blocks))
    }

    fn add(&mut self, block: Block, blocks: &mut Vec<Block>) {
        match block {
            // On paper a trace needs no second picture of its machine.
            Block::Stepper(stepper)
                if stepper
                    .diagram
                    .iter()
                    .all(|one| self.drawn.contains(&outline(one))) =>
            {
                blocks.extend(stepper.fallback.blocks);
                blocks.extend(stepper.outcome.blocks);
            }
            Block::Columns(mut columns) => {
                let is_crowded = columns.len() > 2;
                let tuple = columns
                    .last()
                    .filter(|_| is_crowded)
                    .and_then(tuple_in_a_line);
                if tuple.is_some() {
                    columns.pop();
                }
                self.drawn
                    .extend(columns.iter().flat_map(Doc::diagrams).map(outline));
                blocks.push(Block::Columns(columns));
                blocks.extend(tuple.map(Block::Paragraph));
            }
            Block::Fold(summary, body) => {
                blocks.push(Block::Heading(2, summary));
                for block in unstepped(body).blocks {
                    self.add(block, blocks);
                }
            }
            block => {
                if let Block::Diagram(diagram) = &block {
                    self.drawn.push(outline(diagram));
                }
                blocks.push(block);
            }
        }
    }
}

/// With stepped working laid out whole, so that a page can break between its blocks.
pub fn unstepped(doc: Doc) -> Doc {
    let mut flat = Doc::new();
    for block in doc.blocks {
        match block {
            Block::Steps(steps) => flat.append(unstepped(steps.fallback)),
            other => flat.push(other),
        };
    }
    flat
}

/// Its states and moves, without their colours.
fn outline(diagram: &Diagram) -> Vec<String> {
    let states = diagram.nodes.iter();
    let states = states.map(|node| format!("{} {}", node.label.plain(), node.accepting));
    let moves = diagram.edges.iter();
    let moves = moves.map(|edge| format!("{} {} {}", edge.from, edge.to, edge.label.plain()));
    states.chain(moves).collect()
}

/// `M = (Q, Σ, δ, q0, F)` and the lines under it, as one sentence.
fn tuple_in_a_line(column: &Doc) -> Option<Text> {
    let [Block::Equations(lines)] = &column.blocks[..] else {
        return None;
    };
    let is_tuple = lines.first()?.right.plain().starts_with("(Q");
    let line = |line: &Equation| {
        let relation = math(format!(" {} ", line.relation));
        text![&line.left, relation, &line.right]
    };
    is_tuple.then(|| text![Text::join(lines.iter().map(line), ", "), "."])
}

/// The title of a step opens its first paragraph, and a label such as "Solution." opens a title.
fn with_run_in_headings(blocks: Vec<Block>) -> Vec<Block> {
    let mut joined = Vec::new();
    for block in blocks {
        let block = match (joined.last(), block) {
            (Some(Block::Heading(_, title)), Block::Paragraph(words)) => {
                text![run_in(title), " ", words].into()
            }
            (Some(Block::Paragraph(label)), Block::Heading(_, title)) if is_label(label) => {
                Block::Heading(2, text![label, " ", title])
            }
            (_, block) => {
                joined.push(match block {
                    Block::Heading(_, title) => Block::Heading(2, title),
                    other => other,
                });
                continue;
            }
        };
        joined.pop();
        joined.push(block);
    }
    joined
}

/// Whether it is only a few words in bold.
pub fn is_label(text: &Text) -> bool {
    text.runs.iter().all(|run| run.style == Style::Strong)
}

fn run_in(title: &Text) -> Text {
    let is_closed = title.plain().ends_with(['.', '?', ':']);
    let mut title = text![title, if is_closed { "" } else { "." }];
    for run in title
        .runs
        .iter_mut()
        .filter(|run| run.style == Style::Prose)
    {
        run.style = Style::Strong;
    }
    title
}

/// Narrow tables and lists of rules that follow each other share a row, with their captions.
fn side_by_side(blocks: Vec<Block>) -> Doc {
    let mut doc = Doc::new();
    let mut row = Vec::<Doc>::new();
    let mut used = 0;
    let mut blocks = blocks.into_iter().peekable();
    while let Some(block) = blocks.next() {
        let is_caption = matches!(&block, Block::Paragraph(text) if text.plain().ends_with(':'));
        let is_words = matches!(block, Block::Paragraph(_));
        let mut needed = width(&block).filter(|_| !is_words || !row.is_empty());
        let mut column = Doc::of(block);
        if is_caption && needed.is_some() {
            let captioned = blocks.next_if(|next| width(next).is_some());
            needed = captioned
                .as_ref()
                .and_then(width)
                .map(|below| below.max(20));
            column.blocks.extend(captioned);
        }
        if needed.is_none_or(|needed| used + needed > LINE_CHARACTERS) {
            end_row(&mut doc, &mut row);
            used = 0;
        }
        match needed {
            Some(needed) if !row.is_empty() || !is_words => {
                used += needed + 6;
                row.push(column);
            }
            _ => {
                doc.append(column);
            }
        }
    }
    end_row(&mut doc, &mut row);
    doc
}

fn end_row(doc: &mut Doc, row: &mut Vec<Doc>) {
    if row.len() > 1 {
        doc.columns(row.drain(..));
    } else if let Some(only) = row.pop() {
        doc.append(only);
    }
}

/// In characters, if the block can stand beside another.
fn width(block: &Block) -> Option<usize> {
    let len = |text: &Text| text.plain().chars().count();
    match block {
        Block::Paragraph(text) if text.runs.first()?.style != Style::Strong => {
            let opens_clause = text.plain().starts_with("Required: ");
            Some(len(text)).filter(|len| *len <= LONGEST_CAPTION && !opens_clause)
        }
        Block::Table(table) if table.rows.len() <= MOST_ROWS && table.left_out == 0 => {
            let rows = || table.rows.iter().chain([&table.head]);
            let widest = |column| rows().filter_map(|row| row.get(column)).map(len).max();
            Some((0..).map_while(widest).map(|len| len + 3).sum())
        }
        Block::Equations(lines) if lines.len() <= MOST_ROWS => {
            let widest = |side: fn(&Equation) -> &Text| lines.iter().map(side).map(len).max();
            let sides = widest(|line| &line.left)? + widest(|line| &line.right)?;
            Some(sides + widest(|line| &line.reason)? + 4)
        }
        Block::Diagram(diagram) if diagram.nodes.len() <= 5 => Some(12 * diagram.nodes.len()),
        _ => None,
    }
}
