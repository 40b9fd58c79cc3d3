//! The pumping lemmas.

use deltahat_core::grammar::{Parse, parse};
use deltahat_core::language::pumping::{Lemma, Split, analyse, split_at_loop, split_at_nesting};
use deltahat_core::{Alphabet, Budget, Error, Language, Limit, Result, Word};
use deltahat_doc::{Doc, plural};
use deltahat_lang::types::{AContextFreeLanguage, ACount, ALanguage, ARegularLanguage, AWord};
use deltahat_lang::{
    Arg, Builtin, Call, Kind, Object, Operand, Topic, TypedWord, Value, choices, options, typed,
};
use deltahat_proof::classes::{read_word, word_for};
use serde_json::{Value as Json, json};

use super::combined::label;
use super::view::{cases, pumping as view};
use super::{game, kinds};
use crate::conversion::Convert;
use crate::parameters::AGrammar;

pub const TOPIC: Topic = Topic {
    title: "Pumping",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "pump",
            summary: "Splits an accepted word as xyz at the first loop of its run in a DFA, and \
                      pumps it.",
            example: "pump({ w in {0,1}* | value(w, 2) % 3 == 0 }, \"10101\")",
            run: &typed(["M", "w"], at_loop),
        },
        Builtin {
            name: "pump",
            summary: "Reads uvwxy off a parse tree, where a variable occurs under itself, and \
                      pumps it.",
            example: "grammar G { S -> aSb | c }\npump(G, \"aacbb\")",
            run: &typed(["G", "w"], in_grammar),
        },
        Builtin {
            name: "pump",
            summary: "The same for a pushdown automaton, by way of its grammar.",
            example: "pda P { start p; stack Z; accept by empty stack; p -> p : a, Z / ZZ; \
                      p -> p : b, Z / ε }\n\
                      pump(P, \"abb\")",
            run: &typed(["P", "w"], in_pda),
        },
        Builtin {
            name: "pumping_cases",
            summary: "Every split of w that the lemma allows for the pumping length n, grouped \
                      into cases, each with an i that takes it out of L. It is evidence for that \
                      n, not a proof.",
            example: "pumping_cases({ a^n b^n | n >= 0 }, 3, \"aaabbb\")",
            run: &typed(["L", "n", "w"], pumping_cases),
        },
        Builtin {
            name: "pumping_game",
            summary: "The adversary game: you choose the word and i at prompts. If nobody can \
                      answer, it plays both sides.",
            example: "pumping_game({ a^n b^n | n >= 0 }, n=3)",
            run: &typed(["L"], game::play),
        },
    ],
};

/// A display, with its facts for scripts.
pub(super) struct Pumping {
    pub doc: Doc,
    pub facts: Json,
}

impl Object for Pumping {
    fn kind(&self) -> &'static Kind {
        &kinds::PUMPING
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.doc.clone())
    }

    fn json(&self, _: &str, _: &Budget) -> Result<Json> {
        let mut keys = self.facts.clone();
        keys["kind"] = self.kind().keyword.into();
        Ok(keys)
    }
}

choices! {
    pub enum LemmaName {
        Regular = "regular",
        ContextFree = "context_free",
    }
}

options! {
    pub struct WhichLemma {
        /// which pumping lemma; by default the regular one
        lemma: LemmaName,
    }
}

impl WhichLemma {
    pub fn chosen(&self) -> Lemma {
        match self.lemma.or(LemmaName::Regular) {
            LemmaName::Regular => Lemma::Regular,
            LemmaName::ContextFree => Lemma::ContextFree,
        }
    }
}

/// Why the lemma does not apply to `word`, if it does not.
pub(super) fn admit(
    language: &dyn Language,
    n: usize,
    word: &Word,
    budget: &Budget,
) -> Result<Option<Error>> {
    let problem = match language.contains(word, budget)?.proved() {
        Some(false) => "this word is not in the language".to_owned(),
        None => "whether this word is in the language is unknown".to_owned(),
        Some(true) if word.len() < n => format!(
            "this word has {}, fewer than n = {n}",
            plural(word.len(), "symbol")
        ),
        Some(true) => return Ok(None),
    };
    Ok(Some(Error::new(problem).with_hint(
        "the lemma speaks only of words of the language that have at least n symbols",
    )))
}

fn pumped(language: &Operand, split: &Split, picture: Doc) -> Value {
    let mut doc = Doc::new();
    doc.columns(
        [picture, view::pumped(split, &label(language, "A"))]
            .into_iter()
            .filter(|column| !column.is_empty()),
    );
    let parts: Vec<String> = split.parts().iter().map(Word::text).collect();
    Pumping {
        doc,
        facts: json!({ "parts": parts }),
    }
    .into()
}

