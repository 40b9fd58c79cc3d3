//! Which classes of languages are closed under which operations, each with a proof and an example.

mod closed;
mod counterexamples;
mod proofs;

use deltahat_core::{Error, Result, Verdict};
use deltahat_doc::{Doc, Table, Text, Tone, code, text, to_text};
use deltahat_lang::types::AName;
use deltahat_lang::{Arg, Builtin, Call, Judgement, Kind, Topic, Value, did_you_mean, typed};

pub const TOPIC: Topic = Topic {
    title: "Closure properties",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "closure_table",
            summary: "Which class of languages is closed under which operation.",
            example: "closure_table()",
            run: &typed([], closure_table),
        },
        Builtin {
            name: "closure",
            summary: "One cell of the table, with its proof and an example. The classes are \
                      regular, dcfl, context_free, context_sensitive, decidable and recognisable.",
            example: "closure(context_free, intersection)",
            run: &typed(["class", "operation"], closure),
        },
    ],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Regular,
    Deterministic,
    ContextFree,
    ContextSensitive,
    Decidable,
    Recognisable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    Intersection,
    Complement,
    Difference,
    Concatenation,
    Star,
    Reversal,
    Homomorphism,
    InverseHomomorphism,
    RegularIntersection,
}

/// Each with what prose calls it, and the names that a call may use; the first is the usual one.
type Named<T> = (T, &'static str, &'static [&'static str]);

const FAMILIES: [Named<Family>; 6] = [
    (Family::Regular, "regular", &["regular", "reg", "type3"]),
    (
        Family::Deterministic,
        "deterministic context-free",
        &["dcfl", "deterministic_context_free", "dpda"],
    ),
    (
        Family::ContextFree,
        "context-free",
        &["context_free", "cfl", "cf", "type2"],
    ),
    (
        Family::ContextSensitive,
        "context-sensitive",
        &["context_sensitive", "csl", "cs", "type1"],
    ),
    (
        Family::Decidable,
        "decidable",
        &["decidable", "recursive", "rec"],
    ),
    (
        Family::Recognisable,
        "recognisable",
        &[
            "recognisable",
            "recognizable",
            "recursively_enumerable",
            "turing_recognisable",
            "turing_recognizable",
            "re",
            "type0",
        ],
    ),
];

const OPERATIONS: [Named<Operation>; 10] = [
    (Operation::Union, "union", &["union"]),
    (Operation::Intersection, "intersection", &["intersection"]),
    (
        Operation::Complement,
        "complement",
        &["complement", "complementation"],
    ),
    (
        Operation::Difference,
        "difference",
        &["difference", "set_difference"],
    ),
    (
        Operation::Concatenation,
        "concatenation",
        &["concat", "concatenation"],
    ),
    (
        Operation::Star,
        "star",
        &["star", "kleene_star", "kleene_closure"],
    ),
    (Operation::Reversal, "reversal", &["reverse", "reversal"]),
    (Operation::Homomorphism, "homomorphism", &["homomorphism"]),
    (
        Operation::InverseHomomorphism,
        "inverse homomorphism",
        &["inverse_homomorphism"],
    ),
    (
        Operation::RegularIntersection,
        "intersection with a regular language",
        &[
            "regular_intersection",
            "intersection_with_regular_language",
            "intersection_with_regular",
        ],
    ),
];

fn is_closed(family: Family, operation: Operation) -> bool {
    use Operation::*;
    match family {
        Family::Regular => true,
        Family::Deterministic => matches!(
            operation,
            Complement | InverseHomomorphism | RegularIntersection
        ),
        Family::ContextFree => !matches!(operation, Intersection | Complement | Difference),
        Family::ContextSensitive | Family::Decidable => operation != Homomorphism,
        Family::Recognisable => !matches!(operation, Complement | Difference),
    }
}

fn closure_table(_: &Call) -> Result<Value> {
    let head = [Text::default()]
        .into_iter()
        .chain(FAMILIES.map(|(_, _, names)| code(names[0])));
    let mut table = Table::new(head).with_row_heads();
    for (operation, _, names) in OPERATIONS {
        let cell = |(family, _, _): Named<Family>| match is_closed(family, operation) {
            true => Text::from("yes").toned(Tone::Good),
            false => Text::from("no").toned(Tone::Bad),
        };
        table.row([code(names[0])].into_iter().chain(FAMILIES.map(cell)));
    }
    let mut doc = Doc::of(table);
    let hint = text![
        "A homomorphism may erase symbols. ",
        code("closure(dcfl, union)"),
        " gives the proof for one cell."
    ];
    doc.callout(Tone::Muted, hint);
    let classes = FAMILIES.map(|(_, _, names)| names[0]);
    let operations = OPERATIONS.map(|(_, _, names)| names[0]);
    Ok(crate::live::closure_table(doc, &classes, &operations))
}

fn find<T: Copy>(wanted: &str, choices: &[Named<T>]) -> Option<Named<T>> {
    let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' ', '.'], "");
    choices.iter().copied().find(|(_, prose, names)| {
        names
            .iter()
            .chain([prose])
            .any(|name| letters(name) == letters(wanted))
    })
}

