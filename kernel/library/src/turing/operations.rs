//! Operations on the languages of Turing machines.

use std::sync::Arc;

use deltahat_core::turing::{self, Rule, RunOptions, Tm};
use deltahat_core::{Alphabet, Budget, Language, Recorder, Result, Word};
use deltahat_doc::{Doc, text};
use deltahat_lang::types::{AFlag, AMap};
use deltahat_lang::{Arg, Builtin, Call, Kind, Object, Topic, Value, options, typed};

use super::alphabet::{Purpose, operand};
use super::construct;
use crate::finite::{preimages, word_images};
use crate::parameters::{ALanguagesAlphabet, ATuringMachine};
use crate::turing::view::methods;
use crate::turing::view::methods::Method;

/// How many words are tried to catch a promise that is false.
const WORDS_TRIED: usize = 64;

macro_rules! example {
    ($cell:literal) => {
        concat!(
            "tm A { start e; accept f; e -> o : a -> R; o -> e : a -> R; e -> f : _ -> S }\n",
            "tm B { start p; accept f; p -> q : a -> R; q -> f : _ -> S; q -> q : a -> S }\n",
            $cell
        )
    };
}

pub const TOPIC: Topic = Topic {
    title: "Operations on Turing machines",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`A | B`: a Turing machine that runs both side by side. It is a decider if \
                      both are.",
            example: example!("run(A | B, \"aa\")"),
            run: &typed(["A", "B"], union),
        },
        Builtin {
            name: "intersection",
            summary: "`A & B`: a Turing machine that runs one and then the other. It is a decider \
                      if both are.",
            example: example!("run(A & B, \"aa\")"),
            run: &typed(["A", "B"], intersection),
        },
        Builtin {
            name: "complement",
            summary: "`~T`: the words that T does not accept. T may loop, so this is a language \
                      that asks T and may answer unknown; with `decider=true` it is T with its \
                      answers exchanged.",
            example: example!("\"aa\" in ~B\ncomplement(A, decider=true)"),
            run: &typed(["T"], complement),
        },
        Builtin {
            name: "decider",
            summary: "From recognisers for a language and for its complement, a machine that \
                      decides the language.",
            example: example!("run(decider(A, complement(A, decider=true)), \"aaa\")"),
            run: &typed(["A", "B"], decider),
        },
        Builtin {
            name: "concat",
            summary: "`A . B`: a Turing machine that guesses where its input splits. To run B on \
                      A's output, use `call`.",
            example: example!("run(A . B, \"aaa\")"),
            run: &typed(["A", "B"], concat),
        },
        Builtin {
            name: "star",
            summary: "`T*`: a Turing machine that guesses how its input splits into words of T.",
            example: example!("run(B*, \"aaa\")"),
            run: &typed(["T"], star),
        },
        Builtin {
            name: "reverse",
            summary: "`T^R`: the mirror image of a Turing machine, for the reversed words.",
            example: example!("B^R"),
            run: &typed(["T"], reverse),
        },
        Builtin {
            name: "homomorphism",
            summary: "A Turing machine for h(L), which guesses a word that h maps to its input.",
            example: example!("run(homomorphism(A, {a -> \"01\"}), \"0101\")"),
            run: &typed(["T", "h"], homomorphism),
        },
        Builtin {
            name: "inverse_homomorphism",
            summary: "A Turing machine for h⁻¹(L), which applies h to its input and runs T.",
            example: example!("run(inverse_homomorphism(A, {x -> \"a\", y -> \"aa\"}), \"xyx\")"),
            run: &typed(["T", "h"], inverse_homomorphism),
        },
    ],
};

fn union(call: &Call, one: Arg<ATuringMachine>, other: Arg<ATuringMachine>) -> Result<Value> {
    binary(call, &one, &other, &methods::UNION, turing::union)
}

fn intersection(
    call: &Call,
    one: Arg<ATuringMachine>,
    other: Arg<ATuringMachine>,
) -> Result<Value> {
    binary(
        call,
        &one,
        &other,
        &methods::INTERSECTION,
        turing::intersection,
    )
}

fn concat(call: &Call, one: Arg<ATuringMachine>, other: Arg<ATuringMachine>) -> Result<Value> {
    binary(call, &one, &other, &methods::CONCAT, turing::concat)
}

fn star(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    unary(call, &machine, &methods::STAR, turing::star)
}

fn reverse(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    unary(call, &machine, &methods::REVERSE, turing::reverse)
}

fn homomorphism(call: &Call, machine: Arg<ATuringMachine>, map: Arg<AMap>) -> Result<Value> {
    let images = word_images(&map.argument, machine.alphabet())?;
    unary(call, &machine, &methods::IMAGE, |machine, budget, rules| {
        turing::image(machine, &images, budget, rules)
    })
}

