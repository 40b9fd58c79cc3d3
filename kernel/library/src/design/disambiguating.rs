//! An unambiguous grammar for the same language.

use deltahat_core::finite::trim_dfa;
use deltahat_core::grammar::{Ambiguity, Grammar, ambiguity, nonempty_ambiguity, parse_trees};
use deltahat_core::language::compare;
use deltahat_core::{Class, Language, Recorder, Result, Verdict, Word};
use deltahat_design::disambiguate::{Fixity, JUXTAPOSITION, Level, Role, rewrite};
use deltahat_design::{finite, linear};
use deltahat_doc::{Text, name, symbols, text};
use deltahat_lang::types::AList;
use deltahat_lang::{Arg, Argument, Builtin, Call, Value, options, typed};

use super::view::Answer;
use super::view::sentences::listed;
use crate::grammar::AContextFreeGrammar;
use crate::grammar::view::derivation::derivation;

pub const DISAMBIGUATE: Builtin = Builtin {
    name: "disambiguate",
    summary: "An unambiguous grammar for the same language, where the trouble is operators, a \
              dangling else or `S -> SS`.",
    example: "grammar G { E -> E+E | E*E | (E) | a }\ndisambiguate(G, precedence=[\"+\", \"*\"])",
    run: &typed(["G"], disambiguate),
};

options! {
    struct Precedence {
        /// the levels of operators, lowest first, as in `["+ -", "*", "right ^"]`
        precedence: AList,
    }
}

/// Each level is text, or a list of texts, and may begin with `left` or `right`.
fn levels(given: &Argument) -> Result<Vec<Level>> {
    let unreadable = || {
        given
            .error("each level of precedence is some operators in quotes")
            .with_hint("write the lowest first, as in precedence=[\"+ -\", \"*\", \"right ^\"]")
    };
    let mut levels = Vec::new();
    for level in given.members()? {
        let mut operators = Vec::new();
        for part in level.members().unwrap_or(std::slice::from_ref(&level)) {
            let typed = part.text().ok_or_else(unreadable)?;
            operators.extend(typed.split_whitespace().map(str::to_owned));
        }
        let side = operators.first().ok_or_else(unreadable)?.clone();
        if operators.len() > 1 && (side == "left" || side == "right") {
            operators.remove(0);
        }
        levels.push(Level {
            operators,
            groups_right: side == "right",
        });
    }
    Ok(levels)
}

fn examined(call: &Call, grammar: &Grammar) -> Result<Ambiguity> {
    let found = ambiguity(grammar, None, call.budget(), &mut Recorder::off())?;
    if matches!(&found, Ambiguity::Ambiguous(word, _) if word.is_empty())
        && let Some((word, trees)) = nonempty_ambiguity(grammar, call.budget())?
    {
        return Ok(Ambiguity::Ambiguous(word, trees));
    }
    Ok(found)
}

