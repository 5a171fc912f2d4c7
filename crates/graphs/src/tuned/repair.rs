//! Making sure of a level's joins, since every query of the next level relies on them.

use std::ops::Range;

use descent::{Cell, Scale, Strategy, halves};
use evidence::{Attempt, Estimate, Halt};
use oracle::Set;
use revisions::{Math, powi};

use super::between::{Between, Readings};
use super::levels::Join;
use super::pass::Pass;
use super::phase::Phase;

/// A random subset of a block shows a missed edge at least this often.
pub(super) const SHOWS: f64 = 0.25;
/// Tests asked before the rest, since a block that fails mostly fails early.
const FIRST_TESTS: usize = 4;
/// What is still wrong after this many repairs is left to the next pass.
const MOST_REPAIRS: u32 = 6;
/// The queries that an unnoticed fault costs the levels above, at least. Each doubling buys two or three more tests.
const LEAST_HARM: f64 = 60.0;
/// Joins of heavier whole weights use small blocks instead of long chains, and a fault spoils few of those.
const SMALL_WEIGHT: f64 = 20.0;
/// The items that a repair is expected to leave, beyond those that it knows it may have lost.
const MISSED_AFTER_REPAIR: f64 = 0.4;
/// A repair expects this many items at most, since the estimates of a search that failed run high.
const MOST_EXPECTED: f64 = 16.0;

/// A random subset of a block that the items found do not explain.
struct Witness {
    /// Its join's place in the level.
    join: usize,
    block: Range<usize>,
    seed: u64,
    reading: Estimate,
}

/// The tests that pay for a block in which so many items are expected to be missed, if a fault does this harm.
fn tests_for(missed: f64, harm: f64, math: Math) -> usize {
    (math.ln(missed.min(1.0) * harm * SHOWS) / -math.ln(1.0 - SHOWS)).max(0.0) as usize
}

impl Pass<'_, '_> {
    /// Tests the blocks and repairs those that fail; false if one still does.
    pub(super) fn make_sure(&mut self, joins: &mut [Join]) -> Result<bool, Halt> {
        let mut witnesses = self.test(joins, (0..joins.len()).collect())?;
        for number in 1..=MOST_REPAIRS {
            if witnesses.is_empty() || self.repairs_cost_too_much() {
                break;
            }
            let faults = self.locate(&witnesses)?;
            let expected = faults.iter().map(|(join, _)| joins[*join].missed).sum::<f64>() / faults.len().max(1) as f64;
            let missed =
                self.rejoin(&faults, Attempt { number, doubt: expected.min(MOST_EXPECTED), ..self.attempt })?;
            // The search that failed these blocks may have missed more than the repair has found.
            witnesses.iter().for_each(|witness| joins[witness.join].missed = MISSED_AFTER_REPAIR);
            faults.iter().zip(missed).for_each(|((join, _), missed)| joins[*join].missed += missed);
            let explained = witnesses.extract_if(.., |witness| self.unexplained(witness).is_zero());
            let explained: Vec<usize> = explained.map(|witness| witness.join).collect();
            witnesses.extend(self.test(joins, explained)?);
        }
        Ok(witnesses.is_empty())
    }

    /// What a fault costs in one of so many blocks. Where small whole weights cancel, the next join has every cell in
    /// each of its queries, and all its tasks fail.
    fn harm(&self, blocks: usize) -> f64 {
        let found = self.session.found();
        let has_sign = |sign: &f64| found.iter().any(|term| sign * term.weight > 0.0);
        let are_small = 2 * found.iter().filter(|term| term.weight.abs() <= SMALL_WEIGHT).count() > found.len();
        let shares_queries = blocks > 1 && self.engine.strategy() == Strategy::Joint;
        let is_exposed =
            shares_queries && are_small && self.session.precision.are_whole() && [-1.0, 1.0].iter().all(has_sign);
        let edges = if is_exposed { found.len() as f64 / blocks as f64 } else { 0.0 };
        LEAST_HARM.max(self.session.rules().tuning.harm_an_edge * edges)
    }

    fn subset(&self, block: &Range<usize>, seed: u64) -> Set {
        Set::from_positions(&self.order, [block.clone()]).sampled(seed)
    }

    fn unexplained(&mut self, witness: &Witness) -> Estimate {
        let known = self.session.known(&self.subset(&witness.block, witness.seed));
        self.session.margin().cleared(witness.reading - known)
    }

