//! Turing machines and undecidable problems.
