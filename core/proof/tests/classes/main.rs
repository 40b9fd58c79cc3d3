//! Proofs that languages are or are not regular or context-free, against membership word by word.

mod exercises;
mod random;
mod spoiled;
mod student;
mod support;
