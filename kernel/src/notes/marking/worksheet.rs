//! A notebook without its solutions.

use std::collections::BTreeSet;

use deltahat_core::{Budget, Error, Result, Span};

use crate::lang::builtins::exercises::directives;
use crate::lang::outline::{Outline, Sketch};
use crate::notes::notebook::{Cell, CellKind, Notebook};

/// A stretch of a code cell that is kept or removed as one: an exercise, or what stands between
/// two exercises and `// solution` lines.
#[derive(Default)]
struct Passage {
    cell: usize,
    /// As typed, but without a hidden goal.
    text: String,
    exercise: Option<String>,
    is_solution: bool,
    binds: BTreeSet<String>,
    /// The names that it uses before it binds them.
    uses: BTreeSet<String>,
    /// The exercises that it answers.
    answers: Vec<String>,
}

/// Outputs could show a solution, so run the result to get them anew. Rust cells cannot be run
/// there, so a notebook that has any keeps the outputs that come before its first solution.
/// With `answer_cells`, each exercise is followed by a cell to answer it in.
pub fn worksheet(notebook: Notebook, answer_cells: bool, budget: &Budget) -> Result<Notebook> {
    let mut passages = Vec::new();
    for (index, cell) in notebook.cells.iter().enumerate().filter(|(_, cell)| cell.kind == CellKind::Code) {
        let read = passages_of(cell, budget).map_err(|error| Error::new(format!("{}: {error}", cell.place)))?;
        passages.extend(read.into_iter().map(|passage| Passage { cell: index, ..passage }));
    }
    mark_ingredients(&mut passages);
    mark_dependents(&mut passages, &notebook)?;

    let first_solution = passages.iter().find(|passage| passage.is_solution).map_or(usize::MAX, |passage| passage.cell);
    let keeps_outputs_before = if notebook.cells.iter().any(Cell::is_rust) { first_solution } else { 0 };
    let mut cells = Vec::new();
    for (index, cell) in notebook.cells.into_iter().enumerate() {
        let kept: Vec<&Passage> =
            passages.iter().filter(|passage| passage.cell == index && !passage.is_solution).collect();
        let source = match cell.kind {
            _ if cell.has_tag("solution") => continue,
            CellKind::Code => kept.iter().map(|passage| passage.text.as_str()).collect::<String>().trim().to_owned(),
            _ if is_written_solution(&cell.source) => continue,
            _ => cell.source.clone(),
        };
        if !source.is_empty() {
            let mut metadata = cell.metadata;
            metadata.retain(|key, _| ["tags", "slideshow", "raw_mimetype", "format"].contains(&key.as_str()));
            let keeps_outputs = index < keeps_outputs_before && source == cell.source.trim();
            let (outputs, execution_count) =
                if keeps_outputs { (cell.outputs, cell.execution_count) } else { Default::default() };
            cells.push(Cell { source, metadata, outputs, execution_count, ..cell });
        }
        for name in kept.iter().filter_map(|passage| passage.exercise.as_ref()).filter(|_| answer_cells) {
            let stub =
                format!("// Define your answer here as X, then hand it in with the next line.\n// answer({name}, X)");
            cells.push(Cell::new(CellKind::Code, stub));
        }
    }
    let mut metadata = notebook.metadata;
    metadata.retain(|key, _| ["kernelspec", "language_info", "title"].contains(&key.as_str()));
    Ok(Notebook { cells, metadata })
}

fn starts_with_solution(text: &str) -> bool {
    let word = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    word.eq_ignore_ascii_case("solution") || word.eq_ignore_ascii_case("solutions")
}

fn is_written_solution(markdown: &str) -> bool {
    starts_with_solution(markdown.trim_start_matches(|c: char| c.is_whitespace() || "#*_><!-".contains(c)))
}

/// The start of each `// solution` line.
fn markers(source: &str) -> impl Iterator<Item = usize> {
    let is_marker = |line: &&str| {
        let comment = line.trim_start().strip_prefix("//").or(line.trim_start().strip_prefix('#'));
        comment.is_some_and(is_written_solution)
    };
    source.lines().filter(is_marker).map(move |line| line.as_ptr() as usize - source.as_ptr() as usize)
}

