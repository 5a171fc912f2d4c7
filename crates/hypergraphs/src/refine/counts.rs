//! Learns shares that are small whole numbers of one unit, and of one sign.
//!
//! A reading then carries only two or three bits, and the most when it adds up many doubtful shares. So shares are
//! pooled before they are decided, and a [`Cluster`] lists every assignment that is still possible. Chances only steer
//! the queries: a share is settled when no other value fits.

use std::collections::{BTreeMap, BTreeSet};

use evidence::{Estimate, Halt};

use super::PHASE;
use super::cluster::Cluster;
use super::level::{Level, Share};
use super::pool::{Pool, Query};
use super::prior::Prior;
use crate::ledger::Ledger;

/// A cell of more units is weighed alone, which tells as much as a pool would.
pub(super) const MOST_UNITS: f64 = 12.0;
const WIDEST_CLUSTER: usize = 48;
/// The logarithm of the most assignments that one query tells apart. Two bits more save no queries, and double the time.
const MOST_BITS: f64 = 12.0;
/// A share whose likeliest value is wrong less often than this is only confirmed, with so many others that their
/// chances of being wrong add up to the second number.
const NEARLY_SURE: f64 = 0.05;
const MOST_DOUBT: f64 = 0.7;
/// A round takes on fresh shares until it has this many queries, or one for so many cells. Fewer save queries, as the
/// prior learns sooner, and cost rounds.
const FRESH_QUERIES: usize = 8;
const CELLS_A_FRESH_QUERY: usize = 200;
/// A hurried round spreads what is open over about this many queries.
const HURRIED_QUERIES: f64 = 5.0;
/// The shares that are offered to each query. More save a few percent of the queries, but large levels cannot spare the time.
const FEWEST_TRIES: usize = 100;
const MOST_TRIES: usize = 400;
const TRIES_TIMES_CELLS: usize = 600_000;

struct Solver<'a> {
    level: &'a mut Level,
    prior: &'a mut Prior,
    unit: f64,
    /// The cells with an open share that is in no cluster.
    fresh: BTreeSet<usize>,
    /// The clusters that no query of this round has taken, each under the first of its cells.
    clusters: BTreeMap<usize, Cluster>,
    /// For each cell in a cluster, the key of that cluster.
    homes: Vec<usize>,
}

/// The clusters that one query reads, each with what it adds to the reading in each of its assignments.
struct Draft {
    /// The logarithm of the most assignments that the query may leave to tell apart.
    room: f64,
    parts: Vec<(Cluster, Vec<u16>)>,
    /// Whether the query only confirms shares that are nearly sure. Few assignments then fit, however many it holds.
    confirms: bool,
}

/// Learns the open shares. It leaves them open if a reading contradicts its assumptions.
pub(super) fn solve(ledger: &mut Ledger, level: &mut Level, unit: f64, prior: &mut Prior) -> Result<(), Halt> {
    let mut pool = Pool::new(level);
    let fresh = (0..level.cells.len()).filter(|&cell| level.open_share(cell).is_some()).collect();
    let homes = vec![usize::MAX; level.cells.len()];
    let mut solver = Solver { level, prior, unit, fresh, clusters: BTreeMap::new(), homes };
    loop {
        let round = solver.plan(ledger, &mut pool)?;
        if round.is_empty() {
            return Ok(());
        }
        let sets: Vec<_> = round.iter().map(|(query, _)| query.set.clone()).collect();
        let readings = ledger.ask(PHASE, &sets)?;
        for ((query, draft), reading) in round.into_iter().zip(readings) {
            ledger.poll()?;
            let (sum, margin) = (ledger.net(reading) - query.known, ledger.margin());
            let units = (sum.value / unit).round();
            let is_whole = (sum.value - units * unit).abs() <= margin.of(sum.variance + margin.loose_variance);
            let is_possible = is_whole && (0.0..=MOST_UNITS * query.shares.len() as f64).contains(&units);
            let Some(mut cluster) = is_possible.then(|| Cluster::merge(&draft.parts, units as usize)).flatten() else {
                return Ok(());
            };
            if !cluster.is_complete() {
                draft.parts.into_iter().for_each(|(cluster, _)| solver.shelve(cluster));
                continue;
            }
            for (share, units) in cluster.take_certain() {
                let variance = if units == 0 { 0.0 } else { ledger.precision.variance(f64::from(units) * unit) };
                solver.level.settle(share, Estimate { value: f64::from(units) * unit, variance }, &margin);
                if solver.level.open_share(share.cell).is_some() {
                    solver.fresh.insert(share.cell);
                } else {
                    solver.prior.learn(solver.level, share.cell, unit);
                }
            }
            solver.shelve(cluster);
        }
    }
}

