//! Belief propagation: how likely each coin is to be non-zero, given all pools at once.
//!
//! A coin is taken to be zero, or else to have a normal weight. Each pool tells each of its coins what is left of its
//! reading after the others, as a mean and a variance. Greedy decoders commit to one coin at a time, and need more pools.

use evidence::{Halt, Session};
use revisions::{Math, powi};

use super::design::Equations;
use super::tuning::beliefs::{DAMPING, LEAST_VARIANCE, MOST_SWEEPS, SETTLED};

#[derive(Clone, Copy, Default)]
struct Moments {
    mean: f64,
    variance: f64,
}

/// What is believed of a coin before any reading.
struct Prior {
    /// The odds that it is zero.
    odds_of_zero: f64,
    /// The variance of its weight if it is not.
    variance: f64,
    math: Math,
}

impl Prior {
    /// The chance of being non-zero, and the weight's moments, after evidence `exp(pull·w − precision·w²/2)`.
    fn given(&self, precision: f64, pull: f64) -> (f64, Moments) {
        let narrowing = 1.0 + precision * self.variance;
        let variance = self.variance / narrowing;
        let mean = pull * variance;
        let chance = 1.0 / (1.0 + self.odds_of_zero * narrowing.sqrt() * self.math.exp(-0.5 * pull * mean));
        (chance, Moments { mean: chance * mean, variance: chance * (variance + (1.0 - chance) * mean * mean) })
    }
}

/// The chance of each coin, if about `m` are non-zero and a reading's error has the variance `noise`.
pub(super) fn chances(equations: &Equations, m: usize, noise: f64, session: &Session) -> Result<Vec<f64>, Halt> {
    let (coins, layers, readings) = (equations.coins, equations.layers(), &equations.readings);
    let mut chances = vec![0.0; coins];
    let average = readings.iter().sum::<f64>() / readings.len() as f64;
    let energy = readings.iter().map(|reading| powi(reading - average, 2)).sum::<f64>() / layers as f64;
    if energy == 0.0 {
        return Ok(chances);
    }
    let math = session.rules().math;
    let prior_for =
        |count: f64| Prior { odds_of_zero: (coins as f64 / count - 1.0).max(1.0), variance: energy / count, math };
    let mut prior = prior_for(m as f64);
    let noise = noise.max(LEAST_VARIANCE * prior.variance);

    let (_, blank) = prior.given(0.0, 0.0);
    let mut messages = vec![blank; coins * layers];
    let mut pools = vec![Moments::default(); readings.len()];
    (0..coins).flat_map(|coin| equations.pools_of(coin)).for_each(|row| pools[row].variance += blank.variance);

    let mut evidence = vec![(0.0, 0.0); layers];
    for _ in 0..MOST_SWEEPS {
        session.cancel().check()?;
        let mut moved = 0.0;
        // Coins are updated one after another: updating all at once diverges on a matrix of zeros and ones.
        for (coin, sent) in messages.chunks_mut(layers).enumerate() {
            let (mut precision, mut pull) = (0.0, 0.0);
            for ((row, own), heard) in equations.pools_of(coin).zip(&*sent).zip(&mut evidence) {
                let trust = 1.0 / ((pools[row].variance - own.variance).max(0.0) + noise);
                *heard = (trust, trust * (readings[row] - pools[row].mean + own.mean));
                precision += heard.0;
                pull += heard.1;
            }
            for ((row, own), heard) in equations.pools_of(coin).zip(sent).zip(&evidence) {
                let (_, fresh) = prior.given(precision - heard.0, pull - heard.1);
                let mean = (1.0 - DAMPING) * (fresh.mean - own.mean);
                let variance = (1.0 - DAMPING) * (fresh.variance - own.variance);
                for moments in [own, &mut pools[row]] {
                    moments.mean += mean;
                    moments.variance += variance;
                }
            }
            let (chance, _) = prior.given(precision, pull);
            moved += (chance - chances[coin]).abs();
            chances[coin] = chance;
        }
        if moved < SETTLED {
            break;
        }
        // `m` is only a bound, so the count is learnt.
        prior = prior_for(chances.iter().sum::<f64>().clamp(1.0, 2.0 * m as f64));
    }
    Ok(chances)
}
