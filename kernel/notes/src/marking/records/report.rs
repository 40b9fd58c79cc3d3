//! The class report: what needs a person, and how the class did on each exercise.

use std::collections::BTreeMap;
use std::path::Path;

use deltahat_core::Result;
use deltahat_doc::{Doc, Table, Text, Tone, code, plural, text};
use deltahat_lang::help::prose;
use deltahat_library::exercises::Marks;

use super::{Class, by_hand, written};
use crate::disk::replace_file;
use crate::export::standalone_page;
use crate::marking::feedback::plain;
use crate::marking::inbox::Submission;
use crate::marking::results::{Assessment, Check};

pub const STEM: &str = "class-report";
const MOST_NAMED: usize = 12;
const COMMONEST: usize = 5;

/// Students whose answers are equivalent and have the same faults of form.
struct Group<'a> {
    exercise: usize,
    sample: &'a Assessment,
    students: Vec<&'a Submission>,
}

pub fn write(class: &Class, folder: &Path) -> Result<()> {
    let groups = groups(class);
    let mut doc = overview(class);
    doc.append(for_a_person(class));
    doc.append(commonest_faults(class, &groups));
    for (index, (name, exercise)) in class.master.exercises.iter().enumerate() {
        if exercise.is_marked_by_hand() {
            continue;
        }
        let label = (!exercise.title.starts_with(name)).then(|| format!("{name}: "));
        doc.title(text![label.unwrap_or_default(), exercise.heading()]);
        let own = groups.iter().filter(|group| group.exercise == index);
        add_table(
            &mut doc,
            &["Students", "Check", "Fault", "Who"],
            own.map(group_row),
        );
    }
    doc.append(problems(class));
    let page = standalone_page("Class report", &plain(&doc));
    replace_file(&folder.join(format!("{STEM}.html")), page.as_bytes())
}

fn add_table(doc: &mut Doc, head: &[&str], rows: impl IntoIterator<Item = Vec<Text>>) {
    let mut table = Table::new(head.iter().copied());
    table.rows.extend(rows);
    if !table.rows.is_empty() {
        doc.push(table);
    }
}

fn mean(marks: impl Iterator<Item = Marks>, students: usize) -> String {
    let sum = marks.sum::<Marks>().hundredths() as f64 / 100.0;
    format!("{:.1}", sum / students.max(1) as f64)
}

fn overview(class: &Class) -> Doc {
    let students = class.students.len();
    let mut doc = Doc::new();
    doc.paragraph(format!(
        "{}. The mean is {} of {}.",
        plural(students, "submission"),
        mean(class.students.iter().map(|(_, row)| row.total()), students),
        class.master.total()
    ));
    let rows = class
        .master
        .exercises
        .iter()
        .enumerate()
        .map(|(index, (name, exercise))| {
            let marks = || class.students.iter().map(move |(_, row)| &row.marks[index]);
            let count = |test: fn(&Check) -> bool| {
                marks()
                    .filter(|mark| test(&mark.assessment.check))
                    .count()
                    .to_string()
            };
            let cells = [
                name.clone(),
                format!(
                    "{} of {}",
                    mean(marks().map(|mark| mark.earned()), students),
                    exercise.marks
                ),
                count(Check::is_correct),
                count(|check| *check == Check::PartlyCorrect),
                count(|check| *check == Check::Wrong),
                count(|check| *check == Check::Missing),
                count(|check| matches!(check, Check::Error | Check::Undecided | Check::ByHand)),
            ];
            cells.map(Text::from).to_vec()
        });
    let head = [
        "Exercise",
        "Mean",
        "Correct",
        "Partly",
        "Wrong",
        "Missing",
        "Not checked",
    ];
    add_table(&mut doc, &head, rows);
    doc
}

