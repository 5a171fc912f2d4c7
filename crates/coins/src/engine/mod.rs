//! The machinery behind [`find`](crate::find), shared with the `graphs` crate. It is not a stable interface.

mod cell;
mod check;
mod descent;
mod estimate;
mod forecast;
mod found;
mod passes;
mod polish;
mod precision;
mod probe;
mod session;
mod split;

pub use cell::{Cell, Query, Scale, halves};
pub use check::Pace;
pub use descent::Engine;
pub use estimate::{Estimate, Margin};
pub use forecast::Census;
pub use passes::Attempt;
pub use precision::Precision;
pub use session::{Halt, Model, Passed, Session};
pub use split::matrix::Units;
pub use split::subset_sum::SubsetSums;
