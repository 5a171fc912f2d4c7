//! The course of a search: read more until the readings decode, then check.

use evidence::{Cause, Halt, Passed, Session, Vouched};

use crate::Pools;
use crate::check::Plan;
use crate::decoder::Decoder;
use crate::finder::Finder;
use crate::readings::{Query, Readings, median};
use crate::theory::Theory;
use crate::tuning::check::OF_LIGHTEST;
use crate::tuning::draw::{FAR, FAR_GROWTH, GROWTH, LAST_GROWTH, SMALLEST_LAST_ROUND, SMALLEST_ROUND};
use crate::tuning::patience::{
    DIAGNOSIS_SPACING, FIRST_DIAGNOSIS, MOST_SECOND_THOUGHTS, TIMES_CHECK, TIMES_EVERYTHING, TIMES_FIRST_FIT,
    TIMES_SPENT, TIMES_SPENT_ON_DESCENT,
};
use crate::tuning::repeats::SLIGHT;
use crate::tuning::size::{ENTRIES_FOR_DESCENT, MOST_ENTRIES, MOST_UNKNOWNS};

/// Where readings are exact and all equal, a check rules out weights of this many times their least error.
const OF_NOTHING: f64 = 1e3;

pub(crate) struct Search<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub readings: Readings,
    /// The chance of an id to be in the next random set.
    pub density: f64,
    /// The resolution that the caller asked for.
    pub wanted: Option<f64>,
    pub pools: Option<Pools>,
    pub finder: Option<Finder<'a>>,
    pub decoder: Option<Decoder>,
    has_tolerance: bool,
    /// Whether the latest fit left more than noise unexplained.
    pub is_lacking: bool,
    /// The queries spent when the readings first decoded.
    first_fit: Option<f64>,
}

/// What a turn of the search comes to.
enum Turn {
    Passed(Passed),
    /// The readings decode, and there are new ones.
    Refit,
    /// They do not decode, or the check failed.
    ReadMore,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(session: &'a mut Session<'b>, finder: Option<Finder<'a>>, pools: Option<Pools>) -> Self {
        let density = pools.map(|pools| pools.density);
        Self {
            readings: Readings::of(session, density),
            density: density.unwrap_or(0.5),
            wanted: session.settings().resolution,
            has_tolerance: session.settings().tolerance.is_some(),
            session,
            pools,
            finder,
            decoder: None,
            is_lacking: false,
            first_fit: None,
        }
    }

    pub fn run(mut self) -> Result<Passed, Halt> {
        if self.pools.is_none() {
            self.open()?;
        }
        let mut next_diagnosis = FIRST_DIAGNOSIS.min(self.everything());
        let (mut second_thoughts, mut afresh) = (0, true);
        loop {
            if afresh && self.wants_descent() {
                self.descend()?;
            }
            let mut theory = self.decode(afresh)?;
            let turn = self.try_to_close(&mut theory, &mut second_thoughts)?;
            afresh = matches!(turn, Turn::ReadMore);
            match turn {
                Turn::Passed(passed) => return Ok(passed),
                Turn::Refit => {}
                Turn::ReadMore if self.rounds_left() < 2 => return Err(Halt::GiveUp(self.out_of_rounds())),
                Turn::ReadMore => {
                    if self.spent() >= next_diagnosis && self.pools.is_none() {
                        let latest = if self.spent() < self.everything() { self.everything() } else { f64::INFINITY };
                        next_diagnosis = latest.min(DIAGNOSIS_SPACING * self.spent());
                        self.diagnose(&theory)?;
                    }
                    if !self.wants_descent() {
                        self.sample(self.next_round(&theory), self.is_lacking && !theory.items().is_empty())?;
                    }
                }
            }
        }
    }

    /// Fits all readings, and lets the session hold the result, so that a search that is cut short keeps it.
    fn decode(&mut self, afresh: bool) -> Result<Theory, Halt> {
        if !self.is_descending() && self.entries() > MOST_ENTRIES {
            return Err(self.too_large());
        }
        let decoder = self.decoder.get_or_insert_with(|| Decoder::of_everything(self.session.n, self.session.model()));
        let theory = decoder.decode(self.session, &self.readings, afresh)?;
        self.is_lacking = theory.lacks_something(self.session, &self.readings);
        self.session.replace_found(theory.items().iter().cloned());
        self.session.offset.value = theory.fit.blank(0.0);
        let is_exact =
            self.readings.repeat_exactly() && theory.fit.noise.sd <= 2.0 * self.readings.least_sd(self.session);
        let noise = match self.is_lacking {
            true => evidence::Noise::new(self.readings.repeat_sd(self.session), 0.0),
            false => theory.noise(self.spent()),
        };
        let outliers = if self.is_lacking { Vec::new() } else { self.outliers(&theory) };
        self.session.report((!is_exact && !self.has_tolerance).then_some(noise), outliers);
        Ok(theory)
    }

