//! A nondeterministic machine for a grammar of any type, which undoes a derivation.
//!
//! It guesses a place and a rule, writes the rule's left side over its right side, and accepts when
//! only the start variable is left. If no rule shortens a form, the tape never grows, so the
//! machine is linear bounded and has finitely many configurations.

use std::collections::BTreeMap;

use deltahat_core::grammar::{Grammar, Letter};
use deltahat_core::turing::{Shift, Tm, TmBuilder};
use deltahat_core::{Budget, Result, StateId, Symbol};

struct Builder<'g> {
    machine: TmBuilder,
    taken: Vec<Symbol>,
    letters: BTreeMap<Letter, Symbol>,
    /// A cell that holds several letters, until the tape is shifted to make room for them.
    crowded: BTreeMap<Vec<Letter>, Symbol>,
    blank: Symbol,
    /// A cell that holds none, until the tape is shifted to close it.
    gap: Symbol,
    grammar: &'g Grammar,
    budget: &'g Budget,
}

fn fresh(taken: &mut Vec<Symbol>, wish: &str) -> Symbol {
    let mut symbol = Symbol::new(wish);
    while taken.contains(&symbol) {
        symbol = Symbol::new(&format!("{symbol}'"));
    }
    taken.push(symbol.clone());
    symbol
}

