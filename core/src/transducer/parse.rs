//! Reads a machine from a table, equations or arrows.

use std::collections::{BTreeMap, BTreeSet};

use super::{Mealy, Moore};
use crate::notation::{
    Cursor, Directive, Family, MachineText, MoveText, Name, Syntax, Target, expand_ranges,
    misleading_labels, whole_alphabet,
};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Span, StateId, Symbol, Warning, Word};

pub(crate) const MOORE: Syntax = Syntax {
    family: Family::Moore,
    directives: &["output alphabet", "outputs", "output", "out", "λ"],
    state_columns: &["out", "output", "λ"],
    braces_name_states: true,
    example: "q0 -> q1 : a",
};

pub(crate) const MEALY: Syntax = Syntax {
    family: Family::Mealy,
    directives: &["output alphabet", "outputs", "λ"],
    state_columns: &[],
    braces_name_states: true,
    example: "q0 -> q1 : a / 1",
};

impl Moore {
    /// Reads the text between the braces of a `moore` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let mut reader = Reader::new(body, &MOORE, budget)?;
        for move_text in std::mem::take(&mut reader.text.moves) {
            budget.tick()?;
            reader.moore_move(move_text)?;
        }
        let mut outputs = reader.state_outputs()?;
        let names = reader.text.names()?;
        if let Some(silent) = names.ids().find(|state| outputs[state.index()].is_none()) {
            let name = names.get(silent);
            let message = format!(
                "The state {name} has no output, so it writes nothing. Give it one: output {name} \
                 = ε"
            );
            reader
                .text
                .warnings
                .push(Warning::new(message, Some(reader.text.states.span(silent))));
        }
        let alphabet = reader.alphabet(budget)?;
        let delta = |state, id| {
            reader
                .moves
                .get(&(state, alphabet.symbol(id).clone()))
                .map(|known| known.to)
        };
        let output = |state: StateId| outputs[state.index()].take().unwrap_or_default();
        let value = Moore::new(alphabet.clone(), names, reader.text.start, output, delta)?;
        Ok(Parsed {
            value,
            warnings: reader.text.into_warnings(),
        })
    }
}

impl Mealy {
    /// Reads the text between the braces of a `mealy` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let mut reader = Reader::new(body, &MEALY, budget)?;
        for move_text in std::mem::take(&mut reader.text.moves) {
            budget.tick()?;
            reader.mealy_move(&move_text)?;
        }
        reader.move_outputs()?;
        if let Some(silent) = reader.moves.values().find(|known| known.output.is_none()) {
            return Err(no_output(silent.span.clone()));
        }
        let alphabet = reader.alphabet(budget)?;
        let delta = |state, id| {
            let known = reader.moves.remove(&(state, alphabet.symbol(id).clone()))?;
            Some((known.to, known.output?))
        };
        let value = Mealy::new(
            alphabet.clone(),
            reader.text.names()?,
            reader.text.start,
            delta,
        )?;
        Ok(Parsed {
            value,
            warnings: reader.text.into_warnings(),
        })
    }
}

fn no_output(span: Span) -> Error {
    let hint =
        "write it after a slash, as in `q0 -> q1 : a / 1` or the cell `q1/1`; no output is ε";
    Error::new("this move has no output")
        .at(span)
        .with_hint(hint)
}

struct Move {
    to: StateId,
    output: Option<Word>,
    span: Span,
}

struct Reader<'a> {
    text: MachineText<'a>,
    /// What an `outputs` line declares.
    declared: Option<Alphabet>,
    labels: BTreeMap<Symbol, Name>,
    moves: BTreeMap<(StateId, Symbol), Move>,
    has_warned_of_splitting: bool,
}

