//! The `pda` block, runs, and the questions about one machine.

use std::sync::Arc;

use deltahat_core::pushdown::{self, Pda, clashes};
use deltahat_core::{Bound, Budget, Language, Result, Verdict};
use deltahat_doc::{Diagram, Doc, plural, text};
use deltahat_lang::types::{ACount, AFlag, AWord};
use deltahat_lang::{
    Arg, Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, TypedWord, Value,
    block_source, options, typed,
};

use super::{APda, kinds};
use crate::Core;
use crate::machine::view::MOST_ROWS;
use crate::pushdown::view::{clash_table, definition, diagram, runs};

pub const TOPIC: Topic = Topic {
    title: "Pushdown automata",
    blocks: &[&kinds::PDA],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Whether a PDA accepts a word. It is exact and always ends, whatever the \
                      ε-moves do.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n\
                      run(P, \"aabb\")",
            run: &typed(["P", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "The shortest accepting run of a PDA, move by move; for a rejected word, a \
                      run that gets furthest.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n\
                      trace(P, \"abab\", tree=true)",
            run: &typed(["P", "w"], trace),
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a PDA never has a choice of moves; if it has, the moves that clash.",
            example: "pda P { start q; stack Z; accept q; q -> q : a, Z / Z | ε, Z / ε }\n\
                      is_deterministic(P)",
            run: &typed(["P"], is_deterministic),
        },
        Builtin {
            name: "size",
            summary: "The number of states of a PDA.",
            example: "size(to_pda(/ab*/))",
            run: &typed(["P"], size),
        },
    ],
};

pub(super) fn read_pda(block: &Definition) -> Result<Value> {
    let parsed = Pda::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

impl Object<Core> for Pda {
    fn kind(&self) -> &'static Kind {
        &kinds::PDA
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(definition(self, name))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(&kinds::PDA, name, self, budget).map(Some)
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }

    fn diagram(&self) -> Option<Diagram> {
        diagram(self)
    }
}

options! {
    struct MostMoves {
        /// the most moves that an accepting run may have; no bound by default
        steps: ACount,
    }
}

options! {
    struct Tracing {
        /// whether to draw the tree of choices too; false by default
        tree: AFlag,
    }
}

fn run(call: &Call, pda: Arg<APda>, word: Arg<AWord>, options: MostMoves) -> Result<Value> {
    outcome(call, &pda, &word, &options, None)
}

fn trace(
    call: &Call,
    pda: Arg<APda>,
    word: Arg<AWord>,
    options: MostMoves,
    tracing: Tracing,
) -> Result<Value> {
    outcome(call, &pda, &word, &options, Some(tracing))
}

fn outcome(
    call: &Call,
    pda: &Arg<APda>,
    word: &TypedWord,
    options: &MostMoves,
    tracing: Option<Tracing>,
) -> Result<Value> {
    /// A run is replayed to say where it ends only if it is this short.
    const MOST_REPLAYED: usize = 10_000;
    let budget = call.budget();
    let bound = options.steps.get();
    let word = word.over(pda.alphabet(), call)?;
    let mut run = pushdown::run(pda, &word, MOST_REPLAYED, budget)?;
    runs::continue_until_stuck(pda, &word, &mut run, budget)?;
    let mut outcome = match bound.filter(|&bound| run.accepted && run.steps > bound) {
        Some(bound) => {
            let reason = text![
                "No run accepts ",
                &word,
                " within ",
                plural(bound, "move"),
                ". Leave out steps= for the exact answer."
            ];
            Outcome::new(Verdict::unknown(Bound::Steps(bound)), bound, reason)
        }
        None => Outcome::new(
            Verdict::exact(run.accepted),
            run.steps,
            runs::reason(pda, &word, &run),
        ),
    };
    run.moves
        .truncate(bound.map_or(MOST_ROWS, |bound| bound.min(MOST_ROWS)));
    if let Some(tracing) = tracing
        && call.wants_documents()
    {
        outcome.trace = runs::trace(pda, &word, &run);
        if tracing.tree.or(false) {
            outcome.trace.append(runs::tree(pda, &word, &run, budget)?);
        }
    } else {
        call.explain(|| {
            let mut doc = Doc::new();
            doc.title(text!["Running ", pda.label(), " on ", &word])
                .append(runs::trace(pda, &word, &run));
            Ok(doc)
        })?;
    }
    Ok(outcome.into())
}

fn is_deterministic(call: &Call, pda: Arg<APda>) -> Result<Value> {
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["Is ", pda.label(), " deterministic?"]);
        doc.paragraph(
            "Compare each two moves from the same state. They clash if both of these hold:",
        )
        .bullets([
            "They read the same symbol, or one of them reads ε.".into(),
            "They pop the same symbol, or more generally what one pops begins what the other pops."
                .into(),
        ]);
        doc.paragraph("The machine is deterministic if no two moves clash.");
        Ok(doc)
    })?;
    Ok(match clashes(&pda).next() {
        None => Judgement::new(
            Verdict::exact(true),
            text!["No configuration of ", pda.label(), " allows two moves."],
        ),
        Some((first, second)) => {
            let reason = text![
                "Moves ",
                first + 1,
                " and ",
                second + 1,
                " of ",
                pda.label(),
                " can apply at once."
            ];
            Judgement::new(Verdict::exact(false), reason)
                .with_evidence(clash_table(&pda, clashes(&pda)))
        }
    }
    .into())
}

fn size(_: &Call, pda: Arg<APda>) -> Result<Value> {
    Ok(pda.states().len().into())
}
