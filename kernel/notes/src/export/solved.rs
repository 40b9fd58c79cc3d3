//! The cells of a notebook as a handout has them. A solved exercise is its question and its
//! answer, without the code that gave them.

use std::collections::BTreeMap;

use deltahat_doc::{Block, Doc, Text, code, strong, text};
use deltahat_lang::Session;
use deltahat_library::wording::Reader;

use super::answers;
use super::content::Content;
use super::remarks::{self, Place};
use super::statements::{self, HandIn, Statement};
use crate::notebook::{Cell, CellKind};
use crate::solution::starts_solution;

/// Takes the cells of one notebook in order.
pub struct Presenter<'a> {
    /// The statements of each cell.
    cells: &'a [Vec<Statement>],
    session: &'a Session,
    /// What stands before the number of each exercise, such as `3.`.
    chapter: String,
    /// The name of each exercise that has been shown, if it has one.
    exercises: Vec<Option<String>>,
    /// The statements so far, and how many of them come before the solution that is open.
    earlier: Vec<&'a Statement>,
    solution_start: usize,
    /// The label of the solution that is open.
    label: Option<String>,
    /// The author has written "Solution", so the next label would repeat it.
    is_labelled: bool,
    models: BTreeMap<String, Model>,
    /// About the cell that was presented last.
    pub warnings: Vec<String>,
}

/// The last answer to an exercise, or the last that is marked as a solution.
struct Model {
    is_marked: bool,
    place: String,
    fault: Option<String>,
}

/// What a cell puts on the page, and whether that is part of an exercise.
pub type Presented = (Vec<Content>, Place);

impl<'a> Presenter<'a> {
    pub fn new(cells: &'a [Vec<Statement>], chapter: Option<usize>, session: &'a Session) -> Self {
        Self {
            cells,
            session,
            chapter: chapter.map_or_else(String::new, |number| format!("{number}.")),
            exercises: Vec::new(),
            earlier: Vec::new(),
            solution_start: 0,
            label: None,
            is_labelled: false,
            models: BTreeMap::new(),
            warnings: Vec::new(),
        }
    }

