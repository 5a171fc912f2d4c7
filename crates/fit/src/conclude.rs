//! From readings to a [`Fit`].

use oracle::{Account, Cancel};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::accuracy::Unexplained;
use crate::blend::{self, Blend};
use crate::design::Sampling;
use crate::exact::{self, Decoded};
use crate::explain::{TABLE_ITEMS, explain, pairs};
use crate::mask::all_sets;
use crate::readings::Readings;
use crate::sample::Sample;
use crate::{CurvePoint, Error, Exact, Fit, HeldOut, Model, Options, ShapleyValue, Status, curve, max_readings};

/// The fewest different sets that a fit is made from.
const FEWEST_SETS: usize = 4;
/// The most held-out readings that are reported.
const MOST_HELD_OUT: usize = 2000;
/// Exact terms are sought on up to this many readings, and on more if the model leaves less than `NEARLY_EXACT`.
const ALWAYS_DECODED: usize = 1024;
const NEARLY_EXACT: f64 = 0.01;
/// What never showed in `k` trials has a chance below this over `k`, at 90% confidence.
const UNSEEN_CHANCE: f64 = 2.3;
/// Regression on pairs gives the Shapley values if its errors are below this share of the model's. Both are estimates,
/// and near a tie the model is mostly the better.
const PAIRED_MARGIN: f64 = 0.7;

/// Refuses a number of different sets that is too small or too large.
pub(crate) fn check_size(n: usize, sets: u64) -> Result<(), Error> {
    let (most, is_complete) = (max_readings(n), n <= TABLE_ITEMS && sets as f64 >= all_sets(n));
    match sets {
        _ if is_complete => Ok(()),
        _ if sets < FEWEST_SETS as u64 => Err(Error::Invalid(format!(
            "a fit needs readings of at least {} different sets, not {sets}",
            all_sets(n).min(FEWEST_SETS as f64)
        ))),
        _ if sets > most as u64 => {
            Err(Error::Invalid(format!("a fit on {n} items takes at most {most} readings, not {sets}")))
        }
        _ => Ok(()),
    }
}

pub(crate) struct Conclusion<'a> {
    pub readings: &'a Readings,
    pub options: &'a Options,
    pub account: &'a Account,
    pub cancel: &'a Cancel,
}

/// A model that is not exact, and how good it is.
pub(crate) struct Estimate {
    sample: Sample,
    blend: Blend,
    pub unexplained: Unexplained,
}

