//! Exact membership, and the shortest accepting run.
//!
//! What a machine does above one stack cell does not depend on what lies below it. So all runs
//! that push the same symbol into the same node at the same place in the input share one *frame*,
//! and an *item* says that a node can be reached with that frame on top. There are polynomially
//! many items however the stack grows. Taking them cheapest first, as in Knuth's form of
//! Dijkstra's algorithm, finds the fewest moves to each.
//!
//! A push is like a call, and the matching pop like its return: the frame keeps its callers, and
//! each goes on from wherever the frame is popped. The invariant: an item's `origin` is a real run
//! of `cost` moves from the push of its frame, which never looks below that frame.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::program::{Action, NONE, Program};
use super::{Acceptance, Pda};
use crate::{Budget, Limit, Result, StateId, Symbol};

/// The best that a PDA can do on one word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Whether the word is accepted. If so this is a shortest accepting run, and otherwise a run
    /// that reads as much as any does.
    pub accepted: bool,
    /// How many symbols it reads.
    pub read: usize,
    /// How many moves it makes, or `usize::MAX` if there are more.
    pub steps: usize,
    /// Its first moves, by their positions in [`Pda::moves`].
    pub moves: Vec<usize>,
}

/// Runs `pda` on `word`, and lists at most `most_moves` of the moves. It always ends, in time at
/// most cubic in the length of the word, even if ε-moves can grow the stack for ever.
pub fn run(pda: &Pda, word: &[Symbol], most_moves: usize, budget: &Budget) -> Result<Run> {
    let program = Program::new(pda, budget)?;
    let mut search = Search {
        frames: vec![Frame {
            symbol: NONE,
            callers: Vec::new(),
        }],
        ..Search::default()
    };
    let mut arrivals = vec![Item {
        frame: ROOT,
        node: program.entry,
        cost: 0,
        origin: Origin::START,
    }];
    // The last position that any run reaches, and an item there.
    let mut read = 0;
    let mut furthest = 0;
    for position in 0..=word.len() {
        budget.progress(position, "symbols")?;
        let next = word.get(position).map(|symbol| {
            pda.alphabet()
                .id(symbol)
                .map_or(NONE, |id| id.index() as u32)
        });
        let column = search.column(pda, &program, &mut arrivals, next, budget)?;
        if let Some(goal) = column.goal {
            let steps = search.items[goal as usize].cost;
            let moves = search.moves(vec![Pending::Item(goal)], most_moves.min(steps), budget)?;
            return Ok(Run {
                accepted: true,
                read: position,
                steps,
                moves,
            });
        }
        let Some(item) = column.first_state else {
            break;
        };
        read = position;
        furthest = item;
    }
    // The run to an item is the run to the first caller of its frame, and then its own moves.
    let mut pending = vec![Pending::Item(furthest)];
    let mut item = &search.items[furthest as usize];
    let mut steps = item.cost;
    while let Some(caller) = search.frames[item.frame as usize].callers.first() {
        pending.extend([Pending::Move(caller.begins), Pending::Item(caller.item)]);
        steps = steps.saturating_add(caller.cost);
        item = &search.items[caller.item as usize];
    }
    Ok(Run {
        accepted: false,
        read,
        steps,
        moves: search.moves(pending, most_moves.min(steps), budget)?,
    })
}

/// The frame of the empty stack.
const ROOT: u32 = 0;
/// Added to a node to say that the frame has just been popped.
const POPPED: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Item {
    frame: u32,
    node: u32,
    /// Moves since the frame was pushed.
    cost: usize,
    origin: Origin,
}

impl Item {
    fn is_popped(&self) -> bool {
        self.node >= POPPED
    }

    /// The item at `node` that follows this one, which is number `index`. Only an instruction that
    /// begins a move of the machine costs anything.
    fn followed_by(self, index: u32, node: u32, begins: u32) -> Self {
        let cost = if begins == NONE {
            self.cost
        } else {
            self.cost.saturating_add(1)
        };
        Self {
            frame: self.frame,
            node,
            cost,
            origin: Origin {
                before: index,
                begins,
                inner: NONE,
            },
        }
    }
}

/// The moves to an item: those to `before`, the move `begins`, and those to `inner`. Any may be
/// `NONE`.
#[derive(Clone, Copy)]
struct Origin {
    before: u32,
    begins: u32,
    inner: u32,
}

impl Origin {
    const START: Self = Self {
        before: NONE,
        begins: NONE,
        inner: NONE,
    };
}

/// One cell of the stack, shared by all the runs that push it.
struct Frame {
    symbol: u32,
    callers: Vec<Caller>,
}

/// An item that pushes a frame, and to which that frame's pops return.
#[derive(Clone, Copy)]
struct Caller {
    item: u32,
    frame: u32,
    begins: u32,
    /// With the push.
    cost: usize,
}

/// What was found at one position of the word.
#[derive(Default)]
struct Column {
    /// The first item that is in a state of the machine, and not inside a move.
    first_state: Option<u32>,
    /// The item that ends an accepting run.
    goal: Option<u32>,
}

enum Pending {
    Item(u32),
    Move(u32),
}

#[derive(Default)]
struct Search {
    items: Vec<Item>,
    frames: Vec<Frame>,
    work: usize,
    // The rest is about the current position only.
    /// The items by frame and node.
    known: HashMap<(u32, u32), u32>,
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    /// The frames by symbol and first node.
    opened: HashMap<(u32, u32), u32>,
    /// Of each frame opened here, the items that have already popped it.
    exits: HashMap<u32, Vec<u32>>,
}

