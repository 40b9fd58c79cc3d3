//! Sets of LR(0) and LR(1) items.

use std::collections::HashMap;

use deltahat_core::SymbolId;
use deltahat_core::grammar::{Grammar, Letter, LrItem, LrMethod, LrState, LrTable};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, NodeShape, Text, Tone, math, name, strong, sub, text,
};

use super::notation::{listed, next_symbol};
use super::stages::prose;
use super::{form, letter};

const MOST_STATES_SHOWN: usize = 60;
/// With more sets, or more items in one, the automaton has only the names of the sets.
const MOST_STATES_WITH_ITEMS: usize = 24;
const MOST_ITEMS_IN_A_NODE: usize = 16;
const MOST_ITEMS_SHOWN: usize = 40;
const MOST_LOOKAHEADS_SHOWN: usize = 30;
const STATES_IN_A_ROW: usize = 4;

/// `S'`, with as many primes as it takes to be new.
fn new_start(grammar: &Grammar) -> Text {
    let mut primed = format!("{}'", grammar.name(grammar.start()));
    while grammar.find(&primed).is_some() {
        primed.push('\'');
    }
    name(primed)
}

fn item(grammar: &Grammar, item: &LrItem, new_start: &Text) -> Equation {
    let start = [Letter::from(grammar.start())];
    let (left, right) = match item.rule.map(|index| &grammar.rules()[index]) {
        Some(rule) => (form(grammar, rule.left()), rule.right()),
        None => (new_start.clone(), &start[..]),
    };
    let part = |letters: &[Letter]| (!letters.is_empty()).then(|| form(grammar, letters));
    let parts = [
        part(&right[..item.dot]),
        Some(math("•")),
        part(&right[item.dot..]),
    ];
    Equation::new(
        left,
        "→",
        Text::join(parts.into_iter().flatten(), math(" ")),
    )
}

/// `I` with `label` as its subscript.
pub(super) fn set_name(label: &str) -> Text {
    if label.contains('-') {
        text![name("I"), sub(label)]
    } else {
        name(format!("I{label}"))
    }
}

/// The items of one rule and dot, which are written as one line.
struct Line {
    item: LrItem,
    in_kernel: bool,
    lookaheads: Vec<Option<SymbolId>>,
}

fn lines(state: &LrState) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut places = HashMap::new();
    for (index, &item) in state.items.iter().enumerate() {
        let place = *places.entry((item.rule, item.dot)).or_insert(lines.len());
        if place == lines.len() {
            lines.push(Line {
                item,
                in_kernel: index < state.kernel,
                lookaheads: Vec::new(),
            });
        }
        lines[place].lookaheads.push(item.lookahead());
    }
    for line in &mut lines {
        // The end of the input comes last, as in the table.
        line.lookaheads.sort_by_key(|next| (next.is_none(), *next));
    }
    lines
}

/// Sets of items, and for LR(1) items the table that names them.
struct Collection<'a> {
    grammar: &'a Grammar,
    states: &'a [LrState],
    with_lookaheads: Option<&'a LrTable<'a>>,
}

/// Each set with its items and where each leads, and the automaton that they make.
pub fn lr0_sets(grammar: &Grammar, states: &[LrState]) -> Doc {
    let collection = Collection {
        grammar,
        states,
        with_lookaheads: None,
    };
    collection.show()
}

/// The same for the sets that `table` was made from.
pub fn sets(grammar: &Grammar, table: &LrTable) -> Doc {
    let collection = Collection {
        grammar,
        states: table.states(),
        with_lookaheads: (table.method() != LrMethod::Slr).then_some(table),
    };
    collection.show()
}

