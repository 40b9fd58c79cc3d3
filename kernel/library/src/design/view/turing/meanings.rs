//! What each marker and each state of a designed machine means.

use deltahat_core::{StateId, Symbol, SymbolId};
use deltahat_design::turing::{COUNTED, COUNTER, CROSSED, Cell, Content, Design, Job, PartName};
use deltahat_doc::{Text, math, name, symbols, text};

pub fn letter(design: &Design, letter: SymbolId) -> Text {
    design.letters.symbol(letter).into()
}

/// `a`, `a or b`, `a, b or c`, each once.
pub fn listed(items: impl IntoIterator<Item = Text>, conjunction: &str) -> Text {
    let mut distinct: Vec<Text> = Vec::new();
    for item in items {
        if distinct.iter().all(|known| known.plain() != item.plain()) {
            distinct.push(item);
        }
    }
    match distinct.pop() {
        Some(last) if !distinct.is_empty() => {
            text![Text::join(distinct, ", "), format!(" {conjunction} "), last]
        }
        last => last.unwrap_or_default(),
    }
}

fn part(design: &Design, part: usize) -> Text {
    match &design.parts[part] {
        PartName::Word(word, None) => math(word),
        PartName::Word(word, Some(number)) => {
            text![format!("the {} ", ordinal(*number)), math(word)]
        }
        PartName::Block(number) => format!("the {} block", ordinal(*number)).into(),
        PartName::Numeral(number) => format!("the {} number", ordinal(*number)).into(),
        PartName::Fixed => "a fixed part of the pattern".into(),
    }
}

fn ordinal(number: usize) -> String {
    const NAMES: [&str; 5] = ["first", "second", "third", "fourth", "fifth"];
    NAMES
        .get(number - 1)
        .map_or_else(|| format!("no. {number}"), |name| (*name).to_owned())
}

/// The tape symbol for `content` without marks, or else what it is.
pub fn symbol_for(design: &Design, content: Content) -> Text {
    let bare = Cell {
        content,
        marks: 0,
        zones: 0,
    };
    let marker = design
        .markers
        .iter()
        .find(|(_, cells)| cells.contains(&bare));
    marker.map_or_else(|| described(design, content), |(symbol, _)| symbol.into())
}

fn described(design: &Design, content: Content) -> Text {
    match content {
        Content::Blank => "a blank".into(),
        Content::Letter(id) => letter(design, id),
        Content::Labelled(id, place) => text![letter(design, id), " in ", part(design, place)],
        Content::Tally(place) => text!["one unit of ", part(design, place)],
        Content::Output(id) => text![letter(design, id), " in the output"],
        Content::Digit(digit) => text![
            usize::from(digit),
            " in the number that is being counted up"
        ],
        Content::Derived {
            letter: id,
            rule,
            begun,
        } => {
            let progress = begun.map_or("not yet reached".into(), |begun| {
                format!("with {begun} of its variables begun")
            });
            text![
                letter(design, id),
                format!(", derived by rule {}, {progress}", rule + 1)
            ]
        }
    }
}

pub fn marker(design: &Design, cells: &[Cell]) -> Text {
    let Cell { marks, zones, .. } = cells[0];
    let in_any_level = |bit: u32| {
        (bit..u32::BITS)
            .step_by(3)
            .any(|position| zones >> position & 1 == 1)
    };
    let loops = marks / (COUNTED << 1);
    let notes = [
        (marks & CROSSED != 0, "crossed off"),
        (marks & COUNTER != 0, "part of the counter"),
        (marks & COUNTED != 0, "counted"),
        (loops & 1 != 0, "dealt with"),
        (loops & 2 != 0, "dealt with by the inner loop"),
        (loops > 3, "dealt with by a loop inside that"),
        (in_any_level(0), "where a piece may begin"),
        (in_any_level(1), "before the piece under test"),
        (in_any_level(2) && !in_any_level(1), "hidden from the test"),
    ];
    // A marker that several parts share does not tell them apart.
    let part_of = |cell: &Cell| match cell.content {
        Content::Labelled(_, part) => Some(part),
        _ => None,
    };
    let is_shared = cells.iter().any(|cell| part_of(cell) != part_of(&cells[0]));
    let content = |cell: &Cell| match cell.content {
        Content::Labelled(id, _) if is_shared => letter(design, id),
        other => described(design, other),
    };
    let mut meaning = listed(cells.iter().map(content), "or");
    for (_, note) in notes.iter().filter(|(applies, _)| *applies) {
        meaning.push(format!(", {note}"));
    }
    meaning
}

/// The symbols that `state` changes, and those that it writes there: on blanks, or on the others.
fn changes(design: &Design, state: StateId, on_blank: bool) -> (Text, Text) {
    let machine = &design.machine;
    let actions = machine
        .transitions_from(state)
        .iter()
        .map(|transition| transition.actions[0]);
    let changing = actions.filter(|action| {
        action.read != action.write && (action.read == machine.blank()) == on_blank
    });
    let text = |id| Text::from(machine.symbol(id));
    (
        listed(changing.clone().map(|action| text(action.read)), "or"),
        listed(changing.map(|action| text(action.write)), "or"),
    )
}