/// The machine for `grammar`.
pub fn from_grammar(grammar: &Grammar, budget: &Budget) -> Result<Tm> {
    let mut builder = Builder::new(grammar, budget);
    let choose = builder.machine.state("choose");
    let rewind = builder.machine.state("rewind");
    let accept = builder.machine.state("accept");
    builder.machine.start(choose).accept(accept);
    let seek = builder.machine.state("seek");
    let only_start = builder.machine.state("last");
    let start = Letter::Variable(grammar.start());
    let blank = builder.blank.clone();
    builder.pass(
        choose,
        &builder.letters[&start].clone(),
        Shift::Right,
        only_start,
    )?;
    builder.pass(only_start, &blank, Shift::Stay, accept)?;
    for symbol in builder.letters.clone().values().chain([&blank]) {
        builder.pass(choose, symbol, Shift::Stay, seek)?;
    }
    builder.pass_letters(seek, Shift::Right)?;

    let start_recurs = grammar
        .rules()
        .iter()
        .any(|rule| rule.right().contains(&start));
    let mut has_gaps = false;
    for (index, rule) in grammar.rules().iter().enumerate() {
        if rule.right().is_empty()
            && rule.left() == [start]
            && !start_recurs
            && !builder.is_in_context(start)
        {
            builder.pass(choose, &blank, Shift::Stay, accept)?;
            continue;
        }
        has_gaps |= rule.left().len() < rule.right().len();
        builder.undo(index, seek, rewind)?;
    }
    if has_gaps {
        builder.close_gaps(rewind)?;
    }
    builder.make_room(rewind)?;
    builder.pass_letters(rewind, Shift::Left)?;
    builder.pass(rewind, &blank, Shift::Right, choose)?;
    builder.machine.build(budget)
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar, budget: &'g Budget) -> Self {
        let alphabet = grammar.alphabet();
        let mut taken = alphabet.symbols().to_vec();
        let mut letters: BTreeMap<Letter, Symbol> = alphabet
            .ids()
            .map(|id| (id.into(), alphabet.symbol(id).clone()))
            .collect();
        for variable in grammar.variables() {
            letters.insert(variable.into(), fresh(&mut taken, grammar.name(variable)));
        }
        let blank = fresh(&mut taken, "_");
        let gap = fresh(&mut taken, "□");
        let mut machine = TmBuilder::new(blank.clone());
        machine.alphabet(alphabet.clone());
        Self {
            machine,
            taken,
            letters,
            crowded: BTreeMap::new(),
            blank,
            gap,
            grammar,
            budget,
        }
    }

    fn is_in_context(&self, letter: Letter) -> bool {
        let mut lefts = self.grammar.rules().iter().map(|rule| rule.left());
        lefts.any(|left| left.len() > 1 && left.contains(&letter))
    }

    fn add(
        &mut self,
        from: StateId,
        read: &Symbol,
        write: &Symbol,
        shift: Shift,
        to: StateId,
    ) -> Result<()> {
        self.machine.add(
            from,
            to,
            [(read.clone(), write.clone(), shift)],
            self.budget,
        )
    }

    fn pass(&mut self, from: StateId, read: &Symbol, shift: Shift, to: StateId) -> Result<()> {
        self.add(from, read, read, shift, to)
    }

    fn pass_letters(&mut self, state: StateId, shift: Shift) -> Result<()> {
        self.letters
            .clone()
            .values()
            .try_for_each(|symbol| self.pass(state, symbol, shift, state))
    }

    /// The symbol of a cell that holds `letters`, however many.
    fn cell(&mut self, letters: &[Letter]) -> Symbol {
        match letters {
            [] => self.gap.clone(),
            [only] => self.letters[only].clone(),
            _ => {
                let names: Vec<&str> = letters
                    .iter()
                    .map(|letter| self.letters[letter].as_str())
                    .collect();
                let name = || fresh(&mut self.taken, &format!("⟨{}⟩", names.concat()));
                self.crowded
                    .entry(letters.to_vec())
                    .or_insert_with(name)
                    .clone()
            }
        }
    }

    /// Reads a rule's right side from `seek`, and writes its left side there.
    fn undo(&mut self, index: usize, seek: StateId, rewind: StateId) -> Result<()> {
        let rule = &self.grammar.rules()[index];
        let left = rule.left();
        if rule.right().is_empty() {
            for (letter, symbol) in self.letters.clone() {
                let both = self.cell(&[left, &[letter]].concat());
                self.add(seek, &symbol, &both, Shift::Stay, rewind)?;
            }
            let alone = self.cell(left);
            return self.add(seek, &self.blank.clone(), &alone, Shift::Stay, rewind);
        }
        let mut from = seek;
        for (position, letter) in rule.right().iter().enumerate() {
            let read = self.letters[letter].clone();
            let rest = left.get(position..).unwrap_or_default();
            if position + 1 == rule.right().len() {
                let write = self.cell(rest);
                return self.add(from, &read, &write, Shift::Stay, rewind);
            }
            let write = self.cell(&rest[..rest.len().min(1)]);
            let to = self
                .machine
                .state(&format!("r{}.{}", index + 1, position + 1));
            self.add(from, &read, &write, Shift::Right, to)?;
            from = to;
        }
        Ok(())
    }

    /// When `rewind` meets a gap, everything to its right moves one cell to the left.
    fn close_gaps(&mut self, rewind: StateId) -> Result<()> {
        let gap = self.gap.clone();
        let blank = self.blank.clone();
        let symbols: Vec<Symbol> = self.letters.values().cloned().collect();
        let to_end = self.machine.state("end");
        self.pass(rewind, &gap, Shift::Right, to_end)?;
        self.pass_letters(to_end, Shift::Right)?;
        let carry_blank = self.machine.state("close");
        self.pass(to_end, &blank, Shift::Left, carry_blank)?;
        for held in symbols.iter().chain([&blank]) {
            let from = if *held == blank {
                carry_blank
            } else {
                self.machine.state(&format!("close{held}"))
            };
            self.add(from, &gap, held, Shift::Left, rewind)?;
            for read in &symbols {
                let to = self.machine.state(&format!("close{read}"));
                self.add(from, read, held, Shift::Left, to)?;
            }
        }
        Ok(())
    }

    /// When `rewind` meets a crowded cell, its last letter is pushed into the cells to its right.
    fn make_room(&mut self, rewind: StateId) -> Result<()> {
        if self.crowded.is_empty() {
            return Ok(());
        }
        for letters in self.crowded.clone().keys() {
            for length in 2..letters.len() {
                self.cell(&letters[..length]);
            }
        }
        for (letters, symbol) in self.crowded.clone() {
            let (kept, last) = letters.split_at(letters.len() - 1);
            let kept = self.cell(kept);
            let push = self
                .machine
                .state(&format!("push{}", self.letters[&last[0]]));
            self.add(rewind, &symbol, &kept, Shift::Right, push)?;
        }
        let symbols: Vec<Symbol> = self.letters.values().cloned().collect();
        for held in &symbols {
            let from = self.machine.state(&format!("push{held}"));
            self.add(from, &self.blank.clone(), held, Shift::Left, rewind)?;
            for read in &symbols {
                let to = self.machine.state(&format!("push{read}"));
                self.add(from, read, held, Shift::Right, to)?;
            }
        }
        Ok(())
    }
}
