//! The cells that hold: each construction is run on examples, and its result tested by the
//! definition.

use deltahat_core::{Alphabet, Error, Result, Symbol, Word};
use deltahat_doc::{Text, Tone, math, text};
use deltahat_lang::{Kind, Value};

use super::{Bench, Family, Operation, contradiction};
use crate::finite::kinds::DFA;
use crate::grammar::kinds::GRAMMAR;
use crate::machine::view::abridged_set;
use crate::pushdown::kinds::PDA;
use crate::turing::kinds::{LBA, TM};

const TESTED_LENGTH: usize = 4;
const H: [(&str, &str); 2] = [("a", "ab"), ("b", "b")];

/// A block, and its language in words.
struct Example {
    kind: &'static Kind,
    body: &'static str,
    about: &'static str,
}

const ENDS_IN_B: Example = Example {
    kind: &DFA,
    body: "start n; accept y; n -> n : a; n -> y : b; y -> y : b; y -> n : a",
    about: "the words that end in b",
};
const EVEN_AS: Example = Example {
    kind: &DFA,
    body: "start e; accept e; e -> o : a; o -> e : a; e -> e : b; o -> o : b",
    about: "the words with an even number of a's",
};
const BALANCED_DPDA: Example = Example {
    kind: &PDA,
    body: "start s; accept f; s -> p : a, ε / Z; p -> p : a, ε / X; p -> q : b, X / ε; q -> q : \
           b, X / ε
           p -> f : b, Z / ε; q -> f : b, Z / ε",
    about: "aⁿbⁿ with n ≥ 1",
};
const BALANCED_GRAMMAR: Example = Example {
    kind: &GRAMMAR,
    body: "S -> aSb | ab",
    about: "aⁿbⁿ with n ≥ 1",
};
const PALINDROMES: Example = Example {
    kind: &GRAMMAR,
    body: "S -> aSa | bSb | a | b",
    about: "the palindromes of odd length",
};

/// The same program for a bounded tape and an endless one, which differ in what ends the input.
macro_rules! balanced {
    ($end:literal) => {
        concat!(
            "start p; accept f; alphabet a, b; p -> q : a / x, R; q -> q : a, y -> R; q -> r : b \
             / y, L
             r -> r : a, y -> L; r -> p : x -> R; p -> s : y -> R; s -> s : y -> R; s -> f : ",
            $end,
            " -> S"
        )
    };
}

macro_rules! even {
    ($end:literal, $more:literal) => {
        concat!(
            "start e; accept f; e -> o : a -> R; o -> e : a -> R; e -> e : b -> R; o -> o : b -> \
             R; e -> f : ",
            $end,
            " -> S; ",
            $more
        )
    };
}

const BALANCED_LBA: Example = Example {
    kind: &LBA,
    body: balanced!(">"),
    about: BALANCED_GRAMMAR.about,
};
const BALANCED_TM: Example = Example {
    kind: &TM,
    body: balanced!("_"),
    about: BALANCED_GRAMMAR.about,
};
const EVEN_LBA: Example = Example {
    kind: &LBA,
    body: even!(">", ""),
    about: EVEN_AS.about,
};
const EVEN_TM: Example = Example {
    kind: &TM,
    body: even!("_", ""),
    about: EVEN_AS.about,
};
pub(super) const EVEN_OR_LOOP: &str = even!("_", "o -> o : _ -> S");
const EVEN_RECOGNISER: Example = Example {
    kind: &TM,
    body: EVEN_OR_LOOP,
    about: "the words with an even number of a's; it loops on the others",
};

fn operands(family: Family, operation: Operation) -> [Example; 2] {
    let [first, second] = match family {
        Family::Regular => [EVEN_AS, ENDS_IN_B],
        Family::Deterministic => [BALANCED_DPDA, EVEN_AS],
        Family::ContextFree => [BALANCED_GRAMMAR, PALINDROMES],
        Family::ContextSensitive => [BALANCED_LBA, EVEN_LBA],
        Family::Decidable => [BALANCED_TM, EVEN_TM],
        Family::Recognisable => [BALANCED_TM, EVEN_RECOGNISER],
    };
    if operation == Operation::RegularIntersection && family != Family::Regular {
        [first, EVEN_AS]
    } else {
        [first, second]
    }
}

