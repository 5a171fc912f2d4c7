//! An oracle over hidden data that is held in memory.

use crate::order::mix;
use crate::{Monomial, Oracle, OracleError, Polynomial, Set};

/// Answers from a hidden list of terms, at the cost given for [`Polynomial`].
///
/// # Examples
/// ```
/// use oracle::{Oracle, Set, Simulated};
///
/// let mut energy = Simulated::graph([(0, 1, 2.0), (1, 1, -0.5)]).with_offset(10.0);
/// assert_eq!(energy.answer(&[Set::full(2), Set::from_ids(2, [1])])?, [11.5, 9.5]);
/// # Ok::<(), oracle::OracleError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulated {
    terms: Polynomial,
    offset: f64,
    noise: f64,
    noise_seed: u64,
    answered: u64,
}

impl Simulated {
    /// Hides `(id, weight)` coins.
    pub fn coins(coins: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self::graph(coins.into_iter().map(|(id, weight)| (id, id, weight)))
    }

    /// Hides `(u, v, weight)` edges; `u == v` is a vertex weight.
    pub fn graph(edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        Self::terms(edges.into_iter().map(|(u, v, weight)| ([u, v], weight)))
    }

    /// Hides `(ids, weight)` terms of any order.
    pub fn terms(terms: impl IntoIterator<Item = (impl IntoIterator<Item = usize>, f64)>) -> Self {
        let terms = Polynomial::new(terms.into_iter().map(|(ids, weight)| Monomial::new(ids, weight)).collect());
        Self { terms, offset: 0.0, noise: 0.0, noise_seed: 0, answered: 0 }
    }

    /// Adds a constant to every reading.
    #[must_use]
    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Adds seeded noise, uniform in `-bound..bound`, to every reading.
    #[must_use]
    pub fn with_noise(self, bound: f64, seed: u64) -> Self {
        Self { noise: bound, noise_seed: mix(seed, 1), ..self }
    }
}

impl Oracle for Simulated {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        let read = |set| {
            let uniform = (mix(self.noise_seed, self.answered) >> 11) as f64 / (1u64 << 52) as f64 - 1.0;
            self.answered += 1;
            let mut sum = self.terms.sum(set);
            sum.add(self.offset, 0.0);
            sum.value() + self.noise * uniform
        };
        Ok(round.iter().map(read).collect())
    }
}
