//! The parsers of a compilers course: CYK, LL(1), recursive descent, shift-reduce and SLR(1).

use deltahat_core::grammar::{
    self, CykTable, Form, Grammar, Letter, Ll1Table, Lookaheads, SlrTable,
};
use deltahat_core::{Alphabet, Limit, Recorder, Result, Symbol, SymbolId, Verdict, Word};
use deltahat_doc::{Doc, Text, Tone, plural, text};
use deltahat_lang::{Builtin, Call, Judgement, Outcome, Topic, Value};

use super::CFG;
use super::derivations::{arguments, parse};
use crate::grammar::view::parser_run::Direction;
use crate::grammar::view::{cyk as show_cyk, end_mark, lookahead, lr, parser_run, rules};
use crate::legacy::{NAME, Positional, Untyped, WORD};

pub const TOPIC: Topic = Topic {
    title: "Parsing",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "cyk",
            summary: "The CYK triangle for a word. The grammar is first put in Chomsky normal \
                      form if it is not.",
            example: "grammar G { S -> AB | SS; A -> a; B -> b }\ncyk(G, \"abab\")",
            run: &Untyped {
                params: &[("G", CFG), ("w", WORD)],
                options: &[],
                run: cyk,
            },
        },
        Builtin {
            name: "first",
            summary: "The FIRST set of every variable.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfirst(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| all_sets(call, false),
            },
        },
        Builtin {
            name: "first",
            summary: "The FIRST set of a variable, or of a sentential form in quotes.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfirst(G, A)\nfirst(G, \"AAB\")",
            run: &Untyped {
                params: &[("G", CFG), ("form", NAME)],
                options: &[],
                run: first,
            },
        },
        Builtin {
            name: "follow",
            summary: "The FOLLOW set of every variable, beside its FIRST set. `$` is the end of \
                      the input.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfollow(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| all_sets(call, true),
            },
        },
        Builtin {
            name: "follow",
            summary: "The FOLLOW set of one variable.",
            example: "grammar G { S -> AB; A -> aA | ε; B -> b }\nfollow(G, A)",
            run: &Untyped {
                params: &[("G", CFG), ("A", NAME)],
                options: &[],
                run: follow,
            },
        },
        Builtin {
            name: "ll1_table",
            summary: "The LL(1) table, with its conflicts marked. `trace(G, w, method=ll1)` \
                      parses by it.",
            example: "grammar G { S -> (S)S | ε }\nll1_table(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| Ok(ll1(call)?.table("LL(1)")),
            },
        },
        Builtin {
            name: "is_ll1",
            summary: "Whether the LL(1) table has no conflict.",
            example: "grammar G { S -> ab | ac }\nis_ll1(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| ll1(call)?.verdict(call, "LL(1)"),
            },
        },
        Builtin {
            name: "lr0_items",
            summary: "The sets of LR(0) items, and the automaton that they make.",
            example: "grammar G { S -> (S) | a }\nlr0_items(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: lr0_items,
            },
        },
        Builtin {
            name: "slr_table",
            summary: "The SLR(1) table, with its conflicts marked. `trace(G, w, method=slr)` \
                      parses by it.",
            example: "grammar G { E -> E+a | a }\nslr_table(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| Ok(slr(call)?.table("SLR(1)")),
            },
        },
        Builtin {
            name: "is_slr",
            summary: "Whether the SLR(1) table has no conflict.",
            example: "grammar G { E -> E+E | a }\nis_slr(G)",
            run: &Untyped {
                params: &[("G", CFG)],
                options: &[],
                run: |call| slr(call)?.verdict(call, "SLR(1)"),
            },
        },
    ],
};

fn cyk(call: &Call) -> Result<Value> {
    let (mut grammar, word) = arguments(call)?;
    let converted = grammar.violation(Form::Chomsky).is_some();
    if converted {
        grammar = call.old_delegate("cnf", &[0])?.get().unwrap_or(grammar);
    }
    let mut steps = Recorder::new(call.explaining());
    let table = CykTable::new(&grammar, &word, call.budget(), &mut steps)?;
    call.explain(|| Ok(show_cyk::working(&grammar, &word, &table, &steps)))?;
    let cells = word.len() * (word.len() + 1) / 2;
    let mut outcome = Outcome::new(
        Verdict::exact(table.accepts()),
        cells,
        show_cyk::reason(&grammar, &word, &table),
    );
    outcome.trace = show_cyk::triangle(&grammar, &word, &table);
    if converted && !call.explaining() {
        outcome
            .trace
            .paragraph("The table is for the grammar in Chomsky normal form:")
            .append(rules(&grammar));
    }
    Ok(outcome.into())
}

fn lookaheads(call: &Call, grammar: &Grammar, with_follow: bool) -> Result<Lookaheads> {
    let mut steps = Recorder::new(call.explaining());
    let sets = Lookaheads::new(grammar, call.budget(), &mut steps)?;
    call.explain(|| {
        Ok(lookahead::sets_working(
            call.label(0),
            grammar,
            &steps,
            with_follow,
        ))
    })?;
    Ok(sets)
}

fn all_sets(call: &Call, with_follow: bool) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    Ok(lookahead::sets(
        &grammar,
        &lookaheads(call, &grammar, with_follow)?,
        with_follow,
    )
    .into())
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