impl<'a> Reader<'a> {
    fn new(body: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Self> {
        let mut text = MachineText::read(body, syntax, budget)?;
        if !text.accepting.is_empty()
            && let Some(span) = text.accept_span.clone()
        {
            let error = Error::new("a machine with output has no final states").at(span);
            return Err(error.with_hint("remove this; to accept words, use a `dfa` block"));
        }
        let mut declared: Option<Alphabet> = None;
        let is_alphabet = |keyword| matches!(keyword, "outputs" | "output alphabet");
        for line in text
            .directives
            .extract_if(.., |line| is_alphabet(line.keyword))
        {
            let more: Alphabet = line.value.symbol_set()?.into_iter().collect();
            declared = Some(declared.unwrap_or_default().union(&more));
        }
        Ok(Self {
            text,
            declared,
            labels: BTreeMap::new(),
            moves: BTreeMap::new(),
            has_warned_of_splitting: false,
        })
    }

    fn alphabet(&mut self, budget: &Budget) -> Result<Alphabet> {
        let alphabet = self
            .text
            .alphabet
            .clone()
            .unwrap_or_else(|| self.labels.keys().cloned().collect());
        if self.text.alphabet.is_none() {
            self.text
                .warnings
                .extend(misleading_labels(self.labels.values(), &alphabet));
        }
        budget.check(Limit::States, self.text.states.len())?;
        budget.reserve(
            self.text
                .states
                .len()
                .saturating_mul(alphabet.len())
                .saturating_mul(size_of::<Word>()),
        )?;
        Ok(alphabet)
    }

    /// The input symbols of a label or a heading.
    fn inputs(&self, label: Cursor) -> Result<Vec<Name>> {
        match whole_alphabet(label, self.text.alphabet.as_ref())? {
            Some(symbols) => Ok(symbols),
            None => label.names(Cursor::typed_symbol),
        }
    }

    fn mealy_move(&mut self, text: &MoveText) -> Result<()> {
        let result = match (text.target, text.effect.and_then(|effect| effect.write)) {
            (Target::Arrow(to), _) => return self.arrow(text, to),
            (Target::Result(cell), Some(output)) => {
                let to = cell.whole(|cell| self.text.states.read(cell))?;
                Some((to, Some(self.whole_output(output)?)))
            }
            (Target::Result(cell), None) => Some(self.result(cell)?),
            (Target::Nothing, _) => None,
        };
        self.add(text, self.inputs(text.label)?, result)
    }

    fn moore_move(&mut self, move_text: MoveText) -> Result<()> {
        let is_mealy_move = |part: Cursor| {
            part.rest().len() > 1 && part.rest().contains('/') && !part.rest().contains('\'')
        };
        if is_mealy_move(move_text.label)
            || matches!(move_text.target, Target::Result(cell) if is_mealy_move(cell))
        {
            let error =
                Error::new("the moves of a Moore machine have no output").at(move_text.span);
            return Err(error
                .with_hint("give each state one, as in `output q0 = 1`, or use a `mealy` block"));
        }
        let to = match move_text.target {
            Target::Arrow(to) => Some(to),
            Target::Result(mut cell) => {
                let to = self.text.states.read(&mut cell)?;
                cell.finish()?;
                Some(to)
            }
            Target::Nothing => None,
        };
        let symbols = self.inputs(move_text.label)?;
        self.add(&move_text, symbols, to.map(|to| (to, None)))
    }

    /// What each state of a Moore machine writes, by the table and the `output` lines.
    fn state_outputs(&mut self) -> Result<Vec<Option<Word>>> {
        let mut given = std::mem::take(&mut self.text.state_cells);
        for (left, output) in self.output_lines()? {
            for state in left.names(Cursor::state)? {
                given.push((self.text.states.id(&state)?, output));
            }
        }
        let mut outputs = vec![None; self.text.states.len()];
        for (state, cell) in given {
            let output = self.whole_output(cell)?;
            if outputs[state.index()]
                .replace(output.clone())
                .is_some_and(|earlier| earlier != output)
            {
                let error = cell.error(format!(
                    "the state {} has two outputs",
                    self.text.states.name(state)
                ));
                return Err(error.with_hint("keep one; an output may be a word of several symbols"));
            }
        }
        Ok(outputs)
    }

    /// Gives the moves of a Mealy machine the outputs of its `λ` lines.
    fn move_outputs(&mut self) -> Result<()> {
        for (left, output) in self.output_lines()? {
            let mut arguments = left;
            let from = self.text.states.read(&mut arguments)?;
            arguments.expect(",")?;
            let word = self.whole_output(output)?;
            for symbol in self.inputs(arguments)? {
                let known = self.moves.get_mut(&(from, symbol.symbol()));
                let known = known.ok_or_else(|| {
                    left.error("there is no such move")
                        .with_hint("give its δ too")
                })?;
                if known
                    .output
                    .replace(word.clone())
                    .is_some_and(|earlier| earlier != word)
                {
                    return Err(output
                        .error("this move has two outputs")
                        .with_hint("keep one"));
                }
            }
        }
        Ok(())
    }

    /// The two sides of each `output q = 1` and `λ(q) = 1`.
    fn output_lines(&self) -> Result<Vec<(Cursor<'a>, Cursor<'a>)>> {
        let sides = |directive: &Directive<'a>| {
            let Directive {
                keyword,
                value: line,
                whole,
            } = *directive;
            // Skip the list of states.
            let mut right = line;
            while right.state().is_ok() && right.eat(",") {}
            let left = line.slice(line.span().start..right.span().start);
            if left.is_at_end() || !(right.eat("=") || right.eat(":")) {
                return Err(line
                    .error("expected a state, `=` and its output")
                    .with_hint("write it as `output q0 = 1`"));
            }
            // Only in `output(q)` and `λ(q)` are the brackets not part of a state's name.
            let is_call = keyword == "λ" || whole.rest()[keyword.len()..].starts_with('(');
            let left = left.inside('(', ')').filter(|_| is_call).unwrap_or(left);
            Ok((left, right))
        };
        self.text.directives.iter().map(sides).collect()
    }

