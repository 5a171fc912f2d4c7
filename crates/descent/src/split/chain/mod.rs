//! The task for small whole weights of any sign: sequential decoding.
//!
//! Each row brings in a few more cells, as [`pace`] decides, with coefficients from [`rows`]. The [`beam`] keeps the
//! likeliest assignments of shares that fit every row, until one stands out.
//!
//! A long chain starts with a [`code`] instead, whose equations bring in the cells. It then asks plain rows only where
//! the beam would overflow, and at the end.

mod beam;
mod code;
mod equation;
mod extensions;
mod meeting;
mod pace;
mod rows;
mod select;
mod sum;
mod width;

use std::collections::VecDeque;
use std::sync::Arc;

use evidence::Estimate;
use oracle::Cancel;
use rand_pcg::Pcg64;
use revisions::{Rules, powi};
use searchmatrix::Entries;

use beam::Beam;
use code::Code;
use equation::Equation;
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
/// A code is asked with one plain row for every so many equations. Rows asked later tell more, and each time take a round.
const EQUATIONS_A_PLAIN_ROW: usize = 9;
/// An equation of a code waits for more plain rows if it would prune this chance from a list of more than so many bits.
const OVERFLOW: (f64, f64) = (1e-2, 2.0);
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
    /// Present if the chain starts with a code, which may then have these entries.
    pub code: Option<Entries>,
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
    /// The equations that the beam has absorbed, and the rows that are being asked.
    equations: Vec<Equation>,
    asking: Vec<Row>,
    /// The code, until its rows are answered; and then its equations that wait their turn.
    code: Option<Code>,
    waiting: VecDeque<Equation>,
}

impl Chain {
    pub fn new(priors: Vec<Arc<SharePrior>>, groups: SpanGroups, setup: Setup, rng: Pcg64) -> Self {
        Self {
            code: None,
            waiting: VecDeque::new(),
            priors,
            maker: RowMaker::new(groups, rng),
            beam: Beam::new(setup.width, setup.hazards.surprise(), setup.rules),
            setup,
            decoding: Decoding::Narrow,
            reinforcements: 0,
            best: (Vec::new(), 0),
            equations: Vec::new(),
            asking: Vec::new(),
        }
    }

    /// Decodes the equations from `first` on; false if the truth seems lost, or the search is cancelled.
    fn decode(&mut self, first: usize) -> bool {
        for equation in &self.equations[first..] {
            let next = (!self.setup.cancel.is_cancelled()).then(|| self.beam.after(&self.priors, equation));
            let Some((beam, _)) = next.flatten() else { return false };
            self.beam = beam;
        }
        self.may_hold_truth()
    }

    fn may_hold_truth(&self) -> bool {
        self.beam.lost() < if self.decoding == Decoding::Narrow { LOST.0 } else { LOST.1 }
    }

    /// Decodes the equations that wait, until one would overflow the beam; false as for [`decode`](Self::decode).
    fn decode_waiting(&mut self) -> bool {
        while let Some(equation) = self.waiting.front() {
            let next = self.beam.after(&self.priors, equation);
            if next.as_ref().is_some_and(|&(_, pruned)| pruned > OVERFLOW.0 && self.beam.entropy() > OVERFLOW.1) {
                return true;
            }
            self.equations.extend(self.waiting.pop_front());
            let fits = next.map(|(beam, _)| self.beam = beam).is_some();
            let holds = fits && self.may_hold_truth() && !self.setup.cancel.is_cancelled();
            if !(holds || self.decoding == Decoding::Narrow && self.decode_widely()) {
                return false;
            }
        }
        true
    }

    /// Decodes all rows again with a wider beam, each as soon as its cells have been brought in.
    fn decode_widely(&mut self) -> bool {
        self.equations.sort_by_key(Equation::cells);
        self.decoding = Decoding::Wide;
        self.beam = Beam::new(self.setup.width.widened(), self.setup.hazards.surprise(), self.setup.rules);
        self.decode(0)
    }

