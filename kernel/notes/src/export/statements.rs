//! What the statements of a notebook have to do with its exercises, found without running them.

use deltahat_core::{Budget, Result};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::scan;
use deltahat_library::LIBRARY;
use deltahat_library::exercises::directives;
use deltahat_library::exercises::kinds::EXERCISE;

use crate::marking::sets_exercise;
use crate::notebook::{Cell, CellKind, Notebook};
use crate::solution;

/// What an outline puts round another tool's text.
const PASTE_MARKS: [char; 2] = ['\u{fdd0}', '\u{fdd1}'];

#[derive(Default)]
pub struct Statement {
    pub text: String,
    /// The lines of comment above it, and below it if it is the last.
    pub comments: Vec<String>,
    pub binds: Option<String>,
    /// Without `explain` and the name that it binds.
    pub expression: String,
    pub has_output: bool,
    /// Whether a reader can follow its output without its source.
    pub speaks_for_itself: bool,
    pub sets_exercise: bool,
    /// What the exercise that it sets shows, as typed.
    pub given: Vec<String>,
    pub hands_in: Option<HandIn>,
    /// By a tag, or by a `// solution` comment above it.
    pub is_marked_solution: bool,
    /// The exercise or part whose `answer` comes next, with no exercise or heading in between.
    pub leads_to: Option<String>,
}

/// The arguments of `answer`, as typed.
#[derive(Clone)]
pub struct HandIn {
    pub exercise: String,
    pub answer: String,
}

impl Statement {
    /// Whether it is part of a solution.
    pub fn solves(&self) -> bool {
        self.is_marked_solution || self.leads_to.is_some()
    }

    /// Whether the name stands anywhere in it. A block can use names too.
    pub fn mentions(&self, name: &str) -> bool {
        let mut words = self.expression.split(|c| !scan::is_name_part(c));
        words.any(|word| word == name)
    }
}

/// The statements of each cell. A cell that cannot be read has none.
pub fn of_notebook(notebook: &Notebook, budget: &Budget) -> Result<Vec<Vec<Statement>>> {
    let mut cells = Vec::new();
    for cell in &notebook.cells {
        budget.tick()?;
        let is_ours = cell.kind == CellKind::Code && notebook.foreign_kernel().is_none();
        let read = (is_ours && !cell.is_rust()).then(|| of_cell(cell, budget));
        cells.push(read.flatten().unwrap_or_default());
    }
    let mut next_answer = None;
    for (cell, statements) in notebook.cells.iter().zip(&mut cells).rev() {
        if has_heading(cell) {
            next_answer = None;
        }
        for statement in statements.iter_mut().rev() {
            if statement.sets_exercise {
                next_answer = None;
            } else if let Some(hand_in) = &statement.hands_in {
                next_answer = Some(hand_in.exercise.clone());
            }
            statement.leads_to.clone_from(&next_answer);
        }
    }
    Ok(cells)
}

/// Whether it starts a section other than a solution.
pub fn has_heading(cell: &Cell) -> bool {
    let is_heading =
        |line: &str| solution::heading_level(line).is_some() && !solution::starts_solution(line);
    cell.kind == CellKind::Markdown && cell.source.lines().any(is_heading)
}

fn of_cell(cell: &Cell, budget: &Budget) -> Option<Vec<Statement>> {
    let outline = Outline::new(&cell.source, &LIBRARY, budget).ok()?;
    if !outline.errors.is_empty() {
        return None;
    }
    let source = outline.text();
    let mut statements = Vec::<Statement>::new();
    let mut is_marked = cell.has_tag("solution");
    let mut end = 0;
    for sketch in &outline.statements {
        let mut statement = read(sketch, source);
        let above = source.get(end..sketch.span.start)?;
        end = sketch.span.end;
        is_marked |= above.lines().any(|line| solution::marker(line).is_some());
        is_marked &= !statement.sets_exercise;
        statement.is_marked_solution = is_marked;
        statement.comments = comments(above);
        statements.push(statement);
    }
    statements
        .last_mut()?
        .comments
        .extend(comments(&source[end..]));
    Some(statements)
}

fn read(sketch: &Sketch, source: &str) -> Statement {
    let text = &source[sketch.span.clone()];
    let keyword = scan::name(text).to_ascii_lowercase();
    let explains = keyword == "explain";
    let asserts = keyword == "assert";
    let body = if explains || asserts {
        text[keyword.len()..].trim_start()
    } else {
        text
    };
    let assigned = sketch.binds.as_ref().and_then(|name| {
        let after = body.strip_prefix(name.as_str())?.trim_start();
        after.strip_prefix('=').map(str::trim_start)
    });
    let expression = assigned.unwrap_or(body);
    let is_paste = expression.starts_with(PASTE_MARKS);
    let is_silent = source[sketch.span.end..]
        .trim_start_matches([' ', '\t'])
        .starts_with(';');
    let has_output = !is_silent && (explains || is_paste || (!asserts && assigned.is_none()));
    let function = sketch.calls.first().map(|(function, _)| function.as_str());
    let is_plain_call = matches!(
        function,
        None | Some("answer" | "solution" | "trace" | "draw" | "design" | "derive" | "prove")
    );
    let has_comment = text.lines().any(|line| line.contains("// "));
    let sets_exercise = sets_exercise(sketch);
    Statement {
        text: text.replace(PASTE_MARKS, ""),
        binds: sketch.binds.clone(),
        expression: expression.to_owned(),
        has_output,
        speaks_for_itself: sets_exercise
            || (!has_comment && (!has_output || explains || is_plain_call)),
        sets_exercise,
        given: given(sketch, source).unwrap_or_default(),
        hands_in: hand_in(sketch, source),
        ..Statement::default()
    }
}

fn hand_in(sketch: &Sketch, source: &str) -> Option<HandIn> {
    let (_, arguments) = sketch.calls.first().filter(|(name, _)| name == "answer")?;
    Some(HandIn {
        exercise: source[arguments.first()?.clone()].to_owned(),
        answer: source[arguments.get(1)?.clone()].to_owned(),
    })
}

fn given(sketch: &Sketch, source: &str) -> Option<Vec<String>> {
    let (_, body) = sketch.blocks.iter().find(|(kind, _)| *kind == &EXERCISE)?;
    let body = &source[body.clone()];
    let lines = directives::read(body).ok()?;
    let secrets = directives::secrets(&lines);
    let shown = lines.iter().filter(|line| {
        let is_secret = secrets.iter().any(|secret| secret.span == line.span);
        line.keyword == "given" || (line.states_goal() && !is_secret)
    });
    Some(
        shown
            .map(|line| body[line.content.clone()].to_owned())
            .collect(),
    )
}

/// The words of the comments between two statements, without a label such as "Solution:".
fn comments(between: &str) -> Vec<String> {
    let words = |line: &str| {
        let comment = line.trim_start_matches([' ', '\t', ';']);
        let comment = comment.strip_prefix("//").or(comment.strip_prefix('#'))?;
        if solution::marker(line).is_none() {
            return Some(comment.trim().to_owned());
        }
        let (_, after) = comment.split_once(": ").or(comment.split_once(". "))?;
        Some(after.trim().to_owned())
    };
    between.lines().filter_map(words).collect()
}
