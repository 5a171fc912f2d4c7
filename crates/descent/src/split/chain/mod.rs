//! The task for small whole weights of any sign: sequential decoding.
//!
//! Each row brings in a few more cells, as [`pace`] decides, with coefficients from [`rows`]. The [`beam`] keeps the
//! likeliest assignments of shares that fit every row, until one stands out.

mod beam;
mod extensions;
mod pace;
mod rows;
mod select;
mod width;

use std::sync::Arc;

use evidence::Estimate;
use oracle::Cancel;
use rand_pcg::Pcg64;
use revisions::{Rules, powi};

use beam::Beam;
use pace::Pace;
pub use pace::expected_rows;
use rows::RowMaker;
pub use width::Width;

use super::batch::SpanGroups;
use super::task::{Row, Step, Task};
use crate::forecast::SharePrior;
use crate::units::Units;

/// Past these odds that the truth was pruned, a decode has failed: the first, and one with a wider beam, after which
/// only more queries can help.
const LOST: (f64, f64) = (4.0, 256.0);
/// A chain that has lost the truth adds one row for every so many,
const ROWS_A_REINFORCEMENT: usize = 4;
/// at most so many times,
const MOST_REINFORCEMENTS: u32 = 2;
/// unless crosstalk or a wrong forecast is likelier than this, since more rows cure neither.
const SOUND: f64 = 1e-3;
/// A shorter chain is cheaper to ask again.
const FEWEST_TO_REINFORCE: usize = 8;
/// A chain with this many more rows than cells has failed, since direct queries would have been cheaper.
const MOST_EXCESS_ROWS: usize = 8;
/// Rows are judged on this many of the likeliest assignments; more cost time and hardly change the choice.
const LEADERS: usize = 128;
/// The chance, for each row, of something that no forecast allows for.
const SURPRISE: f64 = 1e-4;
/// The share of rows that an item from outside the chain gets into.
const CROSSTALK_SHOWS: f64 = 0.15;
/// The chance that the best assignment is an impostor is at most this, and falls by this with each row that it predicts.
const IMPOSTOR: (f64, f64) = (0.1, 0.3);
/// A wrong decode costs some hundred queries to undo, so below this chance another row does not pay.
const ACCEPTED_ERROR: f64 = 0.003;

/// What may go wrong besides pruning.
#[derive(Clone, Copy)]
pub struct Hazards {
    /// The expected number of items outside the cells that get into their queries.
    pub crosstalk: f64,
    /// The chance that the forecast is far off.
    pub misforecast: f64,
}

impl Hazards {
    fn surprise(&self) -> f64 {
        SURPRISE + CROSSTALK_SHOWS * self.crosstalk
    }
}