fn first(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let written = call.name(1);
    let letter = |name: &str| {
        let known = grammar
            .find(name)
            .map(Letter::from)
            .or_else(|| grammar.alphabet().find(name).map(Letter::from));
        known.ok_or_else(|| {
            call.argument(1)
                .error(format!("the grammar has no symbol {name}"))
        })
    };
    let form = letter(&written).map(|one| vec![one]).or_else(|_| {
        let names: Alphabet = grammar
            .variables()
            .map(|variable| grammar.name(variable))
            .collect();
        let symbols = names.union(grammar.alphabet()).split(&written)?;
        symbols
            .iter()
            .map(|symbol| letter(symbol.as_str()))
            .collect()
    })?;
    Ok(set_value(
        &grammar,
        lookaheads(call, &grammar, false)?.first(&form),
        &Word::empty(),
    ))
}

fn follow(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let name = call.name(1);
    let variable = grammar.find(&name).ok_or_else(|| {
        call.argument(1)
            .error(format!("the grammar has no variable {name}"))
    })?;
    let end = Word::from(vec![Symbol::new(end_mark(&grammar))]);
    Ok(set_value(
        &grammar,
        lookaheads(call, &grammar, true)?.follow(variable),
        &end,
    ))
}

/// A parsing table as it is shown, and what is wrong with it.
struct Shown {
    table: Doc,
    conflicts: usize,
    first_conflicts: Vec<Text>,
}

impl Shown {
    fn table(mut self, class: &str) -> Value {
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

    fn verdict(self, call: &Call, class: &str) -> Result<Value> {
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

fn ll1_table<'g>(call: &Call, grammar: &'g Grammar) -> Result<Ll1Table<'g>> {
    let sets = lookaheads(call, grammar, true)?;
    call.explain(|| Ok(lookahead::ll1_working(call.label(0), grammar, &sets)))?;
    Ll1Table::new(grammar, &sets, call.budget())
}

fn ll1(call: &Call) -> Result<Shown> {
    let grammar = call.get::<Grammar>(0)?;
    let table = ll1_table(call, &grammar)?;
    let conflicts = table.conflicts().count();
    let first_conflicts = lookahead::ll1_conflicts(&grammar, &table);
    Ok(Shown {
        table: lookahead::ll1_table(&grammar, &table),
        conflicts,
        first_conflicts,
    })
}

fn lr0_items(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    call.explain(|| Ok(lr::items_working(call.label(0), &grammar)))?;
    Ok(lr::item_sets(&grammar, &grammar::lr0_states(&grammar, call.budget())?).into())
}

fn slr_table<'g>(call: &Call, grammar: &'g Grammar) -> Result<SlrTable<'g>> {
    let sets = lookaheads(call, grammar, true)?;
    let table = SlrTable::new(grammar, &sets, call.budget())?;
    call.explain(|| {
        let mut doc = lookahead::sets(grammar, &sets, true);
        doc.append(lr::items_working(call.label(0), grammar))
            .append(lr::item_sets(grammar, table.states()));
        doc.append(lr::slr_working(call.label(0)));
        Ok(doc)
    })?;
    Ok(table)
}

fn slr(call: &Call) -> Result<Shown> {
    let grammar = call.get::<Grammar>(0)?;
    let table = slr_table(call, &grammar)?;
    let conflicts = table.conflicts().count();
    let first_conflicts = lr::slr_conflicts(&grammar, &table);
    Ok(Shown {
        table: lr::slr_table(&grammar, &table),
        conflicts,
        first_conflicts,
    })
}

/// `trace` with a `method` that names a parser.
pub(super) fn trace(call: &Call, method: &str) -> Result<Value> {
    let (grammar, word) = arguments(call)?;
    let budget = call.budget();
    let mut steps = Recorder::on();
    let (run, direction) = match method {
        "ll1" => {
            let table = ll1_table(call, &grammar)?;
            call.explain(|| Ok(lookahead::ll1_table(&grammar, &table)))?;
            (table.run(&word, budget, &mut steps)?, Direction::TopDown)
        }
        "slr" => {
            let table = slr_table(call, &grammar)?;
            call.explain(|| Ok(lr::slr_table(&grammar, &table)))?;
            (table.run(&word, budget, &mut steps)?, Direction::BottomUp)
        }
        "descent" => {
            let most = call
                .count_option("steps")?
                .unwrap_or(budget.limit(Limit::Search));
            (
                grammar::recursive_descent(&grammar, &word, most, budget, &mut steps)?,
                Direction::TopDown,
            )
        }
        _ => match parse(call, &grammar, &word)? {
            Ok(tree) => (
                grammar::shift_reduce(&tree, budget, &mut steps)?,
                Direction::BottomUp,
            ),
            Err(outcome) => return Ok(outcome.into()),
        },
    };
    call.explain(|| Ok(parser_run::working(method, &word)))?;
    let moves = plural(run.steps, "move");
    let reason = match (&run.rejection, run.verdict.proved()) {
        (Some(rejection), _) => parser_run::rejection(&grammar, &word, rejection),
        (None, Some(_)) => text!["The parser reads ", &word, " in ", moves, "."],
        (None, None) => text![
            "The parser is still trying after ",
            moves,
            "; run(G, w) decides without backtracking."
        ],
    };
    let trace = parser_run::moves(&grammar, &word, &steps, direction);
    Ok(Outcome {
        trace,
        ..Outcome::new(run.verdict, run.steps, reason)
    }
    .into())
}
