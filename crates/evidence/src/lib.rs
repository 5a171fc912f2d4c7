//! What the readings of a black box establish: terms, their error bounds, and whether they are verified.
//!
//! A search runs inside a [`Session`], which asks the oracle, measures how exact its readings are and holds the terms
//! found. The search may guess freely: only the closing [check](Session::check) makes an [`Outcome`] verified.

mod check;
mod estimate;
mod found;
mod outcome;
mod passes;
mod polish;
mod precision;
mod probe;
mod session;
mod settings;

pub use check::Pace;
pub use estimate::{Estimate, Margin};
pub use outcome::{Cause, Error, Outcome, Status, Term};
pub use passes::Attempt;
pub use precision::Precision;
pub use session::{Halt, Model, Passed, Session};
pub use settings::Settings;
