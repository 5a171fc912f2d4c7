//! What a fit adds to a solution.

use evidence::{Noise, Term};
use serde::{Deserialize, Serialize};

use super::{ShapleyValue, Solution, Status};
use crate::Search;

/// A model of a black box, and how good it is. `Id` is a place in `0..n`, except in JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit<Id = usize> {
    /// The readings that it used: those asked, and those given.
    pub readings: u64,
    /// The share of the variance of fresh readings that the model is estimated to explain.
    pub r2: f64,
    /// A 90% interval for that share.
    pub r2_interval: [f64; 2],
    /// Whether those are readings of fair random sets. If not, `r2` holds only for sets like those that were given.
    pub r2_is_for_fair_sets: bool,
    /// About what `r2` would be with twice the readings.
    pub r2_at_twice_the_budget: Option<f64>,
    /// The strongest effects of any order, the strongest first.
    pub effects: Vec<Effect<Id>>,
    /// Readings, each beside its prediction by a model that had not seen it.
    pub held_out: Vec<fit::HeldOut>,
    /// R² with fewer readings.
    pub learning_curve: Vec<fit::CurvePoint>,
    /// What the [predictor](Solution::predictor) evaluates.
    pub model: fit::Model,
}

/// An effect as in a factorial experiment, which is twice a Fourier coefficient.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Effect<Id = usize> {
    /// Its ids.
    pub ids: Vec<Id>,
    /// For one id, the mean change of the reading as it joins a fair random set.
    pub effect: f64,
}

impl<Id> Fit<Id> {
    pub(super) fn rename<New>(self, name: impl Fn(&Id) -> New) -> Fit<New> {
        let renamed = |Effect { ids, effect }: Effect<Id>| Effect { ids: ids.iter().map(&name).collect(), effect };
        Fit {
            readings: self.readings,
            r2: self.r2,
            r2_interval: self.r2_interval,
            r2_is_for_fair_sets: self.r2_is_for_fair_sets,
            r2_at_twice_the_budget: self.r2_at_twice_the_budget,
            effects: self.effects.into_iter().map(renamed).collect(),
            held_out: self.held_out,
            learning_curve: self.learning_curve,
            model: self.model,
        }
    }
}

impl Solution {
    pub(crate) fn of_fit(search: &Search, found: fit::Fit) -> Self {
        let status = if found.status == fit::Status::Verified { Status::Verified } else { Status::Fitted };
        let mut solution = Self::empty(search, status, found.account);
        solution.offset = found.model.predict(&oracle::Set::empty(search.ids.len())).unwrap_or_default();
        if let Some(fit::Exact { offset, terms, resolution, checked_order, unchecked_share, .. }) = found.exact {
            solution.terms = terms.into_iter().map(|term| Term::new(term.ids, term.weight, resolution)).collect();
            (solution.offset, solution.resolution) = (offset, Some(resolution));
            (solution.checked_order, solution.unchecked_share) = (Some(checked_order), Some(unchecked_share));
        }
        let values = found.shapley.iter().map(|of| ShapleyValue { id: of.id, value: of.value, error: of.error });
        solution.shapley = Some(values.collect());
        solution.noise = found.noise.filter(|&sd| sd > 0.0).map(|sd| Noise::new(sd, 0.0));
        solution.fit = Some(Fit {
            readings: found.readings,
            r2: found.r2,
            r2_interval: found.r2_interval,
            r2_is_for_fair_sets: found.r2_is_for_fair_sets,
            r2_at_twice_the_budget: found.r2_at_twice_the_budget,
            effects: found.effects.into_iter().map(|of| Effect { ids: of.ids, effect: of.effect }).collect(),
            held_out: found.held_out,
            learning_curve: found.learning_curve,
            model: found.model,
        });
        solution
    }
}
