//! Set-builder languages: the description, why a word belongs, and what its automaton remembers.

use deltahat_core::finite::Dfa;
use deltahat_core::language::{Description, Memory, Reading, Remembered, first_words};
use deltahat_core::{Budget, Class, Language, Result, Verdict, Word};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, plural, symbols, text};

use super::listing::some_words;
use super::typeset::typeset_with_words;
use crate::machine::view::marked_state;

const FIRST_WORDS: usize = 8;
const MOST_ALTERNATIVES: usize = 4;
const MOST_VALUES: usize = 6;
const LONGEST_VALUE: usize = 80;

fn set_in_type(description: &Description, source: &str) -> Text {
    let numbers: Vec<&str> = description.number_variables().collect();
    let words: Vec<&str> = description.word_variables().collect();
    typeset_with_words(source, &numbers, &words)
}

/// `{ … | … }`.
pub fn formula(description: &Description) -> Text {
    text![
        math("{ "),
        set_in_type(description, description.line()),
        math(" }")
    ]
}

/// A language that is given by a formula: that alone first, then its alphabet and first words.
pub fn show(
    formula: Text,
    called: Option<&str>,
    language: &dyn Language,
    sample: bool,
    budget: &Budget,
) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.paragraph(text![
        called
            .map(|called| text![name(called), math(" = ")])
            .unwrap_or_default(),
        formula
    ]);
    let kind = if language.class() == Class::Regular {
        "A regular language over "
    } else {
        "A language over "
    };
    let mut summary = text![
        kind,
        crate::finite::view::alphabet(language.alphabet()),
        "."
    ];
    if sample {
        let (words, is_all) = first_words(language, FIRST_WORDS, budget)?;
        if is_all {
            let listed = some_words(&words, FIRST_WORDS, words.len());
            summary.push(text![" Its words: ", listed, "."]);
        } else if !words.is_empty() {
            let listed = some_words(&words, FIRST_WORDS, usize::MAX);
            summary.push(text![" First words: ", listed]);
        }
    }
    doc.paragraph(summary);
    Ok(doc)
}

fn value(spelled: &str) -> Text {
    match spelled.char_indices().nth(LONGEST_VALUE) {
        Some((cut, _)) => text![symbols(&spelled[..cut]), math("…")],
        None => symbols(spelled),
    }
}

pub fn reason(
    description: &Description,
    word: &Word,
    verdict: &Verdict,
    reading: Option<&Reading>,
) -> Text {
    let Some(holds) = verdict.proved() else {
        return text![
            "No values of the variables that were tried give ",
            word,
            ", and there are more than can be tried."
        ];
    };
    let Some(reading) = reading else {
        let forms = description
            .patterns()
            .take(MOST_ALTERNATIVES)
            .map(|pattern| set_in_type(description, pattern));
        let more = description
            .patterns()
            .nth(MOST_ALTERNATIVES)
            .map(|_| math("…"));
        let forms = Text::join(forms.chain(more), " or ");
        return match word
            .iter()
            .find(|symbol| !description.alphabet().contains(symbol))
        {
            Some(foreign) => text![
                word,
                " has the symbol ",
                foreign,
                ", which no word of the language has."
            ],
            None => text![
                word,
                if holds { " is" } else { " is not" },
                " of the form ",
                forms,
                "."
            ],
        };
    };
    let values = reading
        .values
        .iter()
        .map(|(what, is)| text![set_in_type(description, what), math(" = "), value(is)]);
    let is_whole = reading.pattern.chars().count() == 1;
    let values = Text::join(values, ", ");
    let pattern = set_in_type(description, &reading.pattern);
    let others = if is_whole {
        ""
    } else {
        " No other values will do."
    };
    let fits = match (is_whole, values.is_empty()) {
        (true, true) => text!["For ", pattern, math(" = "), word, ", "],
        (true, false) => text!["For ", pattern, math(" = "), word, ", ", values, ", so "],
        (false, true) => text![word, " is of the form ", pattern, ", and "],
        (false, false) => text![word, " is ", pattern, " with ", values, ", so "],
    };
    match reading
        .conditions
        .iter()
        .find(|(_, holds)| *holds == Some(false))
    {
        _ if holds && reading.conditions.is_empty() => text![fits, "it belongs."],
        _ if holds => text![fits, "the condition holds."],
        Some((failed, _)) => text![fits, set_in_type(description, failed), " is false.", others],
        None => text![fits, "the condition cannot be met."],
    }
}

/// Each condition with whether it holds.
pub fn conditions(description: &Description, reading: &Reading) -> Doc {
    let mut table = Table::new(["Condition", "Holds"]);
    for (condition, holds) in &reading.conditions {
        let answer = match holds {
            Some(true) => Text::from("yes").toned(Tone::Good),
            Some(false) => Text::from("no").toned(Tone::Bad),
            None => Text::from("depends on the other variables").toned(Tone::Muted),
        };
        table.row([set_in_type(description, condition), answer]);
    }
    if table.rows.is_empty() {
        Doc::new()
    } else {
        Doc::of(table)
    }
}

