//! Lists as tables.

use deltahat_core::{Budget, Result};
use deltahat_doc::{Doc, Table, Text, code, math, name, text};
use serde_json::Value as Json;

use crate::kind::{self, Body, Kind};
use crate::{Judgement, Object, Outcome, Value, scan, show};

pub(crate) const MOST_ROWS: usize = 200;
const MOST_DRAWN: usize = 20;
const MOST_COLUMNS: usize = 16;
const LONGEST_CELL: usize = 200;

/// A list with a display of its own, such as that of several runs.
pub struct Tabled {
    pub members: Vec<Value>,
    /// For each member, the keys that its JSON gains here.
    pub keys: Vec<serde_json::Map<String, Json>>,
    pub table: Doc,
    /// What `assert` makes of it, if it answers a question.
    pub judgement: Option<Judgement>,
}

impl Object for Tabled {
    fn kind(&self) -> &'static Kind {
        &kind::LIST
    }

    fn noun(&self) -> &'static str {
        "a table"
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        let mut doc = match &self.judgement {
            Some(judgement) => judgement.show(name, budget)?,
            None => Doc::new(),
        };
        doc.append(self.table.clone());
        Ok(doc)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        let mut members = Vec::new();
        for (member, keys) in self.members.iter().zip(&self.keys) {
            let mut json = member.json(name, budget)?;
            if let Json::Object(own) = &mut json {
                own.extend(keys.clone());
            }
            members.push(json);
        }
        Ok(members.into())
    }

    fn judgement(&self) -> Option<Judgement> {
        self.judgement.clone()
    }
}

/// The value in a few words, if that can be done.
pub fn brief(value: &Value, budget: &Budget) -> Result<Option<Text>> {
    let short = match value.kind().body() {
        Some(Body::Regex | Body::SetBuilder) => {
            let source = value.source("X", budget)?;
            source.filter(|source| !source.contains('\n')).map(code)
        }
        _ if value.is::<Tabled>() => None,
        _ => match value.judgement() {
            Some(judgement) => Some(answer(value, &judgement)),
            None => show::inline(value),
        },
    };
    Ok(short.filter(|short| short.plain().chars().count() <= LONGEST_CELL))
}

/// A verdict or the outcome of a run, without its reason.
fn answer(value: &Value, judgement: &Judgement) -> Text {
    let (tone, headline) = Judgement::new(judgement.verdict.clone(), "").headline();
    let words = match value.get::<Outcome>() {
        Some(outcome) => outcome.label.to_owned(),
        None => headline.plain().trim_end_matches('.').to_owned(),
    };
    Text::from(words).toned(tone)
}

fn cells(values: &[Value], budget: &Budget) -> Result<Option<Vec<Text>>> {
    values.iter().map(|value| brief(value, budget)).collect()
}

/// The table for a list, if one suits it.
pub(crate) fn table(value: &Value, budget: &Budget) -> Result<Option<Doc>> {
    match value {
        Value::List(rows) if rows.len() > 1 => Ok(verdicts(rows).or(matrix(rows, budget)?)),
        _ => Ok(None),
    }
}

/// Verdicts that have nothing to show but a reason, one to a row.
fn verdicts(members: &[Value]) -> Option<Doc> {
    let mut table = Table {
        left_out: members.len().saturating_sub(MOST_ROWS),
        ..Table::default().with_row_heads()
    };
    for (index, member) in members.iter().enumerate().take(MOST_ROWS) {
        let judgement = member
            .get::<Judgement>()
            .filter(|found| found.evidence.is_empty())?;
        table.row([
            text![index + 1],
            answer(member, &judgement),
            judgement.reason.clone(),
        ]);
    }
    Some(Doc::of(table))
}

/// Equally long lists, one to a row.
fn matrix(rows: &[Value], budget: &Budget) -> Result<Option<Doc>> {
    let width = |row: &Value| match row {
        Value::List(row) => row.len(),
        _ => 0,
    };
    let columns = rows.first().map_or(0, width);
    let is_matrix = rows.iter().all(|row| width(row) == columns);
    if !is_matrix || !(2..=MOST_COLUMNS).contains(&columns) {
        return Ok(None);
    }
    let mut table = Table {
        left_out: rows.len().saturating_sub(MOST_ROWS),
        ..Table::default()
    };
    for row in rows.iter().take(MOST_ROWS) {
        let Some(row) = cells(row.listed(), budget)? else {
            return Ok(None);
        };
        table.row(row);
    }
    Ok(Some(Doc::of(table)))
}

/// The value of a comprehension, with what each member was made from.
pub(crate) struct Labelled {
    pub list: Value,
    pub variables: Vec<String>,
    /// For each of the first members, the value of each variable.
    pub labels: Vec<Vec<Text>>,
    /// The element as it was typed, or each part of it if it is a tuple.
    pub headings: Vec<String>,
}

impl Labelled {
    pub fn show(&self, budget: &Budget) -> Result<Doc> {
        if self.labels.is_empty() {
            return show::show(&self.list, None, budget);
        }
        match self.table(budget)? {
            Some(table) => Ok(Doc::of(table)),
            None => self.one_by_one(budget),
        }
    }

    fn table(&self, budget: &Budget) -> Result<Option<Table>> {
        let members = self.list.listed();
        let is_tuple = self.headings.len() > 1;
        // A part of the tuple that is just a variable has its column already.
        let is_new = |heading: &String| !self.variables.contains(heading);
        let has_reasons = !is_tuple && members.iter().all(|member| member.judgement().is_some());
        let headings = self.headings.iter().filter(|heading| is_new(heading));
        let head = (self.variables.iter().map(name))
            .chain(headings.map(|heading| code(scan::on_one_line(heading))))
            .chain(has_reasons.then(|| "Why".into()));
        let mut table = Table::new(head).with_row_heads();
        table.left_out = members.len() - self.labels.len();
        for (member, labels) in members.iter().zip(&self.labels) {
            let parts = if is_tuple {
                member.listed()
            } else {
                std::slice::from_ref(member)
            };
            let mut row = labels.clone();
            for (part, _) in parts
                .iter()
                .zip(&self.headings)
                .filter(|(_, typed)| is_new(typed))
            {
                let Some(cell) = brief(part, budget)? else {
                    return Ok(None);
                };
                row.push(cell);
            }
            row.extend(
                member
                    .judgement()
                    .filter(|_| has_reasons)
                    .map(|found| found.reason),
            );
            table.row(row);
        }
        Ok(Some(table))
    }

    fn one_by_one(&self, budget: &Budget) -> Result<Doc> {
        let members = self.list.listed();
        let mut doc = Doc::new();
        for (member, labels) in members.iter().zip(&self.labels).take(MOST_DRAWN) {
            budget.tick()?;
            let pairs = self.variables.iter().zip(labels);
            let equations =
                pairs.map(|(variable, label)| text![name(variable), math(" = "), label]);
            doc.step(Text::join(equations, ", "))
                .append(show::show(member, None, budget)?);
        }
        doc.left_out(members.len().saturating_sub(MOST_DRAWN), "value");
        Ok(doc)
    }
}
