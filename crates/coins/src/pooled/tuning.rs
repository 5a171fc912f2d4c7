//! The tuned values of the pooled method, each with what it trades off.
//!
//! They all steer queries, so changing one needs a new revision. `cargo xtask bench pooled` measures the outcome.

/// The number of pools. More cost queries; fewer cost a round, or the result.
pub(super) mod design {
    /// The first round has `m·(1 + ln(n/m))` pools, enough for varied weights, plus this many times `√m` for bad luck.
    pub const POOLS_FOR_LUCK: f64 = 2.0;
    /// Equal weights are harder, the more so the rarer they are. For them, the second round adds this share of the
    /// first for each unit of `ln(n/m)`,
    pub const SPARE_SHARE: f64 = 0.07;
    /// and this many pools.
    pub const FEWEST_SPARE: f64 = 36.0;
    /// More layers decode no better, and each one spends a reading on repeating the total.
    pub const USUAL_LAYERS: usize = 16;
    /// In a narrow layer that reading would be a large share. So a layer has this many pools more than `m`,
    pub const EXTRA_WIDTH: usize = 3;
    /// or at least this many.
    pub const AMPLE_WIDTH: usize = 10;
    /// The chance that some zero coin shares all its pools with a non-zero one, so that no decoder tells them apart.
    pub const TWIN_CHANCE: f64 = 1e-3;
    /// Pools that are added to single weighings, to see whether those add up.
    pub const CROSS_CHECKS: usize = 8;
}

/// Belief propagation. Slower settings cost time; faster ones leave the fit a worse start.
pub(super) mod beliefs {
    pub const MOST_SWEEPS: usize = 120;
    /// The share of its old value that a message keeps, against oscillation.
    pub const DAMPING: f64 = 0.3;
    /// The least variance of a pool, as a share of a coin's. Lighter coins are left to the least-squares fit.
    pub const LEAST_VARIANCE: f64 = 1e-6;
    /// Beliefs have settled when a sweep moves them by less than this in all.
    pub const SETTLED: f64 = 1e-2;
}

/// The fit. Bolder values take in false coins, which must be dropped again; timid ones stall short of the true ones.
pub(super) mod fit {
    /// The chance that puts a coin into the first fit.
    pub const LIKELY: f64 = 0.1;
    /// Standard errors that a weight must reach to be reported; the best of a million zero coins stays below this.
    pub const SIGNIFICANT: f64 = 6.0;
    /// Standard errors that keep a coin in the running while the readings are not yet explained.
    pub const PLAUSIBLE: f64 = 2.5;
    /// A fit holds at most `2·m` coins and this many more.
    pub const EXTRA_ROOM: usize = 8;
    /// It takes about this many steps to add `m` coins.
    pub const STEPS_TO_FILL: usize = 8;
    pub const MOST_STEPS: usize = 100;
    /// Steps in a row that may fail to halve the squared residual.
    pub const PATIENCE: usize = 8;
    /// Keeps the normal equations solvable when columns depend on each other.
    pub const RIDGE: f64 = 1e-9;
}

/// The most that a sum is taken to be off by, as a share of all its weights: a few units of an `f32`. More would pass
/// real faults as rounding.
pub(super) const MOST_SUMMING_ERROR: f64 = 4.0 * f32::EPSILON as f64;
