//! Dovetailing, and the table of machines against words.

use deltahat_core::Word;
use deltahat_core::turing::Trial;
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, strong, text};

const MOST_WORDS: usize = 16;
const MOST_ROUNDS: usize = 16;
const MOST_PRINTED: usize = 50;

pub fn dovetailing(called: Text, trials: &[Trial], printed: &[&Trial]) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Enumerating the language of ", called])
        .paragraph(
            "Running the machine to the end on each word in turn would get no further than the \
             first word on which it loops. So round i runs it for only i steps on each of the \
             first i words, and prints those that are newly accepted.",
        );
    let rounds = trials.len().min(MOST_ROUNDS);
    let mut grid = Table::new(
        ["Round".into()]
            .into_iter()
            .chain((1..=rounds).map(Text::from)),
    )
    .with_row_heads();
    for (index, trial) in trials.iter().take(MOST_WORDS).enumerate() {
        let cell = |round: usize| match trial.halt.filter(|&(_, steps)| steps <= round) {
            _ if round <= index => Text::default(),
            _ if trial.printed == Some(round) => strong("✓").toned(Tone::Good),
            Some((accepted, _)) => Text::from(if accepted { "✓" } else { "✗" }),
            None => "…".into(),
        };
        grid.row(
            [Text::from(&trial.word)]
                .into_iter()
                .chain((1..=rounds).map(cell)),
        );
    }
    doc.step("The first rounds")
        .paragraph("✓ is accepted, ✗ rejected, and … still running.")
        .push(grid);
    let mut table = Table::new(["Round", "Word", "Its place among the words", "Steps"]);
    for trial in printed.iter().take(MOST_PRINTED) {
        let place = trials.partition_point(|earlier| earlier.word <= trial.word);
        let steps = trial.halt.map_or(0, |(_, steps)| steps);
        table.row([
            trial.printed.unwrap_or_default().into(),
            Text::from(&trial.word),
            place.into(),
            steps.into(),
        ]);
    }
    table.left_out = printed.len() - table.rows.len();
    doc.step("What is printed").push(table).paragraph(
        "The jth word, if it is accepted after t steps, is printed in round max(j, t). So every \
         word of the language is printed in the end, though not always in order of length.",
    );
    doc
}

/// A machine, by name and description, and whether it accepts each word.
pub struct Row {
    pub called: Text,
    pub about: Text,
    pub answers: Vec<Option<bool>>,
}

pub fn diagonal(rows: &[Row], words: &[Word]) -> Doc {
    let digit = |answer: Option<bool>| {
        math(answer.map_or("?", |accepted| if accepted { "1" } else { "0" }))
    };
    let about = rows
        .iter()
        .any(|row| !row.about.is_empty())
        .then(|| "Its move".into());
    let mut table = Table::new(
        [Text::default()]
            .into_iter()
            .chain(words.iter().map(Text::from))
            .chain(about),
    )
    .with_row_heads();
    for (i, row) in rows.iter().enumerate() {
        let cell = |(j, &answer): (usize, &Option<bool>)| {
            if i == j {
                strong(format!("[{}]", digit(answer).plain())).toned(Tone::Accent)
            } else {
                digit(answer)
            }
        };
        let about = (!row.about.is_empty()).then(|| row.about.clone());
        table.row(
            [row.called.clone()]
                .into_iter()
                .chain(row.answers.iter().enumerate().map(cell))
                .chain(about),
        );
    }
    let flipped = rows
        .iter()
        .zip(0..words.len())
        .map(|(row, i)| digit(row.answers[i].map(|accepted| !accepted)));
    table.row(
        [math("D")]
            .into_iter()
            .chain(flipped.map(|cell| cell.toned(Tone::Good))),
    );
    let mut doc = Doc::new();
    doc.paragraph(
        "Row i has 1 under the jth word if machine i accepts it, and 0 if it rejects or provably \
         loops.",
    );
    doc.push(table).paragraph(text![
        "The last row is the diagonal with each entry changed: ",
        math("D = { wᵢ | Mᵢ does not accept wᵢ }"),
        ". It differs from row i at the ith word, so it is the language of none of these \
         machines. In the endless table of all machines, that makes D a language which no Turing \
         machine recognises."
    ]);
    let unknown = rows
        .iter()
        .flat_map(|row| &row.answers)
        .filter(|answer| answer.is_none())
        .count();
    if unknown > 0 {
        let runs = plural(unknown, "run");
        doc.callout(
            Tone::Warning,
            format!("A ? marks {runs} that reached a bound. No bound settles every entry."),
        );
    }
    doc
}
