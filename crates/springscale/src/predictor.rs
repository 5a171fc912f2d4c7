//! A result as a black box of its own.

use formats::terms::TermList;
use oracle::{Monomial, Oracle, OracleError, Polynomial, Set};

use crate::{Basis, Error, Model, Reading, Solution};

/// Gives the reading that a result predicts for any set. It is an [`Oracle`], so it can stand in for the black box.
///
/// # Examples
/// ```
/// use springscale::oracle::{Set, Simulated};
/// use springscale::{Model, Search};
///
/// let solution = Search::new(Model::Graph, 10).run(Simulated::graph([(1, 2, 3.0)]).with_offset(0.5), None)?;
/// assert_eq!(solution.predictor()?.predict(&Set::from_ids(10, [1, 2, 7]))?, 3.5);
/// # Ok::<(), springscale::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Predictor {
    offset: f64,
    rule: Rule,
    /// The instrument's floor and ceiling.
    range: [Option<f64>; 2],
}

#[derive(Clone, Debug)]
enum Rule {
    Sum(Polynomial),
    Mean(Polynomial),
    Spins(Vec<Monomial>),
    Fitted(Box<fit::Model>),
}

impl Solution {
    /// The result as a function of sets, whether or not it is verified.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the run failed, or if the result is [unplaced](Self::unplaced).
    pub fn predictor(&self) -> Result<Predictor, Error> {
        if self.status == crate::Status::Failed {
            return Err(Error::Invalid("that run failed, so it has no result to predict from".to_owned()));
        }
        if self.unplaced {
            return Err(Error::Invalid("this result does not say in which order its labels stand".to_owned()));
        }
        if self.model == Model::Fit {
            let fit = self
                .fit
                .as_ref()
                .ok_or_else(|| Error::Invalid("that fit has not ended, so it has no model".to_owned()))?;
            return Ok(Predictor { offset: 0.0, rule: Rule::Fitted(fit.model.clone().into()), range: [None; 2] });
        }
        let terms = self.terms.iter().map(|term| Monomial::new(term.ids.iter().copied(), term.weight)).collect();
        let rule = match (self.basis, self.settings.reading) {
            (Basis::Spin, _) => Rule::Spins(terms),
            (_, Some(Reading::Mean)) => Rule::Mean(Polynomial::new(terms)),
            _ => Rule::Sum(Polynomial::new(terms)),
        };
        Ok(Predictor { offset: self.offset, rule, range: [self.settings.floor, self.settings.ceiling] })
    }
}

impl From<&TermList> for Predictor {
    fn from(list: &TermList) -> Self {
        let terms = list.terms().iter().map(|term| Monomial::new(term.positions().iter().copied(), term.weight()));
        let rule =
            if list.is_spin() { Rule::Spins(terms.collect()) } else { Rule::Sum(Polynomial::new(terms.collect())) };
        Self { offset: list.offset(), rule, range: [None; 2] }
    }
}

impl Predictor {
    /// The reading of `set`, in time at most linear in the size of the result.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a fit is asked about an id that it does not have, or its numbers overflow.
    pub fn predict(&mut self, set: &Set) -> Result<f64, Error> {
        let mut sum = oracle::Sum::default();
        match &mut self.rule {
            Rule::Sum(terms) => sum = terms.sum(set),
            Rule::Mean(terms) => sum.add(terms.sum(set).value() / set.len().max(1) as f64, 0.0),
            Rule::Fitted(model) => sum.add(model.predict(set).map_err(|error| Error::Invalid(error.to_string()))?, 0.0),
            Rule::Spins(terms) => terms.iter().for_each(|term| {
                let outside = term.ids().iter().filter(|&&id| !set.contains(id)).count();
                sum.add(if outside % 2 == 0 { term.weight } else { -term.weight }, 0.0);
            }),
        }
        sum.add(self.offset, 0.0);
        let [floor, ceiling] = self.range;
        Ok(sum.value().max(floor.unwrap_or(f64::NEG_INFINITY)).min(ceiling.unwrap_or(f64::INFINITY)))
    }
}

impl Oracle for Predictor {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        Ok(round.iter().map(|set| self.predict(set)).collect::<Result<_, _>>()?)
    }
}
