//! The text of a `pda` block.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::splitter::{Splitter, spaced};
use super::{Acceptance, Move, Pda};
use crate::notation::{
    Cursor, EMPTY_STORE, Family, MachineText, MoveText, Name, StateTable, Syntax, Target,
    expand_ranges, misleading_labels, symbol_list, symbol_text, whole_alphabet,
};
use crate::{Alphabet, Budget, Limit, Parsed, Result, StateId, Symbol, Warning};

/// The directives of a machine whose memory goes by a name such as `stack`.
pub(crate) struct Store {
    pub name: &'static str,
    /// Its directives are `accept by`, `NAME alphabet`, and any number that give the first symbol.
    pub syntax: Syntax,
}

pub(crate) const STACK: Store = Store {
    name: "stack",
    syntax: Syntax {
        family: Family::Pushdown,
        directives: &[
            "accept by",
            "stack alphabet",
            "stack",
            "initial stack",
            "start stack",
            "bottom",
        ],
        state_columns: &[],
        braces_name_states: true,
        example: "q0 -> q1 : a, Z / AZ",
    },
};

const POP_THEN_PUSH: [&str; 3] = ["/", "->", "→"];

/// A move whose pushed string cannot be split until every popped symbol is known.
struct Draft {
    from: StateId,
    read: Option<Symbol>,
    pop: Vec<Name>,
    to: StateId,
    push: Vec<Name>,
}

