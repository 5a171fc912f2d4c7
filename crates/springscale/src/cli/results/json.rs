//! The object that `--json` prints.

use anyhow::Result;
use coins::{Cause, Status};
use oracle::{Account, Phase};
use serde::Serialize;
use serde_json::Value;

use super::Run;
use crate::cli::args::Settings;
use crate::cli::console::to_stdout;
use crate::cli::search::{Item, Model};

/// Fields may be added under one version, but never changed or removed.
pub const VERSION: u32 = 1;
pub const VERIFIED: &str = "verified";

#[derive(Serialize)]
pub struct Document<'a> {
    version: u32,
    status: &'static str,
    cause: Option<Reason>,
    n: usize,
    method: String,
    seed: u64,
    risk: f64,
    tolerance: Option<f64>,
    queries: u64,
    rounds: u64,
    phases: &'a [Phase],
    #[serde(skip_serializing_if = "Option::is_none")]
    pending: Option<u64>,
    offset: Option<f64>,
    resolution: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matches: Option<bool>,
    #[serde(flatten)]
    items: Items,
}

#[derive(Serialize)]
struct Reason {
    kind: &'static str,
    message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Items {
    Coins(Vec<Entry>),
    Edges(Vec<Entry>),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Entry {
    Coin { coin: Value, weight: f64, error: f64 },
    Edge { u: Value, v: Value, weight: f64, error: f64 },
}

impl<'a> Document<'a> {
    pub fn of_result(run: &'a Run) -> Self {
        let Run { model, found, ids, .. } = run;
        let entry = |&Item { u, v, weight, error }| match model {
            Model::Coins => Entry::Coin { coin: ids.id(u).to_json(), weight, error },
            Model::Graph => Entry::Edge { u: ids.id(u).to_json(), v: ids.id(v).to_json(), weight, error },
        };
        let status = if run.pending > 0 { "waiting" } else { status_name(&found.status) };
        let cause = match &found.status {
            Status::Unverified(cause) => Some(Reason { kind: kind(cause), message: cause.to_string() }),
            _ => None,
        };
        Self {
            status,
            cause,
            pending: Some(run.pending).filter(|&pending| pending > 0),
            offset: Some(found.offset),
            resolution: found.resolution.filter(|_| found.status.is_verified()),
            matches: run.comparison.map(|comparison| comparison.is_exact()),
            items: Items::new(*model, found.items.iter().map(entry).collect()),
            ..Self::bare(*model, ids.len(), &run.settings, &found.account)
        }
    }

    /// For a search that returned no items, because it was stopped from outside.
    pub fn bare(model: Model, n: usize, settings: &Settings, account: &'a Account) -> Self {
        Self {
            version: VERSION,
            status: "failed",
            cause: None,
            n,
            method: settings.method.name(),
            seed: settings.seed,
            risk: settings.risk,
            tolerance: settings.tolerance,
            queries: account.queries,
            rounds: account.rounds,
            phases: &account.phases,
            pending: None,
            offset: None,
            resolution: None,
            matches: None,
            items: Items::new(model, Vec::new()),
        }
    }

    pub fn because(self, kind: &'static str, message: String) -> Self {
        Self { cause: Some(Reason { kind, message }), ..self }
    }
}

impl Items {
    fn new(model: Model, entries: Vec<Entry>) -> Self {
        match model {
            Model::Coins => Self::Coins(entries),
            Model::Graph => Self::Edges(entries),
        }
    }
}

pub fn status_name(status: &Status) -> &'static str {
    match status {
        Status::Verified => VERIFIED,
        Status::OutOfBudget => "out_of_budget",
        _ => "unverified",
    }
}

fn kind(cause: &Cause) -> &'static str {
    match cause {
        Cause::NotAdditive => "not_additive",
        Cause::NotPairwise => "not_pairwise",
        Cause::Unrepeatable { .. } => "unrepeatable",
        Cause::Drowned { .. } => "drowned",
        Cause::Hypothesis(_) => "hypothesis",
        _ => "check_failed",
    }
}

/// Prints `value` on one line of stdout.
pub fn print(value: &impl Serialize) -> Result<()> {
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, value)?;
        Ok(writeln!(out)?)
    })
}
