//! How exact an oracle's readings are, from their digits and from what the caller declared.

use revisions::{Math, powi};

use crate::Margin;
use crate::digits::{Digits, F32_DIGITS, F32_UNIT};
use crate::tuning::error::{
    CANCELLED_SHARE, F64_DEVIATION, F64_FLOOR, HEADROOM, NOISE_DEVIATIONS, ROUNDING_DEVIATIONS,
};
use crate::tuning::probes::{ARTEFACT_UNITS, REAL_UNITS, TELLING_DIGITS, TELLING_READINGS, TELLING_WHOLE};
use crate::tuning::reweigh::{F64_DRIFT, LEAST_GAIN};
use crate::tuning::rounding::{MOST_FROM_F64, MOST_FROM_PRINTING, MOST_FROM_SHORT_SUMS};

/// The error model of the readings: `f64` rounding, plus whatever was declared or has been measured.
#[derive(Clone, Debug)]
pub struct Precision {
    absolute: f64,
    /// The error of the oracle's own arithmetic, as a share of the largest reading.
    arithmetic: f64,
    /// Whether readings are known to be rounded to the digits that they show.
    printed: bool,
    /// The largest reading so far.
    scale: f64,
    digits: Digits,
    math: Math,
}

impl Precision {
    /// The precision before any reading, for errors of at most `tolerance`, with portable arithmetic.
    pub fn new(tolerance: f64) -> Self {
        let (digits, math) = (Digits::new(), Math::Portable);
        Self { absolute: tolerance, arithmetic: 0.0, printed: false, scale: 0.0, digits, math }
    }

    pub(crate) fn with_math(self, math: Math) -> Self {
        Self { math, ..self }
    }

    /// Takes note of a reading's size and digits.
    pub fn watch(&mut self, reading: f64) {
        self.scale = self.scale.max(reading.abs());
        self.digits.watch(reading);
    }

    fn last_place(&self, reading: f64) -> f64 {
        self.digits.last_place(reading, self.math)
    }

    /// The largest reading so far, in absolute value.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Whether the readings are worse than `f64` arithmetic would make them.
    pub fn is_noisy(&self) -> bool {
        self.noise(self.scale) > F64_FLOOR * self.scale
    }

    /// The bound on the error of a reading, `f64` rounding aside.
    pub fn noise(&self, reading: f64) -> f64 {
        let printing = if self.printed { self.last_place(reading) / 2.0 } else { 0.0 };
        self.absolute + self.arithmetic * self.scale + printing
    }

    /// The bound on the error of a reading.
    pub fn bound(&self, reading: f64) -> f64 {
        self.noise(reading) + ROUNDING_DEVIATIONS * self.rounding(reading)
    }

    /// Whether two readings differ by more than their errors explain.
    pub fn tells_apart(&self, one: f64, other: f64) -> bool {
        (one - other).abs() > self.bound(one) + self.bound(other) + self.margin().floor
    }

    /// The variance of the error of a reading, with noise taken as uniform within its bound.
    pub fn variance(&self, reading: f64) -> f64 {
        powi(self.noise(reading), 2) / 3.0 + powi(self.rounding(reading), 2)
    }

    fn rounding(&self, reading: f64) -> f64 {
        F64_DEVIATION * (reading.abs() + self.scale * CANCELLED_SHARE)
    }

    /// How to tell values from errors at this precision.
    pub fn margin(&self) -> Margin {
        Margin {
            deviations: if self.is_noisy() { NOISE_DEVIATIONS } else { ROUNDING_DEVIATIONS },
            floor: F64_FLOOR * self.scale,
            loose_variance: powi(F64_DRIFT * self.scale, 2) + LEAST_GAIN * self.variance(self.scale),
        }
    }

    /// Whether the readings may have been rounded. Small whole numbers and short decimals count as exact until a check
    /// says otherwise, so the commonest oracles pay for no probe.
    pub fn looks_rounded(&self) -> bool {
        let digits = &self.digits;
        let long_enough = if digits.are_whole() { self.scale >= TELLING_WHOLE } else { digits.most >= TELLING_DIGITS };
        digits.non_zero >= TELLING_READINGS && long_enough && !digits.are_full_f64()
    }