    /// A warning for each model answer that is not right, with the place of its cell.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.models.iter().filter_map(|(exercise, model)| {
            let Model { place, fault, .. } = model;
            let fault = fault.as_ref()?;
            Some(format!(
                "{place}: check the model answer to `{exercise}`. {fault}"
            ))
        })
    }

    /// Notes a cell that is not shown, or is not code.
    pub fn pass(&mut self, index: usize, cell: &Cell) {
        self.earlier.extend(&self.cells[index]);
        if statements::has_heading(cell) {
            self.label = None;
        }
        if cell.kind == CellKind::Markdown && !cell.has_tag("remove-cell") {
            self.is_labelled |= cell.source.lines().any(starts_solution);
        }
    }

    /// `source` is there if the options let it be shown. Each of `outputs` is one stored output.
    pub fn present(
        &mut self,
        index: usize,
        cell: &Cell,
        source: Option<Content>,
        outputs: Vec<Vec<Content>>,
    ) -> Presented {
        let statements = &self.cells[index];
        let is_question = |output: &Vec<Content>| matches!(output[..], [Content::Exercise(_), ..]);
        let has_question = outputs.iter().any(is_question);
        let is_aside = |output: &Vec<Content>| match &output[..] {
            [Content::Output(doc)] => remarks::is_aside(doc),
            _ => false,
        };
        let results = outputs.iter().filter(|output| !is_aside(output)).count();
        let is_paired = results == statements.iter().filter(|one| one.has_output).count();
        let is_about_exercise = has_question || statements.iter().any(Statement::solves);
        // The statement of an exercise says all that its source does.
        let is_only_question = has_question && results == 1;
        if results == 0 && self.is_given_next(index) {
            self.earlier.extend(statements);
            return (self.tidied(outputs, Place::Exercise), Place::Exercise);
        }
        let was_run = cell.execution_count.is_some() || !outputs.is_empty();
        if !is_about_exercise || !is_paired || !was_run || cell.has_tag("remove-output") {
            return self.as_it_stands(index, cell, source.filter(|_| !is_only_question), outputs);
        }
        let shows_source = source.is_some() && !is_only_question;
        let (asides, results): (Vec<_>, Vec<_>) = outputs.into_iter().partition(is_aside);
        let mut results = results.into_iter();
        let mut shown = Vec::new();
        for statement in statements {
            let output = statement.has_output.then(|| results.next()).flatten();
            let output = output.unwrap_or_default();
            let source = (shows_source && self.needs_source(statement))
                .then(|| Content::Source(statement.text.clone()));
            if is_question(&output) || !statement.solves() {
                shown.extend(source);
                shown.extend(self.question(statement, output));
            } else {
                let comments = Reader::default().document(&statement.comments);
                let comments = shows_source.then_some(Content::Output(comments));
                let body = comments.into_iter().chain(source).collect();
                shown.extend(self.solution(statement, cell, body, output));
            }
            self.earlier.push(statement);
        }
        shown.extend(self.tidied(asides, Place::Exercise));
        (shown, Place::Exercise)
    }

    /// A cell of the lecture, or one whose outputs cannot be matched with its statements.
    fn as_it_stands(
        &mut self,
        index: usize,
        cell: &Cell,
        source: Option<Content>,
        mut outputs: Vec<Vec<Content>>,
    ) -> Presented {
        let statements = &self.cells[index];
        let mut set = statements.iter().filter(|one| one.sets_exercise);
        let mut answered = statements.iter().filter(|one| one.hands_in.is_some());
        let hands_in = cell.source.contains("answer(");
        for content in outputs.iter_mut().flatten() {
            match content {
                Content::Exercise(title) => {
                    self.number(title, set.next().and_then(|one| one.binds.clone()))
                }
                Content::Output(doc) if hands_in => {
                    let len = doc.blocks.len();
                    let fault = answers::remove_praise(doc);
                    if (fault.is_some() || doc.blocks.len() < len)
                        && let Some(statement) = answered.next()
                    {
                        self.note_answer(statement, cell, fault);
                    }
                }
                _ => {}
            }
        }
        self.earlier.extend(statements);
        let outputs = self.tidied(outputs, Place::Lecture);
        (source.into_iter().chain(outputs).collect(), Place::Lecture)
    }

    /// Whether the cell only defines what the exercise in the next one shows.
    fn is_given_next(&self, index: usize) -> bool {
        let later = self.cells[index + 1..].iter().flatten();
        let mut later = later.skip_while(|one| !one.sets_exercise && !one.has_output);
        let Some(exercise) = later.next().filter(|one| one.has_output) else {
            return false;
        };
        let is_given = |one: &Statement| {
            !one.has_output
                && one
                    .binds
                    .as_ref()
                    .is_some_and(|name| exercise.given.contains(name))
        };
        !self.cells[index].is_empty() && self.cells[index].iter().all(is_given)
    }

    /// Whether its output means nothing without it, or it silently defines what another's rests on.
    fn needs_source(&self, statement: &Statement) -> bool {
        let is_silent = !statement.has_output && !statement.sets_exercise;
        let Some(name) = statement.binds.as_ref().filter(|_| is_silent) else {
            return !statement.speaks_for_itself;
        };
        let displays_it = |other: &Statement| {
            (other.has_output && other.expression == *name)
                || other.given.contains(name)
                || other
                    .hands_in
                    .as_ref()
                    .is_some_and(|one| one.answer == *name)
        };
        let uses_it = |other: &Statement| {
            other.has_output
                && other.hands_in.is_none()
                && !other.sets_exercise
                && other.mentions(name)
        };
        // The name may mean something else under another exercise.
        let all = || self.cells.iter().flatten();
        let onward = || {
            let later = all()
                .skip_while(|other| !std::ptr::eq(*other, statement))
                .skip(1);
            later.take_while(|other| other.binds.as_ref() != Some(name))
        };
        onward().any(uses_it) && !onward().any(displays_it)
    }

    fn number(&mut self, title: &mut Text, name: Option<String>) {
        self.exercises.push(name);
        self.label = None;
        self.is_labelled = false;
        self.solution_start = self.earlier.len();
        let number = format!("Exercise {}{}", self.chapter, self.exercises.len());
        *title = text![number, if title.is_empty() { "" } else { ": " }, &*title];
    }

    fn question(&mut self, statement: &Statement, mut output: Vec<Content>) -> Vec<Content> {
        if let Some(Content::Exercise(title)) = output.first_mut() {
            let name = statement.binds.as_ref().unwrap_or(&statement.expression);
            self.number(title, Some(name.clone()));
        }
        self.tidied(vec![output], Place::Exercise)
    }

    /// `body` is what comes between the label and the `output` of the statement.
    fn solution(
        &mut self,
        statement: &Statement,
        cell: &Cell,
        mut body: Vec<Content>,
        mut output: Vec<Content>,
    ) -> Vec<Content> {
        if let Some(hand_in) = &statement.hands_in {
            body.extend(self.answer(hand_in).map(Content::Output));
            if let [Content::Output(doc)] = &mut output[..] {
                let fault = answers::remove_praise(doc);
                self.note_answer(statement, cell, fault);
            }
        }
        let mut shown = self.tidied(vec![body, output], Place::Exercise);
        if !shown.is_empty()
            && let Some(label) = self.new_label(statement)
        {
            match shown.first_mut() {
                Some(Content::Output(Doc { blocks })) => match blocks.first_mut() {
                    Some(Block::Paragraph(first)) => *first = text![label, " ", &*first],
                    _ => blocks.insert(0, label.into()),
                },
                _ => shown.insert(0, Content::Output(Doc::of(label))),
            }
        }
        shown
    }

    /// What is handed in, unless the solution has shown it.
    fn answer(&self, HandIn { answer, .. }: &HandIn) -> Option<Doc> {
        if answers::is_shown(answer, &self.earlier[self.solution_start..]) {
            return None;
        }
        let display = answers::display(answer, &self.earlier, self.session);
        Some(display.unwrap_or_else(|| Doc::of(code(answer))))
    }

    fn note_answer(&mut self, statement: &Statement, cell: &Cell, fault: Option<String>) {
        let Some(HandIn { exercise, .. }) = &statement.hands_in else {
            return;
        };
        let model = Model {
            is_marked: statement.is_marked_solution,
            place: cell.place.clone(),
            fault,
        };
        if model.is_marked || self.models.get(exercise).is_none_or(|old| !old.is_marked) {
            self.models.insert(exercise.clone(), model);
        }
    }

    /// "Solution (b).", if the statement starts one.
    fn new_label(&mut self, statement: &Statement) -> Option<Text> {
        let mut label = "Solution".to_owned();
        match statement
            .leads_to
            .as_deref()
            .and_then(|name| self.find(name))
        {
            Some((number, part)) => {
                if number != self.exercises.len() {
                    label += &format!(" to exercise {}{number}", self.chapter);
                }
                if !part.is_empty() {
                    label += &format!(" ({part})");
                }
            }
            None if self.label.is_some() => return None,
            None => {}
        }
        let is_repeated = std::mem::take(&mut self.is_labelled) && label == "Solution";
        let is_new = self.label.replace(label.clone()).as_ref() != Some(&label);
        (is_new && !is_repeated).then(|| strong(label + "."))
    }

    /// The number of the exercise that `name` answers, and the label of its part.
    fn find<'n>(&self, name: &'n str) -> Option<(usize, &'n str)> {
        let found = self
            .exercises
            .iter()
            .enumerate()
            .filter_map(|(index, whole)| {
                let part = name.strip_prefix(whole.as_deref()?)?;
                let is_label = part.chars().all(|c| c.is_ascii_alphabetic());
                is_label.then_some((index + 1, part))
            });
        found.rev().min_by_key(|(_, part)| part.len())
    }

    fn tidied(&mut self, outputs: Vec<Vec<Content>>, place: Place) -> Vec<Content> {
        let mut contents: Vec<Content> = outputs.into_iter().flatten().collect();
        contents.retain_mut(|content| match content {
            Content::Output(doc) => {
                self.warnings.extend(remarks::remove(doc, place));
                !doc.is_empty()
            }
            _ => true,
        });
        contents
    }
}
