//! The cells that fail: each counterexample is built, and run to show what the argument relies on.

use deltahat_core::turing::{self, RunOptions, Tm};
use deltahat_core::{Alphabet, Error, Recorder, Result, Word};
use deltahat_doc::{Table, Text, Tone, math, text};
use deltahat_lang::Value;

use super::closed::EVEN_OR_LOOP;
use super::{Bench, Family, Operation, contradiction};
use crate::machine::view::abridged_set;
use crate::pushdown::kinds::PDA;
use crate::regex::kinds::REGEX;
use crate::turing::kinds::{LBA, TM};

const LARGEST_EXPONENT: usize = 3;

/// From `a0`, reads aⁱbʲcᵏ and ends in `same` if i = j and in `differ` if not.
const COMPARE_AB: &str = "a0 -> a1 : a, ε / ε; a1 -> a1 : a, ε / X; a1 -> a2 : b, ε / ε; a2 -> a2 \
                          : b, X / ε
    a2 -> a3 : b, Z / Z; a3 -> a3 : b, ε / ε; a2 -> differ : c, X / X; a3 -> differ : c, ε / ε
    differ -> differ : c, ε / ε; a2 -> same : c, Z / Z; same -> same : c, ε / ε";
/// From `b0`, reads aⁱbʲcᵏ and ends in `fewer`, `equal` or `more`, as k compares with j.
const COMPARE_BC: &str = "b0 -> b1 : a, ε / ε; b1 -> b1 : a, ε / ε; b1 -> b2 : b, ε / ε; b2 -> b2 \
                          : b, ε / X
    b2 -> test : c, ε / ε; test -> equal : ε, Z / Z; test -> fewer : ε, X / X; fewer -> test : c, \
                          X / ε
    equal -> more : c, ε / ε; more -> more : c, ε / ε";

pub(super) fn demonstrate(bench: &mut Bench, family: Family, operation: Operation) -> Result<()> {
    match family {
        Family::Recognisable => no_complement(bench),
        Family::ContextSensitive | Family::Decidable => erased_padding(bench),
        _ => three_counts(bench, operation),
    }
}

/// Shows and gives a deterministic PDA with these moves, over words aⁱbʲcᵏ with i, j, k ≥ 1.
fn dpda(bench: &mut Bench, about: &str, heading: &str, parts: &[&str]) -> Result<Value> {
    let machine = bench.define(&PDA, &format!("stack Z; {heading}\n{}", parts.join("\n")))?;
    bench.confirm_deterministic(&machine)?;
    bench.exhibit(text![math(about), ", by a deterministic PDA"], machine)
}

/// What is built, and how the words aⁿbⁿcⁿ stand out in it.
struct Outcome {
    result: Value,
    formula: &'static str,
    /// Whether it has those words and lacks the rest of their form, or the other way round.
    keeps_equal: bool,
    /// The words tried for aⁱbʲcᵏ, any of which counts.
    spell: fn(&str) -> Vec<String>,
    form: &'static str,
}

fn three_counts(bench: &mut Bench, operation: Operation) -> Result<()> {
    let outcome = match operation {
        Operation::Union
        | Operation::Intersection
        | Operation::Complement
        | Operation::Difference => boolean(bench, operation)?,
        _ => marked(bench, operation)?,
    };
    let language = outcome.result.language(&Alphabet::default())?;
    let mut notable = Vec::new();
    let range = || 1..=LARGEST_EXPONENT;
    for (i, j, k) in
        range().flat_map(|i| range().flat_map(move |j| range().map(move |k| (i, j, k))))
    {
        let words: Vec<Word> =
            (outcome.spell)(&["a".repeat(i), "b".repeat(j), "c".repeat(k)].concat())
                .iter()
                .map(|text| Word::of_chars(text))
                .collect();
        let mut belongs = false;
        for word in &words {
            belongs |= language.contains(word, bench.call.budget())?.proved() == Some(true);
        }
        if (belongs == outcome.keeps_equal) != (i == j && j == k) {
            return Err(contradiction(&words[0]));
        }
        notable.extend(
            words
                .iter()
                .filter(|_| belongs == outcome.keeps_equal)
                .map(Text::from),
        );
    }
    let verb = if outcome.keeps_equal {
        " has only "
    } else {
        " lacks only "
    };
    let tried = format!(" with exponents up to {LARGEST_EXPONENT}, ");
    bench.doc.callout(
        Tone::Accent,
        text![
            "Of the words ",
            math(outcome.form),
            tried,
            math(outcome.formula),
            verb,
            abridged_set(notable.into_iter()),
            "."
        ],
    );
    Ok(())
}

