//! Membership in a grammar: derivations and parse trees.

use deltahat_core::grammar::LrMethod;
use deltahat_core::{Error, Result, Verdict, Word, grammar};
use deltahat_doc::{math, text};
use deltahat_lang::types::{ANumber, AWord};
use deltahat_lang::{
    Arg, Builtin, Call, Judgement, Named, Outcome, Topic, Value, choices, options, typed,
};

use super::membership::{Found, Order, find};
use super::view::parser_run::Parser;
use super::view::{derivation as show, letter};
use super::{parsers, trees};
use crate::parameters::AGrammar;

pub const TOPIC: Topic = Topic {
    title: "Derivations and parse trees",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Whether a grammar derives a word; if not, where it fails. For type 0 the \
                      answer may be unknown.",
            example: "grammar G { S -> aSb | ε }\nrun(G, \"aaba\")",
            run: &typed(["G", "w"], run),
        },
        Builtin {
            name: "member",
            summary: "`w in G`: whether a grammar derives a word.",
            example: "grammar G { S -> aSb | ε }\n\"aabb\" in G",
            run: &typed(["w", "G"], member),
        },
        Builtin {
            name: "trace",
            summary: "A derivation of a word with its parse tree, or the stack, input and action \
                      at each move of a parser.",
            example: "grammar G { E -> E+T | T; T -> a | (E) }\n\
                      trace(G, \"a+a\")\n\
                      trace(G, \"a+a\", method=shift_reduce)",
            run: &typed(["G", "w"], trace),
        },
        Builtin {
            name: "derive",
            summary: "A derivation of a word, with the rule used at each step.",
            example: "grammar G { S -> SS | (S) | () }\nderive(G, \"(())()\", order=rightmost)",
            run: &typed(["G", "w"], derive),
        },
        Builtin {
            name: "parse_tree",
            summary: "A parse tree of a word.",
            example: "grammar G { S -> aSb | ε }\nparse_tree(G, \"aabb\")",
            run: &typed(["G", "w"], trees::parse_tree),
        },
        Builtin {
            name: "parse_trees",
            summary: "The parse trees of a word, side by side.",
            example: "grammar G { E -> E+E | a }\nparse_trees(G, \"a+a+a\")",
            run: &typed(["G", "w"], trees::parse_trees),
        },
        Builtin {
            name: "count_trees",
            summary: "How many parse trees a word has. Cycles of unit rules or ε-rules can make \
                      it infinitely many.",
            example: "grammar G { E -> E+E | a }\ncount_trees(G, \"a+a+a+a+a\")",
            run: &typed(["G", "w"], trees::count_trees),
        },
    ],
};

options! {
    struct Searching {
        /// the most sentential forms that a search builds, for types 0 and 1
        steps: ANumber,
    }
}

fn outcome(
    call: &Call,
    grammar: &Arg<AGrammar>,
    word: &Arg<AWord>,
    search: &Searching,
) -> Result<Outcome> {
    let word = word.over(grammar.alphabet(), call)?;
    let found = find(call, grammar, &word, Order::Leftmost, &search.steps)?;
    call.explain(|| {
        let mut doc = show::working(grammar.label(), grammar, &word, found.derivation.is_some());
        doc.append(found.show_with_tree(grammar));
        Ok(doc)
    })?;
    Ok(found.outcome)
}

fn run(call: &Call, grammar: Arg<AGrammar>, word: Arg<AWord>, search: Searching) -> Result<Value> {
    Ok(outcome(call, &grammar, &word, &search)?.into())
}

fn member(
    call: &Call,
    word: Arg<AWord>,
    grammar: Arg<AGrammar>,
    search: Searching,
) -> Result<Value> {
    if call.explaining() || !grammar.is_context_free() {
        let outcome = outcome(call, &grammar, &word, &search)?;
        return Ok(Judgement::new(outcome.verdict, outcome.reason).into());
    }
    let word = word.over(grammar.alphabet(), call)?;
    let rejection = grammar::rejection(&grammar, &word, call.budget())?;
    let reason = match &rejection {
        Some(rejection) => show::rejection(&grammar, &word, rejection),
        None => text![letter(&grammar, grammar.start()), math(" ⇒* "), &word, "."],
    };
    Ok(Judgement::new(Verdict::exact(rejection.is_none()), reason).into())
}