pub fn state(design: &Design, state: StateId) -> Text {
    let job = &design.jobs[state.index()];
    let (_, on_blank) = changes(design, state, true);
    match job {
        Job::Append => text!["writes ", on_blank, " at the right end"],
        Job::Prepend => text!["writes ", on_blank, " at the left end"],
        _ if on_blank.is_empty() => task(design, state, job),
        _ => text![
            task(design, state, job),
            "; on a blank it writes ",
            on_blank
        ],
    }
}

/// What `state` does, apart from writing on a blank.
fn task(design: &Design, state: StateId, job: &Job) -> Text {
    let (read, written) = changes(design, state, false);
    let blank = design.machine.symbol(design.machine.blank());
    let next = if read.is_empty() {
        "goes to the end, as nothing is left to mark".into()
    } else if written.plain() == blank.as_str() {
        text!["erases the next ", &read]
    } else {
        text!["finds the next ", &read, " and marks it ", &written]
    };
    match job {
        Job::Halt => "accepts".into(),
        Job::Read(example) if example.is_empty() => "reads from the start, as a DFA does".into(),
        Job::Read(example) => {
            let word: Vec<Symbol> = example
                .iter()
                .map(|&id| design.letters.symbol(id).clone())
                .collect();
            text![
                "reads on, after a beginning such as ",
                &deltahat_core::Word::from(word)
            ]
        }
        Job::Rewind => "goes back to the left end".into(),
        Job::ToEnd | Job::Append => "goes to the right end".into(),
        Job::Unmark | Job::Restore if read.is_empty() => "goes back to the left end".into(),
        Job::Unmark | Job::Restore => text![
            "goes back to the left end, and turns ",
            read,
            " into ",
            written
        ],
        Job::Take | Job::Pick => next,
        Job::TakeLast => text!["moving left, ", next],
        Job::TakeAdjacent => text!["marks one more ", read, " as ", written],
        Job::Round => text![
            "begins a round by marking ",
            read,
            " as ",
            written,
            ", or sees that the first block is used up"
        ],
        Job::Return => "goes back to where the next round begins".into(),
        Job::Leftover => "looks whether anything is left over".into(),
        Job::Balance(sum) => text![running_sum(*sum), next],
        Job::Spend(0) => next,
        Job::Spend(credit) => text![format!("has {credit} in hand; "), next],
        Job::Owe(debt) => text![format!("owes {debt}; moving left, "), next],
        Job::Carry(id) => text!["remembers ", letter(design, *id), " and moves right"],
        Job::Compare(id) => text![
            "remembers ",
            letter(design, *id),
            " and checks that its partner is the same"
        ],
        Job::Met(0) => "begins a pass, and keeps the first symbol that is left".into(),
        Job::Met(_) => "has met just one symbol in this pass".into(),
        Job::Group(0) => "has met whole groups only, and keeps the next symbol".into(),
        Job::Group(met) => {
            format!("has met {met} of a group, and crosses off the next symbol").into()
        }
        Job::Remainder(remainder) => format!("counts, with remainder {remainder} so far").into(),
        Job::Front => "labels the next symbol of the first half".into(),
        Job::Across => "moves right over the symbols without a label".into(),
        Job::Back => "labels the last symbol that has no label".into(),
        Job::Relabel(place) => text!["labels the rest of the input as ", part(design, *place)],
        Job::NextCut => "moves left to a symbol that can go to the next part".into(),
        Job::Zone => "goes back to the left end, and changes what is hidden".into(),
        Job::Extend => "adds the next symbol to the piece".into(),
        Job::EnterPiece => "goes to the start of the piece".into(),
        Job::NoteStart => "notes that a piece may begin after this one".into(),
        Job::NextStart => "goes on to the next place where a piece may begin".into(),
        Job::Begin => "sees whether the input is empty".into(),
        Job::Expand(variable) => {
            text!["applies a rule for ", name(variable), " at the next symbol"]
        }
        Job::NextVariable => "moves left to the next variable to expand".into(),
        Job::Backtrack => "tries the next rule in place of the last one chosen".into(),
        Job::Prepend => "goes to the left end".into(),
        Job::TrimFirst => "erases the first symbol".into(),
        Job::Overwrite => "moves right, and rewrites the symbols".into(),
        Job::Trim => "erases the last symbol".into(),
        Job::Erase => "erases what is not output".into(),
        Job::ToNumber => "moves left to the last digit of the number".into(),
        Job::Increment => "adds one, from the last digit leftwards".into(),
        Job::Decrement => "takes one off, from the last digit leftwards".into(),
        Job::Overflow => text![
            "makes the first digit ",
            symbols("1"),
            ", as the number grows by a digit"
        ],
        Job::Digit(carry) if *carry < 0 => {
            format!("rewrites a digit, with {} to take off", -carry).into()
        }
        Job::Digit(carry) => format!("rewrites a digit, with {carry} to add").into(),
        Job::Strip => "erases leading zeros".into(),
    }
}

fn running_sum(sum: i64) -> String {
    match sum {
        0 => "the sum so far is 0; ".into(),
        ..0 => format!("the sum so far is −{}; ", -sum),
        _ => format!("the sum so far is {sum}; "),
    }
}
