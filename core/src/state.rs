//! The names of a machine's states.

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::StateId;
use crate::layout::Layout;

/// A long row of primes is unreadable, and quadratic to find.
const MOST_PRIMES: usize = 3;

type Namer = Box<dyn Fn(StateId) -> String + Send + Sync>;

/// The names of a machine's states. They are built when one is first asked for, and are all
/// different: a name that would repeat an earlier one gains primes. Cloning is cheap.
#[derive(Clone)]
pub struct StateNames {
    names: Arc<Names>,
    layout: Option<Arc<Layout>>,
}

struct Names {
    len: usize,
    namer: Namer,
    built: OnceLock<Vec<String>>,
}

impl StateNames {
    /// Names that `namer` will give on demand, so that a large construction builds no strings.
    pub fn derived(len: usize, namer: impl Fn(StateId) -> String + Send + Sync + 'static) -> Self {
        let names = Names {
            len,
            namer: Box::new(namer),
            built: OnceLock::new(),
        };
        Self {
            names: Arc::new(names),
            layout: None,
        }
    }

    /// `q0`, `q1`, and so on.
    pub fn numbered(len: usize) -> Self {
        Self::derived(len, |state| format!("q{}", state.index()))
    }

    /// These names, in order.
    pub fn listed<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Self {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        let len = names.len();
        let built = OnceLock::from(distinct(names));
        let names = Names {
            len,
            namer: Box::new(|_| String::new()),
            built,
        };
        Self {
            names: Arc::new(names),
            layout: None,
        }
    }

    /// Keeps where an author drew each state: `(x, y)` in pixels, y downwards. Positions are
    /// ignored unless there is a finite one for every state, and never affect equality.
    #[must_use]
    pub fn with_positions(self, positions: Vec<(f64, f64)>) -> Self {
        let usable = positions.len() == self.len()
            && positions
                .iter()
                .all(|(x, y)| x.is_finite() && y.is_finite());
        let usable_places = positions.into_iter().filter(|_| usable);
        self.with_layout(Layout {
            places: usable_places.map(Some).collect(),
            ..Layout::default()
        })
    }

    /// Where its author drew `state`, if that is known.
    pub fn position(&self, state: StateId) -> Option<(f64, f64)> {
        self.layout()?.place(state)
    }

    /// The same names, to be drawn as `layout` says. It may name no other states.
    #[doc(hidden)]
    #[must_use]
    pub fn with_layout(self, mut layout: Layout) -> Self {
        if layout.places.iter().all(Option::is_none) {
            layout.places.clear();
        }
        Self {
            names: self.names,
            layout: (layout != Layout::default()).then(|| Arc::new(layout)),
        }
    }

    /// How its author wants the machine drawn, if that is known.
    #[doc(hidden)]
    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_deref()
    }

    /// These names with the layout of `old`, whose states have become their `successor`s here.
    pub(crate) fn laid_out_as(
        self,
        old: &Self,
        successor: impl Fn(StateId) -> Option<StateId>,
    ) -> Self {
        match old.layout() {
            Some(layout) => self.with_layout(layout.carried_over(successor)),
            None => self,
        }
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.names.len
    }

    /// Whether there are no states.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every state, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    /// The name of `state`. The first call builds every name.
    pub fn get(&self, state: StateId) -> &str {
        &self.all()[state.index()]
    }

    /// The name of `state` without building the others, for a glimpse of a huge machine. It may
    /// lack the primes that [`get`](Self::get) would add.
    pub fn peek(&self, state: StateId) -> String {
        match self.names.built.get() {
            Some(names) => names[state.index()].clone(),
            None => (self.names.namer)(state),
        }
    }

    /// The state called `name`.
    pub fn find(&self, name: &str) -> Option<StateId> {
        self.all()
            .iter()
            .position(|known| known == name)
            .map(StateId::new)
    }

    fn all(&self) -> &[String] {
        self.names
            .built
            .get_or_init(|| distinct(self.ids().map(&self.names.namer).collect()))
    }
}

/// Primes each repeat, never into a name that some other state has.
fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::with_capacity(names.len());
    let repeats: Vec<usize> = (0..names.len())
        .filter(|&i| !seen.insert(names[i].as_str()))
        .collect();
    if repeats.is_empty() {
        return names;
    }
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    for index in repeats {
        let base = &names[index];

        let primed = (1..=MOST_PRIMES).map(|primes| format!("{base}{}", "'".repeat(primes)));
        let numbered = (index..).map(|number| format!("{base}_{number}"));
        if let Some(name) = primed.chain(numbered).find(|name| !taken.contains(name)) {
            taken.insert(name.clone());
            names[index] = name;
        }
    }
    names
}

impl PartialEq for StateNames {
    fn eq(&self, other: &Self) -> bool {
        self.all() == other.all()
    }
}

impl Eq for StateNames {}

impl fmt::Debug for StateNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.all()).finish()
    }
}
