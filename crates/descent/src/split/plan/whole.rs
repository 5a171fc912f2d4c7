//! Plans for totals that are few units large: a search matrix where no share is likely to spoil one, or else chains.

use std::ops::Range;
use std::sync::Arc;

use searchmatrix::{DigitMatrix, Entries};

use super::{Planner, even_parts};
use crate::cell::Cell;
use crate::forecast::SharePrior;
use crate::split::batch::SpanGroups;
use crate::split::chain::{self, Chain, Hazards, Width};
use crate::split::matrix::Matrix;
use crate::units::Units;

/// Larger matrices save little more, and their queries take time in the square of this.
const MOST_IN_MATRIX: usize = 2048;
/// The accepted chance that a matrix is spoiled by a weight of the other sign, and the size below which none pays then.
const MATRIX_RISK: f64 = 0.2;
const FEWEST_IN_RISKY_MATRIX: usize = 200;
/// A matrix takes one round and next to no time, so it may take this many times the queries of chains.
const MATRIX_BONUS: f64 = 1.05;
/// A code pays from this many plain rows for each bit that one of them tells: with signed entries, and with binary ones.
/// A row counts as at least so many bits.
const CODE_PAYS_FROM: (f64, f64) = (5.5, 10.0);
const LEAST_ROW_BITS: f64 = 2.5;
/// The bits that each row gains from a code, for each doubling of the rows beyond that.
const CODE_GAIN: f64 = 0.4;
/// A chain is cut in two if more lost items than this are expected to get into its queries.
const MOST_CROSSTALK: f64 = 0.12;
/// A chain must be expected to take fewer rows a cell than this, since it may also fail.
const WORTH_A_CHAIN: f64 = 0.9;
/// The chance that a forecast is far off where items seem to lie at random, and what overdispersion adds to it. More
/// makes chains ask more closing rows, and accept fewer wrong answers.
const MISFORECAST: (f64, f64) = (0.0005, 0.05);

