//! The tuned values of the sparse decoder, each with what it trades off.
//!
//! They steer the queries of the `noisy` crate, so changing one needs a new revision. Its benchmark measures the outcome.

/// Message passing. Slower settings cost time; faster ones need more readings.
pub(crate) mod propagate {
    pub const MOST_SWEEPS: usize = 150;
    /// The share of a new message that replaces the old one. More oscillates on small designs.
    pub const STEP: f64 = 0.7;
    /// It ends when this many sweeps have not brought the unexplained variance down to `PROGRESS` of its record.
    pub const PATIENCE: usize = 20;
    pub const PROGRESS: f64 = 0.93;
    /// The least noise, as a share of the readings' variance. Lighter weights are left to the selection.
    pub const LEAST_NOISE: f64 = 1e-4;
    /// At the start, one weight is expected for this many readings, which is about what they can decode.
    pub const ROWS_PER_WEIGHT: f64 = 5.0;
    /// The least spread of the weights' sizes, as a share of their mean. Less finds equal weights sooner, and locks
    /// on to a wrong size more often.
    pub const LEAST_SPREAD: f64 = 0.25;
    /// The odds of a bad reading, against a good one that is just as expected and as vague as the readings' spread.
    pub const BAD_ODDS: f64 = 0.005;
    /// A residual counts for at most this many variances when the noise is learnt.
    pub const MOST_SURPRISE: f64 = 9.0;
    /// The chance that puts a weight into the first fit.
    pub const LIKELY: f64 = 0.15;
}

/// Selection. Costs are in nats: lower ones take in false weights, and higher ones need more readings.
pub(crate) mod select {
    pub const MOST_STEPS: usize = 10;
    /// A fit has settled when no prediction moves by this many standard deviations of the noise.
    pub const SETTLED: f64 = 0.25;
    /// What a weight costs beside the naming of its unknown,
    pub const WEIGHT_COST: f64 = 1.5;
    /// and what it must gain by itself to stay. One fit in about a thousand then holds a false weight.
    pub const CLEAR_GAIN: f64 = 5.0;
    pub const OUTLIER_COST: f64 = 6.0;
    /// The cost of a bend in the drift of the blank.
    pub const BEND_COST: f64 = 6.0;
    /// The times at which the drift may bend.
    pub const BENDS: usize = 6;
    /// Each step tries this many new weights, and one more for every `TRIED_SHARE` that it holds.
    pub const FEWEST_TRIED: usize = 12;
    pub const TRIED_SHARE: usize = 8;
    /// Unknowns are added on trial while they explain this many variances, since several may mask each other.
    pub const WORTH_TRYING: f64 = 3.0;
    /// Dropping ends once the score is this far above its best.
    pub const HOPELESS: f64 = 60.0;
    /// At most this share of the readings is spent on unknowns.
    pub const MOST_FITTED: f64 = 0.8;
    /// At most one reading in this many is set aside,
    pub const ROWS_PER_OUTLIER: usize = 6;
    /// and this many in all, since each is an unknown.
    pub const MOST_OUTLIERS: usize = 500;
    /// A reading is tried as an outlier from this many median residuals on.
    pub const SUSPECT: f64 = 3.0;
    /// The least noise as a share of the readings' spread: the normal equations resolve no less.
    pub const LEAST_NOISE: f64 = 2e-6;
    /// Residuals are cut to this many times the readings' reach, so that a wild one does not swamp the arithmetic.
    pub const WILDEST: f64 = 100.0;
    /// What a part of the noise that grows with the reading must gain.
    pub const RELATIVE_COST: f64 = 3.0;
}
