//! Hands a search to the crate that does it.

use coins::{Hypotheses, Pooled};
use oracle::{Controlled, Oracle, Set};

use crate::{Error, Method, Misfit, Model, Reading, Search, Settings, Solution, Status};

pub(crate) type Known = Vec<(Set, f64)>;

impl Search {
    /// Refuses what [`run`](Self::run) would refuse, and asks nothing.
    ///
    /// # Errors
    /// [`Error::Misfit`] or [`Error::Invalid`].
    pub fn check(&self) -> Result<(), Error> {
        let mut absent = oracle::try_from_fn(|_| Err::<f64, _>("there is no oracle"));
        match self.solve(&mut absent, self.max_queries, Known::new()) {
            Ok(_) | Err(Error::Oracle { .. }) => Ok(()),
            Err(refusal) => Err(refusal),
        }
    }

    /// Fits readings that the caller already has, and asks nothing. Sets may be repeated or missing.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the model is [`Model::Fit`], or if the readings are too few, too many or not finite.
    ///
    /// # Examples
    /// ```
    /// use springscale::{Model, Search, oracle::Set};
    ///
    /// let readings = [(vec![], 1.0), (vec![0], 3.0), (vec![1], 1.0), (vec![0, 1], 5.0)];
    /// let readings = readings.map(|(ids, reading)| (Set::from_ids(2, ids), reading));
    /// assert_eq!(Search::new(Model::Fit, 2).fit_readings(&readings)?.shapley.unwrap()[0].value, 3.0);
    /// # Ok::<(), springscale::Error>(())
    /// ```
    pub fn fit_readings(&self, readings: &[(Set, f64)]) -> Result<Solution, Error> {
        if self.model != Model::Fit {
            return Err(Error::Invalid(format!("`{}` chooses its own sets; only a fit takes any", self.model.name())));
        }
        self.settings.check_scopes(self.model)?;
        self.fitted(fit::from_readings(self.ids.len(), readings, &self.settings.for_fit().cancel(self.cancel.clone())))
    }

    fn fitted(&self, outcome: Result<fit::Fit, fit::Error>) -> Result<Solution, Error> {
        match outcome {
            Ok(found) => Ok(Solution::of_fit(self, found)),
            Err(fit::Error::Cancelled { account, .. }) => Ok(Solution::empty(self, Status::Cancelled, account)),
            Err(fit::Error::Oracle { source, account, .. }) => Err(evidence::Error::oracle(source, account).into()),
            Err(refusal) => Err(Error::Invalid(refusal.to_string())),
        }
    }

    /// `known` are readings that another model's search paid for.
    pub(crate) fn solve(&self, oracle: &mut dyn Oracle, budget: Option<u64>, known: Known) -> Result<Solution, Error> {
        let Self { model, settings, .. } = self;
        settings.check_scopes(*model)?;
        let (n, mut oracle) = (self.ids.len(), Controlled::new(oracle).cancel(self.cancel.clone()));
        Ok(match model {
            Model::Coins => Solution::of_outcome(self, coins::find(n, oracle, &settings.for_pairs(budget)?)?),
            Model::Graph => Solution::of_outcome(self, graphs::find(n, oracle, &settings.for_pairs(budget)?)?),
            Model::Terms => {
                let found = hypergraphs::find(n, oracle, &settings.for_terms(budget).known(known))?;
                let hypergraphs::Found { outcome, checked_order, unchecked_share, .. } = found;
                Solution { checked_order, unchecked_share, ..Solution::of_outcome(self, outcome) }
            }
            Model::Fit => {
                let options = settings.for_fit().max_queries(budget.ok_or(Misfit::NoBudget)?).known(known);
                self.fitted(fit::fit(n, &mut oracle, &options))?
            }
        })
    }
}

impl Settings {
    fn for_pairs(&self, budget: Option<u64>) -> Result<coins::Options, Error> {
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
        (options.resolution, options.floor, options.ceiling) = (self.resolution, self.floor, self.ceiling);
        Ok(if self.reading == Some(Reading::Mean) { options.reading(coins::Reading::Mean) } else { options })
    }

    fn for_terms(&self, budget: Option<u64>) -> hypergraphs::Options {
        let method =
            if self.method == Method::Halving { hypergraphs::Method::Halving } else { hypergraphs::Method::Auto };
        let mut options = hypergraphs::Options::new().method(method).seed(self.seed).risk(self.risk);
        (options.tolerance, options.max_queries) = (self.tolerance, budget);
        options.check_order = self.check_order.unwrap_or(options.check_order);
        options
    }

    fn for_fit(&self) -> fit::Options {
        let options = fit::Options::new().seed(self.seed).risk(self.risk).shapley(self.shapley);
        self.target_r2.into_iter().fold(options, fit::Options::target_r2)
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
