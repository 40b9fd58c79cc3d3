//! Comparisons of languages that are not both regular, against membership word by word.

mod exact;
mod probing;
mod support;
