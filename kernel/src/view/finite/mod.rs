//! Displays and working for finite automata.
