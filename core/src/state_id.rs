//! States.

crate::id::id_type! {
    /// A state of one machine: its row in that machine's tables.
    StateId
}
