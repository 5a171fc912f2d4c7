//! Hands a search to the crate that does it.

use coins::{Hypotheses, Pooled};
use evidence::Term;
use oracle::{Controlled, Oracle};

use crate::{Error, Method, Misfit, Model, Search, Settings, Solution};

impl Search {
    /// Refuses what [`run`](Self::run) would refuse, and asks nothing.
    ///
    /// # Errors
    /// [`Error::Misfit`] or [`Error::Invalid`].
    pub fn check(&self) -> Result<(), Error> {
        self.solve(&mut oracle::from_fn(|_| 0.0), Some(0)).map(drop)
    }

    pub(crate) fn solve(&self, oracle: &mut dyn Oracle, budget: Option<u64>) -> Result<Solution, Error> {
        self.settings.check_scopes(self.model)?;
        let (n, oracle) = (self.ids.len(), Controlled::new(oracle).cancel(self.cancel.clone()));
        let options = self.settings.pairwise_options(budget)?;
        let outcome = match self.model {
            Model::Coins => coins::find(n, oracle, &options)?.map(Term::from),
            Model::Graph => graphs::find(n, oracle, &options)?.map(Term::from),
        };
        Ok(Solution::of_outcome(self, outcome))
    }
}

impl Settings {
    fn pairwise_options(&self, budget: Option<u64>) -> Result<coins::Options, Error> {
        let method = match self.method {
            Method::Auto => coins::Method::Auto,
            Method::Halving => coins::Method::Halving,
            Method::Pooled => {
                let mut pooled = Pooled::new(self.needed_max_items()?);
                pooled.max_pool_size = self.max_pool_size;
                coins::Method::Pooled(pooled)
            }
            Method::BinarySearch => coins::Method::BinarySearch(self.hypotheses()?),
            Method::Kim => coins::Method::Kim(self.hypotheses()?),
        };
        let mut options = coins::Options::new().method(method).seed(self.seed).risk(self.risk);
        (options.tolerance, options.max_queries) = (self.tolerance, budget);
        Ok(options)
    }

    fn needed_max_items(&self) -> Result<usize, Misfit> {
        self.max_items.ok_or(Misfit::NoMaxItems(self.method))
    }

    fn hypotheses(&self) -> Result<Hypotheses, Error> {
        let mut hypotheses = Hypotheses::new(self.needed_max_items()?);
        hypotheses.weights = self.min_weight.zip(self.max_weight);
        let wants_range = self.method == Method::Kim || self.min_weight.or(self.max_weight).is_some();
        if wants_range && hypotheses.weights.is_none() {
            return Err(Misfit::NoWeightRange(self.method).into());
        }
        hypotheses.epsilon = self.epsilon.unwrap_or(hypotheses.epsilon);
        hypotheses.repeats = self.repeats;
        hypotheses.delta = self.delta.unwrap_or(hypotheses.delta);
        hypotheses.validate()?;
        Ok(hypotheses)
    }
}
