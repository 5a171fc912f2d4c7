//! Whether a survey suits the graph, and what it can take over from the way down.

use std::ops::{Range, RangeInclusive};

use descent::{Census, Units, halves};
use evidence::{Estimate, Halt};
use oracle::Set;
use revisions::powi;

use super::belief::{Alphabet, MOST_WORK};
use super::density::Density;
use super::places;
use super::surveyor::Surveyor;
use crate::tuned::levels::{Join, Levels, pairs_among};
use crate::tuned::pass::Pass;

/// Wider alphabets take too long to convolve.
const LARGEST_ALPHABET: usize = 64;
/// Fewer edges give the census too little to go on, and more take minutes.
const EDGES: RangeInclusive<f64> = 12.0..=30_000.0;
/// With fewer joins that weigh something, the census is a poor guide.
const FEWEST_TOTALS: usize = 3;
/// In sparser graphs the joins take about as few queries, in far less time. Weights that cancel cost them more.
const MOST_PAIRS_AN_EDGE: f64 = 200.0;
const MOST_PAIRS_A_SIGNED_EDGE: f64 = 4000.0;
/// Where edges keep within the plots, their ids say much about them. A survey then pays in sparser graphs, and is worth
/// this many times the work.
const MOST_PAIRS_A_CLUSTERED_EDGE: f64 = 700.0;
const MOST_PLOTS_AT_FULL_WORK: f64 = 3.5;
/// Signed weights can cancel in a few totals, so a depth with `k` joins starts no sparser than this to the power `k`
/// times the mean.
const SPARSEST_A_JOIN: f64 = 0.7;
/// A join's total is used as a reading if at most this many edges are expected in it; more tell little and take long.
const MOST_IN_JOIN: f64 = 20.0;
/// If this share of the vertices has a weight, so may those in blocks that weigh zero.
const COMMON_VERTEX_WEIGHTS: f64 = 0.25;

/// Smaller or emptier plots spend too much of their survey on ending it.
const FEWEST_IN_PLOT: usize = 128;
const FEWEST_EDGES_A_PLOT: f64 = 100.0;

/// A block that is surveyed. Its surveyor numbers the vertices from 0.
pub struct Plot {
    pub first: usize,
    pub surveyor: Surveyor,
}

/// A survey that is ready to run.
pub struct Start {
    /// The plots are the blocks of this depth, in the order of its joins.
    pub depth: usize,
    pub unit: f64,
    pub plots: Vec<Plot>,
}

impl Pass<'_, '_> {
    /// Surveyors that know what the way down has read, for plots as large as time allows. `None` if no survey suits.
    pub(super) fn start_survey(&mut self, levels: &Levels) -> Result<Option<Start>, Halt> {
        let Levels { joins: levels, is_clustered, .. } = levels;
        let deepest = if self.session.rules().tuning.surveys_blocks { levels.len() } else { 1 };
        let large_enough = |&depth: &usize| depth == 0 || self.session.n >> depth >= FEWEST_IN_PLOT;
        let suitable = |depth| {
            self.suitable_census(levels, depth, *is_clustered && depth > 0)
                .map(|(census, alphabet)| (depth, census, alphabet))
        };
        let Some((depth, census, alphabet)) = (0..deepest).take_while(large_enough).find_map(suitable) else {
            return Ok(None);
        };
        let vertex_share = self.session.found().len() as f64 / self.session.n as f64;
        if vertex_share >= COMMON_VERTEX_WEIGHTS {
            self.weigh_remaining_vertices()?;
        }
        let mut plots = Vec::new();
        for Join { block, .. } in &levels[depth] {
            let Some(facts) = self.whole_facts(block, &levels[depth..], &census) else { return Ok(None) };
            let unweighed: Vec<bool> = block.clone().map(|v| !self.readings.contains_key(&(v..v + 1))).collect();
            let density = Density::new(&census.densities, &unweighed, vertex_share);
            let (seed, rules) = (self.session.fresh_seed(), self.session.rules());
            let mut surveyor = Surveyor::new(block.len(), density, alphabet.clone(), seed, rules);
            facts.into_iter().for_each(|(places, sum)| surveyor.observe(places, sum));
            plots.push(Plot { first: block.start, surveyor });
        }
        Ok(Some(Start { depth, unit: census.unit, plots }))
    }

