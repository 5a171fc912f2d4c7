//! Find where the weight lies inside ranges whose totals are known, reading many halves from each query.
//!
//! A [`Cell`] is a range of positions with a known total. An [`Engine`] halves all cells level by level, weighing unions
//! of their halves on a [`Scale`], until each is one position wide. The unknown of a cell is its *share*, the weight of
//! its left half. Once cells are sparse, a share is nearly always 0 or the whole total, so one reading can tell many.
//!
//! Before each level the engine fits a [`Forecast`] to the splits that it has seen, and picks the cheapest decoder by
//! it. A poor forecast costs queries, and weights that cancel may be lost: a descent verifies nothing, and only
//! estimates how many items it has missed. The caller checks the result, and searches again for what is left.
//!
//! # Examples
//! ```
//! use descent::{Cancel, Cell, Engine, Estimate, Halt, Margin, Query, Revision, Scale, Strategy};
//!
//! /// Every 1,000th coin has a weight, and no two are alike.
//! struct Coins {
//!     queries: usize,
//! }
//!
//! impl Scale for Coins {
//!     fn weigh(&mut self, round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
//!         self.queries += round.len();
//!         let weight = |query: Query| {
//!             let coins = query.spans.into_iter().flatten().filter(|id| id % 1000 == 999);
//!             Estimate { value: coins.map(|id| 2.0 + ((id * id) as f64).sin()).sum(), variance: 1e-24 }
//!         };
//!         Ok(round.into_iter().map(weight).collect())
//!     }
//!
//!     fn margin(&self) -> Margin {
//!         Margin { deviations: 8.0, floor: 1e-10, loose_variance: 1e-18 }
//!     }
//! }
//!
//! let queries = |strategy| {
//!     let (mut scale, mut all) = (Coins { queries: 0 }, Cell::new(0, 0..50_000, 0..1, Estimate::ZERO));
//!     all.total = scale.weigh(vec![all.query()])?[0];
//!     let mut engine = Engine::new(strategy, 1, Revision::LATEST.rules(), Cancel::new());
//!     engine.begin(50_000.0, None);
//!     let leaves = engine.descend(&mut scale, vec![all], &mut [0.0])?;
//!     assert!(leaves.len() == 50 && leaves.iter().all(|leaf| leaf.span.start % 1000 == 999));
//!     Ok::<_, Halt>(scale.queries)
//! };
//! assert!(3 * queries(Strategy::Joint)? < queries(Strategy::Direct)?);
//! # Ok::<(), Halt>(())
//! ```

mod cell;
mod engine;
mod forecast;
mod planes;
mod split;
mod stats;
#[cfg(test)]
mod testing;
mod threads;
mod units;
mod zeros;

pub use cell::{Cell, Query, Scale, halves};
pub use engine::Engine;
pub use evidence::{Estimate, Halt, Margin};
pub use forecast::{Census, Forecast, Split, Suspended, coincidence_chance};
pub use oracle::Cancel;
pub use revisions::{Revision, Rules};
pub use split::Strategy;
/// Public only for the benchmark of this kernel.
#[doc(hidden)]
pub use split::SubsetSums;
pub use threads::map_in_parallel;
pub use units::Units;
