//! What forecasts are fitted to: the splits seen, and what is believed before any.

use std::ops::RangeInclusive;

use evidence::Estimate;
use revisions::Math;

/// With no hint, the log odds against each doubling of the items. It leans to few: a search that has found few needs
/// to guess least.
const LEAN_TO_FEW: f64 = 0.25;

/// One cell that was halved.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub(super) log_areas: [i32; 2],
    pub(super) totals: [f64; 2],
    pub(super) has_live_sibling: bool,
    /// How much it still counts; older splits count less.
    pub(super) weight: f64,
}

impl Split {
    /// A cell whose halves have room for so many items, and these totals.
    pub fn new(areas: [f64; 2], totals: [Estimate; 2]) -> Self {
        let totals = totals.map(|total| total.value);
        Self { log_areas: areas.map(log_area), totals, has_live_sibling: true, weight: 1.0 }
    }

    pub(crate) fn with_live_sibling(self, has_live_sibling: bool) -> Self {
        Self { has_live_sibling, ..self }
    }

    /// Whether both halves weigh something.
    pub(super) fn is_true(&self) -> bool {
        self.totals.iter().all(|&total| total != 0.0)
    }
}

/// What is believed about the number of items a place, before any split.
#[derive(Clone, Copy, Debug, Default)]
pub struct DensityPrior {
    log_area: i32,
    log_expected: Option<f64>,
}

impl DensityPrior {
    pub fn new(area: f64, expected: Option<f64>, math: Math) -> Self {
        Self { log_area: log_area(area), log_expected: expected.map(|expected| math.log2(expected)) }
    }

    /// Whether the search is for what an earlier one left, which may be its mistakes and so have either sign.
    pub fn is_for_leftovers(&self) -> bool {
        self.log_expected.is_some()
    }

    /// The base-2 logarithms of the densities worth trying.
    pub fn range(&self) -> RangeInclusive<i32> {
        -self.log_area - 1..=0
    }

    pub fn log_chance(&self, log_density: i32) -> f64 {
        let log_count = f64::from(log_density + self.log_area);
        self.log_expected.map_or(-LEAN_TO_FEW * log_count, |expected| -(log_count - expected).abs())
    }
}

/// The nearest base-2 logarithm. Areas are whole, so no last bit can tip the rounding, and every revision agrees.
pub fn log_area(area: f64) -> i32 {
    Math::Portable.log2(area.max(1.0)).round() as i32
}
