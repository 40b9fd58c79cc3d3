//! Completion and inspection for editors.