impl Collection<'_> {
    fn name(&self, state: usize) -> Text {
        match self.with_lookaheads {
            Some(table) => set_name(&table.state_name(state)),
            None => set_name(&state.to_string()),
        }
    }

    fn show(&self) -> Doc {
        let mut lists = Doc::new();
        let count = self.states.len();
        let shown: Vec<Doc> = (0..count.min(MOST_STATES_SHOWN))
            .map(|state| self.column(state))
            .collect();
        for row in shown.chunks(STATES_IN_A_ROW) {
            lists.columns(row.iter().cloned());
        }
        if count > MOST_STATES_SHOWN {
            lists.left_out(count - MOST_STATES_SHOWN, "state");
            return lists;
        }
        let is_short = |state: &LrState| lines(state).len() <= MOST_ITEMS_IN_A_NODE;
        if count > MOST_STATES_WITH_ITEMS || !self.states.iter().all(is_short) {
            lists.push(self.automaton(NodeShape::Circle)).callout(
                Tone::Muted,
                "Kernel items are in colour. A double circle has an item with the dot at its end.",
            );
            return lists;
        }
        let mut doc = Doc::of(self.automaton(NodeShape::Box));
        doc.callout(
            Tone::Muted,
            "Kernel items are in colour. A double border has an item with the dot at its end.",
        );
        doc.fold("The sets as lists", lists);
        doc
    }

    /// The name of a set, with its items on the lines below.
    fn with_items(&self, number: usize) -> Text {
        let state = &self.states[number];
        let line = |line: &Line| {
            let Equation { left, right, .. } = self.equation(state, line);
            let arrow = math(" → ").toned(left.tone());
            text![left, arrow, right]
        };
        let items: Vec<Text> = lines(state).iter().map(line).collect();
        Text::join([self.name(number)].into_iter().chain(items), "\n")
    }

    fn column(&self, number: usize) -> Doc {
        let mut heading = text![strong("State "), self.name(number)];
        if let Some(table) = self.with_lookaheads {
            let merged = table.merged_from(number);
            let members: Vec<String> = merged.iter().map(usize::to_string).collect();
            // Where the sets were numbered afresh, the name does not tell what was merged.
            let told = [members.join(""), members.join("-")].contains(&table.state_name(number));
            if !members.is_empty() && !told {
                let names = members.iter().map(|member| set_name(member)).collect();
                heading.push(text![", from ", listed(names, "and")]);
            }
        }
        let state = &self.states[number];
        let lines = lines(state);
        let shown = lines.iter().take(MOST_ITEMS_SHOWN);
        let mut equations: Vec<Equation> = shown.map(|line| self.equation(state, line)).collect();
        if lines.len() > MOST_ITEMS_SHOWN {
            equations.push(Equation::new("", "", math("…")));
        }
        let mut column = Doc::of(heading);
        column.push(equations);
        column
    }

    fn equation(&self, state: &LrState, line: &Line) -> Equation {
        let grammar = self.grammar;
        let mut equation = item(grammar, &line.item, &new_start(grammar));
        if self.with_lookaheads.is_some() {
            equation
                .right
                .push(text![math(", "), self.lookaheads(line)]);
        }
        if line.in_kernel {
            equation.left = equation.left.toned(Tone::Accent);
            equation.right = equation.right.toned(Tone::Accent);
        }
        let next = line.item.next(grammar);
        match state.moves.iter().find(|(letter, _)| Some(*letter) == next) {
            Some(&(_, to)) => equation.because(text!["to ", self.name(to)]),
            None => equation,
        }
    }

    /// `c/d`, or with spaces if `/` is itself a terminal.
    fn lookaheads(&self, line: &Line) -> Text {
        let shown = line.lookaheads.iter().take(MOST_LOOKAHEADS_SHOWN);
        let mut symbols: Vec<Text> = shown.map(|&next| next_symbol(self.grammar, next)).collect();
        if line.lookaheads.len() > MOST_LOOKAHEADS_SHOWN {
            symbols.push(math("…"));
        }
        let has_slash = self.grammar.alphabet().find("/").is_some();
        Text::join(symbols, math(if has_slash { " " } else { "/" }))
    }

    /// A box holds the items of its set.
    fn automaton(&self, shape: NodeShape) -> Diagram {
        let class = self
            .with_lookaheads
            .map_or("LR(0)".into(), |table| table.method().to_string());
        let title = format!("The automaton of the sets of {class} items");
        let mut diagram = Diagram::new(DiagramKind::Machine, title);
        for (number, state) in self.states.iter().enumerate() {
            diagram.node(Node {
                label: match shape {
                    NodeShape::Box => self.with_items(number),
                    _ => self.name(number),
                },
                shape,
                start: number == 0,
                accepting: state
                    .items
                    .iter()
                    .any(|item| item.next(self.grammar).is_none()),
                ..Node::default()
            });
            for &(on, to) in &state.moves {
                diagram.link(number, to, letter(self.grammar, on), Tone::Normal);
            }
        }
        diagram
    }
}

pub fn lr0_working(called: Text, grammar: &Grammar) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The LR(0) items of ", called])
        .paragraph(text![
            "Add the rule ",
            new_start(grammar),
            math(" → "),
            letter(grammar, grammar.start()),
            prose(
                ", and start from its item with the dot in front. To close a set, add $B → •γ$ \
                 for each rule of each variable $B$ that stands after a dot. To move on a symbol \
                 $X$, take the items with $X$ after the dot, move the dot over it, and close the \
                 set. Repeat until no set is new."
            ),
        ]);
    doc
}

pub fn lr1_working(called: Text, grammar: &Grammar) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The LR(1) items of ", called])
        .paragraph(text![
            "Each item has a lookahead, written after a comma: a symbol that may come next when \
             its rule is finished. Add the rule ",
            new_start(grammar),
            math(" → "),
            letter(grammar, grammar.start()),
            ", and start from its item with the dot in front and the lookahead ",
            next_symbol(grammar, None),
            prose(
                ". To close a set, take each item $A → α•Bβ$ with lookahead $a$, and add $B → •γ$ \
                 for each rule of $B$, with each lookahead in FIRST($βa$). To move on a symbol \
                 $X$, move the dot over it, keep the lookaheads, and close the set. Repeat until \
                 no set is new."
            ),
        ]);
    doc
}

pub fn merging_working(called: Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The LALR(1) items of ", called]).paragraph(
        "The core of a set is its items without their lookaheads. Merge the sets that have the \
         same core, and give each item the lookaheads that it has in any of them. A move to one of \
         those sets becomes a move to the merged set.",
    );
    doc
}