fn boolean(bench: &mut Bench, operation: Operation) -> Result<Outcome> {
    let one = match operation {
        Operation::Union | Operation::Complement => dpda(
            bench,
            "A = { aⁱbʲcᵏ | i ≠ j }",
            "start a0; accept differ",
            &[COMPARE_AB],
        )?,
        _ => dpda(
            bench,
            "A = { aⁱbʲcᵏ | i = j }",
            "start a0; accept same",
            &[COMPARE_AB],
        )?,
    };
    let other = match operation {
        Operation::Intersection => dpda(
            bench,
            "B = { aⁱbʲcᵏ | j = k }",
            "start b0; accept equal",
            &[COMPARE_BC],
        )?,
        _ => dpda(
            bench,
            "B = { aⁱbʲcᵏ | j ≠ k }",
            "start b0; accept fewer, more",
            &[COMPARE_BC],
        )?,
    };
    let both = [one, other];
    let (result, formula) = match operation {
        Operation::Union => (bench.apply("union", &both)?, "A ∪ B"),
        Operation::Intersection => (bench.apply("intersection", &both)?, "A ∩ B"),
        Operation::Difference => (bench.apply("difference", &both)?, "A − B"),
        _ => (
            bench.apply("complement", &[bench.apply("union", &both)?])?,
            "¬(A ∪ B)",
        ),
    };
    let keeps_equal = operation != Operation::Union;
    Ok(Outcome {
        result,
        formula,
        keeps_equal,
        spell: |word| vec![word.to_owned()],
        form: "aⁱbʲcᵏ",
    })
}

/// A first symbol tells a deterministic PDA which comparison to make, and the operation hides it.
fn marked(bench: &mut Bench, operation: Operation) -> Result<Outcome> {
    let (about, entry) = match operation {
        Operation::Concatenation => ("L = 0A ∪ B", "b0 -> a0 : 0, ε / ε; start b0"),
        Operation::Star => (
            "L = {0} ∪ 0A ∪ B",
            "b0 -> a0 : 0, ε / ε; start b0; accept a0",
        ),
        _ => (
            "L = 0A ∪ 1B",
            "s -> a0 : 0, ε / ε; s -> b0 : 1, ε / ε; start s",
        ),
    };
    let machine = dpda(
        bench,
        about,
        "accept differ, fewer, more",
        &[entry, COMPARE_AB, COMPARE_BC],
    )?;
    let after_zero = |result, formula| Outcome {
        result,
        formula,
        keeps_equal: false,
        spell: |word| vec![format!("0{word}")],
        form: "0aⁱbʲcᵏ",
    };
    let merge = Bench::map(&[("0", "0"), ("1", "0"), ("a", "a"), ("b", "b"), ("c", "c")]);
    Ok(match operation {
        Operation::Concatenation => after_zero(
            bench.apply("concat", &[bench.define(&REGEX, "0*")?, machine])?,
            "0*L",
        ),
        Operation::Star => after_zero(bench.apply("star", &[machine])?, "L*"),
        Operation::Homomorphism => after_zero(
            bench.apply("homomorphism", &[machine, merge])?,
            "h(L), where h turns 1 into 0,",
        ),
        _ => Outcome {
            result: bench.apply("reverse", &[machine])?,
            formula: "Lᴿ, whichever mark follows,",
            keeps_equal: false,
            spell: |word| {
                ['0', '1']
                    .map(|mark| word.chars().rev().chain([mark]).collect())
                    .into()
            },
            form: "cᵏbʲaⁱ",
        },
    })
}

