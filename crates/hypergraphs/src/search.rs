//! The course of a search: calibrate, let the search that suits the oracle guess, then repair and check.

use evidence::{Cause, Error, Halt, Outcome, Status, Term};
use oracle::{Oracle, Stop};

use crate::check::{Check, Verdict};
use crate::grain::Grain;
use crate::ledger::{Ledger, Reading};
use crate::model::Model;
use crate::peel::Peeler;
use crate::refine::Weights;
use crate::{Found, Method, Options, calibrate, delegate, greedy, noise, refine};

/// A result must explain this many of the latest readings, beside the first ones. More would cost time in `m²`.
const READINGS_RECALLED: usize = 4096;
/// The search gives up after this many repairs in a row that change nothing, and after this many in all.
const MOST_IDLE_REPAIRS: u32 = 4;
const MOST_REPAIRS: u32 = 400;
/// Rounding or declared noise drowns a result if more than this share of its terms lie within the resolution.
const MOST_UNRESOLVED: f64 = 0.25;
/// Where the check's worst difference is this many times the noise, and leaves terms unresolved, the weights are fitted
/// to more fair sets: half as many as there are terms, at most this many times.
const LOOSE_FIT: f64 = 2.0;
const MOST_TIGHTENINGS: usize = 6;
/// So few rounded weights can add up exactly by chance, so their bounds cover any rounding that the digits suggest.
const FEW_TERMS: usize = 8;

struct Search<'a> {
    ledger: Ledger<'a>,
    options: &'a Options,
    model: Model,
    check: Check,
    /// Whether the readings have errors that neither a tolerance nor their digits announced.
    unannounced_noise: bool,
}

pub(crate) fn run(n: usize, oracle: &mut dyn Oracle, options: &Options) -> Result<Found, Error> {
    options.validate(n)?;
    let mut ledger = Ledger::new(n, oracle, options);
    let check = Check::new(&mut ledger, options);
    let mut search = Search { ledger, options, model: Model::default(), check, unannounced_noise: false };
    // A restart makes the precision noisy, after which there is no other.
    let ending = match search.attempt(true) {
        Err(Halt::Restart) => search.attempt(false),
        ending => ending,
    };
    search.report(ending)
}