fn passages_of(cell: &Cell, budget: &Budget) -> Result<Vec<Passage>> {
    let (source, tagged) = (&cell.source, cell.has_tag("solution"));
    let whole = |is_solution| Ok(vec![Passage { text: source.clone(), is_solution, ..Passage::default() }]);
    if cell.is_rust() {
        return whole(tagged || markers(source).next().is_some());
    }
    let outline = Outline::new(source, budget)?;
    if let Some(error) = outline.errors.first().filter(|_| !cell.has_tag("raises-exception") && !tagged) {
        return Err(Error::new(format!("line {}: {}", error.line, error.summary())));
    }
    let typed = |span: &Span| outline.typed_position(span.start)..outline.typed_position(span.end);
    let exercises: Vec<&Sketch> = outline.statements.iter().filter(|statement| sets_exercise(statement)).collect();
    let mut cuts = BTreeSet::from([0, source.len()]);
    cuts.extend(exercises.iter().map(|exercise| typed(&exercise.span)).flat_map(|span| [span.start, span.end]));
    let marked: Vec<usize> = markers(source).collect();
    for &marker in &marked {
        // A marker inside a statement takes all of that statement.
        let around =
            outline.statements.iter().map(|statement| typed(&statement.span)).find(|span| span.contains(&marker));
        cuts.insert(around.map_or(marker, |span| span.start));
    }

    let cuts: Vec<usize> = cuts.into_iter().collect();
    let mut passages = Vec::new();
    for range in cuts.windows(2).map(|pair| pair[0]..pair[1]) {
        let is_solution = tagged || marked.iter().any(|marker| range.contains(marker));
        let mut passage = Passage { text: source[range.clone()].to_owned(), is_solution, ..Passage::default() };
        for statement in outline.statements.iter().filter(|statement| range.contains(&typed(&statement.span).start)) {
            passage.take(statement, &outline);
            for (_, body) in statement.blocks.iter().filter(|(keyword, _)| *keyword == "exercise") {
                let Some(goal) = passage.take_exercise(&outline.text()[body.clone()], budget)? else { continue };
                let goal = typed(&(body.start + goal.start..body.start + goal.end));
                passage.text = format!("{}hidden{}", &source[range.start..goal.start], &source[goal.end..range.end]);
            }
        }
        passages.push(passage);
    }
    Ok(passages)
}

fn sets_exercise(statement: &Sketch) -> bool {
    let is_practice = statement.calls.first().is_some_and(|(function, _)| function == "practice");
    statement.binds.is_some()
        && (is_practice || statement.blocks.first().is_some_and(|(keyword, _)| *keyword == "exercise"))
}

impl Passage {
    fn take(&mut self, statement: &Sketch, outline: &Outline) {
        self.uses.extend(statement.uses.iter().filter(|name| !self.binds.contains(*name)).cloned());
        self.binds.extend(statement.binds.clone());
        if sets_exercise(statement) {
            self.exercise.clone_from(&statement.binds);
        }
        for (function, arguments) in &statement.calls {
            self.is_solution |= function == "answer" || function == "solution";
            let exercise = arguments.first().filter(|_| function == "answer");
            self.answers.extend(exercise.map(|span| outline.text()[span.clone()].to_owned()));
        }
    }

    /// Notes the names that the question uses, and gives the place of a goal that is hidden.
    fn take_exercise(&mut self, body: &str, budget: &Budget) -> Result<Option<Span>> {
        let lines = directives::read(body)?;
        let hidden = lines.iter().find(|line| line.states_goal() && directives::hide_goal(&lines));
        for line in lines.iter().filter(|line| line.keyword == "given" || (line.states_goal() && hidden.is_none())) {
            let expression = Outline::new(&body[line.content.clone()], budget)?;
            self.uses.extend(expression.statements.into_iter().flat_map(|statement| statement.uses));
        }
        Ok(hidden.map(|line| line.span.clone()))
    }
}

/// What an answer is built from, after its exercise was set, is part of the solution.
fn mark_ingredients(passages: &mut [Passage]) {
    for index in 0..passages.len() {
        let is_answered =
            |passage: &Passage| passage.exercise.as_ref().is_some_and(|name| passages[index].answers.contains(name));
        let Some(set_at) = passages[..index].iter().rposition(is_answered) else { continue };
        let mut needed = passages[index].uses.clone();
        for earlier in passages[set_at..index].iter_mut().rev() {
            if earlier.exercise.is_none() && !earlier.binds.is_disjoint(&needed) {
                earlier.is_solution = true;
                needed.retain(|name| !earlier.binds.contains(name));
                needed.extend(earlier.uses.iter().cloned());
            }
        }
    }
}

/// So is whatever uses a name that a solution has bound.
fn mark_dependents(passages: &mut [Passage], notebook: &Notebook) -> Result<()> {
    let mut secret = BTreeSet::new();
    for passage in passages {
        if let Some(name) = passage.uses.intersection(&secret).next().filter(|_| !passage.is_solution) {
            if passage.exercise.is_some() {
                let place = &notebook.cells[passage.cell].place;
                return Err(Error::new(format!("{place}: this exercise shows `{name}`, which a solution defines"))
                    .with_hint("define it outside the solution, or add `hidden` to the exercise"));
            }
            passage.is_solution = true;
        }
        if passage.is_solution {
            secret.extend(passage.binds.iter().cloned());
        } else {
            secret.retain(|name| !passage.binds.contains(name));
        }
    }
    Ok(())
}