    /// The census of the joins from `depth` down, if a survey of that depth's blocks would pay and not take too long.
    fn suitable_census(&self, levels: &[Vec<Join>], depth: usize, is_clustered: bool) -> Option<(Census, Alphabet)> {
        let (plots, levels) = (&levels[depth], &levels[depth..]);
        let pairs: f64 = plots.iter().map(|plot| pairs_among(plot.block.len())).sum();
        let times_work = if is_clustered { MOST_PLOTS_AT_FULL_WORK.min(plots.len() as f64) } else { 1.0 };
        let affordable = |size: usize| size <= LARGEST_ALPHABET && pairs * size as f64 <= MOST_WORK * times_work;
        let totals = levels.iter().flatten().filter(|join| !join.between.is_zero()).count();
        if totals < FEWEST_TOTALS || !affordable(Alphabet::SMALLEST) || self.session.precision.is_noisy() {
            return None;
        }
        let cells = |joins: &Vec<Join>| joins.iter().map(|join| (join.area(), join.between)).collect();
        let groups: Vec<Vec<(f64, Estimate)>> = levels.iter().filter(|joins| !joins.is_empty()).map(cells).collect();
        let mut census = Census::take(&groups, &self.session.margin(), self.session.rules().math)?;
        for (density, joins) in census.densities.iter_mut().zip(&groups).filter(|_| census.signed) {
            *density = density.max(powi(SPARSEST_A_JOIN, joins.len() as i32) * census.items / pairs);
        }
        let counts: Vec<(i32, f64)> =
            census.weights.iter().map(|&(weight, chance)| (weight, chance * census.items)).collect();
        let alphabet = Alphabet::fitted(&counts);
        let most_pairs = census.items
            * if census.signed {
                MOST_PAIRS_A_SIGNED_EDGE
            } else if is_clustered {
                MOST_PAIRS_A_CLUSTERED_EDGE
            } else {
                MOST_PAIRS_AN_EDGE
            };
        let fills_plots = depth == 0 || census.items >= FEWEST_EDGES_A_PLOT * plots.len() as f64;
        (EDGES.contains(&census.items) && fills_plots && pairs <= most_pairs && affordable(alphabet.size()))
            .then_some((census, alphabet))
    }

    fn weigh_remaining_vertices(&mut self) -> Result<(), Halt> {
        let singles = (0..self.session.n).map(|v| v..v + 1);
        let singles: Vec<Range<usize>> = singles.filter(|single| !self.readings.contains_key(single)).collect();
        let weights = self.weigh_blocks(&singles)?;
        let term = |(single, weight): (&Range<usize>, Estimate)| weight.term([single.start]);
        self.session.add_found(singles.iter().zip(weights).map(term));
        Ok(())
    }

    /// The [`facts`](Self::facts) of the light joins in a plot, in units; `None` unless all are whole.
    fn whole_facts(
        &mut self,
        plot: &Range<usize>,
        levels: &[Vec<Join>],
        census: &Census,
    ) -> Option<Vec<(Vec<u32>, i32)>> {
        let units = Units { unit: census.unit, margin: self.session.margin() };
        let light = levels.iter().zip(&census.densities).flat_map(|(joins, density)| {
            joins.iter().filter(move |join| plot.contains(&join.block.start) && join.area() * density <= MOST_IN_JOIN)
        });
        let facts = light.flat_map(|join| self.facts(&join.block, plot.start));
        facts.map(|(places, total)| Some((places, units.whole(&total)?))).collect()
    }

    /// What the readings of a halved block say about places that share none: those across it, and those in a half that
    /// was not halved in turn. Places are numbered as if the vertex `first` were 0.
    fn facts(&mut self, block: &Range<usize>, first: usize) -> Vec<(Vec<u32>, Estimate)> {
        let [left, right] = halves(block);
        let (Some(whole), Some(left_total)) = (self.unknown_in(block), self.unknown_in(&left)) else {
            return Vec::new();
        };
        let right_total = self.unknown_in(&right);
        let between = whole - left_total - right_total.unwrap_or(Estimate::ZERO);
        let in_plot = |range: &Range<usize>| range.start - first..range.end - first;
        let mut facts = vec![(places::across(&in_plot(block), right_total.is_none()).collect(), between)];
        for (half, total) in [(left, Some(left_total)), (right, right_total)] {
            let is_leaf = half.len() > 1 && !self.readings.contains_key(&halves(&half)[0]);
            facts.extend(
                total
                    .filter(|_| is_leaf)
                    .map(|total| (places::within(&Vec::from_iter(in_plot(&half))).collect(), total)),
            );
        }
        facts
    }

    /// A block's reading less its vertex weights, if it was weighed.
    fn unknown_in(&mut self, block: &Range<usize>) -> Option<Estimate> {
        let reading = *self.readings.get(block)?;
        Some(reading - self.session.known(&Set::from_positions(&self.order, [block.clone()])))
    }
}
