//! Learns shares from precise sums.
//!
//! A cell of one term goes to one side whole, so a share is mostly nothing or all that is left of its cell, and one
//! reading of many digits tells which for many cells. A pool whose reading is no such sum is halved.

use evidence::{Estimate, Halt, Margin};

use super::PHASE;
use super::level::{Level, Share};
use super::pool::{Pool, Query};
use crate::ledger::Ledger;

/// The most shares whose choices are searched for one sum; time grows with the square root of two to this power.
const MOST_CHOICES: f64 = 20.0;
/// Bits of a reading that are left unused, so that a sum seldom fits by chance.
const SPARE_BITS: f64 = 7.0;
const MOST_SHARES: usize = 64;
/// A pool is closed after so many shares did not fit into it.
const MOST_MISFITS: usize = 24;
/// A share that is nothing less often than this is taken to be everything, and uses up no choice.
const RARE: f64 = 0.04;
/// A pool may expect this many shares that fit no choice. Each costs a binary search, and smaller pools cost more pools.
const MOST_SURPRISES: f64 = 0.6;
/// How much of the past the rates keep at each share, and at each that is neither nothing nor everything.
const KEPT: f64 = 0.995;
const KEPT_AT_SURPRISE: f64 = 0.9;
const ORDERS: usize = 8;

/// How shares have turned out lately, for each side and order: all, nothing, or something else.
pub(super) struct Rates([[[f64; 3]; ORDERS]; 2]);

impl Default for Rates {
    fn default() -> Self {
        Self([[[0.0; 3]; ORDERS]; 2])
    }
}

impl Rates {
    fn class(level: &Level, share: Share) -> usize {
        level.cells[share.cell].parts.len().min(ORDERS) - 1
    }

    /// The chances that a share is nothing, and that it is neither nothing nor everything.
    fn of(&self, level: &Level, share: Share) -> (f64, f64) {
        let [all, nothing, other] = self.0[share.side][Self::class(level, share)];
        let count = all + nothing + other + 1.0;
        ((nothing + 0.3) / count, (other + 0.3) / count)
    }

    fn note(&mut self, level: &Level, share: Share, outcome: usize) {
        let counts = &mut self.0[share.side][Self::class(level, share)];
        // Cells thin out from wave to wave, so only the latest few surprises count.
        let kept = if outcome == 2 { KEPT_AT_SURPRISE } else { KEPT };
        counts.iter_mut().for_each(|count| *count *= kept);
        counts[outcome] += 1.0;
    }
}

/// How many shares of this size one reading can decide, if sums are only known to within `step`.
pub(super) fn choices(size: f64, step: f64) -> f64 {
    (libm::log2(size.abs() / step) - SPARE_BITS).min(MOST_CHOICES)
}

struct Equation {
    shares: Vec<Share>,
    sum: Estimate,
    /// Whether it comes from the smallest set that reads its share, so that no reading would be more precise.
    is_direct: bool,
    /// Whether it has been tried as it stands.
    is_tried: bool,
}

struct Solver<'a> {
    level: &'a mut Level,
    rates: &'a mut Rates,
    wanted: Vec<bool>,
    equations: Vec<Equation>,
    /// All weights are multiples of this, so sums that differ by less than it are equal.
    unit: f64,
    margin: Margin,
}

/// Learns both shares of the `wanted` cells, and of those that lie inside them.
pub(super) fn solve(
    ledger: &mut Ledger,
    level: &mut Level,
    wanted: Vec<bool>,
    unit: f64,
    rates: &mut Rates,
) -> Result<(), Halt> {
    let mut pool = Pool::new(level);
    let mut solver = Solver { level, rates, wanted, equations: Vec::new(), unit, margin: ledger.margin() };
    while (0..solver.wanted.len()).any(|cell| solver.wanted[cell] && solver.level.open_share(cell).is_some()) {
        let mut is_busy = vec![false; solver.wanted.len()];
        let mut round = solver.halve_equations(&mut pool, &mut is_busy);
        round.extend(solver.fresh_pools(ledger, &mut pool, is_busy)?.into_iter().map(|query| (query, None)));
        let sets: Vec<_> = round.iter().map(|(query, _)| query.set.clone()).collect();
        let readings = ledger.ask(PHASE, &sets)?;
        solver.margin = ledger.margin();
        for ((query, parent), reading) in round.into_iter().zip(readings) {
            let sum = ledger.net(reading) - query.known;
            let parent = parent.map(|at| &mut solver.equations[at]);
            if let Some(parent) = parent.filter(|parent| query.shares.iter().all(|share| parent.shares.contains(share)))
            {
                parent.shares.retain(|share| !query.shares.contains(share));
                (parent.sum, parent.is_tried) = (parent.sum - sum, false);
            }
            solver.equations.push(Equation {
                is_direct: query.shares.len() == 1,
                shares: query.shares,
                sum,
                is_tried: false,
            });
        }
        while solver.settle_what_fits(ledger)? {}
    }
    Ok(())
}

