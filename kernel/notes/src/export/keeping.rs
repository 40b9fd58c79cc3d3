//! What must stay together on a printed page, so that no heading or last line is stranded, no short
//! table is split and no chapter ends on a page that is nearly empty.
//!
//! Heights are estimates, in lines of text. The browser and TeX do the measuring.

use deltahat_doc::{Block, Doc, Text};
use pulldown_cmark::{Event, Tag};

use super::book::Part;
use super::compact::is_label;
use super::content::Content;
use super::prose::{self, Item, Items};

pub const LINES_ON_A_PAGE: usize = 50;
const LINE_CHARACTERS: usize = 110;
/// A piece that is taller may be cut.
const TALLEST_UNCUT: usize = 20;
/// Pieces are not kept together beyond this, which would leave the page before them half empty.
const TALLEST_GROUP: usize = 30;
/// What the last page of a chapter holds at least.
const SHORTEST_ENDING: usize = 16;

/// One paragraph, table or other block of a part.
pub struct Piece<'a> {
    pub part: &'a Part,
    pub shown: Shown<'a>,
    pub height: usize,
    role: Role,
}

pub enum Shown<'a> {
    Prose(&'a Items),
    Block(&'a Block),
    /// All of the part.
    Whole,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It never ends a page.
    Title,
    /// It stays with the words above it and with its first output.
    Source,
    /// A short paragraph, which introduces the display after it.
    Words,
    /// A line that sums up what is before it.
    Closing,
    /// The room for an answer, which never leaves its question.
    Room,
    Display,
    /// Long enough to be cut.
    Flowing,
}

/// Pieces that no page break may part.
pub struct Group<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// The start of the next group, which may be cut, must be on the same page.
    pub leads: bool,
}

impl Group<'_> {
    pub fn height(&self) -> usize {
        self.pieces.iter().map(|piece| piece.height).sum()
    }

    /// Then it has just one piece.
    pub fn may_be_cut(&self) -> bool {
        self.pieces.iter().any(|piece| piece.role == Role::Flowing)
    }
}

/// The parts of one chapter.
pub fn groups(parts: &[Part]) -> Vec<Group<'_>> {
    let mut groups = Vec::<Group>::new();
    let mut pieces = parts.iter().flat_map(pieces).peekable();
    while let Some(mut piece) = pieces.next() {
        let is_in_cell = |other: &Piece| other.part.place == piece.part.place;
        let last = groups.last().and_then(|group| group.pieces.last());
        let ends_cell = last.is_some_and(is_in_cell) && !pieces.peek().is_some_and(is_in_cell);
        if ends_cell && piece.role == Role::Words && matches!(piece.shown, Shown::Block(_)) {
            piece.role = Role::Closing;
        }
        if let Some(group) = groups.last_mut()
            && let Some(last) = group.pieces.last()
        {
            let has_room = group.height() + piece.height <= TALLEST_GROUP;
            let is_last_line = piece.role == Role::Closing && piece.height <= 2;
            let is_tied = last.role == Role::Title
                || piece.role == Role::Room
                || is_last_line
                || (has_room && are_tied(last, &piece));
            if is_tied && !group.may_be_cut() && piece.role != Role::Flowing {
                group.pieces.push(piece);
                continue;
            }
            group.leads = is_tied
                || (matches!(last.role, Role::Words | Role::Source) && piece.role == Role::Flowing);
        }
        groups.push(Group {
            pieces: vec![piece],
            leads: false,
        });
    }
    lengthen_ending(&mut groups);
    groups
}

pub fn height(parts: &[Part]) -> usize {
    parts
        .iter()
        .flat_map(pieces)
        .map(|piece| piece.height)
        .sum()
}

fn are_tied(before: &Piece, after: &Piece) -> bool {
    let is_same_part = std::ptr::eq(before.part, after.part);
    let is_same_cell = before.part.place == after.part.place;
    match (before.role, after.role) {
        (_, Role::Closing) | (Role::Words, Role::Display | Role::Source) => true,
        (Role::Source, _) => is_same_cell,
        // A question is short, and is read as a whole.
        (_, Role::Words | Role::Display) => is_same_part && after.part.is_question,
        _ => false,
    }
}

fn lengthen_ending(groups: &mut Vec<Group>) {
    while let [.., before, last] = &mut groups[..]
        && last.height() < SHORTEST_ENDING
    {
        if before.may_be_cut() || last.may_be_cut() {
            before.leads = true;
            return;
        }
        before.pieces.append(&mut last.pieces);
        before.leads = false;
        groups.pop();
    }
}