impl Search {
    /// Finds every item at one position, and leaves in `arrivals` those that read `next`.
    fn column(
        &mut self,
        pda: &Pda,
        program: &Program,
        arrivals: &mut Vec<Item>,
        next: Option<u32>,
        budget: &Budget,
    ) -> Result<Column> {
        self.known.clear();
        self.opened.clear();
        self.exits.clear();
        let first_frame = self.frames.len() as u32;
        let mut column = Column::default();
        for item in arrivals.drain(..) {
            self.offer(item, budget)?;
        }
        while let Some(Reverse((cost, index))) = self.queue.pop() {
            budget.tick()?;
            let item = self.items[index as usize];
            if cost != item.cost {
                // A cheaper way to this item was found after this entry was queued.
                continue;
            }
            if item.is_popped() {
                // A frame that was opened at this position can still gain callers.
                if item.frame >= first_frame {
                    self.exits.entry(item.frame).or_default().push(index);
                }
                for at in 0..self.frames[item.frame as usize].callers.len() {
                    let caller = self.frames[item.frame as usize].callers[at];
                    self.resume(caller, index, budget)?;
                }
                continue;
            }
            // The nodes before `entry` are the machine's own states.
            if item.node < program.entry {
                column.first_state.get_or_insert(index);
                let accepts = match pda.acceptance() {
                    Acceptance::FinalStates(_) => {
                        pda.is_accepting(StateId::new(item.node as usize))
                    }
                    Acceptance::EmptyStack => item.frame == ROOT,
                };
                if accepts && next.is_none() {
                    self.offer(item.followed_by(index, program.drain, NONE), budget)?;
                }
            } else if (item.frame, item.node) == (ROOT, program.drain) {
                column.goal = Some(index);
                break;
            }
            let top = self.frames[item.frame as usize].symbol;
            for instruction in &program.nodes[item.node as usize] {
                if instruction.top != NONE && instruction.top != top {
                    continue;
                }
                let mut reached = item.followed_by(index, instruction.to, instruction.begins);
                match instruction.action {
                    Action::Read(symbol) => {
                        if next == Some(symbol) {
                            arrivals.push(reached);
                        }
                    }
                    Action::Stay => self.offer(reached, budget)?,
                    Action::Pop => {
                        reached.node += POPPED;
                        self.offer(reached, budget)?;
                    }
                    Action::Push(symbol) => {
                        let caller = Caller {
                            item: index,
                            frame: item.frame,
                            begins: instruction.begins,
                            cost: reached.cost,
                        };
                        self.push(caller, symbol, instruction.to, budget)?;
                    }
                }
            }
        }
        Ok(column)
    }

    /// Pushes `symbol` and goes to `node`, sharing the frame if that was done at this position.
    fn push(&mut self, caller: Caller, symbol: u32, node: u32, budget: &Budget) -> Result<()> {
        let fresh = self.frames.len() as u32;
        let frame = *self.opened.entry((symbol, node)).or_insert(fresh);
        if frame == fresh {
            self.frames.push(Frame {
                symbol,
                callers: vec![caller],
            });
            return self.offer(
                Item {
                    frame,
                    node,
                    cost: 0,
                    origin: Origin::START,
                },
                budget,
            );
        }
        self.frames[frame as usize].callers.push(caller);
        // A caller that comes late returns by the pops that have been found already.
        for exit in self.exits.get(&frame).cloned().unwrap_or_default() {
            self.resume(caller, exit, budget)?;
        }
        Ok(())
    }

    /// Goes on in the frame of `caller`, after the item `exit` has popped what it pushed.
    fn resume(&mut self, caller: Caller, exit: u32, budget: &Budget) -> Result<()> {
        let popped = self.items[exit as usize];
        let origin = Origin {
            before: caller.item,
            begins: caller.begins,
            inner: exit,
        };
        let cost = caller.cost.saturating_add(popped.cost);
        self.offer(
            Item {
                frame: caller.frame,
                node: popped.node - POPPED,
                cost,
                origin,
            },
            budget,
        )
    }

    /// Queues `item`, unless it is known at this position with no more moves.
    #[inline]
    fn offer(&mut self, item: Item, budget: &Budget) -> Result<()> {
        self.work += 1;
        if self.work > budget.limit(Limit::Steps) {
            return Err(budget.exceeded(Limit::Steps));
        }
        budget.tick()?;
        let index = match self.known.entry((item.frame, item.node)) {
            Entry::Occupied(known) if self.items[*known.get() as usize].cost <= item.cost => {
                return Ok(());
            }
            Entry::Occupied(known) => {
                self.items[*known.get() as usize] = item;
                *known.get()
            }
            Entry::Vacant(unknown) => {
                if self.items.len() == self.items.capacity() {
                    budget.reserve(size_of_val(self.items.as_slice()))?;
                }
                self.items.push(item);
                *unknown.insert(self.items.len() as u32 - 1)
            }
        };
        self.queue.push(Reverse((item.cost, index)));
        Ok(())
    }

    /// Unfolds `pending`, last first, into at most `most` moves.
    fn moves(&self, mut pending: Vec<Pending>, most: usize, budget: &Budget) -> Result<Vec<usize>> {
        let mut moves = Vec::new();
        while let Some(next) = pending.pop().filter(|_| moves.len() < most) {
            budget.check(Limit::Steps, moves.len())?;
            match next {
                Pending::Item(NONE) | Pending::Move(NONE) => {}
                Pending::Move(index) => moves.push(index as usize),
                Pending::Item(index) => {
                    let Origin {
                        before,
                        begins,
                        inner,
                    } = self.items[index as usize].origin;
                    pending.extend([
                        Pending::Item(inner),
                        Pending::Move(begins),
                        Pending::Item(before),
                    ]);
                }
            }
        }
        Ok(moves)
    }
}
