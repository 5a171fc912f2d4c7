//! A solution as JSON. Fields may be added under one version, but never changed or removed.

use std::collections::BTreeSet;

use evidence::Term;
use formats::{Id, Ids};
use oracle::{Account, Milestone, Phase};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::entries::{BadReading, Coin, Edge, NamedTerm, NamedValue, Spread};
use super::places::{owned, places};
use super::{Basis, Cause, Fit, ShapleyValue, Solution, Status};
use crate::{Method, Model, Search, Settings};

pub(crate) const VERSION: u32 = 1;

/// Terms go by the names of their ids here, where a [`Solution`] has their places.
#[derive(Serialize, Deserialize)]
struct Document {
    version: u32,
    status: Status,
    cause: Option<Cause>,
    /// The first release left this to `coins` and `edges`.
    problem: Option<Model>,
    n: usize,
    method: Method,
    seed: u64,
    risk: f64,
    tolerance: Option<f64>,
    /// All of them, if there are more than the four above.
    #[serde(skip_serializing_if = "Option::is_none")]
    settings: Option<Settings>,
    queries: u64,
    rounds: u64,
    phases: Vec<Phase>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pending: Option<u64>,
    offset: Option<f64>,
    resolution: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked_order: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unchecked_share: Option<f64>,
    noise: Option<Spread>,
    #[serde(default)]
    outliers: Vec<BadReading>,
    #[serde(default)]
    basis: Basis,
    #[serde(skip_serializing_if = "Option::is_none")]
    matches: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coins: Option<Vec<Coin>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<Vec<Edge>>,
    terms: Option<Vec<NamedTerm>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shapley: Option<Vec<NamedValue>>,
    #[serde(flatten)]
    fit: Option<Fit<Id<'static>>>,
    /// Unless they are `0..n`.
    #[serde(skip_serializing_if = "Option::is_none")]
    ids: Option<Ids>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unplaced: bool,
    #[serde(default)]
    milestones: Vec<Milestone>,
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.is_within_its_ids() {
            return Err(serde::ser::Error::custom("a term has an id that is not below n"));
        }
        Document::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Document::deserialize(deserializer)?.into_solution().map_err(serde::de::Error::custom)
    }
}

impl Document {
    fn of(solution: &Solution) -> Self {
        let Solution { model, ids, settings, account, .. } = solution;
        let &Settings { method, seed, risk, tolerance, .. } = settings;
        let name = |&place: &usize| owned(ids.id(place));
        let named = |term: &Term| NamedTerm {
            ids: term.ids.iter().map(name).collect(),
            weight: term.weight,
            error: term.error,
        };
        let terms: Vec<NamedTerm> = solution.terms.iter().map(named).collect();
        let edges = terms.iter().filter_map(|&NamedTerm { ref ids, weight, error }| {
            Some(Edge { u: ids.first()?.clone(), v: ids.last()?.clone(), weight, error })
        });
        let coins = edges.clone().map(|Edge { u, weight, error, .. }| Coin { coin: u, weight, error });
        let has_more_settings = *settings != Settings { method, seed, risk, tolerance, ..Settings::default() };
        Self {
            version: VERSION,
            status: solution.status,
            cause: solution.cause.clone(),
            problem: Some(*model),
            n: ids.len(),
            method,
            seed,
            risk,
            tolerance,
            settings: has_more_settings.then(|| settings.clone()),
            queries: account.queries,
            rounds: account.rounds,
            phases: account.phases.clone(),
            pending: solution.pending,
            offset: (solution.status != Status::Failed).then_some(solution.offset),
            resolution: solution.resolution,
            checked_order: solution.checked_order,
            unchecked_share: solution.unchecked_share,
            noise: solution.noise.map(Into::into),
            outliers: solution.outliers.iter().map(|&outlier| outlier.into()).collect(),
            basis: solution.basis,
            matches: solution.matches,
            coins: (*model == Model::Coins).then(|| coins.collect()),
            edges: (*model == Model::Graph).then(|| edges.collect()),
            terms: Some(terms),
            shapley: solution.shapley.as_ref().map(|values| {
                values
                    .iter()
                    .map(|&ShapleyValue { id, value, error }| NamedValue { id: name(&id), value, error })
                    .collect()
            }),
            ids: (*ids != Ids::range(ids.len())).then(|| ids.clone()),
            fit: solution.fit.clone().map(|fit| fit.rename(name)),
            unplaced: solution.unplaced,
            milestones: account.milestones.clone(),
        }
    }

