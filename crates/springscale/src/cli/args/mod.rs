//! The groups of flags that several commands share.

mod files;
mod settings;

pub use files::{Destination, ItemNames, ListFlags, TextFlags, one_of};
pub use settings::{SearchFlags, flag};
