//! How the revisions differ in the survey of a graph.

/// The choices of a survey that a revision fixes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurveyTuning {
    /// Whether odds are kept as `f32`, which halves the traffic to memory.
    pub has_narrow_odds: bool,
    /// No query holds more than this share of all uncertainty, or the last ones would all be alike.
    pub most_of_spread: f64,
    /// How hard a vertex is marked down for the uncertainty that it would share twice with earlier sets.
    pub overlap_penalty: f32,
    /// Chance takes up to this share of a vertex's score, so that sets differ.
    pub luck: f32,
    /// The rounds for an alphabet of a few weights.
    pub narrow_rounds: SurveyRounds,
    /// Those for such an alphabet in a plot. Plots are decoded side by side, which leaves time for smaller rounds.
    pub narrow_plot_rounds: SurveyRounds,
    /// The rounds for a wider one, where larger rounds cost next to no queries.
    pub wide_rounds: SurveyRounds,
    /// The random sets that test settled beliefs: for a whole graph, which the closing check tests too, and for a plot.
    /// Beliefs mend a fault that these show for a fraction of what a repair costs.
    pub tests: (usize, usize),
    /// Whether a survey that ends against a reading has its fault located, instead of leaving it to a later pass.
    pub locates_faults: bool,
}

/// How large the rounds of a survey are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurveyRounds {
    /// The queries for each uncertain edge. With weights of ±1, twice as many cost about 4% more in all.
    pub queries_an_edge: f64,
    /// Late rounds take as long to decode as the whole survey so far, so each adds at least this share to the readings.
    pub late_growth: f64,
}

impl SurveyTuning {
    pub(crate) const V1: Self = Self {
        has_narrow_odds: false,
        most_of_spread: 0.1,
        overlap_penalty: 12.0,
        luck: 0.5,
        narrow_rounds: SurveyRounds { queries_an_edge: 0.07, late_growth: 0.006 },
        narrow_plot_rounds: SurveyRounds { queries_an_edge: 0.07, late_growth: 0.006 },
        wide_rounds: SurveyRounds { queries_an_edge: 0.07, late_growth: 0.006 },
        tests: (0, 0),
        locates_faults: false,
    };

    pub(crate) const V2: Self = Self {
        has_narrow_odds: true,
        most_of_spread: 0.3,
        overlap_penalty: 20.0,
        luck: 0.25,
        narrow_rounds: SurveyRounds { queries_an_edge: 0.07, late_growth: 0.006 },
        narrow_plot_rounds: SurveyRounds { queries_an_edge: 0.047, late_growth: 0.006 },
        wide_rounds: SurveyRounds { queries_an_edge: 0.12, late_growth: 0.015 },
        tests: (4, 12),
        locates_faults: true,
    };
}
