//! The task for small whole-number weights of any sign: chooses rows so that the [`Beam`] stays full but never spills.
//!
//! A row tells more the more cells are still in doubt, so new cells are brought in as fast as rows can settle them.

use std::collections::HashMap;
use std::sync::Arc;

use evidence::Estimate;
use rand::RngExt;
use rand_pcg::Pcg64;

use super::batch::Teams;
use super::beam::{Beam, Width, moments};
use super::{Row, Step, Task};
use crate::Units;
use crate::forecast::SharePrior;

/// Past these odds that the truth was pruned, the rows are decoded again with a wider beam.
const LOST: f64 = 4.0;
/// If that fails too, one row is added for every so many,
const ROWS_A_REINFORCEMENT: usize = 4;
/// at most so many times,
const MOST_REINFORCEMENTS: u32 = 2;
/// unless a leak or a wrong forecast is likelier than this, since more rows cure neither.
const SOUND: f64 = 1e-3;
/// A shorter chain is cheaper to ask again.
const FEWEST_TO_REINFORCE: usize = 8;
/// Closing rows are chosen from this many random ones, on this many of the likeliest assignments.
const CANDIDATES: usize = 6;
const JUDGES: usize = 128;
/// Bits by which a row tells less than a bell curve of its variance would.
const SHORT_OF_BELL: f64 = 0.15;
/// The chance, for each row, of something that no forecast allows for.
const SURPRISE: f64 = 1e-4;
/// The share of rows that a leaking item gets into.
const LEAK_SHOWS: f64 = 0.15;
/// Bits by which the list's entropy stays below the logarithm of its width, to leave room for unlikely assignments.
const HEADROOM: f64 = 5.0;
/// More headroom for each doubling of the shares that a cell may take.
const WIDE_HEADROOM: f64 = 1.6;
/// More rows in a round save rounds, but the forecast of the list drifts.
const ROWS_A_ROUND: usize = 6;
/// With less entropy than this in the list, a row tells little more than a direct query.
const LEAST_LOAD: f64 = 2.5;
/// The headroom for the cells that one row brings in.
const FRESH_HEADROOM: f64 = 5.2;
/// A closing row is asked ahead only if this many bits should be left for it.
const SURELY_NEEDED: f64 = 1.5;
/// The list's variance falls as this power of its entropy.
const VARIANCE_LAG: f64 = 0.6;
/// A wrong decode costs some hundred queries to undo, so below this chance another row does not pay.
const ACCEPTED_DOUBT: f64 = 0.003;

/// The bits that a row tells if its sum has this variance and the cells in it have this entropy.
fn row_bits(variance: f64, entropy: f64) -> f64 {
    let bell = 0.5 * (1.0 + std::f64::consts::TAU * std::f64::consts::E * variance).log2();
    (bell - SHORT_OF_BELL).min(0.9 * entropy).max(0.0)
}

/// About the rows that a chain over these cells takes.
pub fn expected_rows(priors: &[Arc<SharePrior>]) -> f64 {
    let entropy: f64 = priors.iter().map(|prior| prior.entropy).sum();
    let variance: f64 = priors.iter().map(|prior| prior.variance).sum();
    let in_doubt = variance * f64::min(0.6, 10.0 / entropy.max(1.0));
    1.2 + entropy / row_bits(in_doubt, entropy).max(1.0)
}

pub struct Chain {
    priors: Vec<Arc<SharePrior>>,
    teams: Teams,
    units: Units,
    rng: Pcg64,
    beam: Beam,
    width: Width,
    surprise: f64,
    distrust: f64,
    widened: bool,
    /// Whether the last decode lost the truth.
    is_lost: bool,
    reinforcements: u32,
    /// The likeliest assignment of all the cells, and the number of rows when it took the lead.
    leader: (Vec<i16>, usize),
    /// Each row covers the cells brought in by then. `sums` lacks the rows that are being asked.
    rows: Vec<Row>,
    sums: Vec<i32>,
    /// For each cell, a hash of its team and its coefficients so far.
    histories: Vec<u64>,
}

