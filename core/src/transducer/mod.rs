//! Moore and Mealy machines.
