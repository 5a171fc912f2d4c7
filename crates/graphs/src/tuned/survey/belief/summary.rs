//! What the odds of one place come to.

use super::odds::DORMANT;
use super::pmf::narrow;

/// Spread is this much the weight's variance, which makes a reading tell more. The rest is the chance that two draws
/// differ, so that uncertainty about light weights is not drowned by heavy ones.
const BY_VARIANCE: f64 = 0.3;

/// What is believed about one place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Belief {
    /// The chance that it holds an item.
    pub filled: f32,
    /// About the number of uncertain items there.
    pub spread: f32,
    /// Its likeliest weight, in units.
    pub weight: i32,
    /// The chance that this is wrong.
    pub error_chance: f32,
    /// Whether any reading has held it.
    pub weighed: bool,
}

impl Belief {
    /// From the odds of holding an item, and of each of the `weights`, whose mean square is `power`.
    #[inline]
    pub(super) fn new(
        filled: f64,
        odds: impl Iterator<Item = f64>,
        weights: &[i32],
        power: f64,
        weighed: bool,
    ) -> Self {
        // No reading would clear what little uncertainty is left here, and over all pairs it adds up.
        if filled < DORMANT {
            return Self { filled: narrow(filled), weighed, ..Self::default() };
        }
        let empty = 1.0 / (1.0 + filled);
        let (mut first, mut second, mut squares, mut best) = (0.0, 0.0, 0.0, (0, 1.0));
        for (&weight, odds) in weights.iter().zip(odds) {
            first += f64::from(weight) * odds;
            second += f64::from(weight * weight) * odds;
            squares += (odds * empty) * (odds * empty);
            best = if odds > best.1 { (weight, odds) } else { best };
        }
        let variance = (second * empty - (first * empty) * (first * empty)) / power;
        let impurity = (1.0 - empty * empty - squares) / 2.0;
        Self {
            filled: narrow(filled * empty),
            spread: narrow(BY_VARIANCE * variance + (1.0 - BY_VARIANCE) * impurity),
            weight: best.0,
            error_chance: narrow(1.0 - best.1 * empty),
            weighed,
        }
    }
}
