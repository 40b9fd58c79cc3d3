//! A code cell cut into the stretches that a worksheet keeps or removes.

use std::collections::BTreeSet;

use deltahat_core::{Budget, Error, Result, Span};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::scan;
use deltahat_library::LIBRARY;
use deltahat_library::exercises::directives::{self, Directive};
use deltahat_library::exercises::kinds::EXERCISE;

use super::answer_cell;
use super::nbgrader::{self, Region};
use crate::notebook::Cell;
use crate::solution;

/// An exercise, or what stands between two exercises and `// solution` comments.
#[derive(Default)]
pub struct Passage {
    pub cell: usize,
    /// As typed, but without a hidden goal or a written solution.
    pub text: String,
    pub exercise: Option<String>,
    /// The names of the exercise's parts.
    pub parts: Vec<String>,
    /// The names, among its own and its parts', that are marked by hand.
    pub by_hand: Vec<String>,
    pub is_solution: bool,
    /// It is in a cell where nbgrader's markers say what is secret, and they leave it out.
    pub is_public: bool,
    /// It is a definition with a gap where a solution was.
    pub has_gap: bool,
    /// It cannot run until the student has answered.
    pub awaits_answer: bool,
    pub binds: BTreeSet<String>,
    /// The names that it uses before it binds them.
    pub uses: BTreeSet<String>,
    /// The exercises that it answers.
    pub answers: Vec<String>,
    /// Each exercise whose hidden goal or answer is here, with a name that gives it away.
    pub clues: Vec<(String, String)>,
    /// Whether later cells can depend on it.
    pub has_effect: bool,
}

pub fn sets_exercise(statement: &Sketch) -> bool {
    let is_practice = statement
        .calls
        .first()
        .is_some_and(|(function, _)| function == "practice");
    statement.binds.is_some()
        && !statement.is_function
        && (is_practice
            || statement
                .blocks
                .first()
                .is_some_and(|(kind, _)| *kind == &EXERCISE))
}

/// Whether later statements can depend on it.
pub fn has_effect(statement: &Sketch) -> bool {
    statement.binds.is_some()
        || statement.is_unnamed_paste
        || !statement.loop_binds.is_empty()
        || statement
            .calls
            .iter()
            .any(|(function, _)| function == "load" || function == "limits")
}

/// The names that a statement uses, with those after `in` in a description and after `call` in a
/// Turing machine.
fn names_used(statement: &Sketch, outline: &Outline) -> Vec<String> {
    let mut names = statement.uses.clone();
    for (kind, body) in &statement.blocks {
        let Some(lead) = kind
            .notation
            .as_ref()
            .and_then(|block| block.names_values_after)
        else {
            continue;
        };
        let bare: String = scan::unquoted(&outline.text()[body.clone()])
            .map(|(_, character)| character)
            .collect();
        let bare = bare
            .replace('∈', " in ")
            .replace(" L(", " (")
            .replace(['{', '/'], " 0 ");
        let words: Vec<&str> = bare
            .split(|c| !scan::is_name_part(c))
            .filter(|word| !word.is_empty())
            .collect();
        names.extend(
            words
                .windows(2)
                .filter(|pair| pair[0].eq_ignore_ascii_case(lead))
                .map(|pair| pair[1].to_owned()),
        );
    }
    names
}

fn names_in(expression: &str, budget: &Budget) -> Result<Vec<String>> {
    let outline = Outline::new(expression, &LIBRARY, budget)?;
    Ok(outline
        .statements
        .iter()
        .flat_map(|statement| names_used(statement, &outline))
        .collect())
}

/// Where each `// solution` comment starts.
fn markers(source: &str) -> impl Iterator<Item = usize> {
    source.lines().filter_map(move |line| {
        Some(line.as_ptr() as usize - source.as_ptr() as usize + solution::marker(line)?)
    })
}

pub fn passages_of(cell: &Cell, budget: &Budget) -> Result<Vec<Passage>> {
    let regions = nbgrader::regions(&cell.source)?;
    let is_secret = cell.has_tag("solution") || nbgrader::is_all_solution(cell, &regions);
    if is_secret || (regions.is_empty() && !nbgrader::is_test(cell)) {
        let secrecy = if is_secret {
            Secrecy::Secret
        } else {
            Secrecy::Unmarked
        };
        return passages_in(&cell.source, cell, secrecy, budget);
    }
    if cell.is_rust() {
        let source = nbgrader::without_regions(&cell.source, &regions, nbgrader::GAP);
        return passages_in(&source, cell, Secrecy::Unmarked, budget);
    }
    around_regions(cell, regions, budget)
}

