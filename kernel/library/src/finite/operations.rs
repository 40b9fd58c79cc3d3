//! Concatenation, star, powers, reversal and shuffle.

use deltahat_core::finite::{self, AssemblyStep, Nfa};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_doc::{Text, math, sup, text};
use deltahat_lang::types::{ACount, ARegularLanguage};
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, typed};

use super::sets::set_or_machine;
use super::short_names::{both_shortened, shortened};
use super::{nfa_operand, term};
use crate::finite::view::{closure, product};

pub const TOPIC: Topic = Topic {
    title: "Regular operations on automata and sets",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "concat",
            summary: "`A . B`: a word of A followed by a word of B.",
            example: "{\"a\", \"ab\"} . {\"\", \"b\"}",
            run: &typed(["A", "B"], concat),
        },
        Builtin {
            name: "star",
            summary: "`A*`: any number of words of A in a row, or none.",
            example: "words({\"a\", \"bb\"}*, 3)",
            run: &typed(["A"], star),
        },
        Builtin {
            name: "plus",
            summary: "`A^+`: one or more words of A in a row.",
            example: "words({\"a\", \"bb\"}^+, 3)",
            run: &typed(["A"], plus),
        },
        Builtin {
            name: "power",
            summary: "`A^n`: n words of A in a row. For an alphabet, all the words of length n.",
            example: "{0, 1}^3",
            run: &typed(["A", "n"], power),
        },
        Builtin {
            name: "reverse",
            summary: "`A^R`: the words of A backwards.",
            example: "explain random_dfa(3)^R",
            run: &typed(["A"], reverse),
        },
        Builtin {
            name: "shuffle",
            summary: "Every way to interleave a word of A with a word of B, each keeping its \
                      order.",
            example: "shuffle(\"ab\", \"01\")",
            run: &typed(["A", "B"], shuffle),
        },
    ],
};

pub type Working = Recorder<AssemblyStep>;

/// Builds a machine from `language`, with working that shows what was added to it.
pub fn rewired(
    call: &Call,
    language: &Operand,
    title: Text,
    rule: Text,
    build: impl Fn(&Nfa, &Budget, &mut Working) -> Result<Nfa>,
) -> Result<Value> {
    let operand = nfa_operand(call, language)?;
    let result = build(&operand, call.budget(), &mut Recorder::off())?;
    call.explain(|| {
        let short = shortened(call, language.label(), operand.as_ref(), None)?;
        let operand = short.as_ref().unwrap_or(&operand);
        let mut working = Recorder::on();
        let built = build(operand, call.budget(), &mut working)?;
        let mut doc = closure::opening(title, rule, &[(language.label(), operand)]);
        doc.append(closure::assembly(&built, working.steps()));
        Ok(doc)
    })?;
    Ok(Value::new(result))
}

fn joined(
    call: &Call,
    first: &Operand,
    second: &Operand,
    title: Text,
    rule: &str,
    build: fn(&Nfa, &Nfa, &Budget, &mut Working) -> Result<Nfa>,
) -> Result<Value> {
    let left = nfa_operand(call, first)?;
    let right = nfa_operand(call, second)?;
    let result = build(&left, &right, call.budget(), &mut Recorder::off())?;
    call.explain(|| {
        let operands = [(first.label(), &*left), (second.label(), &*right)];
        let [left, right] = both_shortened(call, operands)?;
        let mut working = Recorder::on();
        let built = build(&left, &right, call.budget(), &mut working)?;
        let operands = [(first.label(), &left), (second.label(), &right)];
        let mut doc = closure::opening(title, rule.into(), &operands);
        doc.append(closure::assembly(&built, working.steps()));
        Ok(doc)
    })?;
    Ok(Value::new(result))
}

pub fn union_machine(call: &Call, first: &Operand, second: &Operand) -> Result<Value> {
    let rule = "A new start state has an ε-move to the start of each machine, and so guesses \
                which of them will accept. The final states of both stay final.";
    joined(
        call,
        first,
        second,
        text!["An NFA for ", term(first), math(" ∪ "), term(second)],
        rule,
        finite::union,
    )
}

fn concat(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "AB = {xy : x ∈ A and y ∈ B}";
    set_or_machine(call, &[first.value(), second.value()], definition, || {
        concat_machine(call, &first, &second)
    })
}

fn concat_machine(call: &Call, first: &Operand, second: &Operand) -> Result<Value> {
    let rule = "Each final state of the first machine gets an ε-move to the start of the second, \
                and so guesses where the first word ends. Only the final states of the second \
                stay final.";
    joined(
        call,
        first,
        second,
        text!["An NFA for ", term(first), math(" · "), term(second)],
        rule,
        finite::concat,
    )
}

fn raised(language: &Operand, exponent: impl Into<String>) -> Text {
    text!["An NFA for ", term(language), sup(exponent)]
}

fn star(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let rule = "Each final state gets an ε-move back to the old start, to begin another word. A \
                new start state, which is final, accepts ε. Making the old start final would not \
                do, since a word may return to it half read.";
    rewired(
        call,
        &language,
        raised(&language, "*"),
        rule.into(),
        finite::star,
    )
}

fn plus(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let rule = "Each final state gets an ε-move back to the start, to begin another word.";
    rewired(
        call,
        &language,
        raised(&language, "+"),
        rule.into(),
        finite::plus,
    )
}

fn power(call: &Call, language: Arg<ARegularLanguage>, times: Arg<ACount>) -> Result<Value> {
    let definition = "A⁰ = {ε} and Aⁿ⁺¹ = AⁿA";
    set_or_machine(call, &[language.value(), times.value()], definition, || {
        power_machine(call, &language, *times)
    })
}

fn power_machine(call: &Call, language: &Operand, times: usize) -> Result<Value> {
    let rule = match times {
        0 => "No words in a row make ε, so one final state with no moves is enough.",
        _ => {
            "Take that many copies of the machine, and join the final states of each to the start \
             of the next by ε-moves. Only the final states of the last copy stay final."
        }
    };
    rewired(
        call,
        language,
        raised(language, times.to_string()),
        rule.into(),
        |nfa, budget, working| finite::power(nfa, times, budget, working),
    )
}

fn reverse(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "Aᴿ = {wᴿ : w ∈ A}";
    set_or_machine(call, &[language.value()], definition, || {
        reverse_machine(call, &language)
    })
}

fn reverse_machine(call: &Call, language: &Operand) -> Result<Value> {
    let rule = "Turn every move round, and make the old start the only final state. Start in the \
                old final state; if there is not just one, start in a new state with an ε-move to \
                each.";
    rewired(
        call,
        language,
        raised(language, "R"),
        rule.into(),
        finite::reverse,
    )
}

fn shuffle(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "{x₁y₁…xₙyₙ : x₁…xₙ ∈ A and y₁…yₙ ∈ B}";
    set_or_machine(call, &[first.value(), second.value()], definition, || {
        shuffle_machine(call, &first, &second)
    })
}

fn shuffle_machine(call: &Call, first: &Operand, second: &Operand) -> Result<Value> {
    let left = nfa_operand(call, first)?;
    let right = nfa_operand(call, second)?;
    let mut working = Recorder::new(call.explaining());
    let result = finite::shuffle(&left, &right, call.budget(), &mut working)?;
    call.explain(|| {
        let operands = [(first.label(), &*left), (second.label(), &*right)];
        let [left, right] = both_shortened(call, operands)?;
        Ok(product::shuffle(
            &[(first.label(), &left), (second.label(), &right)],
            &result,
            working.steps(),
        ))
    })?;
    Ok(Value::new(result))
}
