//! Which classes of languages are closed under which operations, each shown by running it.

mod closed;
mod counterexamples;

use deltahat_core::{Error, Result, Verdict};
use deltahat_doc::{Doc, Table, Text, Tone, code, text};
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
            summary: "One cell of the table, with its construction run on examples or its \
                      counterexample. The classes are regular, dcfl, context_free, \
                      context_sensitive, decidable and recognisable.",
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
    (Operation::Difference, "difference", &["difference"]),
    (
        Operation::Concatenation,
        "concatenation",
        &["concat", "concatenation"],
    ),
    (Operation::Star, "star", &["star", "kleene_star"]),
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
        &["regular_intersection"],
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
        " runs the argument for one cell."
    ];
    doc.callout(Tone::Muted, hint);
    Ok(doc.into())
}

fn choose<T: Copy>(
    given: &Arg<AName>,
    choices: &[Named<T>],
    noun: &str,
) -> Result<(T, &'static str)> {
    let wanted = given.as_str();
    let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' ', '.'], "");
    let found = choices.iter().find(|(_, prose, names)| {
        names
            .iter()
            .chain([prose])
            .any(|name| letters(name) == letters(wanted))
    });
    found
        .map(|&(choice, prose, _)| (choice, prose))
        .ok_or_else(|| {
            let usual = || choices.iter().map(|(_, _, names)| names[0]);
            let hint = did_you_mean(wanted, usual())
                .unwrap_or_else(|| format!("they are {}", usual().collect::<Vec<_>>().join(", ")));
            given
                .error(format!("the table has no {noun} `{wanted}`"))
                .with_hint(hint)
        })
}

fn closure(call: &Call, class: Arg<AName>, operation: Arg<AName>) -> Result<Value> {
    let (family, family_name) = choose(&class, &FAMILIES, "class")?;
    let (operation, operation_name) = choose(&operation, &OPERATIONS, "operation")?;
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
    Ok(Judgement::new(Verdict::exact(holds), reason)
        .with_evidence(bench.doc)
        .into())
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

    /// Shows `value` in a fold, and gives it back.
    fn exhibit(&mut self, summary: impl Into<Text>, value: Value) -> Result<Value> {
        self.doc.fold(
            summary,
            deltahat_lang::show(&value, None, self.call.budget())?,
        );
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