impl Solver<'_> {
    fn shelve(&mut self, cluster: Cluster) {
        if let Some(key) = cluster.shares.iter().map(|share| share.cell).min() {
            cluster.shares.iter().for_each(|share| self.homes[share.cell] = key);
            self.clusters.insert(key, cluster);
        }
    }

    /// The queries of one round. They are few where cells are many, so that later priors learn from earlier answers.
    fn plan(&mut self, ledger: &Ledger, pool: &mut Pool) -> Result<Vec<(Query, Draft)>, Halt> {
        let wanted = FRESH_QUERIES.max(self.level.cells.len() / CELLS_A_FRESH_QUERY);
        let mut seeds: Vec<usize> = self.clusters.keys().copied().collect();
        seeds.extend(self.fresh.iter().take(64 * wanted));
        // Smaller pools take more queries, but are decided in fewer rounds.
        let open = self.fresh.len() as f64 + self.clusters.values().map(Cluster::bits).sum::<f64>();
        let hurried = if self.level.is_hurried { open / HURRIED_QUERIES } else { f64::INFINITY };
        let room = MOST_BITS.min(hurried);
        let mut round = Vec::new();
        for seed in seeds {
            ledger.poll()?;
            if round.len() >= wanted && self.fresh.contains(&seed) {
                break;
            }
            let mut draft = Draft { room, parts: Vec::new(), confirms: false };
            if self.offer(pool, &mut draft, seed) {
                self.fill(pool, &mut draft, seed);
            }
            round.extend(pool.take(self.level).map(|query| (query, draft)));
        }
        Ok(round)
    }

    /// Adds fresh shares from near the seed, whose cells have parts in common with it, and then other clusters.
    fn fill(&mut self, pool: &mut Pool, draft: &mut Draft, seed: usize) {
        let tries = (TRIES_TIMES_CELLS / self.level.cells.len()).clamp(FEWEST_TRIES, MOST_TRIES);
        let others: Vec<usize> = self.clusters.keys().copied().take(tries).collect();
        let fresh: Vec<usize> = self.fresh.range(seed..).chain(self.fresh.range(..seed)).copied().take(tries).collect();
        for cell in fresh.into_iter().chain(others) {
            if !draft.has_room_for(1.0, 0.0, 1) {
                break;
            }
            self.offer(pool, draft, cell);
        }
    }

    /// Adds a fresh cell's share, or those shares of the cluster under this key that make the reading less sure.
    fn offer(&mut self, pool: &mut Pool, draft: &mut Draft, cell: usize) -> bool {
        let shares = match self.clusters.get(&cell) {
            Some(cluster)
                if draft.has_room_for(cluster.bits(), 0.0, cluster.shares.len()) || draft.parts.is_empty() =>
            {
                let mut by_doubt: Vec<_> =
                    cluster.shares.iter().map(|&share| (cluster.variance(cluster.column(share)), share)).collect();
                by_doubt.sort_by(|a, b| b.0.total_cmp(&a.0));
                by_doubt.into_iter().map(|(_, share)| share).collect()
            }
            None if self.fresh.contains(&cell) => Vec::from_iter(self.level.open_share(cell)),
            _ => Vec::new(),
        };
        let held = pool.shares.len();
        for share in shares {
            let mut singles = Vec::new();
            let before = pool.shares.len();
            if pool.add(self.level, share, |new| self.is_welcome(draft, new, &mut singles)) {
                self.enlist(draft, &pool.shares[before..], singles);
            }
        }
        pool.shares.len() > held
    }

    /// Whether these shares are free, fit the draft and make its reading less sure. Fills `singles` with a cluster for
    /// each that is fresh.
    fn is_welcome(&self, draft: &Draft, new: &[Share], singles: &mut Vec<Cluster>) -> bool {
        let mut touched: Vec<(&Cluster, Option<&[u16]>)> = Vec::new();
        for &share in new {
            if !self.level.is_open(share) {
                return false;
            }
            if self.fresh.contains(&share.cell) {
                singles.push(Cluster::single(share, self.prior.chances(self.level, share, self.unit)));
            } else if touched.iter().all(|(cluster, _)| !cluster.shares.contains(&share)) {
                let drafted = draft.parts.iter().find(|(cluster, _)| cluster.shares.contains(&share));
                // A share that another query has taken may still have the home of its cell's earlier share.
                let shelved = self.clusters.get(&self.homes[share.cell]).filter(|home| home.shares.contains(&share));
                let shelved = shelved.map(|cluster| (cluster, None));
                let Some(part) = drafted.map(|(cluster, sums)| (cluster, Some(&sums[..]))).or(shelved) else {
                    return false;
                };
                touched.push(part);
            }
        }
        let joining =
            || touched.iter().filter(|(_, sums)| sums.is_none()).map(|(cluster, _)| *cluster).chain(singles.iter());
        let (bits, doubt) = joining().fold((0.0, 0.0), |(bits, doubt), new| (bits + new.bits(), doubt + new.doubt()));
        let is_alone = draft.parts.is_empty() && joining().count() == 1;
        let is_in_kind = draft.parts.is_empty()
            || joining().all(|new| !draft.confirms || new.doubt() < NEARLY_SURE)
                && (draft.confirms || new.len() > 1 || singles.iter().all(|new| new.doubt() >= NEARLY_SURE));
        let width = joining().map(|new| new.shares.len()).sum();
        if !(is_alone || (is_in_kind && draft.has_room_for(bits, doubt, width))) {
            return false;
        }
        let gain = |&(cluster, sums): &(&Cluster, Option<&[u16]>)| {
            let mut with = sums.map_or_else(|| cluster.no_sums(), <[u16]>::to_vec);
            let before = cluster.variance(with.iter().copied());
            add_columns(cluster, new, &mut with);
            cluster.variance(with.into_iter()) - before
        };
        let singles = singles.iter().map(|single| single.variance(single.column(single.shares[0])));
        touched.iter().map(gain).chain(singles).sum::<f64>() > 1e-14
    }

    fn enlist(&mut self, draft: &mut Draft, new: &[Share], singles: Vec<Cluster>) {
        let is_first = draft.parts.is_empty();
        let shelved = new.iter().filter(|share| !self.fresh.contains(&share.cell));
        let shelved: Vec<Cluster> = shelved.filter_map(|share| self.clusters.remove(&self.homes[share.cell])).collect();
        if is_first {
            draft.confirms = shelved.is_empty() && singles.iter().all(|single| single.doubt() < NEARLY_SURE);
        }
        for cluster in shelved.into_iter().chain(singles) {
            self.fresh.remove(&cluster.shares[0].cell);
            let sums = cluster.no_sums();
            draft.parts.push((cluster, sums));
        }
        draft.parts.iter_mut().for_each(|(cluster, sums)| add_columns(cluster, new, sums));
    }
}

fn add_columns(cluster: &Cluster, shares: &[Share], sums: &mut [u16]) {
    for &share in shares {
        sums.iter_mut().zip(cluster.column(share)).for_each(|(sum, value)| *sum += u16::from(value));
    }
}

impl Draft {
    fn has_room_for(&self, bits: f64, doubt: f64, width: usize) -> bool {
        let total = |of: fn(&Cluster) -> f64| self.parts.iter().map(|(cluster, _)| of(cluster)).sum::<f64>();
        let fits = if self.confirms {
            total(Cluster::doubt) + doubt <= MOST_DOUBT
        } else {
            total(Cluster::bits) + bits <= self.room
        };
        fits && total(|cluster| cluster.shares.len() as f64) as usize + width <= WIDEST_CLUSTER
    }
}
