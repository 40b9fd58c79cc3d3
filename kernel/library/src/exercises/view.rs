//! An exercise as a question, and the signs by which an export finds its way in one.

use deltahat_core::{Budget, Result};
use deltahat_doc::{Block, Doc, Style, Text, strong, text};
use deltahat_lang::Value;

use super::Marks;
use super::exercise::{Exercise, GoalKind};
use crate::language::kinds::LANGUAGE;
use crate::wording::Reader;

/// The summary of the fold that holds a written solution.
pub const SOLUTION: &str = "Solution";

pub fn show(exercise: &Exercise, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.exercise(exercise.heading());
    if let Some(stem) = &exercise.stem {
        doc.append(statement(stem, budget)?);
    }
    doc.append(statement(exercise, budget)?);
    for part in exercise.parts() {
        let mut question = statement(&part.exercise, budget)?;
        let mut opening = text![strong(format!("({})", part.label)), " "];
        if let Some(title) = &part.title {
            opening.push(text![Reader::default().line(title), ". "]);
        }
        if let Some(Block::Paragraph(first)) = question.blocks.first() {
            opening.push(text![first, " "]);
            question.blocks.remove(0);
        }
        opening.push(format!("({})", part.exercise.marks.phrase()));
        doc.paragraph(opening).append(question);
    }
    Ok(doc)
}

/// Whether `block` is the first line of a part.
pub fn opens_part(block: &Block) -> bool {
    let Block::Paragraph(text) = block else {
        return false;
    };
    let is_label = text.runs.first().is_some_and(|run| {
        run.style == Style::Strong && run.text.starts_with('(') && run.text.ends_with(')')
    });
    is_label && marks_shown(text).is_some()
}

/// The marks at the end of an exercise's heading, or of the first line of a part.
pub fn marks_shown(line: &Text) -> Option<Marks> {
    let last = line.runs.last()?.text.trim_start().strip_prefix('(')?;
    let (number, unit) = last.split_once(' ')?;
    Marks::parse(number).filter(|_| matches!(unit, "mark)" | "marks)"))
}

/// What it says itself, without its heading and its parts.
fn statement(exercise: &Exercise, budget: &Budget) -> Result<Doc> {
    let mut doc = Reader::default().document(&exercise.ask);
    for (name, value) in &exercise.given {
        doc.append(question(value, name.as_deref(), budget)?);
    }
    let shared = exercise.stem.iter().flat_map(|stem| &stem.given);
    let mut given = shared.chain(&exercise.given).map(|(name, _)| name);
    if let Some(goal) = &exercise.goal
        && !exercise.hidden
        && !given.any(|name| name.is_some() && *name == goal.name)
    {
        if exercise.ask.is_empty() {
            doc.paragraph(if goal.kind == GoalKind::Language {
                "The language wanted:"
            } else {
                "The function wanted:"
            });
        }
        doc.append(question(&goal.value, goal.name.as_deref(), budget)?);
    }
    if !exercise.requirements.is_empty() {
        let phrases = exercise.requirements.iter().map(|one| one.phrase().into());
        doc.paragraph(text!["Required: ", Text::join(phrases, "; "), "."]);
    }
    let solution = Reader::default().document(&exercise.written_solution);
    if !solution.is_empty() {
        doc.fold(SOLUTION, solution);
    }
    Ok(doc)
}

/// A value as a question shows it: without remarks, such as its class, that may give the answer
/// away.
fn question(value: &Value, name: Option<&str>, budget: &Budget) -> Result<Doc> {
    let mut doc = deltahat_lang::show(value, name, budget)?;
    if value.kind() == &LANGUAGE {
        doc.blocks.truncate(1);
    }
    Ok(doc)
}
