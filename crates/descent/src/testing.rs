//! What the unit tests share.

use std::sync::Arc;

use evidence::{Estimate, Margin};
use revisions::Math;

use crate::cell::Cell;
use crate::forecast::SharePrior;
use crate::units::Units;

pub const MATH: Math = Math::Portable;
pub const MARGIN: Margin = Margin { deviations: 8.0, floor: 1e-12, loose_variance: 1e-20 };
pub const UNITS: Units = Units { unit: 1.0, margin: MARGIN };

pub fn exact(value: f64) -> Estimate {
    Estimate { value, variance: 0.0 }
}

pub fn prior(odds: &[(i16, f64)]) -> Arc<SharePrior> {
    Arc::new(SharePrior::new(odds.to_vec(), MATH))
}

/// Cells of `width` coins each, side by side.
pub fn coin_cells(totals: &[f64], width: usize) -> Vec<Cell> {
    totals
        .iter()
        .enumerate()
        .map(|(at, &total)| Cell::new(0, at * width..(at + 1) * width, 0..1, exact(total)))
        .collect()
}
