//! The state that every method shares: the meter, the precision, the offset and the items found so far.

use oracle::{Account, Cancel, Cancelled, Meter, Monomial, Oracle, Set, Stop};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use revisions::Rules;

use crate::complete::Ledger;
use crate::found::Found;
use crate::probe::Watch;
use crate::tuning::check::{HANDED_OVER, WITNESSES};
use crate::tuning::patience::MOST_RESTARTS;
use crate::tuning::rounding::FEW_ITEMS;
use crate::{Cause, Error, Estimate, Margin, Noise, Outcome, Outlier, Precision, Settings, Status, Term};

/// What the oracle is supposed to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// A constant plus the weights of the coins in the set.
    Coins,
    /// A constant plus the weights of the vertices and edges inside the set.
    Graph,
}

impl Model {
    /// The most ids that one term has.
    pub fn degree(self) -> u32 {
        match self {
            Self::Coins => 1,
            Self::Graph => 2,
        }
    }

    /// The number of readings that give one weight.
    pub fn leverage(self) -> f64 {
        f64::from(1 << self.degree())
    }

    /// The queries that it takes to ask everything about `n` ids: the empty set, and each possible term.
    pub fn everything(self, n: usize) -> f64 {
        let n = n as f64;
        1.0 + if self == Self::Coins { n } else { n * (n + 1.0) / 2.0 }
    }

    /// The cause for an oracle of another kind.
    pub fn violation(self) -> Cause {
        match self {
            Self::Coins => Cause::NotAdditive,
            Self::Graph => Cause::NotPairwise,
        }
    }
}

/// Why a method ends without a verified result.
#[derive(Debug)]
pub enum Halt {
    /// The meter gave no readings.
    Stop(Stop),
    /// The method cannot succeed.
    GiveUp(Cause),
    /// The readings are less exact than was assumed, so the method starts again.
    Restart,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Cancelled> for Halt {
    fn from(cancelled: Cancelled) -> Self {
        Self::Stop(cancelled.into())
    }
}

/// Proof that the closing check passed. Only [`Session::check`] and [`Session::pass`] make one.
#[derive(Debug)]
pub struct Passed(pub(crate) ());

/// One search in progress.
pub struct Session<'a> {
    /// The number of coins or vertices.
    pub n: usize,
    /// The error model of the readings.
    pub precision: Precision,
    /// The reading of the empty set.
    pub offset: Estimate,
    pub(crate) model: Model,
    pub(crate) settings: Settings,
    pub(crate) found: Found,
    pub(crate) watch: Option<Watch>,
    /// The first readings, which a verified result must explain, and while the oracle is noisy all, for the refit.
    pub(crate) log: Vec<(Set, f64)>,
    pub(crate) checks_begun: u32,
    pub(crate) resolution: Option<f64>,
    pub(crate) noise: Option<Noise>,
    pub(crate) outliers: Vec<Outlier>,
    pub(crate) ledger: Ledger,
    meter: Meter<'a>,
    rng: Pcg64,
}

/// Variances are squares, so readings outside this range would overflow or vanish in them.
const READING_RANGE: std::ops::RangeInclusive<f64> = 1e-120..=1e120;

impl<'a> Session<'a> {
    /// Runs `method` on an oracle over the ids `0..n`, and again from the start while it ends with [`Halt::Restart`].
    ///
    /// # Errors
    /// [`Error::Invalid`] for bad settings; [`Error::Oracle`] if the oracle fails.
    pub fn run(
        (n, model): (usize, Model),
        oracle: &'a mut dyn Oracle,
        settings: Settings,
        mut method: impl FnMut(&mut Self) -> Result<Passed, Halt>,
    ) -> Result<Outcome<Term>, Error> {
        settings.validate()?;
        let meter = Meter::new(oracle, settings.max_queries);
        let mut session = Self {
            n,
            precision: Precision::new(settings.tolerance.unwrap_or(0.0)).with_math(meter.revision().rules().math),
            offset: Estimate::ZERO,
            model,
            found: Found::default(),
            watch: None,
            log: Vec::new(),
            checks_begun: 0,
            resolution: None,
            noise: None,
            outliers: Vec::new(),
            ledger: Ledger::new(n, model, meter.revision().rules()),
            meter,
            rng: Pcg64::seed_from_u64(settings.seed),
            settings,
        };
        let mut restarts = 0;
        let status = loop {
            match method(&mut session) {
                Ok(Passed(())) => break Status::Verified,
                Err(Halt::Restart) if restarts < MOST_RESTARTS => {
                    restarts += 1;
                    session.replace_found([]);
                }
                Err(Halt::Restart) => break Status::Unverified(Cause::CheckFailed),
                Err(Halt::GiveUp(cause)) => break Status::Unverified(cause),
                Err(Halt::Stop(Stop::Oracle(source))) => {
                    return Err(Error::Oracle { source, account: session.account().clone() });
                }
                Err(Halt::Stop(Stop::Cancelled)) => break Status::Cancelled,
                Err(Halt::Stop(_)) => break Status::OutOfBudget,
            }
        };
        Ok(session.into_outcome(status))
    }

