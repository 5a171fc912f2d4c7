//! The tuned values of this crate, each with what it trades off.
//!
//! They all steer queries, so changing one needs a new revision. To judge a change, run the `precision`, `noise` and
//! `wrong_model` tests of the `graphs` crate for its safety, and `cargo xtask bench` for its cost.

/// The error of readings. Larger values lose lighter items; smaller ones take rounding for items, and chase it.
pub(crate) mod error {
    /// One standard deviation of an `f64` oracle's relative error. Eight units in the last place cover a plain loop
    /// over some thousands of terms; probes raise the error where an oracle is worse.
    pub const F64_DEVIATION: f64 = 8.0 * f64::EPSILON;
    /// Relative to the largest reading, what lies below this is never taken for an item.
    pub const F64_FLOOR: f64 = 256.0 * f64::EPSILON;
    /// A reading near zero can be the sum of large terms, so each is rounded as if this share of the largest were in it.
    pub const CANCELLED_SHARE: f64 = 1.0 / 64.0;
    /// Standard deviations that rounding may reach. That of somebody else's sum is only an estimate.
    pub const ROUNDING_DEVIATIONS: f64 = 8.0;
    /// Standard deviations that bounded noise may reach. Its tails are light.
    pub const NOISE_DEVIATIONS: f64 = 5.0;
    /// A measured error is set this far above the largest miss, since a few probes do not show the worst.
    pub const HEADROOM: f64 = 1.5;
}

/// Which misses pass for rounding, as shares of the largest reading. Larger values excuse an oracle of the wrong kind;
/// smaller ones refuse one that only rounds.
pub(crate) mod rounding {
    /// For readings printed with few digits.
    pub const MOST_FROM_PRINTING: f64 = 1e-2;
    /// For sums in `f32`, or of printed numbers.
    pub const MOST_FROM_SHORT_SUMS: f64 = 1e-4;
    /// For sums in `f64`.
    pub const MOST_FROM_F64: f64 = 1e-10;
    /// Up to this many items can have rounded sums that add up exactly by chance.
    pub const FEW_ITEMS: usize = 8;
    /// Readings of fewer digits than this are taken to have fixed decimals, since no instrument floats so few.
    pub const FEWEST_FLOATING_DIGITS: u32 = 3;
}

/// When to pay for probes. Sooner or more costs a sound oracle queries; later or fewer lets a broken one waste them.
pub(crate) mod probes {
    /// Decimals of fewer digits count as exact until a check says otherwise, so the commonest oracles pay for no probe.
    pub const TELLING_DIGITS: u32 = 4;
    /// The same for whole numbers below this.
    pub const TELLING_WHOLE: f64 = 1e6;
    /// Fewer non-zero readings than this say nothing by their digits.
    pub const TELLING_READINGS: usize = 3;
    /// An item of at most this many units in the last place may be an artefact of rounding,
    pub const ARTEFACT_UNITS: f64 = 4.0;
    /// if another weighs this many.
    pub const REAL_UNITS: f64 = 100.0;
    /// A miss is blamed on a few decimals only where the readings reach this many times its size.
    pub const REACH_OF_DECIMALS: f64 = 20.0;
    /// A rounded oracle fails each probe with a chance of 1/4 or more, and of about 1/2 for a graph.
    pub const FOR_ROUNDING: usize = 6;
    /// A search fed by a broken model finds items everywhere, so probes fall due after this many queries,
    pub const FIRST_CHECKPOINT: u64 = 1024;
    /// and after each such multiple of that.
    pub const CHECKPOINT_SPACING: u64 = 4;
    /// The probes at the first checkpoint,
    pub const AT_FIRST_CHECKPOINT: usize = 2;
    /// their growth from one to the next,
    pub const CHECKPOINT_GROWTH: usize = 3;
    /// and their most.
    pub const MOST_AT_CHECKPOINT: usize = 32;
    /// Each failed check brings this many more probes than the one before,
    pub const AFTER_FAILED_CHECK: usize = 2;
    /// up to this many.
    pub const MOST_AFTER_FAILED_CHECK: usize = 12;
    /// How often a suspect set is read again, to tell noise from a wrong model.
    pub const REPEATS: usize = 4;
    /// Readings of the empty set that are averaged under a tolerance, since its error enters every other value.
    pub const NOISY_OFFSET_READINGS: usize = 8;
}