fn for_a_person(class: &Class) -> Doc {
    let mut doc = Doc::new();
    let doubts = class.doubts();
    if doubts.is_empty() {
        doc.callout(Tone::Good, "No mark needs a person.");
        return doc;
    }
    doc.title("For a person").paragraph(text![
        format!(
            "{} to give or confirm. Type them into ",
            plural(doubts.len(), "mark")
        ),
        code(by_hand::FILE),
        ", and mark the class again."
    ]);
    let mut waiting = BTreeMap::<&str, usize>::new();
    let mut rows = Vec::new();
    for (submission, exercise, why) in doubts {
        let (name, exercise) = &class.master.exercises[exercise];
        if exercise.is_marked_by_hand() {
            *waiting.entry(name).or_default() += 1;
        } else {
            rows.push(vec![
                submission.names().into(),
                name.as_str().into(),
                prose(why),
            ]);
        }
    }
    for (name, count) in waiting {
        let answers = plural(count, "written answer");
        doc.paragraph(text![
            format!("{name}: {answers}, in "),
            code(written::PAGE),
            "."
        ]);
    }
    add_table(&mut doc, &["Student", "Exercise", "Why"], rows);
    doc
}

/// The largest first.
fn groups<'a>(class: &'a Class) -> Vec<Group<'a>> {
    let mut groups = BTreeMap::new();
    for (submission, exercise, mark) in class.marks() {
        let sample = &mark.assessment;
        let key = (
            exercise,
            sample.check.label(),
            &sample.likeness,
            &sample.fault,
            &sample.unmet,
        );
        let group = groups.entry(key).or_insert_with(|| Group {
            exercise,
            sample,
            students: Vec::new(),
        });
        group.students.push(submission);
    }
    let mut groups: Vec<Group> = groups.into_values().collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.students.len()));
    groups
}

fn faults(assessment: &Assessment) -> String {
    let unmet = assessment
        .unmet
        .iter()
        .map(|one| format!("Not met: {one}."));
    let mut faults = vec![assessment.fault.clone(), assessment.instead.clone()];
    faults.extend(unmet);
    faults.retain(|fault| !fault.is_empty());
    faults.join(" ")
}

fn group_row(group: &Group) -> Vec<Text> {
    let names = group
        .students
        .iter()
        .take(MOST_NAMED)
        .map(|one| one.names());
    let mut who = names.collect::<Vec<_>>().join("; ");
    if group.students.len() > MOST_NAMED {
        who += &format!(" and {} more", group.students.len() - MOST_NAMED);
    }

    let cells = [
        group.students.len().to_string(),
        group.sample.check.label(),
        faults(group.sample),
        who,
    ];
    cells.map(Text::from).to_vec()
}

/// Different wrong answers that fail on the same words count as one fault.
fn commonest_faults(class: &Class, groups: &[Group]) -> Doc {
    let mut counts = BTreeMap::<(usize, String), usize>::new();
    for group in groups {
        let unmet = group
            .sample
            .unmet
            .iter()
            .map(|one| format!("Not met: {one}."));
        let own = Some(group.sample.fault.clone()).filter(|fault| !fault.is_empty());
        for fault in unmet.chain(own) {
            *counts.entry((group.exercise, fault)).or_default() += group.students.len();
        }
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let mut doc = Doc::new();
    if !counts.is_empty() {
        let rows = counts
            .into_iter()
            .take(COMMONEST)
            .map(|((exercise, fault), count)| {
                let name = class.master.exercises[exercise].0.clone();
                [count.to_string(), name, fault].map(Text::from).to_vec()
            });
        doc.title("The commonest faults");
        add_table(&mut doc, &["Students", "Exercise", "Fault"], rows);
    }
    doc
}

fn problems(class: &Class) -> Doc {
    let mut doc = Doc::new();
    let troubled = class
        .students
        .iter()
        .filter(|(_, row)| !row.problems.is_empty());
    let rows: Vec<Vec<Text>> = troubled
        .map(|(submission, row)| {
            let lines = row.problems.iter().take(MOST_NAMED).map(|line| prose(line));
            vec![submission.names().into(), Text::join(lines, " | ")]
        })
        .collect();
    if !rows.is_empty() {
        doc.title("Problems in the submissions");
        add_table(&mut doc, &["Student", "Problems"], rows);
    }
    doc
}
