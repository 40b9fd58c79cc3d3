//! A `.dh` script cut into cells.

use deltahat_core::{Budget, Result};
use deltahat_lang::outline::Outline;
use deltahat_library::LIBRARY;

use super::marking::{nbgrader, sets_exercise};
use super::notebook::{Cell, CellKind};
use super::solution;

/// What follows `// %%` on a line that starts a cell.
fn divider(line: &str) -> Option<&str> {
    line.strip_prefix("//")?
        .trim_start()
        .strip_prefix("%%")
        .map(str::trim)
}

fn comment(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix("//")?;
    Some(text.strip_prefix(' ').unwrap_or(text))
}

/// A script with `// %%` lines is cut at those, and any other at blank lines between statements.
pub fn cells(script: &str, budget: &Budget) -> Result<Vec<Cell>> {
    let is_divided = script.lines().any(|line| divider(line).is_some());
    let mut cells = if is_divided {
        at_dividers(script, budget)?
    } else {
        at_blank_lines(script, budget)?
    };
    for cell in &mut cells {
        let source = cell.source.trim_start_matches('\n').trim_end();
        let is_bare_marker =
            |line| comment(line).is_some_and(|text| text.trim().eq_ignore_ascii_case("solution"));
        if !is_divided
            && source
                .lines()
                .all(|line| comment(line).is_some() && !is_bare_marker(line))
        {
            cell.kind = CellKind::Markdown;
        }
        cell.source = match cell.kind {
            CellKind::Markdown => source
                .lines()
                .map(|line| comment(line).unwrap_or(line))
                .collect::<Vec<_>>()
                .join("\n"),
            _ => source.to_owned(),
        };
    }
    cells.retain(|cell| !cell.source.is_empty());
    Ok(cells)
}

fn cell_at(index: usize, kind: CellKind, is_solution: bool) -> Cell {
    let mut cell = Cell::new(kind, "");
    cell.place = format!("the cell at line {}", index + 1);
    if is_solution {
        cell.metadata.insert("tags".to_owned(), ["solution"].into());
    }
    cell
}

fn at_dividers(script: &str, budget: &Budget) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    let mut open = cell_at(0, CellKind::Code, false);
    for (index, line) in script.lines().enumerate() {
        budget.tick()?;
        let Some(rest) = divider(line) else {
            open.source.extend([line, "\n"]);
            continue;
        };
        let words = || rest.split(|c: char| !c.is_alphabetic());
        let is_prose = matches!(
            words().find(|word| !word.is_empty()),
            Some("markdown" | "md")
        );
        let kind = if is_prose {
            CellKind::Markdown
        } else {
            CellKind::Code
        };
        cells.push(std::mem::replace(
            &mut open,
            cell_at(index, kind, words().any(solution::starts_solution)),
        ));
    }
    cells.push(open);
    Ok(cells)
}

/// A solution runs on to the next exercise or heading, so that no part of it can stay behind in a
/// worksheet.
fn at_blank_lines(script: &str, budget: &Budget) -> Result<Vec<Cell>> {
    let outline = Outline::new(script, &LIBRARY, budget)?;
    let typed = |at| outline.typed_position(at);
    let mut statements = outline.statements.iter().peekable();
    let regions = nbgrader::regions(script).unwrap_or_default();
    let mut cells = Vec::<Cell>::new();
    let mut start = 0;
    let mut after_blank = false;
    let mut in_solution = false;
    for (index, line) in script.split_inclusive('\n').enumerate() {
        budget.tick()?;
        while statements
            .next_if(|statement| typed(statement.span.end) <= start)
            .is_some()
        {}
        let next = statements
            .peek()
            .map(|statement| (typed(statement.span.start), sets_exercise(statement)));
        // A region has an end of its own, so it stays in one cell.
        let region = regions.iter().find(|region| region.span.contains(&start));
        let is_inside = next.is_some_and(|(at, _)| at < start)
            || region.is_some_and(|region| region.span.start < start);
        let is_exercise =
            next.is_some_and(|(at, is_exercise)| is_exercise && at < start + line.len());
        let is_heading = after_blank && comment(line).and_then(solution::heading_level).is_some();
        let marker = solution::marker(line).filter(|_| region.is_none());
        let is_marker = marker.is_some_and(|at| line[..at].trim().is_empty());
        let starts_paragraph = after_blank && !line.trim().is_empty();
        let starts_cell = !is_inside && (is_exercise || is_marker || starts_paragraph);
        if cells.is_empty() || starts_cell {
            in_solution = is_marker || (in_solution && !is_exercise && !is_heading);
            cells.push(cell_at(index, CellKind::Code, in_solution));
        }
        if let Some(open) = cells.last_mut() {
            open.source += line;
        }
        in_solution |= marker.is_some();
        start += line.len();
        after_blank = line.trim().is_empty();
    }
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(script: &str) -> Vec<(CellKind, String)> {
        cells(script, &Budget::default())
            .unwrap()
            .into_iter()
            .map(|cell| (cell.kind, cell.source))
            .collect()
    }

    #[test]
    fn blank_lines_cut_between_statements() {
        let expected = [
            (CellKind::Markdown, "# Title\n\nProse."),
            (CellKind::Code, "A = [1,\n\n2]"),
            (CellKind::Code, "// solution\nB = 1"),
            (CellKind::Code, "B"),
            (CellKind::Markdown, "## Next"),
        ];
        let script =
            "// # Title\n//\n// Prose.\n\nA = [1,\n\n2]\n// solution\nB = 1\n\nB\n\n// ## Next\n";
        assert_eq!(
            cut(script),
            expected.map(|(kind, source)| (kind, source.to_owned()))
        );
    }

    #[test]
    fn dividers_are_the_only_cuts_where_there_are_any() {
        let expected = [(CellKind::Markdown, "Hello"), (CellKind::Code, "1\n\n2")];
        assert_eq!(
            cut("// %% markdown\n// Hello\n// %%\n1\n\n2\n"),
            expected.map(|(kind, source)| (kind, source.to_owned()))
        );
    }
}