    fn into_solution(self) -> Result<Solution, String> {
        if self.version != VERSION {
            return Err(format!("the result has version {}, which needs a newer springscale", self.version));
        }
        let Self { method, seed, risk, tolerance, n, .. } = self;
        let of_coin = |Coin { coin, weight, error }| NamedTerm { ids: vec![coin], weight, error };
        let of_edge = |Edge { u, v, weight, error }| NamedTerm { ids: vec![u, v], weight, error };
        let (model, terms) = match (self.problem.zip(self.terms), self.coins, self.edges) {
            (Some(given), ..) => given,
            (None, Some(coins), _) => (Model::Coins, coins.into_iter().map(of_coin).collect()),
            (None, None, Some(edges)) => (Model::Graph, edges.into_iter().map(of_edge).collect()),
            (None, None, None) => return Err("the result has no terms, coins or edges".to_owned()),
        };
        let names = || terms.iter().flat_map(|term: &NamedTerm| &term.ids);
        let is_place = |id: &Id| matches!(*id, Id::Number(number) if usize::try_from(number).is_ok_and(|id| id < n));
        let lacks_places = self.problem.is_none() && !names().all(is_place);
        let ids = match self.ids {
            Some(ids) if ids.len() != n => return Err(format!("the result has {} ids, but n = {n}", ids.len())),
            Some(ids) => ids,
            None if lacks_places => {
                let distinct = BTreeSet::from_iter(names().cloned());
                Ids::from_ids(distinct.into_iter().collect(), n).map_err(|error| error.to_string())?
            }
            None if n as u64 > formats::limits::N => return Err(format!("n = {n} is past the limit")),
            None => Ids::range(n),
        };
        if model == Model::Fit && self.status.is_success() && self.fit.as_ref().is_none_or(|fit| fit.model.items() != n)
        {
            return Err("the fit's model is missing or damaged".to_owned());
        }
        let affected = self.fit.iter().flat_map(|fit| &fit.effects).flat_map(|effect| &effect.ids);
        let places = places(&ids, names().chain(affected).chain(self.shapley.iter().flatten().map(|of| &of.id)))?;
        let placed = terms.iter().map(|term| {
            let ids = BTreeSet::from_iter(term.ids.iter().map(|id| places[id]));
            Term::new(Vec::from_iter(ids), term.weight, term.error)
        });
        let mut account = Account::default();
        (account.queries, account.rounds) = (self.queries, self.rounds);
        (account.phases, account.milestones) = (self.phases, self.milestones);
        let settings = self.settings.unwrap_or(Settings { method, seed, risk, tolerance, ..Settings::default() });
        Ok(Solution {
            cause: self.cause,
            terms: placed.collect(),
            offset: self.offset.unwrap_or(0.0),
            resolution: self.resolution,
            basis: self.basis,
            checked_order: self.checked_order,
            unchecked_share: self.unchecked_share,
            shapley: self.shapley.map(|values| {
                values
                    .iter()
                    .map(|&NamedValue { ref id, value, error }| ShapleyValue { id: places[id], value, error })
                    .collect()
            }),
            noise: self.noise.map(Into::into),
            outliers: self.outliers.into_iter().map(Into::into).collect(),
            fit: self.fit.map(|fit| fit.rename(|id| places[id])),
            pending: self.pending,
            matches: self.matches,
            unplaced: self.unplaced || lacks_places,
            ..Solution::empty(&Search::among(model, ids).settings(settings), self.status, account)
        })
    }
}
