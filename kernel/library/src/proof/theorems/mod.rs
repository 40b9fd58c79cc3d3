//! The standard theorems of the course. Each has a proof in general form, a block diagram, and an
//! example that is run when it is shown.

pub mod blocks;
mod counting;
mod decidable;
mod grammars;
mod hardness;
mod machines;
mod reading;
mod theorem;
mod verifiers;

use deltahat_doc::{Doc, Table, Tone, code};
use deltahat_lang::help::prose;

pub use reading::{Reading, read};
use theorem::Theorem;
pub use theorem::{markup, written_proof};

/// In the order of a course.
const CHAPTERS: [&[Theorem]; 6] = [
    decidable::THEOREMS,
    counting::THEOREMS,
    machines::THEOREMS,
    grammars::THEOREMS,
    verifiers::THEOREMS,
    hardness::THEOREMS,
];

fn all() -> impl Iterator<Item = &'static Theorem> {
    CHAPTERS.into_iter().flatten()
}

fn listed(theorems: impl IntoIterator<Item = &'static Theorem>) -> Doc {
    let mut table = Table::new(["For the proof", "Theorem"]);
    for theorem in theorems {
        table.row([code(format!("prove({})", theorem.name)), theorem.stated()]);
    }
    if table.rows.is_empty() {
        Doc::new()
    } else {
        Doc::of(table)
    }
}

pub fn index() -> Doc {
    let mut doc = listed(all());
    let hint = "`prove` also takes a sentence, such as `\"the halting problem is undecidable\"`. \
                `closure_table()` lists the closure properties.";
    doc.callout(Tone::Muted, prose(hint));
    doc
}

/// What `help` adds on `subject`: the theorems that mention it, or beside the entry of a function
/// only those about the problem of that name.
pub fn help(subject: &str, has_entry: bool) -> Doc {
    match subject.to_lowercase().replace('_', " ").as_str() {
        "theorem" | "theorems" | "proof" | "proofs" => return index(),
        "reduction" | "reductions" => {
            let chapters = [machines::THEOREMS, grammars::THEOREMS, hardness::THEOREMS];
            return listed(chapters.into_iter().flatten());
        }
        "closure property" | "closure properties" | "closed" => {
            let calls = "`closure_table()` lists them, and `closure(decidable, union)` proves one.";
            return Doc::of(prose(calls));
        }
        _ => {}
    }
    if has_entry {
        return listed(all().filter(|theorem| {
            theorem
                .subjects
                .iter()
                .any(|name| name.replace(' ', "_").eq_ignore_ascii_case(subject))
        }));
    }
    match read(subject) {
        Ok(Reading::Theorem(theorem, _)) => {
            let others = reading::mentioning(subject).filter(|other| other.name != theorem.name);
            listed([theorem].into_iter().chain(others))
        }
        Ok(Reading::Closure(cell, _)) => Doc::of(prose(&format!(
            "`{}` answers this, with a proof.",
            cell.call()
        ))),
        Err(_) => listed(reading::mentioning(subject)),
    }
}
