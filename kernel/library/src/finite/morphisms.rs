//! Homomorphisms, their inverses, and substitution.

use std::collections::BTreeMap;

use deltahat_core::finite::{self, Nfa};
use deltahat_core::{Alphabet, Limit, Recorder, Result, Symbol, Word};
use deltahat_doc::{Text, math, sup, text};
use deltahat_lang::types::{AMap, ARegularLanguage, AWord, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Operand, Topic, Value, takes, typed};

use super::operations::rewired;
use super::parameters::{Pairs, is_map_to_regular};
use super::sets::set_or_machine;
use super::{dfa_operand, nfa_operand};
use crate::finite::view::{closure, conversion};

takes! {
    ASubstitution: Pairs = Type::new("a map from symbols to regular languages", is_map_to_regular),
    Argument::pairs
}

pub const TOPIC: Topic = Topic {
    title: "Homomorphisms and substitution",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "homomorphism",
            summary: "A word with each symbol replaced by its image.",
            example: "homomorphism(\"aba\", {a -> \"01\", b -> \"\"})",
            run: &typed(["w", "h"], word_image),
        },
        Builtin {
            name: "homomorphism",
            summary: "h(L): the words of L with each symbol replaced by its image. Every symbol \
                      needs one.",
            example: "homomorphism(random_dfa(2), {a -> \"01\", b -> \"1\"})",
            run: &typed(["L", "h"], homomorphism),
        },
        Builtin {
            name: "inverse_homomorphism",
            summary: "h⁻¹(L): the words whose images are in L, as a DFA.",
            example: "words(inverse_homomorphism(/(00+1)*/, {a -> \"01\", b -> \"10\", c -> \
                      \"0\"}), 3)",
            run: &typed(["L", "h"], inverse_homomorphism),
        },
        Builtin {
            name: "substitute",
            summary: "s(L): the words of L with each symbol replaced by any word of its language.",
            example: "words(substitute({\"ab\"}, {a -> /0*/, b -> {\"1\", \"11\"}}), 3)",
            run: &typed(["L", "s"], substitute),
        },
    ],
};

fn entries(map: &Argument) -> Result<&[(String, Value)]> {
    match &map.value {
        Value::Map(pairs) if pairs.iter().all(|(key, _)| !key.is_empty()) => Ok(pairs),
        _ => Err(map
            .error("only a symbol can have an image, and ε is not one")
            .with_hint("ε always maps to ε")),
    }
}

/// Fails unless `map` has an entry for each symbol of `alphabet`.
pub fn covers(map: &Argument, alphabet: &Alphabet) -> Result<()> {
    let keys: Alphabet = entries(map)?.iter().map(|(key, _)| key.as_str()).collect();
    match alphabet
        .symbols()
        .iter()
        .find(|symbol| !keys.contains(symbol))
    {
        Some(symbol) => Err(map
            .error(format!("the map gives no image for the symbol {symbol}"))
            .with_hint(format!(
                "to leave it as it is, add {symbol} -> \"{symbol}\""
            ))),
        None => Ok(()),
    }
}

/// The map, with each image read as a word over `alphabet`.
pub fn preimages(map: &Argument, alphabet: &Alphabet) -> Result<BTreeMap<Symbol, Word>> {
    let entry = |(key, image): &(String, Value)| {
        if !image.is_word() {
            let error = map.error(format!("the image of {key} is not a word"));
            return Err(
                error.with_hint("put it in double quotes; substitute(…) takes languages as images")
            );
        }
        Ok((
            Symbol::new(key),
            image.word(alphabet).map_err(|error| map.blame(error))?,
        ))
    };
    entries(map)?.iter().map(entry).collect()
}

/// The homomorphism `map`, which must give an image for each symbol of `domain`.
pub fn word_images(map: &Argument, domain: &Alphabet) -> Result<BTreeMap<Symbol, Word>> {
    covers(map, domain)?;
    preimages(map, &Alphabet::default())
}

fn word_image(call: &Call, word: Arg<AWord>, map: Arg<AMap>) -> Result<Value> {
    let keys = entries(&map.argument)?.iter().map(|(key, _)| key.as_str());
    let word = word.value().word(&keys.collect())?;
    let images = word_images(&map.argument, &word.iter().cloned().collect())?;
    call.budget().check(
        Limit::WordLength,
        word.iter().map(|symbol| images[symbol].len()).sum(),
    )?;
    call.explain(|| {
        let rule = text![
            "Replace each symbol of ",
            &word,
            " by its image, where ",
            closure::images(&images),
            "."
        ];
        Ok(conversion::remark("Applying a homomorphism", rule))
    })?;
    Ok(word
        .iter()
        .flat_map(|symbol| images[symbol].iter().cloned())
        .collect::<Word>()
        .into())
}

