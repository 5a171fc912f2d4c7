//! How exact an oracle's readings are, from their digits and from what the caller declared.

use crate::Margin;

/// One standard deviation of an `f64` oracle's relative error. Eight units in the last place cover a plain loop over
/// some thousands of terms; probes raise the error where an oracle is worse.
const F64_DEVIATION: f64 = 8.0 * f64::EPSILON;
/// Relative to the largest reading, what lies below this is never taken for an item.
const F64_FLOOR: f64 = 256.0 * f64::EPSILON;
/// Relative to the largest reading, how far computed values may drift before they are measured afresh.
const F64_DRIFT: f64 = 1024.0 * f64::EPSILON;
/// Readings of this many significant digits have not been rounded on their way out of the oracle.
const FULL_DIGITS: u32 = 16;
/// One unit in the last place of an `f32`, relative to its value, at most.
const F32_UNIT: f64 = f32::EPSILON as f64;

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
    form: Form,
}

/// What the readings look like when written out.
#[derive(Clone, Debug)]
struct Form {
    non_zero: usize,
    digits: u32,
    /// The power of ten of the finest decimal place used.
    finest_place: i32,
    fits_f32: bool,
}

impl Form {
    fn is_full_f64(&self) -> bool {
        self.digits >= FULL_DIGITS && !self.fits_f32
    }

    fn is_whole(&self) -> bool {
        self.finest_place >= 0
    }

    /// One unit in the last place shown for a reading of this size, be the format fixed or floating.
    fn last_place(&self, reading: f64) -> f64 {
        let floating = reading.abs().log10().floor() + 1.0 - f64::from(self.digits);
        10f64.powf(floating.max(f64::from(self.finest_place)))
    }

    /// Whether readings up to `scale` may have been cut to their digits. Whole numbers count as exact unless the
    /// largest has more digits than any shows.
    fn may_be_printed(&self, scale: f64) -> bool {
        let cut_short = !self.is_whole() || scale >= 10f64.powi(self.digits as i32);
        self.non_zero > 0 && self.digits < FULL_DIGITS && cut_short
    }

    /// Whether readings up to `scale` may come from `f32` arithmetic, in which small whole numbers are exact.
    fn may_be_f32(&self, scale: f64) -> bool {
        let shows_it = self.digits >= 7 && (self.fits_f32 || self.digits <= 9);
        shows_it && (!self.is_whole() || scale * F32_UNIT >= 2.0)
    }
}

impl Precision {
    pub(crate) fn new(tolerance: f64) -> Self {
        let form = Form { non_zero: 0, digits: 0, finest_place: i32::MAX, fits_f32: true };
        Self { absolute: tolerance, arithmetic: 0.0, printed: false, scale: 0.0, form }
    }

    pub(crate) fn watch(&mut self, reading: f64) {
        self.scale = self.scale.max(reading.abs());
        let form = &mut self.form;
        if reading == 0.0 || form.is_full_f64() {
            return;
        }
        let written = format!("{:e}", reading.abs());
        let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as u32;
        form.non_zero += 1;
        form.digits = form.digits.max(digits);
        form.finest_place = form.finest_place.min(exponent.parse().unwrap_or(0) + 1 - digits as i32);
        form.fits_f32 &= f64::from(reading as f32) == reading;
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
        let printing = if self.printed { self.form.last_place(reading) / 2.0 } else { 0.0 };
        self.absolute + self.arithmetic * self.scale + printing
    }

    /// The bound on the error of a reading.
    pub fn bound(&self, reading: f64) -> f64 {
        self.noise(reading) + 8.0 * self.rounding(reading)
    }

    /// The variance of the error of a reading, with noise taken as uniform within its bound.
    pub fn variance(&self, reading: f64) -> f64 {
        self.noise(reading).powi(2) / 3.0 + self.rounding(reading).powi(2)
    }

    /// A reading near zero can still be the sum of large terms, hence the share of the scale.
    fn rounding(&self, reading: f64) -> f64 {
        F64_DEVIATION * (reading.abs() + self.scale / 64.0)
    }

    /// How to tell values from errors at this precision.
    pub fn margin(&self) -> Margin {
        Margin {
            // Bounded noise has light tails, while the rounding of somebody else's sum is only an estimate.
            deviations: if self.is_noisy() { 5.0 } else { 8.0 },
            floor: F64_FLOOR * self.scale,
            loose_variance: (F64_DRIFT * self.scale).powi(2) + 4.0 * self.variance(self.scale),
        }
    }

    /// Whether the readings may have been rounded. Small whole numbers and short decimals count as exact until a check
    /// says otherwise, so the commonest oracles pay for no probe.
    pub fn looks_rounded(&self) -> bool {
        let form = &self.form;
        let long_enough = if form.is_whole() { self.scale >= 1e6 } else { form.digits >= 4 };
        form.non_zero >= 3 && long_enough && !form.is_full_f64()
    }

    /// The error that a reading would have if it were rounded as its digits suggest, though no probe has shown it.
    pub(crate) fn unproven_rounding(&self) -> f64 {
        let form = &self.form;
        let printed = !self.printed && form.digits >= 4 && form.may_be_printed(self.scale);
        let single = self.arithmetic == 0.0 && form.may_be_f32(self.scale);
        let printing = if printed { form.last_place(self.scale) / 2.0 } else { 0.0 };
        printing + if single { F32_UNIT * self.scale } else { 0.0 }
    }

    /// Whether an item this light could be an artefact of rounding, beside one this heavy.
    pub(crate) fn may_be_artefact(&self, light: f64, heavy: f64) -> bool {
        let printed = !self.printed && self.form.may_be_printed(self.scale);
        let unit = self.unproven_rounding().max(if printed { self.form.last_place(self.scale) } else { 0.0 });
        light <= 4.0 * unit && heavy >= 100.0 * unit
    }

    /// Widens the error to cover probes whose signed sums of `terms` readings missed zero by up to `miss`.
    /// Returns false if rounding cannot be the cause.
    pub fn widen_for(&mut self, miss: f64, terms: usize) -> bool {
        let (form, share) = (&self.form, miss / self.scale);
        let single = form.may_be_f32(self.scale);
        let printing_explains = form.may_be_printed(self.scale)
            && share <= 1e-2
            && miss <= terms as f64 * (self.bound(self.scale) + form.last_place(self.scale) / 2.0);
        if single && share <= 1e-4 {
            // Eight digits may as well be a printed `f64`, but taking them for an `f32` only errs on the safe side.
            self.arithmetic = self.arithmetic.max(1.5 * share).max(2.0 * F32_UNIT);
            self.printed |= form.digits == 7 && !form.fits_f32;
        } else if printing_explains && !self.printed {
            self.printed = true;
        } else if share <= if self.printed { 1e-4 } else { 1e-10 } {
            self.arithmetic = self.arithmetic.max(1.5 * share);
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
