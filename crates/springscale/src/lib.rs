//! Find what hides inside a sum with as few measurements as possible.

#[doc(hidden)]
pub mod cli;
