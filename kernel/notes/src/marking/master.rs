//! Finding the exercises that a master sets.

use std::path::Path;
use std::sync::Arc;

use deltahat_core::{Error, Result};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::{Session, Silent, World, did_you_mean};
use deltahat_library::LIBRARY;
use deltahat_library::exercises::{Exercise, Marks};

use super::passage::has_effect;
use super::worksheet::worksheet;
use crate::notebook::{Cell, CellKind, Notebook};

/// In the master's order, each with its name.
type Exercises = Vec<(String, Arc<Exercise>)>;

pub struct Master {
    pub exercises: Exercises,
    /// The text of each cell of the students' notebook.
    handout: Vec<String>,
}

impl Master {
    /// Runs the definitions of the master, which is trusted. It must set at least one exercise.
    pub fn read(path: &Path, world: Arc<dyn World>) -> Result<Self> {
        let mut session = Session::new(world, path.parent().unwrap_or(path));
        let notebook = Notebook::read(path, &session.budget())?;
        let mut exercises = Exercises::new();
        for cell in &notebook.cells {
            if cell.kind != CellKind::Code || cell.is_rust() {
                continue;
            }
            let outline = Outline::new(&cell.source, &LIBRARY, &session.budget())?;
            run_cell(cell, &outline, &mut session, &mut exercises).map_err(|mut error| {
                error.message = format!("{}, {}: {}", path.display(), cell.place, error.message);
                error
            })?;
        }
        if exercises.is_empty() {
            return Err(Error::new(format!("{} has no exercises", path.display()))
                .with_hint("set them with `exercise` blocks"));
        }
        // A master that gives no worksheet can still be marked against.
        let sheet = worksheet(notebook.clone(), true, &session.budget()).unwrap_or(notebook);
        let handout = sheet.cells.into_iter().map(|cell| cell.source).collect();
        Ok(Self { exercises, handout })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|(name, _)| name.as_str())
    }

    pub fn exercise(&self, name: &str) -> Option<&Arc<Exercise>> {
        let found = self.exercises.iter().find(|(own, _)| own == name);
        found.map(|(_, exercise)| exercise)
    }

    pub fn total(&self) -> Marks {
        self.exercises.iter().map(|(_, one)| one.marks).sum()
    }

    /// Whether `text` is the lecturer's, and so not a student's own.
    pub fn hands_out(&self, text: &str) -> bool {
        let text = text.trim();
        let has_it = |cell: &String| {
            let mut places = cell.match_indices(text);
            places.any(|(at, _)| {
                let starts_line =
                    at == 0 || cell[..at].trim_end_matches(' ').ends_with(['\n', ';']);
                let rest = cell[at + text.len()..].trim_start_matches(' ');
                starts_line && (rest.is_empty() || rest.starts_with(['\r', '\n', ';', '/']))
            })
        };
        text.is_empty() || self.handout.iter().any(has_it)
    }

    /// The error for a name that is not an exercise's.
    pub fn unknown(&self, name: &str) -> Error {
        let names: Vec<&str> = self.names().collect();
        let hint = did_you_mean(name, self.names())
            .unwrap_or_else(|| format!("the exercises are {}", names.join(", ")));
        Error::new(format!("there is no exercise `{name}`")).with_hint(hint)
    }
}

fn run_cell(
    cell: &Cell,
    outline: &Outline,
    session: &mut Session,
    exercises: &mut Exercises,
) -> Result<()> {
    let mut errors = outline.errors.clone();
    for statement in &outline.statements {
        if !has_effect(statement) {
            continue;
        }
        let code = &outline.text()[statement.span.clone()];
        if let Err(error) = session.execute(code, &mut Silent::default()) {
            errors.push(error);
        }
        if errors.is_empty() {
            add_exercises(statement, session, exercises)?;
        }
    }
    match errors.first() {
        Some(error) if !cell.has_tag("raises-exception") => Err(Error::new(error.summary())),
        _ => Ok(()),
    }
}

/// Adds the exercises that `statement` has just set, itself or by loading a library. The parts of
/// an exercise stand in its place.
fn add_exercises(statement: &Sketch, session: &Session, exercises: &mut Exercises) -> Result<()> {
    for (name, value) in session.bindings() {
        let Some(whole) = value.get::<Exercise>().filter(|one| !one.is_part()) else {
            continue;
        };
        let is_new = statement.binds.as_deref() == Some(name);
        let parts = whole.parts().iter();
        let mut marked: Vec<_> = parts.map(|part| (&*part.name, &part.exercise)).collect();
        if marked.is_empty() {
            marked.push((name, &whole));
        }
        for (name, exercise) in marked {
            if exercises.iter().any(|(earlier, _)| earlier == name) {
                if is_new {
                    return Err(Error::new(format!("two exercises are called `{name}`"))
                        .with_hint("rename one"));
                }
                continue;
            }
            if !exercise.has_goal() && !exercise.is_marked_by_hand() {
                return Err(Error::new(format!("`{name}` does not say what is wanted"))
                    .with_hint("this is a worksheet; give its master"));
            }
            exercises.push((name.to_owned(), exercise.clone()));
        }
    }
    Ok(())
}
