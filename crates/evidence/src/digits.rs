//! What the readings look like when written out, which hints at how they were rounded.

use std::ops::RangeInclusive;

use revisions::{Math, powi};

use crate::tuning::rounding::FEWEST_FLOATING_DIGITS;

/// Readings of this many significant digits have not been rounded on their way out of the oracle.
pub(crate) const FULL_DIGITS: u32 = 16;
/// One unit in the last place of an `f32`, relative to its value, at most.
pub(crate) const F32_UNIT: f64 = f32::EPSILON as f64;
/// The digits that the shortest form of an `f32` mostly has.
pub(crate) const F32_DIGITS: RangeInclusive<u32> = 7..=9;

#[derive(Clone, Debug)]
pub(crate) struct Digits {
    /// The readings seen, zeros aside.
    pub non_zero: usize,
    /// The most significant digits in any.
    pub most: u32,
    /// The power of ten of the finest decimal place used.
    finest_place: i32,
    pub fits_f32: bool,
}

impl Digits {
    pub fn new() -> Self {
        Self { non_zero: 0, most: 0, finest_place: i32::MAX, fits_f32: true }
    }

    pub fn watch(&mut self, reading: f64) {
        if reading == 0.0 || self.are_full_f64() {
            return;
        }
        let written = format!("{:e}", reading.abs());
        let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as u32;
        self.non_zero += 1;
        self.most = self.most.max(digits);
        self.finest_place = self.finest_place.min(exponent.parse().unwrap_or(0) + 1 - digits as i32);
        self.fits_f32 &= f64::from(reading as f32) == reading;
    }

    pub fn are_full_f64(&self) -> bool {
        self.most >= FULL_DIGITS && !self.fits_f32
    }

    pub fn are_whole(&self) -> bool {
        self.finest_place >= 0
    }

    /// One unit in the last place shown for a reading of this size, be the format fixed or floating.
    pub fn last_place(&self, reading: f64, math: Math) -> f64 {
        let floating = math.log10(reading.abs()).floor() + 1.0 - f64::from(self.most);
        math.powf(10.0, floating.max(f64::from(self.finest_place)))
    }

    /// One unit in the last place that readings up to `scale` show.
    pub fn unit(&self, scale: f64, math: Math) -> f64 {
        self.last_place(if self.most < FEWEST_FLOATING_DIGITS { 0.0 } else { scale }, math)
    }

    /// Whether readings up to `scale` may have been cut to their digits. Whole numbers count as exact unless the
    /// largest has more digits than any shows.
    pub fn may_be_printed(&self, scale: f64) -> bool {
        let cut_short = !self.are_whole() || scale >= powi(10.0, self.most as i32);
        self.non_zero > 0 && self.most < FULL_DIGITS && cut_short
    }

    /// Whether readings up to `scale` may come from `f32` arithmetic, in which small whole numbers are exact.
    pub fn may_be_f32(&self, scale: f64) -> bool {
        let shows_it = F32_DIGITS.contains(&self.most) || (self.fits_f32 && self.most > *F32_DIGITS.end());
        shows_it && (!self.are_whole() || scale * F32_UNIT >= 2.0)
    }
}
