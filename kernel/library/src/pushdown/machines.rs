//! The `pda` block, runs, and the questions about one machine.

use std::sync::Arc;

use deltahat_core::pushdown::{self, Pda, clashes};
use deltahat_core::{Bound, Budget, Language, Result, Verdict};
use deltahat_doc::{Diagram, Doc, plural, text};
use deltahat_lang::{
    Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, Value, block_source,
};

use super::{PDA, kinds};
use crate::Core;
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};
use crate::machine::view::MOST_ROWS;
use crate::pushdown::view::{clash_table, definition, diagram, runs};

const STEPS: Opt = Opt::of(
    "steps",
    NUMBER,
    "the most moves that an accepting run may have; no bound by default",
);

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
            run: &Untyped {
                params: &[("P", PDA), ("w", WORD)],
                options: &[STEPS],
                run: |call| outcome(call, false),
            },
        },
        Builtin {
            name: "trace",
            summary: "The shortest accepting run of a PDA, move by move; for a rejected word, a \
                      run that gets furthest.",
            example: "pda P { start q; accept by empty stack; q -> q : a, ε / A | b, A / ε }\n\
                      trace(P, \"abab\", tree=true)",
            run: &Untyped {
                params: &[("P", PDA), ("w", WORD)],
                options: &[
                    STEPS,
                    Opt::flag(
                        "tree",
                        "whether to draw the tree of choices too; false by default",
                    ),
                ],
                run: |call| outcome(call, true),
            },
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a PDA never has a choice of moves; if it has, the moves that clash.",
            example: "pda P { start q; stack Z; accept q; q -> q : a, Z / Z | ε, Z / ε }\n\
                      is_deterministic(P)",
            run: &Untyped {
                params: &[("P", PDA)],
                options: &[],
                run: is_deterministic,
            },
        },
        Builtin {
            name: "size",
            summary: "The number of states of a PDA.",
            example: "size(to_pda(/ab*/))",
            run: &Untyped {
                params: &[("P", PDA)],
                options: &[],
                run: |call| Ok(call.get::<Pda>(0)?.states().len().into()),
            },
        },
    ],
};

pub(super) fn read_pda(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Pda::parse(block.body, block.budget())?),
    ))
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

fn outcome(call: &Call, traced: bool) -> Result<Value> {
    /// A run is replayed to say where it ends only if it is this short.
    const MOST_REPLAYED: usize = 10_000;
    let pda = call.get::<Pda>(0)?;
    let budget = call.budget();
    let bound = call.count_option("steps")?;
    let word = call.word(1, pda.alphabet())?;
    let mut run = pushdown::run(&pda, &word, MOST_REPLAYED, budget)?;
    runs::continue_until_stuck(&pda, &word, &mut run, budget)?;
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
            runs::reason(&pda, &word, &run),
        ),
    };
    run.moves
        .truncate(bound.map_or(MOST_ROWS, |bound| bound.min(MOST_ROWS)));
    if traced && call.wants_documents() {
        outcome.trace = runs::trace(&pda, &word, &run);
        if call.flag("tree", false) {
            outcome.trace.append(runs::tree(&pda, &word, &run, budget)?);
        }
    } else {
        call.explain(|| {
            let mut doc = Doc::new();
            doc.title(text!["Running ", call.label(0), " on ", &word])
                .append(runs::trace(&pda, &word, &run));
            Ok(doc)
        })?;
    }
    Ok(outcome.into())
}

fn is_deterministic(call: &Call) -> Result<Value> {
    let pda = call.get::<Pda>(0)?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["Is ", call.label(0), " deterministic?"]);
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
            text!["No configuration of ", call.label(0), " allows two moves."],
        ),
        Some((first, second)) => {
            let reason = text![
                "Moves ",
                first + 1,
                " and ",
                second + 1,
                " of ",
                call.label(0),
                " can apply at once."
            ];
            Judgement::new(Verdict::exact(false), reason)
                .with_evidence(clash_table(&pda, clashes(&pda)))
        }
    }
    .into())
}