    /// The truth was pruned somewhere. Extra rows all along the chain thin the list out, so that it may survive.
    fn reinforce(&mut self) -> Step {
        let is_sound = self.setup.hazards.surprise().max(self.setup.hazards.misforecast) <= SOUND;
        if self.reinforcements == MOST_REINFORCEMENTS || !is_sound || self.equations.len() < FEWEST_TO_REINFORCE {
            return Step::Failed;
        }
        (self.decoding, self.reinforcements) = (Decoding::Reinforcing, self.reinforcements + 1);
        let ends = self.equations.iter().skip(1).step_by(ROWS_A_REINFORCEMENT).map(Equation::cells);
        let extra = ends.map(|end| self.maker.random(&(end..end))).collect();
        self.ask(extra)
    }

    fn ask(&mut self, rows: Vec<Row>) -> Step {
        self.asking = rows;
        Step::Ask(self.padded().collect())
    }

    /// The plain rows that are being asked, each with an entry for every cell.
    fn padded(&self) -> impl Iterator<Item = Row> {
        self.asking.iter().map(|row| row.iter().copied().chain(std::iter::repeat(0)).take(self.priors.len()).collect())
    }

    /// Asks a code, and plain rows along it that settle most of what it leaves open.
    fn ask_code(&mut self, entries: Entries) -> Step {
        let code = Code::new(&self.priors, entries, &mut self.maker.rng, self.setup.rules.math);
        let ends: Vec<usize> = code.ends().collect();
        self.asking = ends
            .into_iter()
            .rev()
            .step_by(EQUATIONS_A_PLAIN_ROW)
            .rev()
            .map(|end| self.maker.random(&(end..end)))
            .collect();
        let rows = self.padded().chain(code.rows().iter().cloned()).collect();
        self.code = Some(code);
        Step::Ask(rows)
    }

    /// Takes the sums of the rows that were asked.
    fn hear(&mut self, sums: &[i32]) {
        let plain = self.asking.iter().zip(sums).map(|(row, &sum)| Equation::new(row, sum));
        let Some(code) = self.code.take() else { return self.equations.extend(plain) };
        self.waiting = code.equations(&sums[self.asking.len()..]).into_iter().chain(plain).collect();
        self.waiting.make_contiguous().sort_by_key(Equation::cells);
    }

    /// The shares, once all cells are in and one assignment stands out.
    fn solution(&mut self) -> Option<Step> {
        let (shares, rival_chance) =
            (self.beam.cells() == self.priors.len() && self.waiting.is_empty()).then(|| self.beam.best())?;
        let error_chance = rival_chance + self.impostor_chance(&shares);
        let values = shares.into_iter().map(|share| self.setup.units.value(share.into()));
        (error_chance < ACCEPTED_ERROR)
            .then(|| Step::Solved(values.collect(), error_chance + self.setup.hazards.misforecast))
    }

    /// The chance that `shares` fit only because the forecast is wrong. Such an impostor is usually less likely than
    /// the forecast expects the truth to be, and each row that it predicts from then on counts against that.
    fn impostor_chance(&mut self, shares: &[i16]) -> f64 {
        if self.best.0 != shares {
            self.best = (shares.to_vec(), self.equations.len());
        }
        let math = self.setup.rules.math;
        let excess = |(prior, &share): (&Arc<SharePrior>, &i16)| prior.surprise(share, math) - prior.entropy;
        let excess: f64 = self.priors.iter().zip(shares).map(excess).sum();
        let chance = (self.setup.hazards.misforecast * math.exp2(excess / 2.0)).min(IMPOSTOR.0);
        chance * powi(IMPOSTOR.1, (self.equations.len() - self.best.1) as i32)
    }

