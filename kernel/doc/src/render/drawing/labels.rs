//! The lines of text on a node, and on an edge that stands for several links.

use crate::render::typography::{Piece, pieces};
use crate::{Link, Node, NodeShape, Run, Text, Tone, math};

const LONGEST_LABEL: usize = 80;
const MOST_LINES: usize = 24;
/// A list of symbols wraps after about this many characters.
const LONGEST_LIST_LINE: usize = 18;

/// At least one line.
pub fn node_lines(node: &Node) -> Vec<Vec<Piece>> {
    if node.shape != NodeShape::Box {
        return vec![pieces(&abridged(&node.label))];
    }
    let mut lines = Vec::new();
    let mut line = Text::default();
    for run in &node.label.runs {
        for (index, part) in run.text.split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut line));
            }
            let text = part.to_owned();
            line.runs.push(Run { text, ..*run });
        }
    }
    lines.push(line);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push(math("…"));
    }
    lines.iter().map(|line| pieces(&abridged(line))).collect()
}

fn abridged(text: &Text) -> Text {
    let mut kept = Text::default();
    let mut room = LONGEST_LABEL;
    for run in &text.runs {
        let part: String = run
            .text
            .chars()
            .take(room)
            .map(|c| if c == '\n' { ' ' } else { c })
            .collect();
        let whole = part.len() == run.text.len();
        room -= part.chars().count();
        kept.runs.push(Run { text: part, ..*run });
        if !whole {
            kept.push(math("…"));
            break;
        }
    }
    kept
}

/// The first tone that stands out. An edge is muted only if all its links are.
pub fn merged_tone(links: &[(usize, &Link)]) -> Tone {
    let mut tones = links.iter().map(|(_, link)| link.tone);
    if tones.clone().all(|tone| tone == Tone::Muted) {
        return Tone::Muted;
    }
    tones
        .find(|tone| !matches!(tone, Tone::Normal | Tone::Muted))
        .unwrap_or(Tone::Normal)
}

/// The distinct labels of some links, as a wrapped list or one to a line.
#[derive(Default)]
pub struct Labels {
    pub lines: Vec<Vec<Piece>>,
    /// For each piece, the number of its link.
    pub owners: Vec<Vec<Option<usize>>>,
    pub is_mixed: bool,
}

impl Labels {
    pub fn of(links: &[(usize, &Link)]) -> Self {
        let mut distinct: Vec<(usize, &Link)> = Vec::new();
        for &(index, link) in links.iter().filter(|(_, link)| !link.label.is_empty()) {
            let is_known = |(_, known): &(usize, &Link)| known.label == link.label;
            if distinct.len() <= MOST_LINES * LONGEST_LIST_LINE && !distinct.iter().any(is_known) {
                distinct.push((index, link));
            }
        }
        // A comma between labels that have their own commas or slashes could not be told from
        // theirs.
        let has_sign = |run: &Run| run.text.contains([',', '/', '→', ';']);
        let is_stacked = distinct
            .iter()
            .flat_map(|(_, link)| &link.label.runs)
            .any(has_sign);
        let mut labels = Self {
            is_mixed: distinct
                .iter()
                .any(|(_, link)| link.tone != links[0].1.tone),
            ..Self::default()
        };
        let mut length = 0;
        for (index, link) in distinct {
            let mut label = abridged(&link.label);
            if labels.is_mixed && link.tone != Tone::Normal {
                label = label.toned(link.tone);
            }
            let own: usize = label.runs.iter().map(|run| run.text.chars().count()).sum();
            if is_stacked || labels.lines.is_empty() {
                labels.start_line();
            } else if length + own < LONGEST_LIST_LINE {
                labels.append(&math(", "), None);
                length += 2;
            } else {
                labels.append(&math(","), None);
                labels.start_line();
                length = 0;
            }
            labels.append(&label, Some(index));
            length += own;
        }
        if labels.lines.len() > MOST_LINES {
            labels.lines.truncate(MOST_LINES - 1);
            labels.owners.truncate(MOST_LINES - 1);
            labels.start_line();
            labels.append(&math("…"), None);
        }
        labels
    }

    fn start_line(&mut self) {
        self.lines.push(Vec::new());
        self.owners.push(Vec::new());
    }

    fn append(&mut self, text: &Text, owner: Option<usize>) {
        if let (Some(line), Some(owners)) = (self.lines.last_mut(), self.owners.last_mut()) {
            line.extend(pieces(text));
            owners.resize(line.len(), owner);
        }
    }
}