/// The design of the minimal DFA, as a student would argue it. `sentences` replaces the table of
/// facts.
pub fn design(
    description: &Description,
    memory: &Memory,
    dfa: &Dfa,
    sentences: Option<Table>,
) -> Doc {
    let fact = |source: &String| set_in_type(description, source);
    let mut doc = Doc::new();
    let size = dfa.states().len();
    doc.title(text!["A DFA for ", formula(description)])
        .step("What must be remembered");
    if memory.facts.is_empty() {
        doc.paragraph(
            "Two words lead to the same state when the same continuations complete them. Each \
             state is given by the first word that leads to it.",
        );
    } else {
        doc.paragraph(
            "Whether a word belongs depends only on the following, which one more symbol updates \
             without looking back.",
        );
        doc.bullets(memory.facts.iter().map(fact));
        let has_merged = memory.combinations > size
            || memory.states.iter().any(|state| state.situations.len() > 1);
        let merging = if has_merged {
            " Those that no continuation tells apart share a state."
        } else {
            ""
        };
        doc.paragraph(format!(
            "That makes {} to tell apart.{merging}",
            plural(memory.combinations, "situation")
        ));
    }
    doc.step("The states");
    let heads = ["State", "First word"]
        .map(Text::from)
        .into_iter()
        .chain(memory.facts.iter().map(fact));
    let mut table = Table {
        left_out: size - memory.states.len(),
        ..Table::new(heads).with_row_heads()
    };
    for state in &memory.states {
        add_rows(&mut table, description, state, dfa);
    }
    doc.push(sentences.map_or(table, |sentences| with_first_words(sentences, memory)));
    if let Some(dead) = memory.states.iter().find(|state| state.is_dead) {
        doc.paragraph(text![
            name(dfa.states().peek(dead.state)),
            " is the dead state: no continuation can put the word right."
        ]);
    }
    doc.step("The moves");
    doc.paragraph(
        "The start state stands for the empty word, and a state is final when its words are in \
         the language. To find a move, add the symbol to a state's first word and see what is \
         then remembered.",
    );
    doc.push(sample_moves(memory, dfa));
    doc
}

fn with_first_words(mut table: Table, memory: &Memory) -> Table {
    table.head.insert(1, "First word".into());
    for (row, state) in table.rows.iter_mut().zip(&memory.states) {
        row.insert(1, Text::from(&state.word));
    }
    table
}

fn add_rows(table: &mut Table, description: &Description, state: &Remembered, dfa: &Dfa) {
    let head = marked_state(
        &dfa.states().peek(state.state),
        state.state == dfa.start(),
        dfa.is_accepting(state.state),
    );
    let cell = |values: &Vec<String>| {
        let more = (values.len() > MOST_VALUES).then(|| math("…"));
        let listed = values
            .iter()
            .take(MOST_VALUES)
            .map(|value| set_in_type(description, value))
            .chain(more);
        if values.is_empty() {
            Text::from("any").toned(Tone::Muted)
        } else {
            Text::join(listed, " or ")
        }
    };
    let mut start = vec![head, Text::from(&state.word)];
    if state.situations.is_empty() {
        let has_facts = table.head.len() > start.len();
        if has_facts {
            start.push(Text::from("anything else").toned(Tone::Muted));
        }
        table.row(start);
        return;
    }
    for situation in state.situations.iter().take(MOST_ALTERNATIVES) {
        table.row(start.into_iter().chain(situation.iter().map(cell)));
        start = vec![Text::default(), "or".into()];
    }
    if let Some(more @ 1..) = state.situations.len().checked_sub(MOST_ALTERNATIVES) {
        table.row([
            Text::default(),
            Text::from(format!("or {more} more")).toned(Tone::Muted),
        ]);
    }
}

/// The moves of the first states, each with its reason. The rest are in the result.
fn sample_moves(memory: &Memory, dfa: &Dfa) -> Vec<Equation> {
    const MOST_MOVES: usize = 12;
    let moves = memory
        .states
        .iter()
        .flat_map(|from| dfa.alphabet().ids().map(move |symbol| (from, symbol)));
    let equation = |(from, symbol): (&Remembered, _)| {
        let to = dfa.next(from.state, symbol)?;
        let symbol = dfa.alphabet().symbol(symbol);
        let longer = from.word.concat(std::slice::from_ref(symbol));
        let first = &memory.states.get(to.index())?.word;
        let reason = if longer == *first {
            text![&longer, " is new"]
        } else {
            text![&longer, " behaves like ", first]
        };
        let left = text![
            math("δ("),
            name(dfa.states().peek(from.state)),
            math(", "),
            symbol,
            math(")")
        ];
        Some(Equation::new(left, "=", name(dfa.states().peek(to))).because(reason))
    };
    let mut equations: Vec<Equation> = moves.take(MOST_MOVES).filter_map(equation).collect();
    if dfa.states().len() * dfa.alphabet().len() > MOST_MOVES {
        equations
            .push(Equation::new("", "", math("…")).because("and so on, as in the table below"));
    }
    equations
}