    fn next_rows(&mut self) -> Vec<Row> {
        let (beam, math) = (&self.beam, self.setup.rules.math);
        let leaders = beam.leaders(LEADERS);
        let (variance, room) = (self.maker.variance(beam, &leaders), math.log2(self.setup.width.most as f64));
        // While a code has equations left, they bring in the cells.
        let priors = if self.waiting.is_empty() { &self.priors[..] } else { &self.priors[..beam.cells()] };
        let pace = Pace { priors, cells: beam.cells(), load: beam.entropy(), variance, room, math };
        let fresh = pace.round(beam.chances().len(), self.setup.hazards.misforecast);
        self.maker.round(&fresh, beam, &leaders, math)
    }
}

impl Task for Chain {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        if let Some(entries) = self.setup.code.take() {
            return self.ask_code(entries);
        }
        let Some(sums) = sums.iter().map(|sum| self.setup.units.whole(sum)).collect::<Option<Vec<i32>>>() else {
            return Step::Failed;
        };
        let first = self.equations.len();
        self.hear(&sums);
        let is_decoded = match self.decoding {
            Decoding::Narrow => self.decode(first) || self.decode_widely(),
            Decoding::Wide => self.decode(first),
            Decoding::Reinforcing => self.decode_widely(),
        };
        if !(is_decoded && self.decode_waiting()) {
            return self.reinforce();
        }
        self.solution().unwrap_or_else(|| {
            if self.equations.len() > self.priors.len() + MOST_EXCESS_ROWS {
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
    use rstest::rstest;

    use super::*;
    use crate::split::task::{Played, play};
    use crate::testing::{UNITS, prior};

    /// Plays a chain over cells that each hold one item of weight 1, and now and then a pair that cancels.
    fn played(shares: &[f64], code: Option<Entries>, cancel: Cancel) -> Played {
        let priors = vec![prior(&[(0, 49.0), (1, 49.0), (-1, 1.0), (2, 1.0)]); shares.len()];
        let (hazards, rules) = (Hazards { crosstalk: 0.0, misforecast: 5e-4 }, Revision::LATEST.rules());
        let setup = Setup { code, units: UNITS, hazards, width: Width::for_search(1), rules, cancel };
        play(Chain::new(priors, SpanGroups::of_sizes(vec![1; shares.len()]), setup, Pcg64::seed_from_u64(1)), shares)
    }

    fn shares(seed: u64) -> Vec<f64> {
        let mut rng = Pcg64::seed_from_u64(seed);
        (0..100).map(|cell| if cell == 40 { -1.0 } else { f64::from(rng.random_bool(0.5)) }).collect()
    }

    #[test]
    fn it_reads_over_two_cells_from_a_row_and_asks_several_rows_a_round() {
        for seed in 0..5 {
            let played = played(&shares(seed), None, Cancel::new());
            assert_eq!(played.shares, Some(shares(seed)));
            assert!(played.rows.len() < 50 && 3 * played.rounds < played.rows.len(), "{}", played.rows.len());
        }
    }

    #[rstest]
    fn a_code_takes_fewer_rows_and_rounds(#[values(Entries::Binary, Entries::Signed)] entries: Entries) {
        let shares: Vec<f64> = (0..5).flat_map(shares).collect();
        let [plain, coded] = [None, Some(entries)].map(|code| played(&shares, code, Cancel::new()));
        assert_eq!(coded.shares, Some(shares));
        assert!(coded.rows.len() < plain.rows.len() && 2 * coded.rounds < plain.rounds, "{}", coded.rows.len());
    }

    #[rstest]
    fn it_fails_on_shares_that_no_forecast_allows(#[values(None, Some(Entries::Signed))] code: Option<Entries>) {
        for odd in [0.5, 40.0] {
            let mut shares = shares(0);
            shares[70] = odd;
            assert_eq!(played(&shares, code, Cancel::new()).shares, None);
        }
    }

    #[rstest]
    fn it_decodes_nothing_once_the_search_is_cancelled(#[values(None, Some(Entries::Signed))] code: Option<Entries>) {
        let cancel = Cancel::new();
        cancel.cancel();
        let played = played(&shares(0), code, cancel);
        assert_eq!((played.shares, played.rounds), (None, 1));
    }
}
