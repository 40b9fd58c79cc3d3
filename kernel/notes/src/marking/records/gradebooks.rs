//! The files that Moodle, Canvas and Gradescope take marks from.
//!
//! A total that still needs a person is left blank, so that it cannot be released by mistake.

use std::path::Path;

use deltahat_core::{Error, Result};
use deltahat_doc::render::html::escape;
use serde_json::{Value as Json, json};

use super::Class;
use super::sheet::Sheet;
use crate::disk::replace_file;
use crate::marking::inbox::Platform;
use crate::marking::master::Master;
use crate::marking::results::Row;

fn released(row: &Row) -> String {
    let total = row.is_settled().then(|| row.total().to_string());
    total.unwrap_or_default()
}

/// Writes the files that suit where the class came from, and gives their names. `assignment` is the
/// name of the column in Canvas.
pub fn write(
    class: &Class,
    folder: &Path,
    assignment: &str,
    is_for_canvas: bool,
) -> Result<Vec<&'static str>> {
    let is_from = |platform| {
        class
            .students
            .iter()
            .any(|(one, _)| one.platform == Some(platform))
    };
    let mut written = Vec::new();
    if is_from(Platform::Moodle) {
        moodle(class).write(&folder.join("moodle.csv"))?;
        written.push("moodle.csv");
    }
    if is_for_canvas || is_from(Platform::Canvas) || is_from(Platform::Gradescope) {
        canvas(class, assignment).write(&folder.join("canvas.csv"))?;
        written.push("canvas.csv");
    }
    if let [(_, row)] = &class.students[..] {
        write_results(class.master, row, folder)?;
        written.push("results.json");
    } else if is_from(Platform::Gradescope) {
        for (submission, row) in &class.students {
            write_results(
                class.master,
                row,
                &folder.join("gradescope").join(&submission.student),
            )?;
        }
        written.push("gradescope/*/results.json");
    }
    Ok(written)
}

/// An assignment's grading worksheet. Moodle refuses one that has no column for the time of the
/// last change, though that may be empty.
fn moodle(class: &Class) -> Sheet {
    let mut sheet = Sheet::new(&[
        "Identifier",
        "Full name",
        "Grade",
        "Maximum Grade",
        "Last modified (grade)",
        "Feedback comments",
    ]);
    for (submission, row) in &class.students {
        if submission.platform != Some(Platform::Moodle) || submission.ids().is_empty() {
            continue;
        }
        let marks = class.master.exercises.iter().zip(&row.marks);
        let scores: Vec<String> = marks
            .map(|((name, exercise), mark)| {
                format!("{name}: {} of {}.", mark.earned(), exercise.marks)
            })
            .filter(|_| row.is_settled())
            .collect();
        sheet.push(vec![
            format!("Participant {}", submission.ids()),
            submission.names(),
            released(row),
            class.master.total().to_string(),
            String::new(),
            escape(&scores.join(" ")),
        ]);
    }
    sheet
}

/// A gradebook. Canvas finds a student by `ID`, which is its own number, or else by `SIS User ID`,
/// or else by name.
fn canvas(class: &Class, assignment: &str) -> Sheet {
    let mut sheet = Sheet::new(&[
        "Student",
        "ID",
        "SIS User ID",
        "SIS Login ID",
        "Section",
        assignment,
    ]);
    let total = class.master.total().to_string();
    sheet.push(
        ["Points Possible", "", "", "", "", &total]
            .map(str::to_owned)
            .to_vec(),
    );
    for (submission, row) in &class.students {
        for person in &submission.people {
            let id_from = |platform| match submission.platform == Some(platform) {
                true => person.id.as_str(),
                false => "",
            };
            let id = id_from(Platform::Canvas);
            let sis = id_from(Platform::Gradescope);
            let cells = [&person.name, id, sis, "", "", &released(row)];
            sheet.push(cells.map(str::to_owned).to_vec());
        }
    }
    sheet
}

fn write_results(master: &Master, row: &Row, folder: &Path) -> Result<()> {
    let made = std::fs::create_dir_all(folder);
    made.map_err(|error| Error::new(format!("cannot make {}: {error}", folder.display())))?;
    let text = format!("{:#}\n", results(master, row));
    replace_file(&folder.join("results.json"), text.as_bytes())
}

/// What an autograder gives Gradescope. Feedback can give a hidden language away, so students see
/// none before the marks are published.
fn results(master: &Master, row: &Row) -> Json {
    let mut tests = Vec::new();
    for ((name, exercise), mark) in master.exercises.iter().zip(&row.marks) {
        let mut lines = vec![mark.assessment.summary.clone()];
        lines.extend(mark.ruling.as_ref().map(|ruling| ruling.comment.clone()));
        lines.extend(
            mark.doubt
                .as_ref()
                .map(|why| format!("This needs a person: {why}")),
        );
        lines.retain(|line| !line.is_empty());
        tests.push(json!({
            "name": name,
            "score": mark.earned(),
            "max_score": exercise.marks,
            "output": if lines.is_empty() { mark.label() } else { lines.join("\n") },
        }));
    }
    json!({
        "score": row.total(),
        "output": row.problems.join("\n"),
        "visibility": "after_published",
        "tests": tests,
    })
}