impl Planner<'_> {
    pub(super) fn plan_whole(&mut self, batch: &[usize], unit: f64, signed: bool) {
        let small = self.sift(batch, |planner, cell| planner.units(cell).is_some());
        let units = Units { unit, margin: self.margin };
        let priors: Vec<Arc<SharePrior>> = small.iter().filter_map(|&member| self.prior(member)).collect();
        let spoils = if signed { self.spoil_chance(&small, &priors) } else { 0.0 };
        let size = ((MATRIX_RISK / spoils) as usize).min(MOST_IN_MATRIX);
        if signed && size < FEWEST_IN_RISKY_MATRIX {
            return self.chains(&small, &priors, units);
        }
        for (part, priors) in even_parts(&small, size).zip(even_parts(&priors, size)) {
            let most_queries = self.rows_by_chains(part, priors) * (MATRIX_BONUS - spoils * part.len() as f64);
            match self.matrix(part, signed).filter(|matrix| matrix.queries() as f64 <= most_queries) {
                Some(matrix) => {
                    let signs = part.iter().map(|&member| (self.cells[member].total.value * unit).signum() as i8);
                    let task = Matrix::new(matrix, signs.collect(), signed, units, &mut self.workshop.rng);
                    self.push(part, task);
                }
                None => self.chains(part, priors, units),
            }
        }
    }

    /// The mean chance that a cell's share lies outside its total, which would spoil a search matrix.
    fn spoil_chance(&self, members: &[usize], priors: &[Arc<SharePrior>]) -> f64 {
        let outside = |(&member, prior): (&usize, &Arc<SharePrior>)| {
            prior.chance_outside(self.units(&self.cells[member]).unwrap_or(0))
        };
        members.iter().zip(priors).map(outside).sum::<f64>() / members.len() as f64
    }

    fn rows_by_chains(&self, members: &[usize], priors: &[Arc<SharePrior>]) -> f64 {
        let rows = |range: Range<usize>| {
            self.best_chain(&members[range.clone()], &priors[range.clone()]).0.min(range.len() as f64)
        };
        chain_cuts(priors, self.workshop.rules.tuning.longest_chain).into_iter().map(rows).sum()
    }

    /// The rows that one chain is expected to take, and the entries of the code that it should start with, if any.
    fn best_chain(&self, members: &[usize], priors: &[Arc<SharePrior>]) -> (f64, Option<Entries>) {
        let (math, entries) = (self.workshop.rules.math, self.entries(members));
        let plain = chain::expected_rows(priors, math);
        let entropy: f64 = priors.iter().map(|prior| prior.entropy).sum();
        let break_even = (entropy / plain).max(LEAST_ROW_BITS)
            * if entries == Entries::Signed { CODE_PAYS_FROM.0 } else { CODE_PAYS_FROM.1 };
        if plain < break_even || !self.workshop.rules.tuning.codes_chains {
            return (plain, None);
        }
        (entropy / (entropy / plain + CODE_GAIN * math.log2(plain / break_even)), Some(entries))
    }

    fn entries(&self, members: &[usize]) -> Entries {
        if SpanGroups::new(self.cells, members).are_singles() { Entries::Signed } else { Entries::Binary }
    }

    fn chains(&mut self, members: &[usize], priors: &[Arc<SharePrior>], units: Units) {
        chain_cuts(priors, self.workshop.rules.tuning.longest_chain)
            .into_iter()
            .for_each(|range| self.chain(&members[range.clone()], &priors[range], units));
    }

    fn chain(&mut self, members: &[usize], priors: &[Arc<SharePrior>], units: Units) {
        let (groups, rules) = (SpanGroups::new(self.cells, members), self.workshop.rules);
        let crosstalk = self.crosstalk(members, &groups);
        let (rows, code) = self.best_chain(members, priors);
        if crosstalk > MOST_CROSSTALK {
            let cut = groups.sizes[..groups.sizes.len() / 2].iter().sum();
            self.chain(&members[..cut], &priors[..cut], units);
            self.chain(&members[cut..], &priors[cut..], units);
        } else if rows > WORTH_A_CHAIN * members.len() as f64 {
            self.direct(members.iter().copied());
        } else {
            let overdispersion = self.forecast.lattice.as_ref().map_or(0.0, |lattice| lattice.overdispersion);
            let hazards = Hazards { crosstalk, misforecast: MISFORECAST.0 + MISFORECAST.1 * overdispersion };
            let (width, rng) = (Width::for_search(self.forecast.items), self.workshop.fork());
            let setup = chain::Setup { code, units, hazards, width, rules, cancel: self.workshop.cancel.clone() };
            self.push(members, Chain::new(priors.to_vec(), groups, setup, rng));
        }
    }

    /// The expected number of lost items that lie in the span of one member and the fixed part of another, and so
    /// would get into their queries.
    fn crosstalk(&self, members: &[usize], groups: &SpanGroups) -> f64 {
        let first = &self.cells[members[0]];
        let strangers = members.iter().filter(|&&member| self.cells[member].fixed != first.fixed).count();
        let exposed = first.area() * (strangers * (groups.sizes.len() - 1)) as f64;
        self.missed[first.family] * exposed / first.first_area
    }

    fn units(&self, cell: &Cell) -> Option<i32> {
        self.forecast.lattice.as_ref()?.units(cell.total.value)
    }

    fn prior(&mut self, member: usize) -> Option<Arc<SharePrior>> {
        let cell = &self.cells[member];
        let (total, lattice) = (self.units(cell)?, self.forecast.lattice.as_mut()?);
        Some(cell.prior.clone().unwrap_or_else(|| lattice.share_prior(cell.half_areas(), total, cell.has_live_sibling)))
    }

    /// A search matrix for shares that lie between zero and their totals, if the cells allow one.
    fn matrix(&self, members: &[usize], signed: bool) -> Option<DigitMatrix> {
        let entries = self.entries(members);
        if self.failures > 0 || (signed && entries == Entries::Binary) {
            return None;
        }
        let radix = |&member: &usize| {
            self.units(&self.cells[member]).filter(|&total| total != 0).map(|total| total.unsigned_abs() + 1)
        };
        Some(DigitMatrix::pack(&members.iter().map(radix).collect::<Option<Vec<u32>>>()?, entries))
    }
}

/// Where to cut the cells into chains of about equal entropy.
fn chain_cuts(priors: &[Arc<SharePrior>], (most_bits, most_cells): (f64, usize)) -> Vec<Range<usize>> {
    let load = |prior: &Arc<SharePrior>| (prior.entropy / most_bits).max(1.0 / most_cells as f64);
    let total: f64 = priors.iter().map(load).sum();
    let each = total / total.ceil();
    let (mut cuts, mut so_far) = (Vec::<Range<usize>>::new(), 0.0);
    for (at, prior) in priors.iter().enumerate() {
        so_far += load(prior);
        if so_far >= each * (cuts.len() + 1) as f64 || at + 1 == priors.len() {
            cuts.push(cuts.last().map_or(0, |last| last.end)..at + 1);
        }
    }
    cuts
}
