//! The prior of a weight: a spike at zero, and a bell on either side of it. Its shape is learnt from the beliefs.

use crate::tuning::propagate::LEAST_SPREAD;

/// A belief about one weight.
#[derive(Clone, Copy, Default)]
pub(super) struct Belief {
    pub mean: f64,
    pub variance: f64,
    /// The chance that it is not zero.
    pub chance: f64,
}

pub(super) struct Slab {
    /// The chances of the positive bell and of the negative one.
    shares: [f64; 2],
    size: f64,
    spread: f64,
    seen: Tally,
}

#[derive(Default)]
struct Tally {
    unknowns: f64,
    counts: [f64; 2],
    sizes: f64,
    squares: f64,
}

impl Slab {
    /// A `share` of the weights is not zero, and those have this mean square.
    pub fn new(share: f64, square: f64) -> Self {
        Self { shares: [share / 2.0; 2], size: (0.8 * square).sqrt(), spread: 0.2 * square, seen: Tally::default() }
    }

    pub fn variance(&self) -> f64 {
        (self.shares[0] + self.shares[1]) * (self.size * self.size + self.spread)
    }

    /// The belief in a weight that was seen as `value`, with an error of this `variance`.
    pub fn believe(&mut self, value: f64, variance: f64) -> Belief {
        let trust = self.spread / (self.spread + variance);
        let against_zero = |centre: f64| {
            0.5 * (value * value / variance - (value - centre) * (value - centre) / (self.spread + variance))
        };
        let logs = [against_zero(self.size), against_zero(-self.size)];
        let top = logs[0].max(logs[1]).max(0.0);
        let width = (variance / (self.spread + variance)).sqrt();
        let odds = [0, 1].map(|side| self.shares[side] * width * exp(logs[side] - top));
        let total = odds[0] + odds[1] + (1.0 - self.shares[0] - self.shares[1]) * exp(-top);
        let (mut belief, mut square) = (Belief::default(), 0.0);
        for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
            let (chance, mean) = (odds[side] / total, sign * self.size + trust * (value - sign * self.size));
            belief.chance += chance;
            belief.mean += chance * mean;
            square += chance * (mean * mean + trust * variance);
            self.seen.counts[side] += chance;
            self.seen.sizes += chance * sign * mean;
        }
        self.seen.unknowns += 1.0;
        self.seen.squares += square;
        Belief { variance: (square - belief.mean * belief.mean).max(0.0), ..belief }
    }

    /// Fits the shape to the beliefs since the last call. The old shape counts as one weight.
    pub fn learn(&mut self) {
        let Tally { unknowns, counts, sizes, squares } = std::mem::take(&mut self.seen);
        let count = counts[0] + counts[1] + 1.0;
        let square = (squares + self.size * self.size + self.spread) / count;
        self.size = ((sizes + self.size) / count).max(0.0);
        self.spread = (square - self.size * self.size).max(LEAST_SPREAD * LEAST_SPREAD * square);
        self.shares = counts.map(|count| (count + 0.25) / (unknowns + 1.0));
    }
}

/// Most powers here are 1 or negligible, and working them out is most of the time of a sweep.
fn exp(power: f64) -> f64 {
    match power {
        0.0 => 1.0,
        ..-40.0 => 0.0,
        _ => libm::exp(power),
    }
}
