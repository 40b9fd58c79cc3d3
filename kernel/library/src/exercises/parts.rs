//! An exercise in parts. Each part is an exercise of its own: part (a) of `Q1` is `Q1a`.

use std::sync::Arc;

use deltahat_core::{Error, Result};
use deltahat_lang::{Definition, Value};

use super::directives::{Directive, PartLines};
use super::exercise::Exercise;

pub struct Part {
    /// The `a` of "(a)".
    pub label: String,
    /// What `answer` and the table of marks call it.
    pub name: String,
    /// Its own `title` line.
    pub(super) title: Option<String>,
    pub exercise: Arc<Exercise>,
}

/// Reads the exercise whose `shared` lines stand before its `parts`, and binds each part.
pub fn read(
    definition: &Definition,
    shared: &[Directive],
    parts: &[PartLines],
) -> Result<Exercise> {
    let Some(name) = definition.name else {
        let error = Error::new("an exercise with parts needs a name before its `{`");
        return Err(error
            .at(parts[0].line.span.clone())
            .with_hint("write `exercise Q1 {`; its parts are then Q1a, Q1b and so on"));
    };
    refuse_specification(shared)?;
    let stem = Arc::new(Exercise::from_lines(definition, shared)?);
    let mut whole = Exercise {
        title: stem.title.clone(),
        stem: Some(stem.clone()),
        ..Exercise::default()
    };
    for part in parts {
        let mut exercise = Exercise::from_lines(definition, part.lines)?;
        exercise.check_complete(part.line.span.clone(), "part")?;
        let has_title = part.lines.iter().any(|line| line.keyword == "title");
        let title = has_title.then(|| exercise.title.clone());
        exercise.title = format!("{} ({})", stem.title, part.label);
        if let Some(title) = &title {
            exercise.title += &format!(": {title}");
        }
        exercise.hidden |= stem.hidden && exercise.has_goal();
        exercise.partial |= stem.partial;
        exercise.space = exercise.space.or(stem.space);
        exercise.stem = Some(stem.clone());
        let part = Part {
            label: part.label.clone(),
            name: part.name(name),
            title,
            exercise: Arc::new(exercise),
        };
        definition.bind(&part.name, Value::shared(part.exercise.clone()));
        whole.marks = whole.marks + part.exercise.marks;
        whole.parts.push(part);
    }
    if let Some(line) = shared.iter().find(|line| line.keyword == "marks")
        && stem.marks != whole.marks
    {
        let error = Error::new(format!("the parts have {} in all", whole.marks.phrase()));
        return Err(error
            .at(line.span.clone())
            .with_hint("give each part its `marks`; this line can be left out"));
    }
    Ok(whole)
}

/// Sharing a goal would leave in doubt whether a part without one is marked by hand.
fn refuse_specification(shared: &[Directive]) -> Result<()> {
    let is_for_part = |line: &&Directive| {
        line.states_goal() || matches!(line.keyword, "require" | "upto" | "solution")
    };
    let Some(line) = shared.iter().find(is_for_part) else {
        return Ok(());
    };
    let error = Error::new(format!("this `{}` line belongs to no part", line.keyword));
    Err(error
        .at(line.span.clone())
        .with_hint("move it below a `part` line; `given` shows a value for all the parts"))
}
