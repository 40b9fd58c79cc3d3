//! CYK, FIRST and FOLLOW, the LL(1) table, and the moves of every parser.

use deltahat_core::grammar::{self, CykTable, Form, Grammar, Letter, Ll1Table, Lookaheads};
use deltahat_core::{Alphabet, Limit, Recorder, Result, Symbol, SymbolId, Verdict, Word};
use deltahat_doc::{Doc, Text, Tone, plural, text};
use deltahat_lang::types::{AName, ANumber, AWord};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Named, Outcome, Topic, Value, typed};

use super::AContextFreeGrammar;
use super::lr_tables::lr_table;
use super::membership::parse;
use super::view::lookahead::Wanted;
use super::view::parser_run::Parser;
use super::view::{self, end_mark, lookahead, lr, parser_run, rules};
use crate::parameters::AGrammar;

pub const TOPIC: Topic = Topic {
    title: "Parsing",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "cyk",
            summary: "The CYK triangle for a word. The grammar is first put in Chomsky normal \
                      form if it is not.",
            example: "grammar G { S -> AB | SS; A -> a; B -> b }\ncyk(G, \"abab\")",
            run: &typed(["G", "w"], cyk),
        },
        Builtin {
            name: "first",
            summary: "The FIRST set of every variable.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfirst(G)",
            run: &typed(["G"], first_sets),
        },
        Builtin {
            name: "first",
            summary: "The FIRST set of a variable, or of a sentential form in quotes.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfirst(G, A)\nfirst(G, \"AAB\")",
            run: &typed(["G", "form"], first),
        },
        Builtin {
            name: "follow",
            summary: "The FOLLOW set of every variable, beside its FIRST set. `$` is the end of \
                      the input.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfollow(G)",
            run: &typed(["G"], follow_sets),
        },
        Builtin {
            name: "follow",
            summary: "The FOLLOW set of one variable.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfollow(G, A)",
            run: &typed(["G", "A"], follow),
        },
        Builtin {
            name: "ll1_table",
            summary: "The LL(1) table, with its conflicts marked. `trace(G, w, method=ll1)` \
                      parses by it.",
            example: "grammar G { S -> (S)S | ε }\nll1_table(G)",
            run: &typed(["G"], show_ll1_table),
        },
        Builtin {
            name: "is_ll1",
            summary: "Whether the LL(1) table has no conflict.",
            example: "grammar G { S -> ab | ac }\nis_ll1(G)",
            run: &typed(["G"], is_ll1),
        },
    ],
};

fn cyk(call: &Call, given: Arg<AContextFreeGrammar>, word: Arg<AWord>) -> Result<Value> {
    let mut grammar = given.content;
    let word = word.over(grammar.alphabet(), call)?;
    let converted = grammar.violation(Form::Chomsky).is_some();
    if converted {
        let in_cnf = call.delegate("cnf", &[&given.argument])?;
        grammar = in_cnf.get().unwrap_or(grammar);
    }
    let mut steps = Recorder::new(call.explaining());
    let table = CykTable::new(&grammar, &word, call.budget(), &mut steps)?;
    call.explain(|| Ok(view::cyk::working(&grammar, &word, &table, &steps)))?;
    let cells = word.len() * (word.len() + 1) / 2;
    let mut outcome = Outcome::new(
        Verdict::exact(table.accepts()),
        cells,
        view::cyk::reason(&grammar, &word, &table),
    );
    outcome.trace = view::cyk::triangle(&grammar, &word, &table);
    if converted && !call.explaining() {
        outcome
            .trace
            .paragraph("The table is for the grammar in Chomsky normal form:")
            .append(rules(&grammar));
    }
    Ok(outcome.into())
}

pub(super) fn lookaheads(
    call: &Call,
    grammar: &Grammar,
    label: Text,
    wanted: Wanted,
) -> Result<Lookaheads> {
    let mut steps = Recorder::new(call.explaining());
    let sets = Lookaheads::new(grammar, call.budget(), &mut steps)?;
    call.explain(|| Ok(lookahead::sets_working(label, grammar, &steps, wanted)))?;
    Ok(sets)
}

fn first_sets(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    let sets = lookaheads(call, &grammar, grammar.label(), Wanted::First)?;
    Ok(lookahead::sets(&grammar, &sets, Wanted::First).into())
}

fn follow_sets(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    let sets = lookaheads(call, &grammar, grammar.label(), Wanted::FirstAndFollow)?;
    Ok(lookahead::sets(&grammar, &sets, Wanted::FirstAndFollow).into())
}

/// `mark` is what `None` stands for.
fn set_value(grammar: &Grammar, members: Vec<Option<SymbolId>>, mark: &Word) -> Value {
    let word = |member: Option<SymbolId>| {
        member.map_or_else(|| mark.clone(), |id| grammar.alphabet().decode(&[id]))
    };
    Value::Set(
        members
            .into_iter()
            .map(|member| word(member).into())
            .collect(),
    )
}

fn first(call: &Call, grammar: Arg<AContextFreeGrammar>, written: Arg<AName>) -> Result<Value> {
    let form = sentential_form(&grammar, &written)?;
    let sets = lookaheads(call, &grammar, grammar.label(), Wanted::First)?;
    Ok(set_value(&grammar, sets.first(&form), &Word::empty()))
}

