//! Homomorphisms and substitutions on context-free languages.

use std::collections::BTreeMap;

use deltahat_core::grammar::{self, Grammar, GrammarBuilder, Letter};
use deltahat_core::{Alphabet, Budget, Class, Result, Symbol, pushdown};
use deltahat_doc::{math, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::construct;
use super::conversions::final_state_argument;
use crate::finite::{covers, preimages, word_images};
use crate::legacy::{CONTEXT_FREE, MAP, Positional, Untyped};
use crate::machine::view::abridged_set;
use crate::pushdown::view::{constructions, grammars};

const TO_CONTEXT_FREE: Type = Type::new("a map from symbols to context-free languages", |map| {
    pairs(map).is_some_and(|all| {
        all.iter().all(|(_, image)| {
            image
                .class()
                .is_some_and(|class| class <= Class::ContextFree)
        })
    })
})
.broad(2);

pub const TOPIC: Topic = Topic {
    title: "Maps on context-free languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "homomorphism",
            summary: "A grammar for h(L): each symbol becomes its image.",
            example: "grammar G { S -> aSb | ε }\nhomomorphism(G, {a -> \"00\", b -> \"1\"})",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE), ("h", MAP)],
                options: &[],
                run: homomorphism,
            },
        },
        Builtin {
            name: "inverse_homomorphism",
            summary: "A PDA for the words over the symbols of h whose image is in L.",
            example: "grammar G { S -> aSb | ε }\n\
                      words(inverse_homomorphism(G, {x -> \"aa\", y -> \"b\"}), 6)",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE), ("h", MAP)],
                options: &[],
                run: inverse_homomorphism,
            },
        },
        Builtin {
            name: "substitute",
            summary: "A grammar for s(L): each symbol becomes any word of its language.",
            example: "grammar G { S -> aSb | ε }\n\
                      grammar H { S -> 0S1 | 01 }\n\
                      substitute(G, {a -> H, b -> /c*/})",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE), ("s", TO_CONTEXT_FREE)],
                options: &[],
                run: substitute,
            },
        },
    ],
};

fn pairs(map: &Value) -> Option<&[(String, Value)]> {
    if let Value::Map(pairs) = map {
        Some(pairs)
    } else {
        None
    }
}

fn homomorphism(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    let images = word_images(call.argument(1), grammar.alphabet())?;
    call.explain(|| {
        let map = abridged_set(
            images
                .iter()
                .map(|(symbol, image)| text![symbol, math(" ↦ "), image]),
        );
        let rule = text![
            "In every rule, replace each terminal by its image under ",
            map,
            "."
        ];
        let conclusion = "The parse trees keep their shape, and each leaf a becomes h(a). So a \
                          tree for w becomes a tree for h(w).";
        Ok(grammars::operation(
            "The image of a grammar under a homomorphism",
            &[(call.label(0), &grammar)],
            rule,
            conclusion,
        ))
    })?;
    Ok(Value::new(grammar::homomorphism(
        &grammar,
        &images,
        call.budget(),
    )?))
}

fn inverse_homomorphism(call: &Call) -> Result<Value> {
    let pda = final_state_argument(call, 0)?;
    let images = preimages(call.argument(1), pda.alphabet())?;
    let method = &constructions::INVERSE_HOMOMORPHISM;
    Ok(Value::new(construct(call, method, |budget, steps| {
        pushdown::inverse_homomorphism(&pda, &images, budget, steps)
    })?))
}

/// Listed words get one rule each, which reads better than the grammar of their automaton.
fn image_grammar(image: &Value, budget: &Budget) -> Result<Grammar> {
    let language = image.language(&Alphabet::default())?;
    if matches!(image, Value::Object(_)) {
        return language.to_grammar(budget);
    }
    let mut builder = GrammarBuilder::new(language.alphabet().clone(), budget);
    let start = builder.fresh("W");
    for word in language.words(usize::MAX, budget)? {
        builder.rule(
            start,
            word.iter()
                .filter_map(|symbol| language.alphabet().id(symbol))
                .map(Letter::from),
        )?;
    }
    builder.build(start)
}

fn substitute(call: &Call) -> Result<Value> {
    let grammar = call.grammar(0)?;
    covers(call.argument(1), grammar.alphabet())?;
    let mut images = BTreeMap::new();
    for (key, image) in pairs(call.value(1)).unwrap_or_default() {
        images.insert(Symbol::new(key), image_grammar(image, call.budget())?);
    }
    call.explain(|| {
        let named = images
            .iter()
            .map(|(symbol, image)| (text![math("s("), symbol, math(")")], image));
        let operands: Vec<_> = [(call.label(0), grammar.as_ref())]
            .into_iter()
            .chain(named)
            .collect();
        let rule = "Prime variables until no two grammars share one. In the first grammar, \
                    replace each terminal a by the start variable of s(a), and add the rules of \
                    s(a).";
        let conclusion = "A new parse tree is an old one in which each leaf a has grown a tree \
                          for a word of s(a).";
        Ok(grammars::operation(
            "Substitution in a grammar",
            &operands,
            rule,
            conclusion,
        ))
    })?;
    Ok(Value::new(grammar::substitute(
        &grammar,
        &images,
        call.budget(),
    )?))
}