/// Runs the construction; under `explain` its working is shown in full.
fn construct(
    bench: &Bench,
    family: Family,
    operation: Operation,
    [one, other]: [Value; 2],
) -> Result<Value> {
    let by_machines = matches!(
        family,
        Family::ContextSensitive | Family::Decidable | Family::Recognisable
    );
    let call = bench.call;
    let swap =
        |machine: Value| call.invoke_with("complement", &[machine], &[("decider", "true".into())]);
    match operation {
        Operation::Union => call.invoke("union", &[one, other]),
        Operation::RegularIntersection if by_machines => {
            call.invoke("intersection", &[one, call.invoke("to_tm", &[other])?])
        }
        Operation::Intersection | Operation::RegularIntersection => {
            call.invoke("intersection", &[one, other])
        }
        Operation::Complement if by_machines => swap(one),
        Operation::Complement => call.invoke("complement", &[one]),
        Operation::Difference if by_machines => call.invoke("intersection", &[one, swap(other)?]),
        Operation::Difference => call.invoke("difference", &[one, other]),
        Operation::Concatenation => call.invoke("concat", &[one, other]),
        Operation::Star => call.invoke("star", &[one]),
        Operation::Reversal => call.invoke("reverse", &[one]),
        Operation::Homomorphism => call.invoke("homomorphism", &[one, Bench::map(&H)]),
        Operation::InverseHomomorphism => {
            call.invoke("inverse_homomorphism", &[one, Bench::map(&H)])
        }
    }
}

/// Whether the definition of `operation` puts `word` in the result, given the short words of each
/// operand.
fn by_definition(operation: Operation, word: &[Symbol], members: &[Vec<Word>; 2]) -> bool {
    let has =
        |operand: usize, part: &[Symbol]| members[operand].iter().any(|member| **member == *part);
    let image = |word: &[Symbol]| {
        let images = word
            .iter()
            .flat_map(|symbol| H.iter().filter(|(from, _)| *from == symbol.as_str()));
        Word::of_chars(&images.map(|(_, image)| *image).collect::<String>())
    };
    match operation {
        Operation::Union => has(0, word) || has(1, word),
        Operation::Intersection | Operation::RegularIntersection => has(0, word) && has(1, word),
        Operation::Complement => !has(0, word),
        Operation::Difference => has(0, word) && !has(1, word),
        Operation::Concatenation => {
            (0..=word.len()).any(|at| has(0, &word[..at]) && has(1, &word[at..]))
        }
        Operation::Star => {
            word.is_empty()
                || (1..=word.len())
                    .any(|at| has(0, &word[..at]) && by_definition(operation, &word[at..], members))
        }
        Operation::Reversal => has(0, &Word::from(word).reversed()),
        Operation::Homomorphism => members[0].iter().any(|member| *image(member) == *word),
        Operation::InverseHomomorphism => has(0, &image(word)),
    }
}

pub(super) fn demonstrate(bench: &mut Bench, family: Family, operation: Operation) -> Result<()> {
    use Operation::*;
    if family == Family::ContextSensitive && matches!(operation, Complement | Difference) {
        bench.doc.paragraph(
            "The counting is not run here. This LBA is deterministic and always halts, so it is \
             enough to exchange its answers.",
        );
    }
    let is_binary = matches!(
        operation,
        Union | Intersection | Difference | Concatenation | RegularIntersection
    );
    let [first, second] = operands(family, operation);
    let one = bench.define(first.kind, first.body)?;
    let other = bench.define(second.kind, second.body)?;
    bench.exhibit(text![math("A"), ": ", first.about], one.clone())?;
    if is_binary {
        bench.exhibit(text![math("B"), ": ", second.about], other.clone())?;
    } else if matches!(operation, Homomorphism | InverseHomomorphism) {
        bench.doc.paragraph(Text::join(
            H.map(|(symbol, image)| math(format!("h({symbol}) = {image}"))),
            " and ",
        ));
    }
    let result = construct(bench, family, operation, [one.clone(), other.clone()])?;
    let result = bench.exhibit("What the construction gives", result)?;
    if family == Family::Deterministic {
        bench.confirm_deterministic(&result)?;
        bench
            .doc
            .paragraph("No two of its moves apply at once, so it is deterministic.");
    }

    let alphabet = Alphabet::of_chars("ab");
    let budget = bench.call.budget();
    let longest = if operation == InverseHomomorphism {
        2 * TESTED_LENGTH
    } else {
        TESTED_LENGTH
    };
    let members = [
        one.language(&alphabet)?.words(longest, budget)?,
        other.language(&alphabet)?.words(TESTED_LENGTH, budget)?,
    ];
    let result = result.language(&alphabet)?;
    let mut accepted = Vec::new();
    for word in alphabet.words(TESTED_LENGTH) {
        match result.contains(&word, budget)?.proved() {
            Some(holds) if holds == by_definition(operation, &word, &members) => {
                if holds {
                    accepted.push(Text::from(&word));
                }
            }
            Some(_) => return Err(contradiction(&word)),
            None => {
                return Err(Error::new(format!(
                    "the limits are too low to run the example on {word}"
                )));
            }
        }
    }
    let tested = format!(
        "Run on every word up to length {TESTED_LENGTH}, it accepts just those that the \
         definition asks for: "
    );
    bench.doc.callout(
        Tone::Good,
        text![tested, abridged_set(accepted.into_iter()), "."],
    );
    Ok(())
}
