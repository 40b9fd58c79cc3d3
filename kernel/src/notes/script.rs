//! A `.dh` script cut into cells.

use deltahat_core::{Budget, Result};

use super::notebook::{Cell, CellKind};
use crate::lang::is_unfinished;

/// What follows `// %%` on a line that starts a cell.
fn marker(line: &str) -> Option<&str> {
    line.strip_prefix("//")?.trim_start().strip_prefix("%%").map(str::trim)
}

fn comment(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix("//")?;
    Some(text.strip_prefix(' ').unwrap_or(text))
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.trim_start()
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word))
}

fn starts_solution(line: &str) -> bool {
    comment(line).is_some_and(|text| starts_with_word(text, "solution"))
}

/// A script with `// %%` lines is cut at those. Any other is cut at blank lines between statements, except that a
/// solution runs on to the next exercise or heading, so that no part of it can stay behind in a worksheet.
pub fn cells(script: &str, budget: &Budget) -> Result<Vec<Cell>> {
    let is_marked = script.lines().any(|line| marker(line).is_some());
    let mut cells: Vec<Cell> = Vec::new();
    let (mut after_blank, mut in_solution) = (false, false);
    for (index, line) in script.lines().enumerate() {
        budget.tick()?;
        let is_heading = after_blank && comment(line).is_some_and(|text| text.starts_with('#'));
        let is_landmark = starts_solution(line) || starts_with_word(line, "exercise") || is_heading;
        let starts_cell = cells.last().is_none_or(|open| match is_marked {
            true => marker(line).is_some(),
            false => {
                (is_landmark || (after_blank && !in_solution && !line.trim().is_empty()))
                    && !is_unfinished(&open.source).unwrap_or(false)
            }
        });
        if starts_cell {
            let is_prose = marker(line).is_some_and(|rest| matches!(rest.trim_matches(['[', ']']), "markdown" | "md"));
            let place = format!("the cell at line {}", index + 1);
            cells.push(Cell { place, ..Cell::new(if is_prose { CellKind::Markdown } else { CellKind::Code }, "") });
            in_solution = starts_solution(line);
        }
        if let Some(open) = cells.last_mut().filter(|_| marker(line).is_none()) {
            open.source.extend([line, "\n"]);
        }
        after_blank = line.trim().is_empty();
    }
    for cell in &mut cells {
        let source = cell.source.trim_start_matches('\n').trim_end();
        let only_comments = source.lines().all(|line| comment(line).is_some()) && !starts_solution(source);
        if only_comments && !is_marked {
            cell.kind = CellKind::Markdown;
        }
        cell.source = match cell.kind {
            CellKind::Markdown => {
                source.lines().map(|line| comment(line).unwrap_or(line)).collect::<Vec<_>>().join("\n")
            }
            _ => source.to_owned(),
        };
    }
    cells.retain(|cell| !cell.source.is_empty());
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(script: &str) -> Vec<(CellKind, String)> {
        cells(script, &Budget::default()).unwrap().into_iter().map(|cell| (cell.kind, cell.source)).collect()
    }

    #[test]
    fn blank_lines_cut_between_statements_but_not_inside_a_solution() {
        let expected = [
            (CellKind::Markdown, "# Title\n\nProse."),
            (CellKind::Code, "A = [1,\n\n2]"),
            (CellKind::Code, "// solution\nB = 1\n\nB"),
            (CellKind::Markdown, "## Next"),
        ];
        let script = "// # Title\n//\n// Prose.\n\nA = [1,\n\n2]\n// solution\nB = 1\n\nB\n\n// ## Next\n";
        assert_eq!(cut(script), expected.map(|(kind, source)| (kind, source.to_owned())));
    }

    #[test]
    fn markers_are_the_only_cuts_where_there_are_any() {
        let expected = [(CellKind::Markdown, "Hello"), (CellKind::Code, "1\n\n2")];
        assert_eq!(
            cut("// %% markdown\n// Hello\n// %%\n1\n\n2\n"),
            expected.map(|(kind, source)| (kind, source.to_owned()))
        );
    }
}