#[derive(Clone, Copy, PartialEq)]
enum Secrecy {
    Secret,
    Unmarked,
    Public,
}

/// A region between statements is a passage of its own. One inside a statement leaves a gap in it.
fn around_regions(cell: &Cell, regions: Vec<Region>, budget: &Budget) -> Result<Vec<Passage>> {
    let source = &cell.source;
    let outline = Outline::new(source, &LIBRARY, budget)?;
    let is_inner = |region: &Region| {
        outline.statements.iter().any(|statement| {
            outline.typed_position(statement.span.start) < region.span.start
                && region.span.end <= outline.typed_position(statement.span.end)
        })
    };
    let (_, outer): (Vec<Region>, Vec<Region>) = regions.into_iter().partition(is_inner);
    let mut passages = Vec::new();
    let mut start = 0;
    for region in outer.iter().map(Some).chain([None]) {
        let text = &source[start..region.map_or(source.len(), |region| region.span.start)];
        let public = nbgrader::without_regions(text, &nbgrader::regions(text)?, nbgrader::GAP);
        for mut passage in passages_in(&public, cell, Secrecy::Public, budget)? {
            passage.has_gap = passage.exercise.is_none() && passage.text.contains(nbgrader::GAP);
            passages.push(passage);
        }
        if let Some(region) = region {
            let secret = &source[region.span.clone()];
            passages.extend(passages_in(secret, cell, Secrecy::Secret, budget)?);
            start = region.span.end;
        }
    }
    Ok(passages)
}

/// The passages of `source`, which is all or part of `cell`.
fn passages_in(
    source: &str,
    cell: &Cell,
    secrecy: Secrecy,
    budget: &Budget,
) -> Result<Vec<Passage>> {
    let tagged = secrecy == Secrecy::Secret;
    let is_public = secrecy == Secrecy::Public;
    // In Rust, `verdict.answer()` is something else.
    let calls = |function| {
        source
            .match_indices(function)
            .any(|(at, _)| !source[..at].ends_with(['.', '_']))
    };
    let mentions_answer = calls("answer(") || calls("solution(");
    if cell.is_rust() {
        let is_solution = tagged || mentions_answer || markers(source).next().is_some();
        return Ok(vec![Passage {
            text: source.to_owned(),
            is_solution,
            has_effect: true,
            ..Passage::default()
        }]);
    }
    let outline = Outline::new(source, &LIBRARY, budget)?;
    let may_be_unreadable = tagged || (cell.has_tag("raises-exception") && !mentions_answer);
    if let Some(error) = outline.errors.first().filter(|_| !may_be_unreadable) {
        return Err(Error::new(format!(
            "line {}: {}",
            error.line,
            error.summary()
        )));
    }
    let typed = |span: &Span| outline.typed_position(span.start)..outline.typed_position(span.end);
    let statements: Vec<(Span, &Sketch)> = outline
        .statements
        .iter()
        .map(|sketch| (typed(&sketch.span), sketch))
        .collect();
    let before = |at: usize| statements.partition_point(|(span, _)| span.start < at);

    // A marker inside a statement takes all of that statement, and so does one beside it.
    let widened = |marker: usize| match statements[..before(marker)].last() {
        Some((span, _)) if marker < span.end => span.start,
        Some((span, sketch))
            if !sets_exercise(sketch) && !source[span.end..marker].contains('\n') =>
        {
            span.start
        }
        _ => marker,
    };
    let marked: BTreeSet<usize> = markers(source).map(widened).collect();
    // What is public stays although a call to `answer` beside it goes.
    let stands_alone = |sketch: &Sketch| {
        let mut functions = sketch.calls.iter().map(|(function, _)| function);
        sets_exercise(sketch)
            || (is_public && marked.is_empty() && functions.any(|one| one == "answer"))
    };
    let mut cuts: BTreeSet<usize> = statements
        .iter()
        .filter(|(_, sketch)| stands_alone(sketch))
        .flat_map(|(span, _)| [span.start, span.end])
        .collect();
    cuts.extend(marked.iter().chain(&[0, source.len()]));

    let mut passages = Vec::new();
    for (&start, &end) in cuts.iter().zip(cuts.iter().skip(1)) {
        let mut passage = Passage {
            is_solution: tagged || marked.contains(&start),
            is_public,
            ..Passage::default()
        };
        let mut copied = start;
        for (_, statement) in &statements[before(start)..before(end)] {
            budget.tick()?;
            for (_, body) in statement
                .blocks
                .iter()
                .filter(|(kind, _)| *kind == &EXERCISE)
            {
                let name = statement.binds.as_deref().unwrap_or("an exercise");
                let lines = &outline.text()[body.clone()];
                for (secret, stand_in) in passage.take_exercise(name, lines, budget)? {
                    let secret = typed(&(body.start + secret.start..body.start + secret.end));
                    let mut kept = &source[copied..secret.start];
                    if stand_in.is_empty() && source[secret.end..].starts_with(['\r', '\n']) {
                        kept = kept.trim_end();
                    }
                    passage.text.extend([kept, stand_in]);
                    copied = secret.end;
                }
            }
            passage.take(statement, &outline);
        }
        passage.text += &source[copied..end];
        passages.push(passage);
    }
    Ok(passages)
}