    /// The error that a reading would have if it were rounded as its digits suggest, though no probe has shown it.
    pub fn unproven_rounding(&self) -> f64 {
        let digits = &self.digits;
        let printed = !self.printed && digits.most >= TELLING_DIGITS && digits.may_be_printed(self.scale);
        let single = self.arithmetic == 0.0 && digits.may_be_f32(self.scale);
        let printing = if printed { self.last_place(self.scale) / 2.0 } else { 0.0 };
        printing + if single { F32_UNIT * self.scale } else { 0.0 }
    }

    /// Half a unit in the last place that the readings show. Whole numbers count as exact, and give 0.
    pub fn shown_rounding(&self) -> f64 {
        let is_cut = self.digits.may_be_printed(self.scale) && !self.digits.are_whole();
        if is_cut { self.digits.unit(self.scale, self.math) / 2.0 } else { 0.0 }
    }

    /// Whether every reading so far has been a whole number.
    pub fn are_whole(&self) -> bool {
        self.digits.are_whole()
    }

    /// Whether the readings show decimals, but too few for a probe to measure their rounding.
    pub fn has_few_decimals(&self) -> bool {
        self.shown_rounding() > 0.0 && self.digits.most <= TELLING_DIGITS
    }

    /// Whether the readings have so few digits that noise may well leave two of them equal.
    pub(crate) fn may_hide_noise(&self) -> bool {
        self.shown_rounding() > 0.0 && self.digits.most < *F32_DIGITS.start()
    }

    /// Whether two readings of one set differ by more than a sum in another order would explain.
    pub fn shows_noise(&self, one: f64, other: f64) -> bool {
        let is_single = self.digits.fits_f32 && self.digits.may_be_f32(self.scale);
        let share = if is_single { MOST_FROM_SHORT_SUMS } else { MOST_FROM_F64 };
        (one - other).abs() > share * self.scale
    }

    /// Whether an item this light could be an artefact of rounding, beside one this heavy.
    pub fn may_be_artefact(&self, light: f64, heavy: f64) -> bool {
        let printed = !self.printed && self.digits.may_be_printed(self.scale);
        let unit = self.unproven_rounding().max(if printed { self.last_place(self.scale) } else { 0.0 });
        light <= ARTEFACT_UNITS * unit && heavy >= REAL_UNITS * unit
    }

    /// Widens the error to cover probes whose signed sums of `terms` readings missed zero by up to `miss`.
    /// Returns false if rounding cannot be the cause.
    pub fn widen_for(&mut self, miss: f64, terms: usize) -> bool {
        let (digits, share) = (&self.digits, miss / self.scale);
        let single = digits.may_be_f32(self.scale);
        let printing_explains = digits.may_be_printed(self.scale)
            && share <= MOST_FROM_PRINTING
            && miss <= terms as f64 * (self.bound(self.scale) + self.last_place(self.scale) / 2.0);
        if single && share <= MOST_FROM_SHORT_SUMS {
            // Eight digits may as well be a printed `f64`, but taking them for an `f32` only errs on the safe side.
            self.arithmetic = self.arithmetic.max(HEADROOM * share).max(2.0 * F32_UNIT);
            self.printed |= digits.most == *F32_DIGITS.start() && !digits.fits_f32;
        } else if printing_explains && !self.printed {
            self.printed = true;
        } else if share <= if self.printed { MOST_FROM_SHORT_SUMS } else { MOST_FROM_F64 } {
            self.arithmetic = self.arithmetic.max(HEADROOM * share);
        } else {
            return false;
        }
        true
    }

    /// Takes every reading to be off by up to `bound`, unless the error is already known to be larger.
    pub fn raise_to(&mut self, bound: f64) {
        self.absolute = self.absolute.max(bound);
    }
}
