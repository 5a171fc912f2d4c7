//! The tuned values of the search, each with what it trades off.
//!
//! They steer queries, so changing one needs a new revision. `cargo bench -p springscale-graphs --bench noise` measures
//! the outcome.

/// Random sets. Larger rounds overshoot the number that would have decoded.
pub(crate) mod draw {
    pub const FIRST_ROUND: usize = 20;
    /// Later rounds add this share of the readings, and at least this many,
    pub const GROWTH: f64 = 0.07;
    pub const SMALLEST_ROUND: usize = 5;
    /// or this share, while the decoder leaves more than `FAR` of their variance unexplained.
    pub const FAR_GROWTH: f64 = 0.2;
    pub const FAR: f64 = 0.25;
    /// Where rounds are limited, the one that is left for it adds this share, and at least this many.
    pub const LAST_GROWTH: f64 = 0.5;
    pub const SMALLEST_LAST_ROUND: usize = 24;
    /// With a limited range, so many sets try a density, and it changes if more than this share of them is clipped.
    pub const TRIAL_ROUND: usize = 8;
    pub const MOST_CLIPPED: f64 = 0.4;
    /// A limit is near the blank if it lies within this share of the readings' reach. Larger sets then escape it.
    pub const NEAR_BLANK: f64 = 0.25;
    pub const DENSEST: f64 = 0.75;
}

/// Repeated readings, which tell noise from what a fit lacks.
pub(crate) mod repeats {
    /// So many are asked at first, and again whenever they put a fit in doubt, up to the second number.
    pub const AT_ONCE: usize = 4;
    pub const ENOUGH: usize = 12;
    /// A fit lacks something if the repeats typically differ by less than this share of what its noise predicts: while
    /// they are few, and once they are enough. Higher shares hold back right fits by chance.
    pub const SHORTFALL: [f64; 2] = [0.2, 0.35];
    /// Noise is slight if the readings spread this many times as far.
    pub const SLIGHT: f64 = 30.0;
    /// A reading is bad from this many standard deviations on, and no accident once it has been bad this often.
    pub const BAD: f64 = 4.0;
    pub const NO_ACCIDENT: usize = 3;
}

/// The closing check.
pub(crate) mod check {
    /// A fit with fewer readings to spare says too little about the noise to plan a check.
    pub const LEAST_FREEDOM: f64 = 8.0;
    /// The error to rule out, as a share of the lightest weight. Under 1, so that the item is shown to be real.
    pub const OF_LIGHTEST: f64 = 0.98;
    /// The sets and the series that a plan is costed on. More cost only time.
    pub const SETS_SAMPLED: usize = 40;
    pub const SERIES_SAMPLED: usize = 8;
    /// The bets to choose from.
    pub const LEEWAYS: [f64; 4] = [0.8, 0.55, 0.3, 0.0];
    pub const STAKES: [f64; 5] = [0.98, 0.92, 0.8, 0.6, 0.35];
    /// Before any reading was bad, the first of so many is expected to be.
    pub const BAD_PRIOR: (f64, f64) = (0.3, 10.0);
    /// A check is given up once it has won less than this share of what was expected, less this slack.
    pub const LEAST_WINNINGS: (f64, f64) = (0.25, 2.0);
    /// The last round allowed, and the one before, aim at this many times the winnings that they lack and so much more.
    pub const MARGINS: [(f64, f64); 2] = [(2.0, 10.0), (1.25, 1.0)];
    /// Where rounds are few and sets may fall outside a range or a pool, at least this share is expected to.
    pub const LEAST_UNREADABLE: f64 = 0.02;
    /// One repeat in this many is dropped at each end, before they are averaged.
    pub const TRIMMED: usize = 6;
    /// An error bound is this many standard deviations, and more where few readings measured the noise.
    pub const DEVIATIONS: f64 = 4.0;
}

/// When to give up.
pub(crate) mod patience {
    /// The queries that a search may take, in times asking everything; twice that where the noise is slight,
    pub const TIMES_EVERYTHING: f64 = 1.5;
    /// and in any case this many times the shortest check.
    pub const TIMES_CHECK: f64 = 6.0;
    /// The check for a light item may cost this many times what has been spent, or else the item is left out.
    pub const TIMES_SPENT: f64 = 8.0;
    /// A light item from a descent is mostly the echo of a missed one, which another pass finds for less.
    pub const TIMES_SPENT_ON_DESCENT: f64 = 0.3;
    /// A resolution that was asked for may cost this many times what the first fit did.
    pub const TIMES_FIRST_FIT: f64 = 50.0;
    /// The oracle is probed after this many queries with no fit, and after each so many times more.
    pub const FIRST_DIAGNOSIS: f64 = 128.0;
    pub const DIAGNOSIS_SPACING: f64 = 4.0;
    /// The queries for probes: usually, and where a fit explains much but not all.
    pub const PROBE_QUERIES: [usize; 2] = [12, 60];
    /// A check that was passed is made again at most this often, because its own readings showed another item.
    pub const MOST_SECOND_THOUGHTS: u32 = 2;
}

/// Sizes, which trade time and memory for queries.
pub(crate) mod size {
    /// Past this many entries in the design, a descent finds the items if the noise is slight.
    pub const ENTRIES_FOR_DESCENT: f64 = 1e7;
    /// The decoder takes no more entries, possible items or weights than these.
    pub const MOST_ENTRIES: f64 = 1e8;
    pub const MOST_UNKNOWNS: f64 = 4e6;
    pub const MOST_WEIGHTS: usize = 4000;
    /// A descent is told that errors stay within this many standard deviations. Its own margins are three times wider.
    pub const TOLERANCE: f64 = 1.9;
    /// It needs the blank well, since that enters every weight.
    pub const BLANKS: usize = 32;
    pub const MOST_PASSES: u32 = 12;
    pub const MOST_IDLE_PASSES: u32 = 3;
}
