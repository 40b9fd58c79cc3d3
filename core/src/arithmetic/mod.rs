//! Linear conditions on natural numbers (Presburger arithmetic).
//!
//! A [`Term`] is a sum such as `2x − y + 1`, an [`Atom`] tests one term, and a [`Formula`] joins
//! atoms with `and`, `or`, `not` and `exists`. Variables are numbered from 0.
//!
//! Everything rests on three steps, each in a file of its own:
//!
//! 1. [`cases`] rewrites a formula as an `or` of cases, each an `and` of atoms.
//! 2. On the way, `eliminate` removes each `exists`.
//! 3. [`solve`] lists the solutions of one case as [`LinearSet`]s.
//!
//! A formula is satisfiable if some case has a solution. All answers are exact: where a number
//! would overflow or the cases grow too many, the result is an error.
//!
//! ```
//! use deltahat_core::Budget;
//! use deltahat_core::arithmetic::{Atom, Formula, Term, Test, implies};
//!
//! // If x = 2y for some y, then x is not 7.
//! let x = Term::variable(0);
//! let twice_y = Term::variable(1).times(2)?;
//! let is_double = Formula::from(Atom::new(x.minus(&twice_y)?, Test::Zero));
//! let is_not_seven = Formula::from(Atom::new(x.shifted(-7)?, Test::NotZero));
//! assert!(implies(&is_double.exists(1), &is_not_seven, &Budget::default())?);
//! # Ok::<(), deltahat_core::Error>(())
//! ```

mod atom;
mod eliminate;
mod formula;
mod linear_set;
mod simplify;
mod solve;
mod term;

pub use atom::{Atom, Test};
pub use eliminate::eliminate;
pub use formula::{Formula, cases, implies, is_satisfiable};
pub use linear_set::{LinearSet, Vector, is_sum_of};
pub use simplify::simplest_cases;
pub use solve::{Pairing, cut, solve};
pub use term::Term;
