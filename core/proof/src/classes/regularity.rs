//! Finds the automaton of a language that is regular though its form does not show it.

use deltahat_core::finite::{self, Dfa, Operation};
use deltahat_core::grammar::{Grammar, Rule};
use deltahat_core::language::description::syntax::{Cond, Form, Item, Mentions, Num, Variable};
use deltahat_core::language::first_words;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Language, Limit, Recorder, Result, StateId};

use super::frame::Frame;
use super::machines::{Sketch, combined, complement, minimal, trivial};
use super::proof::{generic, n};
use super::{counters, equations, periodic, shortening};
use crate::symbolic::{Blocks, Build, Reasoner, Subject};

const MOST_STATES: usize = 30_000;
const TICKS_FOR_A_WAY: usize = 2_000_000;
const STEPS_FOR_SHAPES: usize = 80_000;
const WORDS_KNOWN: usize = 12;
const MOST_WORDS_ASKED: usize = 600;

/// Why a language is regular.
#[derive(Clone, Debug)]
pub enum Insight {
    /// It was given as an automaton, or in a form that is one.
    Given,
    /// Its words have these shapes, or else are regular anyway. For each block there is a
    /// threshold, and a period with which membership repeats from there on.
    Periodic(Vec<(Blocks, Vec<[i64; 2]>)>),
    /// Only the length of a word matters, and it repeats from this threshold with this period.
    Lengths([i64; 2]),
    /// The differences of the counts that it compares take finitely many values that matter.
    Counters,
    /// Every word can be had with these variables, by their names, no larger than this.
    Small(Vec<String>, i64),
    /// Its rules can be solved as linear equations.
    Equations,
    /// Closure properties settle all its words but so many, which were tested.
    Closure(usize),
}

/// The minimal DFA of `subject`, if it is shown to be regular.
pub fn regularity(subject: &Subject, budget: &Budget) -> Result<Option<(Dfa, Insight)>> {
    type Way = fn(&Subject, &Budget) -> Result<Option<(Dfa, Insight)>>;
    let ways: [Way; 3] = [by_shapes, by_form, by_closure];
    for way in ways {
        let narrow = budget
            .narrowed(Limit::States, MOST_STATES)
            .rationed(TICKS_FOR_A_WAY);
        if let Some(Some((dfa, insight))) = attempt(way(subject, &narrow))? {
            let dfa = minimal(&dfa.over(subject.alphabet(), budget)?, budget)?;
            return Ok(Some((dfa, insight)));
        }
    }
    Ok(None)
}

type Cycles = Vec<[i64; 2]>;

fn within_shape(
    reasoner: &Reasoner,
    subject: &Subject,
    shape: &Blocks,
) -> Result<Option<(Dfa, Cycles)>> {
    let work = || match periodic::condition(reasoner, subject, shape)? {
        Some(condition) => periodic::automaton(reasoner, shape, &condition),
        None => Ok(None),
    };
    let allowed = STEPS_FOR_SHAPES.saturating_sub(reasoner.spent());
    Ok(reasoner
        .within(allowed, work)?
        .flatten()
        .map(|(dfa, cycles)| {
            let cycles = cycles.iter().map(|it| [it.threshold, it.period]);
            (dfa, cycles.collect())
        }))
}

fn by_shapes(subject: &Subject, budget: &Budget) -> Result<Option<(Dfa, Insight)>> {
    let Some(frame) = Frame::of(subject, budget)? else {
        return Ok(None);
    };
    if let Build::Regular(_) = *subject.build {
        return Ok(Some((frame.elsewhere, Insight::Given)));
    }
    let reasoner = Reasoner::new(budget);
    let mut whole = frame.rest(budget)?;
    let mut shapes = Vec::new();
    for shape in frame.shapes {
        let Some((part, cycles)) = within_shape(&reasoner, subject, &shape)? else {
            return Ok(None);
        };
        whole = combined(Operation::Union, &whole, &part, budget)?;
        shapes.push((shape, cycles));
    }
    Ok(Some((whole, Insight::Periodic(shapes))))
}

