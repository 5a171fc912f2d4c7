//! What the splits so far say about the next ones. A poor forecast costs queries, never correctness.

mod census;
mod densities;
mod expert;
mod grain;
mod lattice;
mod memory;
mod panel;
mod shape;
mod share_prior;
mod sizes;
mod splits;

pub use census::Census;
use densities::Densities;
pub use grain::coincidence_chance;
pub use lattice::Lattice;
pub use memory::{Memory, Suspended};
pub use share_prior::SharePrior;
use sizes::Sizes;
pub use splits::Split;

/// What to expect of one level.
pub struct Forecast {
    /// A unit of which every value is a multiple, however fine.
    pub(crate) unit: Option<f64>,
    /// Present when the values are few units large.
    pub(crate) lattice: Option<Lattice>,
    /// Present when the size of a total foretells whether its cell splits.
    pub(crate) sizes: Option<Sizes>,
    /// The chance that two nearby totals are equal in size.
    pub(crate) tie_chance: f64,
    /// The items known of so far: those found, and one for each non-zero cell.
    pub(crate) items: usize,
    /// Whether the items are known not to lie at random.
    pub(crate) clustered: bool,
    /// The chance that two nearby totals cancel.
    cancel_chance: f64,
    densities: Densities,
}

impl Forecast {
    /// The chance that both halves of a non-zero cell hold items, if they have room for so many.
    pub fn split_chance(&self, areas: [f64; 2]) -> f64 {
        self.densities.split_chance(areas)
    }

    /// Whether anything suggests that weights can cancel.
    pub fn may_cancel(&self) -> bool {
        self.cancel_chance > 0.0 || self.lattice.as_ref().is_some_and(|lattice| lattice.signed)
    }

    /// The chance that a cell which has room for `area` items and weighs zero hides some that cancel.
    pub fn hidden_chance(&self, area: f64) -> f64 {
        if area < 2.0 {
            return 0.0;
        }
        let by_splits = self.densities.hidden_chance(area, self.cancel_chance);
        // Early on a lattice can fit well and be wrong, so half of the cruder estimate is kept as a floor.
        self.lattice.as_ref().map_or(by_splits, |lattice| lattice.hidden_chance(area).max(by_splits / 2.0))
    }
}
