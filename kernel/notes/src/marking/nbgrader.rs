//! What nbgrader keeps from students: regions between markers, and cells marked as answers.

use std::ops::Range;

use deltahat_core::{Error, Result};

use crate::notebook::Cell;

const REGIONS: [&str; 3] = ["SOLUTION", "HIDDEN TESTS", "MARK SCHEME"];

/// What stands in code where a solution was.
pub const GAP: &str = "// Your answer goes here.\n";
pub const PROSE_GAP: &str = "*Your answer goes here.*\n";

fn has_flag(cell: &Cell, flag: &str) -> bool {
    let flags = cell.metadata.get("nbgrader");
    flags.is_some_and(|flags| flags[flag] == true)
}

/// Whether the cell is an answer, with no markers to say which part of it is.
pub fn is_all_solution(cell: &Cell, regions: &[Region]) -> bool {
    has_flag(cell, "solution") && !regions.iter().any(|region| region.is_solution)
}

/// Whether the cell holds tests of an answer, which students see unless they are marked as hidden.
pub fn is_test(cell: &Cell) -> bool {
    has_flag(cell, "grade") && !has_flag(cell, "solution")
}

/// Whether students are to write in the cell.
pub fn takes_answer(cell: &Cell) -> bool {
    let regions = regions(&cell.source).unwrap_or_default();
    has_flag(cell, "solution") || regions.iter().any(|region| region.is_solution)
}

/// Whether `line` is the marker `BEGIN SOLUTION`, say. In capitals it counts anywhere in the line,
/// as it does for nbgrader.
fn is_marker(line: &str, edge: &str, region: &str) -> bool {
    let marker = format!("{edge} {region}");
    let bare = line.trim_matches(|c: char| !c.is_alphanumeric());
    line.contains(&marker) || bare.eq_ignore_ascii_case(&marker)
}

pub struct Region {
    /// With the lines of its markers.
    pub span: Range<usize>,
    pub is_solution: bool,
}

/// The closed regions of a cell. A solution that is never ended is left to the rule for
/// `// solution`; any other is an error, since nobody can tell how much of it is secret.
pub fn regions(source: &str) -> Result<Vec<Region>> {
    let mut regions = Vec::new();
    let mut open: Option<(usize, &str)> = None;
    let mut end = 0;
    for line in source.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let marks = |edge| REGIONS.into_iter().find(|kind| is_marker(line, edge, kind));
        open = open.or(marks("BEGIN").map(|kind| (start, kind)));
        match (open, marks("END")) {
            (Some((start, kind)), Some(ended)) if kind == ended => {
                regions.push(Region {
                    span: start..end,
                    is_solution: kind == "SOLUTION",
                });
                open = None;
            }
            (None, Some(ended)) if ended != "SOLUTION" => {
                return Err(unpaired("END", "BEGIN", ended));
            }
            _ => {}
        }
    }
    match open {
        Some((_, kind)) if kind != "SOLUTION" => Err(unpaired("BEGIN", "END", kind)),
        _ => Ok(regions),
    }
}

fn unpaired(present: &str, absent: &str, region: &str) -> Error {
    Error::new(format!("`{present} {region}` has no `{absent} {region}`"))
        .with_hint("put both in one cell, round what students must not see")
}

/// `source` with `stub` in place of each solution, and without its other regions.
pub fn without_regions(source: &str, regions: &[Region], stub: &str) -> String {
    let mut kept = String::new();
    let mut copied = 0;
    for region in regions {
        kept += &source[copied..region.span.start];
        if region.is_solution {
            kept += stub;
        }
        copied = region.span.end;
    }
    kept + &source[copied..]
}
