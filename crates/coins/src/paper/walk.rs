//! Step (iii): the random tests, and the biased random walk that corrects wrong guesses.

use evidence::{Estimate, Halt};
use rand::RngExt;

use super::binary_search::ceil_log;
use super::pool::Ranges;
use super::search::CoinSearch;
use super::{Event, Level};

const PHASE: &str = "walk";
/// Lemma 3.6 bounds the steps only if the hypotheses hold, so a walk is given up at this many times its bound.
const PATIENCE: f64 = 2.0;

impl CoinSearch<'_> {
    /// Walks until `s > 2|J| + 8i² log q`. Returns false if the walk was given up.
    pub(super) fn walk(&mut self, level: &mut Level<'_>) -> Result<bool, Halt> {
        let (q, i, sets) = (level.q() as f64, f64::from(level.i()), level.set_count());
        let math = level.math();
        let end = sets as f64 + 8.0 * i * i * math.log2(q);
        let bound = (sets / 2) as f64 / (i * i) + 4.0 * (i * i + 2.0) * (q / math.exp2(i + 1.0) + math.powf(q, 0.75));
        let mut s: i64 = -2;
        for _ in 0..(PATIENCE * bound) as u64 {
            let tested = sets.min(s.max(0) as usize);
            level.guess_through(tested);
            let passed = self.random_test(level, tested)?;
            self.tell(Event::Tested { level, s, passed });
            if passed {
                s += 2 * i64::from(level.i()).pow(2);
            } else {
                if s <= sets as i64 {
                    let weight = self.weigh_one(PHASE, &level.pool().order, level.positions(tested).clone())?;
                    level.correct(tested, weight, &self.scale.margin());
                }
                s -= 2;
            }
            if s as f64 > end {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Weighs `⌈log(i² + 1)⌉ + 3` random unions of the sets up to `last` that are guessed to weigh 0.
    fn random_test(&mut self, level: &Level<'_>, last: usize) -> Result<bool, Halt> {
        let guessed_zero = (1..=last).filter(|&j| level.u(j) == Some(0.0)).map(|j| level.positions(j));
        let guessed_zero: Vec<&Ranges> = guessed_zero.filter(|set| !set.is_empty()).collect();
        let weighings = ceil_log(level.i().pow(2) as usize + 1) + 3;
        let mut union = || guessed_zero.iter().filter(|_| self.rng.random()).copied().flatten().cloned().collect();
        let round: Vec<Ranges> = (0..weighings).map(|_| union()).collect();
        Ok(self.weigh(PHASE, &level.pool().order, round)?.iter().all(Estimate::is_zero))
    }
}

#[cfg(test)]
mod tests {
    use descent::Scale;
    use oracle::Order;
    use revisions::Math;
    use searchmatrix::SearchMatrix;

    use super::super::level::{Split, gamma};
    use super::super::pool::Pool;
    use super::super::search::{Host, Weighings};
    use super::*;
    use evidence::Margin;

    struct Listed(Vec<f64>);

    impl Host for Listed {}

    impl Scale<Weighings<'_>> for Listed {
        fn weigh(&mut self, round: Weighings) -> Result<Vec<Estimate>, Halt> {
            Ok(round.sets.into_iter().map(|set| exact(set.into_iter().flatten().map(|id| self.0[id]).sum())).collect())
        }

        fn margin(&self) -> Margin {
            Margin { deviations: 0.0, floor: 0.0, loose_variance: 0.0 }
        }
    }

    fn exact(value: f64) -> Estimate {
        Estimate { value, variance: 0.0 }
    }

    #[test]
    fn the_walk_goes_back_to_a_planted_collision_and_corrects_it() {
        // Sets 21 and 22 are the only two halves that both hold a coin.
        let mut weights: Vec<f64> = (0..40).flat_map(|r| if r % 3 == 0 { [0.0, 2.0] } else { [-1.0, 0.0] }).collect();
        weights[20..22].copy_from_slice(&[4.0, -2.0]);
        let pool = Pool::new(Order::natural(80), []);
        let split = Split {
            q: 64,
            i: 3,
            alpha: 1.0,
            math: Math::Portable,
            pool: &pool,
            matrix: SearchMatrix::new(gamma(2.0, 64, 3, Math::Portable), 40).unwrap(),
            totals: weights.chunks(2).map(|pair| exact(pair[0] + pair[1])).collect(),
            halves: (0..80).map(|j| (j..j + 1, pool.positions(j..j + 1))).collect(),
        };
        let (mut scale, mut failed_at) = (Listed(weights.clone()), Vec::new());
        let mut observer = |event: Event<'_>| {
            if let Event::Tested { s, passed: false, .. } = event {
                failed_at.push(s);
            }
        };
        let mut search = CoinSearch::new(80, &mut scale, 1);
        search.observer = Some(&mut observer);

        let mut level = Level::guess(&mut search, &split).unwrap();
        assert_eq!((1..=80).find(|&j| level.u(j) != Some(weights[j - 1])), Some(21));
        assert!(search.walk(&mut level).unwrap());

        assert_eq!(Vec::from_iter((1..=80).filter_map(|j| level.u(j))), weights);
        assert_eq!(failed_at, [34, 32, 30, 28, 26, 24, 22]);
    }
}