fn by_form(subject: &Subject, budget: &Budget) -> Result<Option<(Dfa, Insight)>> {
    let form = match &*subject.build {
        Build::Described(description, _) => description.form(),
        Build::Generated(grammar) if treats_symbols_alike(grammar) => {
            return by_length(subject, budget);
        }
        Build::Generated(grammar) => {
            return Ok(equations::solve(grammar, budget)?.map(|dfa| (dfa, Insight::Equations)));
        }
        _ => return Ok(None),
    };
    if only_lengths_matter(form) {
        return by_length(subject, budget);
    }
    if let Some(Some(dfa)) = attempt(counters::automaton(form, budget))? {
        return Ok(Some((dfa, Insight::Counters)));
    }
    let name = |variable: &Variable| match *variable {
        Variable::Number(index) => form.numbers[index].clone(),
        Variable::Word(index) => format!("|{}|", form.words[index].name),
    };
    let found = shortening::automaton(form, budget)?;
    Ok(found
        .map(|(dfa, small, bound)| (dfa, Insight::Small(small.iter().map(name).collect(), bound))))
}

/// Whether changing one symbol of a word for another never changes whether it belongs.
fn only_lengths_matter(form: &Form) -> bool {
    fn is_of_lengths(number: &Num) -> bool {
        match number {
            Num::Constant(_) | Num::Variable(_) => true,
            Num::Binary(_, left, right) => is_of_lengths(left) && is_of_lengths(right),
            Num::Abs(inner) | Num::Factorial(inner) => is_of_lengths(inner),
            Num::Length(word) => word.iter().all(is_variable),
            Num::Count(..) | Num::Value(..) => false,
        }
    }
    fn is_variable(item: &Item) -> bool {
        matches!(item, Item::Variable { .. })
    }
    let is_everything = |letters: &[u32]| form.alphabet_of(letters) == form.alphabet;
    let is_blind = |test: &&Cond| match test {
        Cond::Compare(left, _, right) => is_of_lengths(left) && is_of_lengths(right),
        Cond::Over(word, letters) => word.iter().all(is_variable) && is_everything(letters),
        _ => false,
    };
    let mut tests = Vec::new();
    for condition in form.required() {
        condition.atoms(&mut tests);
    }
    let mut patterns = form.heads.iter().map(|head| &head.pattern);
    let are_free = patterns.all(|pattern| {
        let used = pattern.variables();
        let is_repeated = (1..used.len()).any(|at| used[..at].contains(&used[at]));
        pattern.iter().all(is_variable) && !is_repeated
    });
    are_free
        && form.quantified.is_empty()
        && tests.iter().all(is_blind)
        && form.words.iter().all(|it| is_everything(&it.letters))
}

/// Whether changing one terminal of a rule for another always gives a rule again.
fn treats_symbols_alike(grammar: &Grammar) -> bool {
    let has_variants = |rule: &Rule, at: usize| {
        let Some(head) = rule
            .head()
            .filter(|_| rule.right()[at].terminal().is_some())
        else {
            return rule.head().is_some();
        };
        grammar.alphabet().ids().all(|symbol| {
            let mut variant = rule.right().to_vec();
            variant[at] = symbol.into();
            grammar
                .rules_of(head)
                .iter()
                .any(|it| it.right() == variant)
        })
    };
    let is_alike = |rule: &Rule| (0..rule.right().len()).all(|at| has_variants(rule, at));
    grammar.alphabet().len() > 1 && grammar.rules().iter().all(is_alike)
}

fn by_length(subject: &Subject, budget: &Budget) -> Result<Option<(Dfa, Insight)>> {
    let Some(first) = subject.alphabet().symbols().get(..1) else {
        return Ok(None);
    };
    let shape = generic(&Blocks::power(first, &n()));
    let Some((unary, cycles)) = within_shape(&Reasoner::new(budget), subject, &shape)? else {
        return Ok(None);
    };
    let next = |state: StateId, _| unary.next(state, unary.alphabet().id(&first[0])?);
    let dfa = Dfa::new(
        subject.alphabet().clone(),
        unary.states().clone(),
        unary.start(),
        |state| unary.is_accepting(state),
        next,
    )?;
    Ok(Some((dfa, Insight::Lengths(cycles[0]))))
}