    /// Checks the theory, if it is ready for that.
    fn try_to_close(&mut self, theory: &mut Theory, second_thoughts: &mut u32) -> Result<Turn, Halt> {
        if self.is_lacking || !theory.has_measured_noise() {
            return Ok(Turn::ReadMore);
        }
        let Some(plan) = self.choose_plan(theory)? else { return Ok(Turn::ReadMore) };
        if plan.more_sets > 0 {
            self.sample(plan.more_sets.min(self.readings.all.len()), false)?;
            return Ok(Turn::Refit);
        }
        let before = self.spent();
        let vouched = self.check(theory, &plan)?;
        if self.spent() == before {
            return Ok(Turn::ReadMore);
        }
        let mut refit = self.decode(vouched.is_none())?;
        let has_changed = refit.items().iter().map(|term| term.ids()).ne(theory.items().iter().map(|term| term.ids()));
        let may_reconsider =
            *second_thoughts < MOST_SECOND_THOUGHTS && self.rounds_left() > 0 && 2.0 * self.spent() < self.own_limit();
        match vouched {
            // What a descent has missed, only another descent finds.
            None if self.is_descending() => Ok(Turn::ReadMore),
            None if has_changed || (self.pools.is_some() && !self.is_lacking) => Ok(Turn::Refit),
            None => Ok(Turn::ReadMore),
            Some(_) if has_changed && may_reconsider => {
                *second_thoughts += 1;
                Ok(Turn::Refit)
            }
            Some(vouched) => {
                if self.worst_lasting_miss(&mut refit)? > 2.0 * vouched.resolution() {
                    return Err(Halt::GiveUp(self.wrong_kind()));
                }
                // A reading that was taken again may be bad too.
                if self.readings.all.len() > refit.fit.expected.len() {
                    self.decode(false)?;
                }
                Ok(Turn::Passed(self.pass(theory, vouched)))
            }
        }
    }

    /// The cheapest check for the lightest weight that can be afforded. `None` if more readings should come first.
    fn choose_plan(&mut self, theory: &mut Theory) -> Result<Option<Plan>, Halt> {
        let (sizes, spent) = (theory.sizes(), self.spent());
        if let Some(wanted) = self.wanted {
            // An item that is left out is as heavy as its weight and its error together, so each gets half.
            let target = sizes.first().map_or(wanted, |lightest| (OF_LIGHTEST * lightest).clamp(wanted / 2.0, wanted));
            if sizes.is_empty() && spent < FIRST_DIAGNOSIS.min(self.everything()) {
                return self.plan(theory, target, spent);
            }
            self.first_fit.get_or_insert(spent);
            return match self.plan(theory, target, f64::MAX)? {
                Some(plan) if spent + plan.cost <= self.limit() => Ok(Some(plan)),
                plan => {
                    Err(Halt::GiveUp(Cause::out_of_reach(wanted, plan.map(|plan| (1.5 * (spent + plan.cost)) as u64))))
                }
            };
        }
        let times = if self.is_descending() { TIMES_SPENT_ON_DESCENT } else { TIMES_SPENT };
        let allowance = (self.own_limit() - spent).min(times * spent.max(self.session.check_size() as f64));
        if sizes.is_empty() && self.readings.repeat_exactly() && self.readings.spread() == 0.0 {
            return self.plan(theory, OF_NOTHING * theory.fit.noise.sd * self.session.n as f64, allowance);
        }
        // Light items may be left out, but not most of them.
        let mut tried = 0.0;
        for &size in &sizes[..sizes.len().div_ceil(2)] {
            if size > tried {
                tried = 1.25 * size;
                if let Some(plan) = self.plan(theory, OF_LIGHTEST * size, allowance)? {
                    return Ok(Some(plan));
                }
            }
        }
        Ok(None)
    }

