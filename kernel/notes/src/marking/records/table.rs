//! `marks.csv`, and the changes that a lecturer has typed into it.

use std::path::Path;

use deltahat_core::Result;

use super::Class;
use super::sheet::{Sheet, is_same};
use crate::marking::marker::TOTAL;
use crate::marking::master::Master;

pub const FILE: &str = "marks.csv";
/// The table as it was written, to tell what the lecturer has changed.
const COPY: &str = ".marks-as-written.csv";
/// Where a table goes that has other changes than marks.
const KEPT: &str = "marks-edited";
/// `student`, `total` and `out of` stand before the exercises.
const LEADING_COLUMNS: usize = 3;

pub fn write(class: &Class, folder: &Path) -> Result<()> {
    let mut sheet = Sheet::new(&["student", "total", "out of"]);
    for name in class.master.names() {
        sheet.rows[0].extend([name.to_owned(), format!("{name} check")]);
    }
    sheet.rows[0].extend(["problems", "name", "id"].map(str::to_owned));
    let out_of = class.master.total().to_string();
    for (submission, row) in &class.students {
        let mut cells = vec![
            submission.student.clone(),
            row.total().to_string(),
            out_of.clone(),
        ];
        let mut problems = Vec::new();
        for (name, mark) in class.master.names().zip(&row.marks) {
            cells.extend([mark.earned().to_string(), mark.label()]);
            let doubt = mark.doubt.as_ref().filter(|_| !row.is_settled());
            problems.extend(doubt.map(|why| format!("`{name}` needs a person: {why}")));
        }
        problems.extend(row.problems.iter().cloned());
        cells.extend([problems.join(" | "), submission.names(), submission.ids()]);
        sheet.push(cells);
    }
    sheet.write(&folder.join(FILE))?;
    sheet.write(&folder.join(COPY))
}

/// A mark that was typed over one of ours.
pub struct Change {
    pub student: String,
    pub id: String,
    pub exercise: String,
    pub mark: String,
}

/// The marks that differ from those last written. A table with any other change is first copied to
/// a new name, and `warnings` says so.
pub fn changes(master: &Master, folder: &Path, warnings: &mut Vec<String>) -> Result<Vec<Change>> {
    let Some(written) = Sheet::read(&folder.join(COPY))? else {
        return Ok(Vec::new());
    };
    let Some(edited) = Sheet::read(&folder.join(FILE))? else {
        return Ok(Vec::new());
    };
    let mut changes = Vec::new();
    let mut has_more = edited.rows[0].len() != written.rows[0].len();
    for new in 1..edited.rows.len() {
        let student = edited.get(new, "student");
        let is_theirs = |old: &usize| written.get(*old, "student") == student;
        let is_like = |old: &usize| is_same(written.get(*old, "student"), student);
        let rows = || 1..written.rows.len();
        let Some(old) = rows().find(is_theirs).or_else(|| rows().find(is_like)) else {
            has_more = true;
            continue;
        };
        let differs = |title: &&str| {
            let [one, other] = [edited.get(new, title), written.get(old, title)].map(as_number);
            edited.column(title).is_some() && one != other
        };
        let titles = written.rows[0].iter().map(String::as_str);
        let is_mark = |title: &&str| master.exercise(title).is_some();
        let (mut marks, others): (Vec<&str>, Vec<&str>) = titles
            .skip(LEADING_COLUMNS)
            .filter(differs)
            .partition(is_mark);
        has_more |= !others.is_empty();
        // Beside a changed mark, a changed total is taken for its sum.
        if differs(&TOTAL) {
            has_more |= !marks.is_empty();
            marks.extend(marks.is_empty().then_some(TOTAL));
        }
        changes.extend(marks.into_iter().map(|title| Change {
            student: written.get(old, "student").to_owned(),
            id: written.get(old, "id").to_owned(),
            exercise: title.to_owned(),
            mark: edited.get(new, title).to_owned(),
        }));
    }
    if has_more {
        let names = (1..).map(|number| folder.join(format!("{KEPT}-{number}.csv")));
        let free = names
            .into_iter()
            .find(|path| !path.exists())
            .unwrap_or_default();
        edited.write(&free)?;
        warnings.push(format!(
            "{FILE} had other changes than marks, so it is kept as {}",
            free.display()
        ));
    }
    Ok(changes)
}

/// The text without what a spreadsheet changes in a number: `2,50` is `2.5`.
pub fn as_number(text: &str) -> String {
    let text = text.replace(',', ".");
    let read = deltahat_library::exercises::Marks::parse(&text);
    read.map_or(text, |marks| marks.to_string())
}