/// One variable or terminal, or else several side by side.
fn sentential_form(grammar: &Grammar, written: &Arg<AName>) -> Result<Vec<Letter>> {
    let letter = |name: &str| {
        let variable = grammar.find(name).map(Letter::from);
        let terminal = grammar.alphabet().find(name).map(Letter::from);
        variable
            .or(terminal)
            .ok_or_else(|| written.error(format!("the grammar has no symbol {name}")))
    };
    if let Ok(one) = letter(written) {
        return Ok(vec![one]);
    }
    let variables: Alphabet = grammar
        .variables()
        .map(|variable| grammar.name(variable))
        .collect();
    let symbols = variables.union(grammar.alphabet()).split(written)?;
    symbols
        .iter()
        .map(|symbol| letter(symbol.as_str()))
        .collect()
}

fn follow(call: &Call, grammar: Arg<AContextFreeGrammar>, name: Arg<AName>) -> Result<Value> {
    let Some(variable) = grammar.find(&name) else {
        return Err(name.error(format!("the grammar has no variable {}", *name)));
    };
    let end = Word::from(vec![Symbol::new(end_mark(&grammar))]);
    let sets = lookaheads(call, &grammar, grammar.label(), Wanted::FirstAndFollow)?;
    Ok(set_value(&grammar, sets.follow(variable), &end))
}

/// A parsing table as it is shown, and what is wrong with it.
pub(super) struct Shown {
    pub table: Doc,
    pub conflicts: usize,
    pub first_conflicts: Vec<Text>,
}

impl Shown {
    pub fn table(mut self, class: &str) -> Value {
        match self.conflicts {
            0 => self.table.callout(
                Tone::Good,
                format!("No cell has a conflict, so the grammar is {class}."),
            ),
            count => self
                .table
                .callout(
                    Tone::Bad,
                    format!(
                        "The table has {}, so the grammar is not {class}.",
                        plural(count, "conflict")
                    ),
                )
                .bullets(self.first_conflicts),
        };
        self.table.into()
    }

    pub fn verdict(self, call: &Call, class: &str) -> Result<Value> {
        call.explain(|| Ok(self.table))?;
        let reason = match self.first_conflicts.first() {
            None => text!["The ", class, " table has no conflict."],
            Some(first) => text![
                "The ",
                class,
                " table has ",
                plural(self.conflicts, "conflict"),
                ". ",
                first
            ],
        };
        Ok(Judgement::new(Verdict::exact(self.conflicts == 0), reason).into())
    }
}

fn ll1_table<'g>(call: &Call, grammar: &'g Grammar, label: &Text) -> Result<Ll1Table<'g>> {
    let sets = lookaheads(call, grammar, label.clone(), Wanted::FirstAndFollow)?;
    call.explain(|| Ok(lookahead::ll1_working(label.clone(), grammar, &sets)))?;
    Ll1Table::new(grammar, &sets, call.budget())
}

fn show_ll1_table(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    Ok(ll1(call, grammar)?.table("LL(1)"))
}

fn is_ll1(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    ll1(call, grammar)?.verdict(call, "LL(1)")
}

fn ll1(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Shown> {
    let table = ll1_table(call, &grammar, &grammar.label())?;
    let conflicts = table.conflicts().count();
    let first_conflicts = lookahead::ll1_conflicts(&grammar, &table);
    Ok(Shown {
        table: lookahead::ll1_table(&grammar, &table),
        conflicts,
        first_conflicts,
    })
}

/// `trace` with a `method` that names a parser.
pub(super) fn trace(
    call: &Call,
    grammar: &Arg<AGrammar>,
    word: &Word,
    parser: Parser,
    most_moves: &Named<ANumber>,
) -> Result<Value> {
    let budget = call.budget();
    let mut steps = Recorder::on();
    let mut state_names = Vec::new();
    let run = match parser {
        Parser::Ll1 => {
            let table = ll1_table(call, grammar, &grammar.label())?;
            call.explain(|| Ok(lookahead::ll1_table(grammar, &table)))?;
            table.run(word, budget, &mut steps)?
        }
        Parser::Lr(method) => {
            let table = lr_table(call, grammar, &grammar.label(), method)?;
            call.explain(|| Ok(lr::action_table(grammar, &table)))?;
            state_names = lr::state_names(&table);
            table.run(word, budget, &mut steps)?
        }
        Parser::Descent => {
            let most = match most_moves.given() {
                Some(most) => most.argument.count()?,
                None => budget.limit(Limit::Search),
            };
            grammar::recursive_descent(grammar, word, most, budget, &mut steps)?
        }
        Parser::ShiftReduce => match parse(call, grammar, word)? {
            Ok(tree) => grammar::shift_reduce(&tree, budget, &mut steps)?,
            Err(outcome) => return Ok(outcome.into()),
        },
    };
    call.explain(|| Ok(parser_run::working(parser, word)))?;
    let moves = plural(run.steps, "move");
    let reason = match (&run.rejection, run.verdict.proved()) {
        (Some(rejection), _) => parser_run::rejection(grammar, word, rejection),
        (None, Some(_)) => text!["The parser reads ", word, " in ", moves, "."],
        (None, None) => text![
            "The parser is still trying after ",
            moves,
            "; run(G, w) decides without backtracking."
        ],
    };
    let mut outcome = Outcome::new(run.verdict, run.steps, reason);
    outcome.trace = parser_run::moves(grammar, word, &steps, parser, &state_names);
    Ok(outcome.into())
}