pub struct Setup {
    pub units: Units,
    pub hazards: Hazards,
    pub width: Width,
    pub rules: Rules,
    pub cancel: Cancel,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Decoding {
    Narrow,
    Wide,
    /// Even the wide beam lost the truth, so it starts again when the extra rows are in.
    Reinforcing,
}

pub struct Chain {
    priors: Vec<Arc<SharePrior>>,
    setup: Setup,
    maker: RowMaker,
    beam: Beam,
    decoding: Decoding,
    reinforcements: u32,
    /// The likeliest assignment of all the cells, and the number of rows when it took the lead.
    best: (Vec<i16>, usize),
    /// Each row covers the cells brought in by then. `sums` lacks the rows that are being asked.
    rows: Vec<Row>,
    sums: Vec<i32>,
}

impl Chain {
    pub fn new(priors: Vec<Arc<SharePrior>>, groups: SpanGroups, setup: Setup, rng: Pcg64) -> Self {
        Self {
            priors,
            maker: RowMaker::new(groups, rng),
            beam: Beam::new(setup.width, setup.hazards.surprise(), setup.rules),
            setup,
            decoding: Decoding::Narrow,
            reinforcements: 0,
            best: (Vec::new(), 0),
            rows: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// Decodes the rows from `first` on; false if the truth seems lost, or the search is cancelled.
    fn decode(&mut self, first: usize) -> bool {
        let mut equations = self.rows.iter().zip(&self.sums).skip(first);
        equations.all(|(row, &sum)| !self.setup.cancel.is_cancelled() && self.beam.absorb(&self.priors, row, sum))
            && self.beam.lost() < if self.decoding == Decoding::Narrow { LOST.0 } else { LOST.1 }
    }

    /// Decodes all rows again with a wider beam, each as soon as its cells have been brought in.
    fn decode_widely(&mut self) -> bool {
        let mut equations: Vec<(Row, i32)> = self.rows.drain(..).zip(self.sums.drain(..)).collect();
        equations.sort_by_key(|(row, _)| row.len());
        (self.rows, self.sums) = equations.into_iter().unzip();
        self.decoding = Decoding::Wide;
        self.beam = Beam::new(self.setup.width.widened(), self.setup.hazards.surprise(), self.setup.rules);
        self.decode(0)
    }

    /// The truth was pruned somewhere. Extra rows all along the chain thin the list out, so that it may survive.
    fn reinforce(&mut self) -> Step {
        let is_sound = self.setup.hazards.surprise().max(self.setup.hazards.misforecast) <= SOUND;
        if self.reinforcements == MOST_REINFORCEMENTS || !is_sound || self.rows.len() < FEWEST_TO_REINFORCE {
            return Step::Failed;
        }
        (self.decoding, self.reinforcements) = (Decoding::Reinforcing, self.reinforcements + 1);
        let ends = self.rows.iter().skip(1).step_by(ROWS_A_REINFORCEMENT).map(Vec::len);
        let extra = ends.map(|end| self.maker.random(&(end..end))).collect();
        self.ask(extra)
    }

    fn ask(&mut self, rows: Vec<Row>) -> Step {
        let padded = |row: &Row| row.iter().copied().chain(std::iter::repeat(0)).take(self.priors.len()).collect();
        let step = Step::Ask(rows.iter().map(padded).collect());
        self.rows.extend(rows);
        step
    }

    /// The shares, once all cells are in and one assignment stands out.
    fn solution(&mut self) -> Option<Step> {
        let (shares, rival_chance) = (self.beam.cells() == self.priors.len()).then(|| self.beam.best())?;
        let error_chance = rival_chance + self.impostor_chance(&shares);
        let values = shares.into_iter().map(|share| self.setup.units.value(share.into()));
        (error_chance < ACCEPTED_ERROR)
            .then(|| Step::Solved(values.collect(), error_chance + self.setup.hazards.misforecast))
    }

    /// The chance that `shares` fit only because the forecast is wrong. Such an impostor is usually less likely than
    /// the forecast expects the truth to be, and each row that it predicts from then on counts against that.
    fn impostor_chance(&mut self, shares: &[i16]) -> f64 {
        if self.best.0 != shares {
            self.best = (shares.to_vec(), self.rows.len());
        }
        let math = self.setup.rules.math;
        let excess = |(prior, &share): (&Arc<SharePrior>, &i16)| prior.surprise(share, math) - prior.entropy;
        let excess: f64 = self.priors.iter().zip(shares).map(excess).sum();
        let chance = (self.setup.hazards.misforecast * math.exp2(excess / 2.0)).min(IMPOSTOR.0);
        chance * powi(IMPOSTOR.1, (self.rows.len() - self.best.1) as i32)
    }

    fn next_rows(&mut self) -> Vec<Row> {
        let (beam, math) = (&self.beam, self.setup.rules.math);
        let leaders = beam.leaders(LEADERS);
        let (variance, room) = (self.maker.variance(beam, &leaders), math.log2(self.setup.width.most as f64));
        let pace = Pace { priors: &self.priors, cells: beam.cells(), load: beam.entropy(), variance, room, math };
        let fresh = pace.round(beam.chances().len(), self.setup.hazards.misforecast);
        self.maker.round(&fresh, beam, &leaders, math)
    }
}

impl Task for Chain {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        let first = self.sums.len();
        self.sums.extend(sums.iter().map_while(|sum| self.setup.units.whole(sum)));
        if self.sums.len() < self.rows.len() {
            return Step::Failed;
        }
        let is_decoded = match self.decoding {
            Decoding::Narrow => self.decode(first) || self.decode_widely(),
            Decoding::Wide => self.decode(first),
            Decoding::Reinforcing => self.decode_widely(),
        };
        if !is_decoded {
            return self.reinforce();
        }
        self.solution().unwrap_or_else(|| {
            if self.rows.len() > self.priors.len() + MOST_EXCESS_ROWS {
                return Step::Failed;
            }
            let rows = self.next_rows();
            self.ask(rows)
        })
    }

    fn bytes(&self) -> usize {
        self.setup.width.most * (16 + self.priors.len())
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use revisions::Revision;

    use super::*;
    use crate::split::task::{Played, play};
    use crate::testing::{UNITS, prior};

    /// Plays a chain over cells that each hold one item of weight 1, and now and then a pair that cancels.
    fn played(shares: &[f64], cancel: Cancel) -> Played {
        let priors = vec![prior(&[(0, 49.0), (1, 49.0), (-1, 1.0), (2, 1.0)]); shares.len()];
        let (hazards, rules) = (Hazards { crosstalk: 0.0, misforecast: 5e-4 }, Revision::LATEST.rules());
        let setup = Setup { units: UNITS, hazards, width: Width::for_search(1), rules, cancel };
        play(Chain::new(priors, SpanGroups::of_sizes(vec![1; shares.len()]), setup, Pcg64::seed_from_u64(1)), shares)
    }

    fn shares(seed: u64) -> Vec<f64> {
        let mut rng = Pcg64::seed_from_u64(seed);
        (0..100).map(|cell| if cell == 40 { -1.0 } else { f64::from(rng.random_bool(0.5)) }).collect()
    }

    #[test]
    fn it_reads_over_two_cells_from_a_row_and_asks_several_rows_a_round() {
        for seed in 0..5 {
            let played = played(&shares(seed), Cancel::new());
            assert_eq!(played.shares, Some(shares(seed)));
            assert!(played.rows.len() < 50 && 3 * played.rounds < played.rows.len(), "{}", played.rows.len());
        }
    }

    #[test]
    fn it_fails_on_shares_that_no_forecast_allows() {
        for odd in [0.5, 40.0] {
            let mut shares = shares(0);
            shares[70] = odd;
            assert_eq!(played(&shares, Cancel::new()).shares, None);
        }
    }

    #[test]
    fn it_decodes_nothing_once_the_search_is_cancelled() {
        let cancel = Cancel::new();
        cancel.cancel();
        let played = played(&shares(0), cancel);
        assert_eq!((played.shares, played.rounds), (None, 1));
    }
}