/// If finitely many words lie between what is surely in it and what may be, each can be asked for.
fn by_closure(subject: &Subject, budget: &Budget) -> Result<Option<(Dfa, Insight)>> {
    if subject.parts().is_empty() || matches!(*subject.build, Build::Described(..)) {
        return Ok(None);
    }
    let [surely, maybe] = bounds_by_parts(subject, budget)?;
    let open = combined(Operation::Difference, &maybe, &surely, budget)?;
    let (words, is_all) = first_words(&open, MOST_WORDS_ASKED, budget)?;
    if !is_all || !words.is_empty() && !subject.is_transparent() {
        return Ok(None);
    }
    let mut sketch = Sketch::new(subject.alphabet(), budget);
    let start = sketch.state()?;
    let end = sketch.state()?;
    sketch.paths(start, &surely, end)?;
    for word in &words {
        match subject.language.contains(word, budget)?.proved() {
            Some(true) => sketch.path(start, word, end)?,
            Some(false) => {}
            None => return Ok(None),
        }
    }
    Ok(Some((
        sketch.between(start, end)?,
        Insight::Closure(words.len()),
    )))
}

/// A regular language within `subject`, and one that holds it.
fn bounds(subject: &Subject, budget: &Budget) -> Result<[Dfa; 2]> {
    for way in [by_shapes, by_form] {
        if let Some(Some((dfa, _))) = attempt(way(subject, budget))? {
            return Ok([dfa.clone(), dfa]);
        }
    }
    bounds_by_parts(subject, budget)
}

fn bounds_by_parts(subject: &Subject, budget: &Budget) -> Result<[Dfa; 2]> {
    let alphabet = subject.alphabet();
    let of = |part: &Subject| bounds(part, budget);
    let both = |work: &dyn Fn(usize) -> Result<Dfa>| Ok([work(0)?, work(1)?]);
    let nfa = |dfa: &Dfa| dfa.to_nfa(budget);
    let off = Recorder::off;
    match &*subject.build {
        Build::Complement(inner) => {
            let inner = of(inner)?;
            both(&|side| complement(&inner[1 - side], alphabet, budget))
        }
        Build::Boolean(operation, left, right) => {
            let sides = [of(left)?, of(right)?];
            let [left, right] = &sides;
            let only = |one: &[Dfa; 2], other: &[Dfa; 2], side: usize| {
                combined(Operation::Difference, &one[side], &other[1 - side], budget)
            };
            both(&|side| match operation {
                Operation::Difference => only(left, right, side),
                Operation::SymmetricDifference => {
                    let parts = [only(left, right, side)?, only(right, left, side)?];
                    combined(Operation::Union, &parts[0], &parts[1], budget)
                }
                _ => combined(*operation, &left[side], &right[side], budget),
            })
        }
        Build::Concat(first, second) => {
            let parts = [of(first)?, of(second)?];
            both(&|side| {
                let first = nfa(&parts[0][side])?;
                let joined = finite::concat(&first, &nfa(&parts[1][side])?, budget, &mut off())?;
                minimal(&joined, budget)
            })
        }
        Build::Star(inner) => {
            let inner = of(inner)?;
            both(&|side| {
                minimal(
                    &finite::star(&nfa(&inner[side])?, budget, &mut off())?,
                    budget,
                )
            })
        }
        Build::Reverse(inner) => {
            let inner = of(inner)?;
            both(&|side| {
                minimal(
                    &finite::reverse(&nfa(&inner[side])?, budget, &mut off())?,
                    budget,
                )
            })
        }
        _ => Ok([some_words(subject, budget)?, trivial(alphabet, true)?]),
    }
}

fn some_words(subject: &Subject, budget: &Budget) -> Result<Dfa> {
    let mut sketch = Sketch::new(subject.alphabet(), budget);
    let start = sketch.state()?;
    let end = sketch.state()?;
    if subject.is_transparent() {
        for word in first_words(&*subject.language, WORDS_KNOWN, budget)?.0 {
            sketch.path(start, &word, end)?;
        }
    }
    sketch.between(start, end)
}