impl Pda {
    /// Reads the text between the braces of a `pda` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Pda>> {
        Self::parse_as(body, &STACK, budget)
    }

    pub(crate) fn parse_as(body: &str, store: &Store, budget: &Budget) -> Result<Parsed<Pda>> {
        let mut text = MachineText::read(body, &store.syntax, budget)?;
        let (declared, bottom, by_empty_store) = directives(&text, store)?;
        let e_is_empty = e_is_the_empty_word(&text, &declared);
        let is_e = |name: &Name| e_is_empty && !name.quoted && name.text == "e";
        let mut drafts = Vec::new();
        let mut labels = BTreeMap::new();
        for step in std::mem::take(&mut text.moves) {
            budget.check(Limit::Rules, drafts.len())?;
            let read = read_moves(
                &step,
                &mut text.states,
                text.alphabet.as_ref(),
                &mut drafts,
                budget,
            );
            let read = read.map_err(|error| match error.hint {
                Some(_) => error,
                None => error.with_hint("a move is δ(q0, a, Z) = (q1, AZ) or q0 -> q1 : a, Z / AZ"),
            })?;
            for name in read
                .into_iter()
                .filter(|name| !name.is_epsilon() && !is_e(name))
            {
                text.check_symbol(&name.symbol(), step.label.span())?;
                labels.entry(name.symbol()).or_insert(name);
            }
        }
        for draft in drafts.iter_mut().filter(|_| e_is_empty) {
            draft.read.take_if(|symbol| symbol.as_str() == "e");
            draft.pop.retain(|name| !is_e(name));
            draft.push.retain(|name| !is_e(name));
        }
        let popped = drafts.iter().flat_map(|draft| &draft.pop).map(Name::symbol);
        let known: Alphabet = declared.symbols().iter().cloned().chain(popped).collect();
        let splitter = Splitter::new(&known);
        let mut moves = Vec::with_capacity(drafts.len());
        for Draft {
            from,
            read,
            pop,
            to,
            push,
        } in &drafts
        {
            budget.tick()?;
            let push = push
                .iter()
                .flat_map(|piece| splitter.piece(piece))
                .collect();
            moves.push(Move {
                from: *from,
                read: read.clone(),
                pop: pop.iter().map(Name::symbol).collect(),
                to: *to,
                push,
            });
        }
        let acceptance = if by_empty_store {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalStates(text.accepting.clone())
        };
        let mut warnings = doubtful_pops(&drafts, &moves, &declared, bottom.as_ref(), store);
        if !by_empty_store && text.accept_span.is_none() {
            let message = format!(
                "There is no final state, so nothing is accepted. Add `accept` and a state, or \
                 `accept by empty {}`.",
                store.name
            );
            warnings.push(Warning::new(message, None));
        } else if !by_empty_store && text.accepting.is_empty() && !says_how_it_accepts(&text) {
            let message = format!(
                "No state is final, so nothing is accepted. Some books mean acceptance by empty \
                 {0}: for that add `accept by empty {0}`, and otherwise `accept by final state`.",
                store.name
            );
            warnings.push(Warning::new(message, text.accept_span.clone()));
        } else if by_empty_store && !text.accepting.is_empty() {
            let message = format!(
                "The machine accepts by empty {}, so its final states play no part.",
                store.name
            );
            warnings.push(Warning::new(message, text.accept_span.clone()));
        }
        let alphabet = text
            .alphabet
            .clone()
            .unwrap_or_else(|| labels.keys().cloned().collect());
        if text.alphabet.is_none() {
            warnings.extend(misleading_labels(labels.values(), &alphabet));
        }
        warnings.extend(doubtful_push(&drafts, &splitter, &declared, &alphabet));
        let value = Pda::new(text.names()?, text.start, bottom, acceptance, moves)?
            .widened(&alphabet, &declared);
        warnings.extend(text.into_warnings());
        Ok(Parsed { value, warnings })
    }

    pub(crate) fn write_as(&self, f: &mut fmt::Formatter<'_>, store: &Store) -> fmt::Result {
        let syntax = &store.syntax;
        let moves = self.moves();
        let finals = self.final_states().iter().copied();
        syntax.write_states(
            f,
            self.states(),
            self.start(),
            finals,
            moves.iter().map(|step| step.from),
        )?;
        match self.acceptance() {
            Acceptance::EmptyStack => writeln!(f, "accept by empty {}", store.name)?,
            Acceptance::FinalStates(finals) if finals.is_empty() => {
                writeln!(f, "accept ∅\naccept by final state")?
            }
            Acceptance::FinalStates(_) => {}
        }
        if let Some(bottom) = self.bottom() {
            writeln!(f, "{} {}", store.name, symbol_text(bottom))?;
        }
        if moves
            .iter()
            .flat_map(|step| &step.read)
            .collect::<BTreeSet<_>>()
            .len()
            < self.alphabet().len()
        {
            writeln!(f, "alphabet {}", symbol_list(self.alphabet().symbols()))?;
        }
        let popped = moves.iter().flat_map(|step| step.pop.iter());
        let pushed = moves
            .iter()
            .flat_map(|step| step.push.iter())
            .filter(|symbol| !symbol.is_long());
        let evident: BTreeSet<_> = popped.chain(pushed).chain(self.bottom()).collect();
        let symbols = self.stack_alphabet().symbols();
        let splitter = Splitter::new(self.stack_alphabet());
        if evident.len() < symbols.len()
            || symbols.iter().any(|symbol| splitter.is_compound(symbol))
        {
            writeln!(f, "{} alphabet {}", store.name, symbol_list(symbols))?;
        }
        let state = |state| syntax.state_text(self.states().get(state));
        for step in moves {
            let read = step.read.as_ref().map_or("ε".into(), symbol_text);
            let pop = spaced(&step.pop);
            let push = splitter.text(&step.push);
            writeln!(
                f,
                "δ({}, {read}, {pop}) = ({}, {push})",
                state(step.from),
                state(step.to)
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Pda {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_as(f, &STACK)
    }
}

/// Lewis and Papadimitriou write ε as e. That is certain if both alphabets are given without it.
fn e_is_the_empty_word(text: &MachineText, declared: &Alphabet) -> bool {
    let e = Symbol::new("e");
    let mut directives = text.directives.iter();
    directives.any(|directive| directive.keyword.ends_with("alphabet"))
        && !declared.contains(&e)
        && text
            .alphabet
            .as_ref()
            .is_some_and(|input| !input.contains(&e))
}

fn says_how_it_accepts(text: &MachineText) -> bool {
    let mut directives = text.directives.iter();
    directives.any(|directive| directive.keyword == "accept by")
}

/// The declared symbols, the first symbol, and whether acceptance is by an empty store.
fn directives(text: &MachineText, store: &Store) -> Result<(Alphabet, Option<Symbol>, bool)> {
    let mut declared = Vec::new();
    let mut bottom = None;
    let mut by_empty_store = false;
    for directive in &text.directives {
        let mut value = directive.value;
        if directive.keyword == "accept by" {
            by_empty_store = value.eat_keyword("empty") || value.eat_keyword("null");
            let known = if by_empty_store {
                value.eat_keyword(store.name)
            } else {
                value.eat_keyword("final state")
            };
            if !(known || value.eat_keyword("final states")) || !value.is_at_end() {
                let message = format!(
                    "a machine accepts by `empty {}` or by `final state`",
                    store.name
                );
                return Err(directive.whole.error(message));
            }
        } else if directive.keyword == EMPTY_STORE {
            by_empty_store |= text.accepting.is_empty() && !says_how_it_accepts(text);
        } else if directive.keyword.ends_with("alphabet") {
            declared.extend(value.symbol_set()?);
        } else if bottom.is_some() {
            return Err(directive
                .whole
                .error(format!("the {} already has a first symbol", store.name)));
        } else {
            let names = value.names(Cursor::token)?;
            let is_symbol = |name: &&Name| !name.is_epsilon();
            bottom = names.first().filter(is_symbol).map(Name::symbol);
            declared.extend(names.iter().filter(is_symbol).map(Name::symbol));
        }
    }
    Ok((declared.into_iter().collect(), bottom, by_empty_store))
}

/// Adds the moves of one arrow, equation or cell, and gives what it reads.
fn read_moves(
    step: &MoveText,
    states: &mut StateTable,
    alphabet: Option<&Alphabet>,
    drafts: &mut Vec<Draft>,
    budget: &Budget,
) -> Result<Vec<Name>> {
    let mut add = |reads: &[Name], pop: &[Name], to, push: &[Name]| {
        drafts.extend(reads.iter().map(|read| Draft {
            from: step.from,
            read: (!read.is_epsilon()).then(|| read.symbol()),
            pop: pop.to_vec(),
            to,
            push: push.to_vec(),
        }));
        budget.check(Limit::Rules, drafts.len())
    };
    if let Target::Arrow(to) = step.target {
        let mut rest = Some(step.label);
        let mut symbols = Vec::new();
        while let Some(mut label) = rest {
            let reads = inputs(&mut label, alphabet)?;
            label.expect(",")?;
            let (pop, push) = label
                .split_once(&POP_THEN_PUSH)
                .ok_or_else(|| label.expected("`top / push`"))?;
            let more = push
                .split_once(&["|"])
                .filter(|(_, next)| next.split_once(&POP_THEN_PUSH).is_some());
            rest = more.map(|(_, next)| next);
            let push = more.map_or(push, |(own, _)| own);
            add(&reads, &whole_word(pop)?, to, &whole_word(push)?)?;
            symbols.extend(reads);
        }
        return Ok(symbols);
    }
    let bracketed = step
        .label
        .inside('(', ')')
        .and_then(|inside| read_and_pop(inside, alphabet).ok());
    let (reads, pop) = bracketed.map_or_else(|| read_and_pop(step.label, alphabet), Ok)?;
    if let Target::Result(result) = step.target {
        let mut pair = |cursor: &mut Cursor, bracketed: bool| {
            if bracketed {
                cursor.expect("(")?;
            }
            let to = states.read(cursor)?;
            cursor.expect(",")?;
            let push = cursor.word(bracketed)?;
            if bracketed {
                cursor.expect(")")?;
            }
            add(&reads, &pop, to, &push)
        };
        let is_in_square_brackets =
            result.rest().starts_with('[') && result.whole(Cursor::state).is_ok();
        if result.rest().starts_with(['(', '{']) || is_in_square_brackets {
            result.set(|cursor| match cursor.square_result() {
                Some(inside) => inside.whole(|inside| pair(inside, false)),
                None => pair(cursor, true),
            })?;
        } else {
            result.whole(|cursor| pair(cursor, false))?;
        }
    }
    Ok(reads)
}

/// What a move reads: ε, a symbol, or each symbol of a range or of `Σ`.
fn inputs(label: &mut Cursor, alphabet: Option<&Alphabet>) -> Result<Vec<Name>> {
    let token = label.token()?;
    match whole_alphabet(label.slice(token.span.clone()), alphabet)? {
        Some(symbols) => Ok(symbols),
        None => expand_ranges(vec![token]),
    }
}

fn read_and_pop(mut label: Cursor, alphabet: Option<&Alphabet>) -> Result<(Vec<Name>, Vec<Name>)> {
    let is_spaced = label.rest().split_whitespace().count() == 2;
    let reads = inputs(&mut label, alphabet)?;
    if !label.eat(",") && !label.eat("/") && !is_spaced {
        return Err(label.expected("`,` and the top of the stack"));
    }
    Ok((reads, whole_word(label)?))
}

fn whole_word(mut cursor: Cursor) -> Result<Vec<Name>> {
    let pieces = cursor.word(false)?;
    cursor.finish().map(|()| pieces)
}

fn doubtful_pops(
    drafts: &[Draft],
    moves: &[Move],
    declared: &Alphabet,
    bottom: Option<&Symbol>,
    store: &Store,
) -> Vec<Warning> {
    let stacked: Alphabet = moves
        .iter()
        .flat_map(|step| step.push.iter())
        .chain(bottom)
        .cloned()
        .collect();
    let all = stacked.union(
        &moves
            .iter()
            .flat_map(|step| step.pop.iter())
            .cloned()
            .collect(),
    );
    let mut seen = BTreeSet::new();
    let name = store.name;
    let splitter = Splitter::new(&all);
    let warning = |popped: &Name| {
        let symbol = popped.symbol();
        let message = if declared.contains(&symbol) || !seen.insert(symbol.clone()) {
            return None;
        } else if !popped.quoted && splitter.is_compound(&symbol) {
            format!(
                "{symbol} is read as one symbol. To pop several, put spaces between them; to keep \
                 it, list it under `{name} alphabet`."
            )
        } else if stacked.contains(&symbol) {
            return None;
        } else {
            let advice = if bottom.is_none() {
                format!("If the {name} starts with it, add `{name} {symbol}`.")
            } else {
                "Check its spelling.".into()
            };
            format!("{symbol} is popped but never pushed. {advice}")
        };
        Some(Warning::new(message, Some(popped.span.clone())))
    };
    let mut warnings: Vec<Warning> = drafts
        .iter()
        .flat_map(|draft| &draft.pop)
        .filter_map(warning)
        .take(10)
        .collect();
    let needs_top = |step: &Move| !step.pop.is_empty();
    if bottom.is_none() && warnings.is_empty() && !moves.is_empty() && moves.iter().all(needs_top) {
        let message = format!(
            "The {name} starts empty, but every move pops. Add `{name} {}`, or whichever symbol \
             it starts with.",
            moves[0].pop[0]
        );
        warnings.push(Warning::new(message, None));
    }
    warnings
}

/// The first push that was probably not meant as symbols, such as `pop`, `AZ | BZ`, or `e` for ε.
fn doubtful_push(
    drafts: &[Draft],
    splitter: &Splitter,
    declared: &Alphabet,
    input: &Alphabet,
) -> Option<Warning> {
    let is_stray = |symbol: &Symbol| {
        !splitter.known.contains(symbol)
            && !input.contains(symbol)
            && !symbol.as_str().starts_with(char::is_uppercase)
    };
    drafts.iter().find_map(|draft| {
        draft
            .push
            .iter()
            .filter(|piece| !piece.quoted)
            .find_map(|piece| {
                let message = if draft.push.len() == 1
                    && piece.text == "e"
                    && !declared.contains(&piece.symbol())
                {
                    "e was not read as the empty word, which is ε. For a symbol, write 'e'."
                        .to_owned()
                } else {
                    let stray = splitter.piece(piece).into_iter().find(is_stray)?;
                    format!(
                        "{stray} was read as a symbol to push, but it is never popped. Check its \
                         spelling; to push nothing, write ε."
                    )
                };
                Some(Warning::new(message, Some(piece.span.clone())))
            })
    })
}