fn disambiguate(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    options: Precedence,
) -> Result<Value> {
    let budget = call.budget();
    let old: &Grammar = &grammar;
    let given = options.precedence.given();
    let levels = given.map(|given| levels(&given.argument)).transpose()?;
    let blamed = given.map_or(&grammar.argument, |given| &given.argument);
    let rewritten = rewrite(old, levels.as_deref(), budget).map_err(|error| blamed.blame(error))?;
    let before = examined(call, old)?;
    if matches!(before, Ambiguity::Unambiguous(_)) {
        call.note("This grammar is unambiguous already, so it is unchanged.");
        return Ok(grammar.value().clone());
    }
    let mut new = rewritten.grammar;
    if rewritten.roles.is_empty() && old.class() == Class::Regular {
        let dfa = trim_dfa(&finite::dfa(old, budget)?, budget)?;
        new = linear::grammar(&dfa.to_nfa(budget)?, budget)?.grammar;
    } else if rewritten.roles.is_empty() {
        let state = match &before {
            Ambiguity::Ambiguous(word, _) => {
                format!("{word} has two parse trees, but the grammar has")
            }
            _ => "no word with two parse trees was found, and the grammar has".to_owned(),
        };
        return Err(grammar
            .error(format!(
                "{state} no operator rule, dangling else or rule like S → SS"
            ))
            .with_hint(
                "no method works for every grammar, and some languages have no unambiguous one",
            ));
    }
    let same = compare(&new, old, None, budget)?.verdict();
    if same.answer() != deltahat_core::Answer::Yes {
        let word = same.witness().map_or("a word".to_owned(), Word::to_string);
        return Err(blamed
            .error(format!(
                "with these levels of precedence the grammar would lose {word}"
            ))
            .with_hint(
                "let a prefix or postfix operator bind tighter than the operators beside it",
            ));
    }
    let after = examined(call, &new)?;
    if let Ambiguity::Ambiguous(word, _) = &after {
        return Err(grammar
            .error(format!(
                "the usual rewriting is not enough: {word} would still have two parse trees"
            ))
            .with_hint(
                "no method works for every grammar; `explain is_ambiguous(G)` shows where to start",
            ));
    }
    call.note(assurance(&same, &after));
    Answer::give(call, Value::new(new.clone()), || {
        let mut answer = Answer {
            title: text!["An unambiguous grammar for ", grammar.label()],
            idea: idea(&rewritten.roles),
            ..Answer::default()
        };
        if !rewritten.roles.is_empty() {
            let rows = rewritten
                .roles
                .iter()
                .map(|(variable, own)| [name(variable), role(own)]);
            answer.meanings(["Variable", "Derives"], rows);
        }
        if let Ambiguity::Ambiguous(word, _) = &before
            && let [tree] = &parse_trees(&new, word, 2, budget)?[..]
        {
            let heading = text![word, " had two leftmost derivations, and now has one"];
            answer
                .example
                .step(heading)
                .append(derivation(&new, &tree.leftmost()));
        }
        Ok(answer)
    })
}

/// What the two checks showed, and no more.
fn assurance(same: &Verdict, after: &Ambiguity) -> String {
    let trees = match after {
        Ambiguity::Unknown(length) => {
            format!(
                "No word up to length {length} has two parse trees; longer ones were not tried."
            )
        }
        _ => "The new grammar is proved unambiguous.".to_owned(),
    };
    match same.bound() {
        Some(bound) => {
            format!("{trees} It has the same words as the old one, checked up to {bound}.")
        }
        None => format!("{trees} It has exactly the same words as the old one."),
    }
}

fn idea(roles: &[(String, Role)]) -> Text {
    let mut sentences: Vec<&str> = Vec::new();
    for (_, role) in roles {
        let sentence = match role {
            Role::Level(..) | Role::Operand => {
                "Each level of precedence gets a variable, the loosest first. A rule repeats its \
                 own variable on one side only, which fixes how operators of one level group."
            }
            Role::List => {
                "A sequence could be cut in two anywhere. Now its first item is always taken \
                 off first."
            }
            _ => {
                "A second part could belong to more than one opening. Now only a matched \
                 statement may stand before it, so it goes with the nearest opening that has none."
            }
        };
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    if sentences.is_empty() {
        sentences.push(
            "The language is regular. These rules follow its DFA, which has one run on each word.",
        );
    }
    sentences.join(" ").into()
}

fn role(role: &Role) -> Text {
    match role {
        Role::Level(level, fixity) => {
            let sign = |own: &String| {
                if own == JUXTAPOSITION {
                    Text::from(JUXTAPOSITION)
                } else {
                    symbols(own)
                }
            };
            let signs = listed(level.operators.iter().map(sign).collect(), "or");
            match (fixity, level.groups_right) {
                (Fixity::Infix, false) => text![
                    "one or more parts joined by ",
                    signs,
                    ", grouped from the left"
                ],
                (Fixity::Infix, true) => text![
                    "one or more parts joined by ",
                    signs,
                    ", grouped from the right"
                ],
                (Fixity::Prefix, _) => text!["a part with any number of ", signs, " before it"],
                (Fixity::Postfix, _) => text!["a part with any number of ", signs, " after it"],
            }
        }
        Role::Operand => "a single operand, which no operator splits".into(),
        Role::List => "any number of items, one after another".into(),
        Role::Statement => "any statement, matched or open".into(),
        Role::Matched(second) => text![
            "a matched statement: every opening has its ",
            symbols(second)
        ],
        Role::Open(second) => text!["an open statement: some opening has no ", symbols(second)],
    }
}
