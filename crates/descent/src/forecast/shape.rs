//! Candidate distributions of whole-number weights, and the totals that they give a cell.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use revisions::{Math, powi};

/// How far from zero a table may reach. Making one takes time in the square of that.
pub const REACHES: RangeInclusive<i32> = 16..=256;
/// Mean item counts run from `2^FEWEST` to `2^MOST` in a cell.
const FEWEST: i32 = -24;
const MOST: i32 = 7;
/// Up to this mean, cells with more than three items are too rare to matter.
const SERIES_UP_TO: i32 = -5;
/// Chances below this are skipped in a convolution, where they would become subnormal and slow.
const NEGLIGIBLE: f64 = 1e-60;
/// The largest size of each uniform family, and the mean size of each geometric one. Finer steps cost time on every
/// level, and the shape of the weights found soon beats them all.
const UNIFORM_LADDER: [i32; 15] = [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181];
const GEOMETRIC_LADDER: [i32; 5] = [2, 4, 8, 16, 32];
/// The items that unseen weights are credited with: for each weight seen only once, and in any case.
const UNSEEN: (f64, f64) = (2.0, 0.25);

/// A probability mass function over `-reach..=reach`; the mass outside is lost.
#[derive(Clone, Debug)]
pub struct CentredPmf(Vec<f64>);

impl CentredPmf {
    fn new(reach: i32, density: impl Fn(i32) -> f64) -> Self {
        Self((-reach..=reach).map(density).collect())
    }

    fn reach(&self) -> i32 {
        self.0.len() as i32 / 2
    }

    pub fn at(&self, value: i32) -> f64 {
        self.0.get((value + self.reach()) as usize).copied().unwrap_or(0.0)
    }

    /// The chance that a draw from each adds up to `total`.
    pub fn sum_at(&self, other: &Self, total: i32) -> f64 {
        let skipped = (total.unsigned_abs() as usize).min(self.0.len());
        let kept = if total >= 0 { skipped..self.0.len() } else { 0..self.0.len() - skipped };
        self.0[kept.clone()].iter().zip(other.0[kept].iter().rev()).map(|(ours, theirs)| ours * theirs).sum()
    }

    /// The distribution of the sum of a draw from each.
    fn plus(&self, other: &Self) -> Self {
        let (len, reach) = (self.0.len(), self.reach() as usize);
        let mut sums = vec![0.0; len];
        for (at, &mass) in self.0.iter().enumerate().filter(|&(_, &mass)| mass > NEGLIGIBLE) {
            let (sums, others) = (&mut sums[at.saturating_sub(reach)..], &other.0[reach.saturating_sub(at)..]);
            sums.iter_mut().zip(others).for_each(|(sum, other)| *sum += mass * other);
        }
        Self(sums)
    }
}

/// The family that a distribution of weights comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Sizes are uniform in `1..=most`.
    Uniform { most: i32, signed: bool },
    /// Sizes are geometric with this mean.
    Geometric { mean: i32, signed: bool },
}

impl Family {
    /// A ladder of families for totals up to `largest`.
    pub fn ladder(largest: i32, signed: bool) -> impl Iterator<Item = Self> {
        let (uniform, geometric) = (UNIFORM_LADDER.into_iter(), GEOMETRIC_LADDER.into_iter());
        (uniform.filter(move |&most| most <= 2 * largest).map(move |most| Self::Uniform { most, signed }))
            .chain(geometric.filter(move |&mean| mean <= largest).map(move |mean| Self::Geometric { mean, signed }))
    }

    fn density(self, weight: i32) -> f64 {
        match self {
            _ if weight == 0 => 0.0,
            Self::Uniform { signed: false, .. } | Self::Geometric { signed: false, .. } if weight < 0 => 0.0,
            Self::Uniform { most, .. } => f64::from(weight.abs() <= most),
            Self::Geometric { mean, .. } => powi(1.0 - 1.0 / f64::from(mean), weight.abs()),
        }
    }
}

/// The shapes tabulated so far, by family and reach.
#[derive(Default)]
pub struct Shapes(HashMap<(Family, i32), Rc<Shape>>);

impl Shapes {
    pub fn of(&mut self, family: Family, reach: i32, math: Math) -> Rc<Shape> {
        self.0.entry((family, reach)).or_insert_with(|| Shape::of_family(family, reach, math).into()).clone()
    }
}