impl Search<'_> {
    fn attempt(&mut self, first: bool) -> Result<(Verdict, f64), Halt> {
        self.model = Model::default();
        let auto = self.options.method == Method::Auto;
        calibrate::read_offset(&mut self.ledger)?;
        let low_order = if auto && first { calibrate::low_order(&mut self.ledger)? } else { None };
        let delegated = match low_order {
            Some(order) => delegate::search(&mut self.ledger, &mut self.model, order, self.options)?,
            None => false,
        };
        let mut sample = Vec::new();
        if !delegated {
            if first && self.options.tolerance.is_none() {
                self.unannounced_noise = noise::measure(&mut self.ledger)?;
                calibrate::read_offset(&mut self.ledger)?;
            }
            sample = self.check.fair_readings(&mut self.ledger)?;
        }
        if auto && !delegated {
            self.guess(&sample)?;
        }
        let mut verdict = self.repair(&sample)?;
        for _ in 0..MOST_TIGHTENINGS {
            let ledger = &mut self.ledger;
            let is_loose = verdict.worst > LOOSE_FIT * ledger.precision.bound(ledger.precision.scale());
            if !(ledger.precision.is_noisy() && is_loose && self.count_within(self.resolution(&verdict)) > 0) {
                break;
            }
            let sets: Vec<_> = (0..self.model.len() / 2).map(|_| self.ledger.fair_set()).collect();
            self.ledger.ask("average", &sets)?;
            verdict = self.repair(&sample)?;
        }
        let resolution = self.resolve(&verdict)?;
        Ok((verdict, resolution))
    }

    /// Tries the searches that take few queries. Each declines an oracle that does not suit it, and a refinement that
    /// starts again retraces its steps for free.
    fn guess(&mut self, sample: &[Reading]) -> Result<(), Halt> {
        let Self { ledger, model, .. } = self;
        let refine = |ledger: &mut Ledger, model: &mut Model, weights| {
            Ok::<_, Halt>(refine::search(ledger, sample, weights)?.map(|refined| *model = refined).is_some())
        };
        if greedy::suits(ledger, sample) {
            // The terms of a tree ensemble cancel, which a refinement is slow to notice. Few ids, both signs and roots
            // give one away sooner.
            let few_ids = ledger.n <= greedy::FEW_IDS;
            if few_ids && refine(ledger, model, Weights::OfOneSign)? {
                return Ok(());
            }
            let looks_like_trees = few_ids && greedy::has_roots(ledger)?;
            if (!looks_like_trees && refine(ledger, model, Weights::NotCancelling)?)
                || greedy::search(ledger, model, sample)?
            {
                return Ok(());
            }
        }
        refine(ledger, model, Weights::SeldomCancelling).map(drop)
    }

    /// Peels terms off every reading that the model does not explain, until the check passes.
    fn repair(&mut self, sample: &[Reading]) -> Result<Verdict, Halt> {
        let Self { ledger, model, check, options, .. } = self;
        let mut peeler =
            Peeler::new(Grain::finest(ledger.n), options.method, if model.len() == 0 { "peel" } else { "repair" });
        ledger.meter.note_found(model.len());
        let mut witnesses = check.large_readings(ledger)?;
        let mut idle = 0;
        for _ in 0..MOST_REPAIRS {
            for reading in ledger.first_and_latest(READINGS_RECALLED).chain(sample) {
                ledger.poll()?;
                witnesses.extend((!ledger.rest(model, reading).is_zero()).then(|| reading.clone()));
            }
            let changes = peeler.run(ledger, model, std::mem::take(&mut witnesses), sample)?;
            if ledger.precision.is_noisy() && (changes > 0 || idle == 0) {
                noise::refit(ledger, model, usize::MAX)?;
            }
            noise::watch_for_artefacts(ledger, model)?;
            idle = if changes == 0 { idle + 1 } else { 0 };
            if idle > MOST_IDLE_REPAIRS {
                break;
            }
            // A refit moves the weights, so the readings get one more look before the check.
            if idle > u32::from(ledger.precision.is_noisy()) {
                match check.run(ledger, model)? {
                    Ok(verdict) => return Ok(verdict),
                    Err(failures) => witnesses = failures,
                }
            }
        }
        Err(Halt::GiveUp(Cause::CheckFailed))
    }

    /// The error of a reading that may be there although no term shows it.
    fn unproven_rounding(&self) -> f64 {
        let precision = &self.ledger.precision;
        if self.model.len() <= FEW_TERMS && !precision.is_noisy() { precision.unproven_rounding() } else { 0.0 }
    }

    /// The largest error of a weight that the check could have missed.
    fn resolution(&self, verdict: &Verdict) -> f64 {
        let precision = &self.ledger.precision;
        // Random noise shows an error as often as it hides one, while rounding and bias may always hide it.
        let hidden = if self.unannounced_noise { 0.0 } else { precision.bound(precision.scale()) };
        let proven = verdict.leverage * (verdict.worst + hidden);
        // A mere suspicion of rounding costs no term its place.
        let lightest = self.model.terms.values().map(|weight| weight.value.abs()).fold(f64::INFINITY, f64::min);
        (proven + verdict.leverage * self.unproven_rounding()).min(lightest / 2.0).max(proven)
    }

    fn count_within(&self, resolution: f64) -> usize {
        self.model.terms.values().filter(|weight| weight.value.abs() <= resolution).count()
    }

    /// The resolution. Terms within it may be echoes of lighter ones, so they go, and it grows to cover their loss.
    fn resolve(&mut self, verdict: &Verdict) -> Result<f64, Halt> {
        let resolution = self.resolution(verdict);
        let unresolved = self.count_within(resolution);
        let allowed = if self.unannounced_noise { 0.0 } else { MOST_UNRESOLVED * self.model.len() as f64 };
        let varies = self.ledger.log.iter().any(|reading| reading.value != self.ledger.offset.value);
        if self.ledger.precision.is_noisy() && (unresolved as f64 > allowed || (self.model.len() == 0 && varies)) {
            return Err(noise::drowned(&self.ledger));
        }
        self.model.terms.retain(|_, weight| weight.value.abs() > resolution);
        Ok(if unresolved > 0 { 2.0 * resolution } else { resolution })
    }

    fn report(mut self, ending: Result<(Verdict, f64), Halt>) -> Result<Found, Error> {
        self.ledger.meter.note_found(self.model.len());
        let account = self.ledger.meter.account().clone();
        let (status, passed) = match ending {
            Ok(passed) => (Status::Verified, Some(passed)),
            Err(Halt::Stop(Stop::Oracle(source))) => return Err(Error::oracle(source, account)),
            Err(Halt::Stop(Stop::Cancelled)) => (Status::Cancelled, None),
            Err(Halt::Stop(_)) => (Status::OutOfBudget, None),
            // Without repeats, noise cannot be told from a host of light terms.
            Err(Halt::GiveUp(Cause::Drowned { .. } | Cause::CheckFailed)) if self.unannounced_noise => {
                (Status::Unverified(Cause::NotSparse), None)
            }
            Err(Halt::GiveUp(cause)) => (Status::Unverified(cause), None),
            Err(Halt::Restart) => (Status::Unverified(Cause::CheckFailed), None),
        };
        let (verdict, resolution) = passed.unzip();
        let margin = self.ledger.margin();
        let rounding = 2.0 * self.unproven_rounding();
        let error = |variance| (margin.of(variance) + rounding).min(resolution.unwrap_or(f64::INFINITY));
        let terms =
            self.model.terms.iter().map(|(ids, weight)| Term::new(ids.to_vec(), weight.value, error(weight.variance)));
        let mut outcome = Outcome::new(terms.collect(), self.ledger.offset.value, status, account);
        outcome.items.sort_by_key(|term| term.ids.len());
        outcome.resolution = resolution;
        let (checked_order, unchecked_share) = verdict.map(|verdict| (verdict.order, verdict.unchecked_share)).unzip();
        Ok(Found { outcome, checked_order, unchecked_share })
    }
}
