//! Displays and working for Turing machines and undecidability.