impl Chain {
    pub fn new(
        priors: Vec<Arc<SharePrior>>,
        teams: Teams,
        units: Units,
        leak: f64,
        width: Width,
        distrust: f64,
        rng: Pcg64,
    ) -> Self {
        let surprise = SURPRISE + LEAK_SHOWS * leak;
        Self {
            histories: teams.of.iter().map(|&team| team as u64).collect(),
            priors,
            teams,
            units,
            rng,
            surprise,
            distrust,
            beam: Beam::new(width, surprise),
            width,
            widened: false,
            is_lost: false,
            reinforcements: 0,
            leader: (Vec::new(), 0),
            rows: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// Decodes the rows from `first` on; false if the truth seems lost.
    fn decode(&mut self, first: usize) -> bool {
        let mut equations = self.rows.iter().zip(&self.sums).skip(first);
        equations.all(|(row, &sum)| self.beam.absorb(&self.priors, row, sum))
            && self.beam.lost < if self.widened { 64.0 * LOST } else { LOST }
    }

    /// Decodes all rows again with a wider beam, each as soon as its cells have been brought in.
    fn decode_widely(&mut self) -> bool {
        let mut equations: Vec<(Row, i32)> = self.rows.drain(..).zip(self.sums.drain(..)).collect();
        equations.sort_by_key(|(row, _)| row.len());
        (self.rows, self.sums) = equations.into_iter().unzip();
        self.widened = true;
        self.beam = Beam::new(self.width.widened(), self.surprise);
        self.decode(0)
    }

    /// The truth was pruned somewhere. Extra rows all along the chain thin the list out, so that it may survive.
    fn reinforce(&mut self) -> Step {
        let ends: Vec<usize> = self.rows.iter().skip(1).step_by(ROWS_A_REINFORCEMENT).map(Vec::len).collect();
        let forecast_is_sound = self.surprise.max(self.distrust) <= SOUND;
        if self.reinforcements == MOST_REINFORCEMENTS || !forecast_is_sound || self.rows.len() < FEWEST_TO_REINFORCE {
            return Step::Failed;
        }
        self.reinforcements += 1;
        for end in ends {
            let row = self.random_row(end, end);
            self.rows.push(row);
        }
        self.ask()
    }

    /// Asks the rows that have no sum yet.
    fn ask(&self) -> Step {
        let padded = |row: &Row| row.iter().copied().chain(std::iter::repeat(0)).take(self.priors.len()).collect();
        Step::Ask(self.rows[self.sums.len()..].iter().map(padded).collect())
    }

    /// The chance that `shares` fit only because the forecast is wrong. Such an impostor is usually less likely than
    /// the forecast expects the truth to be, and each row that it predicts from then on counts against that.
    fn misfit(&mut self, shares: &[i16]) -> f64 {
        if self.leader.0 != shares {
            self.leader = (shares.to_vec(), self.rows.len());
        }
        let excess = |(prior, &share): (&Arc<SharePrior>, &i16)| prior.surprise(share) - prior.entropy;
        let excess: f64 = self.priors.iter().zip(shares).map(excess).sum();
        let chance = (self.distrust * (excess / 2.0).exp2()).min(0.1);
        chance * 0.3f64.powi((self.rows.len() - self.leader.1) as i32)
    }

    /// A random row over the first `end` cells, with all those from `fresh` on. Settled cells are in it too, at no
    /// cost, so that an early mistake shows.
    fn random_row(&mut self, fresh: usize, end: usize) -> Row {
        // Only sides relative to each other tell anything, and a left half does not rely on its cell's total.
        let side = |team: usize| if team == 0 || self.rng.random() { 1 } else { -1 };
        let sides: Vec<i8> = (0..self.teams.sizes.len()).map(side).collect();
        // Cells that have been in the same rows so far take turns, so that no two can trade shares unnoticed.
        let mut turns: HashMap<u64, bool> = HashMap::new();
        let sign = |cell: usize| {
            let team = self.teams.of[cell];
            // A lone cell varies by its side; a crowd on one side varies only by who is in.
            let chance_in = 0.5 + 0.38 / self.teams.sizes[team] as f64;
            if cell >= fresh {
                return sides[team];
            }
            let is_in = match turns.remove(&self.histories[cell]) {
                Some(twin_is_in) => !twin_is_in,
                None => *turns.entry(self.histories[cell]).or_insert(self.rng.random_bool(chance_in)),
            };
            sides[team] * i8::from(is_in)
        };
        (0..end).map(sign).collect()
    }

    /// The likeliest assignments, to judge rows by.
    fn judges(&self) -> Vec<usize> {
        let mut judges: Vec<usize> = (0..self.beam.chances.len()).collect();
        if judges.len() > JUDGES {
            judges.select_nth_unstable_by(JUDGES, |&a, &b| {
                self.beam.chances[b].total_cmp(&self.beam.chances[a]).then(a.cmp(&b))
            });
            judges.truncate(JUDGES);
        }
        judges
    }

    /// The variance that the list gives the sum of a random row.
    fn list_variance(&mut self, judges: &[usize]) -> f64 {
        const SAMPLES: usize = 3;
        let cells = self.beam.cells();
        let variance = |_| {
            let row = self.random_row(cells, cells);
            let sums = self.beam.partial_sums(&row, judges.iter().copied()).into_iter().map(f64::from);
            moments(sums.zip(judges.iter().map(|&at| self.beam.chances[at]))).1
        };
        (0..SAMPLES).map(variance).sum::<f64>() / SAMPLES as f64
    }

    /// Of several random rows, the one that best parts the judges that the round's earlier rows leave together.
    fn parting_row(&mut self, (fresh, end): (usize, usize), judges: &[usize], classes: &mut Vec<u64>) -> Row {
        let mut best = (f64::MIN, Row::new(), Vec::new());
        for _ in 0..if judges.len() > 1 { CANDIDATES } else { 1 } {
            let row = self.random_row(fresh, end);
            let sums = self.beam.partial_sums(&row, judges.iter().copied());
            let parted: Vec<u64> = classes
                .iter()
                .zip(sums)
                .map(|(class, sum)| class.wrapping_mul(1_000_003).wrapping_add(sum as u64))
                .collect();
            let mut by_class: Vec<(u64, usize)> = parted.iter().copied().zip(judges.iter().copied()).collect();
            by_class.sort_unstable();
            let masses = by_class
                .chunk_by(|a, b| a.0 == b.0)
                .map(|class| class.iter().map(|&(_, at)| self.beam.chances[at]).sum::<f64>());
            let entropy: f64 = masses.map(|mass| -mass * mass.ln()).sum();
            if entropy > best.0 {
                best = (entropy, row, parted);
            }
        }
        *classes = best.2;
        best.1
    }

    /// Plans a round on a forecast of the list's entropy and variance after each row.
    fn plan_round(&mut self) {
        let judges = self.judges();
        let (mut load, mut variance) = (self.beam.entropy(), self.list_variance(&judges));
        let room = (self.width.most as f64).log2();
        // A forecast that may be far off needs room for what it thinks unlikely.
        let caution = (500.0 * self.distrust).min(2.5);
        let spill = (self.beam.chances.len() as f64).log2() - (room - 3.5);
        let options =
            self.priors.iter().map(|prior| prior.options.len()).sum::<usize>() as f64 / self.priors.len() as f64;
        let target =
            f64::max((room - HEADROOM - caution) - WIDE_HEADROOM * (options / 12.0).log2().clamp(0.0, 2.2), LEAST_LOAD)
                - (spill - load).max(0.0);
        let mut classes = vec![0; judges.len()];
        let mut end = self.beam.cells();
        for planned in 0..ROWS_A_ROUND {
            let fresh = end;
            let mut fresh_entropy = 0.0;
            while let Some(prior) = self.priors.get(end) {
                let (more_load, more_variance) = (load + prior.entropy, variance + prior.variance);
                let overloads = more_load - row_bits(more_variance, more_load) > target + prior.entropy / 2.0;
                if (end > fresh || load > 1.0)
                    && (overloads || fresh_entropy + prior.entropy / 2.0 > room - FRESH_HEADROOM)
                {
                    break;
                }
                (load, variance, fresh_entropy, end) =
                    (more_load, more_variance, fresh_entropy + prior.entropy, end + 1);
            }
            // A row that may turn out needless waits for the next round.
            if planned > 0 && end == fresh && load < SURELY_NEEDED {
                break;
            }
            let row = self.parting_row((fresh, end), &judges, &mut classes);
            for (at, history) in self.histories.iter_mut().enumerate() {
                *history = history
                    .wrapping_mul(1_000_003)
                    .wrapping_add(row.get(at).map_or(0, |sign| u64::from(sign.unsigned_abs()) << 16));
            }
            self.rows.push(row);
            let left = load - row_bits(variance, load);
            variance *= (left / load.max(1e-9)).max(0.0).powf(VARIANCE_LAG);
            load = left;
        }
    }
}

impl Task for Chain {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        let first = self.sums.len();
        self.sums.extend(sums.iter().map_while(|sum| self.units.whole(sum)));
        if self.sums.len() < self.rows.len() {
            return Step::Failed;
        }
        let is_decoded = if self.is_lost {
            self.decode_widely()
        } else {
            self.decode(first) || (!self.widened && self.decode_widely())
        };
        self.is_lost = !is_decoded;
        if self.is_lost {
            return self.reinforce();
        }
        if self.beam.cells() == self.priors.len() {
            let (shares, doubt) = self.beam.best();
            let doubt = doubt + self.misfit(&shares);
            if doubt < ACCEPTED_DOUBT {
                return Step::Solved(
                    shares.into_iter().map(|share| self.units.value(share.into())).collect(),
                    doubt + self.distrust,
                );
            }
        }
        if self.rows.len() > self.priors.len() + 8 {
            return Step::Failed;
        }
        self.plan_round();
        self.ask()
    }

    fn bytes(&self) -> usize {
        self.width.most * (16 + self.priors.len())
    }
}