impl Passage {
    fn take(&mut self, statement: &Sketch, outline: &Outline) {
        self.note_uses(names_used(statement, outline));
        for (function, arguments) in &statement.calls {
            self.is_solution |= function == "answer" || function == "solution";
            let argument = |index: usize| {
                arguments
                    .get(index)
                    .map(|span| outline.text()[span.clone()].to_owned())
            };
            if function == "answer"
                && let Some(exercise) = argument(0)
            {
                self.answers.push(exercise.clone());
                if let Some(name) = argument(1)
                    && !self.binds.contains(&name)
                {
                    self.clues.push((exercise, name));
                }
            }
        }
        self.binds.extend(statement.binds.clone());
        self.binds.extend(statement.loop_binds.iter().cloned());
        self.has_effect |= has_effect(statement)
            || statement
                .calls
                .iter()
                .any(|(function, _)| function == "save");
        if sets_exercise(statement) {
            self.exercise.clone_from(&statement.binds);
        }
    }

    fn note_uses(&mut self, names: Vec<String>) {
        self.uses
            .extend(names.into_iter().filter(|name| !self.binds.contains(name)));
    }

    /// The names by which its exercise is answered: those of the parts, or its own.
    pub fn answerable(&self) -> &[String] {
        if self.parts.is_empty() {
            self.exercise.as_slice()
        } else {
            &self.parts
        }
    }

    /// A cell for each answer that its exercise wants.
    pub fn answer_cells(&self) -> impl Iterator<Item = Cell> {
        self.answerable()
            .iter()
            .map(|name| match self.by_hand.contains(name) {
                true => answer_cell::for_prose(name),
                false => answer_cell::for_code(name),
            })
    }

    /// Notes the names that the question uses, and gives the place of each secret line with what
    /// is to stand there instead.
    fn take_exercise(
        &mut self,
        exercise: &str,
        body: &str,
        budget: &Budget,
    ) -> Result<Vec<(Span, &'static str)>> {
        let lines = directives::read(body)?;
        let (_, parts) = directives::parts(body, &lines)?;
        self.parts = parts.iter().map(|part| part.name(exercise)).collect();
        let is_checked = |lines: &[Directive]| {
            lines
                .iter()
                .any(|line| line.states_goal() || line.keyword == "hidden")
        };
        let unchecked = parts.iter().filter(|part| !is_checked(part.lines));
        self.by_hand = unchecked.map(|part| part.name(exercise)).collect();
        self.by_hand
            .extend((!is_checked(&lines)).then(|| exercise.to_owned()));
        let secrets = directives::secrets(&lines);
        let mut hidden = Vec::new();
        for line in &lines {
            let content = &body[line.content.clone()];
            let is_secret = secrets.iter().any(|secret| secret.span == line.span);
            if is_secret && line.states_goal() {
                self.clues.extend(
                    names_in(content, budget)?
                        .into_iter()
                        .map(|name| (exercise.to_owned(), name)),
                );
                hidden.push((line.span.clone(), "hidden"));
            } else if is_secret {
                hidden.push((line.span.clone(), ""));
            } else if line.states_goal() || line.keyword == "given" {
                self.note_uses(names_in(content, budget)?);
            }
        }
        self.binds.extend(self.parts.iter().cloned());
        Ok(hidden)
    }
}