    fn into_outcome(self, mut status: Status) -> Outcome<Term> {
        let unproven = self.unproven_rounding() * self.model.leverage();
        let (margin, resolution) = (self.margin(), self.resolution.map(|resolution| resolution + unproven));
        let items = self.found().iter().enumerate().map(|(at, term)| {
            let error = self.found.refit_bounds.get(at).copied().unwrap_or(margin.of(term.variance)) + unproven;
            Term::new(term.ids(), term.weight, error.min(resolution.unwrap_or(f64::INFINITY)))
        });
        if let Some(wanted) =
            self.settings.resolution.filter(|&wanted| status.is_verified() && resolution > Some(wanted))
        {
            status = Status::Unverified(Cause::out_of_reach(wanted, None));
        }
        let outcome = Outcome::new(items.collect(), self.offset.value, status, self.account().clone());
        Outcome { resolution, noise: self.noise, outliers: self.outliers, ..outcome }
    }

    /// The rounding that the readings may have without any probe or check having shown it.
    fn unproven_rounding(&self) -> f64 {
        if (self.found().len() > FEW_ITEMS && !self.ledger.was_weighed_alone()) || self.noise.is_some() {
            return 0.0;
        }
        let is_covered =
            !self.rules().studies_instrument || self.precision.is_noisy() || self.settings.tolerance.is_some();
        self.precision.unproven_rounding().max(if is_covered { 0.0 } else { self.precision.shown_rounding() })
    }

    /// Asks one round, and nothing else; the readings come back as the oracle gave them.
    pub fn ask_raw(&mut self, phase: &str, round: &[Set]) -> Result<Vec<f64>, Halt> {
        let readings = self.meter.ask(phase, round)?;
        readings.iter().for_each(|&reading| self.precision.watch(reading));
        let scale = self.precision.scale();
        if scale != 0.0 && !READING_RANGE.contains(&scale) {
            let broken = format!("readings as large as {scale:e} are outside {READING_RANGE:?}; rescale the oracle");
            return Err(Halt::GiveUp(Cause::Hypothesis(broken)));
        }
        let kept = if self.rules().studies_instrument { HANDED_OVER } else { WITNESSES };
        let room = if self.precision.is_noisy() { round.len() } else { kept.saturating_sub(self.log.len()) };
        self.log.extend(round.iter().cloned().zip(readings.iter().copied()).take(room));
        Ok(readings)
    }

    /// Asks one round and takes the offset off. After [`calibrate`](Self::calibrate), probes may come first.
    pub fn ask(&mut self, phase: &str, round: &[Set]) -> Result<Vec<Estimate>, Halt> {
        if round.is_empty() {
            return Ok(Vec::new());
        }
        self.give_up_if_drowning()?;
        self.probe_if_due()?;
        self.mind_allowance(round)?;
        let readings = self.ask_listening(phase, round)?;
        Ok(readings.into_iter().map(|reading| self.net(reading)).collect())
    }

    /// Like [`ask`](Self::ask), less what the items found so far weigh.
    pub fn residuals(&mut self, phase: &str, round: &[Set]) -> Result<Vec<Estimate>, Halt> {
        let readings = self.ask(phase, round)?;
        Ok(round.iter().zip(readings).map(|(set, reading)| reading - self.known(set)).collect())
    }

    /// A raw reading less the offset, with its variance.
    pub fn net(&self, reading: f64) -> Estimate {
        Estimate { value: reading, variance: self.precision.variance(reading) } - self.offset
    }

    /// What the items found so far weigh inside `set`.
    pub fn known(&mut self, set: &Set) -> Estimate {
        self.found.terms.sum(set).into()
    }

    /// The items found so far, sorted by ids.
    pub fn found(&self) -> &[Monomial] {
        self.found.terms.as_slice()
    }

    /// Adds weights to the items found; an item whose weight comes to zero is dropped. Takes `O(m log m)` for all `m`
    /// items held, so add in bulk.
    pub fn add_found(&mut self, terms: impl IntoIterator<Item = Monomial>) {
        let mut terms: Vec<Monomial> = terms.into_iter().collect();
        if !terms.is_empty() {
            terms.extend_from_slice(self.found());
            self.replace_found(terms);
        }
    }

    /// Replaces the items found.
    pub fn replace_found(&mut self, terms: impl IntoIterator<Item = Monomial>) {
        self.found = Found::merged(terms.into_iter().collect(), &self.margin());
        self.resolution = None;
        self.meter.note_found(self.found().len());
    }

    /// How to tell values from errors just now.
    pub fn margin(&self) -> Margin {
        self.precision.margin()
    }

    /// The next seed of the search's one random stream.
    pub fn fresh_seed(&mut self) -> u64 {
        self.rng.next_u64()
    }

    /// The values of the revision that the search must follow.
    pub fn rules(&self) -> Rules {
        self.meter.revision().rules()
    }

    /// The switch that a long computation should look at.
    pub fn cancel(&self) -> &Cancel {
        self.meter.cancel()
    }

    /// What the oracle is supposed to be.
    pub fn model(&self) -> Model {
        self.model
    }

    /// What the caller chose.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The first sets that were asked, in order, with their readings: a few thousand at most.
    pub fn first_readings(&self) -> &[(Set, f64)] {
        &self.log[..self.log.len().min(if self.rules().studies_instrument { HANDED_OVER } else { WITNESSES })]
    }

    /// What has been spent so far.
    pub fn account(&self) -> &Account {
        self.meter.account()
    }
}
