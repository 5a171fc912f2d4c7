//! Whether a survey suits the graph, and in plots of which depth.

use std::ops::RangeInclusive;

use descent::Census;
use evidence::Estimate;
use revisions::powi;

use super::belief::{Alphabet, MOST_WORK};
use super::sample::Sample;
use crate::tuned::levels::{Join, Levels, pairs_among};
use crate::tuned::pass::Pass;

/// Wider alphabets take too long to convolve.
const LARGEST_ALPHABET: usize = 64;
/// Fewer edges give the census too little to go on, and more take minutes.
const EDGES: RangeInclusive<f64> = 12.0..=30_000.0;
/// With fewer joins that weigh something, the census is a poor guide.
const FEWEST_TOTALS: usize = 3;
/// In sparser graphs the joins take about as few queries, in far less time. Weights that cancel cost them more, and
/// where edges keep within the plots, their ids say much about them.
const MOST_PAIRS_AN_EDGE: f64 = 200.0;
const MOST_PAIRS_A_SIGNED_EDGE: f64 = 4000.0;
const MOST_PAIRS_A_CLUSTERED_EDGE: f64 = 700.0;
/// Plots are decoded side by side, so they may have this many times the work of a whole graph between them.
const WORK_OF_PLOTS: f64 = 3.5;
/// Signed weights can cancel in a few totals, so a depth with `k` joins starts no sparser than this to the power `k`
/// times the mean.
const SPARSEST_A_JOIN: f64 = 0.7;
/// Smaller or emptier plots spend too much of their survey on ending it. Small joins of signed weights are worse still.
const FEWEST_IN_PLOT: usize = 128;
const FEWEST_EDGES_A_PLOT: f64 = 100.0;
const FEWEST_SIGNED_EDGES_A_PLOT: f64 = 12.0;
/// A join with at least so many columns, of so many edges each, reads more from a query than a survey of a narrow
/// alphabet does, in a fraction of the time.
pub const FEWEST_COLUMNS: usize = 384;
const EDGES_A_COLUMN: RangeInclusive<f64> = 0.35..=2.2;

/// The blocks of one depth are to be surveyed.
pub struct Choice {
    pub depth: usize,
    /// Of the joins from that depth down.
    pub census: Census,
    pub alphabet: Alphabet,
}

impl Pass<'_, '_> {
    /// The depths whose blocks could be plots.
    pub(super) fn plot_depths(&self, levels: &Levels) -> impl Iterator<Item = usize> {
        let deepest = if self.session.rules().tuning.surveys_blocks { levels.joins.len() } else { 1 };
        (0..deepest).take_while(|&depth| depth == 0 || self.session.n >> depth >= FEWEST_IN_PLOT)
    }

    /// The largest plots that pay and do not take too long, if there are any.
    pub(super) fn choose_plots(&self, levels: &Levels, samples: &[Sample]) -> Option<Choice> {
        let joins_do_better = |Choice { depth, census, alphabet }: &Choice| {
            let join = &levels.joins[*depth][0];
            let columns = join.block.len() / 2;
            self.session.rules().tuning.asks_planes
                && !levels.is_clustered
                && alphabet.is_narrow()
                && columns >= FEWEST_COLUMNS
                && EDGES_A_COLUMN.contains(&(census.densities[0] * join.area() / columns as f64))
        };
        self.plot_depths(levels)
            .filter_map(|depth| self.suitable(levels, depth, samples))
            .find(|choice| !joins_do_better(choice))
    }

    fn suitable(&self, levels: &Levels, depth: usize, samples: &[Sample]) -> Option<Choice> {
        let (plots, is_clustered) = (levels.joins.get(depth)?, levels.is_clustered && depth > 0);
        let pairs = levels.pairs_in_blocks(depth);
        let most_work = MOST_WORK * if depth > 0 { WORK_OF_PLOTS } else { 1.0 };
        let affordable = |size: usize| size <= LARGEST_ALPHABET && pairs * size as f64 <= most_work;
        let census = affordable(Alphabet::SMALLEST).then(|| self.census(&levels.joins[depth..], pairs, samples))??;
        let counts: Vec<(i32, f64)> =
            census.weights.iter().map(|&(weight, chance)| (weight, chance * census.items)).collect();
        let alphabet = Alphabet::fitted(&counts);
        let (most_pairs, fewest_edges) = match (census.signed, is_clustered) {
            (true, false) => (MOST_PAIRS_A_SIGNED_EDGE, FEWEST_SIGNED_EDGES_A_PLOT),
            (true, true) => (MOST_PAIRS_A_SIGNED_EDGE, FEWEST_EDGES_A_PLOT),
            (false, true) => (MOST_PAIRS_A_CLUSTERED_EDGE, FEWEST_EDGES_A_PLOT),
            (false, false) => (MOST_PAIRS_AN_EDGE, FEWEST_EDGES_A_PLOT),
        };
        let fills_plots = depth == 0 || census.items >= fewest_edges * plots.len() as f64;
        (EDGES.contains(&census.items)
            && fills_plots
            && pairs <= census.items * most_pairs
            && affordable(alphabet.size()))
        .then_some(Choice { depth, census, alphabet })
    }

    /// The census of these joins, which hold so many pairs. `None` unless their totals share a unit and say enough.
    fn census(&self, levels: &[Vec<Join>], pairs: f64, samples: &[Sample]) -> Option<Census> {
        let totals = levels.iter().flatten().filter(|join| !join.between.is_zero()).count();
        if totals < FEWEST_TOTALS || self.session.precision.is_noisy() {
            return None;
        }
        let cells = |joins: &Vec<Join>| joins.iter().map(|join| (join.area(), join.between)).collect();
        let mut groups: Vec<Vec<(f64, Estimate)>> =
            levels.iter().filter(|joins| !joins.is_empty()).map(cells).collect();
        // Samples speak for the density of the top joins, and add no places of their own.
        let areas = samples.iter().map(|sample| pairs_among(sample.vertices.len()));
        groups[0].extend(areas.clone().zip(samples.iter().map(|sample| sample.total)));
        let mut census = Census::take(&groups, &self.session.margin(), self.session.rules().math)?;
        census.items -= census.densities[0] * areas.sum::<f64>();
        for (density, joins) in census.densities.iter_mut().zip(&groups).filter(|_| census.signed) {
            *density = density.max(powi(SPARSEST_A_JOIN, joins.len() as i32) * census.items / pairs);
        }
        Some(census)
    }
}