impl Solver<'_> {
    /// For each equation that fits no choice, a query for half of its shares, and the equation's place.
    fn halve_equations(&mut self, pool: &mut Pool, is_busy: &mut [bool]) -> Vec<(Query, Option<usize>)> {
        self.equations.sort_by_key(|equation| equation.shares.len());
        let mut round = Vec::new();
        for (at, Equation { shares, .. }) in self.equations.iter_mut().enumerate() {
            if !shares.iter().any(|share| is_busy[share.cell]) {
                shares.sort_unstable_by_key(|share| share.cell);
                for &share in shares.iter() {
                    let room = (shares.len() / 2).max(1) - pool.shares.len();
                    if room > 0 {
                        pool.add(self.level, share, |new| {
                            new.len() <= room && new.iter().all(|new| shares.contains(new))
                        });
                    }
                }
                round.extend(pool.take(self.level).map(|query| (query, Some(at))));
            }
            shares.iter().for_each(|share| is_busy[share.cell] = true);
        }
        round
    }

    /// Pools the open shares that are in no equation.
    fn fresh_pools(&mut self, ledger: &Ledger, pool: &mut Pool, mut is_busy: Vec<bool>) -> Result<Vec<Query>, Halt> {
        let level = &*self.level;
        let open = (0..is_busy.len()).filter(|&cell| self.wanted[cell] && !is_busy[cell]);
        let mut waiting: Vec<Share> = open.rev().filter_map(|cell| level.open_share(cell)).collect();
        let mut round = Vec::new();
        while let Some(first) = waiting.pop() {
            ledger.poll()?;
            let wanted = &mut self.wanted;
            let take_on = |new: &[Share]| {
                new.iter().for_each(|share| wanted[share.cell] = true);
                new.iter().all(|&share| level.is_open(share))
            };
            if is_busy[first.cell] || !pool.add(level, first, take_on) {
                continue;
            }
            let mut misfits = Vec::new();
            while misfits.len() < MOST_MISFITS && self.has_room(&pool.shares, &[]) {
                let Some(share) = waiting.pop() else { break };
                let held = pool.shares.clone();
                let is_free = |&new: &Share| self.wanted[new.cell] && !is_busy[new.cell] && level.is_open(new);
                if !is_busy[share.cell]
                    && !pool.add(level, share, |new| new.iter().all(is_free) && self.has_room(&held, new))
                {
                    misfits.push(share);
                }
            }
            waiting.extend(misfits.into_iter().rev());
            pool.shares.iter().for_each(|share| is_busy[share.cell] = true);
            round.extend(pool.take(level));
        }
        Ok(round)
    }

    /// Whether the sum of all these shares is likely to be decoded.
    fn has_room(&self, held: &[Share], new: &[Share]) -> bool {
        let step = self.unit.max(2.0 * self.margin.of(self.margin.loose_variance));
        let (mut surprises, mut smallest, mut sizes) = (0.0, f64::INFINITY, Vec::new());
        for &share in held.iter().chain(new) {
            let (nothing, other) = self.rates.of(self.level, share);
            let size = self.level.most(share).value.abs();
            surprises += if nothing < RARE { nothing + other } else { other };
            smallest = smallest.min(size);
            if nothing >= RARE {
                // Equal totals would make the sum ambiguous.
                if sizes.iter().any(|other: &f64| (other - size).abs() <= step) {
                    return false;
                }
                sizes.push(size);
            }
        }
        surprises <= MOST_SURPRISES
            && held.len() + new.len() <= MOST_SHARES
            && sizes.len() as f64 <= choices(smallest, step).max(0.0)
    }

    /// One sweep over the equations. Returns whether it settled a share.
    fn settle_what_fits(&mut self, ledger: &Ledger) -> Result<bool, Halt> {
        let mut progress = false;
        for mut equation in std::mem::take(&mut self.equations) {
            ledger.poll()?;
            equation.shares.retain(|share| {
                let settled = self.level.cells[share.cell].shares[share.side];
                settled.inspect(|&value| (equation.sum, equation.is_tried) = (equation.sum - value, false)).is_none()
            });
            if equation.shares.is_empty() {
                continue;
            }
            let Some(values) = (!equation.is_tried).then(|| self.decode(&equation)).flatten() else {
                self.equations.push(Equation { is_tried: true, ..equation });
                continue;
            };
            for (share, value) in equation.shares.into_iter().zip(values) {
                let takes_all = self.margin.cleared(self.level.most(share) - value).is_zero();
                self.rates.note(self.level, share, if takes_all { 0 } else { 1 + usize::from(!value.is_zero()) });
                self.level.settle(share, value, &self.margin);
            }
            progress = true;
        }
        Ok(progress)
    }

    fn decode(&self, equation: &Equation) -> Option<Vec<Estimate>> {
        let mosts: Vec<Estimate> = equation.shares.iter().map(|&share| self.level.most(share)).collect();
        let slack = self.margin.of(mosts.iter().map(|most| most.variance).sum::<f64>() + equation.sum.variance);
        let step = self.unit.max(2.0 * slack);
        let smallest = mosts.iter().map(|most| most.value.abs()).fold(f64::INFINITY, f64::min);
        let capacity = choices(smallest, step).max(f64::from(mosts.len() == 1));
        // Where there are too many to try, the shares that are seldom nothing are taken to be everything.
        let is_choice =
            |&at: &usize| mosts.len() as f64 <= capacity || self.rates.of(self.level, equation.shares[at]).0 >= RARE;
        let free: Vec<usize> = (0..mosts.len()).filter(is_choice).collect();
        let shortfall = mosts.iter().map(|most| most.value).sum::<f64>() - equation.sum.value;
        let weights: Vec<f64> = free.iter().map(|&at| mosts[at].value).collect();
        if let Some(absent) = (free.len() as f64 <= capacity).then(|| only_subset(&weights, shortfall, slack)).flatten()
        {
            let mut values = mosts;
            free.iter()
                .enumerate()
                .filter(|(bit, _)| absent >> bit & 1 == 1)
                .for_each(|(_, &at)| values[at] = Estimate::ZERO);
            return Some(values);
        }
        let is_precise = equation.is_direct || equation.sum.variance <= self.margin.loose_variance;
        (mosts.len() == 1 && is_precise).then(|| vec![self.margin.cleared(equation.sum)])
    }
}

/// The subset of `weights`, as bits, that adds up to `target`, if there is exactly one. It meets in the middle.
fn only_subset(weights: &[f64], target: f64, slack: f64) -> Option<u32> {
    let (low, high) = weights.split_at(weights.len() / 2);
    let [lows, highs] = [low, high].map(|weights| {
        let mut sums = vec![(0.0, 0u32)];
        for (bit, weight) in weights.iter().enumerate() {
            sums.extend_from_within(..);
            sums[1 << bit..].iter_mut().for_each(|(sum, bits)| (*sum, *bits) = (*sum + weight, *bits | 1 << bit));
        }
        sums.sort_by(|a, b| a.0.total_cmp(&b.0));
        sums
    });
    let mut fits = lows.iter().flat_map(|&(sum, bits)| {
        let from = highs.partition_point(|high| sum + high.0 < target - slack);
        highs[from..]
            .iter()
            .take_while(move |high| sum + high.0 <= target + slack)
            .map(move |high| bits | high.1 << low.len())
    });
    fits.next().filter(|_| fits.next().is_none())
}
