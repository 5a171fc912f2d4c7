//! The way up: finding the edges between the halves of blocks, and making sure of them before the next level relies
//! on them.

use std::ops::Range;

use coins::engine::{Attempt, Cell, Halt, Query, Scale, halves, knob};
use oracle::{Order, Set, Term};

use super::Pass;
use super::between::{Between, Readings};
use super::blocks::{Join, places};

/// A random subset of a block shows a missed edge at least this often.
const SHOWS: f64 = 0.25;
/// Tests asked before the rest, since a block that fails mostly fails early.
const FIRST_TESTS: usize = 3;
const MOST_REPAIRS: u32 = 5;

impl Pass<'_, '_> {
    /// Makes all the joins of one level together.
    pub(super) fn join(&mut self, joins: &mut [Join]) -> Result<(), Halt> {
        let cell = |(family, join): (usize, &Join)| {
            let [left, right] = halves(&join.block);
            Cell::new(family, right, left, join.between)
        };
        let doubts =
            self.find_between(joins.iter().enumerate().map(cell).collect(), self.attempt.dig().saturating_sub(2))?;
        joins.iter_mut().zip(doubts).for_each(|(join, doubt)| join.doubt += doubt);

        let mut suspects: Vec<&mut Join> = joins.iter_mut().collect();
        for number in 1..=MOST_REPAIRS {
            suspects = self.failing(suspects)?;
            if suspects.is_empty() {
                break;
            }
            self.repair(&mut suspects, number)?;
        }
        Ok(())
    }

    /// Finds the columns of each cell, then the rows of each column. Cell `k` must be of family `k`.
    fn find_between(&mut self, mut cells: Vec<Cell>, dig: u32) -> Result<Vec<f64>, Halt> {
        let mut doubts = vec![0.0; cells.len()];
        cells.iter_mut().for_each(|cell| cell.dig = dig);
        self.engine.memory.learn_weights(self.session.found());
        let [columns_phase, rows_phase] = ["columns", "rows"].map(|name| self.phase(name));
        let mut scale =
            Between { session: self.session, order: &self.order, readings: &mut self.readings, phase: columns_phase };
        let columns = self.engine.descend(&mut scale, cells, &mut doubts)?;
        scale.phase = rows_phase;
        let edges =
            self.engine.descend(&mut scale, columns.into_iter().map(Cell::transposed).collect(), &mut doubts)?;
        self.session.add_found(edges.iter().map(|edge| {
            let [u, v] = [edge.span.start, edge.fixed.start].map(|position| self.order.id_at(position));
            Term::new(u, v, edge.total.value).with_variance(edge.total.variance)
        }));
        Ok(doubts)
    }

    /// Tests each block on random subsets, for as long as its doubt makes another test pay. Returns those that fail.
    fn failing<'j>(&mut self, joins: Vec<&'j mut Join>) -> Result<Vec<&'j mut Join>, Halt> {
        let tests =
            |doubt: f64| ((doubt.min(1.0) * knob("HARM", 200.0) * SHOWS).ln() / -(1.0 - SHOWS).ln()).max(0.0) as usize;
        let mut failed = vec![false; joins.len()];
        for stage in [0..FIRST_TESTS, FIRST_TESTS..usize::MAX] {
            let (mut owners, mut sets) = (Vec::new(), Vec::new());
            for (at, join) in joins.iter().enumerate().filter(|&(at, _)| !failed[at]) {
                for _ in stage.start..stage.end.min(tests(join.doubt)) {
                    owners.push(at);
                    sets.push(
                        Set::from_positions(&self.order, [join.block.clone()]).sampled(self.session.fresh_seed()),
                    );
                }
            }
            let residuals = self.session.residuals(self.phase("tests"), &sets)?;
            let margin = self.session.margin();
            owners
                .into_iter()
                .zip(residuals)
                .for_each(|(at, residual)| failed[at] |= !margin.cleared(residual).is_zero());
        }
        let sift = |(join, failed): (&'j mut Join, bool)| {
            if !failed {
                join.doubt = join.doubt.min(1.0) * (1.0 - SHOWS).powi(tests(join.doubt) as i32);
            }
            failed.then_some(join)
        };
        Ok(joins.into_iter().zip(failed).filter_map(sift).collect())
    }

    /// Searches blocks again in a fresh order. Most misses lie between the halves, so the first tries look only there,
    /// from alternate sides; later ones search the whole block.
    fn repair(&mut self, joins: &mut [&mut Join], number: u32) -> Result<(), Halt> {
        let whole = number > knob("CROSSES", 2.0) as u32 && !self.nested;
        let blocks: Vec<Range<usize>> = joins.iter().map(|join| join.block.clone()).collect();
        let seed = self.session.fresh_seed();
        let order: Order = match whole {
            true => self.order.shuffled_within(blocks.iter().cloned(), seed),
            false => self.order.shuffled_within(blocks.iter().flat_map(halves), seed),
        };
        let mut attempt =
            Attempt { number, idle: 0, doubt: joins.iter().map(|join| join.doubt).sum::<f64>() / joins.len() as f64 };
        attempt.idle = self.attempt.idle;
        let earlier =
            self.engine.memory.begin(places(blocks[0].len()) / if whole { 1.0 } else { 2.0 }, attempt.expected_items());
        let mut pass = Pass {
            session: self.session,
            engine: self.engine,
            order,
            readings: Readings::new(),
            attempt,
            nested: true,
        };
        let doubts = if whole { pass.solve(blocks)? } else { pass.rejoin(&blocks, number % 2 == 1)? };
        self.engine.memory.resume(earlier);
        // The search that failed these blocks may have missed more than this one has found.
        joins.iter_mut().zip(doubts).for_each(|(join, doubt)| join.doubt = doubt + knob("AFTER", 0.3));
        Ok(())
    }

    fn rejoin(&mut self, blocks: &[Range<usize>], transposed: bool) -> Result<Vec<f64>, Halt> {
        let sides = |block: &Range<usize>| {
            let [left, right] = halves(block);
            if transposed { (left, right) } else { (right, left) }
        };
        let mut scale =
            Between { session: self.session, order: &self.order, readings: &mut self.readings, phase: "repair" };
        let totals = scale.weigh(
            blocks.iter().map(sides).map(|(span, fixed)| Query { spans: vec![span], fixed: vec![fixed] }).collect(),
        )?;
        let margin = scale.margin();
        let cells = blocks.iter().map(sides).zip(totals).enumerate();
        let cells = cells
            .map(|(family, ((span, fixed), total))| Cell::new(family, span, fixed, margin.cleared(total)))
            .collect();
        self.find_between(cells, self.attempt.dig())
    }
}
