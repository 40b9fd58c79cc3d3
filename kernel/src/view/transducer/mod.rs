//! Displays and working for machines with output.