fn homomorphism(call: &Call, language: Arg<ARegularLanguage>, map: Arg<AMap>) -> Result<Value> {
    let definition = "h(L) = {h(w) : w ∈ L}";
    set_or_machine(call, &[language.value(), map.value()], definition, || {
        homomorphism_machine(call, &language, &map)
    })
}

fn homomorphism_machine(call: &Call, language: &Operand, map: &Arg<AMap>) -> Result<Value> {
    let images = word_images(&map.argument, language.language(call)?.alphabet())?;
    let rule = text![
        "Here ",
        closure::images(&images),
        ". Each move on a symbol becomes a path that reads its image, through new states if the \
         image is long, and an ε-move if it is empty."
    ];
    let title = text!["An NFA for ", math("h("), language.label(), math(")")];
    rewired(call, language, title, rule, |nfa, budget, working| {
        finite::homomorphism(nfa, &images, budget, working)
    })
}

fn inverse_homomorphism(
    call: &Call,
    language: Arg<ARegularLanguage>,
    map: Arg<AMap>,
) -> Result<Value> {
    let definition = "h⁻¹(L) = {w : h(w) ∈ L}";
    set_or_machine(call, &[language.value(), map.value()], definition, || {
        inverse_homomorphism_machine(call, &language, &map)
    })
}

fn inverse_homomorphism_machine(call: &Call, language: &Operand, map: &Arg<AMap>) -> Result<Value> {
    let dfa = dfa_operand(call, language)?;
    let images = preimages(&map.argument, dfa.alphabet())?;
    let result = finite::inverse_homomorphism(&dfa, &images, call.budget())?;
    call.explain(|| {
        let title = text![
            "A DFA for ",
            math("h"),
            sup("−1"),
            math("("),
            language.label(),
            math(")")
        ];
        let rule = text![
            "Here ",
            closure::images(&images),
            ". The states, the start and the final states stay. On a symbol, the new machine goes \
             where the old one goes on its image: ",
            math("δ′(q, a) = δ̂(q, h(a))"),
            "."
        ];
        let mut doc = closure::opening(title, rule, &[(language.label(), dfa.as_ref())]);
        doc.append(closure::preimage(&dfa, &result, &images)?);
        Ok(doc)
    })?;
    Ok(Value::new(result))
}

fn substitute(
    call: &Call,
    language: Arg<ARegularLanguage>,
    map: Arg<ASubstitution>,
) -> Result<Value> {
    let definition = "s(L) is the union of s(a₁)…s(aₙ) over the words a₁…aₙ of L";
    set_or_machine(call, &[language.value(), map.value()], definition, || {
        substitute_machine(call, &language, &map)
    })
}

fn substitute_machine(call: &Call, language: &Operand, map: &Arg<ASubstitution>) -> Result<Value> {
    let operand = nfa_operand(call, language)?;
    covers(&map.argument, operand.alphabet())?;
    let mut images: BTreeMap<Symbol, Nfa> = BTreeMap::new();
    for (key, image) in entries(&map.argument)?
        .iter()
        .filter(|(key, _)| operand.alphabet().find(key).is_some())
    {
        images.insert(
            Symbol::new(key),
            image
                .language(&Alphabet::default())?
                .to_nfa(call.budget())?,
        );
    }
    let mut working = Recorder::new(call.explaining());
    let result = finite::substitute(&operand, &images, call.budget(), &mut working)?;
    call.explain(|| {
        let named = images
            .iter()
            .map(|(symbol, nfa)| (text![math("s("), symbol, math(")")], nfa));
        let operands: Vec<(Text, &Nfa)> = [(language.label(), operand.as_ref())]
            .into_iter()
            .chain(named)
            .collect();
        let rule = "Each move on a symbol is replaced by its own copy of the machine for that \
                    symbol, entered and left by ε-moves. Only the outer machine's final states \
                    stay final.";
        let mut doc = closure::opening(
            text!["An NFA for ", math("s("), language.label(), math(")")],
            rule.into(),
            &operands,
        );
        doc.append(closure::assembly(&result, working.steps()));
        Ok(doc)
    })?;
    Ok(Value::new(result))
}
