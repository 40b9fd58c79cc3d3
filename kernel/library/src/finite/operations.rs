//! Concatenation, star, powers, reversal and shuffle.

use deltahat_core::finite::{self, AssemblyStep, Nfa};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::{Text, math, sup, text};
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::sets::set_or_machine;
use super::{nfa_operand, term};
use crate::finite::view::{closure, product};
use crate::legacy::{NUMBER, Positional, REGULAR, Untyped};

pub const TOPIC: Topic = Topic {
    title: "Regular operations on automata and sets",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "concat",
            summary: "`A . B`: a word of A followed by a word of B.",
            example: "{\"a\", \"ab\"} . {\"\", \"b\"}",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[],
                run: |call| set_or_machine(call, 2, "AB = {xy : x ∈ A and y ∈ B}", concat),
            },
        },
        Builtin {
            name: "star",
            summary: "`A*`: any number of words of A in a row, or none.",
            example: "words({\"a\", \"bb\"}*, 3)",
            run: &Untyped {
                params: &[("A", REGULAR)],
                options: &[],
                run: star,
            },
        },
        Builtin {
            name: "plus",
            summary: "`A^+`: one or more words of A in a row.",
            example: "words({\"a\", \"bb\"}^+, 3)",
            run: &Untyped {
                params: &[("A", REGULAR)],
                options: &[],
                run: plus,
            },
        },
        Builtin {
            name: "power",
            summary: "`A^n`: n words of A in a row. For an alphabet, all the words of length n.",
            example: "{0, 1}^3",
            run: &Untyped {
                params: &[("A", REGULAR), ("n", NUMBER)],
                options: &[],
                run: |call| set_or_machine(call, 2, "A⁰ = {ε} and Aⁿ⁺¹ = AⁿA", power),
            },
        },
        Builtin {
            name: "reverse",
            summary: "`A^R`: the words of A backwards.",
            example: "explain random_dfa(3)^R",
            run: &Untyped {
                params: &[("A", REGULAR)],
                options: &[],
                run: |call| set_or_machine(call, 1, "Aᴿ = {wᴿ : w ∈ A}", reverse),
            },
        },
        Builtin {
            name: "shuffle",
            summary: "Every way to interleave a word of A with a word of B, each keeping its \
                      order.",
            example: "shuffle(\"ab\", \"01\")",
            run: &Untyped {
                params: &[("A", REGULAR), ("B", REGULAR)],
                options: &[],
                run: |call| {
                    set_or_machine(call, 2, "{x₁y₁…xₙyₙ : x₁…xₙ ∈ A and y₁…yₙ ∈ B}", shuffle)
                },
            },
        },
    ],
};

pub type Working = Recorder<AssemblyStep>;

/// Builds a machine from the first argument, with working that shows what was added to it.
pub fn rewired(
    call: &Call,
    title: Text,
    rule: Text,
    build: impl FnOnce(&Nfa, &Budget, &mut Working) -> Result<Nfa>,
) -> Result<Value> {
    let operand = nfa_operand(call, 0)?;
    let mut working = Recorder::new(call.explaining());
    let result = build(&operand, call.budget(), &mut working)?;
    call.explain(|| {
        Ok(closure::opening(
            title,
            rule,
            &[(call.label(0), operand.as_ref())],
        ))
    })?;
    call.explain(|| Ok(closure::assembly(&result, working.steps())))?;
    Ok(Value::new(result))
}

fn joined(
    call: &Call,
    title: Text,
    rule: &str,
    build: fn(&Nfa, &Nfa, &Budget, &mut Working) -> Result<Nfa>,
) -> Result<Value> {
    let left = nfa_operand(call, 0)?;
    let right = nfa_operand(call, 1)?;
    let mut working = Recorder::new(call.explaining());
    let result = build(&left, &right, call.budget(), &mut working)?;
    let operands = [
        (call.label(0), left.as_ref()),
        (call.label(1), right.as_ref()),
    ];
    call.explain(|| Ok(closure::opening(title, rule.into(), &operands)))?;
    call.explain(|| Ok(closure::assembly(&result, working.steps())))?;
    Ok(Value::new(result))
}

pub fn union(call: &Call) -> Result<Value> {
    let rule = "A new start state has an ε-move to the start of each machine, and so guesses \
                which of them will accept. The final states of both stay final.";
    joined(
        call,
        text!["An NFA for ", term(call, 0), math(" ∪ "), term(call, 1)],
        rule,
        finite::union,
    )
}

fn concat(call: &Call) -> Result<Value> {
    let rule = "Each final state of the first machine gets an ε-move to the start of the second, \
                and so guesses where the first word ends. Only the final states of the second \
                stay final.";
    joined(
        call,
        text!["An NFA for ", term(call, 0), math(" · "), term(call, 1)],
        rule,
        finite::concat,
    )
}

fn raised(call: &Call, exponent: impl Into<String>) -> Text {
    text!["An NFA for ", term(call, 0), sup(exponent)]
}

fn star(call: &Call) -> Result<Value> {
    let rule = "Each final state gets an ε-move back to the old start, to begin another word. A \
                new start state, which is final, accepts ε. Making the old start final would not \
                do, since a word may return to it half read.";
    rewired(call, raised(call, "*"), rule.into(), finite::star)
}

fn plus(call: &Call) -> Result<Value> {
    let rule = "Each final state gets an ε-move back to the start, to begin another word.";
    rewired(call, raised(call, "+"), rule.into(), finite::plus)
}

fn power(call: &Call) -> Result<Value> {
    let times = call.count(1)?;
    let rule = match times {
        0 => "No words in a row make ε, so one final state with no moves is enough.",
        _ => {
            "Take that many copies of the machine, and join the final states of each to the start \
             of the next by ε-moves. Only the final states of the last copy stay final."
        }
    };
    rewired(
        call,
        raised(call, times.to_string()),
        rule.into(),
        |nfa, budget, working| finite::power(nfa, times, budget, working),
    )
}

fn reverse(call: &Call) -> Result<Value> {
    let rule = "Turn every move round, and make the old start the only final state. Start in the \
                old final state; if there is not just one, start in a new state with an ε-move to \
                each.";
    rewired(call, raised(call, "R"), rule.into(), finite::reverse)
}

fn shuffle(call: &Call) -> Result<Value> {
    let left = nfa_operand(call, 0)?;
    let right = nfa_operand(call, 1)?;
    let mut working = Recorder::new(call.explaining());
    let result = finite::shuffle(&left, &right, call.budget(), &mut working)?;
    call.explain(|| {
        Ok(product::shuffle(
            &[(call.label(0), &left), (call.label(1), &right)],
            &result,
            working.steps(),
        ))
    })?;
    Ok(Value::new(result))
}