fn pieces(part: &Part) -> Vec<Piece<'_>> {
    let piece = |shown, height, role| Piece {
        part,
        shown,
        height,
        role,
    };
    let whole = |height, role| vec![piece(Shown::Whole, height, role)];
    match &part.content {
        Content::Prose(prose) => {
            let each = |items| {
                let (height, role) = measure_prose(items);
                piece(Shown::Prose(items), height, role)
            };
            top_level(&prose.items).into_iter().map(each).collect()
        }
        Content::Output(doc) => {
            let each = |(index, block)| {
                let is_last = index > 0 && index + 1 == doc.blocks.len();
                piece(
                    Shown::Block(block),
                    block_height(block),
                    role(block, is_last),
                )
            };
            doc.blocks.iter().enumerate().map(each).collect()
        }
        Content::Source(text) | Content::Printed(text) => match text.lines().count() + 1 {
            height if height > TALLEST_UNCUT => whole(height, Role::Flowing),
            height => whole(height, Role::Source),
        },
        Content::Exercise(_) => whole(3, Role::Title),
        Content::AnswerSpace(centimetres) => whole(2 * *centimetres as usize, Role::Room),
        Content::Picture(_) => whole(12, Role::Display),
        Content::RawLatex(_) => whole(0, Role::Flowing),
    }
}

fn role(block: &Block, is_last: bool) -> Role {
    let height = block_height(block);
    match block {
        Block::Heading(..) | Block::Exercise(_) => Role::Title,
        Block::Paragraph(text) if is_label(text) => Role::Title,
        Block::Diagram(_) | Block::Figure(_) => Role::Display,
        Block::Paragraph(_) | Block::Callout(..) if height > 5 => Role::Flowing,
        Block::Paragraph(_) | Block::Callout(..) if is_last => Role::Closing,
        Block::Paragraph(_) | Block::Callout(..) => Role::Words,
        _ if height > TALLEST_UNCUT => Role::Flowing,
        _ => Role::Display,
    }
}

fn lines(characters: usize) -> usize {
    characters.div_ceil(LINE_CHARACTERS).max(1)
}

fn doc_height(doc: &Doc) -> usize {
    doc.blocks.iter().map(block_height).sum()
}

fn block_height(block: &Block) -> usize {
    let text_height = |text: &Text| lines(text.plain().chars().count());
    let tallest = |columns: &[Doc]| columns.iter().map(doc_height).max().unwrap_or(0);
    match block {
        Block::Heading(..) | Block::Exercise(_) | Block::Strip(_) => 2,
        Block::Paragraph(text) | Block::Callout(_, text) => text_height(text),
        Block::Equations(lines) => lines.iter().map(|line| text_height(&line.right)).sum(),
        Block::List { items, .. } => items.iter().map(text_height).sum(),
        Block::Table(table) => table.rows.len() + 2,
        Block::Code(code) => code.lines().count() + 1,
        Block::Diagram(diagram) => 3 + diagram.nodes.len().min(24) / 2,
        Block::Columns(columns) => tallest(columns),
        Block::Fold(_, body) => 1 + doc_height(body),
        Block::Stepper(stepper) => tallest(&stepper.at_rest()),
        Block::Steps(steps) => doc_height(&steps.fallback),
        _ => 8,
    }
}

/// The paragraphs, lists and other blocks of a Markdown cell.
fn top_level(items: &Items) -> Vec<&Items> {
    let mut blocks = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, (item, _)) in items.iter().enumerate() {
        match item {
            Item::Open("br") => {}
            Item::Event(Event::Start(_)) | Item::Open(_) => depth += 1,
            Item::Event(Event::End(_)) | Item::Close(_) => depth -= 1,
            _ => {}
        }
        let ends_block = matches!(item, Item::Event(Event::End(_) | Event::Rule));
        if (depth == 0 && ends_block) || index + 1 == items.len() {
            blocks.push(&items[start..=index]);
            start = index + 1;
        }
    }
    blocks
}

fn measure_prose(items: &Items) -> (usize, Role) {
    let words = prose::plain(items);
    let extra = |(item, _): &(Item, _)| match item {
        Item::Event(Event::Start(Tag::Item | Tag::TableRow | Tag::TableHead)) => 1,
        Item::Event(Event::DisplayMath(tex)) => 2 + tex.matches("\\\\").count(),
        Item::Picture { .. } => 10,
        Item::Value(doc) => doc_height(doc),
        _ => 0,
    };
    let added: usize = items.iter().map(extra).sum();
    let written = lines(words.chars().count()).max(words.lines().count());
    let height = written + added;
    let role = match &items[0].0 {
        Item::Event(Event::Start(Tag::Heading { .. })) => return (3, Role::Title),
        Item::Event(Event::Start(Tag::Paragraph)) if written > 5 => Role::Flowing,
        Item::Event(Event::Start(Tag::Paragraph)) if added == 0 => Role::Words,
        Item::Event(Event::Start(Tag::List(_))) if height > 8 => Role::Flowing,
        _ if height > TALLEST_UNCUT => Role::Flowing,
        _ => Role::Display,
    };
    (height, role)
}
