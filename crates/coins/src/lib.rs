//! Find the few non-zero items among many by weighing subsets.

mod options;
mod outcome;
pub mod paper;

pub use options::{Method, Options};
pub use oracle;
pub use outcome::{Cause, Coin, Error, Outcome, Status};
pub use paper::Hypotheses;
