//! What follows from the terms without another query.

use serde::{Deserialize, Serialize};

use super::Solution;
use crate::Error;

/// Past this many ids, those in no term are left out of the Shapley values.
const MOST_SHAPLEY_VALUES: usize = 1 << 20;

/// What a term's weight multiplies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Basis {
    /// 1 if all of the term's ids are in the set, and else 0
    #[default]
    Binary,
    /// The product of the ids' spins, +1 inside the set and -1 outside: Fourier or Ising coefficients
    Spin,
}

/// One id's share of the difference between the whole set and the empty set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapleyValue {
    /// The id's place in `0..n`.
    pub id: usize,
    /// Its Shapley value.
    pub value: f64,
    /// For terms, a bound on the error of `value`; for a fit, its standard error.
    pub error: f64,
}

impl Solution {
    /// The same solution with the Shapley value of each id, which is exact if the terms are.
    ///
    /// # Errors
    /// [`Error::Invalid`] for terms in the spin basis, and for readings that are means.
    ///
    /// # Examples
    /// ```
    /// use springscale::{Model, Search, oracle::Simulated};
    ///
    /// let solution = Search::new(Model::Terms, 4).run(Simulated::terms([([0, 1, 3], 6.0)]), None)?.with_shapley()?;
    /// assert_eq!(Vec::from_iter(solution.shapley.unwrap().iter().map(|of| of.value)), [2.0, 2.0, 0.0, 2.0]);
    /// # Ok::<(), springscale::Error>(())
    /// ```
    pub fn with_shapley(self) -> Result<Self, Error> {
        if self.shapley.is_some() {
            return Ok(self);
        }
        self.expect_plain_terms("Shapley values")?;
        let listed = if self.ids.len() <= MOST_SHAPLEY_VALUES { self.ids.len() } else { 0 };
        let mut values: Vec<_> = (0..listed).map(|id| ShapleyValue { id, value: 0.0, error: 0.0 }).collect();
        for hypergraphs::ShapleyValue { id, value, error, .. } in hypergraphs::shapley(&self.terms) {
            match values[..listed].get_mut(id) {
                Some(zero) => *zero = ShapleyValue { id, value, error },
                None => values.push(ShapleyValue { id, value, error }),
            }
        }
        Ok(Self { shapley: Some(values), ..self })
    }

    /// The same function with its terms and offset in the [spin basis](Basis::Spin). The resolution still speaks of the
    /// terms as they were found.
    ///
    /// # Cost
    /// A term of order `d` expands into `2^d` products.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there would be millions of products, and for readings that are means.
    pub fn to_spin(&self) -> Result<Self, Error> {
        if self.basis == Basis::Spin {
            return Ok(self.clone());
        }
        self.expect_plain_terms("spins")?;
        let spin = hypergraphs::to_spin(self.offset, &self.terms).map_err(|error| Error::Invalid(error.to_string()))?;
        Ok(Self { basis: Basis::Spin, terms: spin.terms, offset: spin.offset, ..self.clone() })
    }

    fn expect_plain_terms(&self, wanted: &str) -> Result<(), Error> {
        let lack = if self.model == crate::Model::Fit && !self.status.is_verified() {
            "terms, which only a verified fit has"
        } else if self.basis == Basis::Spin {
            "terms in the binary basis"
        } else if self.settings.reading == Some(crate::Reading::Mean) {
            "readings that are sums, not means"
        } else {
            return Ok(());
        };
        Err(Error::Invalid(format!("{wanted} need {lack}")))
    }
}