fn rejected(word: &TypedWord) -> Error {
    word.error("this word is not in the language")
        .with_hint("only an accepted word can be pumped")
}

fn at_loop(call: &Call, language: Arg<ARegularLanguage>, given: Arg<AWord>) -> Result<Value> {
    let dfa = language.dfa(call)?;
    let word = given.over(dfa.alphabet(), call)?;
    if !dfa.accepts(&word) {
        return Err(rejected(&given));
    }
    let split = split_at_loop(&dfa, &word, call.budget())?.ok_or_else(|| {
        let hint = format!(
            "one does for every word of at least {}",
            plural(dfa.states().len(), "symbol")
        );
        given
            .error("no state repeats in the run on this word")
            .with_hint(hint)
    })?;
    call.explain(|| Ok(view::loop_working(&dfa, &split)))?;
    Ok(pumped(&language, &split, view::loop_diagram(&dfa, &split)))
}

fn in_grammar(call: &Call, grammar: Arg<AGrammar>, word: Arg<AWord>) -> Result<Value> {
    at_nesting(call, &grammar.operand(), &word)
}

fn in_pda(call: &Call, language: Arg<AContextFreeLanguage>, word: Arg<AWord>) -> Result<Value> {
    at_nesting(call, &language, &word)
}

fn at_nesting(call: &Call, language: &Operand, given: &TypedWord) -> Result<Value> {
    let grammar = language.grammar(call)?;
    let word = given.over(grammar.alphabet(), call)?;
    let Parse::Accepted(tree) = parse(&grammar, &word, call.budget())? else {
        return Err(rejected(given));
    };
    let nesting = split_at_nesting(&tree, &word, call.budget())?.ok_or_else(|| {
        let error = given
            .error("no variable of this word's parse tree yields more than a copy of itself below");
        error.with_hint("try a longer word")
    })?;
    call.explain(|| Ok(view::nesting_working(&grammar, &tree, &nesting)))?;
    Ok(pumped(
        language,
        &nesting.split,
        view::nesting_diagram(&grammar, &tree, &nesting),
    ))
}

fn has_caret(alphabet: &Alphabet) -> bool {
    let mut symbols = alphabet.symbols().iter();
    symbols.any(|symbol| symbol.as_str().contains('^'))
}

/// The likes of `a^n b^n`, where `constant` has the value `n`.
fn spelled_out(typed: &str, constant: &str, n: usize, budget: &Budget) -> Result<Word> {
    let word = read_word(typed, constant, budget)?;
    let longest = budget.limit(Limit::WordLength);
    let spelled = i64::try_from(n)
        .ok()
        .and_then(|n| word_for(&word, n, longest));
    spelled.ok_or_else(|| {
        Error::new(format!(
            "for {constant} = {n}, this word cannot be written out"
        ))
    })
}

fn pumping_cases(
    call: &Call,
    operand: Arg<ALanguage>,
    length: Arg<ACount>,
    given: Arg<AWord>,
    which: WhichLemma,
) -> Result<Value> {
    let language = operand.language(call)?;
    let lemma = which.chosen();
    let n = *length;
    if n == 0 {
        return Err(length.error("a pumping length is at least 1"));
    }
    let word = match &given.value().text() {
        Some(typed) if typed.contains('^') && !has_caret(language.alphabet()) => {
            let constant = length.argument.variable().unwrap_or("n");
            spelled_out(typed, constant, n, call.budget()).map_err(|error| given.blame(error))?
        }
        _ => given.over(language.alphabet(), call)?,
    };
    if let Some(error) = admit(language.as_ref(), n, &word, call.budget())? {
        return Err(given.blame(error));
    }
    let analysis = analyse(language.as_ref(), lemma, n, &word, call.budget())?;
    let claim = cases::Claim {
        language: &label(&operand, "A"),
        lemma,
        n,
        word: &word,
    };
    call.explain(|| Ok(cases::argument(&claim)))?;
    let survivors = analysis
        .attacks
        .iter()
        .filter(|attack| attack.times.is_none())
        .count();
    let facts = json!({
        "n": n,
        "word": word.text(),
        "splits": analysis.attacks.len(),
        "unbroken": survivors,
    });
    let doc = cases::cases(&claim, &analysis, call.budget())?;
    Ok(Pumping { doc, facts }.into())
}
