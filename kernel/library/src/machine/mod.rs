//! What every kind of machine shares.

mod object;
pub mod view;

pub(crate) use object::machine_object;