    /// Weighs random subsets of the given joins' blocks, and returns a witness for each that fails.
    fn test(&mut self, joins: &mut [Join], mut passing: Vec<usize>) -> Result<Vec<Witness>, Halt> {
        let (mut witnesses, harm, math) = (Vec::new(), self.harm(joins.len()), self.session.rules().math);
        for stage in [0..FIRST_TESTS, FIRST_TESTS..usize::MAX] {
            let repeated = |&join: &usize| {
                (stage.start..stage.end.min(tests_for(joins[join].missed, harm, math))).map(move |_| join)
            };
            let tests: Vec<(usize, u64)> =
                passing.iter().flat_map(repeated).map(|join| (join, self.session.fresh_seed())).collect();
            let sets: Vec<Set> = tests.iter().map(|&(join, seed)| self.subset(&joins[join].block, seed)).collect();
            let mut failed = vec![false; joins.len()];
            for (&(join, seed), reading) in
                tests.iter().zip(self.session.ask(self.charged_to(Phase::Tests).name(), &sets)?)
            {
                let witness = Witness { join, block: joins[join].block.clone(), seed, reading };
                if !failed[join] && !self.unexplained(&witness).is_zero() {
                    failed[join] = true;
                    witnesses.push(witness);
                }
            }
            passing.retain(|&join| !failed[join]);
        }
        for join in passing {
            let missed = &mut joins[join].missed;
            *missed = missed.min(1.0) * powi(1.0 - SHOWS, tests_for(*missed, harm, math) as i32);
        }
        Ok(witnesses)
    }

    /// Follows each witness down to a block whose halves it finds in order, so that the fault lies between them.
    /// A fault in a single vertex's weight is mended on the spot.
    fn locate(&mut self, witnesses: &[Witness]) -> Result<Vec<(usize, Range<usize>)>, Halt> {
        let mut trails: Vec<(&Witness, Range<usize>)> =
            witnesses.iter().map(|witness| (witness, witness.block.clone())).collect();
        let (mut faults, mut vertex_weights) = (Vec::new(), Vec::new());
        while !trails.is_empty() {
            let sets: Vec<Set> = trails
                .iter()
                .flat_map(|(witness, block)| halves(block).map(|half| self.subset(&half, witness.seed)))
                .collect();
            let residuals = self.session.residuals(Phase::Repair.name(), &sets)?;
            let margin = self.session.margin();
            let mut next = Vec::new();
            for ((witness, block), residuals) in trails.into_iter().zip(residuals.chunks(2)) {
                match halves(&block)
                    .into_iter()
                    .zip(residuals)
                    .find(|(_, residual)| !margin.cleared(**residual).is_zero())
                {
                    None => faults.push((witness.join, block)),
                    Some((half, _)) if half.len() > 1 => next.push((witness, half)),
                    Some((half, weight)) => {
                        let vertex = self.order.id_at(half.start);
                        vertex_weights.push(weight.term([vertex]));
                    }
                }
            }
            trails = next;
        }
        self.session.add_found(vertex_weights);
        Ok(faults)
    }

    /// Searches between the halves of each block again, in a fresh order and from alternate sides. Missed edges may
    /// cancel in every row and every column, so later tries also cut the side that stays whole.
    fn rejoin(&mut self, faults: &[(usize, Range<usize>)], attempt: Attempt) -> Result<Vec<f64>, Halt> {
        let mut cells = Vec::new();
        let mut area = 1.0f64;
        for (family, (_, block)) in faults.iter().enumerate() {
            let mut sides = halves(block);
            sides.rotate_left((1 - attempt.number % 2) as usize);
            let [span, fixed] = sides;
            area = area.max(span.len() as f64 * fixed.len() as f64);
            let pieces = if attempt.number > 1 && fixed.len() > 1 { halves(&fixed).to_vec() } else { vec![fixed] };
            cells.extend(
                pieces
                    .into_iter()
                    .map(|piece| Cell::new(family, span.clone(), piece, Estimate::ZERO).kept_for(attempt.dig())),
            );
        }
        let order =
            self.order.shuffled_within(faults.iter().flat_map(|(_, block)| halves(block)), self.session.fresh_seed());
        let mut readings = Readings::new();
        let mut scale = Between { session: self.session, order: &order, readings: &mut readings, phase: Phase::Repair };
        let totals = scale.weigh(cells.iter().map(Cell::query).collect())?;
        cells.iter_mut().zip(totals).for_each(|(cell, total)| cell.total = scale.margin().cleared(total));

        let earlier = self.engine.begin(area, attempt.expected_items());
        let missed =
            Pass { readings, ..Pass::new(self.session, self.engine, order, attempt) }.find_between(cells, None);
        self.engine.resume(earlier);
        missed
    }
}
