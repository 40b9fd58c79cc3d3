//! The written answers for block languages, such as `{ a^i b^j | i < j }`.

use deltahat_core::grammar::{Letter, Parse, Rule, parse};
use deltahat_core::language::Description;
use deltahat_core::pushdown::{Acceptance, Pda, clashes, run};
use deltahat_core::{Budget, Result, StateId, Word};
use deltahat_design::blocks::{GrammarDesign, Mark, PdaDesign, Reading, Role, Stretch, Unit};
use deltahat_doc::{Text, math, name, plural, symbols, text};

use super::Answer;
use crate::grammar::view::derivation::derivation;
use crate::grammar::view::letter;
use crate::language::view::typeset;
use crate::machine::view::MOST_ROWS;
use crate::pushdown::view::runs::trace;

/// Longer lists of cases, pairs or sets are cut short.
const MOST_LISTED: usize = 5;

/// The answer that gives `design` for the language `called`, with a derivation of `example`.
pub fn grammar(
    called: Text,
    description: &Description,
    design: &GrammarDesign,
    example: Option<&Word>,
    budget: &Budget,
) -> Result<Answer> {
    let grammar = &design.grammar;
    let mut answer = Answer {
        title: text!["A grammar for ", called],
        idea: grammar_idea(design),
        ..Answer::default()
    };
    if !design.meanings.is_empty() {
        let variables: Vec<_> = description.number_variables().collect();
        let whole = typeset(&format!("{{ {} }}", description.line()), &variables);
        let meanings = [whole]
            .into_iter()
            .chain(design.meanings.iter().map(|sets| union(sets)));
        let names = grammar
            .variables()
            .map(|variable| letter(grammar, variable));
        answer.meanings(["Variable", "Derives"], names.zip(meanings).map(Into::into));
    }
    if let Some(word) = example
        && let Parse::Accepted(tree) = parse(grammar, word, budget)?
    {
        answer.example.step(text!["A derivation of ", word]);
        answer.example.append(derivation(grammar, &tree.leftmost()));
    }
    Ok(answer)
}

fn grammar_idea(design: &GrammarDesign) -> Text {
    let rules = design.grammar.rules();
    if rules.is_empty() {
        return "No word meets the condition, so the grammar has no rules.".into();
    }
    let mut sentences = Vec::new();
    if (2..=MOST_LISTED).contains(&design.cases.len()) {
        let case = |conditions: &Vec<String>| Text::join(conditions.iter().map(math), " and ");
        let cases = Text::join(design.cases.iter().map(case), ", or ");
        sentences.push(text!["The condition splits into cases: ", cases, "."]);
    }
    let is_one_sided = |rule: &Rule| {
        let head = rule.head().map(Letter::from);
        head == rule.right().first().copied() || head == rule.right().last().copied()
    };
    let has_one_sided = rules.iter().any(is_one_sided);
    if design.pairs.is_empty() {
        sentences.push(match has_one_sided {
            true => "No block has to grow with another, so each is built on its own.".into(),
            false => "There are only finitely many words, so no rule is recursive.".into(),
        });
        return Text::join(sentences, " ");
    }
    let pair = |[left, right]: &[Stretch; 2]| text![stretch(left), " with ", stretch(right)];
    let pairs = cut_short(design.pairs.iter().map(pair).collect());
    sentences.push(text![
        "Blocks that depend on each other are built together, from the outside in. A recursive \
         rule keeps them in step by adding to both at once: ",
        Text::join(pairs, ", or "),
        "."
    ]);
    if has_one_sided {
        sentences.push("Symbols that need no partner are added on one side only.".into());
    }
    Text::join(sentences, " ")
}

fn stretch(Stretch { count, unit }: &Stretch) -> Text {
    let count = *count as usize;
    match unit {
        Unit::Free(_) if count == 1 => text!["a symbol from ", math(unit.text())],
        Unit::Free(_) => text![plural(count, "symbol"), " from ", math(unit.text())],
        _ if count <= MOST_LISTED => symbols(unit.text().repeat(count)),
        _ => text![format!("{count} copies of "), symbols(unit.text())],
    }
}

fn cut_short(mut items: Vec<Text>) -> Vec<Text> {
    if items.len() > MOST_LISTED {
        items.splice(MOST_LISTED - 2..items.len() - 1, ["…".into()]);
    }
    items
}

fn union(sets: &[String]) -> Text {
    Text::join(
        cut_short(sets.iter().map(|set| typeset(set, &[])).collect()),
        math(" ∪ "),
    )
}

