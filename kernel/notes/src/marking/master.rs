//! Finding the exercises that a master sets.

use std::path::Path;
use std::sync::Arc;

use deltahat_core::{Error, Result};
use deltahat_lang::outline::{Outline, Sketch};
use deltahat_lang::{Session, Silent, Value, World};
use deltahat_library::LIBRARY;
use deltahat_library::exercises::Exercise;

use super::passage::has_effect;
use crate::notebook::{Cell, CellKind, Notebook};

/// In the master's order, each with its name.
type Exercises = Vec<(String, Value)>;

/// Runs the definitions of the master, which is trusted. It must set at least one exercise.
pub fn exercises(master: &Path, world: Arc<dyn World>) -> Result<Exercises> {
    let mut session = Session::new(world, master.parent().unwrap_or(master));
    let mut exercises = Exercises::new();
    for cell in Notebook::read(master, &session.budget())?.cells {
        if cell.kind != CellKind::Code || cell.is_rust() {
            continue;
        }
        let outline = Outline::new(&cell.source, &LIBRARY, &session.budget())?;
        run_cell(&cell, &outline, &mut session, &mut exercises).map_err(|mut error| {
            error.message = format!("{}, {}: {}", master.display(), cell.place, error.message);
            error
        })?;
    }
    if exercises.is_empty() {
        return Err(Error::new(format!("{} has no exercises", master.display()))
            .with_hint("set them with `exercise` blocks"));
    }
    Ok(exercises)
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
            exercises.push((name.to_owned(), Value::shared(exercise.clone())));
        }
    }
    Ok(())
}
