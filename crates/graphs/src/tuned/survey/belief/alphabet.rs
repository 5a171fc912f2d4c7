//! The weights that an item may have, in units, and how common each is.

/// Odds are multiplied this many at a time, so alphabets are padded to a multiple of it.
pub const LANES: usize = 4;
/// No alphabet reaches further from zero.
const FURTHEST: i32 = 96;
/// A weight is in use if this many items are expected to have it,
const IN_USE: f64 = 0.3;
/// and this share of them all, since a wider alphabet slows every sweep.
const LEAST_SHARE: f64 = 3e-4;
/// The items that each weight is credited with unseen.
const UNSEEN: f64 = 0.02;
/// From this size on, neighbouring weights are taken to be about as common.
const SMOOTH_FROM: i32 = 3;
/// The share of its count that such a weight keeps, and the share that it gives each neighbour.
const SMOOTHING: (f64, f64) = (0.9, 0.05);
/// An alphabet reaches past the weights in use by one for every so many of them. More finds new weights sooner, and
/// slows every sweep.
const USED_A_SPARE: i32 = 4;

/// Every whole number from a negative to a positive one, except zero.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// In ascending order.
    pub(super) values: Vec<i32>,
    pub(super) chances: Vec<f64>,
}

impl Alphabet {
    /// The least [`size`](Self::size).
    pub const SMALLEST: usize = LANES;

    /// The alphabet for these expected numbers of items by weight. It reaches a little past the weights in use, so
    /// that it can grow to any that the first guess left out.
    pub fn fitted(counts: &[(i32, f64)]) -> Self {
        let in_use = IN_USE.max(LEAST_SHARE * counts.iter().map(|(_, count)| count).sum::<f64>());
        let reach = |sign: i32| {
            let beyond = |size: &i32| {
                counts.iter().filter(|(value, _)| sign * value >= *size).map(|(_, count)| count).sum::<f64>()
            };
            let used = (1..=FURTHEST).take_while(|size| beyond(size) >= in_use).last().unwrap_or(0);
            (used + (used / USED_A_SPARE).max(1)).min(FURTHEST)
        };
        let (below, above) = (reach(-1), reach(1));
        let padded = ((below + above) as usize).next_multiple_of(LANES);
        let values: Vec<i32> = (-below..0).chain(1..).take(padded).collect();
        let count = |wanted: i32| counts.iter().find(|(value, _)| *value == wanted).map_or(0.0, |(_, count)| *count);
        let smoothed = |&value: &i32| match value.abs() {
            ..SMOOTH_FROM => count(value) + UNSEEN,
            _ => SMOOTHING.0 * count(value) + SMOOTHING.1 * (count(value - 1) + count(value + 1)) + UNSEEN,
        };
        let sum: f64 = values.iter().map(smoothed).sum();
        Self { chances: values.iter().map(|value| smoothed(value) / sum).collect(), values }
    }

    /// The number of weights, to which time and memory are proportional.
    pub fn size(&self) -> usize {
        self.values.len()
    }

    /// Whether it has only a few weights, so that a reading tells two or three bits.
    pub fn is_narrow(&self) -> bool {
        self.size() <= 2 * LANES
    }

    /// The mean square of an item's weight.
    pub fn power(&self) -> f64 {
        self.values.iter().zip(&self.chances).map(|(&value, chance)| f64::from(value * value) * chance).sum()
    }

    /// The number of negative weights.
    pub(super) fn negatives(&self) -> usize {
        self.values[0].unsigned_abs() as usize
    }

    /// Where the weight nearest to `value` stands.
    pub(super) fn nearest(&self, value: i32) -> usize {
        self.values.partition_point(|&ours| ours < value).min(self.size() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_alphabet_reaches_past_the_weights_in_use_on_both_sides() {
        assert_eq!(Alphabet::fitted(&[(-1, 50.0), (1, 50.0), (5, 0.01)]).values, [-2, -1, 1, 2]);
        assert_eq!(Alphabet::fitted(&[(1, 50.0), (4, 1.0)]).values, [-1, 1, 2, 3, 4, 5, 6, 7]);
    }
}