    fn add(
        &mut self,
        text: &MoveText,
        labels: Vec<Name>,
        result: Option<(StateId, Option<Word>)>,
    ) -> Result<()> {
        for label in labels {
            let symbol = label.symbol();
            self.text.check_symbol(&symbol, label.span.clone())?;
            self.labels.entry(symbol.clone()).or_insert(label);
            let Some((to, output)) = result.clone() else {
                continue;
            };
            let new = Move {
                to,
                output: output.clone(),
                span: text.span.clone(),
            };
            if self
                .moves
                .insert((text.from, symbol.clone()), new)
                .is_some_and(|old| (old.to, old.output) != (to, output))
            {
                let message = format!(
                    "the state {} has two moves on {symbol}",
                    self.text.states.name(text.from)
                );
                let error = Error::new(message).at(text.span.clone());
                return Err(error.with_hint("a machine with output is deterministic: keep one"));
            }
        }
        Ok(())
    }

    /// A label such as `a / 1`, `a, b / 1` or `a / 1, b / 0`.
    fn arrow(&mut self, text: &MoveText, to: StateId) -> Result<()> {
        let mut label = text.label;
        loop {
            let mut symbols = vec![label.typed_symbol()?];
            while label.eat(",") {
                symbols.push(label.typed_symbol()?);
            }
            let typed = label.slice(symbols[0].span.start..label.span().start);
            let symbols = match whole_alphabet(typed, self.text.alphabet.as_ref())? {
                Some(all) => all,
                None => expand_ranges(symbols)?,
            };
            if !label.eat("/") {
                return Err(if label.is_at_end() {
                    no_output(text.span.clone())
                } else {
                    label.expected("`/`")
                });
            }
            let output = self.output(&mut label)?;
            self.add(text, symbols, Some((to, Some(output))))?;
            if !label.eat(",") {
                return label.finish();
            }
        }
    }

    /// `q1 / 1`, `q1, 1`, `q1 1`, `(q1, 1)`, or a state alone if a `λ` line gives the output.
    fn result(&mut self, cell: Cursor) -> Result<(StateId, Option<Word>)> {
        let mut rest = cell;
        let is_one_name = rest
            .state()
            .is_ok_and(|name| rest.is_at_end() && self.text.states.find(&name).is_none());
        rest = cell
            .inside('(', ')')
            .filter(|_| is_one_name)
            .unwrap_or(cell);
        let to = self.text.states.read(&mut rest)?;
        if rest.eat("/") || rest.eat(",") || rest.rest().starts_with(char::is_alphanumeric) {
            return Ok((to, Some(self.whole_output(rest)?)));
        }
        rest.finish()?;
        Ok((to, None))
    }

    fn whole_output(&mut self, mut cursor: Cursor) -> Result<Word> {
        let output = self.output(&mut cursor)?;
        cursor.finish()?;
        Ok(output)
    }

    /// Unquoted text is split by the declared outputs, or else into characters.
    fn output(&mut self, cursor: &mut Cursor) -> Result<Word> {
        let mut symbols = Vec::new();
        for piece in cursor.word(false)? {
            let error = |message: String| Error::new(message).at(piece.span.clone());
            let word: Word = match &self.declared {
                _ if piece.quoted => vec![piece.symbol()].into(),
                _ if piece.text.contains('/') => {
                    let error = error("this output has a `/` in it".into());
                    return Err(error.with_hint(
                        "put commas between moves, as in 0/1, 1/0; the symbol is written '/'",
                    ));
                }
                Some(declared) => declared
                    .split(&piece.text)
                    .map_err(|error| error.at(piece.span.clone()))?,
                None => Word::of_chars(&piece.text),
            };
            if let Some(declared) = &self.declared
                && declared.encode(&word).is_err()
            {
                let error = error(format!(
                    "`{}` is not made of the output symbols {declared}",
                    piece.text
                ));
                return Err(error.with_hint("check its spelling, or add it to the `outputs` line"));
            }
            if !piece.quoted && self.declared.is_none() {
                self.warn_of_other_reading(&piece.text, piece.span);
            }
            symbols.extend_from_slice(&word);
        }
        Ok(symbols.into())
    }

    fn warn_of_other_reading(&mut self, text: &str, span: Span) {
        let letters: BTreeSet<char> = text.chars().filter(|c| c.is_alphabetic()).collect();
        let message = match text {
            "-" => "The output - is read as a symbol. No output is written ε.".to_owned(),
            _ if letters.len() > 2 => format!(
                "The output {text} is read as {} symbols. To make it one, write '{text}' or add a \
                 line: outputs {text}, …",
                text.chars().count()
            ),
            _ => return,
        };
        if !self.has_warned_of_splitting {
            self.has_warned_of_splitting = true;
            self.text.warnings.push(Warning::new(message, Some(span)));
        }
    }
}