choices! {
    enum Method {
        Leftmost = "leftmost",
        Rightmost = "rightmost",
        Descent = "descent",
        Ll1 = "ll1",
        ShiftReduce = "shift_reduce",
        Slr = "slr",
        Lalr = "lalr",
        Lr1 = "lr1",
    }
}

options! {
    struct Tracing {
        /// a derivation beside its tree (leftmost by default), or the moves of a parser
        method: Method,
        /// the most moves of recursive descent, or sentential forms for types 0 and 1
        steps: ANumber,
    }
}

fn trace(call: &Call, grammar: Arg<AGrammar>, word: Arg<AWord>, options: Tracing) -> Result<Value> {
    let word = word.over(grammar.alphabet(), call)?;
    let by_parser = |parser| parsers::trace(call, &grammar, &word, parser, &options.steps);
    let order = match options.method.get() {
        None => None,
        Some(Method::Leftmost) => Some(Order::Leftmost),
        Some(Method::Rightmost) => Some(Order::Rightmost),
        Some(Method::Descent) => return by_parser(Parser::Descent),
        Some(Method::Ll1) => return by_parser(Parser::Ll1),
        Some(Method::ShiftReduce) => return by_parser(Parser::ShiftReduce),
        Some(Method::Slr) => return by_parser(Parser::Lr(LrMethod::Slr)),
        Some(Method::Lalr) => return by_parser(Parser::Lr(LrMethod::Lalr)),
        Some(Method::Lr1) => return by_parser(Parser::Lr(LrMethod::Lr1)),
    };
    if order.is_some() && !grammar.is_context_free() {
        return Err(has_no_order(&grammar, "method"));
    }
    let order = order.unwrap_or(Order::Leftmost);
    let mut found = derivation(call, &grammar, &word, order, &options.steps)?;
    found.outcome.trace = found.show_with_tree(&grammar);
    Ok(found.outcome.into())
}

options! {
    struct Deriving {
        /// which variable is rewritten; leftmost by default
        order: Order,
    }
}

fn derive(
    call: &Call,
    grammar: Arg<AGrammar>,
    word: Arg<AWord>,
    options: Deriving,
    search: Searching,
) -> Result<Value> {
    let word = word.over(grammar.alphabet(), call)?;
    if options.order.given().is_some() && !grammar.is_context_free() {
        return Err(has_no_order(&grammar, "order"));
    }
    let order = options.order.or(Order::Leftmost);
    let mut found = derivation(call, &grammar, &word, order, &search.steps)?;
    found.outcome.trace = found.show(&grammar);
    Ok(found.outcome.into())
}

fn has_no_order(grammar: &Arg<AGrammar>, option: &str) -> Error {
    grammar
        .error("leftmost and rightmost derivations need a context-free grammar")
        .with_hint(format!("leave out {option}= to get some derivation"))
}

/// As [`find`], with the working, and a reason that names the order.
fn derivation(
    call: &Call,
    grammar: &Arg<AGrammar>,
    word: &Word,
    order: Order,
    steps: &Named<ANumber>,
) -> Result<Found> {
    let mut found = find(call, grammar, word, order, steps)?;
    let is_derived = found.derivation.is_some();
    call.explain(|| Ok(show::working(grammar.label(), grammar, word, is_derived)))?;
    if found.tree.is_some() {
        found.outcome.reason.push(match order {
            Order::Leftmost => " Each rewrites the leftmost variable.",
            Order::Rightmost => " Each rewrites the rightmost variable.",
        });
    }
    Ok(found)
}
