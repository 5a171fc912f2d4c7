//! How the revisions differ in the tuned searches for coins and graphs.

use crate::SurveyTuning;

/// The choices of the tuned searches that a revision fixes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// Whether a small problem is determined outright, once that costs less than searching on and checking.
    pub completes_small_problems: bool,
    /// Whether a descent doubts its decoders where items fill most places: it tries them on a part of a level first, or
    /// does without them.
    pub pilots_dense_levels: bool,
    /// Whether blocks whose totals tie or are coarse are tested together, instead of each by spare rows of its own.
    pub audits_blocks: bool,
    /// Whether cells are parted by what the sizes of their totals foretell.
    pub heeds_sizes: bool,
    /// Whether a cell that weighs zero is known to cost a query of its own, unless weights are small and whole.
    pub prices_lone_zeros: bool,
    /// Whether blocks are packed from a whole family, instead of being cut from its batches.
    pub packs_blocks: bool,
    /// Whether a block solves for its true splits with all its rows, and not just one for each.
    pub solves_with_spare_rows: bool,
    /// Whether a block in a graph asks another row unless its match is too close to be an accident.
    pub doubts_loose_matches: bool,
    /// Whether a graph whose weights never tie is refined as a whole, instead of being joined.
    pub refines_tiles: bool,
    /// Whether a graph is weighed pair by pair once a sample has shown that most pairs have edges, of many weights.
    pub weighs_dense_graphs_outright: bool,
    /// Whether a join guesses edges from common neighbours.
    pub closes_triangles: bool,
    /// Whether vertices go unweighed once a sample of them has shown no weight.
    pub samples_vertex_weights: bool,
    /// Whether a graph too large for one survey is surveyed block by block.
    pub surveys_blocks: bool,
    /// The choices of a survey.
    pub survey: SurveyTuning,
    /// Whether a long chain starts with a code.
    pub codes_chains: bool,
    /// The most bits of entropy and the most cells in one chain. Long chains waste fewer rows, and take more rounds.
    pub longest_chain: (f64, usize),
    /// Whether cells that share a span are asked about planes of it, where weights are small and whole.
    pub asks_planes: bool,
    /// The levels on which blocks of vertices that weigh zero are halved anyway, if many others have totals of both signs.
    pub crowded_levels: usize,
    /// Where whole weights cancel, the queries that an unnoticed fault in a block costs the next join, for each edge in it.
    pub harm_an_edge: f64,
    /// The subset sums that may be listed for one level of a descent, and at most for each cell. Four times as many buy
    /// blocks of some four cells more.
    pub level_work: (f64, f64),
    /// The standard deviations by which a block's true splits may exceed the forecast, before it stops paying extra time to
    /// find them. Such a block mostly splits everywhere, so that the time would be lost.
    pub patience_with_splits: f64,
    /// A total of this many times its error or less would match too many sums, and joins no block.
    pub clear_of_error: f64,
    /// On a level of hundreds of cells, the share of the expected true splits whose rows a block asks at once. Some block
    /// then needs another round in any case, so asking ahead saves few.
    pub asked_ahead_on_large_levels: f64,
}

impl Tuning {
    pub(crate) const V1: Self = Self {
        completes_small_problems: false,
        pilots_dense_levels: false,
        audits_blocks: false,
        heeds_sizes: false,
        prices_lone_zeros: false,
        packs_blocks: false,
        solves_with_spare_rows: false,
        doubts_loose_matches: false,
        refines_tiles: false,
        weighs_dense_graphs_outright: false,
        closes_triangles: false,
        samples_vertex_weights: false,
        surveys_blocks: false,
        survey: SurveyTuning::V1,
        codes_chains: false,
        longest_chain: (180.0, 512),
        asks_planes: false,
        crowded_levels: 0,
        harm_an_edge: 0.0,
        level_work: (1e6, 8e3),
        patience_with_splits: f64::INFINITY,
        asked_ahead_on_large_levels: 0.9,
        clear_of_error: 64.0,
    };

    pub(crate) const V2: Self = Self {
        completes_small_problems: true,
        pilots_dense_levels: true,
        audits_blocks: true,
        heeds_sizes: true,
        prices_lone_zeros: true,
        packs_blocks: true,
        solves_with_spare_rows: true,
        doubts_loose_matches: true,
        refines_tiles: true,
        weighs_dense_graphs_outright: true,
        closes_triangles: true,
        samples_vertex_weights: true,
        surveys_blocks: true,
        survey: SurveyTuning::V2,
        codes_chains: true,
        longest_chain: (800.0, 4096),
        asks_planes: true,
        crowded_levels: 5,
        harm_an_edge: 6.0,
        level_work: (3e7, 3e4),
        patience_with_splits: 2.5,
        asked_ahead_on_large_levels: 0.5,
        clear_of_error: 22.0,
    };
}