impl Conclusion<'_> {
    /// The best fit that needs no further query.
    pub fn best(&self) -> Result<Fit, Error> {
        let Self { readings, cancel, .. } = *self;
        if readings.is_complete() && readings.are_repeatable() {
            let (model, exact) = exact::of_complete(readings);
            return self.verified(model, exact);
        }
        let (rows, most) = (readings.rows.len(), max_readings(readings.n));
        if rows < FEWEST_SETS || rows > most {
            let limits = format!("a fit of noisy readings takes from {FEWEST_SETS} to {most} different sets");
            return Err(Error::Invalid(format!("readings of one set disagree, and {limits}, not {rows}")));
        }
        let mut estimate = None;
        if rows > ALWAYS_DECODED {
            let made = self.estimate()?;
            if made.unexplained.share > NEARLY_EXACT {
                return self.fitted(made);
            }
            estimate = Some(made);
        }
        match Decoded::new(readings, cancel)? {
            Some(decoded) => self.unchecked(decoded.model),
            None => self.fitted(estimate.map_or_else(|| self.estimate(), Ok)?),
        }
    }

    pub fn estimate(&self) -> Result<Estimate, Error> {
        let sample = self.sample();
        let blend = blend::learn(&sample, self.options.seed, self.cancel)?;
        Ok(Estimate { unexplained: Unexplained::new(&sample, &blend), sample, blend })
    }

    pub fn fitted(&self, Estimate { sample, blend, unexplained }: Estimate) -> Result<Fit, Error> {
        let Options { seed, sampling, .. } = *self.options;
        let judges = (0..sample.len()).filter(|&row| blend.weights[row] > f64::EPSILON * sample.weights[row]);
        let pair = |row: usize| HeldOut {
            predicted: sample.centre + sample.scale * blend.held_out[row],
            reading: sample.readings[row],
        };
        let held_out = judges.take(MOST_HELD_OUT).map(pair).collect();
        let mut fit = self.describe(blend.model, &blend.shapley_errors, 1.0 - unexplained.share)?;
        if sampling == Sampling::BySize && sample.is_designed {
            let doubt = |values: &[ShapleyValue]| values.iter().fold(0.0, |sum, item| libm::hypot(sum, item.error));
            let paired = pairs::regress(&sample, self.cancel)?;
            fit.shapley =
                paired.filter(|paired| doubt(paired) < PAIRED_MARGIN * doubt(&fit.shapley)).unwrap_or(fit.shapley);
        }
        fit.learning_curve.splice(..0, curve::refits(&self.readings.rows, &sample, sampling, seed, self.cancel)?);
        let spread = sample.variance();
        let floor = sample.noise / spread.max(f64::MIN_POSITIVE);
        let r2_at_twice_the_budget = curve::forecast(sample.n, &fit.learning_curve, floor);
        Ok(Fit {
            r2_interval: unexplained.r2_interval(),
            r2_is_for_fair_sets: sample.is_fair,
            r2_at_twice_the_budget,
            held_out,
            ..fit
        })
    }

    pub fn verified(&self, model: Model, exact: Exact) -> Result<Fit, Error> {
        let fit = self.describe(model, &vec![exact.resolution; self.readings.n], 1.0)?;
        Ok(Fit { status: Status::Verified, exact: Some(exact), ..fit })
    }

    /// Terms that explain every reading but had no closing check. A term like theirs may be missing, if it is rare.
    fn unchecked(&self, model: Model) -> Result<Fit, Error> {
        let sample = self.sample();
        let spare = sample.len().saturating_sub(model.rules.len()).max(sample.len() / 4) as f64;
        let terms = model.rules.iter().filter(|(rule, _)| !rule.0.is_empty());
        let mut weights: Vec<f64> = terms.map(|(_, weight)| weight.abs() / sample.scale).collect();
        weights.sort_by(f64::total_cmp);
        let typical = weights.get(weights.len() / 2).copied().unwrap_or(0.0);
        let spread = sample.variance();
        let chance = (UNSEEN_CHANCE / spare).min(1.0);
        let unexplained = chance * (typical * typical / spread).min(1.0);
        // Each reading is determined by the others, so the model without it predicts the same.
        let pair = |(set, &reading)| HeldOut { predicted: model.at(set), reading };
        let held_out = sample.sets.iter().zip(&sample.readings).take(MOST_HELD_OUT).map(pair).collect();
        let fit = self.describe(model, &vec![sample.scale * typical * chance; sample.n], 1.0)?;
        Ok(Fit { r2_interval: [1.0 - unexplained, 1.0], r2_is_for_fair_sets: sample.is_fair, held_out, ..fit })
    }

    fn sample(&self) -> Sample {
        Sample::new(self.readings.n, &self.readings.rows, self.options.sampling)
    }

    /// A fit whose R² is beyond doubt.
    fn describe(&self, model: Model, shapley_errors: &[f64], r2: f64) -> Result<Fit, Error> {
        let rng = &mut Pcg64::seed_from_u64(self.options.seed);
        let (shapley, effects) = explain(&model, shapley_errors, rng, self.cancel)?;
        let readings = self.readings.count() as u64;
        Ok(Fit {
            status: Status::Fitted,
            account: self.account.clone(),
            readings,
            r2,
            r2_interval: [r2, r2],
            r2_is_for_fair_sets: true,
            r2_at_twice_the_budget: Some(r2),
            noise: self.readings.noise(),
            shapley,
            effects,
            held_out: Vec::new(),
            learning_curve: vec![CurvePoint { queries: readings, r2 }],
            exact: None,
            model,
        })
    }
}
