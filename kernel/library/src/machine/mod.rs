//! What every kind of machine shares.

pub mod layout;
mod object;
pub mod view;

pub(crate) use object::machine_object;
