//! Candidate distributions of whole-number weights, and the totals that they give a cell.

/// Mean item counts run from `2^FEWEST` to `2^MOST` in a cell.
const FEWEST: i32 = -24;
const MOST: i32 = 7;
/// Up to this mean, cells with more than three items are too rare to matter.
const SERIES_UP_TO: i32 = -5;

/// A distribution over `-reach..=reach`; the mass outside is lost.
#[derive(Clone, Debug)]
pub struct Mass(Vec<f64>);

impl Mass {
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
        for (at, &mass) in self.0.iter().enumerate().filter(|&(_, &mass)| mass > 1e-60) {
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
        let uniform = [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181].into_iter();
        let geometric = [2, 4, 8, 16, 32].into_iter();
        (uniform.filter(move |&most| most <= 2 * largest).map(move |most| Self::Uniform { most, signed }))
            .chain(geometric.filter(move |&mean| mean <= largest).map(move |mean| Self::Geometric { mean, signed }))
    }

    fn density(self, weight: i32) -> f64 {
        match self {
            _ if weight == 0 => 0.0,
            Self::Uniform { signed: false, .. } | Self::Geometric { signed: false, .. } if weight < 0 => 0.0,
            Self::Uniform { most, .. } => f64::from(weight.abs() <= most),
            Self::Geometric { mean, .. } => (1.0 - 1.0 / f64::from(mean)).powi(weight.abs()),
        }
    }
}

/// A distribution of weights, with the distribution of a cell's total when its item count is Poisson.
#[derive(Debug)]
pub struct Shape {
    /// Indexed by the base-2 logarithm of the mean count, from `FEWEST` up.
    totals: Vec<Mass>,
    /// The same for a cell with room for one item only.
    singles: Vec<Mass>,
}

impl Shape {
    pub fn of_family(family: Family, reach: i32) -> Self {
        Self::new(Mass::new(reach, |weight| family.density(weight)))
    }

    /// The weights as they were seen, smoothed by as much as new values keep turning up.
    pub fn of_sample(weights: &[i32], reach: i32) -> Self {
        let mut counts = Mass::new(reach, |_| 0.0);
        weights
            .iter()
            .filter(|weight| weight.abs() <= reach)
            .for_each(|weight| counts.0[(weight + reach) as usize] += 1.0);
        let seen_once = counts.0.iter().filter(|&&count| count == 1.0).count() as f64;
        let mean = weights.iter().map(|&weight| f64::from(weight.abs())).sum::<f64>() / weights.len() as f64;
        let smooth = Family::Geometric { mean: (mean as i32).max(2), signed: weights.iter().any(|&weight| weight < 0) };
        let strength = (2.0 * seen_once + 0.25) / (-reach..=reach).map(|weight| smooth.density(weight)).sum::<f64>();
        Self::new(Mass::new(reach, |weight| counts.at(weight) + strength * smooth.density(weight)))
    }

    fn new(unscaled: Mass) -> Self {
        let (reach, sum) = (unscaled.reach(), unscaled.0.iter().sum::<f64>());
        let one = Mass::new(reach, |weight| unscaled.at(weight) / sum);
        let two = one.plus(&one);
        let three = two.plus(&one);
        let (mut totals, mut singles) = (Vec::<Mass>::new(), Vec::new());
        for log_mean in FEWEST..=MOST {
            let mean = 2f64.powi(log_mean);
            let empty = (-mean).exp();
            singles.push(Mass::new(reach, |total| if total == 0 { empty } else { (1.0 - empty) * one.at(total) }));
            totals.push(match totals.last() {
                Some(half) if log_mean > SERIES_UP_TO => half.plus(half),
                _ => Mass::new(reach, |total| {
                    let several = mean / 2.0 * (two.at(total) + mean / 3.0 * three.at(total));
                    empty * (f64::from(total == 0) + mean * (one.at(total) + several))
                }),
            });
        }
        Self { totals, singles }
    }

    /// The distribution of the total of a cell with room for `2^log_area` items, at `2^log_density` items a place.
    pub fn total(&self, log_area: i32, log_density: i32) -> &Mass {
        let table = if log_area == 0 { &self.singles } else { &self.totals };
        &table[((log_area + log_density).clamp(FEWEST, MOST) - FEWEST) as usize]
    }

    /// The chance that such a cell hides items, given that it weighs zero.
    pub fn hidden_chance(&self, log_area: i32, log_density: i32) -> f64 {
        let empty = (-2f64.powi((log_area + log_density).clamp(FEWEST, MOST))).exp();
        (1.0 - empty / self.total(log_area, log_density).at(0).max(empty)).max(0.0)
    }
}
