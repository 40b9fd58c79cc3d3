//! Displays and working for P and NP.