fn inverse_homomorphism(
    call: &Call,
    machine: Arg<ATuringMachine>,
    map: Arg<AMap>,
) -> Result<Value> {
    let images = preimages(&map.argument, machine.alphabet())?;
    unary(
        call,
        &machine,
        &methods::PREIMAGE,
        |machine, budget, rules| turing::preimage(machine, &images, budget, rules),
    )
}

fn unary(
    call: &Call,
    machine: &Arg<ATuringMachine>,
    method: &Method,
    build: impl Fn(&Tm, &Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Value> {
    let machine = operand(call, machine, &Alphabet::default(), Purpose::Construction)?;
    let built = construct(call, method, |budget, rules| build(&machine, budget, rules))?;
    Ok(Value::new(built))
}

fn binary(
    call: &Call,
    one: &Arg<ATuringMachine>,
    other: &Arg<ATuringMachine>,
    method: &Method,
    build: fn(&Tm, &Tm, &Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Value> {
    let first = beside(call, one, other)?;
    let second = beside(call, other, one)?;
    let built = construct(call, method, |budget, rules| {
        build(&first, &second, budget, rules)
    })?;
    Ok(Value::new(built))
}

/// `machine` as it is taken among the words of `partner`.
fn beside(call: &Call, machine: &Arg<ATuringMachine>, partner: &Tm) -> Result<Arc<Tm>> {
    operand(call, machine, partner.alphabet(), Purpose::Construction)
}

fn first_words(alphabet: &Alphabet) -> impl Iterator<Item = Word> + use<> {
    alphabet.words(12).take(WORDS_TRIED)
}

/// A machine seen only as its language, so that the operations for any language apply.
struct Recognised(Arc<Tm>);

impl Object for Recognised {
    fn kind(&self) -> &'static Kind {
        self.0.kind()
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        self.0.show(name, budget)
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        self.0.source(name, budget)
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self.0.clone())
    }
}

options! {
    struct Complementing {
        /// promises that T halts on every input, and asks for a machine
        decider: AFlag,
        /// the alphabet; by default the machine's own
        over: ALanguagesAlphabet,
    }
}

fn complement(call: &Call, given: Arg<ATuringMachine>, options: Complementing) -> Result<Value> {
    let over = options.over.get().unwrap_or_default();
    let machine = operand(call, &given, &over, Purpose::Construction)?;
    let swapped = || {
        construct(call, &methods::SWAP, |budget, rules| {
            turing::swap_answers(&machine, budget, rules)
        })
    };
    if !options.decider.or(false) {
        if call.explaining() {
            swapped()?;
        }
        call.note(text![
            given.label(),
            " may loop, so this is a language and not a machine. If it always halts, \
             complement(…, decider=true) gives one."
        ]);
        let mut language = given.argument.clone();
        language.value = Recognised(machine).into();
        let over = Vec::from_iter(options.over.given().map(|over| ("over", &over.argument)));
        return call.quietly(|| call.delegate_with("complement", &[&language], &over));
    }
    if let Some(over) = options.over.given() {
        return Err(over
            .error("a decider keeps the machine's own alphabet")
            .with_hint("widen that with an `alphabet` line"));
    }
    let swapped = swapped()?;
    for word in first_words(machine.alphabet()) {
        let run = turing::run(
            &swapped,
            &word,
            RunOptions::modest(&swapped, 0),
            call.budget(),
        )?;
        if run.loops() {
            return Err(given
                .error(format!(
                    "this machine is not a decider: it never halts on {word}"
                ))
                .with_hint(
                    "without decider=true the complement is a language, which is right for any \
                     machine",
                ));
        }
        if !run.halted() {
            call.warn(text![
                given.label(),
                " was not seen to halt on ",
                &word,
                "."
            ]);
            break;
        }
    }
    call.note(text![
        "This is the complement only if ",
        given.label(),
        " halts on every input, which cannot be checked."
    ]);
    Ok(Value::new(swapped))
}

fn decider(call: &Call, one: Arg<ATuringMachine>, other: Arg<ATuringMachine>) -> Result<Value> {
    let members = beside(call, &one, &other)?;
    let others = beside(call, &other, &one)?;
    for word in first_words(&members.alphabet().union(others.alphabet())) {
        let in_members = members.contains(&word, call.budget())?.proved();
        let in_others = others.contains(&word, call.budget())?.proved();
        let fault = match (in_members, in_others) {
            (Some(true), Some(true)) => "both accept",
            (Some(false), Some(false)) => "neither accepts",
            _ => continue,
        };
        return Err(other.error(format!(
            "these languages are not complements: {fault} {word}"
        )));
    }
    call.note(
        "This is a decider only if the two languages are complements, which can be checked only \
         on some words.",
    );
    binary(call, &one, &other, &methods::DECIDER, turing::decider)
}