/// A distribution of weights, with the distribution of a cell's total when its item count is Poisson.
#[derive(Debug)]
pub struct Shape {
    /// Indexed by the base-2 logarithm of the mean count, from `FEWEST` up.
    totals: Vec<CentredPmf>,
    /// The same for a cell with room for one item only.
    singles: Vec<CentredPmf>,
    /// The chance that a cell holds no item.
    empties: Vec<f64>,
}

impl Shape {
    pub fn of_family(family: Family, reach: i32, math: Math) -> Self {
        Self::new(CentredPmf::new(reach, |weight| family.density(weight)), math)
    }

    /// The weights as they were seen, smoothed by as much as new values keep turning up.
    pub fn of_sample(weights: &[i32], reach: i32, math: Math) -> Self {
        let mut counts = CentredPmf::new(reach, |_| 0.0);
        weights
            .iter()
            .filter(|weight| weight.abs() <= reach)
            .for_each(|weight| counts.0[(weight + reach) as usize] += 1.0);
        let seen_once = counts.0.iter().filter(|&&count| count == 1.0).count() as f64;
        let mean = weights.iter().map(|&weight| f64::from(weight.abs())).sum::<f64>() / weights.len() as f64;
        let smooth = Family::Geometric { mean: (mean as i32).max(2), signed: weights.iter().any(|&weight| weight < 0) };
        let strength =
            (UNSEEN.0 * seen_once + UNSEEN.1) / (-reach..=reach).map(|weight| smooth.density(weight)).sum::<f64>();
        Self::new(CentredPmf::new(reach, |weight| counts.at(weight) + strength * smooth.density(weight)), math)
    }

    fn new(unscaled: CentredPmf, math: Math) -> Self {
        let (reach, sum) = (unscaled.reach(), unscaled.0.iter().sum::<f64>());
        let one = CentredPmf::new(reach, |weight| unscaled.at(weight) / sum);
        let two = one.plus(&one);
        let three = two.plus(&one);
        let (mut totals, mut singles, mut empties) = (Vec::<CentredPmf>::new(), Vec::new(), Vec::new());
        for log_mean in FEWEST..=MOST {
            let mean = powi(2.0, log_mean);
            let empty = math.exp(-mean);
            empties.push(empty);
            singles
                .push(CentredPmf::new(reach, |total| if total == 0 { empty } else { (1.0 - empty) * one.at(total) }));
            totals.push(match totals.last() {
                Some(half) if log_mean > SERIES_UP_TO => half.plus(half),
                _ => CentredPmf::new(reach, |total| {
                    let several = mean / 2.0 * (two.at(total) + mean / 3.0 * three.at(total));
                    empty * (f64::from(total == 0) + mean * (one.at(total) + several))
                }),
            });
        }
        Self { totals, singles, empties }
    }

    /// The chance that an item has this weight, which is not zero.
    pub fn weight_chance(&self, weight: i32) -> f64 {
        let one = self.total(0, 0);
        one.at(weight) / (1.0 - one.at(0))
    }

    /// The distribution of the total of a cell with room for `2^log_area` items, at `2^log_density` items a place.
    pub fn total(&self, log_area: i32, log_density: i32) -> &CentredPmf {
        let table = if log_area == 0 { &self.singles } else { &self.totals };
        &table[row_of(log_area + log_density)]
    }

    /// The chance that such a cell hides items, given that it weighs zero.
    pub fn hidden_chance(&self, log_area: i32, log_density: i32) -> f64 {
        let empty = self.empties[row_of(log_area + log_density)];
        (1.0 - empty / self.total(log_area, log_density).at(0).max(empty)).max(0.0)
    }
}

fn row_of(log_mean: i32) -> usize {
    (log_mean.clamp(FEWEST, MOST) - FEWEST) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::MATH;

    #[test]
    fn the_total_of_unit_weights_is_their_poisson_count() {
        let shape = Shape::of_family(Family::Uniform { most: 1, signed: false }, 16, MATH);
        let poisson = [(-1, 0.0), (0, 1.0), (1, 2.0), (2, 2.0), (3, 4.0 / 3.0)];
        for (total, odds) in poisson {
            assert!((shape.total(4, -3).at(total) - odds * MATH.exp(-2.0)).abs() < 1e-5, "{total}");
        }
        assert!(shape.hidden_chance(4, -3) < 1e-9);
    }
}