fn machine(value: &Value) -> Result<std::sync::Arc<Tm>> {
    value
        .get()
        .ok_or_else(|| Error::new("expected a Turing machine"))
}

fn fate(bench: &Bench, machine: &Tm, word: &Word) -> Result<Text> {
    let run = turing::run(
        machine,
        word,
        RunOptions::modest(machine, 0),
        bench.call.budget(),
    )?;
    Ok(match run.verdict().proved() {
        Some(true) => Text::from("accepts").toned(Tone::Good),
        Some(false) if run.loops() => Text::from("never halts").toned(Tone::Warning),
        Some(false) => "rejects".into(),
        None => Text::from("still running").toned(Tone::Warning),
    })
}

fn no_complement(bench: &mut Bench) -> Result<()> {
    bench
        .doc
        .paragraph("Exchanging the answers of a recogniser does not give the complement.");
    let given = bench.define(&TM, EVEN_OR_LOOP)?;
    let given = machine(&bench.exhibit(
        "M accepts an even number of a's, and loops on an odd number",
        given,
    )?)?;
    let swapped = turing::swap_answers(&given, bench.call.budget(), &mut Recorder::off())?;
    let mut table = Table::new(["Word", "M", "M with its answers exchanged"]).with_row_heads();
    for word in Alphabet::of_chars("a").words(3) {
        table.row([
            Text::from(&word),
            fate(bench, &given, &word)?,
            fate(bench, &swapped, &word)?,
        ]);
    }
    bench.doc.push(table);
    Ok(())
}

/// Blanks that a machine would need are given to an LBA as padding, which a homomorphism then
/// erases.
fn erased_padding(bench: &mut Bench) -> Result<()> {
    const MOST_PADDING: usize = 6;
    // Writes a b after the input for each a, so that it needs more room as the input grows.
    let program = |blank: &str| {
        format!(
            "start p; accept f; p -> q : a / x, R; q -> q : a, b -> R; q -> r : {blank} / b, L; r \
             -> r : a, b -> L
             r -> p : x -> R; p -> f : b -> S"
        )
    };
    bench
        .doc
        .paragraph("Here a small machine M stands in for U.");
    let given = bench.define(&TM, &format!("alphabet a; {}", program("_")))?;
    let given = machine(&bench.exhibit("M writes a b for each a, and then accepts", given)?)?;
    let bounded = bench.define(&LBA, &format!("alphabet a, c; {}", program("c")))?;
    let bounded = bench.exhibit("The LBA, for words of the form a*c*", bounded)?;
    let form = bench.apply("to_tm", &[bench.define(&REGEX, "a*c*")?])?;
    let padded = bench.apply("intersection", &[bounded, form])?;
    let erasing = Bench::map(&[("a", "a"), ("c", "")]);
    let padded = padded.language(&Alphabet::default())?;
    let mut table = Table::new(["w", "M", "The shortest wcᵏ in L", "Its image"]);
    for word in Alphabet::of_chars("a").words(3).skip(1) {
        let mut shortest = None;
        for candidate in (0..=MOST_PADDING)
            .rev()
            .map(|count| word.concat(&Word::of_chars(&"c".repeat(count))))
        {
            if padded.contains(&candidate, bench.call.budget())?.proved() == Some(true) {
                shortest = Some(candidate);
            }
        }
        let shortest = shortest.ok_or_else(|| contradiction(&word))?;
        let image = bench.apply("homomorphism", &[shortest.clone().into(), erasing.clone()])?;
        table.row([
            Text::from(&word),
            fate(bench, &given, &word)?,
            Text::from(&shortest),
            Text::from(&image.word(&Alphabet::default())?),
        ]);
    }
    bench.doc.push(table.with_row_heads());
    Ok(())
}