/// The answer that gives `design` for the language `called`, with a run on `example`.
pub fn pda(
    called: Text,
    design: &PdaDesign,
    example: Option<&Word>,
    budget: &Budget,
) -> Result<Answer> {
    let pda = &design.pda;
    let mut answer = Answer {
        title: text!["A PDA for ", called],
        idea: pda_idea(design),
        ..Answer::default()
    };
    let has_cases = design.branches.len() > 1;
    let in_case = |branch: Option<usize>, meaning: Text| match branch.filter(|_| has_cases) {
        Some(index) => text![format!("Case {}. ", index + 1), meaning],
        None => meaning,
    };
    let mut cases = Vec::new();
    let mut marks = Vec::new();
    for (index, branch) in design.branches.iter().enumerate() {
        cases.push([(index + 1).to_string().into(), union(&branch.language)]);
        for (symbol, mark) in &branch.marks {
            marks.push([
                name(symbol.as_str()),
                in_case(Some(index), mark_meaning(mark)),
            ]);
        }
    }
    if has_cases {
        answer.meanings(["Case", "Words"], cases);
    }
    if !marks.is_empty() {
        answer.meanings(["On the stack", "Meaning"], marks);
    }
    let states = pda
        .states()
        .ids()
        .zip(&design.states)
        .map(|(state, (branch, role))| {
            [
                name(pda.states().get(state)),
                in_case(*branch, state_meaning(pda, state, role)),
            ]
        });
    answer.meanings(["State", "Meaning"], states);
    if let Some(word) = example {
        answer.example.step(text!["A run on ", word]);
        answer
            .example
            .append(trace(pda, word, &run(pda, word, MOST_ROWS, budget)?));
    }
    Ok(answer)
}

fn pda_idea(design: &PdaDesign) -> Text {
    let opening = match &design.branches[..] {
        [] => return "No word meets the condition, so the machine has no moves.".into(),
        [only] => text!["Write the language as ", union(&only.language), "."],
        several => format!(
            "The language is a union of {}, and the machine begins by guessing one.",
            plural(several.len(), "case")
        )
        .into(),
    };
    let marks = || design.branches.iter().flat_map(|branch| &branch.marks);
    let counts = marks().any(|(_, mark)| matches!(mark, Mark::Surplus(..)));
    let owes = marks().any(|(_, mark)| matches!(mark, Mark::Owed(_)));
    let stack = match (counts, owes) {
        (true, false) => {
            "the stack holds the difference between the counts that are compared: one side pushes \
             and the other pops"
        }
        (false, true) => {
            "whatever a later block must supply is pushed as a mark, to be popped when it arrives"
        }
        (true, true) => "marks pushed in one block are popped in the block that it must match",
        (false, false) => "nothing has to be counted on the stack",
    };
    let guessing = match clashes(&design.pda).next() {
        None => "is deterministic",
        Some(_) => "is nondeterministic",
    };
    let ending = match design.pda.acceptance() {
        Acceptance::EmptyStack => "empty stack",
        Acceptance::FinalStates(_) => "final state",
    };
    text![
        opening,
        format!(" The states follow the order of the blocks, and {stack}."),
        format!(" The machine {guessing} and accepts by {ending}.")
    ]
}

fn mark_meaning(mark: &Mark) -> Text {
    match mark {
        Mark::Surplus(more, less) => {
            let less = if less.contains('+') {
                format!("({less})")
            } else {
                less.clone()
            };
            let difference = math(format!("{more} − {less}"));
            text![
                "There are ",
                difference,
                " of these so far, when that is positive."
            ]
        }
        Mark::Owed(block) => format!("One more of {block} is still to come.").into(),
    }
}

fn state_meaning(pda: &Pda, state: StateId, role: &Role) -> Text {
    match role {
        Role::Choose => "Guesses the case.".into(),
        Role::Accept => "The stack has shown that the word is in the language.".into(),
        Role::Drain => "The word is in the language; empties the stack.".into(),
        Role::Read(reading) if reading.accepts && pda.moves_from(state).next().is_none() => {
            "The word is in the language.".into()
        }
        Role::Read(reading) => {
            let is_entered = pda.moves().iter().any(|step| step.to == state);
            reading_meaning(reading, is_entered)
        }
    }
}

fn reading_meaning(reading: &Reading, is_entered: bool) -> Text {
    let mut clauses = vec![match (&reading.block, &reading.partway) {
        _ if !is_entered => "Nothing has been read".into(),
        (Some(block), Some(part)) => {
            text![
                format!("Reading {block}, partway: "),
                symbols(part),
                " has been read"
            ]
        }
        (Some(block), None) => format!("Reading {block}").into(),
        (None, _) => Text::from("Past the last block"),
    }];
    if is_entered && !reading.facts.is_empty() {
        clauses.push(text![
            "so far ",
            Text::join(reading.facts.iter().map(math), " and ")
        ]);
    }
    if reading.pending > 0 {
        clauses.push(format!("has still to push or pop {} more", reading.pending).into());
    }
    if reading.is_settled {
        clauses.push("the comparison can no longer fail, so counting has stopped".into());
    }
    if reading.accepts {
        clauses.push(match is_entered {
            true => "the word so far is in the language".into(),
            false => text![math("ε"), " is in the language"],
        });
    }
    text![Text::join(clauses, "; "), "."]
}