    /// Makes the theory the result. An item within the resolution is not shown to be real, so it goes, and the
    /// resolution grows to cover it.
    fn pass(&mut self, theory: &Theory, vouched: Vouched) -> Passed {
        let resolution = vouched.resolution();
        let mut terms = theory.terms_above(resolution);
        // A tolerance allows for bias, which only the resolution covers.
        let gain = median(self.readings.drawn().map(|reading| reading.row.gain)).max(f64::MIN_POSITIVE);
        let rounding = self.session.model().leverage() * theory.rounding(self.session) / gain;
        terms.iter_mut().for_each(|term| term.error += if self.has_tolerance { resolution } else { rounding });
        self.session.hold(&terms, theory.fit.blank(0.0));
        let heaviest_dropped = theory.sizes().into_iter().filter(|&size| size <= resolution).fold(0.0, f64::max);
        self.session.pass(vouched, resolution + heaviest_dropped)
    }

    /// Asks one round, unless that would pass the search's limits.
    pub fn ask(&mut self, phase: &str, round: Vec<Query>) -> Result<(), Halt> {
        if self.rounds_left() == 0 {
            return Err(Halt::GiveUp(self.out_of_rounds()));
        }
        if self.spent() + round.len() as f64 > self.limit() {
            let out_of_reach = self.wanted.filter(|_| self.first_fit.is_some() && !self.is_lacking);
            let queries = Some((2.0 * (self.spent() + round.len() as f64)) as u64);
            let cause = out_of_reach.map(|wanted| Cause::out_of_reach(wanted, queries));
            return Err(Halt::GiveUp(cause.unwrap_or_else(|| self.last_word())));
        }
        self.readings.ask(self.session, phase, round)
    }

    fn out_of_rounds(&self) -> Cause {
        match self.last_word() {
            Cause::NotSparse if self.readings.repeat_exactly() => self.wrong_kind(),
            Cause::NotSparse => Cause::Hypothesis(
                "the pools do not decode in so few rounds; try a larger m, or the default method".into(),
            ),
            cause => cause,
        }
    }

    fn next_round(&self, theory: &Theory) -> usize {
        let (share, least) = match (self.pools, theory.unexplained > FAR) {
            (Some(_), _) => (LAST_GROWTH, SMALLEST_LAST_ROUND),
            (None, true) => (FAR_GROWTH, SMALLEST_ROUND),
            (None, false) => (GROWTH, SMALLEST_ROUND),
        };
        ((share * self.readings.drawn().count() as f64) as usize).max(least)
    }

    fn wants_descent(&self) -> bool {
        self.is_descending() || self.finder.is_some() && self.entries() > ENTRIES_FOR_DESCENT && self.is_noise_slight()
    }

    fn is_descending(&self) -> bool {
        self.finder.as_ref().is_some_and(|finder| finder.has_begun)
    }

    /// About how many entries a design over everything has.
    fn entries(&self) -> f64 {
        let share = 1.0 / self.session.model().leverage() * (2.0 * self.density).min(1.0);
        let unknowns = self.everything();
        if unknowns > MOST_UNKNOWNS { f64::INFINITY } else { share * unknowns * self.readings.all.len() as f64 }
    }

    fn is_noise_slight(&self) -> bool {
        SLIGHT * self.readings.repeat_sd(self.session) < self.readings.spread()
    }

    /// The queries that it takes to ask everything.
    pub fn everything(&self) -> f64 {
        self.session.model().everything(self.session.n)
    }

    /// The most queries that the search may take. A budget can raise this, and may change when a journal is resumed. So
    /// it may only decide where the search ends, never what it asks.
    fn limit(&self) -> f64 {
        let budget = self.session.settings().max_queries.filter(|_| self.first_fit.is_some());
        self.own_limit().max(budget.unwrap_or(0) as f64)
    }

    /// The most queries that the search would take unasked.
    fn own_limit(&self) -> f64 {
        let usual = (TIMES_EVERYTHING * self.everything()).max(TIMES_CHECK * self.session.check_size() as f64);
        let for_resolution = self.first_fit.map_or(0.0, |spent| TIMES_FIRST_FIT * spent);
        let is_promising =
            self.is_noise_slight() || self.readings.repeat_exactly() && self.session.precision.has_few_decimals();
        for_resolution.max(if is_promising { 2.0 * usual } else { usual })
    }

    pub fn spent(&self) -> f64 {
        self.session.account().queries as f64
    }

    pub fn rounds_left(&self) -> u64 {
        self.pools.map_or(u64::MAX, |pools| pools.most_rounds.saturating_sub(self.session.account().rounds))
    }
}
