//! Displays and working for grammars.
