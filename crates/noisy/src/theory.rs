//! A fit, in terms of ids and sets.

use evidence::{Noise, Session, Term};
use oracle::{Monomial, Polynomial, Set};
use regress::Fit;

use crate::readings::Readings;
use crate::tuning::check::{DEVIATIONS, LEAST_FREEDOM};
use crate::tuning::repeats::{ENOUGH, SHORTFALL};

pub(crate) struct Theory {
    /// In the order of the fit's weights.
    pub terms: Polynomial,
    pub fit: Fit,
    /// The share of the variance that message passing left unexplained.
    pub unexplained: f64,
}

/// What a theory expects of a reading.
pub(crate) struct Forecast {
    pub value: f64,
    pub gain: f64,
    /// The variance of the noise at that level.
    pub noise: f64,
}

impl Theory {
    pub fn items(&self) -> &[Monomial] {
        self.terms.as_slice()
    }

    /// The sizes of the weights, ascending.
    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes: Vec<f64> = self.items().iter().map(|term| term.weight.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    pub fn forecast(&mut self, set: &Set, gain: f64, time: f64) -> Forecast {
        let level = gain * self.terms.sum(set).value();
        Forecast { value: self.fit.blank(time) + level, gain, noise: self.fit.noise.variance(level) }
    }

    /// The variance that the errors of the weights and the blank add to a forecast.
    pub fn doubt(&mut self, set: &Set, gain: f64, time: f64) -> f64 {
        self.fit.variance(self.terms.inside(set), gain, time)
    }

    /// Whether it leaves far more unexplained than repeated readings differ by.
    pub fn lacks_something(&self, session: &Session, readings: &Readings) -> bool {
        let sd_at = |at: usize| {
            let level = self.fit.expected[at] - self.fit.blank(readings.all[at].row.time);
            self.fit.noise.variance(level).sqrt()
        };
        let repeats = readings.gaps().count();
        repeats > 0 && readings.gap_share(session, sd_at) < SHORTFALL[usize::from(repeats >= ENOUGH)]
    }

    /// Half of the last digit shown, unless noise blurs it. Such an error depends on the set, so nothing averages it out.
    pub fn rounding(&self, session: &Session) -> f64 {
        let rounding = session.precision.shown_rounding();
        if self.fit.noise.sd < 2.0 * rounding { rounding } else { 0.0 }
    }

    pub fn has_measured_noise(&self) -> bool {
        self.fit.freedom >= LEAST_FREEDOM
    }

    /// The items heavier than `lightest`, sorted by ids, with statistical bounds on their errors.
    pub fn terms_above(&self, lightest: f64) -> Vec<Term> {
        // Student's quantile, to first order.
        let deviations = DEVIATIONS * (1.0 + (DEVIATIONS * DEVIATIONS + 1.0) / (4.0 * self.fit.freedom.max(1.0)));
        let heavy = self.items().iter().filter(|term| term.weight.abs() > lightest);
        let mut terms: Vec<Term> =
            heavy.map(|term| Term::new(term.ids(), term.weight, deviations * term.variance.sqrt())).collect();
        terms.sort_by(|a, b| a.ids.cmp(&b.ids));
        terms
    }

    /// The noise, with the drift of the blank up to `time`.
    pub fn noise(&self, time: f64) -> Noise {
        let mut noise = Noise::new(self.fit.noise.sd, self.fit.noise.relative);
        noise.drift = self.fit.blank(time) - self.fit.blank(0.0);
        noise
    }
}