/// When to weigh again. Tighter values cost queries; looser ones let errors grow until they pass for items.
pub(crate) mod reweigh {
    /// Relative to the largest reading, how far computed values may drift before they are measured afresh.
    pub const F64_DRIFT: f64 = 1024.0 * f64::EPSILON;
    /// A fresh reading pays only where it would divide the variance by this.
    pub const LEAST_GAIN: f64 = 4.0;
    /// An item is weighed alone if its error may exceed this share of its weight,
    pub const OWN_ERROR: f64 = 1e-7;
    /// or if errors like its own could add up to this share of the lightest weight.
    pub const JOINT_ERROR: f64 = 1e-2;
    /// The refit inverts a dense matrix with one row an item, which takes seconds at this size.
    pub const MOST_REFITTED: usize = 2000;
    /// A refit that misses a reading by this many bounds lacks an item, which would bias the rest.
    pub const POOR_FIT: f64 = 3.0;
}

/// The slack of the closing check. More coarsens the resolution; less fails results that are right.
pub(crate) mod check {
    /// Items just under the search's floor add up, so the check allows this many floors.
    pub const FLOORS_ALLOWED: f64 = 16.0;
    /// The first readings, which a verified result must explain. Each keeps its set in memory.
    pub const WITNESSES: usize = 256;
    /// A witness may be off by this many resolutions, as its set may gather errors that random sets cancel.
    pub const WITNESS_SLACK: f64 = 16.0;
    /// The first two rounds of a staged check end after this many sets for each that is expected to show a wrong item.
    pub const STAGES: [usize; 2] = [1, 4];
    /// Results of up to this many terms are confirmed term by term. For `m` terms that takes about `m²/400` queries.
    pub const MOST_CONFIRMED: usize = 32;
    /// The first readings that a search for noisy weights can take over. Each keeps its set in memory.
    pub const HANDED_OVER: usize = 4096;
}

/// Naming the end of a range. Bolder values blame it for a wrong model; timid ones let a search run on in vain.
pub(crate) mod pile_up {
    /// This many readings of exactly the blank make a pile.
    pub const FEWEST_READINGS: usize = 4;
    /// An item is suspect below this share of the smallest reading.
    pub const LIGHT_SHARE: f64 = 0.5;
    /// Sets are light up to this multiple of the smallest reading,
    pub const LIGHT_SETS: f64 = 3.0;
    /// and this many of them are probed.
    pub const PROBES_OF_LIGHT_SETS: usize = 8;
    /// They are probed with no suspect once the search has taken this many queries, times the leverage squared.
    pub const LONG_SEARCH: f64 = 160.0;
    /// They are probed again once the search has spent this many times as much.
    pub const SPACING: f64 = 1.3;
    /// This many probes that stay clear of the pile must all add up.
    pub const CLEAR_PROBES: usize = 8;
}

/// When to give up. Later costs a hopeless oracle queries; sooner loses results that more passes would have found.
pub(crate) mod patience {
    /// Checks that keep failing end the search after this many times the cost of asking everything, plus this many checks.
    pub const MOST_SPENT: (f64, usize) = (1.2, 3);
    /// Passes in a row that may find nothing; each keeps cells that weigh zero for one level more.
    pub const MOST_IDLE_PASSES: u32 = 8;
    /// Under noise, passes that find nothing are dear, and seldom for want of those levels.
    pub const MOST_IDLE_NOISY_PASSES: u32 = 4;
    pub const MOST_PASSES: u32 = 40;
    /// Fresh starts after the readings have turned out less exact than was assumed.
    pub const MOST_RESTARTS: usize = 4;
    /// Past this expected number of missed items, a failed check is no surprise,
    pub const EXPECTED_FAILURE: f64 = 0.05;
    /// unless more than this many have failed.
    pub const MOST_EXCUSED_FAILURES: u32 = 2;
    /// After a failed check, at least this many items are expected, since a lone one would not have cancelled.
    pub const FEWEST_LEFT: f64 = 2.0;
    /// The levels for which the second pass keeps cells that weigh zero.
    pub const FIRST_ZERO_LEVELS: u32 = 2;
    /// An item is faint below this multiple of what noise alone could fake.
    pub const FAINT: f64 = 4.0;
    /// With this many faint items held, and half of all, a search gives up.
    pub const MOST_FAINT_ITEMS: usize = 8;
}

/// Shortening weights. Bolder values print better, and more often move a weight that was not short.
pub(crate) mod tidy {
    /// During a search, a weight moves by at most this many standard deviations,
    pub const DEVIATIONS: f64 = 2.0;
    /// and only to a decimal this many digits shorter than its error allows, which is unlikely to lie so close by chance.
    pub const SPARE_DIGITS: f64 = 3.0;
    /// In a result, a value moves by at most this share of its size.
    pub const MOST_SHARE: f64 = 1e-9;
}
