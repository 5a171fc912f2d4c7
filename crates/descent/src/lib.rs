//! Learn how many cells split from few queries.
//!
//! A [`Cell`] is a range of positions whose total is known. An [`Engine`] halves all cells level by level, weighing
//! unions of their halves on a [`Scale`], until each is one position wide.

mod cell;
mod engine;
mod forecast;
mod split;

pub use cell::{Cell, Query, Scale, halves};
pub use engine::Engine;
pub use forecast::Census;
pub use split::matrix::Units;
pub use split::subset_sum::SubsetSums;
