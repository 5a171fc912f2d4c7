//! What a survey takes over from the way down.

use std::ops::Range;

use descent::{Census, Units, halves};
use evidence::{Estimate, Halt};
use oracle::Set;

use super::choice::Choice;
use super::density::Density;
use super::places;
use super::sample::Sample;
use super::surveyor::Surveyor;
use crate::tuned::levels::{Join, Levels};
use crate::tuned::pass::Pass;

/// A join's total is used as a reading if at most this many edges are expected in it; more tell little and take long.
const MOST_IN_JOIN: f64 = 20.0;
/// If this share of the vertices has a weight, so may those in blocks that weigh zero.
const COMMON_VERTEX_WEIGHTS: f64 = 0.25;
/// In a graph of fewer vertices, a later pass mends a fault for less than testing for it would cost.
const FEWEST_TESTED: usize = 128;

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
        let Some(first) = self.choose_plots(levels, &[]) else { return Ok(None) };
        let samples = self.sample(levels, &first)?;
        let choice = if samples.is_empty() { Some(first) } else { self.choose_plots(levels, &samples) };
        let (Some(Choice { depth, census, alphabet }), levels) = (choice, &levels.joins) else { return Ok(None) };
        let vertex_share = self.session.found().len() as f64 / self.session.n as f64;
        if vertex_share >= COMMON_VERTEX_WEIGHTS {
            self.weigh_remaining_vertices()?;
        }
        let mut plots = Vec::new();
        for Join { block, .. } in &levels[depth] {
            let Some(facts) = self.whole_facts(block, &levels[depth..], &samples, &census) else { return Ok(None) };
            let unweighed: Vec<bool> = block.clone().map(|v| !self.readings.contains_key(&(v..v + 1))).collect();
            let density = Density::new(&census.densities, &unweighed, vertex_share);
            let (seed, rules) = (self.session.fresh_seed(), self.session.rules());
            let rounds = match (alphabet.is_narrow(), depth) {
                (true, 0) => rules.tuning.survey.narrow_rounds,
                (true, _) => rules.tuning.survey.narrow_plot_rounds,
                (false, _) => rules.tuning.survey.wide_rounds,
            };
            let (of_graph, of_plot) = rules.tuning.survey.tests;
            let tests = if depth > 0 {
                of_plot
            } else if block.len() >= FEWEST_TESTED {
                of_graph
            } else {
                0
            };
            let mut surveyor = Surveyor::new(block.len(), density, alphabet.clone(), (rounds, tests), seed, rules);
            facts.into_iter().for_each(|(places, sum)| surveyor.observe(places, sum));
            plots.push(Plot { first: block.start, surveyor });
        }
        Ok(Some(Start { depth, unit: census.unit, plots }))
    }

    fn weigh_remaining_vertices(&mut self) -> Result<(), Halt> {
        let singles = (0..self.session.n).map(|v| v..v + 1);
        let singles: Vec<Range<usize>> = singles.filter(|single| !self.readings.contains_key(single)).collect();
        let weights = self.weigh_blocks(&singles)?;
        let term = |(single, weight): (&Range<usize>, Estimate)| weight.term([single.start]);
        self.session.add_found(singles.iter().zip(weights).map(term));
        Ok(())
    }

    /// The [`facts`](Self::facts) of the light joins in a plot and its samples, in units; `None` unless all are whole.
    fn whole_facts(
        &mut self,
        plot: &Range<usize>,
        levels: &[Vec<Join>],
        samples: &[Sample],
        census: &Census,
    ) -> Option<Vec<(Vec<u32>, i32)>> {
        let units = Units { unit: census.unit, margin: self.session.margin() };
        let light = levels.iter().zip(&census.densities).flat_map(|(joins, density)| {
            joins.iter().filter(move |join| plot.contains(&join.block.start) && join.area() * density <= MOST_IN_JOIN)
        });
        let sampled = samples.iter().filter(|sample| plot.contains(&sample.vertices[0])).map(|sample| {
            (places::within(&Vec::from_iter(sample.vertices.iter().map(|v| v - plot.start))).collect(), sample.total)
        });
        let facts = light.flat_map(|join| self.facts(&join.block, plot.start)).chain(sampled);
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
