//! Displays and working for languages in general.
