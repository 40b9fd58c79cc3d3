//! Displays and working for regular expressions.
