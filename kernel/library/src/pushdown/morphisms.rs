//! Homomorphisms and substitutions on context-free languages.

use std::collections::BTreeMap;

use deltahat_core::grammar::{self, Grammar, GrammarBuilder, Letter};
use deltahat_core::{Alphabet, Budget, Class, Result, Symbol, pushdown};
use deltahat_doc::{math, text};
use deltahat_lang::types::{AContextFreeLanguage, AMap, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Topic, Value, takes, typed};

use super::construct;
use super::conversions::final_state_argument;
use crate::conversion::Convert;
use crate::finite::parameters::{Pairs, is_map_to};
use crate::finite::{covers, preimages, word_images};
use crate::machine::view::abridged_set;
use crate::pushdown::view::{constructions, grammars};

takes! {
    AMapToContextFree: Pairs =
        Type::new("a map from symbols to context-free languages", is_map_to_context_free).broad(2),
    Argument::pairs
}

fn is_map_to_context_free(value: &Value) -> bool {
    is_map_to(value, |image| image.is_language_of(Class::ContextFree))
}

pub const TOPIC: Topic = Topic {
    title: "Maps on context-free languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "homomorphism",
            summary: "A grammar for h(L): each symbol becomes its image.",
            example: "grammar G { S -> aSb | ε }\nhomomorphism(G, {a -> \"00\", b -> \"1\"})",
            run: &typed(["L", "h"], homomorphism),
        },
        Builtin {
            name: "inverse_homomorphism",
            summary: "A PDA for the words over the symbols of h whose image is in L.",
            example: "grammar G { S -> aSb | ε }\n\
                      words(inverse_homomorphism(G, {x -> \"aa\", y -> \"b\"}), 6)",
            run: &typed(["L", "h"], inverse_homomorphism),
        },
        Builtin {
            name: "substitute",
            summary: "A grammar for s(L): each symbol becomes any word of its language.",
            example: "grammar G { S -> aSb | ε }\n\
                      grammar H { S -> 0S1 | 01 }\n\
                      substitute(G, {a -> H, b -> /c*/})",
            run: &typed(["L", "s"], substitute),
        },
    ],
};

fn homomorphism(call: &Call, language: Arg<AContextFreeLanguage>, map: Arg<AMap>) -> Result<Value> {
    let grammar = language.grammar(call)?;
    let images = word_images(&map.argument, grammar.alphabet())?;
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
            &[(language.label(), &grammar)],
            rule,
            conclusion,
        ))
    })?;
    let built = grammar::homomorphism(&grammar, &images, call.budget())?;
    Ok(Value::new(built))
}

fn inverse_homomorphism(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    map: Arg<AMap>,
) -> Result<Value> {
    let pda = final_state_argument(call, &language)?;
    let images = preimages(&map.argument, pda.alphabet())?;
    let method = &constructions::INVERSE_HOMOMORPHISM;
    let built = construct(call, method, |budget, steps| {
        pushdown::inverse_homomorphism(&pda, &images, budget, steps)
    })?;
    Ok(Value::new(built))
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

fn substitute(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    map: Arg<AMapToContextFree>,
) -> Result<Value> {
    let grammar = language.grammar(call)?;
    covers(&map.argument, grammar.alphabet())?;
    let mut images = BTreeMap::new();
    for (key, image) in map.iter() {
        images.insert(Symbol::new(key), image_grammar(image, call.budget())?);
    }
    call.explain(|| {
        let named = images
            .iter()
            .map(|(symbol, image)| (text![math("s("), symbol, math(")")], image));
        let operands: Vec<_> = [(language.label(), grammar.as_ref())]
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
    let built = grammar::substitute(&grammar, &images, call.budget())?;
    Ok(Value::new(built))
}
