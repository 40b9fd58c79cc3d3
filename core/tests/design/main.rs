//! Designs against their descriptions.

mod blocks;
