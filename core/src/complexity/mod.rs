//! Boolean formulas, graphs and the reductions between NP-complete problems.
