//! Operations on the languages of Turing machines.

use std::sync::Arc;

use deltahat_core::turing::{self, Rule, RunOptions, Tm};
use deltahat_core::{Alphabet, Budget, Language, Recorder, Result, Word};
use deltahat_doc::{Doc, text};
use deltahat_lang::{Argument, Builtin, Call, Kind, Object, Topic, Value};

use super::alphabet::{Purpose, operand};
use super::{TM, construct};
use crate::finite::{preimages, word_images};
use crate::legacy::{MAP, NAMES, Opt, Positional, Untyped};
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
            run: &Untyped {
                params: &[("A", TM), ("B", TM)],
                options: &[],
                run: |call| binary(call, &methods::UNION, turing::union),
            },
        },
        Builtin {
            name: "intersection",
            summary: "`A & B`: a Turing machine that runs one and then the other. It is a decider \
                      if both are.",
            example: example!("run(A & B, \"aa\")"),
            run: &Untyped {
                params: &[("A", TM), ("B", TM)],
                options: &[],
                run: |call| binary(call, &methods::INTERSECTION, turing::intersection),
            },
        },
        Builtin {
            name: "complement",
            summary: "`~T`: the words that T does not accept. T may loop, so this is a language \
                      that asks T and may answer unknown; with `decider=true` it is T with its \
                      answers exchanged.",
            example: example!("\"aa\" in ~B\ncomplement(A, decider=true)"),
            run: &Untyped {
                params: &[("T", TM)],
                options: &[
                    Opt::flag(
                        "decider",
                        "promises that T halts on every input, and asks for a machine",
                    ),
                    Opt::of("over", NAMES, "the alphabet; by default the machine's own"),
                ],
                run: complement,
            },
        },
        Builtin {
            name: "decider",
            summary: "From recognisers for a language and for its complement, a machine that \
                      decides the language.",
            example: example!("run(decider(A, complement(A, decider=true)), \"aaa\")"),
            run: &Untyped {
                params: &[("A", TM), ("B", TM)],
                options: &[],
                run: decider,
            },
        },
        Builtin {
            name: "concat",
            summary: "`A . B`: a Turing machine that guesses where its input splits. To run B on \
                      A's output, use `call`.",
            example: example!("run(A . B, \"aaa\")"),
            run: &Untyped {
                params: &[("A", TM), ("B", TM)],
                options: &[],
                run: |call| binary(call, &methods::CONCAT, turing::concat),
            },
        },
        Builtin {
            name: "star",
            summary: "`T*`: a Turing machine that guesses how its input splits into words of T.",
            example: example!("run(B*, \"aaa\")"),
            run: &Untyped {
                params: &[("T", TM)],
                options: &[],
                run: |call| unary(call, &methods::STAR, turing::star),
            },
        },
        Builtin {
            name: "reverse",
            summary: "`T^R`: the mirror image of a Turing machine, for the reversed words.",
            example: example!("B^R"),
            run: &Untyped {
                params: &[("T", TM)],
                options: &[],
                run: |call| unary(call, &methods::REVERSE, turing::reverse),
            },
        },
        Builtin {
            name: "homomorphism",
            summary: "A Turing machine for h(L), which guesses a word that h maps to its input.",
            example: example!("run(homomorphism(A, {a -> \"01\"}), \"0101\")"),
            run: &Untyped {
                params: &[("T", TM), ("h", MAP)],
                options: &[],
                run: |call| {
                    let h = word_images(call.argument(1), call.get::<Tm>(0)?.alphabet())?;
                    unary(call, &methods::IMAGE, |machine, budget, rules| {
                        turing::image(machine, &h, budget, rules)
                    })
                },
            },
        },
        Builtin {
            name: "inverse_homomorphism",
            summary: "A Turing machine for h⁻¹(L), which applies h to its input and runs T.",
            example: example!("run(inverse_homomorphism(A, {x -> \"a\", y -> \"aa\"}), \"xyx\")"),
            run: &Untyped {
                params: &[("T", TM), ("h", MAP)],
                options: &[],
                run: |call| {
                    let h = preimages(call.argument(1), call.get::<Tm>(0)?.alphabet())?;
                    unary(call, &methods::PREIMAGE, |machine, budget, rules| {
                        turing::preimage(machine, &h, budget, rules)
                    })
                },
            },
        },
    ],
};

fn unary(
    call: &Call,
    method: &Method,
    build: impl Fn(&Tm, &Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Value> {
    let machine = operand(call, 0, &Alphabet::default(), Purpose::Construction)?;
    Ok(Value::new(construct(call, method, |budget, rules| {
        build(&machine, budget, rules)
    })?))
}

fn binary(
    call: &Call,
    method: &Method,
    build: fn(&Tm, &Tm, &Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Value> {
    let (one, other) = operands(call)?;
    Ok(Value::new(construct(call, method, |budget, rules| {
        build(&one, &other, budget, rules)
    })?))
}

fn operands(call: &Call) -> Result<(Arc<Tm>, Arc<Tm>)> {
    let beside = |index: usize| {
        operand(
            call,
            index,
            call.get::<Tm>(1 - index)?.alphabet(),
            Purpose::Construction,
        )
    };
    Ok((beside(0)?, beside(1)?))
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

fn complement(call: &Call) -> Result<Value> {
    let over = call
        .option("over")
        .map(Argument::alphabet)
        .transpose()?
        .unwrap_or_default();
    let machine = operand(call, 0, &over, Purpose::Construction)?;
    let swapped = || {
        construct(call, &methods::SWAP, |budget, rules| {
            turing::swap_answers(&machine, budget, rules)
        })
    };
    if !call.flag("decider", false) {
        if call.explaining() {
            swapped()?;
        }
        call.note(text![
            call.label(0),
            " may loop, so this is a language and not a machine. If it always halts, \
             complement(…, decider=true) gives one."
        ]);
        let mut language = call.argument(0).clone();
        language.value = Recognised(machine).into();
        let over = Vec::from_iter(call.option("over").map(|over| ("over", over)));
        return call.quietly(|| call.delegate_with("complement", &[&language], &over));
    }
    if let Some(over) = call.option("over") {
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
            return Err(call
                .argument(0)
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
                call.label(0),
                " was not seen to halt on ",
                &word,
                "."
            ]);
            break;
        }
    }
    call.note(text![
        "This is the complement only if ",
        call.label(0),
        " halts on every input, which cannot be checked."
    ]);
    Ok(Value::new(swapped))
}

fn decider(call: &Call) -> Result<Value> {
    let (members, others) = operands(call)?;
    for word in first_words(&members.alphabet().union(others.alphabet())) {
        let fault = match (
            members.contains(&word, call.budget())?.proved(),
            others.contains(&word, call.budget())?.proved(),
        ) {
            (Some(true), Some(true)) => "both accept",
            (Some(false), Some(false)) => "neither accepts",
            _ => continue,
        };
        return Err(call.argument(1).error(format!(
            "these languages are not complements: {fault} {word}"
        )));
    }
    call.note(
        "This is a decider only if the two languages are complements, which can be checked only \
         on some words.",
    );
    binary(call, &methods::DECIDER, turing::decider)
}
