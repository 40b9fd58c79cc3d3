//! Sets of items, and the SLR(1), canonical LR(1) and LALR(1) tables made from them.

use deltahat_core::grammar::{self, Grammar, Lookaheads, LrMethod, LrTable};
use deltahat_core::{Recorder, Result};
use deltahat_doc::Text;
use deltahat_lang::{Arg, Builtin, Call, Topic, Value, typed};

use super::AContextFreeGrammar;
use super::parsers::{Shown, lookaheads};
use super::view::lookahead::{self, Wanted};
use super::view::{items, lr};

pub const TOPIC: Topic = Topic {
    title: "LR parsing",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "lr0_items",
            summary: "The sets of LR(0) items, and the automaton that they make.",
            example: "grammar G { S -> (S) | a }\nlr0_items(G)",
            run: &typed(["G"], lr0_items),
        },
        Builtin {
            name: "slr_table",
            summary: "The SLR(1) table, with its conflicts marked. `trace(G, w, method=slr)` \
                      parses by it.",
            example: "grammar G { E -> E+a | a }\nslr_table(G)",
            run: &typed(["G"], show_slr_table),
        },
        Builtin {
            name: "is_slr",
            summary: "Whether the SLR(1) table has no conflict.",
            example: "grammar G { E -> E+E | a }\nis_slr(G)",
            run: &typed(["G"], is_slr),
        },
        Builtin {
            name: "lr1_items",
            summary: "The sets of LR(1) items with their lookaheads, and the automaton that they \
                      make.",
            example: "grammar G { S -> CC; C -> cC | d }\nlr1_items(G)",
            run: &typed(["G"], lr1_items),
        },
        Builtin {
            name: "lr1_table",
            summary: "The canonical LR(1) table, with its conflicts marked. \
                      `trace(G, w, method=lr1)` parses by it.",
            example: "grammar G { S -> CC; C -> cC | d }\nlr1_table(G)",
            run: &typed(["G"], show_lr1_table),
        },
        Builtin {
            name: "is_lr1",
            summary: "Whether the canonical LR(1) table has no conflict.",
            example: "grammar G { S -> aAd | bBd | aBe | bAe; A -> c; B -> c }\nis_lr1(G)",
            run: &typed(["G"], is_lr1),
        },
        Builtin {
            name: "lalr_items",
            summary: "The sets of LR(1) items, merged where only their lookaheads differ.",
            example: "grammar G { S -> CC; C -> cC | d }\nlalr_items(G)",
            run: &typed(["G"], lalr_items),
        },
        Builtin {
            name: "lalr_table",
            summary: "The LALR(1) table, with its conflicts marked. `trace(G, w, method=lalr)` \
                      parses by it.",
            example: "grammar G { S -> CC; C -> cC | d }\nlalr_table(G)",
            run: &typed(["G"], show_lalr_table),
        },
        Builtin {
            name: "is_lalr",
            summary: "Whether the LALR(1) table has no conflict.",
            example: "grammar G { S -> L=R | R; L -> *R | i; R -> L }\nis_lalr(G)",
            run: &typed(["G"], is_lalr),
        },
    ],
};

fn lr0_items(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    call.explain(|| Ok(items::lr0_working(grammar.label(), &grammar)))?;
    let states = grammar::lr0_states(&grammar, call.budget())?;
    Ok(items::lr0_sets(&grammar, &states).into())
}

fn lr1_items(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    let table = with_items_explained(call, &grammar, &grammar.label(), LrMethod::Lr1)?;
    Ok(items::sets(&grammar, &table).into())
}

fn lalr_items(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    let table = with_items_explained(call, &grammar, &grammar.label(), LrMethod::Lalr)?;
    Ok(items::sets(&grammar, &table).into())
}

fn show_slr_table(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    show_table(call, &grammar, LrMethod::Slr)
}

fn is_slr(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    is_in_class(call, &grammar, LrMethod::Slr)
}

fn show_lr1_table(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    show_table(call, &grammar, LrMethod::Lr1)
}

fn is_lr1(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    is_in_class(call, &grammar, LrMethod::Lr1)
}

fn show_lalr_table(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    show_table(call, &grammar, LrMethod::Lalr)
}

fn is_lalr(call: &Call, grammar: Arg<AContextFreeGrammar>) -> Result<Value> {
    is_in_class(call, &grammar, LrMethod::Lalr)
}

fn show_table(call: &Call, grammar: &Arg<AContextFreeGrammar>, method: LrMethod) -> Result<Value> {
    Ok(shown(call, grammar, method)?.table(&method.to_string()))
}

fn is_in_class(call: &Call, grammar: &Arg<AContextFreeGrammar>, method: LrMethod) -> Result<Value> {
    shown(call, grammar, method)?.verdict(call, &method.to_string())
}

fn shown(call: &Call, grammar: &Arg<AContextFreeGrammar>, method: LrMethod) -> Result<Shown> {
    let table = lr_table(call, grammar, &grammar.label(), method)?;
    let conflicts = table.conflicts().count();
    let mut unmerged = None;
    if method == LrMethod::Lalr && conflicts > 0 {
        let sets = Lookaheads::new(grammar, call.budget(), &mut Recorder::off())?;
        unmerged = Some(LrTable::new(grammar, LrMethod::Lr1, &sets, call.budget())?);
    }
    Ok(Shown {
        table: lr::action_table(grammar, &table),
        conflicts,
        first_conflicts: lr::conflicts(grammar, &table, unmerged.as_ref()),
    })
}

/// The table, with all the working that leads up to it.
pub(super) fn lr_table<'g>(
    call: &Call,
    grammar: &'g Grammar,
    label: &Text,
    method: LrMethod,
) -> Result<LrTable<'g>> {
    let table = with_items_explained(call, grammar, label, method)?;
    call.explain(|| {
        let mut doc = items::sets(grammar, &table);
        doc.append(lr::table_working(label.clone(), method));
        Ok(doc)
    })?;
    Ok(table)
}

/// The table, with the working that leads up to its sets of items.
fn with_items_explained<'g>(
    call: &Call,
    grammar: &'g Grammar,
    label: &Text,
    method: LrMethod,
) -> Result<LrTable<'g>> {
    let wanted = match method {
        LrMethod::Slr => Wanted::FirstAndFollow,
        _ => Wanted::First,
    };
    let sets = lookaheads(call, grammar, label.clone(), wanted)?;
    let table = LrTable::new(grammar, method, &sets, call.budget())?;
    call.explain(|| {
        let mut doc = lookahead::sets(grammar, &sets, wanted);
        doc.append(match method {
            LrMethod::Slr => items::lr0_working(label.clone(), grammar),
            _ => items::lr1_working(label.clone(), grammar),
        });
        if method == LrMethod::Lalr {
            let unmerged = LrTable::new(grammar, LrMethod::Lr1, &sets, call.budget())?;
            doc.append(items::sets(grammar, &unmerged));
            doc.append(items::merging_working(label.clone()));
        }
        Ok(doc)
    })?;
    Ok(table)
}