fn choose<T: Copy>(given: &Arg<AName>, choices: &[Named<T>], noun: &str) -> Result<Named<T>> {
    let wanted = given.as_str();
    find(wanted, choices).ok_or_else(|| {
        let usual = || choices.iter().map(|(_, _, names)| names[0]);
        let hint = did_you_mean(wanted, usual())
            .unwrap_or_else(|| format!("they are {}", usual().collect::<Vec<_>>().join(", ")));
        given
            .error(format!("the table has no {noun} `{wanted}`"))
            .with_hint(hint)
    })
}

/// An entry of the table.
#[derive(Clone, Copy)]
pub struct Cell {
    family: Named<Family>,
    operation: Named<Operation>,
}

impl Cell {
    pub fn named(class: &str, operation: &str) -> Option<Self> {
        Some(Self {
            family: find(class, &FAMILIES)?,
            operation: find(operation, &OPERATIONS)?,
        })
    }

    /// The call that shows it.
    pub fn call(&self) -> String {
        let (_, _, classes) = self.family;
        let (_, _, operations) = self.operation;
        format!("closure({}, {})", classes[0], operations[0])
    }
}

fn closure(call: &Call, class: Arg<AName>, operation: Arg<AName>) -> Result<Value> {
    let cell = Cell {
        family: choose(&class, &FAMILIES, "class")?,
        operation: choose(&operation, &OPERATIONS, "operation")?,
    };
    Ok(judged(call, cell)?.into())
}

/// Whether the class is closed, with the proof, and the example folded away.
pub fn judged(call: &Call, cell: Cell) -> Result<Judgement> {
    let (family, family_name, _) = cell.family;
    let (operation, operation_name, _) = cell.operation;
    let holds = is_closed(family, operation);
    let mut bench = Bench {
        call,
        doc: Doc::new(),
    };
    // What the builtins remark is about the examples, which the reader did not type.
    call.without_remarks(|| {
        if holds {
            closed::demonstrate(&mut bench, family, operation)
        } else {
            counterexamples::demonstrate(&mut bench, family, operation)
        }
    })?;
    let reason = format!(
        "The {family_name} languages are {}closed under {operation_name}.",
        if holds { "" } else { "not " }
    );
    let mut proof = proofs::written(family, operation);
    proof.fold("An example", bench.doc);
    Ok(Judgement::new(Verdict::exact(holds), reason).with_evidence(proof))
}

/// Where a demonstration builds its examples and writes up what happens.
struct Bench<'a, 'b, 'c> {
    call: &'a Call<'b, 'c>,
    doc: Doc,
}

impl Bench<'_, '_, '_> {
    /// The value of a block.
    fn define(&self, kind: &Kind, body: &str) -> Result<Value> {
        self.call.quietly(|| self.call.define(kind, None, body))
    }

    /// Shows `value` as briefly as it can be shown, and gives it back.
    fn exhibit(&mut self, caption: impl Into<Text>, value: Value) -> Result<Value> {
        const MOST_LINES: usize = 24;
        const MOST_ARROWS: usize = 30;
        let display = deltahat_lang::show(&value, None, self.call.budget())?;
        let caption = caption.into();
        match display.diagrams().first() {
            Some(&diagram) if diagram.edges.len() <= MOST_ARROWS => self
                .doc
                .paragraph(text![caption, "."])
                .push(diagram.clone()),
            None if to_text(&display).lines().count() <= MOST_LINES => self
                .doc
                .paragraph(text![caption, "."])
                .append(display.clone()),
            _ => self.doc.paragraph(text![
                caption,
                format!(": {}, which only ", value.description()),
                code("explain"),
                " shows in full."
            ]),
        };
        Ok(value)
    }

    /// Calls a builtin for its value alone.
    fn apply(&self, function: &str, arguments: &[Value]) -> Result<Value> {
        self.call.quietly(|| self.call.invoke(function, arguments))
    }

    fn confirm_deterministic(&self, pda: &Value) -> Result<()> {
        let judged = self
            .apply("is_deterministic", std::slice::from_ref(pda))?
            .judgement();
        match judged.and_then(|judgement| judgement.verdict.proved()) {
            Some(true) => Ok(()),
            _ => Err(Error::new("the example is not a deterministic PDA")),
        }
    }

    fn map(pairs: &[(&str, &str)]) -> Value {
        Value::Map(
            pairs
                .iter()
                .map(|&(symbol, image)| (symbol.to_owned(), image.into()))
                .collect(),
        )
    }
}

/// A demonstration that does not come out as the theory says must never be shown as if it had.
fn contradiction(word: &deltahat_core::Word) -> Error {
    Error::new(format!("the example went wrong on {word}"))
        .with_hint("this is a fault in deltahat; please report it")
}
