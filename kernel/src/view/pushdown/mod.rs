//! Displays and working for pushdown automata.
