//! Writes each kind of machine.

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::pushdown::{Acceptance, Pda, by_final_state};
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{TapeKind, Tm};
use deltahat_core::{Error, Language, Limit, Recorder, Result, Symbol};

use super::sheet::{Field, Sheet};
use super::{Drawn, File, single};

const MOST_TAPES: usize = 5;

fn plain(name: &'static str, symbols: &[Symbol]) -> Field {
    (name, None, symbols.iter().map(Symbol::as_str).collect())
}

fn final_mark(is_final: bool) -> Option<(&'static str, String)> {
    is_final.then(|| ("final", String::new()))
}

impl Drawn for Dfa {
    fn draw(&self, file: &mut File) -> Result<()> {
        self.to_nfa(file.budget)?.draw(file)
    }
}

impl Drawn for Nfa {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.finite(self)
    }
}

impl Drawn for Pda {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.pushdown(self)
    }
}

impl Drawn for Tm {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.turing(self)
    }
}

impl Drawn for Mealy {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.mealy(self)
    }
}

impl Drawn for Moore {
    fn draw(&self, file: &mut File) -> Result<()> {
        file.moore(self)
    }
}

impl File<'_> {
    fn finite(&mut self, nfa: &Nfa) -> Result<()> {
        self.budget.check(Limit::Rules, nfa.edges().len())?;
        self.warn_of_long(nfa.alphabet().symbols());
        let mut sheet = Sheet::new("fa", nfa.states(), nfa.start());
        for edge in nfa.edges() {
            let label = match edge
                .symbol
                .map_or("", |symbol| nfa.alphabet().symbol(symbol).as_str())
            {
                // A bracket starts a range, so it is written as the range of itself.
                "[" => "[[-[]",
                label if label.contains('[') => {
                    return Err(Error::new(format!(
                        "JFLAP would take the symbol {label} for a range"
                    ))
                    .with_hint("give it another name with homomorphism"));
                }
                label => label,
            };
            sheet
                .edges
                .push((edge.from, edge.to, vec![("read", None, label.to_owned())]));
        }
        self.sheet(&sheet, |state| final_mark(nfa.is_accepting(state)))
    }

    fn pushdown(&mut self, pda: &Pda) -> Result<()> {
        if *pda.acceptance() == Acceptance::EmptyStack {
            if pda.bottom().is_none() {
                self.warn(
                    "JFLAP's stack never starts empty, so the file holds an equivalent machine \
                     that accepts by final state.",
                );
                return self.pushdown(&by_final_state(pda, self.budget, &mut Recorder::off())?);
            }
            self.warn(
                "The file cannot say how a PDA accepts. When JFLAP asks, choose Empty Stack.",
            );
        }
        self.warn_of_long(pda.alphabet().symbols());
        let names: Vec<&str> = pda
            .stack_alphabet()
            .symbols()
            .iter()
            .map(Symbol::as_str)
            .collect();
        let bottom = pda.bottom().map(Symbol::as_str);
        let fixed = |name: &str| {
            if Some(name) == bottom {
                Some('Z')
            } else {
                single(name).filter(|c| *c != 'Z')
            }
        };
        let characters = self.characters("stack symbols", &names, fixed)?;
        let string = |name, symbols: &[Symbol]| {
            (
                name,
                None,
                symbols
                    .iter()
                    .map(|symbol| characters[symbol.as_str()])
                    .collect(),
            )
        };
        let mut sheet = Sheet::new("pda", pda.states(), pda.start());
        for step in pda.moves() {
            sheet.edges.push((
                step.from,
                step.to,
                vec![
                    plain("read", step.read.as_slice()),
                    string("pop", &step.pop),
                    string("push", &step.push),
                ],
            ));
        }
        self.sheet(&sheet, |state| final_mark(pda.is_accepting(state)))
    }

    fn turing(&mut self, tm: &Tm) -> Result<()> {
        let lacked = match tm.tape_kind() {
            _ if tm.heads() > tm.tapes() => Some("several heads on one tape"),
            _ if tm.tapes() > MOST_TAPES => Some("more than five tapes"),
            TapeKind::TwoWay => None,
            TapeKind::Bounded => Some("end markers"),
            _ => Some("a one-way tape"),
        };
        if let Some(lacked) = lacked {
            return Err(
                Error::new(format!("JFLAP has no Turing machines with {lacked}"))
                    .with_hint("convert it to a standard machine, or save it as .dh"),
            );
        }
        let names: Vec<&str> = tm
            .tape_alphabet()
            .symbols()
            .iter()
            .map(Symbol::as_str)
            .collect();
        let blank = tm.symbol(tm.blank()).as_str();
        let fixed = |name: &str| {
            if name == blank {
                Some('□')
            } else {
                single(name).filter(|c| !"~!}□".contains(*c))
            }
        };
        let characters = self.characters("tape symbols", &names, fixed)?;
        let cell = |symbol| {
            if symbol == tm.blank() {
                String::new()
            } else {
                characters[tm.symbol(symbol).as_str()].into()
            }
        };
        let mut sheet = Sheet {
            tapes: tm.tapes(),
            ..Sheet::new("turing", tm.states(), tm.start())
        };
        for step in tm
            .states()
            .ids()
            .flat_map(|state| tm.transitions_from(state))
        {
            let fields = step.actions.iter().enumerate().flat_map(|(index, action)| {
                let tape = (tm.tapes() > 1).then_some(index + 1);
                [
                    ("read", tape, cell(action.read)),
                    ("write", tape, cell(action.write)),
                    ("move", tape, action.shift.letter().into()),
                ]
            });
            sheet.edges.push((step.from, step.to, fields.collect()));
        }
        self.sheet(&sheet, |state| final_mark(tm.is_accepting(state)))
    }

    fn mealy(&mut self, mealy: &Mealy) -> Result<()> {
        let alphabet = mealy.alphabet();
        let mut sheet = Sheet::new("mealy", mealy.states(), mealy.start());
        self.warn_of_long(alphabet.symbols());
        for (from, symbol) in mealy
            .states()
            .ids()
            .flat_map(|from| alphabet.ids().map(move |symbol| (from, symbol)))
        {
            self.budget.check(Limit::Rules, sheet.edges.len())?;
            let read = ("read", None, alphabet.symbol(symbol).to_string());
            sheet.edges.extend(
                mealy
                    .next(from, symbol)
                    .map(|(to, output)| (from, to, vec![read, plain("transout", output)])),
            );
        }
        self.sheet(&sheet, |_| None)
    }

    fn moore(&mut self, moore: &Moore) -> Result<()> {
        let alphabet = moore.alphabet();
        let mut sheet = Sheet::new("moore", moore.states(), moore.start());
        self.warn_of_long(alphabet.symbols());
        for (from, symbol) in moore
            .states()
            .ids()
            .flat_map(|from| alphabet.ids().map(move |symbol| (from, symbol)))
        {
            self.budget.check(Limit::Rules, sheet.edges.len())?;
            let read = ("read", None, alphabet.symbol(symbol).to_string());
            sheet.edges.extend(
                moore
                    .next(from, symbol)
                    .map(|to| (from, to, vec![read, plain("transout", moore.output(to))])),
            );
        }
        self.sheet(&sheet, |state| {
            Some(("output", plain("output", moore.output(state)).2))
        })
    }
}
